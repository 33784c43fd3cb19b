"""Names, lists and amounts as they appear in messages and sentences."""

import unicodedata
from collections.abc import Iterable


def printable(text: str) -> str:
    """The text with a space for each character that XML or a terminal would not take as text."""
    if text.isprintable():
        return text
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(char) in unfit else char for char in text)


def brief(text: str, length: int = 60) -> str:
    """Cut a text to a length that can be quoted."""
    return text if len(text) <= length else text[: length - 1] + "…"


def listed(things: Iterable[object], joint: str = ", ", most: int = 8) -> str:
    """Join some things. Of more than `most`, only the first few and the last are written."""
    items = [brief(str(thing)) for thing in things]
    return joint.join(items if len(items) <= most else [*items[: most - 2], "…", items[-1]])


def count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
