"""Each typical bug is one edit of a right program. It is caught on a tiny network."""

import importlib.util
import inspect

import pytest
import student_code
import textbook_functions
import textbook_generators

import flowviz as fv

ARRAYS = {"flow": "F", "labels": "h", "excess": "e"}
PLAIN = textbook_functions.push_relabel, ARRAYS
PATHS = textbook_functions.edmonds_karp, {"residual": "R"}
CLOSURES = (
    textbook_functions.relabel_to_front_with_closures,
    {"flow": "flow", "labels": "height", "excess": "excess"},
)
DICTS = textbook_functions.fifo_on_dicts, {"residual": "res", "excess": "ex", "given": "dict"}
CLASS = textbook_functions.dinic_in_a_class, {"residual": "cap"}
STEPS = student_code.generic, {}
BACKWARDS = textbook_generators.edmonds_karp_from_t_backwards, {}
RECURSIVE = textbook_generators.ford_fulkerson_as_the_recursion_returns, {}

# The program, a text in its module, what replaces it, the rule, words of the message, and the
# beginning of the line at which the player opens.
BUGS = [
    (PLAIN, "e[v] += d", "e[v] = d", "excess and flow", "but the flow leaves", "e[v] = d"),
    (PLAIN, "e[u] -= d", "e[u] = 0", "excess and flow", "never agree again", "e[u] = 0"),
    (PLAIN, "e[u] -= d", "pass", "excess and flow", "stays", "F[u][v] += d"),
    (PLAIN, "e[v] = C[s][v]", "pass", "excess and flow", "stays 0", "F[s][v] = C"),
    (PLAIN, "F[v][u] -= d", "F[v][u] = -d", "reverse entry", "it must be", "F[v][u] = -d"),
    (PLAIN, "F[v][u] -= d", "F[v][u] += d", "reverse entry", "it must be", "F[v][u] += d"),
    (PLAIN, "min(e[u], C[u][v] - F[u][v])", "e[u]", "capacity", "only 1 more fits", "F[u][v] +="),
    (PLAIN, "min(e[u], C[u][v] - F[u][v])", "C[u][v] - F[u][v]", "deficit left", "never repaid",
     "F[u][v] += d"),
    (PLAIN, "min(e[u], C[u][v] - F[u][v])", "int(min(e[u], C[u][v] - F[u][v]))", "endless loop",
     "Meanwhile a has 0.25 units", ""),
    (PLAIN, "h[u] = 1 + min", "h[u] = min", "endless loop", "without a change", ""),
    (PLAIN, "h[s] = n\n", "h[s] = 1\n", "path left", "is not maximum", ""),
    (PLAIN, "e[u] > 0]", "e[u] > 0 and h[u] < n]", "excess left", "second stage", "return"),
    (PLAIN, "return e[t]", "return sum(C[s])", "returned value", "its value is 0", "return sum"),
    (PLAIN, "u not in (s, t)", "0 < u < n - 2", "excess left", "a has 1", "return"),
    (PLAIN, "F = [[0] * n for _ in range(n)]", "F = [[0] * n] * n", "shared rows", "same list",
     "F = "),
    (PLAIN, "h, e = [0] * n, [0] * n", "h, e = [0] * n, [0] * s", "exception", "IndexError",
     "e[v] = C"),
    (CLOSURES, 'excess[source] = float("inf")', "excess[source] = 999", "path left",
     "must be saturated", "flow[u][v] +="),
    (CLOSURES, "least + 1", "least + 2", "path left", "never mended", "height[u] = least + 2"),
    (PATHS, "R[v][parent[v]] += d", "pass", "path left", "it was left alone when", "return"),
    (PATHS, "total += d", "total = d", "returned value", "returns 1", "return total"),
    (PATHS, "d = min(d, R[parent[v]][v])", "d = R[parent[v]][v]", "capacity", "", "R[parent[v]]"),
    (PATHS, "[row[:] for row in C]", "[[min(x, 1) for x in row] for row in C]", "starting values",
     "never holds the capacities", ""),
    (DICTS, "res[v].setdefault(u, 0)", "res[v][u] = 0", "excess and flow", "", "res[v][u] = 0"),
    (CLASS, "solver.dfs(s, t, 10**18)", "solver.dfs(0, len(C) - 1, 10**18)", "endless loop",
     "without a change to cap", ""),
    (STEPS, "yield Push(arc, min(", "Push(arc, min(", "forgotten yield", "`yield Push(…)`",
     "Push(arc, min("),
    (STEPS, "yield Relabel(v, 1 +", "Relabel(v, 1 +", "forgotten yield", "`yield Relabel(…)`",
     "Relabel(v"),
    (STEPS, "yield from flood(state)", "flood(state)", "forgotten yield", "`yield from flood(…)`",
     "flood(state)"),
    (STEPS, "yield from step(state", "step(state", "forgotten yield", "`yield from step(…)`",
     "step(state"),
    (STEPS, "yield from step(state", "yield step(state", "not an event", "yield from",
     "yield step"),
    (STEPS, "yield Relabel(v, 1 +", "yield from Relabel(v, 1 +", "exception", "without `from`", ""),
    (STEPS, "residual_arcs(state.source)", 'residual_arcs("s")', "exception", "other terminals",
     "for arc"),
    (STEPS, "Push(arc, state.residual[arc])", "Push(arc, min(1000, state.residual[arc]))",
     "path left", "has room for", ""),
    (STEPS, "Push(arc, state.residual[arc])", "Push(arc, int(state.residual[arc]))", "path left",
     "has room for 0.25", ""),
    (STEPS, "Relabel(v, 1 +", "Relabel(v, 2 +", "step limit", "never mended", "yield Relabel"),
    (BACKWARDS, "for arc in path:\n            yield Push(arc, amount)\n        total",
     "for arc in path[:1]:\n            yield Push(arc, amount)\n        total", "deficit left",
     "never repaid", "yield Push"),
    (BACKWARDS, "if arc.head not in parent and", "if arc.forward and arc.head not in parent and",
     "path left", "It takes back flow", ""),
    (RECURSIVE, "sent = yield from dfs(arc.head", "sent = dfs(arc.head", "forgotten yield",
     "`yield from dfs(…)`", ""),
]  # fmt: skip


def edited(function, old, new, folder):
    path = folder / "edited.py"
    source = inspect.getsource(inspect.getmodule(function))
    assert old in source
    path.write_text(source.replace(old, new, 1))
    spec = importlib.util.spec_from_file_location("edited", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return getattr(module, function.__name__)


@pytest.mark.parametrize("bug", BUGS, ids=lambda bug: bug[2][:40])
@pytest.mark.sweep(every=12)
def test_it_is_caught_and_explained(bug, tmp_path):
    (function, names), old, new, rule, words, line = bug
    trace = fv.find_counterexample(edited(function, old, new, tmp_path), "any", tries=35, **names)
    place = trace.recording.lines[trace.cause - 1]
    assert trace.fault.rule == rule
    assert words in trace.fault.message
    assert place.function.lines[place.line].strip().startswith(line)
    assert len(trace.network.nodes) <= 6
    assert trace.recording.variables or not names


def test_a_test_cell_fails_with_the_counterexample():
    assert fv.assert_correct(student_code.fifo, "fifo", tries=1) is None
    with pytest.raises(AssertionError) as failure:
        fv.assert_correct(student_code.pushes_all_the_excess, "any")
    fault, line, _, *arcs = str(failure.value).splitlines()
    assert "(capacity)" in fault and "yield Push(" in line
    again = fv.run(fv.parse("\n".join(arcs)), student_code.pushes_all_the_excess, rules="any")
    assert again.fault.message in fault


@pytest.mark.slow
def test_a_program_for_whole_numbers_may_be_spared_the_fractions():
    def whole(state):
        for event in textbook_generators.widest_path(state):
            yield fv.Push(event.arc, int(event.amount))

    assert "fractional" in fv.find_counterexample(whole, "any", tries=1).fault.message
    assert fv.find_counterexample(whole, "any", tries=1, fractions=False) is None
