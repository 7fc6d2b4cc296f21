"""Paints flat shapes with a depth for every pixel. Matplotlib can only sort whole shapes."""

import numpy as np
from numpy.typing import NDArray

from woodfem.core.arrays import Floats, Indices

_NOTHING = -(2**62)
_DEPTH_STEPS = 16
_MOST_ROWS = 20_000


def _counted(counts: Indices) -> tuple[Indices, Indices]:
    """For items that have so many entries each: the item of every entry, and its number there."""
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - (np.cumsum(counts) - counts)[item]


class Raster:
    """Points are a column, a row, and a distance towards the viewer."""

    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        # The depth and the colour share one number, so the largest is what is seen.
        self._pixels = np.full(width * height, _NOTHING + 0xFFFFFF, dtype=np.int64)

    def depth(self) -> NDArray[np.float32]:
        steps = (self._pixels >> 24).astype(np.float32).reshape(self.height, self.width)
        return steps / np.float32(_DEPTH_STEPS)

    def colours(self) -> NDArray[np.uint8]:
        """White where nothing was painted."""
        channels = self._pixels.astype("<u4").view(np.uint8)
        return channels.reshape(self.height, self.width, 4)[..., :3]

    def polygons(self, corners: Floats, colours: Floats) -> None:
        """Convex ones, as (polygons, corners, 3), with one colour for all or one for each."""
        packed = (255 * colours.clip(0, 1)).round().astype(np.int64) @ [1, 1 << 8, 1 << 16]
        packed = np.broadcast_to(packed, len(corners))
        rows = np.ceil(corners[..., 1] - 0.5).clip(0, self.height).astype(np.int64)
        top = rows.min(axis=1)
        count = np.ptp(rows, axis=1)
        # A few at a time, to keep the memory small.
        cuts = np.flatnonzero(np.diff(np.cumsum(count * (1 + count // 50)) // _MOST_ROWS)) + 1
        for some in np.split(np.arange(len(corners)), cuts):
            item, row = _counted(count[some])
            item = some[item]
            self._rows(corners[item], top[item] + row, packed[item])

    def _rows(self, start: Floats, row: Indices, colour: Indices) -> None:
        end = np.roll(start, -1, axis=1)
        y = row[:, None] + 0.5
        crosses = (start[..., 1] < y) != (end[..., 1] < y)
        crosses |= (start[..., 1] <= y) != (end[..., 1] <= y)
        share = (y - start[..., 1]) / np.where(crosses, end[..., 1] - start[..., 1], 1)
        x, z = (start[..., i] + share * (end[..., i] - start[..., i]) for i in (0, 2))
        left = np.arange(len(row)), np.where(crosses, x, np.inf).argmin(axis=1)
        right = np.arange(len(row)), np.where(crosses, x, -np.inf).argmax(axis=1)
        first, last = (
            np.ceil(x[side] - 0.5).clip(0, self.width).astype(np.int64) for side in (left, right)
        )
        slope = (z[right] - z[left]) / (x[right] - x[left]).clip(min=1e-6)
        span, column = _counted(last - first)
        depth = (z[left] + slope * (first + 0.5 - x[left]))[span] + slope[span] * column
        values = (depth * _DEPTH_STEPS).astype(np.int64) << 24 | colour[span]
        np.maximum.at(self._pixels, (row * self.width + first)[span] + column, values)

    def lines(self, ends: Floats, colours: Floats, radius: float) -> None:
        across = np.cross(ends[:, 1] - ends[:, 0], [0, 0, 1])
        across *= radius / np.linalg.norm(across, axis=1, keepdims=True).clip(min=1e-9)
        self.polygons(ends[:, [0, 1, 1, 0]] + across[:, None] * [[1], [1], [-1], [-1]], colours)

    def dots(self, centres: Floats, colours: Floats, radii: Floats) -> None:
        angles = np.linspace(0, 2 * np.pi, 10, endpoint=False)
        circle = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        self.polygons(centres[:, None] + radii[:, None, None] * circle, colours)
