"""Each student's own network for a problem.

Answers files hold no networks, so what this module makes of a seed may never change. A different
way of making them needs a new assignment format.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from flowviz.api.network import Network
from flowviz.api.run import run
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Move, Moves, SetLabels
from flowviz.homework.check import check_text
from flowviz.homework.questions import QUESTIONS, Question, operations
from flowviz.homework.verdict import Verdict
from .assignment import Assignment, Problem
from .hash_random import HashRandom

_TRIES = 10_000
Ends = tuple[str, str]


@dataclass(frozen=True)
class Instance:
    """One student's version of a problem. It has no `question` if they work the whole run."""

    problem: Problem
    trace: Trace  # This is the built-in run. A student's run need not be the same.
    question: Question | None

    def judge(self, answer: str) -> Verdict:
        """Return the verdict on an answer, even on a blank or unreadable one."""
        if not answer.strip():
            return Verdict(False, "Not answered.")
        trace = self.trace
        try:
            if self.question:
                return self.question.judge(answer)
            return check_text(trace.network, answer, trace.algorithm, trace.options)
        except FlowvizError as error:
            return Verdict(False, f"Not understood. {error}")


def instance(assignment: Assignment, problem: Problem, student: str) -> Instance:
    try:
        return _draw_instance(problem, HashRandom(assignment.seed, problem.name, student))
    except FlowvizError as error:
        raise FlowvizError(f"{assignment.file}, problem {problem.name}: {error}") from None


def _draw_instance(problem: Problem, rng: HashRandom) -> Instance:
    for _ in range(1 if problem.network else _TRIES):
        net, start = (problem.network, {}) if problem.network else _network(rng, problem)
        if not problem.network and problem.method.refusal(net):
            continue
        trace = run(net, problem.algorithm, **problem.options, **start)
        if not problem.network and not _fits(problem, trace):
            continue
        if problem.ask == "run":
            return Instance(problem, trace, None)
        kind = QUESTIONS[problem.ask]
        questions = [kind(trace, step) for step in kind.steps(trace)]
        if instructive := [question for question in questions if question.is_instructive]:
            return Instance(problem, trace, rng.pick(instructive))
        if questions and problem.network:
            return Instance(problem, trace, rng.pick(questions))
    if problem.network:
        raise FlowvizError(f"The run on this network gives no occasion to ask {problem.ask!r}.")
    raise FlowvizError(
        f"None of {_TRIES:,} networks of {problem.nodes} nodes takes {problem.moves[0]} "
        f"to {problem.moves[1]} moves and contains a {problem.contains}. Change nodes or moves."
    )


def _fits(problem: Problem, trace: Trace) -> bool:
    """Return whether the run has the right length, and contains the required operation."""
    moves = [event for _, event in operations(trace)]
    moves += [move for event in trace.events if isinstance(event, Moves) for move in event.moves]
    if not problem.moves[0] <= len(moves) <= problem.moves[1]:
        return False
    kinds = {"batch" if isinstance(event, SetLabels) else event.kind for event in moves}
    if problem.contains == "gap":
        return any(event.shows_gap for event in trace.events)
    if problem.contains in ("push", "pull") or problem.contains not in kinds:
        return problem.contains in kinds
    # If some excess has to return, the operation occurs whichever moves the student chooses.
    start = trace[-1].start
    returns = any(isinstance(event, Move) and event.along.head == start for event in moves)
    if returns and problem.method.problem == "blocking":
        net = trace.network
        maximum = run(net, "dinic").value
        return maximum < sum(arc.capacity for arc in net.leaving[net.source])
    return returns


def _network(rng: HashRandom, problem: Problem) -> tuple[Network, dict[str, Any]]:
    """Draw a planar network in columns of two nodes, and the options for its starting flow."""
    inner = "abcdefghij"[: problem.nodes - 2]
    columns = ["s", *(inner[k : k + 2] for k in range(0, len(inner), 2)), "t"]
    ends: list[Ends] = []
    for here, there in pairwise(columns):
        if len(here) == 2 and rng.between(0, 2):
            ends.append(rng.pick([(here[0], here[1]), (here[1], here[0])]))
        if len(here) == len(there) == 2:
            row = rng.between(0, 1)
            ends += [(here[0], there[0]), (here[row], there[1 - row]), (here[1], there[1])]
        else:
            ends += [(v, w) for v in here for w in there]
    positions = {
        v: (1.5 * x, (len(column) - 1) * (0.75 - 1.5 * y))
        for x, column in enumerate(columns)
        for y, v in enumerate(column)
    }
    start: dict[str, Any] = {}
    if problem.method.problem == "minimum":
        flow = start["feasibility"] = _flow(rng, ends)
        bounds = [(rng.between(0, f), f + rng.between(0, 3) or 1) for f in flow]
    else:
        bounds = [(0, rng.between(1, 9)) for _ in ends]
    arcs = [(v, w, pair) for (v, w), pair in zip(ends, bounds, strict=True)]
    return Network(arcs, nodes=list(positions), positions=positions), start


def _flow(rng: HashRandom, ends: list[Ends]) -> list[int]:
    flow: Counter[Ends] = Counter()
    for _ in range(5):
        v, amount = "s", rng.between(1, 3)
        while v != "t":
            arc = rng.pick([arc for arc in ends if arc[0] == v])
            flow[arc] += amount
            v = arc[1]
    return [flow[arc] for arc in ends]
