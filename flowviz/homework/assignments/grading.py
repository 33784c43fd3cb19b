"""Marks and feedback for a class's uploads."""

import codecs
import csv
import io
import os
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from flowviz.core.errors import FlowvizError
from flowviz.core.files import resolved, write_whole
from flowviz.core.formatting import brief, fmt
from flowviz.core.numbers import Number, tidy
from .assignment import Assignment, load_assignment
from .instances import Instance, instance
from .marking import marked
from .report import REPORT_BEGINNING, Report, ReportBuilder, html_table
from .roster import PLACEHOLDER, Roster, doubt_about, load_roster, whose_networks
from .uploads import Upload, uploads

_OUR_RESULTS = (b"student,total,out of", REPORT_BEGINNING.encode())
MISSING = "Missing. No upload that could be read has this student ID."
_OTHER_VERSION = "It was begun on another version of the assignment, whose networks may differ."
# A formula can also begin after a semicolon, at which some spreadsheets start a new cell.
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
    """`results` has an entry for each upload, in order of student, with the damaged ones last.

    `missing` are the IDs of the roster that no upload has. `report` sums up the class.
    """

    results: tuple[Result, ...]
    points: dict[str, Number]
    missing: tuple[str, ...]
    report: Report

    def to_csv(self) -> str:
        names, most = list(self.points), fmt(tidy(sum(self.points.values())))
        out = io.StringIO()
        writer = csv.writer(out)
        header = ["student", "total", "out of", *(f"mark {name}" for name in names)]
        header += [*(f"feedback {name}" for name in names), "file", "note"]
        writer.writerow(map(_safe_cell, header))
        for r in *self.results, *(Result("", student, note=MISSING) for student in self.missing):
            marks = [fmt(r.marks[name]) if r.marks else "" for name in names]
            feedback = [r.feedback.get(name, "") for name in names]
            total = "" if r.total is None else fmt(r.total)
            cells = [r.student, total, most, *marks, *feedback, r.file, r.note]
            writer.writerow(map(_safe_cell, cells))
        return out.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the CSV, with the byte-order mark by which Excel knows UTF-8."""
        write_whole(path, "\ufeff" + self.to_csv())

    def __repr__(self) -> str:
        graded = sum(result.total is not None for result in self.results)
        missing = f", {len(self.missing)} missing" if self.missing else ""
        return f"<Grades: {graded} graded, {len(self.results) - graded} not graded{missing}>"

    def _repr_html_(self) -> str:
        header, *rows = csv.reader(io.StringIO(self.to_csv()))
        shown = [*range(3 + len(self.points)), -1]
        return html_table([header[k] for k in shown], ([row[k] for k in shown] for row in rows))


def _safe_cell(text: str) -> str:
    """Return the text as one printable line that no spreadsheet takes for a formula."""
    text = "".join(c if c.isprintable() else " " for c in brief(text, 2000)).strip()
    return _FORMULA.sub(r"\1'", text)


def grade(
    assignment: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    roster: Roster | None = None,
) -> Grades:
    """Replay the answers in a folder or a zip on each student's instances. `out` gets the CSV.

    `roster` is a file with one student ID a line, or a list of IDs.
    """
    task, root = load_assignment(assignment), resolved(folder)
    ids = None if roster is None else load_roster(roster)
    files = [assignment, *([roster] if isinstance(roster, str | os.PathLike) else [])]
    ours = [root, *map(resolved, files)]
    found = list(uploads(root, ours))
    if out is not None:
        require_spare(out, ours, root)
        found = [upload for upload in found if root / upload.file != resolved(out)]
    if not found:
        raise FlowvizError(f"{folder} holds no answers files, and no other uploads.")
    grader = _Grader(task, ids)
    results = [grader.result(upload) for upload in sorted(found, key=lambda upload: upload.file)]
    claims = Counter(result.student for result in results)
    for k, result in enumerate(results):
        if result.student and (count := claims[result.student]) > 1:
            note = f"{result.note} {count} files have this student ID.".strip()
            results[k] = replace(result, note=note)
    results.sort(key=lambda result: (not result.student, result.student, result.file))
    missing = tuple(student for student in ids or () if student not in claims)
    grades = Grades(tuple(results), grader.points, missing, grader.report.build())
    if out is not None:
        grades.save(out)
    return grades


def require_spare(out: str | os.PathLike[str], inputs: list[Path], root: Path) -> None:
    """Raise FlowvizError if `out` is an input, or an upload other than an earlier result."""
    path = resolved(out)
    if path.is_relative_to(root) and path.is_file():
        with path.open("rb") as file:
            beginning = file.read(200).removeprefix(codecs.BOM_UTF8)
        if not beginning.startswith(_OUR_RESULTS):
            inputs = [*inputs, path]
    if path in inputs:
        raise FlowvizError(f"The result would replace {out}. Give it a file of its own.")


class _Grader:
    def __init__(self, task: Assignment, roster: list[str] | None) -> None:
        self.task, self.roster = task, roster
        self.problems = {problem.name: problem for problem in task.problems}
        self.points = {problem.name: problem.points for problem in task.problems}
        self.report = ReportBuilder(task.title, self.points)
        # With a roster, failed answers are tried on everybody's instances, so these are cached.
        self.instance = cache(self._instance) if roster else self._instance

    def _instance(self, problem: str, student: str) -> Instance:
        return instance(self.task, self.problems[problem], student)

    def result(self, upload: Upload) -> Result:
        task, answers, file = self.task, upload.answers, upload.file
        if answers is None:
            return Result(file, note=f"Not graded. {upload.problem}")
        student = answers.student
        if not answers.belong_to(task):
            note = f"Not graded. It answers another assignment, {brief(answers.title)!r}."
            return Result(file, student, note=note)
        found = {n: marked(task, self.instance(n, student), answers) for n in self.problems}
        self.report.add(student, found)
        notes = [doubt_about(student, file, self.roster)]
        if answers.version != task.version:
            notes += [_OTHER_VERSION]
        if self.roster:
            failed = [self.problems[name] for name, result in found.items() if not result.passed]
            notes += [whose_networks(answers, failed, [*self.roster, PLACEHOLDER], self.instance)]
        marks = {name: result.mark for name, result in found.items()}
        feedback = {name: result.feedback for name, result in found.items()}
        return Result(file, student, marks, feedback, " ".join(filter(None, notes)))
