"""Which turns of a record belong together as cycles.

A cycle is a push and the pull after it, or a pull and the push after it. The first movement does
not settle which, as a jack may be nudged either way before a test. The amplitudes do: both tips of
a cycle are about as far out, and both step up together.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats, Indices

_ONE_WAY = 0.2
"""A swing is one-way if its shorter reach is below this share of the longer."""
_ALIKE = 0.8
"""Two tips are alike if the shorter reach is above this share of the longer."""
_TINY = 0.1
"""A swing below this share of those on both sides of it is no cycle."""
_AT_REST = 0.01
"""Turns at the very end of a record are its settling, within this share of its range."""
_NUDGE = 0.5
"""A movement before the test is a nudge if it is below this share of the first push or pull."""
_MOST_NUDGES = 5
"""More turns than this are a stage of the test."""

# The costs of the ways to account for turns. Two tips that match perfectly cost nothing. Any pair
# costs less than two lone turns, so a turn is left alone only to put its neighbours in step.
_LONE_TURN = 0.6
_WORST_PAIR = 1.1
_ONE_WAY_PAIR = 0.8
_LAST_TURN = 0.2  # A test may end anywhere.


@dataclass(frozen=True)
class Pairing:
    turns: list[int]
    """The first row, the row of each turn that counts, and the last row."""
    leads: list[int]
    """The place in `turns` of each cycle's first tip. Its second tip is the next turn."""
    lone: list[int]
    """The place of each turn that is in no cycle, but for nudges."""
    nudges: int
    """How many turns come before the test proper."""
    first_row: int
    """The row from which the test proper sets out."""

    def cycle_at(self, row: int) -> int | None:
        """The lead of the cycle whose tip the record is making for at a row, if it is in one."""
        place = bisect_left(self.turns, row)
        earlier = bisect_right(self.leads, place)
        return self.leads[earlier - 1] if earlier and place - self.leads[earlier - 1] <= 1 else None


def _is_two_way(first: float, second: float) -> bool:
    """Whether a swing between two displacements goes well out on both sides."""
    shorter, longer = sorted((abs(first), abs(second)))
    return first * second < 0 and shorter >= _ONE_WAY * longer


def _are_alike(first: float, second: float) -> bool:
    shorter, longer = sorted((abs(first), abs(second)))
    return first * second < 0 and shorter >= _ALIKE * longer


def _is_hesitation(before: float, first: float, second: float, after: float) -> bool:
    """Whether the jack only went back a little on its way from `before` to `after`."""
    swing = abs(second - first)
    beside = min(abs(first - before), abs(after - second))
    if swing < _TINY * beside:
        return True
    if swing > beside or _is_two_way(first, second):
        return False
    if _are_alike(before, first) or _are_alike(second, after):
        return False
    if abs(first) > abs(before) and abs(second) < _TINY * abs(first):
        return False  # Out to new ground and all the way back is a loop of its own.
    return _is_two_way(before, after)


def _without_hesitations(x: Floats, reversals: Indices) -> list[int]:
    turns = [0]
    for row in [*reversals.tolist(), len(x) - 1]:
        turns.append(row)
        while len(turns) >= 4 and _is_hesitation(*x[turns[-4:]].tolist()):
            del turns[-3:-1]
    at_rest = _AT_REST * np.ptp(x)
    while len(turns) > 2 and abs(x[turns[-2]] - x[-1]) < at_rest:
        del turns[-2]
    return turns


def _mismatch(reaches: list[float], lead: int) -> float:
    """The cost of making a cycle of one turn and the next."""
    first, second = reaches[lead : lead + 2]
    longer = max(first, second)
    if longer <= 0 or min(first, second) < _ONE_WAY * longer:
        return _ONE_WAY_PAIR if first > second else _WORST_PAIR
    # An offset of the gauge makes the two reaches differ, but not their growth.
    earlier = [max(reaches[place], 0.0) if place > 0 else 0.0 for place in (lead - 2, lead - 1)]
    growth = abs((first - earlier[0]) - (second - earlier[1])) / max(longer, *earlier)
    return min(abs(first - second) / longer + growth, _WORST_PAIR)


def _cheapest_leads(reaches: list[float]) -> list[int]:
    """The first tip of each cycle, in the pairing of least cost."""
    last = len(reaches) - 1
    cost_from = [0.0] * (last + 2)
    is_lead = [False] * (last + 1)
    # Every pair of a lopsided test is dear, so a cheap end would pay for splitting one of them.
    shorter, longer = sorted(reaches[last - 2 : last]) if last > 2 else (1.0, 1.0)
    ending = float(np.clip(1 - shorter / longer if longer > 0 else 1, _LAST_TURN, _LONE_TURN))
    for place in range(last - 1, 0, -1):
        alone = (ending if place == last - 1 else _LONE_TURN) + cost_from[place + 1]
        paired = _mismatch(reaches, place) + cost_from[place + 2]
        # The last row is no true tip, so what it reaches says nothing against a pair.
        paired = min(paired, ending) if place == last - 1 else paired
        is_lead[place] = paired <= alone
        cost_from[place] = min(paired, alone)
    leads = []
    place = 1
    while place < last:
        if is_lead[place]:
            leads.append(place)
        place += 2 if is_lead[place] else 1
    return leads


def _count_nudges(tips: list[float], leads: list[int]) -> int:
    """The small turns before the first cycle: lone ones, and one-way loops before two-way ones."""
    two_way = (lead for lead in leads if _is_two_way(tips[lead], tips[lead + 1]))
    for start in (next(two_way, 1), leads[0] if leads else len(tips) - 1):
        if not 0 < start - 1 <= _MOST_NUDGES:
            continue
        early = tips[1:start]
        # A fair movement to a side that the test never visits again is all there is of that side.
        lowest = min(tips[start:])
        highest = max(tips[start:])
        tiny = _TINY * max(-lowest, highest)
        is_passed = all(abs(tip) < tiny or lowest < tip < highest for tip in early)
        if is_passed and max(map(abs, early)) < _NUDGE * abs(tips[start]):
            return start - 1
    return 0


def pair_turns(x: Floats, reversals: Indices) -> Pairing:
    """Sort the turns of a record into cycles, lone half cycles and nudges."""
    turns = _without_hesitations(x, reversals)
    tips = x[turns]
    # How far each turn lies from zero, in the direction that led to it.
    reaches = tips * np.sign(np.diff(tips, prepend=tips[0]))
    leads = _cheapest_leads(reaches.tolist())
    nudges = _count_nudges(tips.tolist(), leads)
    leads = [lead for lead in leads if lead > nudges]
    paired = {*leads, *(lead + 1 for lead in leads)}
    lone = [place for place in range(nudges + 1, len(turns) - 1) if place not in paired]
    last_nudge, first_tip = turns[nudges : nudges + 2]
    behind = np.flatnonzero(x[:first_tip] * x[first_tip] <= 0)
    first_row = int(behind.max(initial=last_nudge)) if nudges else 0
    return Pairing(turns, leads, lone, nudges, first_row)
