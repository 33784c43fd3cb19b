"""Keeping a user's copy of the course up to date, without losing anything of theirs."""

import hashlib
import itertools
import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from flowviz.core.errors import FlowvizError
from flowviz.core.files import replacing, write_whole

RECORD = ".flowviz-course.json"  # It lists each file's versions that the folder was given.
PREVIOUS = "previous"
# These are the versions in the releases that wrote no record.
_UNRECORDED = Path(__file__).with_name("unrecorded_versions.json")


class Version(NamedTuple):
    """Digests of a file's bytes and of its text. Running a notebook changes only the first."""

    data: str
    text: str


class Outcome(NamedTuple):
    action: str  # "copied", "updated" or "kept"
    remark: str


def update_copy(course: Path, folder: Path) -> dict[str, Outcome]:
    """Bring the folder up to date, and return the outcome for each file that was not so."""
    if folder.exists() and folder.samefile(course):
        return {}
    record, unrecorded = _read_record(folder / RECORD), _read_record(_UNRECORDED)
    outcomes = {}
    try:
        for name in _files_of(course):
            data = (course / name).read_bytes()
            new = version(name, data)
            # With no record, the user's copy may come from any of the releases that left none.
            has_had = any(old.text == new.text for old in record[name]) or (
                not record[name] and {old.text for old in unrecorded[name]} == {new.text}
            )
            ours = {new, *record[name], *unrecorded[name]}
            if outcome := _update(folder, name, data, ours, has_had):
                outcomes[name] = outcome
            record[name].add(new)
    except OSError as error:
        raise FlowvizError(f"Cannot copy the course to {folder}: {error.strerror}.") from None
    finally:
        with suppress(FlowvizError):  # Without a record, old files are just kept as the user's.
            stored = {name: sorted(versions) for name, versions in record.items()}
            write_whole(folder / RECORD, json.dumps(stored))
    return outcomes


def other_versions(folder: Path) -> list[Path]:
    """Return the older and newer notebooks that updates have put beside the user's own."""
    if not (folder / RECORD).exists():
        return []
    return [*(folder / PREVIOUS).rglob("*.ipynb"), *folder.rglob("*.new*.ipynb")]


def _update(
    folder: Path, name: str, data: bytes, ours: set[Version], has_had: bool
) -> Outcome | None:
    """Update one file. `ours` are the shipped versions; `has_had` is true if it got this one."""
    target, new = folder / name, version(name, data)
    if not os.path.lexists(target):
        _write(target, data)
        return Outcome("copied", "it was missing")
    found = _version_at(target)
    if found is None or found.text not in {old.text for old in ours}:
        remark = "you changed it"
        if not has_had:
            beside = next(p for p in _numbered(target, ".new") if _is_spare(p, ours))
            _write(beside, data)
            remark += f"; the new version is {beside.relative_to(folder).as_posix()}"
        return Outcome("kept", remark)
    was_run = found not in ours
    if found == new or (was_run and found.text == new.text):
        return None
    if not os.access(target, os.W_OK) or not os.access(folder, os.W_OK):
        return Outcome("kept", "it is out of date, but write-protected")
    remark = "you had not changed it"
    if was_run:
        copy = next(p for p in _numbered(folder / PREVIOUS / name) if not os.path.lexists(p))
        _write(copy, target.read_bytes())
        remark = f"you had only run it; your outputs are in {copy.relative_to(folder).as_posix()}"
    _write(target, data)
    return Outcome("updated", remark)


def version(name: str, data: bytes) -> Version:
    text = data.replace(b"\r\n", b"\n")
    if name.endswith(".ipynb"):
        with suppress(ValueError, LookupError, TypeError, AttributeError):  # a damaged notebook
            text = json.dumps(list(_written_cells(data)), sort_keys=True).encode()
    return Version(*(hashlib.sha256(part).hexdigest()[:16] for part in (data, text)))


def _written_cells(notebook: bytes) -> Iterator[object]:
    """Yield what a person wrote, without the outputs, metadata and empty cells Jupyter adds."""
    for cell in json.loads(notebook)["cells"]:
        if source := "".join(cell["source"]):
            metadata = cell.get("metadata", {})
            slide = metadata.get("slideshow", {}).get("slide_type") or "-"
            extras = metadata.get("tags") or [], cell.get("attachments") or {}
            yield cell["cell_type"], source, slide, *extras


def _version_at(path: Path) -> Version | None:
    """Return a file's version, or None for a link or a folder, which must be the user's."""
    plain = path.is_file() and not path.is_symlink()
    return version(path.name, path.read_bytes()) if plain else None


def _is_spare(path: Path, ours: set[Version]) -> bool:
    return not os.path.lexists(path) or _version_at(path) in ours


def _numbered(path: Path, mark: str = "") -> Iterator[Path]:
    yield path.with_stem(path.stem + mark)
    for number in itertools.count(2):
        yield path.with_stem(f"{path.stem}{mark}-{number}")


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        file.write(data)


def _files_of(course: Path) -> list[str]:
    names = (path.relative_to(course) for path in sorted(course.rglob("*")) if path.is_file())
    return [n.as_posix() for n in names if not any(p.startswith((".", "__")) for p in n.parts)]


def _read_record(path: Path) -> defaultdict[str, set[Version]]:
    record = defaultdict[str, set[Version]](set)
    with suppress(OSError, ValueError, TypeError, AttributeError):  # A damaged record is ignored.
        stored = json.loads(path.read_bytes())
        record |= {name: {Version(*map(str, v)) for v in found} for name, found in stored.items()}
    return record
