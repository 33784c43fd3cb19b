"""The player as a Jupyter widget."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import anywidget
import traitlets

from flowviz.api.network import Network
from flowviz.api.run import Algorithm, trace_for_display
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.explanation import Sentence
from flowviz.core.network import Arc, Node, Point
from flowviz.core.state import State
from flowviz.picture.geometry.node_positions import LAYOUTS
from flowviz.picture.print import painting
from flowviz.picture.run_scenes import RunScenes
from .display_options import checked_options, checked_panels, opening_step
from .frames import FrameEncoder, packed
from .lifetime import after_picture
from .output import CellOutput
from .step_index import steps_where
from .web import assets
from .what_if import WhatIf

Predicate = Callable[[State], object]
_PRELOADED = 250_000  # the bytes of steps sent with an output, which its last chunk may exceed
_SAVED = "_id", "step", "view", "hide", "present", "predict", "_question", "_opening", "_preloaded"


def show(
    subject: Network | Trace,
    algorithm: Algorithm | None = None,
    *,
    step: int | None = None,
    view: str | None = None,
    hide: Iterable[str] = (),
    break_when: Predicate | None = None,
    layout: str | None = None,
    present: bool = False,
    predict: bool = False,
    **options: Any,
) -> Player:
    """Step through a run in a notebook.

    An infeasible or unbounded network is played up to its proof.

    Parameters
    ----------
    subject : Network or Trace
        A network to run `algorithm` on, or a run that is already recorded.
    algorithm : str or generator function, optional
        A method's name or your own generator, as for `run`. The default is "fifo". A trace takes
        neither this nor `options`.
    step : int, optional
        The step to open at. A negative one counts from the end. The default is 0, or the step that
        caused the run's fault.
    view : str, optional
        "network", "residual", "table" or "pieces"; "overview" above 12 nodes; and "heights",
        "phase", "layered" or "dual" where the method has it. The default is the run's first tab.
    hide : str or iterable of str, optional
        The panels to leave out: "code", "proof", "heights", "structures", "sentence", "timeline",
        "controls" and "legend".
    break_when : callable, optional
        A function of a `State`. Play and Continue stop at the steps where it is true.
    layout : {"auto", "layers", "spring", "circle"}, optional
        How to place the nodes. By default the network's own positions are used, and "auto" places
        the nodes that have none.
    present : bool, default False
        Whether to show only the picture, the method's structures and the sentence.
    predict : bool, default False
        Whether to stop before each move, and ask what happens next.
    **options
        The method's options, `rules` and `max_steps`, as for `run`.

    Returns
    -------
    Player
        A widget, which appears when it is a cell's last value or is passed to `display`.

    Raises
    ------
    FlowvizError
        If an argument is not valid, the method does not take the network, or `break_when` raises.

    Examples
    --------
    >>> player = fv.show(fv.parse("s a 3\\na t 2"), "fifo", view="residual", step=2)
    >>> player.step, player.view, player.trace.value
    (2, 'residual', 2)
    """
    trace = trace_for_display(subject, algorithm, **options)
    player = Player(trace, step=step, view=view, hide=hide, break_when=break_when, layout=layout)
    player.present, player.predict = bool(present), bool(predict)
    if isinstance(subject, Network):
        player.allow_changes(partial(trace_for_display, algorithm=algorithm, **options))
    elif not trace.recording.setup.by_student:  # a trace does not hold a student's function
        player.allow_changes(partial(trace_for_display, algorithm=trace.algorithm, **trace.options))
    return player


class Player(CellOutput, anywidget.AnyWidget):
    """A widget that steps through a trace. `show` is the usual way to make one.

    Parameters
    ----------
    trace : Trace
        The run to show.
    step : int, optional
        The step to open at. A negative one counts from the end. The default is 0, or the step that
        caused the run's fault.
    view : str, optional
        "network", "residual", "table" or "pieces"; "overview" above 12 nodes; and "heights",
        "phase", "layered" or "dual" where the method has it. The default is the run's first tab.
    hide : str or iterable of str, optional
        The panels to leave out: "code", "proof", "heights", "structures", "sentence", "timeline",
        "controls" and "legend".
    break_when : callable, optional
        A function of a `State`. Play and Continue stop at the steps where it is true.
    sized_for : Trace, optional
        A whole run whose room the picture keeps, so that nothing moves while `load` shows longer
        and longer parts of it.
    layout : {"auto", "layers", "spring", "circle"}, optional
        How to place the nodes. By default the network's own positions are used, and "auto" places
        the nodes that have none.

    Attributes
    ----------
    step : int
        The step on display. Like the next four, it can be read, set and observed.
    view : str
        The view on display.
    hide : list of str
        The panels that are left out.
    present : bool
        Whether only the picture, the method's structures and the sentence are shown.
    predict : bool
        Whether the player stops before each move, and asks what happens next.
    trace : Trace
        The run on display.
    network : Network
        The network on display: the given one, or a copy with the capacities typed since.
    positions : dict
        The place (x, y) of each node, with y upwards.

    Raises
    ------
    FlowvizError
        If an argument or a new value of `step`, `view` or `hide` is not valid, or `break_when`
        raises.

    Examples
    --------
    >>> player = fv.Player(fv.run(fv.parse("s a 3\\na t 2"), "fifo"))
    >>> player.observe(lambda change: print("now at step", change["new"]), "step")
    >>> player.step = 3
    now at step 3
    """

    _internal = "allow_changes", "ask"
    what = "player"
    _esm = assets.script("player/web/widget.js")
    _css = assets.stylesheet()

    step = traitlets.Any(0).tag(sync=True)
    view = traitlets.Any("").tag(sync=True)
    hide = traitlets.Any(()).tag(sync=True)
    present = traitlets.Bool(False).tag(sync=True)
    predict = traitlets.Bool(False).tag(sync=True)
    _id = traitlets.Unicode().tag(sync=True)  # the model id, which anywidget hides from a script
    _question = traitlets.Any(()).tag(sync=True)  # a node's subject or "", a heading, and a text
    _changeable = traitlets.Bool(False).tag(sync=True)  # whether a capacity can be typed
    _note = traitlets.Any(()).tag(sync=True)  # a note's text, and whether it offers Undo
    _opening = traitlets.Bytes().tag(sync=True)  # the header, and the first frame to show
    _preloaded = traitlets.Any({}).tag(sync=True)  # chunks that the browser need not ask for
    _picking = traitlets.Bool(False).tag(sync=True)

    def __init__(
        self,
        trace: Trace,
        *,
        step: int | None = None,
        view: str | None = None,
        hide: Iterable[str] = (),
        break_when: Predicate | None = None,
        sized_for: Trace | None = None,
        layout: str | None = None,
    ) -> None:
        self._arrangement = layout  # The name `layout` is taken by a widget's CSS.
        self._what_if: WhatIf | None = None
        self._break_when, self._sized_for = break_when, sized_for
        self._pickers: list[Callable[[Node | Arc], object]] = []
        self._version = 0
        self._preloaded_for: tuple[int, int] | None = None  # a version and a step
        step, opening = self._prepare(trace, step)
        shown = checked_options(self._encoder.scenes, step, view, hide)
        super().__init__(**shown._asdict(), _opening=opening)
        self.on_msg(self._answer)

    @property
    def trace(self) -> Trace:
        """The run on display."""
        return self._trace

    @property
    def network(self) -> Network:
        """The network on display: the given one, or a copy with the capacities typed since."""
        return self._trace.network

    @property
    def positions(self) -> dict[Node, Point]:
        """The nodes' places, with y upwards. Dragging one also sets the network's `positions`."""
        return dict(self._encoder.scenes.positions)

    def load(self, trace: Trace, step: int | None = None) -> None:
        """Show another trace in the same place.

        Parameters
        ----------
        trace : Trace
            The run to show. Its capacities cannot be changed in the player.
        step : int, optional
            The step to open at, as for `show`.

        Raises
        ------
        FlowvizError
            If `trace` is not a Trace, or has no such step.

        Examples
        --------
        >>> player = fv.show(fv.example("diamond"), "fifo")
        >>> player.load(fv.run(player.network, "dinic"), step=1)
        >>> player.trace.algorithm, player.step
        ('dinic', 1)
        """
        self._load(trace, step)
        self._what_if, self._changeable, self._note, self._question = None, False, (), ()

    def allow_changes(self, run: Callable[[Network], Trace]) -> None:
        """Let the user type capacities. `run` records the run on a changed network."""
        self._what_if, self._changeable = WhatIf(self._trace, run), True

    def ask(self, heading: str, text: str, node: Node = None) -> None:
        """Show a question in place of the last step's sentence, and mark only its node."""
        subject = "" if node is None else f"n{self.network.nodes.index(node)}"
        self._question = subject, heading, text

    def _load(self, trace: Trace, step: int | None) -> None:
        step, opening = self._prepare(trace, step)
        with self.hold_sync():
            self._opening = opening
            if self.view not in self._encoder.scenes.views:
                self.view = None
            self.step = step

    def on_pick(self, callback: Callable[[Node | Arc], object]) -> None:
        """Call a function whenever a node or an arc is clicked. A click then sets no breakpoint.

        Parameters
        ----------
        callback : callable
            A function of the node or the `Arc`. Functions that were given earlier are still called.

        Examples
        --------
        >>> clicked = []
        >>> fv.show(fv.example("diamond")).on_pick(clicked.append)
        """
        self._pickers.append(callback)
        self._picking = True

    def _prepare(self, trace: Trace, step: int | None) -> tuple[int, bytes]:
        """Make this the trace on display. Return the step to open at, and `_opening`."""
        if not isinstance(trace, Trace):
            raise FlowvizError(f"A Player needs a Trace, not a {type(trace).__name__}; use show.")
        step = opening_step(trace, step)
        hits = None if self._break_when is None else steps_where(trace, self._break_when)
        room = self._sized_for.recording if self._sized_for else None
        encoder = FrameEncoder(RunScenes(trace.recording, room, self._arrangement), hits)
        self._trace, self._encoder = trace, encoder
        self._version += 1
        first = {"step": step, "frame": encoder.frame(step)}
        opening = {"version": self._version, "header": encoder.header(), "first": first}
        return step, packed(opening | {"layout": self._arrangement or "", "layouts": LAYOUTS})

    @traitlets.validate("step", "view", "hide")
    def _check(self, proposal: Any) -> object:
        name, value = proposal["trait"].name, proposal["value"]
        if name == "step":
            return self.trace.recording.checked_step(value)
        return self._encoder.scenes.checked_view(value) if name == "view" else checked_panels(value)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take values from the browser, unless their step is beyond a newly loaded trace."""
        if sync_data.get("step", 0) <= len(self.trace):
            super().set_state(sync_data)

    def _answer(self, _: object, message: dict[str, Any], buffers: object) -> None:
        # A click still counts if the picture has changed since, or quick clicks would be lost.
        if message.get("version") != self._version and message.get("request") != "pick":
            return
        encoder, request = self._encoder, message["request"]
        if request == "chunk":
            self.send(message, [self._packed_chunk(message["number"])])
        elif request == "skim":
            details = [message[name] for name in ("number", "stride", "count", "view")]
            self.send(message, [packed(encoder.skim(*details))])
        elif request == "layout":
            self._lay_out(message["name"] or None, message["step"])
        elif request in ("capacity", "undo") and self._what_if:
            self._change(self._what_if, message)
        elif request == "index":
            self.send(message, [packed(encoder.index())])
        elif request == "pick":
            for callback in self._pickers:
                callback(self._subject(message["subject"]))
        elif request == "move" and self.trace[message["step"]].net is self.trace.network:
            places = encoder.scenes.centres | {self._subject(message["subject"]): message["to"]}
            positions = {v: encoder.scenes.position(at) for v, at in places.items()}
            self.network.positions.update(positions)
            self._lay_out(None, message["step"])

    def _lay_out(self, name: str | None, step: int) -> None:
        before, self._arrangement = self._arrangement, name
        try:
            self._load(self._trace, step)
        except FlowvizError as error:
            self._arrangement, self._note = before, (str(error), False)

    def _change(self, what_if: WhatIf, message: dict[str, Any]) -> None:
        step = message["step"]
        at_end = step == len(self._trace)
        try:
            if message["request"] == "undo":
                trace = what_if.undo()
            else:
                index = int(message["subject"][1:])
                trace = what_if.set_capacity(index, message["text"], self.positions)
            self._load(trace, len(trace) if at_end else min(step, len(trace)))
            text = what_if.summary()
        except FlowvizError as error:
            text = f"Nothing was changed. {error}"
        self._note = (text, what_if.can_undo) if text else ()

    def _subject(self, key: str) -> Node | Arc:
        net = self.trace[self.step].net
        return (net.nodes if key[0] == "n" else net.arcs)[int(key[1:])]

    def __repr__(self) -> str:
        return f"<Player at step {self.step} of {self.trace!r}>"

    def still_image(self) -> str:
        question = None
        if self._question:
            subject, heading, text = self._question
            question = Sentence(heading, text), self._subject(subject) if subject else None
        scenes = self._encoder.scenes
        return painting.figures.still(scenes, self.step, self.view, self.hide, question)

    def prepare_to_open(self, model_id: str) -> None:
        self._id = model_id
        after_picture(self._preload)

    def _packed_chunk(self, number: int) -> bytes:
        """Return a chunk. The browser may have asked for it while it was being preloaded."""
        is_current = self._preloaded.get("version") == self._version
        preloaded = self._preloaded["chunks"] if is_current else {}
        return preloaded.get(str(number)) or packed(self._encoder.chunk(number))

    def _preload(self) -> None:
        """Send the steps near the one on display with the output, which also saves them.

        The browser could ask for them, but its request would wait behind the cells that follow.
        """
        if self._preloaded_for != (self._version, self.step):
            self._preloaded_for = self._version, self.step
            chunks, steps = self._encoder.near(self.step, _PRELOADED)
            index = packed(self._encoder.index(steps))
            self._preloaded = {"version": self._version, "index": index, "chunks": chunks}

    def saved(self) -> dict[str, Any]:
        self._preload()
        return {"players": [self.get_state(_SAVED) | {"_note": ()}]}
