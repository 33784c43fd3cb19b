"""Ciurea and Ciupală's preflow algorithms for minimum flow, from sections 2 and 3 of their paper.

Arcs point the way that a pull goes, from j to i: `state.residual[arc]` is the paper's r(i, j).
"""

from dataclasses import replace
from functools import partial
from typing import Any

from .fifo import FIFO
from .generic import GENERIC
from .highest_label import HIGHEST_LABEL
from .parts import minimum_flow as parts
from .parts.common import Events, Node, Pass, Path, Phase, Pull, Select, SetLabels, State
from .parts.minimum_flow import MinimumState, SetAside
from .parts.push_relabel.order import LabelMethod
from .paths import bottleneck, shortest
from .push_relabel import (
    TWO_STAGE, LabelsByHand, Loop, Options, admissible_arc, first_labels, in_batches, relabel,
)  # fmt: skip


# Ciurea and Ciupală, section 2: the Generic Algorithm, without its loop.
def minimum_flow(state: MinimumState, loop: Loop, opt: Options) -> Events:
    """Pull all that t can spare, then loop."""
    s, t = state.source, state.sink
    if not shortest(state, t, s):
        return  # t is not labeled: f is minimum
    for arc in state.residual_arcs(t):
        yield Pull(arc, state.residual[arc])
    yield from first_labels(state, opt)
    if opt.set_aside:
        yield from set_aside(state)
    if opt.relabel == "batch":
        yield from in_batches(state, loop, opt)
    else:
        yield from loop(state, opt)
    yield from preflow_to_flow(state)


# Ciurea and Ciupală, section 2: the loop of the Generic Algorithm.
def min_generic(state: MinimumState, opt: Options) -> Events:
    """Any active node: pull, or relabel."""
    while state.queue:
        j = opt.select(state)
        if arc := admissible_arc(state, j):
            r = state.residual[arc]
            g = min(-state.deficit[j], r)
            yield Pull(arc, g)
        else:
            yield from relabel(state, j, opt)


# Ciurea and Ciupală, section 3: the FIFO Preflow Algorithm, with the phases of Theorem 3.2.
def min_fifo(state: MinimumState, opt: Options) -> Events:
    """Examine the front of the queue L."""
    while state.queue:
        yield Phase()
        for j in list(state.queue):
            if j in state.aside:
                continue  # a gap has cut j off
            yield Select(j)
            yield from pull_relabel(state, j, opt)


# Ciurea and Ciupală, section 3: the Highest Label Preflow Algorithm.
def min_highest_label(state: MinimumState, opt: Options) -> Events:
    """L is a priority queue, by label."""
    while state.queue:
        h = state.highest
        j = next(iter(state.bucket(h)))
        yield Select(j)
        yield from pull_relabel(state, j, opt)


# Ciurea and Ciupală, section 3: the procedure pull/relabel.
def pull_relabel(state: MinimumState, j: Node, opt: Options) -> Events:
    """Pull until e(j) = 0, or relabel j."""
    while arc := admissible_arc(state, j):
        r = state.residual[arc]
        g = min(-state.deficit[j], r)
        yield Pull(arc, g)
        if state.deficit[j] == 0:
            return
    yield from relabel(state, j, opt)


# Ciurea and Ciupală, the end of section 2. The paper does not lift the labels of N′.
def set_aside(state: MinimumState) -> Events:
    """Add the nodes above a gap to N′."""
    d, n, k = state.label, state.n, state.first_gap
    if above := newly_above(state, k):
        yield SetAside(above, k)
    # At label n, no pull can enter N′ again.
    if low := {j: n for j in above if d[j] < n}:
        yield SetLabels(low, "gap")


def newly_above(state: MinimumState, gap: int) -> tuple[Node, ...]:
    """Return the nodes above a gap that are not yet in N′. Mostly `numb` shows there are none."""
    if sum(state.numb[k] for k in range(gap)) + len(state.aside) == state.n:
        return ()
    return tuple(j for j, d in state.label.items() if d > gap and j not in state.aside)


# Ciurea and Ciupală, the end of section 2, with shortest paths in place of a decomposition.
def preflow_to_flow(state: MinimumState) -> Events:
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


def _options(state: State) -> Options:
    opt = Options.of(state)
    return replace(opt, gap=False, set_aside=set_aside if opt.gap else None)


def _steps(loop: Loop, state: MinimumState) -> Events:
    return minimum_flow(state, loop, _options(state))


def mirrored(method: LabelMethod, title: str, loop: Loop, **own: Any) -> LabelMethod:
    """Return the minimum-flow method with the order of `method`. `own` replaces the usual parts."""
    by_hand = method.by_hand
    mirror = replace(
        method,
        name=f"min-{method.name}",
        title=title,
        problem="minimum",
        options=tuple(option for option in method.options if option is not TWO_STAGE),
        steps=partial(_steps, loop),
        data=parts.MinimumData,
        rules=parts.MinimumRules,
        proof=parts.MinimumProof,
        explanation=parts.MinimumExplanation,
        by_hand=LabelsByHand(by_hand.operations, by_hand.questions, options_of=_options),
    )
    return replace(mirror, **own)


MIN_GENERIC = mirrored(GENERIC, "Generic minimum flow", min_generic)
MIN_FIFO = mirrored(FIFO, "FIFO minimum flow", min_fifo)
MIN_HIGHEST_LABEL = mirrored(HIGHEST_LABEL, "Highest-label minimum flow", min_highest_label)
