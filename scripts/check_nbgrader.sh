#!/usr/bin/env bash
# Grades the sample in assets/nbgrader with nbgrader.
#
# nbgrader adds extensions to every JupyterLab beside it. So it gets an environment of its own,
# which borrows the other packages from the Python given as the argument, or else from .venv.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${1:-.venv/bin/python}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

packages() { "$1" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'; }
"$python" -m venv "$scratch"
packages "$python" >"$(packages "$scratch/bin/python")/borrowed.pth"
"$scratch/bin/python" -m pip install -q "nbgrader>=0.9"
PATH="$scratch/bin:$PATH" PYTHONPATH=$PWD python -m pytest -q --full tests/homework/test_nbgrader.py
