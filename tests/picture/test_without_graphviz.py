"""Where PyGraphviz has no wheel, it is not installed, and networks are still drawn."""

import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

import pytest
from overlaps import faults
from packaging.requirements import Requirement
from typed_networks import TEXTBOOK, layered, matching, sparse, typed

import flowviz as fv
from flowviz.picture.geometry import node_positions
from flowviz.picture.geometry.layouts import graphviz
from flowviz.picture.network_scene import bare_scene


@pytest.fixture
def notes(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    caches = graphviz.is_installed, node_positions._arrange
    for cache in caches:
        cache.cache_clear()
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield caught
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize("layout", node_positions.LAYOUTS)
def test_each_layout_places_each_node_and_the_note_comes_once(notes, layout):
    odd = fv.parse("s a 1\nb t 1\nx y 2\na a 1", "s", "t")
    for net in fv.parse("s t 1"), odd, matching(1)[0], layered(2)[0], sparse(3, 40, 70):
        at = node_positions.positions_of(net, layout)
        assert len(set(at.values())) == len(net.nodes)
        assert at[net.source][0] < at[net.sink][0]
    assert ["PyGraphviz is not installed" in str(note.message) for note in notes] == [True]


@pytest.mark.parametrize("name", TEXTBOOK)
@pytest.mark.sweep(every=8)
def test_nothing_overlaps_in_a_textbooks_network(notes, name):
    assert not faults(bare_scene(typed(TEXTBOOK[name])))


def test_a_network_with_positions_needs_no_note(notes):
    fv.example("pipeline").figure()
    assert not notes


@pytest.mark.slow
def test_a_typed_network_is_played_and_exported(tmp_path):
    code = """
import sys; sys.modules["pygraphviz"] = None
import flowviz as fv
for text in "s a 3\\na b 1\\ns b 2\\nb t 4\\na t 1", "s a 1..3\\na t 2":
    fv.show(fv.parse(text))._repr_mimebundle_()
    fv.export(fv.run(fv.parse(text), "dinic"), "run.html")
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and done.stderr.count(b"PyGraphviz is not installed") == 1


@pytest.mark.parametrize(
    ("host", "has_wheel"),
    {
        "CPython linux x86_64": True,
        "CPython linux aarch64": True,
        "CPython darwin arm64": True,
        "CPython darwin x86_64": True,
        "CPython win32 AMD64": True,
        "CPython win32 ARM64": False,
        "CPython linux armv7l": False,
        "CPython freebsd14 amd64": False,
        "CPython emscripten wasm32": False,
        "PyPy linux x86_64": False,
    }.items(),
)
def test_it_is_required_only_where_it_has_a_wheel(host, has_wheel):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    required = map(Requirement, project["project"]["dependencies"])
    marker = next(r.marker for r in required if r.name == "pygraphviz")
    names = "platform_python_implementation", "sys_platform", "platform_machine"
    assert marker.evaluate(dict(zip(names, host.split(), strict=True))) == has_wheel
