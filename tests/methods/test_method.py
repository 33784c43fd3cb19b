"""A method has all its parts, and nothing outside its folder asks which method it is."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

import flowviz as fv
from flowviz.methods import METHODS
from flowviz.methods.fifo import FifoOrder, fifo
from flowviz.methods.parts.excess_scaling import ScalingRules
from flowviz.methods.parts.push_relabel.order import Order
from flowviz.methods.push_relabel import push_relabel_method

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
