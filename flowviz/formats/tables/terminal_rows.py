"""Rows of a table that name the terminals: `source: A`, `sink F`, `# s = 1, t = 6`."""

import re
from typing import NamedTuple

from flowviz.formats.builder import ROLES, NetworkBuilder
from flowviz.formats.cells import is_number
from .rows import Row, Table, typed

_WORD = r"(?:source|sink|target)(?: node)?\s*+[:=]|[st]\s*+="
_ONE = re.compile(rf"\s*+({_WORD})(.+)", re.IGNORECASE)
_NEXT = re.compile(rf"(?<=[,;\s])(?={_WORD})", re.IGNORECASE)


class Claim(NamedTuple):
    role: str
    name: str
    line: int
    arc_like: bool = False  # "source a" may also be an arc that lacks its capacity


def take_terminals(table: Table) -> list[Claim]:
    """Take such rows and comments out of the table."""
    # In a matrix, a row may well hold the name "source" and one number.
    sparse = any(row.cells[:1] == [""] and "sink" in row.cells[1:] for row in table.rows[:30])
    claims: list[Claim] = []
    rows, comments = [], []
    for row in table.rows:
        found = [] if sparse else _in_row(row, table.separator)
        claims += found
        rows += [] if found else [row]
    for row in table.comments:
        found = _in_text(row.text, row.line) or _in_pair(row.text.split(), row.line)
        claims += [claim._replace(arc_like=False) for claim in found]
        comments += [] if found else [row]
    table.rows, table.comments = rows, comments
    return claims


def _in_row(row: Row, separator: str) -> list[Claim]:
    cells = [cell for cell in row.cells if cell]
    if not cells or cells[0][0] not in "sStT":
        return []
    if separator and len(cells) > 2:
        return []
    if separator and (pair := _in_pair(cells, row.line)):
        return pair
    text = ", ".join(cells) if separator else row.text
    return _in_text(text, row.line) or _in_pair(cells, row.line)


def _in_text(text: str, line: int) -> list[Claim]:
    claims = []
    parts = [text] if '"' in text else _NEXT.split(text.strip(), maxsplit=1)
    for part in parts:
        if not (match := _ONE.fullmatch(part)):
            return []
        name = match[2].strip(",; \t")
        words = typed(name)
        if len(words) == 2 and is_number(words[1]):
            return []  # the arc "source: a 3"
        role = "source" if re.match(r"source|s\W", match[1], re.IGNORECASE) else "sink"
        claims.append(Claim(role, words[0] if len(words) == 1 and name[0] == '"' else name, line))
    return claims


def _in_pair(cells: list[str], line: int) -> list[Claim]:
    if len(cells) != 2 or (role := cells[0].lower().removesuffix(":")) not in ROLES:
        return []
    bare = not cells[0].endswith(":")
    is_header = bare and cells[1].lower() in ("target", "sink")
    return [] if is_header else [Claim(role, cells[1], line, bare)]


def state_terminals(claims: list[Claim], names: set[str], builder: NetworkBuilder) -> None:
    folded = {name.lower() for name in names}
    for role, name, line, arc_like in claims:
        if arc_like and role in folded:
            raise builder.error(f"the arc {role} → {name} has no capacity.", line)
        if name in names or any(claim.role == "sink" for claim in claims):
            builder.state(role, name, line)
        else:  # a lone "Source: a textbook" credits the data
            spot = f"{builder.unit.capitalize()} {line}"
            builder.note(f"{spot} names no node as the source, and is set aside.")
