"""The checks of a house that was run as a storey model, as a table."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from woodfem.analysis.details.checks import StoreyCheck
from woodfem.analysis.details.facts import SpringLine
from woodfem.analysis.details.run import Details
from woodfem.analysis.result import Result, details_of
from woodfem.codes.japan import houses, linearisation, quantity
from woodfem.codes.japan.loads import ai_distribution
from woodfem.core.arrays import Floats
from woodfem.curves.envelopes import Envelope

_Backbone = tuple[Floats, Floats]
"""Drifts, and the shear at each."""
# In rad. Walls that are given by a rating yield here by definition.
_RATED_YIELD = 1 / 120


def _eccentricity(walls: list[SpringLine], axis: str) -> float | None:
    along: list[tuple[float, float]] = []
    across: list[tuple[float, float]] = []
    for wall in walls:
        lines = along if wall.along == axis else across
        lines.append((wall.stiffness_N_per_mm, wall.offset_mm))
    if not along or not any(wall.offset_mm for wall in walls):
        return None
    return houses.eccentricity_ratio(along, across)


def _wall_factor(walls: list[SpringLine], axis: str) -> float | None:
    ratio = _eccentricity(walls, axis)
    if ratio is None or ratio > 1:
        return None
    other = _eccentricity(walls, "y" if axis == "x" else "x") or 0.0
    return houses.required_wall_factor(ratio, both_directions=other > 0.5 * ratio > 0)


def _wall_quantity(walls: list[SpringLine], plan: list[float] | None) -> float | None:
    rated = [(1.0, wall.rated_length_mm) for wall in walls if wall.rated_length_mm]
    if not plan or len(rated) < len(walls):
        return None
    return houses.wall_quantity(rated, math.prod(plan))


def _sum(curves: list[_Backbone], drifts: Floats) -> Floats:
    return np.asarray(np.sum([np.interp(drifts, *curve) for curve in curves], axis=0))


def _performance(
    walls: list[SpringLine], curves: list[_Backbone], height: float, weight: float
) -> tuple[float | None, float | None]:
    """The peak drift and the yield drift of one mass, under the level 2 spectrum at bedrock."""
    drifts, shears = linearisation.pushed([partial(_sum, curves)], [weight], [1.0])
    yield_drift = linearisation.yield_point(Envelope(drifts[0], shears))
    if all(wall.law == "Q+S" for wall in walls):
        yield_drift = _RATED_YIELD
    yields_at = yield_drift * height if yield_drift else None
    peaks = linearisation.peak_drifts(drifts, shears, [weight], [height], "level-2", yields_at)
    return peaks[0] if peaks else None, yield_drift


def _extrapolated(walls: list[SpringLine], sway: float) -> dict[str, float]:
    """By what share a sway lies beyond the range of each law."""
    return {
        wall.law: sway / wall.valid_to_mm - 1
        for wall in walls
        if wall.valid_to_mm and sway > wall.valid_to_mm
    }


def _storey_rows(details: Details, index: int, ai: float, carried: float) -> Iterator[StoreyCheck]:
    height = details.storey_heights_mm[index]
    plan = details.storey_plans_mm[index] if details.storey_plans_mm else details.plan_mm
    in_storey = [wall for wall in details.walls if wall.storey == index + 1]
    for axis in sorted({wall.along for wall in in_storey}):
        walls = [wall for wall in in_storey if wall.along == axis]
        backbones = [details.backbones[wall.name] for wall in walls]
        curves = [(np.divide(sways, height), np.array(shears)) for sways, shears in backbones]
        peak_drift = yield_drift = None
        if index == 0:
            peak_drift, yield_drift = _performance(walls, curves, height, carried)
        largest_drift = max(houses.SAFETY_DRIFT, peak_drift or 0)
        # These two keys are not Python names.
        shears_at_drifts = {
            "shear_at_1/90_N": houses.storey_shear(curves, houses.DAMAGE_DRIFT, carried),
            "shear_at_1/20_N": houses.storey_shear(curves, houses.SAFETY_DRIFT, carried),
        }
        yield StoreyCheck(
            storey=index + 1,
            direction=axis,
            Ai=ai,
            wall_quantity_cm_per_m2=_wall_quantity(walls, plan),
            eccentricity=_eccentricity(in_storey, axis),
            wall_factor=_wall_factor(in_storey, axis),
            **shears_at_drifts,
            performance_drift_rad=peak_drift,
            yield_drift_rad=yield_drift,
            extrapolated=_extrapolated(walls, largest_drift * height),
        )


def storey_table(result: Result) -> list[StoreyCheck]:
    """One row for each storey and direction, and none for another kind of structure."""
    details = details_of(result)
    if not (details.backbones and details.walls):
        return []
    weights = [storey["weight"] for storey in result.description["storeys"]]
    period = quantity.period(sum(details.storey_heights_mm))
    rows: list[StoreyCheck] = []
    for index, ai in enumerate(ai_distribution(weights, period)):
        rows += _storey_rows(details, index, ai, sum(weights[index:]))
    return rows
