"""No legal run is refused, and whatever the rules allow ends in a right answer."""

import os
import random

import pytest
from rule_cases import built_in_runs

import flowviz as fv
from flowviz.core import events as ev
from flowviz.core.proof import invariants
from flowviz.methods import METHODS, set_up
from flowviz.methods.parts.karzanov import Freeze
from flowviz.methods.parts.layered import Add, Layer, Levels, Remove
from flowviz.methods.parts.scale import Scale
from flowviz.running.referee import Referee
from flowviz.running.start import begin

RUNS = int(os.environ.get("FLOWVIZ_RUNS", "12"))
BOOKKEEPING = {
    *("select", "phase", "pass", "stall", "scale", "gather", "path"),
    *("advance", "remove", "levels", "layer", "add"),
}


def replayed(trace, options, events):
    def replay(state):
        yield from events

    return fv.run(trace.network, replay, rules=trace.algorithm, **options)


@pytest.mark.parametrize("algorithm", METHODS)
def test_every_built_in_run_is_legal(algorithm):
    for trace, options in built_in_runs(algorithm, RUNS):
        again = replayed(trace, options, trace.events)
        assert again.fault is None, (trace.network.rows(), options, len(again))
        assert again.events == trace.events


@pytest.mark.parametrize("algorithm", METHODS)
def test_a_run_may_leave_out_its_bookkeeping(algorithm):
    for trace, options in built_in_runs(algorithm, RUNS):
        zero = options.get("labels") == "zero"
        events = [
            e
            for e in trace.events
            if e.kind not in BOOKKEEPING and not (zero and getattr(e, "why", "") == "start")
        ]
        again = replayed(trace, options, events)
        assert again.fault is None, (trace.network.rows(), options, len(again))
        assert again.flow == trace.flow


@pytest.mark.parametrize("algorithm", METHODS)
def test_any_choice_of_legal_moves_reaches_a_right_answer(algorithm):
    rng = random.Random(algorithm)
    method = METHODS[algorithm]
    other_runs = 0
    for trace, options in built_in_runs(algorithm, RUNS):
        referee = Referee(begin(set_up(trace.network, method, options, True), "by chance"))
        while moves := referee.rules.moves():
            assert referee.play(rng.choice(moves)) is None
            broken = [c for c in invariants(referee.state) if not c.holds]
            assert broken == []
        assert referee.finish() is None, (trace.network.rows(), options)
        ours = fv.Trace(referee.recorder.recording())
        assert all(c.holds for c in invariants(ours[-1]))
        assert method.problem == "blocking" or ours.value == trace.value
        other_runs += fv.first_difference(ours, trace) is not None
    assert other_runs


@pytest.mark.parametrize("algorithm", METHODS)
def test_a_changed_amount_or_label_is_refused_at_that_step(algorithm):
    rng = random.Random(algorithm)
    tried = 0
    for trace, options in built_in_runs(algorithm, 12):
        events = list(trace.events)
        steps = [
            k
            for k, e in enumerate(events)
            if (ev.moves_of(e) or isinstance(e, ev.Relabel)) and trace[k].stage != "conversion"
        ]
        if not steps:
            continue
        k = rng.choice(steps)
        e, change = events[k], rng.choice([-1, 1])
        if isinstance(e, ev.Moves):
            *others, last = e.moves
            events[k] = ev.Moves([*others, type(last)(last.arc, last.amount + change or 2)])
        elif isinstance(e, ev.Move):
            events[k] = type(e)(e.arc, e.amount + change or 2)  # a push of 0 is passed over
        else:
            events[k] = ev.Relabel(e.node, e.label + change)
        again = replayed(trace, options, events)
        assert again.fault and len(again) == k + 1, (trace.network.rows(), options, k)
        tried += 1
    assert tried > 5


@pytest.mark.parametrize("algorithm", METHODS)
def test_a_run_without_its_last_operation_is_unfinished(algorithm):
    for trace, options in built_in_runs(algorithm, 8):
        steps = [k for k, e in enumerate(trace.events) if ev.moves_of(e) or isinstance(e, Freeze)]
        if len(steps) > 1:
            assert replayed(trace, options, trace.events[: steps[-1]]).fault


@pytest.mark.parametrize(
    ("algorithm", "kind", "spoil", "rule"),
    [
        ("dinic", "levels", lambda e: Levels(e.layers[:-1]), "levels"),
        ("wave", "layer", lambda e: Layer(e.arcs[1:]), "layered network"),
        ("karzanov", "layer", lambda e: ev.Phase(), "initial pushes"),
        ("dinic", "advance", lambda e: Remove("a"), "dead end"),
        ("mpm", "select", lambda e: Remove("a"), "dead end"),
        ("edmonds-karp", "path", lambda e: ev.Path(e.arcs[1:], e.amount), "path"),
        ("edmonds-karp", "path", lambda e: ev.Path(e.arcs, 1), "bottleneck"),
        ("excess-scaling", "scale", lambda e: Scale(2), "no excess above Δ"),
        ("karzanov-blocking", "pass", lambda e: ev.Pass("balancing"), "push before balancing"),
    ],
)
def test_bookkeeping_that_is_given_is_judged(algorithm, kind, spoil, rule):
    trace = fv.run(fv.parse("s a 3\na b 9\nb t 2"), algorithm)
    k = [event.kind for event in trace.events].index(kind)
    assert replayed(trace, {}, [*trace.events[:k], spoil(trace.events[k])]).fault.rule == rule


def test_a_phase_has_its_order():
    start = fv.run(fv.parse("s t 1"), "dinic")[0]
    assert start.method.rules(start).judge(Add()).rule == "phases"
