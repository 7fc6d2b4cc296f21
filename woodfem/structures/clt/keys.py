"""The top level of the two CLT files."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.description import OneOrMore
from woodfem.core.units import Load, Ratio, Size
from woodfem.elements.laws.base import LawOrName
from woodfem.parts.clt.keys import CltFloor, CltLine
from woodfem.parts.shapes import Box, FloorPlan, LinePlaces
from woodfem.structures.storeyed import Level, Storeyed


class CltStorey(Level):
    """A storey, with the floor or roof above it."""

    vertical_load: Load | None = None
    """The part of the weight that rests on the walls, by their length. By default, all of it."""
    plan: FloorPlan | None = None
    """In a building, the rectangle over which its weight is spread. By default it is the
    building's `plan`, or else the rectangle around this storey's own walls."""


class Clt(Storeyed):
    """Keys of both CLT kinds."""

    storeys: Annotated[OneOrMore[CltStorey], Field(min_length=1, max_length=40)]
    """From the ground up."""
    floor: CltFloor | None = None
    """Left out of a one-storey wall, the heads of the panels are linked and free to lift."""
    base: Literal["foundation", "floor"] = "foundation"
    """What the lowest panels stand on."""
    uplift: bool = True
    """With false, every bearing acts in tension too, for a linear analysis."""
    bed: Literal["even", "three springs"] = "even"
    """Under each panel of a frame model. The FY2014 study has three springs, which are quicker to
    run and stiffer in rocking."""
    check_at: Annotated[Ratio, Field(gt=0)] | None = None
    """A base-shear coefficient at which to report demand over capacity."""

    def _assumed(self) -> Iterable[str]:
        yield from super()._assumed()
        if self.floor is None and (len(self.storeys) > 1 or self.kind != "clt-wall"):
            yield from CltFloor()._assumed()
        elif self.floor is None:
            yield "There is no floor, so the heads of the panels are linked and free to lift."
        if any(storey.weight and storey.vertical_load is None for storey in self.storeys):
            yield "A storey's weight rests on its panels, by their length, and holds them down."


class CltWall(CltLine, Clt):
    """A plane elevation of CLT panels. y = 0 is the base."""

    kind: Literal["clt-wall"] = "clt-wall"
    model: Literal["detailed", "frame"] = "detailed"
    """Plane elements, or a beam between rigid arms for each panel."""
    openings: OneOrMore[Box] = ()
    """Cut out of the panels of a detailed model."""
    mesh_size: Size = 150.0
    """The size of an element."""

    def _assumed(self) -> Iterable[str]:
        return [*Clt._assumed(self), *CltLine._assumed(self)]


class PlacedLine(CltLine):
    """A line of wall in a building. Its own x runs along the axis that it lies along."""

    along: Literal["x", "y"]
    """The axis of the plan that it runs along."""
    at: LinePlaces
    """Its place on the other axis. Several places give several walls alike."""
    floor_width: Size | None = None
    """The effective width of the floor over it, where that differs."""


class CltBuilding(Clt):
    """A frame model of CLT walls in both directions, under rigid floors. z is up."""

    kind: Literal["clt-building"] = "clt-building"
    walls: Annotated[OneOrMore[PlacedLine], Field(min_length=1)]
    """Its lines of wall."""
    corner_joints: LawOrName | None = None
    """Upright slip wherever two walls meet, for one storey: half at the top, half at the foot."""
    plan: FloorPlan | None = None
    """The plan of every storey that gives none of its own."""
    load_direction: Literal["x", "y"] = "x"
    """Of a pushover or cyclic load."""

    def _assumed(self) -> Iterable[str]:
        yield from super()._assumed()
        yield from self._defaulted(corner_joints="Walls that meet at a corner are not joined.")
