"""Hand formulas, joint calculators and code checks, in N and mm. The names here are public."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
