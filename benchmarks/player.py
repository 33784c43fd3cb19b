"""The player beside the usual way: a NetworkX and Matplotlib redraw into an ipywidgets image.

Both run in one JupyterLab and one headless Chromium, and are timed in the page. The clock stops
when the frame that holds the new picture has been drawn. Needs the test extras and a browser.
"""

from __future__ import annotations

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import flowviz as fv

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import jupyter_host

FRAME = 1000 / 60  # milliseconds

SETUP = """
import io, ipywidgets, networkx as nx, flowviz as fv
from matplotlib.figure import Figure
from flowviz.picture.geometry import node_positions

def usual(net):
    trace, graph = fv.run(net, "fifo"), nx.DiGraph([(a.tail, a.head) for a in net.arcs])
    pos = node_positions.positions_of(net)
    image, button, step = ipywidgets.Image(), ipywidgets.Button(description="Next"), [0]
    def redraw(_=None):
        step[0] += 1
        state, figure, data = trace[step[0]], Figure((8, 4.5)), io.BytesIO()
        ax = figure.add_subplot(title=f"step {step[0]}")
        names = {v: f"{v}\\n{state.label[v]}, {state.excess[v]}" for v in graph}
        nx.draw(graph, pos, ax=ax, labels=names, node_size=900)
        flows = {(a.tail, a.head): f"{f}/{a.capacity}" for a, f in state.flow.items()}
        nx.draw_networkx_edge_labels(graph, pos, flows, ax=ax)
        figure.savefig(data, format="png", dpi=100)
        image.value = data.getvalue()
    button.on_click(redraw)
    redraw()
    return ipywidgets.VBox([button, image])

def player(net):
    node_positions._arrange.cache_clear()  # the first picture includes its layout
    return fv.show(net, "fifo")

small = fv.Network(fv.example("karzanov").rows())
large = fv.Network(fv.family("random", 50).rows())
path = fv.family("turner-path", 210)
long = fv.run(path, "highest-label")
short = fv.run(path, "highest-label", max_steps=99)
assert len(long) > 100_000 and len(short) == 100
"""

# Resolves after the browser has drawn the frame that follows.
DRAWN = """const drawn = () => new Promise(done => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = done;
    channel.port2.postMessage(0);
}));"""
KEY = f"""async root => {{ {DRAWN}
    const start = performance.now(), next = String(Number(root.dataset.step) + 1);
    root.dispatchEvent(new KeyboardEvent("keydown", {{key: "ArrowRight"}}));
    do await drawn(); while (root.dataset.step !== next);
    return performance.now() - start;
}}"""
# The same with the key at the start of a frame, so that no waiting for the display is counted.
WORK = """async root => { await new Promise(requestAnimationFrame);
    const start = performance.now(), next = String(Number(root.dataset.step) + 1);
    root.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
    const channel = new MessageChannel();
    do await new Promise(done => {
        channel.port1.onmessage = done;
        channel.port2.postMessage(0);
    }); while (root.dataset.step !== next);
    return performance.now() - start;
}"""
PLAY = f"""async root => {{ {DRAWN}
    const start = performance.now(), last = root.querySelector(".fv-slider").ariaValueMax;
    const seen = new Set();
    root.querySelector(".fv-play").click();
    do await drawn(); while (seen.add(root.dataset.step) && root.dataset.step !== last);
    return [Number(last), seen.size, (performance.now() - start) / 1000];
}}"""
REDRAW = f"""async area => {{ {DRAWN}
    const start = performance.now(), image = area.querySelector("img");
    const loaded = new Promise(done => image.addEventListener("load", done, {{once: true}}));
    area.querySelector("button.jupyter-button").click();
    await loaded;
    await drawn();
    return performance.now() - start;
}}"""
OPEN = f"""async index => {{ {DRAWN}
    const notebook = jupyterapp.shell.currentWidget.content, cell = notebook.widgets[index].node;
    notebook.activeCellIndex = index;
    await notebook.scrollToItem(index, "start");
    const start = performance.now();
    jupyterapp.commands.execute("notebook:run-cell");
    do await drawn(); while (!cell.querySelector(".flowviz[data-step]"));
    return performance.now() - start;
}}"""


def first_picture(notebook: Any, index: int) -> float:
    """From running the cell to its player's picture. The first of six runs pays for the imports."""
    times = []
    for _ in range(6):
        notebook.command("notebook:clear-all-cell-outputs")
        notebook.run(1)  # waits until the kernel is free
        times.append(notebook.page.evaluate(OPEN, index))
    notebook.run(1)  # the saved steps and the still follow the picture
    notebook.select(index)
    return float(statistics.median(times[1:]))


def median_of(element: Any, script: str, times: int) -> float:
    element.scroll_into_view_if_needed()
    found = []
    for _ in range(times):
        element.page.wait_for_timeout(500)  # as a lecturer would pause
        found.append(element.evaluate(script))
    return float(statistics.median(found))


def measure(notebook: Any) -> None:
    notebook.run(0)
    for name, index in ("8 nodes", 2), ("50 nodes", 4):
        area = notebook.run(index)
        area.locator("img").wait_for()
        redraw = median_of(area, REDRAW, 9)
        first = first_picture(notebook, index + 1)
        player = notebook.cell(index + 1).locator(".flowviz")
        work = median_of(player, WORK, 25)
        print(f"{name}: a redraw takes {redraw:.0f} ms")
        print(f"  first picture {first:.0f} ms: {first / redraw:.2f} redraws (target 2)")
        print(f"  a key's work, with layout and painting: {work / FRAME:.2f} frames (target 1)")
    key = median_of(player, KEY, 25)  # on 8 nodes the display's rate would cap this ratio
    print(f"  key to picture {key:.1f} ms: {redraw / key:.0f} times faster (target 50)")
    short, long = first_picture(notebook, 6), first_picture(notebook, 7)
    print(f"opening 100 steps {short:.0f} ms, over 100,000 steps {long:.0f} ms: ", end="")
    print(f"{long / short:.2f} times (target 3)")


def measure_long_runs(notebook: Any) -> None:
    player = notebook.run(8).locator(".flowviz[data-step]")
    player.get_by_label("Speed").select_option("fast")
    steps, pictures, seconds = player.evaluate(PLAY)
    print(f"fast play of {steps:,} steps on 400 nodes: {seconds:.0f} s (target 30)")
    print(f"  {pictures / seconds:.0f} pictures a second (target 20)")
    notebook.run(9)
    start = time.perf_counter()
    player = notebook.run(10).locator(".flowviz[data-step]")
    slider = player.get_by_role("slider")
    steps = int(slider.get_attribute("aria-valuemax"))
    print(f"a run of {steps:,} steps opens in {time.perf_counter() - start:.1f} s")
    jumps = []
    for share in 0.9, 0.3, 0.7, 0.1, 0.5:
        box, start = slider.bounding_box(), time.perf_counter()
        slider.click(position={"x": share * box["width"], "y": box["height"] / 2})
        step = slider.get_attribute("aria-valuenow")
        notebook.cell(10).locator(f'.flowviz[data-step="{step}"]').wait_for()
        jumps.append(time.perf_counter() - start)
    print(f"  a click on its timeline shows the step after {statistics.median(jumps):.2f} s")


def main() -> None:
    cells = [SETUP, "pass", "usual(small)", "player(small)", "usual(large)", "player(large)"]
    cells += ["fv.show(short, step=0)", "fv.show(long)"]
    cells += ["fv.show(fv.family('grid', 400, seed=2), 'fifo')"]
    cells += ["million = fv.run(fv.family('turner-path', 610), 'highest-label')"]
    cells += ["fv.show(million)"]
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        trace = fv.run(fv.example("karzanov"), "fifo")
        size = fv.export(trace, Path(home, "page.html")).stat().st_size
        print(f"a page of {len(trace)} steps: {size / 1000:.0f} kB (target 300)")
        with jupyter_host.serve(Path(home)) as server:
            page = jupyter_host.launch(playwright).new_page(viewport={"width": 1366, "height": 900})
            page.set_default_timeout(180_000)
            notebook = server.open(page, *cells)
            measure(notebook)
            measure_long_runs(notebook)


if __name__ == "__main__":
    main()
