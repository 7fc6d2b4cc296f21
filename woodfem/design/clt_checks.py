"""Demand over capacity for the panels and joints of a CLT result."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, Result
from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError

AtLoad = Callable[[Floats], Floats]
Check = tuple[str, str, float]
# Plane stresses are averaged over squares of this size, since they have no limit at a corner.
_WINDOW = 300.0


def _at_load(result: Result, fields: Fields, force: float) -> AtLoad:
    """Interpolates between the two frames that first bracket a force."""
    forces = np.abs(result.curve.force[fields.steps])
    if forces.max() < force:
        reached = forces.max() / result.details["weight_N"]
        raise InputError(
            f"the analysis reached a coefficient of {reached:.3f} only. Lower it, or push further.",
            "check_at",
        )
    after = int(np.argmax(forces >= force))
    share = (force - forces[after - 1]) / (forces[after] - forces[after - 1])
    return lambda values: (1 - share) * values[after - 1] + share * values[after]


def _beam_stresses(
    fields: Fields, part: dict[str, Any], at: AtLoad
) -> tuple[Floats, Floats, Floats]:
    members = fields.members
    area = part["depth"] * part["thickness"]
    rows = members.sets[part["name"]]
    bending = np.abs(at(members.moment)[rows]).max(axis=1) * 6 / (area * part["depth"])
    return at(members.axial)[rows] / area, bending, np.abs(at(members.shear)[rows]) / area


def _beam_panel(fields: Fields, panel: dict[str, Any], at: AtLoad) -> Iterator[Check]:
    axial, bending, shear = (float(values[0]) for values in _beam_stresses(fields, panel, at))
    name = panel["name"]
    factor = panel["stress_factor"]
    if axial < 0:
        ratio = bending / panel["compression_strength"] - axial / panel["buckling_strength"]
        yield name, "compression and bending", factor * ratio
    else:
        yield name, "tension and bending", factor * (axial + bending) / panel["tension_strength"]
    yield name, "shear", panel["shear_factor"] * shear / panel["shear_strength"]


def _meshed_panel(fields: Fields, panel: dict[str, Any], at: AtLoad) -> Iterator[Check]:
    name = panel["name"]
    rows = fields.sheets.sets[name]
    corners = fields.nodes.position[fields.sheets.nodes[rows, :3], :2]
    centres = corners.mean(axis=1)
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    windows = np.ceil(np.ptp(centres, axis=0) / _WINDOW).clip(min=1)
    places = np.minimum(
        (centres - centres.min(axis=0)) / np.ptp(centres, axis=0) * windows, windows - 1
    ).astype(int)
    _, window = np.unique(places, axis=0, return_inverse=True)
    across, along, shear = (
        np.bincount(window.ravel(), areas * stress) / np.bincount(window.ravel(), areas)
        for stress in at(fields.sheets.stress)[rows].T
    )
    for words, stress, side in (("upright", along, ""), ("level", across, "weak_")):
        pressed = -stress.min() / panel[f"{side}compression_strength"]
        pulled = stress.max() / panel[f"{side}tension_strength"]
        yield name, f"{words} stress", float(panel[f"{side}stress_factor"] * max(pressed, pulled))
    yield (
        name,
        "buckling",
        float(panel["stress_factor"] * max(-along.mean(), 0) / panel["buckling_strength"]),
    )
    # The factor includes 1.5 for the parabola, which the mesh has resolved already.
    yield (
        name,
        "shear",
        float(panel["shear_factor"] / 1.5 * np.abs(shear).max() / panel["shear_strength"]),
    )


def _joints(fields: Fields, at: AtLoad) -> Iterator[Check]:
    table = fields.connectors
    axial, shear, moment = at(table.force).T
    demands = np.column_stack(
        [axial.clip(min=0), (-axial).clip(min=0), np.abs(shear), np.abs(moment)]
    )
    for row, column in np.argwhere(np.isfinite(table.strength)):
        action = ("tension", "compression", "shear", "moment")[column]
        yield table.names[row], action, float(demands[row, column] / table.strength[row, column])


def demand_over_capacity(result: Result, coefficient: float) -> list[dict[str, Any]]:
    """Check every panel, floor and joint of a CLT model at one level of load.

    Args:
        result: The result of a CLT model with weights, from a run without `curve_only`.
        coefficient: The checks are made where the base shear first reaches this times the weight.

    Returns:
        Rows with `part`, `check` and `ratio`, which is demand over capacity. The highest is first.

    Source:
        The method and the default strengths are those of the FY2014 CLT trial design study.
    """
    fields = result.fields
    details = result.details
    if fields is None or "panels" not in details or not details["weight_N"] * coefficient > 0:
        raise InputError(
            "this needs the full result of a CLT model with weights, and a coefficient above zero."
        )
    at = _at_load(result, fields, coefficient * details["weight_N"])
    checks = list(_joints(fields, at))
    for panel in details["panels"]:
        checks += (_meshed_panel if panel["name"] in fields.sheets.sets else _beam_panel)(
            fields, panel, at
        )
    for floor in details.get("floors", []):
        _, bending, shear = _beam_stresses(fields, floor, at)
        checks.append((floor["name"], "bending", float(bending.max() / floor["bending_strength"])))
        checks.append((floor["name"], "shear", float(1.5 * shear.max() / floor["shear_strength"])))
    worst = {
        (part, check): ratio for part, check, ratio in sorted(checks, key=lambda each: each[2])
    }
    rows = [
        {"part": part, "check": check, "ratio": ratio} for (part, check), ratio in worst.items()
    ]
    return sorted(rows, key=lambda row: -row["ratio"])
