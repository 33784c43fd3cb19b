"""Turning a file into text: the size limit, the encoding and the line ends."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import brief
from .reporter import Reporter

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "gb18030", "cp932", "big5"]
_DECLARED = re.compile(rb"<\?xml[^>]{0,80}encoding=[\"']([\w-]+)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\ud800-\udfff]")
_FENCE = re.compile(r"^(?:```|~~~)[\w+-]*[ \t]*$", re.MULTILINE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def read_file(given: Any, limit: int) -> tuple[str, bytes | str]:
    """Return the name and the content of a path or an open file."""
    is_path = isinstance(given, str | os.PathLike)
    name = str(given if is_path else getattr(given, "name", ""))
    try:
        if not is_path:
            content = given.read(limit + 1)
        elif (path := Path(given).expanduser()).stat().st_size > limit:
            raise too_large(name, limit)
        else:
            with path.open("rb") as file:
                content = file.read(limit + 1)
    except FlowvizError:
        raise
    except UnicodeError:
        raise FlowvizError(f"Cannot decode {name or 'the file'}. Open it in mode 'rb'.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        hint = " To read typed text, use parse." if "\n" in name or name.count(" ") == 2 else ""
        raise FlowvizError(f"Cannot read {brief(name, 200)!r}: {cause}.{hint}") from None
    if len(content) > limit:
        raise too_large(name, limit)
    return name, content


def too_large(name: str, limit: int) -> FlowvizError:
    return FlowvizError(f"{name or 'The input'} is larger than the limit of {limit // 10**6:,} MB.")


def to_text(
    content: bytes | str, reporter: Reporter, encoding: str | None = None, *, advise: bool = True
) -> str:
    """Return the decoded text, with plain line ends and without the fence of a copied code block.

    With `advise`, an error also says how to save a network so that it can be read.
    """
    text = content if isinstance(content, str) else _decode(content, reporter, encoding, advise)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        advice = " Save the network as text, CSV or xlsx." if advise else ""
        raise reporter.error(
            f"the character U+{ord(control[0]):04X} is not text, so this is a binary or damaged "
            f"file.{advice}",
            line_at(text, control.start()),
        )
    return _FENCE.sub("", text)


def _decode(data: bytes, reporter: Reporter, encoding: str | None, advise: bool) -> str:
    if encoding := encoding or _marked(data):
        try:
            return data.decode(encoding)
        except (LookupError, TypeError):
            raise reporter.error(f"there is no encoding {encoding!r}. Try 'utf-8'.") from None
        except UnicodeError:
            raise reporter.error(f"this is not {encoding} text, or it is cut short.") from None
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first = error.start
    if re.search(rb"[\x00-\x08\x0e-\x19]", data):
        return data.decode("latin-1")  # This is a binary file, which the caller reports.
    runs = re.findall(rb"[\x80-\xff]+", data)
    sound = sum("\ufffd" not in run.decode(errors="replace") for run in runs)
    # If a quarter of the runs are UTF-8, encodings are mixed, and one name could become two nodes.
    guess = None if 4 * sound >= len(runs) else _code_page(data, b"".join(runs))
    if guess is None:
        advice = " Save the file as UTF-8, or pass encoding=." if advise else ""
        raise reporter.error(
            f"the byte 0x{data[first]:02X} is not UTF-8, and no other encoding is evident.{advice}",
            data.count(b"\n", 0, first) + 1,
        )
    reporter.guess(
        f"The file is not UTF-8; it was read as {guess}. If names look wrong, pass encoding=."
    )
    return data.decode(guess)


def _marked(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark, UTF-16's zero bytes or an XML header shows."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for zeros, rest, encoding in (start[1::2], start[::2], "le"), (start[::2], start[1::2], "be"):
        if 2 * zeros.count(0) > len(zeros) and 0 not in rest:
            return f"utf-16-{encoding}"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None


def _code_page(data: bytes, high: bytes) -> str | None:
    """Guess the legacy code page, or return None. `high` has the bytes that are not ASCII."""
    from charset_normalizer import VERSION, from_bytes

    # Detectors guess badly from a few accents, which are far more often Western than not.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    mostly_small = 2 * sum(byte >= 0xE0 for byte in high) > len(high)
    if mostly_small and re.fullmatch(rb"[\xc0-\xff\xa8\xb8]{6,}", high):
        return "cp1251"  # These are Cyrillic letters, most of them in lower case.
    if [int(part) for part in VERSION[:2]] < [3, 5]:
        return None  # Colab's older version guesses differently, and a file must give one network.
    hangul = re.fullmatch(rb"(?:[\xb0-\xc8][\xa1-\xfe])+", high)
    best = from_bytes(data, cp_isolation=[*_CODE_PAGES, "cp949"] if hangul else _CODE_PAGES).best()
    return best.encoding if best else None


def numbered_lines(text: str, reporter: Reporter) -> Iterator[tuple[int, str]]:
    """Return the lines, with their ends, and their numbers from 1."""
    most = 2 * limits.ARCS
    if text.count("\n", 0, -1) >= most:
        raise reporter.error(
            f"there are more than {most:,} lines; a network may have at most {limits.ARCS:,} arcs."
        )
    return enumerate((match[0] for match in _LINE.finditer(text)), 1)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
