"""Make the pictures of the README and the manual, and write them to assets/.

The screenshots are taken in a real JupyterLab, so this needs the test extras and Chromium.
"""

from __future__ import annotations

import io
import sys
import tempfile
from pathlib import Path

from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Locator, Page, sync_playwright

import flowviz as fv

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
import jupyter_host  # noqa: E402
from browser.seeing import click, mark, press  # noqa: E402

ASSETS = ROOT / "assets"
FONT = ImageFont.truetype(font_manager.findfont("DejaVu Sans:bold"), 17)
WINDOW = {"width": 1366, "height": 1100}
PROJECTOR = {"width": 1024, "height": 576}
SETUP = 'import flowviz as fv\nnet = fv.example("pipeline")\n'

# The parts in the order of the table in docs/player.md. Each has a selector, and the place of its
# number as shares of the part's width and height.
PARTS = [
    (".fv-viewport", 0.04, 0.08),
    (".fv-structures", 0.96, 0.5),
    (".fv-sentence", 0.96, 0.7),
    (".fv-counter", 1.14, 0.5),
    (".fv-timeline", 0.9, 0.25),
    (".fv-legend", 0.47, 0.5),
    (".fv-tabs", -0.07, 0.5),
    (".fv-inset", 0.92, 0.15),
    (".fv-code", 0.92, 0.7),
    (".fv-proof", 0.92, 0.5),
]
# Each view in the picture of docs/views.md, with the arguments of `show` that display it well.
VIEWS = {
    "residual": 'net, "fifo", step=14',
    "heights": 'net, "fifo", step=14',
    "layered": 'fv.example("blocking-not-maximum"), "dinic", step=4',
    "pieces": 'net, "fifo", step=-1',
    "dual": 'fv.example("faces"), "planar", step=-1',
    "overview": 'fv.family("grid", 146), "fifo", step=900',
}


def run_cell(server: jupyter_host.Server, page: Page, code: str, selector: str) -> Locator:
    """Run the code in a new notebook, and return the part of its output that the selector names."""
    server.end_kernels()
    return server.open(page, SETUP + code).run(0).locator(selector)


def screenshot(part: Locator) -> Image.Image:
    part.wait_for()
    part.page.mouse.move(0, 0)
    part.page.wait_for_timeout(3000)  # Animations end, and a presentation hides its buttons.
    return Image.open(io.BytesIO(part.screenshot())).convert("RGB")


def with_numbers(player: Locator) -> Image.Image:
    """Return a screenshot of the player with a number on each of its parts."""
    picture, origin = screenshot(player), player.bounding_box()
    draw = ImageDraw.Draw(picture)
    for number, (selector, across, down) in enumerate(PARTS, 1):
        box = player.locator(selector).first.bounding_box()
        x = box["x"] - origin["x"] + across * box["width"]
        y = box["y"] - origin["y"] + down * box["height"]
        draw.rounded_rectangle((x - 15, y - 13, x + 15, y + 13), 5, fill="#b0126b")
        draw.text((x, y), str(number), fill="white", font=FONT, anchor="mm")
    return picture


def contact_sheet(pictures: dict[str, Image.Image]) -> Image.Image:
    """Return the pictures in two columns, each under its name."""
    width, height = 520, 320
    sheet = Image.new("RGB", (2 * width, (len(pictures) + 1) // 2 * height), "white")
    draw = ImageDraw.Draw(sheet)
    for k, (name, picture) in enumerate(pictures.items()):
        x, y = k % 2 * width, k // 2 * height
        picture.thumbnail((width - 16, height - 40), Image.Resampling.LANCZOS)
        sheet.paste(picture, (x + (width - picture.width) // 2, y + 34))
        draw.text((x + 12, y + 8), name, fill="black", font=FONT)
        draw.rectangle((x, y, x + width - 1, y + height - 1), outline="lightgray")
    return sheet


def save(picture: Image.Image, name: str) -> None:
    """Save the picture with a palette, which makes its file several times smaller."""
    picture = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    picture.save(ASSETS / name, optimize=True)


def take_screenshots(server: jupyter_host.Server, page: Page) -> None:
    def show(arguments: str) -> Locator:
        return run_cell(server, page, f"fv.show({arguments})", ".flowviz[data-step]")

    save(screenshot(show('fv.example("karzanov"), "karzanov-blocking", step=19')), "player.png")
    player = show('net, "fifo", step=14')
    for button in "Panels", "Proof", "Panels":
        click(player, button)
    save(with_numbers(player), "player-parts.png")

    views = {
        name: screenshot(show(f"{arguments}, view={name!r}").locator(".fv-viewport"))
        for name, arguments in VIEWS.items()
    }
    save(contact_sheet(views), "views.png")

    player = show('net, "fifo", step=14, hide=["code", "proof", "heights"]')
    press(player, "x")
    mark(player, "n1").click()
    save(screenshot(player), "cut.png")

    code = 'fv.compare(net, "fifo", "highest-label")'
    comparison = run_cell(server, page, code, ".fv-comparison:visible")
    press(comparison.locator(".flowviz[data-step]").first, *["ArrowRight"] * 6)
    save(screenshot(comparison), "comparison.png")

    save(screenshot(run_cell(server, page, "fv.edit(net)", ".fv-editor:visible")), "editor.png")

    player = show('net, "fifo", step=14')
    page.set_viewport_size(PROJECTOR)
    press(player, "p")
    save(screenshot(player), "presenting.png")


def draw_growth() -> None:
    relabel = ["incremental", "batch"]
    figure = fv.growth("turner-path", "highest-label", relabel=relabel, sizes=[10, 20, 40])
    figure.savefig(data := io.BytesIO(), dpi=85)
    save(Image.open(data).convert("RGB"), "growth.png")


def draw_animation() -> None:
    """Export the moves of a short run, from the step that sets the first labels."""
    trace = fv.run(fv.example("diamond"), "fifo")
    kinds = "set_labels", "push", "relabel", "finish"
    fv.export(trace, ASSETS / "push-relabel.gif", steps=range(3, len(trace) + 1), kinds=kinds)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        jupyter_host.serve(Path(home)) as server,
    ):
        take_screenshots(server, jupyter_host.launch(playwright).new_page(viewport=WINDOW))
    draw_growth()
    draw_animation()


if __name__ == "__main__":
    main()
