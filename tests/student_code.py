"""Generators as students write them: right ones, and each with one typical bug."""

from flowviz import Balance, Block, Freeze, Pull, Push, Relabel, SetLabels


def flood(state):
    for arc in state.residual_arcs(state.source):
        yield Push(arc, state.residual[arc])


def step(state, v):
    arcs = state.residual_arcs(v)
    for arc in arcs:
        if state.admissible(arc):
            yield Push(arc, min(state.excess[v], state.residual[arc]))
            return
    yield Relabel(v, 1 + min(state.label[arc.head] for arc in arcs))


def generic(state):
    yield from flood(state)
    while state.active:
        yield from step(state, state.active[-1])


def fifo(state):
    yield from flood(state)
    while state.active:
        yield from step(state, state.active[0])


def highest_label(state):
    yield from flood(state)
    while state.active:
        yield from step(state, max(reversed(state.active), key=state.label.get))


def labels_first(state):
    yield SetLabels({v: state.n if v == state.source else 0 for v in state.label})
    yield from generic(state)


def pushing_pass(state):
    for v in state.order:
        for arc in reversed(state.out[v]):
            closed = arc.head in state.frozen or arc.head in state.blocked
            if not closed and (amount := min(state.excess[v], state.residual[arc])):
                yield Push(arc, amount)


def karzanov(state, entry=-1, freeze=True, which=-1):
    for arc in state.out[state.source]:
        yield Push(arc, state.residual[arc])
    yield from pushing_pass(state)
    while state.active:
        v = [v for v in state.order if state.excess[v]][which]
        while state.excess[v]:
            arc, held = state.in_stack[v][entry]
            yield Balance(arc, min(held, state.excess[v]))
        if freeze:
            yield Freeze(v)
        yield from pushing_pass(state)


def wave(state, block=True, mind_blocked=True):
    for arc in state.out[state.source]:
        yield Push(arc, state.residual[arc])
    while state.active:
        for v in (v for v in state.order if v not in state.blocked):
            for arc in reversed(state.out[v]):
                amount = min(state.excess[v], state.residual[arc])
                if amount and not (mind_blocked and arc.head in state.blocked):
                    yield Push(arc, amount)
            if state.excess[v] and block:
                yield Block(v)
        for v in reversed(state.order):
            for arc in reversed(state.into[v]):
                amount = min(state.excess[v], state.sent[arc])
                if amount and (v in state.blocked or not block):
                    yield Balance(arc, amount)


def minimum(state, room=lambda state, arc: state.residual[arc]):
    for arc in state.residual_arcs(state.sink):
        yield Pull(arc, state.residual[arc])
    while state.active:
        j = state.active[0]
        arcs = state.residual_arcs(j)
        if arc := next(filter(state.admissible, arcs), None):
            yield Pull(arc, min(-state.deficit[j], room(state, arc)))
        else:
            yield Relabel(j, 1 + min(state.label[arc.head] for arc in arcs))


def variant(state, *, amount=min, usable=None, arcs_of=None, plus=1, active=None):
    """Generic push-relabel, with each of its decisions open to a mistake."""
    yield from flood(state)
    while nodes := active(state) if active else state.active:
        v = nodes[0]
        arcs = (arcs_of or state.residual_arcs)(v)
        if arc := next(filter(usable or state.admissible, arcs), None):
            yield Push(arc, amount(state.excess[v], state.residual[arc]))
        else:
            yield Relabel(v, plus + min(state.label[arc.head] for arc in arcs))


def pushes_all_the_room(state):
    yield from variant(state, amount=lambda excess, room: room)


def pushes_all_the_excess(state):
    yield from variant(state, amount=lambda excess, room: excess)


def pushes_one_unit(state):
    yield from variant(state, amount=lambda excess, room: 1)


def pushes_on_the_level(state):
    d = state.label
    yield from variant(state, usable=lambda arc: d[arc.tail] >= d[arc.head])


def forgets_reverse_arcs(state):
    def forward(v):
        return [arc for arc in state.residual_arcs(v) if arc.forward] or state.residual_arcs(v)

    yield from variant(state, arcs_of=forward)


def counts_saturated_arcs(state):
    yield from variant(state, arcs_of=state.arcs)


def relabels_without_the_one(state):
    yield from variant(state, plus=0)


def relabels_too_early(state):
    yield from variant(state, usable=lambda a: a is state.arcs(a.tail)[0] and state.admissible(a))


def discharges_the_sink(state):
    yield from variant(state, active=lambda s: [v for v in s.net.nodes if s.excess[v] > 0][::-1])


def stops_at_label_n(state):
    yield from variant(state, active=lambda s: [v for v in s.active if s.label[v] < s.n])


def floods_one_arc(state):
    arc = state.residual_arcs(state.source)[0]
    yield Push(arc, state.residual[arc])
    while state.active:
        yield from step(state, state.active[0])


def relabels_an_empty_node(state):
    yield from flood(state)
    while state.active:
        v = state.active[0]
        for arc in state.arcs(v):
            if state.excess[v] and state.admissible(arc):
                yield Push(arc, min(state.excess[v], state.residual[arc]))
        yield Relabel(v, 1 + min(state.label[arc.head] for arc in state.residual_arcs(v)))


def balances_oldest_first(state):
    yield from karzanov(state, entry=0)


def forgets_to_freeze(state):
    yield from karzanov(state, freeze=False)


def balances_the_first_node(state):
    yield from karzanov(state, which=0)


def forgets_to_block(state):
    yield from wave(state, block=False)


def pushes_into_a_blocked_node(state):
    yield from wave(state, mind_blocked=False)


def pulls_below_the_lower_bound(state):
    yield from minimum(state, lambda s, arc: s.residual[arc] + (0 if arc.forward else arc.lower))
