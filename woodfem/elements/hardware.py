"""What holds a wall down: hold-downs, tie-rods and anchor bolts."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import (
    Area,
    BearingModulus,
    Clearance,
    ForcePerLength,
    Length,
    Load,
    Modulus,
    Size,
    Stress,
)
from woodfem.elements.laws import Gap, Slip
from woodfem.elements.laws.base import LawOrName
from woodfem.model.behaviour import Behaviour

# A rod with no yield stress is taken on trust as far as the weakest steel would stay elastic.
_MILD_STEEL = 235.0

Positions = Annotated[OneOrMore[Length], Field(min_length=1)]


Floor = Annotated[int, Field(ge=1, strict=True)]


class Tie(Description):
    """A tension-only connector on the centre line of a post."""

    at: Positions
    """The x of each post or stud that has one."""
    law: LawOrName
    """A slip, gap or elastic law. A slip law stays stretched once it has yielded."""
    slack: Clearance = 0.0
    """Uplift before it takes hold."""
    pretension: Load = 0.0
    """Force in each before any load is applied."""


class PostTie(Tie):
    """A tension-only connector from the head of a post, past a floor beam, to the post above."""

    floor: Floor = 1
    """The floor beam, counted from the lowest."""


class HoldDown(Tie):
    """A tension-only connector on the centre line of a post, at its foot."""

    to: Literal["foundation", "sill"] = "foundation"
    """What it is bolted to."""


class TieRod(Description):
    """Steel rods that run unbroken from the foundation to a beam."""

    at: Positions
    """The x of each position."""
    floor: Floor | None = None
    """The floor beam at which they end. By default, the top beam."""
    diameter: Annotated[Size, Field(ge=3)] | None = None
    """Diameter of one rod. Give this or `area`."""
    area: Annotated[Area, Field(ge=5)] | None = None
    """Area of one rod."""
    count: Annotated[int, Field(ge=1, le=100, strict=True)] = 1
    """Rods at each position, such as 2 for front and back."""
    E: Modulus = 205000.0
    """Young's modulus."""
    washer: Annotated[ForcePerLength, Field(gt=0)] | None = None
    """The stiffness of the plates bearing on the timber at one position. By default, rigid."""
    yield_stress: Stress | None = None
    """By default the rods stay elastic, and a result warns if they pass 235 MPa."""
    pretension: Load = 0.0
    """Force at each position, all its rods together, before any load is applied."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(washer="The washers of tie-rods do not sink into the timber.")

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        self._one_of("diameter", "area")
        return self


def rod_behaviour(rod: TieRod, length: float) -> Behaviour:
    """The rods at one position as a tension-only spring."""
    area = rod.count * (rod.area or math.pi * (rod.diameter or 0) ** 2 / 4)
    stiffness = 1 / (length / (rod.E * area) + 1 / (rod.washer or math.inf))
    if rod.yield_stress is None:
        law, name = Gap(stiffness=stiffness).in_tension(0.0), f"elastic rod, to {_MILD_STEEL:g} MPa"
        return replace(law, name=name, limit=_MILD_STEEL * area / stiffness)
    law = Slip(stiffness=stiffness, yield_force=rod.yield_stress * area).in_tension(0.0)
    return replace(law, name="yielding rod, to 10 % strain", limit=0.1 * length)


class AnchorBolts(Description):
    """A sill that bears on the foundation and is held by bolts."""

    bolts: Positions
    """The x of each bolt."""
    tension: LawOrName = "M12-tension"
    """A slip, gap or elastic law for one bolt with its washer."""
    shear: LawOrName | None = None
    """One bolt, along the wall. By default it is rigid."""
    bearing: BearingModulus | None = None
    """Pressure under the sill per mm of settlement. By default, E/50 over half its depth."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(shear="Anchor bolts neither slip nor yield along the wall.")


def refuse_overtightening(law: Behaviour, pretension: float, key: str) -> None:
    if pretension >= law.yield_force:
        raise InputError(f"must be below the yield force, {law.yield_force:.5g} N.", key)
    if pretension and law.slack:
        raise InputError("a connector with slack cannot be pretensioned. Remove one of them.", key)
