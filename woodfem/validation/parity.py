"""Computed against measured, for the validation suite."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from woodfem.output import style
from woodfem.validation.suite.cases import Case


def plot_parity(cases: Sequence[Case], axes: Axes) -> None:
    points: dict[str, list[tuple[float, float]]] = {}
    for case in cases:
        if case.role != "verification" and case.unit == "N" and case.reference and case.computed:
            label = case.group if case.role == "prediction" else case.role
            points.setdefault(label, []).append((case.reference / 1000, case.computed / 1000))
    top = 1.1 * max((max(point) for each in points.values() for point in each), default=1.0)
    axes.fill_between([0, top], [0, 0.9 * top], [0, 1.1 * top], color="0.93", label="±10 %")
    axes.plot([0, top], [0, top], color="0.4", linewidth=0.8)
    for (label, each), marker in zip(points.items(), "xos^Dv", strict=False):
        axes.plot(*zip(*each, strict=True), marker, markersize=5, label=label.capitalize())
    axes.set(
        xlim=(0, top), ylim=(0, top), aspect="equal", xlabel="Measured (kN)", ylabel="Computed (kN)"
    )
    axes.legend(frameon=False, loc="upper left")
    style.set_title(axes, "woodfem against tests")
