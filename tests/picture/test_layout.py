import math
import random
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from overlaps import faults
from typed_networks import TEXTBOOK, grid, layered, matching, shuffled, sparse, typed

import flowviz as fv
from flowviz.picture.geometry.layouts import readability, search
from flowviz.picture.geometry.layouts.graph import numbered
from flowviz.picture.geometry.node_positions import LAYOUTS, positions_of
from flowviz.picture.geometry.points import PointIndex, offset, spacing
from flowviz.picture.geometry.routes import outline
from flowviz.picture.network_scene import bare_drawing
from flowviz.picture.run_scenes import RunScenes


def crossings(net):
    at = {v: complex(*xy) for v, xy in positions_of(net).items()}
    lines = [[at[v] for v in ends] for ends in {frozenset((a.tail, a.head)) for a in net.arcs}]

    def parts(line, other):
        return math.prod(((z - line[0]) / (line[1] - line[0])).imag for z in other) < -1e-9

    return sum(parts(a, b) and parts(b, a) for a, b in combinations(lines, 2))


def nearest_miss(placement):
    """The least distance from the middle line of an arc to a node that is not one of its ends."""
    x, y, width, height = np.array(list(placement.nodes.values())).T
    centres, number = x + width / 2 + 1j * (y + height / 2), list(placement.nodes).index
    least = math.inf
    for arc, curve in (item for curves in placement.curves for item in curves.items()):
        z = np.array(curve.samples(10))[:, None] - centres
        gaps = np.hypot(np.maximum(abs(z.real) - (width - height) / 2, 0), z.imag) - height / 2
        least = gaps.min(axis=0, initial=least)
        least = np.delete(least, [number(arc.tail), number(arc.head)]).min()
    return least


def assert_columns(net, levels):
    at = positions_of(net)
    xs = [{at[v][0] for v in level} for level in levels]
    assert all(len(x) == 1 for x in xs)
    assert all(min(left) < min(right) for left, right in pairwise(xs))
    assert len(set(at.values())) == len(at)


def assert_grid(net, cells):
    """Each line of the grid is level or upright, and the lines keep their order."""
    at = positions_of(net)
    lines = [sorted({at[v][axis] for v in cells.values()}) for axis in (0, 1)]
    found = {
        cell: (lines[0].index(at[v][0]), lines[1].index(at[v][1])) for cell, v in cells.items()
    }
    for (x, y), here in found.items():
        assert all(math.dist(here, found[c]) == 1 for c in ((x + 1, y), (x, y + 1)) if c in found)
    assert len(set(found.values())) == len(cells)
    assert at[net.source][0] == min(at.values())[0] and at[net.sink][0] == max(at.values())[0]


@pytest.mark.parametrize("seed", range(30))
def test_a_matching_has_two_columns(seed):
    net, sides = matching(seed, *[(5, 5), (3, 3), (4, 9)][seed // 10])
    assert_columns(net, [["s"], *sides, ["t"]])


@pytest.mark.parametrize("more", [[("t", "s")], [("s", "t")], "opposite arcs"])
def test_a_matching_keeps_its_columns_with_more_arcs(more):
    net, sides = matching(1)
    pairs = [(arc.tail, arc.head) for arc in net.arcs]
    more = [pair[::-1] for pair in pairs] if more == "opposite arcs" else more
    assert_columns(shuffled(pairs + more, 0), [["s"], *sides, ["t"]])


@pytest.mark.parametrize("seed", range(20))
def test_a_layered_network_has_a_column_for_each_level(seed):
    assert_columns(*layered(seed, 3 + seed % 4, 3 + seed % 5))
    net, levels = layered(seed, 3 + seed % 4, 3 + seed % 5, planar=True)
    assert_columns(net, levels)
    assert crossings(net) == 0


@pytest.mark.parametrize("ends", [(1, 3), (4, 2), (0, 4)], ids=["skip", "back", "from s"])
def test_one_odd_arc_does_not_undo_the_levels(ends):
    net, levels = layered(3, 5, 5)
    pairs = [(arc.tail, arc.head) for arc in net.arcs]
    assert_columns(shuffled([*pairs, [levels[k][0] for k in ends]], 0), levels)


GRIDS = product([(3, 3), (2, 6), (6, 6), (7, 4)], ["sides", "corners", "outside corners"], [0, 1])


@pytest.mark.parametrize(("size", "terminals", "both_ways"), list(GRIDS))
def test_a_grid_is_a_grid(size, terminals, both_ways):
    net, cells = grid(sum(size), *size, terminals, both_ways)
    assert_grid(net, cells)
    assert crossings(net) == 0


@pytest.mark.parametrize("seed", range(10))
def test_a_grid_with_arcs_missing_has_no_crossing(seed):
    assert crossings(grid(seed, 6, 6, ["sides", "corners"][seed % 2], missing=6)[0]) == 0


def test_the_check_finds_a_crossing_and_a_grazed_node():
    square = {"s": (0, 0), "a": (0, 1), "b": (1, 0), "t": (1, 1)}
    net = fv.Network([("s", "t", 1), ("a", "b", 1)], positions=square)
    assert crossings(net) == 1
    placement = bare_drawing(net).placement
    placement.nodes["a"] = placement.labels[0][net.arcs[0]]
    assert nearest_miss(placement) < 0


@pytest.mark.slow
def test_large_networks_keep_their_shapes():
    assert_grid(*grid(0, 30, 60, both_ways=True))
    assert_columns(*layered(0, 40, 50))
    at = positions_of(sparse(0, 2000, 8000))
    assert len(set(at.values())) == 2000
    assert min(at, key=at.get) == "s" and max(at, key=at.get) == "t"


@pytest.mark.parametrize("name", TEXTBOOK)
@pytest.mark.sweep(every=3)
def test_a_textbook_network_is_clean_in_any_order_of_its_arcs(name):
    net = typed(TEXTBOOK[name])
    at = positions_of(net)
    assert at == positions_of(typed(TEXTBOOK[name], seed=1))
    assert all(at["s"][0] < x < at["t"][0] for v, (x, _) in at.items() if v not in ("s", "t"))
    assert crossings(net) <= 2
    assert not faults(bare_drawing(net).bare())


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("diamond with a cross arc", "s, a b, t"),
        ("six nodes", "s, v1 v2, v3 v4, t"),
        ("six nodes with opposite arcs", "s, v1 v2, v3 v4, t"),
        ("back arc", "s, a c, b d, t"),
        ("eight nodes", "s, 2 3 4, 5 6 7, t"),
        ("two diamonds", "s, a b, m, c d, t"),
    ],
)
def test_a_textbook_network_looks_as_in_the_book(name, columns):
    net, columns = typed(TEXTBOOK[name]), [column.split() for column in columns.split(",")]
    assert_columns(net, columns)
    at = positions_of(net)
    for column in columns:
        heights = [at[v][1] for v in column]
        assert heights == sorted(heights, reverse=True) == [-y for y in heights[::-1]]


@pytest.mark.parametrize(
    ("nodes", "arcs", "name"),
    [
        (20, 50, "v{}"),
        (50, 120, "v{}"),
        (40, 90, "Station number {}"),
        pytest.param(150, 400, "v{}", marks=pytest.mark.slow),
        pytest.param(400, 1200, "v{}", marks=pytest.mark.slow),
    ],
)
def test_no_arc_passes_through_a_node(nodes, arcs, name):
    assert nearest_miss(bare_drawing(sparse(1, nodes, arcs, name)).placement) > 12


def test_no_arc_passes_through_a_node_at_given_positions_or_in_the_residual_view():
    rng, cells = random.Random(0), list(product(range(12), range(6)))
    arcs = [(*rng.sample(cells, 2), 1) for _ in range(110)]
    net = fv.Network(arcs, cells[0], cells[-1], nodes=cells, positions={v: v for v in cells})
    placement = RunScenes(fv.run(net, "fifo").recording)._factory.drawing(True).placement
    assert any(len(curve.controls) > 4 for curve in placement.curves[1].values())
    assert nearest_miss(placement) > 4


def test_a_part_of_a_curve_with_bends_lies_on_it():
    curve = outline(900, 40, [(0.2, 30), (0.7, -25)])
    part = curve.part(0.1, 0.95)
    assert (part.at(0), part.at(1)) == pytest.approx((curve.at(0.1), curve.at(0.95)))
    assert abs(np.subtract.outer(part.samples(20), curve.samples(1))).min(axis=1).max() < 1


@pytest.mark.parametrize("seed", range(6))
def test_the_search_scores_a_move_as_the_whole_cost_does(seed):
    _, graph = numbered(sparse(seed, 9, 20))
    spots = search.spots_within(-1.5j, 4 + 1.5j, 5, 7)
    places = random.Random(seed).choices(spots, k=graph.n)
    scorer, helpful = search._MoveScorer(graph, places, range(graph.n)), 0
    for v, spot in product(range(graph.n), spots):
        moved = search._moved(places, v, spot)
        if sum(abs(z - spot) < readability.APART for z in moved) == 1:
            gain = readability.cost(graph, places) - readability.cost(graph, moved)
            assert max(scorer.gain(v, spot), 0.1) == pytest.approx(max(gain, 0.1), abs=1e-3)
            helpful += gain > 0.1
    assert helpful


def test_the_index_of_points_finds_what_a_look_at_each_finds():
    rng = random.Random(0)
    points = [complex(rng.randrange(40), rng.randrange(9)) for _ in range(80)]
    index, nearest = PointIndex(points), []
    for a, b in pairwise([*points, points[0]]):
        distances = sorted(abs(z - a) for z in points if z != a)
        assert [abs(z - a) for z in index.outward(a)] == distances
        close = {k for k, z in enumerate(points) if abs(offset(z, a, b)) < 1.5}
        assert close <= dict(index.beside(a, b, 1.5)).keys()
        nearest.append(distances[0])
    assert spacing(points) == (min(nearest), np.median(nearest))


ODD = {
    "no arcs": fv.Network([], nodes=["s", "a", "t"]),
    "loops": fv.Network([("s", "s", 1), ("t", "t", 1)]),
    "backwards": typed("t a b s"),
    "in parts": typed("s a b s, c d t c, x y z x"),
    "sink in the middle": typed("s t a b c, a c"),
    "six nodes": fv.Network(typed(TEXTBOOK["six nodes"]).rows(), positions={"s": (9, 9)}),
    "star": shuffled([("s", v) for v in [*map(str, range(30)), "t"]], 0),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", ODD)
def test_each_named_layout_keeps_nodes_apart_and_the_source_left_of_the_sink(layout, name, capfd):
    at = positions_of(ODD[name], layout)
    assert min(math.dist(a, b) for a, b in combinations(at.values(), 2)) > 0.7
    assert at["s"][0] < at["t"][0]
    assert "Error" not in capfd.readouterr().err


def test_a_name_overrides_given_positions_and_an_unknown_one_is_refused():
    net = fv.example("karzanov")
    assert positions_of(net) == net.positions != positions_of(net, "circle")
    with pytest.raises(fv.FlowvizError, match="Did you mean 'layers'"):
        positions_of(net, "layered")
