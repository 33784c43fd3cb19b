"""The scenes of a run, in every view that suits its method."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cached_property

from flowviz.api.trace import Trace
from flowviz.core import limits
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import Finish
from flowviz.core.network import Network, Node, Point
from flowviz.core.numbers import pretty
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
from .views.network import Drawing, columns, phase_view
from .views.structures import structures

VIEWS = ("phase", "network", "residual", "layered", "heights", "table")
_NOTICE = Rect(0, 0, 760, 150)


def drawable(net: Network) -> bool:
    return len(net.nodes) <= limits.DRAWN_NODES and len(net.arcs) <= limits.DRAWN_ARCS


def too_large(net: Network) -> Scene:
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


def bare_drawing(net: Network) -> Drawing:
    """A drawing of a network alone."""
    needs = Sizer(net).needs(None, net.nodes, net.arcs, {}, residual=False)
    return Drawing(net, LabelPlacement(positions_of(net), needs))


class RunScenes:
    """`sized_for` is a whole run whose room to keep, so that a growing run does not move."""

    def __init__(self, trace: Trace, sized_for: Trace | None = None) -> None:
        record = trace._record
        self.trace, self.net, self.method = trace, trace.network, record.setup.method
        self.by_student, self.whole = record.by_student, bool(trace.certificate or trace.fault)
        self.summary = summarize(trace)
        self._room = summarize(sized_for) if sized_for else self.summary
        self._stand_in = max(record.setup.stand_ins.values(), default=0)
        self.drawable = drawable(self.net)
        suits = {
            "phase": self.method.phased,
            "layered": self.method.phased,
            "heights": self.method.family == "labels",
        }
        self.views = (
            tuple(v for v in VIEWS if suits.get(v, True)) if self.drawable else ("network",)
        )
        self._heights, self._legend = cache(self._make_heights), cache(self._make_legend)
        self._drawings: dict[int, Drawing] = {}
        self._tables: dict[int, table_view.Table] = {}
        self._layered: tuple[object, Drawing] | None = None
        self._rows: tuple[Step, dict[str, table_view.Row]] | None = None

    @property
    def title(self) -> str:
        return (
            f"{self.trace.algorithm}, by the rules of {self.method.name}"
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
            return self._heights("full").scene(step, labelled=self._labelled(state))
        if view == "phase" and (view := phase_view(state)) == "layered":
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
        return self._heights(size).scene(step, labelled=self._labelled(step.state))

    def structures(self, step: Step) -> Scene:
        return structures(step, self.method, self.trace._record.options, self.by_student)

    def legend(self, step: Step, view: str) -> list[Entry]:
        state, event = step.state, step.event
        if not self.drawable or view == "table":
            return []
        if state.net is not self.net:
            return self._legend(False, "residual" if view == "residual" else "network", "")
        proof = event.proof if isinstance(event, Finish) and view != "heights" else ""
        return self._legend(True, phase_view(state) if view == "phase" else view, proof)

    def _make_legend(self, given: bool, view: str, proof: str) -> list[Entry]:
        record = self.trace._record
        setup, options = (record.setup, record.options) if given else (record.setup.transformed, {})
        return legend(setup.net, setup.method, options, view, self.by_student) + proof_legend(proof)

    def numbers(self, step: Step) -> dict[str, str]:
        """The numbers of each node and arc in words, by subject."""
        if not self.drawable:
            return {}
        table = self._table(step.state.net)
        return {
            key: table_view.described(table.node_heads if key[0] == "n" else table.arc_heads, row)
            for key, row in self._rows_of(step).items()
        }

    def drawing(self, net: Network) -> Drawing:
        """Of the run's network, or of the transformed one."""
        if id(net) not in self._drawings:
            given = net is self.net
            setup = self.trace._record.setup
            if not given:
                net.positions = with_terminals(self.positions, net)
            method = self.method if given else setup.transformed.method
            depth = self._room.depth if given else {}
            needs = Sizer(net, self._stand_in).needs(
                method, net.nodes, net.arcs, depth, residual=True
            )
            placement = LabelPlacement(self.positions if given else positions_of(net), needs)
            self._drawings[id(net)] = Drawing(net, placement, by_student=self.by_student)
        return self._drawings[id(net)]

    @cached_property
    def positions(self) -> Mapping[Node, Point]:
        return positions_of(self.net)

    def _labelled(self, state: State) -> bool:
        return state.method.family == "labels" and (state.labelled or self.by_student)

    def _layered_drawing(self, state: State) -> Drawing:
        acyclic = state._store.acyclic
        if not self._layered or self._layered[0] is not acyclic:
            positions = columns(state, self.positions)
            needs = Sizer(self.net, self._stand_in).needs(
                self.method, list(positions), state.capacity, self._room.depth, residual=False
            )
            drawing = Drawing(
                self.net, LabelPlacement(positions, needs), by_student=self.by_student
            )
            drawing.anchors.clear()  # these places are the levels', not for dragging
            self._layered = acyclic, drawing
        return self._layered[1]

    def _make_heights(self, size: Size) -> Heights:
        ends, at = {self.net.source: -1, self.net.sink: 1}, self.positions
        order = sorted(self.net.nodes, key=lambda v: (ends.get(v, 0), at[v][0], -at[v][1]))
        top = max(self._room.top, self.summary.top)
        return Heights(self.net, order, top, self.drawing(self.net).ids, size)

    def _table(self, net: Network) -> table_view.Table:
        if id(net) not in self._tables:
            digits = max((len(pretty(arc.capacity)) for arc in net.arcs), default=1) + 1
            heads = table_view.node_columns(self.method)
            self._tables[id(net)] = table_view.Table(net, self.drawing(net).ids, heads, digits)
        return self._tables[id(net)]

    def _rows_of(self, step: Step) -> dict[str, table_view.Row]:
        if not self._rows or self._rows[0] is not step:
            state = step.state
            table, ids = self._table(state.net), self.drawing(state.net).ids
            labelled = self._labelled(state)
            rows = {
                key: table_view.node_row(state, v, table.node_heads, labelled)
                for v, key in ids.items()
            }
            for arc in state.net.arcs:
                rows[f"a{arc.index}"] = table_view.arc_row(state, arc, table.arc_heads)
            self._rows = step, rows
        return self._rows[1]


def status(step: Step) -> str:
    """Where the run stands, in a few words."""
    state = step.state
    if step.failure:
        return step.failure
    if state.stage == "feasibility":
        return "transformed network"
    if state.stage == "finished":
        return f"finished, value {pretty(state.value)}"
    parts = [f"phase {state.phase}"] if state.phase else []
    stage = {
        "residual": "residual network",
        "levels": "levels",
        "layered": "blocking flow",
        "added": "flow after the addition",
        "conversion": "from minimum preflow to flow",
    }.get(state.stage)
    if stage:
        parts.append(stage)
    elif state.iteration:
        parts.append(f"{state.stage}, iteration {state.iteration}")
    if state.sink in state.level:
        parts.append(f"sink at level {state.level[state.sink]}")
    return ", ".join(parts)
