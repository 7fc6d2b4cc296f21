"""Listens to a run, and can turn what it has heard into a Result at any moment."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from woodfem import __version__
from woodfem.analysis import overreach
from woodfem.analysis.events import (
    Collapsed,
    Findings,
    Pretensioned,
    Rows,
    Sagged,
    Snapshot,
    Unstable,
)
from woodfem.analysis.fields import gather_fields
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.response import summarise
from woodfem.analysis.result import Curve, ModalResult, Result, StaticResult, TransientResult
from woodfem.analysis.survey import survey
from woodfem.engines.interface import Stopped
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.model.roles import Role


class Recorder:
    def __init__(self, model: Model, plan: Plan, engine: str) -> None:
        self.model, self.plan, self._engine = model, plan, engine
        self.count, self.steps = 0, plan.modes or len(plan.targets) - 1
        self._rows: list[Rows] = []
        self._planned = set(plan.frames.tolist())
        self._snapshots: dict[int, Snapshot] = {}
        self._extremes, self._extreme_rows = np.zeros((2, 2)), np.zeros((2, 2), dtype=int)
        """Each way, the displacement and the force."""
        self._findings, self._overstatement = Findings(), {0: 0.0}
        self._details: dict[str, Any] = {"pretension": {}}
        self._solver: dict[str, Any] = {"retried_steps": 0, "subdivided_steps": 0, "loosened": []}
        self._solver["reduced"] = bool(model.reduce)
        self._collapsed: Collapsed | None = None
        self._stop: Stopped | None = None
        self._is_unstable, self._worst = False, 0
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
                    asked, achieved = float(table.pretension[index]), float(event.forces[index])
                    forces = {"asked_N": asked, "achieved_N": achieved}
                    self._details["pretension"][table.names[index]] = forces
            case Sagged():
                self._drops = event.drops
            case Unstable():
                self._is_unstable = True
            case Collapsed():
                self._collapsed = event
            case Stopped():
                self._stop = event

    def _take_prepared(self, prepared: Prepared) -> None:
        self.model, table = prepared.model, prepared.model.connectors
        for index in np.flatnonzero(table.have(lambda role: role.has_backbone)):
            backbone = np.array(prepared.backbones[table.springs[index, 0]])[:, ::3]
            self._details.setdefault("backbones", {})[table.names[index]] = backbone.tolist()
        if prepared.modes:
            self._details["modes"] = prepared.modes.summary(self.model)
        if prepared.tolerance:
            self._solver["tolerance_N"] = prepared.tolerance
        if prepared.shake:
            self.steps, self._planned = len(prepared.targets) - 1, set(prepared.frames.tolist())
            self._solver["time_step_s"] = float(prepared.targets[1])

    def _take_rows(self, rows: Rows) -> None:
        signed = np.multiply.outer([1, -1], [rows.displacement, rows.force])
        is_new = signed.max(axis=2) > self._extremes
        self._extreme_rows[is_new] = self.count + signed.argmax(axis=2)[is_new]
        self._extremes = np.maximum(self._extremes, signed.max(axis=2))
        self._overstatement |= rows.overstatement
        self._solver |= {"retried_steps": rows.retried, "subdivided_steps": rows.subdivided}
        self._solver["loosened"] += [
            {"displacement_mm": float(rows.displacement[row - self.count]), "unbalance_N": force}
            for row, force in rows.loosened.items()
        ]
        self._findings.merge(rows.findings)
        self._rows.append(rows)
        self.count += len(rows.force)

    def _curve(self) -> Curve:
        model, nothing = self.model, np.zeros(1)
        rows = self._rows or [Rows(nothing, nothing, np.zeros((1, len(model.gauges))))]
        displacement, force, gauges = (
            np.concatenate([getattr(each, name) for each in rows])
            for name in ("displacement", "force", "gauges")
        )
        floors = model.floors if len(model.floors) > 1 and self.plan.is_static else ()
        series = {f"storey_{n}_shear_N": f.shear_share * force for n, f in enumerate(floors, 1)}
        series |= {name: np.concatenate([r.series[name] for r in rows]) for name in rows[0].series}
        return Curve(displacement, force, dict(zip(model.gauges, gauges.T, strict=True)), series)

    def _yield_order(self, curve: Curve) -> list[dict[str, Any]]:
        """In a time history, the sway and the force are those along each connector's own wall."""
        order: dict[str, dict[str, Any]] = {}
        for connector, row in sorted(self._findings.yielded.items(), key=lambda each: each[1]):
            axis, name = self.model.push_axis, self.model.connectors.names[connector]
            columns = {"displacement_mm": curve.displacement, "force_N": curve.force}
            if self.plan.shaking:
                own = "xy"[self.model.acts_along(connector)]
                axis = own if f"roof_{own}_mm" in curve.series else axis
                names = f"roof_{axis}_mm", f"storey_1_shear_{axis}_N", "time_s"
                columns = {
                    k: curve.series[n] for k, n in zip((*columns, "time_s"), names, strict=True)
                }
            when = {k: float(np.interp(row, np.arange(len(v)), v)) for k, v in columns.items()}
            order.setdefault(name, {"name": name, "direction": axis} | when)
        return list(order.values())

    def _message(self, curve: Curve) -> str:
        if self._stop is None:
            return ""
        where = "before the lateral load"
        if self._rows:
            when = f"{curve.series['time_s'][-1]:.2f} s and " if self.plan.shaking else ""
            steps = f"step {self.count - 1} of {self.steps}"
            where = f"at {when}{curve.displacement[-1]:.2f} mm, after {steps}"
        return f"Stopped {where}: {self._stop.reason}."

    def _solver_warnings(self, details: dict[str, Any]) -> Iterator[str]:
        if loosened := self._solver["loosened"]:
            worst = max(loosened, key=lambda each: each["unbalance_N"])
            yield (
                f"{len(loosened)} steps were accepted with a looser tolerance than "
                f"{self._solver['tolerance_N']:.2g} N. The worst left {worst['unbalance_N']:.2g} N "
                f"unbalanced, at {worst['displacement_mm']:.1f} mm."
            )
        if (share := details["nail_overstatement"]) > 0.05:
            yield (
                f"The peak may be {share:.0%} too high: some nails slip askew to their "
                "springs, and carry more than their law allows."
            )
        for name, force in details["pretension"].items():
            if abs(force["achieved_N"] / force["asked_N"] - 1) > 0.01:
                yield (
                    "The pretension of {} is {achieved_N:.0f} N, not the {asked_N:.0f} N "
                    "asked for.".format(name, **force)
                )
        if (error := details.get("response", {}).get("energy_balance_error", 0)) > 0.01:
            yield (
                f"The energy balance is out by {error:.1%}. Try a shorter time_step, or "
                'damping_on = "initial".'
            )

    def result(self, description: dict[str, Any]) -> Result:
        model, plan, curve = self.model, self.plan, self._curve()
        watched, stated, warned = overreach.watched(model, self._findings, curve)
        details = {
            "woodfem": __version__,
            "engine": self._engine,
            "stop_cause": self._stop.cause if self._stop else None,
            "nails": len(model.connectors.of(Role.NAIL)),
            "nail_springs": model.nail_springs if len(model.connectors.of(Role.NAIL)) else None,
            "storey_heights_mm": model.storey_heights.tolist(),
            "nail_overstatement": max(
                self._overstatement.get(r, 0.0) for r in self._extreme_rows[:, 1]
            ),
            "beyond_limits": overreach.beyond_limits(model, self._findings, curve),
            **watched,
            "yield_order": self._yield_order(curve),
            "solver": self._solver,
            **model.facts | self._details,
        }
        if plan.shaking and self._rows:
            details["response"] = summarise(
                model, curve, details["modes"], self._collapsed, plan.shaking.starts
            )
        if model.zones and self._rows and not plan.modes:
            found = self._findings, curve, self._collapsed, details.get("response")
            details["building"] = survey(model, *found)
        snapshots = sorted(self._snapshots.values(), key=lambda each: each.step)
        kind = StaticResult if plan.is_static else TransientResult if plan.shaking else ModalResult
        return kind(
            name=model.name,
            status="stopped" if self._stop else "completed",
            message=self._message(curve),
            height=model.height if plan.is_static else model.floors[-1].level,
            curve=curve,
            fields=gather_fields(model, snapshots) if snapshots else None,
            warnings=[
                *model.warnings,
                *self._solver_warnings(details),
                *(overreach.lost_resistance(curve, self._is_unstable) if plan.is_static else ()),
                *overreach.large_drift(model, curve),
                *overreach.sagging(model, self._drops),
                *overreach.overstressed(model, snapshots),
                *warned,
                *map(overreach.beyond_limit_warning, details["beyond_limits"]),
            ],
            assumptions=[*model.assumptions, *stated],
            details=details,
            description=description,
        )
