"""Nails, screws and staples, whose mean law follows from their dimensions.

Importing this makes them known to model files as laws.
"""

from woodfem.elements.fasteners.kinds import Fastener, Nail, Screw, Staple

__all__ = ["Fastener", "Nail", "Screw", "Staple"]
