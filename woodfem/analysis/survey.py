"""What became of each storey, wall, floor and tie of a building, and in what order they failed."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from woodfem.analysis.events import Collapsed, Findings
from woodfem.analysis.result import Curve
from woodfem.codes.japan.houses import damage_level
from woodfem.core.arrays import Floats
from woodfem.model.behaviour import ALMOST_FREE
from woodfem.model.model import Model, Terms, Zone, scaled
from woodfem.model.roles import Role

Row = dict[str, Any]
# Sheathing has failed once this share of its nails has slipped past their peak.
_SPENT = 0.25
# A post that nothing holds has lifted once its foot has risen by this, in mm.
_LIFTED = 1.0


def twists(model: Model) -> list[Terms]:
    """Of each storey of a building: the turn of its floors against those below."""
    turns = [[], *(floor.twist for floor in model.floors)] if model.zones else [[]]
    return [upper + scaled(-1, lower) for lower, upper in pairwise(turns)]


def twist_series(readings: Floats) -> dict[str, Floats]:
    return {f"storey_{n}_twist_rad": each for n, each in enumerate(readings.T, start=1)}


def _peak(values: Floats) -> float:
    return float(np.abs(values).max())


def _storeys(model: Model, curve: Curve, response: Row | None) -> Iterator[Row]:
    shaken = {(row["storey"], row["direction"]): row for row in (response or {}).get("storeys", [])}
    heading = model.axes[model.control, model.direction]
    for number, floor in enumerate(model.floors, start=1):
        for index, axis in enumerate("xy"):
            own, drift = (
                shaken.get((number, axis), {}),
                curve.series[f"storey_{number}_drift_{axis}_mm"],
            )
            pushed = _peak(curve.force) * floor.shear_share * abs(float(heading[index]))
            yield {
                "storey": number,
                "direction": axis,
                "peak_drift_rad": _peak(drift) / float(model.storey_heights[number - 1]),
                "residual_drift_rad": own.get("residual_drift_rad"),
                "peak_shear_N": own.get("peak_shear_N", pushed),
                "peak_twist_rad": _peak(curve.series[f"storey_{number}_twist_rad"]),
            }


class _Survey:
    def __init__(self, model: Model, findings: Findings, curve: Curve) -> None:
        self.model, self.findings, self.curve = model, findings, curve
        self._is_nail = np.isin(
            np.arange(len(model.connectors.role)), model.connectors.of(Role.NAIL)
        )
        self._opens = model.by_connector(model.by_spring(lambda law: law.opens)).sum(axis=1)
        self.broken: dict[int, tuple[float, float]] = {}
        """For each connector that broke, the row and the deformation."""
        for spring, found in sorted(findings.beyond_limit.items(), key=lambda each: each[1]):
            if model.laws[model.springs.law[spring]].breaks:
                self.broken.setdefault(int(model.springs.connector[spring]), found)

    def spent_rows(self, zone: Zone) -> Floats:
        """The row at which each of its nails passed its peak, in order. Infinite if it did not."""
        nails = (each for each in zone.connectors if self._is_nail[each])
        return np.sort([self.findings.spent.get(each, math.inf) for each in nails])

    def sheathed(self, zone: Zone) -> Row:
        rows = self.spent_rows(zone)
        share = float(np.isfinite(rows).mean()) if len(rows) else None
        return {"name": zone.name, "storey": zone.storey, "spent_nails": share}

    def tie(self, zone: Zone) -> Row:
        """Of its joints, the one that is nearest to its capacity."""
        rows = []
        for index in zone.connectors:
            law = self.model.laws[self.model.connectors.springs[index, 0]]
            tension, state = self.findings.tension.get(index, 0.0), "elastic"
            capacity = law.strength if math.isfinite(law.strength) else None
            if law == ALMOST_FREE:
                state = "lifted" if tension > _LIFTED * law.stiffness else state
                tension = capacity = 0.0
            elif self.broken.get(index, (0, 0))[1] > 0:
                state = "failed"
            elif tension >= 0.999 * law.stiffness * (law.elastic_range[1] - law.slack):
                state = "yielded"
            ratio = tension / capacity if capacity else None
            rows.append(
                {"peak_tension_N": tension, "capacity_N": capacity, "ratio": ratio, "state": state}
            )
        order = ("elastic", "lifted", "yielded", "failed")
        worst = max(
            rows, key=lambda r: (order.index(r["state"]), r["ratio"] or 0, r["peak_tension_N"])
        )
        return {
            "name": zone.name,
            "kind": zone.kind,
            "storey": zone.storey,
            "at": _at(zone),
        } | worst

    def _events(self, zone: Zone, of_ties: set[int]) -> Iterator[tuple[float, str]]:
        if len(rows := self.spent_rows(zone)):
            yield (
                rows[math.ceil(_SPENT * len(rows)) - 1],
                "a quarter of its nails passed their peak",
            )
        for index in (each for each in zone.connectors if not self._is_nail[each]):
            if index in self.findings.spent:
                yield self.findings.spent[index], "passed its peak"
            if index not in self.broken or (index in of_ties and not zone.is_tie):
                continue
            (row, reached), name = self.broken[index], self.model.connectors.names[index]
            part = name.removeprefix(zone.name).strip()
            if zone.is_tie:
                yield row, f"pulled out at its {part}" if part and reached > 0 else "broke"
            else:
                yield (
                    row,
                    f"{part} {'pulled out' if reached > 0 and self._opens[index] else 'broke'}",
                )

    def failures(self) -> list[Row]:
        of_ties = {index for zone in self.model.zones if zone.is_tie for index in zone.connectors}
        events = [
            (row, number, what)
            for number, zone in enumerate(self.model.zones)
            for row, what in self._events(zone, of_ties)
            if math.isfinite(row)
        ]
        time, rows = self.curve.series.get("time_s"), []
        for row, number, what in sorted(events):
            zone, step = self.model.zones[number], math.ceil(row)
            axis = "xy"[self.model.acts_along(zone.connectors[0])]
            sway = self.curve.series.get(f"roof_{axis}_mm", self.curve.displacement)
            rows.append(
                {"name": zone.name, "what": what, "storey": zone.storey, "at": _at(zone)}
                | {"time_s": None if time is None else float(time[step])}
                | {"displacement_mm": float(sway[step])}
            )
        return rows


def _at(zone: Zone) -> list[float]:
    return [round(value, 3) + 0.0 for value in zone.point]


def survey(
    model: Model,
    findings: Findings,
    curve: Curve,
    collapsed: Collapsed | None,
    response: Row | None,
) -> Row:
    found, collapse = _Survey(model, findings, curve), None
    walls = [zone for zone in model.zones if zone.kind == "wall"]
    if collapsed:
        own = (zone for zone in walls if zone.storey == collapsed.storey)
        first = max(own, key=lambda zone: abs(curve.gauges[zone.name][-1]))
        collapse = {"storey": first.storey, "wall": first.name, "at": _at(first)}
        collapse["time_s"] = collapsed.time
    rows = []
    for zone in walls:
        drift = _peak(curve.gauges[zone.name]) / float(model.storey_heights[zone.storey - 1])
        has_fallen = collapsed and drift > collapsed.drift
        damage = "collapse" if has_fallen else damage_level(drift)
        rows.append(found.sheathed(zone) | {"peak_drift_rad": drift, "damage": damage})
    return {
        "storeys": list(_storeys(model, curve, response)),
        "walls": rows,
        "floors": [found.sheathed(zone) for zone in model.zones if zone.kind == "floor"],
        "ties": [found.tie(zone) for zone in model.zones if zone.is_tie],
        "failures": found.failures(),
        "collapse": collapse,
    }
