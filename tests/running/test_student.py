"""A student's generator is stopped at its first wrong step, with the rule and the numbers."""

import dataclasses
import sys
from collections.abc import Mapping
from fractions import Fraction

import numpy as np
import pytest
import student_code as code
from rule_cases import built_in_runs

import flowviz as fv
from flowviz import Pull, Push, Relabel, SetLabels
from flowviz.core import events as ev
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.methods import METHODS

NET = fv.parse("s a 6\ns b 4\na c 9\na d 9\nb d 2\nb c 5\nc e 7\nc f 3\nd f 6\ne t 2\nf t 7")
PATH = fv.parse("s a 3\na b 9\nb t 2")
FORK = fv.parse("s a 3\ns b 2\na c 3\nb c 2\nc t 1")
BOUNDED = fv.parse("s a 2..9\ns a 0..9\na t 0..9")
FROM_FIVE = {"feasibility": [3, 2, 5]}

# The generator, its rules, the network, the steps before the fault, the rule, part of the message.
BUGS = [
    (code.pushes_all_the_room, "generic", PATH, 3, "no more than the excess",
     "a has only 3 units of excess, so this push moves min(3, 9) = 3."),
    (code.pushes_all_the_excess, "generic", PATH, 5, "capacity",
     "b → t carries 0 of its capacity 2, so only 2 more fits"),
    (code.pushes_one_unit, "generic", PATH, 3, "as much as possible", "min(3, 9) = 3, not 1"),
    (code.pushes_on_the_level, "generic", PATH, 2, "admissible arc", "d(a) = 0 and d(b) = 0"),
    (code.forgets_reverse_arcs, "generic", PATH, 16, "relabel only when stuck",
     "a → s is admissible"),
    (code.counts_saturated_arcs, "generic", PATH, 6, "new label", "1 + 1 = 2, not 1"),
    (code.relabels_without_the_one, "generic", PATH, 2, "new label", "0 + 1 = 1, not 0"),
    (code.relabels_too_early, "generic", PATH, 7, "relabel only when stuck", "b must push"),
    (code.discharges_the_sink, "generic", PATH, 6, "terminals are never active", "t is never"),
    (code.stops_at_label_n, "generic", PATH, 11, "excess left", "b has 1"),
    (code.floods_one_arc, "generic", FORK, 1, "initial pushes", "s → b still has room for 2"),
    (code.relabels_an_empty_node, "generic", PATH, 4, "active node", "a has no excess"),
    (code.generic, "fifo", FORK, 3, "front of the queue", "the turn of a, not b"),
    (code.fifo, "highest-label", FORK, 4, "highest label", "d(b) = 0, but the active node a"),
    (code.balances_oldest_first, "karzanov-blocking", FORK, 5, "last in, first out",
     "The newest entry of In(c) is 2 from b"),
    (code.forgets_to_freeze, "karzanov-blocking", FORK, 7, "freeze after balancing",
     "c has just returned its excess"),
    (code.balances_the_first_node, "karzanov-blocking", fv.parse("s a 3\na b 2\nb t 1"), 3,
     "reverse topological order", "b comes after a"),
    (code.forgets_to_block, "wave-blocking", FORK, 5, "block before balancing", "c is not blocked"),
    (code.pushes_into_a_blocked_node, "wave-blocking", PATH, 5, "blocked node", "b is blocked"),
    (code.pulls_below_the_lower_bound, "min-generic", BOUNDED, 4, "lower bound",
     "s → a carries 3 and its lower bound is 2, so only 1 can be taken back"),
]  # fmt: skip


def source_line(trace):
    place = trace.recording.lines[-1]
    return place.function.lines[place.line].strip()


def variables(trace):
    return dict(trace.recording.variables_at(len(trace) - 1))


@pytest.mark.parametrize(
    ("bug", "rules", "net", "steps", "rule", "words"),
    BUGS,
    ids=[f"{row[0].__name__}-{row[1]}" for row in BUGS],
)
def test_a_typical_bug_is_caught_at_its_first_wrong_step(bug, rules, net, steps, rule, words):
    trace = fv.run(net, bug, rules=rules, **(FROM_FIVE if net is BOUNDED else {}))
    assert (len(trace) - 1, trace.fault.rule) == (steps, rule)
    assert words in trace.fault.message
    assert trace.fault.nodes or trace.fault.arcs
    assert dict(trace[-1].flow) == dict(trace[-2].flow)
    assert dict(trace[-1].label) == dict(trace[-2].label)
    assert "yield" in source_line(trace)


@pytest.mark.parametrize(("bug", "rules"), [row[:2] for row in BUGS])
def test_a_tiny_counterexample_is_found(bug, rules):
    trace = fv.find_counterexample(bug, rules)
    net = trace.network
    assert len(net.nodes) <= 5 and len(net.arcs) <= 5
    assert max(arc.capacity for arc in net.arcs) <= 4
    assert fv.run(net, bug, rules=rules).fault == trace.fault


RIGHT = [
    (code.generic, "generic"),
    (code.labels_first, "generic"),
    (code.fifo, "fifo"),
    (code.highest_label, "highest-label"),
    (code.karzanov, "karzanov-blocking"),
    (code.karzanov, "karzanov"),
    (code.wave, "wave-blocking"),
    (code.wave, "wave"),
    (code.minimum, "min-fifo"),
]


@pytest.mark.parametrize(("function", "rules"), RIGHT)
def test_a_right_generator_ends_with_the_certificate(function, rules):
    assert fv.find_counterexample(function, rules, tries=25) is None
    for ours, options in built_in_runs(rules, 10):
        start = {key: options[key] for key in options.keys() & {"feasibility"}}
        theirs = fv.run(ours.network, function, rules=rules, **start)
        assert theirs.certificate, theirs.fault
        assert rules.endswith("blocking") or theirs.value == ours.value


class Round(ev.Event):
    """It has the effect and the rules of a Phase, but is of another class."""

    kind, begins_phase = "phase", True


@pytest.mark.parametrize("start", [{}, {"feasibility": [1, 1, 1]}])
def test_any_event_that_begins_a_phase_shows_that_a_generator_runs_the_phases(start, monkeypatch):
    data = METHODS["dinic"].data
    monkeypatch.setitem(ev.KINDS, "round", Round)
    monkeypatch.setattr(data, "on_round", data.on_phase, raising=False)
    ours = fv.run(PATH, "dinic", **start).events
    first = ours.index(ev.Phase())

    def student(state):
        yield from (*ours[:first], Round(), *ours[first + 1 :])

    assert fv.run(PATH, student, rules="dinic", **start).events == ours


def test_a_feasible_flow_does_not_show_that_a_generator_runs_the_phases():
    calls = []

    def student(state):
        calls.append(state.method.name)
        yield ev.Feasible((1, 1, 1))

    assert fv.run(PATH, student, rules="dinic").fault.rule == "operations"
    assert calls.count("dinic") == 1


@pytest.mark.parametrize("function", [code.generic, code.pushes_one_unit, code.stops_at_label_n])
def test_an_own_run_saves_and_loads(tmp_path, function):
    trace = fv.run(PATH, function)
    trace.save(tmp_path / "mine.json")
    loaded = fv.load_trace(tmp_path / "mine.json")
    assert (loaded.events, loaded.fault) == (trace.events, trace.fault)


def test_each_step_has_its_line_and_variables():
    trace = fv.run(PATH, code.pushes_all_the_room)
    assert trace.algorithm == "pushes_all_the_room"
    assert source_line(trace).startswith("yield Push(arc, amount(")
    assert variables(trace).items() >= {"v": "a", "arc": "a→b"}.items()
    assert trace.recording.lines[0].function.name == "flood"


def after_the_flood(make, **options):
    def student(state):
        yield from code.flood(state)
        yield make(state)

    return fv.run(PATH, student, **options).fault


def onward(state):
    return state.arcs("a")[0]


@pytest.mark.parametrize(
    ("make", "rule", "words"),
    [
        (lambda s: ("push", "a", "b", 3), "not an event", "('push', 'a', 'b', 3)"),
        (lambda s: None, "not an event", "None"),
        (lambda s: Push, "not an event", "Push(arc, amount)"),
        (lambda s: 10**5000, "not an event", "int"),
        (lambda s: code.step(s, "a"), "not an event", "yield from"),
        (lambda s: Push("ab", 3), "not an arc", "state.arcs(v)"),
        (lambda s: Push("a", "z", 3), "not a node", "'z'"),
        (lambda s: Push("a", "t", 3), "capacity", "No arc joins a and t"),
        (lambda s: Push(NET.arcs[1], 3), "not an arc", "another network"),
        (lambda s: Push(onward(s), float("nan")), "exact amounts", "nan"),
        (lambda s: Push(onward(s), "3"), "exact amounts", "str"),
        (lambda s: Push(onward(s), Fraction(-1, 2)), "positive amount", "−0.5"),
        (lambda s: Relabel("z", 1), "not a node", "'z'"),
        (lambda s: Relabel(["a"], 1), "not a node", "['a']"),
        (lambda s: Relabel("a", float("inf")), "whole labels", "inf"),
        (lambda s: Pull(onward(s), 3), "operations", "It works by push and relabel"),
        (lambda s: fv.Freeze("a"), "operations", "no operation freeze"),
        (lambda s: ev.Stop("mine", "text"), "operations", "no operation stop"),
        (lambda s: SetLabels({"a": 2}), "valid labels", "d(a) ≤ d(b) + 1"),
        (lambda s: SetLabels({"s": 0}), "valid labels", "always n = 4"),
        (lambda s: SetLabels({"a": 2, "b": 1}, "gap"), "one label at a time", "gap"),
    ],
)
def test_whatever_is_yielded_gets_an_explanation(make, rule, words):
    fault = after_the_flood(make)
    assert fault.rule == rule
    assert words in fault.message


@dataclasses.dataclass(frozen=True, eq=False)
class Survey(ev.Event):
    """An event of a method to come. No other event has a field with one of these names."""

    kind = "survey"
    root: Node = "a"
    routes: tuple[tuple[fv.Arc, ...], ...] = (PATH.arcs,)
    slack: Number = 0
    depth: int = 1
    prices: Mapping[Node, Number] = dataclasses.field(default_factory=lambda: {"a": 0.5})


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "generic has no operation survey"),
        ({"root": "z"}, "'z' is not a node"),
        ({"routes": 3}, "The routes are 3, not a sequence"),
        ({"routes": [3]}, "The arcs are 3, not a sequence"),
        ({"routes": [NET.arcs]}, "an arc of another network"),
        ({"slack": "3"}, "a str, is not a number"),
        ({"depth": 0.5}, "A depth is given by its number, not by 0.5"),
        ({"prices": [1]}, "The prices are [1], not a dict"),
        ({"prices": {"z": 1}}, "'z' is not a node"),
        ({"prices": {"a": None}}, "a NoneType, is not a number"),
    ],
)
def test_the_fields_of_a_new_event_are_checked_by_their_types(fields, words, monkeypatch):
    monkeypatch.setitem(ev.KINDS, "survey", Survey)
    assert words in after_the_flood(lambda state: Survey(**fields)).message


@pytest.mark.parametrize(
    ("event", "options", "rule"),
    [
        (Relabel("a", 1), {"relabel": "batch"}, "batch relabeling"),
        (SetLabels({"a": 1, "b": 1}, "batch"), {"relabel": "batch"}, "exact labels"),
        (SetLabels({"a": 1}, "periodic"), {"relabel": "periodic"}, "exact labels"),
        (SetLabels({"a": 5, "b": 5}, "gap"), {"gap": True}, "gap"),
    ],
)
def test_the_options_decide_how_labels_may_change(event, options, rule):
    assert after_the_flood(lambda state: event, **options).rule == rule


def test_numpy_numbers_become_plain():
    def student(state):
        for event in code.generic(state):
            moved = isinstance(event, Push)
            yield Push(event.arc, np.int64(event.amount)) if moved else event

    trace = fv.run(PATH, student)
    assert trace.value == 2
    assert {type(e.amount) for e in trace.events if isinstance(e, Push)} == {int}


def test_an_exception_points_at_the_students_line():
    def lowest(state, v):
        return min(state.label[a.head] for a in state.residual_arcs(v) if a.forward)

    def student(state):
        yield from code.flood(state)
        yield Relabel("t", lowest(state, "t"))

    trace = fv.run(PATH, student)
    assert (len(trace), trace.fault.rule) == (2, "exception")
    assert "ValueError" in trace.fault.message
    assert source_line(trace).startswith("return min(")
    assert variables(trace) == {"v": "t"}


def test_an_exception_inside_flowviz_points_at_the_call():
    def student(state):
        arcs = state.arcs("nowhere")
        yield from arcs

    trace = fv.run(PATH, student)
    assert source_line(trace) == 'arcs = state.arcs("nowhere")'


@pytest.mark.parametrize(
    "statement",
    [
        "state.label['a'] = 1",
        "state.flow[state.net.arcs[0]] += 1",
        "state.excess = {}",
        "state.queue.append('a')",
        "state.net.arcs[0].capacity = 1",
    ],
)
def test_the_state_cannot_be_written(statement):
    namespace = {}
    exec(f"def student(state):\n    {statement}\n    yield", namespace)
    trace = fv.run(PATH, namespace["student"])
    assert trace.fault.rule == "read-only state"
    assert trace[-1].label["a"] == 0


def test_a_function_that_yields_nothing():
    def student(state):
        Push(state.net.arcs[0], 3)

    assert fv.run(PATH, student).fault.rule == "not a generator"
    assert "argument" in fv.run(PATH, lambda: None).fault.message


def test_doing_nothing_leaves_a_path():
    def student(state):
        yield from ()

    assert "s → a → b → t has room for 2" in fv.run(PATH, student).fault.message


def test_a_broken_invariant_stops_the_run():
    def spoils_the_store(state):
        for event in code.generic(state):
            yield event
            state._data.label["t"] = 1

    trace = fv.run(FORK, spoils_the_store)
    assert len(trace) == 3
    assert trace.fault.rule.startswith("valid labels")
    assert trace.fault.nodes == ("t",)


def test_yielding_for_ever_hits_the_limit():
    def student(state):
        yield from code.flood(state)
        while True:
            yield ev.Phase()

    trace = fv.run(PATH, student, max_steps=50)
    assert (len(trace), trace.fault.rule) == (51, "step limit")
    assert "50" in trace.fault.message


@pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger has the tracing hook")
def test_looping_without_a_yield_is_stopped():
    def student(state):
        yield from code.flood(state)
        while state.active:
            pass

    trace = fv.run(PATH, student)
    assert (trace.fault.rule, trace.fault.nodes) == ("endless loop", ("a",))
    assert sys.gettrace() is None


def test_an_interrupt_keeps_the_steps():
    def student(state):
        yield from code.flood(state)
        raise KeyboardInterrupt

    trace = fv.run(FORK, student)
    assert [event.kind for event in trace.events] == ["push", "push", "stop"]
    assert trace.fault.rule == "interrupted"
    assert source_line(trace) == "raise KeyboardInterrupt"
    with pytest.raises(KeyboardInterrupt):
        fv.find_counterexample(student)


def test_source_in_a_notebook_cell_is_shown():
    from IPython.core.interactiveshell import InteractiveShell

    shell = InteractiveShell()
    shell.run_cell("import flowviz as fv\n\ndef mine(state):\n    yield fv.Relabel('a', 1)\n")
    trace = fv.run(PATH, shell.user_ns["mine"])
    assert source_line(trace) == "yield fv.Relabel('a', 1)"


def test_first_difference():
    ours = fv.run(PATH, "fifo", labels="zero")
    assert fv.first_difference(ours, fv.run(PATH, code.fifo)) is None
    difference = fv.first_difference(fv.run(FORK, code.fifo), fv.run(FORK, code.generic))
    assert difference.steps == (4, 4)
    assert difference.events == (Relabel("a", 1), Relabel("b", 1))
    assert difference.message == (
        "At step 4, fifo relabels a to 1; at step 4, generic relabels b to 1."
    )
    cut_short = fv.first_difference(ours, fv.run(PATH, code.stops_at_label_n))
    assert "is stopped (excess left)" in cut_short.message
    with pytest.raises(fv.FlowvizError, match="different networks"):
        fv.first_difference(ours, fv.run(FORK))


@dataclasses.dataclass(frozen=True)
class Entry:
    amount: int


@pytest.mark.parametrize(
    ("mistake", "rule"),
    [
        (lambda state: setattr(Entry(1), "amount", 2), "exception"),
        (lambda state: {}.keys().append("a"), "exception"),
        (lambda state: setattr(state.net.arcs[0], "capacity", 2), "read-only state"),
        (lambda state: state.queue.append("a"), "read-only state"),
        (lambda state: state.flow.update({}), "read-only state"),
    ],
)
def test_only_our_own_objects_are_called_the_read_only_state(mistake, rule):
    def algorithm(state):
        yield mistake(state)

    assert fv.run(fv.parse("s t 1"), algorithm).fault.rule == rule
