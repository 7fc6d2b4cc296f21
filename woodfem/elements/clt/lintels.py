"""What couples one wall to the next: bolted lintels, and the floor."""

import math
import warnings
from collections.abc import Sequence
from typing import Literal

from woodfem.core.errors import InputError, require_positive
from woodfem.core.units import BearingModulus, Size
from woodfem.elements.clt.bolts import TensionBolt
from woodfem.elements.clt.calculated import Calculated, Capacity, required
from woodfem.elements.clt.layups import LayupOrName
from woodfem.elements.laws import Slip
from woodfem.model.behaviour import Behaviour


class LintelJoint(Calculated):
    """The moment joint at the end of a lintel: bolts pull, and a block of timber pushes.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["lintel-joint"] = "lintel-joint"
    motion: Literal["rotation"] = "rotation"
    bolt: TensionBolt
    """This describes the bolts on one side. They are anchored in the lintel and in the wall."""
    lever: Size
    """This is the distance from the bolts to the edge that is pressed."""
    bearing: BearingModulus = 16.0
    """This is the pressure in the block for each mm that it is pressed in."""
    layup: LayupOrName | None = None
    """The lintel and the wall have this layup. By default it is the wall's."""

    def capacity(self) -> Capacity:
        """Work out its stiffness and its strength, in N·mm and rad. It needs a layup."""
        layup = required(self.layup)
        ends = [
            self.bolt.replace(layup=layup, axis=axis, position="foundation").capacity()
            for axis in ("strong", "weak")
        ]
        tension = 1 / sum(1 / end.stiffness for end in ends)
        first, last = (
            min(ends, key=lambda end: getattr(end, key)) for key in ("yield_force", "strength")
        )
        ratio = self.bearing * layup.leaves * layup.thickness / (2 * tension)
        block = (math.sqrt(1 + 4 * ratio * self.lever) - 1) / (2 * ratio)
        arm = self.lever - block / 3
        modes = {mode: arm * min(end.modes[mode] for end in ends) for mode in first.modes}
        return Capacity(
            tension * (self.lever - block) * arm,
            first.yield_force * arm,
            last.strength * arm,
            first.yield_mode,
            last.failure_mode,
            modes,
            tuple(dict.fromkeys(ends[0].warnings + ends[1].warnings)),
        )

    def behaviour(self) -> Behaviour:
        found = self.capacity()
        # It breaks with its bolt, about the edge that is pressed.
        bolt = self.bolt.replace(layup=self.layup, position="foundation").behaviour()
        breaks = max(bolt.limit / self.lever, found.strength / found.stiffness)
        return Slip(
            motion="rotation",
            stiffness=found.stiffness,
            yield_force=found.yield_force,
            ultimate=breaks,
        ).behaviour()


def effective_width(
    sides: Sequence[float],
    *,
    a: float,
    b: float,
    c: float | None = None,
    wall_thickness: float = 0.0,
) -> float:
    """Work out the width of a CLT floor that acts as a beam between walls, along its strong axis.

    The formula is confirmed for spans up to three times a side's width, and warns beyond that.

    Args:
        sides: The widths of floor on one or both sides of the wall, in mm.
        a: The length of floor beyond the gap between two walls, at one end, in mm.
        b: The gap between the two walls, in mm.
        c: The length of floor beyond the gap at the other end, in mm. Leave it out if the floor
            panel has one wall.
        wall_thickness: The thickness of the wall in mm, which is added to the width.

    Returns:
        The effective width, in mm.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """
    if not 1 <= len(sides) <= 2:
        raise InputError("give one or two widths.", "sides")
    require_positive(sides=min(sides), a=a, b=b)
    span = 2 * min(a, b) if c is None else min(b, a + c)
    ratios = [span / (2 * side) for side in sides]
    if max(ratios) > 1.5:
        warnings.warn(
            "The effective width is confirmed only for spans up to three side widths, so the "
            "lintel may be too stiff. Check it with a detailed model.",
            stacklevel=2,
        )
    shares = [min(0.55 * ratio, 0.825 + 0.07 * (ratio - 1.5), 1.0) for ratio in ratios]
    return wall_thickness + sum(share * side for share, side in zip(shares, sides, strict=True))
