"""What proves a run's result, and the sentence that says so."""

from collections.abc import Collection, Iterable

from .events import Finish
from .network import Arc, BaseNetwork, Node
from .numbers import INF, Number, pretty
from .search import nodes_of, reach, shortest_path
from .state import State


def certify(state: State) -> Finish:
    """The certificate for a state that holds a blocking, maximum or minimum flow."""
    net = state.net
    if state.method.problem == "blocking":
        side = reach(net.source, lambda v: [a for a in net.leaving[v] if _has_room(state, a)])
        full = [a for a in net.arcs if a.tail in side and a.head not in side]
        return Finish("blocking", _in_order(net, side), tuple(full))
    if state.method.problem == "maximum":
        room, infinite = state.residual, state.stand_ins
        side = reach(net.source, lambda v: [a for a in state.arcs(v) if room[a] or a in infinite])
        return Finish("min-cut", _in_order(net, side), crossing(net, side))
    side = reach(net.source, lambda v: [a for a in state.arcs(v) if _has_room(state, a.reverse)])
    return Finish("max-cut", _in_order(net, side), crossing(net, side))


def unbounded(state: State) -> Finish | None:
    """A path of infinite arcs along which the value improves without end, if there is one."""
    leaving = state.net.leaving
    path = shortest_path(
        state.start, state.goal, lambda v: [a for a in leaving[v] if a.capacity == INF]
    )
    return Finish("unbounded", nodes_of(path), path) if path else None


def infeasible(net: BaseNetwork, stuck: State) -> Finish:
    """A set of inner nodes whose lower bounds cannot be met.

    `stuck` is a maximum flow, short of the supplies, in the transformed network with a return arc
    each way. Those arcs keep s and t together, so one of the two sides below holds neither.
    """
    side = reach(stuck.source, stuck.residual_arcs)
    if net.source in side:
        side = reach(stuck.sink, stuck.arcs_to)
    return Finish("infeasible", _in_order(net, side), crossing(net, side))


def crossing(net: BaseNetwork, side: Collection[Node]) -> tuple[Arc, ...]:
    return tuple(arc for arc in net.arcs if (arc.tail in side) != (arc.head in side))


def _has_room(state: State, arc: Arc) -> bool:
    return state.residual[arc] > 0 or arc in state.stand_ins


def _in_order(net: BaseNetwork, nodes: Collection[Node]) -> tuple[Node, ...]:
    return tuple(v for v in net.nodes if v in nodes)


def explain(proof: Finish, state: State) -> str:
    """The certificate in words, with its numbers."""
    net, side = state.net, set(proof.nodes)
    out = [arc for arc in proof.arcs if arc.tail in side]
    back = [arc for arc in proof.arcs if arc.head in side]
    names = [net.name(v) for v in proof.nodes]
    listed = (
        ", ".join(names) if len(names) <= 8 else f"{', '.join(names[:6])}, … {len(names)} nodes"
    )
    if proof.proof == "unbounded":
        goal = "rise" if state.method.problem != "minimum" else "fall"
        return (
            f"The network is unbounded: every arc of the path {', '.join(names)} has infinite "
            f"capacity, so the value can {goal} without end."
        )
    if proof.proof == "infeasible":
        who = listed if len(names) == 1 else f"the set {{{listed}}}"
        must, can = sum(a.lower for a in out), sum(a.capacity for a in back)
        verbs = "send", "receive"
        if must <= can:
            must, can = sum(a.lower for a in back), sum(a.capacity for a in out)
            verbs = "receive", "send"
        return (
            f"The network is infeasible: {who} must {verbs[0]} {pretty(must)} "
            f"and can {verbs[1]} {pretty(can)}."
        )
    value = pretty(state.value)
    if proof.proof == "blocking":
        s, t = net.name(net.source), net.name(net.sink)
        return (
            f"The flow of value {value} is blocking: every path from {s} to {t} "
            "has one of the marked arcs, and they are saturated."
        )
    if proof.proof == "min-cut":
        total = _difference([a.capacity for a in out], [a.lower for a in back])
        text = f"The flow of value {value} is maximum: the cut around {{{listed}}} lets out at most"
    else:
        total = _difference([a.lower for a in out], [a.capacity for a in back])
        text = f"The flow of value {value} is minimum: the cut around {{{listed}}} must let out"
    text += f" {total} = {value}." if total != value else f" {value}."
    if state.value < 0:
        text += " The value is negative because the net flow runs from the sink to the source."
    return text


def _difference(gains: Iterable[Number], losses: Iterable[Number]) -> str:
    plus, minus = [x for x in gains if x], [x for x in losses if x]
    if len(plus) + len(minus) > 8:
        plus, minus = [sum(plus)], [sum(minus)] if minus else []
    return " − ".join([" + ".join(map(pretty, plus)) or "0", *map(pretty, minus)])
