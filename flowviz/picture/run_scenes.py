"""The scenes of a run: which views suit its method, and which one draws each step."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import cast

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.method import Method
from flowviz.core.network import Node, Point
from flowviz.core.recording import Recording
from .geometry.voronoi import Cell
from .network_scene import drawable, has_numbers
from .run_summary import summarize
from .shapes import Scene
from .step import Step
from .view_factory import ViewFactory
from .views.legend import LegendEntry, legend
from .views.overview import Overview
from .views.pieces import why_no_flow, without_pieces
from .views.view import Notice, View

VIEWS = "phase", "dual", "network", "residual", "layered", "heights", "table", "pieces", "overview"
LEGIBLE = 0.42  # Below this scale the numbers are under 7 pixels, and the overview takes over.
_SMALL = 12  # A network of up to this many nodes keeps its numbers however small they are.


class RunScenes:
    """The pictures of one run, in every view that suits its method.

    While a run still grows, `sized_for` is a whole run to keep room for, so that nothing moves.
    """

    def __init__(
        self, recording: Recording, sized_for: Recording | None = None, layout: str | None = None
    ) -> None:
        self.recording, setup = recording, recording.setup
        self.net, self.method, self.by_student = setup.net, setup.method, setup.by_student
        self.drawable, self.numbered = drawable(self.net), has_numbers(self.net)
        self.summary = summarize(recording)
        room = summarize(sized_for) if sized_for else self.summary
        top = max(room.top, self.summary.top)
        self._factory = ViewFactory(setup, sized_for or recording, room.depth, top, layout)
        self.positions = self._factory.positions
        offered = {"overview"} if len(self.net.nodes) > _SMALL or not self.numbered else set()
        if self.numbered:
            offered |= {"network", "residual", "table", "pieces", *self.method.explanation.views}
        if self._factory.last_display.phase_view:
            offered.add("phase")
        self.views = tuple(view for view in VIEWS if view in offered)
        self._legends: dict[tuple[Method, str, str], list[LegendEntry]] = {}
        self._notice = cache(Notice)

    @property
    def title(self) -> str:
        if self.by_student:
            return f"{self.recording.algorithm}, by the rules of {self.method.name}"
        return self.method.title

    def checked_view(self, view: str | None) -> str:
        """Return the view to show when the user asks for `view`, or raise if the run lacks it."""
        if view is None or (view in VIEWS and not self.numbered):
            return self.views[0]
        if view not in VIEWS:
            raise unknown("view", view, self.views)
        if view not in self.views:
            choices = ", ".join(self.views)
            raise FlowvizError(f"{self.method.name} has no {view} view. Choose from {choices}.")
        return view

    def scene(self, step: Step, view: str) -> Scene:
        return self.view(step, view).scene(step)

    def view(self, step: Step, name: str) -> View:
        """Return the view that draws a step, or a notice that says why there is nothing to see.

        Besides the `VIEWS`, `name` may be "wide" or "tall", the small views of the heights, or
        "last pieces", which spares a long run the decomposition of each step.
        """
        state, given, factory = step.state, step.state.net is self.net, self._factory
        if name in ("wide", "tall") and (step.failure or not given):
            box = factory.view(name, True).box
            return self._notice(box, "There are no labels:", why_no_flow(step))
        if name == "layered" and given:
            if state.capacity:
                return factory.by_level(state)
            why = "The sink is out of reach" if state.stage == "finished" else "Not built yet"
            text = f"{why}: there is no layered network at this step."
            return self._notice(factory.drawing(True).placement.box, text)
        name = self._resolved(step, name)
        if name in ("pieces", "last pieces"):
            lines = without_pieces(step, at_end_only=name != "pieces")
            pieces = factory.view("pieces", True)
            return self._notice(pieces.box, *lines) if lines else pieces
        return factory.view(name, given)

    def _resolved(self, step: Step, view: str) -> str:
        """Return the name of the view that `view` stands for at this step."""
        if view == "phase":
            return step.display.phase_view or "network"
        if view == "dual" and not self._factory.last_display.faces:
            return "network"
        transformed = step.state.net is not self.net
        return "network" if transformed and view in ("layered", "heights") else view

    def fitted_view(self, step: Step, view: str, width: float, height: float) -> str:
        """Return `view`, or "overview" if the numbers would be too small in so much room."""
        box = self.view(step, view).box
        tiny = min(width / box.width, height / box.height) < LEGIBLE
        replaceable = "overview" in self.views and view in ("phase", "network")
        return "overview" if tiny and replaceable else view

    @cached_property
    def has_inset(self) -> bool:
        """Whether a small view of the heights stands beside the network."""
        kinds = (event.kind for event in self.recording.events)
        labelled = self.method.rules.strict or any(k in ("relabel", "set_labels") for k in kinds)
        return "heights" in self.views and len(self.net.nodes) <= 24 and labelled

    def legend(self, step: Step, view: str) -> list[LegendEntry]:
        if not self.drawable or view == "table":
            return []
        view = self._resolved(step, view)
        proof = step.finish.proof if step.finish and step.cut and view != "heights" else ""
        if (key := (step.state.method, view, proof)) not in self._legends:
            self._legends[key] = legend(step, view, proof)
        return self._legends[key]

    def cells(self, step: Step) -> Mapping[Node, Cell]:
        """Return the region that each node adds to its side of a cut."""
        given = step.state.net is self.net
        if self.numbered:
            return self._factory.drawing(given).cells
        return cast(Overview, self._factory.view("overview", given)).cells

    def position(self, centre: Point) -> Point:
        """Convert a point from the picture's coordinates back to the network's."""
        return self._factory.drawing(True).placement.position(centre)

    @property
    def centres(self) -> dict[Node, Point]:
        """The nodes' centres in the picture with numbers."""
        return self._factory.drawing(True).centres
