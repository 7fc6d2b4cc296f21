"""The calculators that the generators use too, for use on their own."""

from woodfem.analysis.response import damage_level
from woodfem.elements.clt.bearing import edge_bearing, embedment
from woodfem.elements.clt.bolts import TensionBolt
from woodfem.elements.clt.layups import Layup
from woodfem.elements.clt.lintels import LintelJoint, effective_width
from woodfem.elements.clt.screws import Bracket, InclinedScrews, ScrewedHoldDown, Spline, SteelPlate
from woodfem.loading.patterns import ai_distribution

__all__ = [
    "Bracket",
    "InclinedScrews",
    "Layup",
    "LintelJoint",
    "ScrewedHoldDown",
    "Spline",
    "SteelPlate",
    "TensionBolt",
    "ai_distribution",
    "damage_level",
    "edge_bearing",
    "effective_width",
    "embedment",
]
