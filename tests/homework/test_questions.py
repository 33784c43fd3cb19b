"""Any right answer counts, and no wrong one."""

import itertools

import pytest
from rule_cases import built_in_runs

import flowviz as fv
from flowviz.homework.questions import QUESTIONS, question_for
from flowviz.methods import METHODS

KARZANOV = fv.parse("s a 6\ns b 4\na c 9\na d 9\nb d 2\nb c 5\nc e 7\nc f 3\nd f 6\ne t 2\nf t 7")
FORK = fv.parse("s a 3\ns b 2\na c 3\nb c 2\nc t 1")


def asked(kind, net, algorithm, which=0, **options):
    trace = fv.run(net, algorithm, **options)
    return QUESTIONS[kind](trace, QUESTIONS[kind].steps(trace)[which])


def passing(question, *answers):
    return [answer for answer in answers if question.judge(answer)]


@pytest.mark.parametrize("algorithm", METHODS)
def test_our_own_answer_is_right_wherever_a_question_can_be_asked(algorithm):
    count = 0
    for trace, _ in itertools.islice(built_in_runs(algorithm, 12), 12):
        for kind in QUESTIONS.values():
            if not kind.suits(METHODS[algorithm], trace.options):
                continue
            steps = kind.steps(trace)
            for step in steps[:: 1 + len(steps) // 4]:
                question = kind(trace, step)
                assert question.judge(question.answer), (trace.network.rows(), kind, step)
                assert question.paused().events == trace.events[:step]
                count += 1
    assert count


def test_next_takes_any_legal_move():
    answers = "push a c 3", "push b c 2", "push b c 1", "relabel a 3"
    assert passing(asked("next", FORK, "generic"), *answers) == ["push a c 3", "push b c 2"]
    question = asked("next", FORK, "fifo")
    assert passing(question, *answers) == ["push a c 3"]
    assert question.paused()[-1].selected is None


def test_label():
    question = asked("label", FORK, "fifo")
    assert question.prompt.startswith("c is about to be relabeled")
    assert passing(question, "1", "2", "3", " 3 ", "4") == ["3", " 3 "]


def test_both_potentials():
    answers = "4, -1", "4 −1", "4, 1", "2, 0", "2, -1"
    assert passing(asked("potential", FORK, "fifo"), *answers) == ["4, -1", "4 −1"]
    assert passing(asked("fifo-potential", FORK, "fifo"), *answers) == ["2, 0"]


def test_stack():
    question = asked("stack", KARZANOV, "karzanov-blocking", 1)
    answers = "a 5", "(a, 5)", "a: 5, b: 0", "a 3, b 2", "empty"
    assert passing(question, *answers) == ["a 5", "(a, 5)", "a: 5, b: 0"]
    assert "min(2, 3) = 2 to b, then min(6, 1) = 1 to a" in question.judge("a 3, b 2").message


def test_batch():
    question = asked("batch", FORK, "fifo", relabel="batch")
    right = ["a 6, b 6, c 7", "d(c) = 7; d(a) = 6; d(b) = 6; s 5"]
    assert passing(question, *right, "a 6, b 6, c 6", "a 6 b 6 c 7 t 1") == right
    with pytest.raises(fv.FlowvizError, match="label of c too"):
        question.judge("a 6, b 6")


def test_every_minimum_cut_counts():
    question = asked("cut", fv.parse("s a 2\na b 5\nb c 2\nc t 3"), "dinic")
    right = ["s", "{s, a, b}", "a b", "c, t"]
    assert passing(question, *right, "s a", "s a b c", "s a b c t") == right


def test_a_maximum_cut_counts_lower_bounds_less_capacities():
    net = fv.parse("s a 1..9\na b 4..9\nb a 0..1\nb t 2..9")
    question = asked("cut", net, "min-fifo")
    assert passing(question, "s", "s a", "s a b", "s b") == ["s a"]
    assert "capacity 3" in question.judge("s a").message


def test_turners_path_is_counted():
    stops = ["s", *"abcdefgh", "t"]
    path = fv.Network([(v, w, 1 if w == "t" else 2) for v, w in itertools.pairwise(stops)])
    assert asked("relabels", path, "highest-label").answer == "37"
    assert asked("pushes", path, "highest-label").answer == "72"  # after the initial push
    assert asked("relabels", path, "highest-label", relabel="batch").answer == "1"


def test_a_question_must_suit_its_method():
    with pytest.raises(fv.FlowvizError, match="does not suit wave"):
        question_for("stack", METHODS["wave"], {})
