"""What we ask of Graphviz: levels, an order within the levels, and a layout by springs."""

import random
import warnings
from collections.abc import Iterable
from functools import cache

import numpy as np

from .graph import Digraph, Levels, Places


@cache
def is_installed() -> bool:
    """If it is not, the first layout that asks says so."""
    try:
        import pygraphviz  # noqa: F401
    except ImportError:
        note = (
            "PyGraphviz is not installed, so networks without positions are laid out in plain "
            "layers, where more arcs may cross. You can drag the nodes, or install pygraphviz."
        )
        warnings.warn_explicit(note, UserWarning, "flowviz", 0)  # no line of code is at fault
        return False
    return True


def levels(graph: Digraph) -> Levels:
    """Levels in which as many arcs as possible lead forward, and are short."""
    lines = [f"{{rank=source 0}} {{rank=sink {graph.sink}}}"]
    lines += [f"{u}->{v}" for u, v in graph.arcs]
    return np.array(_run("dot", graph.n, ["phase=1", *lines], "rank"), dtype=int)


def order(graph: Digraph, level: Levels, seed: int = 0) -> Levels:
    """A number for each node, by which to sort its level for few crossings.

    Dot improves on the order in which it meets the edges. A seed other than 0 shuffles them.
    """
    edges = graph.edges.tolist()
    if seed:
        random.Random(seed).shuffle(edges)
    lines, led = ["phase=2", "{rank=source top}"], set()
    for u, v in edges:
        u, v = sorted((u, v), key=level.__getitem__)
        if level[u] < level[v]:
            lines.append(f"{u}->{v} [minlen={level[v] - level[u]}]")
            led.add(v)
    # A node that no edge leads to is held at its level by an edge from above the first level.
    lines += [f"top->{v} [minlen={level[v] + 1} weight=0]" for v in range(graph.n) if v not in led]
    return np.array(_run("dot", graph.n, lines, "order"), dtype=int)


def springs(graph: Digraph) -> Places:
    """Joined nodes lie about 1 apart. The source is at 0, and the sink to its right."""
    rounds = min(max(8_000 // graph.n, 4), 40)  # each takes quadratic time
    lines = [f"mode=sgd maxiter={rounds} start=1"]
    lines += [f"{u}->{v}" for u, v in graph.edges.tolist()]
    joined = graph.distances(0)
    for v in range(graph.n):  # neato is slow to pack many parts side by side
        if v not in joined:
            lines.append(f"{v // 2}->{v}")
            joined |= graph.distances(v)
    found = _run("neato", graph.n, lines, "pos")
    z = np.array([complex(*map(float, xy.split(","))) for xy in found]) / 72  # points to inches
    return np.asarray((z - z[0]) * np.exp(-1j * np.angle(z[-1] - z[0])))


def _run(program: str, n: int, lines: Iterable[str], attribute: str) -> list[str]:
    import pygraphviz

    # With a label, Graphviz would load the system's fonts, and may warn about them in the notebook.
    statements = ["splines=none", 'node [shape=point, label=""]', *lines, *map(str, range(n))]
    drawn = pygraphviz.AGraph(string=f"digraph {{{'; '.join(statements)}}}")
    drawn.layout(program)
    values = [str(drawn.get_node(v).attr[attribute]) for v in range(n)]
    drawn.close()
    return values
