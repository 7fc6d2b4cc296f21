"""The curve, and the structure at rest or deformed."""

import numpy as np
from matplotlib.axes import Axes

from woodfem.analysis.fields import fields_at_rest
from woodfem.analysis.result import (
    Fields,
    ModalResult,
    Result,
    TransientResult,
    details_of,
    in_full,
)
from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.output import style
from woodfem.output.plots.drawing import draw_structure
from woodfem.output.plots.scenes import draw_scene
from woodfem.output.scene.frames import drawing_scale, peak_frame
from woodfem.output.scene.scene import scene_at_rest, scene_of
from woodfem.output.units import Units, unit_system
from woodfem.structures.base import Structure
from woodfem.structures.kinds import build


def plot_curve(result: Result, axes: Axes | None = None, *, units: str = "si") -> Axes:
    """Plot force against displacement, with the peak marked.

    Args:
        result: What `run` or `load_result` returned.
        axes: The Matplotlib axes to draw on. By default a new figure is made.
        units: The units that are shown: "si", "us" or "kgf".

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.

    Example:
        >>> result = woodfem.run(woodfem.load("examples/house-wall.toml"))
        >>> axes = woodfem.plot_curve(result, units="us")
        >>> axes.figure.savefig("curve.png")
        >>> axes.get_xlabel()
        'Displacement (in)'
    """
    axes = style.axes_or_new(axes)
    shown = unit_system(units)
    result = in_full(result)
    curve = result.curve
    step = result.peak_step
    displacement = curve.displacement / shown.length.size
    force = curve.force / shown.force.size
    axes.plot(displacement, force, color=style.CURVE, linewidth=1.0)
    label = f"Peak {shown.force(curve.force[step])} at {shown.length(curve.displacement[step])}"
    axes.plot(displacement[step], force[step], "o", color=style.MARK, markersize=5, label=label)
    if result.status == "stopped":
        axes.plot(displacement[-1], force[-1], "x", color="black", label="Stopped here")
    style.force_axes(
        axes, f"Displacement ({shown.length.name})", f"Lateral force ({shown.force.name})"
    )
    style.set_title(axes, result.name)
    style.legend_below(axes)
    return axes


def _sway(result: Result, storey: int) -> Floats:
    """Along the load, which in a building may act at any angle."""
    curve = result.curve
    heading = result.description.get("load_direction")
    if f"storey {storey}" in curve.gauges:
        return curve.gauges[f"storey {storey}"]
    angle = np.radians({"x": 0.0, "y": 90.0}.get(str(heading), heading or 0.0))
    x, y = (curve.series[f"storey_{storey}_drift_{axis}_mm"] for axis in "xy")
    return np.asarray(x * np.cos(angle) + y * np.sin(angle))


def plot_storeys(result: Result, units: Units, axes: Axes) -> Axes:
    """Each storey's shear against its drift."""
    result = in_full(result)
    curve = result.curve
    for number, height in enumerate(details_of(result).storey_heights_mm, start=1):
        drift = _sway(result, number) / height
        shear = curve.series[f"storey_{number}_shear_N"]
        axes.plot(
            drift / units.drift_axis.size,
            shear / units.force.size,
            linewidth=1,
            label=f"Storey {number}",
        )
    style.force_axes(
        axes, f"Storey drift ({units.drift_axis.name})", f"Storey shear ({units.force.name})"
    )
    style.set_title(axes, result.name)
    style.legend_below(axes, 5)
    return axes


def draw_model(fields: Fields, name: str, axes: Axes, units: str = "si") -> Axes:
    points = draw_structure(axes, fields, fields.nodes.position, unit_system(units).length)
    nails = fields.nails
    for face, marker, size in (("back", "x", 4), ("front", ".", 3)):
        if face in nails.sets:
            at = points[nails.nodes[nails.sets[face], 1]].T
            label = f"{len(nails.sets[face])} nails, {face}"
            axes.plot(*at, marker, color="black", markersize=size, markeredgewidth=0.5, label=label)
    if len(nails.nodes):
        axes.plot(
            *points[fields.nodes.names["load point"]],
            ">",
            color=style.MARK,
            markersize=9,
            label="Load point",
        )
    if axes.get_legend_handles_labels()[0]:
        style.legend_below(axes, 5)
    style.set_title(axes, name)
    return axes


def plot_model(structure: Structure, axes: Axes | None = None, *, units: str = "si") -> Axes:
    """Draw a structure as it is modelled. It is not run, and bad input raises InputError.

    Args:
        structure: What `load` returns, or a description such as `SheathedWall(...)`.
        axes: The Matplotlib axes to draw on. By default a new figure is made.
        units: The units that are shown: "si", "us" or "kgf".

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    model, _ = build(structure)
    axes = style.axes_or_new(axes)
    if model.dimension == 2:
        return draw_model(fields_at_rest(model), model.name, axes, units)
    draw_scene(axes, scene_at_rest(model), unit_system(units))
    style.set_title(axes, model.name)
    return axes


def plot_deformed(
    result: Result,
    axes: Axes | None = None,
    *,
    frame: int | None = None,
    scale: float | None = None,
    units: str = "si",
) -> Axes:
    """Draw the deformed structure, with its nails coloured by their slip.

    A structure in space is coloured by its damage up to then.

    Args:
        result: The result of a run without `curve_only`.
        axes: The Matplotlib axes to draw on. By default a new figure is made.
        frame: An index into `result.fields.steps`. By default it is drawn at the peak force of a
            static analysis, at the peak sway of a time history, or in the first mode.
        scale: The factor on the displacements. By default one is chosen, and shown in the title.
        units: The units that are shown: "si", "us" or "kgf".

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    fields = result.fields
    curve = result.curve
    shown = unit_system(units)
    if fields is None:
        raise InputError("this result holds only the curve. Run it again without curve_only.")
    axes = style.axes_or_new(axes)
    frame = peak_frame(result, fields) if frame is None else frame
    displacement = fields.nodes.displacement[frame]
    step = fields.steps[frame]
    scale = drawing_scale(result, displacement) if scale is None else scale
    state = f"{shown.force(curve.force[step])} at {shown.length(curve.displacement[step])}"
    state += f", drawn × {scale:g}"
    if isinstance(result, ModalResult):
        state = f"mode {step + 1}, {result.modes[step].period:.3f} s"
    is_loaded = not isinstance(result, ModalResult)
    if fields.dimension == 3:
        scene = scene_of(result, fields)
        draw_scene(axes, scene, shown, frame, scale, shows_damage=is_loaded)
        if isinstance(result, TransientResult):
            state = f"at {result.time[step]:.2f} s, drawn × {scale:g}"
        style.set_title(axes, result.name, state)
        return axes
    points = draw_structure(
        axes, fields, fields.nodes.position + scale * displacement, shown.length
    )
    if is_loaded and len(fields.nails.nodes):
        slip = np.hypot(*fields.nails.slip[frame].T)
        x, y = points[fields.nails.nodes[:, 1]].T
        dots = axes.scatter(
            x, y, c=slip / shown.length.size, s=12, cmap="viridis", vmin=0, zorder=3
        )
        axes.figure.colorbar(dots, ax=axes, label=f"Nail slip ({shown.length.name})", shrink=0.8)
    style.set_title(axes, result.name, state)
    return axes
