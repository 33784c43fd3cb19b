"""The sentences of the events that order the work: selections, phases, paths, start and stop."""

from __future__ import annotations

from flowviz.core import events as ev
from flowviz.core.numbers import pretty as num
from flowviz.core.words import printable

from .voice import Told, Voice, count, listed, tell


@tell.register
def _select(event: ev.Select, say: Voice) -> Told:
    state, node = say.state, event.node
    v = say.name(node)
    if say.family == "mpm":
        g = num(state.throughput(node))
        return "Reference", (
            f"{v} has the least throughput, {g}. Every other node can pass at least as much, "
            f"so {g} can go from {say.s} through {v} to {say.t} without getting stuck."
        )
    why = "is at the front of the queue"
    if state.method.order != "fifo":
        why = f"has the highest label of the active nodes, {state.label[node]}"
    if say.minimum:
        work = f"Examine it: pull until its deficit of {num(state.deficit[node])} is gone"
    else:
        work = f"Discharge it: push until its excess of {num(state.excess[node])} is gone"
    return "Select", f"{v} {why}. {work}, or its arcs run out."


@tell.register
def _phase(event: ev.Phase, say: Voice) -> Told:
    state = say.state
    heading = f"Phase {state.phase + 1}"
    if state.method.phased:
        return heading, (
            f"The flow has value {num(state.value)}. Its residual network has an arc wherever "
            "flow can be added, and a reverse arc wherever flow can be taken back."
        )
    return heading, (
        f"The queue holds {say.names(state.queue)}. This phase ends when each has had its "
        "turn; a node that joins the queue meanwhile waits for the next."
    )


@tell.register
def _pass(event: ev.Pass, say: Voice) -> Told:
    state = say.state
    ordered = [v for v in state.order if state.excess[v] > 0]
    if event.name == "conversion":
        return "Minimum preflow", (
            f"No node outside N′ is active, so the value {num(state.value)} is already least. "
            f"To make a flow of it, the deficit at {say.names(state.active)} "
            f"goes back to {say.t} along paths."
        )
    if event.name == "balancing":
        return "Balancing", (
            f"No excess can move on. {say.names(ordered[-1:])} is the last node in "
            "topological order that holds some, so it is balanced."
        )
    if event.name == "decrease":
        return "Decrease flow", (
            f"Blocked and unbalanced: {say.names(ordered)}. In reverse topological order, "
            "each blocked node sends its excess back."
        )
    barred = "over a frozen arc" if event.name == "pushing" else "to a blocked node"
    return "Pushing" if event.name == "pushing" else "Increase flow", (
        f"There is excess at {say.names(ordered)}. In topological order, each node passes on "
        f"all it can, but none {barred}."
    )


@tell.register
def _scale(event: ev.Scale, say: Voice) -> Told:
    state, delta = say.state, num(event.delta)
    largest = num(max((state.excess[v] for v in state.active), default=0))
    why = f", at most Δ/2, so Δ is halved to {delta}" if state.delta else f", so Δ = {delta}"
    return "Scale", (
        f"The largest excess is {largest}{why}. Of the nodes with excess above Δ/2, "
        "the one with the lowest label goes first."
    )


@tell.register
def _gather(event: ev.Gather, say: Voice) -> Told:
    first = event.nodes[0]
    stack, end = ("B", "highest") if first in say.state.blocked else ("U", "lowest")
    return "Working set", (
        f"The {end} level on stack {stack} is {say.state.level[first]}. "
        f"Its nodes come off the top into the working set S: {say.names(event.nodes)}."
    )


@tell.register
def _path(event: ev.Path, say: Voice) -> Told:
    state, arcs = say.state, event.arcs
    nodes = [arcs[0].tail, *(arc.head for arc in arcs)]
    rooms = [num(state.residual[arc]) for arc in arcs]
    if state.stage == "conversion":
        least = listed([num(state.excess[nodes[0]]), *rooms])
        return "Path", (
            f"The deficit at {say.name(nodes[0])} goes back along {say.names(nodes, ' → ')}: "
            f"min({least}) = {num(event.amount)}."
        )
    what = "A shortest augmenting path is"
    if say.minimum:
        what, nodes, rooms = "A shortest decreasing path is", nodes[::-1], rooms[::-1]
    elif say.family == "dinic":
        what = "The search has reached the sink, by"
    return "Path", (
        f"{what} {say.names(nodes, ' → ')}. "
        f"Its residual capacity is min({listed(rooms)}) = {num(event.amount)}."
    )


@tell.register
def _advance(event: ev.Advance, say: Voice) -> Told:
    arc = event.arc
    return "Advance", (
        f"The first arc out of {say.name(arc.tail)} that is still of use has room "
        f"{num(say.state.residual[arc])}, so the path goes on to {say.name(arc.head)}."
    )


@tell.register
def _remove(event: ev.Remove, say: Voice) -> Told:
    v = say.name(event.node)
    last = event.node in (say.state.source, say.state.sink)
    why = f"{v} has throughput 0" if say.family == "mpm" else f"No arc with room leads on from {v}"
    then = "the flow is blocking" if last else "it is deleted from the layered network"
    return "Delete" if say.family == "mpm" else "Retreat", f"{why}, so {then}."


@tell.register
def _levels(event: ev.Levels, say: Voice) -> Told:
    search = f"A breadth-first search from {say.s} in the residual network"
    for level, layer in enumerate(event.layers):
        if say.state.sink in layer:
            return (
                "Levels",
                f"{search} gives each node its level ℓ. {say.t} is at level {level}.",
            )
    reached = say.names(v for layer in event.layers for v in layer)
    return "Levels", f"{search} reaches only {reached}. No augmenting path is left."


@tell.register
def _layer(event: ev.Layer, say: Voice) -> Told:
    backward = sum(not arc.forward for arc in event.arcs)
    text = (
        f"Keep the residual arcs that go one level up and lead on to {say.t}: "
        f"{count(len(event.arcs), 'arc')}"
    )
    text += f", {backward} of them against the flow." if backward else "."
    return "Layered network", f"{text} Now find a blocking flow in it."


@tell.register
def _add(event: ev.Add, say: Voice) -> Told:
    state = say.state
    gain = sum(state.sent[arc] for arc in state.into[state.sink])
    return "Add", (
        f"The blocking flow of {num(gain)} is added to the flow: {num(state.value - gain)} + "
        f"{num(gain)} = {num(state.value)}. Every augmenting path is now longer than "
        f"{count(state.level[state.sink], 'arc')}."
    )


@tell.register
def _transform(event: ev.Transform, say: Voice) -> Told:
    return "Feasibility", (
        f"Take out the lower bounds and add a return arc {say.t} → {say.s}. What the bounds "
        "leave over at a node comes from a new source; what they lack goes to a new sink. "
        "A flow is feasible if it saturates all those arcs."
    )


@tell.register
def _feasible(event: ev.Feasible, say: Voice) -> Told:
    if say.state.stage == "feasibility":
        return "Feasible", (
            f"Every arc out of {say.s} is saturated. With the lower bounds added back, "
            "this is a feasible flow in the given network."
        )
    net, flow = say.state.net, event.flow
    value = sum(flow[a.index] for a in net.leaving[net.source])
    value -= sum(flow[a.index] for a in net.entering[net.source])
    return "Feasible", (
        f"We start from a flow of value {num(value)} that keeps every arc between its lower "
        "bound and its capacity."
    )


@tell.register
def _stop(event: ev.Stop, say: Voice) -> Told:
    return f"Stopped ({printable(event.rule)})", printable(event.message)
