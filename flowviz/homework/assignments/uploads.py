"""The files that a class has handed in, from a folder or from the course system's zip.

An archive is read in memory and within limits. Nothing is unpacked to the disk.
"""

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from flowviz.core.errors import FlowvizError
from flowviz.homework.reading import FILE_BYTES
from .answers import Answers, load_answers

MEMBERS = 10_000  # One archive may hold this many files.
DEPTH = 3  # Archives may be nested this deep in an upload, which itself counts as one.
ARCHIVE_BYTES = 50_000_000  # This limits a student's archive.
UNPACKED_BYTES = 200_000_000  # This limits all that is unpacked from one upload.

_SYSTEM_FILES = (".ds_store", "thumbs.db", "desktop.ini")
_DAMAGED = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, NotImplementedError)
_KINDS = {
    "a notebook": ".ipynb",
    "a PDF": ".pdf",
    "a picture": ".png .jpg .jpeg .gif .heic",
    "an office document": ".doc .docx .odt .pages .rtf .xls .xlsx .pptx",
    "a web page": ".html .htm",
    "a program": ".py",
    "an assignment": ".toml",
    "an archive that is no zip": ".7z .rar .tar .gz .tgz",
}
Opener = Callable[[], IO[bytes]]


@dataclass(frozen=True)
class Upload:
    """A file with its `answers`, or with the `problem` that keeps it from being graded."""

    file: str
    answers: Answers | None = None
    problem: str = ""


def uploads(root: Path, ours: Collection[Path]) -> Iterator[Upload]:
    """Yield at least one upload for each file, apart from `ours`, which are the teacher's own."""
    if root.is_dir():
        for path in _files(root):
            name = path.relative_to(root).as_posix()
            if path.is_symlink() or not path.is_file():
                yield Upload(name, problem=f"{name} is a link or a device, not a file.")
            elif path not in ours:
                yield from _UploadReader().read(name, partial(_opened, path))
        return
    try:
        with zipfile.ZipFile(root) as archive:
            for name, opener in _members(archive, root.name):
                yield from _UploadReader().read(name, opener)
    except FlowvizError:
        raise
    except _DAMAGED:
        raise FlowvizError(
            f"{root} is not a folder or a sound zip. Give the one that holds the uploads."
        ) from None


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _files(root: Path) -> Iterator[Path]:
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not _is_system_file(f"{name}/file")]
        links = [name for name in subfolders if Path(folder, name).is_symlink()]
        yield from (Path(folder, name) for name in (*names, *links) if not _is_system_file(name))


def _is_system_file(name: str) -> bool:
    """Return whether this is a file that an operating system or Jupyter leaves behind."""
    *folders, file = name.split("/")
    hidden = any(f == "__MACOSX" or (f.startswith(".") and f.strip(".")) for f in folders)
    return hidden or file.startswith("._") or file.lower() in _SYSTEM_FILES


def _members(archive: zipfile.ZipFile, name: str) -> list[tuple[str, Opener]]:
    members = archive.infolist()
    if len(members) > MEMBERS:
        raise FlowvizError(f"{name} holds more than {MEMBERS:,} files.")
    named = [(member.filename.replace("\\", "/"), member) for member in members]
    return [
        (path, partial(_open_member, archive, member))
        for path, member in named
        if path and not path.endswith("/") and not _is_system_file(path)
    ]


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise FlowvizError(f"{member.filename} is locked with a password.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without regard to a limit.
        raise FlowvizError(f"{member.filename} is packed by another method than deflate.")
    return archive.open(member)


class _UploadReader:
    """A reader for one upload. Each has its own limits, so a huge one cannot starve the rest."""

    def __init__(self) -> None:
        self.bytes_left, self.files_left = UNPACKED_BYTES, MEMBERS

    def read(self, name: str, opener: Opener, depth: int = 0) -> list[Upload]:
        try:
            content = self.content(name, opener)
            if content.startswith(b"PK"):
                return self.archive(name, content, depth + 1)
            return [Upload(name, _answers(name, content))]
        except FlowvizError as error:
            return [Upload(name, problem=str(error))]
        except _DAMAGED:
            return [Upload(name, problem=f"{name} is damaged, or cannot be read.")]

    def content(self, name: str, opener: Opener) -> bytes:
        self.files_left -= 1
        if self.bytes_left < 0 or self.files_left < 0:
            most = f"{UNPACKED_BYTES // 10**6} MB or {MEMBERS:,} files"
            raise FlowvizError(f"{name} was not read: the upload unpacks to more than {most}.")
        with opener() as file:
            content = file.read(FILE_BYTES + 1)
            if content.startswith(b"PK"):
                content += file.read(ARCHIVE_BYTES - FILE_BYTES)
        self.bytes_left -= len(content)
        if len(content) > ARCHIVE_BYTES:
            raise FlowvizError(f"{name} is larger than the limit of {ARCHIVE_BYTES // 10**6} MB.")
        return content

    def archive(self, name: str, content: bytes, depth: int) -> list[Upload]:
        """Return the answers in a student's zip. Its other files matter only if it has none."""
        if depth > DEPTH:
            raise FlowvizError(f"{name} lies within more than {DEPTH} archives.")
        found: list[Upload] = []
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for path, opener in _members(archive, name):
                found += self.read(f"{name}/{path}", opener, depth)
        if answers := [upload for upload in found if upload.answers]:
            return answers
        _refuse_other_kinds(name)
        found.sort(key=lambda upload: ".json" not in upload.file.lower())
        first = f" {found[0].problem}" if found else ""
        raise FlowvizError(f"{name} holds no answers file that can be read.{first}")


def _answers(name: str, content: bytes) -> Answers:
    """Read an answers file by its content. The name's ending only helps to explain a failure."""
    try:
        if not content:
            raise FlowvizError(f"{name} is empty.")
        return load_answers(content, name)
    except FlowvizError:
        _refuse_other_kinds(name)
        raise


def _refuse_other_kinds(name: str) -> None:
    """Raise FlowvizError if the name's ending shows a kind of file that holds no answers."""
    for kind, endings in _KINDS.items():
        if PurePosixPath(name).suffix.lower() in endings.split():
            text = f"{name} is {kind}, and not the .json file that the assignment saves."
            raise FlowvizError(text)
