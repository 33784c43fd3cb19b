"""Copying the course to the user's folder, and opening it in JupyterLab."""

import os
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from .course_copy import update_copy


def course() -> Path:
    """Return the course's folder: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "course" if (package / "course").is_dir() else package.parent / "notebooks"


def copy_course(folder: Path) -> Iterator[str]:
    """Make or update the user's copy, and yield lines that say what became of each file."""
    is_first = not folder.exists()
    outcomes = update_copy(course(), folder)
    counts = Counter(outcome.action for outcome in outcomes.values())
    tally = ", ".join(f"{counts[action]} {action}" for action in ("copied", "updated", "kept"))
    yield f"The course is in {folder} (files: {tally})."
    if not is_first:
        for name, outcome in outcomes.items():
            yield f"  {outcome.action:<7}  {name}: {outcome.remark}."


def open_lab(folder: Path, arguments: Sequence[str]) -> int:
    """Run JupyterLab in the folder, on the first notebook, until it is shut down."""
    first = min(course().glob("*.ipynb")).name
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    os.chdir(folder)
    if os.name == "posix":  # Become the server, so that Ctrl-C and kill reach it.
        sys.stdout.flush()
        os.execv(sys.executable, [*command, *arguments])
    return subprocess.call([*command, *arguments])
