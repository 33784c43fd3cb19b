"""Malhotra, Kumar and Maheshwari's maximum flow."""

from flowviz.core.method import ByHand
from flowviz.core.method import Method as Method
from flowviz.core.options import FEASIBILITY as FEASIBILITY
from flowviz.methods.layered import in_phases
from flowviz.methods.layered.algorithm import phases as phases
from .algorithm import mpm_blocking
from .data import MpmData
from .explain import MpmExplanation
from .proof import MpmProof
from .rules import MpmPhaseRules

MPM = in_phases(
    "mpm",
    "Malhotra, Kumar and Maheshwari",
    mpm_blocking,
    data=MpmData,
    rules=MpmPhaseRules,
    proof=MpmProof,
    explanation=MpmExplanation,
    by_hand=ByHand(),
)
