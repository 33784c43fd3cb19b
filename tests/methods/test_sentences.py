"""Sentences are claims. Each must be true of our own runs, and of every other legal run."""

import random
import re

import pytest
from rule_cases import awkward_network, built_in_runs
from sentence_claims import Facts, false_clauses

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.core import events as ev
from flowviz.core.label_rules import exact_batch
from flowviz.methods import METHODS, set_up
from flowviz.methods.parts.layered import Remove
from flowviz.methods.parts.paths import Advance
from flowviz.methods.parts.wave import Gather
from flowviz.picture.step import prepare_steps
from flowviz.running.referee import Referee
from flowviz.running.start import begin


def false_in(trace):
    states = [trace[k] for k in range(len(trace) + 1)]
    steps = prepare_steps(trace.recording, 1)
    for step, before, after in zip(steps, states, states[1:], strict=False):
        for clause in false_clauses(step.sentence.text, Facts(trace, before, after)):
            yield after.step, clause, step.sentence.text


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_sentences_of_our_runs_are_true(algorithm):
    for k, (trace, options) in enumerate(built_in_runs(algorithm, 24)):
        if k % 4 == 0 and "feasibility" in trace.options:
            trace = fv.run(trace.network, algorithm, **options | {"feasibility": "watch"})
        assert list(false_in(trace)) == [], (trace.network.rows(), options)


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_sentences_are_true_with_numbers_for_names_and_amounts_in_millions(algorithm):
    """A sentence with an ungrouped long number cannot be read, so this checks the grouping too."""
    for seed in range(4):
        net = awkward_network(seed, algorithm)
        name = {v: str(k) for k, v in enumerate(net.nodes)}
        arcs = [(name[v], name[w], [x * 1_250_000 for x in pair]) for v, w, pair in net.rows()]
        large = fv.Network(arcs, name["s"], name["t"], nodes=name.values())
        assert list(false_in(trace_for_display(large, algorithm))) == [], net.rows()


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ("s a 2, a b 9, b c 3..5, s b 0..0, b t 2..9, c t 9", "arcs that enter with"),
        ("s a 5..9, a t 1, a t 3", "enter count with their lower bounds (5), and arcs that leave"),
        ("s a 2..3, s t 1", "and no arc leaves"),
        ("a t 2..3, s t 1", "and no arc enters"),
        ("s a 1, a b 1..2, b a 1..2, a t 1", "leave no supply"),
        ("s a inf, a t inf", "unbounded"),
        ("s a 9, a t 2, s b 1, b a 9, b t 9", "2 + 1 = 3 in all. Arc b → a enters, so"),
        ("s a 9, a t 2, s b 3, b a 1..9, b t 9", "count negatively: 2 + 3 − 1 = 4."),
        ("s a 2..6, a t 9", "A return arc t → s was added."),
        ("t a 1..1, a s 1..1", "Return arcs join t and s both ways."),
        ("s a 2..6, a t 5..9", "in − out: 2 − 5 = −3 at a."),
    ],
)
def test_the_supplies_and_the_arcs_of_a_certificate_are_explained(arcs, words):
    trace = trace_for_display(fv.parse(arcs.replace(", ", "\n")), "fifo", feasibility="watch")
    assert words in " ".join(step.sentence.text for step in prepare_steps(trace.recording))
    assert list(false_in(trace)) == []


@pytest.mark.parametrize(
    ("example", "algorithm", "words"),
    [
        ("karzanov", "fifo", "pushed as much as would fit"),
        ("karzanov", "karzanov-blocking", "returned the whole newest arrival"),
        ("minimum-flow", "min-fifo", "pulled all its deficit"),
    ],
)
def test_long_workings_are_put_in_words(example, algorithm, words):
    net, factor = fv.example(example), 10**6
    arcs = [(a.tail, a.head, (a.lower * factor, a.capacity * factor)) for a in net.arcs]
    trace = fv.run(fv.Network(arcs, net.source, net.sink), algorithm)
    assert words in " ".join(step.sentence.text for step in prepare_steps(trace.recording))
    assert list(false_in(trace)) == []


def test_the_last_sentence_marks_names_and_groups_digits_but_a_message_does_not():
    net = fv.parse("s Köln 20000\nKöln t 35000..40000")
    last = [*prepare_steps(trace_for_display(net, "fifo").recording)][-1].sentence
    assert last.runs[1::2] == ["Köln"] and "must send 35,000 and can receive 20,000" in last.text
    with pytest.raises(fv.NoOptimum, match=r"Köln must send 35000 and can receive 20000\.$"):
        fv.run(net)


@pytest.mark.parametrize("algorithm", ["generic", "min-fifo"])
def test_the_terms_named_beside_the_potential_add_up_to_its_change(algorithm):
    named = 0
    for trace, _ in built_in_runs(algorithm, 12):
        before = 0
        for step in prepare_steps(trace.recording):
            terms = re.findall(r"\(label (\d+)\) became (in)?active", step.case)
            if isinstance(step.event, ev.Move) and step.case:
                assert step.potentials[0].value - before == sum(
                    -int(label) if left else int(label) for label, left in terms
                ), step.case
            before, named = step.potentials[0].value, named + len(terms)
    assert named > 50


def optional_events(state, rng):
    """Bookkeeping and relabelings that a student may put in. The rules pick the legal ones."""
    v, arc = rng.choice(state.net.nodes), rng.choice(list(state.residual))
    passes = "pushing", "balancing", "increase", "decrease"
    yield from (ev.Select(v), ev.Phase(), ev.Pass(rng.choice(passes)), Remove(v), Advance(arc))
    yield Gather((v,))
    above = [w for w, d in state.label.items() if state.first_gap < d < state.n]
    yield ev.SetLabels(dict.fromkeys(above, state.n + rng.randrange(2)), "gap")
    yield ev.SetLabels({w: state.n + rng.randrange(2) for w in above}, "gap")
    yield ev.SetLabels(exact_batch(state).labels, "periodic")


def run_by_chance(trace, options, rng):
    setup = set_up(trace.network, METHODS[trace.algorithm], options, by_student=True)
    referee = Referee(begin(setup, "by chance"))
    while moves := referee.rules.moves():
        events = [move := rng.choice(moves)]
        if move.kind == "path" and rng.random() < 0.5:  # a path need not be announced
            events = [referee.rules.Send(arc, move.amount) for arc in move.arcs]
        assert not any(map(referee.play, events))
        for event in optional_events(referee.state, rng):
            if rng.random() < 0.3 and not referee.rules.judge(event):
                referee.play(event)
    assert referee.finish() is None
    return fv.Trace(referee.recorder.recording())


@pytest.mark.parametrize("algorithm", METHODS)
def test_the_sentences_of_other_legal_runs_are_true(algorithm):
    rng = random.Random(algorithm)
    for trace, options in built_in_runs(algorithm, 24):
        if options.get("select", "random") == "random":
            theirs = run_by_chance(trace, options, rng)
            assert list(false_in(theirs)) == [], (trace.network.rows(), options)


@pytest.mark.parametrize("algorithm", ["fifo", "highest-label", "min-fifo"])
def test_one_orders_events_are_told_truly_under_the_generic_rules(algorithm):
    rules = "min-generic" if "min" in algorithm else "generic"
    for trace, options in built_in_runs(algorithm, 12):

        def replay(state, events=trace.events):
            yield from events

        theirs = fv.run(trace.network, replay, rules=rules, **options)
        assert theirs.fault is None and list(false_in(theirs)) == []


def test_a_gap_that_a_student_lifts_to_n_is_told_so():
    trace = fv.run(fv.example("gap"), "highest-label", gap=True)
    k, lift = next((k, e) for k, e in enumerate(trace.events) if getattr(e, "why", "") == "gap")
    n = len(trace.network.nodes)

    def student(state):
        yield from trace.events[:k]
        yield fv.SetLabels(dict.fromkeys(lift.labels, n))

    step = next(prepare_steps(fv.run(trace.network, student, gap=True).recording, k + 1))
    assert "rose to n: " in step.sentence.text


@pytest.mark.parametrize(
    ("algorithm", "true", "false"),
    [
        ("fifo", "is at the front of the queue", "has the highest label of the active nodes"),
        ("highest-label", "n + 1", "n + 2"),
        ("generic", "had the lowest label", "had the largest excess"),
        ("fifo", "a saturating", "a nonsaturating"),
        ("fifo", "Its excess fell", "Its excess rose"),
        ("fifo", "It is discharged", "It is admired"),
        ("karzanov", "this phase's flow", "the flow"),
        ("karzanov", "a → c fell", "a → c rose"),
        ("dinic", "it saturates the arcs that leave", "no arc leaves"),
    ],
)
def test_a_falsified_sentence_is_found(algorithm, true, false):
    example, options = ("gap", {"gap": True}) if "n +" in true else ("karzanov", {})
    trace = fv.run(fv.example(example), algorithm, **options)
    found = []
    for k, step in enumerate(prepare_steps(trace.recording, 1)):
        if true in (text := step.sentence.text):
            found += false_clauses(text.replace(true, false), Facts(trace, trace[k], trace[k + 1]))
    assert found


def test_a_number_in_the_present_tense_must_be_that_of_the_picture():
    trace = fv.run(fv.parse("s a 4\na t 3"), "karzanov-blocking")
    assert (trace[2].excess["a"], trace[3].excess["a"]) == (4, 1)
    push = Facts(trace, trace[2], trace[3])
    assert list(false_clauses("Node a has excess 4.", push)) == ["has excess 4"]
    assert list(false_clauses("Node a has excess 1. Its excess fell 4 → 1.", push)) == []
