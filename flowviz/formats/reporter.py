"""The errors and the notes that come of reading one input."""

import re
from collections import Counter

from flowviz.core import limits
from flowviz.core.errors import FlowvizError

Where = int | str | None  # a line, or words such as "edge 3"


class FormatGuess(str):
    """A note on a reading that `format=` can overrule, and which may be why a node is missing."""


class Reporter:
    """A maker of errors that name the file and the line or row, and a keeper of notes."""

    def __init__(self, file: str = "", unit: str = "line") -> None:
        self.file, self.unit = file, unit
        self.notes: dict[str, None] = {}
        self.guesses: set[str] = set()

    def error(self, message: str, where: Where = None) -> FlowvizError:
        """Return an error that begins with the file and the line, where they are known."""
        spot = f"{self.unit} {where}" if isinstance(where, int) else where
        place = ", ".join(filter(None, [self.file, spot]))
        text = f"{place}: {message}" if place else message
        return FlowvizError(text if self.file else text[0].upper() + text[1:])

    def spot(self, line: int) -> str:
        """Return "Line 3" or "Row 3", to begin a note."""
        return f"{self.unit.capitalize()} {line}"

    def note(self, text: str) -> None:
        self.notes[text] = None

    def guess(self, text: str) -> None:
        """Note a choice between readings that give different networks."""
        self.note(text)
        self.guesses.add(text)

    def too_deep(self, where: Where = None) -> FlowvizError:
        return self.error(f"the nesting is deeper than the limit of {limits.NESTING}.", where)

    def require_room(self, nodes: int, arcs: int, where: Where = None) -> None:
        for count, most, what in (nodes, limits.NODES, "nodes"), (arcs, limits.ARCS, "arcs"):
            if count > most:
                raise self.error(f"{count:,} {what} are more than the limit of {most:,}.", where)

    def count_first(self, text: str, pattern: re.Pattern[str]) -> None:
        """Refuse a text with too many nodes or arcs before parsing it, which takes far longer.

        The pattern's groups `node` and `arc` match those, and the rest skips strings and comments.
        """
        if len(text) > limits.NODES:
            found = Counter(match.lastgroup for match in pattern.finditer(text))
            self.require_room(found["node"], found["arc"])
