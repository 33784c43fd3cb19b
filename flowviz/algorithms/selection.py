"""Rules by which the generic methods choose an active node. Ties go to the earliest node."""

import random
from collections.abc import Callable, Sequence

from ..errors import FlowvizError
from ..network import Network, Node
from ..state import State

Rule = Callable[[State, Sequence[Node]], Node]
Selector = Callable[[State], Node]


def selector(net: Network, rule: str | Rule, seed: int) -> Selector:
    """A fresh selector for one run, from a rule's name or a user's function."""
    rank = {v: i for i, v in enumerate(net.nodes)}
    last_selected: dict[Node, int] = {}
    dice = random.Random(seed)
    rules: dict[str, Rule] = {
        "lowest-label": lambda state, nodes: min(nodes, key=state.label.__getitem__),
        "largest-excess": lambda state, nodes: max(nodes, key=state.excess.__getitem__),
        "most-recent": lambda _, nodes: max(nodes, key=lambda v: last_selected.get(v, -1)),
        "least-recent": lambda _, nodes: min(nodes, key=lambda v: last_selected.get(v, -1)),
        # Of Random's methods, only random() is the same in every Python version.
        "random": lambda _, nodes: nodes[int(dice.random() * len(nodes))],
    }
    choose = rules[rule] if isinstance(rule, str) else rule

    def select(state: State) -> Node:
        nodes = sorted(state.queue, key=rank.__getitem__)
        v = choose(state, tuple(nodes))
        if v not in nodes:
            raise FlowvizError(
                f"After step {state.step}, select returned {v!r}. It must return one of the "
                f"active nodes that it is given: {', '.join(map(net.name, nodes))}."
            )
        last_selected[v] = state.step
        return v

    return select
