"""A mesh that does not hang on where a panel stands, or on the side from which it is seen."""

from collections.abc import Callable

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.grid import Mesh
from woodfem.meshing.region import Region
from woodfem.meshing.sheets import unstructured_mesh

Mesher = Callable[[Region, Floats, float, Callable[[str], None]], Mesh]
"""Takes a region, the points that need a node, the size of an element, and a way to warn."""

# Sizes are rounded to this many decimals of a mm, which hides the rounding of a turned plan.
_DECIMALS = 1


class _View:
    """A panel and its points, measured from one of its lower corners. `way` is 1 or -1."""

    def __init__(self, region: Region, points: Floats, way: int) -> None:
        self.way = way
        self.origin = np.array([region.xs[::way][0], region.ys[0]])
        xs = way * (region.xs[::way] - self.origin[0])
        ys = region.ys - self.origin[1]
        self.region = Region(xs.round(_DECIMALS), ys.round(_DECIMALS), region.filled[::way])
        own = (points - self.origin) * [way, 1]
        # A point on an edge must be rounded as that edge is.
        for axis, lines in enumerate((xs, ys)):
            for line in lines:
                own[np.abs(own[:, axis] - line) < 10.0**-_DECIMALS, axis] = line
        own = own.round(_DECIMALS) + 0.0
        self.order = np.lexsort(own.T)
        self.points = own[self.order]

    def rank(self) -> list[list[float]]:
        """Sorts the two views of a panel alike, whichever of them it was given in."""
        arrays = self.region.xs, self.region.filled, self.points
        return [array.ravel().astype(float).tolist() for array in arrays]


def placeless_mesh(
    region: Region, points: Floats, size: float, warn: Callable[[str], None]
) -> Mesh:
    """gmsh gives another mesh for the least change in its input. So it is always given the panel
    at the origin, seen from the same side, with its points in the same order."""
    view = min((_View(region, points, way) for way in (1, -1)), key=_View.rank)
    mesh = unstructured_mesh(view.region, view.points, size, warn)
    placed = mesh.points * [view.way, 1] + view.origin
    nodes = mesh.nodes[np.argsort(view.order)]
    placed[nodes] = points
    # A mirror turns the corners of each cell clockwise.
    return Mesh(placed, mesh.cells[:, :: view.way], nodes)
