"""What the practice of moves and the practice of paths share."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from flowviz.api.network import Network
from flowviz.homework.check import check_text
from flowviz.homework.hand_run import HandRun
from flowviz.homework.verdict import Verdict
from flowviz.player.widget import Player
from .panel import HIDDEN, HIDDEN_AT_END, Entry, Exercise, button


class Turn(NamedTuple):
    """A move or a path that was played, with its text for `check` and its name in a sentence."""

    text: str
    name: str
    last_step: int


class PracticeBase(Exercise):
    """A run that the student makes turn by turn. A subclass calls `_start` before `__init__`."""

    _hinted = False

    def __init__(self, player: Player, entry: Entry, *menus: Any, helped: bool = True) -> None:
        self._undo = button("Undo", self.undo)
        self._help = button("Hint", self.hint), button("Finish it for me", self.finish)
        buttons = [self._help[0], self._undo, self._help[1]] if helped else [self._undo]
        super().__init__(player, [*menus, entry], buttons)

    @property
    def moves(self) -> str:
        """The run so far, in the form that `check` reads."""
        return "\n".join(turn.text for turn in self._turns)

    @property
    def verdict(self) -> Verdict:
        """The verdict of `check` on the run so far."""
        net, algorithm, options = self._task
        return check_text(net, self.moves, algorithm, options)

    def hint(self) -> None:
        """Show a hint. The first one says where to look, and the second gives the answer."""
        if not self._run.done:
            self._line.say(self._hint(again=self._hinted), "hint", "Hint")
            self._hinted = True

    def undo(self) -> None:
        """Take back the last move."""
        if self._turns:
            turn = self._turns.pop()
            self._rewind()
            self._show(f"{turn.name} is taken back.")

    def finish(self) -> None:
        """Make all the remaining moves."""
        own = len(self._turns)
        while not self._run.done:
            self._play_any()
        self._show("")
        if len(self._turns) > own:
            self._line.say(f"{self._share(own)} Step back to see the others.", "hint", "Finished")

    def _start(self, net: Network, algorithm: str, options: Mapping[str, Any]) -> None:
        self._task = net, algorithm, options
        self._turns: list[Turn] = []
        self.mistakes = 0
        self._rewind()

    def _rewind(self) -> None:
        """Drop the events that follow the last turn."""
        played = self._run.trace().events[: self._turns[-1].last_step] if self._turns else None
        self._run: HandRun = HandRun(*self._task, played)
        self._run.open_phase()

    def _is_over(self) -> bool:
        """Return whether the run is over, and tell the student if it is."""
        if done := self._run.done:
            self._line.say("The run is over: there is nothing left to do.")
        return done

    def _refuse(self, why: str) -> bool:
        """Count a mistake and explain it. Return False, for the caller to return."""
        self.mistakes += 1
        self._line.say(why, "wrong", "Not allowed")
        return False

    def _show(self, text: str, tone: str = "quiet") -> None:
        """Update the controls and the message. A subclass draws the run and enables Undo."""
        done, self._hinted = self._run.done, False
        self.player.hide = HIDDEN_AT_END if done else HIDDEN
        self._entry.closed = self._help[0].disabled = self._help[1].disabled = done
        if done:
            self._line.say(self._summary(), "right", "Done")
        else:
            self._line.say(text, tone)

    def _hint(self, *, again: bool) -> str:
        raise NotImplementedError

    def _play_any(self) -> None:
        raise NotImplementedError

    def _share(self, own: int) -> str:
        """Return the sentence that says how many of the turns were the student's own."""
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError
