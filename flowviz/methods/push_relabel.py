"""The generators that all orders of push-relabel share (Goldberg, Tardos and Tarjan, 2.2–2.3)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from flowviz.core.decomposition import Piece
from .parts.common import (
    FEASIBILITY, Arc, Balance, ByHand, Event, Events, Node, Option, Pass, Path, Push, Relabel,
    SetLabels, State,
)  # fmt: skip
from .parts.push_relabel.data import LabelData, LabelState, Stall
from .parts.push_relabel.explain import LabelExplanation
from .parts.push_relabel.order import LabelMethod, Order
from .parts.push_relabel.proof import LabelProof
from .parts.push_relabel.rules import LabelRules
from .selection import Selector, selector


@dataclass(frozen=True)
class Options:
    """The options of one run. In a minimum flow, the gap rule is `set_aside` and `gap` is off."""

    labels: str
    relabel: str
    gap: bool
    select: Selector
    set_aside: Callable[[Any], Events] | None = None

    @classmethod
    def of(cls, state: State) -> "Options":
        given = state.options
        when, gap = given.get("relabel", "incremental"), given.get("gap", False)
        return cls(given["labels"], when, gap, selector(state))


Loop = Callable[[Any, Options], Events]


# Goldberg, Tardos and Tarjan, Figure 2.1.
def push_relabel(state: LabelState, loop: Loop, opt: Options) -> Events:
    """Flood the source's arcs, then loop."""
    for arc in state.residual_arcs(state.source):
        yield Push(arc, state.residual[arc])
    yield from first_labels(state, opt)
    if opt.relabel == "batch":
        yield from in_batches(state, loop, opt)
    else:
        yield from loop(state, opt)


# Goldberg, Tardos and Tarjan, section 2.2: the two choices of an initial labeling.
def first_labels(state: LabelState, opt: Options) -> Events:
    """Exact distances, or all zero."""
    if opt.labels == "exact":
        yield SetLabels(exact_labels(state))
    else:
        d = dict.fromkeys(state.net.nodes, 0)
        d[state.start] = state.n
        yield SetLabels(d)


# Goldberg, Tardos and Tarjan, Figure 2.3.
def discharge(state: LabelState, v: Node, opt: Options) -> Events:
    """Push until v is empty, or relabel it."""
    while arc := admissible_arc(state, v):
        room = state.residual[arc]
        delta = min(state.excess[v], room)
        yield Push(arc, delta)
        if state.excess[v] == 0:
            return
    yield from relabel(state, v, opt)


def admissible_arc(state: LabelState, v: Node) -> Arc | None:
    """Return the first admissible arc from v's current one on, skipping those to stalled nodes."""
    d, room = state.label, state.residual
    below = d[v] - 1
    for arc in state.from_current(v):
        if d[arc.head] == below and room[arc] and arc.head not in state.stalled:
            return arc
    return None


# Goldberg, Tardos and Tarjan, Figure 2.2. The stall is from Turner's slide Batch Relabeling.
def relabel(state: LabelState, v: Node, opt: Options) -> Events:
    """Lift v just above its lowest neighbour."""
    if opt.relabel == "batch":
        yield Stall(v)  # to wait for a batch
        return
    old = state.label[v]
    lowest = lowest_neighbour(state, v)
    yield Relabel(v, lowest + 1)
    yield from heuristics(state, old, opt)


def lowest_neighbour(state: LabelState, v: Node) -> int:
    """Return the least label at the head of a residual arc that leaves v."""
    d, room = state.label, state.residual
    lowest = 2 * len(d)
    for arc in state.arcs(v):
        if room[arc] and d[arc.head] < lowest:
            lowest = d[arc.head]
    return lowest


# Goldberg, Tardos and Tarjan, section 2.2, advise making the labels exact periodically.
def heuristics(state: LabelState, old: int, opt: Options) -> Events:
    """Apply the options after a relabel."""
    if opt.gap and not state.numb[old]:
        yield from lift_above(state, old)
    if opt.relabel == "periodic" and is_due(state):
        yield SetLabels(raised(state), "periodic")
    if opt.set_aside:  # minimum flow, with N′
        yield from opt.set_aside(state)


def is_due(state: LabelState) -> bool:
    """Return whether a periodic relabeling is due, as it is after every ⌈n/2⌉ relabels."""
    return state.counts["relabel"] % ((state.n + 1) // 2) == 0


# The mirror image of the gap rule in Ciurea and Ciupală, at the end of section 2.
def lift_above(state: LabelState, gap: int) -> Events:
    """Lift the nodes that a gap cuts off."""
    d, n = state.label, state.n
    above = [v for v, k in d.items() if gap < k < n]
    if above:
        lifted = dict.fromkeys(above, n + 1)
        yield SetLabels(lifted, "gap")


# Turner's slide Batch Relabeling.
def in_batches(state: LabelState, loop: Loop, opt: Options) -> Events:
    """Relabel all once every node stalls."""
    yield from loop(state, opt)
    while state.stalled:
        yield SetLabels(raised(state), "batch")
        if opt.set_aside:
            yield from opt.set_aside(state)
        yield from loop(state, opt)


def exact_labels(state: LabelState) -> dict[Node, int]:
    """Return each node's distance to the goal, else n plus that to the start, else 2n − 1."""
    residual, arcs, far = state.residual, state.arcs, 2 * state.n - 1
    label = {state.goal: 0, state.start: state.n}
    for root in state.goal, state.start:
        found = [root]
        for w in found:
            for arc in arcs(w):
                v = arc.head
                if v not in label and residual[arc.reverse]:
                    label[v] = label[w] + 1
                    found.append(v)
    return {v: label.get(v, far) for v in state.net.nodes}


def raised(state: LabelState) -> dict[Node, int]:
    """Return the exact labels that differ from the present ones."""
    old = state.label
    return {v: d for v, d in exact_labels(state).items() if d != old[v]}


# With `send_back`, the mirror image of Ciurea and Ciupală, the end of section 2.
def two_stages(state: LabelState, first_stage: Events) -> Events:
    """Find the value, then make a flow."""
    yield from first_stage  # below label n
    if state.held:
        yield Pass("conversion")  # decompose
    for piece in state.pieces or ():
        end = piece.nodes[-1]
        if end != state.sink and not piece.is_cycle:
            yield from send_back(piece)


def send_back(piece: Piece) -> Events:
    """Take one path out of the preflow."""
    arcs, amount = piece.arcs[::-1], piece.amount
    yield Path(tuple(a.reverse for a in arcs), amount)
    for arc in arcs:
        yield Balance(arc, amount)


GAP = Option("gap", "Use the gap rule", ("off", "on"))
LABEL_OPTIONS = (
    Option("labels", "The initial labels", ("exact", "zero")),
    Option("relabel", "When labels rise", ("incremental", "batch", "periodic")),
    GAP,
)
TWO_STAGE = Option(
    "two_stage", "Stop at label n, and return the excess by pieces", ("off", "on"), unlisted=True
)


@dataclass(frozen=True)
class LabelsByHand(ByHand):
    options_of: Callable[[State], Options] = Options.of

    def moves(self, options: Mapping[str, Any]) -> tuple[str, ...]:
        return ("batch",) if options["relabel"] == "batch" else self.operations

    def start(self, state: Any) -> Events:
        yield from first_labels(state, opt := self.options_of(state))
        if opt.set_aside:
            yield from opt.set_aside(state)

    def after(self, state: Any, move: Event, old_label: int | None) -> Events:
        opt = self.options_of(state)
        if old_label is not None:
            yield from heuristics(state, old_label, opt)
        elif isinstance(move, SetLabels) and opt.set_aside:
            yield from opt.set_aside(state)


def _steps(loop: Loop, state: LabelState) -> Events:
    steps = push_relabel(state, loop, Options.of(state))
    return two_stages(state, steps) if state.two_stage else steps


def push_relabel_method(
    name: str, title: str, loop: Loop, order: type[Order], **parts: Any
) -> LabelMethod:
    """Return the push-relabel method with this order. `parts` replace the usual parts."""
    questions = ("next", "label", "potential", "batch", *order.questions)
    shared: dict[str, Any] = {
        "problem": "maximum",
        "options": (*LABEL_OPTIONS, FEASIBILITY, TWO_STAGE),
        "steps": partial(_steps, loop),
        "data": LabelData,
        "rules": LabelRules,
        "proof": LabelProof,
        "explanation": LabelExplanation,
        "by_hand": LabelsByHand(("relabel",), questions),
    }
    return LabelMethod(name=name, title=title, order=order, **shared | parts)
