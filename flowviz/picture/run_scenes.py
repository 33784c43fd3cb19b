"""The scenes of a run, in every view that suits its method."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import cast

from flowviz.core import limits
from flowviz.core.display import Display
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.formatting import fmt
from flowviz.core.method import Method
from flowviz.core.network import BaseNetwork, Node, Point
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.core.state import State
from .captions import Sizer
from .geometry.cells import Cell
from .geometry.face_placement import FacePlacement
from .geometry.face_positions import positions_with
from .geometry.label_placement import LabelPlacement
from .geometry.node_positions import positions_of, with_terminals
from .geometry.routes import point
from .run_summary import summarize
from .shapes import Rect, Scene
from .step import Step
from .views.drawing import Drawing, columns
from .views.dual import DualView, label_size
from .views.heights import Heights, Size
from .views.legend import LegendEntry, added_legend, legend, proof_legend
from .views.network import LayeredView, NetworkView, ResidualView
from .views.overview import Overview
from .views.pieces import PiecesView, pieces_legend, usual_pieces, without_pieces
from .views.table import TableView, node_columns
from .views.view import Notice, View

VIEWS = (
    "phase",
    "dual",
    "network",
    "residual",
    "layered",
    "heights",
    "table",
    "pieces",
    "overview",
)
LEGIBLE = 0.42  # below this scale the numbers are under 7 pixels, and the overview takes over
_SMALL = 12  # a network of up to this many nodes keeps its numbers however small they are


def has_numbers(net: BaseNetwork) -> bool:
    return len(net.nodes) <= limits.NUMBERED_NODES and len(net.arcs) <= limits.NUMBERED_ARCS


def drawable(net: BaseNetwork) -> bool:
    return limits.can_draw(len(net.nodes), len(net.arcs))


def too_large(net: BaseNetwork) -> Notice:
    return Notice(
        Rect(0, 0, 760, 150),
        f"{len(net.nodes):,} nodes and {len(net.arcs):,} arcs are too many to draw.",
        f"The limit is {limits.DRAWN_NODES:,} nodes and {limits.DRAWN_ARCS:,} arcs.",
    )


def bare_drawing(net: BaseNetwork) -> Drawing:
    """A drawing of a network alone."""
    needs = Sizer(net).needs(None, net.nodes, net.arcs, {}, residual=False)
    return Drawing(net, LabelPlacement(positions_of(net), needs))


def bare_scene(net: BaseNetwork) -> Scene:
    """The picture of a network alone, in as much detail as its size allows."""
    if has_numbers(net):
        return bare_drawing(net).bare()
    if drawable(net):
        return Overview(net, _centres(positions_of(net)), None).bare()
    notice = too_large(net)
    return Scene(notice.box, notice.groups)


def _centres(positions: Mapping[Node, Point]) -> dict[Node, Point]:
    """Positions as points of a picture that is about 1,000 units across."""
    xs, ys = zip(*positions.values(), strict=True)
    scale = 1000 / (max(max(xs) - min(xs), 2.1 * (max(ys) - min(ys))) or 1)
    left, top = min(xs), max(ys)
    return {v: point(complex(x - left, top - y) * scale) for v, (x, y) in positions.items()}


def _last_display(recording: Recording) -> Display:
    state = recording.state_at(len(recording.events))
    return recording.setup.method.explanation(state).display(None, None)


class RunScenes:
    """`sized_for` is a whole run whose room to keep, so that a growing run does not move."""

    def __init__(
        self, recording: Recording, sized_for: Recording | None = None, layout: str | None = None
    ) -> None:
        self.recording, setup = recording, recording.setup
        self.net, self.method, self.by_student = setup.net, setup.method, setup.by_student
        self.summary = summarize(recording)
        self._room = summarize(sized_for) if sized_for else self.summary
        self._whole = sized_for or recording
        self._stand_in = max(setup.stand_ins.values(), default=0)
        self.drawable, self.numbered = drawable(self.net), has_numbers(self.net)
        last = _last_display(self._whole) if self.numbered else Display()
        self._faces = list(last.faces)
        self._walks = tuple(face.walk for face in self._faces)
        if self._walks:
            self.positions = positions_with(self.net, self._walks, layout)
        else:
            self.positions = positions_of(self.net, layout) if self.drawable else {}
        views = ["overview"] * (len(self.net.nodes) > _SMALL or not self.numbered)
        own = *self.method.explanation.views, *(["phase"] if last.phase_view else [])
        views += ["network", "residual", "table", "pieces", *own] * self.numbered
        self.views = tuple(view for view in VIEWS if view in views)
        self._legends: dict[tuple[Method, str, str], list[LegendEntry]] = {}
        # A view is made when it is first needed. `given` is False for the transformed network.
        self._view, self._drawing = cache(self._make_view), cache(self._make_drawing)
        self._notice = cache(Notice)
        self._layered: tuple[object, View] | None = None

    @property
    def title(self) -> str:
        return (
            f"{self.recording.algorithm}, by the rules of {self.method.name}"
            if self.by_student
            else self.method.title
        )

    def checked_view(self, view: str | None) -> str:
        if view is None or (view in VIEWS and not self.numbered):
            return self.views[0]
        if view not in VIEWS:
            raise unknown("view", view, self.views)
        if view not in self.views:
            raise FlowvizError(
                f"{self.method.name} has no {view} view. Choose from {', '.join(self.views)}."
            )
        return view

    def scene(self, step: Step, view: str) -> Scene:
        return self.view(step, view).scene(step)

    def view(self, step: Step, name: str) -> View:
        """What draws a step. Besides the views there are "wide" and "tall", the small heights,
        and "last pieces", which spares a long run the decomposition of each step.
        """
        state, given = step.state, step.state.net is self.net
        if name in ("wide", "tall") and (step.failure or not given):
            why = (
                f"the network is {step.failure}."
                if step.failure
                else "the flow is not yet feasible."
            )
            return self._notice(self._view(name, True).box, "There are no labels:", why)
        if name == "layered" and given:
            if state.capacity:
                return self._by_level(state)
            why = "The sink is out of reach" if state.stage == "finished" else "Not built yet"
            text = f"{why}: there is no layered network at this step."
            return self._notice(self._drawing(True).placement.box, text)
        name = self._shown(step, name)
        if name in ("pieces", "last pieces"):
            lines = without_pieces(step, at_end_only=name != "pieces")
            pieces = self._view("pieces", True)
            return self._notice(pieces.box, *lines) if lines else pieces
        return self._view(name, given)

    def _shown(self, step: Step, view: str) -> str:
        """The view that a name stands for at this step."""
        if view == "phase":
            return step.display.phase_view or "network"
        if view == "dual" and not self._faces:
            return "network"
        return (
            "network" if view in ("layered", "heights") and step.state.net is not self.net else view
        )

    def fitted_view(self, step: Step, view: str, width: float, height: float) -> str:
        """The view to draw in so much room: the overview, if the numbers would be too small."""
        box = self.view(step, view).box
        far = min(width / box.width, height / box.height) < LEGIBLE
        return (
            "overview"
            if far and "overview" in self.views and view in ("phase", "network")
            else view
        )

    @cached_property
    def has_inset(self) -> bool:
        kinds = (event.kind for event in self.recording.events)
        labelled = self.method.rules.strict or any(k in ("relabel", "set_labels") for k in kinds)
        return "heights" in self.views and len(self.net.nodes) <= 24 and labelled

    def legend(self, step: Step, view: str) -> list[LegendEntry]:
        if not self.drawable or view == "table":
            return []
        view = self._shown(step, view)
        if view == "pieces":
            return pieces_legend()
        proof = step.proof.proof if step.proof and step.cut and view != "heights" else ""
        if (key := (step.state.method, view, proof)) not in self._legends:
            usual = legend(step.explanation, step.display, view)
            last = (
                [*usual[:1], *proof_legend(proof, view), *added_legend(self.net)] if proof else []
            )
            self._legends[key] = last or usual
        return self._legends[key]

    def cells(self, step: Step) -> Mapping[Node, Cell]:
        """The region that each node brings to its side of a cut."""
        given = step.state.net is self.net
        return (
            self._drawing(given) if self.numbered else cast(Overview, self._view("overview", given))
        ).cells

    def position(self, centre: Point) -> Point:
        """From the picture's coordinates back to the network's."""
        return self._drawing(True).placement.position(centre)

    @property
    def centres(self) -> dict[Node, Point]:
        """Where the nodes are in the picture with numbers."""
        return {v: rect.centre for v, rect in self._drawing(True).placement.nodes.items()}

    def _setup(self, given: bool) -> tuple[RunSetup, Mapping[Node, Point]]:
        setup = self.recording.setup
        if given:
            return setup, self.positions
        return setup.transformed, with_terminals(self.positions, setup.transformed.net)

    def _make_drawing(self, given: bool) -> Drawing:
        setup, positions = self._setup(given)
        net, depth = setup.net, self._room.depth if given else {}
        needs = Sizer(net, self._stand_in).needs(
            setup.method, net.nodes, net.arcs, depth, residual=True
        )
        if self._faces:
            size = label_size(self._faces)
            return Drawing(net, FacePlacement(positions, needs, self._walks, size))
        return Drawing(net, LabelPlacement(positions, needs))

    def _make_view(self, name: str, given: bool) -> View:
        if not self.drawable:
            return too_large(self.net)
        setup, positions = self._setup(given)
        net = setup.net
        if not self.numbered:
            return Overview(net, _centres(positions), None)
        drawing = self._drawing(given)
        if name == "overview":
            centres = {v: rect.centre for v, rect in drawing.placement.nodes.items()}
            return Overview(net, centres, drawing.placement.box)
        if name == "pieces":
            return PiecesView(drawing, usual_pieces(self._whole), minimum=setup.start == net.sink)
        if name == "dual":
            return DualView(drawing, self._faces)
        if name == "table":
            digits = max((len(fmt(arc.capacity)) for arc in net.arcs), default=1) + 1
            return TableView(net, drawing.ids, node_columns(self.method), digits)
        if name in ("heights", "wide", "tall"):
            ends = {net.source: -1, net.sink: 1}
            order = sorted(
                net.nodes, key=lambda v: (ends.get(v, 0), positions[v][0], -positions[v][1])
            )
            size = cast(Size, "full" if name == "heights" else name)
            return Heights(net, order, max(self._room.top, self.summary.top), drawing.ids, size)
        return {"network": NetworkView, "residual": ResidualView, "layered": LayeredView}[name](
            drawing
        )

    def _by_level(self, state: State) -> View:
        """The layered network with a column for each level."""
        if not self._layered or self._layered[0] is not state.acyclic:
            positions = columns(state, self.positions)
            needs = Sizer(self.net, self._stand_in).needs(
                self.method, list(positions), state.capacity, self._room.depth, residual=False
            )
            drawing = Drawing(self.net, LabelPlacement(positions, needs))
            drawing.anchors.clear()  # these places are the levels', not for dragging
            self._layered = state.acyclic, LayeredView(drawing)
        return self._layered[1]
