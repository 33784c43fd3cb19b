"""What the methods that scale by Δ share."""

from fractions import Fraction

from flowviz.core.events import Event, event_class
from flowviz.core.numbers import Number, tidy


def half(delta: Number) -> Number:
    return tidy(Fraction(delta) / 2)


@event_class
class Scale(Event):
    """A phase begins with this Δ."""

    kind, glyph, begins_phase = "scale", "bar", True
    delta: Number
