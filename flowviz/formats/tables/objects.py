"""Networks held in Python objects: arrays, frames, lists and dicts. None of it imports pandas."""

import ast
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import FlowvizError, quote
from flowviz.core.formatting import brief
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.fields import Edge
from flowviz.formats.graphs.attributed import read_edges, read_graph_data
from flowviz.formats.network_json import check_nesting, decode, edge_of, read_document
from flowviz.formats.numerals import Value, is_number
from flowviz.formats.text import numbered_lines
from . import arc_lists, matrices
from .rows import TUPLE, Row, Table, split
from .table import read_table, require_size

EDGE_WITH_DICT = re.compile(
    rf"^({TUPLE}|[^\s#]\S*)[ \t]+(?!= )({TUPLE}|\S+)[ \t]+(\{{.*\}})[ \t]*$", re.MULTILINE
)


def read_object(given: Any, builder: NetworkBuilder, form: str | None) -> None:
    if hasattr(given, "columns") and hasattr(given, "itertuples"):
        _read_frame(given, builder, form)
    elif hasattr(given, "reset_index") and given.index.nlevels == 2:  # a Series from groupby
        _read_frame(given.reset_index(name="capacity", allow_duplicates=True), builder, form)
    elif hasattr(given, "shape") and (hasattr(given, "tolist") or hasattr(given, "toarray")):
        _read_array(given, builder, form)
    elif isinstance(given, Mapping):
        _read_mapping(given, builder)
    elif isinstance(given, Iterable):
        _read_list(list(islice(given, limits.ARCS + 1)), builder, form)
    else:
        raise builder.error(
            f"{quote(given)} is not a network. Pass a file, a NetworkX graph, a matrix, "
            "a data frame or a list of (tail, head, capacity)."
        )


def _cells(values: Iterable[object]) -> list[str]:
    """Return values as the cells of a row. NumPy's numbers become Python's."""
    values = (
        v.item() if type(v).__name__.startswith(("int", "float64")) and hasattr(v, "item") else v
        for v in values
    )
    return [v.strip() if isinstance(v, str) else "" if v is None else Value(v) for v in values]


def _require_cells(shape: tuple[int, ...], builder: NetworkBuilder) -> None:
    if len(shape) != 2:
        raise builder.error(f"the array has the shape {shape}; a network is n × n, or m × 3.")
    require_size(shape[0] * shape[1], shape[1], builder)


def _read_array(array: Any, builder: NetworkBuilder, form: str | None) -> None:
    if names := getattr(array.dtype, "names", None):  # A structured array has named columns.
        _read_list([dict(zip(names, row, strict=True)) for row in array.tolist()], builder, form)
        return
    _require_cells(array.shape, builder)
    array = array.toarray() if hasattr(array, "toarray") else array
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        array = array.astype(str).astype(float)  # A float32 0.1 must stay one tenth.
    n, width = array.shape
    numeric = not any(isinstance(v, str) and not is_number(v) for v in array[:1].flat)
    if form is None and n == width == 3 and numeric and array.diagonal().any():
        raise builder.error(
            "this array could be a matrix or three arcs. Pass format='matrix' or format='edges'."
        )
    _read_list(array.tolist(), builder, form or ("matrix" if n == width and numeric else None))


def _read_frame(frame: Any, builder: NetworkBuilder, form: str | None) -> None:
    _require_cells(frame.shape, builder)
    if columns.ends([str(frame.index.name), str(frame.columns.name)]) == (1, 0):
        frame = frame.transpose()  # This pivot table has the heads in its rows.
    square = form == "matrix" or frame.columns.name or set(frame.columns) & set(frame.index)
    if any(frame.index.names) and not square:  # The index holds columns of the table.
        frame = frame.reset_index(allow_duplicates=True)
    names = [str(name) for name in frame.columns]
    unnamed = names == [str(k) for k in range(len(names))]
    if unnamed and list(frame.index) == list(range(len(frame))):
        _read_array(frame.to_numpy(), builder, form)
        return
    blank = frame.isna().to_numpy()
    lines = zip(*(frame.iloc[:, k].to_numpy() for k in range(len(names))), strict=True)
    rows = [
        Row(k + 1, _cells(None if gap else v for v, gap in zip(line, blank[k], strict=True)))
        for k, line in enumerate(lines)
    ]
    top = _cells(frame.columns)
    labelled = set(frame.columns) & set(frame.index) and not arc_lists.is_header(names)
    if form == "matrix" or (form is None and (labelled or set(frame.columns) == set(frame.index))):
        sides = _cells(frame.index)
        rows = [Row(row.line, [side, *row.cells]) for side, row in zip(sides, rows, strict=True)]
        if matrices.read_named([Row(0, ["", *top]), *rows], ",", builder, certain=True):
            return
        raise builder.error("a matrix needs a name for each row and each column.")
    read_table(Table([Row(0, top), *rows]), builder, form)


def _read_mapping(given: Mapping[Any, Any], builder: NetworkBuilder) -> None:
    """Read node-link data, {tail: {head: capacity}} or {(tail, head): capacity}."""
    lists = (given.get(key) for key in ("arcs", "links", "edges"))
    wrapped = "format" in given or "nodes" in given or list(given) in (["graph"], ["network"])
    cytoscape = isinstance(inner := given.get("elements"), Mapping) and "edges" in inner
    if wrapped or cytoscape or any(isinstance(value, list) for value in lists):
        read_document(given, builder)
        return
    arcs: list[tuple[Any, ...]] = []
    of_nodes = {k: v for k, v in given.items() if isinstance(k, str) and columns.is_of_nodes(k)}
    for key, value in given.items():
        if key in of_nodes:
            continue
        if isinstance(value, Mapping) and not (isinstance(key, tuple) and "capacity" in value):
            if "capacity" in value and "capacity" not in given:
                raise builder.error(
                    f"'capacity' stands among the heads of {key}. For the capacity of a node, "
                    f"add the key 'node capacity', with {{{key!r}: …}}."
                )
            builder.nodes[key] = None
            arcs += [(key, head, capacity) for head, capacity in value.items()]
        elif isinstance(key, tuple):
            arcs.append((*key, value))
        else:
            raise builder.error(
                f"the key {quote(key)} holds {quote(value)}. A network has a list named 'arcs', "
                "'links' or 'edges', or the form {tail: {head: capacity}}."
            )
    _read_list(arcs, builder, "edges")
    read_graph_data(of_nodes, builder)


def _read_list(items: list[Any], builder: NetworkBuilder, form: str | None) -> None:
    """Read a list of arcs or records, or else the rows of a matrix or of a table."""
    builder.require_room(0, len(items))
    items = [item.tolist() if hasattr(item, "tolist") else item for item in items]
    flat = all(
        isinstance(item, list | tuple)
        and not any(isinstance(v, list | tuple | Mapping) for v in item)
        for item in items
    )
    triples = all(isinstance(item, tuple) and len(item) == 3 for item in items)
    top = items[0] if flat and items else ()
    headed = all(isinstance(v, str) for v in top) and columns.ends(top)
    if not flat or (triples and not headed and form != "matrix"):
        read_edges([edge_of(item, f"arc {k}", builder) for k, item in enumerate(items, 1)], builder)
        return
    _require_cells((len(items), max(map(len, items), default=0)), builder)
    rows = [Row(k, _cells(item)) for k, item in enumerate(items, 1)]
    square = all(len(row.cells) == len(rows) and isinstance(row.cells[-1], Value) for row in rows)
    if rows and square and (form == "matrix" if form else matrices.is_matrix(rows, builder)):
        matrices.read_square(rows, range(len(rows)), builder)
    else:
        read_table(Table(rows), builder, form or (None if square or not triples else "edges"))


def read_json(text: str, builder: NetworkBuilder) -> None:
    """Read JSON, or a list or dict as Python prints it. No code is run."""
    check_nesting(text, builder)
    text = re.sub(r"(?m)^[ \t]*(?://|#).*", "", text)
    text = re.sub(r"\A(\s*+)\w++ *+=", r"\1", text)  # This drops the name in "graph = [...]".
    if re.fullmatch(r"\s*\[\[[][\s\d.e+inf-]*", text) and " " in text.strip():  # [[0 3] [0 0]]
        read_table(split(re.sub(r"[][]", " ", text), builder), builder)
        return
    # A tuple or a single quote at the start shows that the text is Python and not JSON.
    if re.match(r"""\s*[\[{][\s\[{]*(?:\(|'|"[^"\n]*"\s*:\s*\()""", text):
        given = _literal(text, None, builder)
    else:
        given = decode(text, builder)
    builder.unit = "row"
    read_object(given, builder, None)
    builder.spell_nodes()


def read_edges_with_dicts(text: str, builder: NetworkBuilder) -> None:
    """Read NetworkX's edge list, whose lines are like `s a {'capacity': 7}`."""
    edges = []
    for line, content in numbered_lines(text, builder):
        content = content.strip()
        if match := EDGE_WITH_DICT.match(content):
            data = _literal(match[3], line, builder)
            if isinstance(data, dict):
                edges.append(Edge(line, match[1], match[2], data))
                continue
        if content[:1] not in ("", "#"):
            raise builder.error(f"{quote(content)} should read like: s a {{'capacity': 3}}", line)
    read_edges(edges, builder)


def _literal(text: str, line: int | None, builder: NetworkBuilder) -> Any:
    """Parse a Python literal, in which `inf`, `Fraction(1, 3)` and `np.int64(3)` may stand."""

    class ToConstants(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return ast.Constant(node.id) if node.id in ("inf", "nan") else node

        def visit_Dict(self, node: ast.Dict) -> ast.AST:
            keys = Counter(ast.unparse(key) for key in node.keys if key)
            for key, count in keys.items():
                if count > 1:
                    fault = f"the key {brief(key)} appears twice in one dict."
                    raise builder.error(fault, line or node.lineno)
            return self.generic_visit(node)

        def visit_Call(self, node: ast.Call) -> ast.AST:
            name = ast.unparse(node.func)
            if re.fullmatch(r"Fraction|Decimal|float|np\.(?:int|float)\d+", name):
                return ast.Constant("/".join(ast.unparse(x).strip("'") for x in node.args))
            return node

    if len(text) > limits.LITERAL_BYTES:
        fault = f"a Python literal may have {limits.LITERAL_BYTES:,} characters. Use CSV."
        raise builder.error(fault, line)
    try:
        return ast.literal_eval(ToConstants().visit(ast.parse(text.strip(), mode="eval")))
    except FlowvizError:
        raise
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError) as error:
        line = line or getattr(error, "lineno", None)
        raise builder.error(f"{quote(text.strip())} is not a Python literal.", line) from None
