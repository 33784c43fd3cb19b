"""What Karzanov's method and Tarjan's wave share: both sweep through the nodes in order."""

from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import fmt
from flowviz.core.network import BaseNetwork
from flowviz.core.search import find_cycle


def require_plain_acyclic(instead: str, net: BaseNetwork) -> None:
    """Refuse a network that does not suit one blocking flow, and name the method to use."""
    advice = f"For a maximum flow in any network, use {instead!r}."
    if cycle := find_cycle(net):
        raise FlowvizError(
            f"{instead}-blocking needs an acyclic network, and this one has the cycle "
            f"{' → '.join(map(net.name, cycle))}. {advice}"
        )
    if arc := next((arc for arc in net.arcs if arc.lower), None):
        raise FlowvizError(
            f"{instead}-blocking starts from the zero flow, and the arc {arc.tail} → {arc.head} "
            f"has lower bound {fmt(arc.lower)}. {advice}"
        )
