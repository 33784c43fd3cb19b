"""The practice panel in which the student clicks each path of a method in the picture."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flowviz.api.network import Network
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Move, Path
from flowviz.core.formatting import count, fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.rules import Illegal
from flowviz.homework.hand_run import HandRun
from flowviz.homework.path_choice import PathChoice
from flowviz.player.widget import Player
from .panel import HIDDEN, Entry
from .practice_base import PracticeBase, Turn


class PathPractice(PracticeBase):
    """A panel in which you click each path of a method. `practice` makes one.

    Attributes
    ----------
    moves : str
        The whole paths so far, in the form that `check` reads.
    mistakes : int
        The number of clicks, paths and amounts that were refused.
    verdict : Verdict
        The verdict of `check` on the run so far.
    player : Player
        The player that shows the run.
    """

    def __init__(self, net: Network, algorithm: str, options: Mapping[str, Any]) -> None:
        self._start(net, algorithm, options)
        player = Player(self._run.trace(), step=-1, hide=HIDDEN)
        player.on_pick(self.pick)
        super().__init__(player, Entry("Amount", "Send it", self._submit))
        self._show(self._advice())

    def pick(self, subject: Node | Arc) -> bool:
        """Extend the path as a click does. A node that is on the path takes it back to there.

        Parameters
        ----------
        subject : node or Arc
            The next node, or an arc that touches the path's last node.

        Returns
        -------
        bool
            Whether the path could go there. If not, the panel says why.

        Raises
        ------
        FlowvizError
            If the network has no such node.
        """
        if self._is_over():
            return False
        if not isinstance(subject, Arc):
            subject = self._run.state.net.node(subject)
        try:
            self._choice.choose(subject)
        except Illegal as illegal:
            return self._refuse(illegal.stop.message)
        self._show(self._advice())
        return True

    def play(self, move: str) -> bool:
        """Send flow along one whole path.

        Parameters
        ----------
        move : str
            The path and its amount, such as "s -> a -> t: 3".

        Returns
        -------
        bool
            Whether it was played. An illegal one is explained, and counts as a mistake.

        Raises
        ------
        FlowvizError
            If the text cannot be read as a path.
        """
        steps = self._run.notation.read_all(move)
        if not steps or any(len(step.nodes) != 2 for step in steps):
            raise FlowvizError("There is no path here. Write one like 's → a → t: 3'.")
        if self._is_over():
            return False
        trial = HandRun(*self._task, self._run.trace().events)
        if stop := next(filter(None, map(trial.play, steps)), None):
            return self._refuse(stop.message)
        made = [e for e in trial.trace().events[self._run.state.step :] if isinstance(e, Move)]
        return self._try(Path(tuple(move.arc for move in made), made[0].amount))

    def undo(self) -> None:
        """Take back the last arc of the path that is being chosen, or else the last whole path."""
        if self._choice.arcs:
            self._choice.arcs = self._choice.arcs[:-1]
            self._show(self._advice())
        else:
            super().undo()

    def _rewind(self) -> None:
        super()._rewind()
        self._choice = PathChoice(self._run.rules)

    def _take_entry(self) -> None:
        if not self._choice.is_whole:
            raise FlowvizError(f"The path is not whole yet. {self._advice()}")
        if not self._entry.value.strip():
            raise FlowvizError("Give the amount too.")
        self._try(Path(self._choice.arcs, self._run.notation.number(self._entry.value)))

    def _try(self, path: Path) -> bool:
        self._entry.value = ""
        if stop := self._run.rules.judge(path):
            return self._refuse(stop.message)
        self._make(path)
        route = self._run.rules.route(path.arcs)
        self._show(f"Path {len(self._turns)}, {route}, is legal. Click the next one.", "right")
        return True

    def _make(self, path: Path) -> None:
        """Play a legal path as the next turn."""
        run = self._run
        for event in path, *(run.rules.Send(arc, path.amount) for arc in path.arcs):
            run.apply(event)
        name = f"The path {run.rules.route(path.arcs)}"
        self._turns.append(Turn(run.notation.write_path(path), name, run.state.step))
        self._choice = PathChoice(run.rules)

    def _play_any(self) -> None:
        """Play a shortest path among those that the method allows."""
        self._choice.arcs = ()
        self._choice.arcs = self._choice.rest()
        self._make(self._choice.event())

    def _hint(self, *, again: bool) -> str:
        choice, rules = self._choice, self._run.rules
        if choice.is_whole:
            rooms = [self._run.state.residual[arc] for arc in choice.arcs]
            text = "A path takes the least room that any of its arcs has."
            return f"{text} That is {fmt_min(*rooms)}." if again else text
        if not (rest := choice.rest()):
            return f"No path goes on from {rules.name(choice.tip)} to the end. Undo a step."
        if again:
            return f"One path is {rules.route(choice.arcs + rest)}."
        back = "" if rest[0].forward else ", against the arc that brings flow from there"
        return f"Try going to {rules.name(rest[0].head)}{back}."

    def _share(self, own: int) -> str:
        return f"You chose {own} of the {count(len(self._turns), 'path')}."

    def _summary(self) -> str:
        paths, slips = count(len(self._turns), "path"), count(self.mistakes, "wrong move")
        return f"No path is left. The run took {paths}, with {slips} on the way."

    def _advice(self) -> str:
        choice, state, name = self._choice, self._run.state, self._run.rules.name
        if choice.is_whole:
            return "How much can this path take? Type the amount, and press Enter."
        if choice.is_stuck:
            return f"The path cannot go on from {name(choice.tip)}. Undo, or click an earlier node."
        if choice.arcs:
            return f"The path is at {name(choice.tip)}. Click the next node or arc."
        return (
            f"Click a path from {name(state.start)} to {name(state.goal)}, node by node or arc by "
            "arc. It may go against an arc to take flow back."
        )

    def _last_path(self, trace: Trace) -> str:
        path, run = next(e for e in reversed(trace.events) if isinstance(e, Path)), self._run
        return (
            f"{fmt(path.amount)} went along {run.rules.route(path.arcs)}, and the value is now "
            f"{fmt(run.state.value)}. The next path starts at {run.rules.name(run.state.start)}."
        )

    def _show(self, text: str, tone: str = "quiet") -> None:
        choice, trace = self._choice, self._run.trace()
        if self._run.done:
            trace = HandRun(*self._task, trace.events).close()
        elif choice.arcs:  # The picture marks the arcs of a `Path` event.
            recording = trace.recording
            events, lines = (*recording.events, choice.event()), (*recording.lines, None)
            trace = Trace(replace(recording, events=events, lines=lines))
        with self.player.hold_sync():
            self.player.load(trace, -1)
            if choice.arcs:
                self.player.ask("Your path", self._run.rules.route(choice.arcs), choice.tip)
            elif trace.events and isinstance(trace.events[-1], Move):
                self.player.ask("Sent", self._last_path(trace), choice.tip)
        self._undo.disabled = not (self._turns or choice.arcs)
        super()._show(text, tone)
