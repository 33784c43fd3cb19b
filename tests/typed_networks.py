"""Networks of the kinds that lecturers type, with no positions and with their arcs shuffled."""

import random
from itertools import pairwise, product

import flowviz as fv


def shuffled(pairs, seed, source="s", sink="t"):
    rng = random.Random(seed)
    arcs = [(u, v, rng.randint(1, 20)) for u, v in pairs]
    rng.shuffle(arcs)
    return fv.Network(arcs, source, sink)


def typed(text, seed=0):
    """From paths such as "s a b t, s b"."""
    return shuffled([arc for path in text.split(",") for arc in pairwise(path.split())], seed)


def _names(count, rng):
    """Names that tell nothing of where a node belongs."""
    return [f"v{i}" for i in rng.sample(range(count), count)]


def matching(seed, left=5, right=5):
    """The network and its two sides. Some nodes have no partner, or no arc to s or t."""
    rng = random.Random(seed)
    names = _names(left + right, rng)
    workers, jobs = names[:left], names[left:]
    pairs = [(u, v) for u in workers for v in rng.sample(jobs, rng.choice([0, 1, 2, 2, 3]))]
    pairs += [(workers[0], jobs[0])] * ((workers[0], jobs[0]) not in pairs)
    dangling = rng.choice([v for pair in pairs for v in pair]) if seed % 3 == 0 else None
    dangling = None if dangling in (workers[0], jobs[0]) else dangling
    pairs += [("s", v) for v in workers if v != dangling]
    pairs += [(v, "t") for v in jobs if v != dangling]
    return shuffled(pairs, seed), [workers, jobs]


def layered(seed, depth=4, width=4, planar=False):
    """The network and its levels. A planar one can be drawn in columns with no crossing."""
    rng = random.Random(seed)
    names = iter(_names(depth * width, rng))
    sizes = [rng.randint(max(width - 2, 2), width) for _ in range(depth)]
    levels = [["s"], *([next(names) for _ in range(size)] for size in sizes), ["t"]]
    pairs = set()
    for left, right in pairwise(levels):
        if planar:
            moves = [0] * (len(left) - 1) + [1] * (len(right) - 1)
            rng.shuffle(moves)
            steps = range(len(moves) + 1)
            pairs |= {(left[k - sum(moves[:k])], right[sum(moves[:k])]) for k in steps}
        else:
            pairs |= {(u, rng.choice(right)) for u in left} | {(rng.choice(left), v) for v in right}
    return shuffled(sorted(pairs), seed), levels


def grid(seed, rows=6, columns=6, terminals="sides", both_ways=False, missing=0):
    """The network and the node of each cell. `terminals`: sides, corners or outside corners."""
    rng = random.Random(seed)
    cells = dict(
        zip(product(range(columns), range(rows)), _names(rows * columns, rng), strict=True)
    )
    pairs = [
        (v, cells[cell])
        for (x, y), v in cells.items()
        for cell in ((x + 1, y), (x, y + 1))
        if cell in cells
    ]
    pairs = rng.sample(pairs, len(pairs) - missing)
    pairs += [(v, u) for u, v in pairs] * both_ways
    first, last = cells[0, 0], cells[columns - 1, rows - 1]
    if terminals == "corners":
        return shuffled(pairs, seed, first, last), cells
    if terminals == "sides":
        pairs += [("s", cells[0, y]) for y in range(rows)]
        pairs += [(cells[columns - 1, y], "t") for y in range(rows)]
    else:
        pairs += ("s", first), (last, "t")
    return shuffled(pairs, seed), cells


TEXTBOOK = {
    "arc": "s t",
    "triangle": "s a t, s t",
    "diamond": "s a t, s b t",
    "diamond with a cross arc": "s a t, s b t, a b",
    "diamond with opposite arcs": "s a t, s b t, a b a",
    "six nodes": "s v1 v3 t, s v2 v4 t, v2 v1, v3 v2, v4 v3",
    "six nodes with opposite arcs": "s v1 v3 t, s v2 v4 t, v2 v1 v2, v3 v2, v4 v3",
    "six nodes with a diagonal": "s a c t, s b d t, a b, a d, d c",
    "six nodes with an X": "s a c t, s b d t, a d, b c, a b",
    "back arc": "s a b t, s c d t, b c",
    "three paths": "s a t, s b t, s c t, a b c",
    "five nodes": "s a c t, s b c, a b, b t",
    "seven nodes": "s a b c s, s d e g t, a d, c d, c e, e b, d f t",
    "two and three": "s a c t, s b e t, a d t, b d, c d, e d",
    "eight nodes": "s 2 5 t, s 3 6 t, s 4 7 t, 2 3 4, 2 6, 5 6 7, 7 3",
    "eight nodes with long arcs": "s a d t, s b e t, s c f t, a b, c b, b d, e f, a e, c t",
    "two diamonds": "s a m c t, s b m d t, a b, d c",
    "long and short": "s a b c d t, s e t, b e",
    "path with shortcuts": "s a b c t, s b, a c, b t",
    "path": "s a b c d t",
    "ladder": "s a b c d t, s e f g h t, a e, f b, c g, h d",
    "complete": "s a b c t, s b t, s c, a c, a t",
    "circulation": "s a c t s, s b d t, a d",
    "irrational": "s a t, s b, s d t, b a, b c t, d c",
    "transport": "s p1 w1 c1 t, s p2 w2 c3 t, s p3 w2 c2 t, p2 w1 c2, w1 w2, p1 c1",
    "baseball": "s g12 1 t, s g13 1, s g23 2 t, g12 2, g13 3 t, g23 3",
    "split nodes": "s a a' c c' t, s b b' d d' t, a' d, b' c, a' b",
    "twelve nodes": "s a d g j t, s b e h t, s c f i t, a b, c e, d e, e g, f h, h j, i h, h d",
    "roads": "s a b t, s c d t, a c a, b d b, a d a, c e d, e t",
    "selection": "s p1 q1 t, s p2 q2 t, s p3 q3 t, p1 p2, p2 q1, p3 q2, q3 q2",
}


def sparse(seed, nodes, arcs, name="v{}"):
    """A tree from s, and more arcs at random."""
    rng = random.Random(seed)
    names = ["s", *map(name.format, range(nodes - 2)), "t"]
    pairs = [(names[rng.randrange(i)], names[i]) for i in range(1, nodes)]
    return shuffled(pairs + [rng.sample(names, 2) for _ in range(arcs - len(pairs))], seed)
