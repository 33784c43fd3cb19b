"""Exact numbers: int, Fraction, and infinity for a capacity."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction

from . import limits
from .errors import FlowvizError, quote
from .formatting import brief

Number = int | Fraction | float  # The only float is INF.
INF = math.inf

_INFINITE = {"inf", "infinity", "infinite", "∞", "oo"}
_NUMERAL = re.compile(r"[+-]?(?:\d+\s*/\s*\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:e([+-]?\d+))?)", re.ASCII)
_TOO_LONG = 10**limits.DIGITS


def exact(value: object) -> Number:
    """Read a number or a numeral. The float 0.1 means one tenth."""
    if type(value) is int and -_TOO_LONG < value < _TOO_LONG:
        return value
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 20:
        return int(value)
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        raise FlowvizError(f"{quote(value)} is not a number")
    if isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        text = str(value).strip().lower().replace("−", "-")
        if text.lstrip("+-") in _INFINITE:
            return -INF if text.startswith("-") else INF
        number = _read_numeral(text, quoted=brief(repr(str(value))))
    if max(abs(number.numerator), number.denominator) >= _TOO_LONG:
        shown = brief(repr(value)) if isinstance(value, str) else "a number"
        raise FlowvizError(f"{shown} has more than {limits.DIGITS} digits")
    return tidy(number)


def _read_numeral(text: str, quoted: str) -> Fraction:
    if len(text) > 3 * limits.DIGITS:
        raise FlowvizError(f"{quoted} is not a number of at most {limits.DIGITS} digits")
    match = _NUMERAL.fullmatch(text)
    if not match:
        raise FlowvizError(f"{quoted} is not a number")
    if match[1] and abs(int(match[1])) > 4 * limits.DIGITS:
        raise FlowvizError(f"{quoted} has more than {limits.DIGITS} digits")
    try:
        return Fraction("".join(text.split()))
    except ZeroDivisionError:
        raise FlowvizError(f"{quoted} divides by zero") from None


def tidy(number: Number) -> Number:
    """Return a whole number as an int, and any other number unchanged."""
    if isinstance(number, Fraction) and number.denominator == 1:
        return number.numerator
    return number


def json_number(number: Number) -> int | str:
    """Return a number for JSON: an integer, or a string such as "3/10" or "inf"."""
    number = tidy(number)
    return number if isinstance(number, int) else str(number)
