"""Finds room for the labels of a plan, among its lines and the labels placed before."""

import numpy as np

from woodfem.core.arrays import Floats, Indices

_CELLS = 300


class Room:
    """A grid over the plan, which counts what is in each cell."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self._low = low
        self._cell = float((high - low).max()) / _CELLS
        self._taken = np.zeros((_CELLS + 1, _CELLS + 1))

    def _cells(self, centre: Floats, along: Floats, size: Floats) -> tuple[Indices, ...]:
        """Of a rectangle whose first side has some direction."""
        first, second = (np.linspace(-s / 2, s / 2, 2 + int(1.5 * s / self._cell)) for s in size)
        points = centre + first[:, None, None] * along + second[:, None] * along[::-1] * [-1, 1]
        return tuple(((points - self._low) / self._cell).astype(int).clip(0, _CELLS).T)

    def take(self, centre: Floats, along: Floats, size: Floats, weight: float = 1.0) -> None:
        """Something of less weight is less of a loss under a label."""
        self._taken[self._cells(centre, along, size)] += weight

    def claim(self, places: Floats, along: Floats, size: Floats) -> Floats:
        """The clearest of some places. Of those that are about as clear, the first."""
        crowding = [self._taken[self._cells(place, along, size)].mean() for place in places]
        best = places[np.argmin(np.array(crowding) + 0.002 * np.arange(len(places)))]
        self.take(best, along, size, 2.0)
        return np.asarray(best)
