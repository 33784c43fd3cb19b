"""The commands `check` and `grade`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import click

from .options import algorithm_options, network_file

if TYPE_CHECKING:
    from flowviz.api.network import Network


@click.command()
@network_file
@click.argument("moves")
@algorithm_options()
def check(net: Network, moves: str, algorithm: str, options: dict[str, Any]) -> None:
    """Judge a run worked by hand.

    MOVES is a file, or - for standard input. It has one move a line, and starts after the initial
    pushes and labels:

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
@click.argument("folder")
@click.option("-o", "--out", metavar="CSV", help="Write the marks here, not to standard output.")
def grade(assignment: str, folder: str, out: str | None) -> None:
    """Mark a folder of answers files.

    Each file is replayed on that student's own instances of the ASSIGNMENT. The result is a CSV of
    marks and feedback. Damaged files are reported, and the others are still graded.
    """
    from flowviz.homework.assignments import grading

    grades = grading.grade(assignment, folder, out)
    if out is None:
        click.echo(grades.to_csv().encode(), nl=False)
    for result in grades.results:
        if result.note:
            named = result.note if result.file in result.note else f"{result.file}: {result.note}"
            click.echo("".join(c if c.isprintable() else " " for c in named), err=True)
    graded = sum(result.total is not None for result in grades.results)
    click.echo(f"Graded {graded} of {len(grades.results)} files.", err=True)
