"""The design checks of a storey model, as a table."""

from typing import Any

import numpy as np

from woodfem.codes.japan import houses
from woodfem.codes.japan.loads import ai_distribution
from woodfem.core.arrays import Floats, trapezoid_work

_LAST_DRIFT = 1 / 15
# A curve whose area is within this share of the triangle under its chord has not yielded.
_STRAIGHT = 1e-3


def _eccentricity(walls: list[dict[str, Any]], axis: str) -> float | None:
    along, across = (
        [(w["stiffness_N_per_mm"], w["offset_mm"]) for w in walls if (w["along"] == axis) == same]
        for same in (True, False)
    )
    return (
        houses.eccentricity_ratio(along, across)
        if along and any(w["offset_mm"] for w in walls)
        else None
    )


def yield_drift(drifts: Floats, shears: Floats) -> float | None:
    """The corner of the bilinear that has the curve's area up to its peak, and ends there. Its
    first line crosses the curve at 60 % of the corner's force. None for a curve with no corner."""
    drifts, shears = (each[: int(shears.argmax()) + 1] for each in (drifts, shears))
    end, peak, area = float(drifts[-1]), float(shears[-1]), trapezoid_work(drifts, shears)
    if 2 * area <= (1 + _STRAIGHT) * peak * end:
        # A curve that falls straight after its peak yields there.
        return end if end < _LAST_DRIFT else None
    rising, force, corner = np.maximum.accumulate(shears), 0.1 * peak, end
    for _ in range(20):
        slope = 0.6 * force / float(np.interp(0.6 * force, rising, drifts))
        # One with slack can start flatter than its chord. It is then taken to yield at its peak.
        corner = min((2 * area - peak * end) / max(slope * end - peak, 1e-9), end)
        force = min(slope * corner, peak)
    return corner


def _performance(
    curves: list[tuple[Floats, Floats]], is_rated: bool, height: float, carried: float
) -> dict[str, float | None]:
    """Rated walls yield at 1/120 rad by definition. Others yield where their curve shows it."""
    drifts = np.linspace(0, _LAST_DRIFT, 801)
    shears = np.sum([np.interp(drifts, *curve) for curve in curves], axis=0)
    yields = 1 / 120 if is_rated else yield_drift(drifts, shears)
    point = houses.performance_point(
        drifts * height,
        shears / carried - drifts,
        yield_displacement=(yields or _LAST_DRIFT) * height,
    )
    return {"performance_drift_rad": point and point[0] / height, "yield_drift_rad": yields}


def house_table(details: dict[str, Any], description: dict[str, Any]) -> list[dict[str, Any]]:
    """One row for each storey and direction. The performance point is that of the ground storey,
    with all the weight as one mass, under the level 2 spectrum at bedrock."""
    if "backbones" not in details or "walls" not in details:
        return []
    heights = details["storey_heights_mm"]
    weights = [storey["weight"] for storey in description["storeys"]]
    plans = details.get("storey_plans_mm", [details["plan_mm"]] * len(heights))
    rows = []
    for index, factor in enumerate(ai_distribution(weights, 0.03e-3 * sum(heights))):
        here, carried = (
            [w for w in details["walls"] if w["storey"] == index + 1],
            sum(weights[index:]),
        )
        ratios = {axis: _eccentricity(here, axis) for axis in "xy"}
        for axis in sorted({wall["along"] for wall in here}):
            walls, ratio = [wall for wall in here if wall["along"] == axis], ratios[axis]
            curves = [
                (np.divide(sway, heights[index]), force)
                for sway, force in (details["backbones"][wall["name"]] for wall in walls)
            ]
            rated = [(1.0, wall["rated_length_mm"]) for wall in walls if wall["rated_length_mm"]]
            row = {"storey": index + 1, "direction": axis, "Ai": factor}
            has_area = plans[index] and len(rated) == len(walls)
            row["wall_quantity_cm_per_m2"] = (
                houses.wall_quantity(rated, np.prod(plans[index])) if has_area else None
            )
            row["eccentricity"] = ratio
            both = min(each or 0 for each in ratios.values()) > 0.5 * (ratio or 0) > 0
            fitted = ratio is not None and ratio <= 1
            row["wall_factor"] = (
                houses.required_wall_factor(ratio or 0, both_directions=both) if fitted else None
            )
            for denominator in (90, 20):
                row[f"shear_at_1/{denominator}_N"] = houses.storey_shear(
                    curves, 1 / denominator, carried
                )
            row |= {"performance_drift_rad": None, "yield_drift_rad": None}
            if not index:
                is_rated = all(wall.get("law") == "Q+S" for wall in walls)
                row |= _performance(curves, is_rated, heights[index], carried)
            used = max(1 / 20, row["performance_drift_rad"] or 0) * heights[index]
            row["extrapolated"] = {
                wall["law"]: used / wall["valid_to_mm"] - 1
                for wall in walls
                if used > (wall.get("valid_to_mm") or np.inf)
            }
            rows.append(row)
    return rows
