"""Whatever could change the answer is used or refused, in each format that can express it."""

import csv
import gzip
import io
import json
import pickle
import zipfile
from itertools import combinations

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import flowviz as fv
from flowviz.core import limits
from flowviz.picture.network_scene import bare_scene
from flowviz.player.editor import edits


def value(given, *terminals, **options):
    return fv.run(read(given, *terminals, **options), "dinic").value


def read(given, *terminals, **options):
    return (fv.parse if isinstance(given, str) else fv.load)(given, *terminals, **options)


def workbook(*sheets, hidden=()):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet() if k else book.active
        for row in rows:
            sheet.append(row)
    for line in hidden:
        book.active.row_dimensions[line].hidden = True
    book.save(file := io.BytesIO())
    return file.getvalue()


def graph_of(edges, nodes=(), **data):
    graph = nx.DiGraph(**data)
    graph.add_edges_from(edges)
    graph.add_nodes_from(nodes)
    return graph


def rows_of(graph):
    names = list(dict.fromkeys(k for *_, data in graph.edges(data=True) for k in data))
    rows = [[v, w, *map(data.get, names)] for v, w, data in graph.edges(data=True)]
    return [["from", "to", *names], *rows]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


GRAPHS = {
    "networkx": lambda graph: graph,
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "dot": lambda graph: nx.nx_agraph.to_agraph(graph).string(),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "node-link dict": lambda graph: nx.node_link_data(graph, edges="edges"),
}
EDGES = GRAPHS | {
    "csv": lambda graph: as_csv(rows_of(graph)),
    "xlsx": lambda graph: workbook(rows_of(graph)),
    "frame": nx.to_pandas_edgelist,
    "records": lambda graph: nx.to_pandas_edgelist(graph).to_dict("records"),
    "triples": lambda graph: list(graph.edges(data=True)),
    "dict of dicts": nx.to_dict_of_dicts,
    "edge list": lambda graph: "\n".join(nx.generate_edgelist(graph)),
}


def against_the_flow(**data):
    """The second edge is given from t to a, so the value is 0 unless something turns it."""
    return graph_of([("s", "a", {"capacity": 5}), ("t", "a", {"capacity": 3, **data})])


def with_a_return(**data):
    """The value is 5, less the lower bound of the arc back to s."""
    arcs = [("s", "a", {"capacity": 5}), ("a", "t", {"capacity": 5})]
    return graph_of([*arcs, ("a", "s", {"capacity": 4, **data})])


@pytest.mark.parametrize("form", EDGES)
def test_what_changes_the_answer_is_used(form):
    for data, expected in [
        ({"reverse_capacity": 2}, 2),
        ({"capacity_ba": 2}, 2),
        ({"rcap": 2}, 2),
        ({"reverse_capacity": -1}, 0),
        ({"directed": False}, 3),
        ({"directed": "no"}, 3),
        ({"isDirected": 1}, 0),
        ({"oneway": "no"}, 3),
        ({"bidirectional": True}, 3),
        ({"type": "Undirected"}, 3),
        ({"road": "two-way"}, 3),
        ({"direction": "both"}, 3),
        ({"direction": "backward"}, 3),
        ({"direction": "both", "reverse_capacity": 1}, 1),
    ]:
        assert value(EDGES[form](against_the_flow(**data))) == expected, data
    for name in "lower", "demand", "capacity_min", "minCap", "required_flow", "min_volume":
        assert value(EDGES[form](with_a_return(**{name: 2}))) == 3, name
    assert value(EDGES[form](with_a_return(from_capacity=1))) == 1


@pytest.mark.parametrize("form", EDGES)
def test_what_may_change_the_answer_is_refused_by_name(form):
    for name, cell in [
        ("direction", "north"),
        ("directed", "maybe"),
        ("type", "Неориентированное"),
        ("min_staff", 2),
        ("node_capacity", 2),
        ("reverse", 2),
        ("reverse_lower", 2),
        ("upper", 2),
        ("peak_capacity", 2),
    ]:
        with pytest.raises(fv.FlowvizError, match=name):
            read(EDGES[form](against_the_flow(**{name: cell})))


@pytest.mark.parametrize("form", EDGES)
def test_what_cannot_change_the_answer_is_set_aside(form):
    aside = {"cost": 1, "color": "red", "type": "direct", "min_speed": 30, "time_min": 2}
    aside |= {"reverse_cost": 4, "capacity_utilization": 1}
    net = read(EDGES[form](against_the_flow(**aside, upper=3)))
    assert sorted(net.rows()) == [("s", "a", (0, 5)), ("t", "a", (0, 3))]
    assert all(name in net.notes[-1] for name in aside)


def test_a_name_alone_is_the_capacity_as_before():
    for name in "demand", "capacity/min", "capacity_l", "flow l/min", "return":
        assert value(f"from,to,{name}\ns,t,4") == 4


@pytest.mark.parametrize("form", ["networkx", "graphml", "csv"])
def test_a_street_that_is_listed_both_ways_is_not_doubled(form):
    street = {"capacity": 3, "oneway": False}
    assert value(EDGES[form](graph_of([("s", "t", street), ("t", "s", street)]))) == 3


def test_an_undirected_graph_cannot_say_which_way():
    for data in {"directed": True}, {"reverse_capacity": 1}:
        with pytest.raises(fv.FlowvizError, match="Use a DiGraph"):
            fv.load(nx.Graph(against_the_flow(**data)))


def test_a_named_capacity_has_no_rival():
    assert len(fv.Network.from_networkx(against_the_flow(upper=2)).arcs) == 2


def test_the_defaults_that_networkx_keeps_apart_apply():
    graph = graph_of([("s", "a", {"capacity": 5}), ("a", "t", {})], edge_default={"capacity": 2})
    assert value(graph) == 2


def yed_gml(graphics):
    return (
        'Creator "yFiles" graph [ directed 1 node [ id 0 label "s" ] node [ id 1 label "t" ] '
        f'edge [ source 1 target 0 label "3" graphics [ fill "#000000" {graphics} ] ] ]'
    )


def graphml(edge, default="directed"):
    return (
        f'<graphml xmlns:y="y"><graph edgedefault="{default}"><node id="s"/><node id="t"/>'
        f'<edge source="t" target="s" capacity="3" {edge}</edge></graph></graphml>'
    )


def yed_arrows(source, target):
    return graphml(f'><data key="d"><y:Arrows source="{source}" target="{target}"/></data>')


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        (yed_arrows("none", "standard"), "ts"),
        (yed_arrows("delta", "none"), "st"),
        (yed_arrows("standard", "standard"), "ts st"),
        (yed_gml('targetArrow "standard"'), "ts"),
        (yed_gml('sourceArrow "standard"'), "st"),
        (yed_gml('arrow "both"'), "ts st"),
        (yed_gml(""), "ts st"),
        (graphml('directed="yes">', "undirected"), "ts"),
        (graphml(">", "Undirected"), "ts st"),
        ("digraph { t -> s [label=3, arrowhead=none] }", "ts st"),
        ("digraph { t -> s [label=3, dir=both, arrowhead=none] }", "st"),
        ("graph { t -- s [label=3, dir=forward] }", "ts"),
        ('{"options": {"type": "undirected"}, "edges": [["t", "s", 3]]}', "ts st"),
        ('{"edges": [{"from": "t", "to": "s", "value": 3, "arrows": "to, from"}]}', "ts st"),
        ('[{"from": "t", "to": "s", "capacity": 3, "data": {"directed": false}}]', "ts st"),
        ("t s 3 both", "ts st"),
        ("t,s,3,<->", "ts st"),
        ("# Undirected graph\nt s 3", "ts st"),
        ("# Undirected graph\nt s 3\ns t 3", "ts st"),
        ("# made from an undirected graph\nt s 3", "ts"),
    ],
)
def test_an_edge_runs_as_it_is_drawn_or_declared(text, ways):
    assert fv.parse(text).rows() == [(*way, (0, 3)) for way in ways.split()]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph { s -> t [label=3, dir=up] }", "dir is 'up'"),
        (graphml(">", "mixed"), "'edgedefault' holds 'mixed'"),
        ("Source,Target,Type,Weight\ns,a,Directed,1\na,t,Mixed,1", "Line 3.*'Mixed'"),
        ('digraph { s -> t [label="(3, 5)", weight=2] }', "several numbers"),
        ('digraph { s -> a [label="3 l/s"]; a -> t [label="1 m3/s"] }', "different units"),
        ('digraph { s -> t [xlabel="3/5"] }', "flow/capacity"),
        ("from,to,capacity_min,capacity\ns,t,2 kg,5", "'2 kg' is not a number"),
        ("s -- t 3", "dash for an arrow.*'both'"),
        ("from,to,weight,label\ns,t,1,5", "weight, label.*disagree"),
        (",s,t,capacity\ns,0,5,2\nt,0,0,", "node, capacity"),
        ("s a 5\na t 4\na 2", "Line 3.*node, capacity"),
        ("s a 5\na t 4\nnode capacity\nb 2", "Line 4.*b has a capacity"),
        ("s a 5\na t 4\nnode capacity\na -2", "the node a has capacity −2"),
        ("from,to,capacity,to capacity\ns,t,1,2\ns,t,1,3", "Line 3.*two different"),
        ('{"s": {"a": 5}, "a": {"t": 4, "capacity": 2}}', "node capacity"),
        ('{"edges": [["s", "t", 1]], "node_capacities": [1, 2]}', "is a list"),
        ("digraph { s -> t [capacity=1]; s [capacity=high] }", "node s, 'high'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(fv.FlowvizError, match=message):
        fv.parse(text)


# The reductions.

PATH = [("s", "a", {"capacity": 5}), ("a", "t", {"capacity": 4})]
ARC_ROWS = [["from", "to", "capacity"], ["s", "a", 5], ["a", "t", 4]]
NODE_ROWS = [["id", "label", "capacity"], ["a", "pump", 2], ["t", "town", None]]


@pytest.mark.parametrize(
    "given",
    [
        *(write(graph_of(PATH, [("a", {"capacity": 2})])) for write in GRAPHS.values()),
        "s a 5\na t 4\n\nnode capacity\na 2",
        "capacity,node\n2,a\ns,a,5\na,t,4",
        as_csv([*NODE_ROWS, [], *ARC_ROWS]),
        "from,to,capacity,to_capacity\ns,a,5,2\na,t,4,",
        workbook(ARC_ROWS, NODE_ROWS),
        workbook(NODE_ROWS, ARC_ROWS),
        '{"arcs": [["s", "a", 5], ["a", "t", 4]], "node_capacities": {"a": 2}}',
        {"s": {"a": 5}, "a": {"t": 4}, "node capacity": {"a": 2}},
    ],
    ids=lambda given: type(given).__name__,
)
def test_a_node_with_a_capacity_is_split(given):
    net = read(given)
    assert sorted(net.rows()) == [("a", "a′", (0, 2)), ("a′", "t", (0, 4)), ("s", "a", (0, 5))]
    assert (net.added_nodes, net.added_arcs) == ({"a′"}, {2})
    assert net.notes[-1].endswith("carries that capacity: a → a′.")


def test_a_node_may_have_a_lower_bound():
    net = fv.load(graph_of(PATH, [("a", {"lower": 3})]))
    assert fv.run(net, "min-fifo").value == 3


FORK = "A C 2\nB C 4\nC T 3\nC U 9\n"
FORK_GRAPH = [(v, w, {"capacity": int(c)}) for v, w, c in map(str.split, FORK.splitlines())]
NAMED_ENDS = graph_of(FORK_GRAPH, source=["A", "B"], sink=["T", "U"])


@pytest.mark.parametrize(
    "given",
    [
        "source: A\nsource: B\nsink T\nsink U\n" + FORK,
        "sources: A B\nsinks: T and U\n" + FORK,
        "# S = {A, B}\n# T = {T, U}\n" + FORK,
        FORK + "source: A, B\nsinks T U",
        FORK.replace(" ", ",") + "sources,A,B\nsinks:,T,U",
        workbook([["sources", "A", "B"], ["sinks", "T, U"], *map(str.split, FORK.splitlines())]),
        *(GRAPHS[form](NAMED_ENDS) for form in ("networkx", "gml", "json", "node-link dict")),
        *(GRAPHS[form](graph_of(FORK_GRAPH, sources="A,B", sinks="T U")) for form in GRAPHS),
        json.dumps({"arcs": FORK_GRAPH, "sources": ["A", "B"], "sink": ["T", "U"]}),
    ],
    ids=lambda given: type(given).__name__,
)
def test_several_terminals_are_joined(given):
    net = read(given)
    added = [net.rows()[k][:2] for k in sorted(net.added_arcs)]
    assert added == [("s*", "A"), ("s*", "B"), ("T", "t*"), ("U", "t*")]
    assert (net.source, net.sink, fv.run(net).value) == ("s*", "t*", 6)
    assert "The source s* is added" in net.notes[-2]


def test_several_terminals_in_dimacs_and_as_arguments():
    assert value("p max 3 2\nn 1 s\nn 2 s\nn 3 t\na 1 3 2\na 2 3 4") == 6
    for sources in ["A", "B"], ("A", "B"), {"B", "A"}, iter("AB"), np.array(["A", "B"]):
        assert value(FORK, sources, "U") == 6
    assert not read(FORK, ["A", "A"], ["U"]).added_nodes
    for sources, message in ([], "empty"), (["A", "U"], "U cannot be both"), (["A", "Z"], "'Z'"):
        with pytest.raises(fv.FlowvizError, match=message):
            read(FORK, sources, "U")


def test_a_tuple_that_is_a_node_is_one_terminal():
    arcs = [((0, 1), 2, 5), (0, 2, 1), (1, 2, 1)]
    assert (value(arcs, (0, 1), 2), value(arcs, [0, 1], 2)) == (5, 2)


def test_an_added_node_takes_a_free_name():
    graph = graph_of([("s*", "a", {"capacity": 5}), ("a′", "a", {"capacity": 1}), PATH[1]])
    graph.nodes["a"]["capacity"] = 2
    assert read(graph, ["s*", "a′"], "t").added_nodes == {"s**", "a′′"}


@settings(derandomize=True, database=None, deadline=None, max_examples=25)
@given(
    st.dictionaries(
        st.tuples(*[st.integers(0, 5)] * 2), st.integers(1, 9), min_size=6, max_size=16
    ),
    st.dictionaries(st.integers(0, 5), st.integers(0, 9)),
)
def test_the_value_is_that_of_the_least_cut_of_arcs_and_nodes(arcs, limited):
    graph = graph_of([(*ends, {"capacity": c}) for ends, c in arcs.items()], range(6))
    nx.set_node_attributes(graph, limited, "capacity")

    def subsets(items):
        return (set(some) for k in range(len(items) + 1) for some in combinations(items, k))

    least = min(
        sum(map(limited.get, gone))
        + sum(c for (v, w), c in arcs.items() if v in side - gone and w not in side | gone)
        for gone in subsets(limited)
        for side in ({0, 1} | inner for inner in subsets([2, 3]))
    )
    assert value(graph, [0, 1], [4, 5]) == least


def test_what_was_added_and_guessed_is_kept():
    net = fv.parse("A C 2,5\nB C 4\nC T 9\nnode capacity\nC 5", ["A", "B"])
    copies = [
        fv.parse(net.to_text()),
        fv.load(net),
        fv.load_trace(fv.run(net).to_json()).network,
        pickle.loads(pickle.dumps(net)),
        edits.changed(net, notes=net.notes),
    ]
    assert (net.added_nodes, net.added_arcs, len(net.guesses)) == ({"s*", "C′"}, {3, 4, 5}, 1)
    for copy in copies:
        assert copy == net
        assert (copy.added_nodes, copy.added_arcs) == (net.added_nodes, net.added_arcs)
        assert copy.guesses == net.guesses
    assert edits.delete(net, net.arcs[0]).added_arcs == {2, 3, 4}
    for field, damage in ("added_arcs", [6]), ("added_nodes", ["x"]):
        with pytest.raises(fv.FlowvizError, match=field):
            fv.load(json.loads(net.to_text()) | {field: damage})


# Guesses.


@pytest.mark.parametrize(
    ("given", "guess"),
    [
        ("s t 1,5", "'1,5' is taken as the decimal 1.5.*write 1..5"),
        ("s;t;1,5", "'1,5' is taken as the decimal 1.5"),
        ('digraph { s -> t [capacity="1,5"] }', "'1,5' is taken"),
        ([("s", "t", "1,5")], "'1,5' is taken"),
        ("s t 1.200", "'1.200' is taken as the decimal"),
        ("from,to,capacity,quota\ns,t,2,1", "If 'quota' bounds the flow"),
        ("Source,Target,Type,Weight\ns,t,road,1", "If 'Type' is the direction"),
        ("s t 3/5", "as a fraction"),
        ("2 1\n1 2 5", "taken as one-way.*--two-way"),
        ("3 1 2\n1 2 5\n2 3 4\n3 1 1", "Line 1 is taken as an arc.*format='contest'"),
        ("from,to,capacity,demand\ns,t,2,1", "'demand' is taken as the lower bound"),
        ('digraph { s -> t [label="5 l/s"] }', "without their unit"),
        (yed_arrows("none", "none"), "without an arrowhead"),
        (workbook(ARC_ROWS, hidden=[3, 9]), r"hidden or filtered out.*: 3\."),
    ],
    ids=lambda given: given[:20] if isinstance(given, str) else "",
)
def test_a_guess_is_said(given, guess):
    net = read(given, *(["1", "3"] if "contest" in guess else []))
    assert pd.Series(net.guesses).str.contains(guess).sum() == 1
    assert set(net.guesses) <= set(net.notes)


def test_a_loop_is_not_taken_for_the_capacity_of_its_node():
    assert "does not limit" in fv.parse("s a 5\na a 2\na t 4").notes[-1]


@pytest.mark.parametrize(
    "remark",
    ["Sources: maps, own survey", "Sinks: none", "S = {s, a}", "sources: a, b", "sinks: a b"],
)
def test_a_remark_adds_no_terminal(remark):
    arcs = "s a 1\ns b 1\na t 5\nb t 5"
    assert fv.parse(f"# {remark}\n{arcs}") == fv.parse(arcs)


def test_plain_input_needs_no_guess():
    assert fv.parse("from,to,capacity,cost\ns,a,2.5,1\na,t,1/3,1").guesses == ()


def test_two_way():
    contest = "3 2\n1 2 5\n3 2 4"
    assert (value(contest), value(contest, two_way=True)) == (0, 4)
    assert fv.parse(contest, two_way=True).guesses == ()
    for settled in "graph { s -- t [capacity=3] }", np.array([[0, 3], [3, 0]]), [[0, 0], [3, 0]]:
        assert value(settled, two_way=True) == 3
    with pytest.raises(fv.FlowvizError, match="needs a direction"):
        fv.parse("s t 1..2", two_way=True)


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#NAME?", "#BEZUG!"])
@pytest.mark.parametrize("write", [as_csv, workbook, list])
def test_a_spreadsheets_error_is_no_node(write, error):
    for rows in (
        [*ARC_ROWS, [error, "t", 1]],
        [*ARC_ROWS[1:], ["s", error, 1]],
        [[error] * 3, *ARC_ROWS[1:]],
        [["", "s", error], ["s", 0, 1], [error, 0, 0]],
    ):
        with pytest.raises(fv.FlowvizError, match=r"spreadsheet's error|not a number"):
            read(write(rows))
    assert value(write([[*ARC_ROWS[0], "remark"], ["s", "t", 1, error]])) == 1


# Refusals that name the cause.


def archive(*members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
        for member in members:
            packed.writestr(member, "s t 1")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b'<?xml version="1.0"?>\n<mxGraphModel><root/></mxGraphModel>', "draw.io"),
        (b"# a comment\n@arcs\n capacity\n0 1 4", "LEMON"),
        (b"nodedef>name VARCHAR\ns\nt\nedgedef>node1,node2,weight DOUBLE\ns,t,3", "GDF"),
        ("\n".join(nx.generate_gexf(graph_of(PATH))).encode(), "GEXF"),
        (b"1 s\n2 t\n#\n1 2 3\n", "TGF"),
        (b"<NUMBER OF ZONES> 2\n~ init term capacity\n1 2 3 ;", "TNTP"),
        (b"\\begin{tikzpicture}\n\\draw (s) -- (t);", "LaTeX"),
        (b"%PDF-1.4\n", "PDF"),
        (gzip.compress(b"s t 1", mtime=0), "compressed"),
        (archive("mimetype", "content.xml"), "OpenDocument"),
        (archive("net.txt"), "zip archive"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_foreign_format_is_named(data, name):
    with pytest.raises(fv.FlowvizError, match=f"{name}.*does not read"):
        fv.load(data)


@pytest.mark.parametrize(
    "write", [as_csv, workbook, list, lambda rows: pd.DataFrame(rows[1:], columns=rows[0])]
)
@pytest.mark.sweep(every=2)
def test_a_table_may_have_2500_columns_and_no_more(write):
    def table(width):
        return write(
            [
                [*ARC_ROWS[0], *(f"x{k}" for k in range(width - 3))],
                ["s", "t", 1] + [""] * (width - 3),
            ]
        )

    assert value(table(2500)) == 1
    with pytest.raises(fv.FlowvizError, match="at most 2,500"):
        read(table(2501))


@pytest.mark.parametrize(
    ("text", "arc", "decoy"),
    [
        (
            "graph [ directed 1 node [ id 0 ] node [ id 1 ] %s ]",
            "edge [ source 0 target 1 cap 1 ]",
            'x "%s"',
        ),
        ("digraph { %s }", "0 -> 1 [cap=1]", "/* %s */"),
        (
            '<graphml><graph><node id="0"/><node id="1"/>%s</graph></graphml>',
            '<edge source="0" target="1" cap="1"/>',
            "<!-- %s -->",
        ),
    ],
    ids=["gml", "dot", "graphml"],
)
def test_too_many_arcs_are_refused_before_parsing(text, arc, decoy, monkeypatch):
    monkeypatch.setattr(limits, "NODES", 2)
    monkeypatch.setattr(limits, "ARCS", 3)
    assert value(text % f"{decoy % arc} {arc} {arc} {arc}", "0", "1") == 3
    with pytest.raises(fv.FlowvizError, match="4 arcs are more than"):
        fv.parse(text % f"] & {arc} {arc} {arc} {arc}")  # a parser would stop at the damage


def test_the_picture_of_a_network_has_its_guesses_and_marks_what_was_added():
    net = fv.parse("s a 2,5\na t 4\nnode capacity\na 2")
    caption = net._repr_mimebundle_()["text/html"].partition("<figcaption>")[2]
    assert "taken as the decimal 2.5" in caption
    groups = bare_scene(net).groups
    marked = {key for key in groups if any(shape.role == "added" for shape in groups[key].shapes)}
    assert marked == {"n2", "a2"}
