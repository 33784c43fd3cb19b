"""A run encoded for the browser: a header, and frames in chunks. `web/types.js` has the types.

A frame is a dict of sections, each a dict. A chunk holds its first frame whole, then only changes.
A subject is the browser's name for a node or an arc, such as "n3" or "a5".
"""

import gzip
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from flowviz.core.claims import Count
from flowviz.core.events import KINDS, Move, Moves, Path, SetLabels
from flowviz.core.formatting import fmt, printable
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.proof import counts, invariants
from flowviz.picture.geometry.voronoi import Cell
from flowviz.picture.run_scenes import LEGIBLE, RunScenes
from flowviz.picture.shapes import Group, Scene
from flowviz.picture.step import Step, prepare_steps
from flowviz.picture.views import table
from flowviz.picture.views.structures import structures
from flowviz.picture.views.view import Redrawing, redrawn
from . import step_index
from .highlight import highlighted

Frame = dict[str, dict[str, Any]]
_DECOMPOSED = 1_500  # Above so many steps times arcs, a run has its pieces only at the end.
_INDEXED = 2_000  # Above so many steps, the index is sent when it is first needed.
_MARKED = 150  # Above so many steps, the timeline has no mark for each event.


def as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False)


def packed(data: Mapping[str, Any] | list[Frame], chunks: Mapping[int, str] | None = None) -> bytes:
    """Return gzipped JSON. `chunks` are JSON already, which takes less memory than objects."""
    text = as_json(data)
    if chunks is not None:
        items = ",".join(f'"{number}":{chunk}' for number, chunk in chunks.items())
        text = f'{text[:-1]},"chunks":{{{items}}}}}'
    level = 6 if len(text) < 2_000_000 else 4  # A long text is packed faster and less tightly.
    return gzip.compress(text.encode(), compresslevel=level, mtime=0)


def scene_data(scene: Scene) -> dict[str, Any]:
    return {"#box": scene.box, "#anchors": scene.anchors or {}, **scene.groups}


class FrameEncoder:
    """An encoder of a run, or of its given `steps`. `hits` are those where `break_when` holds."""

    def __init__(
        self,
        scenes: RunScenes,
        hits: Sequence[int] | None = None,
        steps: Sequence[int] | None = None,
        chunk_length: int = 80,
    ) -> None:
        self.scenes, self.recording, self._hits, self.steps = scenes, scenes.recording, hits, steps
        self.last = len(self.recording.events)
        self.chunk_length, self.chunks = chunk_length, self.last // chunk_length + 1
        self._small = len(scenes.net.arcs) <= 80
        distinct = {id(line): line for line in self.recording.lines if line}
        self._functions = list(dict.fromkeys(line.function for line in distinct.values()))
        self._lines = {i: (self._functions.index(p.function), p.line) for i, p in distinct.items()}
        self._networks: dict[int, dict[str, Any]] = {}
        self._subjects: dict[Node, str] = {}

    def header(self) -> dict[str, Any]:
        scenes, events = self.scenes, self.recording.events
        used = set(map(type, events))
        kinds = {kind for kind, cls in KINDS.items() if cls in used}
        options, defaults = self.recording.setup.options, scenes.method.defaults
        chosen = [_option(name, v) for name, v in options.items() if v != defaults.get(name)]
        return {
            "title": printable(scenes.title),
            "options": ", ".join(chosen),
            "guesses": list(map(printable, scenes.net.guesses)),
            "last": self.last,
            "whole": self.recording.is_over,
            "only": self.steps,
            "chunkLength": self.chunk_length,
            "views": scenes.views,
            "legible": LEGIBLE,
            "problem": scenes.method.problem,
            "inset": scenes.has_inset,
            "units": step_index.units(scenes.method, kinds),
            "kinds": sorted(kinds - {"finish", "stop"}),
            "functions": [
                {
                    "name": function.name,
                    "lines": highlighted(function, by_student=scenes.by_student),
                    "yields": [line for k, line in self._lines.values() if k == i],
                }
                for i, function in enumerate(self._functions)
            ],
            "plot": {
                "steps": scenes.summary.steps,
                "curves": list(map(scenes.summary.shares, scenes.summary.series)),
                "shaded": scenes.summary.shaded,
                "glyphs": [e.glyph for e in events] if self.last <= _MARKED else [],
            },
            "index": self.index() if self.last <= _INDEXED or self.steps else None,
            "predicate": self._hits is not None,
        }

    def index(self, steps: range | None = None) -> dict[str, Sequence[int]]:
        setup = self.recording.setup
        watched = self.recording.events[:1] and self.recording.events[0].kind == "transform"
        ids = self._ids((setup.transformed if watched else setup).net)
        lines = {i: f"line:{k}:{line}" for i, (k, line) in self._lines.items()}
        steps = steps or range(self.last + 1)
        hits = [step for step in self._hits or () if step in steps]
        return {**step_index.index_steps(self.recording, ids, lines, steps), "predicate": hits}

    def near(self, step: int, size: int) -> tuple[dict[str, bytes], range]:
        """Return the packed chunks near a step, by number, and the steps that they hold.

        The step's own comes first, then later and earlier ones, until they fill `size` bytes.
        """
        here, chunks = step // self.chunk_length, {}
        for number in chain(range(here, self.chunks), reversed(range(here))):
            chunks[number] = packed(self.chunk(number))
            size -= len(chunks[number])
            if size <= 0:
                break
        end = min((max(chunks) + 1) * self.chunk_length, self.last + 1)
        steps = range(min(chunks) * self.chunk_length, end)
        return {str(number): chunk for number, chunk in chunks.items()}, steps

    def frame(self, step: int) -> Frame:
        return self._patches(step, step)[0]

    def chunk(self, number: int) -> list[Frame]:
        first = number * self.chunk_length
        return self._patches(first, min(first + self.chunk_length - 1, self.last))

    def skim(self, first: int, stride: int, count: int, view: str) -> list[Frame]:
        """Return every `stride`th frame for fast play, with one view, the structures and text."""
        return self._patches(first, min(first + stride * (count - 1), self.last), stride, view)

    def _patches(self, first: int, last: int, stride: int = 1, only: str = "") -> list[Frame]:
        """Return a whole frame and then each step's changes, in time proportional to those."""
        scenes, wanted = self.scenes, set(self.steps or ())
        views = [only] if only else scenes.views
        sections = {view: view for view in views}
        if "pieces" in views and self.last * len(scenes.net.arcs) > _DECOMPOSED:
            sections["pieces"] = "last pieces"
        if scenes.has_inset:
            sections["inset"] = "wide" if self._functions else "tall"
        patches: list[Frame] = []
        drawings: dict[str, Redrawing] = {}
        before: Frame = {}
        marked = None
        for step in prepare_steps(self.recording, first, last, stride):
            if wanted and step.state.step not in wanted:
                patches.append({})
                marked = None
                continue
            step = step if marked is not None else replace(step, touched=None)
            patch = {key: self._redraw(drawings, key, step, view) for key, view in sections.items()}
            if not only and scenes.drawable:
                for name, values in self._details(step, redrawn(step, marked)).items():
                    old = before.setdefault(name, {})
                    patch[name] = {
                        k: v for k, v in values.items() if old.get(k) is not v and old.get(k) != v
                    }
                    old |= values
            whole = {
                "structures": scene_data(structures(step)),
                "legend": {view: scenes.legend(step, view) for view in views},
                "text": before.get("text", {}) | self._text(step, not only, first),
            }
            patch |= {name: _changes(before.get(name, {}), part) for name, part in whole.items()}
            patch["structures"] = {k: _brief(group) for k, group in patch["structures"].items()}
            patches.append({name: changes for name, changes in patch.items() if changes})
            before, marked = before | whole, step.involved
        return patches

    def _redraw(
        self, drawings: dict[str, Redrawing], section: str, step: Step, name: str
    ) -> dict[str, Any]:
        view, old = self.scenes.view(step, name), drawings.get(section)
        if old and old.view is view:
            return {key: _brief(group) for key, group in old.changes(step).items()}
        drawings[section] = Redrawing(view, unmarked=self._small or name in ("phase", "network"))
        groups = {key: _brief(group) for key, group in drawings[section].changes(step).items()}
        gone = dict.fromkeys(old.groups if old else ())
        return {**gone, "#box": view.box, "#anchors": view.anchors or {}, **groups}

    def _details(self, step: Step, subjects: Iterable[Node | Arc]) -> Frame:
        """Return these nodes' and arcs' numbers in words, and exact flows for the user's cut."""
        state, net = step.state, step.state.net
        ids = self._ids(net)
        if id(net) not in self._networks:
            data = _network_data(net, ids, self.scenes.cells(step))
            self._networks[id(net)] = data | {"given": net is self.scenes.net}
        of_nodes, of_arcs = table.node_columns(self.scenes.method), table.arc_columns(net)
        numbers, flows = {}, {}
        for x in subjects:
            if isinstance(x, Arc):
                numbers[f"a{x.index}"] = table.described(of_arcs, table.arc_row(state, x, of_arcs))
                flows[f"a{x.index}"] = str(state.residual[x.reverse] + x.lower)
            else:
                numbers[ids[x]] = table.described(of_nodes, table.node_row(step, x, of_nodes))
        return {"numbers": numbers, "flows": flows, "topology": {"now": self._networks[id(net)]}}

    def _text(self, step: Step, thorough: bool, first: int) -> dict[str, Any]:
        state, recording = step.state, self.recording
        line = recording.lines[state.step - 1] if state.step else None
        text: dict[str, Any] = {
            "kind": step.event.kind if step.event else "",
            "heading": step.sentence.heading,
            "runs": step.sentence.runs,
            "status": step.status,
            "next": self._prediction(step),
            "line": self._lines[id(line)] if line else (),
            "variables": recording.variables_at(state.step - 1) if line and thorough else (),
            "potentials": [(p.name, fmt(p.value)) for p in step.potentials],
            "case": step.case,
            "side": [self._ids(state.net)[v] for v in step.cut.side] if step.cut else (),
            "counts": [(c.name, f"{c.value:,}", _bound(c)) for c in counts(state)],
        }
        # The invariants take time in proportion to m, so a large network has them less often.
        every = 1 if self._small else len(state.net.arcs) // 12
        if thorough and ((state.step - first) % every == 0 or step.touched is None):
            text["checks"] = [(c.name, c.holds, c.detail) for c in invariants(state)]
            text["checked"] = state.step if every > 1 else -1
        return text

    def _prediction(self, step: Step) -> tuple[str, str] | tuple[()]:
        """Return the next move's node and a question about it, or () if no such move follows."""
        state = step.state
        event = self.recording.events[state.step] if state.step < self.last else None
        if isinstance(event, Path):
            return "", "Which path comes next, and how much can it take?"
        if isinstance(event, Moves):
            return "", "Which moves come next, all at once?"
        if isinstance(event, SetLabels):
            return "", "What happens to the labels now?"
        on_path = isinstance(event, Move) and event.arc in state.path
        if not event or not event.operation or on_path:
            return ()
        if not (nodes := event.subjects(state)[0]):
            return "", "What happens next?"
        v = nodes[0]
        return self._ids(state.net)[v], f"What happens next at {printable(state.net.name(v))}?"

    def _ids(self, net: BaseNetwork) -> Mapping[Node, str]:
        """Return each node's subject. The transformed network begins with the given nodes."""
        if len(self._subjects) < len(net.nodes):
            self._subjects = {v: f"n{i}" for i, v in enumerate(net.nodes)}
        return self._subjects


def _network_data(
    net: BaseNetwork, ids: Mapping[Node, str], cells: Mapping[Node, Cell]
) -> dict[str, Any]:
    """Return what the browser knows of a network, which is `NetworkData` in types.js."""
    return {
        "names": [printable(net.name(v)) for v in net.nodes],
        "code": [
            repr(v) if type(v) in (str, int) else f"net.node({net.name(v)!r})" for v in net.nodes
        ],
        "terminals": (ids[net.source], ids[net.sink]),
        "arcs": [(ids[a.tail], ids[a.head], str(a.lower), str(a.capacity)) for a in net.arcs],
        "cells": [cells[v] for v in net.nodes],
    }


def _brief(group: object) -> object:
    """Return a group without its last four fields if they all have their default values."""
    if not isinstance(group, Group) or group.travel or group.rise or group.look:
        return group
    return group[:3] if group.unmarked is None else group


def _bound(count: Count) -> str:
    return "" if count.bound is None else f"{count.formula} = {count.bound:,}"


def _option(name: str, value: object) -> str:
    if value is True:
        return "gap rule" if name == "gap" else f"{name}: on"
    if isinstance(value, list):
        return "from a given flow"
    return f"{name}: {getattr(value, '__name__', value)}"


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """Return the items that are new or different, and None for each key that is gone."""
    changes = {k: v for k, v in new.items() if old.get(k) is not v and old.get(k) != v}
    return changes | {key: None for key in old if key not in new}
