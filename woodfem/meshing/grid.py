"""A structured mesh of quadrilaterals with a node at each of some given points."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.core.limits import within_limit
from woodfem.meshing.region import Region, cuts, subdivide

# Points closer than this in x or in y share a grid line.
_SAME_LINE = 0.25


@dataclass(frozen=True)
class Mesh:
    points: Floats
    cells: Indices
    """Corners, anticlockwise."""
    nodes: Indices
    """The node at each point that was asked for."""


def refuse_too_fine(region: Region, size: float) -> None:
    left, right, bottom, top = region.bounds
    within_limit("sheet elements", (right - left) * (top - bottom) / size**2, "Raise mesh_size.")


def _nearest(lines: Floats, values: Floats) -> Indices:
    return np.searchsorted((lines[1:] + lines[:-1]) / 2, values)


def _lines(edges: Floats, values: Floats, size: float) -> Floats:
    clear = values[np.abs(values - edges[_nearest(edges, values)]) > _SAME_LINE]
    return subdivide(np.union1d(edges, cuts(edges[0], edges[-1], clear, _SAME_LINE)), size)


def _rows(region: Region, points: Floats, columns: Indices, loose: Flags, size: float) -> Floats:
    """Level grid lines. A loose point borrows the nearest, unless that is taken or an edge."""
    needs_line = ~loose
    while True:
        ys = _lines(region.ys, points[needs_line, 1], size)
        rows = _nearest(ys, points[:, 1])
        _, node, users = np.unique(
            columns * len(ys) + rows, return_inverse=True, return_counts=True
        )
        blocked = ~needs_line & ((users[node] > 1) | np.isin(ys[rows], region.ys))
        if not blocked.any():
            return ys
        needs_line |= blocked


def grid_mesh(region: Region, points: Floats, loose: Flags, size: float) -> Mesh:
    """Mesh a region. `loose` points move a node up or down to them, and so save a grid line."""
    refuse_too_fine(region, size)
    xs = _lines(region.xs, points[:, 0], size)
    columns = _nearest(xs, points[:, 0])
    ys = _rows(region, points, columns, loose, size)
    within_limit("sheet elements", len(xs) * len(ys), "Use fewer nails or a larger mesh_size.")
    number = np.arange(len(xs) * len(ys)).reshape(len(xs), len(ys))
    grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    corners = (number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:])
    cells = np.stack(corners, axis=-1).reshape(-1, 4)
    cells = cells[region.contains(*grid[cells].mean(axis=1).T)]
    nodes = number[columns, _nearest(ys, points[:, 1])]
    grid[nodes] = points
    used = np.unique(cells)
    return Mesh(grid[used], np.searchsorted(used, cells), np.searchsorted(used, nodes))
