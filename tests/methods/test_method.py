"""A method has all its parts, and nothing outside its folder asks which method it is."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

import flowviz as fv
from flowviz.core.events import Select
from flowviz.core.rules import Illegal
from flowviz.methods import METHODS, set_up
from flowviz.methods.dinic import DinicPhaseRules
from flowviz.methods.fifo import FifoOrder, fifo
from flowviz.methods.parts.excess_scaling import ScalingRules
from flowviz.methods.parts.push_relabel.order import Order
from flowviz.methods.parts.scale import Scale
from flowviz.methods.push_relabel import discharge, push_relabel_method
from flowviz.running.student import run_student

PACKAGE = Path(fv.__file__).parent


def test_an_order_without_its_reason_is_refused():
    class Silent(Order):
        due = out_of_turn = bound = structures = FifoOrder.due

    with pytest.raises(TypeError, match=r"lacks Silent\.why_chosen"):
        push_relabel_method("silent", "Silent", fifo, Silent)


def test_a_legal_event_without_a_sentence_or_an_effect_is_refused():
    with pytest.raises(TypeError, match=r"LabelData\.on_scale, LabelExplanation\.on_scale"):
        replace(METHODS["fifo"], rules=ScalingRules)


def names_compared(source):
    tests = (ast.Compare, ast.MatchValue)
    found = [
        n for test in ast.walk(ast.parse(source)) if isinstance(test, tests) for n in ast.walk(test)
    ]
    return [
        node.value for node in found if isinstance(node, ast.Constant) and node.value in METHODS
    ]


def test_nothing_outside_the_methods_tests_the_name_of_a_method():
    assert names_compared("if method.name in ('fifo', 'wave'): pass") == ["fifo", "wave"]
    outside = [path for path in PACKAGE.rglob("*.py") if PACKAGE / "methods" not in path.parents]
    assert {p.name: found for p in outside if (found := names_compared(p.read_text("utf-8")))} == {}


def test_a_node_that_is_being_discharged_keeps_its_turn():
    def lowest_label(state, opt):
        while state.queue:
            v = min(state.queue, key=state.label.get)
            yield Select(v)
            yield from discharge(state, v, opt)

    class LowestOrder(FifoOrder):
        def due(self):
            return sorted(self.state.queue, key=self.state.label.get)[:1]

    class StrictOrder(LowestOrder):
        discharges = False

    def fault(order):
        method = push_relabel_method("lowest", "Lowest label", lowest_label, order)
        net = fv.parse("s a 4\na b 2\na c 2\nb t 2\nc t 2")
        return run_student(method.steps, set_up(net, method, {}, True), 100).failure

    assert not fault(LowestOrder) and "so it is the turn of b, not a" in fault(StrictOrder)


def test_the_rules_of_phases_ask_a_subclass_about_its_own_events():
    class Scaling(DinicPhaseRules):
        def on_scale(self, event):
            if event.delta != 4:
                raise Illegal("first Δ", "Δ starts at 4.")

    rules = Scaling(fv.run(fv.example("diamond"), "dinic")[0])
    assert "scale" in Scaling.kinds()
    assert rules.judge(Scale(4)) is None and rules.judge(Scale(3)).rule == "first Δ"


def strings_in(node, constants):
    """The strings in an expression, and in the module's constants that it names."""
    for part in ast.walk(node):
        if isinstance(part, ast.Constant) and isinstance(part.value, str):
            yield part.value
        elif isinstance(part, ast.Name) and part.id in constants:
            yield from strings_in(constants[part.id], {})


def test_each_name_of_a_rule_that_is_compared_is_the_name_of_some_fault():
    compared, given = set(), set()
    for path in PACKAGE.rglob("*.py"):
        module = ast.parse(path.read_text("utf-8"))
        assignments = [node for node in module.body if isinstance(node, ast.Assign)]
        constants = {ast.unparse(node.targets[0]): node.value for node in assignments}
        for node in ast.walk(module):
            match node:
                case ast.Compare(left=ast.Attribute(attr="rule"), comparators=[other]):
                    compared.update(strings_in(other, constants))
                case ast.Call(func=ast.Name(id="Illegal" | "Stop"), args=[rule, *_]):
                    given.update(strings_in(rule, {}))
                case ast.Assign(targets=[ast.Tuple(elts=[ast.Name(id="rule"), _])], value=pair):
                    given.update(strings_in(pair, {}))
    assert len(compared) > 15 and compared - given == set()
