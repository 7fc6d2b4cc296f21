"""Design checks for timber houses, in N and mm."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from woodfem.codes.japan.loads import SPECTRA
from woodfem.codes.spectra import Spectrum, target_spectrum
from woodfem.core.errors import InputError, require_positive
from woodfem.core.units import GRAVITY

Lines = Sequence[tuple[float, float]]
_DAMAGE = {1 / 120: "none or slight", 1 / 60: "minor", 1 / 30: "moderate", math.inf: "severe"}


def damage_level(drift: float) -> str:
    """Yamada's (2009) level for a timber house, from its peak drift in rad."""
    return next(level for limit, level in _DAMAGE.items() if abs(drift) <= limit)


def wall_quantity(walls: Sequence[tuple[float, float]], floor_area: float) -> float:
    """In cm/m², from (multiplier, length) of each wall and the area in mm²."""
    require_positive(floor_area=floor_area)
    return 1e5 * sum(multiplier * length for multiplier, length in walls) / floor_area


def eccentricity_ratio(along: Lines, across: Lines) -> float:
    """Re, from (stiffness, offset from the centre of mass) of the wall lines along the load and
    across it. The Japanese limit is 0.3 for timber houses, and 0.15 in general."""

    def centre(lines: Lines) -> float:
        return sum(k * offset for k, offset in lines) / sum(k for k, _ in lines)

    twisting = sum(
        k * (offset - centre(lines)) ** 2 for lines in (along, across) for k, offset in lines
    )
    require_positive(along=sum(k for k, _ in along), across=twisting)
    return abs(centre(along)) / math.sqrt(twisting / sum(k for k, _ in along))


def required_wall_factor(eccentricity: float, *, both_directions: bool = False) -> float:
    """Yamada's factor on the wall quantity that keeps damage at that of a symmetric house."""
    if not 0 <= eccentricity <= 1 + 1e-9:
        raise InputError("the formula was fitted from 0 to 1.", "eccentricity")
    if both_directions:
        return 0.967 + 0.689 * math.exp((eccentricity - 0.885) / 0.292)
    return 0.562 + 0.715 * math.exp((eccentricity - 0.323) / 0.712)


def storey_shear(
    elements: Sequence[tuple[ArrayLike, ArrayLike]], drift: float, carried_weight: float = 0.0
) -> float:
    """The sum of (drifts, shears) curves at one drift, less P-delta. The usual drifts are 1/90 and
    1/20. Leave out the weight if the curves include P-delta already."""
    curves = [np.array(element, dtype=float) for element in elements]
    if any(not drifts[0] <= drift <= drifts[-1] * (1 + 1e-9) for drifts, _ in curves):
        raise InputError("lies beyond the end of a curve. Extend the curve.", "drift")
    return float(sum(np.interp(drift, *curve) for curve in curves) - drift * carried_weight)


def zone_widths(
    *, core: float, left: float = 0.0, right: float = 0.0, beyond: float = 0.0
) -> dict[str, float]:
    """The widths of weight that each zone must carry alone, for a partial upper storey.

    `left` and `right` span from the two-storey core to the nearest wall line of each one-storey
    wing, and `beyond` is a further span on the right. A wing within 1.5 m is part of the core.
    The zones overlap on purpose.
    """
    require_positive(core=core)
    zones = {"core": core}
    for name, span, further in (("left", left, 0.0), ("right", right, beyond)):
        if span > 1500:
            zones["core"] += span / 2
            zones[name] = 2 * span / 3 + further
        else:
            zones["core"] += span + further
    return zones


def dividing_line(length: float, width: float, lines: Sequence[float]) -> float | None:
    """Where a plan more than four times as long as wide is split: the wall line nearest its
    middle, which counts in both zones. None for a plan that needs no split."""
    require_positive(length=length, width=width, lines=len(lines))
    return min(lines, key=lambda at: abs(at - length / 2)) if length > 4 * width else None


def performance_point(
    displacement: ArrayLike,
    coefficient: ArrayLike,
    *,
    yield_displacement: float,
    spectrum: Spectrum = "level-2",
    amplification: float = 1.0,
    slip_type: bool = True,
) -> tuple[float, float] | None:
    """Where the curve of a single mass meets the demand, by equivalent linearisation.

    The curve is shear over weight. The demand is reduced by 1.5/(1 + 10h), with
    h = 0.05 + 0.2·(1 − 1/√μ), or 0.25 for full loops. None if the curve ends first.
    """
    require_positive(yield_displacement=yield_displacement, amplification=amplification)
    given = np.array([displacement, coefficient], dtype=float)
    xs = np.geomspace(given[0, -1] * 1e-5, given[0, -1], 20_000)
    capacity = np.interp(xs, *given).clip(min=1e-12)
    periods = 2 * np.pi * np.sqrt(xs / (capacity * GRAVITY))
    damping = 0.05 + (0.2 if slip_type else 0.25) * (
        1 - np.maximum(xs / yield_displacement, 1) ** -0.5
    )
    elastic = amplification * target_spectrum(spectrum, periods, SPECTRA) * 1000 / GRAVITY
    demand = elastic * 1.5 / (1 + 10 * damping)
    met = np.flatnonzero(capacity >= demand)
    return (float(xs[met[0]]), float(capacity[met[0]])) if len(met) else None
