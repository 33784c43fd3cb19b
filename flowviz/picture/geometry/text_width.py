"""Measuring text. DejaVu Sans, which Matplotlib ships, is as wide as any font a browser may use."""

import math
from functools import cache, lru_cache
from pathlib import Path as FilePath

import matplotlib
from matplotlib.ft2font import FT2Font

from flowviz.core.network import Point
from flowviz.picture.shapes import Text
from flowviz.picture.theme import ROLES


@cache
def _font(bold: bool) -> FT2Font:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    font = FT2Font(str(FilePath(matplotlib.get_data_path(), "fonts", "ttf", name)))
    font.set_size(100, 72)
    return font


def has_glyph(char: str) -> bool:
    return bool(_font(False).get_char_index(ord(char)))


@cache
def _advance(char: str, bold: bool) -> float:
    if not _font(bold).get_char_index(ord(char)):
        return 1.2  # another font will draw it, most likely as a full square
    return float(_font(bold).load_char(ord(char)).linearHoriAdvance) / 65536 / 100


@lru_cache(maxsize=8192)
def _ems(text: str, bold: bool) -> float:
    return sum(_advance(char, bold) for char in text)


def width(text: str, size: float, role: str = "text") -> float:
    return size * _ems(text, ROLES[role].bold)


def room_for(text: str, size: float, padding: float) -> int:
    """The width of a box that holds the text in any weight."""
    return math.ceil(width(text, size, "strong") + 2 * padding)


def fitted(role: str, at: Point, text: str, size: float, room: float) -> Text:
    """Centred text, made smaller if it is wider than its room."""
    needed = width(text, size, role)
    if needed > room:
        size = math.floor(10 * size * room / needed) / 10
    return Text(role, at, text, size)
