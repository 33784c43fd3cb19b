"""A whole run as JSON, in format 1. Loading one runs no code from the file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowviz.api.trace import Trace
from flowviz.core import certificates, limits
from flowviz.core.errors import FlowvizError, quote
from flowviz.core.events import Event, Finish, Stop
from flowviz.core.method import METHODS, Method, method_named
from flowviz.core.network import Network
from flowviz.core.numbers import exact, plain
from flowviz.core.recorder import Recorder
from flowviz.core.source_lines import FunctionSource, SourceLine, Variables
from flowviz.formats import parse
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.network_json import (
    FORMAT,
    check_format,
    decode,
    lay_out,
    read_document,
    to_object,
)
from flowviz.formats.text import read_file, to_text
from flowviz.running.variables import Replay

from .events import need, read_event, write_event
from .soundness import check_event, proves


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
    functions: dict[FunctionSource, int] = {}
    events, net = [], trace.network
    for index, (event, place) in enumerate(zip(record.events, record.lines, strict=True)):
        if event.kind == "transform":
            net = record.setup.transformed.net  # it has every node of the given network
        entry = write_event(event, net)
        if place and _is_in_function(place):
            entry["code"] = [functions.setdefault(place.function, len(functions)), place.line]
        if found := variables(index):
            entry["variables"] = dict(found)
        events.append(entry)
    document = {
        "format": FORMAT,
        "algorithm": trace.algorithm,
        "rules": record.setup.method.name,
        "own": record.by_student,
        "options": {name: _write_option(value) for name, value in record.options.items()},
        "network": to_object(trace.network),
        "code": [{"name": function.name, "lines": function.lines} for function in functions],
        "events": events,
    }
    return lay_out(document, "events")


def _is_in_function(place: SourceLine) -> bool:
    return place.line >= 0 and (place.line < len(place.function.lines) or not place.function.lines)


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
    builder = NetworkBuilder(name)
    document = decode(to_text(content, builder), builder)
    if isinstance(document, dict) and "format" in document:
        check_format(document, builder)
    if not isinstance(document, dict) or not {"format", "events"} <= document.keys():
        raise builder.error(
            "this is not a trace: it needs 'format' and 'events'. For a network, use load."
        )
    where = None
    try:
        recorder = _recorder(document)
        functions = [_function(item) for item in need(document.get("code", []), list, "code")]
        for k, entry in enumerate(need(document["events"], list, "events"), 1):
            where = f"event {k}"
            event = read_event(need(entry, dict, "the event"), recorder)
            check_event(event, recorder)
            recorder.add(event, _place(entry, functions), _variables(entry))
    except FlowvizError as error:
        raise builder.error(str(error), where) from None
    if "rules" not in document:
        _certify(recorder)
    trace = recorder.trace()
    replayable = not trace._record.by_student and not callable(recorder.options.get("select"))
    started = recorder.store.setup is recorder.store.given and recorder.store.counts
    return recorder.trace(Replay(trace)) if replayable and started else trace


def _recorder(document: Mapping[str, Any]) -> Recorder:
    algorithm = need(document.get("algorithm"), str, "algorithm")
    by_student = need(document.get("own", algorithm not in METHODS), bool, "own")
    method = method_named(document.get("rules", algorithm if algorithm in METHODS else "generic"))
    if not by_student and algorithm != method.name:
        raise FlowvizError(f"the algorithm {quote(algorithm)} does not go with {method.name}.")
    options = _options(need(document.get("options", {}), dict, "options"), method)
    return Recorder(
        _network(document.get("network")), method, options, algorithm if by_student else None
    )


def _options(given: dict[str, Any], method: Method) -> dict[str, Any]:
    if isinstance(rule := given.get("select"), dict):
        given["select"] = AbsentRule(need(rule.get("function"), str, "function"))
    if isinstance(flow := given.get("feasibility"), list):
        given["feasibility"] = [exact(amount) for amount in flow]
    return method.with_defaults(given)


def _network(given: object) -> Network:
    if isinstance(given, str):
        return parse(given)
    builder = NetworkBuilder("network")
    read_document(need(given, dict, "network"), builder)
    net = builder.network()
    net.notes = tuple(builder.notes)  # as they were saved
    return net


def _function(item: object) -> FunctionSource:
    fields = need(item, dict, "a function")
    lines = [need(line, str, "a line of code") for line in need(fields.get("lines"), list, "lines")]
    return FunctionSource(need(fields.get("name"), str, "name"), tuple(lines))


def _place(entry: Mapping[str, Any], functions: list[FunctionSource]) -> SourceLine | None:
    match entry.get("code"):
        case None:
            return None
        case [int(k), int(line)] if 0 <= k < len(functions):
            if _is_in_function(place := SourceLine(functions[k], line)):
                return place
    raise FlowvizError(f"'code' is {quote(entry['code'])}, which is no line of a function.")


def _variables(entry: Mapping[str, Any]) -> Variables:
    given = need(entry.get("variables", {}), dict, "variables")
    return tuple((name, need(text, str, name)) for name, text in given.items())


def _certify(recorder: Recorder) -> None:
    """The contract has no event for a certificate, so a run by another program is given its own."""
    last: Event | None = recorder.events[-1] if recorder.events else None
    if not isinstance(last, Finish | Stop) and recorder.store.setup is recorder.store.given:
        proof = certificates.certify(recorder.state)
        if proves(proof, recorder):
            recorder.add(proof)
