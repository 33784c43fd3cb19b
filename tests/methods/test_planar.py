"""The planar method: its counts, the obstacles that it names, and its rules."""

import json
import re
from itertools import combinations, product

import networkx as nx
import pytest
from oracles import by_networkx, network, verify_certificate

import flowviz as fv
from flowviz.methods.parts.planar import Faces, Settle
from flowviz.methods.planar import planar

PIPELINE = fv.run(fv.example("pipeline"), "planar")
SQUARE = {"s": (0, 1), "a": (1, 2), "b": (1, 0), "u": (3, 2), "v": (3, 0), "t": (4, 1)}


def refusal(net):
    with pytest.raises(fv.FlowvizError) as error:
        fv.run(net, "planar")
    return str(error.value)


@pytest.mark.parametrize("placed", [True, False])
def test_the_counts_with_and_without_positions(placed):
    def run(net):
        return fv.run(net if placed else fv.Network(net.rows()), "planar")

    assert list(run(fv.example("pipeline"))[-1].phi.values()) == [0, 4, 5, 6, 9]
    grid = run(fv.family("grid", 27))
    assert (len(grid[-1].phi), grid.value) == (26, 22)


def test_the_faces_are_those_of_the_given_drawing():
    def top(sign):
        places = {"s": (0, 0), "a": (1, sign), "b": (1, -sign), "t": (2, 0)}
        trace = fv.run(network("s a 1, a t 1, s b 1, b t 1", positions=places), "planar")
        return [arc.head for arc in trace.events[0].walks[0]]

    assert (top(1), top(-1)) == (["a", "t"], ["b", "t"])


def test_ties_go_to_the_face_with_the_earliest_arc():
    trace = fv.run(network("s a 1, s b 1, a b 9, a t 1, b t 1"), "planar")
    assert list(trace[-1].phi.items()) == [(0, 0), (1, 1), (2, 1), (3, 2)]


@pytest.mark.parametrize(
    "arcs",
    [
        "s t 3, s t 2, t s 4",
        "s a 2, b t 3, s t 1",
        "s a 5, a b 3, b t 4, a x 2, x y 1, z s 4, t w 3, p q 2, q q 1",
        "s a 5, a s 2, s a 1, s b inf, a b inf, b a 3, a t 4, b t 3, t b 2",
        "s a 2, a t 3, a x inf, x y inf, y a inf, a j inf, j i inf, i a inf",
        "s a 2, a t 3, x a inf, y x inf, a y inf",
        "s a 1/3, s b 0.25, a b 0, a t 1/7, b t 2",
    ],
)
def test_networks_as_people_type_them(arcs):
    trace = fv.run(network(arcs), "planar")
    verify_certificate(trace, "maximum")
    assert trace.value == by_networkx(trace.network)
    assert fv.run(trace.network, planar, rules="planar").events == trace.events


def test_it_goes_on_from_a_given_flow():
    trace = fv.run(fv.example("zigzag"), "planar", feasibility=[1, 0, 1, 0, 1])
    assert (trace.value, trace[-1].farthest) == (200, 199)


@pytest.mark.parametrize(
    ("arcs", "moved", "words"),
    [
        ("s a 1, s b 1, a v 1, b u 1, u t 1, v t 1", {}, "the arcs a → v and b → u cross"),
        ("s a 1, a u 1, b v 1, s b 1, u t 1", {"b": (2, 2)}, "a → u passes through the node b"),
        ("s a 1, a u 1, b v 1, u t 1", {"u": (1, 2)}, "both ends of the arc a → u are in one"),
        ("s a 1, s b 1, a u 1, b v 1, u v 1, u t 1", {"t": (2, 1)}, "arcs enclose the sink t."),
        ("s a 1, a b 1, a u 1, b v 1, u v 1, u t 1", {"s": (2, 1)}, "arcs enclose the source s."),
        ("s a 1, a b 2..3, b u 1, u v 1, v t 1", {}, "the arc a → b has lower bound 2."),
    ],
)
def test_an_obstacle_in_the_drawing_is_named(arcs, moved, words):
    assert words in refusal(network(arcs, positions=SQUARE | moved))


def test_a_network_that_has_no_drawing_is_refused_with_its_kuratowski_nodes():
    five = [(v, w, 1) for v, w in combinations("abuvw", 2)]
    ends = [("s", "a", 1), ("a", "t", 1)]
    assert "each two of the five nodes a, b, u, v and w." in refusal(fv.Network(five + ends))
    paths = [arc for v, w in product("abg", "uvw") for arc in ((v, v + w, 1), (w, v + w, 1))]
    assert "each of a, b and g to each of u, v and w." in refusal(fv.Network(paths + ends))


def test_a_planar_network_may_have_no_drawing_with_both_terminals_outside():
    grid = [(str(v), str(w), 1) for v, w in nx.grid_2d_graph(5, 5).edges]
    assert "encloses (0, 1) or (2, 2)" in refusal(fv.Network(grid, "(0, 1)", "(2, 2)"))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.sweep(every=4)
def test_the_named_nodes_have_the_separate_paths(seed):
    """Each node of the obstacle has separate paths to the three of the other group."""
    net = fv.family("random", 40, seed)
    graph = nx.Graph((arc.tail, arc.head) for arc in net.arcs)
    groups = [re.findall(r"\w+", part) for part in refusal(net).split("each of")[1:]]
    near, far = ([v for v in group if v in graph] for group in groups)
    for v, others in [*((v, far) for v in near), *((v, near) for v in far)]:
        fan = graph.subgraph(set(graph) - set(near + far) | {v, *others}).copy()
        fan.add_edges_from(("end", w) for w in others)
        assert nx.node_connectivity(fan, v, "end") == 3


@pytest.mark.slow
def test_comparisons_leave_a_refusing_method_out_and_say_why():
    net = fv.example("karzanov")
    shown = fv.compare(net, "planar", "dinic", "fifo")
    assert [trace.algorithm for trace in shown.traces] == ["dinic", "fifo"]
    assert "the arcs a → d and b → c cross" in shown.children[0].notes[0]
    with pytest.raises(fv.FlowvizError, match="a → d and b → c cross"):
        fv.compare(net, "planar", "dinic")
    with pytest.warns(UserWarning, match="With 30 nodes, planar needs"):
        figure = fv.growth("random", "planar", "dinic", sizes=[4, 30])
    assert len(figure.axes[0].lines) == 1
    with pytest.raises(fv.FlowvizError, match="With 30 nodes, planar needs"):
        fv.growth("random", "planar", sizes=[4, 30])


def test_the_menu_shows_the_refusal_in_the_place_of_the_run():
    explorer = fv.explore(fv.example("karzanov"))
    explorer._algorithm.value = "planar"
    assert "cross" in explorer._note.value and explorer.player.layout.display == "none"


WALKS, ARCS = PIPELINE.events[0].walks, PIPELINE.network.arcs


@pytest.mark.parametrize(
    ("step", "event", "words"),
    [
        (0, Faces(WALKS[:-1]), "each edge must lie once in each direction"),
        (0, Faces(WALKS[::-1]), "must lead from the source to the sink"),
        (0, Faces((WALKS[0], WALKS[1] + WALKS[2], *WALKS[3:])), "each walk must be closed"),
        (0, Faces(3), "not a sequence"),
        (1, Faces(WALKS), "cannot take faces here"),
        (1, Settle("top", 0), "A face is given by its number"),
        (2, Settle(4, 9), "not among the faces that wait"),
        (2, Settle(1, 8), "F1 is at 8 so far, and F2 at 4."),
        (2, Settle(2, 5), "φ(F2) is 4, not 5."),
        (5, fv.Push(ARCS[2], 4), "once all are settled"),
        (6, fv.Push(ARCS[0], 8), "φ(F1) − φ(top) is 6, so this push on s → a moves 6, not 8."),
    ],
)
def test_a_wrong_move_is_refused(step, event, words):
    def wrong(state):
        yield from (*PIPELINE.events[:step], event)

    assert words in fv.run(PIPELINE.network, wrong, rules="planar").fault.message


def test_walks_that_need_a_torus_are_no_faces():
    net = network("s a 1, a t 1, s b 1, b t 1, s g 1, g t 1")
    sa, at, sb, bt, sg, gt = net.arcs
    rest = bt.reverse, sb.reverse, sg, gt, at.reverse, sa.reverse, sb, bt, gt.reverse, sg.reverse

    def twisted(state):
        yield Faces(((sa, at), rest))

    assert "cannot be drawn in the plane" in fv.run(net, twisted, rules="planar").fault.message


@pytest.mark.parametrize(
    ("k", "change", "words"),
    [(0, {"walks": []}, "each edge"), (2, {"face": 7}, "face 7"), (2, {"phi": "inf"}, "finite")],
)
def test_a_damaged_file_is_refused(k, change, words):
    document = json.loads(PIPELINE.to_json())
    document["events"][k] |= change
    with pytest.raises(fv.FlowvizError, match=words):
        fv.load_trace(json.dumps(document))
