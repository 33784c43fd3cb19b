"""An output follows Jupyter's ways with cells and displays, and is never blank."""

import re

import jupyter_host
import nbformat
import pytest
from playwright.sync_api import expect

from browser.seeing import at_step, press, write

NETWORK = "import flowviz as fv\nnet = fv.example('pipeline')\n"
PLAYER = NETWORK + "player = fv.show(net, 'fifo', step=3)\nplayer"
QUIZ = "fv.quiz(net, 'generic')"
LIVE, SAVED = ".fv-output .lm-Widget > .flowviz", ".fv-output[data-saved] .flowviz"

pytestmark = pytest.mark.slow


def keys_on_cell(notebook, index, *keys):
    notebook.select(index)
    for key in keys:
        notebook.page.keyboard.press(key)


def reopened(lab, server, page):
    name = server.api("sessions")[0]["path"]
    page.goto("about:blank")
    server.end_kernels()
    return lab(name=name)


def test_the_picture_comes_first_and_is_not_disturbed_by_the_rest(lab, server, page, tmp_path):
    signal = tmp_path / "go"
    held = (
        "import os, time\nstill = fv.Player.still_image\n"
        "def late(player):\n"
        f"    while not os.path.exists({str(signal)!r}): time.sleep(0.05)\n"
        "    return still(player)\n"
        "fv.Player.still_image = late\n"
    )
    clock = "time.time = lambda now=time.time: now() + 3600\n"  # the kernel's is an hour ahead
    notebook = lab(NETWORK + held + clock + "fv.show(net, 'fifo')")
    notebook.start(0)
    player = notebook.cell(0).locator(LIVE)
    at_step(player, 0)
    press(player, "ArrowRight", "p")
    at_step(player, 1)
    page.wait_for_function("document.fullscreenElement")
    signal.touch()
    expect(page.locator(".fv-output[data-saved]")).to_be_attached()
    page.keyboard.press("ArrowRight")
    at_step(player, 2)
    assert page.evaluate("Boolean(document.fullscreenElement)")
    expect(page.locator(".flowviz")).to_have_count(1)

    page.keyboard.press("p")
    notebook.save()
    stored = nbformat.read(server.folder / server.api("sessions")[0]["path"], 4)
    assert [set(output.data) for output in stored.cells[0].outputs] == [
        {"text/plain", "text/html", "image/png"}
    ]
    page.goto("about:blank")
    page.clock.install()
    page.clock.pause_at("2999-01-01")  # so the saved steps cannot be waiting for a timer
    page.set_content(stored.cells[0].outputs[0].data["text/html"])
    at_step(page.locator(SAVED), 0)


def test_a_cell_that_comes_back_stays_alive_and_one_that_is_gone_is_freed(lab, page):
    notebook = lab(PLAYER, QUIZ, "player.step += 1", "print(player.comm is None)")
    at_step(notebook.run(0).locator(LIVE), 3)
    notebook.run(1)
    keys_on_cell(notebook, 1, "d", "d", "z")
    keys_on_cell(notebook, 0, "x", "v")  # the player is now below the quiz
    at_step(notebook.cell(1).locator(LIVE), 3)
    notebook.run(2)
    expect(notebook.run(3)).to_have_text("False")
    at_step(notebook.scroll_to(1).locator(LIVE), 4)
    write(notebook.scroll_to(0).get_by_label("Answer"), "?\n")
    expect(notebook.cell(0).locator(".fv-line")).to_have_attribute("data-tone", "hint")

    keys_on_cell(notebook, 1, "d", "d")
    notebook.run(1)
    expect(notebook.run(2)).to_have_text("True")
    keys_on_cell(notebook, 2, "z")
    player = notebook.scroll_to(1).locator(SAVED)
    press(player, "ArrowRight")
    at_step(player, 4)


def test_a_second_tab_falls_back_when_the_first_runs_the_cells_again(lab, server, page):
    first = lab(PLAYER, QUIZ)
    first.run(0), first.run(1)
    first.save()
    second = server.open(page.context.new_page(), name=server.api("sessions")[0]["path"])
    press(second.cell(0).locator(LIVE), "ArrowRight")
    at_step(second.cell(0).locator(LIVE), 4)
    expect(second.scroll_to(1).get_by_label("Answer")).to_be_visible()
    page.bring_to_front()
    first.run(0), first.run(1)
    second.page.bring_to_front()
    expect(second.cell(1).get_by_alt_text("A picture of the quiz")).to_be_visible()
    expect(second.cell(1).get_by_text("To wake it")).to_be_visible()
    player = second.scroll_to(0).locator(SAVED)
    press(player, "ArrowRight")
    at_step(player, 5)


def test_a_display_is_updated_in_place_and_an_output_widget_holds_what_it_is_given(lab, page):
    notebook = lab(
        NETWORK + "first = fv.show(net, 'dinic', step=1)\nhandle = display(first, display_id=True)",
        "handle.update(fv.show(net, 'dinic', step=2))\nprint(first.comm)",
        "import IPython\nhandle.update(IPython.display.HTML('<b>Done</b>'))",
        "import ipywidgets\nout = ipywidgets.Output()\nout",
        "out.append_display_data(fv.show(net, 'dinic', step=5))",
        "display(first)",
        "first.close()",
    )
    shown = notebook.run(0)
    at_step(shown.locator(LIVE), 1)
    expect(notebook.run(1)).to_have_text("None")
    at_step(shown.locator(LIVE), 2)
    expect(page.locator(".flowviz")).to_have_count(1)
    notebook.run(2)
    expect(shown.get_by_text("Done")).to_be_visible()
    expect(page.locator(".flowviz")).to_have_count(0)

    notebook.run(3), notebook.run(4)
    at_step(notebook.cell(3).locator(".flowviz"), 5)
    expect(page.locator(".flowviz")).to_have_count(1)

    at_step(notebook.run(5).locator(LIVE), 1)
    notebook.run(6)
    expect(notebook.cell(5).locator(".fv-output")).to_have_count(0)


def test_a_notebook_saved_with_plain_widgets_shows_its_pictures_and_plays(lab, server, page):
    """This is the form of output that Colab and VS Code get."""
    notebook = lab("%env FLOWVIZ_OUTPUT=widget", PLAYER, QUIZ)
    notebook.run(0)
    at_step(notebook.run(1).locator(".lm-Widget > .flowviz"), 3)
    expect(notebook.run(2).get_by_label("Answer")).to_be_visible()
    expect(page.locator(".fv-output:visible")).to_have_count(0)
    notebook.save()

    notebook = reopened(lab, server, page)
    player = notebook.cell(1).locator(SAVED)
    press(player, "ArrowRight")
    at_step(player, 4)
    expect(notebook.scroll_to(2).get_by_alt_text("A picture of the quiz")).to_be_visible()
    expect(page.get_by_text("model not found").first).to_be_attached()
    expect(page.get_by_text("model not found").locator("visible=true")).to_have_count(0)

    sent = nbformat.read(server.folder / server.api("sessions")[0]["path"], 4)
    sent.cells[0].source += " "  # this computer has not signed it
    nbformat.write(sent, server.folder / "plain.ipynb")
    untrusted = lab(name="plain.ipynb")
    for index in 1, 2:
        expect(untrusted.scroll_to(index).locator("img:visible")).to_have_count(1)


def test_the_advice_under_a_still_works_in_a_notebook_that_was_partly_run(lab, server, page):
    v4 = nbformat.v4
    shipped = v4.new_output("display_data", {"text/html": "<b>not run</b>"})
    cells = [*map(v4.new_code_cell, (NETWORK, "fv.show(net, 'dinic')")), v4.new_code_cell("1")]
    cells[2].outputs = [shipped]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(v4.new_notebook(cells=cells, metadata=kernel), server.folder / "partly.ipynb")
    notebook = lab(name="partly.ipynb")
    notebook.run(0), notebook.run(1)
    notebook.save()

    notebook = reopened(lab, server, page)
    line = notebook.cell(1).locator(".fv-wake")
    expect(line).to_contain_text("run the cells from the top down to this one")
    command, menu, entry = re.search(r"choose (.*) in (\w+), (.*)\.", line.inner_text()).groups()
    notebook.menu(menu, entry)
    page.keyboard.type(command)
    page.locator(".lm-CommandPalette-item", has_text=command).click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    at_step(notebook.cell(1).locator(SAVED), 0)


def test_under_a_policy_that_forbids_blob_scripts_a_player_plays_and_a_quiz_says_why_not(
    page, tmp_path
):
    policy = {"Content-Security-Policy": "script-src 'self' 'unsafe-inline' 'unsafe-eval'"}
    option = "--ServerApp.tornado_settings=" + repr({"headers": policy})
    with jupyter_host.serve(tmp_path, option) as server:
        # anywidget's own failures there would count against the fixture's page.
        notebook = server.open(page.context.new_page(), PLAYER, QUIZ)
        player = notebook.run(0).locator(SAVED)
        press(player, "ArrowRight")
        at_step(player, 4)
        expect(notebook.run(1).locator(".fv-wake")).to_contain_text("forbids scripts from blob:")
        expect(notebook.cell(1).get_by_alt_text("A picture of the quiz")).to_be_visible()
