"""Families of networks by size. Each member has exactly n nodes."""

import math
import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flowviz.api.network import Network
from flowviz.api.run import run
from flowviz.core.network import Point

Ends = list[tuple[str, str]]


class SeededRandom:
    """A seeded chooser. It uses only random(), which alone is the same in every Python version."""

    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed).random

    def between(self, low: int, high: int) -> int:
        return low + int(self._random() * (high - low + 1))

    def pick(self, nodes: Sequence[str]) -> str:
        return nodes[self.between(0, len(nodes) - 1)]


@dataclass(frozen=True)
class Family:
    build: Callable[[int, SeededRandom], Network]
    least: int  # The smallest member has this many nodes.
    seeded: bool = True


def _inner(n: int) -> list[str]:
    """Name the n − 2 inner nodes by the letters before s, or by numbers if those are too few."""
    return list("abcdefghijklmnopqr"[: n - 2]) if n <= 20 else [str(i) for i in range(1, n - 1)]


def _chunks(nodes: list[str], height: int) -> list[list[str]]:
    return [nodes[i : i + height] for i in range(0, len(nodes), height)]


def _in_columns(columns: Sequence[Sequence[str]]) -> dict[str, Point]:
    return {
        v: (1.5 * x, (len(column) - 1) / 2 - y)
        for x, column in enumerate(columns)
        for y, v in enumerate(column)
    }


def _layers(n: int, height: int, rng: SeededRandom) -> tuple[list[list[str]], Ends]:
    """Return columns of nodes, and arcs that join each node to the columns on both sides."""
    columns = [["s"], *_chunks(_inner(n), height), ["t"]]
    ends = []
    for left, right in pairwise(columns):
        rows = range(max(len(left), len(right)))
        ends += [(left[min(y, len(left) - 1)], right[min(y, len(right) - 1)]) for y in rows]
        for y, v in enumerate(left):
            if beside := right[max(y - 1, 0) : y] + right[y + 1 : y + 2]:
                ends.append((v, rng.pick(beside)))
    return columns, list(dict.fromkeys(ends))


def layered(n: int, rng: SeededRandom) -> Network:
    columns, ends = _layers(n, max(2, round(math.sqrt((n - 2) / 1.5))), rng)
    arcs = [(v, w, rng.between(2, 9)) for v, w in ends]
    return Network(arcs, nodes=["s", *_inner(n)], positions=_in_columns(columns))


def lower_bounds(n: int, rng: SeededRandom) -> Network:
    """Return a feasible network on which the feasibility stage finds more than the minimum.

    That is likely at any size, so a large network is not put to the test.
    """
    while True:
        net = _with_shortcuts(n, rng)
        if n > 100 or any(event.kind == "pull" for event in run(net, "min-paths").events):
            return net


def _with_shortcuts(n: int, rng: SeededRandom) -> Network:
    """Return layers with early exits to t and late entries from s, which invite too much flow."""
    columns, ends = _layers(n, max(1, round(math.sqrt((n - 2) / 3.5))), rng)
    hidden = _covering_flow(ends, rng)
    arcs = []
    for v, w in ends:
        bound = v == "s" or w == "t" or rng.between(0, 3) == 0
        lower = rng.between(1, hidden[v, w]) if bound else 0
        arcs.append((v, w, (lower, hidden[v, w] + rng.between(1, 4))))
    bottom = [column[-1] for column in columns[1:-1]]
    few = (len(bottom) - 2) // 2
    exits = [(v, "t", (0, rng.between(2, 6))) for v in bottom[:few]]
    entries = [("s", v, (0, rng.between(2, 6))) for v in bottom[-few:]]
    positions: dict[str, Point] = {
        v: (1.5 * x, len(column) - y)
        for x, column in enumerate(columns)
        for y, v in enumerate(column)
    }
    for v in "st":  # They go below the layers, so that the shortcuts pass no node.
        positions[v] = positions[v][0], 1 - len(columns) / 2.5
    return Network(exits + arcs + entries, nodes=["s", *_inner(n)], positions=positions)


def _covering_flow(ends: Ends, rng: SeededRandom) -> Counter[tuple[str, str]]:
    """Return a flow that uses every arc."""
    before: dict[str, list[str]] = {}
    after: dict[str, list[str]] = {}
    for v, w in ends:
        after.setdefault(v, []).append(w)
        before.setdefault(w, []).append(v)
    flow: Counter[tuple[str, str]] = Counter()
    for v, w in ends:
        if flow[v, w]:
            continue
        back, on = [v], [w]
        while back[-1] != "s":
            back.append(rng.pick(before[back[-1]]))
        while on[-1] != "t":
            on.append(rng.pick(after[on[-1]]))
        flow.update(dict.fromkeys(pairwise(back[::-1] + on), rng.between(1, 3)))
    return flow


def grid(n: int, rng: SeededRandom) -> Network:
    """Return a grid. Unless n − 2 is a square, it is wider, and its last column may be short."""
    columns = _chunks(_inner(n), math.isqrt(n - 2))
    height = len(columns[0])
    rows = [[column[y] for column in columns if y < len(column)] for y in range(height)]
    ends = [arc for row in rows for arc in pairwise(["s", *row, "t"])]
    for column in columns:
        ends += [arc for v, w in pairwise(column) for arc in ((v, w), (w, v))]
    positions = {v: (1.5 * x, -y) for y, row in enumerate(rows) for x, v in enumerate(row, 1)}
    middle = (1 - height) / 2
    return Network(
        [(v, w, rng.between(1, 9)) for v, w in ends],
        nodes=["s", *_inner(n)],
        positions={"s": (0, middle), **positions, "t": (1.5 * len(columns) + 1.5, middle)},
    )


def random_network(n: int, rng: SeededRandom) -> Network:
    """Return a network with each node on a path from s to t, and further arcs that make cycles."""
    nodes = ["s", *_inner(n), "t"]
    inner = nodes[1:-1]
    ends = []
    for i, v in enumerate(inner, 1):
        ends += [(nodes[rng.between(0, i - 1)], v), (v, nodes[rng.between(i + 1, n - 1)])]
    ends += [(rng.pick(inner), rng.pick(inner)) for _ in range(n // 2)]
    arcs = [(v, w, rng.between(1, 9)) for v, w in dict.fromkeys(ends) if v != w]
    return Network(arcs, nodes=nodes)


# Hard cases.


def turner_path(n: int, _: SeededRandom) -> Network:
    """Return a path of value 1, on which a spare unit must climb all the way back."""
    nodes = ["s", *_inner(n), "t"]
    arcs = [(v, w, 1 if w == "t" else 2) for v, w in pairwise(nodes)]
    return Network(arcs, positions={v: (x, 0) for x, v in enumerate(nodes)})


def broom(n: int, _: SeededRandom) -> Network:
    """Return a network in which k = ⌊n/2⌋ − 1 units enter side by side, and then share one path."""
    inner, k = _inner(n), n // 2 - 1
    bristles, handle = inner[:k], [*inner[k:], "t"]
    arcs = [("s", v, 1) for v in bristles] + [(v, handle[0], 1) for v in bristles]
    arcs += [(v, w, k + 1) for v, w in pairwise(handle)]
    return Network(arcs, positions=_in_columns([["s"], bristles, *[[v] for v in handle]]))


def comb(n: int, _: SeededRandom) -> Network:
    """Return a path that a unit enters at each of its n − 2 nodes, the last node first."""
    inner = _inner(n)
    arcs = [("s", v, 1) for v in reversed(inner)]
    arcs += [(v, w, n - 1) for v, w in pairwise([*inner, "t"])]
    positions: dict[str, Point] = {v: (x, 0) for x, v in enumerate([*inner, "t"], 1)}
    return Network(arcs, positions={"s": (n / 2 - 0.5, max(1.6, n / 4)), **positions})


def staircase(n: int, _: SeededRandom) -> Network:
    """Return a path that a unit leaves at each of its n − 1 nodes, and so at each distance."""
    path = ["s", *_inner(n)]
    arcs = [(v, w, n - 1) for v, w in pairwise(path)] + [(v, "t", 1) for v in path]
    positions: dict[str, Point] = {v: (x, 0) for x, v in enumerate(path)}
    return Network(arcs, positions={**positions, "t": (n / 2 - 0.5, max(1.6, n / 4))})


FAMILIES: Mapping[str, Family] = {
    "turner-path": Family(turner_path, 3, seeded=False),
    "layered": Family(layered, 4),
    "grid": Family(grid, 3),
    "random": Family(random_network, 3),
    "lower-bounds": Family(lower_bounds, 6),
    "broom": Family(broom, 4, seeded=False),
    "comb": Family(comb, 3, seeded=False),
    "staircase": Family(staircase, 3, seeded=False),
}
