"""What a step of an exported page costs, against the first release, in one run.

The release is taken from git. Each side runs in a process of its own, and they take turns.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE = "12c22e8"
TARGETS = {38: 1 / 3, 258: 1 / 6}

# A whole export, less what a page of two steps costs: the layout, the script and a first frame.
EXPORT = """
import sys, time, flowviz as fv
trace = fv.run(fv.family("grid", int(sys.argv[1])), "fifo", max_steps=1900)
def seconds(steps):
    start = time.process_time()
    fv.export(trace, sys.argv[2], steps=range(steps))
    return time.process_time() - start
seconds(2)
few, all = seconds(2), seconds(len(trace) + 1)
print((all - few) / (len(trace) - 1) * 1000)
"""


def exported(source: Path, nodes: int, page: Path) -> float:
    """Write a page with the flowviz in this folder, and return the milliseconds for each step."""
    environment = os.environ | {"PYTHONPATH": str(source)}
    command = [sys.executable, "-c", EXPORT, str(nodes), str(page)]
    done = subprocess.run(command, cwd=source, env=environment, capture_output=True, check=True)
    return float(done.stdout)


def main() -> int:
    met = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(
            ["git", "archive", "-o", folder / "old.tar", RELEASE, "flowviz"], cwd=ROOT, check=True
        )
        with tarfile.open(folder / "old.tar") as archive:
            archive.extractall(folder, filter="data")
        pages = [folder / "old.html", folder / "new.html"]
        for nodes, target in TARGETS.items():
            turns = [
                [exported(s, nodes, p) for s, p in zip((folder, ROOT), pages, strict=True)]
                for _ in range(3)
            ]
            old, new = map(min, zip(*turns, strict=True))
            met.append(new / old <= target)
            print(f"A grid of {nodes} nodes")
            print(f"  making a step: {new:.2f} ms against {old:.2f} ms")
            print(f"  ratio: {new / old:.2f} (at most {target:.2f})")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
