"""Listens to a run, and can turn what it has heard into a Result at any moment."""

from typing import Any

import numpy as np

from woodfem import __version__
from woodfem.analysis import between_rows, overreach
from woodfem.analysis.details.run import Details, FirstYield, LoosenedStep, Pretension, SolverLog
from woodfem.analysis.details.shaking import ModeSummary
from woodfem.analysis.events import (
    Collapsed,
    Findings,
    Pretensioned,
    RanOn,
    Rows,
    Sagged,
    Snapshot,
    Unstable,
)
from woodfem.analysis.fields import gather_fields
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.response import summarise
from woodfem.analysis.result import Curve, ModalResult, Result, StaticResult, TransientResult
from woodfem.analysis.survey import at_its_root, storey_drifts, survey
from woodfem.core.arrays import Flags, Floats, peak
from woodfem.engines.interface import Stopped
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.model.roles import Role

# A storey that has drifted less than this, in rad, has not collapsed.
_DAMAGED = 1 / 50


class Recorder:
    def __init__(self, model: Model, plan: Plan, engine: str) -> None:
        self.model = model
        self.plan = plan
        self._engine = engine
        self.count = 0
        self.steps = plan.modes or len(plan.targets) - 1
        self._rows: list[Rows] = []
        self._planned = set(plan.frames.tolist())
        self._snapshots: dict[int, Snapshot] = {}
        self._extremes = np.zeros((2, 2))
        self._extreme_rows = np.zeros((2, 2), dtype=int)
        """Each way, the displacement and the force."""
        self._findings = Findings()
        self._overstatement = {0: 0.0}
        self._solver = SolverLog(
            retried_steps=0, subdivided_steps=0, loosened=[], reduced=bool(model.reduce)
        )
        self._loosened: list[LoosenedStep] = []
        self._pretension: dict[str, Pretension] = {}
        self._backbones: dict[str, list[list[float]]] = {}
        self._modes: list[ModeSummary] = []
        self._collapsed: Collapsed | None = None
        self._stop: Stopped | None = None
        self._instability = ""
        self._ran_on: RanOn | None = None
        self._last_time = 0.0
        self._worst = 0
        self._drops = np.zeros(1)

    def take(self, event: object) -> None:
        match event:
            case Rows():
                self._take_rows(event)
            case Snapshot():
                # Some before it were peaks only until now.
                peaks = self._extreme_rows[:, 0 if self.plan.shaking else 1 :].ravel().tolist()
                self._worst = event.step if event.is_worst else self._worst
                keep = self._planned.union(peaks, [self._worst])
                self._snapshots = {s: each for s, each in self._snapshots.items() if s in keep}
                self._snapshots[event.step] = event
            case Prepared():
                self._take_prepared(event)
            case Pretensioned():
                table = self.model.connectors
                for index in np.flatnonzero(table.pretension):
                    self._pretension[table.names[index]] = Pretension(
                        asked_N=table.pretension[index], achieved_N=event.forces[index]
                    )
            case Sagged():
                self._drops = event.drops
            case Unstable():
                self._instability = event.words
            case RanOn():
                self._ran_on = event
                self.steps = event.steps
            case Collapsed():
                self._collapsed = event
            case Stopped():
                self._stop = event

    def _take_prepared(self, prepared: Prepared) -> None:
        self.model = prepared.model
        table = prepared.model.connectors
        for index in np.flatnonzero(table.have(lambda role: role.has_backbone)):
            backbone = np.array(prepared.backbones[table.springs[index, 0]])[:, ::3]
            self._backbones[table.names[index]] = backbone.tolist()
        if prepared.modes:
            self._modes = prepared.modes.summary(self.model)
        for mode, ratio in enumerate(prepared.damping_ratios):
            self._modes[mode] = self._modes[mode].replace(damping_ratio=ratio)
        if prepared.tolerance:
            self._solver = self._solver.replace(tolerance_N=prepared.tolerance)
        if prepared.shake:
            self.steps = len(prepared.targets) - 1
            self._last_time = float(prepared.targets[-1])
            self._planned = set(prepared.frames.tolist())
            self._solver = self._solver.replace(time_step_s=float(prepared.targets[1]))

    def _take_rows(self, rows: Rows) -> None:
        signed = np.multiply.outer([1, -1], [rows.displacement, rows.force]) * rows.is_reported
        is_new = signed.max(axis=2) > self._extremes
        in_curve = self.count + np.cumsum(rows.is_reported) - 1
        self._extreme_rows[is_new] = in_curve[signed.argmax(axis=2)[is_new]]
        self._extremes = np.maximum(self._extremes, signed.max(axis=2))
        self._overstatement |= rows.overstatement
        self._solver = self._solver.replace(
            retried_steps=rows.retried, subdivided_steps=rows.subdivided
        )
        self._loosened += [
            LoosenedStep(displacement_mm=rows.displacement[index], unbalance_N=force)
            for index, force in rows.loosened.items()
        ]
        self._findings.merge(rows.findings)
        self._rows.append(rows)
        self.count += int(rows.is_reported.sum())

    def _curve(self) -> tuple[Curve, Flags]:
        """At every step of the engine, and which of those are reported."""
        model = self.model
        nothing = np.zeros(1)
        at_rest = Rows(nothing, nothing, np.zeros((1, len(model.gauges))), nothing == 0)
        rows = self._rows or [at_rest]
        displacement, force, gauges, is_reported = (
            np.concatenate([getattr(each, name) for each in rows])
            for name in ("displacement", "force", "gauges", "is_reported")
        )
        floors = model.floors if len(model.floors) > 1 and self.plan.is_static else ()
        series = {f"storey_{n}_shear_N": f.shear_share * force for n, f in enumerate(floors, 1)}
        series |= {name: np.concatenate([r.series[name] for r in rows]) for name in rows[0].series}
        by_name = dict(zip(model.gauges, gauges.T, strict=True))
        return Curve(displacement, force, by_name, series), is_reported

    def _first_yield(self, curve: Curve, connector: int, row: float) -> FirstYield:
        """In a time history, the sway and the force are those along the connector's own wall."""

        def then(values: Floats) -> float:
            return float(np.interp(row, np.arange(len(values)), values))

        name = self.model.connectors.names[connector]
        axis = self.model.push_axis
        if not self.plan.shaking:
            sway = then(curve.displacement)
            return FirstYield(
                name=name, direction=axis, displacement_mm=sway, force_N=then(curve.force)
            )
        own_axis = "xy"[self.model.acts_along(connector)]
        if f"roof_{own_axis}_mm" in curve.series:
            axis = own_axis
        return FirstYield(
            name=name,
            direction=axis,
            displacement_mm=then(curve.series[f"roof_{axis}_mm"]),
            force_N=then(curve.series[f"storey_1_shear_{axis}_N"]),
            time_s=then(curve.series["time_s"]),
        )

    def _yield_order(self, curve: Curve) -> list[FirstYield]:
        order: dict[str, FirstYield] = {}
        for connector, row in sorted(self._findings.yielded.items(), key=lambda each: each[1]):
            first = self._first_yield(curve, connector, row)
            order.setdefault(first.name, first)
        return list(order.values())

    def _message(self, curve: Curve, fall: Collapsed | None) -> str:
        if self._stop is None:
            return ""
        where = "before the lateral load"
        if self._rows:
            when = f"{curve.series['time_s'][-1]:.2f} s and " if self.plan.shaking else ""
            steps = f"step {self.count - 1} of {self.steps}"
            where = f"at {when}{curve.displacement[-1]:.2f} mm, after {steps}"
        reason = self._stop.reason
        if self._stop.cause == "collapse" and fall:
            reason = f"the structure has collapsed in storey {fall.storey}: {reason}"
        elif self._stop.cause == "collapse" and self._instability:
            reason += f", since {self._instability}"
        elif self._stop.cause == "collapse":
            reason += ", though no storey had drifted far. "
            reason += "It is loose, or nothing holds it up or braces it"
        return f"Stopped {where}: {reason}."

    def _fall(self, curve: Curve) -> Collapsed | None:
        """The storey that had drifted farthest when a push lost its resistance, or when something
        moved by its own height."""
        row = overreach.first_without_resistance(curve) if self.plan.is_static else None
        if row is None or row < 2:  # One that never resisted is warned of as such.
            has_run_away = self._stop and self._stop.cause == "collapse" and self._rows
            if not has_run_away or storey_drifts(self.model, curve, -1).max() < _DAMAGED:
                return None
            row = -1
        drifts = storey_drifts(self.model, curve, row)
        time = float(curve.series["time_s"][row]) if self.plan.shaking else None
        fall = Collapsed(int(drifts.argmax()) + 1, time, 0.999 * float(drifts.max()), row)
        return at_its_root(self.model, self._findings, curve, fall)

    def _where_it_falls(self, fall: Collapsed | None, details: Details) -> str:
        if details.building and (collapse := details.building.collapse):
            return f", in storey {collapse.storey} and first at {collapse.wall}"
        return f", in storey {fall.storey}" if fall and len(self.model.floors) > 1 else ""

    def _of_running_on(self, curve: Curve) -> tuple[list[str], list[str]]:
        """As assumptions, and as warnings."""
        if not self._ran_on:
            return [], []
        longer = curve.series["time_s"][-1] - self._last_time
        if self._ran_on.is_undecided:
            return [], [
                f"Its drift was still growing {longer:.0f} s after the `rest`, so it may yet fall, "
                "and its residual drift is too small. Give it a longer rest."
            ]
        return [
            f"The run went on for {longer:.2g} s past its `rest`, to see whether it stands."
        ], []

    def _details(self, curve: Curve, fall: Collapsed | None) -> Details:
        model = self.model
        nails = len(model.connectors.of(Role.NAIL))
        peak_rows = self._extreme_rows[:, 1]
        collapsed = fall
        if self._collapsed:
            collapsed = at_its_root(model, self._findings, curve, self._collapsed)
        details = Details(
            woodfem=__version__,
            engine=self._engine,
            stop_cause=self._stop.cause if self._stop else None,
            nails=nails,
            nail_springs=model.nail_springs if nails else None,
            storey_heights_mm=model.storey_heights.tolist(),
            nail_overstatement=max(self._overstatement.get(row, 0.0) for row in peak_rows),
            beyond_limits=list(overreach.beyond_limits(model, self._findings, curve)),
            yield_order=self._yield_order(curve),
            solver=self._solver.replace(loosened=self._loosened, steps_taken=len(curve.force) - 1),
            pretension=self._pretension,
        )
        if self._backbones:
            details = details.replace(backbones=self._backbones)
        if self.plan.is_static and (largest := peak(curve.force)):
            details = details.replace(early_sway_mm=between_rows.early_sway(curve, largest))
        if self._modes:
            details = details.replace(modes=self._modes)
        if self.plan.shaking and self._rows:
            period = self._modes[0].period_s
            response = summarise(model, curve, period, collapsed, self.plan.shaking.starts)
            details = details.replace(response=response)
        if model.zones and self._rows and not self.plan.modes:
            building = survey(model, self._findings, curve, collapsed, details.response)
            details = details.replace(building=building)
        return details

    def result(self, description: dict[str, Any]) -> Result:
        model = self.model
        plan = self.plan
        curve, is_reported = self._curve()
        fall = self._fall(curve)
        details = self._details(curve, fall)
        reported = between_rows.only(curve, is_reported)
        missed = between_rows.missed(curve, reported)
        watched, stated, warned = overreach.watched(model, self._findings, curve)
        where = self._where_it_falls(fall, details)
        lost = overreach.lost_resistance(curve, self._instability, where)
        ran_on, undecided = self._of_running_on(curve)
        rest = plan.shaking.rest if plan.shaking else 0.0
        snapshots = sorted(self._snapshots.values(), key=lambda each: each.step)
        kind = StaticResult if plan.is_static else TransientResult if plan.shaking else ModalResult
        return kind(
            name=model.name,
            status="stopped" if self._stop else "completed",
            message=self._message(curve, fall),
            height=model.height if plan.is_static else model.floors[-1].level,
            curve=reported,
            fields=gather_fields(model, snapshots) if snapshots else None,
            warnings=[
                *model.warnings,
                *overreach.loosening(details, curve, is_notable=True),
                *overreach.inaccuracies(details),
                *(lost if plan.is_static else ()),
                *overreach.large_drift(model, curve),
                *overreach.sagging(model, self._drops),
                *overreach.overstressed(model, snapshots),
                *overreach.buckled(model, self._findings),
                *overreach.floor_sway(details.building),
                *undecided,
                *overreach.still_swinging(model, curve, details, rest),
                *warned,
                *map(overreach.beyond_limit_warning, details.beyond_limits),
            ],
            assumptions=[*model.assumptions, *stated, *ran_on],
            details=_as_written(details, watched, model.facts),
            description=description,
            notes=[*missed, *overreach.loosening(details, curve, is_notable=False)],
            every_step=curve if missed else None,
        )


def _as_written(details: Details, watched: dict[str, Any], facts: dict[str, Any]) -> dict[str, Any]:
    """Parts name their own watches and facts, so these pass as they are, each to its place."""
    following = {"beyond_limits": watched, "solver": facts}
    written = {}
    for key, value in details.as_dict().items():
        written[key] = value
        written |= following.get(key, {})
    return written
