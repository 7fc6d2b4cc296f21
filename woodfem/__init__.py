"""Timber structures on OpenSees. The names here are the public interface; modules are not."""

import lazy_loader

__version__ = "0.2.0"

# The names are listed in __init__.pyi and imported on first use, so that the command line and
# the OpenSees process start at once.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
