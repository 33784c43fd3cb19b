"""Saved runs."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st
from oracles import suited

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.core.events import KINDS
from flowviz.methods import METHODS
from flowviz.methods.parts.push_relabel.order import LabelMethod

ACYCLIC = "s a 6\ns b 4\na c 9\na d 9\nb d 2\nb c 5\nc e 7\nc f 3\nd f 6\ne t 2\nf t 7"
BOUNDED = "s a 9\ns b 9\na b 2..9\na t 1/3..9\nb c inf\nc t 2..9\nc c 1..2\nt s 1"
SAVED = fv.run(fv.parse(BOUNDED), "karzanov", feasibility="watch").to_json()


def runs():
    for name, method in METHODS.items():
        yield fv.run(suited(fv.parse(ACYCLIC), name), name)
        if method.problem != "blocking":
            for text in BOUNDED, "s a 0..2\na t 3..5", "s t inf\nt s inf":
                yield trace_for_display(suited(fv.parse(text), name), name, feasibility="watch")
        if isinstance(method, LabelMethod):
            yield fv.run(fv.parse(BOUNDED), name, relabel="batch", gap=True)
    yield fv.run(fv.parse("s a 1..9\na b 9\nb t 9"), "min-fifo", gap=True, feasibility=[9] * 3)
    yield fv.run(fv.parse(ACYCLIC), max_steps=5)
    yield fv.run(fv.parse("s a 3\na t 1/2"), "min-fifo", feasibility=[0.5, "1/2"])


def test_every_kind_of_event_comes_back():
    kinds = set()
    for trace in runs():
        back = fv.load_trace(text := trace.to_json())
        assert (back.events, back.network) == (trace.events, trace.network)
        assert back.recording.lines == trace.recording.lines
        assert back.to_json() == text
        for k in range(0, len(trace), 7):
            assert back.recording.variables_at(k) == trace.recording.variables_at(k)
        kinds |= {event.kind for event in trace.events}
    assert kinds == set(KINDS)


def test_a_program_can_follow_the_moves_by_the_contract_alone():
    for trace in runs():
        saved = json.loads(trace.to_json())
        if trace.certificate and trace.network == suited(fv.parse(ACYCLIC), trace.algorithm):
            flow = [0] * len(saved["network"]["arcs"])
            for event in saved["events"]:
                if event["kind"] in ("push", "pull", "balance"):
                    rises = event["from"] == saved["network"]["arcs"][event["arc"]]["from"]
                    flow[event["arc"]] += event["amount"] if rises else -event["amount"]
            assert flow == trace.flow


def test_a_generator_keeps_its_code_variables_and_fault(tmp_path):
    def greedy(state):
        for arc in state.net.arcs:
            amount = arc.capacity
            yield fv.Push(arc, amount)

    net = fv.Network([(1, (2, 3), 2), ((2, 3), "1", 5)], 1, "1", positions={1: (0, 2)}, title="<b>")
    trace = fv.run(net, greedy, rules="fifo")
    trace.save(tmp_path / "run.json")
    back = fv.load_trace(tmp_path / "run.json")
    assert (back.algorithm, back.recording.setup.by_student, back[0].method.name) == (
        "greedy",
        True,
        "fifo",
    )
    assert back.fault.message == trace.fault.message
    assert "yield fv.Push" in back.recording.lines[0].function.lines[back.recording.lines[0].line]
    assert ("amount", "2") in back.recording.variables_at(0)
    assert (back.network.positions, back.network.title) == ({"1′": (0, 2)}, "<b>")
    assert fv.load(tmp_path / "run.json") == back.network


def test_a_select_function_is_kept_by_name():
    def oldest(state, nodes):
        return next(iter(nodes))

    text = fv.run(fv.parse(ACYCLIC), "generic", select=oldest).to_json()
    assert json.loads(text)["options"]["select"] == {"function": "oldest"}
    assert fv.load_trace(text).to_json() == text


def test_a_file_with_only_the_fields_of_the_contract():
    saved = {
        "format": 1,
        "algorithm": "fifo",
        "options": {},
        "network": {"arcs": [["s", "a", 3], ["a", "t", 3]]},
        "events": [
            {"kind": "push", "arc": 0, "from": "s", "to": "a", "amount": 3},
            {"kind": "relabel", "node": "a", "label": 1},
            {"kind": "push", "arc": 1, "from": "a", "to": "t", "amount": 3},
        ],
    }
    assert fv.load_trace(json.dumps(saved)).value == 3
    del saved["events"][-1]
    assert fv.load_trace(json.dumps(saved)).certificate is None


def test_the_stored_sample_of_format_1_opens():
    trace = fv.load_trace(Path(__file__).parents[1] / "stored" / "trace-1-fifo.json")
    assert (trace.algorithm, trace.value, trace.cut) == ("fifo", 2, ["s", "a"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "format 2.*Upgrade"),
        ('"events"', '"steps"', "not a trace"),
        ('"kind": "push"', '"kind": "shove"', "no kind of event 'shove'"),
        ('"arc": 0', '"arc": 7', "no arc 7"),
        ('"arc": 0', '"arc": 1', "does not join"),
        ('"amount": 3', '"amount": 4', "room for 3"),
        ('"amount": 1', '"amount": "1/2"', "certificate does not hold"),
        ('"capacity": 2', '"capacity": 9', "certificate does not hold"),
        ('"rules": "fifo"', '"rules": "dinic"', "does not go with"),
        ("\n ]\n}", "", "cut short"),
    ],
)
def test_damage_is_named(old, new, message):
    text = fv.run(fv.parse("s a 3\na t 2")).to_json()
    with pytest.raises(fv.FlowvizError, match=message):
        fv.load_trace(text.replace(old, new, 1))


JUNK = st.sampled_from([None, True, -1, 0, 1, 10**400, 0.5, "", "s", "inf", [], [0], {}, *KINDS])


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.lists(st.integers(0, 200), min_size=1, max_size=5), JUNK, st.booleans())
@pytest.mark.slow
def test_any_damage_gives_a_trace_or_our_error(path, junk, drop):
    inner = saved = json.loads(SAVED)
    for k in path:
        if isinstance(inner, dict | list) and inner:
            outer = inner
            key = list(outer)[k % len(outer)] if isinstance(outer, dict) else k % len(outer)
            inner = outer[key]
    if drop:
        del outer[key]
    else:
        outer[key] = junk
    with suppress(fv.FlowvizError):
        trace = fv.load_trace(json.dumps(saved))
        assert trace[-1].step == len(trace)
