"""A student's assignment in the notebook. Every answer is saved as it is given."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from flowviz.api.network import Network
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.formatting import brief, fmt
from flowviz.homework.assignments.answers import ATTEMPTS, Answers, load_answers, student_id
from flowviz.homework.assignments.assignment import load_assignment
from flowviz.homework.assignments.instances import Instance, instance
from flowviz.homework.assignments.marking import as_told
from flowviz.homework.verdict import Verdict
from .panel import Line, Panel, row
from .practice import Practice
from .quiz import AssignedQuestion

File = str | os.PathLike[str]


def assignment(path: File, student: str | int, answers: File | None = None) -> Homework:
    """Open an assignment on your own networks, with the answers that you have saved so far.

    Each move and answer is saved at once, to the file that you hand in.

    Parameters
    ----------
    path : str or path
        The assignment's TOML file.
    student : str or int
        Your student ID, of 1 to 100 characters, which determines your networks. Its letter case
        does not count.
    answers : str or path, optional
        The file for your answers. By default it is in the current folder, and is named after the
        assignment's file and your ID.

    Returns
    -------
    Homework
        A widget, which appears if it ends a cell. From Python it has `answer`, `check`, `network`,
        `options` and `path`.

    Raises
    ------
    FlowvizError
        If the assignment cannot be read or has a faulty setting, or the ID is not allowed. Also if
        the answers file is damaged or belongs to another student or assignment.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("week3.toml").write_text('''
    ... [[problem]]
    ... name = "proof"
    ... algorithm = "fifo"
    ... ask = "cut"
    ... ''')
    >>> homework = fv.assignment("week3.toml", "Ada")
    >>> homework.answer("proof", "s, b, d")
    >>> homework.check("proof").passed, homework.path.name
    (True, 'week3-ada.json')
    """
    return Homework(path, student, answers)


class Homework(Panel):
    """A panel with one student's problems of an assignment. `assignment` makes one.

    Attributes
    ----------
    path : Path
        The answers file, which is the one to hand in.
    player : Player
        The player of the problem that is open.
    """

    what = "assignment"

    def __init__(self, path: File, student: str | int, answers: File | None) -> None:
        self._assignment = task = load_assignment(path)
        self._student = student_id(student)
        safe = re.sub(r"[^\w.@-]", "_", self._student)
        default = f"{Path(task.file).stem}-{safe}.json"
        self.path = Path(default if answers is None else answers).expanduser().absolute()
        self._answers = self._stored()
        self._instances = {p.name: instance(task, p, self._student) for p in task.problems}
        self._panels: dict[str, Practice | AssignedQuestion] = {}

        title, self._about, self._saved = Line(), Line(), Line()
        title.say(f"for {self._student}", "title", task.title)
        self._tabs = widgets.ToggleButtons(options=self._labels())
        self._tabs.observe(self._open, "index")
        self._body = widgets.VBox().add_class("fv-problem")
        super().__init__(title, row(self._tabs), self._about, self._body, self._saved)
        self._open()
        self._report()
        if self._answers.version != task.version:
            text = "The assignment has changed since you began. Look over your answers."
            self._saved.say(text, "hint")

    def answer(self, problem: str | int, text: str) -> None:
        """Save an answer in place of the earlier one.

        Parameters
        ----------
        problem : str or int
            The problem's name, or its number if it has no name.
        text : str
            The answer to a question, or all the moves of a run. A wrong move counts as a wrong
            attempt, and so does a wrong answer if the assignment gives feedback.

        Raises
        ------
        FlowvizError
            If there is no such problem, or the answers file cannot be written.
        """
        name, task = str(problem), self._instance(problem)
        told = self._assignment.feedback or not task.question
        self._save(name, str(text), wrong=told and task.judge(str(text)).is_mistake)
        self._panels.pop(name, None)
        self._open()

    def check(self, problem: str | int) -> Verdict:
        """Judge the saved answer. A wrong one counts as a wrong attempt, which may cost points.

        Parameters
        ----------
        problem : str or int
            The problem's name, or its number if it has no name.

        Returns
        -------
        Verdict
            It is true if the answer is right. It explains as much as the assignment allows.

        Raises
        ------
        FlowvizError
            If there is no such problem.
        """
        name, task = str(problem), self._instance(problem)
        verdict = task.judge(text := self._answers.texts.get(name, ""))
        if verdict.is_mistake:
            self._keep(name, text, wrong=True, as_answer=False)
        return as_told(self._assignment, task, verdict)

    def network(self, problem: str | int) -> Network:
        """Return your own network for a problem.

        Parameters
        ----------
        problem : str or int
            The problem's name, or its number if it has no name.

        Returns
        -------
        Network

        Raises
        ------
        FlowvizError
            If there is no such problem.
        """
        return self._instance(problem).trace.network

    def options(self, problem: str | int) -> dict[str, Any]:
        """Return the options of a problem's method, to pass to `run`, `practice` or `check`.

        Parameters
        ----------
        problem : str or int
            The problem's name, or its number if it has no name.

        Returns
        -------
        dict
            Each option's value. If the problem has a starting flow, that is "feasibility".

        Raises
        ------
        FlowvizError
            If there is no such problem.
        """
        return self._instance(problem).trace.options

    def _instance(self, problem: str | int) -> Instance:
        if str(problem) not in self._instances:
            raise unknown("problem", problem, self._instances)
        return self._instances[str(problem)]

    def _stored(self) -> Answers:
        task = self._assignment
        if not self.path.exists():
            return Answers(task.title, task.version, self._student)
        instead = "It is left as it is. Move it away, or name another file with answers=."
        try:
            stored = load_answers(self.path)
        except FlowvizError as error:
            raise FlowvizError(f"{error} {instead}") from None
        if stored.student != self._student or not stored.belong_to(task):
            whose = f"{stored.student}'s answers to {brief(stored.title)!r}"
            raise FlowvizError(f"{self.path} holds {whose}. {instead}")
        return stored

    def _save(self, name: str, text: str, *, wrong: bool = False, as_answer: bool = True) -> None:
        """Save a text as the answer, a wrong attempt, or both. A repeated attempt counts once."""
        task = self._assignment
        # The file is read again, since another panel may have saved to it.
        answers = replace(self._stored(), title=task.title, version=task.version)
        if as_answer:
            answers.texts[name] = text
        if wrong:
            attempts = dict.fromkeys([*answers.attempts.get(name, []), text])
            answers.attempts[name] = list(attempts)[:ATTEMPTS]
        answers.save(self.path)
        self._answers = answers
        self._report()

    def _keep(self, name: str, text: str, *, wrong: bool = False, as_answer: bool = True) -> bool:
        """Save a text and return True, or show in the panel why it could not be saved."""
        try:
            self._save(name, text, wrong=wrong, as_answer=as_answer)
        except FlowvizError as error:
            self._saved.say(str(error), "wrong", "Not saved")
            return False
        return True

    def _answered(self, name: str) -> bool:
        task, text = self._instances[name], self._answers.texts.get(name, "")
        return bool(text.strip()) if task.question else task.judge(text).passed

    def _labels(self) -> list[str]:
        return [f"{name} ✓" if self._answered(name) else name for name in self._instances]

    def _report(self) -> None:
        labels, index = tuple(self._labels()), self._tabs.index
        if labels != self._tabs.options:
            self._tabs.unobserve(self._open, "index")
            with self._tabs.hold_sync():
                self._tabs.options = labels
                self._tabs.index = index
            self._tabs.observe(self._open, "index")
        count = sum(map(self._answered, self._instances))
        self._saved.say(
            f"{count} of {len(labels)} answered. Your work is saved as you go to {self.path.name}: "
            "hand in that file."
        )

    def _open(self, _: object = None) -> None:
        task = list(self._instances.values())[self._tabs.index]
        problem, trace = task.problem, task.trace
        text, keep = self._answers.texts.get(problem.name, ""), partial(self._keep, problem.name)
        if problem.name not in self._panels:
            self._panels[problem.name] = (
                AssignedQuestion(task.question, text, keep, feedback=self._assignment.feedback)
                if task.question
                else Practice(
                    trace.network, trace.algorithm, trace.options,
                    moves=text, helped=False, on_change=keep,
                    on_mistake=partial(keep, wrong=True, as_answer=False),
                    explained=self._assignment.refusals == "full",
                )
            )  # fmt: skip
        panel = self._panels[problem.name]
        self.player, self._body.children = panel.player, [panel]
        work = "Answer the question below the picture." if task.question else "Make every move."
        self._about.say(f"{problem.text or work}{self._terms(task)}", "", problem.worth)

    def _terms(self, task: Instance) -> str:
        """Return the sentences on how the problem is marked, unless that is all or nothing."""
        assignment, terms = self._assignment, ""
        if assignment.partial_credit and not task.question:
            terms += " Each legal move earns its share."
        if assignment.wrong_move_cost and (assignment.feedback or not task.question):
            what = "answer" if task.question else "move"
            terms += f" Each wrong {what} costs {fmt(assignment.wrong_move_cost)}."
        return terms
