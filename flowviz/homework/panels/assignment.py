"""A student's assignment in the notebook. Every answer is saved as it is given."""

from __future__ import annotations

import os
import re
from functools import partial
from pathlib import Path

import ipywidgets as widgets

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.numbers import pretty
from flowviz.core.words import brief
from flowviz.homework.assignments.answers import Answers, load_answers, student_id
from flowviz.homework.assignments.assignment import load_assignment
from flowviz.homework.assignments.instances import Instance, instance
from flowviz.homework.verdict import Verdict
from .panel import Line, Panel, row
from .practice import Practice
from .quiz import SetQuestion

File = str | os.PathLike[str]


def assignment(path: File, student: str | int, answers: File | None = None) -> Homework:
    """Open your own instances of an assignment, with the answers that you have saved so far.

    They go to the file `answers`, which is by default named after the assignment and your ID.
    """
    return Homework(path, student, answers)


class Homework(Panel):
    """`path` is the answers file, which is the one to hand in."""

    def __init__(self, path: File, student: str | int, answers: File | None) -> None:
        self._assignment = task = load_assignment(path)
        self._student = student_id(student)
        safe = re.sub(r"[^\w.@-]", "_", self._student)
        default = f"{Path(task.file).stem}-{safe}.json"
        self.path = Path(default if answers is None else answers).expanduser().absolute()
        self._answers = self._stored()
        self._instances = {p.name: instance(task, p, self._student) for p in task.problems}
        self._panels: dict[str, Practice | SetQuestion] = {}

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
        """Save an answer given as text; for a run, its moves."""
        name = self._instance(problem).problem.name
        self._save(name, str(text))
        self._panels.pop(name, None)
        self._open()

    def check(self, problem: str | int) -> Verdict:
        """The verdict that grading will give on the saved answer."""
        task = self._instance(problem)
        return task.judge(self._answers.texts.get(task.problem.name, ""))

    def _instance(self, problem: str | int) -> Instance:
        if str(problem) not in self._instances:
            raise unknown("problem", problem, self._instances)
        return self._instances[str(problem)]

    # The file.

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

    def _save(self, name: str, text: str) -> None:
        task = self._assignment
        texts = self._stored().texts | {name: text}  # another panel may have saved since
        answers = Answers(task.title, task.version, self._student, texts)
        answers.save(self.path)
        self._answers = answers
        self._report()

    def _keep(self, name: str, text: str) -> bool:
        try:
            self._save(name, text)
        except FlowvizError as error:
            self._saved.say(str(error), "wrong", "Not saved")
            return False
        return True

    # The display.

    def _answered(self, name: str) -> bool:
        if self._instances[name].question:
            return bool(self._answers.texts.get(name, "").strip())
        return self.check(name).passed

    def _labels(self) -> list[str]:
        return [name + " ✓" * self._answered(name) for name in self._instances]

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
                SetQuestion(task.question, text, keep, feedback=self._assignment.feedback)
                if task.question
                else Practice(
                    trace.network, trace.algorithm, trace.options,
                    moves=text, helped=False, on_change=keep,
                )
            )  # fmt: skip
        panel = self._panels[problem.name]
        self.player, self._body.children = panel.player, [panel]
        work = "Answer the question below the picture." if task.question else "Make every move."
        points = f"{pretty(problem.points)} point{'s' * (problem.points != 1)}"
        self._about.say(problem.text or work, "", points)
