"""Steel rods that run from the foundation."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from woodfem.core.units import Area, ForcePerLength, Load, Modulus, Size, Stress
from woodfem.elements.laws import Gap, Slip
from woodfem.model.behaviour import Behaviour
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.parts.hardware.fitting import Fitting, Ports
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.shapes import Ordinal, Positions

# A rod with no yield stress is taken on trust as far as the weakest steel would stay elastic.
_MILD_STEEL = 235.0


class TieRod(Fitting):
    """Steel rods that run unbroken from the foundation to a beam."""

    at: Positions
    """Rods stand at each x in this list."""
    floor: Ordinal | None = None
    """They end at this floor, counted from the lowest. By default they end at the top of the
    wall."""
    diameter: Annotated[Size, Field(ge=3)] | None = None
    """This is the diameter of one rod. Give this or `area`."""
    area: Annotated[Area, Field(ge=5)] | None = None
    """This is the area of one rod. Give this or `diameter`."""
    count: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    """This many rods stand at each position, such as 2 for front and back."""
    E: Modulus = 205000.0
    """This is Young's modulus of the rods."""
    washer: Annotated[ForcePerLength, Field(gt=0)] | None = None
    """This is the stiffness of the plates that bear on the timber at one position. By default they
    are rigid."""
    yield_stress: Stress | None = None
    """The rods yield at this stress. By default they stay elastic, and a result warns if they pass
    235 MPa."""
    pretension: Load = 0.0
    """All the rods at one position together carry this force before any load is applied."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(washer="The washers of tie-rods do not sink into the timber.")

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        self._one_of("diameter", "area")
        return self

    def _on_beams(self) -> Iterator[tuple[int | None, float]]:
        return ((self.floor, x) for x in self.at)

    def _add_to(self, wall: Ports, key: str) -> None:
        for x in self.at:
            add_tie_rod(wall.builder, self, wall.top(x, self.floor, key), key)


def add_tie_rod(builder: ModelBuilder, rod: TieRod, head: int, key: str) -> tuple[str, int]:
    """Runs rods from the foundation to a node. Returns their name and their connector."""
    along, length = builder.point(head)
    tie = Tie.tightened(rod_behaviour(rod, length), rod.pretension, key)
    anchor = builder.node((along, 0.0), held=FIXED)
    name = builder.next_name("tie-rod")
    return name, tie.add(builder, name, ["tie-rods"], (anchor, head))


def rod_behaviour(rod: TieRod, length: float) -> Behaviour:
    """The rods at one position as a tension-only spring."""
    area = rod.count * (rod.area or math.pi * (rod.diameter or 0) ** 2 / 4)
    stiffness = 1 / (length / (rod.E * area) + 1 / (rod.washer or math.inf))
    if rod.yield_stress is None:
        law, name = Gap(stiffness=stiffness).in_tension(0.0), f"elastic rod, to {_MILD_STEEL:g} MPa"
        return replace(law, name=name, limit=_MILD_STEEL * area / stiffness)
    law = Slip(stiffness=stiffness, yield_force=rod.yield_stress * area).in_tension(0.0)
    return replace(law, name="yielding rod, to 10 % strain", limit=0.1 * length)
