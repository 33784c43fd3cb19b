"""Step through preflow algorithms in Jupyter."""

import lazy_loader

__version__ = "1.1.0"

# Each name in __init__.pyi is imported on first use, so `import flowviz` loads no heavy library.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
