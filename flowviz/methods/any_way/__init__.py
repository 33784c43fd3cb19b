"""`rules="any"`: every sound way to a maximum flow. It judges programs, and is no algorithm."""

from typing import NoReturn

from flowviz.core.errors import FlowvizError
from flowviz.core.method import ByHand, Method
from flowviz.core.options import FEASIBILITY
from flowviz.core.run_data import RunData
from flowviz.core.state import State
from .explain import AnyExplanation
from .proof import AnyProof
from .rules import AnyRules


class AnyData(RunData):
    saturates_start = True  # a program may begin so, and then needs finite capacities there


def _no_steps(_: State) -> NoReturn:
    raise FlowvizError('"any" names rules for your own program, and is no algorithm.')


ANY = Method(
    name="any",
    title="Any way to a maximum flow",
    problem="maximum",
    options=(FEASIBILITY,),
    steps=_no_steps,
    data=AnyData,
    rules=AnyRules,
    proof=AnyProof,
    explanation=AnyExplanation,
    by_hand=ByHand(),
)
