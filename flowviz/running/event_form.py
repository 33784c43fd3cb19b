"""Checks that a student yields an event, and that each of its fields has the declared type."""

import inspect
import math
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields
from fractions import Fraction
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

from flowviz.core.errors import FlowvizError
from flowviz.core.events import KINDS, Event
from flowviz.core.formatting import brief, fmt
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.numbers import INF, Number, exact
from flowviz.core.rules import Illegal
from .amounts import is_number

_EXAMPLE = "an event such as Push(arc, amount) or Relabel(node, label)"


@cache
def fields_of(kind: str) -> list[tuple[str, Any, bool]]:
    """Return the name and the type of each field, and whether it is required."""
    hints = get_type_hints(KINDS[kind])
    return [(f.name, hints[f.name], f.default is MISSING) for f in fields(KINDS[kind])]


def well_formed(given: object, net: BaseNetwork) -> Event:
    """Return the event with plain, checked fields. Raise `Illegal` for anything else."""
    if inspect.isgenerator(given):
        text = f"This yields the generator {given.__name__} itself. Write `yield from` to run it."
        raise Illegal("not an event", text)
    if not isinstance(given, Event) or type(given) not in KINDS.values():
        raise Illegal("not an event", f"This yields {shown(given)}. Yield {_EXAMPLE}.")
    values = {k: _field(getattr(given, k), hint, k, net) for k, hint, _ in fields_of(given.kind)}
    return type(given)(**values)


def _field(value: Any, hint: Any, name: str, net: BaseNetwork) -> Any:
    """Return the value as the type `hint`. Text is left for the method's rules to judge."""
    if hint is Arc:
        return _arc(value, net)
    if hint is Node:
        return as_node(value, net)
    if hint == Number:  # Any number may be 0, except for an amount to send or to scale by.
        zero = is_number(value) and value == 0 and name not in ("amount", "delta")
        return 0 if zero else as_amount(value)
    if hint is int and name in ("label", "labels", "gap"):  # Labels have messages of their own.
        return _label(value)
    if hint is int and not isinstance(value, int):
        raise Illegal("not an event", f"A {name} is given by its number, not by {shown(value)}.")
    origin, parts = get_origin(hint), get_args(hint)
    if origin is tuple:
        if not isinstance(value, Iterable):
            what = {Node: "nodes", Arc: "arcs"}.get(parts[0], name)
            raise Illegal("not an event", f"The {what} are {shown(value)}, not a sequence.")
        return tuple(_field(item, parts[0], name, net) for item in value)
    if origin is Mapping:
        if not isinstance(value, Mapping):
            raise Illegal("not an event", f"The {name} are {shown(value)}, not a dict.")
        return {as_node(v, net): _field(item, parts[1], name, net) for v, item in value.items()}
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
    except ValueError:  # Python refuses to print an int with too many digits.
        return f"a {type(value).__name__}"
