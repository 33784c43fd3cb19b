"""Ciurea and Ciupală's preflow algorithms for minimum flow.

Arcs point the way that a pull goes, from j to i: `state.residual[arc]` is the paper's r(i, j).
"""

from flowviz.core.events import Events, Pass, Path, Phase, Pull, Select
from flowviz.core.network import Node
from flowviz.core.state import State

from .labels import Loop, Options, first_labels, in_batches, relabel, set_aside
from .paths import bottleneck, shortest
from .push_relabel import admissible_arc


def minimum_flow(state: State, loop: Loop, opt: Options) -> Events:
    """Pull all that t can spare, then loop."""
    s, t = state.source, state.sink
    if not shortest(state, t, s):
        return  # t is not labeled: f is minimum
    for arc in state.residual_arcs(t):
        yield Pull(arc, state.residual[arc])
    yield from first_labels(state, opt)
    if opt.gap:
        yield from set_aside(state)
    if opt.relabel == "batch":
        yield from in_batches(state, loop, opt)
    else:
        yield from loop(state, opt)
    yield from preflow_to_flow(state)


def min_generic(state: State, opt: Options) -> Events:
    """Any active node: pull, or relabel."""
    while state.queue:
        j = opt.select(state)
        if arc := admissible_arc(state, j):
            r = state.residual[arc]
            g = min(-state.deficit[j], r)
            yield Pull(arc, g)
        else:
            yield from relabel(state, j, opt)


def min_fifo(state: State, opt: Options) -> Events:
    """Examine the front of the queue L."""
    while state.queue:
        yield Phase()
        for j in list(state.queue):
            if j in state.aside:
                continue  # a gap has cut j off
            yield Select(j)
            yield from pull_relabel(state, j, opt)


def min_highest_label(state: State, opt: Options) -> Events:
    """L is a priority queue, by label."""
    while state.queue:
        h = state.highest
        j = next(iter(state.bucket(h)))
        yield Select(j)
        yield from pull_relabel(state, j, opt)


def pull_relabel(state: State, j: Node, opt: Options) -> Events:
    """Pull until e(j) = 0, or relabel j."""
    while arc := admissible_arc(state, j):
        r = state.residual[arc]
        g = min(-state.deficit[j], r)
        yield Pull(arc, g)
        if state.deficit[j] == 0:
            return
    yield from relabel(state, j, opt)


def preflow_to_flow(state: State) -> Events:
    """Send the deficits left in N′ to t."""
    if state.active:
        yield Pass("conversion")
    while state.active:
        j = state.active[0]
        path = shortest(state, j, state.sink)
        r = bottleneck(state, path)
        g = min(-state.deficit[j], r)
        yield Path(path, g)
        for arc in path:
            yield Pull(arc, g)
