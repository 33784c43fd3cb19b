"""Make the README's screenshot, in a real JupyterLab, and its animation. Needs a browser."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import flowviz as fv

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
import jupyter_host  # noqa: E402

CELL = 'import flowviz as fv\nfv.show(fv.example("karzanov"), "karzanov-blocking", step=19)'


def screenshot(path: Path) -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        jupyter_host.serve(Path(home)) as server,
    ):
        browser = jupyter_host.launch(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 1100}, device_scale_factor=1.5)
        server.open(page, CELL).run(0).locator(".flowviz[data-step]").screenshot(path=path)


if __name__ == "__main__":
    screenshot(ROOT / "assets" / "player.png")
    trace = fv.run(fv.example("pipeline"), "fifo")
    kinds = "push", "relabel", "set_labels", "finish"
    fv.export(trace, ROOT / "assets" / "push-relabel.gif", kinds=kinds)
