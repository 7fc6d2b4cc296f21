"""A building file."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from woodfem.core.description import Description, OneOrMore, as_list, shorthand
from woodfem.core.errors import InputError, suggest
from woodfem.core.units import Clearance, In, Length, Load, Size, factor, split_quantity
from woodfem.elements.laws.base import LawOrName
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.framing.keys import Axial, Beam, Section
from woodfem.parts.hardware.tie_rods import TieRod
from woodfem.parts.layers.keys import Nailed
from woodfem.parts.shapes import SMALLEST, Dimension, Ordinal, Span
from woodfem.parts.walls.ties import ContinuousRod, Strap
from woodfem.parts.walls.types import Bracing, Rating, WallType, parse_area_weight
from woodfem.structures.building.check_keys import Checks, WindArea
from woodfem.structures.building.wall_claims import StatedMultiplier
from woodfem.structures.building.wall_extras import (
    OwnBlockingTables,
    OwnUprightTables,
    WallContinuousRod,
    WallHoldDown,
    WallTieRod,
)
from woodfem.structures.building.wall_table import TableNotes, with_walls_from_files
from woodfem.structures.storeyed import Storeyed

_FARTHEST = 1e6
_SIGNED_AXES = {"+x": "x", "+y": "y", "-x": 180.0, "-y": 270.0}


def _check_point(point: tuple[float, float]) -> tuple[float, float]:
    if max(map(abs, point)) > _FARTHEST:
        raise InputError("is more than 1 km from the origin. Measure from a corner, in mm.")
    return point


def _check_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w .'/+-]{0,39}", name):
        raise InputError("write up to 40 letters, digits, spaces and the signs . ' / + -")
    return name.strip()


PlanPoint = Annotated[tuple[Length, Length], AfterValidator(_check_point)]
Outline = Annotated[tuple[PlanPoint, ...], Field(min_length=3, max_length=500)]


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, list | tuple) and value else 0


@shorthand("array")
def _parse_points(value: Any) -> Any:
    return [value] if _depth(value := as_list(value)) == 1 else value


@shorthand("array")
def _parse_outlines(value: Any) -> Any:
    return [value] if _depth(value) == 2 else value


@shorthand("string", "array")
def _parse_places(value: Any) -> Any:
    if isinstance(value, str) and value not in ("corners", "wall ends", "pier ends"):
        raise InputError(
            'write "corners", "wall ends", "pier ends", or points such as [[0, 0], [910, 0]].'
        )
    if isinstance(value, str):
        return value
    return Posted.model_validate({"at": value}).at


@shorthand("number", "string")
def _parse_heading(value: Any) -> Any:
    if isinstance(value, str):
        value = _SIGNED_AXES.get(value, value)
    if value in ("x", "y") or (type(value) in (int, float) and abs(value) <= 360):
        return value
    raise InputError('write "x", "y", or a bare number of degrees from x towards y.')


@shorthand("number", "string")
def _parse_floor_weight(value: Any) -> Any:
    if isinstance(value, str) and factor((unit := split_quantity(value)[1]) or "N", "N") is None:
        if factor(unit, "MPa") is None:
            raise InputError('write a force such as "60 kN", or one for each area: "1.2 kN/m2".')
        return f"{parse_area_weight(value)!r} MPa"
    if (weight := In("N")(value)) < 0:
        raise InputError("must not be negative.")
    return weight


@shorthand("string", "object")
def _already_read(wall: Any) -> Any:
    """A table of walls has been read in by now. The schema must allow for one all the same."""
    return wall


Points = Annotated[tuple[PlanPoint, ...], BeforeValidator(_parse_points), Field(min_length=1)]
Places = Annotated[
    Literal["corners", "wall ends", "pier ends"] | tuple[PlanPoint, ...],
    BeforeValidator(_parse_places),
]
Heading = Annotated[Literal["x", "y"] | float, BeforeValidator(_parse_heading)]


Named = TypeVar("Named")


def type_named(types: Mapping[str, Named], name: str, table: str) -> Named:
    if name not in types:
        hint = suggest(name, types) if types else "Add it."
        raise InputError(f"there is no [{table}.{name}]. {hint}", "type")
    return types[name]


def degrees(heading: str | float) -> float:
    return 90.0 * "xy".index(heading) if isinstance(heading, str) else heading


class Posted(Description):
    """Something at some points of the plan."""

    at: Points
    """A post stands at each [x, y]."""


class Segment(Description):
    """Something that runs straight, in plan."""

    start: PlanPoint
    """The wall starts at this [x, y], on its centre line."""
    end: PlanPoint
    """The wall ends at this [x, y], on its centre line."""

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if (length := math.dist(self.start, self.end)) < SMALLEST:
            raise InputError(
                f'it is only {length:g} mm long. A bare number is in mm; write "3.64 m" or "12 ft" '
                "for other units."
            )
        return self


class Opening(Description):
    """A door or window, between the centre lines of the members around it."""

    x: Span | None = None
    """The opening spans [from, to], measured from the wall's start. By default it takes the wall's
    whole length."""
    y: Span
    """The opening spans [bottom, top], measured from the foot of the storey."""


class Wall(Segment):
    """A wall, one storey high."""

    type: str
    """This names one of the `wall_types`."""
    name: Annotated[str, AfterValidator(_check_name)] | None = None
    """Results call the wall by this, and its random draws follow it. By default walls are numbered
    as they are listed."""
    openings: OneOrMore[Opening] = ()
    """These are the wall's doors and windows."""
    braces: Bracing | None = None
    """This is the slope of its braces, as seen from start to end: a rising brace has its foot at
    the start. Each bay between the type's posts has one. There is none over or under an opening,
    whose jambs bound the bays beside it, so what is left of a bay has a shorter brace."""
    posts: OwnUprightTables = ()
    """These posts are added to those of its type. Give a table, or a list of their x from the
    start."""
    studs: OwnUprightTables = ()
    """These studs are added to those of its type. Give a table, or a list of their x from the
    start."""
    blocking: OwnBlockingTables = ()
    """These rows of blocking are added to those of its type. Give a table, or a list of their
    y."""
    straps: OneOrMore[Strap] = ()
    """These level straps transfer force round its openings."""
    hold_downs: OneOrMore[WallHoldDown] = ()
    """These connectors hold down this wall, besides any that the storey has."""
    tie_rods: OneOrMore[WallTieRod] = ()
    """These unbonded rods run up from the foundation."""
    continuous_rods: OneOrMore[WallContinuousRod] = ()
    """These rods run up from the foundation, and are restrained at every floor."""


class PlanBeam(Segment, Beam):
    """A beam at the top of a storey. It takes the place of any that would be there by default."""

    section: Section
    """The section is [depth, width], or lumber in that order, such as "12x4"."""


class PlanPost(Posted, Axial):
    """Posts that stand alone under a beam. They are pinned at both ends."""

    section: Section
    """The section gives the two sides of a post."""
    pull_out: LawOrName | None = None
    """This is its law in tension, for both ends together. By default it carries none."""


class PlanFloor(Description):
    """A floor or roof, on top of its storey."""

    outline: Outline
    """The outline lists the [x, y] of its corners, in order."""
    holes: Annotated[tuple[Outline, ...], BeforeValidator(_parse_outlines)] = ()
    """Each of these is the outline of a stair well or void."""
    type: str
    """This names one of the `floor_types`, or is "rigid" for a floor that is rigid in its own
    plane."""
    weight: Annotated[float | str, BeforeValidator(_parse_floor_weight)] = 0.0
    """This is the dead and live load, for each unit of area or in all: "1.2 kN/m2" or "60 kN"."""
    joists_along: Heading | None = None
    """Its joists span along "x", along "y", or at this many degrees. By default they are square to
    its longest edge. A rigid floor without this spans both ways alike."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            joists_along="Rigid floors pass half their weight along each of their two directions."
            if self.type == "rigid"
            else "Joists span square to the longest edge of their floor."
        )


class PlanHoldDown(Description):
    """Connectors at the feet of posts, end studs or panels. Upstairs they reach past the beam to
    whatever stands below."""

    at: Places
    """One sits at each of these [x, y] points, or at each of the storey's outer "corners", and
    grips all the walls there. With "wall ends" or "pier ends" each wall has its own, unless walls
    share a post."""
    law: LawOrName
    """Only the tension side of this law is used."""
    slack: Clearance = 0.0
    """The foot lifts this far before the connector takes hold."""
    pretension: Load = 0.0
    """Each carries this force before any load is applied."""
    shear: LawOrName | None = None
    """This is its law along the wall, if it also resists sliding. That then interacts with its
    tension."""
    rating: Rating | None = None
    """This is the short-term allowable tension of one, for design checks only."""


class PlanTieRod(TieRod):
    """Steel rods that run unbroken from the foundation to a beam."""

    at: Places  # type: ignore[assignment]
    """Rods stand at these [x, y] points, or at the "corners", "wall ends" or "pier ends" of the
    highest storey that they pass."""
    rating: Rating | None = None
    """This is the short-term allowable tension at one position, for design checks only."""


class PlanContinuousRod(ContinuousRod):
    """Rods from the foundation, with a nut and a plate on the beams of every storey."""

    at: Places  # type: ignore[assignment]
    """Rods stand at these [x, y] points, or at the "corners", "wall ends" or "pier ends" of the
    highest storey that they pass."""
    floor: Ordinal | None = None
    """They end at this floor, counted from the lowest. By default they end at the roof."""
    rating: Rating | None = None
    """This is the short-term allowable tension of one, for design checks only."""


class CornerNails(Description):
    """What joins walls that meet, unless they share a post."""

    law: LawOrName = "N50"
    """This is the law of one nail or screw."""
    spacing: Annotated[Size, Field(ge=20)] = 300.0
    """The nails lie this far apart, up the corner."""


class Storey(Description):
    """The walls of a storey, and the floors that lie on top of it."""

    height: Dimension
    """The height is measured between the centre lines of the beams below and above."""
    walls: Annotated[
        OneOrMore[Annotated[Wall, BeforeValidator(_already_read)]], Field(min_length=1)
    ]
    """These are the storey's walls. An item may instead name a CSV file, or be { file, sheet } for
    a workbook."""
    floors: Annotated[OneOrMore[PlanFloor], Field(min_length=1)]
    """These floors and roofs lie on top of the storey."""
    beams: OneOrMore[PlanBeam] = ()
    """These are more beams on top of the storey, or deeper ones."""
    posts: OneOrMore[PlanPost] = ()
    """These posts stand alone, in no wall."""
    hold_downs: OneOrMore[PlanHoldDown] = ()
    """These connectors hold down the foot of the storey."""
    wind_area: tuple[WindArea, WindArea] | None = None
    """Wind along [x, y] meets these areas of the elevation more than 1.35 m above its floor. They
    serve design checks only. By default it is worked out from the plan."""


class Building(Nailed, Storeyed):
    """A whole building, from its plan. Plan points are [x, y], and z is up."""

    kind: Literal["building"] = "building"
    wall_types: dict[str, WallType]
    """Each named table describes one way in which its walls are built."""
    floor_types: dict[str, FloorType] = Field(default_factory=dict)
    """Each named table describes one way in which its nailed floors are built."""
    storeys: Annotated[OneOrMore[Storey], Field(min_length=1, max_length=20)]
    """The storeys are listed from the ground up."""
    tie_rods: OneOrMore[PlanTieRod] = ()
    """These rods run up through the storeys."""
    continuous_rods: OneOrMore[PlanContinuousRod] = ()
    """These rods run up through the storeys, and are restrained at every floor."""
    corner_nails: CornerNails = Field(default_factory=CornerNails)
    """These nails join walls that meet. By default they are N50 nails at 300 mm."""
    detail: Literal["nails", "springs"] = "nails"
    """With "springs", each row of nails in a wall or a floor becomes a few springs."""
    load_direction: Heading = "x"
    """A pushover or cyclic load acts along "x", "y", "-x" or "-y", or at this many degrees from x
    towards y."""
    checks: Checks = Field(default_factory=Checks)
    """This table describes the site and the roof, for `woodfem design`."""

    _table_remarks: tuple[str, ...] = PrivateAttr(())
    _table_doubts: tuple[str, ...] = PrivateAttr(())
    _table_multipliers: tuple[StatedMultiplier, ...] = PrivateAttr(())

    @model_validator(mode="wrap")
    @classmethod
    def _read_wall_tables(cls, keys: Any, check: Callable[[Any], Self]) -> Self:
        notes = TableNotes()
        building = check(with_walls_from_files(keys, Wall, notes))
        building._table_remarks += tuple(dict.fromkeys(notes.remarks))
        building._table_doubts += tuple(dict.fromkeys(notes.doubts))
        building._table_multipliers += tuple(dict.fromkeys(notes.multipliers))
        building._warnings += tuple(dict.fromkeys([*notes.warnings, *notes.doubts]))
        return building

    def replace(self, **changes: Any) -> Self:
        copy = super().replace(**changes)
        if "storeys" not in changes:
            copy._table_remarks = self._table_remarks
        # The walls are those of the table still, though a storey's height or weight is changed.
        copy._table_doubts = tuple(dict.fromkeys([*self._table_doubts, *copy._table_doubts]))
        copy._table_multipliers = copy._table_multipliers or self._table_multipliers
        return copy

    def _assumed(self) -> Iterable[str]:
        return [*super()._assumed(), *self._table_remarks]

    @model_validator(mode="after")
    def _keeps_rigid_for_itself(self) -> Self:
        if "rigid" in self.floor_types:
            raise InputError("this name is built in. Choose another.", "floor_types.rigid")
        return self
