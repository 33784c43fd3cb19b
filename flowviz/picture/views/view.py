"""A view draws each node and each arc by itself, so that a step redraws only what it touched."""

from collections.abc import Iterable
from typing import Any

from flowviz.core.network import Arc, Node
from flowviz.picture.geometry.text_width import fitted
from flowviz.picture.shapes import Anchors, Group, Groups, Rect, Scene, ZOrder
from flowviz.picture.step import Step


class View:
    """One way to draw a step. A subclass sets `box`, and overrides the methods that it needs."""

    box: Rect
    anchors: Anchors | None = None

    def node(self, step: Step, v: Node) -> Groups:
        return {}

    def arc(self, step: Step, arc: Arc) -> Groups:
        """Return the groups of both directions of one of the network's arcs."""
        return {}

    def extras(self, step: Step) -> Groups:
        """Return the groups that belong to no one node or arc. They may replace those that do."""
        return {}

    def nodes_with_changed_arcs(self, step: Step) -> Iterable[Node]:
        """Return the nodes whose arcs may look different now, though the step did not use them."""
        return ()

    def scene(self, step: Step) -> Scene:
        return Scene(self.box, Redrawing(self).changes(step), self.anchors)  # type: ignore[arg-type]


class Notice(View):
    """A view that only says why there is nothing to see."""

    def __init__(self, box: Rect, *lines: str) -> None:
        self.box, (x, y) = box, box.centre
        room = box.width - 24
        texts = [fitted("note", (x, y + 28 * i), line, 18, room) for i, line in enumerate(lines)]
        self.groups = {"notice": Group(ZOrder.NODES, tuple(texts))}

    def extras(self, step: Step) -> Groups:
        return self.groups


def redrawn(step: Step, marked: frozenset[Node | Arc] | None) -> Iterable[Node | Arc]:
    """Return the nodes and arcs to draw again. `marked` had the previous step's marks, if any."""
    # An amount beside a node, such as its throughput, depends on the node's neighbours.
    has_amounts = not all(kind.most_per_node for kind in step.explanation.node_numbers)
    if marked is None or step.touched is None or has_amounts:
        return *step.state.net.arcs, *step.state.net.nodes
    return marked | step.touched | step.involved


class Redrawing:
    """A view's groups, kept up to date over the successive steps of `prepare_steps`."""

    def __init__(self, view: View, *, unmarked: bool = False) -> None:
        """With `unmarked`, each group also says what it looks like without the step's marks."""
        self.view, self._unmarked = view, unmarked
        self.groups: Groups = {}
        self._keys: dict[Node | Arc, Iterable[str]] = {}
        self._usual: Groups = {}  # These draw the nodes and arcs. The extras replace some of them.
        self._extras: Groups = {}
        self._marked: frozenset[Node | Arc] | None = None

    def changes(self, step: Step) -> dict[str, Group | None]:
        """Return the groups that are new or different, and None for those that are gone."""
        view, net = self.view, step.state.net
        nodes = view.nodes_with_changed_arcs(step)
        around = [a for v in nodes for a in (*net.leaving[v], *net.entering[v])]
        subjects = redrawn(step, self._marked)
        at_subject = [a for v in step.nodes[:1] for a in around if v in (a.tail, a.head)]
        self._marked = step.involved.union(at_subject)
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
