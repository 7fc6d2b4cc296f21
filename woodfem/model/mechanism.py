"""Finds parts of a model that can move without straining anything.

Members and sheets are taken as rigid bodies, each in its own plane, and every spring as a link
between them. A motion that stretches no link is a mechanism.
"""

import re
from typing import Any

import numpy as np

from woodfem.core.arrays import Flags, Indices
from woodfem.core.errors import InputError
from woodfem.model.behaviour import ALMOST_FREE
from woodfem.model.model import FIRST, ROTATION, SECOND, Model

_NO_STRAIN = 1e-10
# Each pass leaves less of any motion that strains the links.
_PASSES = 3
_MOVES = 1e-4


def bodies(model: Model) -> Indices:
    """The body of each node. Elements join nodes into one, and so does following another node."""
    from scipy import sparse
    from scipy.sparse import csgraph

    count = len(model.nodes.position)
    followers = np.flatnonzero(model.nodes.leader >= 0)
    corners = model.membranes.nodes
    pairs = np.vstack(
        [
            model.beams.nodes,
            np.c_[followers, model.nodes.leader[followers]],
            *(corners[:, [0, other]] for other in (1, 2, 3)),
        ]
    )
    pairs = pairs[pairs[:, 1] >= 0]
    joined = sparse.coo_array((np.ones(len(pairs)), pairs.T), (count, count))
    return np.asarray(csgraph.connected_components(joined, directed=False)[1])


def _rigid_motions(model: Model) -> Any:
    """The matrix from the two translations and the turn of each body to every freedom. A turn is
    measured by what it moves at a lever of the structure's height."""
    from scipy import sparse

    body = bodies(model)
    sums = np.column_stack([np.bincount(body, each) for each in model.points.T])
    centres = sums / np.bincount(body)[:, None]
    x, y = (model.points - centres[body]).T / model.height
    ones = np.ones(len(body))
    terms = [(FIRST, FIRST, ones), (SECOND, SECOND, ones), (ROTATION, ROTATION, ones)]
    terms += [(FIRST, ROTATION, -y), (SECOND, ROTATION, x)]
    rows = np.concatenate([3 * np.arange(len(body)) + freedom for freedom, _, _ in terms])
    columns = np.concatenate([3 * body + motion for _, motion, _ in terms])
    return sparse.csr_array((np.concatenate([each for _, _, each in terms]), (rows, columns)))


def _must_be_held(model: Model) -> Flags:
    """For each freedom. In a building, a post may turn freely where nothing bears on it."""
    nodes = model.nodes
    if model.dimension == 2:
        return np.ones(nodes.mass.shape, dtype=bool)
    is_loaded = nodes.mass > 0
    is_loaded[:, SECOND] |= nodes.weight != 0
    is_loaded[model.membranes.nodes[:, :3]] = True
    return is_loaded


def loose_parts(model: Model) -> list[str]:
    """The names of the parts that are free to move, in the order of the model."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    motions = _rigid_motions(model)
    # A part of a building that only weak springs hold would float away under its load.
    weakest = ALMOST_FREE if model.dimension == 3 else None
    holds = model.by_spring(lambda law: law.stiffness > 0 and law != weakest) > 0
    supports = motions[model.nodes.held.ravel()]
    links = sparse.vstack([model.stretching()[holds] @ motions, supports])
    strain = links.T @ links + _NO_STRAIN * sparse.eye_array(motions.shape[1])
    factor = splu(strain.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    counts = _must_be_held(model)
    pushes = np.random.default_rng(0).standard_normal(counts.shape) * counts
    moved = motions.T @ pushes.ravel()
    for _ in range(_PASSES):
        moved = _NO_STRAIN * factor.solve(moved)
    is_free = (np.abs(motions @ moved).reshape(-1, 3) > _MOVES).any(axis=1)
    return [name for name, nodes in model.parts.items() if is_free[nodes].any()]


def refuse_mechanism(model: Model) -> None:
    loose = loose_parts(model)
    if not loose:
        return
    listed = ", ".join(loose[:4]) + (f" and {len(loose) - 4} more parts" if len(loose) > 4 else "")
    if all(re.search(r"\bsheet \d+$", name) for name in loose):
        remedy = "A sheet needs at least two nails: check its spacing, nails and omit keys."
    elif model.dimension == 3:
        remedy = "Fix it to what is around it, or add a wall that braces it."
    else:
        remedy = "Add sheathing or braces, or give the joints a rotation law."
    raise InputError(f"the structure is a mechanism: {listed} can move freely. {remedy}")
