"""Figures, sentences and widgets, as far as Python alone can tell."""

import base64

import pytest
from matplotlib.figure import Figure

import flowviz as fv
from flowviz.core.source_lines import FunctionSource
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.step import prepare_steps
from flowviz.picture.views.structures import structures
from flowviz.player.highlight import highlighted

NET = fv.example("karzanov")
TRACE = fv.run(NET, "karzanov-blocking")


def texts(figure):
    return [text.get_text() for ax in figure.axes for text in ax.texts]


def sentences(trace):
    return [step.sentence.text for step in prepare_steps(trace.recording)]


def test_a_figure_goes_into_a_given_ax_and_its_type_scales_with_it():
    sizes = []
    for inches in 4, 8:
        figure = Figure((inches, inches))
        assert TRACE.figure(19, ax=figure.add_subplot()) is figure
        assert {"0/5", "+1", "a: 6", "value 7"} <= set(texts(figure))
        figure.draw_without_rendering()
        sizes.append(figure.axes[0].texts[0].get_fontsize())
    assert sizes[1] == pytest.approx(2 * sizes[0])


@pytest.mark.parametrize(
    "make",
    [
        lambda: NET,
        lambda: TRACE,
        lambda: fv.show(TRACE),
        lambda: fv.page(TRACE),
        lambda: fv.explore(),
        lambda: fv.compare(NET, "wave", "mpm"),
        lambda: fv.family("grid", 900),
        lambda: fv.family("grid", 2100),
    ],
)
def test_everything_that_displays_has_a_still_image(make):
    bundle = make()._repr_mimebundle_()
    data = bundle[0] if isinstance(bundle, tuple) else bundle
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "algorithm", "options", "marks"),
    [
        ("karzanov", "wave", {}, ["U, top first", "B, top first", "S", "ℓ=4"]),
        ("karzanov", "mpm", {}, ["thr 2"]),
        ("karzanov", "karzanov-blocking", {}, ["Room in Out(c)", "a: 6"]),
        ("pipeline", "fifo", {}, ["Queue, front first", "d=7"]),
        ("pipeline", "highest-label", {}, ["index b = 7", "B₇"]),
        ("pipeline", "excess-scaling", {}, ["Δ = 8"]),
        ("minimum-flow", "min-fifo", {"gap": True}, ["N′", "numb", "−3"]),
        ("minimum-flow", "min-paths", {"feasibility": "watch"}, ["s′", "t′", "0/∞"]),
    ],
)
def test_each_method_shows_its_own_structures(name, algorithm, options, marks):
    trace = fv.run(fv.example(name), algorithm, **options)
    scenes, shown = RunScenes(trace.recording), set()
    for step in prepare_steps(trace.recording):
        for scene in scenes.scene(step, scenes.views[0]), structures(step):
            shown |= {shape.text for shape in scene.shapes() if shape.kind == "text"}
    assert set(marks) <= shown


def test_sentences_give_the_numbers_and_the_reason():
    told = sentences(fv.run(fv.example("pipeline"), "fifo"))
    assert "min(excess 8, room 4) = 4 on an admissible arc to c: a saturating push" in told[6]
    assert "its label rose 2 → 3: one above b" in told[7]
    assert "stands in" in sentences(fv.run(fv.parse("s a inf\na t 4"), "fifo"))[1]
    assert "from the sink to the source" in sentences(fv.run(fv.parse("s t 1\nt s 3..5")))[-1]


def test_the_step_is_checked_and_observable():
    player, seen = fv.show(TRACE), []
    player.observe(lambda change: seen.append(change["new"]), "step")
    player.step = 3
    player.step = -1
    for bad in 30, "two", 1.5:
        with pytest.raises(fv.FlowvizError, match="step"):
            player.step = bad
    assert seen == [3, 29] and player.step == 29


@pytest.mark.parametrize("name", ["infeasible", "unbounded"])
def test_a_network_with_no_optimum_plays_to_its_proof(name):
    assert name in sentences(fv.show(fv.example(name)).trace)[-1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fv.show("s t 1"), "needs a Network"),
        (lambda: fv.show(NET, prepare_steps(TRACE.recording)), "the function prepare_steps itself"),
        (lambda: fv.show(TRACE, "fifo"), "already recorded"),
        (lambda: fv.show(TRACE, view="heights"), "no heights view"),
        (lambda: fv.show(TRACE, hide=["legnd"]), "Did you mean 'legend'"),
        (lambda: fv.show(TRACE, break_when=lambda s: s.excess["x"]), "step 0, break_when raised"),
        (lambda: fv.compare(NET, "fifo"), "2 to 6 runs"),
        (lambda: fv.compare(NET, "wave", "mpm", gap=True), "None of these"),
        (lambda: fv.compare(TRACE, fv.run(fv.example("gap"))), "different networks"),
        (lambda: fv.growth("turner-path", "fifo", sizes=[5]), "two or more"),
        (lambda: TRACE.figure(ax=[1]), "one Matplotlib Axes"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(fv.FlowvizError, match=message):
        call()


def test_compare_gives_an_option_to_the_methods_that_have_it():
    comparison = fv.compare(NET, "fifo", "dinic", labels=["exact", "zero"])
    assert repr(comparison) == "<Comparison of fifo, labels=exact; fifo, labels=zero; dinic>"


def test_growth_shows_turners_quadratic_against_linear():
    figure = fv.growth(
        "turner-path", "highest-label", relabel=["incremental", "batch"], sizes=[10, 20, 40]
    )
    incremental, batch = figure.axes[0].lines
    assert list(incremental.get_ydata()) == [73 + 37, 343 + 172, 1483 + 742]
    assert list(batch.get_ydata()) == [17 + 1, 37 + 1, 77 + 1]
    counted, bound = figure.axes[1].lines
    assert all(counted.get_ydata() <= bound.get_ydata())


def test_compare_takes_a_list_of_seeds():
    comparison = fv.compare(NET, "generic", select="random", seed=[1, 2])
    assert [trace.options["seed"] for trace in comparison.traces] == [1, 2]


def test_compare_tells_a_starting_flow_from_a_list_of_values():
    net, half = fv.parse("s a 1\na t 1"), ["1/2", "1/2"]
    assert [t[1].value for t in fv.compare(net, "fifo", "dinic", feasibility=half).traces] == [
        0.5
    ] * 2
    several = fv.compare(net, "fifo", feasibility=[half, [1, 1], "skip"])
    assert [trace.options["feasibility"] for trace in several.traces] == [half, [1, 1], "skip"]


def test_code_is_coloured_across_lines():
    lines = ("def f(x):  # if", '    """for', '    in"""', "", "    yield 'a#b' if x else r'\\''")
    found = highlighted(FunctionSource("f", lines), by_student=True)
    assert ["".join(text for _, text in spans) for spans in found] == list(lines)
    words = [(kind, text.strip()) for spans in found for kind, text in spans if kind and text]
    assert [text for kind, text in words if kind == "keyword"] == ["def", "yield", "if", "else"]
    assert {("comment", "# if"), ("string", 'in"""'), ("string", "'a#b'")} <= set(words)


def test_compare_counts_the_same_things_for_each_run():
    rows = fv.compare(NET, "fifo", "dinic", "karzanov")._rows()
    runs = [fv.run(NET, name).events for name in ("fifo", "dinic", "karzanov")]
    for row, kind in ("pushes", "push"), ("relabels", "relabel"), ("balances", "balance"):
        assert rows[row] == [str(sum(event.kind == kind for event in run) or "–") for run in runs]


@pytest.mark.parametrize("name", ["shiloach-vishkin", "dinic-trees", "karzanov"])
def test_compare_and_growth_give_the_same_work(name):
    rows = fv.compare(fv.family("layered", 20), name, "pulses")._rows()
    curve = fv.growth("layered", name, sizes=[10, 20]).axes[0].lines[0]
    assert rows["work (operations)"][0] == str(curve.get_ydata()[-1])


def test_a_watched_feasibility_stage_is_no_work():
    net = fv.parse("s a 2..6\na b 1..4\na t 3\nb t 5")
    skipped, watched = (
        fv.compare(net, "fifo", "pulses", feasibility=how)._rows() for how in ("skip", "watch")
    )
    assert skipped.pop("steps") != watched.pop("steps")
    assert skipped == watched and watched["depth"] == ["5", "3"]
