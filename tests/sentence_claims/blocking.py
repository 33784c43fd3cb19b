"""The clauses of Dinic's scheme and of the methods that find its blocking flows."""

# ruff: noqa: E501

from itertools import takewhile

import networkx as nx

from .moves import is_least
from .reader import clause, says

# Phases.
says("The flow has value <N>", lambda f, x: x == f.a.value)
says(
    "Its residual network has an arc wherever flow can be added, and a reverse arc wherever flow can be taken back",
    lambda f: all(
        (f.b.residual[arc] > 0, f.b.residual[arc.reverse] > 0) == (x < arc.capacity, x > arc.lower)
        for arc, x in f.b.flow.items()
        if arc not in f.b.stand_ins
    ),
)
says(
    "A breadth-first search from <V> in the residual network",
    lambda f, s: f.b.level == nx.shortest_path_length(f.graph(), s),
)
says("gave the levels ℓ. The sink is at level <N>", lambda f, k: f.b.level[f.a.sink] == k)
says(
    "reached only <L>. No augmenting path is left",
    lambda f, nodes: nodes == f.b.level and f.a.sink not in f.b.level,
)


@clause(
    "The residual arcs that go one level up and lead on to <V> make the layered network: <N> arc[[s|]]"
)
def _(f, t, count):
    level = f.a.level
    upward = [
        a
        for a in f.a.residual
        if f.a.residual[a] and level.get(a.head) == level.get(a.tail, -2) + 1
    ]
    kept = {a for a in upward if f.reaches(a.head, t, upward)}
    return kept == set(f.b.capacity) and len(kept) == count


says("<N> of them against the flow", lambda f, k: k == sum(not arc.forward for arc in f.b.capacity))
says("We seek a blocking flow in it", lambda f: f.b.in_acyclic and not any(f.b.sent.values()))
says(
    "The blocking flow was added to the flow. Over this phase the value rose <C>",
    lambda f, c: c[1] == f.b.value and c[1] - c[0] == sum(f.a.sent[a] for a in f.a.out[f.a.source]),
)
says(
    "Every augmenting path is now longer than <N> arc[[s|]]",
    lambda f, k: (
        k
        == f.a.level[f.a.sink]
        < nx.shortest_path_length(f.graph(), f.a.source).get(f.a.sink, f.a.n)
    ),
)


# Dinic's search.
def usable_arcs(f):
    return [
        a
        for a in f.a.out[f.v]
        if f.a.residual[a] and a.head not in {*f.a.removed, *f.a.frozen, *f.a.blocked}
    ]


says("The path went on from <V> to <V>", lambda f, v, w: f.joins(v, w) and f.b.path[-1] is f.arc)
says(
    "by the first arc that has room and leads to no deleted node",
    lambda f: usable_arcs(f)[0] is f.arc,
)
says("by an arc that has room and leads to no deleted node", lambda f: f.arc in usable_arcs(f))
says(
    "is a dead end: each arc out of it is saturated or leads to a deleted node",
    lambda f: not usable_arcs(f),
)
says(
    "is a dead end: no path with room leads from it to <V>",
    lambda f, t: t == f.a.sink and not f.reaches(f.v, t, f.a.capacity),
)
says("[[So|so]] it was deleted from the layered network", lambda f: f.v in f.b.removed)
says("[[So|so]] the flow is blocking", lambda f: not f.reaches(f.a.source, f.a.sink, f.a.capacity))


# Karzanov's method and the wave.
def in_order(f, nodes):
    return [v for v in f.a.order if v in nodes]


says("and was selected", lambda f: f.b.selected == f.v)
says("on its [[active|current]] arc", lambda f: usable_arcs(f)[0] is f.arc)
says("on an arc", lambda f: f.arc in usable_arcs(f))
says("There is excess at <L>", lambda f, nodes: nodes == in_order(f, f.active))
says(
    "In topological order, each node will pass on all it can, but none over a frozen arc",
    lambda f: f.event.name == "pushing",
)
says(
    "In topological order, each node will pass on all it can, but none to a blocked node",
    lambda f: f.event.name == "increase",
)
says(
    "No excess can move on[[, so what is left must go back|]]", lambda f: all(map(f.shut, f.active))
)
says(
    "<V> is the last in topological order that holds some, so it will send its excess back",
    lambda f, v: v == in_order(f, f.active)[-1] == f.future[0].arc.head,
)
says("could push no more", lambda f: f.shut(f.v))
says(
    "so it returned the whole newest arrival",
    lambda f: f.a.in_stack[f.v][-1] == (f.event.arc, f.amount),
)
says("so it returned the whole flow", lambda f: not f.b.sent[f.event.arc])
says(
    "so it returned min(excess <N>, newest arrival <N>) = <N>",
    lambda f, e, held, x: f.a.in_stack[f.v][-1] == (f.event.arc, held) and is_least(f, e, held, x),
)
says(
    "has no excess left, and every path from it to <V> has a saturated arc",
    lambda f, t: not f.e[f.v] and not f.reaches(f.v, t, f.a.capacity),
)
says(
    "Its arc from <V> was frozen",
    lambda f, u: f.v in f.b.frozen and [u] == [arc.tail for arc in f.a.into[f.v]],
)
says(
    "Its arcs from <L> were frozen",
    lambda f, tails: (
        f.v in f.b.frozen and tails == dict.fromkeys(arc.tail for arc in f.a.into[f.v])
    ),
)


@clause("so it will get no more")
def _(f):
    kinds = [*(event.kind for event in f.future), "add"]
    return all(e.along.head != f.v for e in f.future[: kinds.index("add")] if hasattr(e, "along"))


says("but each arc out of it is saturated or leads to a blocked node", lambda f: f.shut(f.v))
says("but no arc leaves it", lambda f: not f.a.out[f.v])
says(
    "[[is blocked|So it is now blocked, and will send the excess back]]",
    lambda f: f.v in f.b.blocked,
)
says(
    "Of the blocked nodes, <L> [[has|have]] excess",
    lambda f, nodes: nodes == in_order(f, f.a.blocked & f.active),
)
says(
    "In reverse topological order, each blocked node will send its excess back",
    lambda f: f.event.name == "decrease",
)
says(
    "so it returned min(excess <N>, flow <N>) = <N>",
    lambda f, e, held, x: held == f.a.sent[f.event.arc] and is_least(f, e, held, x),
)
says(
    "The lowest level on stack U was <N>",
    lambda f, k: k == min(f.a.level[v] for v in f.active if v not in f.a.blocked),
)
says(
    "The highest level on stack B was <N>",
    lambda f, k: k == max(f.a.level[v] for v in f.active if v in f.a.blocked),
)
says("so its nodes came off the top", lambda f: len({f.a.level[v] for v in f.b.working_set}) == 1)
says("The working set S now holds <L>", lambda f, nodes: nodes == f.b.working_set)


# Malhotra, Kumar and Maheshwari.
def has_least_throughput(f, v, g, live):
    others = [w for w in f.a.acyclic.order if (f.on_path(w) if live else w not in f.a.removed)]
    return v == f.v and g == f.throughput(v, live) == min(f.throughput(w, live) for w in others)


says(
    "<V> has the least throughput, <N>. Every other node can pass at least as much",
    lambda f, v, g: has_least_throughput(f, v, g, live=False),
)
says(
    "<V> has the least throughput, <N>. Every other node on a path with room can pass at least as much",
    lambda f, v, g: has_least_throughput(f, v, g, live=True),
)
says(
    "so <N> can go from <V> through <V> to <V> without getting stuck",
    lambda f, g, s, v, t: (
        (s, v, t) == (f.a.source, f.v, f.a.sink) and g == f.throughput(v, live=True)
    ),
)
says(
    "so <N> can go from <V> to <V> without getting stuck",
    lambda f, g, s, t: (
        f.v in (s, t) and (s, t) == (f.a.source, f.a.sink) and g == f.throughput(f.v, live=True)
    ),
)
says(
    "<V> passed <N> on to <V>, towards the sink",
    lambda f, v, x, w: f.joins(v, w) and x == f.amount and f.a.level[v] >= f.a.level[f.a.selected],
)
says(
    "<V> drew <N> from <V>, on the source's side",
    lambda f, w, x, v: f.joins(v, w) and x == f.amount and f.a.level[w] <= f.a.level[f.a.selected],
)


def is_done(f, v, end):
    """Has v made its last push of this round, as the tail or as the head?"""
    rest = takewhile(lambda event: event.kind == "push", f.future)
    return all(getattr(event.arc, end) != v for event in rest)


says("all that the arc could take", lambda f: not f.b.residual[f.arc])
says("all that it had left to send", lambda f: is_done(f, f.v, "tail"))
says("all that it still needed", lambda f: is_done(f, f.arc.head, "head"))
says("had no throughput left", lambda f: f.throughput(f.v, live=False) == 0)
says("lies on no path with room", lambda f: not f.on_path(f.v))
