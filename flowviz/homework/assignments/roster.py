"""The class list, and the notes on an upload whose ID or answers do not fit it."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches

from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import brief
from flowviz.homework.check import lines_of
from flowviz.homework.notation import Notation
from flowviz.homework.reading import read_text
from .answers import Answers, student_id
from .assignment import Problem
from .instances import Instance

Roster = str | os.PathLike[str] | Iterable[str | int]
PLACEHOLDER = "your-id"  # The course's notebook comes with this ID.
_PLACEHOLDERS = re.compile(
    r"\W*((your|my|student|enter|insert|put)[\W_]*)*(id|name|number|student)([\W_]*here)?\W*"
    r"|\W+|x+|todo|test"
)
_ENOUGH_ANSWERS = 3  # Fewer right answers to questions may fit another network by chance.


def load_roster(roster: Roster) -> list[str]:
    """Return the student IDs in a list, or in a file with one on each line."""
    if isinstance(roster, str | os.PathLike):
        text, name = read_text(roster, guess=False)
        lines: list[object] = [line.strip().strip('"') for line in lines_of(text)]
    elif isinstance(roster, Iterable):
        name, lines = "The roster", list(roster)
    else:
        raise FlowvizError("A roster is a file with one ID a line, or a list of IDs.")
    ids = []
    for number, line in enumerate(lines, 1):
        if isinstance(line, str) and line.strip()[:1] in ("", "#"):
            continue
        try:
            if isinstance(line, str) and re.search(r"[,;\t]", line):
                raise FlowvizError(f"{brief(line)!r} has several columns. Keep only the IDs.")
            ids.append(student_id(line))
        except FlowvizError as error:
            raise FlowvizError(f"{name}, line {number}: {error}") from None
    if not ids:
        raise FlowvizError(f"{name} has no IDs. Write one on each line.")
    return list(dict.fromkeys(ids))


def doubt_about(student: str, file: str, roster: Sequence[str] | None) -> str:
    """Return a note if the ID is a placeholder or is not in the roster, and otherwise ""."""
    if roster is not None and student in roster:
        return ""
    if _PLACEHOLDERS.fullmatch(student):
        doubt = "The ID is a placeholder."
    elif roster is not None:
        doubt = "The ID is unknown: it is not in the roster."
    else:
        return ""
    ids = roster or ()
    named = [i for i in ids if re.search(rf"(?<![^\W_]){re.escape(i)}(?![^\W_])", file.lower())]
    likely = named or get_close_matches(student, ids, n=1, cutoff=0.75)
    return doubt + f" It may be {likely[0]}'s file." if likely else doubt


def whose_networks(
    answers: Answers,
    failed: Sequence[Problem],
    others: Iterable[str],
    instance_of: Callable[[str, str], Instance],
) -> str:
    """Return a note if answers that failed are right on another student's networks."""
    texts = {p.name: answers.texts.get(p.name, "") for p in failed if not p.network}
    given = [p for p in failed if texts.get(p.name, "").strip()]
    runs = [p.name for p in given if p.ask == "run"]
    questions = [p.name for p in given if p.ask != "run"]
    if not runs and len(questions) < _ENOUGH_ANSWERS:
        return ""

    def fits(name: str, other: str) -> bool:
        task = instance_of(name, other)
        return _could_fit(task, texts[name]) and task.judge(texts[name]).passed

    for other in (other for other in others if other != answers.student):
        right = [name for name in runs if fits(name, other)]
        if len(questions) >= _ENOUGH_ANSWERS and all(fits(name, other) for name in questions):
            right += questions
        if right:
            return (
                f"The answers to {', '.join(right)} are wrong on this student's networks, and "
                f"right on those of another student ID, {other}."
            )
    return ""


def _could_fit(task: Instance, text: str) -> bool:
    """Return whether each move has an arc that is wide enough. This spares most replays."""
    if task.question:
        return True
    net = task.trace.network
    notation = Notation(net)
    widest = {frozenset((arc.tail, arc.head)): arc.capacity for arc in net.arcs}
    try:
        moves = (move for line in lines_of(text) for move in notation.read_all(line))
        return all(m.number <= widest.get(frozenset(m.nodes), 0) for m in moves if m.nodes[1:])
    except FlowvizError:
        return False
