"""Formatting of names, lists and numbers for messages, sentences and pictures."""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction


def printable(text: str) -> str:
    """Replace each character that XML or a terminal would not take as text by a space."""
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


def fmt(number: Fraction | float) -> str:
    """Format a number exactly, for messages and the command line: 3, 12500, 0.25, 1/3, ∞, −2."""
    if number < 0:
        return "−" + fmt(-number)
    if number == math.inf:
        return "∞"
    if isinstance(number, Fraction) and number.denominator > 1 and 10**6 % number.denominator == 0:
        whole, millionths = divmod(int(number * 10**6), 10**6)
        return f"{whole}.{millionths:06}".rstrip("0")
    return str(number)


def fmt_long(number: Fraction | float) -> str:
    """Format a number for the player's sentences: as `fmt`, but with commas from 10,000 on."""
    return re.sub(r"(?<![\d.])\d{5,}", lambda digits: f"{int(digits[0]):,}", fmt(number))


def fmt_short(value: Fraction | float) -> str:
    """Format a number for a picture: 12,500, then 750k and 1.25M. A long one is rounded."""
    if type(value) is int and 0 <= value < 10**4:
        return str(value)
    if value < 0:
        return "−" + fmt_short(-value)
    if 10**5 <= value < 10**15:
        power = (len(str(int(value))) - 1) // 3
        share = Fraction(value) / 1000**power
        text = f"{float(share):.4g}"
        if Fraction(text) != share:
            text = f"{float(f'{float(share):.3g}'):g}"
        if text == "1000":
            return fmt_short(1000 ** (power + 1))
        return text + "kMBT"[power - 1]
    text = f"{value:,}" if isinstance(value, int) and value >= 10**4 else fmt(value)
    return text if len(text) <= 10 else f"≈{float(value):.3g}".replace("-", "−")


def fmt_min(*amounts: Fraction | float) -> str:
    """Format a minimum with its workings, as in "min(3, 9) = 3"."""
    return f"min({listed(map(fmt, amounts))}) = {fmt(min(amounts))}"
