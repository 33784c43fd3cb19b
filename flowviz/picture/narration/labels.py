"""The sentences of the events that change labels, or wait for a change."""

from __future__ import annotations

from flowviz.core import events as ev
from flowviz.core.numbers import pretty as num

from .voice import Told, Voice, listed, tell


@tell.register
def _relabel(event: ev.Relabel, say: Voice) -> Told:
    state, node = say.state, event.node
    v = say.name(node)
    near = sorted({a.head: 0 for a in state.residual_arcs(node)}, key=state.label.__getitem__)
    holds = f"deficit {num(state.deficit[node])}" if say.minimum else None
    text = (
        f"{say.chosen()}{v} has {holds or f'excess {num(state.excess[node])}'} "
        "but no admissible arc. "
    )
    if near:
        which = "lowest" if len(near) > 1 else "only"
        text += f"Its {which} residual neighbour has {say.d(near[0])}, so "
    text += f"d({v}) rises from {state.label[node]} to {event.label}."
    if state.label[node] <= state.n < event.label:
        text += f" It is now above {say.name(state.start)}."
    return "Relabel", text


@tell.register
def _set_labels(event: ev.SetLabels, say: Voice) -> Told:
    state, labels = say.state, event.labels
    start, goal = say.name(state.start), say.name(state.goal)
    distance = f"distance from {goal}" if say.minimum else f"distance to {goal}"
    if event.why == "start":
        if any(d for v, d in labels.items() if v != state.start):
            text = f"Each label is the node's {distance} in the residual network"
            if any(d > state.n for d in labels.values()):
                text += "; where there is no such path, it is above n"
            text = "The labels are set" if say.by_student else text
        else:
            text = "Every inner node starts at label 0"
        return "Labels", f"{text}; d({start}) = n = {state.n}."
    if event.why == "gap" and say.minimum:
        return "Gap", (
            f"Lift {say.names(labels)} to label n = {state.n}, so that no pull enters N′ again."
        )
    if event.why == "gap":
        gap = next(k for k in range(2 * state.n + 1) if not state.numb.get(k))
        return "Gap", (
            f"No node has label {gap}, so no node above it can reach {goal}. "
            f"Lift {say.names(labels)} to n + 1 = {state.n + 1} at once."
        )
    changes = listed([f"d({say.name(v)}) = {d}" for v, d in labels.items()], most=5)
    result = f"Exact labels give {changes}." if labels else "The labels are exact already."
    if event.why == "batch":
        return "Batch", f"Every active node has run out of arcs. {result}"
    return "Global relabel", f"After every n/2 relabels, all are recomputed. {result}"


@tell.register
def _stall(event: ev.Stall, say: Voice) -> Told:
    return "Wait", (
        f"{say.chosen()}{say.name(event.node)} has reached the end of its arc list "
        f"with {num(say.state.excess[event.node])} left. It is not relabeled: "
        "it takes no more flow, and waits for the next batch."
    )


@tell.register
def _set_aside(event: ev.SetAside, say: Voice) -> Told:
    return "Gap", (
        f"numb({event.gap}) = 0, so {say.s} has no residual path to a higher label. "
        f"N′ {'gains' if say.state.aside else 'starts with'} {say.names(event.nodes)}. "
        "The method does no more work on the nodes of N′."
    )
