"""What the browser gets: a header, and the frames of a run in pieces. `types.js` has their shapes.

A frame is a dict of sections, each a dict. A piece holds its first frame whole, then only changes.
"""

from __future__ import annotations

import gzip
import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from ..events import KINDS
from ..exact import pretty
from ..picture import facts
from ..picture.moments import Moment, moments
from ..picture.printable import printable
from ..picture.shapes import Scene
from ..picture.storyboard import Storyboard, status
from ..theory.bounds import counts
from ..theory.invariants import invariants
from . import stops
from .code import highlighted

Frame = dict[str, dict[str, Any]]
PANELS = ("code", "proof", "heights", "structures", "sentence", "timeline", "controls", "legend")
_INDEXED = 2_000  # a longer run's stops are sent when they are first needed
_MARKED = 150  # a longer run's timeline has no mark for each event
_GLYPHS = {
    "push": "right",
    "pull": "left",
    "balance": "left",
    "relabel": "up",
    "set_labels": "ups",
    "freeze": "flake",
    "block": "square",
    "remove": "cross",
    "stop": "cross",
    "finish": "tick",
    "phase": "bar",
    "pass": "bar",
    "scale": "bar",
    "feasible": "bar",
}


def packed(data: object) -> bytes:
    text = json.dumps(data, separators=(",", ":"), check_circular=False)
    return gzip.compress(text.encode(), compresslevel=5, mtime=0)


def scene_data(scene: Scene) -> dict[str, Any]:
    return {"#box": scene.box, "#anchors": scene.anchors or {}, **scene.groups}


class Film:
    """`hits` are the steps of a Python breakpoint. `steps`, if given, are the only ones shown."""

    def __init__(
        self,
        board: Storyboard,
        hits: Sequence[int] | None = None,
        steps: Sequence[int] | None = None,
    ) -> None:
        self.board, self.trace, self._hits, self.steps = board, board.trace, hits, steps
        net = board.net
        # A piece takes about the same time to make, whatever the network.
        self.piece_length = min(max(2400 // (len(net.nodes) + len(net.arcs) + 10), 6), 100)
        places = self.trace._record.places
        distinct = {id(place): place for place in places if place}
        self._listings = list(dict.fromkeys(place.listing for place in distinct.values()))
        self._lines = {i: (self._listings.index(p.listing), p.line) for i, p in distinct.items()}
        self.piece = lru_cache(maxsize=4)(self._piece)  # a request may cross with its piece
        self._titles: dict[int, Mapping[str, str]] = {}

    def header(self) -> dict[str, Any]:
        board, trace = self.board, self.trace
        used = set(map(type, trace.events))
        kinds = {kind for kind, cls in KINDS.items() if cls in used}
        options = trace.options
        defaults = board.method.settle({})
        chosen = [_option(name, v) for name, v in options.items() if v != defaults.get(name)]
        return {
            "title": printable(board.title),
            "options": ", ".join(chosen),
            "last": len(trace),
            "whole": board.whole,
            "only": self.steps,
            "pieceLength": self.piece_length,
            "views": board.views,
            "inset": board.has_inset,
            "units": stops.units(board.method, kinds),
            "kinds": sorted(kinds - {"finish", "stop"}),
            "listings": [
                {
                    "name": listing.name,
                    "lines": highlighted(listing, own=board.own),
                    "yields": [line for k, line in self._lines.values() if k == i],
                }
                for i, listing in enumerate(self._listings)
            ],
            "plot": {
                "steps": board.survey.steps,
                "curves": list(map(board.survey.shares, board.survey.series)),
                "glyphs": [_GLYPHS.get(e.kind, "") for e in trace.events]
                if len(trace) <= _MARKED
                else [],
            },
            "stops": self.stops() if len(trace) <= _INDEXED or self.steps else None,
            "predicate": self._hits is not None,
        }

    def stops(self) -> dict[str, Sequence[int]]:
        board = self.trace._record.board
        watched = self.trace.events[:1] and self.trace.events[0].kind == "transform"
        nodes = (board.transformed if watched else board).net.nodes
        ids = {v: f"n{i}" for i, v in enumerate(nodes)}
        lines = {i: f"line:{k}:{line}" for i, (k, line) in self._lines.items()}
        return {**stops.stops(self.trace, ids, lines), "predicate": self._hits or []}

    @property
    def pieces(self) -> int:
        return len(self.trace) // self.piece_length + 1

    def frame(self, step: int) -> Frame:
        return self._frame(next(moments(self.trace, step, step)))

    def _piece(self, number: int) -> list[Frame]:
        first = number * self.piece_length
        last = min(first + self.piece_length - 1, len(self.trace))
        patches: list[Frame] = []
        before: Frame = {}
        wanted = set(self.steps or ())
        for moment in moments(self.trace, first, last):
            if wanted and moment.state.step not in wanted:
                patches.append({})
                continue
            frame = self._frame(moment)
            patch = {name: _changes(before.get(name, {}), part) for name, part in frame.items()}
            patches.append({name: changes for name, changes in patch.items() if changes})
            before = frame
        return patches

    def _frame(self, moment: Moment) -> Frame:
        board = self.board
        frame = {view: scene_data(board.scene(moment, view)) for view in board.views}
        if board.has_inset:
            frame["inset"] = scene_data(board.inset(moment, "wide" if self._listings else "tall"))
        frame["shelf"] = scene_data(board.shelf(moment))
        frame["legend"] = {view: board.legend(moment, view) for view in board.views}
        frame["facts"] = board.numbers(moment)
        frame["text"] = self._text(moment)
        return frame

    def _text(self, moment: Moment) -> dict[str, Any]:
        state, record = moment.state, self.trace._record
        place = record.places[state.step - 1] if state.step else None
        if id(state.net) not in self._titles and self.board.drawable:
            self._titles[id(state.net)] = facts.titles(state.net, self.board.drawing(state.net).ids)
        return {
            "kind": moment.event.kind if moment.event else "",
            "heading": moment.sentence.heading,
            "runs": moment.sentence.runs,
            "status": status(moment),
            "titles": self._titles.get(id(state.net), {}),
            "line": self._lines[id(place)] if place else (),
            "variables": record.variables(state.step - 1) if place else (),
            "potentials": [(p.name, pretty(p.value)) for p in moment.potentials],
            "case": moment.case,
            "checks": [(check.name, check.holds, check.detail) for check in invariants(state)],
            "counts": [
                (c.name, f"{c.value:,}", "" if c.bound is None else _bound(c.formula, c.bound))
                for c in counts(state)
            ],
        }


def _bound(formula: str, bound: int) -> str:
    return f"{formula} = {bound:,}"


def _option(name: str, value: object) -> str:
    if name == "gap":
        return "gap rule"
    if isinstance(value, list):
        return "from a given flow"
    return f"{name}: {getattr(value, '__name__', value)}"


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """What is new or different, and None for what is gone."""
    changes = {k: v for k, v in new.items() if old.get(k) is not v and old.get(k) != v}
    return changes | {key: None for key in old if key not in new}
