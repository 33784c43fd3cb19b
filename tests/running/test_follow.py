"""Plain functions are followed unchanged."""

import sys
from fractions import Fraction

import pytest
import textbook_functions as book
from oracles import random_network

import flowviz as fv
from flowviz.api.run import trace_for_display

PATH = fv.parse("s a 3\na b 9\nb t 2")
CROSS = fv.parse("s a 1\ns b 1\na c 1\na d 1\nb c 1\nc t 1\nd t 1")
NAMES = {"flow": "F", "labels": "h", "excess": "e"}
each_function = pytest.mark.parametrize(
    ("function", "names", "rules"), book.RIGHT, ids=[row[0].__name__ for row in book.RIGHT]
)


def line_of(trace, step):
    place = trace.recording.lines[step - 1]
    return place.function.lines[place.line].strip()


@each_function
def test_a_right_function_passes(function, names, rules):
    for net in CROSS, *(random_network(seed, most=6) for seed in range(2)):
        ours = trace_for_display(net, "dinic")
        for name in filter(None, ["any", rules]) if not ours.certificate.failed else ():
            trace = fv.follow(function, net, rules=name, **names)
            assert trace.fault is None, (name, net.rows())
            assert trace.value == ours.value


@each_function
@pytest.mark.slow
def test_a_right_function_has_no_counterexample(function, names, rules):
    assert fv.find_counterexample(function, tries=7, **names) is None


def test_each_step_shows_the_line_that_made_it():
    trace = fv.follow(book.push_relabel, PATH, **NAMES)
    assert trace.events[:4] == (
        fv.SetLabels({"s": 4, "a": 0, "b": 0, "t": 0}),
        fv.Push(PATH.arcs[0], 3),
        fv.Relabel("a", 1),
        fv.Push(PATH.arcs[1], 3),
    )
    lines = [line_of(trace, step)[:18] for step in range(1, 5)]
    assert lines == ["h[s] = n", "F[s][v] = C[s][v]", "h[u] = 1 + min(h[v", "F[u][v] += d"]
    assert dict(trace.recording.variables_at(3)).items() >= {"u": "1", "d": "3"}.items()
    assert fv.load_trace(trace.to_json()).events == trace.events


def test_a_change_belongs_to_the_function_that_made_it():
    def lowest(h, row):
        return min(d for d, room in zip(h, row, strict=True) if room)

    def outer(C, s, t):
        h = [0] * len(C)
        book.augment(C, s, t, 99, set(), 0)
        h[1] = 1 + lowest(h, C[1])

    trace = fv.follow(outer, PATH, residual="C", labels="h")
    assert [line_of(trace, k) for k in (2, 5)] == ["graph[u][v] -= d", "h[1] = 1 + lowest(h, C[1])"]


def test_a_helpers_variable_of_the_same_name_is_left_alone():
    def helper(n):
        F = [[7] * n for _ in range(n)]
        return len(F)

    def outer(C, s, t):
        F = [[0, 0], [0, 0]]
        helper(2)
        F[s][t] = C[s][t]

    assert fv.follow(outer, fv.parse("s t 2"), flow="F").value == 2


def test_the_function_gets_summed_exact_and_finite_capacities():
    got = []

    def look(C, s, t):
        got.append((C, s, t))

    net = fv.parse("s a 1/3\ns a 1\na a 5\na t inf")
    fv.follow(look, net, residual="C")
    fv.follow(look, net, residual="C", given="dict")
    both, enough = Fraction(4, 3), Fraction(22, 3)
    assert got == [
        ([[0, both, 0], [0, 0, enough], [0, 0, 0]], 0, 2),
        ({"s": {"a": both}, "a": {"t": enough}, "t": {}}, "s", "t"),
    ]


def test_a_table_of_floats_holds_thirds_and_tenths_well_enough():
    def in_floats(C, s, t):
        return book.capacity_scaling_in_place([list(map(float, row)) for row in C], s, t)

    net = fv.parse("s a 0.1\ns b 0.2\na c 1/3\nb c 0.7\nc t 0.3\nc a 0.1")
    assert fv.follow(in_floats, net, residual="graph").value == Fraction(3, 10)


def test_a_lambda_may_adapt_the_call_and_a_variant_is_named():
    adapted = fv.follow(
        lambda C, s, t: book.edmonds_karp(C, s, t), CROSS, residual="R", rules="fifo"
    )
    assert 'rules="edmonds-karp"' in adapted.fault.message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"flow": "f"}, "no variable 'f' with a number for each pair.*try 'F', 'C'"),
        ({"flow": "F", "labels": "height"}, "For labels=, try 'h', 'e'"),
        ({"flow": "n"}, "n is of type int"),
        ({"labels": "h"}, "Name one table"),
        ({"flow": "F", "residual": "C"}, "Name one table"),
        ({"flow": [[0]]}, "a name in quotes"),
        ({"flow": "F", "given": "list"}, "Choose from matrix, dict"),
        ({"flow": "F", "rules": "min-fifo"}, "zero flow"),
        ({"flow": "F", "label": "h"}, "no option 'label'"),
    ],
)
def test_bad_arguments_are_explained(arguments, words):
    with pytest.raises(fv.FlowvizError, match=words):
        fv.follow(book.push_relabel, PATH, **arguments)


def test_what_cannot_be_followed_is_explained():
    with pytest.raises(fv.FlowvizError, match="lower bounds"):
        fv.follow(book.push_relabel, fv.parse("s t 1..2"), flow="F")
    with pytest.raises(fv.FlowvizError, match="Wrap it"):
        fv.follow(book.augment, PATH, residual="graph")
    with pytest.raises(fv.FlowvizError, match="Pass a generator to run"):
        fv.follow(lambda C, s, t: (yield), PATH, flow="F")
    with pytest.raises(fv.FlowvizError, match=r"try 'self\.cap'"):
        fv.follow(book.dinic_in_a_class, PATH, residual="capacity_left")
    with pytest.raises(fv.FlowvizError, match="Name it with residual='R'"):
        fv.follow(book.edmonds_karp, PATH, flow="R")
    assert "with flow=" in fv.follow(book.push_relabel, PATH, residual="F").fault.message
    assert "labels=" in fv.follow(book.push_relabel, PATH, flow="F", rules="fifo").fault.message
    assert "use follow" in fv.run(PATH, book.push_relabel).fault.message


def test_an_interrupt_keeps_the_steps_and_the_tracing_hook():
    def interrupted(C, s, t):
        C[0][1] -= 3
        raise KeyboardInterrupt

    before = sys.gettrace()
    trace = fv.follow(interrupted, PATH, residual="C")
    assert [event.kind for event in trace.events] == ["push", "stop"]
    assert (trace.fault.rule, sys.gettrace()) == ("interrupted", before)
