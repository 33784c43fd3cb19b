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
    """The marks and the feedback for one upload.

    Attributes
    ----------
    file : str
        The upload's path within the folder or the zip.
    student : str
        The student ID in the file, in lower case. It is "" if the file cannot be read.
    marks : dict
        The mark for each problem, by its name. It is empty if the upload was not graded.
    feedback : dict
        The explanation of each mark, by the problem's name.
    note : str
        Why the upload was not graded, or what is odd about it. It is "" if nothing is.
    total : int, Fraction or None
        The sum of the marks, or None if the upload was not graded.
    """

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
    """The marks of a class, which a notebook shows as a table. `grade` returns them.

    Attributes
    ----------
    results : tuple of Result
        One for each upload, in the order of the student IDs. Those without an ID come last.
    points : dict
        The most that each problem can earn, by its name.
    missing : tuple of str
        The IDs in the roster that no upload has.
    report : Report
        The class's marks for each problem, and the rules that were most often broken.
    """

    results: tuple[Result, ...]
    points: dict[str, Number]
    missing: tuple[str, ...]
    report: Report

    def to_csv(self) -> str:
        """Return the marks and the feedback as CSV, with a row for each upload and missing ID."""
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
        """Write the CSV to a file, with the byte-order mark by which Excel knows UTF-8.

        Parameters
        ----------
        path : str or path
            The file to write. One that exists is replaced.

        Raises
        ------
        FlowvizError
            If the file cannot be written.
        """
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
    """Mark a class's uploads, by replaying each student's answers on that student's networks.

    An upload that is damaged or of another kind gets a note and no marks. No student's code is run.

    Parameters
    ----------
    assignment : str or path
        The assignment's TOML file.
    folder : str or path
        A folder of uploads, or the course system's zip. Students' own zips are searched too.
    out : str or path, optional
        A file to which the marks and the feedback are written as CSV.
    roster : str, path or list, optional
        The class's student IDs, as a list or a file with one on each line. With it, the result
        notes missing and unknown IDs, and answers that are right on another student's networks.

    Returns
    -------
    Grades
        It has the `results` of the uploads, the `missing` IDs and the class `report`.

    Raises
    ------
    FlowvizError
        If the assignment, the roster or the folder cannot be read, if there are no uploads, or if
        `out` cannot be written or would replace one of the inputs.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("week3.toml").write_text('''
    ... [[problem]]
    ... name = "proof"
    ... algorithm = "fifo"
    ... ask = "cut"
    ... ''')
    >>> Path("uploads").mkdir()
    >>> fv.assignment("week3.toml", "ada", "uploads/ada.json").answer("proof", "s, b, d")
    >>> grades = fv.grade("week3.toml", "uploads", "marks.csv", roster=["ada", "bob"])
    >>> grades.results[0].marks, grades.missing
    ({'proof': 1}, ('bob',))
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
