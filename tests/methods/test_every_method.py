"""One harness for every method and option. FLOWVIZ_SEEDS=20 tries twenty times as many networks."""

import os
import zlib
from collections import Counter

import pytest
from oracles import by_linprog, by_networkx, random_network, suited, verify_certificate
from rule_cases import option_sets

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.core import events as ev
from flowviz.core.proof import counts, invariants, potentials, proof_case
from flowviz.methods import METHODS, OPTIONS
from flowviz.methods.parts.push_relabel.order import LabelMethod

TIMES = int(os.environ.get("FLOWVIZ_SEEDS", "1"))


def last_node(state, nodes):
    return nodes[-1]


def settings():
    for method in METHODS.values():
        for options in option_sets(method.name, select=[last_node]):
            values = options.values()
            title = "-".join([method.name, *[getattr(x, "__name__", str(x)) for x in values]])
            yield pytest.param(method, options, zlib.crc32(title.encode()), id=title)


@pytest.mark.parametrize(("method", "options", "first_seed"), list(settings()))
@pytest.mark.sweep(every=3)
def test_method_on_random_networks(method, options, first_seed):
    blocking = method.problem == "blocking"
    networks = 3 if "select" in options else 5 if options else 30
    for seed in range(first_seed, first_seed + TIMES * networks):
        print("seed", seed)
        lower = not blocking and (method.problem == "minimum" or seed % 3 == 0)
        net = suited(random_network(seed, acyclic=blocking, lower=lower), method.name)
        stage = {} if blocking else {"feasibility": OPTIONS["feasibility"].choices[seed % 2]}
        trace = trace_for_display(net, method.name, **options, **stage)
        check_result(trace, method)
        check_each_step(trace, method)


@pytest.mark.parametrize("name", [name for name in METHODS if "blocking" not in name])
def test_method_on_larger_networks(name):
    method = METHODS[name]
    options = {"gap": True} if "gap" in method.defaults else {}
    for seed in range(2 * TIMES):
        kind = "lower-bounds" if method.problem == "minimum" else ("grid", "random")[seed % 2]
        trace = fv.run(suited(fv.family(kind, 24, seed), name), name, **options)
        check_result(trace, method)
        check_each_step(trace, method)


def check_result(trace, method):
    net = trace.network
    verify_certificate(trace, method.problem)
    expected = by_linprog(net, method.problem)
    if isinstance(expected, str):
        assert trace.certificate.proof == expected
    elif method.problem == "blocking":
        assert 0 <= trace.value <= by_networkx(net)
    else:
        assert float(trace.value) == pytest.approx(expected, abs=1e-6)
        if method.problem == "maximum" and not net.has_lower_bounds:
            assert trace.value == by_networkx(net)


def check_each_step(trace, method):
    names, before, peak = set(), None, None
    for state, event in zip(trace.recording.walk(), (None, *trace.events), strict=True):
        checks, now, tally = invariants(state), potentials(state), counts(state)
        assert [check for check in checks if not check.holds] == [], state.step
        assert [c for c in tally if c.bound is not None and c.value > c.bound] == [], state.step
        names.add(tuple(item.name for item in (*now, *tally)))
        if isinstance(event, ev.Move):
            assert event.amount > 0 and event.arc.tail != event.arc.head
            assert len(checks) >= 2
        if event:
            assert "does not cover" not in proof_case(before, event, state)
        if isinstance(state.method, LabelMethod) and state.labelled and state.stage != "conversion":
            check_potential(before[0].value, now[0].value, event, state)
            if isinstance(event, ev.Phase):
                assert peak is None or state.highest < peak
                said = proof_case(before, event, state)
                assert ("must fall" in said) == (peak is not None)
                peak = state.highest
            elif isinstance(event, ev.Relabel | ev.SetLabels):
                peak = None
        before = now
    assert len(names) == 1


def check_potential(before, after, event, state):
    n, scaling = state.n, state.method.name.endswith("-scaling")
    assert 0 <= after < 2 * n * n
    if isinstance(event, ev.Move) and state.residual[event.arc]:
        assert 2 * (before - after) >= (1 if scaling else 2)
    elif isinstance(event, ev.Move):
        assert after - before < (0 if scaling else 2 * n)


def test_the_random_networks_are_awkward():
    seen = Counter()
    for seed in range(150):
        net = random_network(seed, lower=True)
        ends = [(arc.tail, arc.head) for arc in net.arcs]
        trace = trace_for_display(net, "min-fifo", gap=True)
        seen.update({trace.certificate.proof, *[event.kind for event in trace.events]})
        seen["parallel"] += len(set(ends)) < len(ends)
        seen["opposite"] += any(v != w and (w, v) in ends for v, w in ends)
        seen["loop"] += any(v == w for v, w in ends)
        seen["stand-in"] += bool(trace[0].stand_ins)
        seen["fraction"] += any(arc.lower % 1 for arc in net.arcs)
        seen["odd"] += () in net.nodes
        seen["negative"] += trace[-1].value < 0
    wanted = "parallel opposite loop stand-in fraction odd negative infeasible unbounded max-cut"
    assert [what for what in [*wanted.split(), "relabel", "pass"] if seen[what] < 3] == []
