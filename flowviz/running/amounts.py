"""Finds the exact amount that a program's number stands for."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import INF, Number, tidy


def is_number(value: object) -> bool:
    plain = type(value) is int or type(value) is float  # The abstract classes are slow to check.
    return plain or (isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool))


class Amounts:
    """A reader of floats that undoes rounding: 0.1 + 0.2 is 3/10 on a network of tenths."""

    def __init__(self, net: BaseNetwork) -> None:
        bounds = [x for arc in net.arcs for x in (arc.lower, arc.capacity) if 0 < x < INF]
        sizes = [Fraction(x) for x in bounds or [1]]
        self._per_unit = math.lcm(*(size.denominator for size in sizes))
        self._error = min(Fraction(max(sizes), 10**12), Fraction(min(sizes), 1000))

    def meant(self, value: Any, *likely: Number) -> Any:
        """Return the exact number that a float rounds, trying `likely` first. Keep other values."""
        if type(value) is int or (isinstance(value, numbers.Integral) and is_number(value)):
            return int(value)
        if isinstance(value, numbers.Rational) or not isinstance(value, numbers.Real | Decimal):
            return value
        if not math.isfinite(value):
            return float(value)
        given = Fraction(str(value))
        if self._per_unit == given.denominator == 1:
            return given.numerator
        in_units = Fraction(round(given * self._per_unit), self._per_unit)
        near = (x for x in (*likely, in_units) if -self._error <= x - given <= self._error)
        return tidy(next(near, given))

    def agree(self, value: object, exact: Number) -> bool:
        return bool(self.meant(value, exact) == exact)
