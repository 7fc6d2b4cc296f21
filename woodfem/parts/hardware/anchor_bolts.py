"""A sill on its foundation."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from woodfem.core.description import Description
from woodfem.core.units import BearingModulus
from woodfem.elements.joints import ACROSS_THE_GRAIN
from woodfem.elements.laws import Bearing
from woodfem.elements.laws.base import LawOrName
from woodfem.meshing.framing import tributary_lengths
from woodfem.model.behaviour import ALMOST_FREE, RIGID
from woodfem.parts.hardware.fitting import UP, Ports
from woodfem.parts.shapes import Positions


class AnchorBolts(Description):
    """A sill that bears on the foundation and is held by bolts."""

    bolts: Positions
    """A bolt stands at each x in this list."""
    tension: LawOrName = "M12-tension"
    """This is the law of one bolt with its washer, of which the tension side is used."""
    shear: LawOrName | None = None
    """This is the law of one bolt along the wall. By default it is rigid."""
    bearing: BearingModulus | None = None
    """This is the pressure under the sill for each mm of settlement. By default it is E/50 over
    half the sill's depth."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(shear="Anchor bolts neither slip nor yield along the wall.")

    def _add_to(
        self,
        wall: Ports,
        key: str,
        sill: Sequence[int],
        section: Sequence[float],
        modulus: float,
        base: Callable[[int], int] | None = None,
    ) -> None:
        """`base` gives the node under one of the sill's. By default that is a support."""
        builder, (depth, thickness) = wall.builder, section
        base = base or builder.ground
        bed = self.bearing or modulus / ACROSS_THE_GRAIN / (depth / 2)
        if self.bearing is None:
            builder.assume(f"The sill bears on the foundation at {bed:.3g} N/mm³, from E90 = E/50.")
        xs = np.array([builder.point(node)[0] for node in sill])
        for node, x, length in zip(sill, xs, tributary_lengths(xs), strict=True):
            springs = {"bearing": Bearing(stiffness=bed * thickness * length).behaviour()}
            ends, springs["axial"] = (base(node), node), ALMOST_FREE
            builder.connector(f"sill bearing at {x:g}", ["sill bearing"], ends, UP, springs)
        springs = {"axial": wall.laws.find(self.tension, f"{key}.tension").in_tension()}
        springs["shear"] = (
            wall.laws.find(self.shear, f"{key}.shear").behaviour() if self.shear else RIGID
        )
        for node in map(wall.sill, self.bolts):
            name, ends = builder.next_name("anchor bolt"), (base(node), node)
            builder.connector(name, ["anchor bolts"], ends, UP, springs)
