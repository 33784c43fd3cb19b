"""Marks and feedback for a folder of answers files."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path

from flowviz.core.errors import FlowvizError
from flowviz.core.files import resolved, write_whole
from flowviz.core.numbers import Number, pretty, tidy
from flowviz.core.words import brief
from .answers import load_answers
from .assignment import Assignment, load_assignment
from .instances import instance

# A spreadsheet that parts cells at semicolons starts a new one after each.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")


@dataclass(frozen=True)
class Result:
    """One file's marks and feedback, by problem. A damaged file has none, and `note` says why."""

    file: str
    student: str = ""
    marks: dict[str, Number] = field(default_factory=dict)
    feedback: dict[str, str] = field(default_factory=dict)
    note: str = ""

    @property
    def total(self) -> Number | None:
        return tidy(sum(self.marks.values())) if self.marks else None


@dataclass(frozen=True, repr=False)
class Grades:
    """`results` has an entry for each file, in order of student, with the damaged ones last."""

    results: tuple[Result, ...]
    points: dict[str, Number]

    def to_csv(self) -> str:
        names, most = list(self.points), pretty(tidy(sum(self.points.values())))
        out = io.StringIO()
        writer = csv.writer(out)
        header = ["student", "total", "out of", *(f"mark {name}" for name in names)]
        header += [*(f"feedback {name}" for name in names), "file", "note"]
        writer.writerow(map(_inert, header))
        for r in self.results:
            marks = [pretty(r.marks[name]) if r.marks else "" for name in names]
            feedback = [r.feedback.get(name, "") for name in names]
            total = "" if r.total is None else pretty(r.total)
            writer.writerow(
                map(_inert, [r.student, total, most, *marks, *feedback, r.file, r.note])
            )
        return out.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the CSV, with the byte-order mark by which Excel knows UTF-8."""
        write_whole(path, "\ufeff" + self.to_csv())

    def __repr__(self) -> str:
        graded = sum(result.total is not None for result in self.results)
        return f"<Grades: {graded} graded, {len(self.results) - graded} not graded>"

    def _repr_html_(self) -> str:
        header, *rows = csv.reader(io.StringIO(self.to_csv()))
        shown = [*range(3 + len(self.points)), -1]

        def line(row: list[str], tag: str) -> str:
            cells = (escape(row[k]).replace("$", "<span>$</span>") for k in shown)
            return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(line(row, "td") for row in rows)
        return f"<table><thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>"


def _inert(text: str) -> str:
    """One printable line that no spreadsheet takes for a formula."""
    text = "".join(c if c.isprintable() else " " for c in brief(text, 2000)).strip()
    return _FORMULA.sub(r"\1'", text)


def grade(
    assignment: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
) -> Grades:
    """Replay each answers file in the folder on its student's instances. `out` gets the CSV."""
    task = load_assignment(assignment)
    root = resolved(folder)
    if not root.is_dir():
        raise FlowvizError(f"{folder} is not a folder. Give the one that holds the answers files.")
    paths = list(_submissions(root))
    if out is not None and resolved(out) in (resolved(assignment), *paths):
        raise FlowvizError(f"The marks would replace {out}. Give them a file such as marks.csv.")
    results = [_grade_file(task, root, path) for path in paths]
    if not results:
        raise FlowvizError(f"{folder} holds no answers files (*.json).")
    files = Counter(result.student for result in results)
    for k, result in enumerate(results):
        if result.student and (count := files[result.student]) > 1:
            note = f"{result.note} {count} files have this student ID.".strip()
            results[k] = replace(result, note=note)
    results.sort(key=lambda result: (not result.student, result.student, result.file))
    grades = Grades(tuple(results), {problem.name: problem.points for problem in task.problems})
    if out is not None:
        grades.save(out)
    return grades


def _submissions(root: Path) -> Iterator[Path]:
    """In subfolders too, as course systems hand them over, and with endings such as .json.txt."""
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__MACOSX"))]
        for name in names:
            if ".json" in name.lower() and not name.startswith("."):
                yield Path(folder, name)


def _grade_file(task: Assignment, root: Path, path: Path) -> Result:
    file = path.relative_to(root).as_posix()
    if path.is_symlink() or not path.is_file():
        return Result(file, note=f"Not graded. {file} is a link or a device, not a file.")
    try:
        answers = load_answers(path, file)
    except FlowvizError as error:
        return Result(file, note=f"Not graded. {error}")
    if not answers.belong_to(task):
        note = f"Not graded. It answers another assignment, {brief(answers.title)!r}."
        return Result(file, answers.student, note=note)
    note = ""
    if answers.version != task.version:
        note = "It was begun on another version of the assignment, whose networks may differ."
    marks, feedback = {}, {}
    for problem in task.problems:
        verdict = instance(task, problem, answers.student).judge(
            answers.texts.get(problem.name, "")
        )
        marks[problem.name] = problem.points if verdict else 0
        feedback[problem.name] = verdict.message
    return Result(file, answers.student, marks, feedback, note)
