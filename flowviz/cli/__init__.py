"""The `flowviz` command."""

import re
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from flowviz.api.network import Network
from flowviz.api.run import trace_for_display
from flowviz.api.trace import NoOptimum, require_optimum
from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import printable
from flowviz.picture.step import prepare_steps
from .homework import check, grade, sheets
from .options import algorithm_options, network_file, step_limit
from .site import site
from .solve import solve


class _Commands(click.Group):
    """A group of commands that turns our errors into a message and an exit status."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Turn a bare `--gap` into `--gap=on`, so that it does not take the FILE as its value."""
        spelled = [
            "--gap=on" if word == "--gap" and after not in ("on", "off") else word
            for word, after in pairwise([*args, ""])
        ]
        return super().parse_args(ctx, spelled)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FlowvizError as error:
            click.echo("\n".join(map(printable, str(error).splitlines())), err=True)
            ctx.exit(1 if isinstance(error, NoOptimum) else 2)
        except KeyboardInterrupt:  # Click would exit with 1, which means a wrong answer.
            click.echo("Interrupted.", err=True)
            ctx.exit(130)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="flowviz-preflow", prog_name="flowviz")
def main() -> None:
    """Step through preflow algorithms.

    The exit status is 0 for success, 1 for a wrong answer or an infeasible or unbounded network,
    2 for bad input, and 130 after Ctrl-C. A FILE of - is standard input.
    """
    for stream in sys.stdout, sys.stderr:  # A Windows pipe has no → or Δ in its code page.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")


for command in solve, check, grade, sheets, site:
    main.add_command(command)


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[DIR] [JUPYTERLAB OPTIONS]")
@click.option("--copy-only", is_flag=True, help="Copy the course and do not start JupyterLab.")
def lab(arguments: tuple[str, ...], copy_only: bool) -> None:
    """Open the course in JupyterLab.

    The notebooks are copied to DIR (default: flowviz-course). A copy that is there already is
    brought up to date. A file that you changed is kept, and its new version is put beside it.
    """
    from .lab import copy_course, open_lab

    named = bool(arguments) and not arguments[0].startswith("-")
    folder = Path(arguments[0] if named else "flowviz-course").expanduser()
    click.echo("\n".join(copy_course(folder)))
    if not copy_only:
        sys.exit(open_lab(folder, arguments[1:] if named else arguments))


@main.command("trace")
@network_file
@algorithm_options()
@step_limit
@click.option("--json", "as_json", is_flag=True, help="Print the whole trace as JSON.")
def narrate(net: Network, algorithm: str, options: dict[str, Any], as_json: bool) -> None:
    """Print each step of a run, with the sentence that explains it."""
    trace = trace_for_display(net, algorithm, **options)
    if as_json:
        click.echo(trace.to_json())
    else:
        digits = len(str(len(trace)))
        for step in prepare_steps(trace.recording):
            sentence = step.sentence
            click.echo(f"{step.state.step:>{digits}}  {sentence.heading}: {sentence.text}")
    require_optimum(trace).recording.result()


def _steps(_: click.Context, __: click.Parameter, text: str | None) -> range | None:
    if text is None:
        return None
    if not (match := re.fullmatch(r"(\d{1,12})(?:-|\.\.|:)(\d{0,12})", text.strip())):
        raise click.BadParameter(f"{text!r} is not a range such as 10-40, or 10- for the rest.")
    return range(int(match[1]), int(match[2] or 10**12) + 1)


@main.command()
@network_file
@algorithm_options()
@step_limit
@click.option(
    "-o", "--out", required=True, metavar="OUT", help="The file: .html, .pdf, .svg, .png or .gif."
)
@click.option("--step", type=int, metavar="K", help="The step to draw, or at which a page opens.")
@click.option("--steps", callback=_steps, metavar="A-B", help="Keep only the steps from A to B.")
@click.option("--kinds", metavar="KIND,…", help="Keep only these events, such as push,relabel.")
@click.option(
    "--view", metavar="NAME",
    help="The view: network, residual, table, pieces, heights, phase, layered, dual or overview.",
)  # fmt: skip
@click.option("--layout", metavar="NAME", help="The layout: auto, layers, spring or circle.")
@click.option("--present", is_flag=True, help="Have the page open as a presentation.")
@click.option("--theme", default="light", metavar="NAME", help="The colours: light or dark.")
@click.option("--per-page", default=1, metavar="N", help="Make a PDF handout of N steps a page.")
@click.option("--hide", default="", metavar="PANEL,…", help="Leave out panels, such as sentence.")
def export(
    net: Network, algorithm: str, options: dict[str, Any], out: str,
    kinds: str | None, hide: str, **how: Any,
) -> None:  # fmt: skip
    """Write a run as a page, slides, a handout, a picture or an animation."""
    from flowviz.player.export import export as write_file

    if not limits.can_draw(len(net.nodes), len(net.arcs)):
        cause = (
            f"{len(net.nodes):,} nodes and {len(net.arcs):,} arcs are too many to draw; the limit "
            f"is {limits.DRAWN_NODES:,} nodes and {limits.DRAWN_ARCS:,} arcs."
        )
        if Path(out).suffix.lower() != ".html":
            raise FlowvizError(f"{cause} Nothing was written. For the result, use flowviz solve.")
        click.echo(f"{cause} The page tells the steps without a picture.", err=True)
    trace = trace_for_display(net, algorithm, **options)
    wanted = None if kinds is None else kinds.replace(",", " ").split()
    write_file(trace, out, kinds=wanted, hide=hide.replace(",", " ").split(), **how)
    click.echo(f"Wrote {out}.")
    require_optimum(trace).recording.result()
