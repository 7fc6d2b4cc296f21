"""The nominal shear of one face of wood structural panels, from table 4.3A."""

import csv
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from woodfem.codes.design import PER_LENGTH, OutOfScopeError, Step
from woodfem.codes.facings import Facing, Span
from woodfem.codes.walls import Wall

INCH = 25.4
POUND = 4.4482216152605
FOOT = 12 * INCH
PLF = POUND / (12 * INCH)
# Common nails: the diameter in inches, and a and b of the slip (V / a)^b in dry timber.
NAILS = {"6d": (0.113, 456, 3.144), "8d": (0.131, 616, 3.018), "10d": (0.148, 769, 3.276)}
# Cub by the spacing of the field nails, and then of the studs, in inches.
_UNBLOCKED = {6: {12: 1.0, 16: 0.8, 20: 0.6, 24: 0.5}, 12: {12: 0.8, 16: 0.6, 20: 0.5, 24: 0.4}}
# Metric sizes stand for the nearest inch size: 11 mm for 7/16 in, and 610 mm for 24 in.
METRIC = 1.015


class TableRow(NamedTuple):
    """Of table 4.3A, in its own units."""

    grade: str
    thickness: Fraction
    nail: str
    penetration: float
    spacing: float
    nominal: float
    stiffness: dict[str, float]

    def __str__(self) -> str:
        return f"{self.thickness} in {self.grade}, {self.nail} at {self.spacing:g} in"


class UnitShear(NamedTuple):
    facing: Facing
    row: TableRow
    nominal: float
    stiffness: float
    """Ga, in N/mm."""
    steps: list[Step]


@cache
def rows() -> list[TableRow]:
    lines = files(__package__).joinpath("table_4_3A.csv").read_text("utf-8").splitlines()[1:]
    return [
        TableRow(
            row["grade"],
            Fraction(row["thickness"]),
            row["nail"],
            *(float(row[key]) for key in ("penetration", "spacing", "nominal")),  # type: ignore[call-arg, arg-type]
            {family: float(row[family]) for family in ("OSB", "plywood")},
        )
        for row in csv.DictReader(lines)
    ]


def _row(facing: Facing) -> TableRow:
    """The strongest row that the facing meets in every respect. Nothing is interpolated."""
    if facing.family not in ("OSB", "plywood"):
        raise OutOfScopeError("table 4.3A is for OSB and plywood.", f"{facing.key}.material")
    nail = facing.fixed()
    grades = ("Sheathing", facing.material.get("grade"))
    spacing = facing.edge_spacing if facing.is_blocked else max(facing.edge_spacing, 6 * INCH)
    met = [
        row
        for row in rows()
        if nail.is_common_nail
        and row.grade in grades
        and row.thickness * INCH <= facing.thickness * METRIC
        and NAILS[row.nail][0] * INCH <= nail.diameter * 1.002
        and row.penetration * INCH <= nail.penetration * METRIC
        and row.spacing * INCH * METRIC >= spacing
    ]
    if not met:
        raise OutOfScopeError(
            "no row of table 4.3A is met. It needs sheets of 5/16 in or more, and smooth, "
            "full-headed nails of 0.113 in or more, 1 1/4 in into the timber and at most 6 in "
            "apart on every edge.",
            facing.key,
        )
    return max(met, key=lambda row: (row.nominal, row.thickness, row.grade == grades[1]))


def _listed(value: float, sizes: list[int]) -> int:
    return next(size for size in sizes if value <= size * INCH * METRIC)


def unit_shear(wall: Wall, facing: Facing) -> UnitShear:
    row = _row(facing)
    if wall.stud_spacing > 24 * INCH * METRIC:
        raise OutOfScopeError("4.3.7.1 needs studs at most 24 in apart.", "frame.studs")
    is_thin = row.thickness <= Fraction(7, 16) and _listed(wall.stud_spacing, [20, 24]) == 24
    if facing.field_spacing > (widest := 6 if is_thin else 12) * INCH * METRIC:
        problem = f"4.3.7.1 needs field nails at most {widest} in apart here."
        raise OutOfScopeError(problem, f"{facing.key}.spacing")
    if (specific_gravity := wall.least("specific_gravity")) is None:
        raise OutOfScopeError(
            'SDPWS needs a timber with a specific gravity, such as "DF-L" or "SPF".', "frame.timber"
        )
    nominal = row.nominal * PLF
    species = min(1.0, 0.5 + specific_gravity)
    stiffness = row.stiffness[facing.material["family"]] * 1000 * POUND / INCH
    steps = [
        Step(f"Nominal shear, {facing.face}: {row}", "table 4.3A", nominal, PER_LENGTH),
        Step("Apparent shear stiffness Ga", "table 4.3A", stiffness, "N/mm"),
        Step("Specific gravity factor, 1 − (0.5 − G) ≤ 1", "table 4.3A, note", species),
    ]
    unblocked = 1.0
    if not facing.is_blocked:
        by_studs = _UNBLOCKED[_listed(facing.field_spacing, list(_UNBLOCKED))]
        unblocked = by_studs[_listed(wall.stud_spacing, list(by_studs))]
        steps.append(Step("Unblocked wall factor Cub", "4.3.5.3", unblocked))
    return UnitShear(facing, row, nominal * species * unblocked, stiffness * unblocked, steps)


def with_hold_downs(face: UnitShear, wall: Wall, held: Sequence[Span]) -> UnitShear:
    """10d nails have less where a hold-down is on the inside of its post. One that the model lacks,
    or whose bolt is not beyond the outer face of the post, may be there. `held` are the
    stretches whose ends need one."""

    def may_be_inside(x: float, inwards: int) -> bool:
        anchors = wall.anchors_at(x)
        insets = [
            inwards * each.offset + each.post_width / 2 for each in anchors if not each.is_rod
        ]
        return not anchors or any(inset >= 0 for inset in insets)

    is_inside = any(may_be_inside(left, 1) or may_be_inside(right, -1) for left, right in held)
    if face.row.nail != "10d" or not is_inside:
        return face
    step = Step("10d nails, with no hold-down offset to the outside", "table 4.3A, note", 0.92)
    return face._replace(nominal=step.value * face.nominal, steps=[*face.steps, step])
