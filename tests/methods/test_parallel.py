"""The methods in pulses: their counts, their rules, and steps that hold many moves."""

import json
from collections import Counter

import pytest
from oracles import network
from rule_cases import built_in_runs

import flowviz as fv
from flowviz.methods.parts.shiloach_vishkin import BlockAll
from flowviz.methods.pulses import all_pushes, lifts
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Text
from flowviz.picture.step import prepare_steps
from flowviz.picture.views.structures import structures

TRAP = network("s a 2, s b 4, a b 2, a x 2, b t 2, x t 2")
LANES = fv.example("three-lanes")
RETURNS = fv.example("returns-at-once")


def moves(trace):
    return [move for event in trace.events if event.kind == "moves" for move in event.moves]


def replaying(events):
    def replay(state):
        yield from events

    return replay


def texts(scene):
    return [shape.text for shape in scene.shapes() if isinstance(shape, Text)]


@pytest.mark.parametrize(
    ("net", "counted"),
    [(fv.example("pipeline"), (6, 10, 3)), (fv.family("comb", 7), (5, 15, 0)), (LANES, (4, 12, 1))],
)
def test_pulses_pushes_and_relabels(net, counted):
    trace = fv.run(net, "pulses")
    assert (trace[-1].counts["pulse"], len(moves(trace)), trace[-1].counts["relabel"]) == counted


def test_the_order_of_the_nodes_does_not_matter():
    for trace, options in built_in_runs("pulses", 8):

        def backwards(state, events=trace.events):
            for event in events:
                if event.kind == "moves":
                    ours = all_pushes(state)
                    event = fv.Moves(
                        m for v in [*state.queue][::-1] for m in ours if m.arc.tail == v
                    )
                elif getattr(event, "why", "") == "pulse":
                    event = fv.SetLabels(lifts(state))
                yield event

        theirs = fv.run(trace.network, backwards, rules="pulses", **options)
        assert (theirs.flow, dict(theirs[-1].label)) == (trace.flow, dict(trace[-1].label))


@pytest.mark.parametrize("algorithm", ["pulses", "shiloach-vishkin"])
def test_excess_and_inbox_together_are_inflow_less_outflow(algorithm):
    for trace, _ in built_in_runs(algorithm, 6):
        for state in trace.recording.walk():
            balance = Counter()
            for arc, flow in state.flow.items():
                balance.update({arc.head: flow})
                balance.subtract({arc.tail: flow})
            assert all(e + state.inbox.get(v, 0) == balance[v] for v, e in state.excess.items())


def test_a_phase_has_at_most_2n_pulses_and_no_node_sends_and_receives_in_one():
    runs = [trace for trace, _ in built_in_runs("shiloach-vishkin", 12)]
    runs += [fv.run(fv.family(name, 14), "shiloach-vishkin") for name in ("turner-path", "grid")]
    for trace in runs:
        for state in trace.recording.walk():
            assert state.phase_pulses <= 2 * state.n
            assert not set(state.busy) & state.inbox.keys()


def test_the_example_returns_from_two_stacks_at_once_and_later_the_newest_entry():
    trace = fv.run(RETURNS, "shiloach-vishkin")
    back = [
        [f"{move.along} {move.amount}" for move in event.moves if move.kind == "balance"]
        for event in trace.events
        if event.kind == "moves"
    ]
    assert back == [[], [], ["x→a 2", "z→b 1"], ["b→s 1"], ["y→a 1"], ["a→s 1"]]


def test_the_trap_is_refused_with_its_reason():
    def hasty(state):
        for arc in state.residual_arcs("s"):
            yield fv.Push(arc, state.residual[arc])
        yield fv.SetLabels({"a": 2, "b": 1, "x": 1})
        yield fv.Moves([fv.Push("a", "b", 2), fv.Push("b", "t", 2), fv.Push("a", "x", 0)])
        yield fv.SetLabels({"b": 6})

    fault = fv.run(TRAP, hasty, rules="pulses").fault
    assert (fault.rule, str(fault.arcs)) == ("new residual arcs count", "(b→a,)")
    assert fault.message.startswith("In this pulse a pushed 2 to b, which made the residual arc")
    assert "the new label of b is 2 + 1 = 3, not 6." in fault.message


FIRST = [fv.Push("a", "b", 2), fv.Push("b", "t", 2)]


@pytest.mark.parametrize(
    ("events", "rule"),
    [
        ([FIRST[0]], "all at once"),
        ([fv.Relabel("b", 3)], "operations"),
        ([fv.Moves(FIRST[:1])], "every node pushes"),
        ([fv.Moves([*FIRST, fv.Push("x", "t", 2)])], "budget"),
        ([fv.Moves([*FIRST, fv.Push("a", "x", 2)])], "budget"),
        ([fv.Moves([*FIRST, FIRST[1]])], "one push to an arc"),
        ([fv.Moves([*FIRST, fv.Push("b", "s", 2)])], "admissible arc"),
        ([fv.Moves([fv.Push("a", "b", 1)])], "as much as possible"),
        ([fv.Moves([fv.Push("b", "t", 4)])], "capacity"),
        ([fv.Moves([fv.Pull("a", "b", 2)])], "operations"),
        ([fv.Moves([3])], "not an event"),
        ([fv.Deliver()], "start of the pulse"),
        ([fv.Moves(FIRST), fv.Moves([])], "end of the pulse"),
        ([fv.Moves(FIRST), fv.Deliver()], "every stuck node rises"),
        ([fv.Moves(FIRST), fv.SetLabels({"b": 2})], "new label"),
        ([fv.Moves(FIRST), fv.SetLabels({"b": 3, "a": 3})], "relabel only when stuck"),
        ([fv.Moves(FIRST), fv.SetLabels({"b": 3}), fv.SetLabels({"b": 4})], "all at once"),
        ([fv.Moves(FIRST), fv.SetLabels({"b": 3})], "end of the pulse"),
    ],
)
def test_the_rules_of_pulses(events, rule):
    start = fv.run(TRAP, "pulses").events[:3]
    assert fv.run(TRAP, replaying([*start, *events]), rules="pulses").fault.rule == rule


def spoiled(pulse, spoil):
    events = list(fv.run(RETURNS, "shiloach-vishkin").events)
    k = [k for k, event in enumerate(events) if event.kind == "moves"][pulse - 1]
    return [*events[:k], *spoil(list(events[k].moves))]


@pytest.mark.parametrize(
    ("pulse", "spoil", "rule"),
    [
        (1, lambda m: [fv.Moves(m[:1])], "initial pushes"),
        (1, lambda m: m, "operations"),
        (3, lambda m: [fv.Moves(m[:-1])], "return the rest"),
        (3, lambda m: [fv.Moves(m[1:])], "every node pushes"),
        (3, lambda m: [fv.Moves(m), BlockAll(("x",))], "block after returning"),
        (4, lambda m: [fv.Moves([*m[:1], fv.Push("b", "z", 1)])], "blocked node"),
        (5, lambda m: [fv.Moves([m[0], fv.Balance(RETURNS.arcs[4], 1)])], "last in, first out"),
        (5, lambda m: [fv.Moves([m[0], fv.Balance(m[1].arc, 2)])], "amount returned"),
    ],
)
def test_the_rules_of_shiloach_and_vishkin(pulse, spoil, rule):
    trace = fv.run(RETURNS, replaying(spoiled(pulse, spoil)), rules="shiloach-vishkin")
    assert trace.fault.rule == rule


def test_a_generator_need_not_announce_the_blocks():
    ours = fv.run(RETURNS, "shiloach-vishkin")
    events = [event for event in ours.events if event.kind != "block_all"]
    assert fv.run(RETURNS, replaying(events), rules="shiloach-vishkin").events == ours.events


def test_moves_written_one_to_a_line_are_refused():
    with pytest.raises(fv.FlowvizError, match="many moves at once"):
        fv.check(TRAP, "push a b 2", "pulses")


def test_all_the_moves_of_a_pulse_are_in_one_picture():
    recording = fv.run(LANES, "pulses").recording
    step = next(prepare_steps(recording, 5, 5))
    scenes = RunScenes(recording)
    for view in "network", "residual", "heights":
        groups = scenes.scene(step, view).groups.values()
        assert {group.subject for group in groups if group.travel} == {f"a{k}" for k in range(3, 8)}
    assert {"inbox 4", "inbox 8", "inbox 3"} <= set(texts(scenes.scene(step, "network")))
    assert {"depth = 0 → 1", "work = 3 → 8", "3 of 8"} <= set(texts(structures(step)))


def test_compare_and_growth_count_depth_beside_work():
    net = fv.family("comb", 7)
    table = fv.compare(net, "pulses", "highest-label").figure().axes[-1].tables[0].get_celld()
    rows = [[table[i, j].get_text().get_text() for j in range(3)] for i in range(len(table) // 3)]
    assert ["work (operations)", "20", "10"] in rows and ["depth", "5", "10"] in rows
    lines = fv.growth("comb", "pulses", sizes=[7, 12]).axes[0].lines
    curves = {line.get_label().partition(":")[0]: list(line.get_ydata()) for line in lines}
    assert curves == {"pulses, work": [20, 65], "pulses, depth": [5, 10]}


def test_a_first_difference_names_the_moves():
    found = fv.first_difference(fv.run(TRAP, "pulses"), fv.run(TRAP, "fifo"))
    assert "at once pushes 2 from a to b and pushes 2 from b to t" in found.message


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda events: events[5].update(events[4]), "a→b has room for 2, not for '4'"),
        (lambda events: events[3].update(count=3), "count is 3, but fewer moves follow"),
        (lambda events: events[3].pop("count"), "count is missing"),
    ],
)
def test_damaged_moves_in_a_file_are_refused(spoil, words):
    document = json.loads(fv.run(TRAP, "pulses").to_json())
    spoil(document["events"])
    with pytest.raises(fv.FlowvizError, match=words):
        fv.load_trace(json.dumps(document))
