"""What recording a trace costs: against NetworkX, as runs grow, and to jump into one.

python benchmarks/recording.py [--all]     --all adds every method on the large file (minutes)
"""

import gc
import sys
import time
import tracemalloc
from pathlib import Path

import networkx as nx

import flowviz as fv
from flowviz.methods import METHODS

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from oracles import as_digraph

BOOST = Path(__file__).resolve().parents[2] / "shared" / "networks" / "boost_max_flow8.dat"
FASTEST = {"relabel": "periodic", "gap": True}


def best_times(*jobs, rounds=7):
    """The least processor time of each job. They take turns, so a busy spell hits them alike."""
    times = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            gc.collect()
            start = time.process_time()
            job()
            taken.append(time.process_time() - start)
    return [min(taken) for taken in times]


def bytes_per_event(record):
    record()  # fill the caches that all runs share
    gc.collect()
    tracemalloc.start()
    trace = record()
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return held / len(trace)


def report(what, figure, target):
    verdict = "met" if figure <= target else "MISSED"
    print(f"  {what}: {figure:.2f} (at most {target}: {verdict})")
    return figure <= target


def against_networkx(name, net):
    graph = as_digraph(net)

    def ours():
        return fv.run(net, "highest-label", **FASTEST)

    def theirs():
        return nx.flow.preflow_push(graph, net.source, net.sink)

    trace = ours()
    if trace.value != theirs().graph["flow_value"]:
        sys.exit(f"{name}: the values differ")
    mine, other, looped = best_times(ours, theirs, lambda: [state.step for state in trace])
    print(f"{name}: {len(trace):,} events in {mine * 1e3:.0f} ms, NetworkX {other * 1e3:.0f} ms")
    return [
        report("time against preflow_push", mine / other, 1.0),
        report("a loop over the states against the run", looped / mine, 10),
        report("bytes an event", bytes_per_event(ours), 250),
    ]


def longer_runs():
    short, long = fv.family("turner-path", 100), fv.family("turner-path", 312)
    jobs = [lambda net=net: fv.run(net, "highest-label") for net in (short, long)]
    few, many = (len(job()) for job in jobs)
    times, sizes = best_times(*jobs, rounds=5), [bytes_per_event(job) for job in jobs]
    print(f"Turner's path: {few:,} events, then {many:,}")
    trace = jobs[1]()
    # A jump costs more the further its step lies past a checkpoint, so take a stretch of steps.
    near, far = best_times(
        *[lambda k=k: [trace[k + i] for i in range(0, 500, 7)] for k in (1_000, 100_000)]
    )
    exactly = best_times(*[lambda k=k: [trace[k] for _ in range(50)] for k in (1_000, 100_000)])
    trace = jobs[0]()
    looped = best_times(lambda: [state.value for state in trace], jobs[0], rounds=3)
    return [
        report("a loop over the states against the run", looped[0] / looped[1], 10),
        report("time an event, long against short", (times[1] / many) / (times[0] / few), 1.5),
        report("bytes an event, long against short", sizes[1] / sizes[0], 1.5),
        report("bytes an event", max(sizes), 250),
        report("a jump to step 100,000 against 1,000", exactly[1] / exactly[0], 3),
        report("the same over the next 500 steps", far / near, 3),
    ]


def every_method(net):
    print(f"Every method on {BOOST.name}")
    for name, method in METHODS.items():
        if method.problem == "blocking":
            continue
        for options in ({}, FASTEST) if "gap" in method.defaults else ({},):
            start = time.process_time()
            trace = fv.run(net, name, **options)
            taken = time.process_time() - start
            print(f"  {trace} {options or ''} in {taken:.2f} s", flush=True)


def main():
    met = []
    if BOOST.exists():
        met += against_networkx(BOOST.name, fv.load(BOOST))
    else:
        print(f"{BOOST.name} is not here; it is example/max_flow8.dat of the Boost Graph Library.")
    for seed in range(3):
        met += against_networkx(f"40 × 40 grid, seed {seed}", fv.family("grid", 1602, seed))
    met += longer_runs()
    if "--all" in sys.argv and BOOST.exists():
        every_method(fv.load(BOOST))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
