"""Telling what a table is: a list of arcs, with a header, counts or neither, or a matrix."""

import re

from flowviz.core import limits
from flowviz.core.errors import quote
from flowviz.core.formatting import brief
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.directions import says_undirected
from flowviz.formats.numerals import is_error, is_number
from flowviz.formats.reporter import FormatGuess, Reporter, Where
from flowviz.formats.terminals import TERMINAL_NAMES
from . import arc_lists, contests, matrices
from .node_rows import limit_nodes, take_node_table
from .rows import Row, Table, typed
from .terminal_rows import state_terminals, take_terminals

_FEWER = "For a large network, list the arcs one a row."
_TOP = 30  # the number of rows in which a header is sought
_TERMINAL_WORDS = {name for pair in TERMINAL_NAMES for name in pair}


def read_table(table: Table, builder: NetworkBuilder, form: str | None = None) -> None:
    """Read a table. `form` is "matrix", "contest" or "edges" to overrule what it looks like."""
    terminals = take_terminals(table)
    if builder.basic:
        terminals = [claim for claim in terminals if not claim.plural]
    trim(table)
    widths = [len(row.cells) for row in table.rows]
    if widths:
        require_size(sum(widths), max(widths), builder, table.rows[widths.index(max(widths))].line)
    of_nodes = take_node_table(table.rows)
    above = _read_body(table, builder, form, bool(terminals)) if table.rows else []
    names = {str(v) for v in builder.nodes}
    if not builder.basic:
        _refuse_errors([*names, *(claim.name for claim in terminals)], above, table, builder)
    _set_aside(above, table, builder)
    state_terminals(terminals, names, builder)
    limit_nodes(of_nodes, builder)
    for row in table.comments:
        cells = row.text.split(table.separator or None)
        if row.text[:1].strip() and len(cells) > 2 and cells[1].strip() in names:  # "#1 a 3"
            spot = builder.spot(row.line)
            builder.guess(f"{spot} begins with {row.cells[0]}, so it is a comment.")
            break
    for row in *above, *table.comments:
        is_settled = builder.paired or builder.basic
        if not is_settled and says_undirected(row.text or " ".join(row.cells)):
            builder.guess(f"{builder.spot(row.line)} says that the edges are undirected.")
            builder.pair_opposites()
            if len(builder.paired) < len(builder.arcs):  # Some edge is listed only one way.
                builder.paired.clear()
            builder.make_two_way()


def require_size(cells: int, columns: int, builder: NetworkBuilder, where: Where = None) -> None:
    if columns > limits.COLUMNS:
        raise builder.error(f"a row may have at most {limits.COLUMNS:,} cells. {_FEWER}", where)
    if cells > limits.CELLS:
        raise builder.error(f"a table may have at most {limits.CELLS:,} cells. {_FEWER}")


def _refuse_errors(names: list[str], above: list[Row], table: Table, reporter: Reporter) -> None:
    """Refuse a spreadsheet's error such as #REF! as a node, or in a row taken for a title."""
    cells = [*names, *(cell for row in above if row.cells[2:] for cell in row.cells)]
    if errors := set(filter(is_error, cells)):
        found = ((cell, row.line) for row in table.rows for cell in row.cells if cell in errors)
        cell, line = next(found, (min(errors), None))
        fault = f"{cell} is a spreadsheet's error, not a node. Mend the formula in that cell."
        raise reporter.error(fault, line)


def trim(table: Table) -> None:
    """Drop empty rows, empty columns on the left, and empty cells on the right."""
    table.rows = [row for row in table.rows if any(row.cells)]
    margin = min((next(k for k, c in enumerate(r.cells) if c) for r in table.rows), default=0)
    for row in table.rows:
        del row.cells[:margin]
        while not row.cells[-1]:
            row.cells.pop()


def _read_body(
    table: Table, builder: NetworkBuilder, form: str | None, has_terminals: bool
) -> list[Row]:
    """Read the arcs, and return the rows above them."""
    rows, separator = table.rows, table.separator
    for k, row in enumerate(rows[:_TOP] if form != "contest" else ()):
        if form != "edges" and matrices.read_named(rows[k:], separator, builder, form == "matrix"):
            return rows[:k]
        is_header = form != "matrix" and arc_lists.is_header(row.cells)
        if is_header and not _is_prose(row, rows, separator):
            arc_lists.read_headed(row, rows[k + 1 :], separator, builder)
            return rows[:k]
    if separator:  # A line such as "s a 3" may stand among lines such as "a,t,2".
        rows = [r if r.cells[1:] else r._replace(cells=typed(r.text) or r.cells) for r in rows]
    start = _first_data(rows)
    if form in (None, "matrix") and matrices.numbers_columns(rows[start:]):
        start += 1
    above, rows = rows[:start], rows[start:]
    n_s_t = form is None and not has_terminals and not builder.basic  # "n s t" may come first.
    if form is None and (header := arc_lists.header_in_comments(table, rows[0])):
        arc_lists.read_headed(header, rows, separator, builder)
    elif form == "matrix" or (form is None and matrices.is_matrix(rows, builder)):
        names = above.pop() if above and matrices.names_columns(above[-1], rows) else None
        matrices.read_plain(rows, separator, builder, names)
    elif form == "contest" or (form is None and contests.has_counts(rows, n_s_t=n_s_t)):
        contests.read_counted(rows, separator, builder)
    else:
        arc_lists.read_bare(rows, separator, builder)
        if n_s_t and contests.may_be_n_s_t(rows):
            fix = "If it holds the number of nodes, the source and the sink, pass format='contest'."
            builder.guess(FormatGuess(f"{builder.spot(rows[0].line)} is taken as an arc. {fix}"))
    return above


def _is_prose(row: Row, rows: list[Row], separator: str) -> bool:
    """Return whether a seeming header is a title, such as "Flow from s to t"."""
    wordy = not separator and len(row.cells) > len(rows[-1].cells) == 3
    return wordy and bool(re.search(r"(?i)\bfrom (?!node |vertex )\S+ to ", row.text))


def _first_data(rows: list[Row]) -> int:
    """Return the index of the first row of data. The rows before it are a title."""

    def shape(row: Row) -> list[bool]:
        return [is_number(cell) for cell in row.cells]

    for k, row in enumerate(rows[:_TOP]):
        numeric = shape(row)
        if all(numeric):
            return k
        if len(numeric) > 2 and any(numeric) and (numeric[2] or numeric == shape(rows[-1])):
            # "Problem set 3" is a title if an empty line follows and its words name no node.
            rest = rows[k + 1 :]
            apart = len(rest) > 1 and rest[0].line > row.line + 1
            words = not any(numeric[:2]) and len(row.cells[0]) > 2
            mentioned = _TERMINAL_WORDS.union(*[r.cells for r in rest]) if apart else set()
            if not (apart and words and mentioned.isdisjoint(row.cells[:2])):
                return k
    return 0


def _set_aside(above: list[Row], table: Table, builder: NetworkBuilder) -> None:
    """Take the rows above the data as a title, and refuse one that looks like a faulty arc."""
    names = {str(v) for v in builder.nodes if above} | _TERMINAL_WORDS
    for row in above:
        cells = [cell for cell in row.cells if cell]
        text = row.text.strip(table.separator + '" ') or " ".join(cells)
        known = [cell in names for cell in cells[:2]]
        numbered = len(cells) > 1 and len(cells[0]) > 3 and is_number(cells[1])  # "Homework 3"
        if known == [True, True] or (len(cells) <= 3 and any(known[: 1 if numbered else 2])):
            fault = f"{quote(cells[2])} is not a number" if len(cells) > 2 else "it has no capacity"
            if len(cells) > 2 and is_number(cells[2]):
                fault = "it stands above the header"
            raise builder.error(
                f"{quote(text)} looks like an arc, but {fault}. If it is a title, begin it with #.",
                row.line,
            )
        if len(cells) > 3 and is_number(cells[-1]) and (known[0] or cells[-2] in names):
            raise builder.error(
                f"{quote(text)} looks like an arc, but it has {len(cells)} cells. Put quotes "
                "around a name with spaces. If it is a title, begin it with #.",
                row.line,
            )
        builder.title = builder.title or brief(text, 200)
    if above:
        several = f"{builder.unit.capitalize()}s up to {above[-1].line} are"
        lines = several if len(above) > 1 else f"{builder.spot(above[0].line)} is"
        words = {word for row in above for cell in row.cells for word in typed(cell)}
        say = builder.guess if words & names - _TERMINAL_WORDS else builder.note
        say(f"{lines} taken as a title: {quote(builder.title)}.")
