"""The verdict on one invariant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .network import Arc, Node
from .numbers import pretty
from .state import State

Fault = tuple[str, tuple[Node, ...], tuple[Arc, ...]]  # why, and the nodes and arcs to mark


@dataclass(frozen=True)
class Check:
    """`detail`, `nodes` and `arcs` say why and where an invariant fails."""

    name: str
    holds: bool
    detail: str = ""
    nodes: tuple[Node, ...] = ()
    arcs: tuple[Arc, ...] = ()


def check(name: str, faults: Iterator[Fault]) -> Check:
    """The invariant holds unless there is a fault; the first one is reported."""
    fault = next(faults, None)
    return Check(name, False, *fault) if fault else Check(name, True)


def arrow(state: State, arc: Arc) -> str:
    return f"{state.net.name(arc.tail)} → {state.net.name(arc.head)}"


def open_path(state: State, path: tuple[Arc, ...]) -> Fault:
    """The fault of a path that has room where none should."""
    nodes = (path[0].tail, *[arc.head for arc in path])
    room = pretty(min(state.residual[arc] for arc in path))
    return f"The path {' → '.join(map(state.net.name, nodes))} has room for {room}.", nodes, path
