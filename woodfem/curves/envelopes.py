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
# Beyond this share of its amplitude a leg is at its tip.
_AT_THE_TIP = 0.97
# A fall at a tip is relaxation if it is this many times as steep as the secant.
_RELAXING = 2.5
# Shares of a side's peak force that it has at zero displacement. Above the first a rating says so,
# and above the second the ratings' lines would stand on nothing but that force.
_SOME_PRELOAD = 0.1
_MUCH_PRELOAD = 0.25
# A first leg that reaches this share of the peak decides the stiffness by itself.
_PAST_YIELD = 0.7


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
    remark: str = ""
    """What a rating of it must say about how it begins."""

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


def _softens(x: Floats, force: Floats) -> bool:
    """Whether an envelope falls gently into its last tip, and does not just relax there."""
    edge = _AT_THE_TIP * x[-1]
    at_edge = np.interp(edge, x, force)
    is_falling = force[x > edge].max(initial=-np.inf) < at_edge
    return bool(is_falling and at_edge - force[-1] < _RELAXING * (1 - _AT_THE_TIP) * at_edge)


def _past_zero(x: Floats, force: Floats) -> tuple[Floats, Floats]:
    """A leg from just past zero displacement, so that it rises alike however its rows fall."""
    along, heights = _outward(x, force, 0.0)
    start = 1e-3 * along[-1]
    at_start = np.interp(start, *_outward(x, force, -np.inf))
    # A record of nothing but tips does not show the way between them.
    if len(along) < 2 or along[0] <= start or x[0] >= 0:
        return along, heights
    return np.r_[start, along], np.r_[at_start, heights]


def _from_zero_force(x: Floats, force: Floats) -> tuple[Floats, Floats] | None:
    """The first leg of a side that passes zero displacement under load, as if it had begun at rest.

    The other side has left a set, so the leg takes up load early. Its rise is moved out by that
    set, but no lower than the straight line to its tip. None if it was never free of load.
    """
    x, force = _outward(x, force, -np.inf)
    unloaded = np.flatnonzero((force <= 0) & (x < 0))
    if not len(unloaded):
        return None
    last = int(unloaded[-1])
    left_set = -float(np.interp(0, force[last : last + 2], x[last : last + 2]))
    places = np.union1d(x, x + left_set)
    places = places[(places > 0) & (places <= x[-1])]
    moved = np.interp(places - left_set, x, force)
    straight = force[-1] * places / x[-1]
    return places, np.minimum(np.interp(places, x, force), np.maximum(moved, straight))


def _first_leg(x: Floats, force: Floats, peak: float) -> tuple[Floats, Floats, str]:
    """The start of an envelope, and a remark if the leg does not begin at rest."""
    along, heights = _outward(x, force, -np.inf)
    share = float(np.interp(0, along, heights)) / peak if along[0] <= 0 < peak else 0.0
    measured = _past_zero(x, force) if share > 0.01 else _outward(x, force, 0.0)
    is_past_yield = share > _SOME_PRELOAD / 2 and heights.max() > _PAST_YIELD * peak
    if share <= _SOME_PRELOAD and not is_past_yield:
        return *measured, ""
    begins = f"This side begins under load, with {share:.0%} of its peak at zero displacement."
    if (moved := _from_zero_force(x, force)) is None:
        return *measured, (
            f"{begins} Its stiffness and ductility may be too high. If that force is an offset, "
            "subtract it, or take the first reading as zero."
        )
    remedy = "Prefer those of the side that was loaded first."
    if share > _MUCH_PRELOAD or is_past_yield:
        return *moved, (
            f"{begins} Its first rise is therefore measured from where the force passed zero, and "
            f"its stiffness and ductility are estimates. {remedy}"
        )
    return *measured, f"{begins} That affects its stiffness and ductility. {remedy}"


def first_cycle_envelope(
    x: Floats, force: Floats, reversals: Indices, dead_band: float, first_row: int = 0
) -> Envelope | None:
    """The positive side. It follows the record wherever that breaks new ground, and bridges the
    dip where a reloading has not yet caught up. None if this side was never loaded.

    Legs that end by `first_row` came before the test, and are passed over.
    """
    remark = ""
    xs = [np.zeros(1)]
    forces = [np.zeros(1)]
    legs: list[int] = []
    last_tip = 0.0
    last_step = np.inf
    furthest = float(x.max())
    peak = int(force.argmax())
    for number, (start, end) in enumerate(pairwise(with_ends(reversals, len(x)))):
        reached = xs[-1][-1]
        leg = slice(start, end + 1)
        tip = x[leg].max()
        if end <= first_row or x[start] > tip - dead_band or tip <= reached + dead_band:
            continue
        # No later cycle can stand in for the widest one, so it counts however small its step.
        step = 0.0 if tip >= (1 - _OVERSHOOT / 2) * furthest else last_step
        is_wider = tip > reached * (1 + SAME_AMPLITUDE) + dead_band
        if not (is_wider or is_next_step(tip, last_tip, step)):
            continue
        last_step = tip - last_tip
        last_tip = tip
        legs.append(number)
        if reached:
            new_x, new_force = _outward(x[leg], force[leg], reached)
        else:
            new_x, new_force, remark = _first_leg(x[leg], force[leg], float(force[peak]))
        # Force relaxes while a test is held at its tip. Unless that was a failure, bridge it too.
        held = np.flatnonzero(xs[-1] >= _AT_THE_TIP * reached)
        top = held[forces[-1][held].argmax()]
        is_failure = max(forces[-1][-1], new_force.max()) < 0.6 * forces[-1][top]
        so_far = np.concatenate(xs[-2:]), np.concatenate(forces[-2:])
        if not (is_failure or (start > peak and _softens(*so_far))):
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
    if force[peak] > heights.max() and x[peak] > 0:
        keep = along != x[peak]
        place = np.searchsorted(along, x[peak])
        along = np.insert(along[keep], place, x[peak])
        heights = np.insert(heights[keep], place, force[peak])
    tips = {number: float(each[-1]) for number, each in zip(legs, xs[1:], strict=True)}
    return Envelope(along, heights, tips, remark)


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
