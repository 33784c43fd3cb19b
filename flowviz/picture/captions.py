"""The short texts in a picture, and how much room the longest of each takes."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from flowviz.core.display import NodeNumber
from flowviz.core.formatting import brief, fmt_short, printable
from flowviz.core.method import Method
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.numbers import INF, Number, tidy
from . import marks
from .geometry.label_placement import Needs, Size
from .geometry.text_width import room_for, width

_WIDEST = 150  # A wider number is set in smaller type.


def short_name(net: BaseNetwork, node: Node, length: int = 14) -> str:
    return brief(printable(net.name(node)), length)


def node_name(net: BaseNetwork, node: Node) -> str:
    """Return the name to write in a node. It may be longer if it can be wrapped."""
    return short_name(net, node, 22 if " " in net.name(node)[2:14] else 14)


def bounds_text(arc: Arc) -> str:
    capacity = fmt_short(arc.capacity)
    return f"[{fmt_short(arc.lower)}, {capacity}]" if arc.lower else capacity


def flow_text(flow: Number, lower: Number, capacity: Number) -> str:
    """Return an arc's label, as in "3/5", or "3 [2, 5]" if it has a lower bound."""
    f, c = fmt_short(flow), fmt_short(capacity)
    if lower:
        return f"{f} [{fmt_short(lower)}, {c}]"
    return f"{f} of {c}" if "/" in f + c else f"{f}/{c}"


def excess_text(excess: Number, minimum: bool) -> str:
    """Return an excess with its sign. For a minimum flow it is the deficit, which is negative."""
    shown = -excess if minimum else excess
    return f"+{fmt_short(shown)}" if shown > 0 else fmt_short(shown)


def entry_text(net: BaseNetwork, arc: Arc, amount: Number) -> str:
    return f"{short_name(net, arc.tail, 6)}: {fmt_short(amount)}"


def place_of(kind: NodeNumber) -> str:
    """Return the name of the place beside a node that holds this kind of number."""
    return "label" if kind.most_per_node else "amount"


def roles_of(kind: NodeNumber) -> tuple[str, str]:
    """Return the roles of the box and of the text for this kind of number."""
    return ("tag", "tag-text") if kind.most_per_node else ("entry", "text")


class Sizer:
    """An estimator of how large a network's labels can get in any run."""

    def __init__(self, net: BaseNetwork, stand_in: Number = 0) -> None:
        self.net = net
        finite = [x for arc in net.arcs for x in (arc.lower, arc.capacity) if x != INF]
        self._unit = Fraction(
            math.gcd(*(Fraction(x).numerator for x in (*finite, stand_in))) or 1,
            math.lcm(*(Fraction(x).denominator for x in finite)),
        )
        self._most = max(stand_in, sum(finite))

    def _amounts(self, most: Number) -> list[Number]:
        """Return amounts up to `most` that have long texts. A rare longer one gets smaller type."""
        most = min(most, self._most)
        odd = [max(x - self._unit, 0) for x in (min(most, 10), most)]
        return list(map(tidy, [most, *odd, min(self._unit, most)]))

    def needs(
        self, method: Method | None, nodes: Sequence[Node], arcs: Iterable[Arc],
        depth: dict[Node, int], *, residual: bool,
    ) -> Needs:  # fmt: skip
        """Return the sizes of these nodes and of all labels. `depth` has the In-stacks' rows."""
        net = self.net
        flake = marks.FLAKE if method and method.explanation.has_stacks else 0
        pills, rooms = {}, {}
        for arc in arcs:
            amounts = self._amounts(arc.capacity)
            texts = [flow_text(f, arc.lower, arc.capacity) for f in amounts]
            pills[arc] = _size(texts if method else [bounds_text(arc)], 5, flake)
            if residual and arc.tail != arc.head:
                rooms[arc] = rooms[arc.reverse] = _size(map(fmt_short, amounts), 6)
        return Needs(
            nodes={v: marks.node_size(node_name(net, v)) for v in nodes},
            marks={v: self._marks(v, method, depth.get(v, 0)) if method else {} for v in nodes},
            pills=pills,
            rooms=rooms,
        )

    def _marks(self, v: Node, method: Method, depth: int) -> dict[str, Size]:
        net = self.net
        sides = net.entering[v], net.leaving[v]
        amounts = self._amounts(max(sum(arc.capacity for arc in side) for side in sides))
        sizes = {}
        if v == (net.source if method.problem == "minimum" else net.sink):
            sizes["value"] = _size([f"value {fmt_short(x)}" for x in amounts], 0)
        elif v not in (net.source, net.sink):
            sizes["excess"] = _size([excess_text(x, False) for x in amounts], 5)
        for kind in method.explanation.node_numbers:
            largest = [kind.most_per_node * len(net.nodes) - 1] if kind.most_per_node else amounts
            sizes[place_of(kind)] = _size([kind.prefix + fmt_short(x) for x in largest], 4)
        if depth:
            ways = [a if a.head == v else a.reverse for side in sides for a in side]
            ways = [a for a in ways if a.forward or method.problem != "blocking"]
            texts = [entry_text(net, a, x) for a in ways for x in self._amounts(a.capacity)]
            widest = max(texts, key=lambda text: width(text, 1), default="")
            sizes["stack"] = marks.stack_size(widest, depth)
        return sizes


def _size(texts: Iterable[str], padding: float, extra: float = 0) -> Size:
    wide = max(room_for(text, marks.TYPE, padding) for text in texts)
    return min(max(wide, marks.PILL), _WIDEST) + extra, marks.PILL
