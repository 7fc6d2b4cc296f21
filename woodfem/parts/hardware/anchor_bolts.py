"""A sill on its foundation."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from woodfem.core.description import Description
from woodfem.core.units import BearingModulus
from woodfem.elements.joints import ACROSS_THE_GRAIN
from woodfem.elements.laws import Bearing
from woodfem.elements.laws.base import LawOrName
from woodfem.meshing.framing import tributary_lengths
from woodfem.model.behaviour import ALMOST_FREE, RIGID, RIGID_IN_ROTATION
from woodfem.parts.hardware.fitting import UP, Ports
from woodfem.parts.shapes import Positions

# Assumed: a piece of sill that is shorter than this has room for one bolt.
_STUB = 300.0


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
        plates: Sequence[Sequence[int]],
        bolts: Sequence[int],
        section: Sequence[float],
        modulus: float,
        base: Callable[[int], int],
    ) -> None:
        """Seats a sill.

        Args:
            wall: The wall that the sill belongs to.
            key: That of this table.
            plates: The nodes at which each piece of the sill bears, in order along it.
            bolts: The nodes that have a bolt.
            section: The sill's depth and thickness, in mm.
            modulus: Its E along the grain, in MPa.
            base: Gives the node under one of the sill's.
        """
        builder = wall.builder
        depth, thickness = section
        bed = self.bearing or modulus / ACROSS_THE_GRAIN / (depth / 2)
        if self.bearing is None:
            builder.assume(f"The sill bears on the foundation at {bed:.3g} N/mm³, from E90 = E/50.")
        for nodes in plates:
            xs = np.array([builder.point(node)[0] for node in nodes])
            lengths = tributary_lengths(xs)
            if len(nodes) == 1:
                # A square stub under a lone jamb, which is too short to bend or to tip over.
                lengths = np.array([thickness])
                builder.link((base(nodes[0]), nodes[0]), UP, rotation=RIGID_IN_ROTATION)
            for node, x, length in zip(nodes, xs, lengths, strict=True):
                bearing = Bearing(stiffness=bed * thickness * length).behaviour()
                springs = {"bearing": bearing, "axial": ALMOST_FREE}
                name = f"sill bearing at {x:g}"
                builder.connector(name, ["sill bearing"], (base(node), node), UP, springs)
        springs = {"axial": wall.laws.find(self.tension, f"{key}.tension").in_tension()}
        springs["shear"] = RIGID
        if self.shear:
            springs["shear"] = wall.laws.find(self.shear, f"{key}.shear").behaviour()
        for node in bolts:
            name = builder.next_name("anchor bolt")
            builder.connector(name, ["anchor bolts"], (base(node), node), UP, springs)


def spread_bolts(low: float, high: float, spacing: float = math.inf) -> list[float]:
    """Even places on a piece of sill. It has two or more, unless it is only a stub."""
    length = high - low
    count = 1 if length < _STUB else max(round(length / spacing), 2)
    return [low + length * (index + 0.5) / count for index in range(count)]
