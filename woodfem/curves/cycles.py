"""A record reduced to its cycles and envelopes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import permutations

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.curves.envelopes import (
    SAME_AMPLITUDE,
    Envelope,
    first_cycle_envelope,
    is_listed_from_its_end,
    is_next_step,
)
from woodfem.curves.loops import Loop, cut_loops
from woodfem.curves.pairing import Pairing, pair_turns
from woodfem.curves.record import Record
from woodfem.curves.reversals import default_dead_band, find_reversals

SIDES = {"positive": 1, "negative": -1}
_MOST_REVERSALS = 50_000
_FULL_REACH = 0.75
"""A loop shows a loss of strength only if it goes this share as far as its group's first."""
_SHORT_SIDE = 0.1
"""A side that goes less than this share as far as the other may be no part of the test."""
_OVERSHOOT = 0.025
"""A jack that returns to zero may pass it by this share of its travel, time after time."""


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
    """The energy that the loop dissipates. What is still stored at its end is not counted."""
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
    notes: list[str] = field(default_factory=list)
    """Which movements are in no cycle, and why."""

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


def _losses(loop: Loop, first: Loop, sides: list[str]) -> dict[str, float]:
    """The share of its force that each side has lost since the first loop of its group."""
    losses = {}
    for side in sides:
        now, then = ((SIDES[side] * each.force).max() for each in (loop, first))
        reach, first_reach = ((SIDES[side] * each.x).max() for each in (loop, first))
        if then and min(reach, first_reach) >= _FULL_REACH * max(reach, first_reach):
            losses[side] = float(1 - now / then)
    return losses


def _cycle(
    loop: Loop,
    first: Loop,
    place: tuple[int, int],
    envelopes: Mapping[str, Envelope],
    dead_band: float,
) -> Cycle:
    """`place` is its group and its repeat. Damping is Ed over 2π times Ep, as in EN 12512."""
    dissipated = {side: loop.dissipated(sign, envelopes.get(side)) for side, sign in SIDES.items()}
    potential = {side: loop.potential(sign) for side, sign in SIDES.items()}
    reach = {side: loop.reach(sign) for side, sign in SIDES.items()}
    least = max(dead_band, 0.02 * max(reach.values()))
    visited = [side for side in SIDES if potential[side] > 0 and reach[side] > least]
    dampings = {side: dissipated[side] / (2 * np.pi * potential[side]) for side in visited}
    losses = _losses(loop, first, visited)
    energy = sum(dissipated.values())
    whole_potential = sum(potential.values())
    return Cycle(
        group=place[0],
        repeat=place[1],
        x_max=float(loop.x.max()),
        x_min=float(loop.x.min()),
        force_max=float(loop.force.max()),
        force_min=float(loop.force.min()),
        energy=energy,
        damping=energy / (2 * np.pi * whole_potential) if whole_potential > 0 else 0.0,
        stiffness=float(np.ptp(loop.force) / np.ptp(loop.x)),
        strength_loss=max(losses.values(), default=0.0),
        damping_positive=dampings.get("positive"),
        damping_negative=dampings.get("negative"),
        strength_loss_positive=losses.get("positive"),
        strength_loss_negative=losses.get("negative"),
    )


def _groups(loops: list[Loop], dead_band: float) -> list[list[Loop]]:
    """Successive loops of one amplitude."""
    groups: list[list[Loop]] = []
    before = 0.0
    last_step = np.inf
    for loop in loops:
        amplitude = float(np.abs(loop.x).max())
        step = abs(amplitude - before)
        is_near = step <= SAME_AMPLITUDE * amplitude
        is_same = step <= dead_band or (is_near and not is_next_step(amplitude, before, last_step))
        if groups and is_same:
            groups[-1].append(loop)
        else:
            groups.append([loop])
            before = amplitude
            last_step = step
    return groups


def _notes(record: Record, pairing: Pairing, is_unfinished: bool) -> list[str]:
    tips = record.x[pairing.turns]

    def listed(values: Floats) -> str:
        more = f" and {len(values) - 5} more" * (len(values) > 5)
        return f"{', '.join(f'{each:.4g}' for each in values[:5])} {record.x_unit}".strip() + more

    notes = []
    if pairing.nudges:
        early = tips[1 : pairing.nudges + 1]
        notes.append(
            f"The small movement to {listed(early[[np.abs(early).argmax()]])} before the test is "
            "not counted as a cycle. The rating is as it would be without it."
        )
    if pairing.lone:
        notes.append(
            f"The turn at {listed(tips[pairing.lone])} has no other half, so it is in no cycle. "
            "The envelope and the rating still use it."
        )
    if is_unfinished:
        notes.append(
            "The record ends under load, in a loop that is not listed among the cycles. The "
            "envelope and the rating still use it."
        )
    return notes


def _sides(
    record: Record, reversals: Indices, band: float, pairing: Pairing
) -> dict[str, Envelope]:
    """The envelope of each loaded side. One that began at rest guides one that did not."""

    def envelope_of(side: str, guide: Envelope | None = None) -> Envelope | None:
        x = SIDES[side] * record.x
        return first_cycle_envelope(x, SIDES[side] * record.force, reversals, band, pairing, guide)

    sides = {side: found for side in SIDES if (found := envelope_of(side))}
    guide = next((each for each in sides.values() if not each.remark), None)
    return {
        side: (envelope_of(side, guide) if guide and each.remark else None) or each
        for side, each in sides.items()
    }


def _is_incidental(side: Envelope, other: Envelope) -> bool:
    """Whether a side is only a nudge or an overshoot of a test that goes the other way.

    A short side is meant if it is loaded in growing steps, or builds up a large force of its own,
    as a joint does in bearing.
    """
    reach = side.x[-1] / other.x[-1]
    is_in_steps = len(side.tips) > 1 and reach > _OVERSHOOT
    is_strong = side.peak > 0.5 * other.peak and not side.remark
    return bool(reach < _SHORT_SIDE and not (is_in_steps or is_strong))


def _of_a_listed_envelope(record: Record, band: float) -> Reduction:
    sides = {}
    for side, sign in SIDES.items():
        rows = np.flatnonzero(sign * record.x > 0)
        rows = rows[::-1] if sign * record.x[0] > 0 else rows
        if (sign * record.force[rows] > 0).any():
            x = np.r_[0, sign * record.x[rows]]
            sides[side] = Envelope(x, np.r_[0, sign * record.force[rows]])
    note = "The rows list an envelope from its far end, so each side is read from zero outwards."
    return Reduction(band, np.zeros(0, np.int64), [], sides, [note])


def reduce_record(record: Record, dead_band: float | None = None) -> Reduction:
    x = record.x
    force = record.force
    if dead_band is not None and not 0 <= dead_band < np.ptp(x):
        problem = f"must lie between zero and the record's range, {np.ptp(x):.4g}."
        raise InputError(problem, "--dead-band", record.name)
    band = default_dead_band(x, force) if dead_band is None else dead_band
    if is_listed_from_its_end(x, force):
        return _of_a_listed_envelope(record, band)
    reversals = find_reversals(x, band)
    if len(reversals) > _MOST_REVERSALS:
        problem = f"{len(reversals)} reversals look like noise. Give more than {band:.3g}."
        raise InputError(problem, "--dead-band", record.name)
    pairing = pair_turns(x, reversals)
    sides = _sides(record, reversals, band, pairing)
    if not sides:
        problem = "force and displacement never grow together. Check the columns and their signs."
        raise InputError(problem, file=record.name)
    loops, is_unfinished = cut_loops(x, force, pairing)
    cycles = [
        _cycle(loop, group[0], (number, repeat), sides, band)
        for number, group in enumerate(_groups(loops, band), start=1)
        for repeat, loop in enumerate(group, start=1)
    ]
    notes = _notes(record, pairing, is_unfinished)
    for side, other in permutations(sides, 2):
        if _is_incidental(sides[side], sides[other]):
            reach = f"{SIDES[side] * sides.pop(side).x[-1]:.4g} {record.x_unit}".strip()
            notes.append(
                f"The {side} side goes only to {reach}. That is taken as a nudge or an overshoot "
                "of a one-way test, and is not rated."
            )
            break
    return Reduction(band, reversals, cycles, sides, notes)
