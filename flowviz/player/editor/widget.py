"""Drawing a network in a notebook. The browser reports gestures; every edit is made here."""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from flowviz.api.load import load
from flowviz.api.network import Network
from flowviz.api.run import trace_for_display
from flowviz.core import files
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc, Node
from flowviz.formats import read
from flowviz.formats.writers import numeral, write_edges
from flowviz.methods import METHODS
from flowviz.picture.geometry.node_positions import positions_of
from flowviz.picture.print import painting
from flowviz.player.frames import scene_data
from flowviz.player.lifetime import release
from flowviz.player.output import CellOutput
from flowviz.player.web import assets
from flowviz.player.widget import Player
from . import edits
from .editor_scene import EditorScene

_UNDO = 200  # edits that can be undone


def edit(net: Network | None = None) -> Editor:
    """Draw or change a network with the mouse, in a notebook.

    Parameters
    ----------
    net : Network or anything that `load` takes, optional
        The network to begin with, of which a copy is edited. The default has only s and t.

    Returns
    -------
    Editor
        A widget whose `network` is the network as drawn.

    Raises
    ------
    FlowvizError
        If `net` cannot be read, or has over 400 nodes or 1,200 arcs.

    Examples
    --------
    >>> editor = fv.edit(fv.parse("s a 3\\na t 2"))
    >>> fv.run(editor.network).value
    2
    """
    return Editor(net)


class _Canvas(anywidget.AnyWidget):
    _esm = assets.script("player/editor/editor.js")
    _css = assets.stylesheet("player/editor/editor.css")

    methods = traitlets.Any([(name, m.title) for name, m in METHODS.items()]).tag(sync=True)
    shown = traitlets.Any().tag(sync=True)  # `Shown` in editor.js


class Editor(CellOutput, widgets.VBox):  # type: ignore[misc]
    """A widget in which a network is drawn and changed.

    Attributes
    ----------
    network : Network
        The network as drawn. It can be read, set and observed.
    player : Player or None
        The player that the Run button opened. It is None before that, and after an edit that
        changes the problem.
    """

    what = "editor"
    network = traitlets.Any()

    def __init__(self, net: Network | None = None) -> None:
        self._canvas = _Canvas()
        super().__init__([self._canvas])
        self.player: Player | None = None
        self._past = [EditorScene.blank() if net is None else EditorScene.of(_as_network(net))]
        self._future: list[EditorScene] = []
        self._version = 0  # It rises when nodes and arcs may have changed their numbers.
        self._answers = 0  # It makes each reply differ, so that the browser gets it.
        self._saved: set[Path] = set()  # files that may be replaced without asking
        self._published: Network | None = None
        self._show(message=" ".join(self._current.net.notes))
        self._canvas.on_msg(self._answer)

    @property
    def _current(self) -> EditorScene:
        return self._past[-1]

    @traitlets.validate("network")
    def _set_network(self, proposal: Any) -> Network | None:
        if proposal["value"] is not self._published:
            self._commit(EditorScene.of(_as_network(proposal["value"])), renumbered=True)
            self._show()
        return self._published

    def _commit(self, current: EditorScene, *, renumbered: bool = False) -> None:
        self._past = [*self._past[-_UNDO:], current]
        self._future.clear()
        self._version += renumbered

    def _show(self, **reply: object) -> None:
        current, net = self._current, self._current.net
        old = self._published
        if old is None or (old, old.positions, old.title) != (net, net.positions, net.title):
            self._published = edits.changed(net, notes=net.notes)
            self._update_player(old == net)
            self._scene = scene_data(current.scene())
        self._answers += 1
        self._canvas.shown = {
            "answer": self._answers,
            "version": self._version,
            "scene": self._scene,
            "home": current.home,
            "nodes": [net.name(v) for v in net.nodes],
            "terminals": [net.name(net.source), net.name(net.sink)],
            "arcs": [
                (net.name(a.tail), net.name(a.head), numeral(a.lower), numeral(a.capacity))
                for a in net.arcs
            ],
            "text": write_edges(net).lstrip("\n"),
            "undo": len(self._past) > 1,
            "redo": bool(self._future),
            **reply,
        }
        self.network = self._published

    def _update_player(self, same_problem: bool) -> None:
        """Give the player the new positions, or close it if the problem has changed."""
        if self.player and same_problem:
            net, player = edits.changed(self._current.net), self.player
            player.load(trace_for_display(net, player.trace.algorithm), player.step)
        elif self.player:
            self.children: tuple[Any, ...] = (self._canvas,)
            release(self.player)
            self.player = None

    def _answer(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        try:
            if "subject" in message and message["version"] != self._version:
                raise FlowvizError("The network changed meanwhile. Please try that again.")
            reply = self._handle(message, buffers)
        except FlowvizError as error:
            reply = {"message": str(error), "failed": True}
        self._show(**reply)

    def _handle(self, message: dict[str, Any], buffers: list[memoryview]) -> dict[str, object]:
        match message["request"]:
            case "undo" if len(self._past) > 1:
                self._future.append(self._past.pop())
            case "redo" if self._future:
                self._past.append(self._future.pop())
            case "undo" | "redo":
                return {}
            case "clear":
                self._commit(EditorScene.blank())
            case "read":
                content = bytes(buffers[0]) if buffers else message.get("text", "")
                return self._read(message.get("file", ""), content)
            case "save":
                return self._save(message["file"], message["replace"])
            case "run":
                return self._run(message["algorithm"])
            case _:
                net, selected = self._edited(message)
                self._commit(replace(self._current, net=net), renumbered=selected == "")
                return {"select": selected, "fresh": message["request"] == "arc"}
        self._version += 1
        return {"select": ""}

    def _edited(self, message: dict[str, Any]) -> tuple[Network, str | None]:
        """Return the edited network, and the subject to select or None to keep the selection."""
        current, net, key = self._current, self._current.net, message.get("subject", "")
        subject: Any = self._subject(key) if key else None
        match message["request"]:
            case "node":
                return edits.add_node(net, current.position(message["to"])), f"n{len(net.nodes)}"
            case "arc" if message["head"]:
                net = edits.add_arc(net, subject, self._subject(message["head"]))
                return net, f"a{len(net.arcs) - 1}"
            case "arc":
                net = edits.add_node(net, current.position(message["to"]))
                return edits.add_arc(net, subject, net.nodes[-1]), f"a{len(net.arcs)}"
            case "move":
                return edits.move(net, subject, current.position(message["to"], subject)), key
            case "rename":
                return edits.rename(net, subject, message["name"]), None
            case "terminal":
                return edits.make_terminal(net, subject, message["role"]), None
            case "bounds":
                return edits.set_bounds(net, subject, message["lower"], message["capacity"]), None
            case "reverse":
                return edits.reverse(net, subject), None
            case "delete":
                return edits.delete(net, subject), ""
        raise FlowvizError(f"The editor cannot {message['request']}. Run its cell again.")

    def _subject(self, key: str) -> Node | Arc:
        net = self._current.net
        return (net.nodes if key[0] == "n" else net.arcs)[int(key[1:])]

    def _read(self, file: str, content: bytes | str) -> dict[str, object]:
        builder = read(file, content)
        try:
            net = builder.build(Network)
        except FlowvizError:  # In the editor, the terminals can be chosen afterwards.
            builder.first_and_last()
            net = builder.build(Network)
        old = self._current.net
        places = {old.name(v): xy for v, xy in old.positions.items() if old.name(v) in net.nodes}
        if not file and not net.positions and len(places) > max(2, len(net.nodes) / 2):
            # This is the same network, edited as text.
            placed = edits.changed(net, positions=places, title=old.title)
            current = replace(self._current, net=placed)
            current.net.positions.update(positions_of(current.net))
        else:
            current = EditorScene.of(net)
        self._commit(current, renumbered=True)
        return {"select": "", "message": " ".join(net.notes), "read": True}

    def _save(self, file: str, confirmed: bool) -> dict[str, object]:
        path = files.resolved(file)
        if path not in self._saved and not confirmed and os.path.lexists(path):
            message = f"{file} exists. Replace it, or choose another name."
            return {"message": message, "exists": True}
        with warnings.catch_warnings(record=True, action="always") as caught:
            self._current.net.save(file)
        self._saved.add(path)
        losses = [str(warning.message) for warning in caught]
        return {"message": " ".join([f"Saved. Read it with fv.load({file!r}).", *losses])}

    def _run(self, algorithm: str) -> dict[str, object]:
        trace = trace_for_display(edits.changed(self._current.net), algorithm)
        old, self.player = self.player, Player(trace)
        self.children = self._canvas, self.player
        if old:
            release(old)
        failure = trace.recording.failure
        outcome = failure.capitalize() if failure else f"The value is {fmt(trace.value)}."
        return {"message": f"{outcome} Step through the run below."}

    def __repr__(self) -> str:
        return f"<Editor of {self.network!r}>"

    def still_image(self) -> str:
        return painting.figures.small_png(self.network.figure())


def _as_network(given: object) -> Network:
    return given if isinstance(given, Network) else load(given)
