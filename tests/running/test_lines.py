"""A fault and its line do not depend on the version of Python, or on where the code came from."""

import runpy
import signal
import textwrap

import pytest

import flowviz as fv

PATH = fv.parse("s a 3\na b 9\nb t 2")
NAMES = {"flow": "F", "excess": "e"}
GENERATOR = """
import functools, itertools
import flowviz as fv

def fill(state, arc):
    yield fv.Push(arc, state.residual[arc])

class Solver:
    def fill(self, state, arc):
        yield from fill(state, arc)

@functools.wraps(fill)
def program(state):
    def made(arc): return fv.Push(arc, 3)
    helper, Push, arcs, x = fill, fv.Push, state.arcs("s"), 1
    arc = arcs[0]
{}
    yield from ()
"""
FUNCTION = """
import itertools

def program(C, s, t):
    F = [[0] * len(C) for _ in C]
    e, x = [0] * len(C), 1
{}
"""
# The last push adds 1 to an excess of 1, so the wrong assignment changes nothing.
PUSHES = """\
for u, v, d in (s, 1, 1), (s, 1, 1):
    F[u][v] += d
    {}
"""


def written(template, body):
    return template.format(textwrap.indent(body, "    "))


@pytest.fixture
def from_file(tmp_path):
    def load(source):
        (tmp_path / "mine.py").write_text(source)
        return runpy.run_path(tmp_path / "mine.py")["program"]

    return load


def from_string(source):
    exec(source, namespace := {})
    return namespace["program"]


def line_of(trace):
    place = trace.recording.lines[-1]
    return place.function.lines[place.line].strip()


# A wrong assignment to the excess.


@pytest.mark.parametrize(
    "bug", ["e[v] = d", "e[v + 0] = d", "x = d; e[v] = x", "x, e[v] = 0, d", "e[v] = (\n    d)"]
)
def test_an_assignment_that_changes_nothing_is_blamed(bug, from_file):
    trace = fv.follow(from_file(written(FUNCTION, PUSHES.format(bug))), PATH, **NAMES)
    assert (trace.fault.rule, line_of(trace)) == ("excess and flow", bug.splitlines()[0])


def test_an_assignment_in_a_decorated_method_is_blamed(from_file):
    body = """\
class Solver:
    @(lambda method: method)
    def push(self, u, v, d):
        F[u][v] += d
        self.e[v] = d
solver = Solver()
solver.e = [0] * len(C)
solver.push(s, 1, 1)
solver.push(s, 1, 1)
"""
    trace = fv.follow(from_file(written(FUNCTION, body)), PATH, flow="F", excess="self.e")
    assert line_of(trace) == "self.e[v] = d"


@pytest.mark.parametrize("first", ["%pwd", "import asyncio; await asyncio.sleep(0)"])
def test_an_assignment_in_a_cell_that_is_not_plain_python_is_blamed(first):
    from IPython.core.interactiveshell import InteractiveShell

    shell = InteractiveShell()
    shell.run_cell("from __future__ import annotations")
    body = "def unused(v: int): pass\nitertools.count()\n" + PUSHES.format("e[v] = d")
    shell.run_cell(first + written(FUNCTION, body)).raise_error()
    assert line_of(fv.follow(shell.user_ns["program"], PATH, **NAMES)) == "e[v] = d"


def test_without_its_source_a_function_has_the_same_steps_and_fault(from_file):
    source = written(FUNCTION, PUSHES.format("e[v] = d"))
    known, unknown = (fv.follow(load(source), PATH, **NAMES) for load in (from_file, from_string))
    assert unknown.events[:-1] == known.events[:-1]
    assert unknown.fault.rule == known.fault.rule == "excess and flow"


@pytest.mark.parametrize("edit", ["x = F[u][v]", "F[u][v] += (", ""])
def test_a_file_that_was_edited_after_its_import_does_not_mislead(edit, from_file, tmp_path):
    body = "for u, v in (0, 1), (1, 2), (2, 3):\n    F[u][v] += 3\n    F[u][v] -= 1"
    source = written(FUNCTION, body)
    program = from_file(source)
    (tmp_path / "mine.py").write_text(edit and source.replace("F[u][v] += 3", edit))
    fault = fv.follow(program, PATH, flow="F").fault
    assert fault and fault.rule == "capacity"


@pytest.mark.parametrize(
    "comprehension",
    [
        "x = [len(F) for F in [C, C]]",
        "x = [same(F) for F in [C, C]]",
        "try: [1 / 0 for F in [C]]\nexcept ZeroDivisionError: pass",
        "x = {\n    k: [F for F in [C]]\n    for k, F in enumerate([C, C])\n}",
    ],
)
def test_a_comprehensions_variable_of_the_same_name_is_left_alone(comprehension, from_file):
    body = f"def same(x): return F and x\n{comprehension}\nF[s][t] = 1\nF[s][t] = 2"
    for load in from_file, from_string:
        trace = fv.follow(load(written(FUNCTION, body)), fv.parse("s t 2"), flow="F")
        assert (trace.fault, len(trace)) == (None, 3)


# A forgotten yield.


@pytest.mark.parametrize(
    ("bug", "advice"),
    [
        ("for arc in arcs: helper(state, arc)", "yield from helper(…)"),
        ("for arc in arcs: Push(arc, 3)", "yield Push(…)"),
        ("for arc in arcs: fv.Push(arc, 3)", "yield fv.Push(…)"),
        ("for arc in arcs: made(arc)", "yield made(…)"),
        ("x = 3; Push(arc, x); len(arcs)", "yield Push(…)"),
        ("fv.Push(\n    arc,\n    3,\n)", "yield fv.Push(…)"),
        ("Solver().fill(state, arc)", "yield from Solver.fill(…)"),
        ("if x and not helper(state, arc): x = 2", "yield from helper(…)"),
        ("if helper(state, arc) is None: x = 2", "yield from helper(…)"),
        ("return helper(state, arc)", "yield from helper(…)"),
    ],
)
def test_a_forgotten_yield_is_found_with_and_without_the_source(bug, advice, from_file):
    source = written(GENERATOR, bug)
    trace = fv.run(PATH, from_file(source))
    assert (trace.fault.rule, line_of(trace)) == ("forgotten yield", bug.splitlines()[0])
    assert advice in trace.fault.message
    assert fv.run(PATH, from_string(source)).fault == trace.fault


@pytest.mark.parametrize("bug", ["[Push(a, 3) for a in arcs]", "[made(arc) for arc in arcs]"])
def test_a_list_of_events_that_is_dropped_is_a_forgotten_yield(bug, from_file):
    trace = fv.run(PATH, from_file(written(GENERATOR, f"x = lambda: arc\n{bug}")))
    assert (trace.fault.rule, line_of(trace)) == ("forgotten yield", bug)


@pytest.mark.parametrize(
    "line", ["x = Push(arc, 3)", "x = lambda: Push(arc, 3)", "def unused(): Push(arc, 3)"]
)
def test_an_event_that_is_kept_or_never_made_is_no_forgotten_yield(line, from_file):
    assert fv.run(PATH, from_file(written(GENERATOR, line))).fault.rule == "path left"


# An endless loop.


@pytest.fixture
def alarm():
    """Fail a test whose loop is not stopped, so that it cannot hang the others."""
    if not hasattr(signal, "alarm"):
        pytest.skip("nothing could end the loop")
    before = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("The loop was not stopped."))
    signal.alarm(60)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, before)


LOOPS = [
    "while True: pass",
    "while x: pass",
    "while 1: continue",
    "while True: x += 1",
    "for _ in itertools.count(): pass",
    "while x:\n    y = [k for k in range(9)]\n    for k in y:\n        (lambda: k)()",
]


@pytest.mark.parametrize("loop", [*LOOPS, "while state.active: pass"])
def test_an_endless_loop_in_a_generator_is_stopped_at_its_head(loop, from_file, alarm):
    source = written(GENERATOR, f"yield made(arc)\n{loop}")
    trace = fv.run(PATH, from_file(source), max_steps=9)
    assert (trace.fault.rule, line_of(trace)) == ("endless loop", loop.splitlines()[0])


@pytest.mark.parametrize("loop", LOOPS)
def test_an_endless_loop_in_a_function_is_stopped_at_its_head(loop, from_file, alarm):
    trace = fv.follow(from_file(written(FUNCTION, loop)), PATH, flow="F", max_steps=9)
    assert (trace.fault.rule, line_of(trace)) == ("endless loop", loop.splitlines()[0])


def test_an_empty_loop_is_stopped_without_its_source(alarm):
    generator, function = (from_string(written(code, LOOPS[0])) for code in (GENERATOR, FUNCTION))
    assert fv.run(PATH, generator, max_steps=9).fault.rule == "endless loop"
    with pytest.raises(AssertionError, match="endless loop"):
        fv.assert_correct(function, flow="F", tries=1, max_steps=9)


def test_an_empty_loop_that_is_not_reached_is_no_fault(alarm):
    body = "if not x:\n    while True: pass\nF[s][t] = C[s][t]"
    assert fv.follow(from_string(written(FUNCTION, body)), fv.parse("s t 2"), flow="F").value == 2
