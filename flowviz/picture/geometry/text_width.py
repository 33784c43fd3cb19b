"""The widths of texts in DejaVu Sans, which is as wide as any font that a browser may use."""

import json
import math
from functools import cache, lru_cache
from importlib.resources import files

from flowviz.core.network import Point
from flowviz.picture.shapes import Text
from flowviz.picture.theme import ROLES

_EM = 2048  # the font's units in an em
_MISSING = 1.2 * _EM  # Another font draws a missing character, most likely as a full square.


@cache
def _widths(bold: bool) -> dict[int, int]:
    """Return the width for each code point, from the table that scripts/text_widths.py writes."""
    lines = files(__package__).joinpath("text_widths.jsonl").read_text("utf-8").splitlines()
    runs = json.loads(lines[1 if bold else 0])
    return {code: units for first in runs for code, units in enumerate(runs[first], int(first))}


def has_glyph(char: str) -> bool:
    return ord(char) in _widths(False)


@lru_cache(maxsize=8192)
def _ems(text: str, bold: bool) -> float:
    return sum(_widths(bold).get(ord(char), _MISSING) / _EM for char in text)


def width(text: str, size: float, role: str = "text") -> float:
    return size * _ems(text, ROLES[role].bold)


def room_for(text: str, size: float, padding: float) -> int:
    """Return the width of a box that holds the text in any weight."""
    return math.ceil(width(text, size, "strong") + 2 * padding)


def fitted(role: str, at: Point, text: str, size: float, room: float) -> Text:
    """Return centred text, made smaller if it is wider than its room."""
    needed = width(text, size, role)
    if needed > room:
        size = math.floor(10 * size * room / needed) / 10
    return Text(role, at, text, size)
