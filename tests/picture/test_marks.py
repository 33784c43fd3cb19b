"""What a step draws: its changes as old → new, its cut, its gap, and the view from afar."""

import pytest
from lecture_networks import TYPED, typed
from matplotlib.path import Path as Polygon
from overlaps import faults

import flowviz as fv
from flowviz.core.formatting import fmt_short
from flowviz.picture.print.documents import handout
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Text
from flowviz.picture.step import prepare_steps
from flowviz.picture.views.structures import structures


def drawn(trace, view="network"):
    scenes = RunScenes(trace.recording)
    for step in prepare_steps(trace.recording):
        yield step, scenes.scene(step, view)


def words(group):
    return "".join(shape.text for shape in group.shapes if isinstance(shape, Text))


def last_scene(trace, view="network"):
    return RunScenes(trace.recording).scene(next(prepare_steps(trace.recording, len(trace))), view)


@pytest.mark.parametrize("algorithm", ["fifo", "karzanov", "min-fifo"])
@pytest.mark.parametrize("name", [*TYPED, "cities"])
@pytest.mark.sweep(every=4)
def test_each_changed_number_is_drawn_as_old_and_new(name, algorithm):
    trace = fv.run(typed(name), algorithm)
    net, sign = trace.network, -1 if "min" in algorithm else 1
    for step, scene in drawn(trace):
        expected = {}
        if step.event and step.event.operation:
            old, new = trace[step.state.step - 1], step.state
            for arc in (arc for arc in net.arcs if old.flow[arc] != new.flow[arc]):
                expected[f"a{arc.index}.pill"] = old.flow[arc], new.flow[arc]
            for k, v in enumerate(net.nodes):
                if old.label[v] != new.label[v]:
                    expected[f"n{k}.label"] = old.label[v], new.label[v]
                if old.excess[v] != new.excess[v] and v == new.goal:
                    expected[f"n{k}.value"] = old.value, new.value
                elif old.excess[v] != new.excess[v] and v != new.start:
                    expected[f"n{k}.excess"] = sign * old.excess[v], sign * new.excess[v]
            assert {
                key
                for key, group in scene.groups.items()
                if "→" in words(group) and "stack" not in key
            } == set(expected)
        for key, (before, after) in expected.items():
            left, right = words(scene.groups[key]).replace("+", "").removeprefix("d=").split("→")
            assert left == fmt_short(before) and right.startswith(fmt_short(after)), (
                step.state.step,
                key,
            )
            assert min(s.size for s in scene.groups[key].shapes if isinstance(s, Text)) >= 12
        assert not faults(scene)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (999_999, "1M"),
        (999_499, "999k"),
        (9999, "9999"),
        (12500, "12,500"),
        (750_000, "750k"),
        (1_250_000, "1.25M"),
        (-9_123_456, "−9.12M"),
    ],
)
def test_a_long_number_is_grouped_or_abbreviated(number, text):
    assert fmt_short(number) == text


def looks(trace):
    scene, net = last_scene(trace), trace.network
    found = {}
    for arc in net.arcs:
        found.setdefault(scene.groups[f"a{arc.index}"].look, set()).add(arc.tail + arc.head)
    notes = {
        key: words(group) for key, group in scene.groups.items() if key[0] == "a" and ".cut" in key
    }
    return found["counted"], found.get("uncounted"), notes


def test_an_arc_that_enters_the_cut_does_not_look_counted():
    trace = fv.run(typed("six"))
    assert looks(trace) == ({"ac", "dc", "dt"}, {"cb"}, {"a4.cut": "enters: counts 0"})
    scene = last_scene(trace)
    shaded = [Polygon(shape.points, closed=False) for shape in scene.groups["side.cut"].shapes]
    inside = [
        v
        for k, v in enumerate(trace.network.nodes)
        if any(cell.contains_point(scene.anchors[f"n{k}"]) for cell in shaded)
    ]
    assert inside == trace.cut


def test_other_certificates_say_what_the_arcs_against_them_do():
    net = fv.parse("s a 3..9\na t 5..9\nt a 1..2\na s 1")
    assert looks(fv.run(net, "fifo"))[1:] == ({"ta"}, {"a2.cut": "enters: −1"})
    assert looks(fv.run(net, "min-fifo"))[1:] == ({"ta"}, {"a2.cut": "enters: −2"})
    stuck = fv.show(fv.parse("s a 3\na t 5..6")).trace
    assert looks(stuck) == ({"at"}, {"sa"}, {"a0.cut": "at most 3"})


def test_the_empty_level_of_a_gap_is_drawn():
    trace = fv.run(fv.example("gap"), "highest-label", gap=True)
    for step, scene in drawn(trace, "heights"):
        assert ("gap" in scene.groups) == (getattr(step.event, "why", "") == "gap")
        if "gap" in scene.groups:
            assert step.before.gap not in trace[step.state.step - 1].label.values()
            assert words(scene.groups["gap"]) == f"no node at {step.before.gap}"
            assert "gap" in {shape.role for shape in structures(step).shapes()}


def test_each_supply_is_drawn_from_its_lower_bounds():
    trace = fv.run(typed("bounds"), "min-fifo", feasibility="watch")
    scene = next(scene for step, scene in drawn(trace) if step.state.step == 1)
    assert words(scene.groups["n1.excess"]) == "2 − 1→b=+1"
    assert words(scene.groups["a0.pill"]) == "[2, 6]→4"


def test_the_overview_shows_labels_excesses_and_flows():
    trace = fv.run(fv.family("grid", 902), "fifo", max_steps=4000)
    scenes, state = RunScenes(trace.recording), trace[4000]
    assert scenes.views == ("overview",)
    groups = scenes.scene(next(prepare_steps(trace.recording, 4001)), "overview").groups
    nodes = [(f"n{k}", v) for k, v in enumerate(state.net.nodes) if v not in "st"]
    shades = sorted(
        (state.label[v], int(groups[f"{k}.shade"].shapes[0].role[6:])) for k, v in nodes
    )
    discs = sorted(
        (state.excess[v], groups[k].shapes[-1].rect.width) for k, v in nodes if state.excess[v]
    )
    widths = sorted(
        (flow, groups[f"a{arc.index}"].shapes[0].width) for arc, flow in state.flow.items() if flow
    )
    for pairs in shades, discs, widths:
        sizes = [size for _, size in pairs]
        assert sizes == sorted(sizes) and sizes[0] < sizes[-1]


def test_a_handout_page_has_one_title_and_one_legend():
    scenes = RunScenes(fv.run(typed("six")).recording)
    [page] = handout(scenes, [range(1, 7)], "network", [], 6, "light")
    texts = [text.get_text() for ax in page.axes for text in ax.texts]
    assert (texts.count("FIFO push-relabel"), texts.count("flow/capacity")) == (1, 1)
    assert any(text.startswith("Step 6 of") for text in texts)
