"""The piers of a wall, with what both its faces give them."""

from collections.abc import Sequence
from typing import NamedTuple

from woodfem.codes.design import Findings, OutOfScopeError
from woodfem.codes.facings import Span
from woodfem.codes.sdpws.unit_shear import FOOT, UnitShear
from woodfem.codes.walls import Wall

SLENDEREST = 3.5
ROUNDING = 1.001


class Sheathed(NamedTuple):
    """The faces that count, together."""

    wall: Wall
    faces: Sequence[UnitShear]
    piers: list[Span]
    nominal: float
    stiffness: float
    found: Findings

    @property
    def is_blocked(self) -> bool:
        return all(face.facing.is_blocked for face in self.faces)

    @property
    def slenderest(self) -> float:
        """The greatest h/b of table 4.3.3."""
        return SLENDEREST if self.is_blocked else 2.0


def common_piers(wall: Wall, faces: Sequence[UnitShear]) -> list[Span]:
    piers = [wall.piers([face.facing]) for face in faces]
    if piers[0] != piers[-1]:
        raise OutOfScopeError("the two faces are sheathed over different lengths.", "sheathing")
    if not piers[0]:
        raise OutOfScopeError(
            "no part of the wall is sheathed to its full height. 4.3.7.1 needs sheets that are "
            "nailed to the sill and to the top plate, with no gap between.",
            "sheathing",
        )
    return piers[0]


def sheathed(wall: Wall, faces: Sequence[UnitShear], piers: list[Span]) -> Sheathed:
    """Two faces give the greater of twice the weaker and the stronger alone: 4.3.5.4."""
    ranked = sorted((face.nominal, face.stiffness) for face in faces)
    weaker = tuple(len(faces) * value for value in ranked[0])
    nominal, stiffness = weaker if weaker[0] >= ranked[-1][0] else ranked[-1]
    on = Sheathed(wall, faces, piers, nominal, stiffness, Findings())
    if not on.is_blocked and wall.height > 16 * FOOT * ROUNDING:
        raise OutOfScopeError("4.3.5.3 allows unblocked walls up to 16 ft.", "height")
    return on


def is_stocky(on: Sheathed, pier: Span, height: float) -> bool:
    """Whether a pier is wide enough to count."""
    return height / (pier[1] - pier[0]) <= on.slenderest * ROUNDING


def effective_widths(on: Sheathed, height: float, is_alone: bool = False) -> list[float]:
    """Of each pier, after its aspect ratio: 4.3.3."""
    limit = on.slenderest
    widths = []
    for left, right in on.piers:
        ratio = height / (right - left)
        factor = min(1.0, 1.25 - 0.125 * ratio if is_alone else 2 / ratio)
        if not is_stocky(on, (left, right), height):
            factor = 0.0
            on.found.note(f"The pier at x = {left:g} mm has h/b above {limit:g}: not counted.")
        widths.append(factor * (right - left))
    if not any(widths):
        raise OutOfScopeError(f"table 4.3.3 allows h/b up to {limit:g}, and no pier meets that.")
    return widths
