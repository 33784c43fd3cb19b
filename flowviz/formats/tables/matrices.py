"""Capacity matrices: the cell in row v and column w is the arc v → w, and 0 is no arc."""

from collections.abc import Sequence

from flowviz.core.errors import quote
from flowviz.core.formatting import listed
from flowviz.core.network import Node
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.numerals import Numerals, is_number, is_zero, whole
from .arc_lists import node_reader
from .rows import Row


def read_named(rows: list[Row], separator: str, builder: NetworkBuilder, certain: bool) -> bool:
    """Read a matrix with names above and beside it. Return False if the rows are not one."""
    top, body = rows[0].cells, rows[1:]
    if not body or len(top) < 2 or (len(top) < len(body) - 1 and top[0]):
        return False
    on_the_right = all(len(row.cells) == len(top) + 1 for row in body)
    if on_the_right and set(top) == {r.cells[-1] for r in body} and not any(map(is_number, top)):
        body = [row._replace(cells=[row.cells[-1], *row.cells[:-1]]) for row in body]
    entries = (cell for row in body for cell in row.cells[1:])
    if not certain and columns.ends(top) and not all(is_number(c) or is_zero(c) for c in entries):
        return False  # It is a list of arcs, even if its nodes are named like its columns.
    tails = [row.cells[0] for row in body]
    blank = not top[0]  # An empty corner is a sign of a matrix.
    heads = top if set(top) == set(tails) else top[1:]
    if (len(heads) < 2 and not blank) or not all(heads) or not all(tails):
        return False
    if set(heads) != set(tails):  # The source's column and the sink's row may be left out.
        if not blank or columns.ends(heads) or not (certain or set(heads) & set(tails)):
            return False
        if all(map(is_number, heads)) and not certain:
            fault = "the rows and the columns of this matrix have different names."
            raise builder.error(f"{fault} If that is meant, pass format='matrix'.", rows[0].line)
    elif not (blank or certain) and any(map(is_number, heads)):
        diagonal = [row.cells[1 + heads.index(row.cells[0]) :][:1] for row in body]
        if len(heads) < 3 or not all(is_zero("".join(cell)) for cell in diagonal):
            return False  # It is a list of arcs between numbered nodes.
    for names, where in (heads, rows[0].line), (tails, body[-1].line):
        if len(set(names)) < len(names):
            twice = next(name for k, name in enumerate(names) if name in names[:k])
            raise builder.error(f"the matrix names {twice} twice.", where)
    if heads is not top and columns.ends(columns.key(top[0]).split()) == (1, 0):
        raise builder.error(
            f"the corner {quote(top[0])} suggests arcs from columns to rows, and a matrix is read "
            "from rows to columns. Transpose it, or empty the corner if the rows are the tails.",
            rows[0].line,
        )
    lines = dict.fromkeys(heads, rows[0].line) | {row.cells[0]: row.line for row in body}
    for name, where in lines.items():
        if name.lower().endswith("capacity") and (name in tails) != (name in heads):
            text = f"{name!r} is no node. Put the nodes' capacities under a header: node, capacity."
            raise builder.error(text, where)
        if name.lower() in ("total", "totals", "sum"):
            text = f"{name!r} looks like sums, not a node. Remove or rename it."
            raise builder.error(text, where)
    for side, names, others in ("column", tails, set(heads)), ("row", heads, set(tails)):
        if missing := [name for name in names if name not in others]:
            builder.note(f"The matrix has no {side} for {listed(missing)}.")
    node = node_reader({*heads, *tails})
    body = [row._replace(cells=row.cells[1:]) for row in body]
    _add_arcs(body, [*map(node, tails)], [*map(node, heads)], separator, builder)
    if all(map(is_number, heads)):
        builder.first_and_last()
    return True


def is_matrix(rows: list[Row], builder: NetworkBuilder) -> bool:
    """Return whether the rows are a square that has a zero diagonal or stands under its size."""
    size, body = _size(rows)
    n = len(body)
    if _has_row_names(body):
        body = [row._replace(cells=row.cells[1:]) for row in body]
    if n < 2 or any(len(row.cells) != n for row in body) or size not in (None, n):
        return False
    if not all(is_number(cell) or is_zero(cell) for cell in body[0].cells):
        return False
    zero_diagonal = all(is_zero(row.cells[k]) for k, row in enumerate(body))
    could_be_arcs = n == 3 and all(
        None not in (ends := [whole(cell) for cell in row.cells[:2]]) and ends[0] != ends[1]
        for row in body
    )
    # A 3 × 3 square that could be arcs needs both signs of a matrix: the diagonal and the size.
    if could_be_arcs and zero_diagonal != (size is not None) and len(rows[-1].cells) == 3:
        fix = "Pass format='matrix', or add the header 'from to capacity'."
        fault = "these three rows could be a matrix or three arcs."
        raise builder.error(f"{fault} {fix}", body[0].line)
    return zero_diagonal or size is not None


def numbers_columns(rows: list[Row]) -> bool:
    """Return whether the first row is 0, 1, 2, … or 1, 2, 3, … above a zero-diagonal square."""
    top, *body = rows
    n = len(body)
    return (
        n > 2
        and top.cells in ([str(first + k) for k in range(n)] for first in (0, 1))
        and names_columns(top, body)
        and all(len(row.cells) == n and is_zero(row.cells[k]) for k, row in enumerate(body))
    )


def names_columns(above: Row, rows: list[Row]) -> bool:
    """Return whether the row right above a matrix names its columns."""
    names, apart = above.cells, rows[0].line > above.line + 1
    fits = len(set(names)) == len(names) == len(rows) == len(rows[0].cells)
    return fits and all(names) and not apart


def read_plain(rows: list[Row], separator: str, builder: NetworkBuilder, top: Row | None) -> None:
    """Read a square with names on one side at most."""
    size, body = _size(rows)
    if size not in (None, len(body)):
        raise builder.error(f"the size is {size}, but {len(body)} rows follow.", rows[0].line)
    if top:
        _add_arcs(body, top.cells, top.cells, separator, builder)
        if all(map(is_number, top.cells)):
            builder.first_and_last()
    elif _has_row_names(body):
        names = [row.cells[0] for row in body]
        body = [row._replace(cells=row.cells[1:]) for row in body]
        _add_arcs(body, names, names, separator, builder)
    else:
        read_square(body, [str(k) for k in range(len(body))], builder, separator)


def read_square(
    rows: list[Row], numbers: Sequence[Node], builder: NetworkBuilder, separator: str = ""
) -> None:
    _add_arcs(rows, numbers, numbers, separator, builder)
    builder.note("The nodes are numbered from 0.")
    builder.first_and_last()


def _size(rows: list[Row]) -> tuple[int | None, list[Row]]:
    """Return the size on a line "4" or "4 4", if any, and the rest. "3 3" may head three arcs."""
    first = rows[0].cells
    square = len(first) == 2 and first[0] == first[1] == str(len(rows) - 1) != "3"
    if (len(first) == 1 or square) and (size := whole(first[0])) is not None:
        return size, rows[1:]
    return None, rows


def _has_row_names(rows: list[Row]) -> bool:
    names = {row.cells[0] for row in rows}
    return len(names) == len(rows) > 2 and all(
        len(row.cells) == len(rows) + 1 and not is_number(row.cells[0]) for row in rows
    )


def _add_arcs(
    rows: list[Row],
    tails: Sequence[Node],
    heads: Sequence[Node],
    separator: str,
    builder: NetworkBuilder,
) -> None:
    builder.nodes = dict.fromkeys([*tails, *heads])
    numerals = Numerals(builder, (cell for row in rows for cell in row.cells), separator)
    for tail, row in zip(tails, rows, strict=True):
        count, width = len(row.cells), len(heads)
        if count > width or (count < width and _is_cut(row, separator, width)):
            fault = f"this row of the matrix has {count} numbers, and it needs {width}."
            raise builder.error(fault, row.line)
        for head, cell in zip(heads, row.cells, strict=False):
            if not is_zero(cell):
                builder.add(row.line, tail, head, numerals.read(cell, row.line))
    builder.pair_opposites()
    builder.note("The table is a capacity matrix, with arcs from rows to columns; 0 is no arc.")


def _is_cut(row: Row, separator: str, width: int) -> bool:
    """Return whether a short row lacks cells, and does not just end in empty ones."""
    if not separator:
        return bool(row.cells)  # A name alone is a node with no arcs out.
    return bool(row.text) and separator != "\t" and row.text.count(separator) < width - 1
