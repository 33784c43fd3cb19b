"""The sentences of pushes, pulls, balancing, freezing and blocking."""

from __future__ import annotations

from flowviz.core import events as ev
from flowviz.core.numbers import pretty as num

from .voice import Told, Voice, tell


@tell.register
def _push(event: ev.Push, say: Voice) -> Told:
    state, arc, amount = say.state, event.arc, num(event.amount)
    v, w = say.name(arc.tail), say.name(arc.head)
    excess, room = state.excess[arc.tail], state.residual[arc]
    if arc in state.path:
        return "Push", _along_path(event, say)
    if say.family == "mpm":
        return "Push", _through_reference(event, say)
    if arc.tail == state.source:
        return "Push", f"The source saturates {say.arc(arc)}{_filled(event, say)}."
    least = f"min({num(excess)}, {num(room)})"
    if say.family != "labels":
        which = "active" if say.family == "karzanov" else "current"
        where = f"an arc to {w} with" if say.by_student else f"its {which} arc, to {w}, has"
        text = f"{v} has excess {num(excess)} and {where} room {num(room)}"
        full = ", which saturates the arc" if event.amount == room else ""
        return "Push", f"{text}, so it pushes {least} = {amount}{full}."
    if event.amount < min(excess, room) and state.delta:
        fits = f"Δ − e({w}) = {num(state.delta - state.excess[arc.head])}"
        least = f"min({num(excess)}, {num(room)}, {fits})"
    back = "" if arc.forward else " back"
    return "Push", (
        f"{say.chosen()}{v} has excess {num(excess)}, and {say.arc(arc)} is "
        f"admissible: room {num(room)}, labels {state.label[arc.tail]} and "
        f"{state.label[arc.head]}. So {least} = {amount} goes{back} to {w}: "
        f"a {'' if event.amount == room else 'non'}saturating push."
    )


def _filled(event: ev.Move, say: Voice) -> str:
    arc, amount = event.arc, num(event.amount)
    if arc in say.state.stand_ins:
        return (
            f" with {amount}. Its capacity is infinite, so {num(say.state.stand_ins[arc])} "
            "stands in for it: more than any finite cut, so the answer is the same"
        )
    if arc.head == say.state.goal:
        return f": {amount} goes straight to {say.name(arc.head)}"
    total = say.state.excess[arc.head] + event.amount
    holds = f"deficit {num(-total)}" if say.minimum else f"excess {num(total)}"
    return f" with {amount}, which leaves {say.name(arc.head)} with {holds}"


def _along_path(event: ev.Move, say: Voice) -> str:
    arc, path = event.arc, say.state.path
    own = arc if arc.forward else arc.reverse
    flow = say.state.flow[own]
    change = "rises" if arc.forward else "falls"
    after = flow + event.amount if arc.forward else flow - event.amount
    text = (
        f"Arc {path.index(arc) + 1} of {len(path)} on the path: the flow on {say.arc(own)} "
        f"{change} by {num(event.amount)}, from {num(flow)} to {num(after)}."
    )
    return text + " This arc is a bottleneck." * (event.amount == say.state.residual[arc])


def _through_reference(event: ev.Move, say: Voice) -> str:
    state, arc, amount = say.state, event.arc, num(event.amount)
    v, w, room = say.name(arc.tail), say.name(arc.head), num(state.residual[arc])
    if state.level.get(arc.tail, 0) >= state.level.get(state.selected, 0):
        return f"Towards the sink: {v} passes {amount} on to {w}, over an arc with room {room}."
    return f"From the source's side: {w} draws {amount} from {v}, over an arc with room {room}."


@tell.register
def _pull(event: ev.Pull, say: Voice) -> Told:
    state, arc, amount = say.state, event.arc, num(event.amount)
    j, i, r = say.name(arc.tail), say.name(arc.head), state.residual[arc]
    if arc in state.path:
        return "Pull", _along_path(event, say)
    if arc.tail == state.sink:
        if arc.forward:
            return "Pull", f"The sink fills {say.arc(arc)} to capacity{_filled(event, say)}."
        deficit = state.deficit[arc.head] - event.amount
        left = "" if arc.head == state.source else f", which leaves e({i}) = {num(deficit)}"
        return "Pull", (
            f"The sink lowers {say.arc(arc.reverse)} by {amount}, "
            f"to its lower bound {num(arc.lower)}{left}."
        )
    excess = state.excess[arc.tail]
    effect = f"raises {say.arc(arc)}" if arc.forward else f"lowers {say.arc(arc.reverse)}"
    return "Pull", (
        f"{say.chosen()}e({j}) = {num(-excess)}, and ({i}, {j}) is admissible: "
        f"r = {num(r)}, labels {state.label[arc.head]} and {state.label[arc.tail]}. "
        f"Pulling min({num(excess)}, {num(r)}) = {amount} {effect}: "
        f"a {'' if event.amount == r else 'non'}cancelling pull."
    )


@tell.register
def _balance(event: ev.Balance, say: Voice) -> Told:
    state, arc = say.state, event.arc
    v, u, excess = say.name(arc.head), say.name(arc.tail), num(state.excess[arc.head])
    if say.family == "karzanov":
        held = num(state.in_stack[arc.head][-1][1])
        why = f"{v} cannot pass on its excess of {excess}. Its newest arrival is {held} from {u}"
    else:
        held = num(state.sent[arc])
        why = f"{v} is blocked, with excess {excess}. The arc from {u} carries {held}"
    return "Balance", f"{why}, so min({held}, {excess}) = {num(event.amount)} goes back to {u}."


@tell.register
def _freeze(event: ev.Freeze, say: Voice) -> Told:
    v = say.name(event.node)
    tails = say.names(dict.fromkeys(arc.tail for arc in say.state.into[event.node]))
    return "Freeze", (
        f"{v} is balanced, and every path from it to {say.t} has a saturated arc. "
        f"What enters it from {tails} is frozen, so no excess can come to {v} again."
    )


@tell.register
def _block(event: ev.Block, say: Voice) -> Told:
    v, state = say.name(event.node), say.state
    why = "each arc out of it is saturated or leads to a blocked node"
    return "Block", (
        f"{v} still has excess {num(state.excess[event.node])}, but "
        f"{why if state.out[event.node] else 'no arc leaves it'}. "
        "It is blocked, and will send the excess back."
    )
