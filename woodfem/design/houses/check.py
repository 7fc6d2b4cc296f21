"""All the checks of a house, as the content of its JSON report."""

from collections.abc import Mapping

import shapely

from woodfem.analysis.result import Result
from woodfem.codes.verdicts import NOT_COVERED, worst
from woodfem.core.errors import located
from woodfem.design.components.laws import NoStrengthError
from woodfem.design.houses import (
    joints,
    model_rows,
    post_sizes,
    reasons,
    scope,
    wall_quantity,
    weights,
)
from woodfem.design.houses.comparison import compare
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.house_model import HouseModel
from woodfem.design.houses.notes import Row, note, notes_of_kind
from woodfem.design.houses.summation import summation_rows
from woodfem.structures.base import file_of
from woodfem.structures.building.keys import Building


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
        "post_sizes": post_sizes.size_rows(house, is_covered),
        "plans": [_plan(level) for level in house.levels],
    }


def _verdicts(report: Row, notes: list[Row], has_all_curves: bool) -> Row:
    def among(rows: list[Row], is_complete: bool = True) -> str:
        return worst([*(row["verdict"] for row in rows), *[NOT_COVERED] * (not is_complete)])

    # Each of these may flatter the two hand models.
    flattering = {"pinned feet", "tear-out", "unsure ties", "doubtful unit", "missing floor"}
    flattering.add("doubtful column")
    is_whole = not flattering & {each["id"] for each in notes}
    return {
        "walls": among(report["storeys"]),
        "joints": among(report["posts"]),
        "post_sizes": among(report["post_sizes"]),
        "house_model": among(report["house_model"]["performance"], has_all_curves and is_whole),
        "summation": among(report["summation"], bool(report["summation"]) and is_whole),
    }


def _doubts(house: House, report: Row) -> list[Row]:
    """What is not known, or can be read in two ways. It withholds any verdict that hangs on it."""
    doubts = [*scope.unknown_walls(house), *scope.unknown_loads(house)]
    if narrow := sum(row["narrow_m"] for row in report["storeys"]):
        doubts.append(note("narrow piers", length=narrow))
    return doubts


def _reasons(report: Row, doubts: list[Row]) -> list[Row]:
    """The failures, the checks without a verdict, and then the doubts that those hang on."""
    withheld = list(reasons.withheld(report))
    is_open = any(each["id"] != "unrated joints" for each in withheld)
    return [*reasons.failures(report), *withheld, *(doubts if is_open else ())]


def check_house(building: Building, results: Mapping[str, Result] | None = None) -> Row:
    """The load take-down, the statutory checks, the house model and storey summation.

    `results` are analyses of the same building to compare with, by the names of their files. The
    overall `verdict` is that of the statutory checks alone. Keys carry their units.
    """
    with located(file=file_of(building)):
        house = House(building)
        plan_limits = list(scope.plan_limits(house))
        limits = [*plan_limits, *scope.statutory_limits(house)]
        report = _statutory(house, is_covered=not limits)
        report |= {"house_model": {"walls": [], "storeys": [], "performance": []}, "summation": []}
        doubts = _doubts(house, report)
        notes = [*limits, *doubts, *scope.remarks(house)]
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
            notes += reasons.advisory_failures(report)
    comparisons = []
    for name, result in (results or {}).items():
        with located(file=name):
            comparisons.append({"result": name} | compare(house, result, report, curves))
    verdicts = _verdicts(report, notes, len(curves) == 4)
    return {
        "name": building.name,
        "code": "japan",
        "verdict": worst(verdicts[check] for check in ("walls", "joints", "post_sizes")),
        "verdicts": verdicts,
        "reasons": limits or _reasons(report, doubts),
        "not_checked": notes_of_kind("not checked"),
        "second_hand": notes_of_kind("second-hand"),
        "from_memory": notes_of_kind("from memory"),
        "notes": [note("no permit"), *notes],
        "site": building.checks.model_dump() | {"height_mm": house.height, "T_s": house.period},
        **report,
        "comparisons": comparisons,
    }
