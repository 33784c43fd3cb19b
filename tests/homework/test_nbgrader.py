"""The sample goes through nbgrader. scripts/check_nbgrader.sh installs it and runs this."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

SAMPLE = Path(__file__).parents[2] / "assets" / "nbgrader"
NOTEBOOK = Path("flows", "max-flow.ipynb")


@pytest.mark.slow
def test_nbgrader_gives_the_points_only_to_the_right_function(tmp_path):
    pytest.importorskip("nbgrader")
    course = shutil.copytree(SAMPLE, tmp_path / "course")

    def nbgrader(*arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=course, check=True)

    nbgrader("generate_assignment", "flows")
    solution = nbformat.read(course / "source" / NOTEBOOK, 4).cells[2].source
    assert "R[v][u] += d" not in (course / "release" / NOTEBOOK).read_text()
    handed_in = {
        "right": solution,
        "forgetful": solution.replace("R[v][u] += d", "pass"),
        "idle": "",
    }
    for student, code in handed_in.items():
        notebook = nbformat.read(course / "release" / NOTEBOOK, 4)
        notebook.cells[2].source = code or notebook.cells[2].source
        (path := course / "submitted" / student / NOTEBOOK).parent.mkdir(parents=True)
        nbformat.write(notebook, path)
    nbgrader("autograde", "flows")
    nbgrader("export")

    rows = csv.DictReader((course / "grades.csv").read_text().splitlines())
    scores = {row["student_id"]: float(row["score"]) for row in rows}
    assert scores == {"right": 5, "forgetful": 0, "idle": 0}
    [error] = nbformat.read(course / "autograded" / "forgetful" / NOTEBOOK, 4).cells[3].outputs
    assert error.ename == "AssertionError"
    assert "it was left alone" in error.evalue and "\n  s a 1" in error.evalue
