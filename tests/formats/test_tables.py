"""Typed text, tables and DIMACS: what is read, and what is refused."""

import subprocess
import sys
import tracemalloc
from fractions import Fraction

import pandas as pd
import pytest

import flowviz as fv

PLAIN = fv.Network([("s", "a", 3), ("a", "t", Fraction(5, 2))])


@pytest.mark.parametrize(
    "text",
    [
        "s a 3\na t 2.5",
        "  s   a 3.0  \n\n\ta t 5/2\n",
        "s a 3 # first\n% second\na t 2,5 // last",
        "s->a 3\na-->t = 25e-1",
        "s -> a (3)\na => t: 2.5",
        "(s, a, 3),\n(a, t, 2.5)",
        "(s,a): 3\n(a,t): 2.5",
        "c(s,a) = 3\nc(a, t)=2.5",
        "V = {x, y, z}\ns a 3\na t 2.5",
        "Roads, rails, and rivers\nto from capacity\na s 3\nt a 2,5",
        "Homework 3, May 5, 2026\ns a 3\na t 2,5",
        "s a 3 # old, narrow, slow\na t 2.5",
        "s a 3\na t 2.5 // one; two; three",
        "Receiver,Sender,Bandwidth\na,s,3\nt,a,2.5",
        "i,j,l_ij,u_ij\ns,a,0,3\na,t,0,2.5",
        "arcs = [('s', 'a', 3), ('a', 't', 2.5)]",
        '[{"from": "s", "to": "a", "capacity": 3}, {"from": "a", "to": "t", "cap": 2.5}]',
        "s, a, 3\na t 2.5",
        "s a 0 .. 3\na t [0, 2.5]",
        "s\t\ta\t3\na\tt\t2.5",
        "s\u00a0a\u00a0３\na t ２．５",
        "3,s,a\n2.5,a,t",
        "s,a,3,old road\na,t,2.5,bridge",
        "Problem set 3\n\ns a 3\na t 2.5",
        "Flow from s to t\ns a 3\na t 2.5",
        "Homework 3\ns a 3\na t 2.5",
        "# Source: a textbook\ns a 3\na t 2.5",
        "# arcs from source to sink with capacity\ns a 3\na t 2.5",
        "# head tail capacity\na s 3\nt a 2.5",
        "from to lower bound capacity\ns a 0 3\na t 0 2.5",
        "u v c\ns a 3\na t 2.5",
        "i,j,l,u\ns,a,0,3\na,t,,2.5",
        "Source,Target,Weight\ns,a,3\na,t,2.5",
        "Von;Nach;Kapazität\ns;a;3\na;t;2,5",
        "cost,To Node,Max. capacity (t/h),FromNode\n9,a,3,s\n9,t,2.5,a",
        ",from,to,capacity\n0,s,a,3\n1,a,t,2.5",
        ",,,\n,from,to,capacity\n,s,a,3\n,a,t,2.5\n,,,",
        "sep=;\nfrom;to;capacity\ns;a;3\na;t;2.5",
        'from,to,capacity,note\ns,a,3,"two\nlines"\na,t,"2,5",x',
        "| from | to | capacity |\n|---|---|--:|\n| s | a | 3 |\n| a | t | 2.5 |",
        "```text\ns a 3\na t 2.5\n```",
        "3 2\ns a 3\na t 2.5",
        ",s,a,t\ns,0,3,0\na,0,0,2.5\nt,0,0,0",
        "from/to;s;a;t\ns;;3;\na;;;2,5\nt;;;",
        ",a,t\ns,3,\na,,2.5",
        "s a t\ns - 3 -\na - - 2.5\nt - - -",
        "s a t\n0 3 0\n0 0 2.5\n0 0 0",
        "s 0 3 0\na 0 0 2.5\nt 0 0 0",
        "s a {'capacity': 3, 'weight': 1, 'x': 2}\na t {'capacity': np.float64(2.5)}",
        "[('s', 'a', 3), ('a', 't', Fraction(5, 2))]",
        '[["s", "a", 3], ["a", "t", 2.5]]',
        '{"s": {"a": 3}, "a": {"t": 2.5}}',
    ],
)
def test_spellings_of_one_network(text):
    assert fv.parse(text) == PLAIN


@pytest.mark.parametrize(
    ("cells", "capacities"),
    [
        (["1e3", "1/3", "inf", "∞"], [1000, Fraction(1, 3), float("inf"), float("inf")]),
        (["1.234,5", "1.200"], [Fraction(2469, 2), 1200]),
        (["1,234.5", "1,200"], [Fraction(2469, 2), 1200]),
        (["2,5", "1,125"], [Fraction(5, 2), Fraction(9, 8)]),
        (["1/6", "2/6"], [Fraction(1, 6), Fraction(1, 3)]),
        (["2/4", "1/3", "5"], [Fraction(1, 2), Fraction(1, 3), 5]),
        (["0,125", "1 234", "1'234"], [Fraction(1, 8), 1234, 1234]),
    ],
)
def test_numbers(cells, capacities):
    net = fv.parse("".join(f"s;t;{cell}\n" for cell in cells))
    assert [arc.capacity for arc in net.arcs] == capacities


@pytest.mark.parametrize(
    ("text", "source", "sink", "why"),
    [
        ("source: b\nsink: a\na b 1", "b", "a", "as the input says"),
        ("a,b,1\nb,c,1\nsink,b\nsource,c", "c", "b", "as the input says"),
        ("# s=2 t=1\n(1,2) 5\n(2,3,4)", "2", "1", "as the input says"),
        ("source: 2, sink: 1\n1 2 5\n2 3 4", "2", "1", "as the input says"),
        ("# source 2\n# sink 1\n1 2 5\n2 3 4", "2", "1", "as the input says"),
        ("[[0 3 2]\n [0 0 1]\n [1 0 0]]", "0", "2", "the first node"),
        ("x S 1\nS T 1\nT y 1", "S", "T", "by its name"),
        ("source s 1\ns t 1\nt sink 1", "source", "sink", "by its name"),
        ("4 2\n2 1 5\n1 3 4", "1", "4", "the first node"),
        ("4 2 1 2\n1 0 5\n0 2 4", "1", "2", "as the input says"),
        ("3 2\n3 1\n3 2 5\n2 1 4", "3", "1", "as the input says"),
        ("3 2\n3 2 5\n2 1 4\n3 1", "3", "1", "as the input says"),
        ("0 2 0 0\n0 0 3 0\n0 0 0 4\n1 0 0 0", "0", "3", "the first node"),
        ("1.0 2.0 3.0\n2 3 1", "1", "3", "no way in"),
        ("#1,#2,5\n#2,#1,1\n#2,z,4\ny,#1,2", "y", "z", "no way in"),
        ("p max 3\nmax z 2", "p", "z", "no way in"),
        ("p min 3 1\nn 3 4\nn 2 -4\na 3 2 1 5 7", "3", "2", "with a supply"),
    ],
)
def test_terminals(text, source, sink, why):
    net = fv.parse(text)
    assert (net.source, net.sink) == (source, sink)
    assert why in net.notes[0]


@pytest.mark.parametrize(
    ("column", "both", "one"),
    [
        ("Type", "Undirected", "Directed"),
        ("directed", "N", "Y"),
        ("Bidirectional", "yes", "no"),
        ("two-way", "x", ""),
        ("Direction", "both", "forward"),
    ],
)
def test_undirected_rows_are_an_arc_each_way(column, both, one):
    net = fv.parse(f"Source,Target,{column},Weight\ns,a,{both},3\na,t,{one},2")
    assert net == fv.parse("s a 3\na s 3\na t 2")


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_matrix_under_the_numbers_of_its_columns(n, first):
    rows = [range(first, first + n), *([7 * (w == v + 1) for w in range(n)] for v in range(n))]
    net = fv.parse("\n".join(",".join(map(str, row)) for row in rows))
    assert net.rows() == [(str(v), str(v + 1), (0, 7)) for v in range(first, first + n - 1)]
    assert "the first node" in net.notes[0]


def test_what_pandas_makes_of_a_table():
    frame = pd.DataFrame({"from": ["s", "a"], "to": ["a", "t"], "capacity": [3, 2.5]})
    for made in (
        frame.groupby(["to", "from"])["capacity"].sum(),
        frame.pivot(index="from", columns="to", values="capacity"),
        frame.pivot(index="to", columns="from", values="capacity"),
    ):
        assert sorted(fv.load(made).rows()) == sorted(PLAIN.rows())


def test_commas_in_a_typed_number_are_no_separators():
    assert fv.parse("s a 3\na t 1,234,567").arcs[1].capacity == 1234567


def test_arguments_overrule_the_file():
    net = fv.parse("p max 3 1\nn 1 s\nn 3 t\na 1 2 5", sink=2)
    assert (net.source, net.sink) == ("1", "2")


def test_format_overrules_the_content():
    text = "0 1 5\n2 0 3\n1 2 0"
    assert len(fv.parse(text, format="matrix").arcs) == 6
    assert len(fv.parse(text, "0", "2", format="edges").arcs) == 3


def test_notes_say_what_is_set_aside():
    net = fv.parse("p min 2 1\nn 1 4\nn 2 -4\na 1 2 1 5 7")
    assert net.rows() == [("1", "2", (1, 5))]
    assert "costs and supplies are set aside" in net.notes[1]
    assert "set aside: toll" in fv.parse("from,to,cap,toll\ns,t,1,2").notes[1]
    assert "a and A look alike" in fv.parse("s a 1\nA t 1\ns t 1").notes[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no arcs"),
        ("roads.csv", "use load"),
        ("s a 3\na t -2", "Line 2: the arc a → t has capacity −2"),
        ("s a nan\na t 2", "Line 1.*'nan' is not a number"),
        ("s a 5..3\na t 2", "lower bound 5, above its capacity 3"),
        ("s a (1,3)\na t (0,4)", "ambiguous"),
        ("s a 3/5\na t 0/4", "Line 2.*flow/capacity"),
        ("s a 11/16\na t 12/20", "Line 2.*flow/capacity"),
        ("s a 11/16\na b 10\nb t 4/4", "Line 3.*flow/capacity"),
        ("New York Boston 3\nBoston Salem 2", "Line 1.*quotes"),
        ("Albany New York 3\nBoston Albany 2", "Line 1.*quotes"),
        ("s-a 3\na-t 2", "Line 1.*a cell each"),
        ("to\\from,s,t\ns,0,0\nt,3,0", "Line 1.*Transpose"),
        ("from,to,capacity,directed\ns,t,3,nein", "Line 2.*yes or no"),
        ("{'s': {'a': 3}, 'a': {'t': 9}, 's': {'t': 1}}", "'s' appears twice"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5", "mmread"),
        ('*Vertices 2\n1 "s"\n2 "t"\n*Arcs\n1 2 3', "Pajek"),
        ("graph LR\ns -->|3| t", "Mermaid"),
        ('{"elements": {"nodes": [], "edges": []}}', "one list named"),
        ("3 2\n1 2 5\n1 2 4\n2 1 1", "swap the two"),
        ("s Bern 3\nBern t 1\nBERN t 2", "Line 3.*look like one node"),
        ("s t 1/0", "divides by zero"),
        ("s t 1...5", "not a number"),
        ("s t 10²", "not a number"),
        ("s t 1 1/2", "ambiguous"),
        ("s t 1,200", "could mean 1200 or 1.200"),
        ("s;t;1.200", "could mean 1200 or 1.200"),
        ("s a x\na t 2", "Line 1.*'x' is not a number"),
        ("s a\na t 2", "Line 1.*no capacity"),
        ("source a\nsource b 3\na b 1\nb sink 2", "Line 1.*no capacity"),
        ("s a 3\na t", "Line 2.*no capacity"),
        ("s a 3\nt <- a 2", "Line 2.*from its tail"),
        ("s,a,3\nfrom,to,capacity\na,t,2", "above the header"),
        ("from,to,capacity\ns,t,2,5", "Line 2.*decimal comma"),
        ("from,to,cost\ns,t,2", "no column holds the capacity"),
        ("from,to,capacity,Capacity\ns,t,2,3", "could mean the same"),
        ("from to lower capacity\ns t 2", "no capacity"),
        ('from,to,capacity,note\ns,a,3,"x\na,t,2,y', "Line 2.*never closes"),
        ('from,to,capacity,note\ns,a,3,"x\na,t,2,y"\ns,t,1,z', "Line 2.*swallows"),
        ("from,to,capacity\ns,t,2\nTotal,,2", "Line 3.*not an arc"),
        (",s,t\ns,0,2\nt,0,0\nTotal,0,2", "Line 4.*sums"),
        ("s a t\ns 0 3\na 0 0 2\nt 0 0 0", "Line 2.*needs 3"),
        ("0 1 5\n2 0 3\n1 2 0", "matrix or three arcs"),
        ("3 3\n1 2 5\n2 3 4", "3 arcs, but 2"),
        ("3 2\n0 1 5\n1 3 4", "Line 3.*no node 3"),
        ("a c 1\nb c 1", "source could be a, b.*source="),
        ("source: a\nsink: a\na b 1", "both a"),
        ("source: a\nsink: bern\na Bern 1", "Line 2.*Did you mean 'Bern'"),
        ("p max 2 2\nn 1 s\nn 2 t\na 1 2 5", "2 arcs, but 1"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 3 5", "Line 4.*no node '3'"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2", "Line 4.*a TAIL HEAD CAPACITY"),
        ("p max 3 0\nn 1 s\nn 2 s\nn 2 t", "2 cannot be both a source and a sink"),
        ("p sp 2 1\na 1 2 5", "p max NODES ARCS"),
        ("s t 1\n\x00\x01", "Line 2.*binary"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(fv.FlowvizError, match=message):
        fv.parse(text)


def test_an_error_names_the_file_and_a_wrong_name_its_neighbour(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,lower,capacity\n\nb,d,5,3\n")
    with pytest.raises(fv.FlowvizError) as error:
        fv.load(path)
    assert (
        str(error.value)
        == f"{path}, line 3: the arc b → d has lower bound 5, above its capacity 3."
    )
    with pytest.raises(fv.FlowvizError, match="Did you mean 'dimacs'"):
        fv.load(path, format="dimac")
    for unreadable in tmp_path, tmp_path / "absent.csv", "s a 3\na t 2":
        with pytest.raises(fv.FlowvizError, match="Cannot read"):
            fv.load(unreadable)


FAN = " ".join(f"v{k}" for k in range(800))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p max 999999999999 1", "limit of 100,000"),
        ("999999999999 1\n1 2 3", "limit of 100,000"),
        ("s t 1e999999999", "100 digits"),
        ("s t " + "9" * 5000, "100 digits"),
        ('{"arcs": [["s", "t", ' + "9" * 5000 + "]]}", "100 digits"),
        ("".join(f"s t 1/{10**90 + k}\n" for k in range(30)), "common denominator"),
        ("a b " * 100_000, "2,500 cells"),
        ("[" * 10_000, "nesting"),
        ("graph [ " + "a [ " * 10_000, "nesting"),
        ("digraph " + "{" * 10_000, "nesting"),
        ("<graphml>" + "<a>" * 10_000, "nesting"),
        (f"digraph {{ {{{FAN}}} -> {{{FAN}}} }}", "limit of 500,000"),
        ("\n" * 1_000_001, "lines"),
    ],
    ids=lambda value: value[:12],
)
def test_a_limit_is_met_in_little_memory(text, message):
    fv.parse('<graphml><graph><node id="s"/><node id="t"/></graph></graphml>')  # the imports
    tracemalloc.start()
    try:
        with pytest.raises(fv.FlowvizError, match=message):
            fv.parse(text)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_a_file_above_the_limit(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(20_000_001)
    with pytest.raises(fv.FlowvizError, match="limit of 20 MB"):
        fv.load(tmp_path / "big")


def test_text_needs_no_heavy_library():
    heavy = {"networkx", "pandas", "numpy", "openpyxl", "pygraphviz", "matplotlib"}
    code = (
        f"import sys, flowviz; flowviz.parse('s,t,1').to_text(); print({heavy} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_missing_terminal_repeats_only_a_guess_at_the_format():
    net = fv.parse(text := "3 1 3\n1 2 5\n2 3 4")
    for given in text.encode(), net, net.to_text().encode():
        with pytest.raises(fv.FlowvizError, match=r"no node for the source.*pass format='edges'"):
            fv.load(given, source="x")
    with pytest.raises(fv.FlowvizError, match=r"Choose from s, a, t\.$"):
        fv.parse("Never pass format=dot\n\ns a 3\na t 2", source="x")


def test_a_saved_note_on_the_terminals_is_replaced():
    (note,) = fv.parse(fv.parse("s t 1").to_text()).notes
    assert "as the input says" in note


def test_a_stray_word_in_dimacs_is_refused():
    with pytest.raises(fv.FlowvizError, match="Line 2: 'an' should read"):
        fv.parse("p max 2 1\nan\na 1 2 3")
