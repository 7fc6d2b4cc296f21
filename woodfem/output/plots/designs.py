"""A code's values beside a simulated curve, and the curve of a catalogue law."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from woodfem.analysis.details.checks import DesignSummary
from woodfem.analysis.result import Result
from woodfem.codes.verdicts import PASS
from woodfem.core.arrays import Floats
from woodfem.output import style
from woodfem.output.units import Unit, Units

_COLOURS = (style.MARK, "#15803d", "#7e22ce")


def plot_designs(
    result: Result, designs: Sequence[DesignSummary], units: Units, axes: Axes
) -> None:
    length = units.length
    force = units.force
    curve = result.curve
    x = curve.displacement / length.size
    y = curve.force / force.size
    axes.plot(x, y, color=style.CURVE, linewidth=1.2, label="Simulated, a mean curve")
    for design, colour in zip(designs, _COLOURS, strict=False):
        name = design.standard
        capacity = design.capacity_N
        label = f"{name}: {design.basis}, {force(capacity)}"
        if design.verdict not in (None, PASS):
            label += f" ({design.verdict})"
        axes.axhline(capacity / force.size, color=colour, linestyle="--", label=label)
        line = [0, design.deflection_mm / length.size], [0, design.deflection_at_N / force.size]
        label = f"{name}: deflection, {length(design.deflection_mm)}"
        axes.plot(*line, "o-", color=colour, markevery=[1], label=label)
    style.force_axes(axes, f"Displacement ({length.name})", f"Force ({force.name})")
    style.set_title(axes, result.name, "beside the code")
    style.legend_below(axes, 2)


def plot_law(
    name: str, curves: Mapping[str, tuple[Floats, Floats]], shown: tuple[Unit, Unit], axes: Axes
) -> None:
    """`curves` are a first loading and then cycles, by label. `shown` are the two units."""
    for (label, (x, y)), colour in zip(curves.items(), (style.CURVE, style.MARK), strict=True):
        width = 1.8 if colour == style.CURVE else 0.8
        axes.plot(x / shown[0].size, y / shown[1].size, color=colour, linewidth=width, label=label)
    words = ("Rotation", "Moment") if shown[0].name == "rad" else ("Deformation", "Force")
    style.force_axes(
        axes, *(f"{word} ({unit.name})" for word, unit in zip(words, shown, strict=True))
    )
    style.set_title(axes, name)
    style.legend_below(axes, 2)
