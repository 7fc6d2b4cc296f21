"""A few springs in place of each row of nails.

The slip varies almost linearly along a row. So springs at the points of Gauss's rule for the row,
each with its weight's worth of nails, have the force and the moment of the row while it is elastic,
and nearly so when it yields.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.framing import Member
from woodfem.meshing.nailing import Nail

# A gap of this many times the usual spacing, as at an opening, ends a row.
_GAP = 1.9


@dataclass(frozen=True)
class Fixing:
    """What becomes one connector: a nail, or a share of a row of them."""

    nail: Nail
    """Its place."""
    shares: dict[int, float]
    """How much it has of each of the sheet's nails, by their indices."""


def one_by_one(nails: Sequence[Nail]) -> list[Fixing]:
    return [Fixing(nail, {index: 1.0}) for index, nail in enumerate(nails)]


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


def _two_points(points: Floats) -> Floats:
    """They have the centre and the second moment of a row."""
    centre = points.mean(axis=0)
    heading = (points[-1] - points[0]) / np.linalg.norm(points[-1] - points[0])
    spread = ((points - centre) @ heading).std()
    return np.asarray(centre + np.outer([-spread, spread], heading))


def in_rows(nails: Sequence[Nail]) -> list[Fixing]:
    """Two fixings for each row, each with the nails of its half."""
    fixings = []
    for row in _rows(nails):
        if len(row) <= 2:
            fixings += [Fixing(nails[index], {index: 1.0}) for index in row]
            continue
        middle = nails[row[len(row) // 2]]
        points = _two_points(np.array([nails[index].point for index in row]))
        # The middle nail of an odd row belongs to both halves.
        in_first = (len(row) / 2 - np.arange(len(row))).clip(0, 1)
        for (x, y), parts in zip(points.tolist(), (in_first, 1 - in_first), strict=True):
            shares = {index: part for index, part in zip(row, parts.tolist(), strict=True) if part}
            fixings.append(Fixing(Nail((x, y), middle.member, middle.side), shares))
    return fixings
