"""The views of a network: with its flow, as a residual network, and as a layered network."""

from collections.abc import Iterable

from flowviz.core import events as ev
from flowviz.core.formatting import fmt_short
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, tidy
from flowviz.core.state import State
from flowviz.picture import marks
from flowviz.picture.captions import bounds_text, excess_text, flow_text, place_of, roles_of
from flowviz.picture.geometry.label_placement import PIPES, RESIDUAL
from flowviz.picture.shapes import Group, Groups, ZOrder
from flowviz.picture.step import Step
from .changes import StepMarks
from .cut import side_groups
from .drawing import Drawing
from .view import View


class NetworkView(View):
    """A view of the arcs as pipes, whose width is the capacity and whose filling is the flow."""

    layer = PIPES

    def __init__(self, drawing: Drawing) -> None:
        self.drawing, self.placement = drawing, drawing.placement
        self.box, self.anchors = drawing.placement.box, drawing.anchors

    def node(self, step: Step, v: Node) -> Groups:
        if v not in self.placement.nodes:
            return {}
        state, drawing, key = step.state, self.drawing, self.drawing.ids[v]
        groups = {key: drawing.node(v, step.role(v), v in step.nodes)}
        for name, (text, role, ink) in self._numbers(step, v).items():
            groups[f"{key}.{name}"] = drawing.badge(v, name, text, role, ink)
        if "stack" in self.placement.marks[v] and state.in_acyclic and v in state.acyclic.out:
            before = step.before.stacks.get(v, ())
            groups[f"{key}.stack"] = drawing.stack(v, state.in_stack[v], before)
        if self.layer == PIPES and _has_pointer(step, v):
            for arc in state.from_current(v)[:1]:
                at = drawing.curve(arc if arc.tail == v else arc.reverse, PIPES).pointer
                groups[f"{key}.current"] = Group(ZOrder.DETAIL, (marks.pointer(at),), key)
        return groups

    def _numbers(self, step: Step, v: Node) -> dict[str, tuple[str, str, str]]:
        """Return the text, the role and the ink of what stands in each place beside a node."""
        state, places, texts = step.state, self.placement.marks[v], {}
        if "excess" in places and state.excess[v]:
            excess = excess_text(state.excess[v], step.explanation.minimum)
            texts["excess"] = excess, "badge", "on-excess"
        if "value" in places and not step.failure:
            word = "got" if state.stage == "feasibility" else "value"
            texts["value"] = f"{word} {fmt_short(state.value)}", "", "text"
        numbers = step.numbers(v)
        for kind in step.explanation.node_numbers:
            if kind.name in numbers:
                roles = ("accent", "on-accent") if v in step.before.labels else roles_of(kind)
                texts[place_of(kind)] = kind.prefix + fmt_short(numbers[kind.name]), *roles
        return texts

    def arc(self, step: Step, arc: Arc) -> Groups:
        groups = self.directions(step, arc)
        for way in arc, arc.reverse:
            if groups and step.display.bold_arcs and step.display.bold_arcs.holds(way):
                groups = groups | self.drawing.bold(way, self.layer, way in step.lit)
        if step.cut:
            return {key: group._replace(look=step.cut.look(arc)) for key, group in groups.items()}
        return groups

    def directions(self, step: Step, arc: Arc) -> Groups:
        """Return the groups of an arc's two directions, without a bold border or a cut's look."""
        state, look, lit = step.state, "", arc in step.lit or arc.reverse in step.lit
        if step.failure:  # The proof is about the bounds, and there is no flow to show.
            return self.drawing.pipe(arc, 0, arc.capacity, bounds_text(arc), "bare", lit, False)
        if state.in_acyclic:
            way = _layered(state, arc)
            look = "faded" if not way else "frozen" if way.head in state.frozen else ""
        flow = tidy(state.residual[arc.reverse] + arc.lower)
        tight = flow == arc.lower > 0 if step.explanation.minimum else flow == arc.capacity
        room = state.setup.stand_ins.get(arc, arc.capacity)
        text = flow_text(flow, arc.lower, arc.capacity)
        return self.drawing.pipe(arc, flow, room, text, look, lit, tight)

    def extras(self, step: Step) -> Groups:
        changes = StepMarks(self.drawing, self.layer)
        for arc in {arc.index: arc for arc in step.sent}.values():
            self.mark_arc(step, arc, changes)
        _mark_excesses(step, changes)
        for arc, amount in step.sent.items():
            drawn = self.drawn(step, arc)
            # From 0 and along the arrow, old → new already says how much moved, and which way.
            plain = self.layer == PIPES and arc.forward and step.state.flow[arc] == amount
            text = "" if plain and arc.reverse not in step.sent else fmt_short(amount)
            changes.move(drawn, text, back=drawn is not arc)
        for v, old in step.before.labels.items():
            changes.at_node(v, "label", f"d={old}", str(step.state.label[v]))
        if (before := step.display.value_before) is not None:
            values = fmt_short(tidy(before)), fmt_short(step.state.value)
            changes.at_node(step.state.sink, "value", *values)
        if isinstance(step.event, ev.Transform):
            self._mark_supplies(step, changes)
        if not step.cut:
            return changes.groups
        for arc, text in step.cut.notes() if self.layer == PIPES else ():
            if arc in self.placement.curves[PIPES]:
                changes.cut_note(arc, text)
        side = [v for v in step.cut.side if v in self.placement.nodes]
        return changes.groups | side_groups(self.drawing.cells, side)

    def drawn(self, step: Step, arc: Arc) -> Arc:
        """Return the arc or its reverse: the one under which its curve and label are kept."""
        return arc if arc in self.placement.curves[self.layer] else arc.reverse

    def mark_arc(self, step: Step, along: Arc, changes: StepMarks) -> None:
        """Show as old → new the labels that a move along an arc has changed."""
        arc = step.state.net.arcs[along.index]
        flow = step.state.flow[arc]
        old = fmt_short(tidy(flow - step.rise(arc)))
        changes.at_arc(self.drawn(step, arc), old, flow_text(flow, arc.lower, arc.capacity))

    def _mark_supplies(self, step: Step, changes: StepMarks) -> None:
        """Show that each arc loses its lower bound, which its head gains and its tail owes."""
        given = step.state.given.net
        for v in given.nodes:
            gains = sum(arc.lower for arc in given.entering[v])
            owes = sum(arc.lower for arc in given.leaving[v])
            if gains or owes:
                difference = f"{fmt_short(gains)} − {fmt_short(owes)}"
                changes.at_node(v, "excess", difference, f"b={excess_text(gains - owes, False)}")
        for old, arc in zip(given.arcs, step.state.net.arcs, strict=False):
            if old.lower and arc.tail != arc.head:
                changes.at_arc(self.drawn(step, arc), bounds_text(old), fmt_short(arc.capacity))


def _has_pointer(step: Step, v: Node) -> bool:
    """Return whether a node's current arc is marked."""
    setup = step.state.setup
    moving = step.moves and v == step.current and v not in setup.terminals
    working = v in step.state.queue or moving
    return bool(working and step.display.arc_list) and not setup.by_student


def _mark_excesses(step: Step, changes: StepMarks) -> None:
    """Show each changed excess as old → new. At the terminal that has the value, show that."""
    state, minimum = step.state, step.explanation.minimum
    for v, old in step.old_excess.items():
        old, new = tidy(old), tidy(state.excess[v])
        changes.at_node(v, "excess", excess_text(old, minimum), excess_text(new, minimum))
        changes.at_node(v, "value", fmt_short(-old if minimum else old), fmt_short(state.value))


def _layered(state: State, arc: Arc) -> Arc | None:
    """Return the direction of an arc that is in the acyclic network, or None if neither is."""
    capacity = state.acyclic.capacity
    return arc if arc in capacity else arc.reverse if arc.reverse in capacity else None


class LayeredView(NetworkView):
    """A view of the phase's blocking flow, against the residual capacities at the phase's start."""

    def nodes_with_changed_arcs(self, step: Step) -> Iterable[Node]:
        return [v for v in step.touched or () if step.set_role(v) == "faded"]

    @staticmethod
    def _text(state: State, arc: Arc) -> str:
        return flow_text(state.sent[arc], 0, INF if arc in state.stand_ins else state.capacity[arc])

    def directions(self, step: Step, arc: Arc) -> Groups:
        state, lit = step.state, arc in step.lit or arc.reverse in step.lit
        if not (way := _layered(state, arc)):
            return {}
        look = "frozen" if way.head in state.frozen else ""
        if "faded" in (step.set_role(arc.tail), step.set_role(arc.head)):
            look = "faded"
        sent, room = state.sent[way], state.capacity[way]
        return self.drawing.pipe(way, sent, room, self._text(state, way), look, lit, sent == room)

    def mark_arc(self, step: Step, along: Arc, changes: StepMarks) -> None:
        if way := _layered(step.state, along):
            old = fmt_short(tidy(step.state.sent[way] - step.rise(way)))
            changes.at_arc(self.drawn(step, way), old, self._text(step.state, way))


class ResidualView(NetworkView):
    """A view of the residual network.

    For a minimum flow, arcs point as in the paper: against the pull that they allow.
    """

    layer = RESIDUAL

    def nodes_with_changed_arcs(self, step: Step) -> Iterable[Node]:
        return step.relabeled

    def drawn(self, step: Step, arc: Arc) -> Arc:
        return arc.reverse if step.explanation.minimum else arc

    def directions(self, step: Step, arc: Arc) -> Groups:
        groups, usable = Groups(), step.display.useful_arcs
        for way in (arc, arc.reverse) if arc.tail != arc.head else ():
            if (room := step.state.residual[way]) or way in step.lit:
                useful = bool(room and usable and usable.holds(way))
                groups |= self.drawing.arrow(self.drawn(step, way), room, useful, way in step.lit)
        return groups

    def mark_arc(self, step: Step, along: Arc, changes: StepMarks) -> None:
        for way in along, along.reverse:
            if (room := step.state.residual[way]) != INF:
                old = fmt_short(tidy(room + step.rise(way)))
                changes.at_arc(self.drawn(step, way), old, fmt_short(room))
