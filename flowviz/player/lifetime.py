"""Opening and closing widgets.

ipywidgets keeps every open widget, and with it a player's whole run. Ours open only when they are
shown, and close when their output is replaced. Closing loses nothing: they open again on demand.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, ClassVar
from uuid import uuid4

import anywidget
import ipywidgets as widgets
import traitlets
from ipywidgets.widgets import widget as widget_module

from flowviz.core.internal import HidesInternal
from .hosts import request, shell
from .web import assets

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

_postponed: ContextVar[list[Callable[[], None]]] = ContextVar("postponed")


class OnDemand(HidesInternal, widgets.Widget):  # type: ignore[misc]
    """A widget that opens when it is displayed or put into an open container."""

    _internal: ClassVar[tuple[str, ...]] = "close_alone", "prepare_to_open"
    comm: Any

    def open(self) -> None:
        """Do nothing. ipywidgets calls this for each new widget, but `model_id` opens ours."""

    @property
    def model_id(self) -> str:
        if self.comm is None:
            self._model_id = uuid4().hex
            self.prepare_to_open(self._model_id)
            super().open()
        return str(self.comm.comm_id)

    def prepare_to_open(self, model_id: str) -> None:
        """Fill in the values that only the browser needs."""

    def close(self) -> None:
        """Close this widget and those of ours within it, and remove their outputs."""
        self.close_alone()
        for part in _parts(self):
            part.close()

    def close_alone(self) -> None:
        """Close this widget and remove its outputs, but leave the widgets within it open."""
        for display in [display for display in _displays if display.widget is self]:
            display.tell("remove")
            display.end()
        super().close()
        for name in "_repr_mimebundle_", "_ipython_display_":  # ipywidgets sets one to None.
            self.__dict__.pop(name, None)

    def __del__(self) -> None:
        """Do nothing. An open widget is never collected, and a closed one's parts may live on."""


@contextmanager
def picture_first() -> Iterator[None]:
    """Put off the work that is given to `after_picture` until the end of the block."""
    tasks: list[Callable[[], None]] = []
    token = _postponed.set(tasks)
    try:
        yield
    finally:
        _postponed.reset(token)
    for task in tasks:
        task()


def after_picture(task: Callable[[], None]) -> None:
    """Run a task once the output that is being made has been sent, or now if there is none."""
    if (tasks := _postponed.get(None)) is None:
        task()
    else:
        tasks.append(task)


class _Link(anywidget.AnyWidget):
    """A widget without a view, which puts a view of the widget `target` into HTML outputs."""

    _esm = assets.script("player/web/link.js")

    name = traitlets.Unicode().tag(sync=True)  # the `data-link` of those outputs
    target = traitlets.Unicode().tag(sync=True)


@dataclass(eq=False)
class _Display:
    """One output that shows a widget. `link` is the widget that puts it there, if one does."""

    widget: OnDemand
    link: _Link | None = None
    cell: str | None = None
    display_id: str | None = None

    def tell(self, message: str) -> None:
        if self.link:
            self.link.send({"request": message})

    def end(self) -> None:
        if self in _displays:
            _displays.remove(self)
        if self.link:
            self.link.close()

    def discard(self, *_: object) -> None:
        """Forget an output that is gone, and close its widget unless it is shown elsewhere."""
        self.end()
        release(self.widget)


_displays: list[_Display] = []


def keep_for_cell(widget: OnDemand, display_id: str | None, *, update: bool, linked: bool) -> str:
    """Keep a widget open until its cell is run again or deleted, or its output is updated.

    If the output is `linked`, return the name by which it finds the widget in the browser.
    """
    running = request().get("metadata", {}).get("cellId")
    replaced = [old for old in _displays if update and old.display_id == display_id]
    cell = running if not update else replaced[0].cell if replaced else None
    display = _Display(widget, None, cell, display_id)
    if linked:
        display.link = _Link(name=uuid4().hex, target=widget.model_id)
        display.link.on_msg(display.discard)  # Its one message says that no output is left.
    _displays.append(display)
    for old in replaced:
        old.discard()
    if running and _before_cell not in shell().events.callbacks["pre_run_cell"]:
        shell().events.register("pre_run_cell", _before_cell)
    return display.link.name if display.link else ""


def _before_cell(_: object) -> None:
    metadata = request().get("metadata", {})
    for display in [display for display in _displays if display.cell]:
        if display.cell == metadata.get("cellId"):
            display.discard()
        elif display.cell in metadata.get("deletedCells", ()):
            display.tell("check")  # A paste or an undo may have brought the cell back.


def capturing_output() -> Any:
    """Return the Output widget, such as that of `interact`, into which a display would now go."""
    return next((w for w in _open_widgets() if isinstance(w, widgets.Output) and w.msg_id), None)


def keep_for_output(widget: OnDemand, output: Any) -> None:
    """Keep a widget open until the Output widget into which it is displayed is cleared."""
    display = _Display(widget)
    _displays.append(display)

    def changed(change: Any) -> None:
        if _holds(change["old"], widget) and not _holds(change["new"], widget):
            output.unobserve(changed, "outputs")
            display.discard()

    output.observe(changed, "outputs")


def release(widget: OnDemand) -> None:
    """Close a widget that no output and no container shows, and take it out of IPython's `Out`."""
    if any(display.widget is widget for display in _displays) or any(
        widget in _parts(other)
        or (isinstance(other, widgets.Output) and _holds(other.outputs, widget))
        for other in _open_widgets()
    ):
        return
    widget.close_alone()
    for part in _parts(widget):
        release(part)
    results = shell().user_ns["_oh"] if shell() else {}
    for number in [number for number, result in results.items() if result is widget]:
        del results[number]
        for namespace in shell().user_ns, shell().user_ns_hidden:
            namespace.pop(f"_{number}", None)


def _parts(widget: object) -> list[OnDemand]:
    return [child for child in getattr(widget, "children", ()) if isinstance(child, OnDemand)]


def _holds(outputs: Iterable[dict[str, Any]], widget: OnDemand) -> bool:
    views = (output.get("data", {}).get(WIDGET_VIEW, {}) for output in outputs)
    return bool(widget.comm) and any(view.get("model_id") == widget.model_id for view in views)


def _open_widgets() -> list[Any]:
    """Return the open widgets: `_instances` in ipywidgets 8 and `Widget.widgets` in 7."""
    found = getattr(widget_module, "_instances", None)
    return list((widgets.Widget.widgets if found is None else found).values())
