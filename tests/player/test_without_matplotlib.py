"""All but painting works where NumPy, Matplotlib and Pillow cannot be imported."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from flowviz.methods import METHODS

ASSIGNMENT = Path(__file__).parents[2] / "notebooks" / "sample-assignment.toml"
# The network has no positions, so it needs a layout. It is layered and planar, for every method.
BLOCKED = """
import sys
class Blocker:  # IPython would take a None in sys.modules for a module that is there.
    def find_spec(self, name, *_):
        if name in ("numpy", "matplotlib", "PIL"):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
sys.meta_path.insert(0, Blocker())
import flowviz as fv
net = fv.parse("s a 3\\ns b 2\\na c 2\\nb c 2\\nb d 1\\nc t 3\\nd t 2")
"""
PAGES = """
from flowviz.cli import main
from flowviz.methods import METHODS
for name in METHODS:
    fv.export(fv.run(net, name), f"{name}.html")
net.save("net.json")
main(["export", "net.json", "-o", "command.html"])
"""
WIDGETS = """
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
InteractiveShell.instance()
for made in (
    fv.show(net), fv.page(net), fv.edit(net), fv.explore(net), fv.compare(net, "fifo", "dinic"),
    fv.practice(net), fv.practice(net, "ford-fulkerson"), fv.quiz(net, "fifo"),
    fv.assignment("sample-assignment.toml", "ada"),
):
    with capture_output() as captured:
        display(made)
    shown = {kind for output in captured.outputs for kind in output.data} - {"text/plain"}
    assert shown and "image/png" not in shown, (made, shown)
    assert not captured.stdout + captured.stderr, captured.stdout + captured.stderr
"""
PAINTING = """
for paint in (
    lambda: fv.export(fv.run(net), "slides.pdf"),
    lambda: fv.export(fv.run(net), "handout.pdf", per_page=4),
    lambda: fv.growth("turner-path", "fifo"),
    fv.compare(net, "fifo", "dinic").figure,
):
    try:
        paint()
    except fv.FlowvizError as error:
        print(error)
"""


def run_blocked(code, folder):
    command = [sys.executable, "-c", BLOCKED + code]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_method_exports_a_page(tmp_path):
    run_blocked(PAGES, tmp_path)
    pages = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("*.html")}
    assert set(pages) == {*METHODS, "command"}
    assert all("data-frames=" in page for page in pages.values())


@pytest.mark.parametrize("form", ["html", "widget"])
def test_widgets_are_displayed_without_a_still_picture(tmp_path, monkeypatch, form):
    monkeypatch.setenv("FLOWVIZ_OUTPUT", form)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shutil.copy(ASSIGNMENT, tmp_path)
    run_blocked(WIDGETS, tmp_path)


def test_painting_says_what_it_needs(tmp_path):
    said = run_blocked(PAINTING, tmp_path).splitlines()
    assert said == ["Painting this needs Matplotlib. Run `pip install matplotlib`."] * 4
    assert not list(tmp_path.iterdir())
