"""What each paper claims at every step, checked on the state in O(n + m) time."""

from __future__ import annotations

from collections.abc import Iterator

from flowviz.core.claims import Check, Fault, arrow, check, open_path
from flowviz.core.numbers import pretty
from flowviz.core.search import reach, shortest_path
from flowviz.core.state import State

from . import stages
from .blocking_invariants import blocking_checks

__all__ = ["Check", "invariants"]


def invariants(state: State) -> list[Check]:
    """The invariants that apply to this method at this stage, each with its verdict."""
    if not stages.has_flow(state):
        return []
    method, store = state.method, state._store
    minimum = method.problem == "minimum"
    bounds = "l ≤ f ≤ c" if state.net.has_lower_bounds else "0 ≤ f ≤ c"
    checks = [check(f"capacities: {bounds} on every arc", _capacities(state))]
    if store.proof == "unbounded":
        return checks

    between_rounds = method.family == "mpm" and state.selected is None
    if between_rounds or state.stage in ("residual", "levels", "added", "finished"):
        checks.append(check("flow: every inner node is balanced", _conservation(state)))
    elif method.family != "mpm":  # which draws flow towards a node before it has arrived
        name = "preflow: no deficit is positive" if minimum else "preflow: no excess is negative"
        checks.append(check(name, _preflow(state)))

    if method.family == "labels":
        checks += _label_checks(state)
    elif method.family != "paths":
        checks += blocking_checks(state)
    elif not store.setup.by_student:  # a user's run may take any path
        checks.append(check("shortest paths never get shorter", _path_lengths(state)))
    if store.proof and method.problem != "blocking":
        kind = "decreasing" if minimum else "augmenting"
        checks.append(check(f"no {kind} path is left", _improving_path(state)))
    return checks


def _label_checks(state: State) -> Iterator[Check]:
    minimum = state.method.problem == "minimum"
    if not state.counts["conversion"]:  # which follows paths, and leaves the labels behind
        rule = "d(j) ≤ d(i) + 1" if minimum else "d(v) ≤ d(w) + 1"
        yield check(f"valid labels: {rule} if residual", _valid_labels(state))
    yield check("labels stay below 2n", _label_range(state))
    name = "a residual path leads from t to each deficit"
    yield check(name if minimum else "each active node reaches the source", _way_back(state))
    if state.method.order == "excess-scaling":
        yield check("no inner node's excess is above Δ", _within_delta(state))
    if minimum and (state.aside or state._store.given.options.get("gap")):
        yield check("no residual path leads from s into N′", _cut_off(state))


def _capacities(state: State) -> Iterator[Fault]:
    residual = state.residual
    for arc in state.net.arcs:
        if residual[arc] < 0 or residual[arc.reverse] < 0:
            limit = (
                f"above its capacity {pretty(state.stand_ins.get(arc, arc.capacity))}"
                if residual[arc] < 0
                else f"below its lower bound {pretty(arc.lower)}"
            )
            yield f"{arrow(state, arc)} carries {pretty(state.flow[arc])}, {limit}.", (), (arc,)


def _preflow(state: State) -> Iterator[Fault]:
    for v, excess in state.excess.items():
        if excess < 0 and v not in (state.source, state.sink):
            yield f"{state.net.name(v)} sends {pretty(-excess)} more than it receives.", (v,), ()


def _conservation(state: State) -> Iterator[Fault]:
    yield from _preflow(state)
    for v in state.active:
        more = pretty(state.excess[v])
        yield f"{state.net.name(v)} receives {more} more than it sends.", (v,), ()


def _valid_labels(state: State) -> Iterator[Fault]:
    d, name, residual = state.label, state.net.name, state.residual
    for v, due in (state.goal, 0), (state.start, state.n):
        if d[v] != due:
            yield f"d({name(v)}) is {d[v]}, and must stay {due}.", (v,), ()
    exempt = state.start if stages.flooding(state) else None
    for arc, room in residual.items():
        v, w = arc.tail, arc.head
        if room > 0 and d[v] > d[w] + 1 and v != exempt:
            yield (
                f"{pretty(room)} more can go from {name(v)} to {name(w)}, but "
                f"d({name(v)}) = {d[v]} is above d({name(w)}) + 1 = {d[w] + 1}.",
                (v, w),
                (arc,),
            )


def _label_range(state: State) -> Iterator[Fault]:
    top = 2 * state.n - 1
    for v, d in state.label.items():
        if not 0 <= d <= top:
            yield f"d({state.net.name(v)}) is {d}, outside 0 to 2n − 1 = {top}.", (v,), ()


def _way_back(state: State) -> Iterator[Fault]:
    residual, name = state.residual, state.net.name
    back = reach(state.start, lambda v: [a for a in state.arcs(v) if residual[a.reverse] > 0])
    for v in state.active:
        if v not in back:
            held = f"{name(v)} holds {pretty(state.excess[v])}"
            yield f"{held}, and no residual path can return it to {name(state.start)}.", (v,), ()


def _within_delta(state: State) -> Iterator[Fault]:
    for v in state.active:
        if 0 < state.delta < state.excess[v]:
            held = f"{state.net.name(v)} holds {pretty(state.excess[v])}"
            yield f"{held}, above Δ = {pretty(state.delta)}.", (v,), ()


def _cut_off(state: State) -> Iterator[Fault]:
    # The paper's residual arcs point against the pull, so its paths from s are ours to s.
    residual = state.residual
    tree = reach(state.goal, lambda v: [a for a in state.arcs(v) if residual[a.reverse] > 0])
    for j in state.aside:
        if j in tree:
            yield open_path(state, shortest_path(j, state.goal, state.residual_arcs))


def _path_lengths(state: State) -> Iterator[Fault]:
    before, now = state._store.depths
    if now < before:
        yield f"This path has length {now}, and the one before had {before}.", (), state.path


def _improving_path(state: State) -> Iterator[Fault]:
    if path := shortest_path(state.start, state.goal, state.residual_arcs):
        yield open_path(state, path)
