import pytest
from rule_cases import built_in_runs

import flowviz as fv


def moves(trace):
    found = [e for e in trace.events if e.kind in ("push", "relabel")]
    return [e for e in found if e.kind == "relabel" or e.arc.tail != trace.network.source]


def by_the_book(state):
    """The walk with a list of its own, which moves a node only after emptying it."""
    yield from fv.run(state.net, "fifo").events[: len(state.residual_arcs(state.source)) + 1]
    inner = [v for v in state.net.nodes if v not in (state.source, state.sink)]
    nodes, i = sorted(inner, key=lambda v: -state.label[v]), 0
    while i < len(nodes):
        v = nodes[i]
        old = state.label[v]
        while state.excess[v]:
            arcs = state.residual_arcs(v)
            if arc := next(filter(state.admissible, arcs), None):
                yield fv.Push(arc, min(state.excess[v], state.residual[arc]))
            else:
                yield fv.Relabel(v, 1 + min(state.label[arc.head] for arc in arcs))
        if state.label[v] > old:
            nodes.insert(0, nodes.pop(i))
            i = 0
        i += 1


def test_the_counts_on_the_pipeline():
    kinds = [event.kind for event in moves(fv.run(fv.example("pipeline"), "relabel-to-front"))]
    assert (kinds.count("push"), kinds.count("relabel")) == (8, 3)


@pytest.mark.parametrize("seed", range(12))
def test_it_makes_the_moves_of_the_textbooks_walk(seed):
    net = fv.family("random", 12, seed)
    theirs = fv.run(net, by_the_book, rules="relabel-to-front")
    assert theirs.fault is None and moves(theirs) == moves(fv.run(net, "relabel-to-front"))


def test_no_node_is_emptied_twice_between_two_relabelings():
    for trace, _ in built_in_runs("relabel-to-front", 24):
        emptied = set()
        for event, state in zip(trace.events, trace.recording.walk(1), strict=True):
            if event.kind in ("relabel", "set_labels"):
                emptied.clear()
            elif event.kind == "push" and state.residual[event.arc]:
                assert event.arc.tail not in emptied
                emptied.add(event.arc.tail)


def test_a_move_out_of_the_lists_order_is_refused():
    verdict = fv.check(fv.parse("s a 2\ns b 2\na t 2\nb t 2"), "push b t 2", "relabel-to-front")
    assert "The list is a, b. a comes before b in it" in verdict.message
