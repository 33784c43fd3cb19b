"""The clauses of the feasibility stage and of the certificates."""

# ruff: noqa: E501

import networkx as nx

from .reader import clause, says

INF = float("inf")


# The feasibility stage.
def bounds_at(f, v):
    net = f.b.given.net
    return sum(a.lower for a in net.entering[v]), sum(a.lower for a in net.leaving[v])


def new_arcs(f):
    return [(a.tail, a.head, a.capacity) for a in f.b.net.arcs[len(f.b.given.net.arcs) :]]


def return_arcs(f):
    return [(v, w) for v, w, capacity in new_arcs(f) if capacity == INF]


says(
    "The lower bounds came off the capacities and left supplies, in − out: <N> − <N> = <N> at <V>",
    lambda f, into, out, b, v: (
        (into, out) == bounds_at(f, v)
        and into - out == b
        and all(f.b.net.arcs[a.index].capacity == a.capacity - a.lower for a in f.a.net.arcs)
    ),
)


@clause("Supplies come from <V>, or go to <V> if negative")
def _(f, s, t):
    supply = {v: bounds_at(f, v)[0] - bounds_at(f, v)[1] for v in f.b.given.net.nodes}
    due = {(s, v, b) if b > 0 else (v, t, -b) for v, b in supply.items() if b}
    return (s, t) == (f.b.source, f.b.sink) and due == {a for a in new_arcs(f) if a[2] < INF}


says(
    "At each node, the lower bounds in − out leave no supply",
    lambda f: len(new_arcs(f)) == len(return_arcs(f)),
)
says(
    "A return arc <V> → <V> was added",
    lambda f, t, s: return_arcs(f) == [(t, s)] == [(f.a.sink, f.a.source)],
)
says("Return arcs join <V> and <V> both ways", lambda f, t, s: return_arcs(f) == [(t, s), (s, t)])
says(
    "Every arc out of <V> was saturated, so every supply was met",
    lambda f, s: s == f.a.source and not f.a.residual_arcs(s),
)
says(
    "With the lower bounds added back, this is a feasible flow of value <N>",
    lambda f, x: x == f.b.value and min(f.b.residual.values()) >= 0,
)
says(
    "We start from a flow of value <N> that keeps every arc between its lower bound and its capacity",
    lambda f, x: x == f.b.value and min(f.b.residual.values()) >= 0,
)
says(
    "The flow of value <N> is blocking: every path from <V> to <V> has one of the marked arcs, and they are saturated",
    lambda f, x, s, t: (
        x == f.b.value
        and all(f.b.flow[a] == a.capacity for a in f.event.arcs)
        and not nx.has_path(
            nx.DiGraph(
                [(s, s), (t, t), *[(a.tail, a.head) for a in f.a.net.arcs if a not in f.event.arcs]]
            ),
            s,
            t,
        )
    ),
)


# Cuts.
def leaving(f):
    side = f.event.nodes
    return [a for a in f.b.net.arcs if a.tail in side and a.head not in side]


def entering(f):
    side = f.event.nodes
    return [a for a in f.b.net.arcs if a.head in side and a.tail not in side]


def lower(arcs):
    return sum(a.lower for a in arcs)


def capacity(arcs):
    return sum(a.capacity for a in arcs)


def is_side(f, text):
    nodes = f.event.nodes
    if text == "the source's side":
        return f.b.source in nodes and f.b.sink not in nodes
    shown = text.removeprefix("the set ").strip("{}").split(", ")
    return shown in (list(nodes), [*nodes[:6], f"… {len(nodes)} nodes"])


def are_full(f, arcs):
    return all(f.b.flow[a] == a.capacity for a in arcs)


def are_lowest(f, arcs):
    return all(f.b.flow[a] == a.lower for a in arcs)


def are_empty(f, arcs):
    return not any(f.b.flow[a] for a in arcs)


says(
    "The flow of value <N> is maximum",
    lambda f, x: x == f.b.value == capacity(leaving(f)) - lower(entering(f)),
)
says(
    "The flow of value <N> is minimum",
    lambda f, x: x == f.b.value == lower(leaving(f)) - capacity(entering(f)),
)
says("no arc leaves <Z>", lambda f, side: is_side(f, side) and not leaving(f))
says(
    "it saturates the arcs that leave <Z>",
    lambda f, side: is_side(f, side) and are_full(f, leaving(f)),
)
says(
    "the arcs that leave <Z> are at their lower bounds",
    lambda f, side: is_side(f, side) and are_lowest(f, leaving(f)),
)
says("<S>[[ in all|]]", lambda f, x: f.event.kind == "finish" and x == f.b.value)
says(
    "<S> = <N>[[ in all|]]",
    lambda f, x, y: f.event.kind == "finish" and x == y == f.b.value,
)
says("No arc enters that side", lambda f: not entering(f))
says(
    "Arc <V> → <V> enters, so it carries nothing out and does not count",
    lambda f, v, w: (
        [(a.tail, a.head) for a in entering(f)] == [(v, w)] and are_empty(f, entering(f))
    ),
)
says(
    "The arcs that enter carry nothing out, so they do not count",
    lambda f: len(entering(f)) > 1 and are_empty(f, entering(f)),
)
says(
    "Arcs that enter must bring back their lower bounds, which count negatively",
    lambda f: lower(entering(f)) and are_lowest(f, entering(f)),
)
says(
    "Arcs that enter bring back their full capacities, which count negatively",
    lambda f: entering(f) and are_full(f, entering(f)),
)

says("The net flow runs from the sink to the source", lambda f: f.b.value < 0)

# No optimum.
says(
    "The network is unbounded: every arc of the path <P> has infinite capacity, so the value can [[rise|fall]] without end",
    lambda f, path: path == f.event.nodes and all(a.capacity == INF for a in f.event.arcs),
)
says("The network is infeasible: <Z>", is_side)
says("The network is infeasible: <V>", lambda f, v: (v,) == f.event.nodes)
says(
    "must send <N> and can receive <N>",
    lambda f, x, y: lower(leaving(f)) == x > y == capacity(entering(f)),
)
says(
    "must receive <N> and can send <N>",
    lambda f, x, y: lower(entering(f)) == x > y == capacity(leaving(f)),
)
for verb, arcs in ("leave", leaving), ("enter", entering):
    says(
        f"Arcs that {verb} count with their lower bounds (<S>)",
        lambda f, x, arcs=arcs: x == lower(arcs(f)),
    )
    says(
        f"and arcs that {verb} with their capacities (<S>)",
        lambda f, x, arcs=arcs: x == capacity(arcs(f)),
    )
    says(f"and no arc {verb}s", lambda f, arcs=arcs: not arcs(f))
