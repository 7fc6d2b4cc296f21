"""What became of each storey, wall, floor and tie of a building, and in what order they failed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from woodfem.analysis.details.building import (
    BuildingOutcome,
    Failure,
    SheathingOutcome,
    StoreyOutcome,
    TieOutcome,
    WallOutcome,
)
from woodfem.analysis.details.shaking import Collapse, Response
from woodfem.analysis.events import Collapsed, Findings
from woodfem.analysis.result import Curve
from woodfem.codes.damage import YAMADA
from woodfem.core.arrays import Floats, before_the_fall, peak
from woodfem.model.behaviour import ALMOST_FREE
from woodfem.model.model import Model, Terms, Zone, scaled

# Sheathing has failed once this share of its nails has slipped past their peak.
_SPENT = 0.25
# A post that nothing holds has lifted once its foot has risen by this, in mm.
_LIFTED = 1.0
# A storey that overturns has this share of the greatest drift, and lifts by this share of its sway.
_NEARLY = 0.75
_ROCKS = 0.2
# The states of a tie, from the best to the worst.
_STATES = ("elastic", "lifted", "yielded", "failed")


def twists(model: Model) -> list[Terms]:
    """Of each storey of a building: the turn of its floors against those below."""
    turns = [[], *(floor.twist for floor in model.floors)] if model.zones else [[]]
    return [upper + scaled(-1, lower) for lower, upper in pairwise(turns)]


def twist_series(readings: Floats) -> dict[str, Floats]:
    return {f"storey_{n}_twist_rad": each for n, each in enumerate(readings.T, start=1)}


def storey_drifts(model: Model, curve: Curve, row: int) -> Floats:
    """For each storey, the largest at one step of its own drift and its walls', in rad."""
    drifts = []
    for number, floor in enumerate(model.floors, start=1):
        sways = [curve.series.get(f"storey_{number}_drift_{axis}_mm") for axis in "xy"]
        sways += [curve.gauges.get(name) for name, _ in (*floor.walls, (f"storey {number}", 0))]
        sways += [curve.displacement] if len(model.floors) == 1 else []
        drifts.append(max((abs(each[row]) for each in sways if each is not None), default=0.0))
    return np.asarray(drifts / model.storey_heights)


def at_its_root(model: Model, findings: Findings, curve: Curve, collapsed: Collapsed) -> Collapsed:
    """A storey that overturns tilts those above it as far. So a lower one is named in place of
    that which drifted most, if it has gone nearly as far and has lifted at its foot."""
    drifts = storey_drifts(model, curve, collapsed.row)
    for index in range(collapsed.storey - 1):
        sway = drifts[index] * model.storey_heights[index]
        if drifts[index] >= _NEARLY * drifts.max() and findings.lifts.get(index, 0) > _ROCKS * sway:
            drift = min(collapsed.drift, 0.999 * float(drifts[index]))
            return replace(collapsed, storey=index + 1, drift=drift)
    return collapsed


def _storeys(model: Model, curve: Curve, response: Response | None) -> Iterator[StoreyOutcome]:
    shaken = {(row.storey, row.direction): row for row in response.storeys} if response else {}
    resisted = peak(before_the_fall(curve.displacement, curve.force))
    heading = model.axes[model.control, model.direction]
    for number, floor in enumerate(model.floors, start=1):
        for index, axis in enumerate("xy"):
            own = shaken.get((number, axis))
            sway = curve.series[f"storey_{number}_drift_{axis}_mm"]
            pushed = resisted * floor.shear_share * abs(float(heading[index]))
            yield StoreyOutcome(
                storey=number,
                direction=axis,
                peak_drift_rad=peak(sway) / float(model.storey_heights[number - 1]),
                residual_drift_rad=own.residual_drift_rad if own else None,
                peak_shear_N=own.peak_shear_N if own else pushed,
                peak_twist_rad=peak(curve.series[f"storey_{number}_twist_rad"]),
            )


class _Survey:
    def __init__(self, model: Model, findings: Findings, curve: Curve) -> None:
        self.model = model
        self.findings = findings
        self.curve = curve
        self._is_nail = np.isin(np.arange(len(model.connectors.role)), model.connectors.nailing())
        self._opens = model.by_connector(model.by_spring(lambda law: law.opens)).sum(axis=1)
        self._places = {id(zone): index for index, zone in enumerate(model.zones)}
        self._columns = {column.name: index for index, column in enumerate(model.columns)}
        self._pulled_to_its_end = {
            int(model.springs.connector[spring])
            for spring, (_, reached) in findings.beyond_limit.items()
            if reached > 0 and model.springs.slot[spring] == 0
        }
        self.broken: dict[int, tuple[float, float]] = {}
        """For each connector that broke, the row and the deformation."""
        for spring, found in sorted(findings.beyond_limit.items(), key=lambda each: each[1]):
            if model.laws[model.springs.law[spring]].breaks:
                self.broken.setdefault(int(model.springs.connector[spring]), found)

    def spent_rows(self, zone: Zone) -> Floats:
        """The row at which each of its nails passed its peak, in order. Infinite if it did not."""
        nails = (each for each in zone.connectors if self._is_nail[each])
        return np.sort([self.findings.spent.get(each, math.inf) for each in nails])

    def _spent_share(self, zone: Zone) -> float | None:
        rows = self.spent_rows(zone)
        return float(np.isfinite(rows).mean()) if len(rows) else None

    def floor(self, zone: Zone) -> SheathingOutcome:
        spent = self._spent_share(zone)
        return SheathingOutcome(name=zone.name, storey=zone.storey, spent_nails=spent)

    def wall(self, zone: Zone, collapsed: Collapsed | None) -> WallOutcome:
        height = float(self.model.storey_heights[zone.storey - 1])
        drift = peak(self.curve.gauges[zone.name]) / height
        has_fallen = collapsed is not None and drift > collapsed.drift
        return WallOutcome(
            name=zone.name,
            storey=zone.storey,
            spent_nails=self._spent_share(zone),
            peak_drift_rad=drift,
            peak_shear_N=self.findings.shear.get(self._places[id(zone)], 0.0),
            damage=YAMADA.level(drift, has_fallen),
        )

    def _joint(self, zone: Zone, connector: int) -> TieOutcome:
        law = self.model.laws[self.model.connectors.springs[connector, 0]]
        tension = self.findings.tension.get(connector, 0.0)
        capacity = law.strength if math.isfinite(law.strength) else None
        if connector in self._pulled_to_its_end:
            tension = max(tension, capacity or 0.0)  # Its peak may lie between two steps.
        state = "elastic"
        if law == ALMOST_FREE:
            state = "lifted" if tension > _LIFTED * law.stiffness else state
            tension = 0.0
            capacity = 0.0
        elif connector in self.broken and self.broken[connector][1] > 0:
            state = "failed"
        elif tension >= 0.999 * law.stiffness * (law.elastic_range[1] - law.slack):
            state = "yielded"
        return TieOutcome(
            name=zone.name,
            kind=zone.kind,
            storey=zone.storey,
            at=_at(zone),
            peak_tension_N=tension,
            capacity_N=capacity,
            ratio=tension / capacity if capacity else None,
            state=state,
        )

    def tie(self, zone: Zone) -> TieOutcome:
        """Of its joints, the one that is nearest to its capacity. A post adds its compression."""
        found = max(
            (self._joint(zone, connector) for connector in zone.connectors),
            key=lambda joint: (_STATES.index(joint.state), joint.ratio or 0, joint.peak_tension_N),
        )
        if zone.kind != "post":
            return found
        column = self._columns[zone.name]
        compression = self.findings.compression.get(column, 0.0)
        buckling = self.model.columns[column].buckling_force
        would_buckle = compression > buckling and found.state != "failed"
        return found.replace(
            peak_compression_N=compression,
            buckling_N=buckling if math.isfinite(buckling) else None,
            state="would buckle" if would_buckle else found.state,
        )

    def _events(self, zone: Zone, of_ties: set[int]) -> Iterator[tuple[float, str]]:
        if len(rows := self.spent_rows(zone)):
            row = rows[math.ceil(_SPENT * len(rows)) - 1]
            yield row, "a quarter of its nails passed their peak"
        for index in zone.connectors:
            if self._is_nail[index]:
                continue
            if index in self.findings.spent:
                yield self.findings.spent[index], "passed its peak"
            if index not in self.broken or (index in of_ties and not zone.is_tie):
                continue
            row, reached = self.broken[index]
            part = self.model.connectors.names[index].removeprefix(zone.name).strip()
            if zone.is_tie:
                yield row, f"pulled out at its {part}" if part and reached > 0 else "broke"
            elif reached > 0 and self._opens[index]:
                yield row, f"{part} pulled out"
            else:
                yield row, f"{part} broke"

    def failures(self) -> Iterator[Failure]:
        of_ties = {index for zone in self.model.zones if zone.is_tie for index in zone.connectors}
        events = [
            (row, number, what)
            for number, zone in enumerate(self.model.zones)
            for row, what in self._events(zone, of_ties)
            if math.isfinite(row)
        ]
        time = self.curve.series.get("time_s")
        for row, number, what in sorted(events):
            zone = self.model.zones[number]
            step = math.ceil(row)
            axis = "xy"[self.model.acts_along(zone.connectors[0])]
            sway = self.curve.series.get(f"roof_{axis}_mm", self.curve.displacement)
            yield Failure(
                name=zone.name,
                what=what,
                storey=zone.storey,
                at=_at(zone),
                time_s=None if time is None else float(time[step]),
                displacement_mm=float(sway[step]),
            )


def _at(zone: Zone) -> list[float]:
    return [round(value, 3) + 0.0 for value in zone.point]


def _collapse(walls: list[Zone], curve: Curve, collapsed: Collapsed) -> Collapse:
    own = [zone for zone in walls if zone.storey == collapsed.storey]
    first = max(own, key=lambda zone: abs(curve.gauges[zone.name][collapsed.row]))
    return Collapse(storey=first.storey, wall=first.name, at=_at(first), time_s=collapsed.time)


def survey(
    model: Model,
    findings: Findings,
    curve: Curve,
    collapsed: Collapsed | None,
    response: Response | None,
) -> BuildingOutcome:
    """Give an account of each zone of a building. Only a time history has a `response`."""
    found = _Survey(model, findings, curve)
    walls = [zone for zone in model.zones if zone.kind == "wall"]
    return BuildingOutcome(
        storeys=list(_storeys(model, curve, response)),
        walls=[found.wall(zone, collapsed) for zone in walls],
        floors=[found.floor(zone) for zone in model.zones if zone.kind == "floor"],
        ties=[found.tie(zone) for zone in model.zones if zone.is_tie],
        failures=list(found.failures()),
        collapse=_collapse(walls, curve, collapsed) if collapsed else None,
    )
