"""Questions about a paused run. Each is judged by what it asks, so any right answer counts."""

from collections.abc import Mapping

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.method import Method
from .base import Question, operations
from .results import CutQuestion, PushCount, RelabelCount
from .steps import BatchLabels, HighestLabelChange, NewLabel, NextMove, PotentialChange, StackAfter

__all__ = ["QUESTIONS", "Question", "operations", "question_for"]

QUESTIONS: Mapping[str, type[Question]] = {
    question.kind: question
    for question in (
        *(NextMove, NewLabel, PotentialChange, HighestLabelChange),
        *(StackAfter, BatchLabels, CutQuestion, PushCount, RelabelCount),
    )
}


def question_for(kind: object, method: Method, options: Mapping[str, object]) -> type[Question]:
    """Return the class of this kind of question, or raise if it does not suit the method."""
    if not isinstance(kind, str) or kind not in QUESTIONS:
        raise unknown("question", kind, QUESTIONS)
    if not QUESTIONS[kind].suits(method, options):
        fitting = ", ".join(k for k, q in QUESTIONS.items() if q.suits(method, options))
        needs = " It needs the option relabel set to batch." if kind == "batch" else ""
        raise FlowvizError(
            f"The question {kind!r} does not suit {method.name} with these options.{needs} "
            f"Choose from {fitting}."
        )
    return QUESTIONS[kind]
