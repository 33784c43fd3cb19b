"""The certificates that prove a run's result, and their wording."""

from collections.abc import Callable, Collection, Iterable

from .events import Finish
from .formatting import fmt
from .network import Arc, BaseNetwork, Node
from .numbers import INF, Number
from .search import by_tail, nodes_of, reach, shortest_path
from .state import State


def certify(state: State) -> Finish:
    """Return the certificate for a state that holds a blocking, maximum or minimum flow."""
    net, room, infinite = state.net, state.residual, state.stand_ins
    if state.method.problem == "blocking":
        side = reach(net.source, lambda v: [a for a in net.leaving[v] if room[a] or a in infinite])
        full = [a for a in net.arcs if a.tail in side and a.head not in side]
        return Finish("blocking", _in_order(net, side), tuple(full))
    if state.method.problem == "maximum":
        side = reach(net.source, lambda v: [a for a in state.arcs(v) if room[a] or a in infinite])
        return Finish("min-cut", _in_order(net, side), crossing(net, side))
    side = reach(net.source, by_tail(a.reverse for a in room if room[a] or a in infinite))
    return Finish("max-cut", _in_order(net, side), crossing(net, side))


def unbounded(state: State) -> Finish | None:
    """Return a path of infinite arcs along which the value improves without end, or None."""
    infinite = by_tail(arc for arc in state.net.arcs if arc.capacity == INF)
    path = shortest_path(state.start, state.goal, infinite)
    return Finish("unbounded", nodes_of(path), path) if path else None


def infeasible(net: BaseNetwork, stuck: State) -> Finish:
    """Return the certificate of a set of inner nodes whose lower bounds cannot be met.

    `stuck` is a maximum flow, short of the supplies, in the transformed network with a return arc
    each way. Those arcs keep s and t together, so one of the two sides below holds neither.
    """
    side = reach(stuck.source, stuck.residual_arcs)
    if net.source in side:
        side = reach(stuck.sink, stuck.arcs_to)
    return Finish("infeasible", _in_order(net, side), crossing(net, side))


def crossing(net: BaseNetwork, side: Collection[Node]) -> tuple[Arc, ...]:
    return tuple(arc for arc in net.arcs if (arc.tail in side) != (arc.head in side))


def _in_order(net: BaseNetwork, nodes: Collection[Node]) -> tuple[Node, ...]:
    return tuple(v for v in net.nodes if v in nodes)


def explain(proof: Finish, state: State) -> str:
    """Return the certificate in plain text, for a message or for the command line."""
    return CertificateText(proof, state, state.net.name, fmt).result()


class CertificateText:
    """A certificate in words. `name` formats its nodes, and `num` its numbers."""

    def __init__(
        self, proof: Finish, state: State, name: Callable[[Node], str], num: Callable[[Number], str]
    ) -> None:
        self.kind, self.state, self.name, self.num = proof.proof, state, name, num
        side = set(proof.nodes)
        self.leaving = [arc for arc in proof.arcs if arc.tail in side]
        self.entering = [arc for arc in proof.arcs if arc.head in side]
        self.names = names = [name(v) for v in proof.nodes]
        shown = names if len(names) <= 8 else [*names[:6], f"… {len(names)} nodes"]
        self.side = "{" + ", ".join(shown) + "}"

    def result(self) -> str:
        state, names = self.state, self.names
        if self.kind == "unbounded":
            goal = "rise" if state.method.problem != "minimum" else "fall"
            return (
                f"The network is unbounded: every arc of the path {', '.join(names)} has infinite "
                f"capacity, so the value can {goal} without end."
            )
        if self.kind == "infeasible":
            who = names[0] if len(names) == 1 else f"the set {self.side}"
            must, can = self.shortfall()
            verbs = ("send", "receive") if must is self.leaving else ("receive", "send")
            return (
                f"The network is infeasible: {who} must {verbs[0]} {self.num(sum(_lower(must)))} "
                f"and can {verbs[1]} {self.num(sum(_capacities(can)))}."
            )
        if self.kind == "blocking":
            s, t = self.name(state.net.source), self.name(state.net.sink)
            return (
                f"The flow of value {self.num(state.value)} is blocking: every path from {s} to "
                f"{t} has one of the marked arcs, and they are saturated."
            )
        limit = "lets out at most" if self.kind == "min-cut" else "must let out"
        text = f"{self.optimal()}: the cut around {self.side} {limit} {self.cut_total()}."
        negative = " The value is negative because the net flow runs from the sink to the source."
        return text + negative if state.value < 0 else text

    def with_arcs(self) -> str:
        """Return the text for a run's last step, which also says which arcs count, and how."""
        if self.kind == "infeasible":
            return f"{self.result()} {self.infeasible_arcs()}"
        if self.kind not in ("min-cut", "max-cut"):
            return self.result()
        side = self.side if len(self.side) <= 36 else "the source's side"
        if not self.leaving:
            out = f"no arc leaves {side}"
        elif self.kind == "min-cut":
            out = f"it saturates the arcs that leave {side}"
        else:
            out = f"the arcs that leave {side} are at their lower bounds"
        text = f"{self.optimal()}: {out}"
        if self.kind == "max-cut" and self.entering:
            back = "Arcs that enter bring back their full capacities, which count negatively"
        elif any(_lower(self.entering)):
            back = "Arcs that enter must bring back their lower bounds, which count negatively"
        else:
            total = f", {self.cut_total()} in all" if self.leaving else ""
            return f"{text}{total}. {self.uncounted()}"
        negative = " The net flow runs from the sink to the source." if self.state.value < 0 else ""
        return f"{text}. {back}: {self.cut_total()}.{negative}"

    def optimal(self) -> str:
        best = "maximum" if self.kind == "min-cut" else "minimum"
        return f"The flow of value {self.num(self.state.value)} is {best}"

    def uncounted(self) -> str:
        if not self.entering:
            return "No arc enters that side."
        if len(self.entering) > 1:
            return "The arcs that enter carry nothing out, so they do not count."
        arc = f"{self.name(self.entering[0].tail)} → {self.name(self.entering[0].head)}"
        return f"Arc {arc} enters, so it carries nothing out and does not count."

    def shortfall(self) -> tuple[list[Arc], list[Arc]]:
        """Return the arcs whose lower bounds an infeasible set cannot meet, and the others."""
        sends = sum(_lower(self.leaving)) > sum(_capacities(self.entering))
        return (self.leaving, self.entering) if sends else (self.entering, self.leaving)

    def infeasible_arcs(self) -> str:
        must, can = self.shortfall()
        ways = ("leave", "enter") if must is self.leaving else ("enter", "leave")
        text = f"Arcs that {ways[0]} count with their lower bounds ({self.terms(_lower(must))})"
        if not can:
            return f"{text}, and no arc {ways[1]}s."
        capacities = self.terms(_capacities(can))
        return f"{text}, and arcs that {ways[1]} with their capacities ({capacities})."

    def cut_total(self) -> str:
        out, back = (_capacities, _lower) if self.kind == "min-cut" else (_lower, _capacities)
        terms = self.terms(out(self.leaving), back(self.entering))
        value = self.num(self.state.value)
        return value if terms == value else f"{terms} = {value}"

    def terms(self, gains: Iterable[Number], losses: Iterable[Number] = ()) -> str:
        plus, minus = [x for x in gains if x], [x for x in losses if x]
        if len(plus) + len(minus) > 8:
            plus, minus = [sum(plus)], [sum(minus)] if minus else []
        return " − ".join([" + ".join(map(self.num, plus)) or "0", *map(self.num, minus)])


def _lower(arcs: Iterable[Arc]) -> list[Number]:
    return [arc.lower for arc in arcs]


def _capacities(arcs: Iterable[Arc]) -> list[Number]:
    return [arc.capacity for arc in arcs]
