"""The panels that ask questions. Their player holds the run only up to the question."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from flowviz.api.network import Network
from flowviz.api.run import Algorithm, trace_for_display
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.network import Arc, Node
from flowviz.homework.questions import QUESTIONS, Question, question_for
from flowviz.homework.verdict import Verdict
from flowviz.player.controls import literal
from flowviz.player.widget import Player
from .panel import HIDDEN, HIDDEN_AT_END, Entry, Exercise, button, focus

_COUNTS = ("pushes", "relabels")  # These take a whole run to answer, so they come only on request.


def quiz(
    subject: Network | Trace,
    algorithm: Algorithm | None = None,
    *,
    ask: str | Iterable[str] | None = None,
    step: int | None = None,
    **options: Any,
) -> Quiz:
    r"""Ask questions about a run, in a player that pauses at each and plays on after the answer.

    Parameters
    ----------
    subject : Network or Trace
        A network to run the method on, or a run that is already recorded.
    algorithm : str or function, optional
        The method, as for `run`. The default is "fifo". Leave it out for a trace.
    ask : str or list of str, optional
        The kinds of question: "next" (the next move), "label" (a new label), "potential" and
        "fifo-potential" (a potential and its change), "stack" (an In-stack after balancing),
        "batch" (the labels after a batch), "cut" (a cut that proves the result), and "pushes" and
        "relabels" (how many are left). The default is each that suits the run, but the last two.
    step : int, optional
        Ask each question at its first occasion from this step on. A negative step counts from the
        end. By default, steps at which the answer is not obvious are preferred.
    **options
        The method's options, as for `run`. Leave them out for a trace.

    Returns
    -------
    Quiz
        A widget, which appears if it ends a cell. From Python it has `answer`, `next` and
        `verdicts`.

    Raises
    ------
    FlowvizError
        If a kind in `ask` is unknown or does not suit the method, or the run has a fault, lacks the
        step, or gives no occasion for the questions. Also for the bad arguments that `run` refuses.

    Examples
    --------
    >>> quiz = fv.quiz(fv.parse("s a 3\na t 2"), "fifo", ask="label")
    >>> quiz.answer("2")
    Not right. a has residual neighbours with d(s) = 3. The lowest + 1 is 4.
    """
    trace = trace_for_display(subject, algorithm, **options)
    if trace.fault:
        raise FlowvizError(f"A quiz needs a run without a fault. {trace.fault.message}")
    method, given = trace.recording.setup.method, trace.options
    if ask is None:
        kinds = [q for k, q in QUESTIONS.items() if q.suits(method, given) and k not in _COUNTS]
    else:
        names = ask if isinstance(ask, Iterable) and not isinstance(ask, str) else [ask]
        kinds = [question_for(name, method, given) for name in names]
    first = 0 if step is None else trace.recording.checked_step(step)
    questions: list[Question] = []
    for kind in kinds:
        if found := _occasion(kind, trace, first, questions, choosy=step is None):
            questions.append(found)
        elif ask is not None:
            after = f" from step {first} on" if first else ""
            raise FlowvizError(f"This run gives no occasion to ask {kind.kind!r}{after}.")
    if not questions:
        raise FlowvizError("This run gives no occasion for a question.")
    return Quiz(sorted(questions, key=lambda question: question.step))


def _occasion(
    kind: type[Question], trace: Trace, first: int, others: list[Question], *, choosy: bool
) -> Question | None:
    """Return the first question that no other gives away. `choosy` prefers an instructive one."""
    found = None
    for step in [step for step in kind.steps(trace) if step >= first][:200]:
        question = kind(trace, step)
        apart = all(q.settled <= step or question.settled <= q.step for q in others)
        if apart or kind.kind in _COUNTS:
            if question.is_instructive or not choosy:
                return question
            found = found or question
    return found


class QuestionPanel(Exercise):
    """A paused player, a question and a box for the answer."""

    _internal = ("question",)

    def __init__(
        self, question: Question, submit: str, *buttons: Any, room: Trace | None = None
    ) -> None:
        self.question = question
        player = Player(question.paused(), step=-1, hide=HIDDEN, sized_for=room)
        player.on_pick(self._picked)
        entry = Entry("Answer", submit, self._submit).add_class("fv-wide")
        super().__init__(player, [entry], buttons)

    def answer(self, text: str) -> Verdict:
        raise NotImplementedError

    def _pose(self, heading: str) -> None:
        self.player.ask(heading, self.question.prompt, self.question.node)
        self._line.say(f"Write {self.question.form}.")

    def _picked(self, subject: Node | Arc) -> None:
        """Write a clicked node's name in the box. For a cut, a second click removes it."""
        if isinstance(subject, Arc) or self._entry.closed:
            return
        entry, notation, net = self._entry, self.question.notation, self.question.trace.network
        if self.question.kind == "cut":
            names = set(notation.words(entry.value)) ^ {net.name(subject)}
            entry.value = ", ".join(notation.name(v) for v in net.nodes if net.name(v) in names)
        else:
            entry.value = f"{entry.value.strip()} {notation.name(subject)} ".lstrip()
        focus(entry)

    def _take_entry(self) -> None:
        self.answer(self._entry.value)

    def _tell(self, verdict: Verdict) -> None:
        tone, heading = ("right", "Right") if verdict else ("wrong", "Not right")
        self._line.say(verdict.reason, tone, heading)


class Quiz(QuestionPanel):
    """A panel that asks questions about a run, one after another. `quiz` makes one.

    Attributes
    ----------
    verdicts : list of Verdict
        The verdict on the first answer to each question that has been answered.
    player : Player
        The player that shows the run.
    """

    what = "quiz"

    def __init__(self, questions: list[Question]) -> None:
        self._questions, self._number = questions, 0
        self.verdicts: list[Verdict] = []
        self._next = button("Next question", self.next)
        buttons = [self._next] if questions[1:] else []
        super().__init__(questions[0], "Check", *buttons, room=questions[0].trace)
        self._begin()

    def answer(self, text: str) -> Verdict:
        """Answer the present question, and play on to the step that shows the right answer.

        Parameters
        ----------
        text : str
            The answer, in the form that the panel asks for. Only the first counts in `verdicts`.

        Returns
        -------
        Verdict
            It is true if the answer is right, and its `message` explains why.

        Raises
        ------
        FlowvizError
            If the text cannot be read as an answer to this question.
        """
        question = self.question
        verdict = question.judge(str(text))
        if len(self.verdicts) == self._number:
            self.verdicts.append(verdict)
        last = self._number == len(self._questions) - 1
        shown = question.trace if last else question.paused(question.settled)
        self.player.load(shown, question.settled)
        self.player.hide = HIDDEN_AT_END if last else HIDDEN
        self._entry.value = str(text)
        self._entry.closed = True
        self._tell(verdict)
        if not last:
            self._next.disabled = False
            focus(self._next)
        elif self._number:
            right = sum(map(bool, self.verdicts))
            self._line.text += f"\nYou answered {right} of {len(self.verdicts)} rightly."
            self._next.layout.display = "none"
        return verdict

    def next(self) -> None:
        """Go on to the next question, once this one is answered."""
        if self._number < len(self.verdicts) < len(self._questions):
            self._number += 1
            self.question = self._questions[self._number]
            self.player.load(self.question.paused(), -1)
            self._begin()
            focus(self._entry)

    def site_html(self) -> str:
        """Return a static page's HTML: each question in a paused player, above a folded answer."""
        parts = []
        for number, question in enumerate(self._questions):
            player = Player(question.paused(), step=-1, hide=HIDDEN)
            player.ask(self._heading(number), question.prompt, question.node)
            why = question.judge(question.answer).reason
            parts.append(
                f"{player.site_html()}<details><summary>Answer</summary>"
                f"<p><b>{literal(question.answer)}</b></p><p>{literal(why)}</p></details>"
            )
        return f'<div class="fv-quiz">{"".join(parts)}</div>'

    def _heading(self, number: int) -> str:
        count = len(self._questions)
        return f"Question {number + 1} of {count}" if count > 1 else "Question"

    def _begin(self) -> None:
        self._pose(self._heading(self._number))
        self._entry.value = ""
        self._entry.closed = False
        self._next.disabled = True


class AssignedQuestion(QuestionPanel):
    """An assignment's question. Its answer can be changed, and the run stays paused."""

    def __init__(
        self, question: Question, text: str, keep: Callable[..., bool], *, feedback: bool
    ) -> None:
        super().__init__(question, "Save answer")
        self._keep, self._feedback = keep, feedback
        self._pose("Question")
        self._entry.value = text

    def answer(self, text: str) -> Verdict:
        verdict = self.question.judge(text)
        if not self._keep(text, wrong=self._feedback and not verdict):
            self._line.say("This answer is not saved.", "wrong")
        elif not self._feedback:
            saved = f"Your answer is {text.strip()}. You can still change it."
            self._line.say(saved, heading="Saved")
        elif verdict:
            self._tell(verdict)
        else:  # The explanation would give the answer away.
            self._line.say("It is saved all the same. Try again.", "wrong", "Not right")
        return verdict
