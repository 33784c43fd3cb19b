"""The rules and sentences of stage two, which returns the excess that cannot reach the sink."""

from collections.abc import Iterable, Iterator

from flowviz.methods.parts.common import (
    Balance, Explanation, Illegal, Node, Pass, Path, Rules, Said, Structure, distances, ev, fmt,
    fmt_long, nodes_of, sentence_of,
)  # fmt: skip
from flowviz.methods.parts.paths import require_path
from .data import LabelState


def moves_back(rules: Rules, nodes: Iterable[Node]) -> Iterator[ev.Move]:
    """Return each fullest move from these nodes that leads one arc nearer to the start."""
    state = rules.state
    far = distances(state.start, state.arcs_to)
    arcs = (arc for v in nodes for arc in state.residual_arcs(v))
    return (rules.fullest(arc) for arc in arcs if far.get(arc.head) == far[arc.tail] - 1)


class SecondStageRules(Rules):
    """The rules of stage two. No excess can reach the sink, so any way to the source will do."""

    state: LabelState
    operations = "returning the excess along any arcs with room, now that the first stage is over"

    def require_held(self, v: Node) -> None:
        if v not in self.state.held:
            text = f"{self.name(v)} holds no excess, so it has nothing to send back."
            raise Illegal("active node", text, v)

    def on_pass(self, event: Pass) -> None:
        if event.name != "conversion" or self.state.stage == "conversion":
            raise Illegal("operations", "The only pass here is the one that begins stage two.")

    def on_path(self, event: Path) -> None:
        first = event.arcs[0].tail if event.arcs else self.state.sink
        self.require_held(first)
        require_path(self, event, first, self.state.source)

    def on_push(self, event: ev.Move) -> None:
        arc, v = event.along, event.along.tail
        self.require_held(v)
        if event.amount > self.state.excess[v]:
            text = f"{self.name(v)} has only {self.holding(v)}, not {fmt(event.amount)}."
            raise Illegal("no more than the excess", text, v, arc)
        self.require_room(arc, event.amount)

    on_balance = on_push

    def check_end(self) -> None:
        if held := self.state.held:
            text = f"The value is final, but excess must still go back from {self.names(held)}."
            raise Illegal("excess left", text, *held)

    def candidates(self) -> Iterator[ev.Event]:
        return moves_back(self, self.state.held)


class SecondStageExplanation(Explanation):
    state: LabelState

    def structures(self, current: Node) -> list[Structure]:
        return [Structure("Way back", nodes_of(self.state.path))]

    def on_pass(self, event: Pass) -> Said:
        how = "along any arcs with room" if self.by_student else "along the paths that brought it"
        return "Stage two", (
            f"No node below label n has excess, so the value {fmt_long(self.state.value)} is "
            f"already greatest. The excess at {self.all_of(self.state.held)} will go back {how}."
        )

    def on_path(self, event: Path) -> Said:
        v, amount = event.arcs[0].tail, fmt_long(event.amount)
        if self.by_student:
            return "Path", f"The way back for {amount} is {self.route(event.arcs)}."
        route = self.route([arc.reverse for arc in reversed(event.arcs)])
        return "Path", (
            f"{self.node(v)} has excess {fmt_long(self.state.excess[v])}. The piece {route} "
            f"brought {amount} of it, which will go back the same way."
        )

    def on_balance(self, event: Balance) -> Said:
        arc = event.along
        text = f"{self.node(arc.tail)} sent {fmt_long(event.amount)} {self.to_head(arc)}."
        change = f"its excess {self.excess_change(arc.tail, -event.amount)}"
        return "Return", f"{text} {sentence_of(change, self.flow_change(event, named=True))}"
