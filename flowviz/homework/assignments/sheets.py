"""PDF sheets of each student's own problems, and the key to them."""

import hashlib
import os
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.lines import Line2D

from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.files import replacing, resolved
from flowviz.core.formatting import fmt, printable
from flowviz.core.numbers import tidy
from flowviz.homework.hand_run import HandRun
from flowviz.homework.notation import EXAMPLES, Notation, written
from flowviz.homework.questions import operations
from flowviz.picture.print.figures import blank, figure_of
from flowviz.picture.print.settings import TEXT_AS_TEXT, own_settings
from flowviz.picture.print.slide import slide
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.step import prepare_steps
from flowviz.player.progress import progress
from .assignment import Assignment, load_assignment
from .instances import Instance, instance
from .roster import Roster, load_roster

_WIDTH, _HEIGHT, _MARGIN = 8.27, 11.69, 0.7  # This is A4 in inches. The text also fits US Letter.
_BOTTOM = 10.5
_PICTURE, _RULING, _LEADING = 2.6, 0.3, 0.19  # These are the heights of a picture and of lines.
_LETTERS = 88  # A line holds this many letters.
_COLUMNS = 3  # The ruled lines for a run's moves stand in this many columns.


def sheets(
    assignment: str | os.PathLike[str], roster: Roster, folder: str | os.PathLike[str]
) -> list[Path]:
    """Write a PDF of each student's own problems, with pictures and lines for the answers.

    The file key.pdf has one right answer to each problem of each student.

    Parameters
    ----------
    assignment : str or path
        The assignment's TOML file.
    roster : str, path or list
        The student IDs, as a list or a file with one on each line.
    folder : str or path
        The folder for the PDFs, which is made if need be. Files of the same names are replaced.

    Returns
    -------
    list of Path
        The students' files in the order of the roster, and then the key.

    Raises
    ------
    FlowvizError
        If the assignment or the roster cannot be read or is faulty, or a file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("week3.toml").write_text('''
    ... [[problem]]
    ... name = "proof"
    ... algorithm = "fifo"
    ... ask = "cut"
    ... ''')
    >>> [path.name for path in fv.sheets("week3.toml", ["ada"], "sheets")]
    ['ada.pdf', 'key.pdf']
    """
    task, students, out = load_assignment(assignment), load_roster(roster), resolved(folder)
    problems = {s: [instance(task, problem, s) for problem in task.problems] for s in students}
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FlowvizError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    paths = [out / name for name in _file_names(students)]
    for student, path in progress(list(zip(students, paths, strict=True)), "Printing", "sheet"):
        with _document(path, f"{task.title}, for {student}") as pages:
            _sheet(pages, task, student, problems[student])
    with _document(out / "key.pdf", f"{task.title}: key") as pages:
        _key(pages, task, problems)
    return [*paths, out / "key.pdf"]


def _file_names(students: list[str]) -> list[str]:
    """Name each student's file. A name that clashes with another or the key gets a digest."""
    stems = [re.sub(r"[^\w.@-]|^\.", "_", student)[:60] for student in students]
    taken = Counter([*stems, "key"])
    for k, student in enumerate(students):
        if taken[stems[k]] > 1:
            stems[k] += "-" + hashlib.sha256(student.encode()).hexdigest()[:6]
    return [f"{stem}.pdf" for stem in stems]


def _sheet(pages: "_Pages", task: Assignment, student: str, problems: list[Instance]) -> None:
    total = fmt(tidy(sum(problem.points for problem in task.problems)))
    pages.text(task.title, size=15, bold=True)
    pages.text(f"Student ID: {student}.  Points in all: {total}.")
    for problem in problems:
        words, shown = _wording(problem)
        lines = 2 if problem.question else len(list(operations(problem.trace))) // _COLUMNS + 3
        height = sum(len(_wrapped(text)) for text in words) * _LEADING
        pages.keep_together(0.45 + height + _PICTURE + min(lines, 12) * _RULING)
        pages.y += 0.25
        pages.text(f"{problem.problem.name}  ({problem.problem.worth})", bold=True)
        for text in words:
            pages.text(text)
        pages.picture(shown)
        pages.ruled(lines, 1 if problem.question else _COLUMNS)


def _wording(task: Instance) -> tuple[list[str], Trace]:
    """Return the paragraphs of a problem, and the run up to the step that it shows."""
    problem, trace, net = task.problem, task.trace, task.trace.network
    defaults = problem.method.defaults
    options = [
        f"{k} {'on' if v is True else v}" for k, v in problem.options.items() if v != defaults[k]
    ]
    method = ", ".join([problem.method.title, *options])
    arcs = ", ".join(f"{net.name(arc.tail)}→{net.name(arc.head)}" for arc in net.arcs)
    if task.question:
        asked, shown = f"{task.question.prompt} Write {task.question.form}.", task.question.paused()
    else:
        run = HandRun(net, trace.algorithm, trace.options)
        examples = ", ".join(EXAMPLES[kind] for kind in run.operations)
        asked = f"Write every move from here to the end, numbered, like {examples}."
        shown = run.trace()
    return [problem.text, f"{method}. {asked}", f"The arcs in order: {arcs}."], shown


def _key(pages: "_Pages", task: Assignment, problems: dict[str, list[Instance]]) -> None:
    pages.text(f"{task.title}: key", size=15, bold=True)
    pages.text(
        "Each entry is one right answer. Where a method leaves a choice, or several cuts will do, "
        "other answers are right too."
    )
    for student, instances in problems.items():
        entries = [f"{found.problem.name}: {_answer(found)}" for found in instances]
        pages.keep_together(0.5 + sum(len(_wrapped(entry)) for entry in entries) * _LEADING)
        pages.y += 0.2
        pages.text(student, bold=True)
        for entry in entries:
            pages.text(entry, indent="      ")


def _answer(task: Instance) -> str:
    if task.question:
        return task.question.answer
    net = task.trace.network
    moves = (written(event, net) for _, event in operations(task.trace))
    texts = map(Notation(net).write, filter(None, moves))
    return "; ".join(text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts)


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(printable(text), _LETTERS, subsequent_indent=indent)


class _Pages:
    """The pages of a PDF, which are filled from the top down. `y` is in inches from the top."""

    def __init__(self, pdf: PdfPages, footer: str) -> None:
        self.pdf, self.footer, self.number = pdf, footer, 0
        self.figure, self.y = blank(_WIDTH, _HEIGHT, "light"), _MARGIN

    def turn(self) -> None:
        self.number += 1
        self.put(f"{printable(self.footer)[:100]}, page {self.number}", _BOTTOM + 0.3, 8)
        self.pdf.savefig(self.figure)  # type: ignore[no-untyped-call]
        self.figure, self.y = blank(_WIDTH, _HEIGHT, "light"), _MARGIN

    def keep_together(self, height: float) -> None:
        if self.y + height > _BOTTOM and self.y > _MARGIN + 1:
            self.turn()

    def put(self, text: str, y: float, size: float, *, bold: bool = False) -> None:
        weight = "bold" if bold else "normal"
        place = _MARGIN / _WIDTH, 1 - y / _HEIGHT
        self.figure.text(*place, text, size=size, weight=weight, color="black", parse_math=False)

    def text(self, text: str, size: float = 10, *, bold: bool = False, indent: str = "") -> None:
        for line in _wrapped(text, indent):
            self.keep_together(_LEADING)
            self.y += _LEADING * size / 10
            self.put(line, self.y, size, bold=bold)

    def picture(self, trace: Trace) -> None:
        """Draw the last step without the marks of its own move, which would only mislead."""
        self.keep_together(_PICTURE)
        scenes, last = RunScenes(trace.recording), len(trace)
        step = next(prepare_steps(trace.recording, last, last))
        step = replace(step.unmarked, event=None)
        scene = slide(scenes, step, "network", ("title", "sentence", "timeline", "heights"))
        self.y += _PICTURE
        box = _MARGIN / _WIDTH, 1 - self.y / _HEIGHT, 1 - 2 * _MARGIN / _WIDTH, _PICTURE / _HEIGHT
        figure_of(scene, self.figure.add_axes(box), "light")

    def ruled(self, lines: int, columns: int) -> None:
        pitch = (_WIDTH - 2 * _MARGIN + 0.25) / columns
        for _ in range(lines):
            self.keep_together(_RULING)
            self.y += _RULING
            for left in (_MARGIN + k * pitch for k in range(columns)):
                ends = [left / _WIDTH, (left + pitch - 0.25) / _WIDTH]
                line = Line2D(ends, [1 - self.y / _HEIGHT] * 2, color="0.65", linewidth=0.5)
                self.figure.add_artist(line)


@contextmanager
def _document(path: Path, footer: str) -> Iterator[_Pages]:
    """Open a PDF whose text can be searched and copied, whatever Matplotlib's settings are."""
    with replacing(path) as file, own_settings(TEXT_AS_TEXT), PdfPages(file) as pdf:
        pages = _Pages(pdf, footer)
        yield pages
        pages.turn()
