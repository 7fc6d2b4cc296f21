"""The allowable shear of a sheathed wall by the nail-array method of HOWTEC's grey book.

That is its allowable-stress design manual for post-and-beam houses. It was read second-hand.
"""

import math
from typing import NamedTuple

import numpy as np

from woodfem.codes.design import PER_LENGTH, Design, OutOfScopeError, Step
from woodfem.codes.walls import Board, Facing, Wall
from woodfem.core.arrays import Floats

_ARRAY = "grey book 3.2"
_WALL = "grey book 3.3"
_MOST_PER_LENGTH = 13.72
_SIZES = {"N50": (2.75, 50), "N65": (3.05, 65), "N75": (3.4, 75)}
_SIZES |= {"CN50": (2.87, 50), "CN65": (3.33, 63), "CN75": (3.76, 76)}
# G and the shear strength, in MPa. That of plywood is for class 2, the weaker.
_SHEETS = {"plywood": (400.0, 2.4), "MDF": (750.0, 6.0), "particleboard": (1000.0, 4.0)}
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
    stiffness: float
    yield_moment: float
    ultimate_moment: float
    ductility: float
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


def _nail(facing: Facing) -> tuple[str, tuple[float, ...]]:
    nail = facing.fixed()
    for (family, thickness, name), row in _NAILS.items():
        if (
            (family, "nail", "smooth") == (facing.material.get("family"), nail.kind, nail.shank)
            and abs(thickness - facing.thickness) < 0.2
            and abs(_SIZES[name][0] - nail.diameter) < 0.02
            and abs(_SIZES[name][1] - nail.length) < 1.5
        ):
            return name, row
    raise OutOfScopeError(
        "the grey book has no constants for this nail in this sheet. It has N50, N65, CN50 and "
        "CN65 in 12 mm plywood; N75, CN65 and CN75 in 24 and 28 mm; and CN50 in 9 mm MDF or "
        "particleboard.",
        facing.key,
    )


def _sheet(facing: Facing, board: Board) -> _Sheet:
    name, (stiffness, yields, ultimate, force) = _nail(facing)
    (box,) = board.cells
    modulus, strength = _SHEETS[facing.material["family"]]
    # As in the book's tables, only a lying sheet counts its nails into the studs behind it.
    nails = np.vstack([board.edge_nails, *[board.field_nails] * (box.width > box.height + 1)])
    if len(nails) < 4 or np.ptp(nails, axis=0).min() < 1:
        raise OutOfScopeError("every sheet needs nails along two edges or more.", facing.key)
    area = box.width * box.height
    rigidity = modulus * facing.thickness
    second, section, plastic = array_constants(nails, area)
    if plastic * section * force / facing.thickness > strength:
        problem = "the sheets would fail in shear before their nails. Space the nails wider."
        raise OutOfScopeError(problem, f"{facing.key}.spacing")
    slip = second * stiffness
    values = area / (1 / slip + 1 / rigidity), area * section * force
    ductility = (ultimate * rigidity + yields * slip) / (yields * (rigidity + slip))
    steps = (
        Step(f"Sheet of {box.width:g} by {box.height:g} mm, {name}: Ixy", _ARRAY, round(second, 6)),
        Step("Zxy", _ARRAY, round(section, 9), "1/mm"),
        Step("Cxy", _ARRAY, round(plastic, 6)),
        Step("μ = (δu·G·t + δv·Ixy·k)/δv(G·t + Ixy·k)", _WALL, round(ductility, 6)),
    )
    return _Sheet(*values, plastic * values[1], ductility, steps)


def _sheets(wall: Wall, facing: Facing) -> list[_Sheet]:
    _nail(facing)
    if not (boards := wall.whole_boards(facing)):
        raise OutOfScopeError("no whole sheet lies in a full-height part of the wall.", facing.key)
    return [_sheet(facing, board) for board in boards]


def design(wall: Wall) -> Design:
    notes = list(wall.notes)
    height = wall.height
    sheets = [sheet for each in wall.covered(lambda f: _sheets(wall, f), notes) for sheet in each]
    stiffness, yields, ultimate = (sum(sheet[index] for sheet in sheets) for index in range(3))  # type: ignore[misc]
    ductility = min(sheet.ductility for sheet in sheets)
    moments = {
        "My = ΣAw·Zxy·ΔPv": yields,
        "K0/150, with K0 = ΣAw/(1/Ixy·k + 1/G·t)": stiffness / 150,
        "0.2·√(2μ − 1)·Mu, with Mu = ΣCxy·My": 0.2 * math.sqrt(2 * ductility - 1) * ultimate,
    }
    piers = max(
        (wall.piers([f for f in wall.facings if f.face == face]) for face in ("front", "back")),
        key=lambda spans: sum(right - left for left, right in spans),
    )
    length = sum(right - left for left, right in piers)
    capacity = min(min(moments.values()) / height, _MOST_PER_LENGTH * length)
    deflection = capacity * height**2 / stiffness
    steps = [
        *(step for each in dict.fromkeys(sheet.steps for sheet in sheets) for step in each),
        *(Step(what, _WALL, moment, "N*mm") for what, moment in moments.items()),
        Step("Allowable shear Pa: the least over H, up to 13.72 kN/m", _WALL, capacity, "N"),
        Step("Pa per length", _WALL, capacity / length, PER_LENGTH),
        Step("Wall multiplier, at 1.96 kN/m", "article 46", capacity / length / 1.96),
        Step("Shear deflection under Pa, Pa·H²/K0", _WALL, deflection, "mm"),
    ]
    notes += wall.unheld(piers)
    notes.append("The buckling of the sheets and the edge distance of the nails are not checked.")
    if wall.openings:
        notes.append("Sheets above, below or round an opening are not counted.")
    return Design(
        "HOWTEC grey book", "nail array", capacity, "allowable", deflection, capacity, steps, notes
    )
