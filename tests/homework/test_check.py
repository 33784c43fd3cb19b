"""Runs worked by hand."""

import io
import random

import pytest
from click.testing import CliRunner
from hypothesis import given, settings, strategies as st
from rule_cases import built_in_runs

import flowviz as fv
from flowviz.cli import homework
from flowviz.homework.hand_run import HandRun
from flowviz.homework.notation import Notation, written
from flowviz.homework.questions import operations
from flowviz.methods import METHODS

TEXT = "s a 3\na c 9\nc t 4\ns c 1"
NET = fv.parse(TEXT)
RIGHT = "push a c 3\npush c t 4\n"


def plainly(net, moves):
    """The moves without the numbers of their arcs."""
    return [Notation(net).write(move).partition(" arc ")[0] for move in moves]


UNWRITTEN = {
    "dinic-trees": "its cut, link and send operations have no written form",
    "planar": "its settle operations have no written form",
    "pulses": "many moves at once",
    "shiloach-vishkin": "many moves at once",
}


@pytest.mark.parametrize(("algorithm", "why"), UNWRITTEN.items())
def test_a_method_whose_operations_cannot_be_written_is_refused(tmp_path, algorithm, why):
    with pytest.raises(fv.FlowvizError, match=why):
        fv.check(NET, "push s c 1", algorithm)
    with pytest.raises(fv.FlowvizError, match=why):
        fv.practice(NET, algorithm)
    (tmp_path / "net.txt").write_text(TEXT)
    arguments = [str(tmp_path / "net.txt"), "-", "-a", algorithm]
    assert why in str(CliRunner().invoke(homework.check, arguments, "push s c 1").exception)


@pytest.mark.parametrize("algorithm", UNWRITTEN)
def test_such_a_method_can_still_be_asked_for_its_cut(tmp_path, algorithm):
    assert fv.quiz(NET, algorithm).answer("s")
    (tmp_path / "a.toml").write_text(f'[[problem]]\nalgorithm = "{algorithm}"\nask = "cut"')
    work = fv.assignment(tmp_path / "a.toml", "ada", tmp_path / "ada.json")
    work.answer(1, " ".join(fv.run(work.network(1)).cut))
    assert fv.grade(tmp_path / "a.toml", tmp_path).results[0].total == 1


@pytest.mark.parametrize("algorithm", [m for m in METHODS if m not in UNWRITTEN])
def test_our_own_runs_pass_when_written_down(algorithm):
    by_node = METHODS[algorithm].by_hand.operations
    for trace, options in built_in_runs(algorithm, 8):
        net = trace.network
        events = [event for _, event in operations(trace)] if by_node else trace.events
        moves = [move for event in events if (move := written(event, net))]
        verdict = fv.check(net, plainly(net, moves), algorithm, **options)
        assert verdict, (net.rows(), options, verdict)
        assert verdict.trace.value == trace.value


@pytest.mark.parametrize("algorithm", [m.name for m in METHODS.values() if m.by_hand.operations])
@pytest.mark.sweep(every=3)
def test_any_legal_run_passes_and_no_part_of_one(algorithm):
    rng = random.Random(algorithm)
    for trace, options in built_in_runs(algorithm, 8):
        net = trace.network
        run, moves = HandRun(net, algorithm, options), []
        while not run.done:
            run.open_phase()
            moves.append(rng.choice(run.choices()))
            assert run.play(moves[-1]) is None
        lines = list(map(run.notation.write, moves))
        assert fv.check(net, lines, algorithm, **options), (net.rows(), options)
        if lines:
            verdict = fv.check(net, lines[:-1], algorithm, **options)
            assert not verdict and verdict.line is None and "unfinished" in verdict.message


def test_the_first_wrong_move_is_named_and_can_be_shown():
    verdict = fv.check(NET, "# mine\n\npush a c 5\npush c t 9")
    assert not verdict
    assert (verdict.line, verdict.rule) == (3, "no more than the excess")
    assert verdict.message.startswith(
        "Wrong move at line 3, push a c 5: a has only 3 units of excess, "
        "so this push moves min(3, 9) = 3."
    )
    assert [event.kind for event in verdict.trace.events] == ["push", "push", "set_labels", "stop"]
    with pytest.raises(AssertionError, match="line 3, push a c 5"):
        verdict.require()
    assert fv.check(NET, RIGHT).require() is None


@pytest.mark.parametrize(
    ("moves", "line", "rule"),
    [
        ("push s a 2", 1, "initial pushes"),
        ("push a c 3\npush s a 3", 2, "terminals are never active"),
        ("push a t 3", 1, "no such arc"),
        ("push a c 3 arc 1", 1, "no such arc"),
        ("push a c 0", 1, "positive amount"),
        ("push a c inf", 1, "exact amounts"),
        ("pull a c 3", 1, "operations"),
        ("batch", 1, "operations"),
        ("relabel a 2.5", 1, "whole labels"),
        ("push c t 1", 1, "front of the queue"),
        (RIGHT + "relabel c 5", 3, "active node"),
    ],
)
def test_wrong_moves(moves, line, rule):
    verdict = fv.check(NET, moves)
    assert (verdict.passed, verdict.line, verdict.rule) == (False, line, rule)


@pytest.mark.parametrize(
    ("moves", "words"),
    [
        ("\npsuh a c 3", "line 2.*Did you mean 'push'"),
        ("push a z 3", "line 1.*no node 'z'"),
        ("push a c", "push a b 3"),
        ("push a c 2,5", "A decimal has a point"),
        ("push a c three", "not a number"),
        ("push a c 3 arc 9", "numbered 1 to 4"),
        ("missing.txt", "Cannot read 'missing.txt'"),
        ([("push", "a", "c", 3)], "text such as"),
    ],
)
def test_what_is_no_move_is_bad_input(moves, words):
    with pytest.raises(fv.FlowvizError, match=words):
        fv.check(NET, moves)


@pytest.mark.parametrize(
    "moves",
    [
        "1. Push a -> c 3  # all of it\r\n\r\n2) PUSH c→t: 4.0\r\n",
        "push,a,c,3,,\npush;c;t;4",
        '"push"\t"a"\t"c"\t"3"\npush(c, t, 8/2)',
        "\ufeff" + RIGHT,
        RIGHT.splitlines(keepends=True),
    ],
)
def test_as_people_write_them(moves):
    assert fv.check(NET, moves)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_and_names_with_spaces(tmp_path, encoding):
    names = ["New York", "Zürich", "O'Hare #2"]
    stops = ["s", *names, "t"]
    net = fv.Network([(stops[k], stops[k + 1], 2) for k in range(4)])
    text = "push New York Zürich 2\r\npush Zürich \"O'Hare #2\" 2\r\npush O'Hare #2 t 2 # done\r\n"
    file = tmp_path / "my moves.txt"
    file.write_bytes(text.encode(encoding))
    assert fv.check(net, file)
    assert fv.check(net, str(file))
    assert fv.check(net, io.BytesIO(file.read_bytes()))


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"push\x01", "binary or damaged file"), (b"\xc3\xa9 \xff", "no other encoding is evident")],
)
def test_a_file_that_is_no_text_gets_advice_for_moves(tmp_path, content, cause):
    file = tmp_path / "my Save the moves.txt"
    file.write_bytes(content)
    with pytest.raises(fv.FlowvizError, match=rf"line 1: .*{cause}\. Save it as UTF-8 text\.$"):
        fv.check(NET, file)


def test_a_move_that_fits_two_arcs_is_read_in_the_way_that_is_right():
    net = fv.parse("s a 2\ns b 4\nb a 4\na t 3\na t 6")
    moves = "push a t 2\npush b a 4\n"
    assert fv.check(net, moves + "push a t 4", "generic").trace.flow[3:] == [2, 4]
    assert fv.check(net, moves + "push a t 3\npush a t 1", "generic").trace.flow[3:] == [3, 3]
    assert fv.check(net, "push a t 2 arc 5\npush b a 4\npush a t 4", "generic").trace.flow[3:] == [
        0,
        6,
    ]
    net = fv.parse("s a 2\ns b 6\nb a 6\na t 3\na t 6")
    assert fv.check(net, "push a t 2\npush b a 6\npush a t 6", "generic")
    net = fv.parse("s a 2\ns b 6\nb a 6\na t 6\na t 3")
    assert fv.check(net, "push a t 2\npush b a 6\npush a t 6", "generic").trace.flow[3:] == [6, 2]
    assert fv.check(net, "push a t 2 arc 4\npush b a 6\npush a t 6", "generic").line == 3


def test_a_batch_that_must_come_may_be_left_out():
    net = fv.parse("s a 3\na t 2")
    assert fv.check(net, "push a t 2\nbatch\npush a s 1", relabel="batch")
    assert fv.check(net, "push a t 2\npush a s 1", relabel="batch")
    assert fv.check(net, "batch", relabel="batch").rule == "batch relabeling"


def test_later_initial_pushes_may_be_written_or_not():
    net = fv.parse("s a 2\na t 1\na b 1\nb t 1")
    first, second = "push a t 1\nbalance a s 1\nfreeze a\n", "push a b 1\npush b t 1"
    assert fv.check(net, first + second, "karzanov")
    assert fv.check(net, first + "push s a 1\n" + second, "karzanov")
    assert not fv.check(net, first, "karzanov")


@pytest.mark.parametrize(
    ("algorithm", "moves", "rule"),
    [
        ("edmonds-karp", "push s a 3", "shortest path"),
        ("edmonds-karp", "push s c 1\npush s a 3", "finish the path"),
        ("dinic", "push s a 3", "layered network"),
        ("mpm", "push c t 4", "as much as possible"),
        ("excess-scaling", "push c t 1", "large excess"),
    ],
)
def test_the_other_methods_have_their_rules(algorithm, moves, rule):
    assert fv.check(NET, moves, algorithm).rule == rule


TWO = "s a 3\ns b 3\na t 1\nb t 1"
CHAIN = "s a 3\ns b 1\na b 3\nb t 1"


@pytest.mark.parametrize(
    ("text", "algorithm", "moves", "rule"),
    [
        (CHAIN, "karzanov-blocking", "push b t 1", "topological order"),
        (CHAIN, "karzanov-blocking", "push a b 3;push b a 1", "forward arcs only"),
        (CHAIN, "karzanov-blocking", "push a b 3;balance b a 3", "push before balancing"),
        (CHAIN, "karzanov-blocking", "push a b 3;push b t 1;balance b t 1",
         "balance on an entering arc"),
        (CHAIN, "karzanov-blocking", "push a b 3;push b t 1;balance b a 2", "amount returned"),
        (CHAIN, "karzanov-blocking", "push a b 3;push b t 1;freeze b", "freeze after balancing"),
        (CHAIN, "karzanov-blocking", "push a b 3;push b t 1;balance b a 3;freeze b;push a b 3",
         "frozen node"),
        (CHAIN + "\ns b 1", "karzanov-blocking", "push a b 3;push b t 1;balance b a 3;freeze b",
         "balance to zero"),
        (TWO + "\na x 1", "karzanov-blocking", "push a x 1", "arcs on a path"),
        (TWO, "wave-blocking", "block a", "block only when stuck"),
        (TWO, "wave-blocking", "push a t 1;block a;balance a s 2", "finish the pass"),
        (CHAIN + "\ns b 1", "wave-blocking", "push a b 3;push b t 1;block b;balance b a 3;block a",
         "finish the pass"),
        ("s a 4\ns b 4\na b 4\nb t 1", "excess-scaling", "push a b 4", "lowest label"),
        ("s a 4\ns b 2\na b 4\nb t 1", "excess-scaling", "push a b 4", "no excess above Δ"),
        (CHAIN, "edmonds-karp", "push b t 1", "path"),
        ("s a 3\na t 2", "edmonds-karp", "push s a 3", "bottleneck"),
        ("s a 3\na t 2", "dinic", "push s a 1", "bottleneck"),
        ("s a 3\na b 3\nb c 3\nc t 2", "mpm", "push s a 2", "least throughput"),
        ("s a 3\na b 3\nb c 3\nc t 2", "mpm", "push c t 2;push s a 2", "finish the round"),
    ],
)  # fmt: skip
def test_the_last_of_these_moves_breaks_its_rule(text, algorithm, moves, rule):
    verdict = fv.check(fv.parse(text), moves.split(";"), algorithm)
    assert (verdict.line, verdict.rule) == (moves.count(";") + 1, rule)


def test_a_verdict_shows_names_as_text():
    net = fv.Network([("s", "<u>x</u>", 1), ("<u>x</u>", "t", 1)])
    html = fv.check(net, "")._repr_html_()
    assert "&lt;u&gt;x" in html and "<u>" not in html


WORDS = ["push", "pull", "relabel", "balance", "freeze", "block", "batch", "arc", "\n", "\n", '"']


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from([*WORDS, *"sact1349#"]) | st.text(max_size=3), max_size=12),
    st.sampled_from(list(METHODS)),
)
@pytest.mark.slow
def test_any_text_gives_a_verdict_or_an_error(words, algorithm):
    try:
        verdict = fv.check(NET, " ".join(words) + "\n", algorithm)
    except fv.FlowvizError as error:
        assert UNWRITTEN.get(algorithm, "line") in str(error)
    else:
        assert bool(verdict) == (verdict.trace.fault is None)


def test_the_command(tmp_path):
    (tmp_path / "net.txt").write_text(TEXT)

    def command(moves, *flags):
        return CliRunner().invoke(homework.check, [str(tmp_path / "net.txt"), "-", *flags], moves)

    assert command(RIGHT).exit_code == 0
    wrong = command(RIGHT, "-a", "generic", "--labels", "zero")
    assert wrong.exit_code == 1 and "line 1" in wrong.stdout
    assert command("push a c 3").exit_code == 1
    assert isinstance(command("shove a c 3").exception, fv.FlowvizError)


FORK = fv.parse("s a 4\ns b 4\na c 2\na d 2\nb c 2\nb d 2\nc t 1\nd t 1")
FILLED = "push b d 2; push b c 2; push a c 2; push a d 2; push d t 1; block d; push c t 1; block c"


@pytest.mark.parametrize(
    ("algorithm", "moves"),
    [
        ("karzanov-blocking", "push a c 2; push b c 2"),
        ("wave-blocking", "push b d 2; push a c 2"),
        ("wave-blocking", f"{FILLED}; balance c a 2; balance d b 2"),
    ],
)
def test_a_sweep_finishes_one_node_before_the_next(algorithm, moves):
    lines = moves.split("; ")
    verdict = fv.check(FORK, lines, algorithm)
    assert (verdict.line, verdict.rule) == (len(lines), "finish the node")


@pytest.mark.parametrize("move", ["relabel a 2.5", "relabel a inf", "push a c inf"])
def test_a_move_on_paper_is_not_explained_in_python(move):
    verdict = fv.check(NET, move)
    assert verdict.line == 1
    assert not {"Fraction", "float", "int."} & set(verdict.message.replace("(", " ").split())
