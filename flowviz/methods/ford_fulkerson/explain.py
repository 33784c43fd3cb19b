"""The sentences of Ford and Fulkerson's method."""

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Node
from flowviz.core.phrases import arrow
from flowviz.methods.parts.paths import PathExplanation
from flowviz.methods.scale import Scale


class AugmentingExplanation(PathExplanation):
    def structures(self, current: Node) -> list[Structure]:
        delta = [Structure("Δ", value=self.state.delta)] if self.state.delta else []
        return delta + super().structures(current)

    def path_found(self) -> str:
        choice = self.state.options["path"]
        if choice == "widest":
            return "A widest augmenting path is"
        if choice == "scaling":
            return f"A path with room for Δ = {fmt_long(self.state.delta)} is"
        if self.by_student or callable(choice):
            return "The chosen augmenting path is"
        return "A depth-first search found the path"

    def on_path(self, event: ev.Path) -> Said:
        heading, text = super().on_path(event)
        if back := next((arc for arc in event.arcs if not arc.forward), None):
            text += f" It will take flow back on {self.arc(back.reverse)}."
        return heading, text

    def on_scale(self, event: Scale) -> Said:
        old, new = self.state.delta, event.delta
        text = f"Δ was set to {fmt_long(new)}, as no finite arc had room for {fmt_long(2 * new)}"
        if old:
            text = f"No path had room for {fmt_long(old)}, so Δ was halved {arrow(old, new)}"
        return "Scale", f"{text}. This phase uses only the arcs with room for Δ or more."
