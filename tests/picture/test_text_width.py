from pathlib import Path

import matplotlib
import pytest
from matplotlib.ft2font import FT2Font

from flowviz.picture.geometry.text_width import _widths, has_glyph, width


@pytest.mark.parametrize(("name", "role"), [("DejaVuSans", "text"), ("DejaVuSans-Bold", "strong")])
def test_the_table_agrees_with_matplotlibs_font(name, role):
    """If this fails, run scripts/text_widths.py."""
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    font.set_size(100, 72)
    assert _widths(role == "strong").keys() == font.get_charmap().keys()
    for code in font.get_charmap():
        assert width(chr(code), 100, role) == font.load_char(code).linearHoriAdvance / 65536


def test_a_character_that_the_font_lacks_gets_more_than_a_square():
    assert has_glyph("Ж") and not has_glyph("東")
    assert width("東京", 10) == width("東京", 10, "strong") == 24
