"""What the kernel can tell about the notebook that shows its outputs."""

import os
import warnings
from functools import cache
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

from flowviz.core.errors import unknown

OUTPUT_VARIABLE = "FLOWVIZ_OUTPUT"
SITE_VARIABLE = "FLOWVIZ_SITE"  # `flowviz site` sets this in the kernels that it starts.
_FORMS = "auto", "html", "widget"

_host_takes_html = False  # A display from a callback or a thread goes by the last cell's host.


def shell() -> Any:
    return get_ipython()


def request() -> dict[str, Any]:
    """Return the message that the kernel is working on, or {} if there is no kernel."""
    kernel = getattr(shell(), "kernel", None)
    return dict(kernel.get_parent()) if kernel else {}


def output_form() -> str:
    """Return how to display a widget: "html" where that is known to work, and else "widget".

    HTML needs a host that keeps all outputs and widgets in one page, or one that only stores them.
    JupyterLab and Notebook 7 are known by the `deletedCells` that they send with each cell.
    nbclient, which runs the cells for nbconvert and Voila, sends no metadata and allows no input.
    """
    global _host_takes_html
    form = os.environ.get(OUTPUT_VARIABLE) or "auto"
    if form not in _FORMS:
        raise unknown(f"{OUTPUT_VARIABLE} value", form, _FORMS)
    message = request()
    if message.get("msg_type") == "execute_request":
        metadata = message["metadata"]
        is_unattended = not metadata and not message["content"].get("allow_stdin", True)
        is_jupyterlab = "deletedCells" in metadata
        _host_takes_html = is_jupyterlab or is_unattended
        if is_jupyterlab:
            _check_ipywidgets()
    if form == "auto":
        return "html" if _host_takes_html else "widget"
    return form


@cache
def _check_ipywidgets() -> None:
    if ipywidgets.__version__.startswith("7."):
        warnings.warn(
            "JupyterLab 4 and Notebook 7 cannot draw the widgets of ipywidgets 7. "
            "Run `%pip install --upgrade ipywidgets`, and restart Jupyter.",
            stacklevel=1,
        )
