"""Ford and Fulkerson's choices of path, a user's function among them."""

from itertools import cycle

import pytest
from oracles import by_networkx, network

import flowviz as fv
from flowviz.core.proof import counts
from flowviz.methods.ford_fulkerson import capacity_scaling, depth_first, ford_fulkerson
from flowviz.methods.parts.scale import Scale

ZIGZAG = fv.example("zigzag")


def across(state):
    middle = state.net.arcs[2]
    return ["s", "a", "b", "t"] if state.residual[middle] else ["s", "b", "a", "t"]


def amounts(trace):
    return [event.amount for event in trace.events if event.kind == "path"]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("depth-first", [1, 99, 99, 1]),
        ("widest", [100, 100]),
        ("scaling", [100, 100]),
        (across, [1] * 200),
    ],
)
def test_the_choice_decides_the_number_of_paths_on_the_zigzag(path, expected):
    assert amounts(fv.run(ZIGZAG, "ford-fulkerson", path=path)) == expected


def test_scaling_halves_from_the_largest_power_of_two_in_the_finest_unit():
    trace = fv.run(network("s a 7/3, a t 5/3, a t 1/3"), "ford-fulkerson", path="scaling")
    assert [3 * event.delta for event in trace.events if event.kind == "scale"] == [4, 2, 1]
    assert [(c.value, c.bound) for c in counts(trace[-1])] == [(2, 18), (4, None), (3, 3)]


def test_a_long_path_needs_no_recursion():
    net = fv.Network([(k, k + 1, 1) for k in range(1500)], 0, 1500)
    assert fv.run(net, "ford-fulkerson", path="widest").value == 1


def test_a_function_may_give_arcs_or_yield_nodes_and_the_roomiest_parallel_arc_is_meant():
    net = network("s a 2, s a 5, a t 9")
    by_arcs = fv.run(net, "ford-fulkerson", path=depth_first)
    by_nodes = fv.run(net, "ford-fulkerson", path=lambda state: iter("sat"))
    assert (amounts(by_arcs), amounts(by_nodes)) == ([2, 5], [5, 2])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "After step 0, mine(state) returned None. It must return an augmenting path"),
        ([], "One is left: ['s', 'a', 't']"),
        ("s a t", "as a list of nodes"),
        ({"s", "a", "t"}, "as a list of nodes"),
        (["s"], "leads from s to t"),
        (["t", "a", "s"], "leads from s to t"),
        (["s", "x", "t"], "There is no node 'x'"),
        ([["s", "a"], ["a", "t"]], "There is no node ['s', 'a']"),
        (["s", "t"], "No arc joins s and t"),
        (["s", "b", "a", "t"], "a → b carries no flow, so nothing can go back on it"),
        (["s", "a", "b", "t"], "'b', 't']. The arc a → b is saturated"),
        (cycle("sa"), "leads from s to t"),
        (["s", "a", "b", "a", "t"], "comes to a twice"),
        ([ZIGZAG.arcs[0], ZIGZAG.arcs[4]], "b → t does not continue s → a"),
        ([ZIGZAG.arcs[0], "t"], "'t' is not an arc of this network"),
        (fv.example("diamond").arcs[:1], "not an arc of this network"),
    ],
)  # fmt: skip
def test_an_answer_that_is_no_residual_path_is_refused(answer, words):
    def mine(state):
        return answer

    with pytest.raises(fv.FlowvizError) as caught:
        fv.run(ZIGZAG, "ford-fulkerson", path=mine)
    assert words in str(caught.value)


def test_a_function_that_fails_or_never_returns_is_reported():
    def circling(state):
        v = "s"
        while v != "t":
            v = "b" if v == "a" else "a"

    with pytest.raises(fv.FlowvizError, match="lines without returning"):
        fv.run(ZIGZAG, "ford-fulkerson", path=circling)
    with pytest.raises(fv.FlowvizError, match=r"<lambda>\(state\) raised TypeError"):
        fv.run(ZIGZAG, "ford-fulkerson", path=lambda graph, s, t: [])


def test_a_slow_function_is_not_taken_for_an_endless_one():
    def slow(state):
        for _ in range(500):
            pass
        return across(state)

    assert fv.run(ZIGZAG, "ford-fulkerson", path=slow, max_steps=1000).value == 200


@pytest.mark.slow
def test_a_run_that_would_take_for_ever_stops_at_a_limit_that_can_be_raised():
    net = network("s a 1e12, s b 1e12, a b 1, a t 1e12, b t 1e12")
    trace = fv.run(net, "ford-fulkerson", path=across)
    assert (len(trace), trace.fault.rule, trace[-1].value) == (20_001, "step limit", 5_000)
    assert len(fv.run(net, "ford-fulkerson", path=across, max_steps=20_100)) == 20_101


def test_a_trace_keeps_the_name_of_the_function_and_all_its_steps():
    trace = fv.run(ZIGZAG, "ford-fulkerson", path=across)
    back = fv.load_trace(trace.to_json())
    assert (back.events, back.options["path"].__name__) == (trace.events, "across")
    assert back.to_json() == trace.to_json()
    with pytest.raises(fv.FlowvizError, match=r"^A saved trace does not hold the function across"):
        fv.run(back.network, back.algorithm, **back.options)


def test_a_students_copy_is_held_to_the_chosen_kind_of_path():
    def mine(state):
        yield from ford_fulkerson(state, depth_first)

    net = fv.example("pipeline")
    assert fv.run(net, mine, rules="ford-fulkerson").value == by_networkx(net)
    assert fv.run(net, capacity_scaling, rules="ford-fulkerson", path="scaling").fault is None
    for path, rule in ("widest", "widest path"), ("scaling", "room of at least Δ"):
        assert fv.run(ZIGZAG, mine, rules="ford-fulkerson", path=path).fault.rule == rule


def test_delta_is_not_halved_while_a_path_has_room_for_it():
    def too_early(state):
        yield Scale(4)
        yield Scale(2)

    trace = fv.run(fv.parse("s a 4\na t 5"), too_early, rules="ford-fulkerson", path="scaling")
    assert (len(trace), trace.fault.rule) == (2, "halving Δ")
    assert "s → a → t still has room for Δ = 4" in trace.fault.message
