"""A nonlinear time history, by Newmark's average acceleration."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from woodfem.analysis import commands
from woodfem.analysis.commands import Command, Tags, execute
from woodfem.analysis.driver import carry_loads
from woodfem.analysis.events import Alive, Collapsed, Timing
from woodfem.analysis.ledger import Ledger
from woodfem.analysis.modal import ModeSet, find_modes
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.stepping import Stepper
from woodfem.core.errors import AnalysisError
from woodfem.core.limits import LIMITS
from woodfem.loading.plan import Plan, Shaking
from woodfem.model.model import Model

# Steps in the first period. A small model can afford more.
_FINE, _COARSE, _SMALL_MODEL = 100, 30, 200


class _TimeStepper(Stepper):
    def solve(self, time: float) -> int:
        return int(self.opensees.analyze(1, time - self.time))


def _commands(
    model: Model, tags: Tags, shaking: Shaking, modes: ModeSet, tolerance: float
) -> Iterator[Command]:
    yield from [("loadConst", "-time", 0.0), ("wipeAnalysis",)]
    undamped = np.isin(np.arange(len(tags.connectors)), model.connectors_in("P-delta"))
    # An open joint would drag as if it were still shut: always, or on the tangent for one step.
    undamped |= model.law_values([law.opens for law in model.laws], 0).any(axis=1)
    damped = [*tags.beams, *tags.membranes, *np.array(tags.connectors)[~undamped].tolist()]
    # P-delta lengthens the period and has no damping, so the rest needs less to give the ratio.
    beta = shaking.damping * float(modes.periods[0]) / math.pi * modes.upright_share(model)
    factors = (0.0, 0.0, beta, 0.0) if shaking.damping_on == "initial" else (0.0, 0.0, 0.0, beta)
    yield ("region", 1, "-eleOnly", *damped, "-rayleigh", *factors)
    for direction, ground in enumerate(shaking.ground):
        if ground.any():
            tag = 10 + direction
            yield ("timeSeries", "Path", tag, "-dt", shaking.dt, "-values", *ground.tolist())
            yield ("pattern", "UniformExcitation", tag, direction + 1, "-accel", tag)
    yield from commands.solver(tolerance)[:-2]
    yield from [("integrator", "Newmark", 0.5, 0.25), ("analysis", "Transient")]


def _time_step(model: Model, shaking: Shaking, period: float) -> float:
    is_small = len(model.nodes.position) < _SMALL_MODEL or not model.parts
    wanted = shaking.time_step or period / (_FINE if is_small else _COARSE)
    parts = math.ceil(shaking.dt / wanted - 1e-9)
    if parts * shaking.ground.shape[1] > LIMITS["steps"]:
        raise AnalysisError(
            f"a first period of {period:.2g} s needs too many steps; check the weights"
        )
    return shaking.dt / parts


def shake(
    opensees: Any, send: Callable[[object], None], model: Model, plan: Plan, fields: bool
) -> None:
    assert plan.shaking
    shaking, prepared = plan.shaking, prepare(opensees, model, plan, lambda: send(Alive()))
    model, tags, modes = prepared.model, Tags(prepared.model), find_modes(opensees, model)
    period = float(modes.periods[0])
    dt = _time_step(model, shaking, period)
    times = np.arange(round(shaking.dt / dt) * (shaking.ground.shape[1] - 1) + 1) * dt
    stored = min(max(shaking.frames - 4, 2), len(times))
    frames = np.linspace(0, len(times) - 1, stored).round().astype(int).tolist()
    for event in (prepared, modes.summary(model, 6), Timing(dt, len(times) - 1, frames)):
        send(event)

    execute(
        opensees, commands.structure(model, tags) + commands.solver(prepared.tolerance, "UmfPack")
    )
    monitor = Monitor(opensees, prepared, tags, fields)
    carry_loads(
        opensees, send, monitor, Stepper(opensees, prepared.tolerance, lambda: send(Alive()))
    )
    execute(opensees, _commands(model, tags, shaking, modes, prepared.tolerance))
    stepper = _TimeStepper(opensees, prepared.tolerance, lambda: send(Alive()))
    moving = [direction for direction in (0, 1) if model.nodes.mass[:, direction].any()]
    ledger = Ledger(
        opensees, model, tags, sorted(moving, key=lambda each: not shaking.ground[each].any())
    )
    heights = np.diff([0, *(floor.level for floor in model.floors)])
    grounds = np.array(
        [np.interp(times, np.arange(len(each)) * shaking.dt, each) for each in shaking.ground]
    ).T
    walls = [
        (w["storey"] - 1, list(model.gauges).index(w["name"])) for w in model.facts.get("walls", [])
    ]
    wall_storeys, wall_gauges = np.array(walls, dtype=int).reshape(-1, 2).T
    origins, extremes, wanted = monitor.gauges(), np.zeros((2, 2)), set(frames)
    for step, time in enumerate(times.tolist()):
        if step and not stepper.advance(time):
            raise AnalysisError(
                "no equilibrium was found, even with small steps and a loose tolerance"
            )
        monitor.follow()
        roof, shear, series = ledger.take(grounds[step])
        reached = np.outer([1, -1], [roof, shear])
        is_peak, extremes = (reached > extremes).any(), np.maximum(extremes, reached)
        report = monitor.step(
            roof, shear, origins, stepper, bool(is_peak), {"time_s": time} | series
        )
        send(replace(report, by_axis=dict(ledger.roof_and_base)))
        drifts = np.abs(ledger.drifts).max(axis=1)
        np.maximum.at(drifts, wall_storeys, np.abs(np.take(report.gauges, wall_gauges)))
        fallen = drifts / heights > shaking.collapse_drift
        if fields and (step in wanted or is_peak or fallen.any()):
            send(monitor.snapshot(step))
        if fallen.any():
            send(Collapsed(int(fallen.argmax()) + 1, time))
            return
