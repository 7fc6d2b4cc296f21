"""The Japanese rating of several specimens, with an allowance for their scatter."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from woodfem.codes.japan.rating import multiplier_of
from woodfem.codes.rating import Evaluation, Rating
from woodfem.core.errors import InputError, suggest
from woodfem.core.units import factor
from woodfem.curves.cycles import SIDES


def tolerance_factors(specimens: int) -> tuple[float, float]:
    """k for the 50 % and the 5 % lower bound of a normal population, at 75 % confidence."""
    from scipy import stats

    root = math.sqrt(specimens)
    freedom = specimens - 1
    fifth = stats.nct.ppf(0.75, freedom, stats.norm.ppf(0.95) * root)
    return float(stats.t.ppf(0.75, freedom) / root), float(fifth / root)


def lower_bounds(indices: Sequence[Mapping[str, float]]) -> dict[str, dict[str, float]]:
    """The mean, scatter and lower bounds of each index over two or more specimens."""
    median, fifth = tolerance_factors(len(indices))
    bounds = {}
    for name in indices[0]:
        values = np.abs([each[name] for each in indices])
        mean = float(values.mean())
        deviation = float(values.std(ddof=1))
        bounds[name] = {
            "mean": mean,
            "cv": deviation / mean,
            "lower_50": mean - median * deviation,
            "lower_5": mean - fifth * deviation,
        }
    return bounds


def rate_series(
    evaluations: Sequence[Evaluation], *, side: str | None = None, reduction: float = 1.0
) -> dict[str, Any]:
    """Rate several like specimens together by the Japanese method, allowing for their scatter.

    Walls are rated at the 50 % lower bound, and joints at the 5 % one, both with 75 % confidence.

    Args:
        evaluations: What `evaluate` gave for each of two or more specimens, by the method "japan".
        side: "positive" or "negative". By default each gives the side that was pushed furthest.
        reduction: The factor on the multiplier for durability and workmanship.

    Returns:
        A dict in the units of the first record. It has the mean, scatter and lower bounds of each
        of the `indices`, the `governing` one, its lower bound `p_0`, the wall `multiplier`, the
        `certified_multiplier` cut to one decimal, and `notes`. Where the series cannot be rated,
        `p_0` is None and the notes say why.

    Example:
        >>> x, force = [0, 5, 20, 50, 120, 180], [0, 4, 10, 14, 16, 12]
        >>> sizes = {"height": 2730, "length": 1820}
        >>> tests = [[scale * each for each in force] for scale in (0.9, 1.0, 1.1)]
        >>> rated = [woodfem.evaluate(woodfem.Record(x, f, "mm", "kN", **sizes)) for f in tests]
        >>> woodfem.rate_series(rated)["certified_multiplier"]
        2.5
    """
    if side not in (None, *SIDES):
        raise InputError(f"'{side}' is not known. {suggest(str(side), SIDES)}", "--side")
    if len(evaluations) < 2 or any(each.method != "japan" for each in evaluations):
        raise InputError("a series needs two or more records, rated by the Japanese method.")
    first = evaluations[0].record
    indices = []
    sides = []
    for each in evaluations:
        record = each.record
        sides.append(
            side or ("positive" if record.x.max() >= -0.99 * record.x.min() else "negative")
        )
        rating: Rating = getattr(each, sides[-1])
        same = record.force_unit == first.force_unit
        scale = 1.0 if same else factor(record.force_unit, first.force_unit or "?")
        if scale is None:
            raise InputError("differs from that of the first record.", "--force-unit", record.name)
        if rating.p_0 is None:
            note = f"{record.name} lacks an index on its {sides[-1]} side. {' '.join(rating.notes)}"
            return {"indices": {}, "p_0": None, "multiplier": None, "notes": [note]}
        indices.append({name: scale * (value or 0) for name, value in rating.indices.items()})
    is_joint = "ductility" not in indices[0]
    bounds = lower_bounds(indices)
    bound = "lower_5" if is_joint else "lower_50"
    governing = min(bounds, key=lambda name: bounds[name][bound])
    p_0 = bounds[governing][bound]
    series = {"sides": sides, "indices": bounds, "bound": bound, "governing": governing}
    if p_0 <= 0:
        note = "The scatter is so large that the lower bound is below zero. Test more specimens."
        return series | {"p_0": None, "multiplier": None, "notes": [note]}
    multiplier, notes = (None, []) if is_joint else multiplier_of(first, p_0, reduction)
    if len(indices) < (usual := 6 if is_joint else 3):
        notes.append(f"There are {len(indices)} specimens; the usual number is {usual}.")
    certified = math.floor(10 * multiplier + 1e-9) / 10 if multiplier else None
    return series | {
        "p_0": p_0,
        "multiplier": multiplier,
        "certified_multiplier": certified,
        "notes": notes,
    }
