"""A whole run as JSON, in format 1. Loading one runs no code from the file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowviz.core import certificates, limits
from flowviz.core.errors import FlowvizError, quote
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import exact, json_number
from flowviz.core.recorder import Recorder
from flowviz.core.recording import Recording
from flowviz.core.source_lines import FunctionSource, SourceLine, Variables
from flowviz.formats import network_json, read
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.text import read_file, to_text
from flowviz.methods import METHODS, method_named, rules_named, set_up
from flowviz.running.variables import with_replay
from .events import need, read_event, write_event
from .soundness import event_fault, proves


@dataclass(frozen=True)
class AbsentRule:
    """A stand-in for a user's function among the options, of which a file keeps only the name."""

    __name__: str

    def __call__(self, *_: object) -> None:
        raise FlowvizError(
            f"A saved trace does not hold the function {self.__name__}. Pass it again."
        )


def dumps(recording: Recording) -> str:
    """Return a run as JSON. The variables that a replay can find again are not stored."""
    setup = recording.setup
    functions: dict[FunctionSource, int] = {}
    events: list[dict[str, Any]] = []
    net = setup.net
    for index, (event, source) in enumerate(zip(recording.events, recording.lines, strict=True)):
        if event.kind == "transform":
            net = setup.transformed.net  # It has every node of the given network too.
        entry, *moves = write_event(event, net)
        if source and _is_in_function(source):
            entry["code"] = [functions.setdefault(source.function, len(functions)), source.line]
        if found := recording.variables.get(index):
            entry["variables"] = dict(found)
        events += entry, *moves
    document = {
        "format": network_json.FORMAT,
        "algorithm": recording.algorithm,
        "rules": setup.method.name,
        "own": setup.by_student,
        "options": {name: _write_option(value) for name, value in setup.options.items()},
        "network": network_json.to_object(setup.net),
        "code": [{"name": function.name, "lines": function.lines} for function in functions],
        "events": events,
    }
    return network_json.lay_out(document, "events")


def _is_in_function(source: SourceLine) -> bool:
    lines = source.function.lines  # There are none if the function's source was not found.
    return source.line >= 0 and (source.line < len(lines) or not lines)


def _write_option(value: Any) -> Any:
    if callable(value):
        return {"function": getattr(value, "__name__", type(value).__name__)}
    return [json_number(exact(amount)) for amount in value] if isinstance(value, list) else value


def read_trace(path: Any, cls: type[BaseNetwork]) -> Recording:
    """Return the run in a file or a text, on a network of the given class."""
    is_json = isinstance(path, str) and path.lstrip("\ufeff \t\r\n").startswith("{")
    if is_json or isinstance(path, bytes):
        name, content = "", path
    elif isinstance(path, str | os.PathLike) or hasattr(path, "read"):
        name, content = read_file(path, limits.TRACE_BYTES)
    else:
        raise FlowvizError(f"load_trace needs a file or JSON text, not {quote(path)}.")
    builder = NetworkBuilder(name)
    document = network_json.decode(to_text(content, builder, advise=False), builder)
    if isinstance(document, dict) and "format" in document:
        network_json.check_format(document, builder)
    if not isinstance(document, dict) or not {"format", "events"} <= document.keys():
        raise builder.error(
            "this is not a trace: it needs 'format' and 'events'. For a network, use load."
        )
    where = None
    try:
        recorder = _recorder(document, cls)
        functions = [_function(item) for item in need(document.get("code", []), list, "code")]
        entries = enumerate(need(document["events"], list, "events"), 1)
        later = (entry for _, entry in entries)
        for k, entry in entries:
            where = f"event {k}"
            event = read_event(need(entry, dict, "the event"), later, recorder)
            if fault := event_fault(event, recorder):
                raise FlowvizError(f"{fault}. The file is damaged.")
            recorder.add(event, _source_line(entry, functions), _variables(entry))
    except FlowvizError as error:
        raise builder.error(str(error), where) from None
    if "rules" not in document:
        _certify(recorder)
    started = recorder.data.setup is recorder.data.given and recorder.data.counts
    return with_replay(recorder.recording()) if started else recorder.recording()


def _recorder(document: Mapping[str, Any], cls: type[BaseNetwork]) -> Recorder:
    algorithm = need(document.get("algorithm"), str, "algorithm")
    by_student = need(document.get("own", algorithm not in METHODS), bool, "own")
    named = rules_named if by_student else method_named
    method = named(document.get("rules", algorithm if algorithm in METHODS else "generic"))
    if not by_student and algorithm != method.name:
        raise FlowvizError(f"the algorithm {quote(algorithm)} does not go with {method.name}.")
    stored = need(document.get("options", {}), dict, "options")
    options = {name: _read_option(value) for name, value in stored.items()}
    net = _network(document.get("network"), cls)
    return Recorder(set_up(net, method, options, by_student), algorithm)


def _read_option(value: object) -> object:
    if isinstance(value, dict):
        return AbsentRule(need(value.get("function"), str, "function"))
    return [exact(amount) for amount in value] if isinstance(value, list) else value


def _network(given: object, cls: type[BaseNetwork]) -> BaseNetwork:
    if isinstance(given, str):
        return read("", given).build(cls)
    builder = NetworkBuilder("network")
    network_json.read_document(need(given, dict, "network"), builder)
    net = builder.build(cls)
    net.notes = tuple(builder.notes)  # Keep the saved notes, without those that `build` adds.
    return net


def _function(item: object) -> FunctionSource:
    fields = need(item, dict, "a function")
    lines = [need(line, str, "a line of code") for line in need(fields.get("lines"), list, "lines")]
    return FunctionSource(need(fields.get("name"), str, "name"), tuple(lines))


def _source_line(entry: Mapping[str, Any], functions: list[FunctionSource]) -> SourceLine | None:
    match entry.get("code"):
        case None:
            return None
        case [int(k), int(line)] if 0 <= k < len(functions):
            if _is_in_function(source := SourceLine(functions[k], line)):
                return source
    raise FlowvizError(f"'code' is {quote(entry['code'])}, which is no line of a function.")


def _variables(entry: Mapping[str, Any]) -> Variables:
    given = need(entry.get("variables", {}), dict, "variables")
    return tuple((name, need(text, str, name)) for name, text in given.items())


def _certify(recorder: Recorder) -> None:
    """Add a certificate, if one holds, to another program's run, which need not end with one."""
    if not recorder.is_over and recorder.data.setup is recorder.data.given:
        proof = certificates.certify(recorder.state)
        if proves(proof, recorder):
            recorder.add(proof)
