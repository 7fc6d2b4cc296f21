"""Finds where a channel stands at its extreme, as a gauge does at the end of its range."""

from collections.abc import Iterator

import numpy as np

from woodfem.core.arrays import Floats, Indices

# All of these are assumed. The shares are of a channel's largest value.
_FEWEST_ROWS = 30
_SHORTEST_RUN = 3
_RISE = 0.02
"""A force does not grow by this much while a specimen is held still."""
_RELAXATION = 0.3
"""Nor does it fall by this much."""
_RETREAT = 0.002
"""A specimen that has moved back by this much has begun to unload."""
_ROUGH = 1e-4
"""Measured forces lie this far off the line between their neighbours."""
_APPROACH = 10
"""So many rows show how a force came to its plateau."""


def _runs(values: Floats) -> list[slice]:
    edges = np.concatenate([[0], np.flatnonzero(np.diff(values)) + 1, [len(values)]])
    long = np.flatnonzero(np.diff(edges) >= _SHORTEST_RUN)
    return [slice(edges[each], edges[each + 1]) for each in long]


def _is_extreme(values: Floats, run: slice) -> bool:
    value = values[run.start]
    is_far_out = abs(value - values[0]) > 0.2 * np.ptp(values)
    return bool(is_far_out and value in (values.min(), values.max()))


def _stuck(x: Floats, force: Floats) -> Iterator[slice]:
    runs = _runs(x)
    extreme = [run for run in runs if _is_extreme(x, run)]
    # A coarse gauge stands still all the way, while the force moves on.
    changes = [np.ptp(force[run]) for run in runs if run not in extreme]
    usual = 3 * np.percentile(changes, 90) if len(changes) > _APPROACH else 0.0
    peak = np.abs(force).max()
    for run in extreme:
        outward = force[run] * np.sign(x[run.start] - x[0])
        rise = outward.max() - outward[0]
        if rise > max(_RISE * peak, usual) or np.ptp(outward) > max(_RELAXATION * peak, usual):
            yield run


def _is_rough(x: Floats, force: Floats, peak: float) -> bool:
    """Whether most rows lie off the line between their neighbours, as a drawn curve's do not."""
    across = x[2:] - x[:-2]
    off = (force[1:-1] - force[:-2]) * across - (force[2:] - force[:-2]) * (x[1:-1] - x[:-2])
    return bool((np.abs(off) > _ROUGH * peak * np.abs(across)).mean() > 0.5)


def _unloads_late(x: Floats, force: Floats) -> bool:
    """Whether the first of two steps back is much the softer. True unloading begins stiffest."""
    steps = np.diff(x) * np.sign(force[0])
    if len(steps) < 2 or (steps >= 0).any():
        return False
    first, second = np.diff(force) / np.diff(x)
    return bool(0 < first < second / 2)


def _clipped(x: Floats, force: Floats) -> Iterator[slice]:
    """A plastic plateau ends where the motion turns, and a computed one follows straight lines."""
    peak = np.abs(force).max()
    resolution = np.diff(np.unique(force)).min(initial=peak)
    for run in _runs(force):
        if run.start < _APPROACH or not _is_extreme(force, run):
            continue
        before = slice(run.start - _APPROACH, run.start)
        outward = x[run] * np.sign(force[run.start] - force[0])
        # A rounded peak is flat too, in a coarse channel. It has no corner.
        foreseen = np.ptp(force[before]) * np.ptp(outward)
        if foreseen <= max(_RISE * peak, 20 * resolution) * np.ptp(x[before]):
            continue
        turns_back = outward.max() - outward[-1] > _RETREAT * np.abs(x).max()
        after = slice(run.stop - 1, run.stop + 2)
        turns_back |= _unloads_late(x[after], force[after])
        has_corner = abs(force[run.start] - force[run.start - 3]) > 0.1 * np.ptp(force[before])
        if turns_back or (has_corner and _is_rough(x[before], force[before], peak)):
            yield run


def flat_run_notes(x: Floats, force: Floats, lines: Indices) -> Iterator[str]:
    """A note for each channel that seems to have run out of range."""
    if len(x) < _FEWEST_ROWS:
        return
    for name, other, runs, cause in (
        ("displacement", "force", list(_stuck(x, force)), "its gauge had run out of travel"),
        ("force", "displacement", list(_clipped(x, force)), "its load cell was out of range"),
    ):
        if runs:
            more = f" and in {len(runs) - 1} more of its runs" * (len(runs) > 1)
            yield (
                f"The {name} stands at its extreme while the {other} changes, on lines "
                f"{lines[runs[0].start]} to {lines[runs[0].stop - 1]}{more}, as if {cause}. The "
                f"rating takes that as it is, so the true {name} may be larger. Check the channel."
            )
