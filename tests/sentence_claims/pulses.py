"""The clauses of the methods that work in pulses."""

from collections import Counter

from flowviz.core.formatting import fmt_long
from .reader import clause, says


def sent(f, kind):
    total = Counter()
    for move in f.event.moves:
        if move.kind == kind:
            total[move.along] += move.amount
    assert all(f.b.flow[arc] - f.a.flow[arc] == amount for arc, amount in total.items())
    return [f"{fmt_long(x)} from {arc.tail} to {arc.head}" for arc, x in total.items()]


def returners(f):
    moves = next(event for event in reversed(f.past) if event.kind == "moves").moves
    return {move.along.tail for move in moves if move.kind == "balance"}


def went_back(f, listed):
    """Each stack has lost only its top, and what it kept may have shrunk only at the top."""
    kept = [(f.b.in_stack[v][:-1], f.a.in_stack[v]) for v in f.active]
    return listed == sent(f, "balance") and all(new == old[: len(new)] for new, old in kept)


def neighbours(f, v):
    return [arc for arc in f.a.residual_arcs(v) if f.d[arc.head] == f.b.label[v] - 1]


says("At once, the active nodes pushed <T>", lambda f, listed: listed == sent(f, "push"))
says(
    "The source saturated its arcs: <T>",
    lambda f, listed: (
        listed == sent(f, "push") and not any(f.b.residual[a] for a in f.a.out[f.a.source])
    ),
)
says(
    "A number larger than any finite cut stood in for ∞",
    lambda f: any(move.arc.capacity == float("inf") for move in f.event.moves),
)
says(
    "What reached an inner node waits in its inbox",
    lambda f: (
        f.b.inbox.keys() == {m.along.head for m in f.event.moves} - {f.b.source, f.b.sink} != set()
    ),
)
says(
    "No active node had an admissible arc, so nothing was pushed",
    lambda f: all(map(f.stuck, f.active)) and dict(f.a.residual) == dict(f.b.residual),
)
says("What did not fit went back, newest first: <T>", went_back)
says(
    "No active node could push, so all went back, newest first: <T>",
    lambda f, listed: all(map(f.shut, f.active)) and went_back(f, listed) and not f.b.queue,
)
says(
    "Each node with excess left went one above its lowest residual neighbour",
    lambda f: (
        f.changed == {v: 1 + min(f.d[arc.head] for arc in f.a.residual_arcs(v)) for v in f.active}
    ),
)


@clause("For <V> that was <V>, whose push had just opened the way back")
def _(f, v, u):
    start = f.trace[f.a.step - 1]
    arcs = neighbours(f, v)
    return u in [arc.head for arc in arcs] and not any(start.residual[arc] for arc in arcs)


@clause("The inboxes became excess: <E>")
def _(f, listed):
    changed = {v for v in f.e if f.e[v] != f.b.excess[v]}
    told = [f"{fmt_long(f.e[v])} → {fmt_long(f.b.excess[v])} at {v}" for v in f.a.inbox]
    return listed == told and changed == f.a.inbox.keys() and not f.b.inbox


says("Every inbox was empty", lambda f: dict(f.e) == dict(f.b.excess))
says("The next pulse will keep <N> [[nodes|node]] busy", lambda f, k: k == len(f.now.active))
says("No node is active", lambda f: not f.active)
says(
    "The pulse blocked <L>, which had to return flow",
    lambda f, nodes: (
        nodes == [v for v in f.b.blocked if v not in f.a.blocked]
        and returners(f) >= set(f.event.nodes)
    ),
)


@clause("No later push of this phase will end there")
def _(f):
    kinds = [event.kind for event in f.future]
    moves = [m for e in f.future[: kinds.index("add")] if e.kind == "moves" for m in e.moves]
    return not any(m.kind == "push" and m.arc.head in f.event.nodes for m in moves)
