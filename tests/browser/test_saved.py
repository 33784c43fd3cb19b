"""Outputs after a save, a reload or the end of the kernel, and in nbconvert's pages."""

import re
import subprocess
import sys
from html import escape
from pathlib import Path

import mistune
import nbformat
import pytest
from playwright.sync_api import expect

import flowviz as fv
from browser.seeing import at_step, choose, click, mark, needs, press

NODE_MODULES = Path(__file__).parents[2] / "node_modules"
SHORT = (
    "import flowviz as fv\nnet = fv.example('pipeline')\n"
    "player = fv.show(net, 'fifo', step=3)\nplayer"
)
LONG = "import flowviz as fv\nfv.show(fv.family('turner-path', 20), 'fifo')"
COMPARISON = "fv.compare(net, 'fifo', 'dinic')"
PANELS = ["fv.quiz(net, 'generic')", "fv.practice(net)", "fv.edit(net)", "fv.explore()"]


def last_kept(player):
    expect(player.locator(".fv-note")).to_contain_text("Steps 0 to")
    return int(re.search(r"Steps 0 to (\d+) of 1,543", player.locator(".fv-note").inner_text())[1])


def steps_together(comparison):
    click(comparison.get_by_role("group", name="All runs"), "Forward")
    for player, name in zip(comparison.locator(".flowviz").all(), ("fifo", "dinic"), strict=True):
        events = fv.run(fv.example("pipeline"), name).events
        at_step(player, next(k for k, event in enumerate(events, 1) if event.operation))


@pytest.mark.slow
def test_a_saved_notebook_plays_after_its_kernel_is_shut_down(lab, server, page):
    notebook = lab(SHORT, LONG, COMPARISON, *PANELS)
    for index in range(7):
        live = notebook.run(index).locator(".fv-output > .lm-Widget")
        expect(live.locator(".flowviz, .fv-editor").first).to_be_visible()
    expect(page.locator(".fv-wake:visible")).to_have_count(0)
    notebook.save()
    name = server.api("sessions")[0]["path"]
    page.goto("about:blank")
    server.end_kernels()

    notebook = lab(name=name)
    notebook.menu("Kernel", "Shut Down Kernel")
    short, long = (notebook.cell(index).locator(".flowviz") for index in range(2))
    notebook.scroll_to(0)
    at_step(short, 3)
    short.locator(".fv-title").click()
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    expect(mark(short, "a2.pill")).to_have_text("0→4/4")
    page.keyboard.press("End")
    expect(short.locator(".fv-sentence")).to_contain_text("value 9 is maximum")
    expect(short.locator(".fv-note")).to_be_empty()

    notebook.scroll_to(1)
    choose(long.get_by_label("Step by"), "next: relabel")
    click(long, "Forward")
    expect(long.locator(".fv-sentence b")).to_have_text("Relabel")
    press(long, "End")
    at_step(long, last_kept(long))
    steps_together(notebook.scroll_to(2))
    for index in range(3, 7):
        expect(notebook.scroll_to(index).locator(".fv-output img")).to_be_visible()
        expect(notebook.cell(index).get_by_text("To wake it, run the cells")).to_be_visible()
    expect(page.get_by_text("Error displaying")).to_have_count(0)

    sent = nbformat.read(server.folder / name, as_version=4)
    assert all("image/png" in cell.outputs[0].data for cell in sent.cells)  # for PDF export
    sent.cells[0].source += " "  # this computer has not signed it
    nbformat.write(sent, server.folder / "sent.ipynb")
    untrusted = lab(name="sent.ipynb").scroll_to(0).locator(".jp-OutputArea")
    expect(untrusted.locator("img")).to_be_visible()
    expect(untrusted.locator(".jp-OutputArea-output")).to_have_text(
        re.compile(r"^This is a still picture\. [\w ,]+\.$")
    )


@pytest.mark.slow
def test_a_player_keeps_its_steps_when_the_kernel_dies(lab, page, tmp_path):
    signal = tmp_path / "die"
    dying = (
        f"import os, time\nwhile not os.path.exists({str(signal)!r}): time.sleep(0.1)\nos._exit(1)"
    )
    nested = "import ipywidgets\nipywidgets.VBox([fv.show(fv.example('pipeline'), 'fifo')])"
    notebook = lab(LONG, nested, "fv.quiz(fv.example('diamond'), 'generic')", dying)
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    notebook.menu("Run", "Run All Cells")
    long, inner = (
        notebook.cell(index).locator(".lm-Widget:not(.jp-OutputArea) > .flowviz")
        for index in range(2)
    )
    inner.wait_for(timeout=120_000)
    expect(notebook.scroll_to(2).get_by_label("Answer")).to_be_visible()
    press(inner, "End")  # the kernel is busy, so these steps came with the output
    at_step(inner, 33)

    press(long, "ArrowRight", "End")
    expect(long.locator(".fv-status")).to_contain_text("waiting for the kernel to send step 1,543")
    expect(long.locator(".fv-counter")).to_have_text("step 1 of 1,543")
    signal.touch()
    for player in long, inner:
        expect(player.locator(".fv-note")).to_contain_text("The kernel has stopped.")
    page.locator(".jp-Dialog .jp-mod-accept").click()  # JupyterLab says that it has restarted
    expect(long.locator(".fv-status")).not_to_contain_text("waiting")
    at_step(long, 1)
    press(long, "End")
    at_step(long, last_kept(long))
    press(inner, "ArrowLeft")
    at_step(inner, 32)
    expect(notebook.scroll_to(2).locator(".fv-wake:visible")).to_contain_text("To wake it")
    assert not [error for error in errors if "Cannot send" in error]


@pytest.mark.slow
def test_a_reloaded_page_finds_its_living_kernel_again(lab, server, page):
    notebook = lab(SHORT, PANELS[0], "player.step = 12", "player.step")
    at_step(notebook.run(0).locator(".flowviz"), 3)
    notebook.run(1)
    notebook.save()
    notebook = lab(name=server.api("sessions")[0]["path"])
    expect(notebook.cell(1).get_by_label("Answer")).to_be_visible()
    notebook.run(2)
    player = notebook.cell(0).locator(".flowviz")
    at_step(player, 12)
    press(player, "ArrowRight")
    page.wait_for_timeout(500)  # the step is reported ten times a second
    expect(notebook.run(3)).to_contain_text("13")


@pytest.mark.slow
def test_a_replaced_output_frees_its_player_unless_it_is_shown_elsewhere(lab, page):
    setup = (
        "import gc, weakref, ipywidgets, flowviz as fv\nmade = []\n"
        "def show(step=0):\n"
        "    player = fv.show(fv.example('diamond'), step=step)\n"
        "    made.append(weakref.ref(player))\n"
        "    return player"
    )
    notebook = lab(
        setup,
        "show()",
        "ipywidgets.VBox([made[0]()])",
        "ipywidgets.interact(lambda step=0: display(show(step)), step=(0, 9));",
        "gc.collect()\nprint([k for k, player in enumerate(made) if player()])",
    )
    for index in 0, 1, 2, 1, 1, 1, 1, 1:  # IPython keeps the last three results in _, __ and ___
        notebook.run(index)
    chooser = notebook.run(3)
    chooser.locator(".noUi-handle").click()
    for step in range(3):
        at_step(chooser.locator(".flowviz"), step)
        page.keyboard.press("ArrowRight")
    at_step(chooser.locator(".flowviz"), 3)
    expect(notebook.run(4)).to_have_text("[0, 3, 4, 5, 9]")
    boxed = notebook.cell(2).locator(".flowviz")
    press(boxed, "ArrowRight")
    at_step(boxed, 1)
    expect(page.locator(".flowviz")).to_have_count(3)


def converted(folder, form, *cells):
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), folder / "talk.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", form, "talk.ipynb"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return next(path for path in folder.glob("talk.*") if path.suffix != ".ipynb")


@pytest.mark.slow
def test_the_players_in_nbconverts_page_work_offline(page, tmp_path):
    cells = map(nbformat.v4.new_code_cell, [SHORT, COMPARISON, PANELS[0]])
    path = converted(tmp_path, "html", *cells)
    page.route(re.compile("^http"), lambda route: route.abort())
    page.goto(path.as_uri())
    player = page.locator(".flowviz").first
    at_step(player, 3)
    click(player, "Forward")
    at_step(player, 4)
    steps_together(page.locator(".fv-comparison"))
    expect(page.get_by_text("This quiz needs Python")).to_be_visible()


@pytest.mark.slow
def test_a_player_plays_in_nbconverts_markdown_and_keeps_its_size_in_a_frame(page, tmp_path):
    path = converted(tmp_path, "markdown", nbformat.v4.new_code_cell(SHORT))
    html = mistune.html(path.read_text(encoding="utf-8"))
    page.set_content(html)
    player = page.locator(".flowviz")
    at_step(player, 3)
    click(player, "Forward")
    at_step(player, 4)

    # Colab starts each output in a low frame, and marks its dark theme in this way.
    framed = escape(f'<html theme="dark">{html}</html>')
    page.set_content(f'<iframe width="1200" height="50" srcdoc="{framed}"></iframe>')
    player = page.frame_locator("iframe").locator(".flowviz")
    expect(player).to_have_css("background-color", "rgb(20, 24, 29)")
    assert player.bounding_box()["height"] > 450


@pytest.mark.slow
def test_a_player_fits_its_reveal_slide_and_shares_the_keys(page, tmp_path):
    needs((NODE_MODULES / "reveal.js").exists(), "reveal.js is not here. Run npm install.")
    new = {"slideshow": {"slide_type": "slide"}}
    code, text = nbformat.v4.new_code_cell, nbformat.v4.new_markdown_cell
    path = converted(
        tmp_path,
        "slides",
        code("import flowviz as fv\nnet = fv.example('pipeline')\nfv.show(net, 'fifo', step=6)"),
        text("## A heading\n\nA sentence above the player.", metadata=new),
        code("fv.show(net, 'karzanov', step=20)"),
        code(COMPARISON, metadata=new),
    )

    def from_npm(route):
        url = route.request.url
        if found := re.search(r"reveal\.js@[\d.]+/(.*\.(?:js|css))$", url):
            return route.fulfill(path=NODE_MODULES / "reveal.js" / found[1])
        if url.endswith("require.min.js"):
            return route.fulfill(path=NODE_MODULES / "requirejs" / "require.js")
        if "mathjax" in url:  # nbconvert's own script calls it at each change of slide
            return route.fulfill(body="window.MathJax = {Hub: {Config() {}, getAllJax() {}}}")
        return route.abort()

    page.route(re.compile("^http"), from_npm)
    page.set_viewport_size({"width": 1280, "height": 720})
    for number in range(3):
        page.goto("about:blank")
        page.goto(f"{path.as_uri()}#/{number}")
        output = page.locator("section.present .fv-output > div")
        expect(output).to_be_in_viewport(ratio=0.995)
        expect(page.locator("section.present .jp-Cell").first).to_be_in_viewport(ratio=0.995)
        assert output.locator(".fv-viewport").first.bounding_box()["height"] > 180
    steps_together(output)
    page.keyboard.press("ArrowLeft")
    at_step(output.locator(".flowviz").first, 0)
    assert page.url.endswith("#/2")
    page.locator("section.present .jp-InputArea").click()
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("#/1$"))
