"""Typing a capacity into the player, and choosing a layout, as the script reports it."""

import pytest
from lecture_networks import typed

import flowviz as fv


def send(player, kind, **details):
    message = {"request": kind, "version": player._version, "step": player.step}
    player._handle_custom_msg(message | details, [])
    return player._note and player._note[0]


def test_a_new_capacity_runs_a_copy_with_the_same_layout_at_the_same_step():
    net = typed("six")
    player = fv.show(net, "highest-label", gap=True, step=9)
    before = player.positions
    assert send(player, "capacity", subject="a8", text=" 9 ") == (
        "The capacity of d → t went from 4 to 9. The value went from 23 to 25, and the source's "
        "side of the cut lost b, d."
    )
    assert (player.step, player.positions, player.trace.options["gap"]) == (9, before, True)
    assert player.network.arcs[8].capacity == 9 and player.trace.value == 25
    assert (net, net.positions) == (typed("six"), {})
    assert not send(player, "undo") and player.network is net


@pytest.mark.parametrize("layout", [None, "circle"])
def test_the_changed_copy_has_the_positions_that_were_on_display(layout):
    player = fv.show(typed("six"), layout=layout)
    before = player.positions
    send(player, "capacity", subject="a8", text="9")
    assert player.network.positions == before
    assert fv.show(player.network).positions == before


def test_the_end_stays_the_end_and_a_students_function_runs_again():
    def student(state):
        yield from fv.run(state.net, "fifo").events

    player = fv.show(typed("six"), student, step=-1)
    assert "stays 23, and the cut is the same" in send(player, "capacity", subject="a0", text="inf")
    assert (player.step, player.trace.algorithm) == (len(player.trace), "student")
    assert not fv.show(player.trace)._changeable


@pytest.mark.parametrize(
    ("text", "cause"), [("lots", "not a number"), ("1", "lower bound 2"), ("", "")]
)
def test_a_bad_capacity_changes_nothing(text, cause):
    player = fv.show(typed("bounds"))
    trace, note = player.trace, send(player, "capacity", subject="a0", text=text)
    assert note.startswith("Nothing was changed.") and cause in note and player.trace is trace


def test_a_change_can_make_the_network_infeasible():
    player = fv.show(fv.parse("s a 3\na t 2..6"))
    assert "the network is infeasible" in send(player, "capacity", subject="a0", text="1")
    assert "the value is 2.5" in send(player, "capacity", subject="a0", text="5/2")


def test_a_named_layout_leaves_the_network_alone():
    net = fv.example("pipeline")
    given, player = dict(net.positions), fv.show(net, layout="circle")
    assert player.positions != given == net.positions
    send(player, "layout", name="")
    assert player.positions == given
    with pytest.raises(fv.FlowvizError, match="Did you mean 'circle'"):
        fv.show(net, layout="cirkle")
