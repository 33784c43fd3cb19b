"""Finding a tiny network on which a generator fails, and the step at which two runs part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from flowviz.api.network import Network
from flowviz.api.run import run
from flowviz.api.trace import NoOptimum, Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Event, Events, Move, NodeEvent, Relabel, SetLabels, Stop
from flowviz.core.method import Method
from flowviz.core.numbers import pretty
from flowviz.core.state import State
from flowviz.methods import method_named
from .assignments.seeded_random import SeededRandom

Row = tuple[str, str, int, int]  # tail, head, lower bound, capacity
_INNER = "abcdefg"
_STEPS = 5_000  # far above what a right run takes on these networks


def find_counterexample(
    algorithm: Callable[[State], Events],
    rules: str = "generic",
    *,
    tries: int = 300,
    seed: int = 0,
    **options: Any,
) -> Trace | None:
    """Try your generator on seeded networks. Return its run on a tiny one where it fails, or None.

    The run's `fault` says what went wrong, and `show` plays it.
    """
    if not callable(algorithm):
        raise FlowvizError(f"find_counterexample needs your generator function, not {algorithm!r}.")
    if not isinstance(tries, int) or tries < 1:
        raise FlowvizError(f"tries is {tries!r}; it must be a whole number above 0.")
    method = method_named(rules)
    options = {"max_steps": _STEPS, **options}

    def failure(rows: list[Row]) -> Trace | None:
        try:
            trace = run(_network(rows), algorithm, rules=rules, **options)
        except NoOptimum:
            return None
        if trace.fault and trace.fault.rule == "interrupted":
            raise KeyboardInterrupt
        return trace if trace.fault else None

    for k in range(tries):
        rows = _random_rows(SeededRandom("counterexample", seed, k), method, 1 + k % len(_INNER))
        if trace := failure(rows):
            return _shrink(rows, trace, failure, acyclic=method.problem == "blocking")
    return None


def _network(rows: list[Row]) -> Network:
    inner = sorted({v for row in rows for v in row[:2]} - {"s", "t"})
    name = dict(zip(inner, _INNER, strict=False)) | {"s": "s", "t": "t"}
    arcs = [(name[v], name[w], (lower, capacity)) for v, w, lower, capacity in rows]
    return Network(arcs, nodes=["s", *_INNER[: len(inner)], "t"], title="A counterexample")


def _random_rows(rng: SeededRandom, method: Method, inner: int) -> list[Row]:
    nodes = ["s", *_INNER[:inner], "t"]
    rows: list[Row] = []
    for k, v in enumerate(nodes[1:-1], 1):  # each node lies on a path from s to t
        lower = rng.between(0, 2) if method.problem == "minimum" else 0
        for tail, head in (rng.pick(nodes[:k]), v), (v, rng.pick(nodes[k + 1 :])):
            rows.append((tail, head, rng.between(0, lower), 2 * lower + rng.between(1, 9)))
    for _ in range(rng.between(0, inner + 1)):
        tail, head = rng.shuffled(nodes)[:2]
        if method.problem == "blocking" and nodes.index(tail) > nodes.index(head):
            tail, head = head, tail
        rows.append((tail, head, 0, rng.between(1, 9)))
    return rng.shuffled(rows)


def _shrink(
    rows: list[Row], trace: Trace, failure: Callable[[list[Row]], Trace | None], *, acyclic: bool
) -> Trace:
    """Take any smaller network that breaks the same rule, until there is none."""
    rule = trace.fault and trace.fault.rule
    while True:
        for smaller in _smaller(rows):
            if acyclic and any(_rank(v) >= _rank(w) for v, w, *_ in smaller):
                continue
            if (found := failure(smaller)) and found.fault and found.fault.rule == rule:
                rows, trace = smaller, found
                break
        else:
            return trace


def _rank(v: str) -> int:
    return f"s{_INNER}t".index(v)


def _smaller(rows: list[Row]) -> Iterator[list[Row]]:
    for v in sorted({v for row in rows for v in row[:2]} - {"s", "t"}):
        yield [row for row in rows if v not in row[:2]]
    for k in range(len(rows)):
        yield rows[:k] + rows[k + 1 :]
    for tail, head, *_ in rows:  # contract an arc
        for gone, kept in (tail, head), (head, tail):
            if gone not in "st":
                new_name = {gone: kept}.get
                merged = [(new_name(v, v), new_name(w, w), low, cap) for v, w, low, cap in rows]
                yield [row for row in merged if row[0] != row[1]]
    for k, (v, w, lower, capacity) in enumerate(rows):
        for new in (0, capacity), (lower, 1), (lower, capacity // 2), (lower, capacity - 1):
            if new != (lower, capacity) and max(1, new[0]) <= new[1]:
                yield [*rows[:k], (v, w, *new), *rows[k + 1 :]]
    less = [(v, w, max(0, lower - 1), max(1, capacity - 1)) for v, w, lower, capacity in rows]
    if less != rows:
        yield less


@dataclass(frozen=True)
class Difference:
    """Where two runs part: the step of each, and its event there (None if it is over)."""

    steps: tuple[int, int]
    events: tuple[Event | None, Event | None]
    message: str

    def __repr__(self) -> str:
        return self.message


def first_difference(first: Trace, second: Trace) -> Difference | None:
    """The first operation in which two runs on one network differ, or None.

    Events that change no flow, label or mark, such as selections and phases, are passed over.
    """
    if not (isinstance(first, Trace) and isinstance(second, Trace)):
        raise FlowvizError("first_difference compares two traces. Make them with run.")
    if first.network != second.network:
        raise FlowvizError("These runs are on different networks, so their steps do not compare.")
    for (j, a), (k, b) in zip(_operations(first), _operations(second), strict=False):
        if a != b:
            names = first.algorithm, second.algorithm
            if names[0] == names[1]:
                names = "the first run", "the second run"
            message = (
                f"At step {j}, {names[0]} {_does(first.network, a)}; "
                f"at step {k}, {names[1]} {_does(second.network, b)}."
            )
            return Difference((j, k), (a, b), message)
    return None


def _operations(trace: Trace) -> Iterator[tuple[int, Event | None]]:
    """Each operation with its step, and None at the end. New labels are cut down to the changes."""
    kinds = [event.kind for event in trace.events]
    start = kinds.index("feasible") if "feasible" in kinds else 0
    for state, event in zip(trace.recording.walk(start), trace.events[start:], strict=False):
        if isinstance(event, SetLabels):
            if changed := {v: d for v, d in event.labels.items() if d != state.label[v]}:
                yield state.step + 1, SetLabels(changed, event.why)
        elif event.operation or event.kind in ("stop", "feasible"):
            yield state.step + 1, event
    yield len(trace), None


def _does(net: Network, event: Event | None) -> str:
    name = net.name
    match event:
        case Move(amount=amount, along=arc):
            verb = {"push": "pushes", "pull": "pulls", "balance": "returns"}[event.kind]
            return f"{verb} {pretty(amount)} from {name(arc.tail)} to {name(arc.head)}"
        case Relabel():
            return f"relabels {name(event.node)} to {event.label}"
        case SetLabels():
            return "sets " + ", ".join(f"d({name(v)}) = {d}" for v, d in event.labels.items())
        case NodeEvent():
            return f"{event.kind}s {name(event.node)}"
        case Stop():
            return f"is stopped ({event.rule})"
    return "is over" if event is None else "finds its own feasible flow"
