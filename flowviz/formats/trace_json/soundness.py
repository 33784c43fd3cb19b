"""What a loaded run must satisfy, so that a damaged file cannot show a wrong result as proved.

Whether each move is the one that its method would make is for the rules to say.
"""

from itertools import pairwise

from flowviz.core import events as ev
from flowviz.core.certificates import crossing
from flowviz.core.errors import quote
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.numbers import INF, Number
from flowviz.core.recorder import Recorder
from flowviz.core.state import State

_PROOFS = {"blocking": "blocking", "maximum": "min-cut", "minimum": "max-cut"}


def event_fault(event: ev.Event, recorder: Recorder) -> str:
    """Return why the event cannot come next, or "" if it can."""
    state, earlier = recorder.state, recorder.events
    if recorder.is_over:
        return "the run is already over"
    opening = isinstance(event, ev.Transform | ev.Feasible | ev.Finish | ev.Stop)
    if not earlier and not opening and state.net.has_lower_bounds:
        return "a network with lower bounds needs a 'feasible' event first"
    match event:
        case ev.Move(amount=amount):
            return _without_room(event.along, amount, state)
        case ev.Moves(moves=moves):
            sent = [*[(move.along, move.amount) for move in moves], *ev.sent_along(moves).items()]
            return next(filter(None, (_without_room(*each, state) for each in sent)), "")
        case ev.Relabel() | ev.SetLabels() if state.method.rules.strict:
            labels = [event.label] if isinstance(event, ev.Relabel) else event.labels.values()
            if not all(0 <= label < 10**9 for label in labels):
                return "a label is negative or far too high"
        case ev.Transform() if earlier:
            return "the feasibility stage must come first"
        case ev.Feasible(flow=flow):
            if earlier and state.stage != "feasibility":
                return "the feasibility stage must come first"
            if state.given.net.flow_fault(flow):
                return "this is not a feasible flow"
        case ev.Finish() if not proves(event, recorder):
            return f"the {event.proof} certificate does not hold for the run's flow"
    return event.misfit(state)


def _without_room(arc: Arc, amount: Number, state: State) -> str:
    room = state.residual[arc]
    if not 0 <= amount <= room or amount == INF or arc.tail == arc.head:
        return f"{arc} has room for {fmt(room)}, not for {quote(str(amount))}"
    return ""


def proves(proof: ev.Finish, recorder: Recorder) -> bool:
    """Return whether a certificate holds for the given network and the run's present flow."""
    setup = recorder.data.given
    net, side = setup.net, set(proof.nodes)
    if proof.proof == "unbounded":
        return (
            proof.nodes[:1] + proof.nodes[-1:] == (setup.start, setup.goal)
            and [(a.tail, a.head) for a in proof.arcs] == list(pairwise(proof.nodes))
            and all(a.forward and a.capacity == INF for a in proof.arcs)
        )
    arcs = crossing(net, side)
    out, back = [a for a in arcs if a.tail in side], [a for a in arcs if a.head in side]
    if set(proof.arcs) != set(out if proof.proof == "blocking" else arcs):
        return False
    if proof.proof == "infeasible":
        return (net.source in side) == (net.sink in side) and any(
            all(a.capacity != INF for a in can)
            and sum(a.lower for a in must) > sum(a.capacity for a in can)
            for must, can in ((out, back), (back, out))
        )
    if proof.proof != _PROOFS[setup.method.problem] or recorder.data.setup is not setup:
        return False
    flow = tuple(recorder.state.flow.values())
    sides = {"blocking": (out, []), "min-cut": (out, back), "max-cut": (back, out)}
    full, empty = sides[proof.proof]
    return (
        net.source in side
        and net.sink not in side
        and not net.flow_fault(flow)
        and all(flow[a.index] == a.capacity for a in full)
        and all(flow[a.index] == a.lower for a in empty)
    )
