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
STAND_INS = ("c", "u", "weight", "w", "value", "label")  # the capacity, if nothing else is
NOT_CAPACITY = {"", "cost", "flow", "length", "distance", "time", "price", "index", "key"}


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without case, units and filler: 'From node' is 'from', 'Capacity (t/h)' 'capacity'."""
    bare = re.sub(r"\(.*?\)|\[.*?\]", " ", name[:80])
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).lower())
    glued = r"(?<=..)(?:node|vertex|bound|id)$"
    return " ".join(re.sub(glued, "", word) for word in words if word not in _FILLER)


def ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Which of the names are those of the tail and the head."""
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


def capacities(names: Sequence[str]) -> list[str]:
    """The names that best say 'capacity'. More than one is a tie."""
    names = [name for name in names if not is_lower(name)]
    ranks = (
        [name for name in names if key(name) == "capacity"],
        [name for name in names if key(name) in CAPACITY],
        [name for name in names if _mentions_capacity(key(name).split())],
    )
    return next((rank for rank in ranks if rank), [])


def _mentions_capacity(words: list[str]) -> bool:
    if {"residual", "remaining", "used", "unit", "units"} & set(words):
        return False
    return any(word.startswith(_CAPACITY_STEMS) for word in words) or (
        len(words) == 2 and words[0] in CAPACITY and words[1] in ("flow", "limit", "cap")
    )
