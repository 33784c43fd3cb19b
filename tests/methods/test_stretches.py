"""Highest label's stretches and the potential Ψ, against their definitions."""

import math
from fractions import Fraction
from itertools import groupby

import pytest
from rule_cases import built_in_runs

import flowviz as fv
from flowviz.core.proof import counts, potentials
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.run_summary import summarize
from flowviz.picture.step import prepare_steps


def routes(*widths):
    """Bundles of routes in a row, each of which is an expensive stretch if it is wide enough."""
    hubs = ["s", *(f"hub{k}" for k in range(1, len(widths))), "t"]
    arcs = []
    for k, width in enumerate(widths):
        for i in range(width):
            arcs += [(hubs[k], f"v{k}.{i}", 1), (f"v{k}.{i}", hubs[k + 1], 2)]
    return fv.Network(arcs)


def by_definition(state, limit):
    labels = state.label.values()
    return Fraction(sum(k <= state.label[v] for v in state.active for k in labels), limit)


def test_the_counts_of_the_two_examples():
    assert fv.run(fv.example("pipeline"), "highest-label")[-1].stretches == (4, 7, 0, 4, 0)
    trace = fv.run(fv.example("twelve-routes"), "highest-label")
    assert trace[-1].stretches == (7, 1, 1, 0, 12)
    assert [trace[k].psi for k in (12, 13, 15)] == [0, Fraction(12 * 13, 7), Fraction(11 * 13, 7)]
    assert summarize(trace.recording).shaded == [("expensive stretch", 14, 37)]


def test_the_first_two_potentials_and_the_first_counts_are_those_of_every_order():
    net = fv.example("pipeline")
    ours, other = (fv.run(net, name)[3] for name in ("highest-label", "generic"))
    assert potentials(ours)[:2] == potentials(other)
    assert [c.name for c in counts(ours)[:3]] == [c.name for c in counts(other)]


def test_each_step_keeps_the_proof():
    runs = [trace for trace, _ in built_in_runs("highest-label", 24)]
    runs += [fv.run(routes(*w), "highest-label") for w in [(14, 14), (20, 3), (16, 16, 12)]]
    expensive_seen = 0
    for trace in runs:
        limit, n = math.ceil(math.sqrt(2 * len(trace.network.arcs))), trace[0].n
        states, operations, relabelings = list(trace), [], 0
        for before, event, after in zip(states, trace.events, states[1:], strict=False):
            assert after.psi == after.labelled * by_definition(after, limit)
            relabelings += event.kind == "set_labels"
            if before.labelled and event.operation:
                partial = event.kind == "push" and after.residual[event.arc] > 0
                highest = max(before.label[v] for v in before.queue)
                operations.append(((highest, relabelings), partial, before.psi - after.psi))
                assert after.psi - before.psi <= Fraction(
                    -before.numb[highest] if partial else n, limit
                )
        stretches = [
            [fall for _, partial, fall in group if partial]
            for _, group in groupby(operations, key=lambda operation: operation[0])
        ]
        expensive = [falls for falls in stretches if len(falls) > limit]
        assert all(fall >= 1 for falls in expensive for fall in falls)
        paid = sum(map(len, expensive))
        cheap = sum(map(len, stretches)) - paid
        assert trace[-1].stretches == (limit, len(stretches), len(expensive), cheap, paid)
        assert len(summarize(trace.recording).shaded) == len(expensive)
        expensive_seen += len(expensive)
    assert expensive_seen >= 4


@pytest.mark.parametrize(("step", "lit"), [(12, False), (13, True), (37, True), (38, False)])
def test_the_row_at_the_highest_label_is_lit(step, lit):
    recording = fv.run(fv.example("twelve-routes"), "highest-label").recording
    scene = RunScenes(recording).scene(next(prepare_steps(recording, step, step)), "heights")
    assert ("row" in scene.groups) == lit
    if lit:
        band = scene.groups["row"].shapes[0].rect
        assert band.centre[1] == scene.groups["n1"].shapes[-1].at[1]


@pytest.mark.parametrize(("width", "expensive"), [(4, 0), (5, 0), (6, 1)])
def test_a_stretch_is_expensive_only_with_more_than_k_pushes(width, expensive):
    stretches = fv.run(routes(width), "highest-label")[-1].stretches
    assert (stretches.K, stretches.expensive) == (4 if width == 4 else 5, expensive)
