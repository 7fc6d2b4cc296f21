"""The Japanese loads: the cycles of a wall test, the Ai distribution and the bedrock spectra."""

from collections.abc import Iterator, Sequence

import numpy as np

from woodfem.codes.japan import quantity
from woodfem.codes.spectra import NamedSpectrum, Spectrum
from woodfem.core.arrays import Floats
from woodfem.core.errors import require_positive

GROUNDS = ("bedrock", "1", "2", "3")


def cycles() -> Iterator[list[float]]:
    yield from ([1 / denominator] * 3 for denominator in (450, 300, 200, 150, 100, 75, 50))


def ai_distribution(weights: Sequence[float], period: float) -> list[float]:
    """Work out Ai, the factor by which the seismic shear coefficient grows up a building.

    Args:
        weights: The weight of the floor above each storey, from the ground up, in any one unit.
        period: The design period in s. For timber it is 0.03 s for each metre of height.

    Returns:
        Ai of each storey, from the ground up. It is 1 in the ground storey.

    Source:
        The Japanese code: Ai = 1 + (1/√α − α)·2T/(1 + 3T), where T is the period and α is the share
        of the whole weight that the storey carries.

    Example:
        >>> [round(ai, 2) for ai in design.ai_distribution([150e3, 100e3], period=0.18)]
        [1.0, 1.28]
    """
    require_positive(weights=min(weights, default=0), period=period)
    carried = np.cumsum(weights[::-1])[::-1] / sum(weights)
    factors: list[float] = (1 + (carried**-0.5 - carried) * 2 * period / (1 + 3 * period)).tolist()
    return factors


def ai_forces(levels: Sequence[float], weights: Sequence[float]) -> Floats:
    carried = np.cumsum(weights[::-1])[::-1]
    shears = ai_distribution(weights, quantity.period(levels[-1])) * carried
    return -np.diff(shears, append=0)


def _level_2(periods: Floats) -> Floats:
    return np.asarray(np.minimum(np.minimum(3.2 + 30 * periods, 8.0), 5.12 / periods))


SPECTRA: dict[str, NamedSpectrum] = {
    "level-1": ("the Japanese level-1 spectrum", lambda periods: 0.2 * _level_2(periods)),
    "level-2": ("the Japanese level-2 spectrum", _level_2),
}


def surface_spectrum(ground_type: int) -> list[tuple[float, float]]:
    """[period, m/s²] points of the level-2 spectrum on ground of type 1, 2 or 3.

    The bedrock spectrum is multiplied by the simplified Gs of notice 1457 of 2000, clause 10, which
    was not checked against the notice.
    """
    periods = np.concatenate([[1e-3], np.arange(1, 501) * 0.008])
    if ground_type == 1:
        amplification = (0.864 / periods).clip(1.35, 1.5)
    else:
        amplification = (1.5 * periods / 0.64).clip(1.5, {2: 2.025, 3: 2.7}[ground_type])
    return list(zip(periods.tolist(), (amplification * _level_2(periods)).tolist(), strict=True))


def level_2_on(ground: str) -> Spectrum:
    """The level-2 spectrum on one of `GROUNDS`."""
    return "level-2" if ground == "bedrock" else surface_spectrum(int(ground))
