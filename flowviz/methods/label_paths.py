"""Shortest augmenting paths, found by distance labels as Turner's slides suggest."""

from .parts import label_paths as parts
from .parts.common import (
    FEASIBILITY, Arc, ByHand, Event, Events, Method, Node, Relabel, SetLabels, State, distances,
)  # fmt: skip
from .parts.label_paths import SearchState
from .parts.paths import Advance
from .paths import augment
from .push_relabel import GAP


# With `retreat`, this works out the suggestion on Turner's slide Distance Labels.
def label_paths(state: SearchState) -> Events:
    """Augment, advance or retreat."""
    yield SetLabels(distances_to_sink(state))
    while state.label[state.source] < state.n:
        v = state.tip  # where the path ends
        if v == state.sink:
            yield from augment(state, state.path)
        elif arc := admissible_arc(state, v):
            yield Advance(arc)
        else:
            yield from retreat(state, v)


def retreat(state: State, v: Node) -> Events:
    """Lift v, which then leaves the path."""
    d, n, old = state.label, state.n, state.label[v]
    arcs = state.residual_arcs(v)
    lowest = min((d[a.head] for a in arcs), default=n)
    yield Relabel(v, min(lowest + 1, n))
    yield from gap_rule(state, old)


# The mirror image of the gap rule in Ciurea and Ciupală, at the end of section 2.
def gap_rule(state: State, old: int) -> Events:
    """Above an empty label, s is cut off."""
    d, n = state.label, state.n
    if state.options["gap"] and not state.numb[old]:
        above = [v for v in d if old < d[v] < n]
        if above:
            lifted = dict.fromkeys(above, n)
            yield SetLabels(lifted, "gap")


def admissible_arc(state: State, v: Node) -> Arc | None:
    """Return the first admissible arc, from v's current one on."""
    return next(filter(state.admissible, state.from_current(v)), None)


def distances_to_sink(state: State) -> dict[Node, int]:
    """Return each node's distance to the sink in the residual network, or n if it has no path."""
    distance = distances(state.sink, state.arcs_to)
    return {v: distance.get(v, state.n) for v in state.net.nodes}


class SearchByHand(ByHand):
    def start(self, state: State) -> Events:
        return iter([SetLabels(distances_to_sink(state))])

    def after(self, state: State, move: Event, old_label: int | None) -> Events:
        return iter(()) if old_label is None else gap_rule(state, old_label)


LABEL_PATHS = Method(
    name="label-paths",
    title="Shortest augmenting paths by labels",
    problem="maximum",
    options=(GAP, FEASIBILITY),
    steps=label_paths,
    data=parts.SearchData,
    rules=parts.SearchRules,
    proof=parts.SearchProof,
    explanation=parts.SearchExplanation,
    by_hand=SearchByHand(),
)
