"""The quantities by which the papers measure progress, and what each step does to them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from flowviz.core import events as ev
from flowviz.core.numbers import Number, pretty, tidy
from flowviz.core.state import State

from . import stages

_NAMES = {
    "labels": ("Φ = sum of active labels", "highest active label"),
    "scaling": ("Φ = Σ e(v)·d(v)/Δ", "Δ"),
    "karzanov": ("excess in inner nodes", "nodes balanced"),
    "wave": ("excess in inner nodes", "nodes blocked"),
    "mpm": ("layered nodes left", "flow value"),
    "dinic": ("layered arcs left", "flow value"),
    "paths": ("flow value", "path length"),
}


@dataclass(frozen=True)
class Potential:
    name: str
    value: Number


def potentials(state: State) -> list[Potential]:
    """The method's main potential, then a second one. Both are 0 until it has a feasible flow."""
    kind = _kind(state)
    values = _values(kind, state) if stages.in_method(state) else (0, 0)
    return [Potential(name, tidy(x)) for name, x in zip(_NAMES[kind], values, strict=True)]


def _kind(state: State) -> str:
    method = stages.run_method(state)
    return "scaling" if method.order == "excess-scaling" else method.family


def _values(kind: str, state: State) -> tuple[Number, Number]:
    label, excess, removed = state.label, state.excess, state.removed
    if kind == "labels":  # the method works no more on the nodes of N′
        labels = [label[v] for v in (*state.queue, *state.stalled)]
        return sum(labels), max(labels, default=0)
    if kind == "scaling":
        weight = sum(excess[v] * label[v] for v in state.active)
        return (Fraction(weight) / Fraction(state.delta) if state.delta else 0), state.delta
    if kind in ("karzanov", "wave"):
        marked = len(state.frozen) + sum(v != state.source for v in state.blocked)
        return sum(excess[v] for v in state.active), marked
    if kind == "paths":
        return state.value, state._store.depths[1]
    if not stages.blocking(state):
        return 0, state.value
    if kind == "mpm":
        return len(state._store.acyclic.order) - len(removed), state.value
    arcs = [a for a in state.capacity if a.tail not in removed and a.head not in removed]
    return sum(state.residual[arc] > 0 for arc in arcs), state.value


def proof_case(before: list[Potential], event: ev.Event, state: State) -> str:
    """What the event did to the potentials, and why the proof allows it. `state` follows it."""
    if not stages.in_method(state) or isinstance(event, ev.Stop | ev.Finish | ev.Feasible):
        return ""
    kind = _kind(state)
    change = tidy(potentials(state)[0].value - before[0].value)
    if kind == "labels" and isinstance(event, ev.Phase):
        return _phase_case(state)
    if kind in ("labels", "scaling"):
        subject = "Φ"
        case = (_label_case if kind == "labels" else _scaling_case)(event, state, change)
    elif kind in ("karzanov", "wave"):
        subject, case = "The inner excess", _preflow_case(event, state)
    elif kind == "paths":
        subject, case = "The value", _path_case(event, state, change)
    else:
        subject = f"The number of {'nodes' if kind == 'mpm' else 'arcs'} left"
        case = _layered_case(event, state, change)
    if not case:
        return ""
    verb = "rises" if change > 0 else "falls"
    moved = f"{verb} by {pretty(max(change, -change))}" if change else "stays"
    return f"{subject} {moved}: {case}."


def _label_case(event: ev.Event, state: State, change: Number) -> str:
    minimum = state.method.problem == "minimum"
    if isinstance(event, ev.Relabel):
        return "relabels add less than 2n for each node over the whole run"
    if isinstance(event, ev.SetLabels):
        if event.why == "start":
            return "with the first labels it is below 2n²"
        return "labels only rise, by less than 2n for each node over the whole run"
    if isinstance(event, ev.SetAside):
        return "the nodes of N′ no longer count"
    if not isinstance(event, ev.Move) or state.stage == "conversion":
        return ""
    arc, move = event.along, "pull" if minimum else "push"
    if arc.tail == state.start:
        return f"the first {'pulls' if minimum else 'pushes'} only set its starting value"
    full = "cancelling" if minimum else "saturating"
    if not state.residual[arc]:
        return f"a {full} {move} adds less than 2n, and there are at most nm of them"
    if state.excess[arc.tail] > 0 or change >= 0:
        return f"the proof does not cover this {move}, which is partial or not one label down"
    return f"a non{full} {move} empties {state.net.name(arc.tail)}, so it takes off at least 1"


def _phase_case(state: State) -> str:
    (was, lifts_then), (now, lifts_now) = state._store.peaks
    if state.phase == 1:
        return f"The highest label in the queue starts at {now}, below 2n."
    went = f"The highest label in the queue went from {was} to {now} in the last phase"
    if lifts_now == lifts_then:
        return f"{went}: with no relabel, it must fall."
    return f"{went}: only relabeling can keep it from falling."


def _scaling_case(event: ev.Event, state: State, change: Number) -> str:
    if isinstance(event, ev.Scale):
        start = "it starts below 2n², as no excess is above Δ"
        return start if state.phase == 1 else "halving Δ doubles it, but it stays below 2n²"
    if not state.delta:
        return ""
    if isinstance(event, ev.Relabel | ev.SetLabels):
        return "a label that rises by k adds at most k, as no excess is above Δ"
    if not isinstance(event, ev.Move):
        return ""
    if not state.residual[event.along]:
        return "a saturating push moves excess one label down"
    if 2 * change > -1:
        return "the proof does not cover this push, which moves less than Δ/2"
    return "a nonsaturating push moves at least Δ/2 one label down, which takes off at least 1/2"


def _preflow_case(event: ev.Event, state: State) -> str:
    if isinstance(event, ev.Freeze):
        return "no node is balanced twice, so there are at most n − 2 balancings"
    if isinstance(event, ev.Block):
        return "no node is blocked twice, so there are at most n − 1 waves"
    if not isinstance(event, ev.Move):
        return ""
    arc = event.along
    if arc.tail == state.source:
        return "only the first pushes add to it"
    if arc.head == state.sink:
        return "what reaches the sink stays there"
    if arc.head == state.source:
        return "what returns to the source stays there"
    if isinstance(event, ev.Balance):
        return "it moves back, on an arc whose flow never rises again"
    if state.residual[arc]:
        return "a nonsaturating push empties its node, at most once in each pass"
    return "it moves on, and an arc is saturated at most once"


def _path_case(event: ev.Event, state: State, change: Number) -> str:
    if isinstance(event, ev.Path):
        return "each path uses up an arc, which can return only on a longer path"
    return "the amount has gone the whole way" if change else ""


def _layered_case(event: ev.Event, state: State, change: Number) -> str:
    if isinstance(event, ev.Layer):
        return f"the sink is now at level {state._store.depths[1]}, and cannot pass n − 1"
    if isinstance(event, ev.Remove):
        return "a deleted node does not return in this phase"
    if isinstance(event, ev.Add):
        return "no path is left, so the next layered network is deeper"
    return "a saturated arc does not return in this phase" if change else ""
