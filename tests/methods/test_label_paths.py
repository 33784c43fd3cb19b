"""Shortest augmenting paths by labels: the worked counts, the rules and the picture."""

from collections import Counter

import pytest

import flowviz as fv
from flowviz.core import events as ev
from flowviz.methods.label_paths import label_paths
from flowviz.methods.parts.paths import Advance
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.step import prepare_steps

DETOURS = fv.example("detours")
sa, sb, at, au, *_ = DETOURS.arcs


def lengths(trace):
    return [len(event.arcs) for event in trace.events if event.kind == "path"]


@pytest.mark.parametrize(("gap", "relabels"), [(False, 8), (True, 7)])
def test_the_counts_on_the_pipeline(gap, relabels):
    trace = fv.run(fv.example("pipeline"), "label-paths", gap=gap)
    done = Counter(event.kind for event in trace.events)
    assert (done["path"], done["advance"], done["relabel"]) == (4, 20, relabels)


def test_the_labels_of_the_source_are_the_phases_of_dinic():
    trace = fv.run(DETOURS, "label-paths")
    assert list(dict.fromkeys(state.label["s"] for state in trace))[1:] == [2, 3, 4, 6]
    assert lengths(trace) == lengths(fv.run(DETOURS, "dinic")) == [2, 3, 4, 4]


def test_the_nodes_above_the_gap_are_a_minimum_cut_and_the_run_stops_there():
    for seed in range(20):
        trace = fv.run(net := fv.family("random", 12, seed), "label-paths", gap=True)
        gaps = [k for k, e in enumerate(trace.events) if getattr(e, "why", "") == "gap"]
        assert gaps in ([], [len(trace) - 2])
        side = {v for v, d in trace[-1].label.items() if d > trace[-1].first_gap}
        crossing = [arc for arc in net.arcs if arc.tail in side and arc.head not in side]
        assert sum(arc.capacity for arc in crossing) == trace.value


def test_a_students_copy_passes_and_so_does_a_start_from_zero():
    def from_zero(state):
        steps = label_paths(state)
        yield ev.SetLabels(dict.fromkeys(next(steps).labels, 0))
        yield from steps

    for generator in label_paths, from_zero:
        assert fv.run(DETOURS, generator, rules="label-paths", gap=False).value == 6


@pytest.mark.parametrize(
    ("played", "event", "rule"),
    [
        (0, ev.SetLabels({"s": 3}), "valid labels"),
        (0, ev.SetLabels(dict.fromkeys("sabuvt", 1)), "valid labels"),
        (1, Advance(sb), "admissible arc"),
        (1, Advance(at), "path"),
        (1, ev.Relabel("a", 2), "relabel only when stuck"),
        (1, ev.Relabel("b", 3), "tip of the path"),
        (1, ev.Relabel("t", 1), "valid labels"),
        (1, ev.SetLabels({"s": 6}), "one label at a time"),
        (5, ev.Relabel("a", 2), "finish the path"),
        (7, ev.Relabel("a", 3), "new label"),
        (7, ev.Push(sa, 2), "bottleneck"),
        (48, ev.Relabel("s", 6), "d(s) below n"),
    ],
)
def test_a_wrong_step_is_refused(played, event, rule):
    def mine(state):
        yield from fv.run(DETOURS, "label-paths").events[:played]
        yield event

    trace = fv.run(DETOURS, mine, rules="label-paths")
    assert (trace.fault.rule, len(trace)) == (rule, played + 1)


@pytest.mark.parametrize("view", ["heights", "wide"])
def test_the_heights_show_the_path_going_down(view):
    trace = fv.run(DETOURS, "label-paths")
    scenes, longest = RunScenes(trace.recording), 0
    for step in prepare_steps(trace.recording):
        groups = scenes.scene(step, view).groups.values()
        lit = [g for g in groups if any(shape.role == "stroke-accent" for shape in g.shapes)]
        assert {group.subject for group in lit} == {f"a{arc.index}" for arc in step.state.path}
        assert all(g.shapes[0].points[0][1] < g.shapes[0].points[-1][1] for g in lit)
        longest = max(longest, len(lit))
    assert longest == 4


def test_by_hand_the_paths_and_the_relabels_are_written():
    moves = ["s a t 2", "relabel a 2", "d(s) = 3", "s a u t 2", "s a u v t 1"]
    verdict = fv.check(DETOURS, moves, "label-paths")
    assert verdict.line == 5 and "No admissible path that begins s → a" in verdict.message
