"""The calls to Graphviz: for levels, for an order within them, and for a layout by springs."""

import cmath
import random
import warnings
from collections.abc import Iterable
from functools import cache

from .graph import Digraph, Levels, Places


@cache
def is_installed() -> bool:
    """Return whether PyGraphviz is installed. If it is not, the first call warns."""
    try:
        import pygraphviz  # noqa: F401
    except ImportError:
        note = (
            "PyGraphviz is not installed, so networks without positions are laid out in plain "
            "layers, where more arcs may cross. You can drag the nodes, or install pygraphviz."
        )
        warnings.warn_explicit(note, UserWarning, "flowviz", 0)  # No line of code is at fault.
        return False
    return True


def levels(graph: Digraph) -> Levels:
    """Return levels in which as many arcs as possible lead forward, and are short."""
    lines = [f"{{rank=source 0}} {{rank=sink {graph.sink}}}"]
    lines += [f"{u}->{v}" for u, v in graph.arcs]
    return list(map(int, _run("dot", graph.n, ["phase=1", *lines], "rank")))


def order(graph: Digraph, level: Levels, seed: int = 0) -> Levels:
    """Return a number for each node, by which to sort its level for few crossings.

    Dot improves on the order in which it meets the edges. A seed other than 0 shuffles them.
    """
    edges = list(graph.edges)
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
    return list(map(int, _run("dot", graph.n, lines, "order")))


def springs(graph: Digraph) -> Places:
    """Put joined nodes about 1 apart, with the source at 0 and the sink to its right."""
    rounds = min(max(8_000 // graph.n, 4), 40)  # Each round takes quadratic time.
    lines = [f"mode=sgd maxiter={rounds} start=1"]
    lines += [f"{u}->{v}" for u, v in graph.edges]
    joined = graph.distances(0)
    for v in range(graph.n):  # Join the parts, since neato is slow to pack many side by side.
        if v not in joined:
            lines.append(f"{v // 2}->{v}")
            joined |= graph.distances(v)
    found = _run("neato", graph.n, lines, "pos")
    places = [complex(*map(float, xy.split(","))) / 72 for xy in found]  # An inch has 72 points.
    turn = cmath.rect(1, -cmath.phase(places[-1] - places[0]))
    return [(z - places[0]) * turn for z in places]


def _run(program: str, n: int, lines: Iterable[str], attribute: str) -> list[str]:
    """Lay out a graph with one of Graphviz's programs, and return an attribute of each node."""
    import pygraphviz

    # With a label, Graphviz would load the system's fonts, and may warn about them in the notebook.
    statements = ["splines=none", 'node [shape=point, label=""]', *lines, *map(str, range(n))]
    drawn = pygraphviz.AGraph(string=f"digraph {{{'; '.join(statements)}}}")
    drawn.layout(program)
    values = [str(drawn.get_node(v).attr[attribute]) for v in range(n)]
    drawn.close()
    return values
