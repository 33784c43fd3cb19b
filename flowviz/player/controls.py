"""Plain ipywidgets, made to sit beside a player."""

from html import escape

import ipywidgets as widgets

from flowviz.core.formatting import printable


def markup(html: str = "") -> widgets.HTML:
    """Return an HTML widget in which MathJax leaves dollar signs alone."""
    widget = widgets.HTML(html)
    for name in "tex2jax_ignore", "mathjax_ignore", "fv-themed":
        widget.add_class(name)
    return widget


def literal(text: object) -> str:
    """Return text escaped for HTML."""
    return escape(printable(str(text)))
