"""The event, the effect, the halving rule and the sentence of Δ in the scaling methods."""

from fractions import Fraction

from .common import Event, Illegal, Number, RunData, State, arrow, event_class, fmt, fmt_long, tidy


def half(delta: Number) -> Number:
    return tidy(Fraction(delta) / 2)


@event_class
class Scale(Event):
    """A phase begins with this Δ."""

    kind, glyph, begins_phase = "scale", "bar", True
    delta: Number


class ScaleData(RunData):
    """The data of a scaling method. `State.delta` shows its field."""

    delta: Number = 0

    def on_scale(self, event: Scale) -> None:
        self.phase += 1
        self.delta, self.path = event.delta, ()


def require_halving(state: State, event: Scale) -> None:
    """Raise `Illegal` unless the new Δ is the first one, or half of the one before."""
    if state.delta and event.delta != half(state.delta):
        text = f"Δ is halved: {fmt(state.delta)} cannot become {fmt(event.delta)}."
        raise Illegal("halving Δ", text)


def delta_change(state: State, event: Scale) -> str:
    """Say what happened to Δ, as in "Δ was halved 8 → 4"."""
    if state.delta:
        return f"Δ was halved {arrow(state.delta, event.delta)}"
    return f"Δ was set to {fmt_long(event.delta)}"
