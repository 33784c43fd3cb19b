"""Joining scripts and style sheets into single texts. Paths begin in the folder `flowviz`."""

import posixpath
import re
from functools import cache
from importlib.resources import files

from flowviz.picture import theme

_STYLES = "buttons", "player", "viewport", "panels", "comparison", "screens"
_IMPORT = re.compile(r'^import \{[^}]*\} from "([\w./]+)";\n', re.MULTILINE)
_COMMENT_OR_BLANK = re.compile(r"^ *(//.*|/\*((?!\*/)[\s\S])*\*/|)\n", re.MULTILINE)


def _read(name: str) -> str:
    """Read a file without its blank lines and comment lines, since every output holds a copy."""
    text = files("flowviz").joinpath(name).read_text(encoding="utf-8")
    return _COMMENT_OR_BLANK.sub("", text)


@cache
def script(entry: str) -> str:
    """Join a module and all that it imports. In their one scope, top-level names must differ."""
    modules: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in modules:
            source = _read(name)
            for imported in _IMPORT.findall(source):
                include(posixpath.normpath(f"{name}/../{imported}"))
            modules[name] = _IMPORT.sub("", source)

    include(entry)
    return "".join(modules.values())


def plain_script(entry: str) -> str:
    """Return `script(entry)` as a classic script, which runs before Jupyter detaches its cell."""
    body = re.sub(r"^export ", "", script(entry), flags=re.MULTILINE)
    return f'(() => {{\n"use strict";\n{body}}})();'


@cache
def stylesheet(*extra: str) -> str:
    paths = [f"player/web/{name}.css" for name in _STYLES]
    return "\n".join([theme.css(), *map(_read, (*paths, *extra))])
