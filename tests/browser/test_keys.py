"""Our widgets take the keys that they use, and leave the others to the notebook."""

import pytest
from playwright.sync_api import expect

from browser.seeing import at_step, click, mark, press, tab_to

NETWORK = "import flowviz as fv\nnet = fv.example('pipeline')\n"


def runs_its_cell(notebook, index):
    prompt = notebook.cell(index).locator(".jp-InputPrompt")
    before = prompt.inner_text()
    notebook.page.keyboard.press("Shift+Enter")
    expect(prompt).not_to_have_text(before)
    expect(prompt).not_to_have_text("[*]:")


@pytest.mark.slow
@pytest.mark.parametrize("app", ["lab", "notebook"])
def test_the_notebook_saves_and_runs_wherever_the_focus_is(lab, page, app):
    notebook = lab(
        NETWORK + "fv.show(net, 'dinic')",
        "fv.compare(net, 'dinic', 'mpm')",
        "fv.quiz(net, 'generic')",
        "fv.edit(net)",
        "fv.explore()",
        "fv.page(net, 'dinic')",
        "",
        app=app,
    )
    player = notebook.run(0).locator(".flowviz")
    mark(player, "a0.pill").click()
    expect(player.get_by_label("Capacity of")).to_be_focused()
    notebook.save()
    page.keyboard.press("Escape")
    page.keyboard.press("ArrowRight")
    at_step(player, 1)
    notebook.save()
    click(player, "Forward")
    notebook.save()
    runs_its_cell(notebook, 0)
    at_step(player, 0)
    press(player, "ArrowDown")  # the player has no use for it
    expect(notebook.cell(1)).to_be_focused()

    click(notebook.run(1), "First operation")
    notebook.save()

    quiz = notebook.run(2)
    quiz.get_by_label("Answer").click()
    page.keyboard.type("17")
    notebook.save()
    page.keyboard.press("Control+Backspace")  # the notebook would merge two cells
    expect(quiz.get_by_label("Answer")).to_have_value("")
    press(quiz.locator(".flowviz"), "d", "d", "m")  # an answer typed beside its box
    expect(quiz.get_by_label("Answer")).to_be_visible()
    runs_its_cell(notebook, 2)

    editor = notebook.run(3)
    click(editor, "Clear")
    expect(editor.get_by_role("button", name="Undo")).to_be_enabled()
    notebook.save()
    page.keyboard.press("ControlOrMeta+z")
    expect(editor.get_by_role("button", name="Redo")).to_be_enabled()
    runs_its_cell(notebook, 3)

    notebook.run(4).get_by_label("Algorithm").focus()
    notebook.save()
    runs_its_cell(notebook, 4)

    framed = notebook.run(5).frame_locator("iframe").locator(".flowviz")
    notebook.select(6)
    press(framed, "ArrowRight")
    notebook.save()
    runs_its_cell(notebook, 5)
    assert page.evaluate("jupyterapp.shell.currentWidget.content.widgets.length") == 7


@pytest.mark.slow
def test_the_arrows_still_step_after_escape_closes_a_menu(lab, page):
    player = lab(NETWORK + "fv.show(net, 'fifo')", "1").run(0).locator(".flowviz")
    click(player, "Panels")
    click(player, "Legend")
    for key in "Escape", "ArrowRight":
        page.keyboard.press(key)
    at_step(player, 1)
    expect(player.locator(".fv-menu")).to_be_hidden()

    tab_to(player.get_by_label("Speed"))
    for key in "Escape", "ArrowRight":
        page.keyboard.press(key)
    at_step(player, 2)

    page.keyboard.press("p")
    page.wait_for_function("document.fullscreenElement")
    for key in "ArrowDown", "d", "d", "ArrowRight":  # the notebook is out of sight, and gets none
        page.keyboard.press(key)
    at_step(player, 3)
