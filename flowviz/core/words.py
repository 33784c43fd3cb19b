"""Users' text, made fit for one line of a page, a figure or a terminal."""

from __future__ import annotations

import unicodedata

from .errors import brief
from .network import Network, Node


def printable(text: str) -> str:
    """The text with a space for each character that XML or a terminal would not take as text."""
    if text.isprintable():
        return text
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(char) in unfit else char for char in text)


def short_name(net: Network, node: Node, length: int = 14) -> str:
    return brief(printable(net.name(node)), length)
