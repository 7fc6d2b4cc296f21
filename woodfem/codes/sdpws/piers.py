"""The piers of a wall, with what both its faces give them."""

from typing import NamedTuple

from woodfem.codes.design import OutOfScopeError
from woodfem.codes.sdpws.unit_shear import FOOT, UnitShear, unit_shear
from woodfem.codes.walls import Span, Wall

SLENDEREST = 3.5
ROUNDING = 1.001


class Sheathed(NamedTuple):
    """Both faces together."""

    wall: Wall
    faces: list[UnitShear]
    piers: list[Span]
    nominal: float
    stiffness: float
    notes: list[str]


def sheathed(wall: Wall) -> Sheathed:
    notes = list(wall.notes)
    faces = wall.covered(lambda facing: unit_shear(wall, facing), notes)
    piers = [wall.piers([face.facing]) for face in faces]
    if len({face.facing.face for face in faces}) < len(faces) or piers[0] != piers[-1]:
        raise OutOfScopeError(
            "the method takes one kind of sheathing on a face, over the same length on both. "
            "Design each part as a wall of its own.",
            "sheathing",
        )
    if not piers[0]:
        raise OutOfScopeError("no part of the wall is sheathed to its full height.", "sheathing")
    if not all(face.facing.is_blocked for face in faces) and wall.height > 16 * FOOT * ROUNDING:
        raise OutOfScopeError("4.3.5.3 allows unblocked walls up to 16 ft.", "height")
    if any("grade" not in face.facing.material for face in faces):
        notes.append("The sheets have no US grade, and are taken as rated sheathing.")
    # The faces share the load by their stiffness, until the first reaches its capacity.
    stiffness = sum(face.stiffness for face in faces)
    nominal = stiffness * min(face.nominal / face.stiffness for face in faces)
    return Sheathed(wall, faces, piers[0], nominal, stiffness, notes)


def effective_widths(on: Sheathed, height: float, is_alone: bool = False) -> list[float]:
    """Of each pier, after its aspect ratio: 4.3.3."""
    limit = SLENDEREST if all(face.facing.is_blocked for face in on.faces) else 2.0
    widths = []
    for left, right in on.piers:
        ratio = height / (right - left)
        factor = min(1.0, 1.25 - 0.125 * ratio if is_alone else 2 / ratio)
        if ratio > limit * ROUNDING:
            factor = 0.0
            on.notes.append(f"The pier at x = {left:g} mm has h/b above {limit:g}: not counted.")
        widths.append(factor * (right - left))
    if not any(widths):
        raise OutOfScopeError(f"table 4.3.3 allows h/b up to {limit:g}, and no pier meets that.")
    return widths
