"""What a cell holds: numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable
from typing import Any, Self

from flowviz.core.errors import quote
from flowviz.core.formatting import brief
from .reporter import Reporter, Where


class Value(str):
    """A cell that came as an object and not as text, so that no decimal mark need be guessed."""

    value: Any

    def __new__(cls, value: object) -> Self:
        cell = super().__new__(cls, quote(value) if _is_huge(value) else value)
        cell.value = value
        return cell


def _is_huge(value: object) -> bool:
    return isinstance(value, int) and value.bit_length() > 10_000


_PLAIN = str.maketrans("０１２３４５６７８９．，／－−’", "0123456789.,/--'")
_RANGE = re.compile(r"\.\.|…")
_LOOKS_NUMERIC = re.compile(
    r"[+-]?(?:[.,]?\d[\d.,/' ]*(?:e[+-]?\d+)?|inf|infinity|infinite|∞|oo|nan)", re.IGNORECASE
)
_ERROR = re.compile(
    r"#¡?(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|ERROR|BEZUG|WERT|ZAHL|VALEUR|VALOR|RIF)!"
    r"|#¿?(?:NAME|NOM|NOMBRE)\?|#N/[AD]|#NV|Err:5\d\d"
)
_ZERO = re.compile(r"|[-–—.·]|-?(?:0++[.,]?0*+|[.,]0++)(?:[eE][+-]?\d+)?")
# The form of a numeral for each decimal mark. Any other mark must set off groups of three digits.
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


def is_number(cell: str) -> bool:
    """Return whether a cell is meant as a capacity or as lower..capacity, even as a bad one."""
    if cell.isdecimal():
        return True
    parts = _RANGE.split(cell.translate(_PLAIN), maxsplit=1)
    return all(_LOOKS_NUMERIC.fullmatch(part.strip()) for part in parts)


def spelling(value: object) -> str:
    """Return any value as the text of a cell."""
    return quote(value) if _is_huge(value) else str(value).strip()


def is_blank(value: object) -> bool:
    """Return whether a value is None, empty text, or the NaN that pandas has for an empty cell."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and math.isnan(value))


def is_error(cell: str) -> bool:
    """Return whether a cell is what a spreadsheet shows for a failed formula, such as #REF!."""
    return bool(_ERROR.fullmatch(cell))


def is_zero(cell: str) -> bool:
    """Return whether a cell of a matrix says that there is no arc, as 0, - and an empty one do."""
    return cell == "0" or bool(_ZERO.fullmatch(cell.translate(_PLAIN)))


def whole(cell: str) -> int | None:
    """Return the count or node number in a cell, also if written 3.0 or 3.000e+00, or None."""
    if len(cell) > 40 or not re.fullmatch(r"\d+(?:\.0*)?|\d(?:\.\d+)?[eE]\+?\d\d?", cell):
        return None
    if cell.isdecimal():
        return int(cell)
    return int(float(cell)) if float(cell).is_integer() else None


def flow_label(cells: list[str], *, drawn: bool = False) -> int | None:
    """Return the index of a cell that shows these to be flow/capacity and not fractions, or None.

    Nobody writes the fraction 0/4 or 4/4, nor 12/20 beside 4/14. For labels that are `drawn` on
    arcs, one reducible pair is enough, and so is a pair on every arc.
    """
    matches = (re.fullmatch(r"\s*(\d{1,99})\s*/\s*(\d{1,99})\s*", cell) for cell in cells)
    pairs = {k: (int(match[1]), int(match[2])) for k, match in enumerate(matches) if match}
    if not drawn and any(flow > most for flow, most in pairs.values()):
        return None
    every = len(pairs) == len(cells)
    unlike = every and len({most for _, most in pairs.values()}) > 1
    for k, (flow, most) in pairs.items():
        extreme = flow in (0, most) and (every or most > 1)
        reducible = math.gcd(flow, most) > 1 and (drawn or unlike)
        if most and flow <= most and (extreme or reducible or (drawn and every)):
            return k
    return None


class Numerals:
    """A reader of one table's numbers. It reads 1,200 only if other cells show the decimal mark."""

    def __init__(self, reporter: Reporter, cells: Iterable[object], separator: str = "") -> None:
        self.reporter, self.separator = reporter, separator
        self.marks: set[str] = set()  # the decimal marks of the cells that have only one reading
        self.guessed = False
        for cell in cells:
            if isinstance(cell, str) and not (cell.isdecimal() or isinstance(cell, Value)):
                for part in _RANGE.split(cell.translate(_PLAIN)):
                    if len(readings := _readings(part.strip())) == 1:
                        self.marks.update(readings)

    def of(self, value: object, where: Where) -> Any:
        """Return what `read` would, for an attribute's value, which need not be text."""
        if not isinstance(value, str):
            return value
        return self.read(value if isinstance(value, Value) else value.strip(), where)

    def read(self, cell: str, where: Where) -> Any:
        """Return a capacity or a (lower, capacity) pair, in the spelling that `exact` takes."""
        if isinstance(cell, Value):
            return cell.value
        if cell.isascii() and cell.isdigit():
            return cell
        if "..." in cell:  # 1...5 is neither 1 to .5 nor 1. to 5
            return cell
        parts = [self._one(p.strip(), where) for p in _RANGE.split(cell.translate(_PLAIN), 1)]
        return parts[0] if len(parts) == 1 else tuple(parts)

    def _one(self, text: str, where: Where) -> str:
        readings = _readings(text)
        if len(set(readings.values())) < 2:
            if "," in text and list(readings) == [","]:
                bounds = f" For a lower bound and a capacity, write {text.replace(',', '..')}."
                self._guess(text, readings[","], bounds if re.fullmatch(r"\d+,\d+", text) else "")
            return next(iter(readings.values()), text)
        if len(self.marks) == 1:
            (mark,) = self.marks
        elif not self.marks and "." in text and self.separator != ";":  # 1.200 is 1.2 by default.
            mark = "."
        else:
            decimal, thousands = sorted(readings.values(), key=len, reverse=True)
            raise self.reporter.error(
                f"{quote(text)} could mean {thousands} or {decimal}. "
                f"Write {thousands}, or {text}0 for the decimal.",
                where,
            )
        name = "comma" if mark == "," else "point"
        if mark not in text:
            guess = f"Some numbers have a decimal {name}, so the other mark is for thousands."
            self.reporter.guess(guess)
        elif mark == "," or not self.marks:
            self._guess(text, readings[mark], f" Its {name} is not for thousands.")
        return readings[mark]

    def _guess(self, text: str, reading: str, advice: str) -> None:
        """Note how a numeral was read. Only the first gets a note, which stands for the rest."""
        if not self.guessed:
            self.reporter.guess(f"{quote(text)} is taken as the decimal {brief(reading)}.{advice}")
        self.guessed = True


def _readings(text: str) -> dict[str, str]:
    """Return the numeral's meaning under each decimal mark: 1,200 is 1200 or 1.200."""
    return {
        mark: re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", ".")
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }
