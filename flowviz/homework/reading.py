"""The reader for files of moves, assignments, answers and rosters."""

import io
from typing import Any

from flowviz.core.errors import FlowvizError
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.text import read_file, to_text

FILE_BYTES = 1_000_000


def read_text(given: Any, name: str | None = None, *, guess: bool = True) -> tuple[str, str]:
    """Return the text of a path, an open file or bytes, and its name for messages.

    `guess=False` refuses a legacy encoding, since a wrong guess would change students' networks.
    """
    found, content = read_file(io.BytesIO(given) if isinstance(given, bytes) else given, FILE_BYTES)
    name = name or found
    builder = NetworkBuilder(name)
    try:
        text = to_text(content, builder, advise=False)
    except FlowvizError as error:
        raise FlowvizError(f"{error} Save it as UTF-8 text.") from None
    if builder.notes and not guess:
        raise FlowvizError(f"{name} is in a legacy encoding. Save it as UTF-8 text.")
    return text, name
