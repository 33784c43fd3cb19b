"""The command that turns notebooks into static pages."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from flowviz.core.formatting import printable


@click.command()
@click.argument("notebooks", required=False, type=click.Path(path_type=Path))
@click.option(
    "-o", "--out", required=True, type=click.Path(path_type=Path), metavar="DIR",
    help="The folder for the pages.",
)  # fmt: skip
@click.option("--title", metavar="TEXT", help="The site's name. [default: the folder's name]")
def site(notebooks: Path | None, out: Path, title: str | None) -> None:
    """Turn the course, or the folder NOTEBOOKS, into static pages whose players work.

    Each notebook is run in its own folder. The pages ask no other host for anything.
    """
    from flowviz.site.build import build
    from .course_copy import other_versions
    from .lab import course

    def say(text: str) -> None:
        click.echo(printable(text), err=True)

    if notebooks:
        title = title or notebooks.resolve().name.removesuffix(".ipynb")
        build(notebooks, out, title, say, skip=other_versions(notebooks))
    else:
        with TemporaryDirectory() as scratch:  # Some of the course's cells write files.
            copy = Path(shutil.copytree(course(), Path(scratch, "course")))
            build(copy, out, title or "Preflow algorithms, step by step", say)
    click.echo(f"Wrote the site. Open {out / 'index.html'}.")
