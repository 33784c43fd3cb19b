"""Recording: earlier states, the code that ran, limits, interrupts and refusals."""

import os
import pickle
import subprocess
import sys
from collections.abc import Collection, Mapping

import pytest
from oracles import network

import flowviz as fv
from flowviz.core import events as ev
from flowviz.core.source_lines import variables_of, yielding_frame
from flowviz.methods import METHODS, set_up
from flowviz.methods.parts.push_relabel.data import LabelData
from flowviz.methods.parts.push_relabel.order import LabelMethod
from flowviz.running.start import begin

NET = fv.example("pipeline")


def snapshot(state):
    """Everything that can be read from a state, with the order of its collections."""
    seen = {}
    for name in object.__dir__(state):
        value = getattr(state, name)
        if name.startswith("_") or callable(value):
            continue
        if name == "numb":
            value = sorted((label, count) for label, count in value.items() if count)
        if isinstance(value, Mapping):
            value = list(value.items())
        seen[name] = list(value) if isinstance(value, Collection) else value
    seen["from_current"] = [state.from_current(v) for v in state.net.nodes]
    seen["buckets"] = [list(state.bucket(k)) for k in range(2 * state.n)]
    return seen


def busy_run(method):
    """A network and options that give a run of several checkpoints, with every kind of event."""
    if method.problem == "blocking":
        return fv.family("layered", 36, 2), {}
    if method.name == "planar":
        return fv.family("grid", 27), {}
    options = {"feasibility": "watch"}
    if isinstance(method, LabelMethod):
        options |= {"gap": True, "relabel": "batch" if "fifo" in method.name else "periodic"}
    return fv.family("lower-bounds", 16, 2), options


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
@pytest.mark.sweep(every=4)
def test_stepping_back_gives_exactly_the_earlier_state(method):
    net, options = busy_run(method)
    trace = fv.run(net, method.name, **options)
    assert len(trace.recording.checkpoints) > 1
    forwards = [snapshot(state) for state in trace.recording.walk()]
    for step in reversed(range(len(trace) + 1)):
        assert snapshot(trace[step]) == forwards[step], step


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_lines_and_variables_are_those_of_the_run(method):
    net, options = busy_run(method)
    record = fv.run(net, method.name, **options).recording
    recorder = begin(set_up(net, method, options), method.name)
    steps, live = method.steps(recorder.state), {}
    for event in steps:
        variables = variables_of(yielding_frame(steps))
        live[recorder.state.step] = tuple(pair for pair in variables if pair[0] != "opt")
        recorder.add(event)
    for index in [*live, *list(live)[::-7]]:
        assert record.variables_at(index) == live[index]
    for event, place in zip(record.events, record.lines, strict=True):
        if not isinstance(event, ev.Finish):
            assert f"yield {type(event).__name__}(" in place.function.lines[place.line]


def test_the_variables_of_a_balance():
    record = fv.run(fv.example("karzanov"), "karzanov-blocking").recording
    index = record.events.index(ev.Balance(record.setup.net.arcs[5], 2))
    assert dict(record.variables_at(index)) == {"v": "c", "arc": "b→c", "held": "2", "delta": "2"}


def test_a_users_rule_is_not_called_again_for_the_variables():
    calls = []
    trace = fv.run(NET, "generic", select=lambda state, nodes: calls.append(nodes) or nodes[0])
    made = len(calls)
    assert dict(trace.recording.variables_at(3))["v"] == "a"
    assert len(calls) == made


def test_a_trace_survives_pickling():
    trace = fv.run(NET)
    variables = trace.recording.variables_at(6)
    copy = pickle.loads(pickle.dumps(trace))
    assert (copy.events, copy.value) == (trace.events, trace.value)
    assert copy.recording.variables_at(6) == variables != ()


def test_the_step_limit_keeps_the_steps_so_far():
    trace = fv.run(NET, max_steps=7)
    assert trace.events[:-1] == fv.run(NET).events[:7]
    assert trace.fault.rule == "step limit"
    with pytest.raises(fv.FlowvizError, match="limit of 7 steps"):
        _ = trace.value


def test_an_interrupt_inside_an_event_leaves_whole_states(monkeypatch):
    whole = fv.run(NET)
    push = LabelData.on_push
    fuse = iter([False] * 4 + [True])

    def torn(live, event):
        if next(fuse, False):
            live.excess[event.arc.tail] -= event.amount
            raise KeyboardInterrupt
        push(live, event)

    monkeypatch.setattr(LabelData, "on_push", torn)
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


def test_a_run_depends_on_no_hash_and_loads_no_pictures():
    code = (
        "import sys, flowviz as fv\n"
        "from flowviz.methods import METHODS\n"
        "net = fv.Network(fv.family('grid', 14).rows())\n"
        "nets = {name: fv.family('layered', 14) for name in METHODS} | {'planar': net}\n"
        "print([fv.run(net, name).events for name, net in nets.items()])\n"
        "assert not {'matplotlib', 'ipywidgets'} & set(sys.modules)"
    )
    outputs = [
        subprocess.check_output(
            [sys.executable, "-X", "utf8", "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert outputs[0] == outputs[1] and b"Push" in outputs[0]


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
@pytest.mark.sweep(every=4)
def test_the_states_of_a_loop_stay_true_of_their_steps(method):
    net, options = busy_run(method)
    trace = fv.run(net, method.name, max_steps=90, **options)
    expected = [snapshot(state) for state in trace.recording.walk()]
    assert [snapshot(state) for state in trace] == expected
    assert [snapshot(state) for state in list(trace)] == expected
    assert [snapshot(state) for state in reversed(trace)] == expected[::-1]


def test_what_is_taken_from_a_state_in_a_loop_does_not_move_on():
    trace = fv.run(NET, "highest-label")
    taken = [(s.excess, s.flow, s.bucket(s.highest)) for s in trace]
    for step, (excess, flow, bucket) in enumerate(taken):
        state = trace[step]
        assert (excess, flow, bucket) == (state.excess, state.flow, state.bucket(state.highest))


@pytest.mark.parametrize("limit", [1, 2, 16, 17, 18])
def test_the_step_limit_holds_in_the_feasibility_stage(limit):
    net = fv.example("minimum-flow")
    whole = fv.run(net, "min-fifo", feasibility="watch")
    trace = fv.run(net, "min-fifo", feasibility="watch", max_steps=limit)
    assert (trace.events[:-1], trace.fault.rule) == (whole.events[:limit], "step limit")
    assert fv.show(fv.load_trace(trace.to_json())).step == limit + 1


@pytest.mark.parametrize("name", ["out", "into", "in_stack"])
@pytest.mark.parametrize("algorithm", ["karzanov", "fifo"])
def test_an_unknown_node_is_an_error(algorithm, name):
    table = getattr(fv.run(NET, algorithm)[5], name)
    with pytest.raises(KeyError, match="There is no node 'typo'") as caught:
        table["typo"]
    assert isinstance(caught.value, fv.FlowvizError)
    assert table.get("typo") is None and isinstance(table["a"], tuple)
