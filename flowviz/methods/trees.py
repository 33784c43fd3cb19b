"""Sleator and Tarjan's blocking flow: Dinic's search, with its pieces of paths kept as a forest.

Link-cut trees would take O(log n) amortised time for each operation here. Ours are parent
pointers, so finding a root or sending along a path takes a step for each arc.
"""

from .dinic import way_on
from .layered import in_phases
from .parts import trees as parts
from .parts.common import Events, Node, Push
from .parts.layered import Remove
from .parts.trees import Cut, Link, Send, TreeState
from .paths import bottleneck


# Sleator and Tarjan, "A data structure for dynamic trees", which Tarjan's paper on the wave names.
def tree_blocking(state: TreeState) -> Events:
    """Work at the root of the source's tree."""
    s = state.source
    while s not in state.removed:
        v = state.root(s)  # by parent pointers
        if v == state.sink:
            yield from send(state)
        elif arc := way_on(state, v):
            yield Link(arc)
        else:
            yield from delete(state, v)


# Sleator and Tarjan: the case in which the root is the sink.
def send(state: TreeState) -> Events:
    """Fill the tree path, and cut what is full."""
    path = state.tree_path(state.source)
    delta = bottleneck(state, path)
    yield Send(path, delta)
    for arc in path:  # link-cut trees need no loop
        yield Push(arc, delta)
    for arc in path:
        if state.residual[arc] == 0:
            yield Cut(arc)


# Sleator and Tarjan: the case in which the root is a dead end.
def delete(state: TreeState, v: Node) -> Events:
    """Delete a dead end, and free its children."""
    yield Remove(v)
    for arc in state.tree_arcs_into(v):
        yield Cut(arc)


DINIC_TREES = in_phases(
    "dinic-trees",
    "Dinic's algorithm with trees",
    tree_blocking,
    data=parts.TreeData,
    rules=parts.TreePhaseRules,
    proof=parts.TreeProof,
    explanation=parts.TreeExplanation,
)
