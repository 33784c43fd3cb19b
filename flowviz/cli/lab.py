"""Copying the course to the user's folder, and opening it in JupyterLab."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from flowviz.core.errors import FlowvizError


def course() -> Path:
    """Inside the package in a wheel; beside it in a checkout."""
    package = Path(__file__).parents[1]
    beside = package.parent / "notebooks"
    return package / "course" if (package / "course").is_dir() else beside


def copy_course(folder: Path) -> list[Path]:
    """Copy the files that the folder lacks, and return them. No other file is touched."""
    copied = []
    try:
        for original in sorted(course().rglob("*")):
            name = original.relative_to(course())
            target = folder / name
            hidden = any(part.startswith((".", "__")) for part in name.parts)
            if original.is_file() and not hidden and not os.path.lexists(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(original, target)
                copied.append(target)
    except OSError as error:
        raise FlowvizError(f"Cannot copy the course to {folder}: {error.strerror}.") from None
    return copied


def open_lab(folder: Path, arguments: Sequence[str]) -> int:
    """Run JupyterLab in the folder, on the first notebook, until it is shut down."""
    first = min(course().glob("*.ipynb")).name
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    os.chdir(folder)
    if os.name == "posix":  # become the server, so that Ctrl-C and kill reach it
        sys.stdout.flush()
        os.execv(sys.executable, [*command, *arguments])
    return subprocess.call([*command, *arguments])
