"""The class report, with the marks for each problem and the rules most often broken."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from statistics import mean, median

from flowviz.api.trace import Trace
from flowviz.core.files import write_whole
from flowviz.core.formatting import count, fmt
from flowviz.core.numbers import Number
from flowviz.homework.verdict import plain_html
from flowviz.picture.print import painting
from .marking import Marked

REPORT_BEGINNING = '<!doctype html><html lang="en" class="flowviz-report">'
_SHOWN = 5  # This many rules get a picture.
_STYLE = (
    "body{font:16px/1.5 system-ui,sans-serif;max-width:62em;margin:2em auto;padding:0 1em}"
    "table{border-collapse:collapse}td,th{padding:.2em .8em;border-bottom:1px solid #ccc;"
    "text-align:left}"
)


@dataclass(frozen=True)
class ProblemMarks:
    """A class's marks for one problem.

    Attributes
    ----------
    name : str
        The problem's name.
    points : int or Fraction
        The most that it can earn.
    mean, median : float
        The mean and the median of the marks.
    full, zero : int
        The numbers of uploads that earned all the points, and none.
    """

    name: str
    points: Number
    mean: float
    median: float
    full: int
    zero: int


@dataclass(frozen=True)
class BrokenRule:
    """A rule that students broke, with an example.

    Attributes
    ----------
    rule : str
        The rule's name.
    students, times : int
        How many students broke it, and how often in all.
    problem : str
        The name of the problem from which the example comes.
    trace : Trace
        The example, for `show`. It is the shortest run that ends by breaking the rule.
    """

    rule: str
    students: int
    times: int
    problem: str
    trace: Trace


@dataclass(frozen=True, repr=False)
class Report:
    """A summary of a class's marks and mistakes. It names no student.

    Attributes
    ----------
    title : str
        The assignment's title.
    graded : int
        The number of uploads that were graded.
    problems : tuple of ProblemMarks
        The class's marks for each problem.
    rules : tuple of BrokenRule
        The rules that were broken, beginning with the one that most students broke.
    """

    title: str
    graded: int
    problems: tuple[ProblemMarks, ...]
    rules: tuple[BrokenRule, ...]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report as a web page that needs no other file.

        Parameters
        ----------
        path : str or path
            The file to write. One that exists is replaced.

        Raises
        ------
        FlowvizError
            If the file cannot be written.
        """
        head = f'<meta charset="utf-8"><title>{escape(self.title)}</title><style>{_STYLE}</style>'
        write_whole(path, f"{REPORT_BEGINNING}{head}{self._repr_html_()}</html>")

    def __repr__(self) -> str:
        lines = [f"{self.title}: {count(self.graded, 'upload')} graded"]
        lines += [
            f"  {p.name}: mean {p.mean:.2f} of {fmt(p.points)}, {p.full} full, {p.zero} zero"
            for p in self.problems
        ]
        return "\n".join(lines + [f"  {_how_often(rule)}" for rule in self.rules[:_SHOWN]])

    def _repr_html_(self) -> str:
        rows = [
            [p.name, fmt(p.points), f"{p.mean:.2f}", f"{p.median:g}", str(p.full), str(p.zero)]
            for p in self.problems
        ]
        parts = [
            f"<h2>{plain_html(self.title)}: {count(self.graded, 'upload')} graded</h2>",
            html_table(["problem", "points", "mean", "median", "full marks", "no marks"], rows),
            f"<h3>{'The rules most often broken' if self.rules else 'No rule was broken'}</h3>",
        ]
        for k, rule in enumerate(self.rules):
            parts.append(f"<p><b>{plain_html(_how_often(rule))}</b></p>")
            if k < _SHOWN and (fault := rule.trace.fault):
                where = f"From problem {rule.problem}, step {len(rule.trace)}: {fault.message}"
                still = painting.figures.last_still(rule.trace.recording)
                picture = f"data:image/png;base64,{still}"
                parts.append(
                    f'<p>{plain_html(where)}</p><img alt="The step at which the rule is broken" '
                    f'style="max-width:100%" src="{picture}">'
                )
        return "".join(parts)


def _how_often(rule: BrokenRule) -> str:
    students, times = count(rule.students, "student"), count(rule.times, "time")
    return f"“{rule.rule}”: broken by {students}, {times}"


def html_table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    def line(cells: Iterable[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{plain_html(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line(row, "td") for row in rows)
    return f"<table><thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>"


class ReportBuilder:
    """A report that grows as uploads are graded. It keeps the shortest run for each rule."""

    def __init__(self, title: str, points: Mapping[str, Number]) -> None:
        self._title, self._points = title, points
        self._marks: list[dict[str, Number]] = []
        self._breakers: dict[str, list[str]] = {}
        self._examples: dict[str, tuple[str, Trace]] = {}

    def add(self, student: str, marks: Mapping[str, Marked]) -> None:
        self._marks.append({name: found.mark for name, found in marks.items()})
        for name, found in marks.items():
            for trace in found.faults:
                assert trace.fault
                rule = trace.fault.rule
                self._breakers.setdefault(rule, []).append(student)
                if rule not in self._examples or len(trace) < len(self._examples[rule][1]):
                    self._examples[rule] = name, trace

    def build(self) -> Report:
        problems = []
        for name, points in self._points.items():
            if marks := [student[name] for student in self._marks]:
                averages = mean(map(float, marks)), median(map(float, marks))
                counts = marks.count(points), marks.count(0)
                problems.append(ProblemMarks(name, points, *averages, *counts))
        rules = [
            BrokenRule(rule, len(set(students)), len(students), *self._examples[rule])
            for rule, students in self._breakers.items()
        ]
        rules.sort(key=lambda rule: (-rule.students, -rule.times, rule.rule))
        return Report(self._title, len(self._marks), tuple(problems), tuple(rules))
