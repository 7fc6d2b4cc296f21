"""Finds the rows of a record that leap away from the readings beside them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from woodfem.core.arrays import Floats, Indices
from woodfem.tabular.tables import list_lines

_FEWEST_ROWS = 30
"""A shorter record holds little but its corners, and any of them may be a leap."""
_WIDEST = 3
"""The most rows that stray together."""
_NEARBY = 4
"""So many steps on each side show how a channel moves there."""
_LEAP = 5.0
"""A leap is this many times the largest step nearby."""
_LEAST_LEAP = 0.05
"""It is also this share of the channel's largest value."""


def _leaps(values: Floats) -> NDArray[np.bool_]:
    """The rows at which a channel leaps away, and from which it leaps back to where it was."""
    steps = np.abs(np.diff(values))
    # nearby[i] is the largest of the steps that lead to row i.
    nearby = sliding_window_view(np.pad(steps, _NEARBY), _NEARBY).max(axis=1)
    least = _LEAST_LEAP * np.abs(values).max()
    found = np.zeros(len(values), bool)
    for width in range(1, _WIDEST + 1):
        before = np.flatnonzero(steps[: len(steps) - width] > least)
        after = before + width + 1
        rows = before[:, None] + np.arange(1, width + 1)
        away = np.minimum(*(np.abs(values[rows] - values[end, None]) for end in (before, after)))
        across = np.abs(values[after] - values[before]) / (width + 1)
        usual = np.max([nearby[before], nearby[after + _NEARBY], across], axis=0)
        is_outside = (values[rows] > values[before, None]) == (values[rows] > values[after, None])
        is_leap = is_outside & (away > np.maximum(least, _LEAP * usual)[:, None])
        found[rows[is_leap.all(axis=1)]] = True
    return found


def _begins_with_a_false_zero(x: Floats, force: Floats) -> bool:
    """Whether a row of zeros stands above a test that sets out, unloaded, from somewhere else."""
    steps = np.abs(np.diff(x[1:]))
    is_apart = abs(x[1]) > max(0.02 * np.ptp(x), 2 * _LEAP * np.percentile(steps, 90))
    return bool(x[0] == force[0] == 0 and is_apart and abs(force[1]) < 0.01 * np.abs(force).max())


def sound_rows(
    x: Floats, force: Floats, lines: Indices, may_shift: bool
) -> tuple[NDArray[np.bool_], list[str]]:
    """Which rows to keep, and notes that name the others and any that are in doubt.

    No specimen moves out and back with no change of force, or the other way round. Where both
    leap, the jack may really have gone there between two readings.
    """
    keep = np.ones(len(x), bool)
    notes: list[str] = []
    if len(x) < _FEWEST_ROWS:
        return keep, notes
    in_x = _leaps(x)
    in_force = _leaps(force)
    # A specimen may slip and come back at a tip, where the force too stands out from its line.
    line = np.interp(np.arange(len(x)), np.flatnonzero(~in_x), force[~in_x])
    in_force |= np.abs(force - line) > _LEAST_LEAP * np.abs(force).max()
    in_both = in_x & in_force
    is_zero = (x == 0) & (force == 0)
    for what, strays in (
        ("the displacement alone leaps away and back", in_x & ~in_force),
        ("the force alone leaps away and back", in_force & ~in_x),
        ("both channels drop to zero and come back", in_both & is_zero),
    ):
        if strays.any():
            keep &= ~strays
            notes.append(f"Left out, as {what}: {list_lines(lines[strays].tolist())}.")
    if doubtful := lines[in_both & ~is_zero].tolist():
        notes.append(
            f"Displacement and force both leap away and back on {list_lines(doubtful)}. The "
            "rating uses that. Remove it if it is a fault of the logger."
        )
    if may_shift and _begins_with_a_false_zero(x, force):
        keep[0] = False
        notes.append(
            f"Left out, as the test sets out unloaded from {x[1]:.5g} below this row of zeros: "
            f"line {lines[0]}. If that is real slack, add --no-zero."
        )
    return keep, notes
