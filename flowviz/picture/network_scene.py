"""The picture of a network without a run, and how much detail a network's size allows."""

from collections.abc import Mapping

from flowviz.core import limits
from flowviz.core.network import BaseNetwork, Node, Point
from .captions import Sizer
from .geometry.label_placement import LabelPlacement
from .geometry.node_positions import positions_of
from .geometry.routes import point
from .shapes import Rect, Scene
from .views.drawing import Drawing
from .views.overview import Overview
from .views.view import Notice


def has_numbers(net: BaseNetwork) -> bool:
    """Return whether the network is small enough to be drawn with its numbers."""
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
    """Return a drawing that has room for the capacities, and none for a method's marks."""
    needs = Sizer(net).needs(None, net.nodes, net.arcs, {}, residual=False)
    return Drawing(net, LabelPlacement(positions_of(net), needs))


def bare_scene(net: BaseNetwork) -> Scene:
    """Return the picture of a network alone, in as much detail as its size allows."""
    if has_numbers(net):
        return bare_drawing(net).bare()
    if drawable(net):
        return scaled_overview(net, positions_of(net)).bare()
    notice = too_large(net)
    return Scene(notice.box, notice.groups)


def scaled_overview(net: BaseNetwork, positions: Mapping[Node, Point]) -> Overview:
    """Return an overview about 1,000 units across, for a network that is drawn without numbers."""
    xs, ys = zip(*positions.values(), strict=True)
    scale = 1000 / (max(max(xs) - min(xs), 2.1 * (max(ys) - min(ys))) or 1)
    left, top = min(xs), max(ys)
    centres = {v: point(complex(x - left, top - y) * scale) for v, (x, y) in positions.items()}
    return Overview(net, centres, None)
