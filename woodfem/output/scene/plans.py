"""The floor plans of a structure in space, and the damage to mark on them.

A building brings both in its details. Those of CLT buildings and storey models are derived here,
in the same form.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result
from woodfem.codes.japan.houses import damage_level
from woodfem.core.arrays import Flags, Floats
from woodfem.output.scene import damage
from woodfem.output.scene.storeys import storeys_of

Row = dict[str, Any]
_TIES = {"hold-downs": "hold-down", "tie-rods": "tie-rod"}
# A line of springs has no length. It is drawn over this share of its floor.
_SPRING_LENGTH = 0.6


def is_level(fields: Fields) -> Flags:
    """Which of the outlines are floors."""
    return np.asarray(np.ptp(fields.nodes.position[fields.outlines, 2], axis=1) < 1)


def _box(points: Floats) -> list[list[float]]:
    (left, front), (right, back) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return [[left, front], [right, front], [right, back], [left, back]]


def _panel_names(details: Row) -> list[str]:
    """In the order of the outlines."""
    return [each["name"] for each in details.get("panels", []) if "lintel" not in each["name"]]


def _wall(name: str, kind: str, start: Floats, end: Floats) -> Row:
    ends = {"start": start.tolist(), "end": end.tolist()}
    return {"name": name, "type": kind, "openings": [], "braces": None} | ends


def _ties(fields: Fields, details: Row) -> Iterator[tuple[int, Row]]:
    """Each with its place among the connectors."""
    connectors = fields.connectors
    storeys = storeys_of(fields, details["storey_heights_mm"]).connectors
    for group, kind in _TIES.items():
        for index in connectors.sets.get(group, ()):
            at = fields.nodes.position[connectors.nodes[index, 1], :2].tolist()
            storey = 1 if kind == "tie-rod" else int(storeys[index])
            yield index, {"name": connectors.names[index], "kind": kind, "at": at, "storey": storey}


def plans_of(fields: Fields, details: Row) -> list[Row]:
    """One for each storey, from the lowest."""
    if "plan" in details:
        return list(details["plan"])
    heights, flat, connectors = details["storey_heights_mm"], is_level(fields), fields.connectors
    storeys, points = storeys_of(fields, heights), fields.nodes.position[:, :2]
    plans: list[Row] = []
    for number, level in enumerate(np.cumsum(heights).tolist(), start=1):
        here = storeys.outlines == number
        outline = _box(points[fields.outlines[here].ravel()])
        floor = {"name": f"floor {number}", "type": "", "outline": outline}
        plans.append(
            {"storey": number, "level_mm": level, "height_mm": heights[number - 1]}
            | {"walls": [], "beams": [], "ties": [], "centre_of_mass": None}
            | {"floors": [floor | {"holes": [], "joist_angle": None}]}
        )
    panels = zip(
        _panel_names(details), fields.outlines[~flat], storeys.outlines[~flat], strict=True
    )
    for name, corners, storey in panels:
        plans[storey - 1]["walls"].append(_wall(name, "CLT panel", *points[corners[:2]]))
    for spring, index in zip(
        details.get("walls", []), connectors.sets.get("walls", []), strict=True
    ):
        plan, along = plans[spring["storey"] - 1], np.eye(2)["xy".index(spring["along"])]
        half = along * np.ptp(plan["floors"][0]["outline"], axis=0) * _SPRING_LENGTH / 2
        middle = points[connectors.nodes[index, 1]]
        plan["walls"].append(_wall(spring["name"], "line of springs", middle - half, middle + half))
    for index in fields.members.sets.get("lintels", ()):
        start, end = points[fields.members.nodes[index]].tolist()
        plans[storeys.members[index] - 1]["beams"].append({"start": start, "end": end})
    for _, tie in _ties(fields, details):
        plans[tie["storey"] - 1]["ties"].append(tie)
    return plans


def damage_of(result: Result, fields: Fields) -> Row | None:
    """The walls, the ties and the collapse. None if nothing was loaded."""
    details, connectors = result.details, fields.connectors
    if "plan" in details or isinstance(result, ModalResult):
        return details.get("building")
    of_panels = damage.panel_drifts(fields, fields.outlines[~is_level(fields)]).max(axis=0)
    drifts = dict(zip(_panel_names(details), of_panels.tolist(), strict=True))
    for spring in details.get("walls", []):
        sway = float(np.abs(result.curve.gauges[spring["name"]]).max())
        drifts[spring["name"]] = sway / details["storey_heights_mm"][spring["storey"] - 1]
    ties = []
    for index, tie in _ties(fields, details):
        tension, strength = connectors.force[:, index, 0].max(), connectors.strength[index, 0]
        ratio = max(float(tension / strength), 0.0) if 0 < strength < np.inf else None
        ties.append(tie | {"ratio": ratio, "state": ""})
    return {
        "walls": [
            {"name": name, "peak_drift_rad": drift, "damage": damage_level(drift)}
            for name, drift in drifts.items()
        ],
        "ties": ties,
        "collapse": details.get("response", {}).get("collapse"),
    }
