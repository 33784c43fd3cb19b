"""Grade a class of 200 made-up submissions (right, wrong, damaged) on the sample assignment."""

import sys
import tempfile
import time
from pathlib import Path

import flowviz as fv
from flowviz.homework.assignments.assignment import load_assignment
from flowviz.homework.assignments.instances import instance

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "assets" / "homework" / "preflows.toml"
SIZE = 200


def main() -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    from a_class import hand_in

    assignment = load_assignment(SAMPLE)
    with tempfile.TemporaryDirectory() as folder:
        earned = hand_in(assignment, Path(folder), SIZE)
        start = time.perf_counter()
        grades = fv.grade(SAMPLE, folder, Path(folder, "marks.csv"))
        grading = time.perf_counter() - start
    students = [result.student for result in grades.results if result.marks]
    start = time.perf_counter()
    for student in students:
        for problem in assignment.problems:
            instance(assignment, problem, student)
    making = time.perf_counter() - start

    correct = sum((result.marks or None) == earned[result.file] for result in grades.results)
    print(f"{SIZE} files of {len(assignment.problems)} problems, {SIZE - len(students)} damaged")
    print(f"graded as earned: {correct} of {SIZE}")
    print(f"grading: {grading:.1f} s, {1000 * grading / SIZE:.0f} ms a file")
    print(f"grading / making the instances alone: {grading / making:.2f}")
    if correct != SIZE:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
