"""Writers lose nothing or say so, and no input gives anything but a network or our error."""

import math
import warnings
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import example, given, settings, strategies as st

import flowviz as fv
from flowviz.formats import FORMATS

SAMPLES = [
    p.read_bytes() for p in sorted((Path(__file__).parents[2] / "assets/networks").iterdir())
]
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
WORDS = st.sampled_from(
    [
        *"stabuvpc012",
        "source",
        "sink",
        "from",
        "to",
        "max",
        "capacity",
        "New York",
        "a,b",
        "x;y;z",
        "=1+1",
        "'=x",
        "-3",
        "#1",
        "é",
        '"q"',
        "<b>",
        "a->b",
        "graph",
        "{",
    ]
)
WHOLE = st.integers(0, 10**30)
AMOUNTS = st.one_of(WHOLE, st.fractions(0, 2000, max_denominator=1000))


@st.composite
def networks(draw, names=WORDS, amounts=AMOUNTS, capacities=st.just(math.inf)):  # noqa: B008
    nodes = draw(st.lists(names, min_size=2, max_size=5, unique=True))
    node = st.sampled_from(nodes)
    bounds = st.one_of(amounts, capacities, st.lists(amounts, min_size=2, max_size=2).map(sorted))
    arcs = [(*nodes[:2], draw(bounds)), *draw(st.lists(st.tuples(node, node, bounds), max_size=5))]
    place = st.floats(-1e9, 1e9)
    positions = draw(st.dictionaries(node, st.tuples(place, place)))
    return fv.Network(arcs, *draw(st.permutations(nodes[:2])), nodes=nodes, positions=positions)


@seeded
@given(networks(st.text(max_size=4)), st.text(max_size=5))
def test_json_and_networkx_lose_nothing(net, title):
    net.title = title
    for back in fv.load(net.to_text("json").encode()), fv.load(net.to_networkx()):
        assert (back, back.positions, back.title) == (net, net.positions, title)


@seeded
@given(networks(), st.sampled_from(["csv", "edges"]))
@example(fv.Network([("to", "capacity", 1), ("capacity", "to", 2)], "to", "capacity"), "csv")
def test_tables_keep_the_problem_and_name_their_losses(net, format):
    with warnings.catch_warnings(record=True, action="always") as caught:
        back = fv.parse(net.to_text(format))
    assert (back.rows(), back.source, back.sink) == (net.rows(), net.source, net.sink)
    said = " ".join(str(warning.message) for warning in caught)
    assert ("positions" in said) == bool(net.positions)
    assert ("nodes" in said) == (back != net)


@seeded
@given(networks(st.text(max_size=4), WHOLE, WHOLE))
def test_dimacs_keeps_names_and_lower_bounds(net):
    net.positions.clear()
    assert fv.parse(net.to_text("dimacs")) == net


def test_what_cannot_be_written_leaves_the_file_alone(tmp_path):
    path = tmp_path / "net.max"
    fv.parse("s t 2").save(path)
    with pytest.raises(fv.FlowvizError, match=r"whole numbers only.*0\.5"):
        fv.parse("s t 0.5").save(path)
    with pytest.raises(fv.FlowvizError, match="names"):
        fv.Network([("s", " s", 1), (" s", "t", 1)]).save(path, "csv")
    with pytest.raises(fv.FlowvizError, match="format="):
        fv.parse("s t 2").save(tmp_path / "net.xlsx")
    assert fv.load(path) == fv.parse("s t 2")
    assert list(tmp_path.iterdir()) == [path]


def test_a_name_is_no_formula_in_a_spreadsheet():
    assert "s,'=1+1,1" in fv.Network([("s", "=1+1", 1), ("=1+1", "t", 1)]).to_text("csv")


def check_outcome(data, format=None):
    with suppress(fv.FlowvizError):
        net = fv.load(data, format=format)
        assert all(isinstance(v, str) for v in net.nodes)
        assert fv.parse(net.to_text()) == net


CHUNKS = st.one_of(
    WORDS,
    st.sampled_from([*' \n\t,;|"#{}[]()<>:=.-/', "\n", " ", "..", "inf", "1e9", "null", "source:"]),
    st.text(max_size=2),
)


@settings(seeded, max_examples=400)
@given(
    st.one_of(st.binary(), st.lists(CHUNKS, max_size=30).map(lambda p: "".join(p).encode())),
    st.one_of(st.none(), st.sampled_from(FORMATS)),
)
def test_arbitrary_input(data, format):
    check_outcome(data, format)


@settings(seeded, max_examples=500)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), CHUNKS), max_size=3),
)
@pytest.mark.slow
def test_damaged_samples(data, edits):
    for place, length, chunk in edits:
        start = int(place * len(data))
        data = data[:start] + chunk.encode() + data[start + length :]
    check_outcome(data)
