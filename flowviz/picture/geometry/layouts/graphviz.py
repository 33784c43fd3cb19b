"""What we ask of Graphviz: levels, an order within the levels, and a layout by springs."""

from collections.abc import Iterable

import numpy as np

from .graph import Graph, Levels, Places

_NEATO_NODES = 150  # its time grows with the square; sfdp is coarser and takes the rest


def levels(graph: Graph) -> Levels:
    """Levels in which as many arcs as possible lead forward, and are short."""
    lines = [f"{{rank=source 0}} {{rank=sink {graph.sink}}}"]
    lines += [f"{u}->{v}" for u, v in graph.arcs]
    return np.array(_run("dot", graph.n, ["phase=1", *lines], "rank"), dtype=int)


def order(graph: Graph, level: Levels) -> Levels:
    """A number for each node, by which to sort its level for few crossings."""
    lines = ["phase=2", "{rank=source top}"]
    for u, v in graph.edges.tolist():
        u, v = sorted((u, v), key=level.__getitem__)
        if level[u] < level[v]:
            lines.append(f"{u}->{v} [minlen={level[v] - level[u]}]")
    # An edge from above the first level holds each node at its own, and takes no part otherwise.
    led = {max(edge, key=level.__getitem__) for edge in graph.edges.tolist() if np.ptp(level[edge])}
    lines += [f"top->{v} [minlen={level[v] + 1} weight=0]" for v in range(graph.n) if v not in led]
    return np.array(_run("dot", graph.n, lines, "order"), dtype=int)


def springs(graph: Graph, seed: int = 1) -> Places:
    """Joined nodes lie near each other."""
    lines = [f"start={seed} maxiter=200 overlap=scale"]
    lines += [f"{u}->{v}" for u, v in graph.edges.tolist()]
    found = _run("neato" if graph.n <= _NEATO_NODES else "sfdp", graph.n, lines, "pos")
    return np.array([complex(*map(float, xy.split(","))) for xy in found])


def _run(program: str, n: int, lines: Iterable[str], attribute: str) -> list[str]:
    import pygraphviz

    statements = ["splines=none", "node [shape=point]", *map(str, range(n)), *lines]
    drawn = pygraphviz.AGraph(string=f"digraph {{{'; '.join(statements)}}}")
    drawn.layout(program)
    values = [str(drawn.get_node(v).attr[attribute]) for v in range(n)]
    drawn.close()
    return values
