"""A made-up class's submissions, and the marks that each has earned."""

import json
import random

from flowviz.homework.assignments.answers import Answers
from flowviz.homework.assignments.instances import instance
from flowviz.homework.hand_run import HandRun

DAMAGE = [
    lambda data: data[: len(data) // 2],
    lambda data: b"",
    lambda data: bytes(range(256)),
    lambda data: b"[" * 100_000,
    lambda data: data.replace(b'"format": 1', b'"format": 2'),
    lambda data: json.dumps({**json.loads(data), "answers": {"fifo": [1]}}).encode(),
    lambda data: json.dumps({**json.loads(data), "student": None}).encode(),
    lambda data: data + b" " * 2_000_000,
]


def right_answer(task, rng):
    """For a run, legal moves chosen by chance: seldom the moves that our own code makes."""
    if task.question:
        return task.question.answer
    run, lines = HandRun(task.trace.network, task.trace.algorithm, task.trace.options), []
    while not run.done:
        run.open_phase()
        move = rng.choice(run.choices())
        run.play(move)
        lines.append(run.notation.write(move))
    return "\n".join(lines)


def wrong_answer(task, right, rng):
    if rng.random() < 0.3:
        return rng.choice(["", "=1+1", "__import__('os').abort()"])
    if task.problem.ask == "cut":
        return "s"  # assignments choose networks on which this cut will not do
    if task.problem.ask == "run" and rng.random() < 0.5:
        return right.rpartition("\n")[0]
    last = max(k for k, character in enumerate(right) if character.isdigit())
    return right[: last + 1] + "1" + right[last + 1 :]


def hand_in(assignment, folder, size):
    """Write the files. Return each one's marks by problem, or None where it is damaged."""
    rng, earned = random.Random(5), {}
    for k in range(size):
        student, path = f"student{k:03}", folder / f"{k:03}.json"
        answers, marks = Answers(assignment.title, assignment.version, student), {}
        for problem in assignment.problems:
            task = instance(assignment, problem, student)
            text, slips = right_answer(task, rng), k % 3 and rng.random() < 0.4
            answers.texts[problem.name] = wrong_answer(task, text, rng) if slips else text
            marks[problem.name] = 0 if slips else problem.points
        answers.save(path)
        earned[path.name] = marks
        if k % 10 == 9:
            path.write_bytes(DAMAGE[k // 10 % len(DAMAGE)](path.read_bytes()))
            earned[path.name] = None
    return earned
