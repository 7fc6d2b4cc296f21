"""The peak drift of each storey, by equivalent linearisation of the house as one mass."""

from collections.abc import Callable, Sequence

import numpy as np

from woodfem.codes.japan.houses import performance_point
from woodfem.codes.japan.loads import surface_spectrum
from woodfem.codes.spectra import Spectrum
from woodfem.core.arrays import Floats
from woodfem.design.houses.elements import LAST_DRIFT

DRIFTS = np.linspace(0, LAST_DRIFT, 1201)
GROUNDS = ("bedrock", "1", "2", "3")
# Assumed, as in a wall test: the curve ends once it has fallen to this share of its peak.
_SPENT = 0.8
# The secant is taken at this share of the peak.
_SECANT = 0.6


def level_2_on(ground: str) -> Spectrum:
    return "level-2" if ground == "bedrock" else surface_spectrum(int(ground))


def pushed(
    curves: Sequence[Callable[[Floats], Floats]], weights: Sequence[float], ai: Sequence[float]
) -> tuple[Floats, Floats]:
    """The drifts of all storeys, and the base shear, as Ai forces push the weakest one over.

    `curves` give each storey's shear without P-delta, and `weights` are those of the levels.
    """
    carried = np.cumsum(weights[::-1])[::-1]
    parts = zip(curves, carried, ai, strict=True)
    coefficients = [(curve(DRIFTS) - DRIFTS * load) / (a * load) for curve, load, a in parts]
    weakest = int(np.argmin([each.max() for each in coefficients]))
    reached, drifts = np.maximum.accumulate(coefficients[weakest]), []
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
) -> list[float] | None:
    """Of each storey, where a pushover meets the demand. None if its strength is spent first.

    The one mass has Sd = Σw·u²/Σw·u and Sa = Q·Σw·u²/(Σw·u)², as in notice 1457 of 2000.
    """
    peak = int(base_shear.argmax())
    fallen = np.flatnonzero(base_shear[peak:] < _SPENT * base_shear[peak])
    end = peak + int(fallen[0]) if len(fallen) else len(base_shear)
    if base_shear[peak] <= 0 or end < 3:
        return None
    drifts = drifts[:, 1:end]
    sways = np.cumsum(drifts * np.array(heights)[:, None], axis=0)
    first, second = np.dot(weights, sways), np.dot(weights, sways**2)
    sway = np.maximum.accumulate(np.append(0, second / first))
    coefficient = np.append(0, base_shear[1:end] * second / first**2)
    # It yields where its secant reaches the peak. An earlier corner would overstate the damping.
    rising = np.maximum.accumulate(coefficient[: int(coefficient.argmax()) + 1])
    yields = float(np.interp(_SECANT * rising[-1], rising, sway[: len(rising)])) / _SECANT
    point = performance_point(sway, coefficient, yield_displacement=yields, spectrum=spectrum)
    return point and [float(np.interp(point[0], sway, np.append(0, each))) for each in drifts]
