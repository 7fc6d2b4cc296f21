"""Plots of a study."""

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from woodfem.output import style
from woodfem.studies.result import StudyResult, grouped
from woodfem.studies.variants import Row

_OUTCOMES = {
    "peak_drift_rad": ("Peak drift (rad)", 1.0),
    "period_1_s": ("First period (s)", 1.0),
    "peak_force_N": ("Peak force (kN)", 1000.0),
}
_MEASURES = {
    "pga_m_per_s2": "Peak ground acceleration (m/s²)",
    "pgv_m_per_s": "Peak ground velocity (m/s)",
    "sa_m_per_s2": "Spectral acceleration (m/s²)",
}


def _finish(axes: Axes, result: StudyResult, title: str) -> Axes:
    axes.grid(color="0.92")
    style.set_title(axes, result.name, title)
    if 0 < len(axes.get_legend_handles_labels()[0]) <= 12:
        style.legend_below(axes, 2)
    style.show_text_as_typed(axes)
    return axes


def _incremental(axes: Axes, result: StudyResult, rows: list[Row]) -> None:
    measure = result.fragility[0]["measure"]
    lines = [key for key in ("motion", "sample") if key in rows[0]]
    for colour, (label, group) in enumerate(grouped(rows, result.varied).items()):
        for number, line in enumerate(grouped(group, lines).values()):
            points = sorted((row[measure], row["peak_drift_rad"]) for row in line)
            levels, drifts = zip((0, 0), *points, strict=True)
            name = label if number == 0 else ""
            axes.plot(drifts, levels, ".-", color=f"C{colour}", linewidth=0.8, label=name)
    if limit := result.fragility[0]["limit_drift_rad"]:
        axes.axvline(limit, color=style.MARK, linestyle="--", label="Limit")
    axes.set(xlabel="Peak drift (rad)", ylabel=_MEASURES[measure], xlim=0, ylim=0)


def plot_study(result: StudyResult, axes: Axes | None = None) -> Axes:
    """Plot the main outcome of a study against the first key of its grid.

    A study without a grid gets the spread of the outcome. One with intensities gets the curves of
    its incremental dynamic analysis.

    Args:
        result: What `sweep` returned.
        axes: The Matplotlib axes to draw on. By default a new figure is made.

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    axes = style.axes_or_new(axes)
    rows = [row for row in result.rows if row["status"] == "completed"]
    title = f"{len(rows)} of {len(result.rows)} runs completed"
    if not rows:
        return _finish(axes, result, title)
    column = next(key for key in _OUTCOMES if key in rows[0])
    name, size = _OUTCOMES[column]
    if result.fragility:
        _incremental(axes, result, rows)
    elif result.varied:
        first, *others = result.varied
        numeric = all(type(row[first]) in (int, float) for row in rows)
        for label, group in grouped(rows, others).items():
            x = [row[first] if numeric else str(row[first]) for row in group]
            joined = numeric and len(set(x)) == len(x)
            points = zip(x, (row[column] / size for row in group), strict=True)
            x, y = map(list, zip(*(sorted(points) if numeric else points), strict=True))
            axes.plot(x, y, "o-" if joined else "o", alpha=1 if joined else 0.5, label=label)
        axes.set(xlabel=first, ylabel=name)
    else:
        axes.ecdf([row[column] / size for row in rows], color=style.CURVE)
        axes.set(xlabel=name, ylabel="Share of runs at or below")
    return _finish(axes, result, title)


def plot_fragility(result: StudyResult, axes: Axes | None = None) -> Axes:
    """Plot the share of runs that reached the limit at each level, and the curve fitted to them.

    Args:
        result: What `sweep` returned for a study with `intensities`.
        axes: The Matplotlib axes to draw on. By default a new figure is made.

    Returns:
        The axes. Save the picture with `axes.figure.savefig`.
    """
    axes = style.axes_or_new(axes)
    for colour, curve in enumerate(result.fragility):
        shares = np.divide(curve["reached"], curve["runs"])
        label = curve["case"]
        if curve["median"]:
            x = np.linspace(0.01, 1.1, 200) * max(curve["levels"])
            axes.plot(x, ndtr(np.log(x / curve["median"]) / curve["dispersion"]), f"C{colour % 10}")
            label += f" median {curve['median']:.3g}, dispersion {curve['dispersion']:.2f}"
        axes.plot(curve["levels"], shares, "o", color=f"C{colour}", label=label.strip())
        limit = curve["limit_drift_rad"]
        event = f"reaching 1/{1 / limit:.3g} rad" if limit else "collapse"
        axes.set(xlabel=_MEASURES[curve["measure"]], ylabel=f"Probability of {event}")
    axes.set(xlim=0, ylim=(-0.03, 1.03))
    return _finish(axes, result, "fragility")
