"""Forces that are sums over many springs: the shear of a wall, and the compression of a post."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.model.mechanism import bodies
from woodfem.model.model import FIRST, ROTATION, Model

_AT_THE_LEVEL = 1.0


def _sway(model: Model, storey: int) -> Floats:
    """A motion in which all that stands in a storey slides along itself by 1, but for its posts,
    which lean. No member is strained, so the work of a wall's springs in it is the shear at that
    wall's foot."""
    beams = model.beams
    level = model.floors[storey - 1].level
    height = model.storey_heights[storey - 1]
    above_foot = model.nodes.position[:, 2] - (level - height)
    motion = np.zeros(model.nodes.mass.shape)
    # Arms reach up from a sill to its nails, and do not make it stand.
    is_raised = (above_foot > _AT_THE_LEVEL) & (model.nodes.leader < 0)
    is_raised[beams.nodes[beams.is_arm, 1]] = False
    body = bodies(model)
    motion[np.isin(body, body[is_raised]), FIRST] = 1.0
    posts = beams.nodes[beams.sets.get("posts", [])]
    middles = above_foot[posts].mean(axis=1)
    posts = posts[(middles > 0) & (middles < height)]
    motion[posts, FIRST] = above_foot[posts] / height
    motion[posts, ROTATION] = -1 / height
    for root, tip in beams.nodes[beams.is_arm].tolist():
        along, up = model.points[tip] - model.points[root]
        motion[tip] = motion[root] + motion[root, ROTATION] * np.array([-up, along, 0.0])
    followers = np.flatnonzero(model.nodes.leader >= 0)
    motion[followers] = motion[model.nodes.leader[followers]] * [1, 1, 0]
    return motion


@dataclass
class ForceSums:
    """Follows their peaks. The first are the shears of the zones, of which only walls have one.
    Then come the compressions at the foot and the head of each column."""

    rows: Indices
    springs: Indices
    weights: Floats
    zone_count: int
    peaks: Floats

    @staticmethod
    def of(model: Model) -> "ForceSums":
        springs = model.springs
        first = np.searchsorted(springs.connector, np.arange(len(model.connectors.names) + 1))
        storeys = {zone.storey for zone in model.zones if zone.kind == "wall"}
        slips = {storey: model.deformations(_sway(model, storey)) for storey in storeys}
        squeezes = np.where(springs.slot < 2, -1.0, 0.0)
        parts = [
            (zone.connectors if zone.kind == "wall" else (), slips.get(zone.storey, squeezes))
            for zone in model.zones
        ]
        parts += [(end, squeezes) for column in model.columns for end in (column.foot, column.head)]
        terms = [
            (row, spring, weights[spring])
            for row, (connectors, weights) in enumerate(parts)
            for connector in connectors
            for spring in range(first[connector], first[connector + 1])
            if abs(weights[spring]) > 1e-12
        ]
        table = np.array(terms).reshape(-1, 3)
        rows, own = table[:, :2].astype(np.int64).T
        return ForceSums(rows, own, table[:, 2], len(model.zones), np.zeros(len(parts)))

    def wanted(self, count: int) -> Flags:
        """Which of all `count` springs it reads."""
        return np.isin(np.arange(count), self.springs)

    def look(self, spring_force: Floats) -> tuple[dict[int, float], dict[int, float]]:
        """Each zone whose shear, and each column whose compression, is more than it has been."""
        shape = len(self.peaks), spring_force.shape[1]
        sums = sparse.csr_array((self.weights, (self.rows, self.springs)), shape) @ spring_force.T
        sums[: self.zone_count] = np.abs(sums[: self.zone_count])
        before = self.peaks
        self.peaks = np.maximum(before, sums.max(axis=1))
        shears = {}
        compressions = {}
        for row in np.flatnonzero(self.peaks > before).tolist():
            if row < self.zone_count:
                shears[row] = float(self.peaks[row])
            else:
                column = (row - self.zone_count) // 2
                compressions[column] = float(self.peaks[self.zone_count + 2 * column :][:2].max())
        return shears, compressions
