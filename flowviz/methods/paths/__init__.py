"""One shortest path at a time: Edmonds and Karp, and the mirror image for minimum flow."""

from dataclasses import replace

from flowviz.core.method import ByHand, Method
from flowviz.core.options import FEASIBILITY
from flowviz.core.run_data import RunData
from .algorithm import edmonds_karp, min_paths
from .explain import PathExplanation
from .proof import PathProof
from .rules import PathRules

EDMONDS_KARP = Method(
    name="edmonds-karp",
    title="Edmonds and Karp",
    problem="maximum",
    options=(FEASIBILITY,),
    steps=edmonds_karp,
    data=RunData,
    rules=PathRules,
    proof=PathProof,
    explanation=PathExplanation,
    by_hand=ByHand(by_paths=True),
)
MIN_PATHS = replace(
    EDMONDS_KARP,
    name="min-paths",
    title="Minimum flow by decreasing paths",
    problem="minimum",
    steps=min_paths,
)
