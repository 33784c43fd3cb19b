"""A whole run as JSON, in format 1. Loading one runs no code from the file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .. import limits
from ..errors import FlowvizError, quote
from ..events import Event, Finish, Stop
from ..exact import exact, plain
from ..listing import Listing, Place, Variables
from ..methods import METHODS, Method, method_named
from ..network import Network
from ..recorder import Recorder
from ..replay import Replay
from ..theory import certificates
from ..trace import Trace
from . import parse
from .draft import Draft
from .event_json import need, read_event, write_event
from .network_json import FORMAT, check_format, decode, lay_out, read_document, to_object
from .soundness import check_event, proves
from .text import read_file, to_text


@dataclass(frozen=True)
class AbsentRule:
    """Stands for a user's `select` function, of which a file keeps only the name."""

    __name__: str

    def __call__(self, *_: object) -> None:
        raise FlowvizError(
            f"A saved trace does not hold the function {self.__name__}. Pass it again."
        )


def dumps(trace: Trace) -> str:
    record = trace._record
    variables = record.variables
    if isinstance(variables, Replay):  # what a replay can find again is not stored
        variables = variables._trace._record.variables
    listings: dict[Listing, int] = {}
    events, net = [], trace.network
    for index, (event, place) in enumerate(zip(record.events, record.places, strict=True)):
        if event.kind == "transform":
            net = record.board.transformed.net  # it has every node of the given network
        entry = write_event(event, net)
        if place and _is_in_listing(place):
            entry["code"] = [listings.setdefault(place.listing, len(listings)), place.line]
        if found := variables(index):
            entry["variables"] = dict(found)
        events.append(entry)
    document = {
        "format": FORMAT,
        "algorithm": trace.algorithm,
        "rules": record.board.method.name,
        "own": record.own,
        "options": {name: _write_option(value) for name, value in record.options.items()},
        "network": to_object(trace.network),
        "code": [{"name": listing.name, "lines": listing.lines} for listing in listings],
        "events": events,
    }
    return lay_out(document, "events")


def _is_in_listing(place: Place) -> bool:
    return place.line >= 0 and (place.line < len(place.listing.lines) or not place.listing.lines)


def _write_option(value: Any) -> Any:
    if callable(value):
        return {"function": getattr(value, "__name__", type(value).__name__)}
    return [plain(exact(amount)) for amount in value] if isinstance(value, list) else value


def load_trace(path: Any) -> Trace:
    """Open a saved run: a path, an open file, or the JSON itself as text or bytes."""
    if isinstance(path, bytes) or (
        isinstance(path, str) and path.lstrip("\ufeff \t\r\n")[:1] == "{"
    ):
        name, content = "", path
    elif isinstance(path, str | os.PathLike) or hasattr(path, "read"):
        name, content = read_file(path, limits.TRACE_BYTES)
    else:
        raise FlowvizError(f"load_trace needs a file or JSON text, not {quote(path)}.")
    draft = Draft(name)
    document = decode(to_text(content, draft), draft)
    if isinstance(document, dict) and "format" in document:
        check_format(document, draft)
    if not isinstance(document, dict) or not {"format", "events"} <= document.keys():
        raise draft.error(
            "this is not a trace: it needs 'format' and 'events'. For a network, use load."
        )
    where = None
    try:
        recorder = _recorder(document)
        listings = [_listing(item) for item in need(document.get("code", []), list, "code")]
        for k, entry in enumerate(need(document["events"], list, "events"), 1):
            where = f"event {k}"
            event = read_event(need(entry, dict, "the event"), recorder)
            check_event(event, recorder)
            recorder.add(event, _place(entry, listings), _variables(entry))
    except FlowvizError as error:
        raise draft.error(str(error), where) from None
    if "rules" not in document:
        _certify(recorder)
    trace = recorder.trace()
    replayable = not trace._record.own and not callable(recorder.options.get("select"))
    started = recorder.store.board is recorder.store.given and recorder.store.counts
    return recorder.trace(Replay(trace)) if replayable and started else trace


def _recorder(document: Mapping[str, Any]) -> Recorder:
    algorithm = need(document.get("algorithm"), str, "algorithm")
    own = need(document.get("own", algorithm not in METHODS), bool, "own")
    method = method_named(document.get("rules", algorithm if algorithm in METHODS else "generic"))
    if not own and algorithm != method.name:
        raise FlowvizError(f"the algorithm {quote(algorithm)} does not go with {method.name}.")
    options = _options(need(document.get("options", {}), dict, "options"), method)
    return Recorder(_network(document.get("network")), method, options, algorithm if own else None)


def _options(given: dict[str, Any], method: Method) -> dict[str, Any]:
    if isinstance(rule := given.get("select"), dict):
        given["select"] = AbsentRule(need(rule.get("function"), str, "function"))
    if isinstance(flow := given.get("feasibility"), list):
        given["feasibility"] = [exact(amount) for amount in flow]
    return method.settle(given)


def _network(given: object) -> Network:
    if isinstance(given, str):
        return parse(given)
    draft = Draft("network")
    read_document(need(given, dict, "network"), draft)
    net = draft.network()
    net.notes = tuple(draft.notes)  # as they were saved
    return net


def _listing(item: object) -> Listing:
    fields = need(item, dict, "a listing")
    lines = [need(line, str, "a line of code") for line in need(fields.get("lines"), list, "lines")]
    return Listing(need(fields.get("name"), str, "name"), tuple(lines))


def _place(entry: Mapping[str, Any], listings: list[Listing]) -> Place | None:
    match entry.get("code"):
        case None:
            return None
        case [int(k), int(line)] if 0 <= k < len(listings):
            if _is_in_listing(place := Place(listings[k], line)):
                return place
    raise FlowvizError(f"'code' is {quote(entry['code'])}, which is no line of a listing.")


def _variables(entry: Mapping[str, Any]) -> Variables:
    given = need(entry.get("variables", {}), dict, "variables")
    return tuple((name, need(text, str, name)) for name, text in given.items())


def _certify(recorder: Recorder) -> None:
    """The contract has no event for a certificate, so a run by another program is given its own."""
    last: Event | None = recorder.events[-1] if recorder.events else None
    if not isinstance(last, Finish | Stop) and recorder.store.board is recorder.store.given:
        proof = certificates.certify(recorder.state)
        if proves(proof, recorder):
            recorder.add(proof)
