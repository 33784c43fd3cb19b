"""The menus in which a student puts a move together."""

from collections.abc import Callable

import ipywidgets as widgets

from flowviz.core.errors import FlowvizError
from flowviz.core.network import Arc, Node
from flowviz.homework.hand_run import HandRun
from flowviz.homework.move_grammar import Written
from .panel import Entry, focus

_ON_ARCS = ("push", "pull", "balance")
_ON_NODES = ("relabel", "freeze", "block")


class MoveForm:
    """A form with a node, an operation, an arc and a number, for the next move of `run`."""

    def __init__(self, run: HandRun, submit: Callable[[], object]) -> None:
        self.run = run
        net = run.state.net
        names = [(net.name(v), k) for k, v in enumerate(net.nodes)]
        self.node = widgets.Dropdown(description="Node", options=[("", None), *names])
        self.operation = widgets.ToggleButtons(options=run.operations)
        self.arc = widgets.Dropdown(description="Arc").add_class("fv-arc")
        self.number = Entry("Amount", "Play move", submit)
        self.menus = self.node, self.operation, self.arc
        self.node.observe(self.fit, "value")
        self.operation.observe(self.fit, "value")
        self._on_node = next((kind for kind in run.operations if kind in _ON_NODES), None)

    @property
    def advice(self) -> str:
        on_arcs = " or ".join(kind for kind in self.run.operations if kind in _ON_ARCS)
        on_node = f", or a node to {self._on_node} it" if self._on_node else ""
        return f"Click an arc to {on_arcs} on it{on_node}. Type the number, and press Enter."

    def _chosen(self) -> Node:
        return None if self.node.value is None else self.run.state.net.nodes[self.node.value]

    def _arcs(self) -> list[Arc]:
        """Return the arcs that the chosen operation could take from the chosen node."""
        state, v, operation = self.run.state, self._chosen(), self.operation.value
        if v is None or operation not in _ON_ARCS:
            return []
        if operation == "balance":
            return [arc.reverse for arc in state.into[v]]
        return list(state.out[v] if state.in_acyclic else state.arcs(v))

    def fit(self, _: object = None) -> None:
        """Fit the arc menu and the number box to the chosen node and operation."""
        operation, arcs, name = self.operation.value, self._arcs(), self.run.rules.name
        heads = [arc.head for arc in arcs]
        options = []
        for arc in arcs:
            text = f"{'to' if arc.forward else 'back to'} {name(arc.head)}"
            number = f", arc {arc.index + 1}" if heads.count(arc.head) > 1 else ""
            options.append((text + number, arc.index))
        if tuple(options) != self.arc.options:
            self.arc.options = options
            self.arc.index = 0 if options else None
        self.arc.disabled = operation not in _ON_ARCS
        self.number.disabled = operation not in (*_ON_ARCS, "relabel")
        self.number.description = "Label" if operation == "relabel" else "Amount"
        self.node.disabled = operation == "batch"

    def pick(self, subject: Node | Arc) -> None:
        """Set the menus to the move that a click on this node or arc most likely means."""
        state = self.run.state
        if not isinstance(subject, Arc):
            self.node.value = state.net.nodes.index(subject)
            self.operation.value = self._on_node or self.operation.options[0]
            focus(self.number)
            return
        ends = [subject.tail, subject.head]
        active = [v for v in ends if v in state.active]
        v = self._chosen() if self._chosen() in (active or ends) else (active or ends)[0]
        self.node.value = state.net.nodes.index(v)
        returns = any(arc.index == subject.index for arc in state.into[v])
        self.operation.value = "balance" if returns else self.operation.options[0]
        if any(arc.index == subject.index for arc in self._arcs()):
            self.arc.value = subject.index
        focus(self.number)

    def move(self) -> Written:
        v, operation = self._chosen(), self.operation.value
        if operation == "batch":
            return Written(operation)
        if v is None:
            raise FlowvizError("Choose a node first.")
        if self.number.disabled:
            return Written(operation, (v,))
        arcs = self._arcs()
        arc = next((arc for arc in arcs if arc.index == self.arc.value), None)
        if arc is None and operation in _ON_ARCS:
            raise FlowvizError(f"{self.run.rules.name(v)} has no arc to {operation} on.")
        if not self.number.value.strip():
            raise FlowvizError(f"Give the {self.number.description.lower()} too.")
        number = self.run.notation.number(self.number.value)
        if arc is None:
            return Written(operation, (v,), number)
        several = sum(other.head == arc.head for other in self.run.state.arcs(v)) > 1
        return Written(operation, (v, arc.head), number, arc.index if several else None)
