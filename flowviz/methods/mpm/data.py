"""The throughputs of the nodes of a layered network."""

from flowviz.core.network import Node
from flowviz.core.numbers import INF, Number
from flowviz.methods.layered.data import LayeredData, LayeredState


class MpmState(LayeredState):
    def throughput(self, v: Node) -> Number:
        """The lesser of the room into v and the room out of v, without the deleted nodes."""
        acyclic, residual, removed = self.acyclic, self.residual, self.removed
        room_in = sum([residual[a] for a in acyclic.into.get(v, ()) if a.tail not in removed])
        room_out = sum([residual[a] for a in acyclic.out.get(v, ()) if a.head not in removed])
        return min(INF if v == self.source else room_in, INF if v == self.sink else room_out)

    def live_throughputs(self) -> dict[Node, Number]:
        """The throughputs as they will be once every node of throughput 0 is deleted."""
        room_in: dict[Node, Number] = {self.source: INF}
        room_out: dict[Node, Number] = {self.sink: INF}
        for arc in self.live_arcs:
            room_in[arc.head] = room_in.get(arc.head, 0) + self.residual[arc]
            room_out[arc.tail] = room_out.get(arc.tail, 0) + self.residual[arc]
        return {v: min(room, room_out[v]) for v, room in room_in.items() if v in room_out}


class MpmData(LayeredData):
    view = MpmState
