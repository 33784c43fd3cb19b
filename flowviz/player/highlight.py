"""A function as the code panel shows it: lines of classified spans."""

import ast
from itertools import groupby

from pygments.lexers.python import PythonLexer
from pygments.token import Comment, Keyword, Operator, String, is_token_subtype

from flowviz.core.source_lines import FunctionSource

_CLASSES = {Comment: "comment", String: "string", Keyword: "keyword", Operator.Word: "keyword"}

Line = list[tuple[str, str]]  # (class, text)


def highlighted(function: FunctionSource, *, by_student: bool) -> list[Line]:
    """Return a function's lines as spans. Our own code loses its annotations, to fit a slide."""
    lines = list(function.lines)
    if lines and not by_student:
        lines[0] = _bare_signature(lines[0])
    found: list[Line] = [[]]
    for token, text in PythonLexer(stripnl=False, tabsize=4).get_tokens("\n".join(lines)):
        kind = next((name for base, name in _CLASSES.items() if is_token_subtype(token, base)), "")
        first, *rest = text.split("\n")
        found[-1].append((kind, first))
        found += [[(kind, part)] for part in rest]
    return [_joined(spans) for spans in found[: len(lines)]]


def _joined(spans: Line) -> Line:
    return [(kind, "".join(t for _, t in run)) for kind, run in groupby(spans, lambda s: s[0])]


def _bare_signature(line: str) -> str:
    try:
        function = ast.parse(line + " pass").body[0]
    except (SyntaxError, ValueError):
        return line
    if not isinstance(function, ast.FunctionDef):
        return line
    return f"def {function.name}({', '.join(arg.arg for arg in function.args.args)}):"
