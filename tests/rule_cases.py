"""Seeded networks and option sets for the tests of the rules."""

import itertools
import random
from fractions import Fraction

from oracles import suited

import flowviz as fv
from flowviz.core.options import FEASIBILITY
from flowviz.methods import METHODS


def awkward_network(seed, algorithm):
    """A small network with parallel and opposite arcs, dead ends, fractions and infinite arcs."""
    rng = random.Random(seed)
    problem = METHODS[algorithm].problem
    nodes = ["s", *"abcdef"[: rng.randint(1, 6)], "t"]
    arcs = []
    for _ in range(rng.randint(len(nodes), 3 * len(nodes))):
        i, j = rng.randrange(len(nodes)), rng.randrange(len(nodes))
        if problem == "blocking" or rng.random() < 0.6:
            i, j = sorted((i, j))
        capacity = rng.choice([*range(10), 3, 5, Fraction(5, 2), "inf"])
        arcs.append([nodes[i], nodes[j], [0, capacity]])
    if problem == "minimum" or (problem == "maximum" and seed % 4 == 0):
        for _ in range(3):  # lower bounds along paths, so that most of these are feasible
            path = ["s", *rng.sample(nodes[1:-1], rng.randint(1, len(nodes) - 2)), "t"]
            arcs += [[v, w, [rng.choice([0, 0, 1, 2]), 6]] for v, w in itertools.pairwise(path)]
    return suited(fv.Network(arcs, nodes=nodes), algorithm)


def option_sets(algorithm, **more):
    """Every combination of the method's choices. Unlisted options have tests of their own."""
    values = {
        option.name: [*map(option.checked, option.choices), *more.get(option.name, ())]
        for option in METHODS[algorithm].options
        if option.choices and not option.unlisted and option is not FEASIBILITY
    }
    return [dict(zip(values, row, strict=True)) for row in itertools.product(*values.values())]


def built_in_runs(algorithm, count):
    """At least `count` runs, which cover every set of options."""
    sets = option_sets(algorithm)
    seeds = itertools.count()
    for options in itertools.islice(itertools.cycle(sets), max(count, len(sets))):
        while True:
            net, given = awkward_network(next(seeds), algorithm), dict(options)
            try:
                if METHODS[algorithm].problem == "minimum":  # start far from the minimum
                    given["feasibility"] = fv.run(net, "dinic").flow
                trace = fv.run(net, algorithm, **given)
            except fv.NoOptimum:
                continue
            yield trace, given
            break
