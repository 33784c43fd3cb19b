"""The search for a tiny network on which a program fails, and for where two runs differ."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from flowviz.api.follow import followed
from flowviz.api.network import Network
from flowviz.api.run import require_runnable
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError, quote
from flowviz.core.events import Event, Move, Moves, NodeEvent, Relabel, SetLabels, Stop
from flowviz.core.formatting import fmt, listed
from flowviz.core.method import Method
from flowviz.core.numbers import Number
from flowviz.core.phrases import in_words
from flowviz.methods import rules_named, set_up
from flowviz.running.crashes import quoted
from flowviz.running.other_rules import Program, with_variant
from flowviz.running.student import run_student
from .assignments.hash_random import HashRandom

Row = tuple[str, str, int, int]  # An arc is its tail, head, lower bound and capacity.
Trial = Callable[[Network], Trace | None]  # It returns the program's run, if that has a fault.
_INNER = "abcdefg"
_STEPS = 5_000  # This is far more than a right run takes on these networks.
_FOLLOWING = ("flow", "residual", "labels", "excess", "given")


class _Unnamed(str):
    """The type of the default `rules`, which are replaced by "any" for a plain function."""


_DEFAULT = _Unnamed("generic")


@dataclass(frozen=True)
class _Style:
    """A way to turn rows into a network. Its `feature` is one that a program may not expect."""

    feature: str = ""
    unit: Number = 1
    source: str = "s"
    sink: str = "t"

    def network(self, rows: list[Row]) -> Network:
        inner = sorted({v for row in rows for v in row[:2]} - {"s", "t"})
        name = dict(zip(inner, _INNER, strict=False)) | {"s": self.source, "t": self.sink}
        arcs = [(name[v], name[w], (low * self.unit, cap * self.unit)) for v, w, low, cap in rows]
        nodes = [self.source, *_INNER[: len(inner)], self.sink]
        if self.source != "s":  # A program may also assume that the source comes first.
            nodes.reverse()
        title = f"A counterexample with {self.feature}" if self.feature else "A counterexample"
        return Network(arcs, self.source, self.sink, nodes=nodes, title=title)


_RENAMED = _Style("other terminals than s first and t last", source="p", sink="q")
_LARGE = [_Style("large capacities", unit) for unit in (10**3, 10**6)]
_FRACTIONAL = _Style("fractional capacities", Fraction(1, 4))  # Floats hold quarters exactly.


def find_counterexample(
    algorithm: Callable[..., Any],
    rules: str = _DEFAULT,
    *,
    tries: int = 300,
    seed: int = 0,
    fractions: bool = True,
    **options: Any,
) -> Trace | None:
    """Search for a tiny network on which your program fails.

    The program is tried on random networks of up to 9 nodes. The first network on which it fails is
    shrunk for as long as the same rule is broken.

    Parameters
    ----------
    algorithm : function
        Your generator, as for `run`. Or a plain function `f(C, s, t)`, as for `follow`.
    rules : str, default "generic"
        The method whose rules judge the program, or "any" for every sound way to a maximum flow.
        For a plain function the default is "any".
    tries : int, default 300
        The number of ordinary networks, at least 1. Some more have matchings, other names for the
        terminals, large capacities or fractions.
    seed : int, default 0
        Another seed gives other networks.
    fractions : bool, default True
        Pass False if the program needs whole capacities.
    **options
        The options of the method and `max_steps`, as for `run`. For a plain function, also `flow`
        or `residual`, and `labels`, `excess` and `given`, as for `follow`.

    Returns
    -------
    Trace or None
        The failing run, or None if no network was found. Its `fault` says what went wrong, its
        `network` is the counterexample, and `show` plays it.

    Raises
    ------
    FlowvizError
        If `algorithm` is no function, or another argument is not allowed. An error within your
        program is not raised, but becomes the run's `fault`.

    Examples
    --------
    >>> def never_relabels(state):
    ...     for arc in state.arcs(state.source):
    ...         if state.residual[arc]:
    ...             yield fv.Push(arc, state.residual[arc])
    >>> failure = fv.find_counterexample(never_relabels, rules="any")
    >>> failure.fault.rule, failure.network.rows()
    ('excess left', [('s', 'a', (0, 1))])
    """
    if not callable(algorithm):
        raise FlowvizError(f"find_counterexample needs your function, not {quote(algorithm)}.")
    if not isinstance(tries, int) or tries < 1:
        raise FlowvizError(f"tries is {tries!r}; it must be a whole number above 0.")
    plain = "flow" in options or "residual" in options
    names = {key: options.pop(key) for key in _FOLLOWING if plain and key in options}
    rules = "any" if plain and rules is _DEFAULT else rules
    method, max_steps = rules_named(rules), options.pop("max_steps", None)

    def program(*, variables: bool = False) -> Program:
        if not plain:
            return partial(run_student, algorithm)
        return replace(followed(algorithm, rules, **names), variables=variables)

    def failure(net: Network, *, variables: bool = False) -> Trace | None:
        require_runnable(net, max_steps)
        limit = max_steps or min(_STEPS, 100 * len(net.nodes) * (len(net.arcs) + 1))
        setup = set_up(net, method, options, by_student=True)
        trace = Trace(program(variables=variables)(setup, limit))
        if trace.fault and trace.fault.rule == "interrupted":
            raise KeyboardInterrupt
        return trace if trace.fault else None

    for style, networks in _searches(method, tries, seed, fractions=fractions):
        for rows in networks:
            if not (trace := failure(style.network(rows))):
                continue
            if style in _LARGE and trace.fault and trace.fault.rule == "step limit":
                break  # Small pushes are slow here, but they are not wrong.
            acyclic = method.problem == "blocking"
            trace = _shrink(rows, style, trace, failure, acyclic=acyclic)
            trace = (plain and failure(trace.network, variables=True)) or trace
            recording = with_variant(trace.recording, program(), max_steps or _STEPS)
            if style.feature:
                remark = f"It was found to fail only with {style.feature}."
                recording = recording.with_remark(remark)
            return Trace(recording)
    return None


def assert_correct(algorithm: Callable[..., Any], rules: str = _DEFAULT, **options: Any) -> None:
    """Fail a test if `find_counterexample` finds a network on which the program fails.

    This is the one call that a test cell of nbgrader or pytest needs.

    Parameters
    ----------
    algorithm : function
        Your generator, as for `run`. Or a plain function `f(C, s, t)`, as for `follow`.
    rules : str, default "generic"
        The method whose rules judge the program, or "any" for every sound way to a maximum flow.
        For a plain function the default is "any".
    **options
        The other arguments of `find_counterexample`, such as `tries=50` or `residual="R"`.

    Raises
    ------
    AssertionError
        If the program fails. The message gives the fault and the tiny network.
    FlowvizError
        If `algorithm` is no function, or another argument is not allowed.

    Examples
    --------
    >>> def never_relabels(state):
    ...     for arc in state.arcs(state.source):
    ...         if state.residual[arc]:
    ...             yield fv.Push(arc, state.residual[arc])
    >>> fv.assert_correct(never_relabels, rules="any")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: never_relabels fails at step 2 (excess left). ... and the arcs are:
      s a 1
    """
    __tracebackhide__ = True  # This makes pytest show the test's own line.
    trace = find_counterexample(algorithm, rules, **options)
    if trace is None or trace.fault is None:
        return
    net, fault = trace.network, trace.fault
    text = f"{trace.algorithm} fails at step {len(trace):,} ({fault.rule}). {fault.message}\n"
    line = quoted(trace.recording.lines[(trace.cause or 0) - 1], "")
    if line and line not in fault.message:
        text += f"Look at the line {line}.\n"
    text += f"{net.title}. The flow goes from {net.source} to {net.sink}, "
    text += f"the nodes are {listed(net.nodes, most=9)}, and the arcs are:"
    for arc in net.arcs:
        lower = f"{fmt(arc.lower)}.." if arc.lower else ""
        text += f"\n  {arc.tail} {arc.head} {lower}{fmt(arc.capacity)}"
    raise AssertionError(text if net.arcs else f"{text}\n  no arcs")


def _searches(
    method: Method, tries: int, seed: int, *, fractions: bool
) -> Iterator[tuple[_Style, Iterator[list[Row]]]]:
    """Yield each style with the networks to try in it."""

    def random(count: int) -> Iterator[list[Row]]:
        for k in range(count):
            rng = HashRandom("counterexample", seed, k)
            yield _random_rows(rng, method, 1 + k % len(_INNER))

    some = max(tries // 10, len(_INNER))
    yield _Style(), random(tries)
    yield _Style(), (_matching_rows(HashRandom("matching", seed, k)) for k in range(2 * some))
    for style in [_RENAMED, *_LARGE, _FRACTIONAL] if fractions else [_RENAMED, *_LARGE]:
        yield style, random(some)


def _matching_rows(rng: HashRandom) -> list[Row]:
    """Return a matching network on which a greedy choice often has to be taken back."""
    left, right = rng.shuffled("abc"), rng.shuffled("def")
    ends = [("s", v) for v in left] + [(w, "t") for w in right]
    ends += [(v, w) for k, v in enumerate(left) for w in right[: k + 1]]
    return [(v, w, 0, 1) for v, w in rng.shuffled(ends)]


def _random_rows(rng: HashRandom, method: Method, inner: int) -> list[Row]:
    nodes = ["s", *_INNER[:inner], "t"]
    rows: list[Row] = []
    for k, v in enumerate(nodes[1:-1], 1):  # Each node lies on a path from s to t.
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
    rows: list[Row], style: _Style, trace: Trace, failure: Trial, *, acyclic: bool
) -> Trace:
    """Shrink the network for as long as the same rule is broken, and return the last run."""
    rule = trace.fault and trace.fault.rule
    while True:
        for smaller in _smaller(rows):
            if acyclic and any(_rank(v) >= _rank(w) for v, w, *_ in smaller):
                continue
            found = failure(style.network(smaller))
            if found and found.fault and found.fault.rule == rule:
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
    for tail, head, *_ in rows:  # Contract an arc.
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
    """The first operation in which two runs differ.

    Attributes
    ----------
    steps : tuple of two ints
        The step of that operation in the first run, and in the second.
    events : tuple of two events
        The operation in each run. It is None for a run that is over.
    message : str
        A sentence that says what each run does there.
    """

    steps: tuple[int, int]
    events: tuple[Event | None, Event | None]
    message: str

    def __repr__(self) -> str:
        return self.message


def first_difference(first: Trace, second: Trace) -> Difference | None:
    r"""Find the first operation in which two runs on one network differ.

    Events that change no flow, label or mark, such as selections and phases, are passed over. Two
    runs may differ and both be right.

    Parameters
    ----------
    first, second : Trace
        The two runs, from `run`, `follow` or a verdict of `check`.

    Returns
    -------
    Difference or None
        It has the `steps` and `events` of both runs, and a `message`. It is None if they agree.

    Raises
    ------
    FlowvizError
        If one of the two is no trace, or their networks differ.

    Examples
    --------
    >>> net = fv.parse("s a 3\na t 2")
    >>> fv.first_difference(fv.run(net, "fifo"), fv.run(net, "dinic"))
    At step 1, fifo pushes 3 from s to a; at step 7, dinic pushes 2 from s to a.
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
    """Yield each operation with its step, and then None. `SetLabels` keeps only its changes."""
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
    """Describe an event, as in "pushes 3 from a to b"."""
    name = net.name
    match event:
        case Move(amount=amount, along=arc):
            verb = {"push": "pushes", "pull": "pulls", "balance": "returns"}[event.kind]
            return f"{verb} {fmt(amount)} from {name(arc.tail)} to {name(arc.head)}"
        case Moves(moves=moves):
            return f"at once {in_words([_does(net, move) for move in moves]) or 'moves nothing'}"
        case Relabel():
            return f"relabels {name(event.node)} to {event.label}"
        case SetLabels():
            return "sets " + ", ".join(f"d({name(v)}) = {d}" for v, d in event.labels.items())
        case NodeEvent():
            return f"{event.kind}s {name(event.node)}"
        case Stop():
            return f"is stopped ({event.rule})"
    return "is over" if event is None else "finds its own feasible flow"
