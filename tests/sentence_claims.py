"""Reads a step's sentence, clause by clause, and checks each against the states around the step.

Every word must belong to some clause, so a sentence cannot change or appear without a check. The
checks use the states' plain data, and none of the code that wrote the sentence. The clauses of the
orders and of the blocking methods are in this one table, so that a sentence which lands in the
wrong method is still read and found false.
"""

# ruff: noqa: E501

import re
from fractions import Fraction
from itertools import pairwise

import networkx as nx

import flowviz as fv

CLAUSES = []
_PARTS = {
    "N": r"(−?(?:\d+/\d+|\d+\.\d+|\d+|∞))",  # a number
    "V": r"(\w+′*)",  # a node
    "L": r"((?:\w+′*|…)(?:(?:, | → )(?:\w+′*|…))*)",  # a list or a path of nodes
    "S": r"(−?[\d/.]*\d(?: [+−] [\d/.]*\d)*)",  # a sum
    "M": r"min\(([^=]*)\) = (−?[\d/.]+\d|\d)",  # a minimum with its workings
}


def number(text):
    return float("inf") if text == "∞" else Fraction(text.replace("−", "-"))


def clause(template):
    """Register a check. It gets the Facts, and a value for each <N>, <V>, <L> and <M>."""
    kinds = re.findall(r"<(\w)>", template)
    pattern = (
        re.escape(template).replace("\\[\\[", "(?:").replace("\\]\\]", ")").replace("\\|", "|")
    )
    pattern = re.compile(re.sub(r"<(\w)>", lambda match: _PARTS[match[1]], pattern))
    return lambda check: CLAUSES.append((pattern, kinds, check))


class Shown(list):
    """A list as a sentence gives it, perhaps with its middle left out."""

    def __eq__(self, whole):
        whole = list(whole)
        if "…" not in self:
            return list(self) == whole
        return self[:-2] == whole[: len(self) - 2] and self[-1] == whole[-1]


def _values(kinds, groups):
    groups = iter(groups)
    for kind in kinds:
        text = next(groups)
        if kind == "M":
            terms = Shown(x if x == "…" else number(x) for x in text.split(", "))
            yield terms, number(next(groups))
        elif kind == "S":
            yield sum(number(term) for term in text.replace(" − ", " + −").split(" + "))
        else:
            yield {"N": number, "V": str, "L": lambda x: Shown(re.split(", | → ", x))}[kind](text)


def false_clauses(text, facts):
    """The clauses that do not hold, and any words that belong to no clause."""
    while text := text.lstrip(" .,:;"):
        found = [(m, kinds, check) for p, kinds, check in CLAUSES if (m := p.match(text))]
        if not found:
            yield f"unread: {text}"
            return
        match, kinds, check = max(found, key=lambda option: option[0].end())
        if not check(facts, *_values(kinds, match.groups())):
            yield match[0]
        text = text[match.end() :]


class Facts:
    """A step: the states `a` before it and `b` after it, its event, and the events so far."""

    def __init__(self, trace, before, after):
        self.a, self.b, self.past = before, after, trace.events[: before.step]
        self.future = trace.events[after.step :]
        self.event = event = trace.events[before.step]
        self.arc = getattr(event, "along", None) or getattr(event, "arc", None)
        self.v = self.arc.tail if self.arc else getattr(event, "node", None)
        self.amount = getattr(event, "amount", None)
        self.room = self.arc and before.residual[self.arc]
        self.d, self.e = before.label, before.excess
        self.changed = {v: k for v, k in after.label.items() if k != before.label.get(v)}
        terminals = before.source, before.sink
        self.active = [v for v in before.net.nodes if self.e[v] > 0 and v not in terminals]
        self.ready = list(before.queue)

    def graph(self, arcs=None, state=None):
        """The arcs with room, among these or among all."""
        state = state or self.a
        graph = nx.MultiDiGraph()
        graph.add_nodes_from(state.net.nodes)
        arcs = state.residual if arcs is None else arcs
        graph.add_edges_from((a.tail, a.head) for a in arcs if state.residual[a] > 0)
        return graph

    def reaches(self, v, w, arcs=None):
        return nx.has_path(self.graph(arcs), v, w)

    def exact(self, v):
        graph, a = self.graph(), self.a
        graph.remove_edges_from(list(graph.out_edges(a.start)))
        for end, base in (a.goal, 0), (a.start, a.n):
            if nx.has_path(graph, v, end):
                return base + nx.shortest_path_length(graph, v, end)
        return None

    def stuck(self, v):
        a = self.a
        return not any(a.admissible(x) and x.head not in a.stalled for x in a.arcs(v))

    def shut(self, v):
        a = self.a
        return all(not a.residual[x] or x.head in {*a.frozen, *a.blocked} for x in a.out[v])

    def on_path(self, v):
        a = self.a
        return self.reaches(a.source, v, a.capacity) and self.reaches(v, a.sink, a.capacity)

    def throughput(self, v, live):
        a = self.a
        usable = self.on_path if live else lambda w: w not in a.removed
        room_in = sum(a.residual[x] for x in a.into[v] if usable(x.tail))
        room_out = sum(a.residual[x] for x in a.out[v] if usable(x.head))
        return room_out if v == a.source else room_in if v == a.sink else min(room_in, room_out)

    def joins(self, v, w, forward=None):
        """Is the step's arc the one from v to w? With `forward`, v → w is its given direction."""
        arc = self.arc if forward in (None, True) else self.arc.reverse
        return (arc.tail, arc.head) == (v, w) and forward in (None, self.arc.forward)

    def last_selected(self, v):
        moves = [e.arc.tail if hasattr(e, "arc") else getattr(e, "node", None) for e in self.past]
        kinds = [e.kind for e in self.past]
        begun = max(k for k, e in enumerate(self.past) if getattr(e, "why", "") == "start")
        return max((k for k in range(begun, len(kinds)) if moves[k] == v), default=-1)

    def is_best(self, key):
        return key(self.v) == min(map(key, self.ready))


def says(template, check=lambda f: True):
    clause(template)(check)


def in_order(f, nodes):
    return [v for v in f.a.order if v in nodes]


def given_arc(f):
    return f.arc if f.arc.forward else f.arc.reverse


# Excess, room and amounts.
says("<V> [[has|still has]] excess <N>", lambda f, v, x: v == f.v and f.e[v] == x > 0)
says("<V> has deficit <N>", lambda f, v, x: v == f.v and -f.e[v] == x < 0)
says("e(<V>) = <N>", lambda f, v, x: v == f.v and -f.e[v] == x < 0)
says(
    "The source saturates <V> → <V>",
    lambda f, v, w: f.joins(v, w) and v == f.a.source and not f.b.residual[f.arc],
)
says("with <N>", lambda f, x: x == f.amount)
says("<N> goes straight to <V>", lambda f, x, w: x == f.amount and w == f.arc.head == f.a.goal)
says("which leaves <V> with excess <N>", lambda f, w, x: w == f.arc.head and f.b.excess[w] == x)
says("which leaves <V> with deficit <N>", lambda f, w, x: w == f.arc.head and f.b.deficit[w] == x)
says("which leaves e(<V>) = <N>", lambda f, w, x: w == f.arc.head and f.b.deficit[w] == x)
says(
    "Its capacity is infinite, so <N> stands in for it: more than any finite cut, so the answer is the same",
    lambda f, x: (
        f.arc.capacity == float("inf")
        and x
        == f.b.flow[f.arc]
        > sum(a.capacity for a in f.a.net.arcs if a.capacity < float("inf"))
    ),
)
says(
    "The sink fills <V> → <V> to capacity",
    lambda f, v, w: f.joins(v, w, True) and v == f.a.sink and not f.b.residual[f.arc],
)
says(
    "The sink lowers <V> → <V> by <N>, to its lower bound <N>",
    lambda f, v, w, x, low: (
        f.joins(v, w, False)
        and w == f.a.sink
        and x == f.amount
        and f.b.flow[f.arc.reverse] == low == f.arc.lower
    ),
)
says(
    "and <V> → <V> is admissible: room <N>, labels <N> and <N>",
    lambda f, v, w, r, x, y: (
        f.joins(v, w) and r == f.room > 0 and (f.d[v], f.d[w]) == (x, y) == (y + 1, y)
    ),
)
says(
    "and (<V>, <V>) is admissible: r = <N>, labels <N> and <N>",
    lambda f, i, j, r, x, y: (
        f.joins(j, i) and r == f.room > 0 and (f.d[i], f.d[j]) == (x, y) == (x, x + 1)
    ),
)
says(
    "[[So|Pulling|so it pushes]] <M>",
    lambda f, m: m[0] == [f.e[f.v], f.room] and m[1] == f.amount == min(m[0]),
)
says(
    "So min(<N>, <N>, Δ − e(<V>) = <N>) = <N>",
    lambda f, e, r, w, fits, x: (
        (e, r, w, fits) == (f.e[f.v], f.room, f.arc.head, f.a.delta - f.e[w])
        and x == f.amount == min(e, r, fits)
    ),
)
says("goes to <V>", lambda f, w: w == f.arc.head and f.arc.forward)
says(
    "goes back to <V>",
    lambda f, w: w == f.arc.head and (f.event.kind == "balance" or not f.arc.forward),
)
says("raises <V> → <V>", lambda f, v, w: f.joins(v, w, True))
says("lowers <V> → <V>", lambda f, v, w: f.joins(v, w, False))
says(
    "[[a saturating push|a cancelling pull|which saturates the arc|This arc is a bottleneck]]",
    lambda f: not f.b.residual[f.arc],
)
says("a non[[saturating push|cancelling pull]]", lambda f: f.b.residual[f.arc] > 0)
says(
    "[[The|the]] flow on <V> → <V> <V> by <N>, from <N> to <N>",
    lambda f, v, w, verb, x, old, new: (
        f.joins(v, w, {"rises": True, "falls": False}[verb])
        and (x, old, new) == (f.amount, f.a.flow[given_arc(f)], f.b.flow[given_arc(f)])
    ),
)

# Why a node is chosen.
says("Lowest label", lambda f: f.is_best(f.d.get))
says("Largest [[excess|deficit]]", lambda f: f.is_best(lambda v: -f.e[v]))
says("Most recently selected", lambda f: f.is_best(lambda v: -f.last_selected(v)))
says("Least recently selected", lambda f: f.is_best(f.last_selected))
says("Chosen at random", lambda f: f.a.options["select"] == "random")
says("<V> is at the front of the queue", lambda f, v: v == f.v == f.ready[0])
says(
    "<V> is active, and any active node may be chosen",
    lambda f, v: v == f.v and v in f.active and "generic" in f.a.method.name,
)
says(
    "<V> has the highest label of the active nodes, <N>",
    lambda f, v, k: v == f.v and k == f.d[v] == max(map(f.d.get, f.ready)),
)
says(
    "<V> has the lowest label of the nodes with excess above Δ/2, <N>",
    lambda f, v, k: (
        v == f.v
        and 2 * f.e[v] > f.a.delta
        and k == f.d[v] == min(f.d[w] for w in f.ready if 2 * f.e[w] > f.a.delta)
    ),
)
says(
    "<V> is the list's first active node",
    lambda f, v: v == f.v == next(w for w in f.a.node_list if w in f.active),
)
says(
    "<V> is the list's first active node that does not wait for a batch",
    lambda f, v: v == f.v == next(w for w in f.a.node_list if w in f.ready),
)
says("It moves to the front of the list", lambda f: f.a.node_list[0] != f.v == f.b.node_list[0])
says(
    "The list is sorted by falling label",
    lambda f: all(f.b.label[v] >= f.b.label[w] for v, w in pairwise(f.b.node_list)),
)
says("and is selected", lambda f: f.b.selected == f.v)
says(
    "Discharge it: push until its excess of <N> is gone, or its arcs run out",
    lambda f, x: x == f.e[f.v],
)
says(
    "Examine it: pull until its deficit of <N> is gone, or its arcs run out",
    lambda f, x: x == -f.e[f.v],
)
says("The queue holds <L>", lambda f, nodes: nodes == f.ready)
says("The queue holds no node", lambda f: not f.ready)


@clause(
    "This phase ends when each has had its turn; a node that joins the queue meanwhile waits for the next"
)
def _(f):
    kinds = [*(event.kind for event in f.future), "phase"]
    turns = [e.node for e in f.future[: kinds.index("phase")] if e.kind == "select"]
    cut_off = {v for e in f.future if e.kind == "set_aside" for v in e.nodes}
    return turns == [v for v in f.ready if v in turns or v not in cut_off]


# Labels.
says("but no admissible arc", lambda f: f.stuck(f.v))


def neighbours(f):
    return {arc.head: f.d[arc.head] for arc in f.a.residual_arcs(f.v)}


says(
    "Its lowest residual neighbour has d(<V>) = <N>",
    lambda f, w, k: neighbours(f).get(w) == k == min(neighbours(f).values()),
)
says("Its only residual neighbour has d(<V>) = <N>", lambda f, w, k: neighbours(f) == {w: k})
says(
    "so d(<V>) rises from <N> to <N>",
    lambda f, v, old, new: f.changed == {v: new} and f.d[v] == old < new,
)
says("It is now above <V>", lambda f, w: w == f.a.start and f.d[f.v] <= f.d[w] < f.b.label[f.v])
says("Every inner node starts at label 0", lambda f: sum(f.b.label.values()) == f.a.n)
says("The labels are set", lambda f: f.b.labelled)
says(
    "Each label is the node's distance [[to|from]] <V> in the residual network",
    lambda f, goal: goal == f.a.goal and all(f.exact(v) in (k, None) for v, k in f.b.label.items()),
)
says(
    "where there is no such path, it is above n",
    lambda f: all(
        k > f.a.n for v, k in f.b.label.items() if v != f.a.start and not f.reaches(v, f.a.goal)
    ),
)
says("d(<V>) = n = <N>", lambda f, v, n: v == f.a.start and n == f.b.label[v] == len(f.a.net.nodes))
says(
    "No node has label <N>, so no node above it can reach <V>",
    lambda f, k, goal: (
        k not in f.d.values()
        and all(f.d[v] > k for v in f.changed)
        and not any(f.reaches(v, goal) for v in f.d if f.d[v] > k)
    ),
)
says("Lift <L> to[[ label|]]", lambda f, nodes: "…" in nodes or set(nodes) == set(f.changed))
says("n = <N>", lambda f, k: set(f.changed.values()) == {k} == {f.a.n})
says("n + <N> = <N>", lambda f, more, k: set(f.changed.values()) == {k} == {f.a.n + more})
says(
    "between <N> and <N>",
    lambda f, low, high: (low, high) == (min(f.changed.values()), max(f.changed.values())),
)
says("at once")
says("so that no pull enters N′ again", lambda f: all(v in f.a.aside for v in f.changed))
says("No label changes", lambda f: not f.changed)
says("The labels are exact already", lambda f: all(f.exact(v) in (k, None) for v, k in f.d.items()))
says("Exact labels give", lambda f: all(f.exact(v) in (k, None) for v, k in f.b.label.items()))
says("d(<V>) = <N>", lambda f, v, k: f.changed.get(v) == k)
says("…")
says(
    "Every node with excess above Δ/2 has run out of arcs",
    lambda f: all(v in f.a.stalled for v in f.active if 2 * f.e[v] > f.a.delta),
)
says(
    "Every active node has run out of arcs",
    lambda f: set(f.active) <= {*f.a.stalled, *getattr(f.a, "aside", ())},
)
says(
    "After every n/2 relabels, all are recomputed",
    lambda f: f.a.counts["relabel"] == f.b.counts["periodic"] * -(-f.a.n // 2),
)
says("All labels are recomputed", lambda f: f.event.why == "periodic")
says(
    "<V> has reached the end of its arc list with <N> left",
    lambda f, v, x: v == f.v and f.stuck(v) and x == f.e[v],
)
says(
    "It is not relabeled: it takes no more flow, and waits for the next batch",
    lambda f: f.v in f.b.stalled and not f.changed,
)
says("The largest excess is <N>", lambda f, x: x == max((f.e[v] for v in f.active), default=0))
says("so Δ = <N>", lambda f, x: x == f.b.delta and all(f.e[v] <= x for v in f.active))
says(
    "at most Δ/2, so Δ is halved to <N>",
    lambda f, x: 2 * x == f.a.delta and all(f.e[v] <= x == f.b.delta for v in f.active),
)
says(
    "Of the nodes with excess above Δ/2, the one with the lowest label goes first",
    lambda f: f.event.kind == "scale",
)

# Minimum flow.
says(
    "numb(<N>) = 0, so <V> has no residual path to a higher label",
    lambda f, k, s: k not in f.d.values() and not any(f.reaches(v, s) for v in f.d if f.d[v] > k),
)
says(
    "N′ gains <L>",
    lambda f, nodes: f.a.aside and nodes == [v for v in f.b.aside if v not in f.a.aside],
)
says("N′ starts with <L>", lambda f, nodes: not f.a.aside and nodes == f.b.aside)
says("The method does no more work on the nodes of N′", lambda f: not f.b.aside & f.b.queue)
says(
    "No node outside N′ is active, so the value <N> is already least",
    lambda f, x: (
        set(f.active) <= f.a.aside and x == f.a.value == fv.run(f.a.net, "min-paths").value
    ),
)
says(
    "To make a flow of it, the deficit at <L> goes back to <V> along paths",
    lambda f, nodes, t: set(nodes) == set(f.active) and t == f.a.sink,
)


def path_nodes(f):
    return [f.event.arcs[0].tail, *(arc.head for arc in f.event.arcs)]


def rooms(f):
    return [f.a.residual[arc] for arc in f.event.arcs]


says(
    "The deficit at <V> goes back along <L>: <M>",
    lambda f, j, path, m: (
        path == path_nodes(f)
        and j == path[0]
        and m[0] == [f.e[j], *rooms(f)]
        and m[1] == f.amount == min(f.e[j], *rooms(f))
    ),
)


# Paths.
def is_shortest(f):
    return len(f.event.arcs) == nx.shortest_path_length(f.graph(), f.a.start, f.a.goal)


says("A shortest augmenting path is <L>", lambda f, path: path == path_nodes(f) and is_shortest(f))
says(
    "A shortest decreasing path is <L>",
    lambda f, path: path == path_nodes(f)[::-1] and is_shortest(f),
)
says("A decreasing path is <L>", lambda f, path: path == path_nodes(f)[::-1])
says(
    "The search has reached the sink, by <L>",
    lambda f, path: path == path_nodes(f) and path[-1] == f.a.sink,
)
says(
    "Its residual capacity is <M>",
    lambda f, m: (
        m[0] == rooms(f)[:: -1 if f.a.start == f.a.sink else 1]
        and m[1] == f.amount == min(rooms(f))
    ),
)


@clause("Arc <N> of <N> on the path")
def _(f, k, length):
    path = f.past[-int(k)]
    return path.kind == "path" and len(path.arcs) == length and path.arcs[int(k) - 1] is f.arc


def usable_arcs(f):
    return [
        a
        for a in f.a.out[f.v]
        if f.a.residual[a] and a.head not in {*f.a.removed, *f.a.frozen, *f.a.blocked}
    ]


says(
    "The first arc out of <V> that is still of use has room <N>",
    lambda f, v, r: v == f.v and r == f.room and usable_arcs(f)[0] is f.arc,
)
says(
    "An arc out of <V> that is still of use has room <N>",
    lambda f, v, r: v == f.v and r == f.room and f.arc in usable_arcs(f),
)
says("so the path goes on to <V>", lambda f, w: w == f.b.path[-1].head)
says("No arc with room leads on from <V>", lambda f, v: v == f.v and not usable_arcs(f))
says(
    "No path with room leads from <V> to <V>",
    lambda f, v, t: (v, t) == (f.v, f.a.sink) and not f.reaches(v, t, f.a.capacity),
)
says("so it is deleted from the layered network", lambda f: f.v in f.b.removed)
says("so the flow is blocking", lambda f: not f.reaches(f.a.source, f.a.sink, f.a.capacity))

# Phases.
says("The flow has value <N>", lambda f, x: x == f.a.value)
says(
    "Its residual network has an arc wherever flow can be added, and a reverse arc wherever flow can be taken back"
)
says(
    "A breadth-first search from <V> in the residual network",
    lambda f, s: f.b.level == nx.shortest_path_length(f.graph(), s),
)
says(
    "gives each node its level ℓ. <V> is at level <N>",
    lambda f, t, k: t == f.a.sink and f.b.level[t] == k,
)
says(
    "reaches only <L>. No augmenting path is left",
    lambda f, nodes: nodes == f.b.level and f.a.sink not in f.b.level,
)


@clause("Keep the residual arcs that go one level up and lead on to <V>: <N> arc[[s|]]")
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
says("Now find a blocking flow in it")
says(
    "The blocking flow of <N> is added to the flow: <N> + <N> = <N>",
    lambda f, gain, old, again, new: (
        gain == again == sum(f.a.sent[a] for a in f.a.out[f.a.source])
        and old + gain == new == f.b.value
    ),
)
says(
    "Every augmenting path is now longer than <N> arc[[s|]]",
    lambda f, k: (
        k
        == f.a.level[f.a.sink]
        < nx.shortest_path_length(f.graph(), f.a.source).get(f.a.sink, f.a.n)
    ),
)

# Karzanov's method and the wave.
says(
    "and its [[active|current]] arc, to <V>, has room <N>",
    lambda f, w, r: (w, r) == (f.arc.head, f.room) and usable_arcs(f)[0] is f.arc,
)
says("and an arc to <V> with room <N>", lambda f, w, r: (w, r) == (f.arc.head, f.room))
says("There is excess at <L>", lambda f, nodes: nodes == in_order(f, f.active))
says(
    "In topological order, each node passes on all it can, but none over a frozen arc",
    lambda f: f.event.name == "pushing",
)
says(
    "In topological order, each node passes on all it can, but none to a blocked node",
    lambda f: f.event.name == "increase",
)
says(
    "No excess can move on[[, so what is left must go back|]]", lambda f: all(map(f.shut, f.active))
)
says(
    "<V> is the last node in topological order that holds some, so it is balanced",
    lambda f, v: v == in_order(f, f.active)[-1] == f.future[0].arc.head,
)
says("<V> cannot pass on its excess of <N>", lambda f, v, x: v == f.v and x == f.e[v] and f.shut(v))
says(
    "Its newest arrival is <N> from <V>, so <M>",
    lambda f, x, u, m: (
        f.a.in_stack[f.v][-1] == (f.event.arc, x)
        and u == f.arc.head
        and m == ([x, f.e[f.v]], f.amount)
        and f.amount == min(m[0])
    ),
)
says(
    "<V> is balanced, and every path from it to <V> has a saturated arc",
    lambda f, v, t: v == f.v and not f.e[v] and not f.reaches(v, t, f.a.capacity),
)
says(
    "What enters it from <L> is frozen, so no excess can come to <V> again",
    lambda f, tails, v: v in f.b.frozen and tails == dict.fromkeys(arc.tail for arc in f.a.into[v]),
)
says("but each arc out of it is saturated or leads to a blocked node", lambda f: f.shut(f.v))
says("but no arc leaves it", lambda f: not f.a.out[f.v])
says("It is blocked, and will send the excess back", lambda f: f.v in f.b.blocked)
says(
    "Blocked and unbalanced: <L>",
    lambda f, nodes: nodes == (in_order(f, f.a.blocked & f.active) or ["none"]),
)
says(
    "In reverse topological order, each blocked node sends its excess back",
    lambda f: f.event.name == "decrease",
)
says(
    "<V> is blocked, with excess <N>", lambda f, v, x: v == f.v and v in f.a.blocked and x == f.e[v]
)
says(
    "The arc from <V> carries <N>, so <M>",
    lambda f, u, x, m: (
        u == f.arc.head
        and x == f.a.sent[f.event.arc]
        and m == ([x, f.e[f.v]], f.amount)
        and f.amount == min(m[0])
    ),
)
says(
    "The lowest level on stack U is <N>",
    lambda f, k: k == min(f.a.level[v] for v in f.active if v not in f.a.blocked),
)
says(
    "The highest level on stack B is <N>",
    lambda f, k: k == max(f.a.level[v] for v in f.active if v in f.a.blocked),
)
says(
    "Its nodes come off the top into the working set S: <L>",
    lambda f, nodes: nodes == f.b.working_set and len({f.a.level[v] for v in f.b.working_set}) == 1,
)
says("The working set S is now {<L>}", lambda f, nodes: nodes == f.b.working_set)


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
    "Towards the sink: <V> passes <N> on to <V>",
    lambda f, v, x, w: f.joins(v, w) and x == f.amount and f.a.level[v] >= f.a.level[f.a.selected],
)
says(
    "From the source's side: <V> draws <N> from <V>",
    lambda f, w, x, v: f.joins(v, w) and x == f.amount and f.a.level[w] <= f.a.level[f.a.selected],
)
says("over an arc with room <N>", lambda f, r: r == f.room)
says("<V> has throughput 0", lambda f, v: v == f.v and f.throughput(v, live=False) == 0)
says("<V> lies on no path with room", lambda f, v: v == f.v and not f.on_path(v))

# The feasibility stage and the certificates.
says(
    "Take out the lower bounds and add a return arc <V> → <V>",
    lambda f, t, s: (
        (t, s) == (f.a.sink, f.a.source)
        and (t, s, (0, float("inf"))) in f.b.net.rows()
        and not f.b.net.has_lower_bounds
    ),
)
says(
    "What the bounds leave over at a node comes from a new source; what they lack goes to a new sink. A flow is feasible if it saturates all those arcs"
)
says("Every arc out of <V> is saturated", lambda f, s: s == f.a.source and not f.a.residual_arcs(s))
says(
    "With the lower bounds added back, this is a feasible flow in the given network",
    lambda f: min(f.b.residual.values()) >= 0,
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


def lets_out(side, net):
    """The least and the most that can leave a set of nodes."""
    out = [a for a in net.arcs if a.tail in side and a.head not in side]
    back = [a for a in net.arcs if a.head in side and a.tail not in side]
    return (
        sum(a.lower for a in out) - sum(a.capacity for a in back),
        sum(a.capacity for a in out) - sum(a.lower for a in back),
    )


says(
    "The flow of value <N> is maximum: the cut around {<L>} lets out at most",
    lambda f, x, side: x == f.b.value == lets_out(side, f.b.net)[1],
)
says(
    "The flow of value <N> is minimum: the cut around {<L>} must let out",
    lambda f, x, side: x == f.b.value == lets_out(side, f.b.net)[0],
)
says("<S>", lambda f, x: f.event.kind == "finish" and x == f.b.value)
says("<S> = <N>", lambda f, x, y: f.event.kind == "finish" and x == y == f.b.value)
says(
    "The value is negative because the net flow runs from the sink to the source",
    lambda f: f.b.value < 0,
)
