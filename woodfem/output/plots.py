"""The curve, and the structure at rest or deformed."""

import numpy as np
from matplotlib.axes import Axes

from woodfem.analysis.fields import fields_at_rest
from woodfem.analysis.result import Fields, Result
from woodfem.core.errors import InputError
from woodfem.output import style
from woodfem.output.drawing import draw_structure
from woodfem.structures.base import Structure, build


def plot_curve(result: Result, axes: Axes | None = None) -> Axes:
    """Force against displacement, with the peak marked."""
    axes = style.axes_or_new(axes)
    displacement, force = result.curve.displacement, result.curve.force / 1000
    peak = displacement[result.peak_step], force[result.peak_step]
    axes.plot(displacement, force, color=style.CURVE, linewidth=1.1)
    label = f"Peak {peak[1]:.2f} kN at {peak[0]:.1f} mm"
    axes.plot(*peak, "o", color=style.MARK, markersize=5, label=label)
    if result.status == "stopped":
        axes.plot(displacement[-1], force[-1], "x", color="black", label="Stopped here")
    style.force_axes(axes, "Displacement (mm)", "Lateral force (kN)")
    style.set_title(axes, result.name)
    style.legend_below(axes)
    return axes


def draw_model(fields: Fields, name: str, axes: Axes) -> Axes:
    points = draw_structure(axes, fields, fields.nodes.position)
    nails = fields.nails
    for face, marker, size in (("back", "x", 4), ("front", ".", 3)):
        if face in nails.sets:
            label = f"{len(nails.sets[face])} nails, {face}"
            at = nails.position[nails.sets[face]].T
            axes.plot(*at, marker, color="black", markersize=size, markeredgewidth=0.5, label=label)
    if len(nails.nodes):
        load_point = points[fields.nodes.names["load point"]]
        axes.plot(*load_point, ">", color=style.MARK, markersize=9, label="Load point")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)
    style.set_title(axes, name)
    return axes


def plot_model(structure: Structure, axes: Axes | None = None) -> Axes:
    """The structure as it is modelled. Nothing is run, and bad input raises InputError."""
    model, _ = build(structure)
    return draw_model(fields_at_rest(model), model.name, style.axes_or_new(axes))


def peak_frame(result: Result, fields: Fields) -> int:
    return int(np.abs(result.curve.force[fields.steps]).argmax())


def plot_deformed(
    result: Result,
    axes: Axes | None = None,
    *,
    frame: int | None = None,
    scale: float | None = None,
) -> Axes:
    """The deformed structure with nails coloured by slip; by default at the peak force."""
    fields = result.fields
    if fields is None:
        raise InputError("this result holds only the curve. Run it again without curve_only.")
    axes = style.axes_or_new(axes)
    frame = peak_frame(result, fields) if frame is None else frame
    displacement = fields.nodes.displacement[frame]
    if scale is None:
        largest = max(float(np.abs(displacement).max()), 1e-6 * result.height)
        scale = max(1.0, float(f"{0.08 * result.height / largest:.1g}"))
    points = draw_structure(axes, fields, fields.nodes.position + scale * displacement)
    if len(fields.nails.nodes):
        slip = np.hypot(*fields.nails.slip[frame].T)
        x, y = points[fields.nails.nodes[:, 1]].T
        dots = axes.scatter(x, y, c=slip, s=12, cmap="viridis", vmin=0, zorder=3)
        axes.figure.colorbar(dots, ax=axes, label="Nail slip (mm)", shrink=0.8)
    step = fields.steps[frame]
    state = f"{result.curve.force[step] / 1000:.2f} kN at {result.curve.displacement[step]:.1f} mm"
    style.set_title(axes, result.name, f"{state}, drawn × {scale:g}")
    return axes


def plot_storeys(result: Result, axes: Axes) -> Axes:
    """Each storey's shear against its drift."""
    curve, heights = result.curve, result.details["storey_heights_mm"]
    for number, height in enumerate(heights, start=1):
        drift, shear = (
            curve.gauges[f"storey {number}"] / height,
            curve.series[f"storey_{number}_shear_N"],
        )
        axes.plot(drift, shear / 1000, linewidth=1, label=f"Storey {number}")
    style.force_axes(axes, "Storey drift (rad)", "Storey shear (kN)")
    style.set_title(axes, result.name)
    style.legend_below(axes, 5)
    return axes
