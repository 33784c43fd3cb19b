"""The rules for labels that change together: at the start, in a batch, and above a gap."""

from collections.abc import Mapping

from .events import SetLabels
from .network import Arc, Node
from .rules import Illegal, Rules
from .search import distances
from .state import State


def true_distances(state: State) -> dict[Node, int]:
    """Return the exact label of each node that reaches a terminal in the residual network."""

    def backwards(v: Node) -> list[Arc]:
        return [a for a in state.arcs_to(v) if a.head != state.start]

    home = {v: state.n + k for v, k in distances(state.start, backwards).items()}
    return home | distances(state.goal, backwards)


def exact_batch(state: State) -> SetLabels:
    """Return the event that makes all labels exact. A node that reaches no terminal gets 2n − 1."""
    exact, top = true_distances(state), 2 * state.n - 1
    new = {v: exact.get(v, top) for v in state.net.nodes}
    return SetLabels({v: d for v, d in new.items() if d != state.label[v]}, "batch")


def require_valid(rules: Rules, labels: Mapping[Node, int]) -> None:
    """Raise `Illegal` unless the labels are valid, or will be after the initial pushes."""
    state, name = rules.state, rules.name
    d = {**state.label, **labels}
    for v, fixed in (state.start, state.n), (state.goal, 0):
        if d[v] != fixed:
            value = f"n = {fixed}" if fixed else "0"
            raise Illegal("valid labels", f"d({name(v)}) is always {value}, not {d[v]}.", v)
    opening = set(rules.opening)
    for v in state.net.nodes:
        if not 0 <= d[v] < 2 * state.n:
            text = f"d({name(v)}) = {d[v]}, but a label lies from 0 to 2n − 1 = {2 * state.n - 1}."
            raise Illegal("labels below 2n", text, v)
        for arc in state.arcs(v):
            if arc.reverse in opening or (state.residual[arc] and arc not in opening):
                require_one_step_down(rules, arc, d)


def require_one_step_down(rules: Rules, arc: Arc, d: Mapping[Node, int]) -> None:
    """Raise `Illegal` if the labels `d` fall by more than one along a residual arc."""
    v, w = arc.tail, arc.head
    if d[v] > d[w] + 1:
        needs = f"{rules.arc(arc)} needs d({rules.name(v)}) ≤ d({rules.name(w)}) + 1"
        text = f"The residual arc {needs}, but these labels are {d[v]} and {d[w]}."
        raise Illegal("valid labels", text, v, arc)


def require_rising(rules: Rules, labels: Mapping[Node, int]) -> None:
    for v, label in labels.items():
        if label < rules.state.label[v]:
            raise Illegal("labels never fall", f"{rules.d(v)} cannot fall to {label}.", v)


def require_exact(rules: Rules, labels: Mapping[Node, int]) -> None:
    state, name = rules.state, rules.name
    for v, exact in true_distances(state).items():
        if (given := labels.get(v, state.label[v])) != exact:
            goal, start, back = name(state.goal), name(state.start), exact - state.n
            why = f"its distance to {goal} in the residual network is {exact}"
            if back >= 0:
                far = f"its distance to {start} is {back}, which makes n + {back} = {exact}"
                why = f"it cannot reach {goal}, and {far}"
            raise Illegal("exact labels", f"The label of {name(v)} is not {given}: {why}.", v)


def beyond_gap_rule(state: State, labels: Mapping[Node, int]) -> list[Node]:
    """Return the nodes whose new labels the gap rule does not allow."""
    d, gap = state.label, state.first_gap
    return [v for v, new in labels.items() if new != d[v] and not gap < d[v] < state.n <= new]


def require_above_gap(rules: Rules, labels: Mapping[Node, int]) -> None:
    state = rules.state
    if wrong := beyond_gap_rule(state, labels):
        rule = f"The gap rule lifts only nodes between a gap and n = {state.n}, to n or more"
        gap = f"The first label that no node has is {state.first_gap}"
        fault = f"{rules.d(wrong[0])} cannot become {labels[wrong[0]]}"
        raise Illegal("gap", f"{rule}. {gap}, so {fault}.", *wrong)
