"""Seeded artificial motions that match a spectrum."""

import numpy as np

from woodfem.codes.registry import SPECTRA
from woodfem.codes.spectra import Spectrum, target_spectrum
from woodfem.core.errors import InputError
from woodfem.loading.motions.motion import Motion

_DT = 0.01
_ROUNDS = 14
_SHORTEST = 0.04
_LONGEST = 5.0


def artificial_motion(
    spectrum: Spectrum = "level-2", *, seed: int = 1, duration: float = 60.0
) -> Motion:
    """Simulate a ground motion that matches a response spectrum.

    It has random phases under a rise, hold and decay. Its amplitudes are corrected until they
    match.

    Args:
        spectrum: "level-1", "level-2", or [period in s, acceleration in m/s²] points at 5 %
            damping.
        seed: The seed of the random phases. The same seed gives the same motion.
        duration: The length of the motion, from 10 to 300 s.

    Returns:
        The motion in m/s², marked as `simulated`. Its `notes` say how close the match is.

    Source:
        The two levels are the spectra of the Japanese code at bedrock.

    Example:
        >>> motion = woodfem.artificial_motion("level-2", seed=1, duration=15)
        >>> print(f"{motion.spectrum([0.5])[0]:.0f} m/s² at a period of 0.5 s")
        8 m/s² at a period of 0.5 s
    """
    if not 10 <= duration <= 300 or seed < 0:
        raise InputError("give a duration of 10 to 300 s, and a seed of 0 or more.", "duration")
    periods = np.geomspace(_SHORTEST, _LONGEST, 90)
    target = target_spectrum(spectrum, periods, SPECTRA)
    count = round(duration / _DT)
    time = np.linspace(0, 1, count)
    envelope = np.minimum((time / 0.08) ** 2, np.minimum(1, 0.05 ** ((time - 0.4) / 0.6)))
    frequencies = np.fft.rfftfreq(4 * count, _DT)[1:]
    phases = np.exp(2j * np.pi * np.random.default_rng(seed).random(len(frequencies)))
    amplitudes = target_spectrum(spectrum, 1 / frequencies, SPECTRA) / np.sqrt(frequencies)
    amplitudes *= (frequencies > 0.7 / _LONGEST) & (frequencies < 1.3 / _SHORTEST)
    values = envelope * np.fft.irfft(np.r_[0, amplitudes * phases])[:count]
    best: tuple[float, Motion] | None = None
    for _ in range(_ROUNDS):
        # No velocity and no displacement may be left at the end.
        shapes = np.array([envelope, envelope * time])
        moments = np.array([np.ones(count), time])
        values = values - np.linalg.solve(moments @ shapes.T, moments @ values) @ shapes
        motion = Motion(values / max(1, np.abs(values).max() / 100), _DT)
        ratio = target / motion.spectrum(periods)
        error = float(np.sqrt(np.mean(np.log(ratio) ** 2)))
        best = (error, motion) if best is None or error < best[0] else best
        correction = np.interp(np.log(1 / frequencies), np.log(periods), ratio)
        values = np.fft.irfft(np.fft.rfft(motion.acceleration, 4 * count) * np.r_[0, correction])[
            :count
        ]
    assert best
    if best[0] > 0.25:
        raise InputError(
            f"the best match is {best[0]:.0%} out. Check that it is in m/s², and smooth.",
            "spectrum",
        )
    words = SPECTRA[spectrum][0] if isinstance(spectrum, str) else "a given spectrum"
    note = (
        f"Simulated to match {words} from {_SHORTEST} to {_LONGEST:g} s, within {best[0]:.1%} RMS."
    )
    return Motion(best[1].acceleration, _DT, f"simulated motion, seed {seed}", True, [note])
