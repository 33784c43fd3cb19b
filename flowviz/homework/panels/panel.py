"""The parts from which the practice, quiz and assignment panels are built."""

from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from flowviz.core.errors import FlowvizError
from flowviz.player.output import CellOutput
from flowviz.player.web import assets
from flowviz.player.widget import Player

HIDDEN = ("code", "proof", "timeline", "controls")
HIDDEN_AT_END = ("code", "proof")


class Line(anywidget.AnyWidget):
    """A message in plain text. This widget also brings the panels' style sheet to the page."""

    _esm = assets.script("homework/panels/panel.js")
    _css = assets.stylesheet("homework/panels/panel.css")

    heading = traitlets.Unicode().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)
    tone = traitlets.Unicode().tag(sync=True)

    def say(self, text: str, tone: str = "quiet", heading: str = "") -> None:
        with self.hold_sync():
            self.text, self.tone, self.heading = text, tone, heading


class Entry(anywidget.AnyWidget):
    """A text box with its button. `disabled` turns off the box, and `closed` the button too."""

    _esm = assets.script("homework/panels/entry.js")

    value = traitlets.Unicode().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)
    action = traitlets.Unicode().tag(sync=True)
    disabled = traitlets.Bool(False).tag(sync=True)
    closed = traitlets.Bool(False).tag(sync=True)

    def __init__(self, description: str, action: str, submit: Callable[[], object]) -> None:
        super().__init__(description=description, action=action)
        self.submit = submit
        self.on_msg(self._pressed)

    def _pressed(self, _: object, message: dict[str, str], __: object) -> None:
        if "text" in message:  # If nothing was typed, our value may be newer than the browser's.
            self.value = message["text"]
        self.submit()


class Panel(CellOutput, widgets.VBox):  # type: ignore[misc]
    """A frame around a player and its controls."""

    what = "exercise"
    player: Player

    def __init__(self, *children: Any) -> None:
        super().__init__(children, _dom_classes=["fv-panel", "fv-themed"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: run this cell in Jupyter to work on it>"

    def still_image(self) -> str:
        return self.player.still_image()


class Exercise(Panel):
    """A player above a row of controls, and a line for messages. The last control is an `Entry`."""

    def __init__(self, player: Player, controls: Sequence[Any], buttons: Sequence[Any]) -> None:
        self.player, self._entry, self._line = player, controls[-1], Line()
        at_right = [widgets.HBox(buttons).add_class("fv-group")] if buttons else []
        super().__init__(player, row(*controls, *at_right), self._line)

    def _submit(self) -> None:
        try:
            self._take_entry()
        except FlowvizError as error:
            self._line.say(str(error), "hint")

    def _take_entry(self) -> None:
        """Act on what the student has entered, or raise FlowvizError if it cannot be read."""
        raise NotImplementedError


def row(*children: Any) -> Any:
    return widgets.HBox(children).add_class("fv-row")


def button(text: str, action: Callable[[], object]) -> Any:
    made = widgets.Button(description=text)
    made.on_click(lambda _: action())
    return made


def focus(widget: Any) -> None:
    """Give a widget the keyboard's focus. This is `Widget.focus`, which ipywidgets 7 lacks."""
    widget.send({"do": "focus"})
