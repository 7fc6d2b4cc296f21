"""The curve, and the structure at rest or deformed."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from woodfem.analysis.fields import fields_at_rest
from woodfem.analysis.result import Fields, Result
from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.output import style
from woodfem.structures.base import Structure, build

_HARDWARE = {"hold-downs": "^", "post ties": "D", "anchor bolts": "s"}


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


def _outline(corners: Indices) -> Indices:
    """The element edges that only one element has."""
    edges = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2))
    unique, count = np.unique(edges[edges[:, 0] != edges[:, 1]], axis=0, return_counts=True)
    return np.asarray(unique[count == 1])


def _draw(axes: Axes, fields: Fields, points: Floats) -> None:
    """Framing at its true width, sheets over it, and hardware."""
    ends = points[fields.members.nodes]
    along = ends[:, 1] - ends[:, 0]
    half = along[:, ::-1] * [-1, 1] * (fields.members.width / 2 / np.hypot(*along.T))[:, None]
    bodies = np.stack(
        [ends[:, 0] - half, ends[:, 1] - half, ends[:, 1] + half, ends[:, 0] + half], 1
    )
    axes.add_collection(PolyCollection(list(bodies), color=style.TIMBER, linewidth=0.3))
    corners = fields.sheets.nodes
    corners = np.where(corners < 0, corners[:, :1], corners)
    faces = list(points[corners])
    axes.add_collection(
        PolyCollection(faces, color=style.SHEET, alpha=0.6, linewidth=0, antialiased=False)
    )
    axes.add_collection(LineCollection(list(points[_outline(corners)]), color="0.3", linewidth=0.7))
    connectors = fields.connectors
    for name, colour, width in (("tie-rods", style.STEEL, 1.5), ("braces", "#6b4423", 3)):
        if name in connectors.sets:
            bars = list(points[connectors.nodes[connectors.sets[name]]])
            lines = LineCollection(bars, color=colour, linewidth=width, label=name.capitalize())
            axes.add_collection(lines)
    for name, marker in _HARDWARE.items():
        if name in connectors.sets:
            at = points[connectors.nodes[connectors.sets[name], 1]]
            axes.plot(*at.T, marker, color=style.STEEL, label=name.capitalize(), zorder=4)
    axes.autoscale_view()
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")


def draw_model(fields: Fields, name: str, axes: Axes) -> Axes:
    points = fields.nodes.position[:, :2]
    _draw(axes, fields, points)
    nails = fields.nails
    for face, marker, size in (("back", "x", 4), ("front", ".", 3)):
        if face in nails.sets:
            label = f"{len(nails.sets[face])} nails, {face}"
            at = nails.position[nails.sets[face]].T
            axes.plot(*at, marker, color="black", markersize=size, markeredgewidth=0.5, label=label)
    load_point = points[fields.nodes.names["load point"]]
    axes.plot(*load_point, ">", color=style.MARK, markersize=9, label="Load point")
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
    displacement = fields.nodes.displacement[frame, :, :2]
    if scale is None:
        largest = max(float(np.abs(displacement).max()), 1e-6 * result.height)
        scale = max(1.0, float(f"{0.08 * result.height / largest:.1g}"))
    points = fields.nodes.position[:, :2] + scale * displacement
    _draw(axes, fields, points)
    if len(fields.nails.nodes):
        slip = np.hypot(*fields.nails.slip[frame].T)
        x, y = points[fields.nails.nodes[:, 1]].T
        dots = axes.scatter(x, y, c=slip, s=12, cmap="viridis", vmin=0, zorder=3)
        axes.figure.colorbar(dots, ax=axes, label="Nail slip (mm)", shrink=0.8)
    step = fields.steps[frame]
    state = f"{result.curve.force[step] / 1000:.2f} kN at {result.curve.displacement[step]:.1f} mm"
    style.set_title(axes, result.name, f"{state}, drawn × {scale:g}")
    return axes
