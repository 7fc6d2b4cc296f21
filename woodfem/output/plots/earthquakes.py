"""Plots of ground motions and of the response to them."""

import numpy as np
from matplotlib.axes import Axes

from woodfem.analysis.result import TransientResult, details_of
from woodfem.loading.motions.motion import Motion
from woodfem.output import style
from woodfem.output.units import Units


def plot_motion(motion: Motion, axes: Axes) -> Axes:
    axes.plot(
        np.arange(len(motion.acceleration)) * motion.dt,
        motion.acceleration,
        color=style.CURVE,
        linewidth=0.5,
    )
    style.force_axes(axes, "Time (s)", "Ground acceleration (m/s²)")
    style.set_title(axes, motion.name)
    return axes


def plot_spectrum(motion: Motion, damping: float, axes: Axes) -> Axes:
    periods = np.geomspace(0.04, 5, 150)
    axes.plot(periods, motion.spectrum(periods, damping), color=style.CURVE)
    style.force_axes(axes, "Period (s)", "Pseudo-acceleration (m/s²)")
    style.set_title(axes, f"Damping {damping:.0%}")
    return axes


def plot_drift_history(result: TransientResult, units: Units, axes: Axes) -> Axes:
    series = result.curve.series
    details = details_of(result)
    assert details.response
    for row in details.response.storeys:
        if row.peak_drift_rad > 1e-3 * details.response.peak_drift_rad:
            sway = series[f"storey_{row.storey}_drift_{row.direction}_mm"]
            drift = sway / details.storey_heights_mm[row.storey - 1]
            label = f"Storey {row.storey}, {row.direction}"
            axes.plot(series["time_s"], drift / units.drift_axis.size, linewidth=0.8, label=label)
    style.force_axes(axes, "Time (s)", f"Storey drift ({units.drift_axis.name})")
    style.set_title(axes, result.name)
    style.legend_below(axes, 4)
    return axes


def plot_energy(result: TransientResult, units: Units, axes: Axes) -> Axes:
    series = result.curve.series
    parts = {"strain": "Stored and dissipated", "damping": "Damping", "kinetic": "Kinetic"}
    stack = [series[f"{name}_Nmm"] / units.energy.size for name in parts]
    axes.stackplot(
        series["time_s"],
        *stack,
        labels=parts.values(),
        colors=[style.TIMBER, style.CURVE, style.MARK],
        alpha=0.7,
    )
    axes.plot(
        series["time_s"],
        series["input_Nmm"] / units.energy.size,
        color="black",
        linewidth=0.7,
        label="Input",
    )
    style.force_axes(axes, "Time (s)", f"Energy ({units.energy.name})")
    style.set_title(axes, result.name)
    style.legend_below(axes, 4)
    return axes
