"""What it costs to place a network's nodes, and then to draw it, beside a Matplotlib redraw.

The redraw is the usual one by NetworkX, of the same network at the same positions.
"""

import io
import random

import networkx as nx
from matplotlib.figure import Figure
from recording import best_times

import flowviz as fv
from flowviz.picture.geometry import node_positions
from flowviz.picture.network_scene import bare_scene


def tangle(n):
    """Return a network of n nodes and about 2.5 n arcs that has no shape to recognize."""
    draw = random.Random(n)
    pairs = {(draw.randrange(v), v) for v in range(1, n)}
    pairs |= {tuple(draw.sample(range(n), 2)) for _ in range(3 * n // 2)}
    return fv.Network([(u, v, draw.randint(1, 20)) for u, v in sorted(pairs)], 0, n - 1)


def measure(name, net):
    graph = nx.DiGraph((arc.tail, arc.head) for arc in net.arcs)

    def layout():
        node_positions._arrange.cache_clear()
        node_positions.positions_of(net)

    def redraw():
        figure = Figure((8, 4.5))
        nx.draw(graph, node_positions.positions_of(net), ax=figure.add_subplot(), with_labels=True)
        figure.savefig(io.BytesIO(), format="png", dpi=100)

    *ours, usual = best_times(layout, lambda: bare_scene(net), redraw, rounds=3)
    nodes, scene = (f"{1000 * seconds:.0f} ms ({seconds / usual:.2f} redraws)" for seconds in ours)
    print(f"{name}: the nodes' places {nodes}, the scene {scene}")


def main():
    for n in 8, 12, 16, 24, 50, 200, 400, 900:
        measure(f"{n} nodes", tangle(n))
    for family in "layered", "grid":
        measure(f"{family}, 902 nodes", fv.Network(fv.family(family, 902).rows()))


if __name__ == "__main__":
    main()
