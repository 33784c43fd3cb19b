"""The invariants of the blocking flow methods, and of the phases that add their flows up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from flowviz.core.claims import Check, Fault, arrow, check, open_path
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, pretty
from flowviz.core.search import by_tail, reach, shortest_path
from flowviz.core.state import State

from . import stages


def blocking_checks(state: State) -> Iterator[Check]:
    family = state.method.family
    in_our_order = not state._store.given.by_student  # a user's run may scan in any order
    if state.method.phased and state.capacity and state.stage != "finished":
        yield check("each layered arc goes up one level", _layered(state))
        yield check("the level of t rises with each phase", _deeper(state))
    if state.stage == "added":
        yield check("the phase's flow is blocking", _shut_off(state, [state.source]))
    if not stages.blocking(state):
        return
    if family in ("dinic", "mpm"):
        yield check("no open path passes a deleted node", _dead_ends(state))
        return
    flooded = bool(state._store.proof) or not stages.flooding(state)
    if flooded:
        yield check("f is a blocking preflow", _shut_off(state, [state.source]))
    if family == "wave":
        blocked = [v for v in state.blocked if flooded or v != state.source]
        yield check("a blocked node has no open path to t", _shut_off(state, blocked))
        if state.method.phased and in_our_order:
            yield check("U and B are in order of level", _stack_order(state))
        return
    if in_our_order:
        yield check("(C1) Out(v) is scanned up to its active arc", _scanned(state))
    yield check("each In-stack adds up to its arcs' flow", _stack_sums(state))
    yield check("Lemma 2: no arc at a balanced node changes", _unchanged(state))
    # (C2) is claimed as a balancing begins: each one before has ended with its freeze.
    begun = state.counts["balancing"] > state.counts["freeze"] and state.stage == "balancing"
    if begun and state._store.balancing is None:
        yield check("(C2) no excess has an open path to t", _shut_off(state, state.active))


def _open(state: State) -> list[Arc]:
    residual = state.residual
    return [arc for arc in state.capacity if residual[arc] > 0]


def _shut_off(state: State, nodes: Iterable[Node]) -> Iterator[Fault]:
    """Every path from one of the nodes to the sink must have a saturated arc."""
    arcs = _open(state)
    reaches_sink = reach(state.sink, by_tail(arc.reverse for arc in arcs))
    for v in nodes:
        if v in reaches_sink and v != state.sink:
            yield open_path(state, shortest_path(v, state.sink, by_tail(arcs)))


def _layered(state: State) -> Iterator[Fault]:
    level = state.level
    for arc in state.capacity:
        low, high = level.get(arc.tail), level.get(arc.head)
        if low is None or high != low + 1:
            yield f"{arrow(state, arc)} goes from level {low} to level {high}.", (), (arc,)


def _deeper(state: State) -> Iterator[Fault]:
    before, now = state._store.depths
    if now <= before:
        yield f"The sink is at level {now}, and was at {before} a phase ago.", (state.sink,), ()


def _dead_ends(state: State) -> Iterator[Fault]:
    arcs = _open(state)
    early = reach(state.source, by_tail(arcs))
    late = reach(state.sink, by_tail(arc.reverse for arc in arcs))
    for v in state.removed:
        if v in early and v in late:
            legs = (state.source, v), (v, state.sink)
            path = [arc for ends in legs for arc in shortest_path(*ends, by_tail(arcs))]
            yield open_path(state, tuple(path))


def _stack_order(state: State) -> Iterator[Fault]:
    """From the top, U rises in level and B falls."""
    for title, stack, sign in ("U", state.stack_u, 1), ("B", state.stack_b, -1):
        for below, above in pairwise(stack):
            levels = state.level.get(above, 0), state.level.get(below, 0)
            if sign * (levels[0] - levels[1]) > 0:
                first, second = map(state.net.name, (above, below))
                yield (
                    f"In {title}, {first} (level {levels[0]}) lies on {second} "
                    f"(level {levels[1]}).",
                    (above, below),
                    (),
                )


def _scanned(state: State) -> Iterator[Fault]:
    """The arcs before the active one are saturated or frozen; those after it are empty."""
    sent, closed = state.sent, {*state.frozen, state._store.balancing}
    for v in state.order:
        out = state.out[v]
        active = len(out) - len(state.from_current(v))
        for position, arc in enumerate(out):
            if position < active and state.residual[arc] > 0 and arc.head not in closed:
                why = f"still has room for {pretty(state.residual[arc])}, but comes before"
            elif position > active and sent[arc]:
                why = f"carries {pretty(sent[arc])}, but comes after"
            else:
                continue
            text = f"{arrow(state, arc)} {why} the active arc {arrow(state, out[active])}."
            yield text, (v,), (arc,)


def _stack_sums(state: State) -> Iterator[Fault]:
    held: dict[Arc, Number] = {}
    for stack in state._store.in_stack.values():
        for arc, amount in stack:
            held[arc] = held.get(arc, 0) + amount
    for arc, flow in state.sent.items():
        if held.get(arc, 0) != flow:
            yield (
                f"In({state.net.name(arc.head)}) holds {pretty(held.get(arc, 0))} for "
                f"{arrow(state, arc)}, which carries {pretty(flow)}.",
                (arc.head,),
                (arc,),
            )


def _unchanged(state: State) -> Iterator[Fault]:
    store = state._store
    for v, flows in store.frozen.items():
        for arc, then in zip(state.arcs(v), flows, strict=True):
            if (now := store.flow_on(arc)) != then:
                given = state.net.arcs[arc.index]
                yield (
                    f"{arrow(state, given)} carried {pretty(then)} when {state.net.name(v)} "
                    f"was balanced, and now carries {pretty(now)}.",
                    (v,),
                    (given,),
                )
