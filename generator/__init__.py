"""Polynomial invariants of the local Clifford group.

The names in ``__all__`` here and in ``generator.paper`` are the public API. Those of
this module are listed in ``__init__.pyi`` and imported on first use, so that commands
start at once.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
