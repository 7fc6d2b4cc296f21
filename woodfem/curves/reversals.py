"""Where a noisy record really turns round."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from woodfem.core.arrays import Floats, Indices

_SPARSE = 10
"""A record with at most this many rows to a large swing holds little but its turning points."""


def _load_reverses(x: Floats, force: Floats, turns: Indices) -> NDArray[np.bool_]:
    """For each swing, whether it takes a real force away as it goes, which noise does not."""
    before = force[turns[:-1]]
    after = force[turns[1:]]
    change = (after - before) * np.sign(np.diff(x[turns]))
    return np.asarray(change > np.maximum(0.03 * np.abs(force).max(), 0.8 * np.abs(before)))


def default_dead_band(x: Floats, force: Floats | None = None) -> float:
    """0.25 % of the range or, if the record jitters by more, its noise, up to 5 %.

    A sparse record is too coarse to show noise, and keeps every swing that unloads the specimen.
    """
    least = 0.0025 * float(np.ptp(x))
    most = 0.05 * float(np.ptp(x))
    force = np.zeros(len(x)) if force is None else force
    large = find_reversals(x, most)
    if len(large) > 2 and np.median(np.diff(large)) <= _SPARSE:
        turns = find_reversals(x, 0.0)
        swings = np.abs(np.diff(x[turns]))
        return float((swings[_load_reverses(x, force, turns)] / 3).min(initial=least))
    turns = find_reversals(x, least)
    swings = np.abs(np.diff(x[turns]))
    jitter = swings[(np.diff(turns) <= 3) & (swings < most) & ~_load_reverses(x, force, turns)]
    if len(x) < 100 or not len(jitter):
        return least
    # A third difference removes smooth motion, and has 20 times the variance of white noise.
    noise = float(np.median(np.abs(np.diff(x, 3)))) / 0.6745 / 20**0.5
    swing = min(2.5 * noise * (2 * np.log(len(x))) ** 0.5, 2 * jitter.max())
    return float(np.clip(swing, least, most))


def find_reversals(x: Floats, dead_band: float) -> Indices:
    """The extremes from which x comes back by more than the dead band, in one pass."""
    moving = np.flatnonzero(np.diff(x))
    rising = np.diff(x)[moving] > 0
    candidates = np.r_[0, moving[:-1][rising[1:] != rising[:-1]] + 1, len(x) - 1]
    reversals: list[int] = []
    direction = 0
    extreme = 0
    best = float(x[0])
    for index, value in zip(candidates.tolist(), x[candidates].tolist(), strict=True):
        if direction == 0:
            if abs(value - best) > dead_band:
                direction = 1 if value > best else -1
                extreme = index
                best = value
        elif direction * (value - best) > 0:
            extreme = index
            best = value
        elif direction * (best - value) > dead_band:
            reversals.append(extreme)
            direction = -direction
            extreme = index
            best = value
    return np.array(reversals, dtype=np.int64)


def with_ends(reversals: Indices, rows: int) -> list[int]:
    return [0, *reversals.tolist(), rows - 1]


def without_noise(x: Floats, reversals: Indices) -> Floats:
    """The path with every leg running one way only."""
    clean = x.copy()
    for start, end in pairwise(with_ends(reversals, len(x))):
        sign = 1 if x[end] >= x[start] else -1
        leg = (sign * x[start : end + 1]).clip(sign * x[start], sign * x[end])
        # The running maximum leads a noisy signal, and the minimum from the far end lags it.
        ahead = np.maximum.accumulate(leg)
        behind = np.minimum.accumulate(leg[::-1])[::-1]
        clean[start : end + 1] = sign * (ahead + behind) / 2
    return clean
