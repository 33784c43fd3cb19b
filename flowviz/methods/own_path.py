"""The search that lets a user's function choose each path, as a list of nodes or of arcs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import islice, pairwise

from flowviz.core.errors import FlowvizError, quote
from flowviz.core.formatting import brief
from flowviz.core.phrases import Wording
from .parts.common import Arc, State, nodes_of, shortest_path
from .paths import Arcs


def asking(function: Callable[[State], object]) -> Callable[[State], Arcs]:
    """Return a search that asks the function, for as long as some augmenting path is left."""

    def search(state: State) -> Arcs:
        known = shortest_path(state.source, state.sink, state.residual_arcs)
        if not known:
            return ()
        call = f"After step {state.step}, {getattr(function, '__name__', 'path')}(state)"
        try:
            answer = function(state)
            if isinstance(answer, Iterator):  # It may be endless, and no path has n + 1 items.
                answer = list(islice(answer, state.n + 1))
        except FlowvizError:
            raise
        except Exception as error:
            raise FlowvizError(f"{call} raised {brief(repr(error), 200)}.") from error
        try:
            return _Answer(state).path(answer, known)
        except FlowvizError as error:
            raise FlowvizError(f"{call} returned {quote(answer)}. {error}") from None

    return search


class _Answer(Wording):
    """A reader of what the user's function returned."""

    def path(self, answer: object, known: Arcs) -> Arcs:
        """Return the residual path that the answer names. An error offers the path `known`."""
        state = self.state
        refused = isinstance(answer, str | Set | Mapping)
        items = list(answer) if isinstance(answer, Iterable) and not refused else []
        if not items:
            raise FlowvizError(
                "It must return an augmenting path as a list of nodes, or of arcs. One is left: "
                f"{quote(list(nodes_of(known)))}."
            )
        path = tuple(map(self.own_arc, items) if isinstance(items[0], Arc) else self.joining(items))
        for arc, following in pairwise(path):
            if arc.head != following.tail:
                raise FlowvizError(f"{self.arc(following)} does not continue {self.arc(arc)}.")
        nodes = nodes_of(path)
        if nodes[:1] + nodes[-1:] != (state.source, state.sink):
            ends = self.names([state.source, state.sink], " to ")
            raise FlowvizError(f"An augmenting path leads from {ends}.")
        if len(set(nodes)) < len(nodes):
            twice = next(v for k, v in enumerate(nodes) if v in nodes[:k])
            raise FlowvizError(f"It comes to {self.name(twice)} twice, and a path may not.")
        for arc in path:
            if not state.residual[arc]:
                raise FlowvizError(self.no_room(arc))
        return path

    def own_arc(self, item: object) -> Arc:
        if not isinstance(item, Arc) or item not in self.state.residual:
            raise FlowvizError(f"{quote(item)} is not an arc of this network.")
        return item

    def joining(self, items: list[object]) -> Iterator[Arc]:
        """Yield an arc from each node to the next. Of several, take the one with the most room."""
        state = self.state
        for v, w in pairwise(map(state.net.node, items)):
            arcs = [arc for arc in state.arcs(v) if arc.head == w]
            if not arcs:
                raise FlowvizError(f"No arc joins {self.name(v)} and {self.name(w)}.")
            yield max(arcs, key=state.residual.__getitem__)
