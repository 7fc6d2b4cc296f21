"""The tables of the ties in a light frame: straps, and rods that run through a stack of walls."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from woodfem.core.description import Description, OneOrMore
from woodfem.core.units import Clearance, ForcePerLength, Modulus, Size, Stress
from woodfem.elements.laws.base import LawOrName
from woodfem.model.behaviour import RIGID
from woodfem.parts.shapes import Positions, Span

_Stiffness = Annotated[ForcePerLength, Field(gt=0)]


class Strap(Description):
    """A level strap. It ties lintels and blocking together across each upright that it passes."""

    y: Positions
    """A strap lies at each of these levels, which must be that of a lintel and a row of
    blocking."""
    x: Span | None = None
    """The strap spans [left, right]. By default it runs the whole length of the wall."""
    law: LawOrName
    """This is the law of the strap with its nails across one upright, such as "strap 16 gauge". The
    tension side is used."""


class TakeUp(Description):
    """A device under each nut that takes up the shrinkage."""

    seating: Clearance = 0.8
    """The device leaves this much free travel. The default, about 1/32 in, is assumed."""
    stiffness: _Stiffness | None = None
    """This is the device's stiffness under load. By default it is rigid."""


class ContinuousRod(Description):
    """A rod from the foundation to the top of a stack, with a nut and a plate on every beam."""

    at: Positions
    """A rod stands at each x in this list."""
    diameter: Annotated[OneOrMore[Annotated[Size, Field(ge=3)]], Field(min_length=1)]
    """Give one diameter for all storeys, or one for each from the lowest. For a thread, give the
    diameter of its stress area."""
    E: Modulus = 205000.0
    """This is Young's modulus of the rods."""
    yield_stress: Stress | None = None
    """The rods yield at this stress. By default they stay elastic, and a result warns if they pass
    235 MPa."""
    washer: _Stiffness | None = None
    """This is the stiffness of one plate that bears on the timber. By default it is rigid."""
    shrinkage: Annotated[OneOrMore[Clearance], Field(min_length=1)] = (0.0,)
    """Each storey has shortened by this much. Give one value for all, or one for each. It adds up
    from the ground, as a gap under each nut."""
    take_up: TakeUp | None = None
    """This table, even an empty one, closes the gaps that `shrinkage` leaves."""

    def _plate_stiffness(self) -> float:
        in_series = RIGID.stiffness, self.washer, self.take_up.stiffness if self.take_up else None
        return 1 / sum(1 / each for each in in_series if each)

    def _assumed(self) -> Iterable[str]:
        yield from self._defaulted(
            washer="The plates of continuous rods do not sink into the timber.",
            shrinkage=not self.take_up and "The timber has not shrunk under the nuts of the rods.",
        )
        if self.take_up:
            yield (
                f"Take-up devices leave {self.take_up.seating:g} mm of free travel. They take up "
                "shrinkage, and not what the rods stretch during the analysis."
            )
