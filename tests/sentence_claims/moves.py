"""The clauses about moves and paths, which all methods share."""

import networkx as nx

from .reader import clause, says, total

INF = float("inf")


def rose(change):
    return change[0] < change[1]


def fell(change):
    return change[0] > change[1]


def given_arc(f):
    return f.arc if f.arc.forward else f.arc.reverse


def is_named(f, v, w):
    return (v, w) == (given_arc(f).tail, given_arc(f).head)


def flow(f):
    return f.moved(lambda state: state.flow[given_arc(f)])


def phase_flow(f):
    return f.moved(lambda state: state.sent[f.event.arc])


def excess(f, v):
    return f.moved(lambda state: state.excess[v])


def deficit(f, v):
    return f.moved(lambda state: state.deficit[v])


# What changed. A flow that is not named is on the arc as it is given.
for verb, went in ("rose", rose), ("fell", fell):
    says(
        f"[[The|and the]] flow {verb} <C>",
        lambda f, c, went=went: went(c) and c == flow(f) and f.event.arc.forward,
    )
    says(
        f"[[The|the|and the]] flow on <V> → <V> {verb} <C>",
        lambda f, v, w, c, went=went: went(c) and c == flow(f) and is_named(f, v, w),
    )
    says(
        f"[[This|and this]] phase's flow {verb} <C>",
        lambda f, c, went=went: went(c) and c == phase_flow(f),
    )
    says(
        f"[[The|the|and the]] flow on the given arc <V> → <V> {verb} by <N>",
        lambda f, v, w, x, went=went: (
            went(flow(f)) and x == abs(flow(f)[1] - flow(f)[0]) and is_named(f, v, w)
        ),
    )
    says(
        f"[[The|and the]] value {verb} <C>",
        lambda f, c, went=went: went(c) and c == (f.a.value, f.b.value),
    )
says(
    "this phase's flow on <V> → <V> rose <C>",
    lambda f, v, w, c: f.joins(v, w) and rose(c) and c == phase_flow(f),
)
says("Its excess fell <C>", lambda f, c: fell(c) and c == excess(f, f.v))
says("[[The|and the]] excess at <V> rose <C>", lambda f, w, c: rose(c) and c == excess(f, w))
says("Its deficit shrank <C>", lambda f, c: rose(c) and c == deficit(f, f.v))
says("[[The|and the]] deficit at <V> grew <C>", lambda f, w, c: fell(c) and c == deficit(f, w))

# Who moved how much, and where to.
says("<V>", lambda f, v: v == f.v)
says("It", lambda f: f.v is not None)
says("[[has|still has]] excess <N>", lambda f, x: f.e[f.v] == x > 0)


def is_least(f, held, limit, x):
    return held == f.e[f.v] and x == f.amount == min(held, limit)


says(
    "pushed min(excess <N>, room <N>) = <N>",
    lambda f, e, r, x: r == f.room and is_least(f, e, r, x),
)
says(
    "pulled min(|<N>|, room <N>) = <N>",
    lambda f, e, r, x: r == f.room and is_least(f, -e, r, x),
)
says("[[pushed|so it returned]] all its excess", lambda f: f.amount == f.e[f.v])
says("pulled all its deficit", lambda f: f.amount == f.e[f.v])
says("[[pushed|pulled]] as much as would fit", lambda f: f.amount == f.room < f.e[f.v])
says("to <V>", lambda f, w: w == f.arc.head and (f.arc.forward or f.event.kind == "balance"))
says("back to <V>", lambda f, w: w == f.arc.head and not f.arc.forward)
says(
    "[[a saturating push|a cancelling pull|and saturated it|This arc was a bottleneck]]",
    lambda f: not f.b.residual[f.arc],
)
says("a non[[saturating push|cancelling pull]]", lambda f: f.b.residual[f.arc] > 0)

# The first moves.
says("The source saturated its arc", lambda f: f.v == f.a.source and not f.b.residual[f.arc])
says("The sink filled its arc", lambda f: f.v == f.a.sink and f.b.flow[f.arc] == f.arc.capacity)
says(
    "The sink lowered its arc from <V> to the lower bound",
    lambda f, v: f.joins(v, f.a.sink, False) and f.b.flow[f.arc.reverse] == f.arc.lower,
)
says(
    "Arc <V> → <V> is infinite, so <N> stands in for its capacity: more than any finite cut",
    lambda f, v, w, x: (
        f.joins(v, w, True)
        and f.arc.capacity == INF
        and x == f.b.flow[f.arc] > sum(a.capacity for a in f.a.net.arcs if a.capacity < INF)
    ),
)


# Paths.
def path_nodes(f):
    return [f.event.arcs[0].tail, *(arc.head for arc in f.event.arcs)]


def is_path_room(f, room, way=1):
    terms, least = [total(term) for term in room[0]], room[1]
    rooms = [f.a.residual[arc] for arc in f.event.arcs][::way]
    return terms in (rooms, [least]) and least == min(rooms)


def is_shortest(f):
    return len(f.event.arcs) == nx.shortest_path_length(f.graph(), f.a.start, f.a.goal)


says("A shortest augmenting path is <P>", lambda f, path: path == path_nodes(f) and is_shortest(f))
says(
    "A shortest decreasing path is <P>",
    lambda f, path: path == path_nodes(f)[::-1] and is_shortest(f),
)
says("A decreasing path is <P>", lambda f, path: path == path_nodes(f)[::-1])
says(
    "The search reached the sink by <P>",
    lambda f, path: path == path_nodes(f) and path[-1] == f.a.sink,
)
says(
    "Its residual capacity is <M>",
    lambda f, m: is_path_room(f, m, -1 if f.a.start == f.a.sink else 1) and m[1] == f.amount,
)
says(
    "<V> has deficit <N>, and the path <P> has room <M>. So <N> will go back to <V>",
    lambda f, j, e, path, m, x, t: (
        path == path_nodes(f)
        and (j, t) == (path[0], path[-1])
        and e == -f.e[j]
        and is_path_room(f, m)
        and x == f.amount == min(-e, m[1])
    ),
)
says("The pulls will start at the sink", lambda f: f.event.arcs[0].tail == f.a.sink)
says("A move [[pushed|pulled]] <N>", lambda f, x: x == f.amount)


@clause("Move <N> of <N> along the path [[pushed|pulled]] <N>")
def _(f, k, length, x):
    path = f.past[-int(k)]
    return x == f.amount and len(path.arcs) == length and path.arcs[int(k) - 1] is f.arc
