"""Whether what a student's generator yields is an event at all."""

import dataclasses
import inspect
import math
import reprlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flowviz.core.errors import FlowvizError
from flowviz.core.events import KINDS, Event
from flowviz.core.formatting import brief, fmt
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.numbers import INF, Number, exact
from flowviz.core.rules import Illegal
from .amounts import is_number

_EXAMPLE = "an event such as Push(arc, amount) or Relabel(node, label)"


def well_formed(given: object, net: BaseNetwork) -> Event:
    """The event with plain, checked fields. Raises `Illegal` for anything else."""
    if inspect.isgenerator(given):
        text = f"This yields the generator {given.__name__} itself. Write `yield from` to run it."
        raise Illegal("not an event", text)
    if not isinstance(given, Event) or type(given) not in KINDS.values():
        raise Illegal("not an event", f"This yields {shown(given)}. Yield {_EXAMPLE}.")
    fields = {f.name: getattr(given, f.name) for f in dataclasses.fields(given)}
    return type(given)(**{name: _field(name, value, net) for name, value in fields.items()})


def _field(name: str, value: Any, net: BaseNetwork) -> Any:
    match name:
        case "arc":
            return _arc(value, net)
        case "node":
            return as_node(value, net)
        case "amount" | "delta":
            return as_amount(value)
        case "phi":
            return 0 if is_number(value) and value == 0 else as_amount(value)
        case "face" if not isinstance(value, int):
            raise Illegal("not an event", f"A face is given by its number, not by {shown(value)}.")
        case "label" | "gap":
            return _label(value)
        case "labels" if isinstance(value, Mapping):
            return {as_node(v, net): _label(d) for v, d in value.items()}
        case "arcs" | "nodes" | "layers" | "walks":
            if not isinstance(value, Iterable):
                raise Illegal("not an event", f"The {name} are {shown(value)}, not a sequence.")
            part = {"layers": "nodes", "walks": "arcs"}.get(name, name[:-1])
            return tuple(_field(part, item, net) for item in value)
    return value


def _arc(value: object, net: BaseNetwork) -> Arc:
    if not isinstance(value, Arc):
        text = f"{shown(value)} is not an arc. Take one from state.arcs(v), or give two nodes."
        raise Illegal("not an arc", text)
    if (value if value.forward else value.reverse) not in net.arcs[value.index : value.index + 1]:
        raise Illegal("not an arc", f"{value} is an arc of another network. Use the state's own.")
    return value


def as_node(value: object, net: BaseNetwork) -> Node:
    try:
        return net.node(net.name(value))
    except (KeyError, TypeError):
        raise Illegal("not a node", f"{shown(value)} is not a node of this network.") from None


def as_amount(value: object) -> Number:
    if inspect.isgenerator(value):
        call = f"{value.__name__}(…)"
        text = f"The amount is the generator {call}. Write `yield from {call}` to get its result."
        raise Illegal("forgotten yield", text)
    if isinstance(value, float) and math.isinf(value):
        raise Illegal("exact amounts", f"The amount is {fmt(value)}; it must be finite.")
    if not is_number(value) or value != value:
        text = f"The amount {shown(value)}, a {type(value).__name__}, is not a number."
        raise Illegal("exact amounts", text)
    try:
        amount = exact(value)
    except FlowvizError as error:
        raise Illegal("exact amounts", f"The amount is too long: {error}.") from None
    if amount <= 0:
        raise Illegal("positive amount", f"The amount is {fmt(amount)}; it must be above 0.")
    return amount


def _label(value: Any) -> int:
    if not is_number(value):
        raise Illegal("whole labels", f"The label {shown(value)} is not a number.")
    if value in (INF, -INF) or value % 1 != 0:
        parts = value.as_integer_ratio() if isinstance(value, Fraction) else [float(value)]
        text = f"A label is a whole number, not {'/'.join(map(shown, parts))}."
        raise Illegal("whole labels", text)
    if abs(int(value)) > 10**18:
        raise Illegal("labels below 2n", "This label is far beyond 2n.")
    return int(value)


def shown(value: object) -> str:
    try:
        return brief(str(value)) if is_number(value) else reprlib.repr(value)
    except ValueError:  # an int with too many digits
        return f"a {type(value).__name__}"
