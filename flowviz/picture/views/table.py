"""The numbers of each node and arc, for the table view and for the player's tooltips."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from flowviz.core.formatting import fmt
from flowviz.core.method import Method
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.numbers import tidy
from flowviz.core.state import State
from flowviz.picture.captions import short_name
from flowviz.picture.geometry.text_width import fitted, width
from flowviz.picture.shapes import Box, Group, Groups, PathShape, Rect, Shape, ZOrder
from flowviz.picture.step import Step
from .view import View

TableRow = tuple[str, ...]
_STATES = {"frozen": "frozen", "waiting": "waiting", "aside": "in N′", "faded": "set aside"}
_ROW, _TYPE = 27, 16


def node_columns(method: Method) -> TableRow:
    numbers = [kind.name for kind in method.explanation.node_numbers]
    return "deficit" if method.problem == "minimum" else "excess", *numbers, "state"


def node_row(step: Step, v: Node, columns: TableRow) -> TableRow:
    state, role, numbers = step.state, step.role(v), step.numbers(v)
    if role == "terminal":
        role = "source" if v == state.source else "sink"
    return (
        fmt(state.excess[v] if columns[0] == "excess" else -state.excess[v]),
        *[fmt(numbers[name]) if name in numbers else "" for name in columns[1:-1]],
        "" if role == "node" else _STATES.get(role, role),
    )


def arc_columns(net: BaseNetwork) -> TableRow:
    bounds = ("lower", "capacity") if net.has_lower_bounds else ("capacity",)
    return "flow", *bounds, "can rise", "can fall"


def arc_row(state: State, arc: Arc, columns: TableRow) -> TableRow:
    can_rise, can_fall = state.residual[arc], state.residual[arc.reverse]
    bounds = (arc.lower, arc.capacity) if "lower" in columns else (arc.capacity,)
    return tuple(map(fmt, (can_fall + arc.lower, *bounds, can_rise, can_fall)))


@lru_cache(maxsize=4096)
def described(columns: TableRow, row: TableRow) -> str:
    """Return a row in words, as in 'excess 3, label 1, active'."""
    cells = zip(columns, row, strict=True)
    return ", ".join(cell if name == "state" else f"{name} {cell}" for name, cell in cells if cell)


class TableView(View):
    """A table of the nodes and one of the arcs, each cut into blocks that stand side by side."""

    def __init__(self, net: BaseNetwork, ids: Mapping[Node, str], node_heads: TableRow) -> None:
        digits = max((len(fmt(arc.capacity)) for arc in net.arcs), default=1) + 1
        name = {v: short_name(net, v) for v in net.nodes}
        self.node_heads, self.arc_heads = node_heads, arc_columns(net)
        count = len(net.nodes) + len(net.arcs)
        deep = max(min(max(len(net.nodes), len(net.arcs)), 14), math.ceil(math.sqrt(7 * count)))
        # Each row has its x and y, its title and the widths of its columns.
        self._slots: dict[str, tuple[float, float, str, list[float]]] = {}
        heads_drawn: list[Shape] = []
        x = 12.0
        nodes = {ids[v]: name[v] for v in net.nodes}
        arcs = {f"a{a.index}": f"{name[a.tail]} → {name[a.head]}" for a in net.arcs}
        for title, heads, rows in ("node", node_heads, nodes), ("arc", self.arc_heads, arcs):
            first = max(width(text, _TYPE, "strong") for text in (title, *rows.values())) + 18
            widths = [first] + [self._column_width(head, digits) for head in heads]
            keys = list(rows)
            blocks = math.ceil(len(keys) / deep)
            for block in range(blocks):
                size = math.ceil(len(keys) / blocks)
                heads_drawn += _cells(x, 8, (title, *heads), widths, "heading", "heading")
                heads_drawn.append(PathShape("wall", ((x, 7 + _ROW), (x + sum(widths), 7 + _ROW))))
                for i, key in enumerate(keys[block * size : (block + 1) * size], start=1):
                    self._slots[key] = x, 8 + i * _ROW, rows[key], widths
                x += sum(widths) + 30
        bottom = max(y for _, y, _, _ in self._slots.values()) + _ROW + 8
        self.box = Rect(0, 0, max(round(x - 18), 520), max(bottom, 300))
        self._ids, self._headings = ids, {"heads": Group(ZOrder.NODES, tuple(heads_drawn))}
        self._row = lru_cache(maxsize=4 * count + 4096)(self._make_row)

    @staticmethod
    def _column_width(head: str, digits: int) -> float:
        widest = "set aside" if head == "state" else "0" * min(digits, 12)
        return round(max(width(head, _TYPE, "heading"), width(widest, _TYPE)) + 14)

    def node(self, step: Step, v: Node) -> Groups:
        row, key = list(node_row(step, v, self.node_heads)), self._ids[v]
        if v in step.old_excess:
            old = step.old_excess[v] * (1 if self.node_heads[0] == "excess" else -1)
            row[0] = f"{fmt(tidy(old))}→{row[0]}"
        if v in step.before.labels:
            row[1] = f"{step.before.labels[v]}→{row[1]}"
        return {key: self._row(key, tuple(row), v in step.nodes)}

    def arc(self, step: Step, arc: Arc) -> Groups:
        row, key = arc_row(step.state, arc, self.arc_heads), f"a{arc.index}"
        if rise := step.rise(arc):
            row = f"{fmt(tidy(step.state.flow[arc] - rise))}→{row[0]}", *row[1:]
        return {key: self._row(key, row, arc in step.arcs or arc.reverse in step.arcs)}

    def extras(self, step: Step) -> Groups:
        return self._headings

    def _make_row(self, key: str, row: TableRow, lit: bool) -> Group:
        x, y, title, widths = self._slots[key]
        role = "highlight" if lit else "band" if y // _ROW % 2 == 0 else "blank"
        band = Box(role, Rect(x, y + 1, sum(widths), _ROW - 1), 3)
        cells = _cells(x, y, (title, *row), widths, "name", "strong" if lit else "text")
        return Group(ZOrder.NODES, (band, *cells), key)


def _cells(
    x: float, y: float, texts: TableRow, widths: Sequence[float], first: str, rest: str
) -> list[Shape]:
    """Return a row's texts, one in the role `first` and the others in the role `rest`."""
    shapes: list[Shape] = []
    for i, (text, wide) in enumerate(zip(texts, widths, strict=True)):
        if text:
            centre = round(x + wide / 2, 1), y + _ROW / 2
            shapes.append(fitted(rest if i else first, centre, text, _TYPE, wide - 6))
        x += wide
    return shapes
