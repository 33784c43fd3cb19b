"""The course runs, and each notebook is stored in its clean form."""

import base64
import io
import re
import runpy
from pathlib import Path

import nbformat
import pytest
from course.lectures import COURSE, ROOT, cells
from PIL import Image

import flowviz as fv

NOTEBOOKS = sorted(COURSE.glob("*.ipynb"))
LECTURES = [path for path in NOTEBOOKS if path.name[:2] not in ("00", "08", "in")]
SCRIPT = runpy.run_path(str(ROOT / "scripts" / "refresh_notebooks.py"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def shown(notebook):
    """Each output's text, and whether it has a picture."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    return [
        (output.get("text") or output.data["text/plain"], "image/png" in output.get("data", ()))
        for output in outputs
    ]


@each_notebook
def test_it_has_a_test_file_of_its_own(path):
    assert Path(__file__).with_name(f"test_{path.stem.replace('-', '_')}.py").is_file()


@each_notebook
def test_it_is_small_enough_to_be_saved_with_its_players(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    assert len(re.findall(r"fv\.(?:show|quiz|practice|compare)\(", code)) <= 12
    assert path.stat().st_size < 1_000_000


@pytest.mark.parametrize("path", LECTURES, ids=lambda path: path.stem)
def test_a_lecture_ends_with_five_exercises_and_their_answers(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    _, ending = prose.split("## Exercises")
    _, *parts = re.split(r"(?m)^\*\*(\d+)\.\*\* ", ending)
    numbers, exercises = parts[::2], parts[1::2]
    assert len(numbers) >= 5
    assert numbers == [str(k + 1) for k in range(len(numbers))]
    assert [text for text in exercises if "<summary>Answer</summary>" not in text] == []


@each_notebook
@pytest.mark.sweep(every=10)
def test_it_runs_and_gives_the_stored_outputs(path):
    fresh = SCRIPT["executed"](path)
    assert "Warning" not in "".join(text for text, _ in shown(fresh))
    fresh.metadata.pop("widgets", None)  # JupyterLab saves the players, and no widget's state
    assert len(nbformat.writes(fresh).encode()) < 3_000_000
    SCRIPT["clean"](fresh)
    assert shown(fresh) == shown(nbformat.read(path, 4)), "run scripts/refresh_notebooks.py"


@each_notebook
def test_it_is_stored_with_pictures_and_without_widgets_or_timings(path):
    notebook, text = nbformat.read(path, 4), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert all(set(cell.metadata) == {"slideshow"} for cell in notebook.cells)
    assert "jupyter.widget" not in text
    assert not re.search(r"/(tmp|home|Users|var)/\w", re.sub(r'"image/png": ".*"', "", text))
    for cell in cells(path, "code"):
        assert cell.execution_count
        if re.search(r"fv\.(show|quiz|practice|compare|growth)\(", cell.source):
            picture = Image.open(io.BytesIO(base64.b64decode(cell.outputs[-1].data["image/png"])))
            has_band = max(picture.convert("RGB").getpixel((2, 2))) < 100  # it says "run me"
            assert has_band == ("fv.growth(" not in cell.source)


@each_notebook
def test_code_cells_are_short_and_use_public_names(path):
    for cell in cells(path, "code"):
        assert len(cell.source.splitlines()) <= 8
        assert not re.search(r"\._|from flowviz|import flowviz\.", cell.source)
        assert set(re.findall(r"\bfv\.(\w+)", cell.source)) <= set(fv.__all__)


@each_notebook
def test_no_slide_is_crowded(path):
    slides = []
    for cell in nbformat.read(path, 4).cells:
        kind = cell.metadata.slideshow.slide_type
        if kind in ("slide", "subslide"):
            slides.append([])
        if kind != "skip":
            slides[-1].append(cell)
    for slide in slides:
        text = re.sub(r"\$+[^$]+\$+", "x", " ".join(cell.source for cell in slide))
        assert len(re.findall(r"[\w']+", text)) <= 200, slide[0].source
        assert sum(len(cell.get("outputs", ())) for cell in slide) <= 1, slide[0].source


@each_notebook
def test_links_stay_in_the_course(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    targets = re.findall(r"\]\(([^)]+)\)", prose)
    assert [target for target in targets if not (COURSE / target).is_file()] == []
