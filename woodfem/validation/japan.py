"""The Japanese rating beyond its construction: indices, scatter, multiplier and brace factor."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

# The rated shear of a wall of multiplier 1, in N/mm.
_UNIT_WALL = 1.96
WALL_LIMIT, JOINT_LIMIT = 1 / 15, 30.0
# The drift of the fourth index: apparent with fixed feet, and true shear with tie-rods.
FIXED_FEET_DRIFT, TIE_ROD_DRIFT = 1 / 120, 1 / 150


def structural_factor(ductility: float) -> float:
    """Ds."""
    return 1 / math.sqrt(2 * ductility - 1)


def wall_multiplier(rated_force: float, length: float, reduction: float = 1.0) -> float:
    """From N and mm, before it is cut to one decimal."""
    return reduction * rated_force / (_UNIT_WALL * length)


def brace_factor(ultimate_drift: float, damping: float) -> float:
    """β′ of the S19 study, from δu in rad and the whole equivalent damping."""
    return min(1.5, 0.45 / (math.sqrt(ultimate_drift) * (1 + 10 * damping)))


def tolerance_factors(specimens: int) -> tuple[float, float]:
    """k for the 50 % and the 5 % lower bound of a normal population, at 75 % confidence."""
    from scipy import stats

    root, freedom = math.sqrt(specimens), specimens - 1
    fifth = stats.nct.ppf(0.75, freedom, stats.norm.ppf(0.95) * root)
    return float(stats.t.ppf(0.75, freedom) / root), float(fifth / root)


def lower_bounds(indices: Sequence[Mapping[str, float]]) -> dict[str, dict[str, float]]:
    """The mean, scatter and lower bounds of each index over two or more specimens."""
    median, fifth = tolerance_factors(len(indices))
    bounds = {}
    for name in indices[0]:
        values = np.abs([each[name] for each in indices])
        mean, deviation = float(values.mean()), float(values.std(ddof=1))
        bounds[name] = {
            "mean": mean,
            "cv": deviation / mean,
            "lower_50": mean - median * deviation,
            "lower_5": mean - fifth * deviation,
        }
    return bounds
