"""The tables with which one wall of a building adds to its type."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from woodfem.core.description import Description, OneOrMore, as_list, shorthand
from woodfem.parts.framing.keys import Blocking, Section, Uprights
from woodfem.parts.hardware.hold_downs import HoldDown
from woodfem.parts.hardware.tie_rods import TieRod
from woodfem.parts.shapes import Ordinal
from woodfem.parts.walls.ties import ContinuousRod
from woodfem.parts.walls.types import Rating


@shorthand("array")
def _parse_own(value: Any) -> Any:
    """Bare positions stand for a table that has only `at`."""
    items = as_list(value)
    if items and not any(isinstance(item, dict | Description) for item in items):
        return [{"at": items}]
    return items


class OwnUprights(Uprights):
    """A wall's own posts or studs. Those with a `spacing` take the place of the type's spaced
    ones."""

    section: Section | None = None  # type: ignore[assignment]
    """This is [size in the plane of the wall, size through the wall]. By default it is that of the
    type's first table, whose timber and joints also serve."""

    @model_validator(mode="after")
    def _is_in_one_storey(self) -> Self:
        self._refuse("storeys", "has no meaning on a wall, which is one storey high.")
        return self


class OwnBlocking(Blocking):
    """A wall's own rows of blocking."""

    section: Section | None = None  # type: ignore[assignment]
    """This is [size in the plane of the wall, size through the wall]. By default it is that of the
    studs."""


OwnUprightTables = Annotated[OneOrMore[OwnUprights], BeforeValidator(_parse_own)]
OwnBlockingTables = Annotated[OneOrMore[OwnBlocking], BeforeValidator(_parse_own)]


class WallHoldDown(HoldDown):
    """Connectors at the feet of one wall. Right is towards the wall's end. Upstairs, "foundation"
    means the post or panel below, or else the beam."""

    rating: Rating | None = None
    """This is the short-term allowable tension of one, for design checks only."""


class WallTieRod(TieRod):
    """Steel rods that run unbroken from the foundation, at places along one wall."""

    floor: Ordinal | None = None
    """They end at this floor, counted from the lowest. By default they end on top of this wall."""
    rating: Rating | None = None
    """This is the short-term allowable tension at one position, for design checks only."""


class WallContinuousRod(ContinuousRod):
    """Rods from the foundation, with a nut and a plate on the beams of every storey."""

    floor: Ordinal | None = None
    """They end at this floor, counted from the lowest. By default they end on top of this wall."""
    rating: Rating | None = None
    """This is the short-term allowable tension of one, for design checks only."""
