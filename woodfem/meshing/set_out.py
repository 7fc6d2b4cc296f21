"""Chooses the joints in one row or column of sheets, where the whole sheets will not do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.meshing.region import TOLERANCE

# Assumed: a carpenter avoids a piece narrower than this, or than a third of a sheet.
_SLIVER = 300.0
# Where nothing else suggests a place for a joint, places this far apart are tried.
_STEP = 50.0
# What each choice costs. Only their order matters much: a joint between whole sheets is free, and
# one more cut and one more stud are both better than a sliver.
_WHOLE_SHEET = -0.01
_CUT = 1.0
_NEW_MEMBER = 0.6
_A_SLIVER = 3.0
_UNNAILABLE = 1000.0


@dataclass(frozen=True)
class Row:
    """A line across some sheets. All positions are along it, in mm."""

    start: float
    end: float
    size: float
    """The size of a whole sheet along the line."""
    whole: Sequence[float]
    """Where whole sheets would meet."""
    narrowest: float
    """No narrower piece can be nailed. A sheet at an end may take up a remainder this narrow."""
    members: Sequence[tuple[float, float]]
    """The centre line and the width of each member that crosses the line."""
    new_width: float
    """The width of a member that is added under a joint."""
    edge_distance: float
    parted: Sequence[float] = ()
    """Where the sheets are parted in any case."""
    notched: Sequence[float] = ()
    """Where some of the sheets are cut by the edge of an opening."""

    @property
    def _sliver(self) -> float:
        return max(min(_SLIVER, self.size / 3), self.narrowest)

    def _narrowness(self, width: float) -> float:
        if width < self.narrowest:
            return _UNNAILABLE
        if width < self._sliver - TOLERANCE:
            return _A_SLIVER * (2 - width / self._sliver)
        return 0.0

    def _has_room(self, at: float) -> tuple[bool, bool]:
        """Whether a member lies behind a joint, and whether there is room to add one."""
        is_backed = False
        is_free = True
        for centre, width in self.members:
            distance = abs(at - centre)
            is_backed |= distance <= max(width / 2 - self.edge_distance, 0.0) + TOLERANCE
            is_free &= distance >= (width + self.new_width) / 2 - TOLERANCE
        return is_backed, is_free

    def _joint_cost(self, at: float) -> float:
        is_backed, is_free = self._has_room(at)
        if not is_backed and not is_free:
            return math.inf
        cost = _CUT if is_backed else _CUT + _NEW_MEMBER
        if _is_among(at, self.whole):
            cost = _WHOLE_SHEET
        distances = (abs(at - notch) for notch in self.notched)
        return cost + sum(self._narrowness(each) for each in distances if each > TOLERANCE)

    def _places(self, low: float, high: float) -> list[float]:
        """Those that are worth trying between two fixed joints, the likeliest first."""
        places = [*self.whole, *(centre for centre, _ in self.members), *self.notched]
        places += [(low + high) / 2, low + self.size, high - self.size]
        places += np.arange(low, high, _STEP).tolist()
        return [at for at in places if low + TOLERANCE < at < high - TOLERANCE]

    def _between(self, low: float, high: float) -> list[float]:
        """The cheapest joints from one fixed joint to the next, by a shortest path."""
        costs = {round(at, 3): self._joint_cost(at) for at in self._places(low, high)}
        costs = {at: cost for at, cost in costs.items() if cost < math.inf} | {high: 0.0}
        paths: dict[float, tuple[float, list[float]]] = {low: (0.0, [])}
        for at in sorted(costs):
            options = []
            for before, (cost, joints) in paths.items():
                is_outer = before == low or at == high
                width = at - before
                if width <= self.size + (self.narrowest if is_outer else TOLERANCE):
                    # Among equals, pieces of like width are best.
                    cost += self._narrowness(width) + 1e-3 * (width / self.size) ** 2
                    options.append((round(cost + costs[at], 9), [*joints, at]))
            if options:
                paths[at] = min(options)
        if high not in paths:  # The members stand too close to leave room for any joint.
            return [*(at for at in self.whole if low < at < high), high]
        return paths[high][1]

    def joints(self) -> list[float]:
        """The edges of its pieces, from the start to the end."""
        edges = [self.start]
        for fixed in sorted([*self.parted, self.end]):
            if edges[-1] + TOLERANCE < fixed <= self.end:
                edges += self._between(edges[-1], fixed)
        return edges


def _is_among(at: float, places: Sequence[float]) -> bool:
    return any(abs(at - place) <= TOLERANCE / 10 for place in places)
