"""The exported page in WebKitGTK, which has Safari's engine. Playwright cannot drive it."""

import os
import shutil
import subprocess

import pytest
from selenium.webdriver import ActionChains, Keys, WebKitGTK, WebKitGTKOptions, WebKitGTKService
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import flowviz as fv
from browser.seeing import needs

NO_WEBKIT = "WebKit was not found. On Debian, install webkit2gtk-driver and xvfb."


@pytest.fixture
def screen():
    """The name of a virtual screen, since WebKitGTK cannot run without one."""
    needs(shutil.which("Xvfb") and shutil.which("WebKitWebDriver"), NO_WEBKIT)
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture
def webkit(screen, monkeypatch):
    monkeypatch.setenv("SE_OFFLINE", "true")  # or Selenium would look for drivers to download
    environment = os.environ | {"DISPLAY": screen, "GDK_BACKEND": "x11"}
    service = WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
    with WebKitGTK(WebKitGTKOptions(), service) as driver:
        driver.set_window_size(1366, 900)
        yield driver


@pytest.mark.slow
def test_the_page_plays_by_key_and_mouse(webkit, tmp_path):
    trace = fv.run(fv.example("pipeline"), "fifo")
    webkit.get(fv.export(trace, tmp_path / "run.html").as_uri() + "#step=6")

    def see(selector):
        return WebDriverWait(webkit, 60).until(lambda _: find(selector), selector)[0]

    def find(selector):
        return webkit.find_elements(By.CSS_SELECTOR, selector)

    def box(selector):
        return webkit.execute_script("return arguments[0].getBoundingClientRect()", see(selector))

    def point_at(selector):
        """The driver cannot find the middle of an SVG shape by itself."""
        at, mouse = box(selector), ActionChains(webkit)
        middle = at["x"] + at["width"] / 2, at["y"] + at["height"] / 2
        mouse.w3c_actions.pointer_action.move_to_location(*middle)
        return mouse

    def press(keys):
        ActionChains(webkit).send_keys(keys).perform()

    def pills():
        texts = [
            pill.get_property("textContent") for pill in find(f'{picture} [data-key$=".pill"]')
        ]
        return [text.rpartition("→")[2] for text in texts]

    picture = ".fv-viewport .fv-picture"
    see('.flowviz[data-step="6"]')
    press(Keys.RIGHT)
    see('.flowviz[data-step="7"]')
    assert "its label rose 2 → 3" in see(".fv-sentence").text
    assert box(picture)["width"] > 700 and box(picture)["height"] > 350
    point_at(f'{picture} [data-key="n1"]').perform()
    assert "excess 4, label 3" in see(".fv-tip li").text
    for dragged in f'{picture} [data-key="n1"]', f'{picture} [data-key="a0.pill"]', ".fv-track":
        mouse = point_at(dragged).click_and_hold()
        mouse.move_by_offset(30, 10).move_by_offset(300, 30).release().perform()
        assert webkit.execute_script("return getSelection().toString()") == ""

    see('button[aria-label="Last step"]').click()
    see(f'.flowviz[data-step="{len(trace)}"]')
    assert pills() == [f"{flow}/{arc.capacity}" for arc, flow in trace[-1].flow.items()]
    press(Keys.HOME)  # the click has left the keys with the player
    see('.flowviz[data-step="0"]')
    see(".fv-play").click()
    see('.flowviz:not([data-step="0"], [data-step="1"])')
    press(Keys.END + Keys.LEFT + "v")
    see(f'.flowviz[data-step="{len(trace) - 1}"][data-view="residual"]')
    press("p")
    see(".flowviz.fv-presenting")
    assert not see(".fv-side").is_displayed() and see(".fv-sentence").is_displayed()
