"""A piece that turns in a mortise and is dented across its grain, by Inayama's theory."""

import math
from dataclasses import dataclass

from woodfem.elements.joints import ACROSS_THE_GRAIN
from woodfem.elements.laws.pinching4 import Pinching4

# These four are assumed.
FRICTION = 0.5  # on the dented faces
HARDENING = 0.125  # the slope after yield, over the first
_SPREAD = 5.0  # across the grain of a light softwood
LAST_ANGLE = 0.15  # up to which the theory is used
# Inayama's yield stress for timber that runs on for ever, from 6 MPa of bearing strength.
CRUSHING = 4.8


@dataclass(frozen=True)
class Mortised:
    """Sizes are in mm. The piece presses on opposite faces of the mortise, at its two mouths."""

    depth: float
    """Of the piece, in the plane in which it turns."""
    thickness: float
    length: float
    """Of the mortise, along the piece."""
    modulus: float
    """Of the piece, along its grain."""
    is_through: bool
    """Whether the piece runs on beyond both mouths, or ends at the far one."""
    crushing: float = CRUSHING

    def _dents(self) -> list[tuple[float, float]]:
        """The length of each triangular dent, and that of the timber drawn down beyond its mouth.
        The piece turns about the point at which the two press equally."""
        near = 2 * self.depth / 3
        far = near * self.is_through
        first = self.length * (self.length / 2 + far) / (self.length + near + far)
        return [(first, near), (self.length - first, far)]

    @property
    def stiffness(self) -> float:
        """In N·mm/rad: the couple of the two dents, and that of the friction on them."""
        bed = self.thickness * self.modulus / ACROSS_THE_GRAIN / self.depth
        dents = self._dents()
        pressing = dents[0][0] * (dents[0][0] / 2 + dents[0][1])
        couple = sum(dent**2 * (dent / 3 + beyond) for dent, beyond in dents)
        return bed * (couple + FRICTION * self.depth * pressing)

    @property
    def yield_angle(self) -> float:
        """At which the first dent starts to crush."""
        across = 1 + 4 * self.depth / (3 * _SPREAD * self.thickness)
        strain = self.crushing * ACROSS_THE_GRAIN / self.modulus
        return min(
            strain
            * self.depth
            / dent
            / math.sqrt((1 + 2 * beyond / dent) * (1 + 4 * self.depth / (3 * dent)) * across)
            for dent, beyond in self._dents()
        )

    def law(self, bending_strength: float) -> Pinching4:
        """It stays dented, and so slips on reloading. It is lost if the piece breaks in bending."""
        stiffness = self.stiffness
        breaks = bending_strength * self.thickness * self.depth**2 / 6
        first = min(stiffness * min(self.yield_angle, LAST_ANGLE / 2), 0.99 * breaks)
        yields = first / stiffness
        slope = HARDENING * stiffness
        end = min(yields + (breaks - first) / slope, LAST_ANGLE)
        shares = (0.0, 1 / 3, 2 / 3, 1.0) if end == LAST_ANGLE else (0.0, 0.5, 1.0)
        points = [(yields + s * (end - yields), first + slope * s * (end - yields)) for s in shares]
        points += [(1.2 * end, 0.01 * breaks)] * (end < LAST_ANGLE)
        loops = {"reload_deformation": 0.6, "reload_force": 0.15, "damage": 0.1}
        return Pinching4(motion="rotation", points=points, **loops)
