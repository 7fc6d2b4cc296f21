"""The envelope of a record, and the geometry that ratings do on it."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats, Indices, trapezoid_work
from woodfem.curves.reversals import with_ends

# Amplitudes within this share of each other are one amplitude.
SAME_AMPLITUDE = 0.08
# An actuator repeats an amplitude within this share.
_OVERSHOOT = 0.02


def is_next_step(amplitude: float, reached: float, last_step: float) -> bool:
    """Whether an amplitude a little above the last one continues a protocol of small steps."""
    return amplitude - reached > max(_OVERSHOOT * reached, 0.6 * last_step)


@dataclass(frozen=True)
class Envelope:
    """One side of a record, as magnitudes, from the origin outwards."""

    x: Floats
    force: Floats
    tips: dict[int, float] = field(default_factory=dict)
    """How far it reaches with each leg of the record that adds to it, by the leg's number."""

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
        x0, x1 = self.x[index - 1 : index + 1]
        f0, f1 = self.force[index - 1 : index + 1]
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

    def failure(self) -> float:
        """The last place at which it carries 80 % of its peak, though it may dip lower before."""
        last = int(np.flatnonzero(self.force >= 0.8 * self.peak)[-1])
        is_end = last == len(self.x) - 1
        return float(self.x[-1]) if is_end else self._crossing(last + 1, 0.8 * self.peak)

    def area(self) -> float:
        return trapezoid_work(self.x, self.force)


def _outward(x: Floats, force: Floats, beyond: float) -> tuple[Floats, Floats]:
    """The part of a leg past some displacement, with the highest force at each place."""
    x = np.maximum.accumulate(x)
    is_past = x > beyond
    x = x[is_past]
    force = force[is_past]
    starts = np.flatnonzero(np.diff(x, prepend=-np.inf))
    return x[starts], np.maximum.reduceat(force, starts)


def first_cycle_envelope(
    x: Floats, force: Floats, reversals: Indices, dead_band: float
) -> Envelope | None:
    """The positive side. It follows the record wherever that breaks new ground, and bridges the
    dip where a reloading has not yet caught up. None if this side was never loaded."""
    xs = [np.zeros(1)]
    forces = [np.zeros(1)]
    legs: list[int] = []
    last_tip = 0.0
    last_step = np.inf
    furthest = float(x.max())
    for number, (start, end) in enumerate(pairwise(with_ends(reversals, len(x)))):
        reached = xs[-1][-1]
        leg = slice(start, end + 1)
        tip = x[leg].max()
        if x[start] > tip - dead_band or tip <= reached + dead_band:
            continue
        # No later cycle can stand in for the widest one, so it counts however small its step.
        step = 0.0 if tip >= (1 - _OVERSHOOT / 2) * furthest else last_step
        is_wider = tip > reached * (1 + SAME_AMPLITUDE) + dead_band
        if not (is_wider or is_next_step(tip, last_tip, step)):
            continue
        last_step = tip - last_tip
        last_tip = tip
        legs.append(number)
        new_x, new_force = _outward(x[leg], force[leg], reached)
        # Force relaxes while a test is held at its tip. Unless that was a failure, bridge it too.
        held = np.flatnonzero(xs[-1] >= 0.97 * reached)
        top = held[forces[-1][held].argmax()]
        if max(forces[-1][-1], new_force.max()) >= 0.6 * forces[-1][top]:
            xs[-1] = xs[-1][: top + 1]
            forces[-1] = forces[-1][: top + 1]
        slopes = (new_force - forces[-1][-1]) / (new_x - xs[-1][-1])
        touch = int(slopes.argmax()) if reached else 0
        xs.append(new_x[touch:])
        forces.append(new_force[touch:])
    along = np.concatenate(xs)
    heights = np.concatenate(forces)
    if heights.max() < 0.05 * np.abs(force).max():
        return None
    # The greatest force belongs on the envelope even if it came in a repeated cycle.
    peak = int(force.argmax())
    if force[peak] > heights.max() and x[peak] > 0:
        keep = along != x[peak]
        place = np.searchsorted(along, x[peak])
        along = np.insert(along[keep], place, x[peak])
        heights = np.insert(heights[keep], place, force[peak])
    return Envelope(
        along, heights, {n: float(each[-1]) for n, each in zip(legs, xs[1:], strict=True)}
    )


def _paired_tips(first: Envelope, second: Envelope) -> list[tuple[float, float]]:
    """The tips that two sides reach in one cycle. Either side may lead."""
    ways = [
        [
            (tip, second.tips[leg + lag])
            for leg, tip in first.tips.items()
            if leg + lag in second.tips
        ]
        for lag in (1, -1)
    ]
    unpaired = max(len(first.tips), len(second.tips))

    def mismatch(pairs: list[tuple[float, float]]) -> float:
        return sum(abs(a - b) / max(a, b) for a, b in pairs) + 0.5 * (unpaired - len(pairs))

    common = min(float(first.x[-1]), float(second.x[-1]))
    pairs = min(ways, key=mismatch)
    return [*pairs, (common, common)] if not pairs or common > max(pairs[-1]) else pairs


def average_envelope(first: Envelope, second: Envelope) -> Envelope:
    """The mean displacement and force of two sides, cycle by cycle, as far as both go."""
    knots = np.array([(0.0, 0.0), *_paired_tips(first, second)]).T
    middle = knots.mean(axis=0)
    sides = list(zip((first, second), knots, strict=True))
    x = np.unique(np.concatenate([middle, *(np.interp(e.x, own, middle) for e, own in sides)]))
    forces = [np.interp(np.interp(x, middle, own), each.x, each.force) for each, own in sides]
    return Envelope(x, np.mean(forces, axis=0))
