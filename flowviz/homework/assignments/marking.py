"""The mark for one problem, and what a student is told of it before the grading."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from flowviz.api.trace import Trace
from flowviz.core.events import Stop
from flowviz.core.formatting import count, fmt
from flowviz.core.numbers import Number, tidy
from flowviz.homework.check import legal_part
from flowviz.homework.hand_run import HandRun
from flowviz.homework.questions import operations
from flowviz.homework.verdict import Verdict
from .answers import Answers
from .assignment import Assignment
from .instances import Instance


@dataclass(frozen=True)
class Marked:
    """A problem's mark. `faults` has the run up to each wrong move, in an attempt or the answer."""

    mark: Number
    feedback: str
    passed: bool
    faults: tuple[Trace, ...]


def marked(assignment: Assignment, task: Instance, answers: Answers) -> Marked:
    """Mark one problem. Saved attempts are judged again, and cost only if they are wrong."""
    name, points = task.problem.name, task.problem.points
    verdict = task.judge(answer := answers.texts.get(name, ""))
    mark, feedback = points if verdict else 0, verdict.message
    if not verdict and assignment.partial_credit and not task.question:
        made, needed = _progress(task, answer)
        mark = Fraction(floor(100 * points * Fraction(made, needed)), 100)
        if made:
            feedback += f" Partial credit: {made} of {needed} moves earn {fmt(mark)}."
    judged = {text: task.judge(text) for text in answers.attempts.get(name, [])}
    wrong = [found for found in judged.values() if found.is_mistake]
    if wrong:
        cost = min(mark, assignment.wrong_move_cost * len(wrong))
        mark -= cost
        feedback += f" {count(len(wrong), 'wrong attempt')} on the way"
        feedback += f" cost {fmt(cost)}." if cost else "."
    faults = [v.trace for v in (judged | {answer: verdict}).values() if v.line and v.trace]
    return Marked(tidy(mark), feedback, verdict.passed, tuple(faults))


def _progress(task: Instance, answer: str) -> tuple[int, int]:
    """Count the legal moves before the first fault, and all the moves once the run is finished."""
    ours = task.trace
    trace = legal_part(ours.network, answer, ours.algorithm, ours.options)
    if not (made := len(list(operations(trace)))):
        return 0, 1
    run, left = HandRun(ours.network, ours.algorithm, ours.options, trace.events[:-1]), 0
    while not run.done:
        run.open_phase()
        if run.done or run.play(run.choices()[0]):
            break
        left += 1
    return made, made + max(left, 1)


def rule_only(stop: Stop) -> Stop:
    """Return a refusal that names the rule, and gives away no number, node or arc."""
    return Stop(stop.rule, f"This move breaks the rule “{stop.rule}”.")


def as_told(assignment: Assignment, task: Instance, verdict: Verdict) -> Verdict:
    """Return the verdict without the explanations that the assignment keeps from students."""
    if not verdict.is_mistake:
        return verdict
    if task.question:
        explained = assignment.feedback and assignment.refusals == "full"
        return verdict if explained else Verdict(False, "Not right.", is_mistake=True)
    if assignment.refusals == "full":
        return verdict
    assert verdict.trace and verdict.trace.fault
    stop, recording = rule_only(verdict.trace.fault), verdict.trace.recording
    trace = Trace(replace(recording, events=(*recording.events[:-1], stop)))
    message = f"Wrong move at line {verdict.line}. {stop.message}"
    return replace(verdict, message=message, trace=trace)
