"""The named examples."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from flowviz.api.network import Network


@dataclass(frozen=True)
class Example:
    """A named network. Its `arcs` and `positions` are rows of text, between commas."""

    title: str
    shows: str
    algorithm: str
    arcs: str  # A row is "tail head capacity" or "tail head lower..capacity".
    positions: str  # A row is "node x y".
    options: Mapping[str, Any] = field(default_factory=dict)

    def network(self) -> Network:
        rows = [row.split() for row in self.arcs.split(",")]
        arcs = [(v, w, size.split("..") if ".." in size else size) for v, w, size in rows]
        places = [place.split() for place in self.positions.split(",")]
        positions = {v: (float(x), float(y)) for v, x, y in places}
        return Network(arcs, positions=positions, title=self.title)


_FOUR = "s 0 1, a 2 2, b 2 0, t 4 1"
_SIX = "s 0 1, a 1.3 2, b 1.3 0, c 3.1 2, d 3.1 0, t 4.4 1"

EXAMPLES: Mapping[str, Example] = {
    "diamond": Example(
        "Diamond",
        "A first example: four nodes, a few pushes and one relabel.",
        "fifo",
        "s a 4, s b 2, a t 2, a b 3, b t 5",
        _FOUR,
    ),
    "pipeline": Example(
        "Pipeline",
        "Push-relabel on six nodes: relabels reroute some excess, and the rest returns.",
        "fifo",
        "s a 8, s b 3, a c 4, a b 2, b d 7, c t 6, d c 1, d t 4",
        _SIX,
    ),
    "karzanov": Example(
        "Karzanov's example",
        "Pushing, balancing and freezing in turn, with In-stacks that grow and shrink.",
        "karzanov-blocking",
        "s a 6, s b 4, a c 9, a d 9, b d 2, b c 5, c e 7, c f 3, d f 6, e t 2, f t 7",
        "s 0 1, a 1.5 2, b 1.5 0, c 3.45 2, d 3.45 0, e 5.25 2, f 5.25 0, t 6.6 1",
    ),
    "stack-order": Example(
        "The In-stack order matters",
        "Balancing returns the newest arrival first; the oldest would disturb a frozen node.",
        "karzanov-blocking",
        "s a 5, a b 5, a c 4, b c 2, c t 3",
        "s 0 0, a 1.3 0, b 2.3 2, c 3.3 0, t 4.6 0",
    ),
    "blocking-not-maximum": Example(
        "Blocking is not maximum",
        "The first blocking flow has value 1; a second phase undoes an arc and reaches 2.",
        "karzanov",
        "s a 1, s b 1, a d 1, a c 1, b d 1, c t 1, d t 1",
        _SIX,
    ),
    "dead-end": Example(
        "A dead end",
        "Excess wanders in a branch that cannot take it; batch relabeling drains it at once.",
        "fifo",
        "s a 4, a b 6, b c 6, c d 6, d t 1, a e 3, e f 3, f g 3, g t 3",
        "s 0 1.2, a 1.3 1.2, b 2.1 2.4, c 3.4 2.4, d 4.7 2.4, e 2.1 0, f 3.4 0, g 4.7 0, t 5.5 1.2",
    ),
    "excess-returns": Example(
        "Excess returns to the source",
        "Labels climb past n, and what cannot reach the sink flows back.",
        "fifo",
        "s a 8, a b 6, b t 3",
        "s 0 0, a 1.2 1.6, b 2.8 1.6, t 4 0",
    ),
    "gap": Example(
        "A gap",
        "One label falls empty, and every node above it is lifted past n in one step.",
        "highest-label",
        "s a 5, s b 4, a c 6, b d 6, a b 2, c e 5, d e 5, e t 3",
        "s 0 1.2, a 1.1 2.4, b 1.1 0, c 2.7 2.4, d 2.7 0, e 3.8 1.2, t 5.3 1.2",
        {"gap": True},
    ),
    "twelve-routes": Example(
        "Twelve routes",
        "Twelve nodes push from one label: an expensive stretch, which the potential Ψ pays for.",
        "highest-label",
        ", ".join(f"s v{i} 1, v{i} t 2" for i in range(1, 13)),
        "s 0 0, t 26 0, " + ", ".join(f"v{i} 13 {1.2 * (6.5 - i):.1f}" for i in range(1, 13)),
    ),
    "matching": Example(
        "A matching",
        "Three people and three jobs: a maximum flow pairs them all, after one change of mind.",
        "dinic",
        "s Ann 1, s Bo 1, s Cy 1, Ann cook 1, Ann row 1, Bo cook 1, Cy row 1, Cy sail 1, "
        "cook t 1, row t 1, sail t 1",
        "s 0 1.5, Ann 1.8 1.5, Bo 1.8 3, Cy 1.8 0, cook 4.2 3, row 4.2 1.5, sail 4.2 0, t 6 1.5",
    ),
    "zigzag": Example(
        "Zigzag",
        "Two paths suffice, but a choice that always crosses the middle arc takes 200.",
        "ford-fulkerson",
        "s a 100, s b 100, a b 1, a t 100, b t 100",
        _FOUR,
    ),
    "detours": Example(
        "Detours",
        "As short routes fill, retreats raise the labels, and d(s) counts the next path's arcs.",
        "label-paths",
        "s a 5, s b 2, a t 2, a u 3, b u 2, u t 2, u v 4, v t 2",
        "s 0 1, a 1.2 2.2, b 1.2 0, u 2.7 0.7, v 4.4 0, t 5.4 2.2",
    ),
    "shared-path": Example(
        "A shared path",
        "Three streams share one long path, which the forest keeps from one send to the next.",
        "dinic-trees",
        "s a 2, s b 5, s g 3, a u 4, b u 3, g u 6, u v 9, v w 7, w t 9",
        "s 0 1.2, a 1.3 2.4, b 1.3 1.2, g 1.3 0, u 2.6 1.2, v 3.8 1.2, w 5 1.2, t 6.2 1.2",
    ),
    "faces": Example(
        "Faces",
        "The shortest way from top to bottom crosses one arc for free, and marks a minimum cut.",
        "planar",
        "s a 7, s b 3, a u 2, b a 4, a v 3, u v 5, b v 6, u t 5, v t 8",
        "s 0 1, a 1.4 2, b 1.4 0, u 3.6 2, v 3.6 0, t 5 1",
    ),
    "three-lanes": Example(
        "Three lanes",
        "All active nodes push in the same pulse, so the depth is far below the work.",
        "pulses",
        "s a1 6, s a2 4, s a3 5, a1 b1 4, a1 b2 3, a2 b2 4, a3 b2 2, a3 b3 3, "
        "b1 t 5, b2 t 6, b3 t 5, b2 b1 1, b2 b3 2",
        "s 0 1.6, a1 2 3.2, a2 2 1.6, a3 2 0, b1 5 3.2, b2 5 1.6, b3 5 0, t 7 1.6",
    ),
    "returns-at-once": Example(
        "Returns at once",
        "Two nodes return flow in the pulse in which a third pushes, each from its own In-stack.",
        "shiloach-vishkin",
        "s a 5, s b 4, a x 4, a y 3, b y 2, b z 4, x t 2, y t 4, z t 1",
        "s 0 1.5, a 2 2.4, b 2 0.6, x 4.5 3, y 4.5 1.5, z 4.5 0, t 6.5 1.5",
    ),
    "minimum-flow": Example(
        "A minimum flow",
        "The first feasible flow is too large: pulls and relabels bring it down.",
        "min-fifo",
        "s a 3..6, a t 4, a b 5, b c 2, c d 5, d t 4..7, s d 5",
        "s 0 0, a 0.7 2, b 2.1 2.6, c 3.5 2.6, d 4.9 2, t 5.6 0",
    ),
    "large-deficits": Example(
        "Large deficits first",
        "Only large deficits are pulled, and a pull stops short so that none passes −Δ.",
        "min-deficit-scaling",
        "s a 7..9, s b 3..5, a t 8, b t 4, a b 9, b x 12, x y 12, y z 12, s z 12, z t 10..12",
        "s 0 0, a 0.3 2.4, b 2.4 3.7, x 4 3.7, y 5.6 3.7, z 7.7 2.4, t 8 0",
    ),
    "crew-schedule": Example(
        "A crew schedule",
        "Each flight is an arc that needs a crew; the minimum flow is the fewest crews.",
        "min-fifo",
        "s A 1, s B 1, s C 1, s D 1, A A′ 1..1, B B′ 1..1, C C′ 1..1, D D′ 1..1, "
        "A′ t 1, B′ t 1, C′ t 1, D′ t 1, A′ D 1, A′ C 1, B′ D 1",
        "s 0 2, A 0.9 4, A′ 2.9 4, B 0.9 0, B′ 2.9 0, C 5.1 4, C′ 7.1 4, D 5.1 0, D′ 7.1 0, t 8 2",
    ),
    "infeasible": Example(
        "No feasible flow",
        "Two nodes must send more than they can receive, and that set is the proof.",
        "min-fifo",
        "s a 2, s b 2, a b 3, b a 1, a c 3..5, b d 2..4, c t 6, d t 6",
        _SIX,
        {"feasibility": "watch"},
    ),
    "unbounded": Example(
        "No maximum",
        "A path of infinite arcs joins the source to the sink.",
        "fifo",
        "s a inf, s b 2, a t 3, a b inf, b t inf",
        _FOUR,
    ),
}
