"""Dinic's algorithm with trees: its counts, its rules and its forest on screen."""

from collections import Counter

import pytest
from oracles import random_network
from overlaps import faults

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.core.proof import potentials
from flowviz.methods.parts.layered import Remove
from flowviz.methods.parts.trees import Cut, Link, Send
from flowviz.methods.trees import tree_blocking
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.step import prepare_steps

RUN = fv.run(fv.example("shared-path"), "dinic-trees")
ARC = {arc.tail + arc.head: arc for arc in RUN.network.arcs}


def kinds(trace):
    return Counter(event.kind for event in trace.events)


def test_the_broom():
    trees, paths = (kinds(fv.run(fv.family("broom", 20), m)) for m in ("dinic-trees", "dinic"))
    assert [trees[kind] for kind in ("link", "cut", "send")] == [27, 18, 9]
    assert [paths[kind] for kind in ("advance", "push")] == [99, 99]


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.sweep(every=3)
def test_it_sends_along_dinics_paths_and_each_link_or_cut_lowers_the_potential(seed):
    net = random_network(seed, most=14)
    trees, paths = (trace_for_display(net, name) for name in ("dinic-trees", "dinic"))
    sent = [(e.arcs, e.amount) for e in trees.events if e.kind == "send"]
    assert sent == [(e.arcs, e.amount) for e in paths.events if e.kind == "path"]
    curve = [potentials(state)[0].value for state in trees.recording.walk()]
    for k, event in enumerate(trees.events):
        assert event.kind not in ("link", "cut") or curve[k + 1] == curve[k] - 1
        assert event.kind != "send" or trees.events[k + 1 + len(event.arcs)].kind == "cut"


def test_a_students_copy_is_called_for_each_phase():
    net = fv.example("blocking-not-maximum")
    copy = fv.run(net, tree_blocking, rules="dinic-trees")
    assert copy.events == fv.run(net, "dinic-trees").events and kinds(copy)["layer"] == 2


@pytest.mark.parametrize(
    ("step", "event", "words"),
    [
        (3, Link(ARC["uv"]), "The root of the source's tree is s, not u."),
        (3, Remove("s"), "s is no dead end: it can link s → a."),
        (3, fv.Push(ARC["sa"], 2), "Flow moves only as part of a send"),
        (5, Send((ARC["sa"], ARC["au"]), 2), "The root of the source's tree is u, not t."),
        (8, Send((ARC["sa"], ARC["au"]), 2), "A send takes the tree path s → a → u → v → w → t."),
        (8, Remove("t"), "t is the sink, so a send is next."),
        (10, Cut(ARC["sa"]), "The send goes on with a push of 2 on a → u."),
        (14, Link(ARC["sb"]), "The tree arc s → a is saturated. Cut it first."),
        (14, Cut(ARC["uv"]), "u → v has room and leads to no deleted node, so it stays."),
        (14, Cut(ARC["sb"]), "s → b is not a tree arc."),
        (25, Link(ARC["sg"]), "The tree arc s → b leads to a deleted node. Cut it first."),
        (26, Link(ARC["sb"]), "b is a known dead end."),
    ],
)
def test_a_wrong_move_is_refused(step, event, words):
    def wrong(state):
        yield from (*RUN.events[:step], event)

    assert words in fv.run(RUN.network, wrong, rules="dinic-trees").fault.message


def test_the_forest_is_bold_and_a_send_lights_its_whole_path():
    scenes, views = RunScenes(RUN.recording), ("phase", "network", "residual", "layered")
    steps = {}
    for step in (next(prepare_steps(RUN.recording, k, k)) for k in (9, 15, len(RUN))):
        steps[step.state.step] = {view: scenes.scene(step, view) for view in views}
        assert not any(map(faults, steps[step.state.step].values()))

    def arcs(step, view, role):
        groups = steps[step][view].groups.values()
        drawn = {g.subject for g in groups for shape in g.shapes if shape.role == role}
        return {name for name, arc in ARC.items() if f"a{arc.index}" in drawn}

    for view in views:
        assert arcs(9, view, "bold") == arcs(9, view, "accent") == {"sa", "au", "uv", "vw", "wt"}
        assert arcs(15, view, "bold") == {"au", "uv", "vw", "wt"}
        assert arcs(len(RUN), view, "bold") == set()
    assert "plain parent pointers" in next(prepare_steps(RUN.recording)).sentence.text
