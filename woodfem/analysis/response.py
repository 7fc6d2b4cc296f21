"""The figures that sum up a time history."""

from collections.abc import Iterator, Sequence

import numpy as np

from woodfem.analysis.details.shaking import Collapse, MotionResponse, Response, StoreyResponse
from woodfem.analysis.events import Collapsed
from woodfem.analysis.result import Curve
from woodfem.codes.damage import YAMADA
from woodfem.core.arrays import before_the_fall, peak
from woodfem.model.model import Model

# In rad.
_UNMOVED = 1e-3


def _motions(
    model: Model,
    curve: Curve,
    starts: Sequence[float],
    settling: float,
    collapsed: Collapsed | None,
) -> Iterator[MotionResponse]:
    """Each motion of a sequence that was reached: the worst storey during it, and after it."""
    time = curve.series["time_s"]
    storeys = []
    walls = []
    for number, height in enumerate(model.storey_heights.tolist(), start=1):
        sways = (curve.series.get(f"storey_{number}_drift_{axis}_mm") for axis in "xy")
        storeys += [sway / height for sway in sways if sway is not None]
        walls += [curve.gauges[name] / height for name, _ in model.floors[number - 1].walls]
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], np.inf], strict=True), start=1):
        if not (during := (start <= time) & (time < end)).any():
            return
        settled = during & (time >= time[during][-1] - settling)
        residual = peak(np.array(storeys)[:, settled].mean(axis=1))
        yield MotionResponse(
            motion=number,
            start_s=start,
            peak_drift_rad=peak(np.array(storeys + walls)[:, during]),
            residual_drift_rad=None if collapsed and during[-1] else residual,
        )


def _storeys(
    model: Model, curve: Curve, axis: str, settling: float, collapsed: Collapsed | None
) -> Iterator[StoreyResponse]:
    series = curve.series
    settled = series["time_s"] >= series["time_s"][-1] - settling
    for number, height in enumerate(model.storey_heights.tolist(), start=1):
        drift = series[f"storey_{number}_drift_{axis}_mm"] / height
        lines = [name for name, along in model.floors[number - 1].walls if "xy"[along] == axis]
        worst = max([peak(drift), *(peak(curve.gauges[name]) / height for name in lines)])
        has_fallen = collapsed is not None and collapsed.storey == number
        has_fallen = has_fallen and worst > _UNMOVED  # It may have fallen the other way.
        shear = series[f"storey_{number}_shear_{axis}_N"]
        if collapsed:
            shear = before_the_fall(series[f"roof_{axis}_mm"], shear)
        yield StoreyResponse(
            storey=number,
            direction=axis,
            peak_drift_rad=peak(drift),
            peak_wall_drift_rad=worst,
            residual_drift_rad=None if collapsed else float(drift[settled].mean()),
            peak_shear_N=peak(shear),
            peak_floor_acceleration_m_per_s2=peak(
                series[f"floor_{number}_acceleration_{axis}_m_per_s2"]
            ),
            damage=YAMADA.level(worst, has_fallen),
        )


def summarise(
    model: Model, curve: Curve, period: float, collapsed: Collapsed | None, starts: Sequence[float]
) -> Response:
    """Sum up a time history.

    Args:
        model: What was shaken.
        curve: Its record of every step.
        period: That of its first mode, in s.
        collapsed: What ended the run, if it was a collapse.
        starts: The time at which each motion starts, in s.
    """
    series = curve.series
    # What still swings is averaged out over two periods.
    settling = 2 * period
    axes = [axis for axis in "xy" if f"ground_{axis}_m_per_s2" in series]
    moments = {axis: series[f"overturning_{axis}_Nmm"] for axis in axes}
    if collapsed:
        moments = {axis: before_the_fall(series[f"roof_{axis}_mm"], moments[axis]) for axis in axes}
    storeys = [row for axis in axes for row in _storeys(model, curve, axis, settling, collapsed)]
    worst = max(storey.peak_wall_drift_rad for storey in storeys)
    spent = series["damping_Nmm"] + series["strain_Nmm"] + series["kinetic_Nmm"]
    response = Response(
        peak_drift_rad=worst,
        damage=YAMADA.level(worst, bool(collapsed)),
        collapse=Collapse(storey=collapsed.storey, time_s=collapsed.time) if collapsed else None,
        storeys=storeys,
        peak_overturning_Nmm={axis: peak(moments[axis]) for axis in axes},
        energy_balance_error=peak(series["input_Nmm"] - spent) / (peak(series["input_Nmm"]) or 1),
    )
    if len(starts) < 2:
        return response
    return response.replace(motions=list(_motions(model, curve, starts, settling, collapsed)))
