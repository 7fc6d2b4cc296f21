"""A lognormal fragility curve, by maximum likelihood (Baker, 2015)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from woodfem.core.arrays import Floats
from woodfem.studies.study import Intensities
from woodfem.studies.variants import Row


def fit_lognormal(levels: ArrayLike, failed: ArrayLike) -> tuple[float, float] | None:
    """The median and the dispersion, or None where the runs do not determine them."""
    from scipy import optimize, special

    x = np.log(levels)
    failed = np.asarray(failed, dtype=bool)
    if failed.all() or not failed.any() or x[failed].min() >= x[~failed].max():
        return None
    if x[failed].mean() <= x[~failed].mean() or x[failed].max() <= x[~failed].min():
        return None
    sign = np.where(failed, 1, -1)
    centred = x - x.mean()

    def cost(line: Floats) -> float:
        return float(-special.log_ndtr(sign * (line[0] + line[1] * centred)).mean())

    intercept, slope = optimize.minimize(cost, [0.0, 1.0], tol=1e-9).x
    return float(np.exp(x.mean() - intercept / slope)), float(1 / slope)


def fragility(rows: Sequence[Row], intensities: Intensities) -> Row:
    """A run that stopped short of the limit says nothing either way, and is left out."""
    limit = intensities.limit_drift or np.inf
    column = intensities.column
    known: list[tuple[float, bool]] = []
    for row in rows:
        reached = row.get("damage") == "collapse" or (row.get("peak_drift_rad") or 0) >= limit
        if reached or row["status"] == "completed":
            known.append((row[column], reached))
    fitted = fit_lognormal(*zip(*known, strict=True)) if known else None
    stripes = {level: [hit for at, hit in known if at == level] for level, _ in sorted(known)}
    return {
        "measure": column,
        "limit_drift_rad": intensities.limit_drift,
        "median": fitted and fitted[0],
        "dispersion": fitted and fitted[1],
        "levels": list(stripes),
        "runs": [len(each) for each in stripes.values()],
        "reached": [sum(each) for each in stripes.values()],
        "left_out": len(rows) - len(known),
    }
