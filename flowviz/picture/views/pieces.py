"""The flow as paths and cycles: a numbered strand for each, and a table of them."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from flowviz.core.decomposition import Piece, decompose
from flowviz.core.events import Finish, Stop
from flowviz.core.formatting import count, fmt_short, listed
from flowviz.core.network import Arc, Node, Point
from flowviz.core.numbers import tidy
from flowviz.core.recording import Recording
from flowviz.picture import marks
from flowviz.picture.captions import short_name
from flowviz.picture.geometry.label_placement import PIPES
from flowviz.picture.geometry.routes import Curve, point, straight
from flowviz.picture.geometry.text_width import fitted, width
from flowviz.picture.shapes import Box, Group, Groups, PathShape, Rect, Shape, ZOrder, placed
from flowviz.picture.step import Step
from .drawing import Drawing
from .network import NetworkView

_MOST = 16  # Of more pieces than this, the cycles and then the smallest paths share the last row.
_LANE, _BUNDLE = 8, 34  # the distance between two strands, and the most across an arc's strands
_ROW, _TYPE, _ROUTE = 30, 18, 160  # the table's row height, font size, and x of its routes
_SCREEN = 2.2  # the usual room for a picture, as its width divided by its height
_ALONG = 0.2, 0.75, 0.32, 0.64, 0.1, 0.44, 0.54, 0.84  # the places for a number on an arc


class PieceSelection(NamedTuple):
    """The pieces that have strands, by their numbers, and the others."""

    strands: tuple[tuple[int, Piece], ...]
    others: tuple[Piece, ...]


class TablePlace(NamedTuple):
    """The table's corner in the picture's `box`, and its shape before it is scaled."""

    box: Rect
    corner: Point
    scale: float
    columns: int
    tall: int


def _table_place(net: Rect, wide: float, rows: int, scale: float) -> TablePlace:
    """Put the table beside the network or in two columns below, so that the picture is largest."""
    tall = _ROW * (max(rows, 8) + 1)
    across, down = net.width + round(wide * scale) + 12, max(net.height, round(tall * scale) + 16)
    box = Rect(net.x, net.y - (down - net.height) / 2, across, down)
    beside = TablePlace(box, (net.right + 4, net.centre[1] - tall * scale / 2), scale, 1, tall)
    tall = _ROW * (math.ceil(rows / 2) + 1)
    across = max(net.width, round(2 * wide * scale) + 16)
    down = net.height + round(tall * scale) + 4
    box = Rect(net.x - (across - net.width) / 2, net.y, across, down)
    below = TablePlace(box, (net.centre[0] - wide * scale, net.bottom), scale, 2, tall)
    return min(beside, below, key=lambda place: max(place.box.width, _SCREEN * place.box.height))


def why_no_flow(step: Step) -> str:
    """Return why there is no flow yet, or none at all, to end a notice."""
    return f"the network is {step.failure}." if step.failure else "the flow is not yet feasible."


def without_pieces(step: Step, *, at_end_only: bool) -> tuple[str, ...]:
    """Return two lines that say why a step shows no pieces, or () if it shows them."""
    if step.failure or step.state.stage == "feasibility":
        return "There is no flow to split:", why_no_flow(step)
    ends = isinstance(step.event, Finish | Stop) or step.display.pieces
    if at_end_only and not ends:
        return "In a long run, the pieces", "are shown at the last step."
    return ()


def usual_pieces(recording: Recording) -> Sequence[Piece]:
    """Return the pieces of the flow at the run's last step."""
    state = recording.state_at(len(recording.events))
    return decompose(state.net, state.flow) if state.net is recording.setup.net else ()


class PiecesView(NetworkView):
    """A view of the flow's pieces. Its table keeps room for the pieces `usual`."""

    def __init__(self, drawing: Drawing, usual: Sequence[Piece], *, minimum: bool) -> None:
        super().__init__(drawing)
        self._leftover = "deficit" if minimum else "excess"
        self.net, box = drawing.net, drawing.placement.box
        routes = [width(self._words(piece, 99), _TYPE) for _, piece in _selected(usual).strands]
        self._wide = _ROUTE + min(max([170, *routes]), 430) + 14
        scale = max(1, box.width / 760, box.height / 520)
        self._place = _table_place(box, self._wide, min(len(usual) + 2, _MOST), scale)
        self.box = self._place.box
        self._taken = [*self.placement.nodes.values(), *self.placement.labels[PIPES].values()]
        self._taken += [r for rects in drawing.placement.marks.values() for r in rects.values()]
        self._last: tuple[object, PieceSelection] | None = None
        self._strands = lru_cache(maxsize=64)(self._make_strands)
        self._lane = lru_cache(maxsize=4096)(self._make_lane)
        self._row = lru_cache(maxsize=1024)(self._make_row)

    def node(self, step: Step, v: Node) -> Groups:
        """Draw a node with its excess or the value, and none of a method's other marks."""
        key = self.drawing.ids[v]
        kept = key, f"{key}.excess", f"{key}.value"
        return {name: group for name, group in super().node(step, v).items() if name in kept}

    def arc(self, step: Step, arc: Arc) -> Groups:
        """Draw an arc's label, and a thin arrow that shows if the arc has no strand."""
        groups, key = self.directions(step, arc), f"a{arc.index}"
        curve, empty = self.drawing.curve(arc, PIPES), not step.state.flow[arc]
        look = ("flow-faded", "head-faded", 2) if empty else ("residual", "head", 2)
        return groups | {key: Group(ZOrder.BACK, marks.arrow(curve, *look), key)}

    def extras(self, step: Step) -> Groups:
        selection, state = self._pieces(step), step.state
        changes = super().extras(step) if step.moves else {}
        lit = next((k for k, piece in selection.strands if _is_returning(piece, step)), 0)
        strands, numbers = self._strands(selection.strands, lit)
        boxes = [s.rect for group in changes.values() for s in group.shapes if isinstance(s, Box)]
        groups = strands | changes
        for key, (rect, group) in numbers.items():
            if not any(map(rect.overlaps, boxes)):
                groups[key] = group
        added = step.display.pieces is not None and any(state.first_flow)
        title = "path, beyond the first flow" if added else "path"
        return groups | self._table(selection, lit, title)

    def _pieces(self, step: Step) -> PieceSelection:
        state, given = step.state, step.display.pieces
        key: object = given or tuple(state.residual.values())
        if self._last is None or self._last[0] != key:
            pieces = decompose(state.net, state.flow) if given is None else given
            self._last = key, _selected(pieces)
        return self._last[1]

    # The strands.

    def _make_strands(
        self, strands: tuple[tuple[int, Piece], ...], lit: int
    ) -> tuple[Groups, dict[str, tuple[Rect, Group]]]:
        """Return the groups of each piece's lanes, and those of its numbers with their places."""
        users: dict[int, list[int]] = {}
        for k, piece in strands:
            for arc in piece.arcs:
                users.setdefault(arc.index, []).append(k)
        groups = {f"a{index}": Group(ZOrder.BACK, (), f"a{index}") for index in users}
        curves: dict[int, list[Curve]] = {}
        for style, (k, piece) in enumerate(strands):
            for arc in piece.arcs:
                lanes = users[arc.index]
                curve, group = self._lane(arc, lanes.index(k), len(lanes), style, k == lit)
                groups[f"a{arc.index}.strand{k}"] = group
                curves.setdefault(k, []).append(curve)
        styles = {k: style for style, (k, _) in enumerate(strands)}
        numbers = {}
        for k, turn, rect in self._number_places(curves):
            disc = marks.strand_number(rect, k, styles[k])
            numbers[f"number{k}.{turn}"] = rect, Group(ZOrder.DETAIL, disc)
        return groups, numbers

    def _make_lane(
        self, arc: Arc, lane: int, lanes: int, style: int, lit: bool
    ) -> tuple[Curve, Group]:
        pitch = min(_LANE, _BUNDLE / lanes)
        middle = self.drawing.curve(arc, PIPES)
        aside = 1j * pitch * (lane - (lanes - 1) / 2)
        last = len(middle.controls) - 1
        controls = [z + aside * middle.heading(i / last) for i, z in enumerate(middle.controls)]
        curve = Curve(tuple(controls))
        glow = (PathShape("glow", curve.points, "curve", pitch + 10),) if lit else ()
        shapes = glow + marks.strand(curve, style, round(0.62 * pitch, 1))
        return curve, Group(ZOrder.BACK if lit else ZOrder.ARCS, shapes, f"a{arc.index}")

    def _number_places(self, curves: dict[int, list[Curve]]) -> Iterator[tuple[int, int, Rect]]:
        """Yield (number, turn, place). Each strand gets a number before any gets a second."""
        taken = list(self._taken)
        left = {k: list(lanes) for k, lanes in curves.items()}
        for turn in range(5):
            for k, lanes in left.items():
                while lanes:
                    curve = lanes.pop(-1 if turn % 2 else 0)
                    centres = (point(curve.at(t)) for t in _ALONG)
                    rects = (Rect.around(at, marks.DISC, marks.DISC) for at in centres)
                    if rect := next((r for r in rects if not any(map(r.overlaps, taken))), None):
                        taken.append(rect)
                        yield k, turn, rect
                        break

    # The table.

    def _table(self, selection: PieceSelection, lit: int, title: str) -> Groups:
        rows: list[tuple[int, int, Piece | str, str]] = [
            (k, style, piece, fmt_short(piece.amount))
            for style, (k, piece) in enumerate(selection.strands)
        ]
        if selection.others:
            paths = [piece.amount for piece in selection.others if not piece.is_cycle]
            kinds = (len(paths), "more path"), (len(selection.others) - len(paths), "more cycle")
            rest = ", ".join(count(*kind) for kind in kinds if kind[0])
            rows.append((0, 0, rest, fmt_short(tidy(sum(paths))) if paths else ""))
        rows = rows or [(0, 0, "No arc carries flow.", "")]
        deep = math.ceil(len(rows) / self._place.columns)
        pitch, groups = min(_ROW, self._place.tall // (deep + 1)), {}
        for i, (k, *cells) in enumerate(rows):
            column, row = divmod(i, deep)
            groups[f"heads{column}"] = self._row(column, 0, pitch, -1, 0, title, "amount", False)
            groups[f"row{i + 1}"] = self._row(column, row + 1, pitch, k, *cells, k == lit != 0)
        return groups

    def _make_row(
        self, column: int, i: int, pitch: int,
        k: int, style: int, what: Piece | str, amount: str, lit: bool,
    ) -> Group:  # fmt: skip
        """Draw row i, for piece number k. For the headings k is −1, and for any other text 0."""
        y, size = (i + 0.5) * pitch, min(_TYPE, 0.62 * pitch)
        ink = "heading" if k < 0 else "text" if isinstance(what, Piece) and what.arcs else "note"
        band = Rect(0, i * pitch, self._wide - 6, pitch)
        shapes: list[Shape] = [Box("highlight" if lit else "band" if i % 2 else "blank", band, 4)]
        if k > 0:
            line = straight(complex(26, y), complex(83, y))
            disc = Rect.around((16, y), *[min(marks.DISC, pitch - 1)] * 2)
            shapes += [*marks.strand(line, style, 5)[:-1], *marks.strand_number(disc, k, style)]
        if amount:
            shapes.append(fitted("strong" if k >= 0 else ink, (112, y), amount, size, 74))
        room = self._wide - _ROUTE - 12
        text = what if isinstance(what, str) else self._fitting(what, room / 0.72)
        shapes.append(fitted(ink, (_ROUTE, y), text, size, room)._replace(anchor="start"))
        (left, top), scale = self._place.corner, self._place.scale
        left += column * self._wide * scale
        return Group(ZOrder.NODES, tuple(placed(shape, left, top, scale) for shape in shapes))

    def _fitting(self, piece: Piece, room: float) -> str:
        """Return the piece in words, without some of its nodes if they do not fit the room."""
        texts = (self._words(piece, most) for most in range(min(len(piece.arcs), 16) + 3, 2, -1))
        return next((t for t in texts if width(t, _TYPE) <= room), self._words(piece, 3))

    def _words(self, piece: Piece, most: int) -> str:
        net = self.net
        if not piece.arcs:
            return "returned"
        route = listed([short_name(net, v) for v in piece.nodes], " → ", most)
        if piece.is_cycle:
            return f"{route} (cycle)"
        ends = {piece.nodes[0], piece.nodes[-1]}
        return route if ends == {net.source, net.sink} else f"{route} ({self._leftover})"


def _selected(pieces: Sequence[Piece]) -> PieceSelection:
    numbered = list(enumerate(pieces, 1))
    if len(pieces) <= _MOST:
        return PieceSelection(tuple(numbered), ())
    numbered.sort(key=lambda pair: (pair[1].is_cycle, -pair[1].amount))
    largest = sorted(numbered[: _MOST - 1], key=lambda pair: pair[0])
    return PieceSelection(tuple(largest), tuple(piece for _, piece in numbered[_MOST - 1 :]))


def _is_returning(piece: Piece, step: Step) -> bool:
    """Return whether the step's path is taking this piece back."""
    path = step.state.path
    arrived = path and path[-1] in step.sent
    return bool(piece.arcs) and not arrived and all(arc.reverse in path for arc in piece.arcs)
