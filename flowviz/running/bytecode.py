"""Reads from the bytecode what a verdict needs even where there is no source.

Bytecode changes with each version of Python, so everything else is read by `syntax.py`.
"""

import dis
import inspect
import sys
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from types import CodeType

_NAMES = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FAST", "LOAD_DEREF", "LOAD_ATTR", "LOAD_METHOD")
_DROPS = ("POP_TOP", "POP_JUMP", "TO_BOOL", "UNARY_NOT")
_PUTS_BACK = ("POP_TOP", "POP_ITER", "SWAP", "STORE_FAST")


@lru_cache(maxsize=256)
def globals_of(code: CodeType) -> frozenset[str]:
    """Return the global names that the code uses. `co_names` would give its attributes too."""
    steps = dis.get_instructions(code)
    return frozenset(step.argval for step in steps if step.opname.endswith("_GLOBAL"))


def empty_loops(code: CodeType) -> frozenset[int]:
    """Return the offsets of loops such as `while True: pass`, which Python 3.11 does not trace."""
    if sys.version_info >= (3, 12):
        return frozenset()
    jumps = (step for step in dis.get_instructions(code) if step.opname == "JUMP_BACKWARD")
    return frozenset(jump.offset for jump in jumps if jump.argval == jump.offset)


def comprehensions(code: CodeType) -> frozenset[int]:
    """Return the offsets at which a comprehension's variables may hide those of the function.

    From Python 3.12 on, a comprehension has no frame of its own. It puts the function's variables
    aside, runs its loop, and puts them back, either after the loop or after an exception.
    """
    steps = list(dis.get_instructions(code))
    places = {step.positions for step in steps if step.opname == "LOAD_FAST_AND_CLEAR"}
    found: set[int] = set()
    end, inside = -1, False
    for k, (step, after) in enumerate(pairwise(steps)):
        if step.opname == "LOAD_FAST_AND_CLEAR":
            end = max(end, next((s.argval for s in steps[k:] if s.opname == "FOR_ITER"), end))
        puts_back = step.opname.startswith(_PUTS_BACK) and (inside or step.positions in places)
        if inside := step.offset <= end or puts_back:
            found.update(range(step.offset, after.offset))
    return frozenset(found)


def dropped_calls(code: CodeType) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the dotted name of each call whose result is dropped or only tested."""
    drops = (*_DROPS, "RETURN_VALUE") if code.co_flags & inspect.CO_GENERATOR else _DROPS
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    loads = []
    for step, after in pairwise(steps):
        if "LOAD_FAST" in step.opname and isinstance(step.argval, tuple):
            # From 3.13 on, a load may be joined to the step before it, and loses its position.
            if after.opname in ("PUSH_NULL", "LOAD_ATTR"):
                loads.append((_beginning(after), step.argval[1]))
        elif step.opname.startswith(_NAMES):
            loads.append((_beginning(step), step.argval))
        elif step.opname in ("CALL", "CALL_KW") and after.opname.startswith(drops):
            begins = _beginning(step)
            yield begins[0], [name for place, name in loads if place == begins]


def _beginning(step: dis.Instruction) -> tuple[int, int]:
    line, _, column, _ = step.positions or dis.Positions()
    return line or 0, column or 0
