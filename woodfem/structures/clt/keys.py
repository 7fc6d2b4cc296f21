"""The top level of the two CLT files."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.description import OneOrMore
from woodfem.core.units import Load, Ratio, Size
from woodfem.elements.laws.base import LawOrName
from woodfem.parts.clt.keys import MESH_SIZE, Bed, CltFloor, CltLine
from woodfem.parts.shapes import Box, FloorPlan, LinePlaces
from woodfem.structures.storeyed import Level, Storeyed


class CltStorey(Level):
    """A storey, with the floor or roof above it."""

    vertical_load: Load | None = None
    """This part of the weight rests on the walls, by their length. By default all of it does."""
    plan: FloorPlan | None = None
    """In a building, its weight is spread over this rectangle. By default it is the building's
    `plan`, or else the rectangle around this storey's own walls."""


class Clt(Storeyed):
    """Keys of both CLT kinds."""

    storeys: Annotated[OneOrMore[CltStorey], Field(min_length=1, max_length=40)]
    """The storeys are listed from the ground up."""
    floor: CltFloor | None = None
    """This table describes the floors and the roof. If a one-storey wall leaves it out, the heads
    of the panels are linked and free to lift."""
    base: Literal["foundation", "floor"] = "foundation"
    """This says what the lowest panels stand on."""
    uplift: bool = True
    """With false, every bearing acts in tension too, for a linear analysis."""
    bed: Bed = "even"
    """This chooses the springs under each panel of a frame model. The FY2014 study has three
    springs, which are quicker to run and stiffer in rocking."""
    check_at: Annotated[Ratio, Field(gt=0)] | None = None
    """Demand over capacity is reported at this base-shear coefficient."""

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
    """A "detailed" model has plane elements. A "frame" has a beam between rigid arms for each
    panel."""
    openings: OneOrMore[Box] = ()
    """These rectangles are cut out of the panels of a detailed model."""
    mesh_size: Size = MESH_SIZE
    """The plane elements of a detailed model have about this size."""

    def _assumed(self) -> Iterable[str]:
        return [*Clt._assumed(self), *CltLine._assumed(self)]

    def _cautions(self) -> Iterable[str]:
        yield from super()._cautions()
        if self.model == "frame" and self.mesh_size != MESH_SIZE:
            yield "mesh_size does nothing, as a frame model has no mesh. Remove it."
        if self.model == "detailed" and self.bed != "even":
            yield 'bed does nothing in a detailed model. Remove it, or use model = "frame".'


class PlacedLine(CltLine):
    """A line of wall in a building. Its own x runs along the axis that it lies along."""

    along: Literal["x", "y"]
    """The wall runs along this axis of the plan."""
    at: LinePlaces
    """This is its place on the other axis. Several places give several walls alike."""
    floor_width: Size | None = None
    """This is the effective width of the floor over it, where that differs."""


class CltBuilding(Clt):
    """A frame model of CLT walls in both directions, under rigid floors. z is up."""

    kind: Literal["clt-building"] = "clt-building"
    walls: Annotated[OneOrMore[PlacedLine], Field(min_length=1)]
    """Each table describes a line of wall, and places it in plan."""
    corner_joints: LawOrName | None = None
    """This law resists upright slip wherever two walls meet. It stands for one storey, with half at
    the top and half at the foot."""
    plan: FloorPlan | None = None
    """This is the plan of every storey that gives none of its own."""
    load_direction: Literal["x", "y"] = "x"
    """A pushover or cyclic load acts along this axis."""

    def _assumed(self) -> Iterable[str]:
        yield from super()._assumed()
        yield from self._defaulted(corner_joints="Walls that meet at a corner are not joined.")
