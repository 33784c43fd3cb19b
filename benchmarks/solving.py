"""What the command `flowviz solve` costs: against NetworkX, and as runs grow.

python benchmarks/solving.py [--methods]     --methods compares the candidates for the fastest
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
from recording import best_times, report

import flowviz as fv
from flowviz.methods import METHODS
from flowviz.running.solve import Solver

# A process begins with its parent's peak memory, so a small one starts the command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
CANDIDATES = [
    *((name, {"relabel": "periodic", "gap": True}) for name in ("highest-label", "fifo")),
    *((name, {"relabel": "batch"}) for name in ("highest-label", "fifo")),
    ("dinic", {}),
]


def command(path, *flags):
    """The value, the processor time and the peak memory of the whole command."""
    arguments = [sys.executable, "-m", "flowviz", "solve", path, "--json", *flags]
    done = subprocess.run([sys.executable, "-c", LAUNCHER, *arguments], capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode())
    result, used = done.stdout.splitlines()
    return json.loads(result)["value"], *map(float, used.split())


def against_networkx(path, seed):
    net = fv.family("grid", 100 * 100 + 2, seed)
    net.save(path)
    graph, ours, theirs = net.to_networkx(), [], []
    for _ in range(3):
        value, seconds, _ = command(path)
        ours.append(seconds)
        start = time.process_time()
        if value != nx.maximum_flow_value(graph, "s", "t"):
            sys.exit("the values differ")
        theirs.append(time.process_time() - start)
    print(f"100 × 100 grid, seed {seed}: {min(ours):.2f} s, NetworkX {min(theirs):.2f} s")
    return report("the whole command against maximum_flow_value", min(ours) / min(theirs), 1.5)


def longer_run(path):
    peaks = []
    for n in 312, 1000:
        net, solver = fv.family("turner-path", n), Solver()
        net.save(path)
        solver.solve(net, METHODS["highest-label"], {})
        peaks.append(command(path, "-a", "highest-label")[2])
        print(f"Turner's path: {solver.steps:,} steps in {peaks[-1] / 1000:.1f} MB")
    return report("memory, long against short", peaks[1] / peaks[0], 1.3)


def frames(side, count):
    """Square grids of wide arcs, each joined to the next by a random matching of narrow ones."""
    draw, cells, arcs = random.Random(1), list(nx.grid_2d_graph(side, side)), []
    for z in range(count):
        for v, w in nx.grid_2d_graph(side, side).to_directed().edges:
            arcs.append(((z, v), (z, w), 100 * len(cells)))
        for v, w in zip(cells, draw.sample(cells, len(cells)), strict=True) if z else ():
            arcs.append(((z - 1, v), (z, w), draw.randint(1, 100)))
    return fv.Network(arcs, (0, cells[0]), (count - 1, cells[-1]))


def compare_methods():
    nets = {family: fv.family(family, 2502) for family in ("grid", "layered", "random")}
    for family, net in (nets | {"frames": frames(16, 10)}).items():
        for name, options in CANDIDATES:
            solving = lambda: Solver().solve(net, METHODS[name], options)  # noqa: B023, E731
            print(f"{family}: {name} {options} in {best_times(solving, rounds=2)[0]:.2f} s")


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.json")
        met = [*(against_networkx(path, seed) for seed in range(3)), longer_run(path)]
    if "--methods" in sys.argv:
        compare_methods()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
