"""Plots of records: a rating with its construction lines, and a law or model laid over a test."""

from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from woodfem.codes.rating import Evaluation, Rating
from woodfem.codes.registry import RATINGS
from woodfem.core.arrays import Floats
from woodfem.curves.cycles import SIDES
from woodfem.curves.record import Record, is_true_shear
from woodfem.evaluation.comparison import Comparison
from woodfem.fitting.fit import Fit
from woodfem.output import style
from woodfem.output.units import Unit, unit_system

_LINE_COLOURS = ("#15803d", "#a16207", "#7e22ce", "#0f172a", style.MARK)
_MOST_POINTS = 50_000


def _thin(values: Floats) -> Floats:
    return values[:: len(values) // _MOST_POINTS + 1]


def draw_record(axes: Axes, x: Floats, force: Floats, simulated: bool) -> None:
    label = "Simulated record" if simulated else "Record"
    axes.plot(_thin(x), _thin(force), color=style.MEASURED, linewidth=0.7, label=label)


def _frame(axes: Axes, record: Record, title: str, x_unit: str, force_unit: str) -> None:
    x_name = "Drift" if record.x_unit in ("rad", "%") else "Displacement"
    x_name = f"True shear {x_name.lower()}" if is_true_shear(record) else x_name
    units = [f" ({unit})" if unit else "" for unit in (x_unit, force_unit)]
    style.force_axes(
        axes, x_name + units[0], ("Moment" if "*" in record.force_unit else "Force") + units[1]
    )
    style.set_title(axes, record.name if record.simulated else PurePath(record.name).name, title)
    style.legend_below(axes, 5)


def plot_evaluation(evaluation: Evaluation, axes: Axes | None = None) -> Axes:
    """Plot a record with its envelopes and the construction lines, in the record's units.

    Args:
        evaluation: What `evaluate` returned.
        axes: The Matplotlib axes to draw on. By default a new figure is made.

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    axes = style.axes_or_new(axes)
    record = evaluation.record
    draw_record(axes, record.x, record.force, record.simulated)
    labelled: set[str] = set()

    def draw(points: Iterable[Any], label: str, **look: Any) -> None:
        axes.plot(*points, label="_" * (label in labelled) + label, **look)
        labelled.add(label)

    for side in SIDES:
        rating: Rating = getattr(evaluation, side)
        draw(map(_thin, evaluation.reduction.envelope(side)), "Envelope", color=style.CURVE)
        for colour, (name, line) in zip(
            _LINE_COLOURS[::-1], [*rating.lines.items()][::-1], strict=False
        ):
            draw(np.array(line).T, name, color=colour, linewidth=1, linestyle="--")
        marks = {"Yield": (rating.d_y, rating.p_y, "o"), "Peak": (rating.d_max, rating.p_max, "^")}
        for name, (x, y, marker) in (marks | {"Ultimate": (rating.d_u, rating.p_u, "s")}).items():
            if x is not None:
                draw((x, y), name, marker=marker, color="black", markersize=4, linestyle="")
    if evaluation.average and (average := evaluation.average.lines.get("Envelope")):
        draw(map(_thin, np.array(average).T), "Average", color="black", linewidth=1, linestyle=":")
    _frame(axes, record, RATINGS[evaluation.method].title, record.x_unit, record.force_unit)
    return axes


def plot_overlay(match: Fit | Comparison, axes: Axes | None = None, *, units: str = "si") -> Axes:
    """Plot a fitted law, or a model, over the record.

    Args:
        match: What `fit` or `compare` returned.
        axes: The Matplotlib axes to draw on. By default a new figure is made.
        units: The units that are shown: "si", "us" or "kgf".

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    axes = style.axes_or_new(axes)
    record = match.record
    shown = unit_system(units)
    across, up = (
        (Unit("rad", 1), shown.moment) if record.x_unit == "rad" else (shown.length, shown.force)
    )
    x = record.x / across.size
    draw_record(axes, x, record.force / up.size, record.simulated)
    label = f"Fitted {match.law.type}" if isinstance(match, Fit) else "Model"
    axes.plot(_thin(x), _thin(match.force) / up.size, color=style.CURVE, linewidth=0.9, label=label)
    _frame(axes, record, f"RMS error {match.rms_error:.1%} of the peak", across.name, up.name)
    return axes
