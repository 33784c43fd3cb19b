"""FIFO push-relabel (Goldberg, Tardos and Tarjan, section 2.3): the active nodes take turns."""

from itertools import islice

from .parts.common import Count, Events, Illegal, Node, Phase, Select, Structure, ev
from .parts.push_relabel.data import LabelState
from .parts.push_relabel.order import Order
from .push_relabel import Options, discharge, push_relabel_method


# Goldberg, Tardos and Tarjan, section 2.3. The phases are from Turner's slide The FIFO Algorithm.
def fifo(state: LabelState, opt: Options) -> Events:
    """Discharge from the front of the queue."""
    while state.queue:
        yield Phase()
        # Whoever joins the rear now, newly
        # active or relabeled, waits a phase.
        for v in list(state.queue):
            yield Select(v)
            yield from discharge(state, v, opt)


def fifo_below_n(state: LabelState, opt: Options) -> Events:
    """FIFO for the first of two stages."""
    while state.queue:
        yield Phase()
        for v in list(state.queue):
            if v in state.queue:  # not yet at n
                yield Select(v)
                yield from discharge(state, v, opt)


def _loop(state: LabelState, opt: Options) -> Events:
    return (fifo_below_n if state.two_stage else fifo)(state, opt)


class FifoOrder(Order):
    questions = ("fifo-potential", "pushes", "relabels")

    def due(self) -> list[Node]:
        return list(islice(self.state.queue, 1))

    def out_of_turn(self, v: Node) -> Illegal:
        first = self.due()[0]
        text = (
            f"The queue is {self.names(self.state.queue)}, so it is the turn of "
            f"{self.name(first)}, not {self.name(v)}. A node stays in front until it is no "
            "longer active, or is relabeled and goes to the rear."
        )
        return Illegal("front of the queue", text, v, first)

    def why_chosen(self, v: Node) -> str:
        return "is at the front of the queue"

    def bound(self, n: int) -> tuple[int, str] | None:
        # This bound and that on the phases need single relabels, so batches have neither.
        return None if self.state.batched else (4 * n**3, "4n³")

    def counts(self, n: int) -> list[Count]:
        bound = (None, "") if self.state.batched else (4 * n * n, "4n²")
        return [Count("phases", self.state.phase, *bound)]

    def structures(self, current: Node) -> list[Structure]:
        return [Structure("Queue, front first", self.state.queue)]

    def remark(self, event: ev.Event) -> str:
        if not isinstance(event, Phase) or self.by_student:  # A student may begin one anywhere.
            return ""
        return (
            "This phase ends when each has had its turn; a node that joins the queue meanwhile "
            "waits for the next."
        )

    def phase_case(self) -> str:
        (was, lifts_then), (now, lifts_now) = self.state.peaks
        if self.state.phase == 1:
            return f"The highest label in the queue starts at {now}, below 2n."
        went = f"The highest label in the queue went {was} → {now} in the last phase."
        if self.by_student:
            return went
        if lifts_now == lifts_then:
            return f"{went} In a phase without a relabel it must fall."
        return f"{went} That phase raised a label, so it did not have to fall."


FIFO = push_relabel_method("fifo", "FIFO push-relabel", _loop, FifoOrder)
