"""Sizes and places, as a model file gives them."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import AfterValidator, Field

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError, located
from woodfem.core.units import Length, Size
from woodfem.meshing.region import TOLERANCE, Rectangle

SMALLEST, _LARGEST = 100.0, 1e6
# An origin on the face of a wall puts its line half a thickness away, and no wall is thinner.
_HALF_A_WALL = 30.0
# Any usual height in cm or in inches is below the first, and one with a zero too many is above the
# second.
_LOWEST_STOREY = 500.0
_HIGHEST_STOREY = 20_000.0


def _check_dimension(size: float) -> float:
    if not SMALLEST <= size <= _LARGEST:
        raise InputError(
            f'{size:g} mm is no size for a structure. A bare number is in mm; write "2.44 m" or '
            '"8 ft" for other units.'
        )
    return size


def doubts_about_height(height: float, key: str) -> Iterator[str]:
    """A warning, if a storey or a wall has a height that seems meant in another unit."""
    effect = "Its stiffness, strength and drifts follow from it."
    if height < _LOWEST_STOREY:
        yield (
            f"{key} is only {height:g} mm, as a bare number is in mm. {effect} If you meant "
            f'"{height:g} cm" or "{height:g} in", write that.'
        )
    elif height > _HIGHEST_STOREY:
        yield f"{key} is {height / 1000:g} m. {effect} Check its unit and its zeros."


def _check_span(span: tuple[float, float]) -> tuple[float, float]:
    if span[1] - span[0] <= TOLERANCE:
        raise InputError(f"give [from, to] in mm, the lower first, not [{span[0]:g}, {span[1]:g}].")
    return span


def _check_lines(places: tuple[float, ...]) -> tuple[float, ...]:
    for at in places:
        if abs(at) > _LARGEST:
            raise InputError(
                f"{at:g} mm is more than 1 km from the origin. A bare number is in mm; check it, "
                "or measure from a corner of the building."
            )
        if TOLERANCE / 10 <= abs(at) < _HALF_A_WALL:
            raise InputError(
                f'{at:g} mm is no place for a wall line. A bare number is in mm; write "{at:g} m" '
                f'or "{at:g} ft" for other units, or 0 for a wall on the axis.'
            )
    return places


LinePlaces = Annotated[OneOrMore[Length], AfterValidator(_check_lines)]
Positions = Annotated[OneOrMore[Length], Field(min_length=1)]
Ordinal = Annotated[int, Field(ge=1, strict=True)]
Dimension = Annotated[Size, AfterValidator(_check_dimension)]
Span = Annotated[tuple[Length, Length], AfterValidator(_check_span)]


class Box(Description):
    """A rectangle on the elevation."""

    x: Span
    """The rectangle spans [left, right] along x."""
    y: Span
    """The rectangle spans [bottom, top] along y."""


def _check_plan(box: Box) -> Box:
    for key, (low, high) in (("x", box.x), ("y", box.y)):
        with located(key):
            _check_dimension(high - low)
    return box


FloorPlan = Annotated[Box, AfterValidator(_check_plan)]


def rectangle(box: Box) -> Rectangle:
    return Rectangle(*box.x, *box.y)
