"""The practice panel in which the student makes each move of a method."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from flowviz.api.network import Network
from flowviz.api.run import run
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Stop
from flowviz.core.formatting import count
from flowviz.homework.assignments.marking import rule_only
from flowviz.homework.check import legal_part
from flowviz.homework.move_grammar import Written
from flowviz.homework.notation import written
from flowviz.homework.questions import operations
from flowviz.methods import METHODS, method_named
from flowviz.player.widget import Player
from .move_form import MoveForm
from .panel import HIDDEN
from .path_practice import PathPractice
from .practice_base import PracticeBase, Turn

_HINTS = {
    "push": "It has excess, and an arc that it may push on.",
    "pull": "It has a deficit, and an admissible arc.",
    "relabel": "It is active and has no admissible arc, so it is relabeled.",
    "balance": "It cannot pass its excess on, so some goes back.",
    "freeze": "It has just returned its excess.",
    "block": "It has excess, and no arc with room leads to an unblocked node.",
}


def practice(net: Network, algorithm: str = "generic", **options: Any) -> Practice | PathPractice:
    r"""Make a method's moves yourself, in a panel that plays each legal move and explains the rest.

    Parameters
    ----------
    net : Network
        The network to work on.
    algorithm : str, default "generic"
        You make single moves for "generic", "fifo", "highest-label", "relabel-to-front",
        "excess-scaling", "min-generic", "min-fifo", "min-highest-label", "min-deficit-scaling",
        "karzanov", "karzanov-blocking", "wave" and "wave-blocking". You click whole paths for
        "ford-fulkerson", "edmonds-karp" and "min-paths".
    **options
        The method's options, as for `run`, such as `labels="zero"`.

    Returns
    -------
    Practice or PathPractice
        A widget, which appears if it ends a cell. From Python it has `play`, `hint`, `undo` and
        `finish`, and `moves`, `mistakes` and `verdict`. For paths it also has `pick`.

    Raises
    ------
    FlowvizError
        If the method cannot be practised, or it or an option is unknown or does not suit.
    NoOptimum
        If the network is infeasible or unbounded.

    Examples
    --------
    >>> panel = fv.practice(fv.parse("s a 3\na t 2"), "fifo")
    >>> panel.play("push a t 3"), panel.play("push a t 2")
    (False, True)
    >>> panel.finish()
    >>> print(panel.moves)
    push a t 2
    relabel a 4
    push a s 1
    """
    if method_named(algorithm).by_hand.by_paths:
        return PathPractice(net, algorithm, options)
    return Practice(net, algorithm, options)


class Practice(PracticeBase):
    """A panel in which you make each move of a method. `practice` makes one.

    Attributes
    ----------
    moves : str
        The legal moves so far, in the form that `check` reads.
    mistakes : int
        The number of moves that were refused.
    verdict : Verdict
        The verdict of `check` on the run so far.
    player : Player
        The player that shows the run.
    """

    _on_change: Callable[[str], object] | None = None

    def __init__(
        self,
        net: Network,
        algorithm: str,
        options: Mapping[str, Any],
        *,
        moves: str = "",
        helped: bool = True,
        explained: bool = True,
        on_change: Callable[[str], object] | None = None,
        on_mistake: Callable[[str], object] | None = None,
    ) -> None:
        # An assignment passes its saved `moves`, and callbacks that save the moves as they come.
        self._start(net, algorithm, options)
        if not self._run.method.by_hand.operations:
            fitting = ", ".join(
                m.name for m in METHODS.values() if m.by_hand.operations or m.by_hand.by_paths
            )
            raise FlowvizError(f"{algorithm} does not work node by node. Practise {fitting}.")
        self._explained, self._on_mistake = explained, on_mistake
        saved = operations(legal_part(net, moves, algorithm, options)) if moves else ()
        for _, event in saved:
            if (move := written(event, net)) and self._make(move):
                self._rewind()
                break
        whole = run(net, algorithm, **options)
        player = Player(self._run.trace(), step=-1, hide=HIDDEN, sized_for=whole)
        self._form = MoveForm(self._run, self._submit)
        player.on_pick(self._form.pick)
        super().__init__(player, self._form.number, *self._form.menus, helped=helped)
        self._show(self._form.advice)
        self._on_change = on_change  # It is set last, since opening the panel changes nothing.

    def play(self, move: str) -> bool:
        """Make one move.

        Parameters
        ----------
        move : str
            The move in any form that `check` reads, such as "push a b 3".

        Returns
        -------
        bool
            Whether it was played. An illegal one is explained, and counts as a mistake.

        Raises
        ------
        FlowvizError
            If the text cannot be read as one move.
        """
        read = self._run.notation.read(move)
        if read is None:
            raise FlowvizError("There is no move here. Write one like 'push a b 3'.")
        return self._try(read)

    def _take_entry(self) -> None:
        self._try(self._form.move())

    def _try(self, move: Written) -> bool:
        text = self._run.notation.write(move)
        self._entry.value = ""
        if self._is_over():
            return False
        if stop := self._make(move):
            if self._on_mistake:
                self._on_mistake(f"{self.moves}\n{text}".lstrip())
            self.player.load(self._run.close(stop if self._explained else rule_only(stop)), -1)
            self._rewind()
            return self._refuse(f"{text} was not played, for the reason above.")
        self._show(f"Move {len(self._turns)}, {text}, is legal.", "right")
        return True

    def _make(self, move: Written) -> Stop | None:
        """Play the move as the next turn, or return why it is illegal."""
        if stop := self._run.play(move):
            return stop
        self._run.open_phase()
        text = self._run.notation.write(move)
        self._turns.append(Turn(text, text, self._run.state.step))
        return None

    def _play_any(self) -> None:
        self._make(self._run.choices()[0])

    def _hint(self, *, again: bool) -> str:
        move = self._run.choices()[0]
        if again:
            return f"A legal move is {self._run.notation.write(move)}."
        if move.nodes:
            return f"Look at {self._run.rules.name(move.nodes[0])}. {_HINTS[move.operation]}"
        return "Every active node that could be next is stuck."

    def _share(self, own: int) -> str:
        return f"You made {own} of the {len(self._turns)} moves."

    def _summary(self) -> str:
        slips = count(self.mistakes, "wrong move") if self.mistakes else "no wrong move"
        return f"The run is complete, with {slips} on the way."

    def _show(self, text: str, tone: str = "quiet") -> None:
        certified = self.verdict.trace if self._run.done else None
        self.player.load(certified or self._run.trace(), -1)
        self._form.run = self._run
        self._form.fit()
        self._undo.disabled = not self._turns
        super()._show(text, tone)
        if self._on_change:
            self._on_change(self.moves)
