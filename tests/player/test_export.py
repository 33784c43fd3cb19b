import re
import xml.etree.ElementTree as ElementTree

import pytest
from PIL import Image

import flowviz as fv
from flowviz.player import export as exports

TRACE = fv.run(fv.example("pipeline"), "fifo")
NAMES = ["</script>", "<u>x</u>", "$x^$", "Zürich"]


def pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def svg_texts(path):
    return [element.text for element in ElementTree.parse(path).findall(".//{*}text")]


@pytest.mark.slow
def test_slides_have_a_step_a_page_and_a_handout_several(tmp_path):
    assert pages(fv.export(TRACE, tmp_path / "slides.pdf", steps=range(3, 8))) == 5
    assert pages(fv.export(TRACE, tmp_path / "handout.PDF", steps=range(7), per_page=6)) == 2
    relabels = sum(event.kind == "relabel" for event in TRACE.events)
    assert pages(fv.export(TRACE, tmp_path / "some.pdf", kinds="relabel")) == relabels


def test_a_picture_shows_its_step(tmp_path):
    assert "step 6 of 33" in " ".join(svg_texts(fv.export(TRACE, tmp_path / "a.svg", step=6)))
    assert "value 9" in svg_texts(fv.export(TRACE, tmp_path / "last.svg"))
    light, dark = (
        Image.open(fv.export(TRACE, tmp_path / f"{theme}.png", step=6, theme=theme)).convert("L")
        for theme in ("light", "dark")
    )
    assert light.width == 1920 and light.getpixel((3, 3)) > 250 > 40 > dark.getpixel((3, 3))


def test_hidden_panels_are_left_out(tmp_path):
    for hide, shown in ([], True), (["sentence"], False):
        assert (
            "Push" in svg_texts(fv.export(TRACE, tmp_path / "a.svg", step=6, hide=hide))
        ) == shown


@pytest.mark.slow
def test_an_animation_has_a_frame_for_each_step(tmp_path):
    with Image.open(fv.export(TRACE, tmp_path / "a.gif", steps=range(30, 99))) as image:
        assert image.n_frames == 4


@pytest.mark.parametrize("view", ["network", "residual", "heights", "table"])
@pytest.mark.sweep(every=4)
def test_names_stay_text(tmp_path, view):
    net = fv.Network([(NAMES[i], NAMES[i + 1], 2) for i in range(3)], NAMES[0], NAMES[-1])
    trace = fv.run(net, "fifo")
    assert set(NAMES) <= set(svg_texts(fv.export(trace, tmp_path / "a.svg", step=5, view=view)))
    assert pages(fv.export(trace, tmp_path / "a.pdf", step=5, view=view)) == 1


def test_control_characters_do_not_break_an_svg(tmp_path):
    trace = fv.run(fv.Network([("s", "a\0\x1b\nb", 2), ("a\0\x1b\nb", "t", 1)]), "fifo")
    assert "a   b" in svg_texts(fv.export(trace, tmp_path / "a.svg", step=1))


@pytest.mark.slow
def test_a_page_of_200_steps_is_small_and_loads_nothing(tmp_path):
    trace = fv.run(fv.example("karzanov"), "fifo")
    assert len(trace) >= 200
    page = fv.export(trace, tmp_path / "a.html").read_text(encoding="utf-8")
    assert len(page.encode()) < 300_000
    assert re.findall(r"https?://[^\"\s]+", page) == ["http://www.w3.org/2000/svg"]


@pytest.mark.parametrize("ending", ["html", "pdf", "gif"])
def test_too_many_steps_are_refused_before_any_drawing(tmp_path, monkeypatch, ending):
    trace = fv.run(fv.family("turner-path", 70), "highest-label")
    monkeypatch.delattr(exports, "RunScenes")
    with pytest.raises(fv.FlowvizError, match=r"at most .* Choose fewer: steps=range"):
        fv.export(trace, tmp_path / f"a.{ending}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "how", "message"),
    [
        ("a.doc", {}, "End its name in .html"),
        ("a.png", {"step": 99}, "no step 99"),
        ("a.png", {"steps": range(3)}, "shows one step"),
        ("a.pdf", {"kinds": ["relable"]}, "Did you mean 'relabel'"),
        ("a.pdf", {"kinds": ["freeze"]}, "nothing to write"),
        ("a.pdf", {"step": 1, "steps": [2]}, "not both"),
        ("a.gif", {"per_page": 4}, "only for a PDF"),
        ("a.svg", {"view": "layered"}, "fifo has no layered view"),
        ("a.svg", {"theme": "drak"}, "Did you mean 'dark'"),
        ("a.html", {"hide": ["cod"]}, "Did you mean 'code'"),
    ],
)
def test_a_bad_request_names_its_cause_and_keeps_the_old_file(tmp_path, name, how, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(fv.FlowvizError, match=message):
        fv.export(TRACE, tmp_path / name, **how)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]


def test_a_slide_says_what_the_reader_guessed(tmp_path):
    trace = fv.run(fv.parse("from;to;capacity\ns;a;1,5\na;t;2"))
    assert "taken as the decimal 1.5" in fv.export(trace, tmp_path / "a.svg").read_text("utf-8")
    bare = fv.export(trace, tmp_path / "b.svg", hide="legend")
    assert "taken as" not in bare.read_text("utf-8")
