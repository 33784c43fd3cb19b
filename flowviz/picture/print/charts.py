"""What the Matplotlib charts have in common."""

from typing import Any

from matplotlib.axes import Axes

from flowviz.core.formatting import printable
from flowviz.picture.theme import palette
from .figures import Picture, blank

_INKS = ("flow", "accent", "good", "tag", "bad", "muted")
_MARKERS = "os^Dv*"
_DASHES = ("-", (0, (5, 1.5)), (0, (1, 1)), (0, (6, 1.5, 1, 1.5)), (0, (3, 3)), (0, (9, 2)))


def chart(width: float, height: float, theme: str) -> Picture:
    figure = blank(width, height, theme)
    figure.set_layout_engine("constrained")
    return figure


def line_style(run: int, theme: str) -> dict[str, Any]:
    """Return the style of a run's line. Runs differ in dashes as well as in colour."""
    return {"color": palette(theme)[_INKS[run]], "linestyle": _DASHES[run], "linewidth": 2.2}


def marker(run: int) -> str:
    return _MARKERS[run]


def literal(text: str) -> str:
    """Escape text that Matplotlib would read as mathematics, where `parse_math` is no option."""
    return printable(text).replace("$", r"\$")


def style_axes(ax: Axes, title: str, x_label: str, theme: str) -> None:
    colours = palette(theme)
    ax.set_facecolor(colours["paper"])
    ax.set_title(literal(title), loc="left", fontsize=13, fontweight="bold", color=colours["ink"])
    ax.set_xlabel(x_label, fontsize=12, color=colours["ink"])
    ax.tick_params(which="both", labelsize=11, colors=colours["muted"])
    ax.grid(color=colours["pipe"])
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(colours["arrow"])


def add_legend(ax: Axes, theme: str, size: float = 11) -> None:
    ink, paper = palette(theme)["ink"], palette(theme)["paper"]
    ax.legend(fontsize=size, labelcolor=ink, facecolor=paper, edgecolor="none", handlelength=2.6)
