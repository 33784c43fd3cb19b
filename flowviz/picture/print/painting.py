"""The way to the modules that paint. Each is imported on first use, as in `painting.figures`.

So everything but painting works without Matplotlib, NumPy and Pillow.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from flowviz.core.errors import FlowvizError

__all__ = ["can_paint", "comparisons", "documents", "figures"]


def can_paint() -> bool:
    """Return whether Matplotlib can be imported. It needs NumPy and Pillow itself."""
    try:
        import_module("matplotlib")
    except ImportError:
        return False
    return True


if TYPE_CHECKING:
    from . import comparisons, documents, figures
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if not can_paint():
            raise FlowvizError("Painting this needs Matplotlib. Run `pip install matplotlib`.")
        return import_module(f".{name}", __package__)
