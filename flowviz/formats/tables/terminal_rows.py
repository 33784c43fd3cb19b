"""Rows of a table that name the terminals: `source: A`, `sinks E F`, `# s = 1, t = 6`."""

import re
from collections import Counter
from typing import NamedTuple

from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.numerals import is_number
from flowviz.formats.terminals import ROLES
from .rows import Row, Table, typed

_WORD = r"(?:sources?|sinks?|target)(?: nodes?)?\s*+[:=]|[st]\s*+="
_ONE = re.compile(rf"\s*+({_WORD})(.+)", re.IGNORECASE)
_PLURAL = re.compile(r"(source|sink)s(?:\s*([:=])\s*(.*))?", re.IGNORECASE)
_NEXT = re.compile(rf"(?<=[,;\s])(?={_WORD})", re.IGNORECASE)


class Claim(NamedTuple):
    """A row's statement that a node is a source or a sink."""

    role: str
    name: str
    line: int
    arc_like: bool = False  # "source a" may also be an arc that lacks its capacity
    plural: bool = False


def take_terminals(table: Table) -> list[Claim]:
    """Remove the rows and comments that name terminals from the table, and return their claims."""
    # In a matrix with a column "sink", a row may well hold the name "source" and one number.
    is_matrix = any(row.cells[:1] == [""] and "sink" in row.cells[1:] for row in table.rows[:30])
    claims: list[Claim] = []
    rows, comments, separator = [], [], table.separator
    mentions = Counter(cell for row in table.rows for cell in row.cells[:2])
    for row in table.rows:
        skip = is_matrix or not any(row.cells) or next(filter(None, row.cells))[0] not in "sStT"
        found = [] if skip else _in_list(row, separator, mentions) or _in_row(row, separator)
        claims += found
        rows += [] if found else [row]
    for row in table.comments:
        found = _in_text(row.text, row.line) or _in_pair(row.text.split(), row.line)
        claims += [claim._replace(arc_like=False) for claim in found]
        comments += [] if found else [row]
    table.rows, table.comments = rows, comments
    return claims


def _in_list(row: Row, separator: str, mentions: Counter[str]) -> list[Claim]:
    """Return the claims of a row such as `sources,A,B` or `sources:,A,B`.

    Without a colon it might be an arc or a header, so A and B must occur in other rows and
    `sources` in none. `mentions` counts the names in the first two cells of all rows.
    """
    if not (match := _PLURAL.fullmatch(row.cells[0])):
        return []
    word, *cells = row.cells
    names = [name.strip("{}[] ") for name in [match[3], *cells] if name]
    all_nodes = mentions[word] == 1 and all(mentions[v] > (v == row.cell(1)) for v in names)
    if separator if match[2] else all_nodes:
        return [Claim(match[1].lower(), name, row.line) for name in names]
    return []


def _in_row(row: Row, separator: str) -> list[Claim]:
    cells = [cell for cell in row.cells if cell]
    if separator and len(cells) > 2:
        return []
    if separator and (pair := _in_pair(cells, row.line)):
        return pair
    text = ", ".join(cells) if separator else row.text
    return _in_text(text, row.line) or _in_pair(cells, row.line)


def _in_text(text: str, line: int) -> list[Claim]:
    """Return the claims of a text such as `source: A` or `s = 1, t = 6`."""
    claims = []
    parts = [text] if '"' in text else _NEXT.split(text.strip(), maxsplit=1)
    for part in parts:
        if not (match := _ONE.fullmatch(part)):
            return []
        name = match[2].strip(",; \t")
        words = typed(name)
        plural = bool(re.match(r"\w+s\b|\w+ nodes", match[1], re.IGNORECASE))
        if len(words) == 2 and is_number(words[1]) and not (plural or "," in name):
            return []  # "source: a 3" is an arc.
        role = "source" if re.match(r"source|s\W", match[1], re.IGNORECASE) else "sink"
        name = words[0] if len(words) == 1 and name[0] == '"' else name
        claims.append(Claim(role, name, line, plural=plural))
    return claims


def _in_pair(cells: list[str], line: int) -> list[Claim]:
    """Return the claim of two cells such as `source A`. The header `source target` has none."""
    word = cells[0].lower().removesuffix(":") if len(cells) == 2 else ""
    if (role := word.removesuffix("s")) not in ROLES:
        return []
    bare = not cells[0].endswith(":")
    is_header = bare and cells[1].lower().removesuffix("s") in ("target", "sink")
    return [] if is_header else [Claim(role, cells[1], line, bare, plural=word != role)]


def _several(text: str, names: set[str]) -> list[str]:
    """Return the names in a text such as `A, B`, `{A, B}` or `A and B`, if one is a node's."""
    text = re.sub(r",? +and +", ",", text.strip("{}[] "))
    for parts in [part.strip(' "') for part in re.split("[,;]", text)], typed(text):
        if not names.isdisjoint(parts):
            return parts
    return [text]


def state_terminals(claims: list[Claim], names: set[str], builder: NetworkBuilder) -> None:
    folded = {name.lower() for name in names}
    has_sink = any(claim.role == "sink" and not claim.plural for claim in claims)
    for role, name, line, arc_like, plural in claims:
        if arc_like and (f"{role}s" if plural else role) in folded:
            raise builder.error(f"the arc {role} → {name} has no capacity.", line)
        several = [name] if name in names or builder.basic else _several(name, names)
        known = names.intersection(several)
        spot = builder.spot(line)
        if several[1:] and not plural and known & {"s", "t"}:  # S = {s, a} is the side of a cut
            builder.guess(f"{spot} is set aside. For several {role}s, begin it with '{role}s:'.")
        elif len(known) == len(set(several)) or (has_sink and (known or not plural)):
            builder.state_all(role, several, line)
        else:  # Without a sink, "Source: a textbook" only credits the data.
            say = builder.guess if known else builder.note
            say(f"{spot} names no node as the {role}, and is set aside.")
