"""A nonlinear time history, in motion relative to the ground."""

import math

import numpy as np

from woodfem.analysis.events import Collapsed, RanOn
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.settling import Settling
from woodfem.analysis.survey import twist_series, twists
from woodfem.core.arrays import Floats, Indices
from woodfem.core.units import GRAVITY
from woodfem.engines.interface import Backend, Send, Shake, Steps
from woodfem.loading.plan import Plan
from woodfem.model.model import Model, Terms

# A structure that is still moving this many seconds after its last step is given up.
_LONGEST_RUN_ON = 60.0
_ENERGIES = ("input_Nmm", "damping_Nmm", "strain_Nmm", "kinetic_Nmm")


def directions_of(model: Model, stage: Shake) -> list[int]:
    """Those in which it has mass, with one that is shaken first."""
    moving = [direction for direction in (0, 1) if model.has_mass_along(direction)]
    return sorted(moving, key=lambda each: not stage.ground[each].any())


def _floor_readings(model: Model) -> list[Terms]:
    return [
        terms
        for direction in (0, 1)
        for floor in model.floors
        for terms in (floor.motion[direction], floor.drift(direction))
    ]


def _series(model: Model, stage: Shake, steps: Steps, readings: Floats) -> dict[str, Floats]:
    shape = len(steps.at), 2, len(model.floors), 2
    readings, turns = np.split(readings, [4 * len(model.floors)], axis=1)
    sway, drift = readings.reshape(shape).transpose(3, 1, 2, 0)
    relative = steps.accelerations[:, len(model.gauges) :][:, : readings.shape[1]]
    relative = relative.reshape(shape)[..., 0].transpose(1, 2, 0)
    weights, levels = np.array([(floor.weight, floor.level) for floor in model.floors]).T
    samples = np.arange(stage.ground.shape[1]) * stage.dt
    series = {"time_s": steps.at}
    for direction in directions_of(model, stage):
        axis = "xy"[direction]
        ground = np.interp(steps.at, samples, stage.ground[direction])
        acceleration = relative[direction] + ground
        pushes = -weights[:, None] / GRAVITY * acceleration
        shears = np.cumsum(pushes[::-1], axis=0)[::-1]
        series[f"ground_{axis}_m_per_s2"] = ground / 1000
        for index in range(len(model.floors)):
            series[f"storey_{index + 1}_drift_{axis}_mm"] = drift[direction, index]
            series[f"storey_{index + 1}_shear_{axis}_N"] = shears[index]
            series[f"floor_{index + 1}_acceleration_{axis}_m_per_s2"] = acceleration[index] / 1000
        series[f"overturning_{axis}_Nmm"] = levels @ pushes
        series[f"roof_{axis}_mm"] = sway[direction, -1]
    if len(stage.ground) > 2:
        series["ground_z_m_per_s2"] = np.interp(steps.at, samples, stage.ground[2]) / 1000
    return series | twist_series(turns) | dict(zip(_ENERGIES, steps.energy.T, strict=True))


def _drifts(model: Model, gauges: Floats, readings: Floats) -> tuple[Floats, Indices]:
    """(steps, drifts): those of each storey both ways, and of its wall lines. Also the storey of
    each, counted from 0."""
    count = len(model.floors)
    columns = {name: column for column, name in enumerate(model.gauges)}
    walls = [(index, columns[name]) for index, f in enumerate(model.floors) for name, _ in f.walls]
    storeys = np.array([*range(count), *range(count), *(index for index, _ in walls)])
    sways = np.hstack([readings[:, 1 : 4 * count : 2], gauges[:, [column for _, column in walls]]])
    return sways / model.storey_heights[storeys], storeys


def _run_on(monitor: Monitor, steps: Steps, planned: float, send: Send) -> None:
    """At the last step, adds more if the structure may still be falling."""
    assert monitor.settling
    targets = monitor.targets
    step = targets[1]
    wait = monitor.settling.still_to_wait(targets[-1], monitor.has_neared_a_limit(steps))
    count = math.ceil(wait / step - 1e-6)
    if count and targets[-1] - planned > _LONGEST_RUN_ON:
        send(RanOn(len(targets) - 1, is_undecided=True))
    elif count:
        monitor.targets = np.r_[targets, targets[-1] + step * np.arange(1, count + 1)]
        send(RanOn(len(monitor.targets) - 1))


def shake(backend: Backend, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    send(prepared := prepare(backend, model, plan))
    assert prepared.shake and prepared.modes and plan.shaking
    model = prepared.model
    stage = prepared.shake
    frames = set(prepared.frames.tolist())
    monitor = Monitor(backend, send, prepared, fields, _floor_readings(model) + twists(model))
    axis = "xy"[directions_of(model, stage)[0]]
    for steps in monitor.steps(stage):
        signed, storeys = _drifts(model, *monitor.readings(steps))
        drifts = np.abs(signed).max(axis=1)
        fallen = np.flatnonzero(drifts > plan.shaking.collapse_drift)
        if len(fallen):
            steps = steps.first(fallen[0] + 1)
            drifts = drifts[: len(steps.at)]
        if not monitor.settling:
            period = prepared.modes.periods[prepared.modes.first_sway(model) or 0]
            monitor.settling = Settling.after(stage.ground, stage.dt, period, len(storeys))
        monitor.settling.follow(steps.at, signed[: len(steps.at)], prepared.targets[1])
        last = monitor.row + len(steps.at) - 1
        if not len(fallen) and last == len(monitor.targets) - 1:
            _run_on(monitor, steps, prepared.targets[-1], send)
        if len(fallen) or last == len(monitor.targets) - 1:
            frames.add(last)
        series = _series(model, stage, steps, monitor.readings(steps)[1])
        curve = (series[f"roof_{axis}_mm"], series[f"storey_1_shear_{axis}_N"])
        worst = None
        # In space, the worst drift may come at neither peak of the curve.
        if model.dimension == 3 and drifts.max() > monitor.worst_drift:
            worst = int(drifts.argmax())
            monitor.worst_drift = drifts.max()
        monitor.report(steps, curve, series, frames.__contains__, worst)
        if len(fallen):
            storey = int(storeys[np.abs(signed[fallen[0]]).argmax()]) + 1
            send(Collapsed(storey, float(steps.at[-1]), plan.shaking.collapse_drift))
            return
