"""Design spectra: pseudo-acceleration in m/s² at 5 % damping, against the period in s."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, suggest

Spectrum = str | Sequence[tuple[float, float]]
NamedSpectrum = tuple[str, Callable[[Floats], Floats]]
"""What to call it in a sentence, and its accelerations at some periods."""


def target_spectrum(
    spectrum: Spectrum, periods: Floats, named: Mapping[str, NamedSpectrum]
) -> Floats:
    """One of the named spectra, or straight lines through [period, acceleration] points."""
    if not isinstance(spectrum, str):
        points = np.asarray(spectrum, dtype=float).reshape(-1, 2)
        if len(points) < 2 or (np.diff(points[:, 0]) <= 0).any() or points[:, 1].min() <= 0:
            raise InputError("give [period, m/s²] points above zero, by rising period.", "spectrum")
        # Beyond the last point, the spectral velocity stays as it is.
        return np.asarray(np.interp(periods, *points.T) * np.minimum(1, points[-1, 0] / periods))
    if spectrum not in named:
        raise InputError(f"'{spectrum}' is not known. {suggest(spectrum, named)}", "spectrum")
    return named[spectrum][1](periods)
