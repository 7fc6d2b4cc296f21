"""Works an analysis out into steps, and picks those to store in full."""

import math

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.loading.analyses import Analysis, Cyclic, turning_points
from woodfem.loading.earthquakes import Modes, TimeHistory, components_of
from woodfem.loading.plan import Plan, Shaking
from woodfem.loading.sway import millimetres
from woodfem.model.model import Model

# From rest to a turning point, a default analysis takes at least this many steps.
_FEWEST_STEPS = 4
# Wide loops are smooth, so their steps may grow, up to double.
_STEPS_IN_A_WIDE_SWING = 16
# By default a large model stores fewer frames, so that they hold about this many nodes in all.
_STORED_NODES = 2_500_000
_FEWEST_FRAMES = 8


def default_step(height: float) -> float:
    """The round number next below a thousandth of the height."""
    decade = 10.0 ** math.floor(math.log10(height / 1000 * 1.001))
    return max(size * decade for size in (1, 2, 5) if size * decade <= height / 1000 * 1.001)


def _through_zero(points: Floats) -> Floats:
    """The points without repeats, and with a stop at each crossing of zero."""
    points = np.insert(points, np.flatnonzero(points[:-1] * points[1:] < 0) + 1, 0.0)
    return np.asarray(points[np.diff(points, prepend=np.nan) != 0])


def _turns(targets: Floats) -> Indices:
    direction = np.sign(np.diff(targets))
    return np.flatnonzero(direction[1:] != direction[:-1]) + 1


def _choose_frames(targets: Floats, most: int) -> Indices:
    """The two ends, then the reversals from the largest down, then an even spread."""
    if len(targets) <= most:
        return np.arange(len(targets))
    room = most - 4  # The ends and the two peak forces always stay.
    turns = _turns(targets)
    turns = turns[np.argsort(-np.abs(targets[turns]), kind="stable")][:room]
    spread = np.linspace(0, len(targets) - 1, room - len(turns) + 2).round().astype(np.int64)
    return np.union1d(turns, spread)


def plan_analysis(analysis: Analysis, height: float) -> Plan:
    points = _through_zero(np.array([0.0, *turning_points(analysis, height)]))
    reach = float(np.abs(points).max())
    if reach == 0:
        raise InputError("the structure is never moved. Give a displacement other than zero.")
    if not height / 20_000 <= reach <= height / 2:
        raise InputError(
            f"{reach:g} mm is out of scale with a height of {height:g} mm. A bare number is in mm; "
            'write a drift as "1/30 rad".'
        )
    step = default_step(height) if analysis.step is None else millimetres(analysis.step, height)
    if step <= 0:
        raise InputError("must be above zero.", "step")
    legs = np.abs(np.diff(points))
    counts = np.ceil(legs / step - 1e-6).clip(min=1)
    if analysis.step is None:
        swings = np.maximum(np.abs(points[:-1]), np.abs(points[1:]))
        if isinstance(analysis, Cyclic):
            counts = np.ceil(legs / np.clip(swings / _STEPS_IN_A_WIDE_SWING, step, 2 * step) - 1e-6)
        counts = np.maximum(counts, np.floor(_FEWEST_STEPS * legs / swings)).clip(min=1)
    within_limit("steps", counts.sum(), "Use a larger step or fewer cycles.", "step")
    ends = np.cumsum([0, *counts])
    targets = np.interp(np.arange(ends[-1] + 1), ends, points)
    frames = _choose_frames(targets, analysis.frames)
    return Plan(targets, frames, analysis.tolerance, analysis.timeout)


def _shaking(analysis: TimeHistory, model: Model) -> Shaking:
    quakes = [
        {axis: table.motion for axis, table in components_of(each).items()}
        for each in (analysis, *analysis.then)
    ]
    for index, quake in enumerate(quakes):
        for axis in quake:
            if not model.has_mass_along("xyz".index(axis)):
                key = f"then[{index}].{axis}" if index else axis
                raise InputError(f"this structure cannot sway along {axis}. Remove it.", key)
    dt = min(motion.dt for quake in quakes for motion in quake.values())
    durations = [
        max(len(motion.acceleration) * motion.dt for motion in quake.values()) + analysis.rest
        for quake in quakes
    ]
    within_limit(
        "steps",
        sum(durations) / min(dt, analysis.time_step or dt),
        "Use a longer time_step, or less rest.",
    )
    starts = dt * np.cumsum([0, *(round(duration / dt) for duration in durations)])
    times = np.arange(round(starts[-1] / dt) + 1) * dt
    ground = np.zeros((2 + any("z" in quake for quake in quakes), len(times)))
    notes = []
    for start, quake in zip(starts, quakes, strict=False):
        for axis, motion in quake.items():
            # The ground starts from rest, one sample before the record.
            samples = start + np.arange(len(motion.acceleration) + 2) * motion.dt
            ground["xyz".index(axis)] += 1000 * np.interp(
                times, samples, np.r_[0, motion.acceleration, 0]
            )
            name = f"Motion along {axis}{f' from {start:.4g} s' if start else ''}: {motion.name}."
            peaks = f"Peaks {motion.pga:.2f} m/s² and {100 * motion.pgv:.0f} cm/s."
            notes.append(" ".join([name, *motion.notes, peaks]))
    stiffness = f"the {analysis.damping_on} stiffness"
    where = {
        "stiffness": f"in the main modes, on {stiffness}",
        "mass": "in the main mode, on the mass",
        "rayleigh": f"in the main mode and at a fifth of its period, on the mass and {stiffness}",
    }[analysis.damping_type]
    if periods := analysis.damping_periods:
        where = f"at {periods[0]:g} and {periods[1]:g} s, on the mass and {stiffness}"
    notes.append(f"Damping is {analysis.damping:.1%} {where}.")
    if any(law.opens for law in model.laws) and analysis.damping_type != "mass":
        notes.append("Contacts and ties have viscous damping only while they are closed.")
    return Shaking(
        ground=ground,
        dt=dt,
        time_step=analysis.time_step,
        damping=analysis.damping,
        damping_type=analysis.damping_type,
        damping_on=analysis.damping_on,
        damping_periods=analysis.damping_periods,
        collapse_drift=analysis.collapse_drift,
        frames=analysis.frames,
        notes=tuple(notes),
        starts=tuple(starts[:-1].tolist()),
    )


def plan_for(analysis: Analysis, model: Model) -> Plan:
    if "frames" not in analysis.model_fields_set:
        affordable = max(_STORED_NODES // len(model.nodes.position), _FEWEST_FRAMES)
        analysis = analysis.model_copy(update={"frames": min(analysis.frames, affordable)})
    if not isinstance(analysis, Modes | TimeHistory):
        return plan_analysis(analysis, model.height)
    if not model.nodes.mass.any():
        raise InputError("the structure has no mass. Give it a weight.")
    sways = np.array([0, 1, -1]) * model.height / 30
    if isinstance(analysis, Modes):
        return Plan(
            sways, np.arange(analysis.count), analysis.tolerance, analysis.timeout, analysis.count
        )
    shaking = _shaking(analysis, model)
    return Plan(sways, np.arange(1), analysis.tolerance, analysis.timeout, shaking=shaking)


def farthest_drift(analysis: Analysis, height: float, storey_height: float) -> float:
    """The most that one storey can be asked to drift, which is if it takes all of the sway."""
    if isinstance(analysis, Modes | TimeHistory):
        return getattr(analysis, "collapse_drift", 0.0)
    return max(map(abs, turning_points(analysis, height))) / storey_height
