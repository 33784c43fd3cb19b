"""The making of a run's views, each with room for all that any step will show."""

from collections.abc import Mapping
from functools import cache

from flowviz.core.display import Display
from flowviz.core.network import Node, Point
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.core.state import State
from .captions import Sizer
from .geometry.face_placement import FacePlacement
from .geometry.face_positions import positions_with
from .geometry.label_placement import LabelPlacement
from .geometry.node_positions import positions_of, with_terminals
from .network_scene import drawable, has_numbers, scaled_overview, too_large
from .views.drawing import Drawing, columns
from .views.dual import DualView, label_size
from .views.heights import HeightsView
from .views.network import LayeredView, NetworkView, ResidualView
from .views.overview import Overview
from .views.pieces import PiecesView, usual_pieces
from .views.table import TableView, node_columns
from .views.view import View

_NETWORK_VIEWS = {"network": NetworkView, "residual": ResidualView, "layered": LayeredView}


class ViewFactory:
    """A maker of views and drawings. It makes each when it is first needed, and keeps it.

    The views have room for the run `whole`, for In-stacks of `depth` rows, and for labels up to
    `top`. Wherever `given` is False, the transformed network of the feasibility stage is meant.
    """

    def __init__(
        self, setup: RunSetup, whole: Recording, depth: dict[Node, int], top: int,
        layout: str | None,
    ) -> None:  # fmt: skip
        self._setup, self._whole, self._depth, self._top = setup, whole, depth, top
        self._stand_in = max(setup.stand_ins.values(), default=0)
        self.last_display = Display()
        if has_numbers(setup.net):
            last = whole.state_at(len(whole.events))
            self.last_display = setup.method.explanation(last).display(None, None)
        self._walks = tuple(face.walk for face in self.last_display.faces)
        if self._walks:
            self.positions = positions_with(setup.net, self._walks, layout)
        else:
            self.positions = positions_of(setup.net, layout) if drawable(setup.net) else {}
        self.view, self.drawing = cache(self._make_view), cache(self._make_drawing)
        self._layered: tuple[object, View] | None = None

    def by_level(self, state: State) -> View:
        """Return a view of the present layered network, with a column for each level."""
        if not self._layered or self._layered[0] is not state.acyclic:
            positions = columns(state, self.positions)
            needs = Sizer(state.net, self._stand_in).needs(
                self._setup.method, list(positions), state.capacity, self._depth, residual=False
            )
            drawing = Drawing(state.net, LabelPlacement(positions, needs))
            drawing.anchors.clear()  # The levels fix these places, so no node can be dragged.
            self._layered = state.acyclic, LayeredView(drawing)
        return self._layered[1]

    def _setup_and_positions(self, given: bool) -> tuple[RunSetup, Mapping[Node, Point]]:
        if given:
            return self._setup, self.positions
        return self._setup.transformed, with_terminals(self.positions, self._setup.transformed.net)

    def _make_drawing(self, given: bool) -> Drawing:
        setup, positions = self._setup_and_positions(given)
        net, depth = setup.net, self._depth if given else {}
        sizer = Sizer(net, self._stand_in)
        needs = sizer.needs(setup.method, net.nodes, net.arcs, depth, residual=True)
        if self._walks:
            size = label_size(self.last_display.faces)
            return Drawing(net, FacePlacement(positions, needs, self._walks, size))
        return Drawing(net, LabelPlacement(positions, needs))

    def _make_view(self, name: str, given: bool) -> View:
        if not drawable(self._setup.net):
            return too_large(self._setup.net)
        setup, positions = self._setup_and_positions(given)
        net = setup.net
        if not has_numbers(self._setup.net):
            return scaled_overview(net, positions)
        drawing = self.drawing(given)
        if name in _NETWORK_VIEWS:
            return _NETWORK_VIEWS[name](drawing)
        if name == "overview":
            return Overview(net, drawing.centres, drawing.placement.box)
        if name == "pieces":
            return PiecesView(drawing, usual_pieces(self._whole), minimum=setup.start == net.sink)
        if name == "dual":
            return DualView(drawing, self.last_display.faces)
        if name == "table":
            return TableView(net, drawing.ids, node_columns(self._setup.method))
        return HeightsView(net, positions, self._top, drawing.ids, name)
