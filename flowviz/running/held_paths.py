"""Puts a program's moves into the order of a path, from its start to its goal.

The moves are held until they make up whole paths for the rules. Meanwhile they are applied to the
state without being recorded, so that the program sees their effect.
"""

from dataclasses import dataclass, replace

from flowviz.core.events import Move, Stop
from flowviz.core.formatting import fmt
from flowviz.core.numbers import tidy
from flowviz.core.source_lines import SourceLine, Variables
from .referee import Referee


@dataclass(frozen=True)
class Made:
    """A move, and where the program made it."""

    move: Move
    line: SourceLine | None
    variables: Variables


class HeldPaths:
    """A buffer for a path that is applied backwards, or for the paths of a returning recursion.

    It also holds a path given by its nodes, which over parallel arcs may be several paths.
    """

    def __init__(self, referee: Referee) -> None:
        self.referee, self.state = referee, referee.state
        self.held: list[list[Made]] = []  # A move over parallel arcs has a part for each.
        self.backwards = False

    def try_hold(self, parts: list[Made], *, by_nodes: bool) -> bool:
        """Hold the parts of a move if it belongs to such a path, and return whether it does."""
        state, rules, moves = self.state, self.referee.rules, [made.move for made in parts]
        if not moves or not rules.in_paths:
            return False
        if self._belongs(moves, by_nodes=by_nodes):
            self.held.append(parts)
            for move in moves:
                self.referee.recorder.data.move(move.arc, move.amount)
            return True
        if (moves[0].arc.head == state.goal and not state.active) or self.unfinished():
            # Name a lack of room now. The rules would only say that no path begins here.
            rules.require_room(moves[0].arc, moves[0].amount)
        return False

    def _belongs(self, parts: list[Move], *, by_nodes: bool) -> bool:
        """Return whether the move begins such paths, or goes on with them."""
        state, arc = self.state, parts[0].arc
        if not all(isinstance(p, self.referee.rules.Send) for p in parts):
            return False
        if any(p.amount > state.residual[p.arc] for p in parts) or arc.tail == arc.head:
            return False
        amount = sum(part.amount for part in parts)
        if not self.held:
            self.backwards = arc.head == state.goal
            return not state.active and (self.backwards or (by_nodes and arc.tail == state.start))
        if self.backwards:
            repays = arc.head != state.start and amount <= state.deficit[arc.head]
            return arc.tail != state.goal and (arc.head == state.goal or repays)
        return state.active == (arc.tail,) and amount == state.excess[arc.tail]

    @property
    def complete(self) -> bool:
        state = self.state
        ends = (made.move.arc for parts in self.held for made in parts)
        inner = {v for arc in ends for v in (arc.tail, arc.head)} - state.setup.terminals
        return not any(state.excess[v] for v in inner)

    def unfinished(self) -> Stop | None:
        """Return the fault if a path that was begun from its goal has not reached its start."""
        if not self.backwards or self.complete:
            return None
        state, name = self.state, self.referee.rules.name
        v = next(v for v, e in state.excess.items() if e < 0 and v not in state.setup.terminals)
        return Stop(
            "finish the path",
            f"A path was applied from {name(state.goal)} backwards as far as {name(v)}, which has "
            f"sent {fmt(state.deficit[v])} more than it received. It must go on from there to "
            f"{name(state.start)} with that amount.",
            (v,),
            tuple(made.move.arc for parts in self.held for made in parts),
        )

    def release(self) -> list[Made]:
        """Take the moves back from the state, and return them in the order of playing."""
        complete, held, self.held = self.complete, self.held, []
        made = [part for parts in held for part in parts]
        for part in reversed(made):
            self.referee.recorder.data.move(part.move.arc.reverse, part.move.amount)
        if not complete:
            return [] if self.backwards else made
        return self._in_paths(made if self.backwards else [p for ps in held[::-1] for p in ps])

    def _in_paths(self, made: list[Made]) -> list[Made]:
        """Split the moves into whole paths. The moves that feed one come later in the list."""
        state, left = self.state, [part.move.amount for part in made]
        played = []
        for last in (k for k, part in enumerate(made) if part.move.arc.head == state.goal):
            while left[last]:
                path = [last]
                while (v := made[path[0]].move.arc.tail) != state.start:
                    later = range(path[0] + 1, len(made))
                    path.insert(0, next(k for k in later if left[k] and made[k].move.arc.head == v))
                amount = tidy(min(left[k] for k in path))
                for k in path:
                    left[k] -= amount
                    played.append(replace(made[k], move=replace(made[k].move, amount=amount)))
        return played
