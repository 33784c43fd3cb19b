"""Writing a file whole or not at all."""

import errno
import io
import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .errors import FlowvizError, quote


def resolved(path: str | os.PathLike[str]) -> Path:
    try:
        found = Path(path).expanduser().resolve()
        _require_no_loop(found)
        return found
    except (TypeError, ValueError, RuntimeError, OSError):
        raise FlowvizError(f"{quote(path)} is not the name of a file.") from None


def _require_no_loop(path: Path) -> None:
    """Raise OSError for a loop of links, which `Path.resolve` lets pass from Python 3.13 on."""
    try:
        path.stat()
    except OSError as error:
        if error.errno == errno.ELOOP:
            raise


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file for writing. Its contents reach `path` only if the block succeeds.

    A link is followed. A pipe or a device is written to, and is not replaced.
    """
    target, named = resolved(path), Path(path).expanduser()
    try:
        old = named.stat() if named.exists() else None
        descriptor = _descriptor(named, old) if old else None
        if descriptor is not None:  # It may lead to a file that the shell has opened for us.
            writing = _into_stream(descriptor)
        elif old and not stat.S_ISREG(old.st_mode) and not stat.S_ISDIR(old.st_mode):
            writing = _into_stream(named)
        else:
            writing = _in_place_of(target, old)
        with writing as file:
            yield file
    except OSError as error:
        raise FlowvizError(f"Cannot write {path}: {error.strerror or error}.") from None


def _descriptor(path: Path, found: os.stat_result) -> int | None:
    """Return the open descriptor that a path such as /dev/stdout stands for, or None."""
    numbered = path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve()
    for descriptor in [int(path.name)] if numbered else [1, 2]:
        with suppress(OSError):
            if found.st_ino and os.path.samestat(found, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _into_stream(stream: Path | int) -> Iterator[BinaryIO]:
    data = io.BytesIO()
    yield data
    if sys.stdout:
        sys.stdout.flush()  # What was printed earlier must come first.
    with open(stream, "wb", closefd=isinstance(stream, Path)) as file:
        file.write(data.getvalue())


@contextmanager
def _in_place_of(target: Path, old: os.stat_result | None) -> Iterator[BinaryIO]:
    if old:
        os.close(os.open(target, os.O_WRONLY))  # Renaming alone would ignore a write protection.
    partial = target.parent / f".flowviz-{secrets.token_hex(6)}.part"
    try:
        with partial.open("xb") as file:
            if old:
                _copy_permissions(old, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):  # Only root may give a file away.
                os.chown(path, owner, group)
    path.chmod(stat.S_IMODE(old.st_mode))


def write_whole(path: str | os.PathLike[str], text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode(errors="backslashreplace"))
