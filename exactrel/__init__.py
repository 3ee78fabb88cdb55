"""The reliability of multi-state systems, exactly.

The names in `__init__.pyi` are the public API, and each is imported when it is first used. Every
submodule but `strategies` and `testing` is private.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
