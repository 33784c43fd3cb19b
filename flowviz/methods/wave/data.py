"""The wave's blocked nodes, its stacks U and B, and its working set S."""

from collections.abc import Sequence
from dataclasses import field

from flowviz.core import events as ev
from flowviz.core.events import Event, NodeEvent, Subjects, event_class
from flowviz.core.network import Arc, Node
from flowviz.core.state import State, value_of
from flowviz.methods.layered.data import LayeredData, LayeredState


@event_class
class Block(NodeEvent):
    """Wave: the node takes no more flow, and will return its excess."""

    kind, glyph, operation = "block", "square", True


@event_class
class Gather(Event):
    """The nodes leave the top of their stack for the working set."""

    kind = "gather"
    bookkeeping = announces = local = True
    nodes: tuple[Node, ...]

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class WaveState(LayeredState):
    working_set: tuple[Node, ...] = value_of("working_set")
    """S: the nodes of one level that still wait for their turn."""

    @property
    def stack_u(self) -> tuple[Node, ...]:
        """U: the unblocked, unbalanced nodes, the top last."""
        return self._stack(blocked=False)

    @property
    def stack_b(self) -> tuple[Node, ...]:
        """B: the blocked, unbalanced nodes, the top last."""
        return self._stack(blocked=True)

    def _stack(self, *, blocked: bool) -> tuple[Node, ...]:
        working = set(self.working_set)
        return tuple([v for v in self.queue if v not in working and (v in self.blocked) == blocked])


class WaveData(LayeredData):
    view = WaveState
    saturates_start = True

    blocked: dict[Node, None] = field(default_factory=dict)
    working_set: tuple[Node, ...] = ()

    def start(self) -> None:
        super().start()
        if self.setup.method.problem == "blocking":
            self.restrict([a for a in self.setup.net.arcs if a.capacity and a.tail != a.head])

    def restrict(self, arcs: Sequence[Arc]) -> None:
        super().restrict(arcs)
        self.blocked[self.setup.start] = None

    def forget(self) -> None:
        super().forget()
        self.blocked.clear()

    def dequeue(self, v: Node) -> None:
        super().dequeue(v)
        self.working_set = tuple([w for w in self.working_set if w != v])

    def on_balance(self, event: ev.Balance) -> None:
        super().on_balance(event)
        self.current[event.arc.head] = event.arc

    def on_block(self, event: Block) -> None:
        v = event.node
        self.blocked[v] = None
        self.current.pop(v, None)
        if v in self.queue:  # it goes to the top of stack B
            self.dequeue(v)
            self.enqueue(v)
        self.counts["block"] += 1

    def on_gather(self, event: Gather) -> None:
        self.working_set = event.nodes
