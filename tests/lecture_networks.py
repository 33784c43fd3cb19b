"""Named networks for the tests of the picture, as textbooks and exams have them."""

import flowviz as fv

_CITIES = [
    ("San Francisco", "Salt Lake City", 16_000_000),
    ("San Francisco", "Los Angeles", 13_500_000),
    ("Los Angeles", "Salt Lake City", 4_250_000),
    ("Salt Lake City", "Minneapolis", 12_000_000),
    ("Minneapolis", "Los Angeles", 9_123_456),
    ("Los Angeles", "New Orleans", 14_000_000),
    ("New Orleans", "Minneapolis", 7_000_000),
    ("Minneapolis", "Philadelphia", 20_000_000),
    ("New Orleans", "Philadelphia", 4_000_000),
]
TYPED = {
    "six": "s a 16, s b 13, b a 4, a c 12, c b 9, b d 14, d c 7, c t 20, d t 4",
    "bridge": "s u 20, s v 10, u v 30, u t 10, v t 20",
    "bounds": "s a 2..6, s b 1..5, a b 0..3, a c 1..4, b c 2..4, b t 0..3, c t 2..7",
    "fractions": "s a 1/2, s b 2.5, a b inf, b a 1/3, a t 7/3, b t 3/4",
    "two-way": "s a 7, a s 2, s b 4, a b 3, b a 3, a c 5, b d 3, c d 2, d c 6, c t 3, d t 8",
}


def typed(name):
    if name == "cities":
        return fv.Network(_CITIES, "San Francisco", "Philadelphia")
    return fv.parse(TYPED[name].replace(", ", "\n"))
