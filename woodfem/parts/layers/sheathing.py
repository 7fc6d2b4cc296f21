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
from woodfem.parts.layers.tearing import TearOut, parse_tear_out
from woodfem.parts.shapes import Box, Dimension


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
    """Nails lie this far apart along every edge of every sheet."""
    field: Pitch
    """Nails lie this far apart along the members behind the middle of a sheet."""
    left: Pitch | None = None
    """This is the spacing along the left edge of each sheet, where it differs from `edge`."""
    right: Pitch | None = None
    """This is the spacing along the right edge of each sheet, where it differs from `edge`."""
    top: Pitch | None = None
    """This is the spacing along the top edge of each sheet, where it differs from `edge`."""
    bottom: Pitch | None = None
    """This is the spacing along the bottom edge of each sheet, where it differs from `edge`."""

    def _along(self, side: str) -> float | None:
        """The spacing along a side of a sheet, or in its "field". None leaves that unnailed."""
        pitch = getattr(self, side) or self.edge
        return None if pitch == "none" else float(pitch)


@shorthand("number", "string")
def _parse_spacing(value: Any) -> Any:
    if isinstance(value, dict | Spacing):
        return value
    return dict.fromkeys(("edge", "field"), _parse_pitch(value))


class SheetBearing(Description):
    """Contact between the edges of neighbouring sheets."""

    gap: Clearance = 0.0
    """This gap is left between sheets."""
    strength: Stress | None = None
    """An edge crushes at this stress. By default it stays elastic."""


@shorthand("boolean")
def _parse_bearing(value: Any) -> Any:
    return ({} if value else None) if isinstance(value, bool) else value


class Sheathing(Description):
    """Sheets of one kind, nailed in one way."""

    material: catalogue.SheetName | None = None
    """This catalogue name gives the sheet's moduli."""
    thickness: Annotated[Size, Field(ge=1)]
    """This is the thickness of one sheet."""
    E: Modulus | None = None
    """This is Young's modulus along the length of a sheet. Give E and G, or `material`."""
    E_across: Modulus | None = None
    """This is Young's modulus across a sheet. By default it is that of `material`, or else E."""
    G: Modulus | None = None
    """This is the shear modulus in the plane of a sheet."""
    poisson: Annotated[Ratio, Field(ge=0, lt=0.5)] = 0.0
    """This is Poisson's ratio for a pull along the length."""
    face: Literal["front", "back", "both"] = "front"
    """This side of the frame is sheathed."""
    laid: Literal["upright", "lying"] = "upright"
    """The length of a sheet runs this way."""
    sheet: tuple[Dimension, Dimension] | None = None
    """Whole sheets of this [width, length] are laid out automatically. Give this or `sheets`."""
    area: Box | None = None
    """Sheets are laid over this part of the wall. By default they cover all of it."""
    start: Literal["left", "right"] = "left"
    """The layout starts at this end, from the bottom."""
    stagger: Clearance = 0.0
    """Every second row is shifted by this much."""
    sheets: OneOrMore[Box] = ()
    """These rectangles place the sheets one by one, in place of `sheet`."""
    at_openings: Literal["end", "cut"] = "end"
    """With "end", a sheet is parted along the sides of an opening. With "cut", it stays whole."""
    fastener: LawOrName
    """This is the law of one fastener: a name such as "8d common", its dimensions, or any other
    law."""
    spacing: Annotated[Spacing, BeforeValidator(_parse_spacing)] | None = None
    """The nails lie this far apart. Give one spacing for all, or a table. A sheathing needs this,
    `nails`, or both."""
    edge_distance: Clearance = 12.0
    """The nails lie this far inside the edge of a sheet."""
    unblocked: bool = False
    """With true, a level edge with no member behind it is left unnailed, and is not refused."""
    omit: OneOrMore[Box] = ()
    """The spaced nails are left out within these rectangles."""
    nails: tuple[tuple[Length, Length], ...] = ()
    """A single nail goes at each of these [x, y] points. One on a joint between sheets goes into
    each of them."""
    scatter: Annotated[Ratio, Field(ge=0, le=1)] = 0.0
    """Each nail's force gets a lognormal factor of mean 1, with this coefficient of variation."""
    missing: Annotated[Ratio, Field(ge=0, le=0.9)] = 0.0
    """Each nail is missing with this probability."""
    bearing: Annotated[SheetBearing | None, BeforeValidator(_parse_bearing)] = None
    """Give true or a table to stop these sheets from passing through their neighbours."""

    tear_out: Annotated[TearOut | None, BeforeValidator(parse_tear_out)] = None
    """Give true or a table to let nails tear out through the edge of a sheet, or split a member."""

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
