"""Tarjan's wave: one blocking flow, or a maximum flow in phases."""

from functools import partial

from flowviz.core.method import ByHand, Method
from flowviz.core.options import FEASIBILITY as FEASIBILITY
from flowviz.methods.layered import in_phases
from flowviz.methods.layered.algorithm import phases as phases
from flowviz.methods.sweeps import require_plain_acyclic
from .algorithm import layered_wave, wave_blocking
from .data import WaveData
from .explain import WaveBlockingExplanation, WaveExplanation
from .proof import WaveProof
from .rules import WavePhaseRules, WaveRules

WAVE_BLOCKING = Method(
    name="wave-blocking",
    title="Tarjan's wave, one blocking flow",
    problem="blocking",
    options=(),
    steps=wave_blocking,
    data=WaveData,
    rules=WaveRules,
    proof=WaveProof,
    explanation=WaveBlockingExplanation,
    by_hand=ByHand(("block", "balance"), ("next", "potential")),
    require=partial(require_plain_acyclic, "wave"),
)
WAVE = in_phases(
    "wave",
    "Tarjan's wave",
    layered_wave,
    data=WaveData,
    rules=WavePhaseRules,
    proof=WaveProof,
    explanation=WaveExplanation,
    by_hand=WAVE_BLOCKING.by_hand,
)
