"""Displacements in space, for pictures.

A part has no freedom across its plane. There a wall is drawn leaning with the floors, and a
building's floor rising and sinking with its beams.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.model.model import Model, as_matrix

_NEAREST = 3


def _following(position: Floats, followers: Indices, leaders: Indices) -> Any:
    """The matrix that gives each follower the mean of the leaders nearest to it in plan."""
    from scipy import sparse
    from scipy.spatial import KDTree

    count = min(_NEAREST, len(leaders))
    places = position[followers, :2]
    distance, nearest = KDTree(position[leaders, :2]).query(places, range(1, count + 1))
    weights = 1 / (distance + 1) ** 2
    weights /= weights.sum(axis=1, keepdims=True)
    entries = weights.ravel(), (np.repeat(followers, count), leaders[nearest].ravel())
    return sparse.csr_array(entries, (len(position),) * 2)


def _in_a_building(model: Model, is_upright: Any, shares: Floats) -> Callable[[Floats], Floats]:
    from scipy import sparse

    position = model.nodes.position
    normal = model.axes[:, 2]
    has_mass = model.nodes.mass.any(axis=1)
    is_free = ~model.nodes.fixed
    following = sparse.csr_array((len(position),) * 2)
    for floor, share in zip(model.floors, shares, strict=True):
        is_here = (np.abs(position[:, 2] - floor.level) < 100) & is_free
        in_floors = np.flatnonzero(is_here & ~is_upright)
        on_beams = is_here & is_upright & has_mass
        framing = in_floors[model.nodes.rotates[in_floors]]
        leaning = _following(position, np.flatnonzero(is_upright & (share > 0)), framing)
        following += sparse.diags_array(share) @ leaning
        if on_beams.any():
            following += _following(position, in_floors, np.flatnonzero(on_beams))

    def drawn(displacement: Floats) -> Floats:
        moved = model.in_space(displacement)[:, :3]
        return np.asarray(moved + normal * (following @ moved * normal).sum(axis=1)[:, None])

    return drawn


def as_drawn(model: Model) -> Callable[[Floats], Floats]:
    """From the freedoms of every node to its x, y and z."""
    is_upright = (model.axes[:, 1, 2] > 0.5) & (model.dimension == 3)
    position = model.nodes.position
    normal = model.axes[:, 2]
    levels = [0.0, *(floor.level for floor in model.floors)]
    shares = np.array([np.interp(position[:, 2], levels, own) for own in np.eye(len(levels))[1:]])
    if model.zones:
        return _in_a_building(model, is_upright, shares)

    def drawn(displacement: Floats) -> Floats:
        moved = model.in_space(displacement)[:, :3]
        for floor, share in zip(model.floors if is_upright.any() else (), shares, strict=False):
            x, y, twist = as_matrix([*floor.motion, floor.twist])(displacement)
            arm = position[:, :2] - floor.centre
            lever = arm[:, 0] * normal[:, 1] - arm[:, 1] * normal[:, 0]
            across = x * normal[:, 0] + y * normal[:, 1] + twist * lever
            moved += (share * across * is_upright)[:, None] * normal
        return moved

    return drawn
