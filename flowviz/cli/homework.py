"""The commands `check`, `grade` and `sheets`."""

import sys
from typing import Any

import click

from flowviz.api.network import Network
from flowviz.core.formatting import count
from .options import algorithm_options, network_file


@click.command()
@network_file
@click.argument("moves")
@algorithm_options()
def check(net: Network, moves: str, algorithm: str, options: dict[str, Any]) -> None:
    """Judge a run worked by hand.

    MOVES is a file, or - for standard input. The initial pushes and labels may be left out. Moves
    may be written like "push 3 from a to b", "a -> b: 3" and "d(a) = 4", or like these:

    \b
      push a b 3     relabel a 4      freeze c
      pull b a 2     balance c b 2    block c

    The exit status is 0 for a right and finished run, 1 for a wrong or unfinished one, and 2 for
    a line that is no move.
    """
    from flowviz.homework.check import check_text
    from flowviz.homework.reading import read_text

    text, name = read_text(sys.stdin.buffer if moves == "-" else moves)
    verdict = check_text(net, text, algorithm, options, name)
    click.echo(verdict.message)
    if not verdict:
        raise SystemExit(1)


@click.command()
@click.argument("assignment")
@click.argument("uploads")
@click.option("-o", "--out", metavar="CSV", help="Write the marks here, not to standard output.")
@click.option("--roster", metavar="FILE", help="A file of the class's student IDs, one a line.")
@click.option("--report", metavar="HTML", help="Write a class report here.")
def grade(
    assignment: str, uploads: str, out: str | None, roster: str | None, report: str | None
) -> None:
    """Mark a folder or a zip of uploads.

    Each answers file is replayed on that student's own instances of the ASSIGNMENT. The result is a
    CSV of marks and feedback, with a row for each upload. A row without marks says why.
    """
    from flowviz.core.files import resolved
    from flowviz.homework.assignments import grading

    if report:
        others = [resolved(path) for path in (assignment, uploads, roster, out) if path]
        grading.require_spare(report, others, resolved(uploads))
    grades = grading.grade(assignment, uploads, out, roster=roster)
    if out is None:
        click.echo(grades.to_csv().encode(), nl=False)
    if report:
        grades.report.save(report)
    for result in grades.results:
        if result.note:
            named = result.note if result.file in result.note else f"{result.file}: {result.note}"
            click.echo("".join(c if c.isprintable() else " " for c in named), err=True)
    if grades.missing:
        click.echo(f"Missing: {', '.join(grades.missing)}.", err=True)
    graded = sum(result.total is not None for result in grades.results)
    click.echo(f"Graded {graded} of {len(grades.results)} files.", err=True)


@click.command()
@click.argument("assignment")
@click.argument("roster")
@click.option("-o", "--out", metavar="DIR", required=True, help="The folder for the PDFs.")
def sheets(assignment: str, roster: str, out: str) -> None:
    """Write each student's own problems as a PDF.

    ROSTER has one student ID a line. Each student's PDF has room for the answers, and key.pdf has
    one right answer to every problem.
    """
    from flowviz.homework.assignments.sheets import sheets

    *printed, key = sheets(assignment, roster, out)
    click.echo(f"Wrote {count(len(printed), 'sheet')} and {key.name} to {out}.", err=True)
