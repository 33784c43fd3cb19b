"""Recording: earlier states, the code that ran, limits, interrupts and refusals."""

import os
import pickle
import subprocess
import sys
from collections.abc import Collection, Mapping

import pytest
from oracles import network

import flowviz as fv
from flowviz.algorithms import steps_of
from flowviz.core import effects, run_state
from flowviz.core import events as ev
from flowviz.core.method import METHODS
from flowviz.core.source_lines import variables_of, yielding_frame
from flowviz.running.built_in import begin

NET = fv.example("pipeline")


def snapshot(state):
    """Everything that can be read from a state, with the order of its collections."""
    seen = {}
    for name in [*vars(state), *vars(fv.State)]:
        value = getattr(state, name)
        if name.startswith("_") or callable(value):
            continue
        if name == "numb":
            value = sorted((label, count) for label, count in value.items() if count)
        if isinstance(value, Mapping):
            value = list(value.items())
        seen[name] = list(value) if isinstance(value, Collection) else value
    seen["current"] = [state.from_current(v) for v in state.net.nodes]
    seen["buckets"] = [list(state.bucket(k)) for k in range(2 * state.n)]
    return seen | {name: getattr(state._store, name) for name in run_state._SHARED}


def busy_run(method):
    """A network and options that give a run of several checkpoints, with every kind of event."""
    if method.problem == "blocking":
        return fv.family("layered", 36, 2), {}
    options = {"feasibility": "watch"}
    if method.family == "labels":
        options |= {"gap": True, "relabel": "batch" if "fifo" in method.name else "periodic"}
    return fv.family("lower-bounds", 16, 2), options


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_stepping_back_gives_exactly_the_earlier_state(method):
    net, options = busy_run(method)
    trace = fv.run(net, method.name, **options)
    assert len(trace._record.checkpoints) > 1
    forwards = [snapshot(state) for state in trace._walk()]
    for step in reversed(range(len(trace) + 1)):
        assert snapshot(trace[step]) == forwards[step], step


def test_a_checkpoint_keeps_every_field():
    fields = set(vars(fv.run(NET)[0]._store))
    rebuilt = {"given", "residual", "excess", "label", "numb", "buckets", "top"}
    assert fields == {*run_state._SHARED, *run_state._COPIED, *rebuilt}


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_lines_and_variables_are_those_of_the_run(method):
    net, options = busy_run(method)
    record = fv.run(net, method.name, **options)._record
    recorder = begin(net, method, method.with_defaults(options))
    steps, live = steps_of(recorder.state, recorder.options), {}
    for event in steps:
        variables = variables_of(yielding_frame(steps))
        live[recorder.state.step] = tuple(pair for pair in variables if pair[0] != "opt")
        recorder.add(event)
    for index in [*live, *list(live)[::-7]]:
        assert record.variables(index) == live[index]
    for event, place in zip(record.events, record.lines, strict=True):
        if not isinstance(event, ev.Finish):
            assert f"yield {type(event).__name__}(" in place.function.lines[place.line]


def test_the_variables_of_a_balance():
    record = fv.run(fv.example("karzanov"), "karzanov-blocking")._record
    index = record.events.index(ev.Balance(record.setup.net.arcs[5], 2))
    assert dict(record.variables(index)) == {"v": "c", "arc": "b→c", "held": "2", "delta": "2"}


def test_a_users_rule_is_not_called_again_for_the_variables():
    calls = []
    trace = fv.run(NET, "generic", select=lambda state, nodes: calls.append(nodes) or nodes[0])
    made = len(calls)
    assert dict(trace._record.variables(3))["v"] == "a"
    assert len(calls) == made


def test_a_trace_survives_pickling():
    trace = fv.run(NET)
    variables = trace._record.variables(6)
    copy = pickle.loads(pickle.dumps(trace))
    assert (copy.events, copy.value) == (trace.events, trace.value)
    assert copy._record.variables(6) == variables != ()


def test_the_step_limit_keeps_the_steps_so_far():
    trace = fv.run(NET, max_steps=7)
    assert trace.events[:-1] == fv.run(NET).events[:7]
    assert trace.fault.rule == "step limit"
    with pytest.raises(fv.FlowvizError, match="limit of 7 steps"):
        _ = trace.value


def test_an_interrupt_inside_an_event_leaves_whole_states(monkeypatch):
    whole = fv.run(NET)
    push = effects.EFFECTS[ev.Push]
    fuse = iter([False] * 4 + [True])

    def torn(live, event):
        if next(fuse, False):
            live.excess[event.arc.tail] -= event.amount
            raise KeyboardInterrupt
        push(live, event)

    monkeypatch.setitem(effects.EFFECTS, ev.Push, torn)
    trace = fv.run(NET)
    kept = len(trace) - 1
    assert trace.fault.rule == "interrupted"
    assert kept > 4 and trace.events[:kept] == whole.events[:kept]
    assert trace[-1].excess == whole[kept].excess


def test_the_state_is_read_only():
    state = fv.run(NET)[5]
    with pytest.raises(AttributeError, match="yield an event"):
        state.excess = {}
    for name in "excess", "label", "residual", "flow", "in_stack", "counts", "numb", "deficit":
        with pytest.raises(TypeError):
            getattr(state, name)["a"] = 1
    with pytest.raises(AttributeError):
        fv.run(NET).events[0].amount = 1


@pytest.mark.parametrize(
    ("algorithm", "options", "message"),
    [
        ("fifi", {}, "Did you mean 'fifo'"),
        ("fifo", {"lables": "zero"}, "Did you mean 'labels'"),
        ("fifo", {"relabel": "bach"}, "Did you mean 'batch'"),
        ("fifo", {"labels": ["zero"]}, "Choose from exact, zero"),
        ("fifo", {"gap": "maybe"}, "True or False"),
        ("fifo", {"select": "random"}, "belongs to generic, min-generic"),
        ("dinic", {"gap": True}, "dinic has no option 'gap'"),
        ("generic", {"seed": "x"}, "whole number"),
        ("generic", {"select": lambda state, nodes: "t"}, "select returned 't'"),
        ("generic", {"select": lambda nodes: nodes[0]}, r"select\(state, nodes\) raised TypeError"),
        ("fifo", {"max_steps": 0}, "above 0"),
        ("fifo", {"rules": "generic"}, "your own generator"),
        ("fifo", {"feasibility": [1]}, "1 numbers, and the network 8 arcs"),
        ("fifo", {"feasibility": [9] * 8}, "puts 9 on s → a"),
        ("fifo", {"feasibility": [1] + [0] * 7}, "a receives 1 and sends 0"),
    ],
)
def test_bad_options(algorithm, options, message):
    with pytest.raises(fv.FlowvizError, match=message):
        fv.run(NET, algorithm, **options)


@pytest.mark.parametrize("family", ["karzanov", "wave"])
def test_a_blocking_method_names_the_cycle_and_what_to_use(family):
    with pytest.raises(fv.FlowvizError, match=f"cycle a → b → c → a.*use '{family}'"):
        fv.run(network("s a 1, a b 1, b c 1, c a 1, c t 1"), f"{family}-blocking")
    with pytest.raises(fv.FlowvizError, match=f"lower bound 1.*use '{family}'"):
        fv.run(network("s a 1..2, a t 2"), f"{family}-blocking")


def test_a_run_depends_on_no_hash_and_loads_no_checks():
    code = (
        "import sys, flowviz as fv\n"
        "from flowviz.core.method import METHODS\n"
        "print([fv.run(fv.family('layered', 14), name).events for name in METHODS])\n"
        "assert not {'flowviz.theory.invariants', 'flowviz.theory.potentials'} & set(sys.modules)"
    )
    outputs = [
        subprocess.check_output(
            [sys.executable, "-X", "utf8", "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert outputs[0] == outputs[1] and b"Push" in outputs[0]
