"""A function as the code panel shows it: lines of classified spans."""

from __future__ import annotations

import ast
import keyword
import re

from flowviz.core.source_lines import FunctionSource

_TOKEN = re.compile(r'''(?P<comment>#.*)|(?P<string>""".*?"""|"[^"]*"|'[^']*')|(?P<word>\w+)''')

Line = list[tuple[str, str]]  # (class, text)


def highlighted(function: FunctionSource, *, by_student: bool) -> list[Line]:
    """A user's code is shown as typed; ours without its annotations, to fit a slide."""
    lines = list(function.lines)
    if lines and not by_student:
        lines[0] = _bare_signature(lines[0])
    return [_spans(line.expandtabs(4)) for line in lines]


def _bare_signature(line: str) -> str:
    try:
        function = ast.parse(line + " pass").body[0]
    except (SyntaxError, ValueError):
        return line
    if not isinstance(function, ast.FunctionDef):
        return line
    return f"def {function.name}({', '.join(arg.arg for arg in function.args.args)}):"


def _spans(line: str) -> Line:
    spans: Line = []
    done = 0
    for match in _TOKEN.finditer(line):
        kind = match.lastgroup if match.lastgroup != "word" else None
        if kind or keyword.iskeyword(match[0]):
            spans += [("", line[done : match.start()]), (kind or "keyword", match[0])]
            done = match.end()
    return [span for span in (*spans, ("", line[done:])) if span[1]]
