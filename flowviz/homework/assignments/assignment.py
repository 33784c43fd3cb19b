"""The reader of an assignment file, which holds a title and problems in TOML."""

import hashlib
import json
import os
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flowviz.api.load import parse
from flowviz.api.network import Network
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.formatting import brief, fmt
from flowviz.core.method import Method
from flowviz.core.numbers import Number, exact
from flowviz.formats import read
from flowviz.homework.questions import QUESTIONS, question_for
from flowviz.homework.reading import read_text
from flowviz.methods import OPTIONS, method_named, with_defaults

Settings = Mapping[str, Any]
FORMAT = 2
_OPTIONS = tuple(name for name, option in OPTIONS.items() if option.is_plain_choice)
_GENERATED = ("nodes", "moves", "contains")
_MARKING = ("refusals", "wrong_move_cost", "partial_credit")
_KEYS = ("name", "ask", "algorithm", "points", "text", "network", *_GENERATED, *_OPTIONS)


@dataclass(frozen=True)
class Problem:
    """One problem. Without a `network`, each student gets one that fits the last three fields."""

    name: str
    ask: str  # This is "run", or a kind of question.
    algorithm: str
    options: Mapping[str, Any]
    points: Number
    text: str
    network: Network | None
    nodes: int
    moves: tuple[int, int]
    contains: str

    @property
    def method(self) -> Method:
        return method_named(self.algorithm)

    @property
    def worth(self) -> str:
        return "1 point" if self.points == 1 else f"{fmt(self.points)} points"


@dataclass(frozen=True)
class Assignment:
    file: str
    title: str
    seed: str
    feedback: bool  # If true, students learn at once whether an answer to a question is right.
    problems: tuple[Problem, ...]
    refusals: str = "full"  # With "rule", a refusal names the broken rule without the numbers.
    wrong_move_cost: Number = 0
    partial_credit: bool = False

    @property
    def version(self) -> str:
        """A digest of all the settings that determine the students' instances."""
        facts = []
        for p in sorted(self.problems, key=lambda problem: problem.name):
            rows = p.network.rows() if p.network else ()
            arcs = [f"{v} {w} {lower} {cap}" for v, w, (lower, cap) in rows]
            settings = [p.name, p.ask, p.algorithm, p.options, p.nodes, p.moves, p.contains]
            facts.append(settings + arcs)
        text = json.dumps([self.seed, facts], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:12]


def load_assignment(path: str | os.PathLike[str]) -> Assignment:
    text, file = read_text(path, guess=False)
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        quotes = " Use straight quotes, not “curly” ones." if "“" in text else ""
        raise FlowvizError(f"{file} is not TOML: {brief(str(error), 120)}.{quotes}") from None
    where = file
    try:
        require_format(form := table.get("format", 1), FORMAT)
        _require_keys(table, ("format", "title", "seed", "feedback", *_MARKING, "problem"))
        entries = table.get("problem")
        if not (isinstance(entries, list) and entries and all(type(e) is dict for e in entries)):
            raise FlowvizError("There are no problems. Begin each with the line [[problem]].")
        title = _get(table, "title", str, "Homework")
        seed = str(_get(table, "seed", str | int, ""))
        feedback = _get(table, "feedback", bool, False)
        marking = _marking(table)
        problems: dict[str, Problem] = {}
        for number, entry in enumerate(entries, 1):
            where = f"{file}, problem {number}"
            problem = _problem(entry, number, form)
            if problems.setdefault(problem.name, problem) is not problem:
                raise FlowvizError(f"Another problem has the name {problem.name!r} too.")
    except FlowvizError as error:
        raise FlowvizError(f"{where}: {error}") from None
    return Assignment(file, title, seed, feedback, tuple(problems.values()), *marking)


def require_format(given: object, known: int) -> None:
    if type(given) is not int or given < 1:
        raise FlowvizError(f"format is {brief(repr(given))}; it must be {known}.")
    if given > known:
        raise FlowvizError(
            f"This is format {brief(str(given))}, and this flowviz reads format {known}. "
            "Upgrade flowviz."
        )


def _marking(table: Settings) -> tuple[str, Number, bool]:
    """Read the settings for marking. They change no instance, so the version omits them."""
    refusals = _get(table, "refusals", str, "full")
    if refusals not in ("full", "rule"):
        raise unknown("kind of refusals", refusals, ("full", "rule"))
    cost = exact(_get(table, "wrong_move_cost", int | float, 0))
    if not 0 <= cost <= 1000:
        raise FlowvizError(f"wrong_move_cost is {table['wrong_move_cost']}; it must be 0 to 1000.")
    return refusals, cost, _get(table, "partial_credit", bool, False)


def _problem(entry: Settings, number: int, form: int) -> Problem:
    if misplaced := [key for key in _MARKING if key in entry]:
        raise FlowvizError(f"{misplaced[0]} holds for all problems. Put it above the first one.")
    _require_keys(entry, _KEYS)
    if "algorithm" not in entry:
        raise FlowvizError('Name its method, as in algorithm = "fifo".')
    method = method_named(entry["algorithm"])
    options = with_defaults(method, {key: entry[key] for key in _OPTIONS if key in entry})
    options = {key: options[key] for key in _OPTIONS if key in options}
    ask = _get(entry, "ask", str, "run")
    if ask not in ("run", *QUESTIONS):
        raise unknown("question", ask, ("run", *QUESTIONS))
    if ask != "run":
        question_for(ask, method, options)
    elif not method.by_hand.operations:
        raise FlowvizError(
            f"A run of {method.name} cannot be worked in the notebook. Choose push-relabel, "
            "minimum flow by pulls, Karzanov or the wave."
        )
    points = exact(_get(entry, "points", int | float, 1))
    if not 0 <= points <= 1000:
        raise FlowvizError(f"points is {entry['points']}; it must be from 0 to 1000.")
    network = None
    if "network" in entry:
        if clash := [key for key in _GENERATED if key in entry]:
            raise FlowvizError(f"{clash[0]} describes generated networks, and network gives one.")
        text = _get(entry, "network", str, "")
        network = _format_1_network(text) if form == 1 else parse(text)
    nodes = _get(entry, "nodes", int, 6)
    if not 4 <= nodes <= 12:
        raise FlowvizError(f"nodes is {nodes}; it must be from 4 to 12.")
    return Problem(
        name=str(_get(entry, "name", str | int, number)).strip() or str(number),
        ask=ask,
        algorithm=method.name,
        options=options,
        points=points,
        text=_get(entry, "text", str, "").strip(),
        network=network,
        nodes=nodes,
        moves=_moves(entry, method, options, nodes),
        contains=_contains(entry, method, options),
    )


def _format_1_network(text: str) -> Network:
    """Read a network as format 1 does, if it can, and note when format 2 would differ."""
    try:
        builder = read("", text, basic=True)
        network = builder.build(Network)
    except FlowvizError:
        return parse(text)
    with suppress(FlowvizError):
        if parse(text) == network:
            return network
    builder.guess(
        "Part of this network's text is not used. To use it, begin the assignment with format = 2."
    )
    return builder.build(Network)


def _moves(entry: Settings, method: Method, options: Settings, n: int) -> tuple[int, int]:
    """Read the range for the number of moves. The default is close to the usual number."""
    usual = 2 * (n - 1) + (n - 2 if options.get("labels") == "zero" else 0)
    band = [usual - n // 4, usual + n // 3] if method.by_hand.operations else [1, 10 * n]
    match entry.get("moves", band):
        case [int(least), int(most)] if 0 < least <= most:
            return least, most
        case given:
            raise FlowvizError(f"moves is {brief(repr(given))}. Write a range like [10, 14].")


def _contains(entry: Settings, method: Method, options: Settings) -> str:
    """Read the operation that a run must contain. The default is the one the method teaches."""
    known = list(method.by_hand.moves(options))
    if options.get("gap") and "relabel" in known:
        known.insert(0, "gap")
    known.append("pull" if method.problem == "minimum" else "push")
    contains: str = _get(entry, "contains", str, known[0])
    if contains not in known:
        raise unknown(f"{method.name} operation", contains, known)
    return contains


def _require_keys(table: Settings, known: tuple[str, ...]) -> None:
    for key in table:
        if key not in known:
            raise unknown("setting", key, known)


def _get(table: Settings, key: str, kind: Any, default: Any) -> Any:
    value = table.get(key, default)
    if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
        wanted = {bool: "true or false", int: "a whole number", int | float: "a number"}
        text = wanted.get(kind, "text in quotes")
        raise FlowvizError(f"{key} is {brief(repr(value))}; it must be {text}.")
    return value
