"""Assignment files, each student's instances, answers files and their marks."""

import csv
import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from a_class import hand_in
from click.testing import CliRunner

import flowviz as fv
from flowviz.cli import homework
from flowviz.homework.assignments.answers import Answers, load_answers
from flowviz.homework.assignments.assignment import load_assignment
from flowviz.homework.assignments.hash_random import HashRandom
from flowviz.homework.assignments.instances import instance
from flowviz.homework.questions import operations

TESTS = Path(__file__).parents[1]
SAMPLE = TESTS.parent / "assets" / "homework" / "preflows.toml"
STORED = TESTS / "stored" / "assignment-1.toml"
SHORT = '''title = "Short"
[[problem]]
algorithm = "fifo"
points = 2.5
network = """
s a 3
a t 3
"""
'''


def written(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "assignment.toml"
    path.write_bytes(text.encode(encoding))
    return path


def digest(path, students=("ada", "zoë", "20261234")):
    assignment, facts = load_assignment(path), []
    for student in students:
        for problem in assignment.problems:
            task = instance(assignment, problem, student)
            facts.append([task.trace.network.rows(), task.trace.options.get("feasibility")])
            facts.append(task.question and [task.question.answer, dict(task.question.state.excess)])
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def test_instances_never_change():
    """Students' answers are worthless on other networks. If this fails, undo the change."""
    rng = HashRandom("seed", 1)
    assert [rng.between(0, 999) for _ in range(4)] == [591, 239, 624, 207]
    assignment = load_assignment(STORED)
    net = instance(assignment, assignment.problems[0], "ada").trace.network
    assert ", ".join(f"{arc} {arc.capacity}" for arc in net.arcs) == (
        "s→a 8, s→b 4, a→b 3, a→c 1, a→d 1, b→d 1, c→t 2, d→t 5"
    )
    assert digest(STORED) == "28bba2cb349ad1e4"


def test_instances_do_not_depend_on_the_hash_seed():
    code = "from homework.test_assignments import *; print(digest(STORED, ['ada']))"
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    other = subprocess.check_output([sys.executable, "-c", code], cwd=TESTS, env=environment)
    assert other.decode().strip() == digest(STORED, ["ada"])


def test_instances_differ_are_alike_in_length_and_hold_what_is_taught():
    assignment = load_assignment(SAMPLE)
    taught = {"fifo": "relabel", "karzanov": "balance", "minimum": "relabel", "batch": "set_labels"}
    for problem in (problem for problem in assignment.problems if problem.name in taught):
        traces = [instance(assignment, problem, f"s{k}").trace for k in range(12)]
        assert len({trace.network for trace in traces}) == 12
        for trace in traces:
            kinds = [event.kind for _, event in operations(trace)]
            assert 9 <= len(kinds) <= 12
            assert taught[problem.name] in kinds


def test_format_1_files_open_and_earn_the_same_marks(tmp_path):
    shutil.copy(TESTS / "stored" / "answers-1.json", tmp_path)
    [result] = fv.grade(STORED, tmp_path).results
    assert (result.student, result.note) == ("ada", "")
    assert [name for name, mark in result.marks.items() if not mark] == ["label", "karzanov"]
    assert result.total == 20.5


@pytest.mark.slow
def test_a_class_of_200_gets_the_marks_that_it_earned(tmp_path):
    problems = ['algorithm = "fifo"\nname = "fifo"', 'algorithm = "min-fifo"\nask = "cut"']
    path = written(tmp_path, "".join(f"[[problem]]\n{p}\nmoves = [4, 16]\n" for p in problems))
    earned = hand_in(load_assignment(path), tmp_path, 200)
    grades = fv.grade(path, tmp_path, tmp_path / "marks.csv")
    assert {result.file: result.marks or None for result in grades.results} == earned
    assert {result.total for result in grades.results} == {0, 1, 2, None}
    rows = list(csv.DictReader(io.StringIO((tmp_path / "marks.csv").read_text("utf-8-sig"))))
    assert len(rows) == 200
    assert sum(row["note"].startswith("Not graded") and not row["total"] for row in rows) == 20
    assert any("Wrong move at line" in row["feedback fifo"] for row in rows)


def test_every_kind_of_problem_is_marked(tmp_path):
    earned = hand_in(load_assignment(SAMPLE), tmp_path, 6)
    assert {r.file: r.marks for r in fv.grade(SAMPLE, tmp_path).results} == earned


def submit(folder, file, student, text, **extra):
    assignment = load_assignment(folder / "assignment.toml")
    path = folder / file
    path.parent.mkdir(exist_ok=True)
    Answers(assignment.title, assignment.version, student, {"1": text}).save(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | extra))


def test_nothing_in_a_submission_is_trusted(tmp_path):
    path = written(tmp_path, SHORT)
    (tmp_path / "right.txt").write_text("push a t 3")
    submit(tmp_path, "a.json", "a", "push a t 1", marks={"1": 9}, network="s a 1\na t 1")
    submit(tmp_path, "b.json", "b", str(tmp_path / "right.txt"))
    submit(tmp_path, "c.json", "c", "push a t 3", assignment="Other", version="0")
    submit(tmp_path, "d/answers.json.txt", "D ", "push a t 3", version="0")
    submit(tmp_path, "e.json", "a", "push a t 3")
    submit(tmp_path, ".ipynb_checkpoints/e.json", "a", "push a t 3")
    results = fv.grade(path, tmp_path).results
    assert [(r.student, r.total) for r in results] == [
        ("a", 0), ("a", 2.5), ("b", 0), ("c", None), ("d", 2.5), ("", None),
    ]  # fmt: skip
    notes = [r.note for r in results]
    assert "2 files" in notes[0] and "another assignment" in notes[3] and "version" in notes[4]


def test_no_cell_is_a_formula(tmp_path):
    path = written(tmp_path, SHORT.replace("points", 'name = "1"\npoints'))
    for k, student in enumerate(["=1+1", "+1", "-1", "@sum(a1)", "x;=1+1", "<b>x</b>"]):
        submit(tmp_path, f"={k}.json", student, "\t=2+2;=3+3\ud800")
    grades = fv.grade(path, tmp_path, tmp_path / "marks.csv")
    for delimiter in ",;\t":
        rows = csv.reader(io.StringIO(grades.to_csv()), delimiter=delimiter)
        assert not [cell for row in rows for cell in row if cell.lstrip()[:1] in set("=+-@")]
    assert "'=1+1" in grades.to_csv()
    assert "<b>" not in grades._repr_html_()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows(tmp_path, encoding):
    path = written(tmp_path, SHORT.replace("Short", "Flüsse").replace("\n", "\r\n"), encoding)
    assert load_assignment(path).title == "Flüsse"
    submit(tmp_path, "a.json", "zoë", "push a t 3")
    (tmp_path / "a.json").write_bytes((tmp_path / "a.json").read_text().encode(encoding))
    assert load_answers(tmp_path / "a.json").student == "zoë"
    assert fv.grade(path, tmp_path).results[0].total == 2.5


def test_a_seed_is_never_read_by_a_guess(tmp_path):
    with pytest.raises(fv.FlowvizError, match="Save it as UTF-8"):
        load_assignment(written(tmp_path, 'seed = "été"\n' + SHORT, "cp1252"))


FIFO = '[[problem]]\nalgorithm = "fifo"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("title = Short", "not TOML.*line 1"),
        ('title = "x"', "no problems"),
        ("format = 3\n" + FIFO, "format 3.*Upgrade"),
        ("[[problem]]\npoints = 1", "problem 1: Name its method"),
        (FIFO + FIFO + "pionts = 1", "problem 2.*Did you mean 'points'"),
        (FIFO + 'points = "2"', "must be a number"),
        (FIFO + "points = -1", "from 0 to 1000"),
        (FIFO + 'ask = "stack"', "does not suit fifo"),
        (FIFO + 'ask = "batch"', "needs the option relabel"),
        (FIFO + "nodes = 99", "from 4 to 12"),
        (FIFO + "moves = [9, 3]", "a range like"),
        (FIFO + 'contains = "freeze"', "Choose from relabel, push"),
        (FIFO + 'network = "s t 1"\nnodes = 5', "nodes describes generated networks"),
        (FIFO + FIFO + "name = 1", "name '1' too"),
        ('[[problem]]\nalgorithm = "dinic"', "cannot be worked in the notebook"),
    ],
)
def test_a_faulty_assignment_is_explained(tmp_path, text, words):
    with pytest.raises(fv.FlowvizError, match=f"assignment.toml.*{words}"):
        load_assignment(written(tmp_path, text))


def test_a_question_that_never_arises_is_the_assignments_fault(tmp_path):
    assignment = load_assignment(written(tmp_path, FIFO + 'ask = "label"\nnetwork = "s t 1"'))
    with pytest.raises(fv.FlowvizError, match=r"problem 1: .*no occasion"):
        instance(assignment, assignment.problems[0], "ada")


def test_the_command_reports_a_damaged_file_and_grades_the_rest(tmp_path):
    path = written(tmp_path, SHORT)
    submit(tmp_path, "a.json", "ada", "push a t 3")
    (tmp_path / "b.json").write_text('{"format": 1, "kind')
    result = CliRunner().invoke(homework.grade, [str(path), str(tmp_path)])
    assert result.exit_code == 0
    assert result.stdout.splitlines()[1].startswith("ada,2.5,2.5,2.5,")
    assert "b.json, line 1" in result.stderr and "Graded 1 of 2" in result.stderr
    with pytest.raises(fv.FlowvizError, match="not a folder"):
        fv.grade(path, tmp_path / "a.json")


def test_the_marks_replace_neither_the_assignment_nor_an_answer(tmp_path):
    path = written(tmp_path, SHORT)
    submit(tmp_path, "a.json", "ada", "push a t 3")
    for out in path, tmp_path / "a.json":
        before = out.read_bytes()
        with pytest.raises(fv.FlowvizError, match="would replace"):
            fv.grade(path, tmp_path, out)
        assert out.read_bytes() == before


ARCS = "s a 3\na t 2"
ONE_WAY = [("s", "a", (0, 3)), ("a", "t", (0, 2))]


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("from,to,capacity,reverse capacity\ns,a,3,1\na,t,2,1", ONE_WAY),
        ("from,to,capacity,demand\ns,a,3,1\na,t,2,1", ONE_WAY),
        ("from,to,capacity,max flow\ns,a,3,1\na,t,2,1", ONE_WAY),
        ("from,to,capacity,direction\ns,a,3,back\na,t,2,north", ONE_WAY),
        ("from,to,capacity,to capacity\ns,a,3,1\na,t,2,", ONE_WAY),
        (f"# Undirected, as in the book\n{ARCS}", ONE_WAY),
        (f"# sources: s, a\n{ARCS}", ONE_WAY),
        ("digraph { a [capacity=1]; s -> a [capacity=3]; a -> t [capacity=2] }", ONE_WAY),
        ("3 0 2\n0 1 3\n1 2 2", [("3", "0", (0, 2)), ("0", "1", (0, 3)), ("1", "2", (0, 2))]),
    ],
)
def test_format_1_keeps_the_network_that_the_first_release_read(tmp_path, text, arcs):
    def network(heading):
        path = tmp_path / "fixed.toml"
        path.write_text(f'{heading}[[problem]]\nalgorithm = "fifo"\nnetwork = """{text}"""')
        return load_assignment(path).problems[0].network

    for heading in "", "format = 1\n":
        assert list(network(heading).rows()) == arcs
        assert "format = 2" in network(heading).guesses[-1]
    try:
        today = fv.parse(text)
    except fv.FlowvizError:
        with pytest.raises(fv.FlowvizError, match="problem 1: Line"):
            network("format = 2\n")
    else:
        assert network("format = 2\n") == today != network("")
