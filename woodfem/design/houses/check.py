"""All the checks of a house, as the content of its JSON report."""

from collections.abc import Mapping

import shapely

from woodfem.analysis.result import Result
from woodfem.core.errors import located
from woodfem.design.components.laws import NoStrengthError
from woodfem.design.houses import joints, model_rows, scope, wall_quantity, weights
from woodfem.design.houses.comparison import compare
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.house_model import HouseModel
from woodfem.design.houses.notes import NOT_COVERED, Row, note, worst
from woodfem.design.houses.summation import summation_rows
from woodfem.structures.base import file_of
from woodfem.structures.building.keys import Described


def _plan(level: Level) -> Row:
    """What a drawing of the storey needs, besides its piers and posts."""
    rings = shapely.get_rings(shapely.get_parts(level.outline))
    return {
        "storey": level.number,
        "outline": [shapely.get_coordinates(ring).round(3).tolist() for ring in rings],
        "walls": [[list(wall.keys.start), list(wall.keys.end)] for wall in level.storey.written],
    }


def _statutory(house: House, is_covered: bool) -> Row:
    storeys = [
        wall_quantity.storey_row(house, level, direction, is_covered)
        for level in house.levels
        for direction in (0, 1)
    ]
    return {
        "levels": weights.level_rows(house),
        "lines": [row for level in house.levels for row in weights.line_rows(level)],
        "piers": [row for level in house.levels for row in wall_quantity.pier_rows(level)],
        "storeys": storeys,
        "posts": joints.post_rows(house, is_covered),
        "plans": [_plan(level) for level in house.levels],
    }


def _verdicts(report: Row, has_all_curves: bool) -> Row:
    def among(rows: list[Row], is_complete: bool = True) -> str:
        return worst([*(row["verdict"] for row in rows), *[NOT_COVERED] * (not is_complete)])

    return {
        "walls": among(report["storeys"]),
        "joints": among(report["posts"]),
        "house_model": among(report["house_model"]["performance"], has_all_curves),
        "summation": among(report["summation"], bool(report["summation"])),
    }


def check_house(building: Described, results: Mapping[str, Result] | None = None) -> Row:
    """The load take-down, the statutory checks, the house model and storey summation.

    `results` are analyses of the same building to compare with, by the names of their files. The
    overall `verdict` is that of the statutory checks alone. Keys carry their units.
    """
    with located(file=file_of(building)):
        house = House(building)
        plan_limits = list(scope.plan_limits(house))
        notes = [*plan_limits, *scope.statutory_limits(house)]
        report = _statutory(house, is_covered=not notes)
        report |= {"house_model": {"walls": [], "storeys": [], "performance": []}, "summation": []}
        notes += scope.remarks(house)
        if narrow := sum(row["narrow_m"] for row in report["storeys"]):
            notes.append(note("narrow piers", length=narrow))
        curves: model_rows.Curves = {}
        try:
            model = None if plan_limits else HouseModel(house)
        except NoStrengthError as error:
            model = None
            notes.append(note("no strength", key=error.key))
        if model:
            curves = model_rows.storey_curves(model, notes)
            notes += model_rows.model_notes(model, curves)
            report["house_model"] = model_rows.model_rows(model, curves)
            report["summation"] = list(summation_rows(model))
    comparisons = []
    for name, result in (results or {}).items():
        with located(file=name):
            comparisons.append({"result": name} | compare(house, result, report, curves))
    verdicts = _verdicts(report, len(curves) == 4)
    return {
        "name": building.name,
        "code": "japan",
        "verdict": worst([verdicts["walls"], verdicts["joints"]]),
        "verdicts": verdicts,
        "notes": [note("no permit"), *notes],
        "site": building.checks.model_dump() | {"height_mm": house.height, "T_s": house.period},
        **report,
        "comparisons": comparisons,
    }
