"""What other people's programs and files rely on. Lines may be added here; none may change."""

import inspect
import json
from pathlib import Path

import click
import pytest
from packaging.version import Version

import flowviz as fv
from flowviz.cli import main
from flowviz.core.events import KINDS
from flowviz.methods import METHODS, OPTIONS

STORED = Path(__file__).with_name("stored")

SIGNATURES = """
Balance(arc, amount)
Block(node)
Deliver()
Freeze(node)
Network(arcs, source='s', sink='t', *, nodes=(), positions=None, title='', notes=())
Network.figure(*, ax=None, theme='light')
Network.from_networkx(graph, source=None, sink=None, *, capacity='capacity')
Network.save(path, format=None)
Network.to_networkx()
Network.to_text(format='json')
Player(trace, *, step=None, view=None, hide=(), break_when=None, sized_for=None, layout=None)
Player.load(trace, step=None)
Player.on_pick(callback)
Moves(moves)
Pull(arc, amount)
Push(arc, amount)
Relabel(node, label)
SetLabels(labels, why='start')
Trace.figure(step=-1, *, ax=None, view=None, theme='light')
Trace.save(path)
Trace.to_json()
Trace.to_networkx(step=-1)
assert_correct(algorithm, rules='generic', **options)
assignment(path, student, answers=None)
check(net, moves, algorithm='fifo', **options)
compare(subject, *runs, **options)
edit(net=None)
example(name)
examples()
explore(net=None)
export(trace, path, *, step=None, steps=None, kinds=None, view=None, theme='light', per_page=1, hide=(), layout=None, present=False)
family(name, n, seed=0)
find_counterexample(algorithm, rules='generic', *, tries=300, seed=0, fractions=True, **options)
first_difference(first, second)
follow(function, net, *, flow=None, residual=None, labels=None, excess=None, given='matrix', rules='any', max_steps=None, **options)
grade(assignment, folder, out=None, *, roster=None)
growth(family, *algorithms, sizes=(10, 20, 40, 60, 80), theme='light', **options)
load(given, source=None, sink=None, format=None, *, encoding=None, two_way=False)
load_trace(path)
page(subject, algorithm=None, *, step=None, view=None, hide=(), layout=None, present=False, predict=False, **options)
parse(text, source=None, sink=None, format=None, *, two_way=False)
practice(net, algorithm='generic', **options)
quiz(subject, algorithm=None, *, ask=None, step=None, **options)
run(net, algorithm='fifo', *, rules=None, max_steps=None, **options)
sheets(assignment, roster, folder)
show(subject, algorithm=None, *, step=None, view=None, hide=(), break_when=None, layout=None, present=False, predict=False, **options)
"""  # noqa: E501

# Each way to get an object, and the attributes that the manual promises of it.
NET = "s a 3\na b 9\nb t 2"
ATTRIBUTES = {
    "fv.parse(NET)": "nodes arcs source sink positions title notes rows",
    "fv.parse(NET).arcs[0]": "tail head capacity lower index forward reverse",
    "fv.run(fv.parse(NET))": "network algorithm options events value flow cut certificate fault "
    "cause",
    "fv.run(fv.parse(NET)).certificate": "kind proof nodes arcs",
    "fv.run(fv.parse(NET), max_steps=1).fault": "kind rule message nodes arcs",
    "fv.run(fv.parse(NET))[3]": "net n source sink arcs residual_arcs residual flow excess deficit "
    "active value step label admissible highest bucket numb from_current delta order out into "
    "sent in_stack frozen blocked",
    "fv.show(fv.parse(NET))": "step view hide trace positions network present predict",
    "fv.compare(fv.parse(NET), 'fifo', 'wave')": "traces players figure",
    "fv.explore()": "player",
    "fv.edit()": "network player",
    "fv.check(fv.parse(NET), 'push a b 3')": "message rule line trace require",
    "fv.practice(fv.parse(NET))": "play hint undo finish moves mistakes verdict",
    "fv.quiz(fv.parse(NET))": "answer next verdicts",
}

READING = "--source --sink --format --encoding --two-way"
RUNNING = "-a --algorithm --labels --relabel --gap --select --seed --feasibility --path --two-stage"
FLAGS = {
    "lab": "--copy-only",
    "solve": f"{READING} {RUNNING} --json",
    "trace": f"{READING} {RUNNING} --json --max-steps",
    "export": f"{READING} {RUNNING} -o --out --step --steps --kinds --view --theme --per-page"
    " --hide --max-steps --layout --present",
    "check": f"{READING} {RUNNING}",
    "grade": "-o --out --roster --report",
    "sheets": "-o --out",
    "site": "-o --out --title",
}


def signature(name):
    found = inspect.signature(eval(f"fv.{name}"))
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


@pytest.mark.parametrize("pinned", SIGNATURES.strip().splitlines())
def test_a_signature_is_as_released(pinned):
    assert signature(pinned.partition("(")[0]) == pinned


def test_every_public_name_is_pinned():
    pinned = {line.partition("(")[0].partition(".")[0] for line in SIGNATURES.split("\n") if line}
    assert pinned | {"Arc", "State", "FlowvizError", "NoOptimum"} == set(fv.__all__)
    assert issubclass(fv.NoOptimum, fv.FlowvizError)


@pytest.mark.parametrize("making", ATTRIBUTES)
def test_the_attributes_are_there(making):
    made = eval(making)
    assert [name for name in ATTRIBUTES[making].split() if not hasattr(made, name)] == []


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_are_there(command):
    options = [p for p in main.commands[command].params if isinstance(p, click.Option)]
    assert {flag for option in options for flag in option.opts} == set(FLAGS[command].split())


def test_the_names_of_algorithms_options_and_examples_are_there():
    assert " ".join(METHODS).startswith(
        "karzanov-blocking wave-blocking karzanov wave mpm dinic edmonds-karp generic fifo "
        "highest-label excess-scaling min-generic min-fifo min-highest-label min-paths "
        "relabel-to-front"
    )
    assert {name: " ".join(option.choices) for name, option in OPTIONS.items()} == {
        "gap": "off on",
        "seed": "",
        "labels": "exact zero",
        "relabel": "incremental batch periodic",
        "select": "lowest-label largest-excess most-recent least-recent random",
        "feasibility": "skip watch",
        "path": "depth-first widest scaling",
        "two_stage": "off on",
    }
    released = (
        "blocking-not-maximum crew-schedule dead-end diamond excess-returns gap infeasible "
        "karzanov matching minimum-flow pipeline stack-order unbounded"
    )
    assert set(released.split()) <= set(fv.examples())


@pytest.mark.parametrize("path", sorted(STORED.glob("trace-1-*")), ids=lambda path: path.name)
def test_a_stored_trace_opens_whole_and_plays(path):
    trace = fv.load_trace(path)
    assert json.loads(trace.to_json()) == json.loads(path.read_text("utf-8"))
    assert fv.show(trace, step=-1).step == len(trace)


def test_the_stored_traces_have_every_kind_of_event():
    traces = map(fv.load_trace, STORED.glob("trace-1-*"))
    assert {event.kind for trace in traces for event in trace.events} == set(KINDS)


def test_a_stored_network_opens_whole():
    net = fv.load(STORED / "network-1.json")
    assert (net.title, net.positions["t"], fv.run(net).value) == ("Pipes", (4.5, 1), 14)


def test_the_version_is_above_that_of_the_earlier_releases():
    """Pip would leave an installed release of the same version in place."""
    assert Version(fv.__version__) > Version("1.0.0")
