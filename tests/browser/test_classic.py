"""The widgets in the classic notebook, which gets plain widget outputs as Colab does.

scripts/check_release.sh runs this on Colab's versions, where ipywidgets 7 is.
"""

import sys

import jupyter_host
import nbformat
import pytest
from playwright.sync_api import expect

from browser.seeing import at_step, choose, click, press, write

CELLS = [
    "import flowviz as fv\nnet = fv.example('diamond')\nfv.show(net, 'fifo')",
    "fv.quiz(net, 'generic', ask='label')",
    "fv.compare(net, 'fifo', 'dinic')",
    "fv.explore()",
    "fv.edit(net)",
    "fv.page(net, 'dinic')",
]


@pytest.mark.slow
def test_each_widget_works_in_the_classic_notebook(page, tmp_path):
    pytest.importorskip("nbclassic")
    with jupyter_host.serve(tmp_path, command=(sys.executable, "-m", "nbclassic")) as server:
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
        nbformat.write(notebook, server.folder / "all.ipynb")
        page.goto(f"{server.url}/notebooks/all.ipynb?token={server.token}")
        page.wait_for_function(
            """() => window.Jupyter?.notebook?.kernel?.info_reply.status
                && Jupyter.notebook.kernel.widget_manager""",
            timeout=120_000,
        )
        page.get_by_role("link", name="Cell", exact=True).click()
        page.locator("#run_all_cells").click()
        player, quiz, comparison, explorer, editor, framed = page.locator(".code_cell").all()
        framed.locator("iframe").wait_for(timeout=120_000)

        press(player.locator(".flowviz"), "ArrowRight")
        at_step(player.locator(".flowviz"), 1)
        write(quiz.get_by_label("Answer"), "99\n")
        expect(quiz.get_by_text("Not right")).to_be_visible()
        click(comparison, "The end")
        expect(comparison.locator(".fv-sentence").last).to_contain_text("is maximum")
        choose(explorer.get_by_label("Algorithm"), "dinic")
        expect(explorer.locator(".fv-title b")).to_have_text("Dinic's algorithm")
        click(editor, "Run")
        at_step(editor.locator(".flowviz"), 0)
        at_step(framed.frame_locator("iframe").locator(".flowviz"), 0)
        expect(page.locator(".fv-output:visible")).to_have_count(0)
