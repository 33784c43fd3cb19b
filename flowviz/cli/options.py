"""The arguments and flags that several commands share."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from flowviz.core.method import CHOICES, METHODS
from flowviz.core.words import printable

Command = Callable[..., Any]


def network_file(command: Command) -> Command:
    """FILE and how to read it. The command gets `net`; the reader's notes go to standard error."""

    @click.argument("file")
    @click.option("--source", metavar="S", help="The source, if the file does not settle it.")
    @click.option("--sink", metavar="T", help="The sink, if the file does not settle it.")
    @click.option("--format", "form", metavar="NAME", help="Overrule the detected file format.")
    @click.option("--encoding", metavar="NAME", help="Overrule the detected text encoding.")
    @wraps(command)
    def with_network(
        file: str, source: str, sink: str, form: str, encoding: str, **rest: Any
    ) -> Any:
        from flowviz.formats import load

        given: Any = sys.stdin.buffer if file == "-" else file
        net = load(given, source=source, sink=sink, format=form, encoding=encoding)
        for note in net.notes:
            click.echo(printable(note), err=True)
        return command(net=net, **rest)

    return with_network


def algorithm_options(command: Command) -> Command:
    """-a and the options. The command gets `algorithm`, and those given as the dict `options`."""

    def choice(name: str, text: str) -> Callable[[Command], Command]:
        values = CHOICES[name]
        return click.option(
            f"--{name}", metavar="NAME", help=f"{text}: {', '.join(values)}. [default: {values[0]}]"
        )

    @click.option(
        "-a", "--algorithm", metavar="NAME",
        help=f"One of {', '.join(METHODS)}. [default: fifo; for solve with no option, dinic]",
    )  # fmt: skip
    @choice("labels", "The initial labels")
    @choice("relabel", "When labels rise")
    @click.option("--gap", metavar="[on|off]", help="Use the gap rule. [default: off]")
    @choice("select", "How a generic method picks its node")
    @click.option("--seed", type=int, help="The seed of --select random.")
    @choice("feasibility", "The search for a feasible flow")
    @wraps(command)
    def with_options(**given: Any) -> Any:
        flags = {name: given.pop(name) for name in (*CHOICES, "gap", "seed")}
        options = {name: value for name, value in flags.items() if value is not None}
        # With its plain options, push-relabel can take n² steps to return the spare excess.
        solving = click.get_current_context().command.name == "solve" and not options
        given["algorithm"] = given["algorithm"] or ("dinic" if solving else "fifo")
        return command(options=options, **given)

    return with_options
