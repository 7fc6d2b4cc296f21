"""The peak drift of each storey, by equivalent linearisation of the house as one mass."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from woodfem.codes.japan.loads import SPECTRA
from woodfem.codes.spectra import Spectrum, target_spectrum
from woodfem.core.arrays import Floats
from woodfem.core.errors import require_positive
from woodfem.core.units import GRAVITY
from woodfem.curves.envelopes import Envelope

LAST_DRIFT = 1 / 15
DRIFTS = np.linspace(0, LAST_DRIFT, 1201)
# Assumed, as in a wall test: the curve ends once it has fallen to this share of its peak.
_SPENT = 0.8
# The first line of the bilinear crosses the curve at this share of the force at its corner.
_SECANT = 0.6
# A curve whose area is within this share of the triangle under its chord is straight.
_STRAIGHT = 1e-3


def performance_point(
    displacement: ArrayLike,
    coefficient: ArrayLike,
    *,
    yield_displacement: float,
    spectrum: Spectrum = "level-2",
    amplification: float = 1.0,
    slip_type: bool = True,
) -> tuple[float, float] | None:
    """Find where the curve of a single mass meets the demand, by equivalent linearisation.

    The demand is reduced by 1.5/(1 + 10h), where the damping is h = 0.05 + 0.2·(1 − 1/√μ) at a
    ductility of μ.

    Args:
        displacement: The displacements of the curve in mm, in rising order.
        coefficient: The shear over the weight at each of them.
        yield_displacement: The displacement at yield in mm, from which the ductility is counted.
        spectrum: "level-1", "level-2", or [period in s, acceleration in m/s²] points at 5 %
            damping.
        amplification: A factor on the spectrum, such as that of the soil.
        slip_type: With False the loops are full, and 0.25 takes the place of 0.2 in the damping.

    Returns:
        The displacement in mm and the shear coefficient there, or None if the curve ends first.

    Example:
        >>> point = design.performance_point([0, 25, 200], [0, 0.5, 0.6], yield_displacement=25)
        >>> print("{:.0f} mm, at {:.2f} of the weight".format(*point))
        60 mm, at 0.52 of the weight
    """
    require_positive(yield_displacement=yield_displacement, amplification=amplification)
    given = np.array([displacement, coefficient], dtype=float)
    sways = np.geomspace(given[0, -1] * 1e-5, given[0, -1], 20_000)
    capacity = np.interp(sways, *given).clip(min=1e-12)
    periods = 2 * np.pi * np.sqrt(sways / (capacity * GRAVITY))
    ductility = np.maximum(sways / yield_displacement, 1)
    damping = 0.05 + (0.2 if slip_type else 0.25) * (1 - ductility**-0.5)
    elastic = amplification * target_spectrum(spectrum, periods, SPECTRA) * 1000 / GRAVITY
    demand = elastic * 1.5 / (1 + 10 * damping)
    met = np.flatnonzero(capacity >= demand)
    if not len(met):
        return None
    return float(sways[met[0]]), float(capacity[met[0]])


def _unspent(forces: Floats) -> int:
    """How many points of a curve come before its strength is spent."""
    peak = int(forces.argmax())
    fallen = np.flatnonzero(forces[peak:] < _SPENT * forces[peak])
    return peak + int(fallen[0]) if len(fallen) else len(forces)


def yield_point(curve: Envelope) -> float | None:
    """Where a curve yields, in its own unit. None if it is still straight at its last point.

    That is the corner of a bilinear that has the curve's area and its end, up to where it is
    spent. The corner is no higher than the peak.
    """
    if curve.peak <= 0:
        return None
    count = _unspent(curve.force)
    end = float(curve.x[count - 1])
    end_force = float(curve.force[count - 1])
    area = curve.up_to(end).area()
    if 2 * area <= (1 + _STRAIGHT) * end_force * end:
        # One that breaks while it is straight yields there.
        return end if count < len(curve.x) else None
    # The first slope and the force at the corner depend on each other.
    force = 0.1 * curve.peak
    for _ in range(20):
        slope = _SECANT * force / curve.reaches(_SECANT * force)
        # One with slack can start flatter than its chord. Its corner is then as high as its peak.
        excess = max(slope * end - end_force, 1e-9)
        force = min(slope * (2 * area - end_force * end) / excess, curve.peak)
    return min(force / slope, end)


def pushed(
    curves: Sequence[Callable[[Floats], Floats]], weights: Sequence[float], ai: Sequence[float]
) -> tuple[Floats, Floats]:
    """The drifts of all storeys, and the base shear, as Ai forces push the weakest one over.

    `curves` give each storey's shear without P-delta, and `weights` are those of the levels.
    """
    carried = np.cumsum(weights[::-1])[::-1]
    coefficients = [
        (curve(DRIFTS) - DRIFTS * weight) / (factor * weight)
        for curve, weight, factor in zip(curves, carried, ai, strict=True)
    ]
    weakest = int(np.argmin([each.max() for each in coefficients]))
    reached = np.maximum.accumulate(coefficients[weakest])
    drifts = []
    for index, own in enumerate(coefficients):
        rising = np.maximum.accumulate(own[: int(own.argmax()) + 1])
        follows = np.interp(reached, rising, DRIFTS[: len(rising)])
        drifts.append(DRIFTS if index == weakest else follows)
    return np.array(drifts), coefficients[weakest] * carried[0]


def peak_drifts(
    drifts: Floats,
    base_shear: Floats,
    weights: Sequence[float],
    heights: Sequence[float],
    spectrum: Spectrum,
    yield_displacement: float | None = None,
) -> list[float] | None:
    """Of each storey, where a pushover meets the demand. None if its strength is spent first.

    The one mass has Sd = Σw·u²/Σw·u and Sa = Q·Σw·u²/(Σw·u)², as in notice 1457 of 2000. It yields
    at its `yield_point`, unless `yield_displacement` gives another Sd in mm.
    """
    end = _unspent(base_shear)
    if base_shear.max() <= 0 or end < 3:
        return None
    drifts = drifts[:, 1:end]
    sways = np.cumsum(drifts * np.array(heights)[:, None], axis=0)
    first_moment = np.dot(weights, sways)
    second_moment = np.dot(weights, sways**2)
    sway = np.maximum.accumulate(np.append(0, second_moment / first_moment))
    coefficient = np.append(0, base_shear[1:end] * second_moment / first_moment**2)
    yields_at = yield_displacement or yield_point(Envelope(sway, coefficient)) or float(sway[-1])
    point = performance_point(sway, coefficient, yield_displacement=yields_at, spectrum=spectrum)
    if point is None:
        return None
    return [float(np.interp(point[0], sway, np.append(0, each))) for each in drifts]
