"""A frame that is reached by changes is the frame that a fresh look at its step gives."""

import json

import pytest

import flowviz as fv
from flowviz.methods import METHODS
from flowviz.picture.run_scenes import RunScenes
from flowviz.player.frames import FrameEncoder, as_json


def merged(patches):
    frame = {}
    for patch in json.loads(as_json(patches)):
        for name, changes in patch.items():
            both = frame.get(name, {}) | changes
            frame[name] = {key: value for key, value in both.items() if value is not None}
        yield frame


def assert_same(frame, encoder, step, sections=None):
    [fresh] = merged([encoder.frame(step)])
    for name in sections or fresh:
        ignored = ("checks", "checked") if name == "text" else ()
        for key in {*fresh[name], *(() if name in ("numbers", "flows") else frame[name])}:
            assert key in ignored or frame[name].get(key) == fresh[name].get(key), (step, name, key)


def run_of(algorithm, size):
    method = METHODS[algorithm]
    options = {
        name: value
        for name, value in [("gap", True), ("feasibility", "watch")]
        if name in method.defaults
    }
    family = {"blocking": "layered", "maximum": "grid", "minimum": "lower-bounds"}[method.problem]
    return fv.run(fv.family(family, size), algorithm, **options)


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.sweep(every=4)
def test_every_step_of_a_chunk(algorithm):
    trace = run_of(algorithm, 8)
    encoder, single = (FrameEncoder(RunScenes(trace.recording)) for _ in range(2))
    for step, frame in enumerate(merged(encoder.chunk(0))):
        assert_same(frame, single, step)


@pytest.mark.parametrize("algorithm", ["fifo", "dinic", "wave", "min-highest-label"])
@pytest.mark.sweep(every=4)
def test_a_larger_network_and_fast_play(algorithm):
    trace = run_of(algorithm, 38)
    encoder = FrameEncoder(RunScenes(trace.recording))
    for step, frame in enumerate(merged(encoder.chunk(1)), start=encoder.chunk_length):
        if step % 20 == 19:
            assert_same(frame, encoder, step)
    for view in "overview", "residual":
        for k, frame in enumerate(merged(encoder.skim(30, 13, 8, view))):
            if k % 3 == 1 and 30 + 13 * k <= len(trace):
                assert_same(frame, encoder, 30 + 13 * k, [view, "structures"])


def test_the_header_names_the_options_that_were_chosen():
    trace = fv.run(fv.example("pipeline"), "fifo", labels="zero", gap=True, two_stage=True)
    header = FrameEncoder(RunScenes(trace.recording)).header()
    assert header["options"] == "labels: zero, gap rule, two_stage: on"
