"""Ford and Fulkerson's loop, and the searches that choose its paths."""

import heapq
from collections.abc import Callable
from itertools import count

from flowviz.core import limits
from .own_path import asking
from .parts import ford_fulkerson as parts
from .parts.common import (
    FEASIBILITY, INF, Arc, ByHand, Events, Method, Node, Number, Option, Path, Push, State,
)  # fmt: skip
from .parts.ford_fulkerson import first_delta
from .parts.scale import Scale, half
from .paths import Arcs, augment, bottleneck

Search = Callable[[State], Arcs]  # A search returns () if no augmenting path is left.


def steps(state: State) -> Events:
    """Return the generator that the option `path` asks for."""
    choice = state.options["path"]
    if callable(choice):
        return ford_fulkerson(state, asking(choice))
    if choice == "scaling":
        return capacity_scaling(state)
    return ford_fulkerson(state, widest if choice == "widest" else depth_first)


# Ford and Fulkerson's method, which allows any augmenting path.
def ford_fulkerson(state: State, find_path: Search) -> Events:
    """Augment until no path is left."""
    while path := find_path(state):
        amount = bottleneck(state, path)
        yield Path(path, amount)
        for arc in path:
            yield Push(arc, amount)


# Ford and Fulkerson's method, with the paths chosen by capacity scaling.
def capacity_scaling(state: State) -> Events:
    """Use only arcs with room Δ or more."""
    delta = first_delta(state)
    while depth_first(state):  # any path left?
        yield Scale(delta)
        while path := depth_first(state, delta):
            yield from augment(state, path)
        delta = half(delta)


def depth_first(state: State, least: Number = 0) -> Arcs:
    """Return the first augmenting path in scan order whose bottleneck is at least `least`."""
    room, seen = state.residual, {state.source}
    path: list[Arc] = []
    scans = [iter(state.arcs(state.source))]
    while scans:
        for arc in scans[-1]:
            if room[arc] and room[arc] >= least and arc.head not in seen:
                path.append(arc)
                if arc.head == state.sink:
                    return tuple(path)
                seen.add(arc.head)
                scans.append(iter(state.arcs(arc.head)))
                break
        else:
            del scans[-1], path[-1:]
    return ()


def widest(state: State) -> Arcs:
    """Return the first path in scan order among those with the largest bottleneck."""
    width: Number = INF
    seen, order = set(), count(1)
    heap: list[tuple[Number, int, Node]] = [(-INF, 0, state.source)]
    while heap:  # Grow the source's side by the widest arc that leaves it.
        negated, _, v = heapq.heappop(heap)
        width = min(width, -negated)
        if v == state.sink:
            return depth_first(state, width)
        if v not in seen:
            seen.add(v)
            for arc in state.residual_arcs(v):
                heapq.heappush(heap, (-state.residual[arc], next(order), arc.head))
    return ()


PATH = Option(
    "path",
    "How ford-fulkerson picks its path",
    ("depth-first", "widest", "scaling"),
    takes_function=True,
    function_steps=limits.STUDENT_STEPS,
)
FORD_FULKERSON = Method(
    name="ford-fulkerson",
    title="Ford and Fulkerson",
    problem="maximum",
    options=(PATH, FEASIBILITY),
    steps=steps,
    data=parts.AugmentingData,
    rules=parts.AugmentingRules,
    proof=parts.AugmentingProof,
    explanation=parts.AugmentingExplanation,
    by_hand=ByHand(by_paths=True),
)
