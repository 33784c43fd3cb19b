"""Cutting text into rows of cells, whatever separates them."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from flowviz.core import limits
from flowviz.formats.numerals import is_error
from flowviz.formats.reporter import Reporter
from flowviz.formats.text import numbered_lines


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""  # the line as it was written

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    rows: list[Row]
    separator: str = ","  # "" for typed text, where no cell can be empty
    comments: list[Row] = field(default_factory=list)  # Each has its mark as its only cell.


_SEPARATORS = "\t;|,"
_COMMENT = re.compile(r"\s*(#+|//|%)")
_REMARK = re.compile(r"(?<=[\d∞f)\]])\s+(?:#|//)(?!\d+\s+\d).*")  # s a 3 # the main road
_GROUPED = re.compile(r"^([^\s,]++ ++[^\s,]++ ++)\d{1,3}(?:,\d{3})++(?:\.\d+)?$")  # s a 1,234,567
_SPACES = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x200B: "", 0xFEFF: ""}
_ARROW = r"(?:-{1,2}>|=>|[→⟶➔])"
_TOKEN = re.compile(
    rf"""
    "((?:[^"]|"")*)" | “([^“”]*)” | (?<!\S)'([^']*)'(?=[\s,:]|$)
    | ((?:(?!{_ARROW})[^\s,;:=()]|(?<=\d)[,:](?=\d))+)
    | {_ARROW}
    """,
    re.VERBOSE,
)
_SIMPLE = re.compile(r"[\w\s.]*")
TWO_WAY_ADVICE = (
    "Write each arc from its tail to its head, like a -> b 3, and add 'both' if it runs both ways."
)
TUPLE = r"\(-?\d++(?:, ?-?\d++)++\)"  # as NetworkX writes the nodes of a grid
_OTHER_ARROW = re.compile(r"<-|<=|[←↔⟵⟷]")


def split(text: str, reporter: Reporter, separator: str | None = None) -> Table:
    """Cut text into a table. The separator is detected, unless it is given or declared."""
    text = clean(text)
    if re.search(rf"(?m)^{TUPLE}[ \t]+{TUPLE}[ \t]+\S", text):
        text = re.sub(rf"(?<!\S){TUPLE}(?!\S)", r'"\g<0>"', text)  # (0, 1) is one name.
    lines = list(numbered_lines(text, reporter))
    far = 4 * limits.COLUMNS
    for number, line in lines:
        # Refuse a row that is far too wide before cutting it. `read_table` counts exactly.
        if len(line) > far and max(*map(line.count, _SEPARATORS), len(line.split(None, far))) > far:
            raise reporter.error(f"a row may have at most {limits.COLUMNS:,} cells.", number)
    if lines and (declared := re.fullmatch(r'"?sep=([^\w"])"?\n', lines[0][1])):  # Excel's "sep=;"
        separator, lines = declared[1], lines[1:]
    if separator is None:
        content = (line for _, line in lines if line.strip() and not _COMMENT.match(line))
        separator = _sniff(list(islice(content, 2000)))
    if sum(map(text.count, separator or " \t,")) > 2 * limits.CELLS:
        raise reporter.error(f"a table may have at most {limits.CELLS:,} cells.")
    table = Table([], separator)
    if separator:
        table.rows = list(_delimited(lines, table, reporter))
    else:
        for number, line in lines:
            if line.strip() and not _is_comment(number, line, table):
                if _OTHER_ARROW.search(line):
                    raise reporter.error(f"an arrow points to the left. {TWO_WAY_ADVICE}", number)
                table.rows.append(Row(number, typed(line), line.strip()))
    return table


def clean(text: str) -> str:
    """Give one spelling to what looks the same: accented letters, and spaces of all widths."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_SPACES)


def typed(line: str) -> list[str]:
    """Return the cells of a line such as `s a 3`, `s -> a: 3` or `c(s, a) = 2..6`."""
    if _SIMPLE.fullmatch(line) and ".." not in line:
        return line.split()
    line = " ".join(line.split())
    if '"' not in line:
        # Drop a remark and the c of "c(s, a) =". Then "(1,2,3)" gets spaces, "2 .. 6" and "1 / 3"
        # lose theirs, and "[2, 6]" becomes "2..6".
        line = _REMARK.sub("", line)
        line = re.sub(r"^(?:c|u|cap|capacity) ?(?=\([^(),]*+,[^()]*+\) ?=)", "", line)
        line = re.sub(r"\([^()]*+\)", lambda inner: inner[0].replace(",", ", "), line)
        line = re.sub(r"(?<=\d) ?(\.\.|/) ?(?=[\d∞i])", r"\1", line)
        line = re.sub(r"\[ ?([\d./]+), ?([\d./]+|inf|∞) ?\]$", r"\1..\2", line)
    return [
        match[1].replace('""', '"') if match.lastindex == 1 else match[match.lastindex]
        for match in _TOKEN.finditer(line)
        if match.lastindex
    ]


def _sniff(lines: list[str]) -> str:
    """Return the separator that cuts the most lines into three cells or more; "" if typed text."""
    lines = [line.strip("\n") for line in lines]
    if any(re.match(r"\s*\([^(),]*+,[^()]*+\)(?:[\s,;]*$|[\s:=])", line) for line in lines[-1:]):
        return ""  # The last line is like (s, a, 3), whose commas separate no columns.
    bare = [re.sub(r'"[^"]*"|\[[^\][]*\]', "x", line) for line in lines]
    bare = [_REMARK.sub("", _GROUPED.sub(r"\g<1>0", line)) for line in bare]
    wide = {mark: [line for line in bare if line.count(mark) > 1] for mark in _SEPARATORS}
    mark = max(_SEPARATORS, key=lambda mark: len(wide[mark]))
    if not wide[mark]:
        pairs = {m: re.compile(rf"[\w.]+[{m}][\w.]+") for m in _SEPARATORS}  # such as s,a
        return next((m for m, pair in pairs.items() if all(map(pair.fullmatch, bare))), "")
    if _only_in_title(mark, bare):
        return ""
    if mark == "\t":  # Varying numbers of tabs between three words only line the columns up.
        filled = {len(line.split()) for line in wide[mark]}
        if filled == {3} and len({line.rstrip().count("\t") for line in wide[mark]}) > 1:
            return ""
    return mark


def _only_in_title(mark: str, lines: list[str]) -> bool:
    """Return whether the mark only punctuates a title, as in "Pipes, roads, rails" above arcs."""
    wide = [k for k, line in enumerate(lines) if line.count(mark) > 1]
    for k in wide:
        cells = lines[k].split(mark)
        if re.search(r"\d", lines[k]) and all(len(cell.split()) < 2 for cell in cells):
            return False
    below = (line.split() for line in lines[wide[-1] + 1 :])
    return any(len(words) > 2 and words[-1][0].isdigit() for words in below)


def _is_comment(number: int, line: str, table: Table) -> bool:
    """Return whether a line is a comment, and if so add it to the table. #REF! is not one."""
    mark = _COMMENT.match(line)
    if not mark or is_error(line.split(table.separator or None)[0].strip()):
        return False
    table.comments.append(Row(number, [mark[1]], line[mark.end() :].rstrip()))
    return True


def _delimited(lines: list[tuple[int, str]], table: Table, reporter: Reporter) -> Iterator[Row]:
    """Yield the rows of CSV and the like, and add the comments to the table."""
    mark = table.separator
    pending: list[tuple[int, str]] = []  # the lines of the row being read
    # A line such as "#1,a,3" is an arc if #1 is also the name in a later column.
    later = {c.strip() for _, line in lines if "#" in line for c in line.split(mark)[1:]}

    def feed() -> Iterator[str]:
        for number, line in lines:
            names_node = line.split(mark, 1)[0].strip() in later and line.startswith("#")
            if pending or names_node or not _is_comment(number, line, table):
                pending.append((number, line))
                yield line
        if pending:
            raise reporter.error("a quotation mark opens here and never closes.", pending[0][0])

    try:
        for cells in csv.reader(feed(), delimiter=mark, skipinitialspace=True):
            number, line = pending[0]
            # A quoted cell may hold a line break, but not lines that are whole rows.
            full = [text.count(mark) >= len(cells) - 1 > 1 for _, text in pending]
            if any(full[1:-1]) or (len(full) > 1 and full[0] and full[-1]):
                fault = "a quotation mark opens here and swallows the next row."
                raise reporter.error(fault, number)
            pending.clear()
            if mark == "|" and re.fullmatch(r"[\s|:]*--[\s|:-]*", line):
                continue  # This is the line under a Markdown table's header.
            if cells and (remark := re.match(r"([\d./∞inf]+)\s+(?:#|//)", cells[-1])):
                cells[-1] = remark[1]
            yield Row(number, [unguard(cell.strip()) for cell in cells], line.strip())
    except csv.Error as error:
        raise reporter.error(f"this row cannot be read ({error}).", pending[0][0]) from None


def guard(cell: str) -> str:
    """Keep a spreadsheet from taking a name for a formula."""
    return "'" + cell if re.match(r"'*[=+\-@\t\r]", cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and re.match(r"'+[=+\-@\t\r]", cell) else cell
