"""The examples of the README and the manual run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from flowviz.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
@pytest.mark.sweep(every=8)
def test_the_examples_run(page, tmp_path, monkeypatch):
    """Python blocks share a namespace. In a shell block, the lines that call flowviz are run."""
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    for number, (language, code) in enumerate(blocks):
        if language == "python":
            script = tmp_path / f"example_{number}.py"  # so that a generator's source can be shown
            script.write_text(code, encoding="utf-8")
            exec(compile(code, script, "exec"), namespace)
        elif language == "sh":
            for line in re.findall(r"^flowviz (?!lab)(.*)", code, re.MULTILINE):
                result = CliRunner().invoke(main, shlex.split(line, comments=True))
                assert result.exit_code == 0, (line, result.output)


@each_page
def test_the_links_lead_to_files_and_headings(page):
    for link in re.findall(r"\]\(([^):\s]+)\)", page.read_text("utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
