"""A reader of Excel workbooks."""

import datetime
import io
import re
import warnings
import zipfile
from contextlib import closing
from typing import Any

import openpyxl

from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import listed
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.numerals import Value
from .node_rows import NodeCapacity, has_arc_header, limit_nodes, take_node_table
from .rows import Row, Table, clean
from .table import read_table, trim

_UNPACKED = 5 * limits.FILE_BYTES
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^<>]*\shidden="(?:1|true)")[^<>]*\sr="(\d{1,9})"')
Sheets = dict[str, tuple[NetworkBuilder, list[Row]]]


def read_workbook(data: bytes, file: str, form: str | None) -> NetworkBuilder:
    """Read the sheet that was open at saving, or else the first that holds a network."""
    sheets = _sheets(data, NetworkBuilder(file))
    of_nodes = _take_node_sheets(sheets)
    errors = []
    for title, (builder, rows) in sheets.items():
        try:
            read_table(Table(rows), builder, form)
        except FlowvizError as error:
            # A cover page is skipped, but a table (two rows of three cells) reports its fault.
            if sum(sum(map(bool, row.cells)) > 2 for row in rows) > 1:
                raise
            errors.append(error)
            continue
        if builder.nodes:
            limit_nodes(of_nodes, builder)
            if len(sheets) > 1:
                others = listed(other for other in sheets if other != title)
                builder.note(f"The sheet {title!r} was read; these are set aside: {others}.")
            return builder
    raise errors[0] if errors else NetworkBuilder(file).error("the workbook has no arcs.")


def _take_node_sheets(sheets: Sheets) -> list[NodeCapacity]:
    """Remove the sheets that hold only the nodes' capacities, and return those capacities."""
    found = []
    tables = {
        title: Table([Row(r.line, list(r.cells)) for r in rows])
        for title, (_, rows) in sheets.items()
        if len(sheets) > 1
    }
    for table in tables.values():
        trim(table)
    headed = any(has_arc_header(table.rows[:30]) for table in tables.values())
    for title, table in tables.items():
        taken = take_node_table(table.rows, beside_arcs=headed)
        if taken and not any(row.cells[2:] for row in table.rows):
            found += [row._replace(where=f"row {row.where} of sheet {title!r}") for row in taken]
            del sheets[title]
    return found


def _sheets(data: bytes, builder: NetworkBuilder) -> Sheets:
    """Return a builder and the rows for each visible sheet, with the open sheet first."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(item.file_size for item in archive.infolist()) > _UNPACKED:
            raise builder.error(f"unpacked, it passes the limit of {_UNPACKED // 10**6} MB.")
        with (
            warnings.catch_warnings(action="ignore"),
            closing(openpyxl.load_workbook(io.BytesIO(data), True, data_only=True)) as values,
            closing(openpyxl.load_workbook(io.BytesIO(data), True)) as formulas,
        ):
            found = {}
            sheet: Any
            for sheet in sorted(values.worksheets, key=lambda sheet: sheet is not values.active):
                if sheet.sheet_state == "visible":
                    place = ", ".join(filter(None, [builder.file, f"sheet {sheet.title!r}"]))
                    found_here = NetworkBuilder(place, "row")
                    rows = _rows(sheet, formulas[sheet.title], found_here)
                    # In the mode that reads large sheets, openpyxl does not tell of hidden rows.
                    _note_hidden(rows, archive.read(sheet._worksheet_path), found_here)  # noqa: SLF001
                    found[sheet.title] = found_here, rows
            return found
    except FlowvizError:
        raise
    except Exception:  # On a damaged workbook, openpyxl may raise anything.
        raise builder.error(
            "this is not an xlsx workbook, or it is damaged or cut short. Save it as xlsx or CSV."
        ) from None


def _note_hidden(rows: list[Row], xml: bytes, builder: NetworkBuilder) -> None:
    hidden = set(map(int, _HIDDEN_ROW.findall(xml)))
    if lines := [row.line for row in rows if row.line in hidden and any(row.cells)]:
        builder.guess(
            f"These rows are hidden or filtered out, and are read all the same: {listed(lines)}. "
            "Delete them to leave them out."
        )


def _rows(values: Any, formulas: Any, builder: NetworkBuilder) -> list[Row]:
    values.reset_dimensions()  # The size that a sheet declares may be wrong.
    formulas.reset_dimensions()
    rows, count = [], 0
    for line, (row, written) in enumerate(zip(values.rows, formulas.values, strict=True), 1):
        count += len(row) or 1
        if count > limits.CELLS:
            raise builder.error(f"a table may have at most {limits.CELLS:,} cells.")
        if cells := [_cell(cell, formula) for cell, formula in zip(row, written, strict=True)]:
            rows.append(Row(line, cells))
    return rows


def _cell(cell: Any, written: object) -> str:
    value = cell.value
    if value is None:
        uncomputed = written is not None and cell.data_type != "str"
        return f"{written} (a formula never computed)" if uncomputed else ""
    if isinstance(value, datetime.date):  # Excel turns a typed 1/3 into a date.
        return f"{value:%Y-%m-%d} (a date)"
    if isinstance(value, float):  # Excel shows 15 digits, so 0.1 + 0.2 is 0.3.
        return Value(int(value) if value.is_integer() and abs(value) < 1e15 else f"{value:.15g}")
    return clean(value).strip() if isinstance(value, str) else Value(value)
