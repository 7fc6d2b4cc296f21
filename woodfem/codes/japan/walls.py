"""The allowable shear of a sheathed wall by the nail-array method of HOWTEC's grey book.

That is its allowable-stress design manual for post-and-beam houses. It was read second-hand.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from woodfem.codes.design import PER_LENGTH, Design, Findings, OutOfScopeError, Step
from woodfem.codes.facings import Board, Facing, Span, joined
from woodfem.codes.japan.multipliers import SHEAR_PER_LENGTH, least_width
from woodfem.codes.japan.nails import nail_name
from woodfem.codes.walls import Wall
from woodfem.core.arrays import Floats

_ARRAY = "grey book 3.2"
_WALL = "grey book 3.3"
_MOST_PER_LENGTH = 13.72
# The book's worked wall has 2,730 mm of sheet in a storey of 3,000 mm.
_BARE = 0.1
# The book's tables of nail arrays run between these spacings.
_SPACINGS = (75.0, 150.0)
# Assumed: the nails' constants hold in timber that is no lighter than sugi, in kg/m³.
_LIGHTEST_TIMBER = 380.0
_NOT_CHECKED = (
    "any load",
    "the posts and the beams, and the joints at the heads of the posts",
    "the fastening of hold-downs, and their allowable tension where the law gives none",
    "anchor bolts and the foundation",
    "the grade marks of the sheets",
    "what 3.3(1) asks of the sections of members and of the spacing of studs",
)
_SECOND_HAND = (
    "3.2 and table 3.2.1",
    "equations 3.3.1 to 3.3.11",
    "tables 3.3.1 and 3.3.2",
    "items 1, 4 and 5 of the scope in 3.3(1)",
)


class SheetConstants(NamedTuple):
    """Of tables 3.3.1 and 3.3.2, in MPa."""

    shear_modulus: float
    shear_strength: float
    across: float
    """E1, in bending across the face grain."""
    along: float
    """E2, in bending along it."""


# The strength of plywood is that of class 2, the weaker.
SHEETS = {
    "plywood": SheetConstants(400.0, 2.4, 3500.0, 5500.0),
    "MDF": SheetConstants(750.0, 6.0, 2000.0, 2000.0),
    "particleboard": SheetConstants(1000.0, 4.0, 3000.0, 3000.0),
}
_THICK = {
    "N75": (651, 2.5, 17.1, 1620),
    "CN65": (878, 1.5, 13.2, 1310),
    "CN75": (1013, 1.8, 21.4, 1850),
}
# k, δv, δu and ΔPv in N and mm, by sheet, thickness and nail.
_NAILS = {
    ("plywood", 12, "N50"): (430, 2.1, 17.1, 910),
    ("plywood", 12, "N65"): (483, 2.3, 17.0, 1130),
    ("plywood", 12, "CN50"): (467, 2.0, 17.1, 940),
    ("plywood", 12, "CN65"): (605, 2.1, 17.0, 1290),
    **{("plywood", each, nail): row for each in (24, 28) for nail, row in _THICK.items()},
    ("MDF", 9, "CN50"): (636, 1.5, 17.1, 930),
    ("particleboard", 9, "CN50"): (732, 1.2, 15.6, 850),
}


class _Sheet(NamedTuple):
    board: Board
    stiffness: float
    yield_moment: float
    ultimate_moment: float
    ductility: float
    stress: float
    """τN, which its nails bring on it."""
    shear_strength: float
    buckling_stress: float
    steps: tuple[Step, ...]


def array_constants(nails: Floats, area: float) -> tuple[float, float, float]:
    """Ixy, Zxy and Cxy of nails at [x, y] in a sheet of some area."""
    x, y = (nails - nails.mean(axis=0)).T
    ix = float(y @ y)
    iy = float(x @ x)
    elastic = 1 / (area * math.hypot(np.abs(y).max() / ix, np.abs(x).max() / iy))
    share = iy / (ix + iy)
    plastic = float(np.hypot(y * share, x * (1 - share)).sum()) / area
    return ix * iy / (ix + iy) / area, elastic, max(1.0, plastic / elastic)


def buckling_stress(
    sheet: SheetConstants, thickness: float, across: float, along: float, has_stud: bool
) -> float:
    """τcr of a sheet that is nailed all round, in MPa: equation 3.3.11.

    Args:
        sheet: The moduli of its material.
        thickness: Its thickness, in mm.
        across: Its side a, across the face grain, in mm.
        along: Its side b, along the face grain, in mm.
        has_stud: Whether it is nailed to any stud behind it, which doubles the stress.
    """
    beta = min(1.5, across / along * (sheet.along / sheet.across) ** 0.25)
    alpha = sheet.shear_modulus / math.sqrt(sheet.across * sheet.along)
    shape = 10.846 * beta**2 - 10.82 * beta + 13.729
    restraint = 0.79 * alpha + 0.17 * beta + 0.93
    modulus = (sheet.across**3 * sheet.along) ** 0.25
    stress = thickness**2 * shape * restraint * modulus / (3 * across**2)
    return float(2 * stress if has_stud else stress)


def _nail(facing: Facing) -> tuple[str, tuple[float, ...]]:
    name = nail_name(facing.fixed())
    for (family, thickness, listed), row in _NAILS.items():
        if (family, listed) == (facing.family, name) and abs(thickness - facing.thickness) < 0.2:
            return listed, row
    raise OutOfScopeError(
        "the grey book has no constants for this nail in this sheet. It has N50, N65, CN50 and "
        "CN65 in 12 mm plywood; N75, CN65 and CN75 in 24 and 28 mm; and CN50 in 9 mm MDF or "
        "particleboard.",
        facing.key,
    )


def _sheet(facing: Facing, board: Board) -> _Sheet:
    name, (stiffness, yields, ultimate, force) = _nail(facing)
    (box,) = board.cells
    constants = SHEETS[facing.material["family"]]
    # As in the book's tables, only a lying sheet counts its nails into the studs behind it.
    nails = np.vstack([board.edge_nails, *[board.field_nails] * (box.width > box.height + 1)])
    if not board.is_nailed_round or len(nails) < 4 or np.ptp(nails, axis=0).min() < 1:
        raise OutOfScopeError(
            "3.3(1) needs nails round all four edges of every sheet. Block its joints, and nail "
            "each edge.",
            facing.key,
        )
    area = box.width * box.height
    rigidity = constants.shear_modulus * facing.thickness
    second, section, plastic = array_constants(nails, area)
    slip = second * stiffness
    ductility = (ultimate * rigidity + yields * slip) / (yields * (rigidity + slip))
    stress = plastic * section * force / facing.thickness
    sides = (box.height, box.width) if facing.is_lying else (box.width, box.height)
    is_held = board.has_stud and len(board.field_nails) > 0
    critical = buckling_stress(constants, facing.thickness, *sides, is_held)
    steps = (
        Step(f"Sheet of {box.width:g} by {box.height:g} mm, {name}: Ixy", _ARRAY, round(second, 6)),
        Step("Zxy", _ARRAY, round(section, 9), "1/mm"),
        Step("Cxy", _ARRAY, round(plastic, 6)),
        Step("μ = (δu·G·t + δv·Ixy·k)/δv(G·t + Ixy·k)", _WALL, round(ductility, 6)),
        Step("Stress from its nails, τN = Cxy·Zxy·ΔPv/t", "(3.3.9)", round(stress, 6), "MPa"),
        Step("Stress at which it buckles, τcr", "(3.3.11)", round(critical, 6), "MPa"),
    )
    return _Sheet(
        board=board,
        stiffness=area / (1 / slip + 1 / rigidity),
        yield_moment=area * section * force,
        ultimate_moment=plastic * area * section * force,
        ductility=ductility,
        stress=stress,
        shear_strength=constants.shear_strength,
        buckling_stress=critical,
        steps=steps,
    )


def _piers(wall: Wall, facings: Sequence[Facing], face: str, bare: float = _BARE) -> list[Span]:
    return wall.piers([each for each in facings if each.face == face], bare)


def _sheets(wall: Wall, facing: Facing, beside: Sequence[Facing]) -> list[_Sheet]:
    """Those of a facing that lie in the piers which it makes with the facings `beside` it."""
    _nail(facing)
    if not (boards := wall.whole_boards(facing, _piers(wall, beside, facing.face))):
        raise OutOfScopeError("no whole sheet lies in a full-height part of the wall.", facing.key)
    return [_sheet(facing, board) for board in boards]


def _counted(wall: Wall, found: Findings) -> list[tuple[Facing, list[_Sheet]]]:
    """A facing that the book does not cover completes no pier for another."""
    fit = wall.covered(lambda facing: (facing, _sheets(wall, facing, wall.facings)), found)
    facings = tuple(facing for facing, _ in fit)
    rest = replace(wall, facings=facings)
    return rest.covered(lambda facing: (facing, _sheets(wall, facing, facings)), found)


def _require_ductile(facing: Facing, sheet: _Sheet) -> None:
    """Equation 3.3.8. A sheet that breaks takes the whole wall out of the method."""
    stress = f"their nails bring {sheet.stress:.3g} MPa"
    if sheet.stress >= sheet.shear_strength:
        problem = f"the sheets would fail in shear at {sheet.shear_strength:g} MPa, and {stress}."
        raise OutOfScopeError(f"{problem} Space the nails wider.", f"{facing.key}.spacing")
    if sheet.stress >= sheet.buckling_stress:
        problem = f"the sheets would buckle at {sheet.buckling_stress:.3g} MPa, and {stress}."
        remedy = "Nail them to a stud behind, or space the nails wider."
        raise OutOfScopeError(f"{problem} {remedy}", facing.key)


def _check_nails(facing: Facing, found: Findings) -> None:
    nail = facing.fixed()
    key = facing.key
    from_sheet = max(10.0, 5 * nail.diameter)
    from_timber = max(20.0, 5 * nail.diameter)
    if facing.edge_distance < from_sheet - 0.01:
        found.fail(
            f"3.3(1) needs these nails {from_sheet:.4g} mm from the edge of a sheet, and they have "
            f"{facing.edge_distance:.3g} mm. Raise {key}.edge_distance."
        )
    if facing.clearance.distance < from_timber - 0.01:
        found.fail(
            f"3.3(1) needs nails {from_timber:.4g} mm from the side of the timber, and those of "
            f"{key} have {facing.clearance}. Widen the members behind the edges of the sheets."
        )
    if facing.closest_spacing < _SPACINGS[0] or facing.edge_spacing > _SPACINGS[1]:
        found.withhold(f"The book's tables have spacings of 75 to 150 mm, and {key} has another.")
    if nail.penetration < nail.length - facing.thickness:
        found.withhold(
            f"The nails of {key} pass through a member, so their constants may not hold."
        )


def _check_frame(wall: Wall, facings: Sequence[Facing], found: Findings) -> None:
    if (wall.least("density") or 0.0) < _LIGHTEST_TIMBER:
        found.withhold(
            "The nails' constants are taken to hold in sugi or denser timber, and some member is "
            "lighter or has no `timber`."
        )
    for face in ("front", "back"):
        if _piers(wall, facings, face) != _piers(wall, facings, face, bare=0.0):
            found.withhold(
                "Some sheets are not nailed to the sill or to the top beam, so the posts must "
                "carry their shear on in bending."
            )


def _check_width(pier: Span, height: float, found: Findings) -> None:
    if pier[1] - pier[0] < least_width(height) - 1:
        found.withhold(
            f"The pier at x = {pier[0]:g} mm is {pier[1] - pier[0]:g} mm wide, and practice counts "
            f"none below {least_width(height):g} mm. Widen it, or leave its sheets out."
        )


def _moments(sheets: Sequence[_Sheet]) -> dict[str, float]:
    """The three limits, of which the least is allowed."""
    stiffness = sum(sheet.stiffness for sheet in sheets)
    ultimate = sum(sheet.ultimate_moment for sheet in sheets)
    ductility = min(sheet.ductility for sheet in sheets)
    return {
        "My = ΣAw·Zxy·ΔPv": sum(sheet.yield_moment for sheet in sheets),
        "K0/150, with K0 = ΣAw/(1/Ixy·k + 1/G·t)": stiffness / 150,
        "0.2·√(2μ − 1)·Mu, with Mu = ΣCxy·My": 0.2 * math.sqrt(2 * ductility - 1) * ultimate,
    }


def _worth_counting(sheets: Sequence[_Sheet], found: Findings) -> list[_Sheet]:
    """The least ductile sheet sets μ for all. A wall has at least what it would without it."""
    floors = sorted({sheet.ductility for sheet in sheets})
    choices = [[sheet for sheet in sheets if sheet.ductility >= floor] for floor in floors]
    best = max(choices, key=lambda choice: min(_moments(choice).values()))
    if len(best) < len(sheets):
        found.note(
            f"Sheets with μ below {min(sheet.ductility for sheet in best):.3g} are not counted, "
            "since they would lower the rest by more than they add."
        )
    return best


def design(wall: Wall) -> Design:
    found = Findings(list(wall.notes))
    height = wall.height
    counted = _counted(wall, found)
    facings = [facing for facing, _ in counted]
    sheets = [sheet for _, own in counted for sheet in own]
    for facing, own in counted:
        _check_nails(facing.with_boards([sheet.board for sheet in own]), found)
        for sheet in own:
            _require_ductile(facing, sheet)
    _check_frame(wall, facings, found)
    sheets = _worth_counting(sheets, found)
    stiffness = sum(sheet.stiffness for sheet in sheets)
    moments = _moments(sheets)
    piers = joined([pier for face in ("front", "back") for pier in _piers(wall, facings, face)])
    length = sum(right - left for left, right in piers)
    capacity = min(min(moments.values()) / height, _MOST_PER_LENGTH * length)
    deflection = capacity * height**2 / stiffness
    shear = capacity / length
    tensions = {pier: wall.tension(pier, shear, height) for pier in piers}
    for pier, tension in tensions.items():
        _check_width(pier, height, found)
        wall.check_anchors(found, pier, tension, working_share=1.0)
    steps = [
        *(step for each in dict.fromkeys(sheet.steps for sheet in sheets) for step in each),
        *(Step(what, _WALL, moment, "N*mm") for what, moment in moments.items()),
        Step("Allowable shear Pa: the least over H, up to 13.72 kN/m", _WALL, capacity, "N"),
        Step("Pa per length", _WALL, shear, PER_LENGTH),
        Step("Wall multiplier, at 1.96 kN/m", "article 46", shear / SHEAR_PER_LENGTH),
        Step("Hold-down force under Pa, over its arm", "statics", max(tensions.values()), "N"),
        Step("Shear deflection under Pa, Pa·H²/K0", _WALL, deflection, "mm"),
    ]
    if wall.openings:
        found.note("Sheets above, below or round an opening are not counted.")
    return Design(
        standard="HOWTEC grey book",
        method="nail array",
        capacity=capacity,
        basis="allowable",
        deflection=deflection,
        deflection_force=capacity,
        steps=steps,
        notes=found.every_note(),
        reasons=found.ranked_reasons(),
        not_checked=_NOT_CHECKED,
        second_hand=_SECOND_HAND,
    )
