"""The grammar of moves in free words, as in "Step 2: push 3 units from a to b, then d(a) := 2"."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flowviz.core.network import Node
from flowviz.core.numbers import Number

ARROW = "→"
LONGEST = 400  # A line may have this many words.

# N is a node, P a path of nodes, A a path with arrows, X the move's number, and O a number that
# is ignored. A | separates alternatives, and a part that ends in ? may be left out.
_TO, _UNITS = "to|→|into", "units|unit? of? flow|excess?"
_LABEL = "d|h|label|height|dist"
_ON = "from|on|along|over? the? arc|edge?"
_SENDING = {
    "push": "push|pushes|pushed",
    "pull": "pull|pulls|pulled",
    "balance": "balance|balances|return|returns",
    "move": "send|sends|move",
}
_RELABEL = "relabel|relabels|relabeled|relabelled|lift|lifted|raise"
_PHRASES = [
    *(
        (operation, phrase)
        for operation, verb in _SENDING.items()
        for phrase in (
            f"{verb} {_ON} N back? {_TO}? N by|with? amount? X {_UNITS}",
            f"{verb} X {_UNITS} back? {_ON} N back? {_TO}? N",
            f"N {verb} X {_UNITS} back? {_TO} N",
        )
    ),
    ("move", f"N → N by|with? X {_UNITS}"),
    ("augment", f"augment|decrease|path along|on? the? path? P by|with? X {_UNITS}"),
    ("augment", f"augment|decrease|push|send by? X {_UNITS} along|on the? path? P"),
    ("augment", f"A by|with? X {_UNITS}"),
    ("relabel", f"{_RELABEL} node? N {_TO}? X"),
    ("relabel", f"{_RELABEL} node? N from? O {_TO} X"),
    ("relabel", f"{_RELABEL} node? N {_TO}? {_LABEL} N? {_TO}? X"),
    ("relabel", f"N is? {_RELABEL} {_TO}? X"),
    ("relabel", f"{_RELABEL} {_LABEL} N {_TO}? X"),
    ("relabel", f"{_LABEL} N from? O {_TO} X"),
    ("label", f"set? {_LABEL} N {_TO}|becomes? X"),
    ("freeze", "freeze node? N"),
    ("freeze", "N is? frozen"),
    ("block", "block node? N"),
    ("block", "N is? blocked"),
    ("batch", "batch relabel|relabeling?"),
    ("", "step|move|phase|pass|round|iteration O"),
    ("", "initial|initially|initialize|initialise pushes|pulls|labels?"),
    ("", "then|and|next|finally|done|saturating|nonsaturating|non-saturating"),
]
_PARTS = [(operation, phrase.split()) for operation, phrase in _PHRASES]
NUMBERING = re.compile(r"\d+\.?")


def is_keyword(word: str) -> bool:
    known = (part.removesuffix("?").split("|") for _, parts in _PARTS for part in parts)
    return word == ARROW or (len(word) > 1 and any(word.lower() in part for part in known))


class Written(NamedTuple):
    """A move as a person gives it. `arc` is the arc's index, if several join the two nodes.

    The operation "move", as in a → b: 2, stands for the push, pull or balance that fits. "label",
    as in d(a) = 2, is a relabel or states an initial label. "augment" is a move along a path.
    """

    operation: str
    nodes: tuple[Node, ...] = ()
    number: Number = 0
    arc: int | None = None


class MoveParser:
    """A parser for the words of one line. `node` and `number` read a word, or return None."""

    def __init__(
        self,
        words: Sequence[str],
        node: Callable[[str], Node],
        number: Callable[[str], Number | None],
    ) -> None:
        self.words = words
        self.nodes, self.numbers = list(map(node, words)), list(map(number, words))
        self.read_from = cache(self._read_from)

    def moves(self) -> tuple[Written, ...] | None:
        """Return the moves that the words make up, or None if some word fits no move."""
        for k in reversed(range(len(self.words))):  # This order keeps the recursion shallow.
            self.read_from(k)
        numbered = len(self.words) > 1 and NUMBERING.fullmatch(self.words[0])
        found = self.read_from(0)
        return self.read_from(1) if found is None and numbered else found

    def _read_from(self, k: int) -> tuple[Written, ...] | None:
        if k == len(self.words):
            return ()
        for operation, parts in _PARTS:
            for end, move in self.matches(parts, k, Written(operation)):
                if operation == "relabel":  # "relabel a: d(a) = 2" names a twice.
                    if len(set(move.nodes)) > 1:
                        continue
                    move = move._replace(nodes=move.nodes[:1])
                if (rest := self.read_from(end)) is not None:
                    return (move, *rest) if operation else rest
        numbered = re.fullmatch(r"\d+\.", self.words[k]) and k + 1 < len(self.words)
        return self.read_from(k + 1) if numbered else None

    def matches(self, parts: list[str], k: int, move: Written) -> Iterator[tuple[int, Written]]:
        """Yield each match of these parts that begins at word k, with the index after it."""
        if not parts:
            yield k, move
            return
        part, rest = parts[0].removesuffix("?"), parts[1:]
        if k < len(self.words):
            node, number = self.nodes[k], self.numbers[k]
            if part == "N" and node is not None:
                yield from self.matches(rest, k + 1, move._replace(nodes=(*move.nodes, node)))
            elif part in ("X", "O") and number is not None:
                counted = move._replace(number=number) if part == "X" else move
                yield from self.matches(rest, k + 1, counted)
            elif part in ("P", "A"):
                for end, path in self.paths(k, arrows=part == "A"):
                    yield from self.matches(rest, end, move._replace(nodes=path))
            elif self.words[k].lower().rstrip(".") in part.split("|"):
                yield from self.matches(rest, k + 1, move)
        if parts[0].endswith("?"):
            yield from self.matches(rest, k, move)

    def paths(self, k: int, *, arrows: bool) -> Iterator[tuple[int, tuple[Node, ...]]]:
        """Yield each path that begins at word k. With `arrows`, arrows must join its nodes."""
        path: list[Node] = []
        while k < len(self.words) and self.nodes[k] is not None:
            path.append(self.nodes[k])
            k += 1
            if len(path) > 1:
                yield k, tuple(path)
            if ARROW in self.words[k : k + 1]:
                k += 1
            elif arrows:
                return
