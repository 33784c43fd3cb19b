from itertools import combinations, count as numbers, pairwise
from math import inf

import pytest
from course.lectures import (
    Lecture,
    arc,
    braces,
    changed,
    count,
    moves,
    step_of,
    steps,
)
from oracles import by_linprog, random_network

import flowviz as fv


def test_lecture_6():
    with Lecture(6) as text:
        for part in feasibility, pulling, the_trap, the_crews, riding:
            part(text)


def crossing(net, side, bound):
    """The lower bounds or the capacities that leave these nodes, and those that enter them."""
    border = [a for a in net.arcs if (a.tail in side) != (a.head in side)]
    return [sum(getattr(a, bound) for a in border if (a.tail in side) == out) for out in (1, 0)]


def least_through(net, side):
    return crossing(net, side, "lower")[0] - crossing(net, side, "capacity")[1]


def feasibility(text):
    net = text["net"]
    bounds = arc(net, "sa").lower, arc(net, "sa").capacity
    text.says("The tag [{}, {}] means at least {} and at most {}", *bounds, *bounds)
    text.says("a receives {} units and sends none", crossing(net, "a", "lower")[1])
    run = fv.run(net, "min-fifo", feasibility="watch")
    [found] = steps(run, "feasible")
    flow = {a.tail + a.head: amount for a, amount in run[found - 1].flow.items()}
    text.says("b(a) = {} and b(s) = -{}", flow["s′a"], flow["st′"])
    text.says("b(t) = {} and b(d) = -{}", flow["s′t"], flow["dt′"])
    text.says("At step {} they are saturated, and the return arc carries {}", found - 1, flow["ts"])
    text.says("that step {} shows", found)
    text.says("leaves out the second arc", holds="st" not in flow)
    text.says("Our feasible flow has value {}", run[found].value)
    backwards = fv.parse("t a 1..1\na s 1..1", source="s", sink="t")
    text.says("a feasible flow, of value {}", fv.run(backwards, "min-fifo").value)

    net = fv.example("infeasible")
    with pytest.raises(fv.NoOptimum) as error:
        fv.run(net, "min-fifo")
    side = error.value.trace.certificate.nodes
    sums = crossing(net, side, "lower")[0], crossing(net, side, "capacity")[1]
    text.says("The set {} must send {} and can receive only {}", braces(side), *sums)


def pulling(text):
    net = text["net"]
    run = fv.run(net, "min-fifo")
    first = steps(run, "pull")[0]
    sent = [run[first - 1].flow[arc(net, name)] for name in ("at", "sd")]
    text.says("sends {} units along s → a → t and {} along s → d → t", *sent)
    text.says("At step {} the sink refuses the {} units", first, run.events[first - 1].amount)
    falls = step_of(run, "pull d s 2")
    values = arc(net, "bc").capacity, run[falls - 1].value, run[falls].value, falls
    text.says("Only {} fit through b → c, so the value falls from {} to {}, at step {}", *values)
    text.says("It climbs above t", holds=moves(run, 30) == "relabel a 7, pull a t 1")
    cut = least_through(net, run.cut)
    text.says("our network is {}. Which cut has capacity {}", run.value, cut)
    ends = least_through(net, "s"), least_through(net, "sabcd")
    text.says("demand only {}, and the sink's only {}", *ends)
    text.says("It is the cut {}", braces(run.cut))
    text.says("must take {} + {} units", arc(net, "sa").lower, arc(net, "dt").lower)

    scaling = fv.run(net, "min-deficit-scaling")
    scales = steps(scaling, "scale")
    text.says("Δ take the values {}", [scaling[k].delta for k in scales])
    waits = scaling[scales[-1]].active == ("b",) and scaling[scales[-1]].value == run.value
    text.says("too small to be chosen until the last phase", holds=waits)

    least = [fv.run(changed(net, "bc", x), "min-fifo").value for x in range(7)]
    pieces = least == [max(least[0] - x, ends[1]) for x in range(7)]
    text.says("It is max({} - x, {})", least[0], ends[1], holds=pieces)
    text.says("all nodes but t has capacity {}", ends[1])
    gap = fv.run(net, "min-fifo", gap=True)
    aside = gap.events[steps(gap, "set_aside")[-1] - 1]
    text.says("The nodes {} are set aside as soon as label {} is empty", aside.nodes, aside.gap)
    text.says("{} relabel instead of {}", count(gap, "relabel"), count(run, "relabel"))


def above_a_gap(state):
    gap = next(k for k in numbers() if not state.numb[k])
    return gap, {v for v, label in state.label.items() if label > gap}


def the_trap(text):
    run, aside, joins = text["literal"], {"t"}, []
    for k in range(steps(run, "set_labels")[0], len(run.events) + 1):
        state, event = run[k], run.events[k - 1]
        if event.kind in ("pull", "relabel"):
            assert (event.arc.tail if event.kind == "pull" else event.node) not in aside
        gap, above = above_a_gap(state)
        if above - aside:
            joins.append((k, gap, sorted(above - aside, key=state.label.get)))
            aside |= above
    [(k, gap, nodes)] = joins
    text.says("At step {}, label {} falls empty", k, gap)
    text.says("So {}, at labels {}, go into", nodes, [run[k].label[v] for v in nodes])
    text.says("At step {}, v rises to label {}", step_of(run, f"relabel v {gap}"), gap)
    last = run[step_of(run, "pull p z 1")]
    text.says("At step {}, p has climbed to label {}", last.step, last.label["p"])
    stops = set(last.active) == set(nodes)
    text.says(
        "only {} are active, so the rule stops, with value {}", nodes, last.value, holds=stops
    )
    way = all(w in [a.head for a in last.residual_arcs(v)] for v, w in pairwise("zpqvxwus"))
    text.says("through q, v, x, w and u to s", holds=way)
    mended = fv.run(text["trap"], "min-fifo", gap=True, feasibility=text["full"])
    text.says("the true minimum is {}", mended.value)


def rosters(run):
    pieces = run.decomposition()
    return sorted("".join(v for v in piece.nodes if v in "ABCD") for piece in pieces)


def the_crews(text):
    run = fv.run(text["crews"], "min-fifo")
    first = run[1].flow[arc(text["crews"], "A′D")] == 1
    text.says("step {}, where the first plan has {} crews", 1, run[1].value, holds=first)
    text.says("takes over D at step {}", step_of(run, "pull B′ D 1"))
    text.says("for C at step {}", step_of(run, "pull A′ C 1"))
    others = {(a.lower, a.capacity) for a in text["crews"].arcs if a.head != a.tail + "′"}
    [bounds] = others
    text.says("not a flight has bounds [{}, {}]", *bounds)
    text.says("So {} crews are enough", run.value)
    flights = "".join(rosters(run))
    text.says("one crew flies {} and then {}, and the other flies {} and then {}", *flights)
    text.says(
        "It is {}", braces(run.cut), holds=crossing(text["crews"], run.cut, "capacity")[1] == 0
    )
    delayed = fv.run(changed(text["crews"], "B′D", 0), "min-fifo")
    text.says("disappears, and {} crews are needed", delayed.value)

    def links(lands):
        times = {"A": (6, 9), "B": (8, lands), "C": (10, 13), "D": (12, 15)}
        return times, {f"{v}′{w}" for v in "AB" for w in "CD" if times[v][1] < times[w][0]}

    (times, before), (_, after) = links(11), links(12.5)
    drawn = {a.tail + a.head for a in text["crews"].arcs if "′" in a.tail and a.head != "t"}
    airports = ("Rome", "Oslo"), ("Paris", "Oslo"), ("Oslo", "Rome"), ("Oslo", "Paris")
    for (flight, hours), places in zip(times.items(), airports, strict=True):
        leaves, lands = (
            f"{place}, {hour:02}:00" for place, hour in zip(places, hours, strict=True)
        )
        text.says("| {} | {} | {} |", flight, leaves, lands, holds=drawn == before)
    text.says("lands at {}", "12:30", holds=before - after == {"B′D"})


def five_flights(most):
    arcs = [(f"{v}′", w, most) for v, w in ("AX", "BX", "XC", "XD")]
    for v in "ABXCD":
        arcs += [("s", v, most), (v, f"{v}′", (1, most)), (f"{v}′", "t", most)]
    return fv.Network(arcs)


def riding(text):
    strict, riders = (fv.run(five_flights(most), "min-fifo") for most in (1, inf))
    text.says("Under our rules {} crews", strict.value)
    text.says("both take X, and {} are enough", riders.value)
    text.says("No arc enters it", holds=crossing(riders.network, riders.cut, "capacity")[1] == 0)
    text.says("without riding, {} crews are needed", strict.value)
    sums = [crossing(strict.network, strict.cut, bound) for bound in ("lower", "capacity")]
    text.says("its capacity is {} - {}", sums[0][0], sums[1][1])


@pytest.mark.sweep(every=5)
@pytest.mark.parametrize("seed", range(60))
def test_hoffmans_condition_as_the_lecture_states_it(seed):
    net = random_network(seed, lower=True, most=6)
    inner = [v for v in net.nodes if v not in (net.source, net.sink)]
    condition = True
    for side in (side for k in range(len(inner) + 1) for side in combinations(inner, k)):
        (l_out, l_in), (c_out, c_in) = crossing(net, side, "lower"), crossing(net, side, "capacity")
        condition &= l_in <= c_out and l_out <= c_in
    assert condition == (by_linprog(net, "minimum") != "infeasible")
