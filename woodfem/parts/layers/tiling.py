"""Whole sheets, laid from one end of a wall or a floor."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.region import TOLERANCE, Rectangle, cuts
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.shapes import rectangle


def narrowest_piece(sheathing: Sheathing) -> float:
    """The width in mm that leaves room for two rows of nails."""
    return 2 * sheathing.edge_distance + 10


class Tiling:
    """The sheets of one table.

    Args:
        sheathing: The table.
        key: Its key.
        part: What the sheets cover.
        bounds: The rectangle around that.
        reach: How far a sheet may lie outside it, in mm.
    """

    def __init__(
        self,
        sheathing: Sheathing,
        key: str,
        part: Literal["wall", "floor"],
        bounds: Rectangle,
        reach: float,
    ) -> None:
        self.sheathing = sheathing
        self.area = rectangle(sheathing.area) if sheathing.area else bounds
        self.narrowest = narrowest_piece(sheathing)
        self._key = key
        self._part = part
        self._limits = bounds.grown(reach + TOLERANCE)
        if sheathing.sheet:
            is_upright = sheathing.laid == "upright"
            self.across, self.up = sheathing.sheet if is_upright else sheathing.sheet[::-1]
            columns = (self.area.right - self.area.left) / self.across
            rows = (self.area.top - self.area.bottom) / self.up
            limit = "sheets" if part == "wall" else "building sheets"
            within_limit(
                limit, max(columns * rows, columns, rows), "Check the size of a sheet.", key
            )

    def tiles(self) -> Iterator[Rectangle]:
        """The rectangles that the sheets would cover if there were no openings."""
        for tile in self._laid() if self.sheathing.sheet else map(rectangle, self.sheathing.sheets):
            if not self._limits.contains(np.array(tile[:2]), np.array(tile[2:])).all():
                where = "the sheet at x {:g} to {:g}, y {:g} to {:g}".format(*tile)
                raise InputError(f"{where} is outside the {self._part}. Move it.", self._key)
            yield tile

    def _laid(self) -> Iterator[Rectangle]:
        rows = [row for low, high in self._bands() for row in pairwise(self._up(low, high))]
        for number, (bottom, top) in enumerate(rows):
            for left, right in pairwise(self._across(self._whole(number), bottom, top)):
                yield Rectangle(left, right, bottom, top)

    def _bands(self) -> Iterable[tuple[float, float]]:
        """The heights in each of which the rows start afresh."""
        return [(self.area.bottom, self.area.top)]

    def _whole(self, row: int) -> list[float]:
        """Where whole sheets meet in a row."""
        shift = row % 2 * self.sheathing.stagger % self.across
        joints = np.arange(shift, self.area.right - self.area.left, self.across)
        is_from_left = self.sheathing.start == "left"
        return list(
            (self.area.left + joints if is_from_left else self.area.right - joints).tolist()
        )

    def _up(self, low: float, high: float) -> list[float]:
        # A remainder too narrow to nail is taken up by the sheet beside it.
        return list(cuts(low, high, np.arange(low, high, self.up), self.narrowest).tolist())

    def _across(self, whole: Sequence[float], bottom: float, top: float) -> list[float]:
        return list(cuts(self.area.left, self.area.right, whole, self.narrowest).tolist())
