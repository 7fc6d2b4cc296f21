"""The floor plans of a structure in space, and the damage to mark on them.

A building brings both in its details. Those of CLT buildings and storey models are derived here,
in the same form.
"""

from collections.abc import Iterator

import numpy as np

from woodfem.analysis.details.building import BuildingOutcome, TieOutcome, WallOutcome
from woodfem.analysis.details.facts import (
    FloorOnPlan,
    LineOnPlan,
    ModelFacts,
    StoreyPlan,
    TieOnPlan,
    WallOnPlan,
)
from woodfem.analysis.result import Fields, ModalResult, Result, details_of
from woodfem.codes.japan.houses import damage_level
from woodfem.core.arrays import Flags, Floats, Indices, peak
from woodfem.output.scene import damage
from woodfem.output.scene.storeys import Storeys, storeys_of

_TIES = {"hold-downs": "hold-down", "tie-rods": "tie-rod"}
# A line of springs has no length. It is drawn over this share of its floor.
_SPRING_LENGTH = 0.6


def is_level(fields: Fields) -> Flags:
    """Which of the outlines are floors."""
    return np.asarray(np.ptp(fields.nodes.position[fields.outlines, 2], axis=1) < 1)


def _box(points: Floats) -> list[list[float]]:
    left, front = points.min(axis=0).tolist()
    right, back = points.max(axis=0).tolist()
    return [[left, front], [right, front], [right, back], [left, back]]


def _panels(
    fields: Fields, facts: ModelFacts, storeys: Storeys
) -> Iterator[tuple[str, Indices, int]]:
    """The name, the corner nodes and the storey of each upright CLT panel."""
    names = [panel.name for panel in facts.panels if "lintel" not in panel.name]
    upright = ~is_level(fields)
    return zip(names, fields.outlines[upright], storeys.outlines[upright].tolist(), strict=True)


def _ties(fields: Fields, storeys: Storeys) -> Iterator[tuple[TieOnPlan, int, int]]:
    """Each with its storey, and its place among the connectors."""
    connectors = fields.connectors
    for group, kind in _TIES.items():
        for index in connectors.sets.get(group, ()):
            at = fields.nodes.position[connectors.nodes[index, 1], :2].tolist()
            storey = 1 if kind == "tie-rod" else int(storeys.connectors[index])
            yield TieOnPlan(name=connectors.names[index], kind=kind, at=at), storey, index


def plans_of(fields: Fields, facts: ModelFacts, heights: list[float]) -> list[StoreyPlan]:
    """One for each storey, from the lowest. `heights` are those of the storeys, in mm."""
    if facts.plan:
        return facts.plan
    connectors = fields.connectors
    storeys = storeys_of(fields, heights)
    points = fields.nodes.position[:, :2]
    plans = []
    for number, level in enumerate(np.cumsum(heights).tolist(), start=1):
        outline = _box(points[fields.outlines[storeys.outlines == number].ravel()])
        floor = FloorOnPlan(name=f"floor {number}", outline=outline)
        height = heights[number - 1]
        plans.append(
            StoreyPlan(storey=number, level_mm=level, height_mm=height, walls=[], floors=[floor])
        )
    for name, corners, storey in _panels(fields, facts, storeys):
        start, end = points[corners[:2]].tolist()
        plans[storey - 1].walls.append(
            WallOnPlan(name=name, type="CLT panel", start=start, end=end)
        )
    for spring, index in zip(facts.walls, connectors.sets.get("walls", []), strict=True):
        plan = plans[spring.storey - 1]
        along = np.eye(2)["xy".index(spring.along)]
        half = along * np.ptp(plan.floors[0].outline, axis=0) * _SPRING_LENGTH / 2
        start, end = (points[connectors.nodes[index, 1]] + [-half, half]).tolist()
        plan.walls.append(
            WallOnPlan(name=spring.name, type="line of springs", start=start, end=end)
        )
    for index in fields.members.sets.get("lintels", ()):
        start, end = points[fields.members.nodes[index]].tolist()
        plans[storeys.members[index] - 1].beams.append(LineOnPlan(start=start, end=end))
    for tie, storey, _ in _ties(fields, storeys):
        plans[storey - 1].ties.append(tie)
    return plans


def _wall_outcome(name: str, storey: int, drift: float) -> WallOutcome:
    level = damage_level(drift)
    return WallOutcome(
        name=name, storey=storey, spent_nails=None, peak_drift_rad=drift, damage=level
    )


def _tie_outcomes(fields: Fields, storeys: Storeys) -> Iterator[TieOutcome]:
    for tie, storey, index in _ties(fields, storeys):
        tension = max(float(fields.connectors.force[:, index, 0].max()), 0.0)
        strength = float(fields.connectors.strength[index, 0])
        capacity = strength if 0 < strength < np.inf else None
        yield TieOutcome(
            **tie.as_dict(),
            storey=storey,
            peak_tension_N=tension,
            capacity_N=capacity,
            ratio=tension / capacity if capacity else None,
            state="",  # The stored frames do not tell.
        )


def damage_of(result: Result, fields: Fields) -> BuildingOutcome | None:
    """The walls, the ties and the collapse. None if nothing was loaded."""
    details = details_of(result)
    if details.plan or isinstance(result, ModalResult):
        return details.building
    storeys = storeys_of(fields, details.storey_heights_mm)
    drifts = damage.panel_drifts(fields, fields.outlines[~is_level(fields)]).max(axis=0)
    walls = [
        _wall_outcome(name, storey, drift)
        for (name, _, storey), drift in zip(_panels(fields, details, storeys), drifts, strict=True)
    ]
    for spring in details.walls:
        drift = (
            peak(result.curve.gauges[spring.name]) / details.storey_heights_mm[spring.storey - 1]
        )
        walls.append(_wall_outcome(spring.name, spring.storey, drift))
    return BuildingOutcome(
        storeys=[],
        walls=walls,
        floors=[],
        ties=list(_tie_outcomes(fields, storeys)),
        failures=[],
        collapse=details.response.collapse if details.response else None,
    )
