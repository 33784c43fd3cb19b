"""The colours, and the style of each role. The player's CSS is made from the same tables."""

from collections.abc import Mapping
from typing import NamedTuple

from flowviz.core.errors import unknown

# Each name has a colour for the light theme and one for the dark.
_COLOURS = {
    "paper": ("#ffffff", "#14181d"),
    "panel": ("#f1f4f8", "#212830"),
    "ink": ("#1b2530", "#edf1f5"),
    "muted": ("#505d6b", "#aab6c3"),
    "line": ("#c3ccd6", "#465260"),
    "arrow": ("#748394", "#8494a6"),
    "pipe": ("#d2dae4", "#3a4552"),
    "faint": ("#edf0f4", "#222931"),
    "flow": ("#2f7fc1", "#3f8fd4"),
    "full": ("#15497a", "#9fd0fb"),
    "accent": ("#bf4b04", "#ff9a52"),
    "glow": ("#fbd3b4", "#5e3416"),
    "wash": ("#fff5ec", "#2b2019"),
    "excess": ("#f7bd33", "#f7bd33"),
    "on-excess": ("#1b2530", "#14181d"),
    "active": ("#fff1c9", "#4a3d16"),
    "ice": ("#dcedfb", "#1c3850"),
    "tag": ("#4a3aa3", "#cfc6ff"),
    "tag-fill": ("#ece8fc", "#332c5c"),
    "good": ("#17703d", "#6fd69b"),
    "side": ("#e0f3e7", "#183425"),
    "pale": ("#a3c3e0", "#35597a"),
    "bad": ("#b3201b", "#ff8e88"),
}
# Each strand of a decomposition has a light and a dark colour, and dashes that tell it apart too.
_STRANDS = (
    ("#0b62a8", "#6db8f5", ()),
    ("#b04a00", "#ffa463", (14, 6)),
    ("#0d7550", "#5fd3a2", (4, 4)),
    ("#a3307c", "#f29ad2", (16, 4, 4, 4)),
    ("#1b2530", "#edf1f5", (7, 9)),
    ("#7d6400", "#e6cd55", (28, 7)),
    ("#5b43c4", "#b9acff", (4, 3, 4, 12)),
    ("#b3201b", "#ff8e88", (18, 3, 3, 3, 3, 3)),
)
STRANDS = len(_STRANDS)
_COLOURS |= {f"strand-{k}": (light, dark) for k, (light, dark, _) in enumerate(_STRANDS)}
THEMES = ("light", "dark")
SHADES = 12  # The overview's shades run from the lowest label to the labels of n and above.


def _mix(first: str, second: str, share: float) -> str:
    parts = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in parts).hex()


for _k in range(SHADES):
    _share = 0.04 + 0.042 * _k + (0.12 if _k == SHADES - 1 else 0)
    _COLOURS[f"shade-{_k}"] = _mix("#ffffff", "#4a3aa3", _share), _mix("#14181d", "#8d7cf0", _share)


def palette(theme: str) -> Mapping[str, str]:
    if theme not in THEMES:
        raise unknown("theme", theme, THEMES)
    return {name: pair[THEMES.index(theme)] for name, pair in _COLOURS.items()}


class Style(NamedTuple):
    fill: str | None = None
    stroke: str | None = None
    width: float = 1
    dash: tuple[float, ...] = ()
    bold: bool = False
    italic: bool = False


ROLES: Mapping[str, Style] = {
    # Text.
    "text": Style("ink"),
    "strong": Style("ink", bold=True),
    "note": Style("muted"),
    "heading": Style("muted", bold=True),
    "name": Style("ink", italic=True),
    "name-faded": Style("muted", italic=True),
    "name-terminal": Style("paper", italic=True),
    "accent-text": Style("accent", bold=True),
    "on-accent": Style("paper", bold=True),
    "on-excess": Style("on-excess", bold=True),
    "tag-text": Style("tag", bold=True),
    # Nodes.
    "node": Style("paper", "ink", 1.8),
    "terminal": Style("ink", "ink", 1.8),
    "active": Style("active", "ink", 1.8),
    "frozen": Style("ice", "ink", 1.8, (4, 3)),
    "blocked": Style("pipe", "ink", 3),
    "waiting": Style("active", "ink", 1.8, (4, 3)),
    "aside": Style("pipe", "ink", 1.8, (4, 3)),
    "held": Style("pipe", "ink", 1.8, (4, 3)),
    "faded": Style("paper", "line", 1.5, (3, 3)),
    "ring": Style(None, "accent", 4),
    "disc": Style("excess"),
    "side": Style("side", "side", 2),
    "side-outline": Style(None, "good", 7),
    **{f"shade-{k}": Style(f"shade-{k}", f"shade-{k}", 1.5) for k in range(SHADES)},
    # Arcs.
    "pipe": Style(None, "pipe"),
    "pipe-faded": Style(None, "faint"),
    "flow": Style(None, "flow"),
    "flow-faded": Style(None, "line"),
    "full": Style(None, "full"),
    "flow-frozen": Style(None, "flow", dash=(4, 3)),
    "full-frozen": Style(None, "full", dash=(4, 3)),
    "glow": Style(None, "glow"),
    "residual": Style(None, "arrow", 2),
    "admissible": Style(None, "flow", 5),
    "inadmissible": Style(None, "arrow", 1.5, (4, 3)),
    "spent": Style(None, "accent", 2, (4, 3)),
    "stroke-accent": Style(None, "accent", 2),
    "head": Style("arrow"),
    "head-faded": Style("line"),
    "head-flow": Style("flow"),
    "head-full": Style("full"),
    "accent": Style("accent"),
    "pointer": Style("tag", "paper", 1.5),
    "pale": Style(None, "pale"),
    "counted": Style(None, "good"),
    "head-counted": Style("good"),
    "uncounted": Style(None, "arrow", dash=(7, 5)),
    "bold": Style(None, "tag"),
    "bold-head": Style("tag"),
    "dual": Style(None, "tag", dash=(9, 5)),
    "dual-accent": Style(None, "accent", dash=(9, 5)),
    "face": Style("paper", "tag", 1.8),
    "face-open": Style("paper", "arrow", 1, (4, 3)),
    "face-wall": Style(None, "ink", 3),
    "added": Style(None, "ink", 1.5),
    "added-terminal": Style(None, "paper", 1.8),
    "added-gap": Style(None, "paper"),
    "nothing": Style(),
    **{f"strand-{k}": Style(None, f"strand-{k}", dash=row[2]) for k, row in enumerate(_STRANDS)},
    **{f"strand-line-{k}": Style(None, f"strand-{k}") for k in range(STRANDS)},
    **{f"strand-fill-{k}": Style(f"strand-{k}") for k in range(STRANDS)},
    # Labels and panels.
    "pill": Style("paper", "line"),
    "pill-tight": Style("paper", "full", 1.5),
    "pill-accent": Style("paper", "accent", 1.8),
    "pill-counted": Style("good", "good"),
    "badge": Style("excess"),
    "tag": Style("tag-fill"),
    "entry": Style("panel", "arrow"),
    "entry-gone": Style("paper", "accent", 1.2, (3, 2)),
    "wall": Style(None, "muted", 1.4),
    "icon": Style(None, "ink", 1.3),
    "icon-on-accent": Style(None, "paper", 2),
    "rule-dashed": Style(None, "arrow", 1, (5, 4)),
    "column": Style("pipe"),
    "gap": Style("wash", "accent", 1.5, (5, 4)),
    "lit-row": Style("active", "excess", 1.5),
    "band": Style("panel"),
    "blank": Style("paper"),
    "wash": Style("wash"),
    "highlight": Style("glow"),
    "curve": Style(None, "flow", 2.4),
    "curve-third": Style(None, "good", 5),
    "future-dashed": Style(None, "line", dash=(5, 3)),
    "curve-second": Style(None, "tag", 1.4, (5, 3)),
}

# A cut gives each arc a look. A look exchanges roles, so the browser can apply it by itself.
_WALLS = "pipe", "pipe-faded", "flow-faded"
_FLOWS = "flow", "full", "flow-frozen", "full-frozen", "residual", "admissible"
_HEADS = "head", "head-faded", "head-flow", "head-full"
LOOKS: Mapping[str, Mapping[str, str]] = {
    "counted": {
        **dict.fromkeys((*_WALLS, *_FLOWS), "counted"),
        **dict.fromkeys(_HEADS, "head-counted"),
        **dict.fromkeys(("pill", "pill-tight"), "pill-counted"),
        **dict.fromkeys(("text", "strong", "note"), "on-accent"),
    },
    "uncounted": dict.fromkeys(_WALLS, "uncounted") | dict.fromkeys(_FLOWS, "nothing"),
    "uncut": {
        **dict.fromkeys(_FLOWS, "pale"),
        **dict.fromkeys(_HEADS, "head-faded"),
        **{"pill-tight": "pill", "strong": "text", "added": "pale"},
    },
}


def css() -> str:
    """Return a style sheet with each theme's colours as variables, and a class for each role."""

    def variables(theme: str) -> str:
        return "".join(f"--fv-{name}:{colour};" for name, colour in palette(theme).items())

    def paint(colour: str | None) -> str:
        return f"var(--fv-{colour})" if colour else "none"

    dark = f"{{{variables('dark')}color-scheme:dark}}"
    dark_hosts = "[data-jp-theme-light=false],.vscode-dark,html[theme=dark]"  # The last is Colab.
    rules = [
        f".flowviz,.fv-themed{{{variables('light')}}}",
        f":is({dark_hosts}) :is(.flowviz,.fv-themed){dark}",
        f"@media (prefers-color-scheme:dark){{.fv-page :is(.flowviz,.fv-themed){dark}}}",
    ]
    for role, style in ROLES.items():
        rule = f"fill:{paint(style.fill)};stroke:{paint(style.stroke)};stroke-width:{style.width};"
        rule += f"stroke-dasharray:{' '.join(map(str, style.dash)) or 'none'};"
        rule += f"font-weight:{700 if style.bold else 400};"
        rule += "font-style:italic;" if style.italic else ""
        looks = [(look, old) for look in LOOKS for old, new in LOOKS[look].items() if new == role]
        selectors = [f".fv-r-{role}", *(f'[data-look="{look}"]>.fv-r-{old}' for look, old in looks)]
        rules.append(f"{','.join(selectors)}{{{rule}}}")
    return "\n".join(rules)
