"""Tells from its source what each line of a student's function does.

Python has no source for code that came from a string or from the plain REPL, and a file may have
been edited since it was imported. Each function here says what it does in that case.
"""

import __future__

import ast
import inspect
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from types import CodeType

from . import bytecode

_NAMED = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_UNNAMED = (ast.Lambda, ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp)


def reading_lines(code: CodeType, names: Iterable[str]) -> set[int]:
    """Return the lines that make no call, change no object, and assign to none of the names.

    Without the source, the set is empty.
    """
    lines: set[int] = set()
    writing, watched = {code.co_firstlineno}, set(names)
    for node in _nodes(code):
        if isinstance(node, ast.stmt | ast.expr | ast.alias | ast.pattern):
            lines.add(node.lineno)
            if _writes(node, watched):
                writing.update(range(node.lineno, (node.end_lineno or node.lineno) + 1))
    return lines - writing


def _writes(node: ast.AST, names: set[str]) -> bool:
    if isinstance(node, ast.Name):
        return node.id in names and not isinstance(node.ctx, ast.Load)
    if isinstance(node, ast.Subscript | ast.Attribute):
        return not isinstance(node.ctx, ast.Load)
    return isinstance(node, (ast.Call, ast.AugAssign, ast.alias, ast.pattern, *_UNNAMED))


def assigning_lines(code: CodeType, name: str) -> set[int]:
    """Return the lines like `name[v] = d` but not `name[v] += d`, or none without the source."""
    nodes = _nodes(code)
    in_place = {node.target for node in nodes if isinstance(node, ast.AugAssign)}
    return {
        node.lineno
        for node in nodes
        if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store)
        if node not in in_place and _dotted(node.value)[-1:] == [name]
    }


def dropped_calls(code: CodeType) -> dict[int, list[list[str]]]:
    """Map each line to the dotted names of the calls whose results it drops or only tests.

    They decide which fault a run has, so code without source has them read from its bytecode. That
    reader cannot replace this one: it misses `Push(*move)`, `f() or g()` and a dropped list.
    """
    nodes = _nodes(code)
    yields = bool(code.co_flags & inspect.CO_GENERATOR)
    found = defaultdict(list)
    for line, names in _dropped(nodes, yields) if nodes else bytecode.dropped_calls(code):
        if names:
            found[line].append(names)
    return dict(found)


def _dropped(nodes: list[ast.AST], yields: bool) -> Iterator[tuple[int, list[str]]]:
    for node in nodes:
        match node:
            case ast.Expr(ast.ListComp(ast.Call(callee))):
                yield from ((line, _dotted(callee)) for line in {node.lineno, callee.lineno})
            case ast.Expr(value) | ast.UnaryOp(ast.Not(), value):
                yield from _calls(value)
            case ast.If(test) | ast.While(test) | ast.IfExp(test) | ast.Assert(test):
                yield from _calls(test)
            case ast.comprehension(ifs=tests):
                yield from (call for test in tests for call in _calls(test))
            case ast.Return(ast.expr() as value) if yields:
                yield from _calls(value)


def _calls(node: ast.expr) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the dotted name of each call that may give an expression its value."""
    match node:
        case ast.Call(callee):
            yield node.lineno, _dotted(callee)
        case ast.BoolOp(values=parts):
            yield from (call for part in parts for call in _calls(part))
        case ast.IfExp(_, first, second):
            yield from (*_calls(first), *_calls(second))
        case ast.Compare(left, [ast.Is() | ast.IsNot()], [ast.Constant(None)]):
            yield from _calls(left)


def _dotted(node: ast.expr) -> list[str]:
    """Return the parts of a dotted name, such as Solver, arcs, run for `Solver(n).arcs[0].run`."""
    match node:
        case ast.Name(name):
            return [name]
        case ast.Attribute(owner, name):
            return [*_dotted(owner), name]
        case ast.Call(inner) | ast.Subscript(inner):
            return _dotted(inner)
    return []


# Finding the source.


def _nodes(code: CodeType) -> list[ast.AST]:
    """Return the nodes of a function's body, or none if its source is missing or was edited."""
    try:
        source = "".join(inspect.findsource(code)[0])
        scopes, compiled = _parsed(source, code.co_flags & __future__.annotations.compiler_flag)
    except (OSError, SyntaxError, ValueError):
        return []
    if _outline(code) not in map(_outline, compiled[code.co_firstlineno]):
        return []
    return [node for scope in scopes[code.co_firstlineno] for node in _within(scope)]


@lru_cache(maxsize=16)
def _parsed(source: str, flags: int) -> tuple[dict[int, list[ast.AST]], dict[int, list[CodeType]]]:
    """Return the functions of a file or cell by their first lines, as trees and as code."""
    with warnings.catch_warnings(action="ignore"):  # The student has already seen them.
        tree = ast.parse(source)
        codes = [compile(tree, "", "exec", flags | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)]
    scopes, compiled = defaultdict[int, list[ast.AST]](list), defaultdict[int, list[CodeType]](list)
    for node in ast.walk(tree):
        if isinstance(node, _NAMED + _UNNAMED):
            scopes[[*getattr(node, "decorator_list", ()), node][0].lineno].append(node)
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        compiled[code.co_firstlineno].append(code)
    return scopes, compiled


def _outline(code: CodeType) -> object:
    """Return what an edit would change. The bytecode will not do: IPython compiles in parts."""
    return code.co_name, code.co_names, code.co_varnames, set(code.co_positions())


def _within(scope: ast.AST) -> Iterator[ast.AST]:
    """Yield the nodes in a scope, without the bodies of the functions and classes in it."""
    for node in ast.iter_child_nodes(scope):
        yield node
        if not isinstance(node, (*_NAMED, ast.Lambda)):
            yield from _within(node)
