import sys

import jupyter_host
import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_flowviz_lab_opens_the_tour_with_a_player_in_the_first_screen(page, tmp_path):
    page.set_viewport_size({"width": 1366, "height": 768})
    with jupyter_host.serve(tmp_path, command=(sys.executable, "-m", "flowviz", "lab")) as server:
        page.goto(f"{server.url}/?token={server.token}")
        page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget
                ?.sessionContext?.session?.kernel?.status === 'idle'""",
            timeout=120_000,
        )
        assert [session["path"] for session in server.api("sessions")] == ["00-start-here.ipynb"]
        cell = jupyter_host.Notebook(page).cell(1)
        expect(cell.locator(".jp-OutputArea img")).to_be_in_viewport(ratio=0.5)

        cell.locator(".cm-content").click()
        page.keyboard.press("Shift+Enter")
        player = cell.locator(".flowviz")
        expect(player).to_contain_text("step 14 of 33", timeout=120_000)
        for part in ".fv-viewport", ".fv-sentence", ".fv-play":
            expect(player.locator(part)).to_be_in_viewport(ratio=0.95)

        player.locator(".fv-title").click()
        page.keyboard.press("ArrowRight")
        expect(player).to_contain_text("step 15 of 33")
