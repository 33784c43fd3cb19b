"""Write the table of text widths from the DejaVu Sans fonts that come with Matplotlib.

The table has a line for the normal weight and one for bold. Each maps the first code point of a
run of consecutive characters to their widths, in the font's units.
"""

import json
from pathlib import Path

import matplotlib
from fontTools.ttLib import TTFont

FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
TABLE = Path(__file__).parents[1] / "flowviz" / "picture" / "geometry" / "text_widths.jsonl"


def runs_of(name: str) -> dict[int, list[int]]:
    font = TTFont(FONTS / name)
    glyphs, runs = font.getBestCmap(), {}
    for code in sorted(glyphs):
        if code - 1 not in glyphs:
            run = runs[code] = []
        run.append(font["hmtx"][glyphs[code]][0])
    return runs


if __name__ == "__main__":
    tables = map(runs_of, ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"])
    lines = [json.dumps(table, separators=(",", ":")) + "\n" for table in tables]
    TABLE.write_text("".join(lines), "utf-8", newline="\n")
