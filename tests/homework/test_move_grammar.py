"""One right run, in the many ways that people write it."""

import pytest

import flowviz as fv

NET = fv.parse("s a 3\na t 2")
WAYS = [
    "push 2 from a to t\nrelabel a to 4\npush 1 from a to s",
    "Push 2 units from a to t.\nRelabel a to 4.\nPush 1 unit from a back to s.",
    "a -> t: 2\nd(a) = 4\na -> s: 1",
    "a→t 2\nh(a) := 4\na→s 1",
    "a --> t (2)\nh[a] <- 4\na => s (1)",
    "push a t 2\nlift a 4\npush a s 1",
    "- push a t 2\n- relabel a 4\n- push a s 1",
    "* push a t 2\n• relabel a 4\n+ push a s 1",
    "Step 1: push a t 2\nStep 2: relabel a 4\nStep 3: push a s 1",
    "**Step 1.** `push a t 2`\n**Step 2.** `relabel a 4`\n**Step 3.** `push a s 1`",
    "push a t 2, relabel a 4, push a s 1",
    "push a t 2; relabel a 4; push a s 1;",
    "a->t:2,d(a)=4,a->s:1",
    "Push 2 from a to t, then relabel a to 4 and finally push 1 from a to s.",
    "1. push a t 2 2. relabel a 4 3. push a s 1",
    "(1) a -> t: 2\n(2) relabel a from 1 to 4\n(3) a -> s: 1",
    "a pushes 2 to t. a is relabeled to 4. a pushes 1 back to s.",
    "push(a, t, 2) (saturating)\nrelabel(a): d(a) = 4\npush(a, s, 1) (non-saturating)",
    "push from a to t: 2\nrelabel a: 1 -> 4\npush a to s 1",
    "PUSH A T 2\nRELABEL A 4\nPUSH A S 1",
    "send 2 units of flow along a-t\nheight(a): 1 → 4\nsend 1 on edge (a, s)",
    "| 1 | push | a | t | 2 |\n| 2 | relabel | a | 4 |\n| 3 | push | a | s | 1 |",
    "push s a 3\npush a t 2\nrelabel a 4\npush a s 1",
    "Initial pushes:\ns -> a: 3\nPhase 1\na -> t: 2 # a -> t is full\nd(a) = 4\nPhase 2\na -> s: 1",
    "d(s) = 3, d(a) = 1, d(t) = 0\npush s a 3\npush a t 2\nd(a) = 4\npush a s 1\nDone.",
    "relabel s 3\npush 3 from s to a\npush a t 2\nrelabel a 4\npush a s 1",
]


@pytest.mark.parametrize("text", WAYS)
def test_it_is_the_same_run(text):
    ours = fv.check(NET, "push a t 2\nrelabel a 4\npush a s 1")
    verdict = fv.check(NET, text)
    assert verdict and verdict.trace.events == ours.trace.events


@pytest.mark.parametrize("text", WAYS)
def test_a_wrong_label_is_wrong_in_every_way(text):
    assert fv.check(NET, text.replace("4", "5")).rule == "new label"


@pytest.mark.parametrize(
    "text",
    ["augment s a t 2", "s -> a -> t: 2", "Augment along s-a-t by 2.", "push 2 along s, a, t"],
)
def test_a_path_is_written_whole(text):
    for algorithm in "edmonds-karp", "dinic":
        assert fv.check(NET, text, algorithm).trace.value == 2
        assert fv.check(NET, text.replace("2", "1"), algorithm).rule == "bottleneck"


def test_an_arrow_is_the_move_that_the_method_has():
    assert fv.check(NET, "a -> t: 2; a -> s: 1; a is frozen", "karzanov-blocking")
    net = fv.parse("s a 1..5\na t 0..5")
    assert fv.check(
        net, "t -> a: 3, a -> s: 2, d(a) = 4, a -> t: 1", "min-fifo", feasibility=[3, 3]
    )
    assert fv.check(net, "decrease s a t by 2", "min-paths", feasibility=[3, 3])


def test_nodes_may_be_numbers_or_words_of_the_notation():
    net = fv.Network([(1, 2, 3), (2, 3, 2)], 1, 3)
    assert fv.check(net, "push 2 from 2 to 3, d(2) = 4, 2 -> 1: 1")
    assert fv.check(net, "1. 2 -> 3: 2\n2. lift 2 to 4\n3. push 2 1 1")
    assert fv.check(net, "augment 1 2 3 2", "dinic")
    net = fv.parse("s d 2\nd h 2\nh t 1")
    assert fv.check(net, "d -> h: 2; h -> t: 1; h(h) = 3; h -> d: 1; d(d) = 4").line is None


def test_the_initial_pushes_set_the_first_queue():
    net = fv.parse("s a 1\ns b 1\na t 1\nb t 1")
    assert fv.check(net, "push s b 1, push s a 1, push b t 1, push a t 1")
    assert fv.check(net, "push b t 1, push a t 1").rule == "front of the queue"
    assert fv.check(net, "push s b 1, push s b 1").rule == "capacity"
    assert fv.check(net, "push s b 1, push s a 1, a -> t: 1, b -> t: 1", "karzanov")


def test_a_run_from_zero_labels_is_told_so():
    text = "relabel a 1\npush a t 2\nrelabel a 4\npush a s 1"
    verdict = fv.check(NET, text)
    assert (verdict.passed, verdict.line) == (False, 1)
    assert "would be right if the labels started at 0" in verdict.message
    assert "started at 0" not in fv.check(NET, text.replace("4", "5")).message
    assert fv.check(NET, text, labels="zero")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("push 2 from a to z", "no node 'z'"),
        ("d(q) = 4", "no node 'q'"),
        ("push a t 2, relabel a", "line 1"),
        ("a -> t: 2,5", "line 1"),
        ("do not push 2 from a to t", "line 1"),
        ("relabel a: d(t) = 4", "line 1"),
        ("s a 3", "no move 's'"),
        ("a <- t: 2", "line 1"),
        ("a -> " * 5000, "line 1"),
    ],
    ids=lambda text: text[:30],
)
def test_no_word_is_guessed_at(text, words):
    with pytest.raises(fv.FlowvizError, match=words):
        fv.check(NET, text)
