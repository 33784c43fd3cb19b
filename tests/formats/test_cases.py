"""Small inputs that break other flow programs, and public files with known values."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import flowviz as fv

PUBLIC = Path(__file__).parents[3] / "shared" / "networks"
# The text, the maximum flow, and where they matter the minimum flow and the cut.
CASES = [
    ("s 1 0.3\ns 4 1.8\n1 3 1.7\n3 t 0.9\n4 3 0.7\n4 t 0.1", 1, None, ["s", "1", "4", "3"]),
    ("s a 3\ns a 4\na t 9", 7, None, None),
    ("s a 5\na b 4\nb a 3\nb t 5", 4, None, None),
    ("s a 5\na a 9\na t 2", 2, None, None),
    ("s a inf\na b 4\nb t inf", 4, None, None),
    ("s t 4294967301", 4294967301, None, None),
    ("s a 2\na b 2\nb t 2\nx y 1", 2, None, ["s"]),
    ("s a 6\na b 6\nb s 6\na t 1", 1, None, None),
    ("s a 8\na b 8\nb c 8\nc t 1", 1, None, None),
    ("s a 0\na t 3", 0, None, None),
    ("s a 0..9\na b 3..5\na t 0..2\nb t 0..9", 7, 3, None),
    ("s a 2..6\na t 0..5", 5, 2, None),
    ("s a 9\ns b 9\na b 2..9\na t 9\nb c 9\nc t 2..9", 16, 2, None),
    ("s t 1\nt s 3..5", -2, -5, None),
    ("Capacity,To,From\n3,a,s\n2,t,a\n", 2, None, None),
    ("Homework 3\n\nfrom;to;capacity\ns;a;2,5\na;t;1,5\n", "3/2", None, None),
    (
        '"Vertex1"\t"Vertex2"\t"capacity"\t"id"\n"source"\t"x"\t"9"\t"e1"\n"x"\t"sink"\t"4"\t"e2"\n',
        4,
        None,
        None,
    ),
    ("# tail, head, capacity\ns, a, 7\na, t, 5", 5, None, None),
    ("s -> a: 3\na → t 2\n", 2, None, None),
    ("3 2\n1 2 5\n2 3 4\n", 4, None, None),
    ("3\r\n2\r\n0 1 5.0\r\n1 2 4.0", 4, None, None),
    ("3\n0 5 1\n0 0 4\n0 0 0\n", 5, None, None),
    ("s a {'capacity': 7}\na t {'capacity': 3}\n", 3, None, None),
]


@pytest.mark.parametrize(("text", "most", "least", "cut"), CASES)
def test_value(text, most, least, cut):
    net = fv.parse(text)
    trace = fv.run(net)
    assert trace.value == Fraction(most)
    assert cut is None or trace.cut == cut
    assert least is None or fv.run(net, "min-fifo").value == least


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s a inf\na t inf", "unbounded.*s, a, t"),
        ("s a 0..2\na t 3..5", "infeasible.*a must send 3 and can receive 2"),
        ("s a 1 5\na t 2 6\n", "ambiguous.*lower bound and capacity, or capacity and cost.*header"),
        ("from,to,capacity\ns,a,\na,t,2\n", "Line 2.*no capacity"),
    ],
)
def test_error(text, message):
    with pytest.raises(fv.FlowvizError, match=message):
        fv.run(fv.parse(text))


def test_parallel_opposite_and_idle_arcs_are_kept():
    net = fv.parse("s a 3\ns a 4\na s 1\na a 9\na t 0")
    assert [arc.capacity for arc in net.arcs] == [3, 4, 1, 9, 0]


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public networks are not beside the checkout")
def test_public_files():
    expected = json.loads((PUBLIC / "expected.json").read_text())
    found = []
    for entry in expected:
        net = fv.load(PUBLIC / entry["file"])
        found.append((len(net.nodes), len(net.arcs), fv.run(net, "dinic").value))
    assert found == [(entry["n"], entry["m"], entry["value"]) for entry in expected]
