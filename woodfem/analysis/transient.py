"""A nonlinear time history, in motion relative to the ground."""

import numpy as np

from woodfem.analysis.events import Collapsed
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.survey import twist_series, twists
from woodfem.core.arrays import Floats
from woodfem.core.units import GRAVITY
from woodfem.engines.interface import Backend, Send, Shake, Steps
from woodfem.loading.plan import Plan
from woodfem.model.model import Model, Terms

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


def _drifts(model: Model, gauges: Floats, readings: Floats) -> Floats:
    """(steps, storeys): the largest drift of each storey, or of any of its wall lines."""
    readings = readings[:, : 4 * len(model.floors)]
    drifts = np.abs(readings.reshape(len(gauges), 2, -1, 2)[..., 1]).max(axis=1)
    columns = {name: column for column, name in enumerate(model.gauges)}
    for index, floor in enumerate(model.floors):
        walls = np.abs(gauges[:, [columns[name] for name, _ in floor.walls]])
        drifts[:, index] = np.maximum(drifts[:, index], walls.max(axis=1, initial=0))
    return np.asarray(drifts / model.storey_heights)


def shake(backend: Backend, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    send(prepared := prepare(backend, model, plan))
    assert prepared.shake and plan.shaking
    model = prepared.model
    stage = prepared.shake
    frames = set(prepared.frames.tolist())
    monitor = Monitor(backend, send, prepared, fields, _floor_readings(model) + twists(model))
    axis = "xy"[directions_of(model, stage)[0]]
    for steps in monitor.steps(stage, prepared.targets):
        drifts = _drifts(model, *monitor.readings(steps))
        fallen = np.argwhere(drifts > plan.shaking.collapse_drift)
        if len(fallen):
            steps = steps.first(fallen[0, 0] + 1)
            frames.add(monitor.row + len(steps.at) - 1)
        series = _series(model, stage, steps, monitor.readings(steps)[1])
        curve = (series[f"roof_{axis}_mm"], series[f"storey_1_shear_{axis}_N"])
        worst = None
        # In space, the worst drift may come at neither peak of the curve.
        if (
            model.dimension == 3
            and (drifts := drifts[: len(steps.at)].max(axis=1)).max() > monitor.worst_drift
        ):
            worst = int(drifts.argmax())
            monitor.worst_drift = drifts.max()
        monitor.report(steps, curve, series, frames.__contains__, worst)
        if len(fallen):
            send(Collapsed(int(fallen[0, 1]) + 1, float(steps.at[-1]), plan.shaking.collapse_drift))
            return
