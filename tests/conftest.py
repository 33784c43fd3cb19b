"""Without --full, the slow tests are left out, and a sweep runs only some of its cases."""

import gc
import os
from collections import Counter

# The workers already use every core, and the spare threads of NumPy and SciPy spin while they wait.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the slow tests and whole sweeps")
    parser.addoption("--firefox", action="store_true", help="use Firefox, and run the slow tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "first: starts first, so that no worker waits for its end")
    gc.set_threshold(50_000)  # by default, a tenth of the time goes to looking for garbage


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: not item.get_closest_marker("first"))
    if config.getoption("--full"):
        return
    seen, kept, left = Counter(), [], []
    for item in items:
        sweep, test = item.get_closest_marker("sweep"), item.nodeid.partition("[")[0]
        passed_over = sweep and seen[test] % sweep.kwargs["every"]
        too_slow = item.get_closest_marker("slow") and not config.getoption("--firefox")
        (left if passed_over or too_slow else kept).append(item)
        seen[test] += 1
    config.hook.pytest_deselected(items=left)
    items[:] = kept
