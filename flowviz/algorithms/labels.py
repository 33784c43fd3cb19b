"""Distance labels, for maximum and minimum flow alike: the first ones, and how they rise."""

from collections.abc import Callable
from dataclasses import dataclass

from flowviz.core.events import Events, Relabel, SetAside, SetLabels, Stall
from flowviz.core.network import Node
from flowviz.core.state import State

from .selection import Selector


@dataclass(frozen=True)
class Options:
    labels: str
    relabel: str
    gap: bool
    select: Selector


Loop = Callable[[State, Options], Events]


def first_labels(state: State, opt: Options) -> Events:
    """Exact distances, or all zero."""
    if opt.labels == "exact":
        yield SetLabels(exact_labels(state))
    else:
        d = dict.fromkeys(state.net.nodes, 0)
        d[state.start] = state.n
        yield SetLabels(d)


def relabel(state: State, v: Node, opt: Options) -> Events:
    """Lift v just above its lowest neighbour."""
    if opt.relabel == "batch":
        yield Stall(v)  # to wait for a batch
        return
    old = state.label[v]
    lowest = lowest_neighbour(state, v)
    yield Relabel(v, lowest + 1)
    if opt.gap or opt.relabel == "periodic":
        yield from heuristics(state, old, opt)


def lowest_neighbour(state: State, v: Node) -> int:
    """The least label at the head of a residual arc that leaves v."""
    store = state._store
    lowest = 2 * len(store.label)
    for arc in store.setup.scan[v]:
        if store.residual[arc] and store.label[arc.head] < lowest:
            lowest = store.label[arc.head]
    return lowest


def heuristics(state: State, old: int, opt: Options) -> Events:
    """What may follow a relabel from `old`."""
    emptied = not state.numb[old] and old < state.n
    if opt.gap and emptied and not state.aside:
        yield from lift_above(state, old)
    if opt.relabel == "periodic" and is_due(state):
        yield SetLabels(raised(state), "periodic")
    if state.aside:  # minimum flow, with N′
        yield from set_aside(state)


def is_due(state: State) -> bool:
    """A periodic relabeling follows every ⌈n/2⌉ relabels."""
    return state.counts["relabel"] % ((len(state.label) + 1) // 2) == 0


def lift_above(state: State, gap: int) -> Events:
    """No node above a gap can reach t."""
    d, n = state.label, state.n
    above = [v for v, k in d.items() if gap < k < n]
    if above:
        lifted = dict.fromkeys(above, n + 1)
        yield SetLabels(lifted, "gap")


def set_aside(state: State) -> Events:
    """Add the nodes above a gap to N′."""
    d, n, k = state.label, state.n, 0
    while state.numb[k] > 0:
        k += 1
    if above := newly_above(state, k):
        yield SetAside(above, k)
    # At label n, no pull can enter N′ again.
    if low := {j: n for j in above if d[j] < n}:
        yield SetLabels(low, "gap")


def newly_above(state: State, gap: int) -> tuple[Node, ...]:
    """The nodes above a gap that are not yet in N′. Mostly the counts show that there are none."""
    if sum(state.numb[k] for k in range(gap)) + len(state.aside) == state.n:
        return ()
    return tuple(j for j, d in state.label.items() if d > gap and j not in state.aside)


def in_batches(state: State, loop: Loop, opt: Options) -> Events:
    """Relabel all once every node stalls."""
    yield from loop(state, opt)
    while state.stalled:
        yield SetLabels(raised(state), "batch")
        if state.aside:
            yield from set_aside(state)
        yield from loop(state, opt)


def exact_labels(state: State) -> dict[Node, int]:
    """The distance to the goal, else n plus the distance back to the start, else 2n − 1."""
    residual, scan, far = state._store.residual, state._store.setup.scan, 2 * state.n - 1
    label = {state.goal: 0, state.start: state.n}
    for root in state.goal, state.start:
        found = [root]
        for w in found:
            for arc in scan[w]:
                v = arc.head
                if v not in label and residual[arc.reverse]:
                    label[v] = label[w] + 1
                    found.append(v)
    return {v: label.get(v, far) for v in state.net.nodes}


def raised(state: State) -> dict[Node, int]:
    """The exact labels that differ from the present ones."""
    return {v: d for v, d in exact_labels(state).items() if d != state.label[v]}
