"""Sentences are claims. Each must be true of our own runs, and of every other legal run."""

import random

import pytest
from rule_cases import built_in_runs
from sentence_claims import Facts, false_clauses

import flowviz as fv
from flowviz.core import events as ev
from flowviz.methods import METHODS, set_up
from flowviz.methods.dinic import Advance
from flowviz.methods.layered.data import Remove
from flowviz.methods.push_relabel.label_rules import exact_batch
from flowviz.methods.wave.data import Gather
from flowviz.picture.step import prepare_steps
from flowviz.running.referee import Referee
from flowviz.running.start import begin


def false_in(trace):
    states = [trace[k] for k in range(len(trace) + 1)]
    steps = prepare_steps(trace.recording, 1)
    for step, before, after in zip(steps, states, states[1:], strict=False):
        for clause in false_clauses(step.sentence.text, Facts(trace, before, after)):
            yield after.step, clause, step.sentence.text


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_sentences_of_our_runs_are_true(algorithm):
    for k, (trace, options) in enumerate(built_in_runs(algorithm, 24)):
        if k % 4 == 0 and "feasibility" in trace.options:
            trace = fv.run(trace.network, algorithm, **options | {"feasibility": "watch"})
        assert list(false_in(trace)) == [], (trace.network.rows(), options)


def optional_events(state, rng):
    """Bookkeeping and relabelings that a student may put in. The rules pick the legal ones."""
    v, arc = rng.choice(state.net.nodes), rng.choice(list(state.residual))
    passes = "pushing", "balancing", "increase", "decrease"
    yield from (ev.Select(v), ev.Phase(), ev.Pass(rng.choice(passes)), Remove(v), Advance(arc))
    yield Gather((v,))
    above = [w for w, d in state.label.items() if state.first_gap < d < state.n]
    yield ev.SetLabels(dict.fromkeys(above, state.n + rng.randrange(2)), "gap")
    yield ev.SetLabels({w: state.n + rng.randrange(2) for w in above}, "gap")
    yield ev.SetLabels(exact_batch(state).labels, "periodic")


def run_by_chance(trace, options, rng):
    setup = set_up(trace.network, METHODS[trace.algorithm], options, by_student=True)
    referee = Referee(begin(setup, "by chance"))
    while moves := referee.rules.moves():
        events = [move := rng.choice(moves)]
        if isinstance(move, ev.Path) and rng.random() < 0.5:  # a path need not be announced
            events = [referee.rules.Send(arc, move.amount) for arc in move.arcs]
        assert not any(map(referee.play, events))
        for event in optional_events(referee.state, rng):
            if rng.random() < 0.3 and not referee.rules.judge(event):
                referee.play(event)
    assert referee.finish() is None
    return fv.Trace(referee.recorder.recording())


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_sentences_of_other_legal_runs_are_true(algorithm):
    rng = random.Random(algorithm)
    for trace, options in built_in_runs(algorithm, 24):
        if options.get("select", "random") == "random":
            theirs = run_by_chance(trace, options, rng)
            assert list(false_in(theirs)) == [], (trace.network.rows(), options)


@pytest.mark.parametrize("algorithm", ["fifo", "highest-label", "min-fifo"])
def test_one_orders_events_are_told_truly_under_the_generic_rules(algorithm):
    rules = "min-generic" if "min" in algorithm else "generic"
    for trace, options in built_in_runs(algorithm, 12):

        def replay(state, events=trace.events):
            yield from events

        theirs = fv.run(trace.network, replay, rules=rules, **options)
        assert theirs.fault is None and list(false_in(theirs)) == []


def test_a_gap_that_a_student_lifts_to_n_is_told_so():
    trace = fv.run(fv.example("gap"), "highest-label", gap=True)
    k, lift = next((k, e) for k, e in enumerate(trace.events) if getattr(e, "why", "") == "gap")
    n = len(trace.network.nodes)

    def student(state):
        yield from trace.events[:k]
        yield fv.SetLabels(dict.fromkeys(lift.labels, n))

    step = next(prepare_steps(fv.run(trace.network, student, gap=True).recording, k + 1))
    assert "rose to n: " in step.sentence.text


@pytest.mark.parametrize(
    ("algorithm", "true", "false"),
    [
        ("fifo", "is at the front of the queue", "has the highest label of the active nodes"),
        ("highest-label", "n + 1", "n + 2"),
        ("generic", "had the lowest label", "had the largest excess"),
        ("fifo", "a saturating", "a nonsaturating"),
        ("fifo", "Its excess fell", "Its excess rose"),
        ("fifo", "It is discharged", "It is admired"),
        ("karzanov", "this phase's flow", "the flow"),
        ("karzanov", "a → c fell", "a → c rose"),
        ("dinic", "it saturates every arc that leaves", "no arc leaves"),
    ],
)
def test_a_falsified_sentence_is_found(algorithm, true, false):
    example, options = ("gap", {"gap": True}) if "n +" in true else ("karzanov", {})
    trace = fv.run(fv.example(example), algorithm, **options)
    found = []
    for k, step in enumerate(prepare_steps(trace.recording, 1)):
        if true in (text := step.sentence.text):
            found += false_clauses(text.replace(true, false), Facts(trace, trace[k], trace[k + 1]))
    assert found


def test_a_number_in_the_present_tense_must_be_that_of_the_picture():
    trace = fv.run(fv.parse("s a 4\na t 3"), "karzanov-blocking")
    assert (trace[2].excess["a"], trace[3].excess["a"]) == (4, 1)
    push = Facts(trace, trace[2], trace[3])
    assert list(false_clauses("Node a has excess 4.", push)) == ["has excess 4"]
    assert list(false_clauses("Node a has excess 1. Its excess fell 4 → 1.", push)) == []
