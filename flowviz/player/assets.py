"""The script and the style sheet, each as one text."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

from ..picture import theme

_SHEETS = "player.css", "stage.css", "panels.css", "screens.css"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """A module after all that it imports. They share one scope, so top-level names must differ."""
    modules: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in modules:
            source = _read(name)
            for imported in _IMPORT.findall(source):
                include(imported)
            modules[name] = _IMPORT.sub("", source)

    include(entry)
    return "\n".join(modules.values())


@cache
def stylesheet(*extra: str) -> str:
    return "\n".join([theme.css(), *map(_read, (*_SHEETS, *extra))])
