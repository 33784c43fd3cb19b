"""What a step of an exported page costs, against encoding that step's whole frame.

A page holds only what each step changes. So the larger the network, the smaller the ratio.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import flowviz as fv
from flowviz.picture.run_scenes import RunScenes
from flowviz.player.frames import FrameEncoder, packed

TARGETS = {38: 1 / 8, 258: 1 / 40}
SAMPLES = 20


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def page_step(trace: fv.Trace, page: Path) -> float:
    """A whole export, less what a page of two steps costs: the layout, the script and a frame."""
    few = seconds(lambda: fv.export(trace, page, steps=range(2)))
    return (seconds(lambda: fv.export(trace, page)) - few) / (len(trace) - 1)


def whole_frame(trace: fv.Trace) -> float:
    encoder = FrameEncoder(RunScenes(trace.recording))
    encoder.frame(0)  # this pays for the layout
    steps = [len(trace) * k // SAMPLES for k in range(SAMPLES)]
    return seconds(lambda: [packed(encoder.frame(step)) for step in steps]) / SAMPLES


def main() -> int:
    met = []
    with tempfile.TemporaryDirectory() as folder:
        for nodes, target in TARGETS.items():
            trace = fv.run(fv.family("grid", nodes), "fifo", max_steps=1900)
            page = fv.export(trace, Path(folder, "page.html"), steps=range(2))  # for the imports
            turns = [(page_step(trace, page), whole_frame(trace)) for _ in range(3)]
            step, frame = map(min, zip(*turns, strict=True))
            met.append(step / frame <= target)
            print(f"A grid of {nodes} nodes")
            print(f"  a step takes {1000 * step:.2f} ms, and a whole frame {1000 * frame:.2f} ms")
            print(f"  ratio: {step / frame:.3f} (at most {target:.3f})")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
