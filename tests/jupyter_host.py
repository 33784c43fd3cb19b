"""A real Jupyter server on loopback and headless browsers, for the tests and the benchmarks."""

import itertools
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat

NO_BROWSER = (
    "No browser found. Install Chromium or Chrome, set FLOWVIZ_BROWSER to its path, "
    "or run `python -m playwright install chromium`."
)
NO_FIREFOX = "Firefox was not found. Install it, or set FLOWVIZ_FIREFOX to its path."
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
# The address bar would load two hidden pages for each test. This flag replaces Playwright's own, so
# it repeats the features of that one which matter here.
_QUIET += [
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding,RenderDocument,"
    "BoundaryEventDispatchTracksNodeRemoval,MediaRouter,DialMediaRouteProvider,OptimizationHints,"
    "Translate,HttpsUpgrades"
]
# JupyterLab keeps its stock settings, but asks no other host for news.
_SETTINGS = {"apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False}}
_WATCH_COMMAND = """name => {
    window.commandIsDone = false;
    jupyterapp.commands.commandExecuted.connect(function heard(commands, {id, result}) {
        if (id !== name) return;
        commands.commandExecuted.disconnect(heard);
        result.finally(() => { window.commandIsDone = true; });
    });
}"""


def browser_path(playwright):
    names = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
    places = [
        os.environ.get("FLOWVIZ_BROWSER"),
        *map(shutil.which, names),
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        playwright.chromium.executable_path,
    ]
    return next((place for place in places if place and Path(place).exists()), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=browser_path(playwright), args=_QUIET)


def firefox_path():
    places = [
        os.environ.get("FLOWVIZ_FIREFOX"),
        *map(shutil.which, ["firefox-esr", "firefox"]),
        "/Applications/Firefox.app/Contents/MacOS/firefox",
    ]
    return next((place for place in places if place and Path(place).exists()), None)


def launch_firefox(playwright, preferences=None):
    """The system's Firefox, and not the patched one that Playwright would download.

    Full screen is 1280 × 720, whatever the size of the page.
    """
    return playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=firefox_path(),
        env=os.environ | {"MOZ_HEADLESS_WIDTH": "1280", "MOZ_HEADLESS_HEIGHT": "720"},
        firefox_user_prefs=preferences or {},
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """Serves JupyterLab and Notebook 7 from a folder of its own."""

    def __init__(self, folder, port, token):
        self.folder, self.url, self.token = folder, f"http://127.0.0.1:{port}", token
        self._numbers = itertools.count()

    def api(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/api/{path}", headers=headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=30) as answer:
            return json.loads(answer.read() or "null")

    def end_kernels(self):
        for session in self.api("sessions"):
            self.api(f"sessions/{session['id']}", "DELETE")

    def open(self, page, *cells, app="lab", name=None):
        """Open a new notebook of these cells, or the one named, and wait for its kernel."""
        if name is None:
            name = f"notebook-{next(self._numbers)}.ipynb"
            notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, self.folder / name)
        route = f"lab/workspaces/w{next(self._numbers)}/tree" if app == "lab" else "notebooks"
        page.goto(f"{self.url}/{route}/{name}?token={self.token}")
        page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget
                ?.sessionContext?.session?.kernel?.status === 'idle'""",
            timeout=120_000,
        )
        notebook = Notebook(page)
        if app == "lab":
            page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")
        return notebook


class Notebook:
    def __init__(self, page):
        self.page = page

    def cell(self, index):
        return self.page.locator(f'.jp-Notebook .jp-Cell[data-windowed-list-index="{index}"]')

    def scroll_to(self, index):
        """Bring a cell into sight. Under full windowing, the others are not in the page."""
        scroll = "k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'auto')"
        if not self.cell(index).is_visible():
            self.page.evaluate(scroll, index)
        return self.cell(index)

    def select(self, index):
        """Click beside a cell's code."""
        self.scroll_to(index).locator(".jp-InputPrompt").click(position={"x": 20, "y": 10})

    def save(self):
        """Press Ctrl and S, and wait until the notebook is saved."""
        self.page.evaluate(_WATCH_COMMAND, "docmanager:save")
        with self.page.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
            self.page.keyboard.press("ControlOrMeta+s")
        self.page.wait_for_function("window.commandIsDone")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }",
            [name, arguments],
        )

    def run(self, index):
        """Run a cell to its end, and return its output area."""
        self.page.evaluate(_WATCH_COMMAND, "notebook:run-cell")
        self.start(index)
        self.page.wait_for_function("window.commandIsDone", timeout=300_000)
        return self.cell(index).locator(".jp-OutputArea")

    def start(self, index):
        self.select(index)
        self.page.keyboard.press("ControlOrMeta+Enter")

    def menu(self, *labels):
        for label in labels:
            entries = self.page.locator(".lm-MenuBar-itemLabel, .lm-Menu-itemLabel")
            entries.get_by_text(label, exact=True).click()

    def restart(self):
        kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
        self.menu("Kernel", "Restart Kernel…")
        with self.page.expect_response(lambda response: "/restart" in response.url):
            self.page.locator(".jp-Dialog .jp-mod-accept").click()
        self.page.wait_for_function(f"{kernel}.status === 'idle'")

    def theme(self, name):
        self.menu("Settings", "Theme", f"JupyterLab {name.title()}")
        light = str(name == "light").lower()
        self.page.wait_for_selector(f"body[data-jp-theme-light={light}]", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")


@contextmanager
def serve(home, *extra, command=(sys.executable, "-m", "jupyterlab")):
    """Start a server whose files and settings are all under `home`."""
    folder, port, token = home / "work", free_port(), secrets.token_hex(16)
    folder.mkdir(exist_ok=True)
    for name, values in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    environment = os.environ | {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "IPYTHONDIR": str(home / "ipython"),
    }
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        *(f"--IdentityProvider.token={token}", "--ServerApp.port_retries=0"),
        *("--LabApp.expose_app_in_browser=True", "--JupyterNotebookApp.expose_app_in_browser=True"),
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    log = home / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, *options, *extra], cwd=folder, env=environment, stdout=output, stderr=output
        )
    server = Server(folder, port, token)
    try:
        _await_server(server, process, log)
        yield server
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


def _await_server(server, process, log):
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            server.api("status")
            return
        except OSError:
            time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
