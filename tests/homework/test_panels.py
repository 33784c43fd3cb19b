"""The panels, driven from Python. tests/browser/test_homework.py drives them by mouse and key."""

import json
from pathlib import Path

import pytest

import flowviz as fv

SAMPLE = Path(__file__).parents[2] / "assets" / "homework" / "preflows.toml"
FORK = fv.parse("s a 3\ns b 2\na c 3\nb c 2\nc t 1")


def test_a_wrong_move_is_shown_and_leaves_no_mark():
    panel = fv.practice(FORK, "generic")
    assert not panel.play("push a c 2")
    assert panel.player.trace.fault.rule == "as much as possible"
    assert panel.player.step == len(panel.player.trace)
    assert panel.play("push b c 2")
    assert (panel.moves, panel.mistakes, panel.player.trace.fault) == ("push b c 2", 1, None)


def test_hint_undo_and_finish():
    panel = fv.practice(FORK, "fifo")
    panel.hint()
    assert "Look at a" in panel._line.text and "3" not in panel._line.text
    panel.hint()
    assert "push a c 3" in panel._line.text
    panel.play("push a c 3")
    panel.undo()
    assert (panel.moves, panel.player.trace[-1].excess["a"]) == ("", 3)
    assert not panel.verdict
    panel.finish()
    assert panel.player.trace.value == 1
    assert fv.check(FORK, panel.moves, "fifo")


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [
        ("karzanov", {}),
        ("wave-blocking", {}),
        ("excess-scaling", {}),
        ("highest-label", {"relabel": "batch"}),
        ("min-fifo", {"feasibility": [2, 1, 1, 1, 0, 1, 1]}),
    ],
)
@pytest.mark.sweep(every=3)
def test_every_move_can_be_made_in_the_form(algorithm, options):
    lower = int("feasibility" in options)
    net = fv.parse(f"s a {lower}..4\na b 1\na b 2\nb t 1\nb c 1\nb c 1\nc t 1")
    panel = fv.practice(net, algorithm, **options)
    form = panel._form
    while choices := panel._run.choices():
        move = choices[-1]
        if move.nodes:
            form.pick(move.nodes[0])
        if move.nodes[1:]:
            ends = set(move.nodes)
            fitting = (
                a for a in net.arcs if {a.tail, a.head} == ends and move.arc in (None, a.index)
            )
            form.pick(next(fitting))
        form.operation.value = move.operation
        form.number.value = str(move.number)
        panel._form.number.submit()
        assert panel.moves.splitlines()[-1] == panel._run.notation.write(move)
    assert panel.verdict and panel.moves and not panel.mistakes


def test_an_incomplete_form_is_no_mistake():
    panel = fv.practice(FORK)
    panel._form.number.submit()
    assert panel._line.text == "Choose a node first."
    panel._form.pick("a")
    panel._form.number.value = "lots"
    panel._form.number.submit()
    assert "not a number" in panel._line.text and not panel.mistakes


def test_practice_needs_a_method_that_works_node_by_node():
    with pytest.raises(fv.FlowvizError, match=r"Practise .*fifo"):
        fv.practice(FORK, "dinic")


def test_a_quiz_holds_back_the_run_until_each_answer():
    whole = fv.run(FORK, "fifo")
    panel = fv.quiz(whole)
    kinds = []
    for _ in range(5):
        question = panel.question
        kinds.append(question.kind)
        panel.next()
        with pytest.raises(fv.FlowvizError):
            panel.answer("")
        assert panel.question is question
        assert panel.player.trace.events == whole.events[: question.step]
        assert {"code", "timeline"} <= set(panel.player.hide)
        panel.answer("0" if question.kind == "label" else question.answer)
        panel.answer(question.answer)
        assert panel.player.step > question.step
        panel.next()
    assert sorted(kinds) == ["cut", "fifo-potential", "label", "next", "potential"]
    assert [bool(v) for v in panel.verdicts] == [kind != "label" for kind in kinds]


def test_a_quiz_at_a_chosen_step():
    assert fv.quiz(FORK, "fifo", ask="potential", step=7).question.step == 7
    with pytest.raises(fv.FlowvizError, match="no occasion to ask 'label' from step"):
        fv.quiz(FORK, "fifo", ask="label", step=-1)


def test_answers_are_saved_as_they_go_and_come_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = fv.assignment(SAMPLE, "Ada"), fv.assignment(SAMPLE, "ada ")
    run = first._panels["fifo"]
    run.play(move := run._run.notation.write(run._run.choices()[0]))
    second.answer("dead end", "7")
    assert json.loads((tmp_path / "preflows-ada.json").read_text())["answers"] == {
        "fifo": move,
        "dead end": "7",
    }
    again = fv.assignment(SAMPLE, "ada")
    assert again._panels["fifo"].moves == move
    again.check("dead end").require()
    with pytest.raises(AssertionError, match="unfinished"):
        again.check("fifo").require()
    again._panels["fifo"].finish()
    assert fv.grade(SAMPLE, tmp_path).results[0].total == 5


def test_a_set_question_keeps_its_answer_to_itself(tmp_path):
    panel = fv.assignment(SAMPLE, "ada", tmp_path / "a.json")
    panel._tabs.value = "label"
    asking = panel._panels["label"]
    asking.answer("99")
    assert (asking._line.heading, panel._tabs.value) == ("Saved", "label ✓")
    assert asking.question.answer not in asking._line.text
    assert len(panel.player.trace) == asking.question.step


@pytest.mark.parametrize("content", ["{damaged", None])
def test_a_file_that_is_not_ours_is_never_overwritten(tmp_path, content):
    path = tmp_path / "a.json"
    fv.assignment(SAMPLE, "bob", path).answer("label", "1")
    path.write_text(content or path.read_text())
    before = path.read_bytes()
    with pytest.raises(fv.FlowvizError, match="left as it is"):
        fv.assignment(SAMPLE, "ada", path)
    assert path.read_bytes() == before


def test_a_failed_save_is_shown(tmp_path):
    panel = fv.assignment(SAMPLE, "ada", tmp_path / "missing" / "a.json")
    panel._panels["fifo"].finish()
    assert panel._saved.heading == "Not saved" and "Cannot write" in panel._saved.text
