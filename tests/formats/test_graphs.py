"""Graph files and Python objects."""

import copy
import json
import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pygraphviz
import pytest
from scipy import sparse

import flowviz as fv

ARCS = [("s", "a", 3), ("a", "t", 0.1), ("s", "t", 2)]
MATRIX = [[0, 3, 2], [0, 0, 0.1], [0, 0, 0]]
FRAME = pd.DataFrame(ARCS, columns=["Source", "Target", "Capacity"])


def arcs(net):
    return sorted((arc.tail, arc.head, arc.capacity) for arc in net.arcs)


def graph_of(cls):
    graph = cls()
    graph.add_weighted_edges_from(ARCS, "capacity")
    return graph


@pytest.mark.parametrize("cls", [nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize(
    "saved",
    [
        lambda graph: graph,
        lambda graph: "\n".join(nx.generate_graphml(graph)).encode(),
        lambda graph: "\n".join(nx.generate_gml(graph)).encode(),
        lambda graph: nx.nx_agraph.to_agraph(graph).string().encode(),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")).encode(),
        lambda graph: nx.node_link_data(graph, edges="edges"),
    ],
    ids=["graph", "graphml", "gml", "dot", "json", "dict"],
)
def test_what_networkx_holds_and_writes(cls, saved):
    graph = graph_of(cls)
    expected = ARCS if graph.is_directed() else ARCS + [(w, v, c) for v, w, c in ARCS]
    assert arcs(fv.load(saved(graph))) == arcs(fv.Network(expected))


@pytest.mark.parametrize(
    "given",
    [
        ARCS,
        iter(ARCS),
        [list(arc) for arc in ARCS],
        [("to", "from", "capacity"), *[(w, v, c) for v, w, c in ARCS]],
        [(v, w, {"capacity": c}) for v, w, c in ARCS],
        [(v, w, (0, c)) for v, w, c in ARCS],
        [("s", "a", np.int8(3)), ("a", "t", np.float32(0.1)), ("s", "t", np.float64(2))],
        {(v, w): c for v, w, c in ARCS},
        {"s": {"a": 3, "t": 2}, "a": {"t": {"capacity": 0.1}}},
        FRAME,
        FRAME.iloc[::-1, ::-1],
        FRAME.astype({"Capacity": "float32"}),
        FRAME.set_index(["Source", "Target"]),
        FRAME.to_dict("records"),
        FRAME.to_records(index=False),
        FRAME.to_csv().encode(),
        FRAME.pivot(index="Source", columns="Target", values="Capacity"),
        pd.DataFrame(ARCS),
        pd.DataFrame(MATRIX, index=[*"sat"], columns=[*"sat"]),
        pd.DataFrame(MATRIX, columns=[*"sat"]),
        fv.Network(ARCS),
    ],
)
def test_python_objects(given):
    assert arcs(fv.load(given)) == arcs(fv.Network(ARCS))


@pytest.mark.parametrize(
    "given",
    [
        MATRIX,
        np.array(MATRIX),
        np.array(MATRIX, dtype="float32"),
        sparse.csr_array(np.array(MATRIX)),
        pd.DataFrame(MATRIX),
        pd.DataFrame({"u": [0, 0, 1], "v": [1, 2, 2], "capacity": [3, 2, 0.1]}),
    ],
)
def test_numbered_nodes_stay_numbers(given):
    net = fv.load(given)
    assert arcs(net) == [(0, 1, 3), (0, 2, 2), (1, 2, Fraction(1, 10))]
    assert [type(v) for v in net.nodes] == [int] * 3
    assert (net.source, net.sink) == (0, 2)


def test_a_missing_capacity_is_infinite_unless_all_are_missing():
    graph = nx.DiGraph([((0, 0), 1, {"weight": 7}), (1, "1", {"weight": 2})])
    with pytest.raises(fv.FlowvizError, match="attributes are: weight"):
        fv.Network.from_networkx(graph, (0, 0), "1")
    assert fv.run(fv.Network.from_networkx(graph, capacity="weight")).value == 2
    graph.edges[1, "1"]["capacity"] = 4
    net = fv.Network.from_networkx(graph, (0, 0), "1")
    assert [arc.capacity for arc in net.arcs] == [math.inf, 4]
    assert net.nodes == ((0, 0), 1, "1")


def test_networkx_round_trip_carries_the_flow():
    net = fv.Network([("x", "y", (1, 3)), ("y", "z", 9), ("x", "y", 1)], "x", "z", nodes=["idle"])
    net.positions["x"] = (1.0, 2.0)
    graph = fv.run(net).to_networkx()
    assert sorted(flow for *_, flow in graph.edges(data="flow")) == [1, 3, 4]
    back = fv.Network.from_networkx(graph)
    assert (back, back.positions) == (net, net.positions)
    assert nx.maximum_flow_value(fv.parse("s a 3\na t 2").to_networkx(), "s", "t") == 2


@pytest.mark.parametrize(
    "text",
    [
        "digraph G { rankdir=LR; s -> a -> t [capacity=3]; s -> a [capacity=2.5] }",
        '/* x */ digraph { edge [capacity=1] s -> {a; "b c"} -> t; subgraph x { edge '
        '[capacity="4"] a:n -> "b" + " c" } s -> t // y\n }',
        "strict digraph { s -> t [capacity=1]; s -> t [capacity=2] }",
    ],
)
def test_dot_is_read_as_graphviz_reads_it(text):
    graph = pygraphviz.AGraph(string=text)
    edges = graph.edges_iter()
    assert arcs(fv.parse(text)) == sorted((*e, Fraction(e.attr["capacity"])) for e in edges)


def test_dot_labels_and_directions():
    net = fv.parse(
        'digraph { 0 [label=s]; 1 [label=t]; 0 -> 1 [label="1..4"]; 0 -> 1 [weight=2, dir=back];'
        " 0 -> 1 [style=invis] }"
    )
    assert net.rows() == [("s", "t", (1, 4)), ("t", "s", (0, 2))]


def test_yed_labels_and_positions():
    node = (
        '<node id="n{0}"><data key="g"><y:ShapeNode><y:Geometry x="{0}" y="10" width="2" '
        'height="2"/><y:NodeLabel>{1}</y:NodeLabel></y:ShapeNode></data></node>'
    )
    net = fv.parse(
        f'<graphml xmlns:y="y"><graph>{node.format(0, "s")}{node.format(4, "t")}<edge source="n0" '
        'target="n4"><data key="e"><y:EdgeLabel>7</y:EdgeLabel></data></edge></graph></graphml>'
    )
    assert (arcs(net), net.positions) == ([("s", "t", 7)], {"s": (1, -11), "t": (5, -11)})


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (b'digraph { s -> t [label="3/5"] }', "flow/capacity"),
        (b"digraph { s -> t [label=3, weight=9] }", "disagree"),
        (b"digraph { s -> a [label=3]\n a -> t }", "Line 2.*no capacity"),
        (b"digraph { s -> t [label=3]", "cut short"),
        (b"graph { s -- t [capacity=3, lower=1] }", "needs a direction"),
        (b"graph [ node [ id 1 ]\n edge [ source 1 target 2 value 3 ] ]", "Line 2.*not a node"),
        (b"<graphml><graph>", "cut short"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entities"),
        (b'{"format": 2, "arcs": []}', "Upgrade"),
        (b'{"s": {"t": 1, "t": 2}}', "twice"),
        (b'{"links": [{"source": "s", "target": "t", "capacity": null}]}', "None is not a number"),
        (np.array([[0, np.nan], [0, 0]]), "'nan' is not a number"),
        (np.zeros((2, 2, 2)), "shape"),
        (np.array([[0, 1, 5], [1, 2, 4], [0, 2, 1]]), "matrix or three arcs"),
        (FRAME.assign(Capacity=[1, None, 2]), "Row 2.*no capacity"),
        ([("s", "t", True)], "not a number"),
        ([(["s"], "t", 1)], "hashable"),
        ([("s", "t")], "no capacity"),
        (42, "not a network"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(fv.FlowvizError, match=message):
        fv.load(given)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda net: pickle.loads(pickle.dumps(net))])
def test_networks_can_be_copied(clone):
    net = fv.Network(ARCS, positions={"s": (0, 1)}, title="Three")
    twin = clone(net)
    assert (twin, twin.positions, twin.title) == (net, net.positions, "Three")
    assert twin.leaving["s"][0] is twin.arcs[0] is twin.arcs[0].reverse.reverse
    assert fv.run(twin).events == fv.run(net).events
