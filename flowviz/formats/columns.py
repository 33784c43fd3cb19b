"""The usual names for the columns of a table and the attributes of an arc."""

import re
from collections.abc import Sequence
from functools import lru_cache

_FILLER = {"node", "vertex", "id", "name", "city", "arc", "edge", "bound", "of", "the", "ij"}
_TAILS = ("from", "tail", "source", "src", "origin", "start", "begin", "von", "de")
_HEADS = (
    *("to", "head", "target", "dst", "dest", "destination", "end", "sink", "tgt"),
    *("nach", "vers"),
)
_PAIRS = (
    *(("u", "v"), ("v", "w"), ("i", "j"), ("1", "2"), ("v 1", "v 2"), ("n 1", "n 2")),
    *(("sender", "receiver"), ("departure", "arrival"), ("supplier", "customer")),
    *(("predecessor", "successor"), ("parent", "child"), ("upstream", "downstream")),
    *(("origen", "destino"), ("origine", "destination"), ("quelle", "ziel"), ("start", "ziel")),
)
CAPACITY = ("capacity", "capacities", "cap", "upper", "ub", "max", "maximum")
_CAPACITY_STEMS = ("capaci", "kapazit", "bandwidth")
_LOWER = ("lower", "lb", "low", "min", "minimum", "l")
_OTHER_LOWER = re.compile(
    r"l b|lbound|(?:min|low)(?:cap|capacity|flow)|(?:cap|flow)min|at least"
    r"|mindest(?:fluss|menge|kapazität)?|untere (?:schranke|grenze)|untergrenze|borne inférieure"
)
_SIGNS_OF_LOWER = (
    *(*_LOWER[:-1], "lo", "lwr", "minimal", "minimale", "minimo", "minima", "mínimo", "mínima"),
    *("demand", "required", "requirement", "req", "mandatory", "must", "bedarf", "demanda"),
)
_AMOUNTS = ("flow", "limit", "amount", "quantity", "qty", "volume", "load", "throughput", "units")
_BACK = (
    *("reverse", "reversed", "rev", "back", "backward", "backwards", "bwd", "opposite", "return"),
    *("ba", "ji", "vu", "inverse", "retour", "rück", "zurück", "gegenrichtung"),
)
# Quantities other than flow. A name such as 'min speed' or 'max cost' is no bound on the flow.
_MEASURES = (
    *("cost", "price", "toll", "fee", "time", "duration", "delay", "latency", "length", "len"),
    *("distance", "dist", "speed", "width", "height", "depth", "weight", "temperature", "temp"),
    *("pressure", "voltage", "elevation", "zoom", "x", "y", "lat", "lon", "year", "date", "cut"),
    *("utilization", "utilisation", "ratio", "factor", "percent", "pct", "class", "type"),
)
STAND_INS = ("c", "u", "weight", "w", "value", "label")  # the capacity, if nothing else is
NOT_CAPACITY = {"", "cost", "flow", "length", "distance", "time", "price", "index", "key"}


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    bare = re.sub(r"\(.*?\)|\[.*?\]", " ", name[:80])
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).lower()))


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """Strip a name of case, units and filler: 'From node' gives 'from', and 'Cap (t/h)' 'cap'."""
    glued = r"(?<=..)(?:node|vertex|bound|id)$"  # as in 'fromnode' and 'lowerbound'
    return " ".join(re.sub(glued, "", word) for word in _words(name) if word not in _FILLER)


def ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Return the indices of the tail's name and the head's, or None if either is missing."""
    keys = [key(name) for name in names]
    tail = next((keys.index(name) for name in _TAILS if name in keys), None)
    head = next((keys.index(name) for name in _HEADS if name in keys), None)
    if tail is not None and head is not None:
        return tail, head
    for first, second in _PAIRS:
        if first in keys and second in keys:
            return keys.index(first), keys.index(second)
    return None


def is_tail(name: str) -> bool:
    return key(name) in _TAILS


def is_head(name: str) -> bool:
    return key(name) in _HEADS


def is_lower(name: str) -> bool:
    first, *rest = key(name).split() or [""]
    return first in _LOWER and all(word in (*CAPACITY, "flow", "limit") for word in rest)


def may_be_lower(name: str) -> bool:
    """Return whether a name like 'demand' is a lower bound, provided another is the capacity."""
    words = key(name).split()
    signs = [word for word in words if word in _SIGNS_OF_LOWER]
    plain = all(word in (*signs, *_AMOUNTS) or _is_capacity(word) for word in words)
    bracketed = _is_capacity(key(name)) and re.search(r"(?i)[(\[](min|minimum|lower)\W*$", name)
    return bool((signs and plain) or bracketed or _OTHER_LOWER.fullmatch(key(name)))


def is_reverse(name: str, capacity: Sequence[str] = ()) -> bool:
    """Return whether this is the opposite arc's capacity, as 'back weight' is beside 'weight'."""
    text = " ".join(word for word in _words(name) if word not in _FILLER)
    bracketed = re.findall(r"(?<=[(\[])\w+(?=[)\]])", name.lower())
    text = re.sub(r"\b(?:r|rev|reverse|back|rück)(?=[ck]ap)|\bto from\b|\bb a\b", "back ", text)
    words = [*text.split(), *(word for word in bracketed if word in _BACK)]
    rest = [word for word in words if word not in _BACK]
    if len(rest) == len(words) or may_be_lower(" ".join(rest)):
        return False
    return _says_capacity(rest) or " ".join(rest) in filter(None, map(key, capacity))


def end_limited(name: str) -> int | None:
    """Return 0 for a name such as 'from capacity', 1 for 'to capacity', and otherwise None."""
    words = key(name).split()
    if len(words) != 2 or not any(word == "cap" or word.startswith("capaci") for word in words):
        return None
    return 0 if any(map(is_tail, words)) else 1 if any(map(is_head, words)) else None


def is_of_nodes(name: str) -> bool:
    """Return whether this is a name such as 'node capacity'."""
    text = re.sub(r"\b(node|vertex)(?=cap)", r"\1 ", " ".join(_words(name)))
    names_nodes = any(word in ("node", "nodes", "vertex") for word in text.split())
    return names_nodes and _says_capacity(key(text).split())


def doubt(name: str) -> str:
    """Return why numbers under this name cannot be set aside, or "" if they can."""
    words = key(name).split()
    if is_of_nodes(name):
        return "may be the capacity of either end. If so, name it 'from capacity' or 'to capacity'."
    rest = " ".join(word for word in words if word not in _BACK)
    if rest != key(name) and (is_lower(rest) or may_be_lower(rest)):
        return "may be a lower bound of the opposite arc. If so, give that arc its own row."
    if key(name) in ("reverse", "back", "backward", "opposite"):
        return "may be the capacity of the opposite arc. If so, name it 'reverse capacity'."
    if words[1:] and words[0] in _LOWER[:-1] and set(words).isdisjoint(_MEASURES):
        return "may be a lower bound. If so, name it 'lower'."
    return ""


def is_harmless(name: str) -> bool:
    """Return whether this is known not to bound the flow, as a cost or a serial number is."""
    harmless = (*NOT_CAPACITY, *_MEASURES, *STAND_INS, "penwidth", "fontsize", "minlen", "unnamed")
    return any(word in harmless for word in key(name).split() or [""])


def capacities(names: Sequence[str]) -> list[str]:
    """Return the names that say 'capacity' most clearly. More than one is a tie."""
    names = [name for name in names if _says_capacity(key(name).split()) and may_be_capacity(name)]
    names = [name for name in names if not may_be_lower(name)] or names
    exact = [name for name in names if key(name) == "capacity"]
    return exact or [name for name in names if key(name) in CAPACITY] or names


def may_be_capacity(name: str) -> bool:
    """Return False for the name of a lower bound, a reverse capacity or a node's capacity."""
    of_nodes = is_of_nodes(name) or end_limited(name) is not None
    return not (is_lower(name) or is_reverse(name) or of_nodes)


def rivals(names: Sequence[str]) -> list[str]:
    """Return all the names that could be the capacity, and not only the clearest."""
    of_flow = (name for name in names if set(_words(name)).isdisjoint(_MEASURES))
    return [name for name in of_flow if capacities([name]) and not may_be_lower(name)]


def node_capacities(names: Sequence[str]) -> list[str]:
    """Return the names, among a node's attributes, that could be its capacity."""
    return [n for n in names if is_of_nodes(n) or rivals([n]) or key(n) == "throughput"]


def _is_capacity(word: str) -> bool:
    return word in CAPACITY or word.startswith(_CAPACITY_STEMS)


def _says_capacity(words: list[str]) -> bool:
    if {"residual", "remaining", "used", "unit", "units"} & set(words):
        return False
    if any(word.startswith(_CAPACITY_STEMS) for word in words):
        return True
    plain = set(words) <= {*CAPACITY, "flow", "limit", "forward", "fwd", "ab", "1", "2"}
    return plain and any(word in CAPACITY for word in words)
