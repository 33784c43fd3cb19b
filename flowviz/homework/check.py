"""The verdict on a run that was worked by hand."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import IO, Any

from flowviz.api.network import Network
from flowviz.api.trace import Trace
from flowviz.core.certificates import explain
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Stop
from flowviz.core.formatting import brief
from flowviz.core.network import Node
from flowviz.methods import method_named, with_defaults
from .hand_run import HandRun
from .move_grammar import Written
from .notation import Notation
from .reading import read_text
from .verdict import Verdict

Pair = frozenset[Node]
_BATCH = Written("batch")
_READINGS = 200  # At most this many readings of the moves on parallel or opposite arcs are tried.


def check(
    net: Network,
    moves: str | os.PathLike[str] | IO[Any] | Iterable[str],
    algorithm: str = "fifo",
    **options: Any,
) -> Verdict:
    r"""Judge a run that was worked by hand, by the rules of its method.

    Any run that the method allows is right. The initial pushes and labels may be written or not.

    Parameters
    ----------
    net : Network
        The network of the run.
    moves : str, list of str, path or open file
        The moves, such as "push a b 3", "pull b a 2", "relabel a 4", "balance c b 2", "freeze c",
        "block c" and "batch". Other usual forms count too, such as "a -> b: 3", "d(a) = 4" and the
        path "s -> a -> t: 2". A `#` begins a comment. A string that names a file is read as one.
    algorithm : str, default "fifo"
        Any method of `run` but "pulses", "shiloach-vishkin", "dinic-trees" and "planar", whose
        operations cannot be written as moves.
    **options
        The method's options, as for `run`, such as `labels="zero"`.

    Returns
    -------
    Verdict
        It is true if every move is legal and the run is finished. It has a `message`, the `line`
        and `rule` of the first wrong move, and the `trace` up to there.

    Raises
    ------
    FlowvizError
        If a line is no move at all, the file cannot be read, or the method or an option is unknown
        or does not suit. A wrong move raises nothing.
    NoOptimum
        If the network is infeasible or unbounded.

    Examples
    --------
    >>> net = fv.parse("s a 3\na t 2")
    >>> verdict = fv.check(net, ["push a t 2", "relabel a 5"])
    >>> verdict.passed, verdict.line
    (False, 2)
    >>> fv.check(net, ["push a t 2", "relabel a 4", "push a s 1"])
    Right. All 3 moves are legal. The flow of value 2 is maximum: the cut around {s, a} lets out
    at most 2.
    """
    if isinstance(moves, str) and not _names_a_file(moves):
        return check_text(net, moves, algorithm, options)
    if isinstance(moves, str | os.PathLike | bytes) or hasattr(moves, "read"):
        text, name = read_text(moves)
        return check_text(net, text, algorithm, options, name)
    lines = list(moves) if isinstance(moves, Iterable) else [moves]
    if not all(isinstance(line, str) for line in lines):
        raise FlowvizError("The moves are text such as 'push a b 3', a list of lines, or a file.")
    return check_text(net, "\n".join(line.rstrip("\r\n") for line in lines), algorithm, options)


def _names_a_file(text: str) -> bool:
    if "\n" in text or not text.strip():
        return False
    try:
        return bool(re.fullmatch(r"\S+\.[A-Za-z]\w*", text)) or Path(text).is_file()
    except OSError:
        return False


def lines_of(text: str) -> list[str]:
    """Split a text into lines, as an editor counts them."""
    return re.split(r"\r\n|\r|\n", text)


def check_text(
    net: Network, text: str, algorithm: str, options: Mapping[str, Any], file: str = ""
) -> Verdict:
    """Judge the moves in a text. If they would be right from zero labels, the verdict says so."""
    verdict = _best_reading(net, text, algorithm, options, file)
    labels = with_defaults(method_named(algorithm), options).get("labels")
    if verdict.line is None or labels != "exact":
        return verdict
    with suppress(FlowvizError):
        if _best_reading(net, text, algorithm, {**options, "labels": "zero"}, file):
            remark = (
                "Your run would be right if the labels started at 0, as they do with the option "
                "labels set to zero. Here they start as exact distances."
            )
            return replace(verdict, message=f"{verdict.message} {remark}")
    return verdict


def legal_part(net: Network, text: str, algorithm: str, options: Mapping[str, Any]) -> Trace:
    """Return the run up to the first wrong or unreadable move, with the event that ends it."""
    notation, readable = Notation(net), []
    with suppress(FlowvizError):
        for line in lines_of(text):
            notation.read_all(line)
            readable.append(line)
    trace = _best_reading(net, "\n".join(readable), algorithm, options, "").trace
    assert trace is not None
    return trace


def _best_reading(
    net: Network, text: str, algorithm: str, options: Mapping[str, Any], file: str
) -> Verdict:
    """Return the verdict on the reading that gets furthest, since a move may fit several arcs."""
    lines = lines_of(text)
    picks: dict[Pair, list[int]] = {}
    failures = []
    for _ in range(_READINGS):
        attempt = _Attempt(HandRun(net, algorithm, options, wait=True), picks)
        verdict = attempt.judge(lines, file)
        if verdict.line is None:
            return verdict
        failures.append(verdict)
        if not attempt.next_reading():
            break
    return max(failures, key=lambda verdict: (verdict.line, len(verdict.trace or ())))


def _read(notation: Notation, lines: list[str], file: str) -> Iterator[tuple[int, Written]]:
    for number, line in enumerate(lines, 1):
        try:
            moves = notation.read_all(line)
        except FlowvizError as error:
            where = f"{file}, line" if file else "Cannot read line"
            raise FlowvizError(f"{where} {number}, {brief(line.strip())!r}: {error}") from None
        yield from ((number, move) for move in moves)


@dataclass
class _Attempt:
    """One reading of the moves. A move is unclear if several arcs between its nodes fit it."""

    run: HandRun
    picks: dict[Pair, list[int]]  # This says which of the arcs each unclear move is taken to mean,
    counts: dict[Pair, list[int]] = field(default_factory=dict)  # and this says how many fit it.
    latest: Pair = frozenset()  # These are the nodes of the move that is being judged.

    def judge(self, lines: list[str], file: str) -> Verdict:
        run, made = self.run, 0
        for number, move in self.moves(lines, file):
            if move.nodes[:1] != (run.state.start,):
                run.begin()
            if run.options.get("relabel") == "batch" and run.choices() == [_BATCH] != [move]:
                run.play(_BATCH)  # Nothing else can happen, so it need not be written.
            self.latest = frozenset(move.nodes)
            readings = run.readings(move)
            if isinstance(readings, Stop):
                message = (
                    f"Wrong move at line {number}, {brief(run.notation.write(move))}: "
                    f"{readings.message} Rule: {readings.rule}."
                )
                trace = run.close(readings)
                return Verdict(False, message, number, readings.rule, trace, is_mistake=True)
            run.apply(readings[self.pick(len(readings))])
            made += 1
        trace = run.close()
        few = {0: "There are no moves", 1: "The one move is legal"}
        legal = few.get(made, f"All {made} moves are legal")
        if proof := trace.certificate:
            return Verdict(True, f"Right. {legal}. {explain(proof, run.state)}", trace=trace)
        assert trace.fault
        message = f"The run is unfinished. {legal}. {trace.fault.message}"
        return Verdict(False, message, None, trace.fault.rule, trace)

    def moves(self, lines: list[str], file: str) -> Iterator[tuple[int, Written]]:
        """Yield each move with its line, but skip right statements of the initial labels."""
        run, stated = self.run, []
        moves = _read(run.notation, lines, file)
        for number, move in moves:
            initial = move.nodes[:1] == (run.state.start,)
            if move.operation == "label" or (initial and move.operation == "relabel"):
                stated.append((number, move))
            elif initial and run.rules.opening:
                yield number, move
            else:
                moves = chain([(number, move)], moves)
                break
        if stated:
            run.begin()
        for number, move in stated:
            if not run.state.labelled or move.number != run.state.label[move.nodes[0]]:
                yield number, move
        yield from moves

    def pick(self, count: int) -> int:
        """Return which of its `count` legal arcs the latest move means in this reading."""
        if count == 1:
            return 0
        counts = self.counts.setdefault(self.latest, [])
        picks = self.picks.setdefault(self.latest, [])
        counts.append(count)
        if len(picks) < len(counts):
            picks.append(0)
        return min(picks[len(counts) - 1], count - 1)

    def next_reading(self) -> bool:
        """Pick other arcs between the wrong move's two nodes. Return False if none are left."""
        counts, picks = self.counts.get(self.latest, []), self.picks.get(self.latest, [])
        for k in reversed(range(len(counts))):
            if picks[k] + 1 < counts[k]:
                picks[k:] = [picks[k] + 1]
                return True
        return False
