"""Runs whose every step, or whose counts, are known in advance."""

import ast
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from oracles import by_linprog, network, suited, verify_certificate

import flowviz as fv
from flowviz import methods
from flowviz.core import events as ev
from flowviz.core.proof import counts, invariants, potentials, proof_case
from flowviz.methods import METHODS
from flowviz.methods.parts.karzanov import Freeze
from flowviz.methods.parts.push_relabel.proof import LabelProof
from flowviz.methods.parts.scale import Scale
from flowviz.methods.parts.wave import Block

NETWORKS = Path(__file__).resolve().parents[3] / "shared" / "networks"
MAXIMUM = [name for name, m in METHODS.items() if m.problem == "maximum" and not m.require]
MINIMUM = [name for name, method in METHODS.items() if method.problem == "minimum"]


def moves(trace):
    """The operations of the papers, as a student writes them."""
    lines = []
    for event in trace.events:
        if isinstance(event, ev.Move):
            lines.append(f"{event.kind} {event.along.tail} {event.along.head} {event.amount}")
        elif isinstance(event, ev.Relabel):
            lines.append(f"relabel {event.node} {event.label}")
        elif isinstance(event, Freeze | Block):
            lines.append(f"{event.kind} {event.node}")
    return ", ".join(lines)


FIRST_SWEEP = (
    "push s a 6, push s b 4, push a c 6, push b d 2, push b c 2, push c e 7, push c f 1, "
    "push d f 2, push e t 2, "
)


def test_karzanovs_example():
    trace = fv.run(fv.example("karzanov"), "karzanov-blocking")
    assert moves(trace) == FIRST_SWEEP + (
        "push f t 3, balance e c 5, freeze e, push c f 2, push f t 2, "
        "balance c b 2, balance c a 1, freeze c, push a d 1, push d f 1, push f t 1, "
        "balance b s 2, freeze b"
    )
    arcs = [event.arc.index for event in trace.events if isinstance(event, ev.Move)]
    assert arcs == [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 6, 7, 10, 5, 2, 3, 8, 10, 1]
    assert (trace.value, fv.run(trace.network, "karzanov").value) == (8, 9)
    stack = [(arc.tail, amount) for arc, amount in trace[-1].in_stack["f"]]
    assert stack == [("c", 1), ("d", 2), ("c", 2), ("d", 1)]


def test_the_wave_returns_flow_by_arc_order_and_not_by_age():
    assert moves(fv.run(fv.example("karzanov"), "wave-blocking")) == FIRST_SWEEP + (
        "block e, push f t 3, balance e c 5, push c f 2, block c, push f t 2, "
        "balance c a 3, push a d 3, push d f 3, push f t 2, block f, balance f c 1, "
        "balance c a 1, push a d 1, block d, balance d a 1, block a, balance a s 1"
    )


def test_karzanov_sets_aside_arcs_on_no_path_and_the_wave_does_not():
    net = network("s x 3, s a 2, a t 0, a t 5")
    assert moves(fv.run(net, "karzanov-blocking")) == "push s a 2, push a t 2"
    assert "block x" in moves(fv.run(net, "wave-blocking"))


def test_fifo_by_hand():
    assert moves(fv.run(fv.example("excess-returns"), "fifo")) == (
        "push s a 8, push a b 6, relabel a 5, push b t 3, relabel b 6, push a s 2, "
        "push b a 3, push a s 3"
    )


def test_min_fifo_by_hand():
    trace = fv.run(network("s a 2..6, a b 6, b t 6"), "min-fifo", feasibility=[5, 5, 5])
    assert moves(trace) == "pull t b 5, pull b a 5, pull a s 3, relabel a 3, pull a b 2, " + (
        "relabel b 4, pull b a 2, relabel a 5, pull a b 2, relabel b 5, pull b t 2"
    )
    assert trace.value == 2


def test_mpm_starts_at_the_least_throughput():
    trace = fv.run(fv.example("karzanov"), "mpm")
    step, first = next((k, e) for k, e in enumerate(trace.events) if isinstance(e, ev.Select))
    through = {v: trace[step].throughput(v) for v in trace.network.nodes}
    assert through == {"s": 10, "a": 6, "b": 4, "c": 10, "d": 6, "e": 2, "f": 7, "t": 9}
    assert first.node == "e"


@pytest.mark.parametrize(
    ("n", "pushes", "relabels", "batch_pushes"),
    [(10, 73, 37, 17), (20, 343, 172, 37), (40, 1483, 742, 77)],
)
def test_turners_exercise_4(n, pushes, relabels, batch_pushes):
    net = fv.family("turner-path", n)
    kinds = [event.kind for event in fv.run(net, "highest-label").events]
    assert (kinds.count("push"), kinds.count("relabel")) == (pushes, relabels)
    kinds = [event.kind for event in fv.run(net, "highest-label", relabel="batch").events]
    assert [kinds.count(kind) for kind in ("push", "relabel", "set_labels")] == [batch_pushes, 0, 2]


@pytest.mark.skipif(not NETWORKS.exists(), reason="the public network files are not here")
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.slow) if name in ("pulses", "label-paths") else name
        for name in MAXIMUM
    ],
)
def test_public_networks(name):
    for entry in json.loads((NETWORKS / "expected.json").read_text()):
        large = entry["n"] >= 100 and "relabel" in METHODS[name].defaults
        options = {"gap": True, "relabel": "periodic"} if large else {}
        trace = fv.run(fv.load(NETWORKS / entry["file"]), name, **options)
        assert trace.value == entry["value"], entry["file"]
        verify_certificate(trace, "maximum")


@pytest.mark.parametrize(
    ("text", "most", "least"),
    [
        ("s 1 0.3, s 4 1.8, 1 3 1.7, 3 t 0.9, 4 3 0.7, 4 t 0.1", 1, 0),
        ("s a 3, s a 4, a t 9", 7, 0),
        ("s a 5, a b 4, b a 3, b t 5", 4, 0),
        ("s a 5, a a 9, a t 2", 2, 0),
        ("s a inf, a b 4, b t inf", 4, 0),
        ("s t 4294967301", 4294967301, 0),
        ("s a 6, a b 6, b s 6, a t 1", 1, 0),
        ("s a 8, a b 8, b c 8, c t 1", 1, 0),
        ("s a 0, a t 3", 0, 0),
        ("s a 0..9, a b 3..5, a t 0..2, b t 0..9", 7, 3),
        ("s a 2..6, a t 0..5", 5, 2),
        ("s a 9, s b 9, a b 2..9, a t 9, b c 9, c t 2..9", 16, 2),
        ("s t 1, t s 3..5", -2, -5),
        ("s t 1/3, t a inf, a s 1/7", Fraction(1, 3), Fraction(-1, 7)),
    ],
)
def test_small_traps(text, most, least):
    net = network(text)
    assert {fv.run(net, name).value for name in MAXIMUM} == {most}
    assert {fv.run(net, name).value for name in MINIMUM} == {least}


def test_the_cut_is_what_the_source_reaches():
    net = network("s a 2, a b 2, b t 2, x y 1")
    assert [fv.run(net, name).cut for name in MAXIMUM] == [["s"]] * len(MAXIMUM)


@pytest.mark.parametrize("name", MAXIMUM + MINIMUM)
def test_infeasible_gives_both_sums(name):
    with pytest.raises(fv.NoOptimum, match="a must send 3 and can receive 2"):
        fv.run(network("s a 0..2, a t 3..5"), name)


@pytest.mark.parametrize("name", [*MAXIMUM, "karzanov-blocking", "wave-blocking"])
def test_unbounded_names_the_path(name):
    with pytest.raises(fv.NoOptimum, match="path s, a, t"):
        fv.run(network("s a inf, a t inf"), name)


def test_the_transformed_network():
    trace = fv.run(network("s a 2..6, a t 5"), "min-fifo", feasibility="watch")
    arcs = [(arc.tail, arc.head, str(arc.capacity)) for arc in trace[1].net.arcs]
    assert arcs == [
        *[("s", "a", "4"), ("a", "t", "5"), ("t", "s", "inf")],
        *[("s′", "a", "2"), ("s", "t′", "2")],
    ]
    assert ev.Feasible((2, 2)) in trace.events


def test_a_gap_leaves_a_minimum_preflow_that_paths_convert():
    trace = fv.run(fv.example("minimum-flow"), "min-fifo", gap=True)
    state = trace[trace.events.index(ev.Pass("conversion"))]
    assert state.value == trace.value == 5
    assert state.active and set(state.active) <= set(state.aside)


def test_no_pull_enters_the_nodes_set_aside():
    """If N′ keeps its labels, as in the paper, a pull reconnects it here and the value stays 3."""
    net = network(
        "s g 5, g e 2, e d 1..3, d f 3, f c 1..2, c a 2..3, a b 2, b t 6, s b 2..4, g f 3, "
        "f b 4, b c 3, c d 4, d e 3, e a 4, a t 4"
    )
    flow = [5, 2, 2, 2, 2, 2, 2, 5, 3, 3, 3, 3, 3, 3, 3, 3]
    trace = fv.run(net, "min-highest-label", gap=True, labels="zero", feasibility=flow)
    for state, event in zip(trace.recording.walk(), trace.events, strict=False):
        if isinstance(event, ev.Pull) and state.stage != "conversion":
            assert event.arc.head not in state.aside
    assert trace.value == 2 == pytest.approx(by_linprog(net, "minimum"))


def test_a_starting_flow_may_exceed_every_finite_capacity():
    trace = fv.run(network("s a inf, a s inf, a t 1"), "fifo", feasibility=[99, 99, 0])
    assert trace.value == 1
    assert all(check.holds for state in trace for check in invariants(state))


@pytest.mark.parametrize("relabel", ["incremental", "batch", "periodic"])
@pytest.mark.parametrize("rule", ["lowest-label", "largest-excess", "most-recent", "least-recent"])
def test_selection_rules_equal_their_plain_definitions(rule, relabel):
    def plainly(state, nodes):
        key = {
            "lowest-label": lambda v: state.label[v],
            "largest-excess": lambda v: -state.excess[v],
            "most-recent": lambda v: -selected.get(v, -1),
            "least-recent": lambda v: selected.get(v, -1),
        }[rule]
        v = min(nodes, key=key)
        selected[v] = state.step
        return v

    for seed in range(4):
        net, selected = fv.family("grid", 20, seed), {}
        runs = [
            fv.run(net, "generic", select=s, relabel=relabel, gap=True) for s in (rule, plainly)
        ]
        assert runs[0].events == runs[1].events


def test_random_selection_follows_its_seed():
    net = fv.family("grid", 18)
    runs = [fv.run(net, "generic", select="random", seed=seed).events for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize("name", ["fifo", "highest-label", "excess-scaling"])
def test_each_order_selects_its_own_node(name):
    for seed in range(4):
        trace = fv.run(fv.family("random", 14, seed), name)
        for state, event in zip(trace.recording.walk(), trace.events, strict=False):
            d, active = state.label, state.active
            if name == "fifo" and isinstance(event, ev.Select):
                assert event.node == active[0]
            elif isinstance(event, ev.Select):
                assert event.node == max(active, key=d.get)
            elif state.delta and isinstance(event, ev.Push | ev.Relabel):
                large = [v for v in state.net.nodes if v in active]
                large = [v for v in large if 2 * state.excess[v] > state.delta]
                v = event.node if isinstance(event, ev.Relabel) else event.arc.tail
                assert v == min(large, key=d.get)


def test_periodic_relabeling_follows_every_half_n_relabels():
    trace = fv.run(fv.family("grid", 27, 1), "fifo", relabel="periodic", labels="zero")
    due = [trace[k].counts["relabel"] for k, e in enumerate(trace.events) if e.kind == "set_labels"]
    assert len(due) > 1 and due == list(range(0, trace[-1].counts["relabel"] + 1, 14))


def test_excess_scaling_counts_in_the_finest_unit():
    trace = fv.run(network("s a 0.7, a b 0.5, b t 0.2"), "excess-scaling")
    assert trace.events[2] == Scale(Fraction(8, 10))
    assert counts(trace[0])[-1].bound == 4


def test_potentials_and_their_cases():
    trace = fv.run(fv.example("excess-returns"), "fifo")
    told = [
        (potentials(trace[k + 1])[0].value, proof_case(potentials(trace[k]), event, trace[k + 1]))
        for k, event in enumerate(trace.events)
        if not event.bookkeeping
    ]
    assert [value for value, _ in told] == [0, 2, 3, 6, 6, 11, 6, 5, 0, 0]
    assert told[2][1] == (
        "Φ rose by 1: node b (label 1) became active. "
        "A saturating push may raise Φ, but by less than 2n."
    )
    assert told[3][1].startswith("Φ rose by 3: node a was relabeled.")
    assert told[6][1] == (
        "Φ fell by 5: node a (label 5) became inactive. "
        "A nonsaturating push must lower Φ by at least 1."
    )


def test_counts_and_bounds():
    net = fv.example("excess-returns")
    assert [(c.name, c.value, c.bound) for c in counts(fv.run(net, "generic")[-1])] == [
        ("relabels", 3, 14),
        ("saturating pushes", 3, 24),
        ("nonsaturating pushes", 3, 192),
    ]
    last = fv.run(fv.example("karzanov"), "karzanov-blocking")[-1]
    assert [(c.value, c.bound) for c in counts(last)] == [(3, 6), (6, 11), (9, 42)]


@pytest.mark.parametrize("name", METHODS)
def test_each_bound_is_its_formula(name):
    net = suited(fv.example("karzanov"), name)
    n, m = 8, len(net.arcs) * (2 if issubclass(METHODS[name].proof, LabelProof) else 1)
    for count in counts(fv.run(net, name)[-1]):
        if count.bound is not None:
            text = count.formula.replace("⌈log₂ U⌉", "0" if "min" in name else "3")  # U is 0 or 6
            text = re.sub(r"(?<=[\dnm)²])(?=[nmUK(])", "*", text)
            text = text.translate({ord("²"): "**2", ord("³"): "**3", ord("−"): "-", ord("·"): "*"})
            assert eval(text, {"n": n, "m": m, "U": 9, "K": 5}) // 1 == count.bound, count


def test_yielding_functions_fit_the_code_panel():
    shown = []
    for path in Path(methods.__file__).parent.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        for node in ast.parse(source).body:
            if isinstance(node, ast.FunctionDef) and any(
                isinstance(part, ast.Yield | ast.YieldFrom) for part in ast.walk(node)
            ):
                heading = f"def {node.name}({', '.join(a.arg for a in node.args.args)}):"
                lines = [heading, *source.splitlines()[node.lineno : node.end_lineno]]
                shown.append((node.name, max(map(len, lines)), len(lines)))
    assert len(shown) > 25
    assert [row for row in shown if row[1] > 54 or row[2] > 15] == []
