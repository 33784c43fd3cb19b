"""The operations so far, beside the most that the papers allow for a whole run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from flowviz.core.numbers import Number
from flowviz.core.state import State
from flowviz.core.transform import finest_unit

from . import stages

Done = Mapping[str, int]


@dataclass(frozen=True)
class Count:
    """`bound` is `formula` for this network, or None where no bound is claimed."""

    name: str
    value: int
    bound: int | None = None
    formula: str = ""


def counts(state: State) -> list[Count]:
    """The counts since the feasibility stage. Their names are the same throughout a run."""
    method, net = stages.run_method(state), state._store.given.net
    n, m = len(net.nodes), len(net.arcs)
    done = state.counts if stages.in_method(state) else Counter()
    if method.family == "labels":
        return _label_counts(state, done, n, 2 * m)
    if method.family == "paths":
        minimum = method.problem == "minimum"
        kind, moves = ("decreasing", "pulls") if minimum else ("augmenting", "pushes")
        return [Count(f"{kind} paths", done["path"], n * m, "nm"), Count(moves, _moves(done))]
    once = _blocking_counts(method.family, done, n, m)
    if not method.phased:
        return once
    phases = Count("blocking phases", done["layer"], n - 1, "n − 1")
    return [phases, *[_in_each_phase(count, n) for count in once]]


def _moves(done: Done) -> int:
    return done["saturating"] + done["nonsaturating"]


def _label_counts(state: State, done: Done, n: int, m: int) -> list[Count]:
    """Here m counts both directions of each arc."""
    method, options = stages.run_method(state), state._store.given.options
    minimum = method.problem == "minimum"
    batch = options.get("relabel") == "batch"
    lifts = (2 * n * n, "2n²") if minimum else ((2 * n - 1) * (n - 2), "(2n − 1)(n − 2)")
    partial = (2 * n * n * (m + 2), "4n² + 2n²m") if minimum else (2 * n * n * m, "2n²m")
    rest = []
    if method.order == "fifo" and batch:  # the proof for the phases needs single relabels
        rest.append(Count("phases", state.phase))
    elif method.order == "fifo":
        partial = 4 * n**3, "4n³"
        rest.append(Count("phases", state.phase, 4 * n * n, "4n²"))
    elif method.order == "highest-label":
        partial = 2 * n**3, "2n³"
    elif method.order == "excess-scaling":
        phases = _scaling_phases(state)
        partial = 8 * n * n * phases, "8n²(1 + ⌈log₂ U⌉)"
        rest.append(Count("phases", state.phase, phases, "1 + ⌈log₂ U⌉"))
    if options.get("relabel") == "periodic":
        rest.append(Count("global relabelings", done["periodic"], 4 * n, "4n"))
    if options.get("gap"):
        rest.append(Count("gaps", done["gap"]))
    if options.get("gap") and minimum:
        rest.append(Count("conversion paths", done["path"]))
    full = "cancelling pulls" if minimum else "saturating pushes"
    return [
        Count("batches", done["batch"], *lifts)
        if batch
        else Count("relabels", done["relabel"], *lifts),
        Count(full, done["saturating"], n * m, "nm"),
        Count(f"non{full}", done["nonsaturating"], *partial),
        *rest,
    ]


def _scaling_phases(state: State) -> int:
    """U is the most that the source can send to one node, in the network's finest unit."""
    setup, flow = state._store.setup, state._store.first_flow
    if not stages.in_method(state):
        setup = state._store.given
        flow = [0] * len(setup.net.arcs)
    sent: dict[object, Number] = {}
    for arc in setup.scan[setup.start]:
        f = flow[arc.index]
        room = setup.stand_ins.get(arc, arc.capacity) - f if arc.forward else f - arc.lower
        if arc.head != setup.goal:
            sent[arc.head] = sent.get(arc.head, 0) + room
    units = int(Fraction(max([0, *sent.values()])) / finest_unit(setup.net, flow))
    return 1 + max(units - 1, 0).bit_length()


def _blocking_counts(family: str, done: Done, n: int, m: int) -> list[Count]:
    """The bounds for one blocking flow."""
    attempts = (n - 2) * (n - 1)
    if family == "wave":
        steps = _moves(done) + done["balance"]
        return [
            Count("nodes blocked", done["block"], n - 2, "n − 2"),
            Count("waves", done["increase"], n - 1, "n − 1"),
            Count("increases and decreases", steps, 2 * m + attempts, "2m + (n − 2)(n − 1)"),
        ]
    if family == "dinic":
        return [
            Count("augmenting paths", done["path"], m, "m"),
            Count("retreats", done["remove"], n - 1, "n − 1"),
            Count("pushes", _moves(done)),
        ]
    saturating = Count("saturating pushes", done["saturating"], m, "m")
    if family == "mpm":
        return [
            Count("reference nodes", done["select"], n - 1, "n − 1"),
            saturating,
            Count("nonsaturating pushes", done["nonsaturating"], (n - 1) ** 2, "(n − 1)²"),
        ]
    return [
        Count("nodes balanced", done["freeze"], n - 2, "n − 2"),
        saturating,
        Count("nonsaturating pushes", done["nonsaturating"], attempts, "(n − 2)(n − 1)"),
    ]


def _in_each_phase(count: Count, n: int) -> Count:
    if count.bound is None:
        return count
    bare = count.formula == "m" or (count.formula[0] == "(" and "+" not in count.formula)
    each = count.formula if bare else f"({count.formula})"
    return Count(count.name, count.value, (n - 1) * count.bound, f"(n − 1)·{each}")
