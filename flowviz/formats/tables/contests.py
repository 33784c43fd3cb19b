"""Lists of arcs under counts: `n m`, `n m s t`, `n s t`, `n`, or Sedgewick's n above m."""

from flowviz.core.errors import quote
from flowviz.formats.builder import ONE_WAY, NetworkBuilder
from flowviz.formats.numerals import whole
from flowviz.formats.reporter import FormatGuess
from flowviz.formats.terminals import ROLES
from .arc_lists import Layout, add_arcs, too_wide
from .rows import Row


def has_counts(rows: list[Row], *, n_s_t: bool) -> bool:
    """Return whether the first row holds counts. `n_s_t` allows that form of three numbers."""
    first, *rest = rows
    if any(whole(cell) is None for cell in first.cells):
        return False
    if len(first.cells) == 3:
        if not (n_s_t and may_be_n_s_t(rows)):
            return False
        # "4 1 4" is n, s and t if no arc enters 1 or leaves 4. An arc would be so only by chance.
        tails, heads = ({row.cell(k) for row in rest} for k in (0, 1))
        return first.cells[1] not in heads and first.cells[2] not in tails
    if len(first.cells) == 4 and rest:
        return len(rest[0].cells) == 3 or whole(first.cells[1]) == len(rest)
    return len(first.cells) < 3


def may_be_n_s_t(rows: list[Row]) -> bool:
    """Return whether the first row could count the nodes of the others, and name two of them."""
    if len(rows) < 3 or len(rows[0].cells) != 3 or not (n := whole(rows[0].cells[0])):
        return False
    _, s, t = rows[0].cells
    nodes = {cell for row in rows[1:] for cell in row.cells[:2]}
    if len(nodes) != n or s == t or not {s, t} <= nodes:
        return False
    return any(nodes == set(map(str, range(first, first + n))) for first in (0, 1))


def read_counted(rows: list[Row], separator: str, builder: NetworkBuilder) -> None:
    line, is_sedgewick = rows[0].line, len(rows[0].cells) == 1
    n, m, terminals, rows = _counts(rows, builder)
    builder.require_room(n, m, line)
    if m != len(rows):
        swap = " If the count of arcs comes first, swap the two." if n == len(rows) else ""
        raise builder.error(
            f"the counts announce {n} nodes and {m} arcs, but {len(rows)} arcs follow. "
            f"Correct the count, or see if the file is cut short.{swap}",
            line,
        )
    if wide := next((row for row in rows if len(row.cells) > 3), None):
        fix = "Write lower..capacity, or leave the cost out."
        raise builder.error(too_wide(wide, fix), wide.line)
    mentions = [(row.line, cell) for row in rows for cell in row.cells[:2]]
    mentions += [(line, cell) for cell in terminals]
    numbers = [whole(cell) for _, cell in mentions]
    if None not in numbers:
        first = 0 if 0 in numbers or (is_sedgewick and n not in numbers) else 1
        for (where, cell), number in zip(mentions, numbers, strict=True):
            if number not in range(first, first + n):
                known = f"the {n} nodes are {first} to {first + n - 1}"
                raise builder.error(f"there is no node {cell}: {known}.", where)
        builder.nodes = dict.fromkeys(map(str, range(first, first + n)))
        builder.first_and_last()
        builder.note(f"The nodes are numbered from {first}.")
    node = str if None in numbers else lambda cell: str(whole(cell))
    add_arcs(rows, Layout(), separator, builder, node)
    if (found := len(builder.nodes)) != n:
        raise builder.error(f"the count announces {n} nodes, but there are {found}.", line)
    for role, cell in zip(ROLES, terminals, strict=False):
        builder.state(role, node(cell), line)
    builder.guess(ONE_WAY)


def _counts(rows: list[Row], builder: NetworkBuilder) -> tuple[int, int, list[str], list[Row]]:
    """Return the numbers of nodes and arcs, any terminals that are given, and the rows of arcs."""
    line, top = rows[0].line, 1
    while top < min(len(rows), 4) and len(rows[top].cells) < 3 and len(rows[0].cells) != 3:
        top += 1
    cells = [cell for row in rows[:top] for cell in row.cells]
    rows, spot = rows[top:], builder.spot(line)
    nodes = {cell if whole(cell) is None else whole(cell) for r in rows for cell in r.cells[:2]}
    if len(cells) == 3 and top == 1:
        guess = f"{spot} is taken as the number of nodes, the source and the sink."
        builder.guess(FormatGuess(f"{guess} If it is an arc, pass format='edges'."))
        cells.insert(1, str(len(rows)))
    elif len(cells) == 1 and _are_arcs(rows) and whole(cells[0]) in (len(nodes), len(rows)):
        what = "nodes" if whole(cells[0]) == len(nodes) else "arcs"
        builder.guess(f"{spot} is taken as the number of {what}.")
        cells = [str(len(nodes)), str(len(rows))]
    if len(cells) == 2 and rows and len(rows[-1].cells) == 2 and whole(cells[1]) == len(rows) - 1:
        cells, rows = cells + rows[-1].cells, rows[:-1]  # The last line is "s t".
    n, m = (*map(whole, cells[:2]), None, None)[:2]
    if n is None or m is None or len(cells) not in (2, 4):
        raise builder.error(
            f"{quote(' '.join(cells))} is neither the size of a square matrix below it, nor the "
            "counts 'n m' or 'n m source sink' above a list of arcs.",
            line,
        )
    return n, m, cells[2:], rows


def _are_arcs(rows: list[Row]) -> bool:
    """Return whether the rows are arcs, and not the remains of a matrix, such as "0 0 4"."""
    return bool(rows) and all(len(r.cells) == 3 and r.cells[0] != r.cells[1] for r in rows)
