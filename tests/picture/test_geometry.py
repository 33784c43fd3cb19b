import random

import pytest
from oracles import suited
from overlaps import faults

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.gallery import suggested
from flowviz.methods import METHODS
from flowviz.picture.geometry.node_positions import positions_of
from flowviz.picture.network_scene import bare_drawing
from flowviz.picture.print.slide import slide
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Group, Rect, Scene, Text, ZOrder
from flowviz.picture.step import prepare_steps
from flowviz.picture.views.structures import structures

# One for each way of drawing, with the options that add marks.
RUNS = [
    ("karzanov", {}),
    ("wave", {}),
    ("mpm", {}),
    ("dinic", {}),
    ("highest-label", {"gap": True, "relabel": "batch"}),
    ("excess-scaling", {}),
    ("min-fifo", {"gap": True, "feasibility": "watch"}),
]


def tangle(seed, names=None):
    """Up to 12 nodes and 24 arcs, some opposite, parallel or loops, and no positions."""
    rng = random.Random(seed)
    n = rng.randint(4, 12)
    nodes = [*(names or "sabcdefghij")[: n - 1], "t"]
    pairs = [(nodes[rng.randrange(i)], nodes[i]) for i in range(1, n)]
    while len(pairs) < (24 if seed % 2 else min(2 * n, 24)):
        old = rng.choice(pairs)
        new = rng.choice(nodes), rng.choice(nodes)
        pairs.append(rng.choices([new, old, old[::-1]], [6, 1, 2])[0])
    sizes = [1, 2, 3, 5, 8, 12, 40, *(["1/3", "2.25", 1500, "inf"] if seed % 3 == 0 else [])]
    lowers = [0, 0, 0, 0, "1/4" if seed % 3 == 0 else 1] if seed % 4 == 1 else [0]
    arcs = [(u, v, (rng.choice(lowers), rng.choice(sizes))) for u, v in pairs]
    return fv.Network(arcs, nodes[0], "t")


def assert_clean(trace):
    scenes = RunScenes(trace.recording)
    for step in prepare_steps(trace.recording):
        drawn = {view: scenes.scene(step, view) for view in scenes.views}
        drawn["structures"] = structures(step)
        if scenes.has_inset:
            drawn |= {size: scenes.scene(step, size) for size in ("wide", "tall")}
        for view, scene in drawn.items():
            assert not faults(scene), (trace.algorithm, view, step.state.step)


@pytest.mark.parametrize("name", fv.examples())
@pytest.mark.sweep(every=7)
def test_nothing_overlaps_in_the_gallery(name):
    algorithm, options = suggested(name)
    assert not faults(bare_drawing(fv.example(name)).bare())
    for method, more in [(algorithm, options), *RUNS]:
        assert_clean(trace_for_display(fv.example(name), method, **more))


@pytest.mark.parametrize("seed", range(56))
@pytest.mark.sweep(every=9)
def test_nothing_overlaps_in_automatic_layouts(seed):
    algorithm, options = RUNS[seed % len(RUNS)]
    assert not faults(bare_drawing(tangle(seed)).bare())
    assert_clean(trace_for_display(tangle(seed), algorithm, **options))


@pytest.mark.parametrize("algorithm", ["karzanov", "fifo"])
def test_nothing_overlaps_with_long_names(algorithm):
    names = ["Zürich Hauptbahnhof", "</script>", "WWWWWWWW", "$x^$", (1, 2), *"abcdef"]
    assert_clean(trace_for_display(tangle(2, names), algorithm))


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.sweep(every=7)
def test_nothing_is_clipped_and_no_text_overlaps_on_paper(algorithm):
    net = fv.example("minimum-flow" if "min" in algorithm else "karzanov")
    trace = fv.run(suited(net, algorithm), algorithm)
    scenes = RunScenes(trace.recording)
    for step in prepare_steps(trace.recording, 0, 40):
        for size in (960, 540), (620, 540):
            assert not faults(slide(scenes, step, scenes.views[0], size=size)), step.state.step


def test_the_check_finds_an_overlap_and_a_clipped_label():
    def label(x):
        return Group(ZOrder.DETAIL, (Text("text", (x, 20), "12/34", 16),))

    scene = Scene(Rect(0, 0, 200, 40), {"a": label(50), "b": label(70), "c": label(195)})
    assert sorted(faults(scene)) == ["a overlaps b", "c is clipped"]


def test_nothing_moves_between_steps_or_between_the_network_views():
    trace = fv.run(tangle(4), "karzanov")
    scenes = RunScenes(trace.recording)
    drawn = [
        scenes.scene(m, v)
        for m in prepare_steps(trace.recording)
        for v in ("phase", "network", "residual")
    ]
    assert len({(scene.box, *scene.anchors.values()) for scene in drawn}) == 1


@pytest.mark.parametrize("seed", range(10))
def test_the_source_is_left_and_the_sink_right(seed):
    net = tangle(seed) if seed else fv.Network(fv.family("random", 40).rows(), "s", "t")
    xs = {v: x for v, (x, _) in positions_of(net).items()}
    inner = [xs[v] for v in net.nodes if v not in (net.source, net.sink)]
    assert xs[net.source] < min(inner) and max(inner) < xs[net.sink]


def test_given_positions_win_and_the_rest_are_found():
    given = {"s": (5, 5), "t": (-20, 0)}
    net = fv.Network(tangle(2).rows(), positions=given)
    found = positions_of(net)
    assert {v: found[v] for v in given} == given
    assert len(set(found.values())) == len(net.nodes)


@pytest.mark.parametrize("spot", [(0, 0), (1e-9, 0), (1e12, 3)])
def test_awkward_positions_still_give_a_clean_picture(spot):
    positions = {"s": (0, 0), "a": spot, "b": (1, 1), "t": (2, 0)}
    net = fv.Network([("s", "a", 2), ("a", "b", 2), ("b", "t", 1)], positions=positions)
    assert_clean(fv.run(net, "fifo"))
