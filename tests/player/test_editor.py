"""The editor's Python side, driven by the messages that its script sends."""

import pytest

import flowviz as fv


def ask(editor, action, **details):
    canvas = editor.children[0]
    canvas._handle_custom_msg({"request": action, "version": canvas.shown["version"]} | details, [])
    return canvas.shown


@pytest.fixture
def editor():
    return fv.edit(fv.parse("s a 3\na b 1..2\nb t 5\ns b 1"))


def test_edits_and_their_undoing(editor):
    first, seen = editor.network, []
    editor.observe(lambda change: seen.append(change.new), "network")
    ask(editor, "reverse", subject="a1")
    ask(editor, "bounds", subject="a2", lower="1/3", capacity="∞")
    ask(editor, "rename", subject="n2", name=" hub ")
    ask(editor, "delete", subject="n1")
    ask(editor, "terminal", subject="n0", role="sink")
    last = fv.Network([("hub", "t", ("1/3", "inf")), ("s", "hub", 1)], "t", "s", nodes=["s"])
    assert editor.network == last
    assert len(seen) == 5
    for _ in range(6):
        shown = ask(editor, "undo")
    assert (editor.network, editor.network.positions, shown["undo"]) == (
        first,
        first.positions,
        False,
    )
    for _ in range(5):
        ask(editor, "redo")
    assert editor.network == last


@pytest.mark.parametrize(
    ("action", "details", "message"),
    [
        ("delete", {"subject": "n0"}, "needs a source"),
        ("delete", {"subject": "n1", "version": -1}, "changed meanwhile"),
        ("rename", {"subject": "n1", "name": "b"}, "already named b"),
        ("rename", {"subject": "n1", "name": " "}, "needs a name"),
        ("bounds", {"subject": "a0", "lower": "4", "capacity": "3"}, "above its capacity"),
        ("bounds", {"subject": "a0", "lower": "", "capacity": ""}, "not a number"),
        ("node", {"to": [1e9, 0]}, "too far"),
        ("read", {"text": "p max 401 0\nn 1 s\nn 2 t"}, "up to 400 nodes"),
        ("run", {"algorithm": "wave-blocking"}, "lower bound"),
        ("save", {"file": "", "replace": True}, "names no format"),
    ],
)
def test_a_refusal_changes_nothing(editor, action, details, message):
    before = editor.network
    shown = ask(editor, action, **details)
    assert shown["failed"]
    assert message in shown["message"]
    assert editor.network is before


def test_crowding_moves_no_node():
    editor = fv.edit()
    before = ask(editor, "node", to=[60, 0])["scene"]["#anchors"]
    for _ in range(6):
        ask(editor, "arc", subject="n0", head="n2")
    after = ask(editor, "arc", subject="n2", head="n2")["scene"]["#anchors"]
    assert {key: after[key] for key in before} == before
    assert "too close to a" in ask(editor, "move", subject="n1", to=[70, 10])["message"]


def test_edited_text_keeps_the_positions(editor):
    before, shown = editor.network.positions, ask(editor, "undo")
    again = ask(editor, "read", text=shown["text"] + "a c 2\nc t 2")
    assert editor.network.positions.items() > before.items()
    assert again["home"] == shown["home"]


def test_pasted_text_needs_no_terminals(editor):
    assert "the first node" in ask(editor, "read", text="x y 1\ny x 2")["message"]


def test_the_network_can_be_set_and_the_original_is_untouched(editor):
    net = fv.parse("s t 4")
    editor.network = net
    ask(editor, "run", algorithm="dinic")
    assert (editor.player.trace.value, editor.network, net.positions) == (4, net, {})
    with pytest.raises(fv.FlowvizError):
        editor.network = 3
    assert "image/png" in editor._repr_mimebundle_()


def test_an_infeasible_network_is_played_to_its_proof():
    editor = fv.edit(fv.parse("s a 2\na t 3..5"))
    assert "infeasible" in ask(editor, "run", algorithm="fifo")["message"]
    assert editor.player.trace.certificate.proof == "infeasible"


def test_the_player_never_shows_a_stale_run(editor):
    ask(editor, "run", algorithm="dinic")
    ask(editor, "move", subject="n1", to=[300, 400])
    assert editor.player.positions == editor.network.positions
    ask(editor, "bounds", subject="a0", lower="0", capacity="4")
    assert editor.player is None and len(editor.children) == 1
