"""Each kind of event belongs to one class."""

import pytest

import flowviz as fv
from flowviz.core.events import KINDS, Event, event_class


def test_a_kind_that_is_taken_is_refused():
    with pytest.raises(TypeError, match=r"'push' of Shove is taken by .*events\.Push"):

        @event_class
        class Shove(Event):
            kind = "push"

    assert KINDS["push"] is fv.Push
