"""Listens to a run, and can turn what it has heard into a Result at any moment."""

from typing import Any

import numpy as np

from woodfem import __version__
from woodfem.analysis.events import Collapsed, Periods, Pretensioned, Step, Stopped, Timing
from woodfem.analysis.fields import gather_fields
from woodfem.analysis.monitor import Snapshot
from woodfem.analysis.overreach import Overreach, large_drift
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.response import summarise
from woodfem.analysis.result import Curve, Result
from woodfem.loading.plan import Plan
from woodfem.model.model import Model


def _with_backbones(prepared: Prepared) -> dict[str, Any]:
    """The facts of a storey model's walls, each with its backbone."""
    model = prepared.model
    laws = model.connectors.springs[model.connectors_in("walls"), 0].tolist()
    backbones = (np.array(prepared.backbones[law])[:, ::3].tolist() for law in laws)
    walls = [
        wall | {"backbone": each}
        for wall, each in zip(model.facts.get("walls", []), backbones, strict=True)
    ]
    return {"walls": walls} if walls else {}


class Recorder:
    def __init__(self, model: Model, plan: Plan) -> None:
        self.model, self.plan = model, plan
        self.rows: list[list[float]] = []
        self._planned = set(plan.frames.tolist())
        self._snapshots: dict[int, Snapshot] = {}
        self._peaks = [0, 0]
        self._farthest = [0, 0]
        self.steps = plan.modes or len(plan.targets) - 1
        self._series: list[list[float]] = []
        self._series_names: list[str] = []
        self._more: dict[str, Any] = {}
        self._collapsed: Collapsed | None = None
        self._overstatement = [0.0, 0.0]
        self._stop: Stopped | None = None
        self._overreach = Overreach(model)
        self._before: Step | None = None
        self._yielded: dict[str, dict[str, Any]] = {}
        self._pretension: dict[str, dict[str, float]] = {}
        self._solver: dict[str, Any] = {"retried_steps": 0, "subdivided_steps": 0, "loosened": []}

    def hear(self, event: object) -> None:
        match event:
            case Step():
                self._hear_step(event)
            case Snapshot():
                # The one before was a peak only until now.
                keep = self._planned.union(self._peaks, self._farthest if self.plan.shaking else [])
                self._snapshots = {s: each for s, each in self._snapshots.items() if s in keep}
                self._snapshots[event.step] = event
            case Prepared():
                self.model = event.model
                self._solver |= {} if self.plan.modes else {"tolerance_N": event.tolerance}
                self._more |= _with_backbones(event)
            case Periods():
                self._more["modes"] = event.modes
            case Timing():
                self.steps, self._planned, self._solver["time_step_s"] = (
                    event.steps,
                    set(event.frames),
                    event.dt,
                )
            case Collapsed():
                self._collapsed = event
            case Pretensioned():
                table = self.model.connectors
                for index in np.flatnonzero(table.pretension):
                    asked, achieved = float(table.pretension[index]), float(event.forces[index])
                    self._pretension[table.names[index]] = {
                        "asked_N": asked,
                        "achieved_N": achieved,
                    }
            case Stopped():
                self._stop = event

    def _hear_step(self, step: Step) -> None:
        self.rows.append([step.displacement, step.force, *step.gauges])
        self._series_names = list(step.series)
        self._series.append(list(step.series.values()))
        for side, sign in enumerate((1, -1)):
            if sign * step.displacement > sign * self.rows[self._farthest[side]][0]:
                self._farthest[side] = len(self.rows) - 1
            if sign * step.force > sign * self.rows[self._peaks[side]][1]:
                self._peaks[side] = len(self.rows) - 1
                self._overstatement[side] = step.overstatement
        self._overreach.take(step)
        for index, ago in step.news.yielded.items():
            name = self.model.connectors.names[index]
            self._yielded.setdefault(name, {"name": name} | self._when(index, step, ago))
        self._before = step
        self._solver |= {"retried_steps": step.retried, "subdivided_steps": step.subdivided}
        self._solver["loosened"] += [
            {"displacement_mm": step.displacement, "unbalance_N": each} for _, each in step.loosened
        ]

    def _when(self, connector: int, step: Step, ago: float) -> dict[str, Any]:
        """The sway and the force at which a connector yielded. In a time history they are those
        along its own wall."""
        axis = "xy"[self.model.direction]
        if step.by_axis:
            own = "xy"[self.model.acts_along(connector)]
            axis = own if own in step.by_axis else next(iter(step.by_axis))
        now, then = (
            np.array([*each.by_axis.get(axis, (each.displacement, each.force)), time])
            for each in (step, self._before or step)
            for time in [each.series.get("time_s", 0.0)]
        )
        at, force, time = (now + ago * (then - now)).tolist()
        when = {"direction": axis, "displacement_mm": at, "force_N": force}
        return when | ({"time_s": time} if step.by_axis else {})

    def _message(self) -> str:
        if self._stop is None:
            return ""
        where = "before the lateral load"
        if self.rows:
            steps = f"step {len(self.rows) - 1} of {self.steps}"
            when = f"{self._series[-1][0]:.2f} s and " if self.plan.shaking else ""
            where = f"at {when}{self.rows[-1][0]:.2f} mm, after {steps}"
        return f"Stopped {where}: {self._stop.reason}."

    def _warnings(self, curve: Curve) -> list[str]:
        warnings = list(self.model.warnings)
        if loosened := self._solver["loosened"]:
            worst = max(loosened, key=lambda each: each["unbalance_N"])
            warnings.append(
                f"{len(loosened)} steps were accepted with a looser tolerance than "
                f"{self._solver['tolerance_N']:.2g} N. The worst left {worst['unbalance_N']:.2g} N "
                f"unbalanced, at {worst['displacement_mm']:.1f} mm."
            )
        if (share := max(self._overstatement)) > 0.05:
            warnings.append(
                f"The peak may be {share:.0%} too high: some nails slip askew to their spring "
                "pair, and carry more than their law allows."
            )
        for name, force in self._pretension.items():
            if abs(force["achieved_N"] / force["asked_N"] - 1) > 0.01:
                warnings.append(
                    "The pretension of {} is {achieved_N:.0f} N, not the {asked_N:.0f} N "
                    "asked for.".format(name, **force)
                )
        peak = float(np.abs(curve.force).max())
        return [*warnings, *large_drift(self.model, curve), *self._overreach.warnings(peak)]

    def result(self, description: dict[str, Any]) -> Result:
        model = self.model
        displacement, force, *gauges = np.array(self.rows or [[0.0] * (2 + len(model.gauges))]).T
        floors = model.floors if len(model.floors) > 1 and self.plan.is_static else ()
        series = {
            f"storey_{n}_shear_N": f.shear_share * force for n, f in enumerate(floors, start=1)
        }
        series |= dict(zip(self._series_names, np.array(self._series).T, strict=False))
        snapshots = list(self._snapshots.values())
        curve = Curve(displacement, force, dict(zip(model.gauges, gauges, strict=True)), series)
        result = Result(
            name=model.name,
            status="stopped" if self._stop else "completed",
            message=self._message(),
            height=model.height if self.plan.is_static else model.floors[-1].level,
            curve=curve,
            fields=gather_fields(model, snapshots) if snapshots else None,
            warnings=self._warnings(curve),
            assumptions=[
                *model.assumptions,
                *self._overreach.held_feet(np.abs(force).max(), False),
            ],
            details={
                "woodfem": __version__,
                "stop_cause": self._stop.cause if self._stop else None,
                "nails": len(model.connectors_in("nails")),
                "storey_heights_mm": np.diff(
                    [0, *(floor.level for floor in model.floors)]
                ).tolist(),
                "nail_overstatement": max(self._overstatement),
                "pretension": self._pretension,
                **self._overreach.details(),
                "yield_order": list(self._yielded.values()),
                "solver": self._solver,
                **model.facts | self._more,
            },
            description=description,
        )
        if self.plan.shaking and self.rows:
            result.details["response"] = summarise(result.curve, result.details, self._collapsed)
            if (error := result.details["response"]["energy_balance_error"]) > 0.01:
                result.warnings.append(
                    f"The energy balance is out by {error:.1%}. Try a shorter time_step, or "
                    'damping_on = "initial".'
                )
        return result
