"""The examples of the README and the manual run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner

from flowviz.cli import main

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
MANUAL = sorted((ROOT / "docs").glob("*.md"))
CODE_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", [README, *MANUAL], ids=lambda page: page.name)


def prose(page):
    """Return the text of a page without its blocks of code, whose comments look like headings."""
    return CODE_BLOCK.sub("", page.read_text("utf-8"))


def relative_links(page):
    """Return the targets of a page's links and pictures, apart from those on other servers."""
    return re.findall(r"\]\(([^):]+)\)", prose(page))


def anchors(page):
    """Return the anchors that GitHub gives the headings of a page."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    """Work in a folder with the files that the examples read: the samples, and a lecture."""
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    (tmp_path / "my-lectures").mkdir()
    lecture = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# Flows")])
    nbformat.write(lecture, tmp_path / "my-lectures" / "flows.ipynb")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@each_page
@pytest.mark.sweep(every=8)
def test_the_examples_run(page, readers_folder):
    """Python blocks share a namespace. In a shell block, the lines that call flowviz are run."""
    namespace = {}
    for number, (language, code) in enumerate(CODE_BLOCK.findall(page.read_text("utf-8"))):
        if language == "python":
            # The code is in a file, so that a generator's source can be shown.
            script = readers_folder / f"example_{number}.py"
            script.write_text(code, encoding="utf-8")
            exec(compile(code, script, "exec"), namespace)
        elif language == "sh":
            for line in re.findall(r"^flowviz (?!lab)(.*)", code, re.MULTILINE):
                result = CliRunner().invoke(main, shlex.split(line, comments=True))
                assert result.exit_code == 0, (line, result.output)


@each_page
def test_the_links_and_pictures_lead_to_files_and_headings(page):
    for link in relative_links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            assert anchor in anchors(target), link


def test_the_readme_links_to_every_page():
    assert {f"docs/{page.name}" for page in MANUAL} <= set(relative_links(README))
