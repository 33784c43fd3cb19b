"""The arguments and flags that several commands share."""

import sys
from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any

import click

from flowviz.core import limits
from flowviz.core.formatting import printable
from flowviz.core.options import Option
from flowviz.methods import METHODS, OPTIONS
from .progress import progress

Command = Callable[..., Any]


def network_file(command: Command) -> Command:
    """Add FILE and the flags for reading it. Give the command `net`, and print the notes."""

    @click.argument("file")
    @click.option("--source", metavar="S", multiple=True, help="The source. Repeat it for several.")
    @click.option("--sink", metavar="T", multiple=True, help="The sink. Repeat it for several.")
    @click.option("--two-way", is_flag=True, help="Make each one-way arc run both ways.")
    @click.option("--format", "form", metavar="NAME", help="Overrule the detected file format.")
    @click.option("--encoding", metavar="NAME", help="Overrule the detected text encoding.")
    @wraps(command)
    def with_network(
        file: str, source: tuple[str, ...], sink: tuple[str, ...], two_way: bool,
        form: str, encoding: str, **rest: Any,
    ) -> Any:  # fmt: skip
        from flowviz.api.load import load

        given: Any = sys.stdin.buffer if file == "-" else file
        sources, sinks = list(source) or None, list(sink) or None
        # A person may be typing on standard input, so no progress is shown then.
        with nullcontext() if file == "-" else progress(lambda: "Reading"):
            net = load(given, sources, sinks, form, encoding=encoding, two_way=two_way)
        for note in net.notes:
            click.echo(printable(note), err=True)
        return command(net=net, **rest)

    return with_network


def algorithm_options(
    default_text: str = "fifo", default: str | None = "fifo"
) -> Callable[[Command], Command]:
    """Add -a and the methods' flags. Give the command `algorithm` and the dict `options`.

    `default_text` describes the default in the help.
    """

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(algorithm: str | None, **given: Any) -> Any:
            flags = {name: given.pop(name) for name in OPTIONS}
            options = {name: value for name, value in flags.items() if value is not None}
            return command(algorithm=algorithm or default, options=options, **given)

        for option in reversed(OPTIONS.values()):
            _flag(option)(with_options)
        text = f"One of {', '.join(METHODS)}. [default: {default_text}]"
        return click.option("-a", "--algorithm", metavar="NAME", help=text)(with_options)

    return decorate


def step_limit(command: Command) -> Command:
    """Add --max-steps, and pass it to the command among the `options`."""
    text = f"The most steps to record. [default: {limits.STEPS:,}]"

    @click.option("--max-steps", type=click.IntRange(min=1), metavar="N", help=text)
    @wraps(command)
    def with_limit(max_steps: int | None, options: dict[str, Any], **rest: Any) -> Any:
        return command(options={**options, "max_steps": max_steps}, **rest)

    return with_limit


def _flag(option: Option) -> Callable[[Command], Command]:
    if not option.choices:
        return click.option(f"--{option.name}", type=int, help=f"{option.help}.")
    text = f"{option.help}: {', '.join(option.choices)}. [default: {option.choices[0]}]"
    metavar = "[on|off]" if option.is_switch else "NAME"
    return click.option(f"--{option.name.replace('_', '-')}", metavar=metavar, help=text)
