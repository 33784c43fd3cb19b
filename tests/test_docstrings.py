"""Each public function and class explains itself in NumPy's style, with an example that runs."""

import doctest
import inspect
import re

import pytest

import flowviz as fv
from flowviz.methods import METHODS, OPTIONS

NET = fv.parse("s a 3\na t 2")
ARC = NET.arcs[0]
INSTANCES = {
    "Arc": lambda: ARC,
    "Balance": lambda: fv.Balance(ARC, 1),
    "Block": lambda: fv.Block("a"),
    "Deliver": lambda: fv.Deliver(),
    "FlowvizError": lambda: fv.FlowvizError("why"),
    "Freeze": lambda: fv.Freeze("a"),
    "Moves": lambda: fv.Moves([]),
    "Network": lambda: NET,
    "NoOptimum": lambda: fv.NoOptimum("why", fv.run(NET, "fifo")),
    "Player": lambda: fv.show(NET, "fifo"),
    "Pull": lambda: fv.Pull(ARC, 1),
    "Push": lambda: fv.Push(ARC, 1),
    "Relabel": lambda: fv.Relabel("a", 1),
    "SetLabels": lambda: fv.SetLabels({}),
    "State": lambda: fv.State(fv.run(NET, "fifo")[0]._data),
    "Trace": lambda: fv.run(NET, "fifo"),
}
CLASSES = [name for name in fv.__all__ if name[0].isupper()]
FUNCTIONS = [name for name in fv.__all__ if name not in CLASSES]


def sections(thing):
    parts = re.split(r"^(\w[\w ]*)\n-{3,}$", inspect.cleandoc(thing.__doc__ or ""), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def entries(thing, *headings):
    """The names that these sections describe."""
    text = "".join(sections(thing).get(heading, "") for heading in headings)
    lines = re.findall(r"^(\S[^:\n]*)", text, flags=re.M)
    return {name.strip(" *") for line in lines for name in line.split(",")}


def parameters(function):
    return set(inspect.signature(function).parameters) - {"self", "cls"}


def visible_members(name):
    """Those that Tab completion shows, apart from the members of other libraries' classes."""
    instance = INSTANCES[name]()
    foreign = [cls for cls in type(instance).__mro__ if not cls.__module__.startswith("flowviz")]
    return [
        member
        for member in dir(instance)
        if not member.startswith("_") and not any(hasattr(cls, member) for cls in foreign)
    ]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_its_parameters_result_and_errors(name):
    function = getattr(fv, name)
    assert entries(function, "Parameters", "Other Parameters") >= parameters(function)
    returns_nothing = inspect.signature(function).return_annotation in (None, "None")
    assert returns_nothing or "Returns" in sections(function)
    assert "Raises" in sections(function) or not parameters(function)


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_each_member_that_it_shows(name):
    cls = getattr(fv, name)
    listed = entries(cls, "Parameters", "Attributes")
    for member in set(visible_members(name)) - listed:
        found = getattr(cls, member, None)
        assert inspect.isroutine(found) or isinstance(found, property), f"{member} is not listed"
        assert found.__doc__, f"{member} has no docstring"
        if inspect.isroutine(found):
            assert entries(found, "Parameters") >= parameters(found), member


@pytest.mark.parametrize("name", fv.__all__)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing = getattr(fv, name)
    assert ">>>" in sections(thing).get("Examples", "")
    members = [getattr(thing, m, None) for m in visible_members(name)] if name in CLASSES else []
    documented = [m for m in members if inspect.isroutine(m) or isinstance(m, property)]
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    for part in thing, *documented:
        text = part.__doc__ or ""
        runner.run(doctest.DocTestParser().get_doctest(text, {"fv": fv}, name, None, 0))
    assert runner.failures == 0


def test_the_docstring_of_run_names_every_method_and_option():
    assert [name for name in METHODS if f'"{name}"' not in fv.run.__doc__] == []
    assert entries(fv.run, "Other Parameters") == set(OPTIONS)
