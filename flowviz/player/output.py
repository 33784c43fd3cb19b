"""A widget as a cell's output that still shows something once the notebook is saved.

A reopened notebook shows an error for each widget output. So our output is HTML, with three layers.
The still image is for viewers that run no script. The saved players replace it where scripts run.
While the kernel lives, the widget replaces both; `web/link.js` puts it there.

Other hosts than Jupyter's own load a widget only for an output that is a widget. They get one, and
after it the same HTML, hidden. That shows itself when JupyterLab cannot show the widget.
"""

import base64
import inspect
import json
import os
from functools import cache, partial
from html import escape
from typing import Any, ClassVar
from uuid import uuid4

from IPython.core.displayhook import DisplayHook
from IPython.core.formatters import DisplayFormatter
from IPython.display import display, publish_display_data

from flowviz.picture.print import painting
from .frames import packed
from .hosts import SITE_VARIABLE, output_form, request
from .lifetime import (
    WIDGET_VIEW,
    OnDemand,
    capturing_output,
    keep_for_cell,
    keep_for_output,
    picture_first,
)
from .web import assets

_WAKE = "To wake it, run the cells up to this one."
_STILL_LINE = (
    "This is a still picture. To play it in Jupyter, run the cells from the top down to this one, "
    "or choose Trust Notebook in View, Activate Command Palette."
)


class CellOutput(OnDemand):
    """A widget with a still image. If it can play without Python, it overrides `saved`."""

    _internal: ClassVar[tuple[str, ...]] = "what", "still_image", "saved", "site_html"
    what: ClassVar[str]  # the widget's name in messages, as in "This quiz needs Python"

    def still_image(self) -> str:
        """Paint what is on display, and return it as a base64 PNG."""
        raise NotImplementedError

    def saved(self) -> dict[str, Any] | None:
        """Return all that `web/saved.js` needs to play this output, or None if it needs Python."""
        return None

    def site_html(self) -> str:
        """Return the output for a static page, where no kernel will ever come."""
        return _whole_html(self, self._still(), "To use it, open the notebook in Jupyter.")

    def _still(self) -> dict[str, str]:
        """Return the still image as part of a MIME bundle. There is none without Matplotlib."""
        return {"image/png": self.still_image()} if painting.can_paint() else {}

    def _repr_mimebundle_(self, **_: Any) -> Any:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"text/plain": repr(self), **self._still(), WIDGET_VIEW: view}

    def _ipython_display_(self) -> None:
        options = _display_options()
        if options is None:
            raise NotImplementedError  # IPython then asks for `_repr_mimebundle_`.
        publish: Any = partial(publish_display_data, **options)
        display_id = options.get("transient", {}).get("display_id")
        update = options.get("update", False)
        if output := capturing_output():  # What an Output widget holds is not saved.
            with picture_first():
                publish(self._repr_mimebundle_())
            keep_for_output(self, output)
        elif os.environ.get(SITE_VARIABLE):
            publish({"text/plain": repr(self), "text/html": self.site_html()})
        elif output_form() == "html":
            self._display_as_html(publish, display_id, update)
        else:
            self._display_as_widget(publish, display_id, update)

    def _display_as_html(self, publish: Any, display_id: str | None, update: bool) -> None:
        """Publish a place for the live widget, and then update it with the other layers."""
        text, transient = {"text/plain": repr(self)}, {"display_id": display_id or uuid4().hex}
        with picture_first():
            link = keep_for_cell(self, display_id, update=update, linked=True)
            starting = f"This {self.what} is starting. If it does not, run the cell again."
            publish(text | {"text/html": _html("", starting, link)}, transient=transient)
        bundle = text | self._still()
        bundle["text/html"] = _whole_html(self, bundle, _WAKE, link)
        publish(bundle, transient=transient, update=True)

    def _display_as_widget(self, publish: Any, display_id: str | None, update: bool) -> None:
        """Publish a plain widget output, and then the HTML as a hidden output."""
        with picture_first():
            keep_for_cell(self, display_id, update=update, linked=False)
            publish(bundle := self._repr_mimebundle_())
        if request():
            fallback = _whole_html(self, bundle, _WAKE, hidden=True)
            transient = {"display_id": f"{display_id}-fallback"} if display_id else {}
            publish({"text/html": fallback}, transient=transient)


def _display_options() -> dict[str, Any] | None:
    """Return the options with which a widget is displayed, such as metadata and a display id.

    IPython does not tell `_ipython_display_`, so they are read from its call of `display`. The
    result is None if the caller wants only the data, as `Output.append_display_data` does.
    """
    frame = inspect.currentframe()
    while frame and frame.f_code is not DisplayFormatter.format.__code__:
        frame = frame.f_back
    caller = frame.f_back if frame else None
    if caller is None or caller.f_code is DisplayHook.compute_format_data.__code__:
        return {}
    if caller.f_code is display.__code__:
        return {"metadata": caller.f_locals["metadata"], **caller.f_locals["kwargs"]}
    return None


def _whole_html(
    widget: CellOutput, bundle: dict[str, str], advice: str, link: str = "", hidden: bool = False
) -> str:
    """Return the HTML with all its layers. `advice` is for a widget that needs Python."""
    line = f"This {widget.what} needs Python. {advice}"
    attributes = ' hidden="hidden"' if hidden else ""  # Jupyter's sanitizer drops a bare `hidden`.
    if saved := widget.saved():
        data = json.dumps(saved, default=_base64)
        attributes += f' data-saved="{escape(data)}" data-code="{_saved_code()}"'
    if not (image := bundle.get("image/png")):
        return _html("", line, link, attributes)
    source = f"data:image/png;base64,{image}"
    picture = f'<img alt="A picture of the {widget.what}" style="max-width:100%" src="{source}">'
    return _html(picture, _STILL_LINE if saved else line, link, attributes)


def _html(picture: str, line: str, link: str, attributes: str = "") -> str:
    """Return an output's HTML. It has no blank line, at which Markdown would end the HTML."""
    return (
        f'<div class="fv-output" data-link="{link}"{attributes}>'
        f'{picture}<p class="fv-wake">{line}</p></div>'
        f"<script>{assets.plain_script('player/web/output.js')}</script>"
    )


@cache
def _saved_code() -> str:
    code = {"script": assets.plain_script("player/web/saved.js"), "style": assets.stylesheet()}
    return _base64(packed(code))


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
