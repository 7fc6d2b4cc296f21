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
    """The moment joint at the end of a lintel: bolts pull, and a block of timber pushes."""

    type: Literal["lintel-joint"] = "lintel-joint"
    motion: Literal["rotation"] = "rotation"
    bolt: TensionBolt
    """The bolts on one side. They are anchored in the lintel and in the wall."""
    lever: Size
    """From the bolts to the edge that is pressed."""
    bearing: BearingModulus = 16.0
    """Pressure per mm in the block."""
    layup: LayupOrName | None = None
    """Of the lintel and the wall. By default, the wall's."""

    def capacity(self) -> Capacity:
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
    """The width of a floor that acts as a beam between walls, along its strong axis.

    `sides` are the widths of floor on one or both sides of the wall. `b` is the gap between two
    walls, and `a` and `c` the lengths of floor beyond it. Leave out `c` if the panel has one wall.
    The study confirms the formula for spans up to three times a side's width.
    """
    if not 1 <= len(sides) <= 2:
        raise InputError("give one or two widths.", "sides")
    require_positive(sides=min(sides), a=a, b=b)
    span = 2 * min(a, b) if c is None else min(b, a + c)
    ratios = [span / (2 * side) for side in sides]
    if max(ratios) > 1.5:
        warnings.warn(
            "The effective width is confirmed only for spans up to three side widths.", stacklevel=2
        )
    shares = [min(0.55 * ratio, 0.825 + 0.07 * (ratio - 1.5), 1.0) for ratio in ratios]
    return wall_thickness + sum(share * side for share, side in zip(shares, sides, strict=True))
