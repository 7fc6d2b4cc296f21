"""Diagonal timber braces."""

import math
from dataclasses import dataclass
from typing import Literal, Self

from woodfem.elements.entries import Density
from woodfem.elements.joints import Contact
from woodfem.elements.laws.base import Law
from woodfem.elements.laws.connector import ConnectorCurve, stretching
from woodfem.model.behaviour import Behaviour


class BraceEnds(ConnectorCurve, Law):
    """The connectors at both ends of a brace together, in tension. A brace scales the curve to the
    density of its own timber."""

    type: Literal["brace-ends"] = "brace-ends"
    motion: Literal["translation"] = "translation"
    density: Density
    """The curve was measured in timber of this density, in kg/m³."""

    def _in_timber(self, density: float) -> Self:
        """Short screws fail by embedment, whose strength follows the density, and their stiffness
        follows its power of 1.5: Eurocode 5, 8.3.1.1 and 7.1."""
        stronger = density / self.density
        farther = stronger / stronger**1.5
        return self.replace(
            stiffness=self.stiffness * stronger / farther,
            yield_force=self.yield_force * stronger,
            peak=(self.peak[0] * farther, self.peak[1] * stronger),
            breaks_at=self.breaks_at * farther,
            density=density,
        )

    def behaviour(self) -> Behaviour:
        return self.in_tension(0.0)

    def in_tension(self, slack: float) -> Behaviour:
        return stretching(self._points(), slack)


@dataclass(frozen=True)
class Strut:
    """A brace in compression: it bears at both ends, buckles, bows and then breaks in bending."""

    width: float
    thickness: float
    length: float
    modulus: float
    buckling_length: float
    bending_strength: float
    seat: Contact

    @property
    def buckling_force(self) -> float:
        """Euler's load about the weak axis, but no more than the strength allows."""
        area = self.width * self.thickness
        weak = min(self.width, self.thickness)
        euler = math.pi**2 * self.modulus * area * weak**2 / 12 / self.buckling_length**2
        return min(euler, 0.6 * self.bending_strength * area)

    def behaviour(self) -> Behaviour:
        area = self.width * self.thickness
        weak = min(self.width, self.thickness)
        stiffness = 1 / (self.length / (self.modulus * area) + 2 / self.seat.embedment_stiffness())
        force = self.buckling_force
        # Sine waves of height w shorten the brace by (πw/2l)² of its length.
        bow = (self.bending_strength - force / area) * area * weak / 6 / force
        buckles = force / stiffness
        breaks = buckles + (math.pi * bow / (2 * self.buckling_length)) ** 2 * self.length
        points = ("-strain", -2 * breaks, -buckles, 0.0, 1.0, "-stress", -force, -force, 0.0, 0.0)
        material = ("MinMax", ("ElasticMultiLinear", *points), "-min", -breaks)
        return Behaviour(
            material,
            stiffness,
            symmetric=False,
            opens=True,
            crushing_limit=breaks,
            elastic_range=(-buckles, math.inf),
            strength=force,
            breaks=True,
            name="brace in compression",
        )
