"""An event as a JSON object. Each field is written by its type in `core/events.py`."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeVar, cast, get_args, get_origin

from flowviz.core.errors import FlowvizError, quote, unknown
from flowviz.core.events import KINDS, Balance, Event, Move, Moves
from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.numbers import Number, exact, json_number, tidy
from flowviz.core.recorder import Recorder
from flowviz.running.event_form import fields_of

T = TypeVar("T")
_WORDS = {
    str: "text",
    int: "a whole number",
    list: "a list",
    dict: "an object",
    bool: "true or false",
}
_MOVES = [kind for kind, cls in KINDS.items() if issubclass(cls, Move)]
# Sums of capacities may be longer than `exact` lets a capacity be.
_RATIO = re.compile(r"-?\d{1,2000}/[1-9]\d{0,2000}", re.ASCII)


def need(value: object, kind: type[T], what: str) -> T:
    """Return a value of the file, after checking that it has exactly this type."""
    if type(value) is not kind:
        found = "missing" if value is None else quote(value)
        raise FlowvizError(f"{what} is {found}; it must be {_WORDS[kind]}.")
    return value


def write_event(event: Event, net: BaseNetwork) -> list[dict[str, Any]]:
    """Return an event's entries. `Moves` gives a count and then plain moves, for other readers."""
    if isinstance(event, Moves):
        moves = [_entry(move, net) for move in event.moves]
        return [{"kind": event.kind, "count": len(moves)}, *moves]
    return [_entry(event, net)]


def _entry(event: Event, net: BaseNetwork) -> dict[str, Any]:
    entry: dict[str, Any] = {"kind": event.kind}
    for name, hint, _ in fields_of(event.kind):
        if hint is Arc:
            arc = event.along if isinstance(event, Move) else getattr(event, name)
            entry |= _write(arc, Arc, net)
        else:
            entry[name] = _write(getattr(event, name), hint, net)
    return entry


def _write(value: Any, hint: Any, net: BaseNetwork) -> Any:
    if hint is Arc:
        return {"arc": value.index, "from": net.name(value.tail), "to": net.name(value.head)}
    if hint is Node:
        return net.name(value)
    if hint is int:
        return int(value)
    if hint == Number:
        return json_number(value if isinstance(value, int | Fraction) else exact(value))
    if get_origin(hint) is tuple:
        return [_write(item, get_args(hint)[0], net) for item in value]
    if get_origin(hint) is Mapping:
        return {net.name(v): _write(item, get_args(hint)[1], net) for v, item in value.items()}
    return value


def read_event(entry: Mapping[str, Any], later: Iterator[object], recorder: Recorder) -> Event:
    """Return the event of an entry. For `Moves`, take the moves from the `later` entries."""
    kind = need(entry.get("kind"), str, "kind")
    if kind not in KINDS:
        raise FlowvizError(f"{unknown('kind of event', kind, KINDS)} A newer flowviz may know it.")
    if kind == Moves.kind:
        return Moves(tuple(_moves(need(entry.get("count"), int, "count"), later, recorder)))
    # A certificate is about the given network, even if it ends the feasibility stage.
    net = recorder.data.given.net if kind == "finish" else recorder.state.net
    values = {
        name: _read(entry if hint is Arc else entry.get(name), hint, name, net)
        for name, hint, required in fields_of(kind)
        if required or name in entry
    }
    if KINDS[kind] is Balance:
        values["arc"] = values["arc"].reverse
    return KINDS[kind](**values)


def _moves(count: int, later: Iterator[object], recorder: Recorder) -> Iterator[Move]:
    for _ in range(count):
        entry = next(later, None)
        if not isinstance(entry, dict) or entry.get("kind") not in _MOVES:
            raise FlowvizError(f"count is {quote(count)}, but fewer moves follow.")
        yield cast(Move, read_event(entry, later, recorder))


def _read(value: Any, hint: Any, what: str, net: BaseNetwork) -> Any:
    if hint is Arc:
        return _arc(need(value, dict, what), net)
    if hint is Node:
        return net.node(need(value, str, what))
    if hint == Number:
        return _number(value, what)
    origin, parts = get_origin(hint), get_args(hint)
    if origin is tuple:
        return tuple(_read(item, parts[0], what, net) for item in need(value, list, what))
    if origin is Mapping:
        items = need(value, dict, what).items()
        return {net.node(v): _read(item, parts[1], what, net) for v, item in items}
    if origin is Literal:
        if value not in parts:
            raise unknown(what, value, parts)
        return value
    return need(value, hint, what)


def _number(value: object, what: str) -> Number:
    if type(value) is int:
        return value
    if isinstance(value, str) and _RATIO.fullmatch(value):
        return tidy(Fraction(value))
    try:
        return exact(value)
    except FlowvizError as error:
        raise FlowvizError(f"in {what}, {error}.") from None


def _arc(entry: Mapping[str, Any], net: BaseNetwork) -> Arc:
    index = need(entry.get("arc"), int, "arc")
    if not 0 <= index < len(net.arcs):
        raise FlowvizError(f"there is no arc {quote(index)}; the network has {len(net.arcs)}.")
    ends = need(entry.get("from"), str, "from"), need(entry.get("to"), str, "to")
    for arc in net.arcs[index], net.arcs[index].reverse:
        if ends == (arc.tail, arc.head):
            return arc
    raise FlowvizError(
        f"arc {index} is {net.arcs[index]}, and does not join {' and '.join(map(quote, ends))}."
    )
