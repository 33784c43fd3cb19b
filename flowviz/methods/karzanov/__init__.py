"""Karzanov's preflow method: one blocking flow, or a maximum flow in phases."""

from functools import partial

from flowviz.core.method import ByHand, Method
from flowviz.core.options import FEASIBILITY as FEASIBILITY
from flowviz.methods.layered import in_phases
from flowviz.methods.layered.algorithm import phases as phases
from flowviz.methods.sweeps import require_plain_acyclic
from .algorithm import karzanov_blocking
from .data import KarzanovData
from .explain import KarzanovBlockingExplanation, KarzanovExplanation
from .proof import KarzanovProof
from .rules import KarzanovPhaseRules, KarzanovRules

KARZANOV_BLOCKING = Method(
    name="karzanov-blocking",
    title="Karzanov's blocking flow",
    problem="blocking",
    options=(),
    steps=karzanov_blocking,
    data=KarzanovData,
    rules=KarzanovRules,
    proof=KarzanovProof,
    explanation=KarzanovBlockingExplanation,
    by_hand=ByHand(("balance", "freeze"), ("next", "potential", "stack")),
    require=partial(require_plain_acyclic, "karzanov"),
)
KARZANOV = in_phases(
    "karzanov",
    "Karzanov's maximum flow",
    karzanov_blocking,
    data=KarzanovData,
    rules=KarzanovPhaseRules,
    proof=KarzanovProof,
    explanation=KarzanovExplanation,
    by_hand=KARZANOV_BLOCKING.by_hand,
)
