"""Sizes and places, as a model file gives them."""

from typing import Annotated

from pydantic import AfterValidator, Field

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Length, Size
from woodfem.meshing.region import TOLERANCE, Rectangle


def _check_dimension(size: float) -> float:
    if not 100 <= size <= 1e6:
        raise InputError(
            f'{size:g} mm is no size for a structure. A bare number is in mm; write "2.44 m" or '
            '"8 ft" for other units.'
        )
    return size


def _check_span(span: tuple[float, float]) -> tuple[float, float]:
    if span[1] - span[0] <= TOLERANCE:
        raise InputError(f"give [from, to] in mm, the lower first, not [{span[0]:g}, {span[1]:g}].")
    return span


Positions = Annotated[OneOrMore[Length], Field(min_length=1)]
Ordinal = Annotated[int, Field(ge=1, strict=True)]
Dimension = Annotated[Size, AfterValidator(_check_dimension)]
Span = Annotated[tuple[Length, Length], AfterValidator(_check_span)]


class Box(Description):
    """A rectangle on the elevation."""

    x: Span
    """[left, right]."""
    y: Span
    """[bottom, top]."""


def rectangle(box: Box) -> Rectangle:
    return Rectangle(*box.x, *box.y)
