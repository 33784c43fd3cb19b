"""The answers file, which holds a student's ID and answers, but no marks and no networks."""

import json
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flowviz.core.errors import FlowvizError
from flowviz.core.files import write_whole
from flowviz.core.formatting import brief
from flowviz.homework.reading import read_text
from .assignment import Assignment, require_format

FORMAT = 1
ATTEMPTS = 100  # At most this many wrong attempts are kept for one problem.
_KIND = "flowviz answers"


@dataclass
class Answers:
    """A student's answers and wrong attempts, each under the name of its problem."""

    title: str
    version: str  # This is the assignment's version when the answers were saved.
    student: str
    texts: dict[str, str] = field(default_factory=dict)
    attempts: dict[str, list[str]] = field(default_factory=dict)

    def belong_to(self, assignment: Assignment) -> bool:
        """Return whether the title or the version matches, since a teacher may change either."""
        return self.title == assignment.title or self.version == assignment.version

    def save(self, path: Path) -> None:
        content = {
            "format": FORMAT,
            "kind": _KIND,
            "assignment": self.title,
            "version": self.version,
            "student": self.student,
            "answers": self.texts,
        }
        if self.attempts:
            content["attempts"] = self.attempts
        write_whole(path, json.dumps(content, indent=1) + "\n")


def student_id(given: object) -> str:
    """Return an ID in its normal form, in lower case and without spaces around it."""
    text = str(given).strip() if type(given) in (str, int) else ""
    if not 0 < len(text) <= 100 or not text.isprintable():
        raise FlowvizError(
            f"The student ID is {brief(repr(given))}; it must be text of 1 to 100 characters."
        )
    return unicodedata.normalize("NFC", text).lower()


def load_answers(path: Path | bytes, name: str | None = None) -> Answers:
    text, name = read_text(path, name, guess=False)
    try:
        return _answers(json.loads(text, object_pairs_hook=_once_each))
    except FlowvizError as error:
        raise FlowvizError(f"{name}: {error}") from None
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno}: this is not JSON, or it is cut short"
        raise FlowvizError(f"{name}, {cause}.") from None
    except (ValueError, RecursionError):
        raise FlowvizError(f"{name}: a number is too long, or the nesting too deep.") from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Make a JSON object, and refuse one that gives a key two different values."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if table.setdefault(key, value) != value:
            raise FlowvizError(f"It gives {brief(repr(key))} twice, and differently.")
    return table


def _answers(content: object) -> Answers:
    if not isinstance(content, dict) or content.get("kind") != _KIND:
        raise FlowvizError("This is not a flowviz answers file.")
    require_format(content.get("format"), FORMAT)
    texts = content.get("answers")
    if not isinstance(texts, dict):
        raise FlowvizError("Its answers are missing.")
    for name, text in texts.items():
        if not isinstance(text, str):
            raise FlowvizError(f"The answer to {brief(repr(name))} is not text.")
    attempts = content.get("attempts", {})
    if not isinstance(attempts, dict) or not all(
        isinstance(tried, list) and all(isinstance(text, str) for text in tried)
        for tried in attempts.values()
    ):
        raise FlowvizError("Its attempts are not lists of texts.")
    attempts = {name: tried[:ATTEMPTS] for name, tried in attempts.items()}
    title, version = (str(content.get(key, "")) for key in ("assignment", "version"))
    return Answers(title, version, student_id(content.get("student")), texts, attempts)
