"""The words with which a column, an attribute or a heading says which way an edge runs."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from flowviz.core.errors import quote
from . import columns
from .reporter import Reporter, Where

Way = Literal["forward", "back", "both"]
NO_ARROWHEAD = "An edge that is drawn without an arrowhead is taken to run both ways."

_YES = ("yes", "y", "true", "t", "1", "x")
_NO = ("no", "n", "false", "f", "0")
_TWO_WAY = (
    *("undirected", "bidirectional", "bi directional", "bidirected", "both ways", "two way"),
    *("twoway", "2 way", "non orienté", "non dirigé", "ungerichtet", "no dirigido", "no dirigida"),
    *("<->", "<=>", "↔"),
)
_ONE_WAY = (
    *("directed", "unidirectional", "one way", "oneway", "1 way", "orienté", "dirigé"),
    *("gerichtet", "dirigido", "dirigida", "->", "-->", "=>", "→"),
)
_WAYS: dict[str, Way] = {
    **dict.fromkeys([*_TWO_WAY, "--", "both", "mutual", "two", "to, from", "from, to"], "both"),
    **dict.fromkeys([*_ONE_WAY, "forward", "forwards", "one", "single", "to", "1"], "forward"),
    **dict.fromkeys(["back", "backward", "backwards", "reverse", "from", "-1", "<-", "←"], "back"),
}
_ALSO_TWO_WAY = ("reversible", "symmetric", "bidir", "both directions", "duplex")
_BASIC_TWO_WAY = ("undirected", "bidirectional", "both", "both ways", "two way", "mutual")
_COLUMNS = ("direction", "dir", "flow direction", "arrows", "richtung", "sens", "sentido")
_SPEAKS_OF_DIRECTION = re.compile(
    r"directed|directional|direcionad|orient[éae][dt]?[oa]?\b|dirig[éi]|gericht|ориентир|[有无無]向"
    r"|non dirett|skierowan|orientovan|irányít|yönsüz|방향"
)


def _word(value: object) -> str:
    text = "" if value is None else quote(value) if isinstance(value, int) else str(value)
    return re.sub(r"(?<=\w)[-_](?=\w)", " ", text.strip().lower()).removesuffix(".0")


def _flag(name: str) -> tuple[Way, Way] | None:
    """Return what yes and no mean under a name such as 'directed', or None if it is no flag."""
    key = columns.key(name).removeprefix("is ")
    if key in _ONE_WAY:
        return "forward", "both"
    return ("both", "forward") if key in (*_TWO_WAY, "both", "mutual", *_ALSO_TWO_WAY) else None


def is_one_way(name: str) -> bool:
    """Return whether this is a street map's flag 'oneway', which is empty for two-way streets."""
    return columns.key(name).replace(" ", "").endswith("oneway")


def is_direction(name: str, values: Iterable[object]) -> bool:
    """Return whether a column gives directions. For 'Type', say, only the values can tell."""
    key = columns.key(name)
    if key in _COLUMNS or _flag(name):
        return True
    words = {_word(text) for text in {value for value in values if isinstance(value, str)}} - {""}
    if key.rpartition(" ")[2] in ("type", "kind", "typ", "tipo", "orientation"):
        return any(w in (*_TWO_WAY, *_ONE_WAY) or _SPEAKS_OF_DIRECTION.search(w) for w in words)
    return words <= _WAYS.keys() and not words.isdisjoint(_TWO_WAY)


def is_way(text: str) -> bool:
    """Return whether a word gives a direction even without a heading, as 'both' does."""
    return _word(text) in (*_TWO_WAY, *_ONE_WAY, "both")


def way_of(name: str, value: object, where: Where, reporter: Reporter) -> Way | None:
    """Return the direction that a value gives, or None if it is empty. Refuse an unknown one."""
    word, flag = _word(value), _flag(name)
    if word in ("", "nan"):
        return "both" if value == "" and is_one_way(name) else None
    if flag and word in _YES + _NO:
        return flag[word in _NO]
    if word in _WAYS:
        return _WAYS[word]
    choices = "yes or no" if flag else "directed, undirected or back"
    raise reporter.error(
        f"{quote(name)} holds {quote(value)}, which is no direction that flowviz knows. "
        f"Write {choices}, or remove {quote(name)} if it does not say which way the flow may go.",
        where,
    )


def is_basic(name: str, values: Iterable[object]) -> bool:
    """Return whether this column marks two-way arcs for a `basic` builder."""
    flags = "directed", *_BASIC_TWO_WAY
    return columns.key(name) in flags or any(is_basic_two_way(name, value) for value in values)


def is_basic_two_way(name: str, value: object) -> bool:
    key, word = columns.key(name), str(value).lower().removesuffix(".0")
    if key in ("type", "direction"):
        return columns.key(word) in (_BASIC_TWO_WAY if key == "direction" else ("undirected",))
    words = _NO if key == "directed" else _YES
    return key in ("directed", *_BASIC_TWO_WAY) and word in (*words, *_BASIC_TWO_WAY)


def way_of_arrows(*, at_tail: bool, at_head: bool) -> Way:
    """Return the direction in which an edge is drawn. No arrowhead, or two, means both ways."""
    return "both" if at_tail == at_head else "forward" if at_head else "back"


def declared(data: Mapping[Any, Any], reporter: Reporter) -> Way | None:
    """Return the way that a graph declares for its edges. Its key 'direction' is for layout."""
    for name, value in data.items():
        plain = isinstance(name, str) and isinstance(value, str | int)
        if plain and (_flag(name) or (name == "type" and is_direction(name, [value]))):
            return way_of(name, value, None, reporter)
    return None


def says_undirected(line: str) -> bool:
    """Return whether a title or a comment is like 'Undirected graph' or 'directed: false'."""
    pattern = r"\W*(?:(?:graph|type|edges|an?)\W+)?(?:undirected\b|directed\W+(?:false|no)\W*$)"
    return bool(re.match(pattern, line, re.IGNORECASE))
