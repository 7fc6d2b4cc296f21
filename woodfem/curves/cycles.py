"""A record reduced to its cycles and envelopes."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats, Indices, trapezoid_work
from woodfem.core.errors import InputError
from woodfem.curves.envelopes import SAME_AMPLITUDE, Envelope, first_cycle_envelope, is_next_step
from woodfem.curves.record import Record
from woodfem.curves.reversals import default_dead_band, find_reversals

SIDES = {"positive": 1, "negative": -1}
_MOST_REVERSALS = 50_000


@dataclass(frozen=True)
class Cycle:
    """One loop, in the record's units."""

    group: int
    """Successive cycles of one amplitude share a number, from 1."""
    repeat: int
    """Its place in the group, from 1."""
    x_max: float
    """The largest displacement."""
    x_min: float
    """The smallest displacement."""
    force_max: float
    """The largest force."""
    force_min: float
    """The smallest force."""
    energy: float
    """The energy that the loop dissipates."""
    damping: float
    """The equivalent viscous damping ratio."""
    stiffness: float
    """The secant from tip to tip."""
    strength_loss: float
    """The larger of the two sides' losses."""
    damping_positive: float | None
    """The damping of the positive half cycle. None where the loop does not go there."""
    damping_negative: float | None
    """The same of the negative half cycle."""
    strength_loss_positive: float | None
    """The share of the positive force that has been lost since the group's first cycle."""
    strength_loss_negative: float | None
    """The same share of the negative force."""


@dataclass(frozen=True)
class Reduction:
    """A record's reversals, cycles and envelopes, in the record's units."""

    dead_band: float
    """The smallest swing that was counted as a reversal."""
    reversals: Indices
    """The rows at which the displacement turns."""
    cycles: list[Cycle]
    """Each loop, in order."""
    sides: dict[str, Envelope]
    """The first-cycle envelope of each side that was loaded, as magnitudes."""

    def envelope(self, side: str, repeat: int = 1) -> tuple[Floats, Floats]:
        """Give the signed displacements and forces of a `side`, "positive" or "negative".

        With a `repeat` above 1 it is the envelope of the later cycles, which give their tips only.
        """
        sign = SIDES[side]
        if side not in self.sides:
            return np.zeros(1), np.zeros(1)
        if repeat == 1:
            return sign * self.sides[side].x + 0.0, sign * self.sides[side].force + 0.0
        points = [(0.0, 0.0)]
        reached = 0.0
        for cycle in self.cycles:
            tip = (cycle.x_max, cycle.force_max) if sign > 0 else (cycle.x_min, cycle.force_min)
            if cycle.repeat == repeat and sign * tip[0] >= reached * (1 - SAME_AMPLITUDE):
                points.append(tip)
            reached = max(reached, sign * tip[0])
        x, force = np.array(points).T
        return x, force


def _loops(x: Floats, force: Floats, reversals: Indices) -> list[tuple[Floats, Floats]]:
    """Each loop runs out and back, and ends where x next passes zero, or else at its valley."""
    if not len(reversals):
        return []
    sign = 1 if x[reversals[0]] > x[0] else -1
    turns = [*reversals.tolist(), len(x) - 1, len(x) - 1]
    loops = []
    start = 0
    head = (x[:0], force[:0])
    for valley, next_tip in zip(turns[1::2], turns[2::2], strict=False):
        if start >= valley:
            break
        passed = np.flatnonzero(sign * x[valley : next_tip + 1] >= 0)
        end = (
            valley + int(passed[0])
            if len(passed)
            else (next_tip if next_tip == len(x) - 1 else valley)
        )
        tail = x[end : end + 1], force[end : end + 1]
        if len(passed) and end > valley:
            share = x[end - 1] / (x[end - 1] - x[end])
            tail = np.zeros(1), force[end - 1 : end] + share * (force[end] - force[end - 1])
        loops.append(
            (np.r_[head[0], x[start:end], tail[0]], np.r_[head[1], force[start:end], tail[1]])
        )
        start = end
        head = tail
    return loops[: (len(reversals) + 1) // 2]


def _half_cycle(x: Floats, force: Floats) -> tuple[float, float]:
    """The energy that a loop dissipates where x is above zero, and that stored at its tip."""
    crossing = np.flatnonzero(x[:-1] * x[1:] < 0)
    share = x[crossing] / (x[crossing] - x[crossing + 1])
    at_zero = force[crossing] + share * (force[crossing + 1] - force[crossing])
    along = np.insert(x, crossing + 1, 0.0).clip(min=0)
    dissipated = trapezoid_work(along, np.insert(force, crossing + 1, at_zero))
    return dissipated, float(0.5 * (force.max() - max(force.min(), 0)) * max(x.max(), 0))


def _dampings(x: Floats, force: Floats, dead_band: float) -> tuple[float, list[float | None]]:
    """Dissipated over 2π times stored energy (EN 12512), for a loop and for each half of it."""
    x = x - np.clip(0, x.min(), x.max())  # A loop to one side is measured from its near end.
    halves = [_half_cycle(sign * x, sign * force) for sign in SIDES.values()]
    least = max(dead_band, 0.02 * np.abs(x).max())
    each_side = [
        energy / (2 * np.pi * stored) if stored > 0 and (sign * x).max() > least else None
        for sign, (energy, stored) in zip(SIDES.values(), halves, strict=True)
    ]
    energy, stored = np.sum(halves, axis=0).tolist()
    return (energy / (2 * np.pi * stored) if stored > 0 else 0.0), each_side


def _cycles(x: Floats, force: Floats, reversals: Indices, dead_band: float) -> list[Cycle]:
    cycles: list[Cycle] = []
    first: Cycle | None = None
    last_step = np.inf
    for loop_x, loop_force in _loops(x, force, reversals):
        high = float(loop_x.max())
        low = float(loop_x.min())
        most = float(loop_force.max())
        least = float(loop_force.min())
        amplitude = max(high, -low)
        before = max(first.x_max, -first.x_min) if first else 0.0
        same = first is not None and (
            abs(amplitude - before) <= dead_band
            or (
                abs(amplitude - before) <= SAME_AMPLITUDE * amplitude
                and not is_next_step(amplitude, before, last_step)
            )
        )
        last_step = last_step if same else abs(amplitude - before)
        damping, halves = _dampings(loop_x, loop_force, dead_band)
        strengths = (first.force_max, first.force_min) if first and same else (most, least)
        losses = [
            1 - now / then if half is not None and then else None
            for now, then, half in zip((most, least), strengths, halves, strict=True)
        ]
        cycles.append(
            Cycle(
                group=(first.group if first else 0) + (not same),
                repeat=cycles[-1].repeat + 1 if same else 1,
                x_max=high,
                x_min=low,
                force_max=most,
                force_min=least,
                energy=trapezoid_work(loop_x, loop_force),
                damping=damping,
                stiffness=(most - least) / (high - low),
                strength_loss=max((loss for loss in losses if loss is not None), default=0.0),
                damping_positive=halves[0],
                damping_negative=halves[1],
                strength_loss_positive=losses[0],
                strength_loss_negative=losses[1],
            )
        )
        first = first if same else cycles[-1]
    return cycles


def reduce_record(record: Record, dead_band: float | None = None) -> Reduction:
    x = record.x
    force = record.force
    if dead_band is not None and not 0 <= dead_band < np.ptp(x):
        problem = f"must lie between zero and the record's range, {np.ptp(x):.4g}."
        raise InputError(problem, "--dead-band", record.name)
    band = default_dead_band(x, force) if dead_band is None else dead_band
    reversals = find_reversals(x, band)
    if len(reversals) > _MOST_REVERSALS:
        problem = f"{len(reversals)} reversals look like noise. Give more than {band:.3g}."
        raise InputError(problem, "--dead-band", record.name)
    envelopes = {
        side: first_cycle_envelope(sign * x, sign * force, reversals, band)
        for side, sign in SIDES.items()
    }
    sides = {side: envelope for side, envelope in envelopes.items() if envelope}
    if not sides:
        problem = "force and displacement never grow together. Check the columns and their signs."
        raise InputError(problem, file=record.name)
    return Reduction(band, reversals, _cycles(x, force, reversals, band), sides)
