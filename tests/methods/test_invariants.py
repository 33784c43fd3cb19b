"""Each invariant fails on a state that breaks it, and says why."""

import pytest
from oracles import network, suited

import flowviz as fv
from flowviz.core import events as ev
from flowviz.core.proof import invariants
from flowviz.core.recorder import Recorder
from flowviz.methods import METHODS, set_up
from flowviz.methods.parts.karzanov import Freeze
from flowviz.methods.parts.layered import Add, Layer, Levels, Remove
from flowviz.methods.parts.minimum_flow import SetAside
from flowviz.methods.parts.planar import Faces, Settle
from flowviz.methods.parts.scale import Scale
from flowviz.methods.parts.trees import Link
from flowviz.methods.parts.wave import Block

PATH = network("s a 5, a b 4, b t 2")
FORK = network("s a 5, a b 2, a c 4, b t 1, c t 4")
BOUNDED = network("s a 1..5, a b 4, b t 1..4")
sa, ab, bt = PATH.arcs
f_sa, f_ab, f_ac, f_bt, f_ct = FORK.arcs
b_sa, b_ab, b_bt = BOUNDED.arcs
THREE = ev.Feasible((3, 3, 3))
LEVELS = [ev.Phase(), Levels((("s",), ("a",), ("b",), ("t",)))]
LAYERED = [*LEVELS, Layer(PATH.arcs)]
FLOOD = ev.Push(sa, 5)
TOP = [Faces((PATH.arcs, (bt.reverse, ab.reverse, sa.reverse))), Settle(0, 0)]
DONE = ev.Finish("min-cut", ("s",), ())

# The invariant, the method, the network, events of which the last breaks it, and the reason.
BROKEN = [
    (
        "capacities: 0 ≤ f ≤ c on every arc",
        ("fifo", PATH, [FLOOD, ev.Push(ab, 5)]),
        "a → b carries 5, above its capacity 4.",
    ),
    (
        "capacities: l ≤ f ≤ c on every arc",
        ("min-fifo", BOUNDED, [THREE, ev.Pull(b_bt.reverse, 3)]),
        "b → t carries 0, below its lower bound 1.",
    ),
    (
        "preflow: no excess is negative",
        ("fifo", PATH, [FLOOD, ev.Push(bt, 2)]),
        "b sends 2 more than it receives.",
    ),
    (
        "preflow: no deficit is positive",
        ("min-fifo", BOUNDED, [THREE, ev.Pull(b_sa.reverse, 1)]),
        "a sends 1 more than it receives.",
    ),
    (
        "flow: each inner node sends what it receives",
        ("fifo", PATH, [FLOOD, DONE]),
        "a receives 5 more than it sends.",
    ),
    (
        "valid labels: d(v) ≤ d(w) + 1 if residual",
        ("fifo", PATH, [FLOOD, ev.Relabel("a", 2)]),
        "4 more can go from a to b, but d(a) = 2 is above d(b) + 1 = 1.",
    ),
    (
        "valid labels: d(v) ≤ d(w) + 1 if residual",
        ("fifo", PATH, [FLOOD, ev.Relabel("t", 1)]),
        "d(t) is 1, and must stay 0.",
    ),
    (
        "valid labels: d(v) ≤ d(w) + 1 if residual",
        ("fifo", PATH, [ev.Push(sa, 3), ev.Relabel("a", 1)]),
        "2 more can go from s to a, but d(s) = 4 is above d(a) + 1 = 2.",
    ),
    (
        "valid labels: d(j) ≤ d(i) + 1 if residual",
        ("min-fifo", BOUNDED, [THREE, ev.Pull(b_bt.reverse, 2), ev.Relabel("b", 3)]),
        "3 more can go from b to a, but d(b) = 3 is above d(a) + 1 = 1.",
    ),
    (
        "labels stay below 2n",
        ("fifo", PATH, [FLOOD, ev.Relabel("a", 7), ev.Relabel("a", 8)]),
        "d(a) is 8, outside 0 to 2n − 1 = 7.",
    ),
    (
        "each active node reaches the source",
        ("fifo", PATH, [ev.Push(ab, 1)]),
        "b holds 1, and no residual path can return it to s.",
    ),
    (
        "a residual path leads from t to each deficit",
        ("min-fifo", BOUNDED, [ev.Feasible((4, 4, 4)), ev.Pull(b_ab.reverse, 1)]),
        "a holds 1, and no residual path can return it to t.",
    ),
    (
        "admissible arcs lead forward in the list",
        ("relabel-to-front", PATH, [ev.Relabel("a", 1), ev.Relabel("b", 0)]),
        "a → b is admissible, but b comes first.",
    ),
    (
        "no inner node's excess is above Δ",
        ("excess-scaling", PATH, [FLOOD, Scale(8), Scale(4)]),
        "a holds 5, above Δ = 4.",
    ),
    (
        "no inner node's deficit is below −Δ",
        ("min-deficit-scaling", BOUNDED, [THREE, ev.Pull(b_bt.reverse, 2), Scale(2), Scale(1)]),
        "b holds 2, above Δ = 1.",
    ),
    (
        "no residual path leads from s into N′",
        (
            "min-fifo",
            BOUNDED,
            [THREE, ev.Pull(b_bt.reverse, 2), SetAside(("t",), 1), SetAside(("b",), 1)],
        ),
        "The path b → a → s has room for 2.",
    ),
    (
        "shortest paths never get shorter",
        ("edmonds-karp", PATH, [ev.Path(PATH.arcs, 1), ev.Path((sa, ab), 1)]),
        "This path has length 2, and the one before had 3.",
    ),
    (
        "a flow, but for the amount under way",
        ("ford-fulkerson", PATH, [ev.Push(sa, 2), ev.Push(ab, 1)]),
        "a and b hold excess at once.",
    ),
    (
        "the path goes one label down at each arc",
        ("label-paths", PATH, [ev.Path(PATH.arcs, 2)]),
        "The path has s → a, but d(s) = 0 and d(a) = 0.",
    ),
    (
        "no augmenting path is left",
        ("edmonds-karp", PATH, [DONE]),
        "The path s → a → b → t has room for 2.",
    ),
    (
        "no decreasing path is left",
        ("min-paths", BOUNDED, [THREE, ev.Finish("max-cut", ("s",), ())]),
        "The path t → b → a → s has room for 2.",
    ),
    (
        "each layered arc goes up one level",
        ("dinic", PATH, [ev.Phase(), Levels((("s",), ("a", "b"), ("t",))), LAYERED[-1]]),
        "a → b goes from level 1 to level 1.",
    ),
    (
        "the level of t rises with each phase",
        ("dinic", PATH, LAYERED + LAYERED),
        "The sink is at level 3, and was at 3 a phase ago.",
    ),
    (
        "the phase's flow is blocking",
        ("dinic", PATH, [*LAYERED, Add()]),
        "The path s → a → b → t has room for 2.",
    ),
    (
        "no open path passes a deleted node",
        ("mpm", PATH, [*LAYERED, Remove("a")]),
        "The path s → a → b → t has room for 2.",
    ),
    (
        "tree arcs go up one level, so form a forest",
        ("dinic-trees", PATH, [*LAYERED, Link(sa), Link(sa.reverse)]),
        "The tree arc a → s is not in the layered network.",
    ),
    (
        "a tree arc has room, or is about to be cut",
        ("dinic-trees", PATH, [*LAYERED, Link(sa), FLOOD]),
        "The tree arc s → a has no room.",
    ),
    (
        "φ(right) − φ(left) is at most the room",
        ("planar", PATH, [*TOP, Settle(1, 3)]),
        "φ rises by 3 across b → t, which had room for 2.",
    ),
    (
        "a node is balanced once its arcs are done",
        ("planar", PATH, [*TOP, Settle(1, 2), FLOOD, ev.Push(ab, 2)]),
        "The flows at a leave 3 over.",
    ),
    (
        "f is a blocking preflow",
        ("karzanov-blocking", PATH, [FLOOD, ev.Balance(sa, 1)]),
        "The path s → a → b → t has room for 1.",
    ),
    (
        "a blocked node has no open path to t",
        ("wave-blocking", PATH, [FLOOD, Block("a")]),
        "The path a → b → t has room for 2.",
    ),
    (
        "U and B are in order of level",
        ("wave", PATH, [*LAYERED, FLOOD, ev.Push(ab, 1)]),
        "In U, b (level 2) lies on a (level 1).",
    ),
    (
        "(C1) Out(v) is scanned up to its active arc",
        ("karzanov-blocking", FORK, [ev.Push(f_sa, 5), ev.Push(f_ac, 4)]),
        "a → b still has room for 2, but comes before the active arc a → c.",
    ),
    (
        "each In-stack adds up to its arcs' flow",
        (
            "karzanov-blocking",
            FORK,
            [ev.Push(f_sa, 5), ev.Push(f_ab, 1), ev.Push(f_ab, 1), ev.Balance(f_ab, 2)],
        ),
        "In(b) holds 1 for a → b, which carries 0.",
    ),
    (
        "Lemma 2: no arc at a frozen node changes",
        ("karzanov-blocking", PATH, [FLOOD, ev.Push(ab, 1), Freeze("b"), ev.Push(ab, 1)]),
        "a → b carried 1 when b was frozen, and now carries 2.",
    ),
    (
        "(C2) no excess has an open path to t",
        ("karzanov-blocking", PATH, [FLOOD, ev.Pass("balancing")]),
        "The path a → b → t has room for 2.",
    ),
]


@pytest.mark.parametrize(("name", "story", "detail"), BROKEN, ids=[row[0] for row in BROKEN])
def test_invariant_fails(name, story, detail):
    method, net, events = story
    recorder = Recorder(set_up(net, METHODS[method], {}), method)
    for event in events:
        assert name not in [check.name for check in invariants(recorder.state) if not check.holds]
        recorder.add(event)
    (check,) = [check for check in invariants(recorder.state) if check.name == name]
    assert (check.holds, check.detail) == (False, detail)
    assert check.nodes or check.arcs


def test_every_invariant_has_a_failing_case_and_a_short_name():
    names = set()
    for method in METHODS.values():
        net = fv.example("minimum-flow" if method.problem == "minimum" else "karzanov")
        trace = fv.run(
            suited(net, method.name),
            method.name,
            **({"gap": True} if "gap" in method.defaults else {}),
        )
        names |= {check.name for state in trace.recording.walk() for check in invariants(state)}
    assert names == {row[0] for row in BROKEN}
    assert max(map(len, names)) <= 46


def test_nothing_is_claimed_before_there_is_a_feasible_flow():
    trace = fv.run(BOUNDED, "min-fifo")
    assert invariants(trace[0]) == []
    assert invariants(trace[1])


def test_a_users_run_may_scan_in_any_order():
    recorder = Recorder(set_up(FORK, METHODS["karzanov-blocking"], {}, by_student=True), "mine")
    for event in ev.Push(f_sa, 5), ev.Push(f_ac, 4):
        recorder.add(event)
    assert all(check.holds for check in invariants(recorder.state))
