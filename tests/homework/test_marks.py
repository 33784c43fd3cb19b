"""Refusals without numbers, the cost of wrong moves, partial credit, and the class report."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

import flowviz as fv
from flowviz.homework.assignments.assignment import load_assignment

STORED = Path(__file__).parents[1] / "stored"
PROBLEMS = """
[[problem]]
name = "run"
algorithm = "fifo"
points = 6
network = "s a 37\\na t 25"
[[problem]]
name = "label"
algorithm = "fifo"
ask = "label"
network = "s a 37\\na t 25"
"""
RIGHT = ["push a t 25", "relabel a 4", "push a s 12"]


@pytest.fixture
def set_work(tmp_path):
    def work(settings="", student="ada"):
        (tmp_path / "a.toml").write_text(settings + PROBLEMS)
        return fv.assignment(tmp_path / "a.toml", student, tmp_path / f"{student}.json")

    return work


def result(work):
    return fv.grade(work.path.with_name("a.toml"), work.path.parent).results[0]


def test_a_refusal_can_name_the_rule_without_the_numbers(set_work):
    work = set_work('refusals = "rule"')
    work._panels["run"].play("push a t 99")
    refusal = work.player.trace.fault
    work.answer("run", "push a t 99")
    verdict = work.check("run")
    assert refusal.rule == verdict.rule == "capacity" and not refusal.arcs
    for text in refusal.message, verdict.message, verdict.trace.fault.message:
        assert "capacity" in text and not re.search("25|37", text)
    assert "min(37, 25) = 25" in result(work).feedback["run"]
    assert "25" in set_work().check("run").message


def test_wrong_moves_are_saved_and_cost_what_the_assignment_says(set_work):
    work = set_work("wrong_move_cost = 0.5")
    for move in RIGHT:
        for _ in range(2):  # the same attempt counts once
            work._panels["run"].play(move.rpartition(" ")[0] + " 99")
        work = set_work("wrong_move_cost = 0.5")  # opening it anew forgets nothing
        work._panels["run"].play(move)
    assert json.loads(work.path.read_text())["attempts"]["run"][1] == "push a t 25\nrelabel a 99"
    assert result(work).marks["run"] == 4.5
    assert result(work).feedback["run"].endswith("3 wrong attempts on the way cost 1.5.")
    assert result(set_work("wrong_move_cost = 5")).marks["run"] == 0
    assert result(set_work()).marks["run"] == 6


def test_an_attempt_that_is_not_wrong_costs_nothing(set_work):
    work = set_work("wrong_move_cost = 1")
    for text in RIGHT[0], "what?", "\n".join(RIGHT):
        work.answer("run", text)
        work.check("run")
    content = json.loads(work.path.read_text())
    assert "attempts" not in content
    work.path.write_text(json.dumps(content | {"attempts": {"run": [RIGHT[0], "what?"]}}))
    assert result(work).marks["run"] == 6


def test_a_blank_or_unreadable_answer_is_no_wrong_attempt(set_work):
    work = set_work("feedback = true\nwrong_move_cost = 0.25")
    for text in "", "Not right", "9", "4":
        work.answer("label", text)
        work.check("label")
    assert json.loads(work.path.read_text())["attempts"] == {"label": ["9"]}
    assert result(work).marks["label"] == 0.75


@pytest.mark.parametrize(
    ("moves", "mark"),
    [
        ([], 0),
        (["push s a 37"], 0),
        (["push s a 3"], 0),
        (RIGHT[:1], 2),
        (["push s a 37", *RIGHT[:2]], 4),
        ([*RIGHT[:2], "push a s 13"], 4),
        ([*RIGHT[:2], "and so on"], 4),
        ([RIGHT[0], "relabel a 5", RIGHT[2]], 2),
        ([*RIGHT, "relabel a 9"], 4.5),
        (RIGHT, 6),
    ],
)
def test_partial_credit_is_the_share_of_the_run_before_the_first_fault(set_work, moves, mark):
    work = set_work("partial_credit = true")
    work.answer("run", "\n".join(moves))
    assert result(work).marks["run"] == mark
    assert result(set_work()).marks["run"] == (6 if mark == 6 else 0)


def test_partial_credit_is_rounded_down_to_hundredths(set_work):
    work = set_work("partial_credit = true")
    work.answer("run", "\n".join(RIGHT[:2]))
    settings = work.path.with_name("a.toml")
    settings.write_text(settings.read_text().replace("points = 6", "points = 1"))
    assert result(work).marks["run"] == Fraction(66, 100)
    assert result(work).feedback["run"].endswith("2 of 3 moves earn 0.66.")


@pytest.mark.parametrize("name", ["fifo", "karzanov", "minimum"])
@pytest.mark.slow
def test_all_moves_but_the_last_earn_nearly_all(tmp_path, name):
    sample = STORED.parents[1] / "assets" / "homework" / "preflows.toml"
    (tmp_path / "a.toml").write_text("partial_credit = true\n" + sample.read_text())
    assert load_assignment(tmp_path / "a.toml").version == load_assignment(sample).version
    work = fv.assignment(tmp_path / "a.toml", "ada", tmp_path / "ada.json")
    problem = work._instances[name].problem
    solver = fv.practice(work.network(name), problem.algorithm, **work.options(name))
    solver.finish()
    *moves, _ = solver.moves.splitlines()
    work.answer(name, "\n".join(moves))
    share = len(moves) / (len(moves) + 1)
    assert result(work).marks[name] == pytest.approx(problem.points * share, abs=0.01)


@pytest.mark.parametrize("settings", ["", "feedback = false", 'feedback = true\nrefusals = "rule"'])
def test_check_keeps_the_answer_to_itself(set_work, settings):
    work = set_work(settings)
    work.answer("label", "9")
    assert work.check("label").message == "Not right."
    assert json.loads(work.path.read_text())["attempts"] == {"label": ["9"]}


def test_an_answer_that_is_changed_unasked_is_no_wrong_attempt(set_work):
    for feedback, student, mark in ("false", "ada", 1), ("true", "abe", 0.75):
        work = set_work(f"feedback = {feedback}\nwrong_move_cost = 0.25", student)
        work._tabs.value = "label"
        for text in "9", "4":
            work._panels["label"].answer(text)
        assert result(work).marks["label"] == mark


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('refusals = "rules"', "Did you mean 'rule'"),
        ("wrong_move_cost = -1", "0 to 1000"),
        ("wrong_move_cost = nan", "not a number"),
        ("partial_credit = 1", "true or false"),
        ('[[problem]]\nalgorithm = "fifo"\npartial_credit = true', "above the first"),
    ],
)
def test_a_faulty_setting_is_explained(set_work, settings, words):
    with pytest.raises(fv.FlowvizError, match=words):
        set_work(settings)


@pytest.mark.slow
def test_the_report_has_the_marks_and_the_rules_most_often_broken(set_work, tmp_path):
    slips = {
        "ada": ["push a t 1", "push a t 2", "push a t 3", "push a t 99"],
        "bob": ["push a t 26"],
    }
    for student, moves in slips.items():
        work = set_work('title = "<b>$x$"', student)
        for move in [*moves, *RIGHT] if student == "ada" else moves:
            work._panels["run"].play(move)
    report = fv.grade(tmp_path / "a.toml", tmp_path).report
    assert [(p.name, p.mean, p.full, p.zero) for p in report.problems] == [
        ("run", 3, 1, 1),
        ("label", 0, 0, 2),
    ]
    assert [(r.rule, r.students, r.times) for r in report.rules] == [
        ("capacity", 2, 2),
        ("as much as possible", 1, 3),
    ]
    assert all(rule.trace.fault.rule == rule.rule for rule in report.rules)
    report.save(tmp_path / "report.html")
    page = re.sub(r'base64,[^"]+', "", (tmp_path / "report.html").read_text())
    assert page.count("<img") == 2 and "<b>$" not in page and "ada" not in page


def test_stored_attempts_earn_the_same_marks(tmp_path):
    (tmp_path / "ada.json").write_bytes((STORED / "answers-1-attempts.json").read_bytes())
    [graded] = fv.grade(STORED / "assignment-1-marking.toml", tmp_path).results
    assert (graded.marks, graded.note) == ({"run": 3.5, "label": 1}, "")
