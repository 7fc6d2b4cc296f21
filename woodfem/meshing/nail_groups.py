"""A few springs in place of each row of nails.

The slip varies almost linearly along a row. So springs at the points of Gauss's rule for the row,
each with its weight's worth of nails, have the force and the moment of the row while it is elastic,
and nearly so when it yields.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.framing import Member
from woodfem.meshing.nailing import Nail

# A gap of this many times the usual spacing, as at an opening, ends a row.
_GAP = 1.9
# A row has a spring for every so many mm, so that its corner nails can let go before the rest.
_LONGEST = 700.0
# Where a sheet turns about the middle of a row, fewer would be up to 15 % too strong or too soft.
_FEWEST = 4


@dataclass(frozen=True)
class Fixing:
    """What becomes one connector: a nail, or a share of a row of them."""

    nail: Nail
    """Its place."""
    factor: float
    """On the force of one nail."""


def one_by_one(nails: Sequence[Nail], factors: Sequence[float]) -> list[Fixing]:
    return [Fixing(nail, factor) for nail, factor in zip(nails, factors, strict=True)]


def _rows(nails: Sequence[Nail]) -> Iterator[list[int]]:
    """The indices of the nails of each straight, unbroken row on one member."""
    lines: dict[tuple[Member, float], list[int]] = defaultdict(list)
    for index, nail in enumerate(nails):
        (x0, y0), (x1, y1) = (nail.member.line.point(along) for along in (0.0, 1.0))
        aside = (nail.point[0] - x0) * (y1 - y0) - (nail.point[1] - y0) * (x1 - x0)
        lines[nail.member, round(aside, 1)].append(index)
    for (member, _), indices in lines.items():
        places = np.array([member.line.local(nails[index].point)[0] for index in indices])
        gaps = np.diff(np.sort(places))
        usual = np.median(gaps) if len(gaps) else 0.0
        ends = np.flatnonzero(gaps > _GAP * usual) + 1
        for row in np.split(np.array(indices)[places.argsort()], ends):
            yield row.tolist()


def _gauss_rule(places: Floats, weights: Floats, count: int) -> tuple[Floats, Floats]:
    """The places and the weights of `count` points that have the first 2·count moments of some
    weighted places (Golub and Welsch, 1969)."""
    centre = places.mean()
    size = np.ptp(places)
    scaled = (places - centre) / size
    basis = np.linalg.qr(np.sqrt(weights)[:, None] * np.vander(scaled, count, increasing=True))[0]
    points, vectors = np.linalg.eigh(basis.T @ (scaled[:, None] * basis))
    return centre + size * points, weights.sum() * vectors[0] ** 2


def in_rows(nails: Sequence[Nail], factors: Sequence[float]) -> list[Fixing]:
    """A few fixings for each row. `factors` are those on the force of each nail."""
    fixings = []
    for whole in _rows(nails):
        row = [index for index in whole if factors[index]]
        points = np.array([nails[index].point for index in row]).reshape(-1, 2)
        length = math.dist(points[0], points[-1]) if row else 0.0
        count = max(_FEWEST, math.ceil(length / _LONGEST))
        if len(row) <= count:
            fixings += [Fixing(nails[index], factors[index]) for index in row]
            continue
        middle = nails[row[len(row) // 2]]
        heading = (points[-1] - points[0]) / length
        weights = np.array([factors[index] for index in row])
        places, shares = _gauss_rule((points - points[0]) @ heading, weights, count)
        for place, share in zip(places.tolist(), shares.tolist(), strict=True):
            x, y = (points[0] + place * heading).tolist()
            # Rounding lets like rows share one law.
            fixings.append(Fixing(Nail((x, y), middle.member, middle.side), round(share, 6)))
    return fixings
