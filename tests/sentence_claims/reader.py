"""The table of clauses, and the reader that splits a sentence into them.

The picture beside a sentence shows the state after the step. So the check of a clause with a verb
in the present tense is given that state alone.
"""

import re
from fractions import Fraction
from typing import NamedTuple

CLAUSES = []
_WHOLE = r"(?:\d{2,3}(?:,\d{3})+|\d(?:,\d{3}){2,}|\d{1,4})(?!\d)"  # grouped from five digits on
_NUMBER = rf"−?(?:{_WHOLE}(?:/{_WHOLE}|\.\d+)?|∞)"
_SUM = rf"{_NUMBER}(?: [+−] {_NUMBER})*"
_NAME = r"(?!It\b)\w+′*"
_NODE = rf"(?:[Nn]ode |arc )?{_NAME}"
_RISE = rf"\d+ → \d+ at {_NODE}"
_SENT = rf"{_NUMBER} from {_NODE} to {_NODE}"
_EXCESS = rf"{_NUMBER} → {_NUMBER} at {_NODE}"
_PRESENT = re.compile(
    r"\b(is|are|has|have|holds|can|must|go|leads?|lies|keeps|makes?|takes|waits|leaves?|enters?"
    r"|saturates|counts?|carr(y|ies)|comes?|join|runs)\b"
)


def number(text):
    return float("inf") if text == "∞" else Fraction(text.replace("−", "-").replace(",", ""))


def total(text):
    return sum(number(term) for term in text.replace(" − ", " + −").split(" + "))


class Shown(list):
    """A list as a sentence gives it, perhaps with its middle or its end left out."""

    def __eq__(self, whole):
        whole = list(whole)
        if "…" in self:
            return self[:-2] == whole[: len(self) - 2] and self[-1] == whole[-1]
        if more := re.fullmatch(r"(\d+) more", self[-1]):
            return self[:-1] == whole[: -int(more[1])]
        return list(self) == whole


def _without_nouns(text):
    return re.sub(r"\b([Nn]odes?|arc) ", "", text)


def _items(text):
    return Shown(re.split(", | and ", _without_nouns(text)))


def _room(text):
    """The terms and the result of "min(5 − 2, 4) = 3", "5 − 2 = 3" or "3"."""
    workings, _, result = text.rpartition(" = ")
    terms = re.split("[,;] ", (workings or result).removeprefix("min(").removesuffix(")"))
    return terms, number(result)


def _in_words(item):
    return rf"{item}(?:(?:, {item})* and (?:\d+ more|{item}))?"


_PARTS = {
    "N": (_NUMBER, number),
    "C": (rf"{_NUMBER} → {_NUMBER}", lambda text: tuple(map(number, text.split(" → ")))),
    "S": (_SUM, total),
    "M": (rf"(?:(?:min\({_SUM}(?:[,;] {_SUM})+\)|{_SUM}) = )?{_NUMBER}", _room),
    "V": (_NODE, _without_nouns),
    "L": ("(?:nodes? )?" + _in_words(_NAME), _items),
    "R": (_in_words(_RISE), _items),
    "T": (_in_words(_SENT) + "(?: amounts)?", lambda text: _items(text.removesuffix(" amounts"))),
    "E": (_in_words(_EXCESS), _items),
    "P": (rf"{_NAME}(?:(?: → |, )(?:{_NAME}|…))+", lambda text: Shown(re.split(" → |, ", text))),
    "Z": (r"the source's side|(?:the set )?\{[^}]*\}", str),
}


class Clause(NamedTuple):
    template: str
    pattern: re.Pattern
    readers: list
    check: object

    def holds(self, match, facts):
        values = [read(text) for read, text in zip(self.readers, match.groups(), strict=True)]
        return self.check(facts.now if _PRESENT.search(self.template) else facts, *values)


def clause(template):
    """Register a check. It gets the Facts, and a value for each part of the template.

    The parts are a number <N>, a change <C>, a sum <S>, a least room <M>, a node <V>, a list <L>,
    a list of risen labels <R>, of amounts sent <T> or of changed excesses <E>,
    a path <P> and a side <Z>. [[a|b]] stands for a or b.
    """
    readers = [_PARTS[kind][1] for kind in re.findall(r"<(\w)>", template)]
    pattern = re.sub(
        r"\\\[\\\[(.*?)\\\]\\\]",
        lambda m: "(?:" + m[1].replace(r"\|", "|") + ")",
        re.escape(template),
    )
    pattern = re.sub(r"<(\w)>", lambda match: f"({_PARTS[match[1]][0]})", pattern)
    return lambda check: CLAUSES.append(Clause(template, re.compile(pattern), readers, check))


def says(template, check):
    clause(template)(check)


def clauses_of(text):
    """Each clause with its match. If some words belong to no clause, None and those come last."""
    while text := text.lstrip(" .,:;"):
        found = [(known, match) for known in CLAUSES if (match := known.pattern.match(text))]
        if not found:
            yield None, text
            return
        known, match = max(found, key=lambda option: option[1].end())
        yield known, match
        text = text[match.end() :]


def false_clauses(text, facts):
    """The clauses that do not hold, and any words that belong to no clause."""
    for known, match in clauses_of(text):
        if not known:
            yield f"unread: {match}"
        elif not known.holds(match, facts):
            yield match[0]
