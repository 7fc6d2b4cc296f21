"""The design checks of a storey model, as a table."""

from typing import Any

import numpy as np

from woodfem.analysis.result import Result
from woodfem.design import houses
from woodfem.loading.patterns import ai_distribution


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


def house_table(result: Result) -> list[dict[str, Any]]:
    """One row for each storey and direction. The performance point takes the storeys above as one
    mass, under the level 2 spectrum at bedrock."""
    details, heights = result.details, result.details["storey_heights_mm"]
    weights = [storey["weight"] for storey in result.description["storeys"]]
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
            drifts = np.linspace(0, 1 / 15, 161)
            coefficients = [
                houses.storey_shear(curves, drift, carried) / carried for drift in drifts
            ]
            point = houses.performance_point(
                drifts * heights[index], coefficients, yield_displacement=heights[index] / 120
            )
            row["performance_drift_rad"] = (
                point[0] / heights[index] if point and not index else None
            )
            used = max(1 / 20, row["performance_drift_rad"] or 0) * heights[index]
            row["extrapolated"] = {
                wall["law"]: used / wall["valid_to_mm"] - 1
                for wall in walls
                if used > (wall.get("valid_to_mm") or np.inf)
            }
            rows.append(row)
    return rows
