"""Cuts a record into its loops, and finds the energy that each dissipates."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats, trapezoid_work
from woodfem.curves.envelopes import Envelope
from woodfem.curves.pairing import Pairing

_UNLOADED = 0.5
"""A last loop is finished once its force is below this share of that at its last tip."""
_OVERRUN = 0.1
"""A return to zero may overrun by this share of the amplitude."""


@dataclass(frozen=True)
class Loop:
    """The rows of one cycle. Its ends are at zero displacement, or as near as it comes.

    A `sign` of 1 picks its positive side, and -1 its negative side.
    """

    x: Floats
    force: Floats

    def _stored_at(self, row: int, sign: int, envelope: Envelope | None) -> float:
        """What unloading would give back: the work that first brought the specimen to that force.

        Loops are cut at zero displacement, and nothing counts as stored there.
        """
        x = sign * float(self.x[row])
        force = sign * float(self.force[row])
        if envelope is None or x <= 0 or force <= 0:
            return 0.0
        loading = envelope.up_to(envelope.reaches(min(force, envelope.peak)))
        return float(np.clip(loading.area(), 0, x * force))

    def dissipated(self, sign: int, envelope: Envelope | None) -> float:
        """The work done on one side of zero, less any gain in stored energy."""
        x = sign * self.x
        force = sign * self.force
        crossing = np.flatnonzero(x[:-1] * x[1:] < 0)
        share = x[crossing] / (x[crossing] - x[crossing + 1])
        at_zero = force[crossing] + share * (force[crossing + 1] - force[crossing])
        along = np.insert(x, crossing + 1, 0.0).clip(min=0)
        work = trapezoid_work(along, np.insert(force, crossing + 1, at_zero))
        at_start, at_end = (self._stored_at(row, sign, envelope) for row in (0, -1))
        # Stored energy is an estimate, and may not make a loop give out more than it took.
        return max(work - (at_end - at_start), min(work, 0.0))

    def reach(self, sign: int) -> float:
        """How far it goes to one side. A loop that stays there is measured from its near end."""
        x = sign * self.x
        return float(max(x.max(), 0) - max(x.min(), 0))

    def potential(self, sign: int) -> float:
        """The Ep of EN 12512: half the product of one side's force and displacement."""
        force = sign * self.force
        return float(0.5 * (force.max() - max(force.min(), 0)) * self.reach(sign))


def _nearest_zero(x: Floats, start: int, end: int) -> float:
    """Where a swing between two rows first passes zero, as a row with a fraction, or else
    whichever of its ends is nearer to zero."""
    if x[start] * x[end] >= 0:
        return start if abs(x[start]) <= abs(x[end]) else end
    after = start + int(np.argmax(x[start : end + 1] * x[start] <= 0))
    return after - float(x[after] / (x[after] - x[after - 1]))


def _between(values: Floats, start: float, end: float) -> Floats:
    """The values from one row to another, either of which may have a fraction."""
    rows = np.arange(int(start), int(np.ceil(end)) + 1)
    return np.asarray(np.interp(rows.clip(start, end), rows, values[rows]))


def _is_finished(x: Floats, force: Floats, start: float, tip: int, second_tip: int) -> bool:
    """Whether the loop in which a record ends has come back far enough to be measured."""
    last = len(x) - 1
    if second_tip < last:
        is_one_way = x[tip] * x[second_tip] >= 0
        has_returned = x[last] * x[second_tip] <= 0
        is_unloaded = force[last] * force[second_tip] <= _UNLOADED * force[second_tip] ** 2
        return bool(is_one_way or has_returned or is_unloaded)
    # The record ends on its way back from the first tip, so this can only be a one-way loop.
    left = x[last] / x[tip] if x[tip] else 0.0
    has_returned = abs(x[last] - x[tip]) >= (1 - _OVERRUN) * abs(x[int(start)] - x[tip])
    is_unloaded = force[last] * force[tip] <= _UNLOADED * force[tip] ** 2
    return bool(left >= -_OVERRUN and (has_returned or is_unloaded))


def cut_loops(x: Floats, force: Floats, pairing: Pairing) -> tuple[list[Loop], bool]:
    """Each finished loop, and whether the record ends in an unfinished one."""
    turns = [*pairing.turns, len(x) - 1]
    loops: list[Loop] = []
    for lead in pairing.leads:
        before, tip, second_tip, after = turns[lead - 1 : lead + 3]
        start = _nearest_zero(x, before, tip) if before else 0
        if after == len(x) - 1 and not _is_finished(x, force, start, tip, second_tip):
            return loops, True
        end = _nearest_zero(x, second_tip, after)
        loops.append(Loop(_between(x, start, end), _between(force, start, end)))
    # A last push that is never taken back has no turn, and so is in no pair.
    overrun = abs(x[-1] - loops[-1].x[-1]) / np.abs(loops[-1].x).max() if loops else 0.0
    return loops, bool(overrun > _OVERRUN and x[-1] * force[-1] > 0)
