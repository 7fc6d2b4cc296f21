"""A `[[sheathing]]` table."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from woodfem.core.description import Description, OneOrMore, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import Clearance, Length, Modulus, Ratio, Size, Stress, convert
from woodfem.elements import catalogue
from woodfem.elements.laws.base import LawOrName
from woodfem.parts.shapes import Box, Dimension
from woodfem.parts.sheathed.tearing import TearOut, parse_tear_out


@shorthand("string")
def _parse_pitch(value: Any) -> Any:
    if isinstance(value, str) and value.strip().lower() == "none":
        return "none"
    pitch = convert(value, "mm")
    if pitch < 10:
        raise InputError(
            f'nails cannot stand {pitch:g} mm apart. A bare number is in mm; write "6 in" for '
            'other units, or "none".'
        )
    return pitch


Pitch = Annotated[float | Literal["none"], BeforeValidator(_parse_pitch)]


class Spacing(Description):
    """Nail spacing: a length or "none". The number of spaces is rounded to the nearest."""

    edge: Pitch
    """Along every edge of every sheet."""
    field: Pitch
    """Along the members behind the middle of a sheet."""
    left: Pitch | None = None
    """The left edge of each sheet, where it differs from `edge`."""
    right: Pitch | None = None
    """Likewise the right edge."""
    top: Pitch | None = None
    """Likewise the top edge."""
    bottom: Pitch | None = None
    """Likewise the bottom edge."""


@shorthand("number", "string")
def _parse_spacing(value: Any) -> Any:
    if isinstance(value, dict | Spacing):
        return value
    return dict.fromkeys(("edge", "field"), _parse_pitch(value))


class SheetBearing(Description):
    """Contact between the edges of neighbouring sheets."""

    gap: Clearance = 0.0
    """The gap that is left between sheets."""
    strength: Stress | None = None
    """The stress at which an edge crushes. By default it stays elastic."""


@shorthand("boolean")
def _parse_bearing(value: Any) -> Any:
    return ({} if value else None) if isinstance(value, bool) else value


class Sheathing(Description):
    """Sheets of one kind, nailed in one way."""

    material: catalogue.SheetName | None = None
    """A catalogue name, which gives the moduli."""
    thickness: Annotated[Size, Field(ge=1)]
    """Thickness of a sheet."""
    E: Modulus | None = None
    """Young's modulus along the length of a sheet. Give E and G, or `material`."""
    E_across: Modulus | None = None
    """Young's modulus across a sheet. By default, that of `material`, or else E."""
    G: Modulus | None = None
    """Shear modulus in the plane of a sheet."""
    poisson: Annotated[Ratio, Field(ge=0, lt=0.5)] = 0.0
    """Poisson's ratio for a pull along the length."""
    face: Literal["front", "back", "both"] = "front"
    """The side of the frame that is sheathed."""
    laid: Literal["upright", "lying"] = "upright"
    """The way that the length of a sheet runs."""
    sheet: tuple[Dimension, Dimension] | None = None
    """[width, length] of a whole sheet, to lay them out automatically. Give this or `sheets`."""
    area: Box | None = None
    """The part of the wall to lay out. By default, all of it."""
    start: Literal["left", "right"] = "left"
    """The end at which the layout starts, from the bottom."""
    stagger: Clearance = 0.0
    """How far every second row is shifted."""
    sheets: OneOrMore[Box] = ()
    """The sheets one by one."""
    at_openings: Literal["end", "cut"] = "end"
    """With "end", a sheet is parted along the sides of an opening. With "cut", it stays whole."""
    fastener: LawOrName
    """The law of one fastener: a name such as "8d common", its dimensions, or any other law."""
    spacing: Annotated[Spacing, BeforeValidator(_parse_spacing)] | None = None
    """One spacing for all, or a table. Give this, `nails`, or both."""
    edge_distance: Clearance = 12.0
    """From the edge of a sheet to its nails."""
    unblocked: bool = False
    """Leave a level edge unnailed where no member is behind it, instead of refusing it."""
    omit: OneOrMore[Box] = ()
    """Rectangles in which the spaced nails are left out."""
    nails: tuple[tuple[Length, Length], ...] = ()
    """[x, y] of single nails. One on a joint between sheets goes into each of them."""
    scatter: Annotated[Ratio, Field(ge=0, le=1)] = 0.0
    """The coefficient of variation of a lognormal factor, of mean 1, on each nail's force."""
    missing: Annotated[Ratio, Field(ge=0, le=0.9)] = 0.0
    """The chance that each nail is missing."""
    bearing: Annotated[SheetBearing | None, BeforeValidator(_parse_bearing)] = None
    """true or a table, to stop these sheets from passing through their neighbours."""

    tear_out: Annotated[TearOut | None, BeforeValidator(parse_tear_out)] = None
    """true or a table, to let nails tear out through the edge of a sheet, or split a member."""

    def shear_modulus(self) -> float:
        """G in MPa: its own, or that of its material at this thickness."""
        if self.G or not self.material:
            return self.G or 0.0
        entry = catalogue.entry("sheets", self.material)
        if "rigidity" not in entry:
            return float(entry["G"])
        thicknesses, rigidities = np.array(entry["rigidity"]).T
        return float(np.interp(self.thickness, thicknesses, rigidities / thicknesses))

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            bearing="Sheets do not bear on each other, nor on the frame.",
            tear_out="Nails do not tear out through the edges of sheets.",
        )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self._one_of("sheet", "sheets")
        for key in ("area", "start", "stagger"):
            if self.sheets and getattr(self, key) != type(self).model_fields[key].default:
                raise InputError("has no meaning with listed sheets. Remove it.", key)
        for key in ("E", "G"):
            if not self.material and getattr(self, key) is None:
                raise InputError("this is required, unless `material` is given. Add it.", key)
        if 0 < self.edge_distance < 2:
            raise InputError(
                'a bare number is in mm. Write 0, or "3/8 in" for inches.', "edge_distance"
            )
        if self.spacing is None and not self.nails:
            raise InputError("this is required, unless `nails` are listed. Add it.", "spacing")
        return self
