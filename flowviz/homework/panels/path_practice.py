"""Practice of a method that works path by path: the student clicks each path in the picture."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flowviz.api.network import Network
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Move, Path
from flowviz.core.formatting import count, fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal
from flowviz.homework.check import check_text
from flowviz.homework.hand_run import HandRun
from flowviz.homework.path_choice import PathChoice
from flowviz.homework.verdict import Verdict
from flowviz.player.widget import Player
from .panel import HIDDEN, Entry, Line, Panel, button, group, row


class PathPractice(Panel):
    """`moves` is the paths so far, in the form that `check` reads, and `verdict` judges them."""

    def __init__(self, net: Network, algorithm: str, options: Mapping[str, Any]) -> None:
        self._task = net, algorithm, options
        self._paths: list[Path] = []
        self._hints = self.mistakes = 0
        self._replay()
        self.player = Player(self._run.trace(), step=-1, hide=HIDDEN)
        self.player.on_pick(self.pick)
        self._amount = Entry("Amount", "Send it", self._submit)
        self._undo = button("Undo", self.undo)
        self._help = [button("Hint", self.hint), button("Finish it for me", self.finish)]
        self._line = Line()
        buttons = group(self._help[0], self._undo, self._help[1])
        super().__init__(self.player, row(self._amount, buttons), self._line)
        self._show(self._advice())

    @property
    def moves(self) -> str:
        return "\n".join(map(self._run.notation.write_path, self._paths))

    @property
    def verdict(self) -> Verdict:
        net, algorithm, options = self._task
        return check_text(net, self.moves, algorithm, options)

    def pick(self, subject: Node | Arc) -> bool:
        """Do what a click on this node or arc does. Return whether the path could go there."""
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
        """Use a path given as text, such as "s → a → t: 3". Return whether it was legal."""
        steps = self._run.notation.read_all(move)
        if not steps or any(len(step.nodes) != 2 for step in steps):
            raise FlowvizError("There is no path here. Write one like 's → a → t: 3'.")
        if self._is_over():
            return False
        trial = HandRun(*self._task, self._run.trace().events)
        if stop := next(filter(None, map(trial.play, steps)), None):
            return self._refuse(stop.message)
        made = [e for e in trial.trace().events[self._run.state.step :] if isinstance(e, Move)]
        return self._send(Path(tuple(move.arc for move in made), made[0].amount))

    def hint(self) -> None:
        """The first hint says where to look, and the second gives the answer."""
        if self._run.done:
            return
        choice, rules = self._choice, self._run.rules
        self._hints += 1
        if choice.is_whole:
            rooms = [self._run.state.residual[arc] for arc in choice.arcs]
            text = "A path takes the least room that any of its arcs has."
            text += f" That is {fmt_min(*rooms)}." * (self._hints > 1)
        elif not (rest := choice.rest()):
            text = f"No path goes on from {rules.name(choice.tip)} to the end. Undo a step."
        elif self._hints > 1:
            text = f"One path is {rules.route(choice.arcs + rest)}."
        else:
            back = ", against the arc that brings flow from there" * (not rest[0].forward)
            text = f"Try going to {rules.name(rest[0].head)}{back}."
        self._line.say(text, "hint", "Hint")

    def undo(self) -> None:
        """Take back the last arc of the path that is being chosen, or else the last whole path."""
        if self._choice.arcs:
            self._choice.arcs = self._choice.arcs[:-1]
            self._show(self._advice())
        elif self._paths:
            route = self._run.rules.route(self._paths.pop().arcs)
            self._replay()
            self._show(f"The path {route} is taken back.")

    def finish(self) -> None:
        """Make the remaining moves, along shortest paths where the method leaves the choice."""
        before = len(self._paths)
        while not self._run.done:
            self._choice.arcs = ()
            self._choice.arcs = self._choice.rest()
            self._use(self._choice.event())
        self._show("")
        if len(self._paths) > before:
            text = f"You chose {before} of the {count(len(self._paths), 'path')}."
            self._line.say(f"{text} Step back to see the others.", "hint", "Finished")

    # The run.

    def _replay(self) -> None:
        self._run, paths, self._paths = HandRun(*self._task), self._paths, []
        self._choice = PathChoice(self._run.rules)
        for path in paths:
            self._use(path)

    def _use(self, path: Path) -> None:
        for event in path, *(self._run.rules.Send(arc, path.amount) for arc in path.arcs):
            self._run.apply(event)
        self._paths.append(path)
        self._choice = PathChoice(self._choice.rules)

    def _submit(self) -> None:
        try:
            amount = self._typed_amount()
        except FlowvizError as error:
            self._line.say(str(error), "hint")
        else:
            self._send(replace(self._choice.event(), amount=amount))

    def _typed_amount(self) -> Number:
        if not self._choice.is_whole:
            raise FlowvizError(f"The path is not whole yet. {self._advice()}")
        if not self._amount.value.strip():
            raise FlowvizError("Give the amount too.")
        return self._run.notation.number(self._amount.value)

    def _send(self, path: Path) -> bool:
        self._amount.value = ""
        if stop := self._run.rules.judge(path):
            return self._refuse(stop.message)
        self._use(path)
        route = self._run.rules.route(path.arcs)
        self._show(f"Path {len(self._paths)}, {route}, is legal. Click the next one.", "right")
        return True

    # What is shown.

    def _is_over(self) -> bool:
        if done := self._run.done:
            self._line.say("The run is over: there is nothing left to do.")
        return done

    def _refuse(self, why: str) -> bool:
        self.mistakes += 1
        self._line.say(why, "wrong", "Not allowed")
        return False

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

    def _last_path(self) -> str:
        path, run = self._paths[-1], self._run
        return (
            f"{fmt(path.amount)} went along {run.rules.route(path.arcs)}, and the value is now "
            f"{fmt(run.state.value)}. The next path starts at {run.rules.name(run.state.start)}."
        )

    def _show(self, text: str, tone: str = "quiet") -> None:
        done, choice, self._hints = self._run.done, self._choice, 0
        trace = self._run.trace()
        if done:
            trace = HandRun(*self._task, trace.events).close()
        elif choice.arcs:  # so that the picture marks them
            recording = trace.recording
            events, lines = (*recording.events, choice.event()), (*recording.lines, None)
            trace = Trace(replace(recording, events=events, lines=lines))
        with self.player.hold_sync():
            self.player.load(trace, -1)
            if choice.arcs:
                self.player.ask("Your path", self._run.rules.route(choice.arcs), choice.tip)
            elif trace.events and isinstance(trace.events[-1], Move):
                self.player.ask("Sent", self._last_path(), choice.tip)
        self.player.hide = HIDDEN[:2] if done else HIDDEN
        self._undo.disabled = not (self._paths or choice.arcs)
        self._amount.closed = done
        for control in self._help:
            control.disabled = done
        if done:
            paths, slips = count(len(self._paths), "path"), count(self.mistakes, "wrong move")
            text = f"No path is left. The run took {paths}, with {slips} on the way."
        self._line.say(text, "right" if done else tone, "Done" * done)
