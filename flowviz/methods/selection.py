"""The rules by which a method chooses an active node. Ties go to the earliest node."""

import heapq
import random
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any

from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import brief
from .parts.common import Node, Number, State, listed

Rule = Callable[[State, Sequence[Node]], Node]
Selector = Callable[[State], Node]
Key = Callable[[State, Node, int], Any]  # The int is the step at which the node was last selected.

# The node with the least key is selected.
_KEYS: Mapping[str, Key] = {
    "lowest-label": lambda state, v, _: state.label[v],
    "largest-excess": lambda state, v, _: -state.excess[v],
    "most-recent": lambda _, __, selected: -selected,
    "least-recent": lambda _, __, selected: selected,
}


def selector(state: State) -> Selector:
    """Return a new selector for one run, from the options `select` and `seed`."""
    rule = state.options.get("select", "lowest-label")
    if callable(rule):
        rank = {v: i for i, v in enumerate(state.net.nodes)}
        return lambda state: _ask(rule, state, sorted(state.queue, key=rank.__getitem__))
    if rule != "random":
        return Least(state, _KEYS[rule])
    # Of Random's methods, only random() is the same in every Python version.
    draw = random.Random(state.options["seed"]).random
    return lambda state: next(islice(state.queue, int(draw() * len(state.queue)), None))


def _ask(rule: Rule, state: State, nodes: list[Node]) -> Node:
    try:
        v = rule(state, tuple(nodes))
    except Exception as error:
        raise FlowvizError(
            f"After step {state.step}, select(state, nodes) raised {brief(repr(error), 200)}."
        ) from error
    if v not in nodes:
        raise FlowvizError(
            f"After step {state.step}, select returned {brief(repr(v))}. It must return one of "
            f"the active nodes that it is given: {listed(map(state.net.name, nodes))}."
        )
    return nodes[nodes.index(v)]


class Least:
    """A selector of the node with the least key. It keeps a heap, and skips outdated entries.

    One push or relabel can change only the selected node and the head of its current arc. After
    anything more, the heap is built anew.
    """

    def __init__(self, state: State, key: Key) -> None:
        self.key, self.rank = key, {v: i for i, v in enumerate(state.net.nodes)}
        self.heap: list[tuple[Any, int, Node]] = []
        self.selected = dict.fromkeys(self.rank, -1)
        self.last: Node = None
        self.expected: tuple[int, Number, int] | None = None

    def __call__(self, state: State) -> Node:
        heap, queue, step = self.heap, state.queue, state.step
        era = state.delta, state.counts["batch"]
        if self.expected != (step, *era) or len(heap) > 4 * len(self.rank):
            heap[:] = sorted([self.entry(state, v) for v in queue])
        else:
            for v in self.last, state.from_current(self.last)[0].head:
                if v in queue:
                    heapq.heappush(heap, self.entry(state, v))
        while (v := heap[0][2]) not in queue or heap[0] != self.entry(state, v):
            heapq.heappop(heap)
        heapq.heappop(heap)
        self.last, self.selected[v], self.expected = v, step, (step + 1, *era)
        return v

    def entry(self, state: State, v: Node) -> tuple[Any, int, Node]:
        return self.key(state, v, self.selected[v]), self.rank[v], v
