"""The scenes of a run, in every view that suits its method."""

from collections.abc import Mapping
from functools import cache, cached_property

from flowviz.core import limits
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import Finish
from flowviz.core.method import Method
from flowviz.core.network import BaseNetwork, Node, Point
from flowviz.core.numbers import pretty
from flowviz.core.recording import Recording
from flowviz.core.state import State
from .captions import Sizer
from .geometry.label_placement import LabelPlacement
from .geometry.node_positions import positions_of, with_terminals
from .geometry.text_width import fitted
from .run_summary import summarize
from .shapes import Group, Layer, Rect, Scene
from .step import Step
from .views import table as table_view
from .views.heights import Heights, Size
from .views.legend import Entry, legend, proof_legend
from .views.network import Drawing, columns

VIEWS = ("phase", "network", "residual", "layered", "heights", "table")
_NOTICE = Rect(0, 0, 760, 150)


def drawable(net: BaseNetwork) -> bool:
    return len(net.nodes) <= limits.DRAWN_NODES and len(net.arcs) <= limits.DRAWN_ARCS


def too_large(net: BaseNetwork) -> Scene:
    return notice(
        _NOTICE,
        f"{len(net.nodes):,} nodes and {len(net.arcs):,} arcs are too many to draw.",
        f"The limit is {limits.DRAWN_NODES:,} nodes and {limits.DRAWN_ARCS:,} arcs.",
    )


def notice(box: Rect, *lines: str) -> Scene:
    """A scene that only says why there is nothing to see."""
    x, y = box.centre
    texts = [
        fitted("note", (x, y + 28 * i), line, 18, box.width - 24) for i, line in enumerate(lines)
    ]
    return Scene(box, {"notice": Group(Layer.NODES, tuple(texts))})


def bare_drawing(net: BaseNetwork) -> Drawing:
    """A drawing of a network alone."""
    needs = Sizer(net).needs(None, net.nodes, net.arcs, {}, residual=False)
    return Drawing(net, LabelPlacement(positions_of(net), needs))


class RunScenes:
    """`sized_for` is a whole run whose room to keep, so that a growing run does not move."""

    def __init__(self, recording: Recording, sized_for: Recording | None = None) -> None:
        self.recording, setup = recording, recording.setup
        self.net, self.method, self.by_student = setup.net, setup.method, setup.by_student
        self.summary = summarize(recording)
        self._room = summarize(sized_for) if sized_for else self.summary
        self._stand_in = max(setup.stand_ins.values(), default=0)
        self.drawable = drawable(self.net)
        views = "network", "residual", "table", *self.method.explanation.views
        self.views = tuple(v for v in VIEWS if v in views) if self.drawable else ("network",)
        self._legends: dict[tuple[Method, str, str], list[Entry]] = {}
        self._heights = cache(self._make_heights)
        self._drawings: dict[int, Drawing] = {}
        self._tables: dict[int, table_view.Table] = {}
        self._layered: tuple[object, Drawing] | None = None
        self._rows: tuple[Step, dict[str, table_view.Row]] | None = None

    @property
    def title(self) -> str:
        return (
            f"{self.recording.algorithm}, by the rules of {self.method.name}"
            if self.by_student
            else self.method.title
        )

    def checked_view(self, view: str | None) -> str:
        if view is None or (view in VIEWS and not self.drawable):
            return self.views[0]
        if view not in VIEWS:
            raise unknown("view", view, self.views)
        if view not in self.views:
            raise FlowvizError(
                f"{self.method.name} has no {view} view. Choose from {', '.join(self.views)}."
            )
        return view

    def scene(self, step: Step, view: str) -> Scene:
        state = step.state
        if not self.drawable:
            return too_large(self.net)
        drawing = self.drawing(state.net)
        if view == "table":
            return self._table(state.net).scene(step, self._rows_of(step), drawing.ids)
        if view == "layered" and state.net is self.net:
            if not state.capacity:
                why = "The sink is out of reach" if state.stage == "finished" else "Not built yet"
                return notice(
                    drawing.placement.box, f"{why}: there is no layered network at this step."
                )
            return self._layered_drawing(state).layered(step)
        if view == "heights" and state.net is self.net:
            return self._heights("full").scene(step)
        if view == "phase" and (view := step.explanation.phase_view()) == "layered":
            return drawing.layered(step)
        return drawing.residual(step) if view == "residual" else drawing.network(step)

    @property
    def has_inset(self) -> bool:
        return "heights" in self.views and len(self.net.nodes) <= 24

    def inset(self, step: Step, size: Size) -> Scene:
        """The heights, small, to stand beside the network."""
        if step.failure:
            return notice(self._heights(size).box, f"No labels: the network is {step.failure}.")
        if step.state.net is not self.net:
            return notice(self._heights(size).box, "No labels until", "the flow is feasible.")
        return self._heights(size).scene(step)

    def legend(self, step: Step, view: str) -> list[Entry]:
        state, event = step.state, step.event
        if not self.drawable or view == "table":
            return []
        given = state.net is self.net
        if view == "phase":
            view = step.explanation.phase_view()
        elif not given and view != "residual":
            view = "network"
        proof = event.proof if isinstance(event, Finish) and view != "heights" else ""
        if (key := (state.method, view, proof)) not in self._legends:
            self._legends[key] = legend(step.explanation, view) + proof_legend(proof)
        return self._legends[key]

    def numbers(self, step: Step) -> dict[str, str]:
        """The numbers of each node and arc in words, by subject."""
        if not self.drawable:
            return {}
        table = self._table(step.state.net)
        return {
            key: table_view.described(table.node_heads if key[0] == "n" else table.arc_heads, row)
            for key, row in self._rows_of(step).items()
        }

    def drawing(self, net: BaseNetwork) -> Drawing:
        """Of the run's network, or of the transformed one."""
        if id(net) not in self._drawings:
            given = net is self.net
            setup = self.recording.setup
            if not given:
                net.positions = with_terminals(self.positions, net)
            method = self.method if given else setup.transformed.method
            depth = self._room.depth if given else {}
            needs = Sizer(net, self._stand_in).needs(
                method, net.nodes, net.arcs, depth, residual=True
            )
            placement = LabelPlacement(self.positions if given else positions_of(net), needs)
            self._drawings[id(net)] = Drawing(net, placement)
        return self._drawings[id(net)]

    @cached_property
    def positions(self) -> Mapping[Node, Point]:
        return positions_of(self.net)

    def _layered_drawing(self, state: State) -> Drawing:
        acyclic = state.acyclic
        if not self._layered or self._layered[0] is not acyclic:
            positions = columns(state, self.positions)
            needs = Sizer(self.net, self._stand_in).needs(
                self.method, list(positions), state.capacity, self._room.depth, residual=False
            )
            drawing = Drawing(self.net, LabelPlacement(positions, needs))
            drawing.anchors.clear()  # these places are the levels', not for dragging
            self._layered = acyclic, drawing
        return self._layered[1]

    def _make_heights(self, size: Size) -> Heights:
        ends, at = {self.net.source: -1, self.net.sink: 1}, self.positions
        order = sorted(self.net.nodes, key=lambda v: (ends.get(v, 0), at[v][0], -at[v][1]))
        top = max(self._room.top, self.summary.top)
        return Heights(self.net, order, top, self.drawing(self.net).ids, size)

    def _table(self, net: BaseNetwork) -> table_view.Table:
        if id(net) not in self._tables:
            digits = max((len(pretty(arc.capacity)) for arc in net.arcs), default=1) + 1
            heads = table_view.node_columns(self.method)
            self._tables[id(net)] = table_view.Table(net, self.drawing(net).ids, heads, digits)
        return self._tables[id(net)]

    def _rows_of(self, step: Step) -> dict[str, table_view.Row]:
        if not self._rows or self._rows[0] is not step:
            state = step.state
            table, ids = self._table(state.net), self.drawing(state.net).ids
            rows = {key: table_view.node_row(step, v, table.node_heads) for v, key in ids.items()}
            for arc in state.net.arcs:
                rows[f"a{arc.index}"] = table_view.arc_row(state, arc, table.arc_heads)
            self._rows = step, rows
        return self._rows[1]
