"""The envelope of a record, and the geometry that ratings do on it."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats, Indices, trapezoid_work
from woodfem.curves.pairing import Pairing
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
# Above this share of its peak an envelope is at its top.
_AT_THE_TOP = 0.95


def is_next_step(amplitude: float, reached: float, last_step: float) -> bool:
    """Whether an amplitude a little above the last one continues a protocol of small steps."""
    return amplitude - reached > max(_OVERSHOOT * reached, 0.6 * last_step)


def is_listed_from_its_end(x: Floats, force: Floats) -> bool:
    """Whether rows run one way, from the far end of a side to the origin or through it.

    No test does so. It is an envelope that was sorted by its displacement.
    """
    along = np.sign(x[0]) * x
    heights = np.sign(x[0]) * force
    if (np.diff(along) > 0).any() or along[-1] > 0 or along[0] < 0.1 * np.ptp(x):
        return False
    peak = np.abs(force).max()
    own = heights[along > 0]
    at_zero = np.interp(0, along[::-1], heights[::-1])
    return bool(own.max() > 0.1 * peak and max(abs(at_zero), -own.min()) < 0.05 * peak)


@dataclass(frozen=True)
class Envelope:
    """One side of a record, as magnitudes, from the origin outwards."""

    x: Floats
    force: Floats
    tips: dict[int, float] = field(default_factory=dict)
    """How far it reaches in each cycle that adds to it, by the cycle's lead."""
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


def _from_zero_force(
    x: Floats, force: Floats, guide: Envelope | None
) -> tuple[Floats, Floats] | None:
    """A leg that passes zero displacement under load, as if it had begun at rest.

    The other side has left a set, so the leg takes up load early. Its rise is moved out by that
    set, but no lower than the straight line to its tip, or than a `guide` that did begin at rest.
    None if it was never free of load.
    """
    x, force = _outward(x, force, -np.inf)
    unloaded = np.flatnonzero((force <= 0) & (x < 0))
    if not len(unloaded):
        return None
    last = int(unloaded[-1])
    left_set = -float(np.interp(0, force[last : last + 2], x[last : last + 2]))
    places = np.unique(np.r_[x, x + left_set, guide.x if guide else []])
    places = places[(places > 0) & (places <= x[-1])]
    floors = [np.interp(places - left_set, x, force), force[-1] * places / x[-1]]
    if guide:
        floors.append(np.interp(places, guide.x, guide.force))
    return places, np.minimum(np.interp(places, x, force), np.max(floors, axis=0))


def _new_ground(
    x: Floats, force: Floats, so_far: Envelope, peak: float, guide: Envelope | None
) -> tuple[Floats, Floats, str]:
    """What a leg adds to an envelope, and a remark if it arrives there under too much load.

    Small cycles may come first, so any leg can be the one that decides the stiffness.
    """
    reached = float(so_far.x[-1])
    along, heights = _outward(x, force, -np.inf)
    is_rising = along[0] <= reached and so_far.peak < _PAST_YIELD * peak
    share = (float(np.interp(reached, along, heights)) - so_far.peak) / peak if is_rising else 0.0
    measured = _past_zero(x, force) if share > 0.01 and not reached else _outward(x, force, reached)
    is_past_yield = share > _SOME_PRELOAD / 2 and heights.max() > _PAST_YIELD * peak
    if share <= _SOME_PRELOAD and not is_past_yield:
        return *measured, ""
    moved = _from_zero_force(x, force, guide)
    begins = f"This side begins under load, with {share:.0%} of its peak at zero displacement."
    if reached:
        if moved is None or len(measured[0]) < 2:  # A tip alone does not show the way to it.
            return *measured, ""
        begins = (
            f"This side begins under load after its small cycles, {share:.0%} of its peak above "
            "their force."
        )
    if moved is None:
        return *measured, (
            f"{begins} Its stiffness and ductility may be too high. If that force is an offset, "
            "subtract it, or take the first reading as zero."
        )
    remedy = "Prefer those of the side that was loaded first."
    if share > _MUCH_PRELOAD or is_past_yield:
        return *_outward(*moved, reached), (
            f"{begins} Its first rise is therefore measured from where the force passed zero, and "
            f"its stiffness and ductility are estimates. {remedy}"
        )
    return *measured, f"{begins} That affects its stiffness and ductility. {remedy}"


def _with_peak(along: Floats, heights: Floats, x: float, force: float) -> tuple[Floats, Floats]:
    """An envelope with the greatest force, which came in a repeated cycle.

    A fat loop carries its full force far short of its tip. There it would be a spike on the rise,
    so it goes to the envelope's own top.
    """
    if np.interp(x, along, heights) < _AT_THE_TOP * heights.max():
        x = along[heights.argmax()]
    keep = along != x
    place = np.searchsorted(along, x)
    return np.insert(along[keep], place, x), np.insert(heights[keep], place, force)


def first_cycle_envelope(
    x: Floats,
    force: Floats,
    reversals: Indices,
    dead_band: float,
    pairing: Pairing,
    guide: Envelope | None = None,
) -> Envelope | None:
    """The positive side. It follows the record wherever that breaks new ground, and bridges the
    dip where a reloading has not yet caught up. None if this side was never loaded.

    Legs that came before the test are passed over. A `guide` is the other side's envelope.
    """
    remark = ""
    xs = [np.zeros(1)]
    forces = [np.zeros(1)]
    cycles: list[int | None] = []
    highest = 0.0
    last_tip = 0.0
    last_step = np.inf
    furthest = float(x.max())
    peak = int(force.argmax())
    for start, end in pairwise(with_ends(reversals, len(x))):
        reached = xs[-1][-1]
        leg = slice(start, end + 1)
        tip = x[leg].max()
        if end <= pairing.first_row or x[start] > tip - dead_band or tip <= reached + dead_band:
            continue
        # No later cycle can stand in for the widest one, so it counts however small its step.
        step = 0.0 if tip >= (1 - _OVERSHOOT / 2) * furthest else last_step
        is_wider = tip > reached * (1 + SAME_AMPLITUDE) + dead_band
        if not (is_wider or is_next_step(tip, last_tip, step)):
            continue
        last_step = tip - last_tip
        last_tip = tip
        cycles.append(pairing.cycle_at(end))
        highest = max(highest, forces[-1].max())
        bounds = Envelope(np.array([0, reached]), np.array([0, highest]))
        new_x, new_force, said = _new_ground(x[leg], force[leg], bounds, float(force[peak]), guide)
        remark = said or remark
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
        along, heights = _with_peak(along, heights, x[peak], force[peak])
    ends = zip(cycles, xs[1:], strict=True)
    tips = {cycle: float(each[-1]) for cycle, each in ends if cycle is not None}
    return Envelope(along, heights, tips, remark)


def _paired_tips(first: Envelope, second: Envelope) -> list[tuple[float, float]]:
    """The tips that two sides reach in one cycle."""
    pairs = [(tip, second.tips[cycle]) for cycle, tip in first.tips.items() if cycle in second.tips]
    common = min(float(first.x[-1]), float(second.x[-1]))
    return [*pairs, (common, common)] if not pairs or common > max(pairs[-1]) else pairs


def average_envelope(first: Envelope, second: Envelope) -> Envelope:
    """The mean displacement and force of two sides, cycle by cycle, as far as both go."""
    knots = np.array([(0.0, 0.0), *_paired_tips(first, second)]).T
    middle = knots.mean(axis=0)
    sides = list(zip((first, second), knots, strict=True))
    x = np.unique(np.concatenate([middle, *(np.interp(e.x, own, middle) for e, own in sides)]))
    forces = [np.interp(np.interp(x, middle, own), each.x, each.force) for each, own in sides]
    return Envelope(x, np.mean(forces, axis=0))
