"""Forces that are sums over many springs: the shear of a wall, and the compression of a post."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.model.mechanism import bodies
from woodfem.model.model import FIRST, ROTATION, SECOND, Column, Model
from woodfem.model.roles import Role

_AT_THE_LEVEL = 1.0
# Nails change the compression of a post only gradually, so it is followed at these shares of its
# height, and on each side of anything else that is joined to it.
_QUARTERS = np.array([0.25, 0.5, 0.75])
_BESIDE = 0.1


def _in_panels(model: Model) -> Indices:
    """The nodes of the panel of each wall that is one spring."""
    table = model.connectors
    panels = [model.parts.get(table.names[wall], ()) for wall in table.of(Role.WALL)]
    return np.concatenate([[], *panels]).astype(np.int64)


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
    motion[_in_panels(model)] = 0.0  # Its spring is then read, and not the link that holds it.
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


def _heights(model: Model) -> Floats:
    """Of each node, or of the node of a member that it hangs on."""
    height = model.nodes.position[:, model.dimension - 1].copy()
    for root, tip in model.beams.nodes[model.beams.is_arm].tolist():
        height[tip] = height[root]
    followers = np.flatnonzero(model.nodes.leader >= 0)
    height[followers] = height[model.nodes.leader[followers]]
    return height


def _sides(
    model: Model, column: Column, heights: Floats, is_joined: Flags
) -> Iterator[tuple[Indices, float]]:
    """For each cut from the foot up, the nodes on its nearer side, and 1 if that is the upper one
    or else -1. By statics, the compression is what the springs there push towards the cut."""
    if column.name not in model.parts:  # It is a spring, with no member to cut.
        yield np.zeros(0, dtype=np.int64), -1.0
        return
    nodes = model.parts[column.name]
    own = heights[nodes] - heights[nodes].min()
    joints = np.r_[0.0, own[is_joined[nodes]], own.max()].round(2)
    cuts = np.unique(np.r_[joints - _BESIDE, joints + _BESIDE, _QUARTERS * own.max()])
    for cut in cuts[(cuts > 0) & (cuts < own.max())]:
        yield (nodes[own < cut], -1.0) if cut <= own.max() / 2 else (nodes[own > cut], 1.0)


def _compressions(model: Model) -> tuple[Any, Indices]:
    """The matrix from the forces of the springs to the compression at each cut, and the column of
    each cut."""
    table = model.connectors
    heights = _heights(model)
    is_joint = ~table.have(lambda role: role.is_nailing or role.is_device)
    is_joined = np.isin(np.arange(len(heights)), table.nodes[is_joint])
    of_columns = [list(_sides(model, column, heights, is_joined)) for column in model.columns]
    columns = np.repeat(np.arange(len(of_columns)), [len(each) for each in of_columns])
    sides = [side for each in of_columns for side in each]
    counts = [len(nodes) for nodes, _ in sides]
    freedoms = 3 * np.concatenate([np.zeros(0, int), *(nodes for nodes, _ in sides)]) + SECOND
    signs = np.repeat([sign for _, sign in sides], counts)
    rows = np.repeat(np.arange(len(sides)), counts)
    motions = sparse.csr_array((signs, (rows, freedoms)), (len(sides), model.nodes.mass.size))
    sums = (motions @ model.stretching().T).tocoo()
    # A wall that is one spring links its overturning to the feet of its posts. Real sheets would
    # bring it down the posts, so it is left in the compression there.
    in_a_panel = np.isin(table.nodes, _in_panels(model)).any(axis=1)
    is_link = np.asarray(in_a_panel)[model.springs.connector]
    is_lowest = np.diff(columns, prepend=-1) > 0
    sums.data[is_link[sums.col] & is_lowest[sums.row]] = 0.0
    own = sparse.lil_array(sums.shape)
    for row, index in enumerate(columns.tolist()):
        if (column := model.columns[index]).name not in model.parts:
            own[row, np.flatnonzero(np.isin(model.springs.connector, column.foot))] = -1.0
    return sums + own, columns


def _shears(model: Model) -> Any:
    """The matrix from the forces of the springs to the shear of each zone. Only walls have one."""
    storeys = {zone.storey for zone in model.zones if zone.kind == "wall"}
    slips = {storey: model.deformations(_sway(model, storey)) for storey in storeys}
    shears = sparse.lil_array((len(model.zones), len(model.springs.law)))
    for row, zone in enumerate(model.zones):
        if zone.kind == "wall":
            is_own = np.isin(model.springs.connector, zone.connectors)
            own = np.flatnonzero(is_own & (np.abs(slips[zone.storey]) > 1e-12))
            shears[row, own] = slips[zone.storey][own]
    return shears


@dataclass
class ForceSums:
    """Follows their peaks. The first are the shears of the zones, of which only walls have one.
    Then come the compressions at the cuts of each column."""

    rows: Indices
    springs: Indices
    weights: Floats
    zone_count: int
    columns: Indices
    """That of each cut."""
    peaks: Floats

    @staticmethod
    def of(model: Model) -> "ForceSums":
        compressions, columns = _compressions(model)
        sums = sparse.vstack([_shears(model), compressions], format="coo")
        sums.eliminate_zeros()
        rows, springs = sums.coords
        return ForceSums(
            rows, springs, sums.data, len(model.zones), columns, np.zeros(sums.shape[0])
        )

    def wanted(self, count: int) -> Flags:
        """Which of all `count` springs it reads."""
        return np.isin(np.arange(count), self.springs)

    def look(
        self, spring_force: Floats, stands: Flags
    ) -> tuple[dict[int, float], dict[int, float]]:
        """Each zone whose shear, and each column whose compression, is more than it has been."""
        shape = len(self.peaks), spring_force.shape[1]
        sums = sparse.csr_array((self.weights, (self.rows, self.springs)), shape) @ spring_force.T
        sums[: self.zone_count] = np.abs(sums[: self.zone_count]) * stands
        before = self.peaks
        self.peaks = np.maximum(before, sums.max(axis=1))
        shears = {}
        compressions = {}
        for row in np.flatnonzero(self.peaks > before).tolist():
            if row < self.zone_count:
                shears[row] = float(self.peaks[row])
            else:
                column = int(self.columns[row - self.zone_count])
                own = self.peaks[self.zone_count :][self.columns == column]
                compressions[column] = float(own.max())
        return shears, compressions
