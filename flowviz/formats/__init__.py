"""Readers and writers. A reader fills a `NetworkBuilder`, and imports its library when needed."""

import re

from flowviz.core import limits
from . import foreign
from .builder import NetworkBuilder
from .dimacs import read_dimacs
from .graphs.dot import read_dot
from .graphs.gml import read_gml
from .tables.objects import EDGE_WITH_DICT, read_edges_with_dicts, read_json
from .tables.rows import split
from .tables.table import read_table
from .text import to_text, too_large

FORMATS = (
    *("edges", "csv", "tsv", "xlsx", "matrix", "contest", "sedgewick"),
    *("dimacs", "graphml", "gml", "dot", "json"),
)
TABLE_FORMS = {"edges": "edges", "matrix": "matrix", "contest": "contest", "sedgewick": "contest"}
_COMMENTS = r"(?:\s|#.*|//.*|/\*[\s\S]*?\*/)*+"
_ASSIGNED = r"""(?:\w++ *+=\s*+(?=\[|\{\s*+["']))?"""  # graph = [...], but not V = {s, a, t}
_OPENINGS = {
    "graphml": re.compile(r"\s*<(?:[?!]|(?:\w+:)?graph)"),
    "dot": re.compile(
        _COMMENTS + r'(?:strict\s+)?(?:di)?graph\s*+(?:"[^"]*"|[^\s{]*+)' + _COMMENTS + r"\{(?!')",
        re.I,
    ),
    "gml": re.compile(r'(?:\s|#.*|(?!graph\b)\w++[ \t]++(?:"[^"]*"|[\d.]++))*+graph\s*\[', re.I),
    "json": re.compile(_COMMENTS + _ASSIGNED + r"(?:\{|\[\s*(?:[\[\]{(]|$))"),
}
_PROBLEM_LINE = re.compile(
    r"^[ \t]*p[ \t]+(?:(?:max|min)\b|[a-z]+[ \t]+\d+[ \t]+\d+)(.*)", re.I | re.M
)


def read(
    file: str,
    content: bytes | str,
    format: str | None = None,
    encoding: str | None = None,
    *,
    basic: bool = False,
) -> NetworkBuilder:
    """Return a builder with what a file holds. `format` overrules what the content looks like."""
    if len(content) > limits.FILE_BYTES:
        raise too_large(file, limits.FILE_BYTES)
    builder = NetworkBuilder(file, basic=basic)
    if isinstance(content, bytes):
        foreign.refuse_bytes(content, builder)
    if format == "xlsx" or (isinstance(content, bytes) and content.startswith(b"PK\x03\x04")):
        from .tables.excel import read_workbook

        data = content if isinstance(content, bytes) else b""
        builder = read_workbook(data, file, TABLE_FORMS.get(format or ""))
        builder.spell_nodes()
        return builder
    text = to_text(content, builder, encoding)
    if not (format or basic):
        foreign.refuse_text(text, builder)
    match format or _recognize(text):
        case "dimacs":
            read_dimacs(text, builder)
        case "dot":
            read_dot(text, builder)
        case "gml":
            read_gml(text, builder)
        case "graphml":
            from .graphs.graphml import read_graphml

            read_graphml(text, builder)
        case "json":
            read_json(text, builder)
        case None | "edges" if "{" in text and EDGE_WITH_DICT.search(text[:100_000]):
            read_edges_with_dicts(text, builder)
        case _:
            table = split(text, builder, "\t" if format == "tsv" else None)
            read_table(table, builder, TABLE_FORMS.get(format or ""))
    return builder


def _recognize(text: str) -> str | None:
    """Return the format that the text looks like, or None for a table."""
    for format, opening in _OPENINGS.items():
        if opening.match(text):
            return format
    # "p max 3" is an arc from p to max, unless a second count or DIMACS arcs follow.
    problem = _PROBLEM_LINE.search(text)
    if problem and (len(problem[0].split()) > 3 or re.search(r"(?m)^a \d+ \d+ \d", text)):
        return "dimacs"
    return None
