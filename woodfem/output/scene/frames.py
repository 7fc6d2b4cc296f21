"""Which frame of a result to draw, how large, and with what label."""

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result, TransientResult
from woodfem.core.arrays import Floats
from woodfem.output.units import Units


def peak_frame(result: Result, fields: Fields) -> int:
    is_shaken = isinstance(result, TransientResult)
    if is_shaken and fields.dimension == 3:
        # The curve follows one direction, and the worst sway may be in the other or be a twist.
        return int(np.argmax([np.hypot(*each.T[:2]).max() for each in fields.nodes.displacement]))
    size = np.abs(result.curve.displacement) if is_shaken else result.resistance
    return int(size[fields.steps].argmax())


def drawing_scale(result: Result, displacement: Floats) -> float:
    """A round factor that makes the displacements plain to see."""
    largest = max(float(displacement.max()), -float(displacement.min()), 1e-6 * result.height)
    return max(1.0, float(f"{0.1 * result.height / largest:.1g}"))


def roof_sways(result: Result) -> dict[str, Floats]:
    """Along each direction of a time history."""
    series = result.curve.series
    return {axis: series[f"roof_{axis}_mm"] for axis in "xy" if f"roof_{axis}_mm" in series}


def frame_label(result: Result, step: int, units: Units) -> str:
    if isinstance(result, ModalResult):
        return f"Mode {step + 1}, {result.modes[step].period:.3f} s"
    curve = result.curve
    label = f"{units.force(curve.force[step])} at {units.length(curve.displacement[step])}"
    if len(sways := roof_sways(result)) > 1:
        label = ", ".join(f"{axis} {units.length(sway[step])}" for axis, sway in sways.items())
    return f"{result.time[step]:.2f} s: {label}" if isinstance(result, TransientResult) else label
