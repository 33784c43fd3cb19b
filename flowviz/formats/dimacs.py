"""The DIMACS formats for maximum flow and for minimum-cost flow."""

import json
import re

from flowviz.core.errors import FlowvizError, quote
from flowviz.core.formatting import fmt
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import exact
from .builder import NetworkBuilder
from .numerals import whole
from .terminals import ROLES
from .text import numbered_lines

_FORMS = {
    "max": {"n": "n NODE s|t", "a": "a TAIL HEAD CAPACITY"},
    "min": {"n": "n NODE SUPPLY", "a": "a TAIL HEAD LOWER CAPACITY COST"},
}
# What DIMACS has no place for goes into comments, which other programs skip.
_OURS = re.compile(r'c flowviz (?:(source|sink) (\d+)|name (\d+) (".*"))\s*')


def read_dimacs(text: str, builder: NetworkBuilder) -> None:
    kind, problem, n, m = "", 0, 0, 0
    names: dict[str, str] = {}
    supplied: dict[str, list[str]] = {"source": [], "sink": []}

    def node(cell: str) -> str:
        if not 1 <= (number := whole(cell) or 0) <= n:
            raise builder.error(f"there is no node {quote(cell)}: the nodes are 1 to {n}.", line)
        return str(number)

    for line, content in numbered_lines(text, builder):
        letter, *cells = content.lower().split(maxsplit=8) or ["c"]
        forms = _FORMS.get(kind, {"p": "p max NODES ARCS"})  # the lines that may come here
        if ours := _OURS.fullmatch(content):
            if ours[1]:
                builder.state(ours[1], node(ours[2]), line)
            else:
                names[node(ours[3])] = _name(ours[4], line, builder)
        elif letter[0] in "c#%":
            continue
        elif letter == "p" and not kind:
            kind, n, m = _problem(cells, line, builder)
            problem, builder.nodes = line, dict.fromkeys(map(str, range(1, n + 1)))
        elif letter not in forms or len(cells) != forms[letter].count(" "):
            expected = forms.get(letter) or "' or '".join(forms.values())
            raise builder.error(f"{quote(content.strip())} should read '{expected}'.", line)
        elif letter == "a":
            given = cells[2] if kind == "max" else cells[2:4]
            builder.add(line, node(cells[0]), node(cells[1]), given)
        elif kind == "max":
            if cells[1] not in ("s", "t"):
                raise builder.error(f"{quote(cells[1])} should be s or t.", line)
            builder.state(ROLES["st".index(cells[1])], node(cells[0]), line)
        else:
            try:
                supply = exact(cells[1])
            except FlowvizError as error:
                raise builder.error(f"the supply {error}.", line) from None
            if supply:
                supplied[ROLES[supply < 0]].append(node(cells[0]))
    if not kind:
        raise builder.error("there is no line 'p max NODES ARCS'.")
    if len(builder.arcs) != m:
        raise builder.error(
            f"this line announces {m} arcs, but {len(builder.arcs)} follow. "
            "Correct the count, or see if the file is cut short.",
            problem,
        )
    if kind == "min":
        builder.note("This is a minimum-cost problem: its costs and supplies are set aside.")
        for role, what in zip(ROLES, ("supply", "demand"), strict=True):
            if len(supplied[role]) == 1:
                builder.convention[role] = supplied[role][0], f"the only node with a {what}"
    if names:
        _rename(names, builder)


def _problem(cells: list[str], line: int, builder: NetworkBuilder) -> tuple[str, int, int]:
    n, m = (*map(whole, cells[1:]), None, None)[:2]
    if len(cells) != 3 or cells[0] not in _FORMS or n is None or m is None:
        text = quote(" ".join(["p", *cells]))
        raise builder.error(f"{text} should read 'p max NODES ARCS' or 'p min NODES ARCS'.", line)
    builder.require_room(n, m, line)
    return cells[0], n, m


def _name(quoted: str, line: int, builder: NetworkBuilder) -> str:
    try:
        return str(json.loads(quoted))
    except ValueError:
        raise builder.error(f"the name {quote(quoted)} is damaged.", line) from None


def _rename(names: dict[str, str], builder: NetworkBuilder) -> None:
    new = {v: names.get(str(v), v) for v in builder.nodes}
    if len(set(new.values())) < len(new):
        raise builder.error("the 'c flowviz name' lines give two nodes one name.")
    builder.aliases = {str(v): name for v, name in new.items()}
    builder.rename(new)


def write_dimacs(net: BaseNetwork) -> str:
    """Return DIMACS max, or for lower bounds DIMACS min with no costs and no supplies."""
    for arc in net.arcs:
        for amount in arc.lower, arc.capacity:
            if not isinstance(amount, int):
                raise FlowvizError(
                    f"DIMACS holds whole numbers only, and the arc {arc.tail} → {arc.head} has "
                    f"{fmt(amount)}. Save the network as JSON or CSV."
                )
    number = {v: k for k, v in enumerate(net.nodes, 1)}
    s, t = number[net.source], number[net.sink]
    bounded = net.has_lower_bounds
    lines = [f"p {'min' if bounded else 'max'} {len(net.nodes)} {len(net.arcs)}"]
    lines += [
        f"c flowviz name {k} {json.dumps(net.name(v))}"
        for v, k in number.items()
        if net.name(v) != str(k)
    ]
    lines.append(f"c flowviz source {s}" if bounded else f"n {s} s")
    lines.append(f"c flowviz sink {t}" if bounded else f"n {t} t")
    for arc in net.arcs:
        amounts = f"{arc.lower} {arc.capacity} 0" if bounded else arc.capacity
        lines.append(f"a {number[arc.tail]} {number[arc.head]} {amounts}")
    return "\n".join(lines) + "\n"
