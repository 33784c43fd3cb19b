"""Paths that are clicked in practice, and paths that are written down for `check`."""

import random

import pytest
from oracles import network
from rule_cases import built_in_runs

import flowviz as fv

NET = network("s a 3, s b 2, a b 3, a t 2, b t 3, b b 1, a x 4")
sa, sb, ab, at, bt, bb, ax = NET.arcs


def said(panel):
    return panel._line.text


def send(panel, amount):
    panel._entry.value = amount
    panel._entry.submit()


def shown(panel):
    return panel.player.trace[-1].path


def test_a_run_by_nodes_and_by_arcs_with_a_backward_arc():
    panel = fv.practice(NET, "ford-fulkerson")
    assert all(map(panel.pick, "sabt")) and shown(panel) == (sa, ab, bt)
    send(panel, "2")
    assert said(panel) == "The path takes min(3, 3, 3) = 3, not 2."
    send(panel, "3")
    assert all(map(panel.pick, [sb, ab, at])) and shown(panel) == (sb, ab.reverse, at)
    send(panel, "2")
    assert said(panel) == "No path is left. The run took 2 paths, with 1 wrong move on the way."
    assert panel.moves == "s → a → b → t: 3\ns → b → a → t: 2"
    assert panel.verdict and panel.player.trace.value == 5 and not panel.pick("a")


@pytest.mark.parametrize(
    ("clicks", "options", "words"),
    [
        ("t", {}, "The path is at s, and no arc joins s and t."),
        ([sa, bt], {}, "The path is at a, and the arc b → t does not touch a."),
        ("ba", {}, "The arc a → b carries no flow, so nothing can go back on it."),
        ([sb, bb], {}, "self-loop"),
        ("atb", {}, "The path has reached t, and ends there."),
        ("b", {"path": "widest"}, "s → b has room for only 2, and some path has room for more."),
    ],
)
@pytest.mark.sweep(every=2)
def test_a_wrong_click_is_explained_and_changes_nothing(clicks, options, words):
    panel = fv.practice(NET, "ford-fulkerson", **options)
    assert all(map(panel.pick, clicks[:-1]))
    before = shown(panel)
    assert not panel.pick(clicks[-1])
    assert words in said(panel) and (shown(panel), panel.mistakes) == (before, 1)


def test_going_back_from_a_dead_end_and_undoing_a_whole_path():
    panel = fv.practice(NET, "ford-fulkerson")
    assert all(map(panel.pick, "ax")) and "cannot go on from x" in said(panel)
    send(panel, "3")
    assert "not whole yet" in said(panel)
    assert panel.pick("a") and shown(panel) == (sa,)
    panel.hint()
    assert said(panel) == "Try going to t."
    panel.undo()
    assert not panel.play("s → a: 3") and not panel.play("s → a → t: 3")
    assert panel.play("s → a → t: 2") and panel.moves
    panel.undo()
    assert (panel.moves, panel.player.trace[-1].value, panel.mistakes) == ("", 0, 2)


def test_a_click_on_an_older_picture_still_counts():
    panel = fv.practice(NET, "ford-fulkerson")
    for subject in "a0", "a3":
        panel.player._answer(None, {"request": "pick", "subject": subject, "version": 1}, [])
    assert shown(panel) == (sa, at)


class Undrawn(fv.Player):
    """Drawing a tangled network after each click would take most of the time."""

    def __init__(self, trace, **_):
        super().__init__(fv.run(network("s t 1")))

    def load(self, trace, step):
        self._trace = trace


@pytest.mark.parametrize("algorithm", ["ford-fulkerson", "edmonds-karp", "min-paths"])
@pytest.mark.sweep(every=3)
def test_random_clicks_lead_to_a_run_that_check_accepts(algorithm, monkeypatch):
    monkeypatch.setattr("flowviz.homework.panels.path_practice.Player", Undrawn)
    rng, chosen = random.Random(algorithm), 0
    for trace, options in built_in_runs(algorithm, 6):
        panel = fv.practice(net := trace.network, algorithm, **options)
        for _ in range(25):
            panel.pick(rng.choice([*net.nodes, *net.arcs, trace[0].goal]))
            if panel._choice.is_whole:
                send(panel, str(panel._choice.event().amount))
                chosen += 1
        panel.finish()
        assert panel.verdict.trace.flow == panel.player.trace.flow
        assert panel.player.trace.value == trace.value
    assert chosen


@pytest.mark.parametrize(
    "line",
    [
        "s → a → b → t: 3",
        "s a b t 3",
        "1. s-a-b-t (3)",
        "augment s, a, b, t by 3",
        "P1 = s -> a -> b -> t, bottleneck 3",
        "Path 1: (s, a, b, t), Δ = min(3, 3, 3) = 3",
    ],
)
def test_ways_to_write_a_path(line):
    assert fv.check(NET, [line, "s b a t 2"], "ford-fulkerson")


@pytest.mark.parametrize(
    ("lines", "line", "words"),
    [
        (["s a t 2", "s b t 1"], 2, "1 saturates no arc of a path that begins s → b"),
        (["s a t 3"], 1, "a → t carries 0 of its capacity 2, so only 2 more fits"),
        (["s b a t 2"], 1, "nothing can be taken back"),
        (["s → a: 2", "s b t 2"], 2, "must go on from there to t"),
        (["s a b t 3"], None, "the augmenting path s → b → a → t has room for 2 more"),
    ],
)
def test_a_wrong_or_missing_path_is_named(lines, line, words):
    verdict = fv.check(NET, lines, "ford-fulkerson")
    assert not verdict and verdict.line == line and words in verdict.message


def test_a_path_needs_one_amount():
    with pytest.raises(fv.FlowvizError, match="amount too, as in `s → a → t: 3`"):
        fv.check(NET, ["s - a - t"], "ford-fulkerson")
    for line in "s a t, bottleneck 2, flow 5", "not s a t 2", "s a t 2 freeze a":
        with pytest.raises(fv.FlowvizError, match="line 1"):
            fv.check(NET, [line], "ford-fulkerson")
