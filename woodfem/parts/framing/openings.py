"""The doors and windows of a wall: checked, and fitted to the timber beside them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from woodfem.core.errors import InputError
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.parts.framing.faults import Elevation


def refuse_outside(value: float, low: float, high: float, what: str, key: str) -> None:
    if not low - TOLERANCE <= value <= high + TOLERANCE:
        raise InputError(
            f"{value:g} mm is outside {what}, which runs from {low + 0:g} to {high:g}. Move it.",
            key,
        )


def check_openings(elevation: Elevation, levels: Sequence[float] = ()) -> None:
    """Notes each that leaves the wall, overlaps another, or has a beam at `levels` through it."""
    numbered = list(enumerate(elevation.openings, start=1))
    for number, opening in numbered:
        key = f"openings[{number}]"
        with elevation.noting(opening):
            for x in (opening.left, opening.right):
                refuse_outside(x, 0, elevation.length, "the wall", f"{key}.x")
        with elevation.noting(opening):
            for y in (opening.bottom, opening.top):
                refuse_outside(y, 0, elevation.height, "the wall", f"{key}.y")
        if any(opening.bottom + TOLERANCE < y < opening.top - TOLERANCE for y in levels):
            problem = "a floor beam runs through it. Give one for each storey."
            elevation.fault(problem, f"{key}.y", opening)
    for (first, one), (second, other) in combinations(numbered, 2):
        if one.overlaps(other):
            problem = f"overlaps opening {first}. Move one of them."
            elevation.fault(problem, f"openings[{second}]", other)


@dataclass(frozen=True)
class Moved:
    """An edge of an opening that was too near a member to have one of its own."""

    number: int
    """That of the opening, from 1."""
    is_jamb: bool
    given: float
    built: float


def nearest_clash(
    at: float, width: float, members: Sequence[tuple[float, float]], narrowest: float
) -> float:
    """Where an edge is built: on a member that its own would overlap, or else where it is.

    `members` are centre lines with their widths. No sheet narrower than `narrowest` can be nailed
    between two of them.
    """
    clashes = [
        centre
        for centre, its_width in members
        if abs(at - centre) < max((width + its_width) / 2, narrowest) - TOLERANCE
    ]
    return min(clashes, key=lambda centre: abs(at - centre), default=at)


def is_inside(x: float, opening: Rectangle) -> bool:
    return opening.left + TOLERANCE < x < opening.right - TOLERANCE
