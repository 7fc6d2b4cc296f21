"""CLT panels and their joints, after the FY2014 CLT trial design study (Japan), section 2.5.

Importing this makes the joint calculators known to model files as laws.
"""

from woodfem.elements.clt import bolts, lintels, screws

__all__ = ["bolts", "lintels", "screws"]
