"""Where a run stands, which decides what the papers claim about its state."""

from __future__ import annotations

from flowviz.core.method import Method
from flowviz.core.state import State


def run_method(state: State) -> Method:
    """The method of the whole run. During the feasibility stage, `state.method` is not it."""
    return state._store.given.method


def has_flow(state: State) -> bool:
    """Has the run a flow within the lower bounds to work on?"""
    return state.stage not in ("", "finished") or not (
        state.net.has_lower_bounds and not any(state._store.first_flow)
    )


def in_method(state: State) -> bool:
    """Is the feasibility stage over, or was none needed?"""
    return state.stage != "feasibility" and has_flow(state)


def flooding(state: State) -> bool:
    """Is the method still saturating the arcs at its start?"""
    arcs = state.arcs(state.start) if state.method.family == "labels" else state.out[state.start]
    return not state._store.underway and any(state.residual[arc] > 0 for arc in arcs)


def blocking(state: State) -> bool:
    """Is a blocking flow being built, with its stacks and marks in place?"""
    if state.method.problem == "blocking":
        return True
    return bool(state.capacity) and state.stage not in ("added", "finished")
