"""Whatever network can be run can be played and painted, in every view."""

import pytest

import flowviz as fv
from flowviz.api.run import trace_for_display
from flowviz.methods import METHODS
from flowviz.picture.run_scenes import RunScenes
from flowviz.player.frames import FrameEncoder

ODD = {
    "no arcs": lambda: fv.Network([], nodes="st"),
    "one arc": lambda: fv.Network([("s", "t", 1)]),
    "zero capacities": lambda: fv.Network([("s", "a", 0), ("a", "t", 0)]),
    "apart": lambda: fv.Network([("s", "a", 2), ("b", "t", 1)], nodes=["alone"]),
    "backwards": lambda: fv.Network([("t", "a", 2), ("a", "s", 1)]),
    "loops": lambda: fv.Network(
        [("s", "s", 1), ("s", "a", 2), *[("a", "a", 1)] * 9, ("a", "t", 1)]
    ),
    "infinite": lambda: fv.Network([("s", "a", "inf"), ("a", "b", "1/3"), ("b", "t", "inf")]),
    "unbounded": lambda: fv.Network([("s", "t", "inf")]),
    "huge and tiny": lambda: fv.Network([("s", "a", 10**99), ("a", "t", "1e-99")]),
    "alike names": lambda: fv.Network([(0, "0", 2), ("0", "", 2), ("", (0,), 1)], 0, (0,)),
    "s′ taken": lambda: fv.Network([("s", "s′", 2), ("s′", "t′", 2), ("t′", "t", 1)]),
    "one place": lambda: fv.Network([("s", "t", 1)], positions={"s": (0, 0), "t": (0, 0)}),
}


@pytest.mark.parametrize("name", ODD)
@pytest.mark.sweep(every=6)
def test_every_step_of_every_method_has_a_frame(name):
    net = ODD[name]()
    assert len(net.figure().axes[0].texts) == len(net.nodes) + len(net.arcs)
    for method in METHODS.values():
        options = {"feasibility": "watch"} if method.problem == "minimum" else {}
        trace = trace_for_display(net, method.name, **options)
        encoder = FrameEncoder(RunScenes(trace.recording))
        frames = [frame for number in range(encoder.chunks) for frame in encoder.chunk(number)]
        assert len(frames) == encoder.header()["last"] + 1
        assert frames[-1]["text"]["kind"] == "finish"
        assert trace.figure().axes[0].texts
