"""The course runs, is stored in its clean form, and says nothing that the real runs contradict."""

import ast
import re
import runpy
from pathlib import Path

import nbformat
import pytest

import flowviz as fv
from flowviz.core.proof import counts, potentials
from flowviz.homework.notation import Notation, written

ROOT = Path(__file__).parent.parent
COURSE = ROOT / "notebooks"
NOTEBOOKS = sorted(COURSE.glob("*.ipynb"))
SCRIPT = runpy.run_path(str(ROOT / "scripts" / "refresh_notebooks.py"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def shown(notebook):
    """Each output's text, and whether it has a picture."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    return [
        (output.get("text") or output.data["text/plain"], "image/png" in output.get("data", ()))
        for output in outputs
    ]


def test_the_course_has_nine_notebooks_and_the_instructors_page():
    assert [path.name[:2] for path in NOTEBOOKS] == [*(f"0{k}" for k in range(9)), "in"]
    assert sum(path.stat().st_size for path in NOTEBOOKS) < 3_500_000


@each_notebook
@pytest.mark.sweep(every=10)
def test_it_runs_and_gives_the_stored_outputs(path):
    fresh = SCRIPT["executed"](path)
    assert "Warning" not in "".join(text for text, _ in shown(fresh))
    SCRIPT["clean"](fresh)
    assert shown(fresh) == shown(nbformat.read(path, 4)), "run scripts/refresh_notebooks.py"


@each_notebook
def test_it_is_stored_with_pictures_and_without_widgets_or_timings(path):
    notebook, text = nbformat.read(path, 4), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert all(set(cell.metadata) == {"slideshow"} for cell in notebook.cells)
    assert "jupyter.widget" not in text
    assert not re.search(r"/(tmp|home|Users|var)/\w", re.sub(r'"image/png": ".*"', "", text))
    for cell in cells(path, "code"):
        assert cell.execution_count
        if re.search(r"fv\.(show|quiz|practice|compare|growth)\(", cell.source):
            assert "image/png" in cell.outputs[-1].data


@each_notebook
def test_code_cells_are_short_and_use_public_names(path):
    for cell in cells(path, "code"):
        assert len(cell.source.splitlines()) <= 8
        assert not re.search(r"\._|from flowviz|import flowviz\.", cell.source)
        assert set(re.findall(r"\bfv\.(\w+)", cell.source)) <= set(fv.__all__)


@each_notebook
def test_no_slide_is_crowded(path):
    slides = []
    for cell in nbformat.read(path, 4).cells:
        kind = cell.metadata.slideshow.slide_type
        if kind in ("slide", "subslide"):
            slides.append([])
        if kind != "skip":
            slides[-1].append(cell)
    for slide in slides:
        text = re.sub(r"\$+[^$]+\$+", "x", " ".join(cell.source for cell in slide))
        assert len(re.findall(r"[\w']+", text)) <= 200, slide[0].source
        assert sum(len(cell.get("outputs", ())) for cell in slide) <= 1, slide[0].source


@each_notebook
def test_links_stay_in_the_course(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    targets = re.findall(r"\]\(([^)]+)\)", prose)
    assert [target for target in targets if not (COURSE / target).is_file()] == []


# What the prose says, against the runs.


class Lecture:
    """A notebook's prose without its markup, and the networks and functions that it defines."""

    def __init__(self, number):
        path = NOTEBOOKS[number]
        prose = " ".join(cell.source for cell in cells(path, "markdown"))
        for markup, plain in (r"\to", "→"), (r"\Phi", "Φ"), (r"\Delta", "Δ"):
            prose = prose.replace(markup, plain)
        self.prose = self.unpinned = re.sub(r"[$*`\\]", "", prose)
        self.names = {}
        for cell in cells(path, "code"):
            for node in ast.parse(cell.source).body:
                if isinstance(node, ast.Import | ast.Assign | ast.FunctionDef):
                    exec(ast.unparse(node), self.names)

    def __getitem__(self, name):
        return self.names[name]

    def says(self, phrase, found, expected=True):
        assert phrase in self.prose
        assert found == expected, phrase
        self.unpinned = self.unpinned.replace(phrase, "")

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        if not error:
            assert re.findall(r"[Ss]teps? \d+.{0,40}", self.unpinned) == []


def moves(trace, first=1, last=None):
    """The moves of these steps, as a student writes them."""
    net = trace.network
    found = (written(event, net) for event in trace.events[first - 1 : last])
    return ", ".join(Notation(net).write(move) for move in found if move)


def move(trace, step):
    return moves(trace, step, step)


def steps(trace, kind):
    return [k for k, event in enumerate(trace.events, 1) if event.kind == kind]


def count(trace, kind):
    return len(steps(trace, kind))


def active(state):
    """(excess, label) of each active node."""
    return {v: (state.excess[v], state.label[v]) for v in state.active}


def stack(state, v):
    return [(arc.tail, amount) for arc, amount in state.in_stack[v]]


def curve(trace, step, which=0):
    return potentials(trace[step])[which].value


def route(arcs):
    return arcs[0].tail + "".join(arc.head for arc in arcs)


def changed(net, arc, capacity):
    return fv.Network([(v, w, capacity if v + w == arc else size) for v, w, size in net.rows()])


def test_the_tour():
    with Lecture(0) as text:
        run = fv.run(fv.example("pipeline"), "fifo")
        text.says("The tag 2/2", move(run, 14), "push a b 2")
        text.says("such as +2", run[14].excess["a"], 2)
        text.says("9 units get through", run.value, 9)


def test_lecture_1():
    with Lecture(1) as text:
        net = text["net"]
        run = fv.run(net, "edmonds-karp")
        ends = [sum(a.capacity for a in arcs) for arcs in (net.leaving["s"], net.entering["t"])]
        text.says("carry 7 units, and the pipes into t can carry 8", ends, [7, 8])
        text.says("at step 8, the value is 3", (steps(run, "path"), run[8].value), ([1, 5, 9], 3))
        text.says("The 2 units on a → d", list(run[8].flow.values()), [2, 1, 2, 0, 1, 0, 3])
        text.says("step 9: the path s → b → d → a → c → t", route(run[9].path), "sbdact")
        text.says("fall to 0 at step 12", move(run, 12), "push d a 2")
        text.says("S = {s, b, d}, and 2 + 3 = 5", (run.cut, run.value), (["s", "b", "d"], 5))
        text.says("3, 3, then 5", [curve(run, k, 1) for k in (1, 5, 9)], [3, 3, 5])
        wider = {
            a.tail + a.head: fv.run(changed(net, a.tail + a.head, a.capacity + 1)).value
            for a in net.arcs
        }
        better = {arc: value for arc, value in wider.items() if value != 5}
        text.says("Only s → a and d → t, each to a value of 6", better, {"sa": 6, "dt": 6})

        broom = fv.family("broom", 10)
        paths, wave = fv.run(broom, "edmonds-karp"), fv.run(broom, "wave-blocking")
        text.says("24 pushes", count(paths, "push"), 24)
        text.says("in one push at step 10", move(wave, 10), "push e f 4")
        text.says("needs 12 pushes", count(wave, "push"), 12)


def test_lecture_2():
    with Lecture(2) as text:
        run, small = (fv.run(text[name], "karzanov-blocking") for name in ("net", "small"))
        text.says("the order of the alphabet", "".join(run[3].order), "abcdef")
        text.says("steps 3 to 11", steps(run, "pass")[:2], [3, 12])
        text.says("c collects 6 from a and 2 from b", stack(run[6], "c"), [("a", 6), ("b", 2)])
        text.says("Only e is left with excess", run[11].active, ("e",))
        text.says("step 13 returns it", move(run, 13), "balance e c 5")
        text.says(
            "At step 18, c is stuck with 3", moves(run, 18, 20), "balance c b 2, balance c a 1"
        )
        text.says("above that 2 from b", stack(run[18], "c"), [("a", 6), ("b", 2)])
        frozen = [move(run, k) for k in (14, 21, 28)]
        text.says("steps 14, 21 and 28, as e, c and b", frozen, [f"freeze {v}" for v in "ecb"])
        text.says("ends with value 8", run.value, 8)
        text.says("the maximum, 9", fv.run(text["net"]).value, 9)

        text.says("frozen at step 8", move(small, 8), "freeze b")
        text.says("At step 12, c has 2 units too many", small[12].excess["c"], 2)
        text.says("2 from b, and a new one, 3 from a", stack(small[12], "c"), [("b", 2), ("a", 3)])
        text.says("Yes, at step 15", (small[15].stage, small[16].stage), ("pushing", "balancing"))


def test_lecture_3():
    with Lecture(3) as text:
        net = text["net"]
        wave, phases = fv.run(net, "wave-blocking"), fv.run(net, "karzanov")
        text.says("blocked at step 17", (move(wave, 17), wave[17].excess["c"]), ("block c", 3))
        text.says("At step 20 it returns all 3 to a", move(wave, 20), "balance c a 3")
        text.says(
            "can pass only 2", moves(wave, 22, 25), "push a d 3, push d f 3, push f t 2, block f"
        )
        text.says("at step 27 it returns 1 to c", move(wave, 27), "balance f c 1")
        text.says("at step 28 the unit", move(wave, 28), "balance c a 1")
        values = fv.run(net, "karzanov-blocking").value, wave.value
        text.says("value 8 and the wave with value 9", values, (8, 9))
        blocked = "".join(wave.events[k - 1].node for k in steps(wave, "block"))
        text.says("There are 5 waves", wave[-1].counts["increase"], 5)
        text.says("they block e, c, f, d and a", blocked, "ecfda")

        text.says("value 8 at step 32", (steps(phases, "add")[0], phases[32].value), (32, 8))
        text.says("with t at level 4", phases[31].level["t"], 4)
        text.says("single path s → b → c → a → d → f → t", route([*phases[35].capacity]), "sbcadft")
        text.says("t is at level 6", phases[35].level["t"], 6)
        stairs = fv.run(fv.family("staircase", 6), "wave")
        text.says("With 6 nodes it needs 5", count(stairs, "layer"), 5)

        net = fv.example("blocking-not-maximum")
        needed = [count(fv.run(net, name), "layer") for name in ("karzanov", "wave")]
        text.says("Karzanov needs 2 and the wave needs 1", needed, [2, 1])
        b_first = fv.Network(sorted(net.rows(), key=lambda row: row[0] == "a"))
        text.says("the wave would choose b", "balance d b 1" in moves(fv.run(b_first, "wave")))


def test_lecture_4():
    with Lecture(4) as text:
        net = text["net"]
        run = fv.run(net, "generic")
        text.says("n = 6 and m = 16", (len(net.nodes), 2 * len(net.arcs)), (6, 16))
        text.says(
            "At step 6, a still has 4", (move(run, 6), run[6].excess["a"]), ("relabel a 3", 4)
        )
        text.says("At step 14, a has label 3 and 2 units", active(run[14]), {"a": (2, 3)})
        text.says("at step 15 it rises above the source", move(run, 15), "relabel a 7")
        text.says("At step 8 only a is active, with label 3", active(run[8]), {"a": (4, 3)})
        text.says("push 2 units down to b", moves(run, 9, 10), "push a b 2, push b d 2")
        text.says("At step 9, Φ rises from 3 to 5", (curve(run, 8), curve(run, 9)), (3, 5))
        text.says("At step 10 it falls to 4", curve(run, 10), 4)
        relabels, _, others = counts(run[-1])
        text.says("44 relabels and 1,152", (relabels.bound, others.bound), (44, 1152))
        text.says("the run makes 3 and 6", (relabels.value, others.value), (3, 6))
        text.says("makes 8 relabels", count(fv.run(net, "generic", labels="zero"), "relabel"), 8)

        path = fv.example("excess-returns")
        text.says("5 of the 8 units", (path.arcs[0].capacity, fv.run(path).value), (8, 3))
        two = "push a b 6, relabel a 5, push a s 2, push b t 3, relabel b 6, push b a 3, push a s 3"
        text.says("Two. Saturate a → b", fv.check(path, two.split(", "), "generic").passed)


def test_lecture_5():
    with Lecture(5) as text:
        fifo, scaling = (fv.run(text["net"], name) for name in ("fifo", "excess-scaling"))
        text.says("At step 18 a phase begins", 18 in steps(fifo, "phase"))
        text.says("at labels 2 and 7", active(fifo[18]), {"b": (2, 2), "a": (2, 7)})
        text.says("Neither will need a relabel", moves(fifo, 18, 23), "push b d 2, push a s 2")
        text.says("by step 22 the dashed curve has fallen to 1", curve(fifo, 22, 1), 1)
        text.says(
            "Δ go 8, 4, 2, 1", [scaling[k].delta for k in steps(scaling, "scale")], [8, 4, 2, 1]
        )
        doubled = [
            k for k in range(5, len(scaling)) if curve(scaling, k) == 2 * curve(scaling, k - 1)
        ]
        text.says("At steps 6, 12 and 17 it is halved", steps(scaling, "scale")[1:], [6, 12, 17])
        text.says("the solid curve doubles", {6, 12, 17} <= set(doubled))

        comb = fv.family("comb", 7)
        along = [count(fv.run(comb, name), "push") - 5 for name in ("fifo", "highest-label")]
        text.says("= 15 pushes", along[0], 15)
        text.says("as it goes: 5 pushes", along[1], 5)
        far_first = fv.Network([*comb.rows()[4::-1], *comb.rows()[5:]])
        text.says("one phase gathers all", count(fv.run(far_first, "fifo"), "phase"), 1)

        both = [{"relabel": "incremental"}, {"relabel": "batch"}]
        single, batch = (fv.run(text["path"], "highest-label", **how) for how in both)
        text.says("stuck at d after step 10", move(single, 10), "push d t 1")
        trail = "".join(single.events[k - 1].arc.head for k in steps(single, "push") if k > 10)
        text.says("It takes 16", (len(trail), trail), (16, "cd" + "cbcd" + "cbabcd" + "cbas"))
        text.says("step 12: one batch", move(batch, 12), "batch")
        text.says("home in 4 pushes", moves(batch, 13).count("push"), 4)
        long = [fv.run(fv.family("turner-path", 40), "highest-label", **how) for how in both]
        text.says("1,483 pushes, and batches to 77", [count(t, "push") for t in long], [1483, 77])
        text.says("there is only one", long[1][-1].counts["batch"], 1)

        gap, plain = (fv.run(fv.example("gap"), "highest-label", gap=on) for on in (True, False))
        text.says("e leave label 1 at step 14", (gap[13].label["e"], gap[14].numb[1]), (1, 0))
        text.says("At step 15, all 5", gap.events[14].labels, dict.fromkeys("abcde", 8))
        text.says("4 relabels, against 17", [count(t, "relabel") for t in (gap, plain)], [4, 17])

        rules, operations = ("fifo", "highest-label", "excess-scaling"), text["operations"]
        helps = {"gap": True}, {"relabel": "periodic"}, {"relabel": "batch"}
        alone = [operations(rule) for rule in rules]
        helped = [operations(rule, **how) for rule in rules for how in helps]
        text.says("within 3% of each other", max(alone) < 1.03 * min(alone))
        text.says("a factor of more than 6", min(alone) > 6 * max(helped))

        dead = [fv.run(fv.example("dead-end"), "fifo", **how) for how in (*both, {"gap": True})]
        pushes = [count(run, "push") for run in dead]
        text.says("18 pushes with single relabels and 12 with batches", pushes[:2], [18, 12])
        text.says("No. The other branch", dead[2].events, dead[0].events)


def test_lecture_6():
    with Lecture(6) as text:
        net = text["net"]
        watched, run = fv.run(net, "min-fifo", feasibility="watch"), fv.run(net, "min-fifo")
        arcs = {(a.tail, a.head): flow for a, flow in watched[16].flow.items()}
        text.says("b(a) = 3 and b(s) = -3", (arcs["s′", "a"], arcs["s", "t′"]), (3, 3))
        text.says("b(t) = 4 and b(d) = -4", (arcs["s′", "t"], arcs["d", "t′"]), (4, 4))
        text.says("At step 16 they are saturated, and the return arc carries 7", arcs["t", "s"], 7)
        text.says("step 17 shows", (steps(watched, "feasible"), watched[17].value), ([17], 7))
        with pytest.raises(fv.NoOptimum, match=r"\{a, b\} must send 5 and can receive 4") as error:
            fv.run(fv.example("infeasible"), "min-fifo")
        text.says("{a, b} must send 5", error.value.trace.certificate.nodes, ("a", "b"))

        text.says("At step 2 the sink refuses the 3", move(run, 2), "pull t a 3")
        text.says("Only 2 fit through b → c", move(run, 9), "pull b c 2")
        text.says("from 7 to 5, at step 18", (run[17].value, run[18].value), (7, 5))
        text.says("climbs above t, and returns", moves(run, 30), "relabel a 7, pull a t 1")
        text.says("The cut {s, c, d}.", (run.cut, run.value), (["s", "c", "d"], 5))
        least = [fv.run(changed(net, "bc", x), "min-fifo").value for x in range(7)]
        text.says("max(7 - x, 4)", least, [max(7 - x, 4) for x in range(7)])
        gap = fv.run(net, "min-fifo", gap=True)
        aside = gap.events[steps(gap, "set_aside")[-1] - 1]
        text.says("a and b aside as soon as label 3", aside, type(aside)(("a", "b"), 3))
        text.says("1 relabel instead of 4", [count(t, "relabel") for t in (gap, run)], [1, 4])

        def links(state):
            used = [a for a, flow in state.flow.items() if flow]
            return {a.tail + a.head for a in used if "′" in a.tail and a.head != "t"}

        crews = fv.run(text["crews"], "min-fifo")
        text.says("step 1: the first plan has 3", (crews[1].value, links(crews[1])), (3, {"A′D"}))
        text.says("takes over D at step 8", move(crews, 8), "pull B′ D 1")
        text.says("for C at step 18", move(crews, 18), "pull A′ C 1")
        text.says("A then C, and the other B then D", links(crews[-1]), {"A′C", "B′D"})
        text.says("flights A and B leave it", (crews.cut, crews.value), (["s", "A", "B"], 2))
        delayed = fv.run(changed(text["crews"], "B′D", 0), "min-fifo")
        text.says("3 crews are needed", delayed.value, 3)


def test_lecture_7():
    with Lecture(7) as text:
        net, mine = text["net"], text["mine"]
        run, fault = fv.run(net, mine), fv.run(net, text["hasty"]).fault
        text.says("b, which has 3 units and an arc with room for 7", "min(3, 7)" in fault.message)
        lucky = fv.run(fv.example("diamond"), text["forward_first"])
        text.says("the maximum, with no fault", (lucky.fault, lucky.value), (None, 6))
        text.says("A relabel must take the minimum", text["failure"].fault.rule, "new label")
        same = fv.first_difference(run, fv.run(net, "fifo", labels="zero"))
        text.says("no difference at all", same, None)
        above = next(state.step for state in run if state.highest > state.n)
        text.says("stops at step 11, where a", (above, move(run, above)), (11, "relabel a 7"))

        text.says(
            "fails under these rules too",
            bool(fv.find_counterexample(text["forward_first"], "any", max_steps=300)),
        )
        by_one, by_two = (text["raising_by"](k) for k in (1, 2))
        text.says("say that it may be a variant", "variant" in fv.run(net, by_one).fault.message)
        text.says("accepts every sound way", fv.run(net, by_one, rules="any").value, run.value)
        endless = fv.run(net, by_two, rules="any", max_steps=400)
        text.says("fails only at its limit of steps", endless.fault.rule, "step limit")
        text.says("the step that broke a label", endless.events[endless.cause - 1].kind, "relabel")
        text.says(
            "e no longer agrees with the flow", text["followed"].fault.rule, "excess and flow"
        )

        def highest(state):
            yield from text["flood"](state)
            while state.active:
                v = max(state.active, key=state.label.get)
                yield from text["operate"](state, v, state.residual_arcs(v))

        failure = fv.find_counterexample(highest, rules="highest-label", tries=30)
        text.says("v = max(state.active, key=state.label.get)", failure, None)


def test_the_homework():
    with Lecture(8) as text:
        text.says("A relabel ends the turn of a", text["verdict"].rule, "front of the queue")
        text.says(f"The whole run is: {moves(fv.run(text['net'], 'fifo'), 4)}.", True)

        run = fv.run(text["exam"], "fifo")
        second = "push c t 2, relabel c 2, push d t 5, relabel d 3"
        text.says("FIFO has finished its first phase", steps(run, "phase")[1:3], [10, 17])
        text.says("c pushes 2 to t and is relabeled to 2", moves(run, 10, 17), second)
        text.says("The queue is c, d again", (run[9].active, run[16].active), (("c", "d"),) * 2)
        text.says("a and b still have label 2", [run[16].label[v] for v in "ab"], [2, 2])
        batch = fv.quiz(text["exam"], "fifo", relabel="batch", ask="batch")
        text.says("7 for a and b, and 8 for c and d", batch.answer("a 7 b 7 c 8 d 8").passed)
        labels = {v: label for v, (_, label) in active(run[40]).items()}
        text.says("b, c and d have labels 2, 5 and 3", labels, {"b": 2, "c": 5, "d": 3})
        text.says("b rises to 4", move(run, 41), "relabel b 4")

        text.says("There are 7", count(fv.run(text["path"], "highest-label"), "relabel"), 7)
        path = fv.Network([(k, k - 1, 5 if k > 1 else 2) for k in range(11, 0, -1)], 11, 0)
        run = fv.run(path, "highest-label")
        trips = [v for k in range(10) for v in range(k + 1, 0, -1)]
        relabeled = [run.events[k - 1].node for k in steps(run, "relabel")]
        text.says("That makes k + 1 relabels", relabeled, [*trips, 10])
        batched = fv.run(path, "highest-label", relabel="batch")
        text.says("Then n - 2 pushes bring", count(batched, "push"), 11 + 10)


@pytest.mark.slow
def test_the_instructors_exports_are_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    prose = "\n".join(cell.source for cell in cells(NOTEBOOKS[-1], "markdown"))
    [code] = re.findall(r"```python\n(.*?)```", prose, re.DOTALL)
    exec(code, {"fv": fv, "trace": fv.run(fv.example("pipeline"), "fifo")})
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".html", ".pdf", ".pdf", ".svg"]


@pytest.mark.parametrize("student", ["your-id", "ada", "20260417"])
def test_the_sample_assignment_can_be_done_and_graded(student, tmp_path):
    file = COURSE / "sample-assignment.toml"
    work = fv.assignment(file, student, tmp_path / "answers.json")
    for name, task in work._instances.items():
        if task.question:
            work.answer(name, task.question.answer)
        else:
            solver = fv.practice(task.trace.network, task.trace.algorithm, **task.trace.options)
            solver.finish()
            work.answer(name, solver.moves)
    grades = fv.grade(file, tmp_path)
    assert grades.results[0].marks == grades.points
