"""Which form of output each host gets. A real kernel is sent the requests that the hosts send."""

import ipywidgets
import pytest
from jupyter_client.manager import start_new_kernel

WIDGET = "application/vnd.jupyter.widget-view+json"
SHOW = "fv.show(fv.example('diamond'), 'dinic')"
JUPYTERLAB = {"cellId": "a", "deletedCells": [], "recordTiming": False}


@pytest.fixture(scope="module")
def run():
    """`run(code, metadata)` gives the kind and the content of each message that comes back."""
    manager, client = start_new_kernel()

    def run(code, metadata, allow_stdin=True):
        content = {"code": code, "silent": False, "allow_stdin": allow_stdin}
        request = client.session.msg("execute_request", content, metadata=metadata)
        client.shell_channel.send(request)
        messages = []
        while True:
            message = client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                if message["content"].get("execution_state") == "idle":
                    return messages
                messages.append((message["msg_type"], message["content"]))

    run("import flowviz as fv", {})
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def displays(messages):
    return [(kind, set(content["data"])) for kind, content in messages if "display" in kind]


AS_HTML = [
    ("display_data", {"text/plain", "text/html"}),
    ("update_display_data", {"text/plain", "text/html", "image/png"}),
]
AS_WIDGET = [("display_data", {"text/plain", "image/png", WIDGET}), ("display_data", {"text/html"})]


@pytest.mark.parametrize(
    ("metadata", "allow_stdin", "expected"),
    [
        pytest.param(JUPYTERLAB, True, AS_HTML, id="JupyterLab"),
        pytest.param({}, False, AS_HTML, id="nbclient"),
        pytest.param({"cellId": "vscode-notebook-cell:/a.ipynb#W0"}, True, AS_WIDGET, id="VS Code"),
        pytest.param({"host": {"cell": 3}}, False, AS_WIDGET, id="unknown, with no input"),
        pytest.param({}, True, AS_WIDGET, id="unknown"),
    ],
)
def test_only_known_hosts_get_html(run, metadata, allow_stdin, expected):
    assert displays(run(SHOW, metadata, allow_stdin)) == expected


@pytest.mark.parametrize(
    ("form", "metadata", "expected"), [("widget", JUPYTERLAB, AS_WIDGET), ("html", {}, AS_HTML)]
)
def test_the_user_can_choose_the_form(run, form, metadata, expected):
    run(f"%env FLOWVIZ_OUTPUT={form}", metadata)
    messages = run(SHOW, metadata)
    run("%env FLOWVIZ_OUTPUT=auto", metadata)
    assert displays(messages) == expected


def test_jupyterlab_is_warned_of_ipywidgets_7(run):
    forget = "from flowviz.player import hosts\nhosts._check_ipywidgets.cache_clear()\n"
    for metadata in {}, JUPYTERLAB:
        said = "".join(content.get("text", "") for _, content in run(forget + SHOW, metadata))
        is_due = bool(metadata) and ipywidgets.__version__.startswith("7.")
        assert ("%pip install --upgrade ipywidgets" in said) == is_due


def test_a_misspelt_form_is_named(run):
    run("%env FLOWVIZ_OUTPUT=widgets", {})
    messages = run(SHOW, {})
    run("%env FLOWVIZ_OUTPUT=auto", {})
    (error,) = (content for kind, content in messages if kind == "error")
    assert "no FLOWVIZ_OUTPUT value 'widgets'. Did you mean 'widget'?" in error["evalue"]


@pytest.mark.parametrize("metadata", [JUPYTERLAB, {}])
@pytest.mark.parametrize("code", [SHOW, f"display({SHOW})"])
def test_the_steps_are_sent_after_the_picture(run, metadata, code):
    order = [
        kind
        for kind, content in run(code, metadata)
        if kind == "display_data" or "chunks" in str(content.get("data", {}).get("buffer_paths"))
    ]
    assert order[:2] == ["display_data", "comm_msg"]


@pytest.mark.parametrize("metadata", [JUPYTERLAB, {}])
def test_an_update_adds_no_output(run, metadata):
    made = run(f"handle = display({SHOW}, display_id=True, metadata={{'mine': 1}})", metadata)
    shown = [content for kind, content in made if kind == "display_data"]
    assert shown[0]["metadata"]["mine"] == 1
    updates = [message for message in run(f"handle.update({SHOW})", {}) if "display" in message[0]]
    assert {kind for kind, _ in updates} == {"update_display_data"}
    assert shown[0]["transient"] == updates[0][1]["transient"]


def test_a_player_in_an_output_widget_outlives_the_cell_that_also_showed_it(run):
    run(f"import ipywidgets\nout, player = ipywidgets.Output(), {SHOW}\nplayer", JUPYTERLAB)
    assert not displays(run("out.append_display_data(player)", JUPYTERLAB | {"cellId": "b"}))
    after = run("print(len(out.outputs), player.comm is not None)", JUPYTERLAB)
    assert "".join(content["text"] for kind, content in after if kind == "stream") == "1 True\n"
