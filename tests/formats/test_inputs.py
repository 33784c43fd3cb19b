"""Small inputs modelled on what users of other flow programs report, with the right answers."""

from pathlib import Path

import pytest

import flowviz as fv

INPUTS = Path(__file__).with_name("inputs")
TERMINALS = {"yed-group.graphml": ("s", "t"), "reverse-capacity.csv": ("1", "3")}
# The maximum flow, and what a note must say.
READ = {
    "count-then-arcs.csv": (5, "taken as the number of nodes"),
    "d3-index-links.json": (3, "positions in the list of nodes"),
    "demand-column.csv": (4, "'demand' is taken as the lower bound"),
    "dot-bounds-label.dot": (3, "a lower bound and a capacity"),
    "gephi-french.csv": (3, "an arc each way"),
    "gml-list-attribute.gml": (4, "set aside: tags"),
    "lower-suffix.csv": (3, "'capacity_min' is taken as the lower bound"),
    "matrix-names-on-right.csv": (3, "capacity matrix"),
    "multi-source-rows.txt": (6, "The source s* is added"),
    "node-capacity.gml": (2, "a → a′"),
    "node-capacity.graphml": (2, "a → a′"),
    "node-demand.json": (4, "set aside: demand"),
    "nst-first-line.txt": (5, "the number of nodes, the source and the sink"),
    "reverse-capacity.csv": (3, "the opposite arc's capacity"),
    "tuple-nodes.edgelist": (3, "The source is (0, 0)"),
    "typed-bounds-comma.txt": (1.5, "'1,5' is taken as the decimal 1.5"),
    "yed-group.graphml": (3, "'label' is taken as the capacity"),
    "yed-no-arrowheads.graphml": (3, "without an arrowhead"),
}
REFUSED = {
    "contest-bounds.txt": "line 2: '1 2 1 5' is ambiguous",
    "dot-label-and-xlabel.dot": "label, xlabel of s → a .* disagree",
    "dot-layout-weight-default.dot": "weight, label of s → a .* disagree",
    "drawio.drawio": "this is a draw.io diagram",
    "lemon.lgf": "this is LEMON",
}


@pytest.mark.parametrize("name", sorted(path.name for path in INPUTS.iterdir()))
def test_an_input_is_read_rightly_or_refused_for_its_real_cause(name):
    if name in REFUSED:
        with pytest.raises(fv.FlowvizError, match=REFUSED[name]):
            fv.load(INPUTS / name)
        return
    net = fv.load(INPUTS / name, *TERMINALS.get(name, ()))
    value, note = READ[name]
    assert fv.run(net).value == value
    assert note in "\n".join(net.notes)
