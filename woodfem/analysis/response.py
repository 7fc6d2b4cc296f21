"""The figures that sum up a time history."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from woodfem.analysis.events import Collapsed
from woodfem.analysis.result import Curve
from woodfem.codes.japan.houses import damage_level
from woodfem.model.model import Model


def _motions(
    model: Model,
    curve: Curve,
    starts: Sequence[float],
    settling: float,
    collapsed: Collapsed | None,
) -> Iterator[dict[str, Any]]:
    """Each motion of a sequence that was reached: the worst storey during it, and after it."""
    time, storeys, walls = curve.series["time_s"], [], []
    for number, height in enumerate(model.storey_heights.tolist(), start=1):
        sways = (curve.series.get(f"storey_{number}_drift_{axis}_mm") for axis in "xy")
        storeys += [sway / height for sway in sways if sway is not None]
        walls += [curve.gauges[name] / height for name, _ in model.floors[number - 1].walls]
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], np.inf], strict=True), start=1):
        if not (during := (start <= time) & (time < end)).any():
            return
        settled = during & (time >= time[during][-1] - settling)
        residual = float(np.abs(np.array(storeys)[:, settled].mean(axis=1)).max())
        yield {
            "motion": number,
            "start_s": start,
            "peak_drift_rad": float(np.abs(np.array(storeys + walls)[:, during]).max()),
            "residual_drift_rad": None if collapsed and during[-1] else residual,
        }


def summarise(
    model: Model,
    curve: Curve,
    modes: list[dict[str, Any]],
    collapsed: Collapsed | None,
    starts: Sequence[float],
) -> dict[str, Any]:
    series, time = curve.series, curve.series["time_s"]
    # What still swings is averaged out over two periods.
    settling = 2 * modes[0]["period_s"]
    settled = time >= time[-1] - settling

    def peak(name: str) -> float:
        return float(np.abs(series[name]).max())

    axes = [axis for axis in "xy" if f"ground_{axis}_m_per_s2" in series]
    storeys: list[dict[str, Any]] = []
    for axis in axes:
        for number, height in enumerate(model.storey_heights.tolist(), start=1):
            drift = series[f"storey_{number}_drift_{axis}_mm"] / height
            lines = [name for name, along in model.floors[number - 1].walls if "xy"[along] == axis]
            worst = max(
                float(np.abs(each).max())
                for each in (drift, *(curve.gauges[name] / height for name in lines))
            )
            storeys.append(
                {
                    "storey": number,
                    "direction": axis,
                    "peak_drift_rad": float(np.abs(drift).max()),
                    "peak_wall_drift_rad": worst,
                    "residual_drift_rad": None if collapsed else float(drift[settled].mean()),
                    "peak_shear_N": peak(f"storey_{number}_shear_{axis}_N"),
                    "peak_floor_acceleration_m_per_s2": peak(
                        f"floor_{number}_acceleration_{axis}_m_per_s2"
                    ),
                    "damage": "collapse"
                    if collapsed and collapsed.storey == number
                    else damage_level(worst),
                }
            )
    spent = series["damping_Nmm"] + series["strain_Nmm"] + series["kinetic_Nmm"]
    worst = max(row["peak_wall_drift_rad"] for row in storeys)
    return {
        "peak_drift_rad": worst,
        "damage": "collapse" if collapsed else damage_level(worst),
        "collapse": collapsed and {"storey": collapsed.storey, "time_s": collapsed.time},
        "storeys": storeys,
        **(
            {"motions": list(_motions(model, curve, starts, settling, collapsed))}
            if starts[1:]
            else {}
        ),
        "peak_overturning_Nmm": {axis: peak(f"overturning_{axis}_Nmm") for axis in axes},
        "energy_balance_error": float(
            np.abs(series["input_Nmm"] - spent).max() / (peak("input_Nmm") or 1)
        ),
    }
