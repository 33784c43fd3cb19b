"""A view draws each node and each arc by itself, so that a step redraws only what it touched."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from flowviz.core.network import Arc, Node
from flowviz.picture.geometry.text_width import fitted
from flowviz.picture.shapes import Anchors, Group, Groups, Rect, Scene, ZOrder
from flowviz.picture.step import Step


class View(ABC):
    box: Rect
    anchors: Anchors | None = None

    @abstractmethod
    def node(self, step: Step, v: Node) -> Groups: ...

    @abstractmethod
    def arc(self, step: Step, arc: Arc) -> Groups:
        """The groups of both directions of one of the network's arcs."""

    def extras(self, step: Step) -> Groups:
        """What belongs to no one node or arc. It may replace their groups."""
        return {}

    def nodes_with_changed_arcs(self, step: Step) -> Iterable[Node]:
        """The nodes whose arcs may have changed their looks with this step."""
        return ()

    def scene(self, step: Step) -> Scene:
        return Scene(self.box, Redrawing(self).changes(step), self.anchors)  # type: ignore[arg-type]


class Notice(View):
    """It only says why there is nothing to see."""

    def __init__(self, box: Rect, *lines: str) -> None:
        self.box, (x, y) = box, box.centre
        room = box.width - 24
        texts = [fitted("note", (x, y + 28 * i), line, 18, room) for i, line in enumerate(lines)]
        self.groups = {"notice": Group(ZOrder.NODES, tuple(texts))}

    def node(self, step: Step, v: Node) -> Groups:
        return {}

    def arc(self, step: Step, arc: Arc) -> Groups:
        return {}

    def extras(self, step: Step) -> Groups:
        return self.groups


def redrawn(step: Step, marked: frozenset[Node | Arc] | None) -> Iterable[Node | Arc]:
    """What a step may have changed. `marked` carried the marks of the step before, or is None."""
    explanation, net = step.explanation, step.state.net
    # An amount beside a node, such as its throughput, depends on the node's neighbours.
    if (
        marked is None
        or step.touched is None
        or not all(k.most_per_node for k in explanation.node_numbers)
    ):
        return (*net.arcs, *net.nodes)
    return marked | step.touched | step.involved


class Redrawing:
    """One view over the successive steps of `prepare_steps`."""

    def __init__(self, view: View, *, unmarked: bool = False) -> None:
        """With `unmarked`, each group also says what it looks like without the step's marks."""
        self.view, self._unmarked = view, unmarked
        self.groups: Groups = {}
        self._keys: dict[Node | Arc, Iterable[str]] = {}
        self._usual: Groups = {}  # of the nodes and arcs, some of which the extras replace
        self._extras: Groups = {}
        self._marked: frozenset[Node | Arc] | None = None

    def changes(self, step: Step) -> dict[str, Group | None]:
        """The groups that are new or different, and None for those that are gone."""
        view, net, spreads = self.view, step.state.net, self.view.nodes_with_changed_arcs(step)
        around = [a for v in spreads for a in (*net.leaving[v], *net.entering[v])]
        subjects = redrawn(step, self._marked)
        self._marked = step.involved.union(
            a for v in step.nodes[:1] for a in around if v in (a.tail, a.head)
        )
        keys = list(self._extras)
        for subject in dict.fromkeys((*subjects, *around)):
            draw: Any = view.arc if isinstance(subject, Arc) else view.node
            for key in self._keys.get(subject, ()):
                keys.append(key)
                del self._usual[key]
            groups = self._keys[subject] = draw(step, subject)
            if self._unmarked and subject in self._marked:
                groups = _with_unmarked(groups, draw(step.unmarked, subject))
            keys += groups
            self._usual |= groups
        extras = view.extras(step)
        if self._unmarked and extras:
            replaced = {key: self._usual[key] for key in extras if key in self._usual}
            extras = _with_unmarked(extras, replaced | view.extras(step.unmarked))
        self._extras = extras
        changes: dict[str, Group | None] = {}
        for key in (*keys, *extras):
            group = self._extras.get(key) or self._usual.get(key)
            if (before := self.groups.get(key)) is not group and before != group:
                changes[key] = group
                if group:
                    self.groups[key] = group
                else:
                    del self.groups[key]
        return changes


def _with_unmarked(groups: Groups, plain: Groups) -> Groups:
    """Tell each group what it looks like without the step's marks, if that differs."""
    found = dict(groups)
    for key, group in groups.items():
        if (other := plain.get(key)) is not group:
            shapes = () if not other else other.shapes if other.unmarked is None else other.unmarked
            found[key] = group if shapes == group.shapes else group._replace(unmarked=shapes)
    return found
