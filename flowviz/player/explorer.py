"""A panel for choosing the example, the algorithm and its options without code."""

from __future__ import annotations

from typing import Any

import anywidget
import ipywidgets as widgets

from flowviz.api.network import Network
from flowviz.api.run import trace_for_display
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.gallery import FAMILIES, example, examples, family, suggested
from flowviz.methods import METHODS, OPTIONS
from .controls import literal, markup
from .output import CellOutput
from .web import assets
from .widget import Player

_STYLE = {"description_width": "initial"}


def explore(net: Network | None = None) -> Explorer:
    """Show a player below menus for the network, the algorithm and its options.

    Parameters
    ----------
    net : Network, optional
        A network of your own, which is shown first. The examples and the families follow it.

    Returns
    -------
    Explorer
        A widget whose `player` shows the chosen run.

    Raises
    ------
    FlowvizError
        If `net` is not a Network.

    Examples
    --------
    >>> trace = fv.explore(fv.parse("s a 3\\na t 2")).player.trace
    >>> trace.algorithm, trace.value
    ('fifo', 2)
    """
    if net is not None and not isinstance(net, Network):
        raise FlowvizError(f"explore takes a Network, not a {type(net).__name__}.")
    return Explorer(net)


def _menu(name: str, options: Any) -> widgets.Dropdown:
    return widgets.Dropdown(
        options=options, description=name, style=_STYLE, layout={"width": "auto"}
    )


def _number(name: str, value: int, least: int, most: int) -> widgets.BoundedIntText:
    layout = {"width": "9em"}
    return widgets.BoundedIntText(
        value, min=least, max=most, description=name, style=_STYLE, layout=layout
    )


class _KeyGuard(anywidget.AnyWidget):
    """An invisible widget that keeps the notebook's shortcuts off the menus beside it."""

    _esm = assets.script("player/web/explorer.js")


class Explorer(CellOutput, widgets.VBox):  # type: ignore[misc]
    """A widget with menus for the network, the algorithm and its options, above a player.

    Attributes
    ----------
    player : Player
        The player of the run that the menus describe.
    """

    what = "explorer"

    def __init__(self, given: Network | None) -> None:
        self._given = given
        networks = [] if given is None else [("your network", ("given", ""))]
        networks += [(name, ("example", name)) for name in examples()]
        networks += [(f"family: {name}", ("family", name)) for name in FAMILIES]
        self._network = _menu("Network", networks)
        self._size, self._seed = _number("n", 10, 4, 200), _number("seed", 0, 0, 10**6)
        self._algorithm = _menu("Algorithm", list(METHODS))
        self._options = {name: _menu(name, o.choices) for name, o in OPTIONS.items() if o.choices}
        self._note = markup()
        self._suggesting = False
        self._algorithm.value = "fifo"
        self._suggest()
        self.player = Player(self._run())

        choosers = [self._network, self._size, self._seed, self._algorithm, *self._options.values()]
        for chooser in choosers:
            chooser.observe(self._changed, "value")
        wrapping = {"flex_flow": "row wrap", "grid_gap": "0 12px"}
        row = widgets.Box([*choosers, _KeyGuard()], layout=wrapping)
        super().__init__([row, self._note, self.player])

    def _suggest(self) -> None:
        """Set the menus to the run that an example was chosen for."""
        source, name = self._network.value
        if source == "example":
            self._suggesting = True
            self._algorithm.value, options = suggested(name)
            for option, menu in self._options.items():
                value = options.get(option, menu.options[0])
                menu.value = ("off", "on")[value] if isinstance(value, bool) else value
            self._suggesting = False

    def _run(self) -> Trace:
        """Show only the menus that apply, and return the run that they describe."""
        (source, name), method = self._network.value, METHODS[self._algorithm.value]
        options = {k: menu.value for k, menu in self._options.items() if k in method.defaults}
        if options.get("select") == "random":
            options["seed"] = self._seed.value
        is_family = source == "family"
        visible = {self._size: is_family, self._seed: is_family or "seed" in options}
        visible |= {menu: option in options for option, menu in self._options.items()}
        for chooser, shown in visible.items():
            chooser.layout.display = None if shown else "none"
        if is_family:
            net = family(name, self._size.value, self._seed.value)
        else:
            net = example(name) if source == "example" else self._given or example("diamond")
        if not (net.has_lower_bounds or method.problem == "minimum"):
            self._options["feasibility"].layout.display = "none"
        self._note.value = literal(examples()[name] if source == "example" else net.title)
        return trace_for_display(net, method.name, **options)

    def _changed(self, change: Any) -> None:
        if self._suggesting:
            return
        if change["owner"] is self._network:
            self._suggest()
        try:
            self.player.load(self._run())
            self.player.layout.display = None
        except FlowvizError as error:  # The last run must not pass for this one.
            self._note.value = f'<span role="alert" class="fv-fails">{literal(error)}</span>'
            self.player.layout.display = "none"

    def __repr__(self) -> str:
        return f"<Explorer of {self.player.trace!r}>"

    def still_image(self) -> str:
        return self.player.still_image()
