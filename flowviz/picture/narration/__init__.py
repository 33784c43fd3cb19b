"""A sentence for each step: what happened and why, with its numbers, in the paper's words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.certificates import explain
from flowviz.core.state import State
from flowviz.core.words import printable

from . import labels, moves, stages  # noqa: F401
from .voice import MARK, Voice, tell


class Sentence(NamedTuple):
    heading: str
    marked: str

    @property
    def text(self) -> str:
        return self.marked.replace(MARK, "")

    @property
    def runs(self) -> list[str]:
        """Plain text and names, in turns."""
        return self.marked.split(MARK)


def opening(trace: Trace, state: State) -> Sentence:
    """The sentence of step 0."""
    say = Voice(state, trace.options, trace._record.by_student)
    goal = {
        "blocking": f"a flow that saturates an arc on every path from {say.s} to {say.t}",
        "maximum": f"the greatest flow from {say.s} to {say.t}",
        "minimum": f"the least flow from {say.s} to {say.t} that meets every lower bound",
    }[state.method.problem]
    text = f"No arc carries flow yet. We seek {goal}."
    if state.method.name == "karzanov-blocking" and len(state.capacity) < len(state.net.arcs):
        text += " The faded arcs can carry nothing to the sink, and are set aside."
    return Sentence("Start", text)


def narrate(
    event: ev.Event, before: State, options: Mapping[str, Any], by_student: bool
) -> Sentence:
    """The sentence of any event but `Finish`, from the state that it finds."""
    return Sentence(*tell(event, Voice(before, options, by_student)))


def closing(proof: ev.Finish, after: State) -> Sentence:
    failed = proof.proof in ("infeasible", "unbounded")
    return Sentence("No optimum" if failed else "Done", printable(explain(proof, after)))
