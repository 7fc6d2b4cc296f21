"""A nailed floor in a building: where its weight lies, and where the beams are tied to it."""

from collections.abc import Sequence

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.meshing.plan import SNAP, Point
from woodfem.meshing.region import subdivide
from woodfem.meshing.skew import stretch_of
from woodfem.parts.floors.nailed import NailedFloor
from woodfem.parts.weights import WEIGHTLESS, Mass, Spread

# In mm: between the masses along a joist, and between the points at which weight is sampled.
_MASS_SPACING = 920.0
_SAMPLE_SPACING = 115.0


def _lever_rule(nodes: Floats, points: Floats, weights: Floats) -> Floats:
    """Shares weights among the nodes around them, so that their centre stays where it is."""
    from scipy.spatial import Delaunay, KDTree

    mesh = Delaunay(nodes)
    cell = mesh.find_simplex(points, tol=1e-6)
    maps = mesh.transform[cell]
    shares = np.einsum("pij,pj->pi", maps[:, :2], points - maps[:, 2])
    shares = np.c_[shares, 1 - shares.sum(axis=1)].clip(0, 1)
    corners = mesh.simplices[cell]
    # A point outside all the nodes goes to the nearest.
    is_outside = cell < 0
    shares[is_outside] = 1 / 3
    corners[is_outside] = KDTree(nodes).query(points[is_outside])[1][:, None]
    shares *= (weights / shares.sum(axis=1))[:, None]
    return np.bincount(corners.ravel(), shares.ravel(), len(nodes)).astype(float)


def _samples(shape: shapely.Polygon) -> tuple[Floats, Floats]:
    """The centres of small pieces of a shape, and the share of its area that each has."""
    left, bottom, right, top = shape.bounds
    xs = subdivide(np.array([left, right]), _SAMPLE_SPACING)
    ys = subdivide(np.array([bottom, top]), _SAMPLE_SPACING)
    cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
    shapely.prepare(shape)
    is_cut = ~shapely.contains(shape, cells)
    cells[is_cut] = shapely.intersection(cells[is_cut], shape)
    cells = cells[shapely.area(cells) > 1]
    areas = shapely.area(cells)
    return shapely.get_coordinates(shapely.centroid(cells)), areas / areas.sum()


class NailedDeck:
    """The masses of a nailed floor. Make it before the floor's sheets are added.

    Args:
        floor: The floor.
        beams: For each of its beams, the name of the building's beam that it is a part of, and the
            points of the plan at which the two are tied.
        weight: Its own weight in N, which lies evenly.
        walls: The weights of walls that shake with it, where they are.
    """

    def __init__(
        self,
        floor: NailedFloor,
        beams: Sequence[tuple[str, Sequence[Point]]],
        weight: float,
        walls: Sequence[Spread],
    ) -> None:
        self._floor = floor
        self.plane = floor.plane
        self._beam_names = [name for name, _ in beams]
        on_beams: dict[Point, int] = {}
        for bar, (_, points) in zip(floor.beams, beams, strict=True):
            for x, y in floor.own(points).tolist():
                on_beams.setdefault((round(x, 1), round(y, 1)), floor.frame.node(bar, (x, y)))
        # They are sorted, so that nothing hangs on the order in which the beams were listed.
        nodes = dict(sorted(on_beams.items()))
        for bar in floor.joists:
            for along in stretch_of(bar.line).stations((), _MASS_SPACING):
                x, y = bar.line.point(along)
                nodes.setdefault((round(x, 1), round(y, 1)), floor.frame.node(bar, (x, y)))
        self._points = np.array(list(nodes))
        self._nodes = list(nodes.values())
        centres, shares = _samples(floor.shape)
        places = np.vstack([centres, floor.own([wall.centre for wall in walls])])
        weights = np.r_[(weight or WEIGHTLESS) * shares, [wall.weight for wall in walls]]
        shared = _lever_rule(self._points, places, weights)
        self.masses = [
            Mass(node, own)
            for node, own in zip(self._nodes, shared.tolist(), strict=True)
            if own > 1e-7 * shared.sum()
        ]

    def on_beam(self, beam: str, point: Point) -> int:
        """A node at a point of a beam that lies in it or touches it."""
        x, y = self._floor.own([point])[0].tolist()
        through = [
            (name != beam, bar)
            for name, bar in zip(self._beam_names, self._floor.beams, strict=True)
            if stretch_of(bar.line).holds((x, y), 3 * SNAP)
        ]
        _, bar = min(through, key=lambda each: each[0])
        return self._floor.frame.node(bar, (x, y))

    def node(self, point: Point) -> int:
        """The nearest node that has mass."""
        distances = np.linalg.norm(self._points - self._floor.own([point]), axis=1)
        return self._nodes[int(distances.round(1).argmin())]

    def finish(self) -> None:
        self._floor.frame.finish()
