"""What the browser gets: a header, and the frames of a run in chunks. `types.js` has their shapes.

A frame is a dict of sections, each a dict. A chunk holds its first frame whole, then only changes.
"""

import gzip
import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from flowviz.core.events import KINDS
from flowviz.core.numbers import pretty
from flowviz.core.proof import counts, invariants
from flowviz.core.words import printable
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Scene
from flowviz.picture.step import Step, prepare_steps
from flowviz.picture.views import table
from flowviz.picture.views.structures import structures
from . import step_index
from .highlight import highlighted

Frame = dict[str, dict[str, Any]]
PANELS = ("code", "proof", "heights", "structures", "sentence", "timeline", "controls", "legend")
_INDEXED = 2_000  # a longer run's index is sent when it is first needed
_MARKED = 150  # a longer run's timeline has no mark for each event


def packed(data: object) -> bytes:
    text = json.dumps(data, separators=(",", ":"), check_circular=False)
    return gzip.compress(text.encode(), compresslevel=5, mtime=0)


def scene_data(scene: Scene) -> dict[str, Any]:
    return {"#box": scene.box, "#anchors": scene.anchors or {}, **scene.groups}


class FrameEncoder:
    """`hits` are the steps of a Python breakpoint. `steps`, if given, are the only ones shown."""

    def __init__(
        self,
        scenes: RunScenes,
        hits: Sequence[int] | None = None,
        steps: Sequence[int] | None = None,
    ) -> None:
        self.scenes, self.recording, self._hits, self.steps = scenes, scenes.recording, hits, steps
        self.last = len(self.recording.events)
        net = scenes.net
        # A chunk takes about the same time to make, whatever the network.
        self.chunk_length = min(max(2400 // (len(net.nodes) + len(net.arcs) + 10), 6), 100)
        distinct = {id(line): line for line in self.recording.lines if line}
        self._functions = list(dict.fromkeys(line.function for line in distinct.values()))
        self._lines = {i: (self._functions.index(p.function), p.line) for i, p in distinct.items()}
        self.chunk = lru_cache(maxsize=4)(self._chunk)  # a request may cross with its chunk
        self._titles: dict[int, Mapping[str, str]] = {}

    def header(self) -> dict[str, Any]:
        scenes, events = self.scenes, self.recording.events
        used = set(map(type, events))
        kinds = {kind for kind, cls in KINDS.items() if cls in used}
        options, defaults = self.recording.setup.options, scenes.method.defaults
        chosen = [_option(name, v) for name, v in options.items() if v != defaults.get(name)]
        return {
            "title": printable(scenes.title),
            "options": ", ".join(chosen),
            "last": self.last,
            "whole": self.recording.is_over,
            "only": self.steps,
            "chunkLength": self.chunk_length,
            "views": scenes.views,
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
                "glyphs": [e.glyph for e in events] if self.last <= _MARKED else [],
            },
            "index": self.index() if self.last <= _INDEXED or self.steps else None,
            "predicate": self._hits is not None,
        }

    def index(self) -> dict[str, Sequence[int]]:
        setup = self.recording.setup
        watched = self.recording.events[:1] and self.recording.events[0].kind == "transform"
        nodes = (setup.transformed if watched else setup).net.nodes
        ids = {v: f"n{i}" for i, v in enumerate(nodes)}
        lines = {i: f"line:{k}:{line}" for i, (k, line) in self._lines.items()}
        return {**step_index.index_steps(self.recording, ids, lines), "predicate": self._hits or []}

    @property
    def chunks(self) -> int:
        return self.last // self.chunk_length + 1

    def frame(self, step: int) -> Frame:
        return self._frame(next(prepare_steps(self.recording, step, step)))

    def _chunk(self, number: int) -> list[Frame]:
        first = number * self.chunk_length
        last = min(first + self.chunk_length - 1, self.last)
        patches: list[Frame] = []
        before: Frame = {}
        wanted = set(self.steps or ())
        for step in prepare_steps(self.recording, first, last):
            if wanted and step.state.step not in wanted:
                patches.append({})
                continue
            frame = self._frame(step)
            patch = {name: _changes(before.get(name, {}), part) for name, part in frame.items()}
            patches.append({name: changes for name, changes in patch.items() if changes})
            before = frame
        return patches

    def _frame(self, step: Step) -> Frame:
        scenes = self.scenes
        frame = {view: scene_data(scenes.scene(step, view)) for view in scenes.views}
        if scenes.has_inset:
            frame["inset"] = scene_data(scenes.inset(step, "wide" if self._functions else "tall"))
        frame["structures"] = scene_data(structures(step))
        frame["legend"] = {view: scenes.legend(step, view) for view in scenes.views}
        frame["numbers"] = scenes.numbers(step)
        frame["text"] = self._text(step)
        return frame

    def _text(self, step: Step) -> dict[str, Any]:
        state, recording = step.state, self.recording
        line = recording.lines[state.step - 1] if state.step else None
        if id(state.net) not in self._titles and self.scenes.drawable:
            self._titles[id(state.net)] = table.titles(
                state.net, self.scenes.drawing(state.net).ids
            )
        return {
            "kind": step.event.kind if step.event else "",
            "heading": step.sentence.heading,
            "runs": step.sentence.runs,
            "status": step.status,
            "titles": self._titles.get(id(state.net), {}),
            "line": self._lines[id(line)] if line else (),
            "variables": recording.variables_at(state.step - 1) if line else (),
            "potentials": [(p.name, pretty(p.value)) for p in step.potentials],
            "case": step.case,
            "checks": [(check.name, check.holds, check.detail) for check in invariants(state)],
            "counts": [
                (c.name, f"{c.value:,}", "" if c.bound is None else _bound(c.formula, c.bound))
                for c in counts(state)
            ],
        }


def _bound(formula: str, bound: int) -> str:
    return f"{formula} = {bound:,}"


def _option(name: str, value: object) -> str:
    if value is True:
        return f"{name} rule"
    if isinstance(value, list):
        return "from a given flow"
    return f"{name}: {getattr(value, '__name__', value)}"


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """What is new or different, and None for what is gone."""
    changes = {k: v for k, v in new.items() if old.get(k) is not v and old.get(k) != v}
    return changes | {key: None for key in old if key not in new}
