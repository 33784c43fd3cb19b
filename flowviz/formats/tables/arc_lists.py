"""Tables with an arc in each row: under a header, or bare."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from flowviz.core.errors import quote
from flowviz.core.formatting import listed
from flowviz.core.network import Node
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder, lookalikes
from flowviz.formats.directions import is_way
from flowviz.formats.fields import Edge, Fields
from flowviz.formats.numerals import Numerals, Value, flow_label, is_number, whole
from .rows import TWO_WAY_ADVICE, Row, Table, typed


class Layout(NamedTuple):
    """The columns of an arc's tail, head and capacity."""

    tail: int = 0
    head: int = 1
    capacity: int = 2


def is_header(cells: list[str]) -> bool:
    """Return whether the cells name both ends, or are a short header that names a capacity."""
    if any(is_number(cell) for cell in cells[:3]):
        return False
    has_end = any(columns.is_tail(cell) or columns.is_head(cell) for cell in cells)
    few = len(cells) == 3 or (has_end and len(cells) == 2)
    return bool(columns.ends(cells) or (few and columns.capacities(cells)))


def header_in_comments(table: Table, first: Row) -> Row | None:
    """Return a comment above the data that names the columns, such as "# from to capacity"."""
    for row in reversed([row for row in table.comments if row.line < first.line]):
        text = re.sub(r"^\s*(?:columns|format|fields)\s*:", "", row.text, flags=re.IGNORECASE)
        for cells in [cell.strip() for cell in re.split("[,;\t|]", text)], typed(text):
            if len(cells) == len(first.cells) and (ends := columns.ends(cells)):
                rest = [cell for k, cell in enumerate(cells) if k not in ends]
                has_stand_in = any(columns.key(cell) in columns.STAND_INS for cell in rest)
                if has_stand_in or columns.capacities(rest):
                    return Row(row.line, cells)
    return None


def read_headed(header: Row, rows: list[Row], separator: str, builder: NetworkBuilder) -> None:
    builder.require_room(0, len(rows))
    names = header.cells
    if not separator and rows and len(names) != len(rows[0].cells):
        text = re.sub(r"(?i)\s+(bound|node|vertex)\b|\([^()]*\)", "", header.text)
        names = typed(text) or names  # In typed text, "lower bound" is still one column.
    layout = _layout(names, header.line, rows, builder)
    for row in rows:
        count = len(row.cells)
        if count > len(names) or (not separator and layout.capacity < count < len(names)):
            fault = f"{quote(' '.join(row.cells))} has {count} cells, and the header {len(names)}."
            if separator == "," and count > len(names):
                fault += " A decimal comma needs quotes, or semicolons between the cells."
            raise builder.error(fault, row.line)
    others = {k: name for k, name in enumerate(names) if name and k not in layout}
    for k, name in others.items():
        if name in names[:k]:
            others[k] += " " * k  # Padding keeps a repeated name from hiding a column.
    add_arcs(rows, layout, separator, builder, others=others, capacity=names[layout.capacity])


def _layout(names: list[str], line: int, rows: list[Row], builder: NetworkBuilder) -> Layout:
    """Return the columns that a header gives to the tail, the head and the capacity."""
    ends = columns.ends(names)
    if ends is None:  # In "plant, store, capacity", the two other columns are the ends.
        others = [k for k, name in enumerate(names) if name not in columns.capacities(names)]
        if len(others) != 2 or any(columns.is_lower(name) for name in names):
            raise builder.error("name the columns of the arcs' ends 'from' and 'to'.", line)
        v, w = others
        ends = (w, v) if columns.is_head(names[v]) or columns.is_tail(names[w]) else (v, w)
        builder.guess(f"Arcs run from the column {names[ends[0]]!r} to {names[ends[1]]!r}.")
    rest = [name for k, name in enumerate(names) if k not in ends]
    lower = [name for name in rest if columns.is_lower(name)]
    capacity = columns.capacities(rest)
    if not capacity:
        capacity = [name for name in rest if columns.key(name) in columns.STAND_INS[:-1]]
        free = [name for name in rest if name and columns.may_be_capacity(name)]
        # The only other column is the capacity, unless the "header" is a faulty arc, like "u v x".
        is_arc = any(names[k] in row.cells for row in rows for k in ends)
        if not capacity and len(free) == 1 and not is_arc:
            capacity = [name for name in free if columns.key(name) not in columns.NOT_CAPACITY]
        if not capacity:
            fault = f"no column holds the capacity; the header has {listed(names)}."
            raise builder.error(f"{fault} Name one 'capacity'.", line)
        builder.guess(f"The column {capacity[0]!r} is taken as the capacity.")
    twins = [[name for name in names if columns.key(name) == columns.key(names[k])] for k in ends]
    for rivals in capacity, lower, *twins:
        if len(rivals) > 1:
            fault = f"the columns {listed(rivals)} could mean the same."
            raise builder.error(f"{fault} Rename or remove one.", line)
    return Layout(*ends, names.index(capacity[0]))


def read_bare(rows: list[Row], separator: str, builder: NetworkBuilder) -> None:
    """Read arcs without a header. The capacity is the third column, or the only one of numbers."""
    builder.require_room(0, len(rows))
    width = len(rows[0].cells)
    numeric = [k for k in range(min(width, 50)) if all(is_number(row.cell(k)) for row in rows)]
    layout = Layout()
    # If the third column is mostly numbers, it is the capacity and its other cells are slips.
    in_third = sum(is_number(row.cell(2)) for row in rows)
    is_third = is_number(rows[-1].cells[-1]) or 2 * in_third > len(rows)
    if width == 3 and len(rows) > 1 and numeric in ([0], [1]) and not is_third:
        layout = Layout(1 - numeric[0], 2, numeric[0])
        builder.guess(f"Column {layout.capacity + 1}, the only one of numbers, is the capacity.")
    wide = [row for row in rows if row.cells[3:]]
    way = {3: "direction"} if not builder.basic and any(is_way(r.cells[3]) for r in wide) else {}
    for row in wide:
        if extra := [cell for cell in row.cells[3 + len(way) :] if cell]:
            if any(map(is_number, extra)) or not separator or not is_number(row.cells[2]):
                raise builder.error(too_wide(row), row.line)
            builder.guess("The text after the third column is set aside.")
    add_arcs(rows, layout, separator, builder, others=way)
    first, *rest = builder.arcs
    if rest and not any(v in first[:2] for arc in rest for v in arc[:2]):
        builder.guess(f"The first arc, {first[0]} → {first[1]}, meets no other. Is it a title?")


def too_wide(row: Row, fix: str = "") -> str:
    """Return the message for a row that has more than three cells and no header."""
    text = quote(row.text or " ".join(row.cells))
    if row.cells[1] in ("-", "--", "–", "—"):
        return f"{text} has a dash for an arrow. {TWO_WAY_ADVICE}"
    if len(row.cells) == 4 and all(map(is_number, row.cells[2:])):
        fix = fix or "Add a header such as 'from to lower capacity', or write lower..capacity."
        readings = "lower bound and capacity, or capacity and cost"
        return f"{text} is ambiguous: its numbers could be {readings}. {fix}"
    return (
        f"{text} has {len(row.cells)} cells, and an arc has 3: tail, head and capacity. Put quotes "
        "around a name with spaces, give each arc its own line, add a header that names the "
        "columns, or for a matrix pass format='matrix'."
    )


def add_arcs(
    rows: list[Row],
    layout: Layout,
    separator: str,
    builder: NetworkBuilder,
    node: Callable[[str], Node] | None = None,
    *,
    others: Mapping[int, str] = {},
    capacity: str = "",
) -> None:
    """Add an arc for each row. `capacity` and `others` name its column and the further ones."""
    given = [row.cell(layout.capacity) for row in rows]
    if (k := flow_label(given)) is not None:
        fault = f"{quote(given[k])} looks like flow/capacity, and would be read as a fraction."
        raise builder.error(f"{fault} Write the capacities alone.", rows[k].line)
    if given and all(re.fullmatch(r"\d+/\d+", cell) for cell in given):
        builder.guess(f"{quote(given[0])} is taken as a fraction, not as flow/capacity.")
    node = node or node_reader({row.cell(k) for row in rows for k in layout[:2]})
    named = {layout.capacity: capacity, **others}
    edges = [
        Edge(row.line, node(row.cell(layout.tail)), node(row.cell(layout.head)),
             {name: row.cell(k) for k, name in named.items()})
        for row in rows
    ]  # fmt: skip
    fields = Fields(edges, list(others.values()), [capacity], builder, in_table=True)
    rivals = columns.rivals(fields.unused)
    if columns.key(capacity) in columns.STAND_INS:
        rivals += [name for name in fields.unused if columns.key(name) in columns.STAND_INS]
    rivals = [] if builder.basic else list(filter(fields.has_numbers, rivals))
    cells = (edge.data[name] for edge in edges for name in (capacity, *rivals, *fields.numeric))
    numerals = Numerals(builder, cells, separator)
    for row, edge in zip(rows, edges, strict=True):
        _require_arc(row, layout, builder)
        if rivals:
            fields.number(edge, [capacity, *rivals], numerals)  # This raises unless they agree.
        fields.add(edge, numerals.read(edge.data[capacity], row.line), numerals)
    fields.set_aside([name for name in fields.unused if name not in rivals], "columns")
    _refuse_slips(rows, layout, builder)


def _require_arc(row: Row, layout: Layout, builder: NetworkBuilder) -> None:
    tail, head, capacity = map(row.cell, layout)
    if tail and head and capacity:
        return
    text = quote(row.text or " ".join(row.cells))
    if not (tail and head):
        fault = (
            f"{text} is not an arc, which has a tail, a head and a capacity, like: s a 3. "
            "Complete the row or remove it."
        )
    elif is_number(head) and not tail.isalnum() and not is_number(tail):
        advice = "Give tail, head and capacity a cell each, like: s a 3"
        fault = f"{text} lacks a head or a capacity. {advice}"
    else:
        fault = f"the arc {tail} → {head} has no capacity. Write a number, or inf for no limit."
    if tail.isalnum() and (is_number(head) if head else is_number(capacity)):
        fault += " Capacities of nodes go under a header of their own: node, capacity."
    raise builder.error(fault, row.line)


def _refuse_slips(rows: list[Row], layout: Layout, builder: NetworkBuilder) -> None:
    """Refuse a dead end BERN beside a node Bern, since such a typing slip would cut a path."""
    tails, heads = ({row.cell(k): row.line for row in rows} for k in layout[:2])
    for pair in lookalikes({**tails, **heads}):
        for name in pair:
            if len(name) > 2 and (name in tails) != (name in heads):
                fault = f"{' and '.join(map(quote, pair))} look like one node."
                line = tails.get(name) or heads[name]
                raise builder.error(f"{fault} Spell them alike, or rename one.", line)


def node_reader(names: set[str]) -> Callable[[str], Node]:
    """Return a function from a cell to its node. It reads 3.0 as 3, unless a name is like 3.1."""
    numbers = (name for name in names if name[:1].isdigit() and is_number(name))
    numbered = all(whole(name) is not None for name in numbers)

    def node(cell: str) -> Node:
        if isinstance(cell, Value):
            value: Node = cell.value
            return int(value) if isinstance(value, float) and value.is_integer() else value
        if numbered and "." in cell and (number := whole(cell)) is not None:
            return str(number)
        return str(cell)

    return node
