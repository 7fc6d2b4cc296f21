"""The envelope of a record, and the geometry that ratings do on it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats, Indices, trapezoid_work
from woodfem.records.reversals import with_ends

# Amplitudes within this share of each other are one amplitude.
SAME_AMPLITUDE = 0.08


@dataclass(frozen=True)
class Envelope:
    """One side of a record, as magnitudes, from the origin outwards."""

    x: Floats
    force: Floats

    @property
    def peak(self) -> float:
        return float(self.force.max())

    def at(self, x: float) -> float | None:
        """The force at a displacement, or None beyond the end."""
        return float(np.interp(x, self.x, self.force)) if x <= self.x[-1] * (1 + 1e-9) else None

    def up_to(self, x: float | None) -> "Envelope":
        if x is None or x >= self.x[-1]:
            return self
        before = self.x < x
        return Envelope(np.r_[self.x[before], x], np.r_[self.force[before], self.at(x) or 0.0])

    def _crossing(self, index: int, force: float) -> float:
        (x0, x1), (f0, f1) = self.x[index - 1 : index + 1], self.force[index - 1 : index + 1]
        return float(x0 + (x1 - x0) * (force - f0) / (f1 - f0))

    def reaches(self, force: float) -> float:
        """Where it first rises to a force that is above zero and not above the peak."""
        return self._crossing(int(np.argmax(self.force >= force)), force)

    def ultimate(self) -> float:
        """Where it has fallen to 80 % of its peak, or else its end."""
        peak = int(self.force.argmax())
        fallen = np.flatnonzero(self.force[peak:] < 0.8 * self.peak)
        return (
            self._crossing(peak + int(fallen[0]), 0.8 * self.peak)
            if len(fallen)
            else float(self.x[-1])
        )

    def area(self) -> float:
        return trapezoid_work(self.x, self.force)


def _outward(x: Floats, force: Floats, beyond: float) -> tuple[Floats, Floats]:
    """The part of a leg past some displacement, with the highest force at each place."""
    x = np.maximum.accumulate(x)
    x, force = x[x > beyond], force[x > beyond]
    starts = np.flatnonzero(np.diff(x, prepend=-np.inf))
    return x[starts], np.maximum.reduceat(force, starts)


def first_cycle_envelope(
    x: Floats, force: Floats, reversals: Indices, dead_band: float
) -> Envelope | None:
    """The positive side. It follows the record wherever that breaks new ground, and bridges the
    dip where a reloading has not yet caught up. None if this side was never loaded."""
    xs, forces = [np.zeros(1)], [np.zeros(1)]
    for start, end in pairwise(with_ends(reversals, len(x))):
        reached = xs[-1][-1]
        leg = slice(start, end + 1)
        tip = x[leg].max()
        if x[start] > tip - dead_band or tip <= reached * (1 + SAME_AMPLITUDE) + dead_band:
            continue
        new_x, new_force = _outward(x[leg], force[leg], reached)
        # Force relaxes while a test is held at its tip. Unless that was a failure, bridge it too.
        held = np.flatnonzero(xs[-1] >= 0.97 * reached)
        top = held[forces[-1][held].argmax()]
        if max(forces[-1][-1], new_force.max()) >= 0.6 * forces[-1][top]:
            xs[-1], forces[-1] = xs[-1][: top + 1], forces[-1][: top + 1]
        slopes = (new_force - forces[-1][-1]) / (new_x - xs[-1][-1])
        touch = int(slopes.argmax()) if reached else 0
        xs.append(new_x[touch:])
        forces.append(new_force[touch:])
    along, heights = np.concatenate(xs), np.concatenate(forces)
    if heights.max() < 0.05 * np.abs(force).max():
        return None
    # The greatest force belongs on the envelope even if it came in a repeated cycle.
    peak = int(force.argmax())
    if force[peak] > heights.max() and x[peak] > 0:
        keep, place = along != x[peak], np.searchsorted(along, x[peak])
        along = np.insert(along[keep], place, x[peak])
        heights = np.insert(heights[keep], place, force[peak])
    return Envelope(along, heights)
