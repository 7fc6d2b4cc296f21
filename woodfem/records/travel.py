"""Notes on a displacement that is not where the specimen was: summed up, or shifted for good."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from woodfem.core.arrays import Floats

# These are assumed.
_LOADED = 0.2
"""A force beyond this share of the largest is no noise."""
_LEAP = 0.05
"""The least share of the whole range that a jump takes."""
_TIMES = 5
"""A jump is this many times any step nearby."""
_NEARBY = 5


def _is_cumulative(x: Floats, force: Floats) -> bool:
    signs = np.sign(force[np.abs(force) > _LOADED * np.abs(force).max()])
    is_one_way = np.abs(np.diff(x)).sum() < 1.05 * np.ptp(x)
    return bool(is_one_way and np.count_nonzero(np.diff(signs)) >= 2)


def _jumps(x: Floats, force: Floats) -> list[int]:
    """The points after which the displacement alone leaps. A break takes the force with it."""
    steps = np.abs(np.diff(x))
    if len(steps) <= 2 * _NEARBY:
        return []
    places = np.flatnonzero(steps[_NEARBY:-_NEARBY] > _LEAP * np.ptp(x))
    windows = sliding_window_view(steps, 2 * _NEARBY + 1)[places]
    others = np.delete(windows, _NEARBY, axis=1).max(axis=1)
    places += _NEARBY
    is_steady = np.abs(np.diff(force))[places] < _LEAP * np.abs(force).max()
    return list(map(int, places[is_steady & (steps[places] > _TIMES * others)]))


def travel_notes(x: Floats, force: Floats) -> Iterator[str]:
    if _is_cumulative(x, force):
        yield (
            "The force reverses and the displacement never does, so it may be cumulative. Every "
            "figure takes it as the specimen's position. If it is not, pick that with --x."
        )
    if jumps := _jumps(x, force):
        before, after = x[jumps[0] : jumps[0] + 2]
        yield (
            f"The displacement jumps from {before:.4g} to {after:.4g} and stays, while the force "
            "hardly changes. The rows are kept as they are. If the gauge slipped, take the jump "
            "out of the later rows."
        )
