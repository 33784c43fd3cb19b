#!/usr/bin/env bash
# Installs the last commit in clean environments outside the checkout, and tests each.
# Usage: scripts/check_release.sh [wheel] [git] [lowest] [colab]
#
#   wheel   The wheel, on the newest CPython of this machine. If that is newer than python3,
#           the tests that need no browser run there too: the quick ones, and every case of
#           those that depend most on the version of Python.
#   git     A git URL.
#   lowest  The lowest versions that pyproject.toml allows.
#   colab   Colab's Python and versions. Installing the wheel must change none of them.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONDONTWRITEBYTECODE # each module is compiled once, when a test first imports it

python3 -m venv tools
pip() { tools/bin/pip --disable-pip-version-check "$@"; }
pip install --quiet uv
uv() { tools/bin/uv --quiet --no-python-downloads "$@"; }

# The version and the path of each released CPython on PATH and in pyenv, the newest last.
pythons=$(
  shopt -s nullglob
  IFS=:
  for folder in $PATH "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin; do
    for python in "$folder"/python3.[1-9][0-9]; do
      "$python" -c 'import platform, sys
if platform.python_implementation() == "CPython" and sys.version_info.releaselevel == "final":
    print(platform.python_version(), sys.executable)' 2>/dev/null || true
    done
  done | sort --version-sort
)
# The path of the newest CPython whose version starts with the argument, or nothing.
newest() { grep "^$1" <<<"$pythons" | tail -n 1 | cut -d ' ' -f 2- || true; }
minor() { "$1" -c 'import sys; print(sys.version_info.minor)'; }

git clone --quiet "$root" source
uv build --python tools/bin/python --out-dir dist source # the wheel is built from the sdist
wheel=$(echo dist/*.whl)

# The tests, with no copy of the package beside them.
mkdir outside
cp -r source/{tests,docs,assets,notebooks,scripts,README.md,pyproject.toml} outside/
ln -s "$root/../shared" shared # some tests read the public networks there, if they exist
installed=(
  tests/test_contract.py
  tests/cli
  tests/player/test_export.py
  tests/browser/test_lab.py
)
on_lowest=(
  "${installed[@]}"
  tests/player/test_showing.py
  tests/test_docs.py
  tests/formats
  tests/browser/test_saved.py::test_a_saved_notebook_plays_after_its_kernel_is_shut_down
  tests/browser/test_player.py::test_the_step_is_a_value_that_python_reads_sets_and_observes
  tests/browser/test_player.py::test_a_long_run_can_be_scrubbed_and_searched
)
on_newest=(
  "${installed[@]}"
  tests/running
  tests/core
  tests/formats
  tests/test_pinned.py
)
on_colab=(
  tests/browser/test_classic.py
  tests/player/test_hosts.py
  tests/player/test_lifetime.py
  tests/player/test_showing.py
  tests/player/test_editor.py
  tests/homework/test_panels.py
  tests/homework/test_path_practice.py
)

# These two act on the environment of the way that is being checked. Without a Python as its
# argument, the first takes python3.
create() {
  uv venv --python "${1:-tools/bin/python}" "$way"
  echo "== $way, on $("$way/bin/python" --version)"
}
run_tests() {
  (cd outside && PATH="$work/$way/bin:$PATH" \
    pytest -q --numprocesses=auto --maxprocesses=4 --dist=worksteal "$@")
}

check_wheel() {
  create "$(newest 3)"
  uv pip install --python wheel "$wheel[test]"
  if [ "$(minor wheel/bin/python)" -gt "$(minor tools/bin/python)" ]; then
    run_tests --full "${on_newest[@]}"
    run_tests --ignore=tests/browser "${on_newest[@]/#/--ignore=}"
  else
    echo "No CPython here is newer than python3, so only the installation is tested."
    run_tests --full "${installed[@]}"
  fi
}

check_git() {
  create
  uv pip install --python git "flowviz-preflow[test] @ git+file://$work/source"
  run_tests --full "${installed[@]}"
}

check_lowest() {
  create
  uv pip install --python lowest --resolution lowest-direct \
    --requirements source/pyproject.toml --extra test "ipywidgets>=8" # JupyterLab cannot draw 7
  uv pip install --python lowest --no-deps "$wheel"
  run_tests --full "${on_lowest[@]}"
}

check_colab() {
  local pins=source/tests/colab-requirements.txt
  create "$(newest '3\.13\.')"
  uv pip install --python colab --requirements "$pins"
  pip --python colab install --quiet --no-compile "$wheel"
  pip --python colab freeze | tr _ - >frozen
  # This prints each line of the pins that is not among the installed versions.
  if grep '^[^#]' "$pins" | tr _ - | grep -vixFf frozen; then
    echo "Installing flowviz replaced these packages of Colab's." >&2
    exit 1
  fi
  # The extra asks for Notebook 7, but Colab's versions win.
  uv pip install --python colab --overrides "$pins" "$wheel[test]"
  run_tests --full "${on_colab[@]}"
}

[ $# -gt 0 ] || set -- wheel git lowest colab
for way in "$@"; do
  start=$SECONDS
  "check_$way"
  echo "== $way took $((SECONDS - start)) s"
done
