"""Calculators from the lower layers, gathered because a lazy package can only name its modules."""

from woodfem.codes.japan.houses import (
    damage_level,
    dividing_line,
    eccentricity_ratio,
    required_wall_factor,
    storey_shear,
    wall_quantity,
    zone_widths,
)
from woodfem.codes.japan.linearisation import performance_point
from woodfem.codes.japan.loads import ai_distribution
from woodfem.elements.clt.bearing import edge_bearing, embedment
from woodfem.elements.clt.bolts import TensionBolt
from woodfem.elements.clt.layups import Layup
from woodfem.elements.clt.lintels import LintelJoint, effective_width
from woodfem.elements.clt.screws import Bracket, InclinedScrews, ScrewedHoldDown, Spline, SteelPlate
