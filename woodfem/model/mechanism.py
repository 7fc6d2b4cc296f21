"""Finds parts of a plane model that can move without straining anything.

Members and sheets are taken as rigid bodies and every spring as a link between them. A motion
that stretches no link is a mechanism.
"""

from typing import Any

import numpy as np

from woodfem.core.arrays import Indices
from woodfem.core.errors import InputError
from woodfem.model.model import SPRING_DIRECTIONS, Model
from woodfem.model.roles import Role

_NO_STRAIN = 1e-10
_FEW_BODIES = 30


def _link_matrix(model: Model, body: Indices, bodies: int) -> Any:
    """The sum of squared link stretches, as a matrix over x, y and rotation of each body."""
    from scipy import sparse

    position = model.nodes.position
    connectors = model.connectors
    centres = [position[nodes].mean(axis=0) for nodes in model.parts.values()]
    lever = (position - np.array([*centres, np.zeros(3)])[body]) / model.height
    holds = np.array([law.stiffness > 0 for law in model.laws] + [False])[connectors.springs]
    holds[connectors.of(Role.LINK)] = False
    links = []
    for spring, direction in enumerate(SPRING_DIRECTIONS):
        ends = connectors.nodes[holds[:, spring]]
        x, y = connectors.axis[holds[:, spring], :2].T
        x, y = ((x, y), (-y, x), (0 * x, 0 * y))[direction]
        stretch = np.column_stack(
            [
                sign * term
                for sign, end in zip((-1, 1), ends.T, strict=True)
                for term in (x, y, y * lever[end, 0] - x * lever[end, 1] + (direction == 2))
            ]
        )
        columns = (3 * body[ends][:, :, None] + np.arange(3)).reshape(-1, 6)
        rows = np.repeat(np.arange(len(ends)), 6)
        shape = (len(ends), 3 * bodies + 3)
        links.append(sparse.csr_array((stretch.ravel(), (rows, columns.ravel())), shape))
    stretching = sparse.vstack(links)
    return (stretching.T @ stretching).tocsc()


def _is_held(matrix: Any) -> bool:
    """Whether every motion strains it. Pivots tell that far sooner than eigenvalues do."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    shifted = (matrix - _NO_STRAIN * sparse.eye_array(matrix.shape[0])).tocsc()
    factor = splu(shifted, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return bool((factor.U.diagonal() > 0).all())


def loose_parts(model: Model) -> list[str]:
    """The names of the parts that are free to move, in the order of the model."""
    names = list(model.parts)
    ground = len(names)
    body = np.full(len(model.nodes.position), ground)
    for index, nodes in enumerate(model.parts.values()):
        if not model.nodes.fixed[nodes].any():
            body[nodes] = index
    free = np.unique(body[body != ground])
    unknowns = (3 * free[:, None] + np.arange(3)).ravel()
    matrix = _link_matrix(model, body, ground)[np.ix_(unknowns, unknowns)]
    if not len(free) or (len(free) > _FEW_BODIES and _is_held(matrix)):
        return []
    strain, modes = np.linalg.eigh(matrix.toarray())
    motion = (modes[:, strain < _NO_STRAIN] ** 2).reshape(len(free), -1).sum(axis=1)
    return [names[index] for index in free[motion > 1e-6]]


def refuse_mechanism(model: Model) -> None:
    loose = loose_parts(model) if model.dimension == 2 else []
    if not loose:
        return
    listed = ", ".join(loose[:4]) + (f" and {len(loose) - 4} more parts" if len(loose) > 4 else "")
    if all(name.startswith("sheet") for name in loose):
        remedy = "A sheet needs at least two nails: check its spacing, nails and omit keys."
    else:
        remedy = "Add sheathing or braces, or give the joints a rotation law."
    raise InputError(f"the structure is a mechanism: {listed} can move freely. {remedy}")
