"""The stiffness of beams and sheets, and the forces in them."""

import numpy as np
from scipy import sparse

from woodfem.core.arrays import Floats, Indices
from woodfem.model.model import Model

_CORNERS = np.array([[-1.0, 1, 1, -1], [-1, -1, 1, 1]])


def _beams(model: Model) -> tuple[Floats, Floats]:
    """Timoshenko beams: the end forces in a beam's own axes for each freedom, and its turn."""
    run = np.diff(model.points[model.beams.nodes], axis=1)[:, 0]
    length = np.linalg.norm(run, axis=1)
    modulus, shear_modulus, area, inertia, shear_area = model.beams.section.T
    bending, rigidity = modulus * inertia, shear_modulus * shear_area
    shear = np.divide(12 * bending, rigidity * length**2, out=0 * area, where=rigidity > 0)
    # Three ways to deform: stretching, bending into an S, and bending into an arc.
    shapes = np.zeros((len(length), 3, 6))
    shapes[:, 0, [0, 3]], shapes[:, 2, [2, 5]], shapes[:, 1, [2, 5]] = [-1, 1], [-1, 1], 1
    shapes[:, 1, 1], shapes[:, 1, 4] = 2 / length, -2 / length
    stiffness = np.array([modulus * area, 3 * bending / (1 + shear), bending]) / length
    turn, (cosine, sine) = np.zeros((len(length), 6, 6)), run.T / length
    for end in (0, 3):
        turn[:, end, end] = turn[:, end + 1, end + 1] = cosine
        turn[:, end, end + 1], turn[:, end + 1, end], turn[:, end + 2, end + 2] = sine, -sine, 1
    return (shapes.transpose(0, 2, 1) * stiffness.T[:, None]) @ shapes @ turn, turn


def _strains(gradients: Floats) -> Floats:
    """From the gradients of shape functions, the three strains for each freedom."""
    strains = np.zeros((len(gradients), 3, 2 * gradients.shape[2]))
    strains[:, 0, ::2] = strains[:, 2, 1::2] = gradients[:, 0]
    strains[:, 1, 1::2] = strains[:, 2, ::2] = gradients[:, 1]
    return strains


def _elasticity(section: Floats) -> Floats:
    ex, ey, shear, poisson, _ = section.T
    matrix, share = np.zeros((len(section), 3, 3)), 1 - poisson**2 * ey / ex
    matrix[:, 0, 0], matrix[:, 1, 1], matrix[:, 2, 2] = ex / share, ey / share, shear
    matrix[:, 0, 1] = matrix[:, 1, 0] = poisson * ey / share
    return matrix


def _triangles(points: Floats, elasticity: Floats) -> tuple[Floats, Floats]:
    """Of constant strain: the stiffness for unit thickness, and the stress for each freedom."""
    slopes = np.array([[-1.0, 1, 0], [-1, 0, 1]])
    strains = _strains(np.linalg.inv(slopes @ points) @ slopes)
    area, stress = np.linalg.det(slopes @ points) / 2, elasticity @ strains
    return area[:, None, None] * strains.transpose(0, 2, 1) @ stress, stress


def _quadrilaterals(points: Floats, elasticity: Floats) -> tuple[Floats, Floats]:
    """The same, with the incompatible modes of Taylor, Beresford and Wilson (1976)."""
    centre = _CORNERS / 4 @ points
    inverse, size = np.linalg.inv(centre), np.linalg.det(centre)[:, None, None]
    matrix = np.zeros((len(points), 12, 12))
    for place in _CORNERS.T / 3**0.5:
        slopes = _CORNERS * (1 + _CORNERS * place[:, None])[::-1] / 4
        weight = np.linalg.det(slopes @ points)[:, None, None]
        bubbles = inverse * (-2 * place) * size / weight
        strains = _strains(np.dstack([np.linalg.inv(slopes @ points) @ slopes, bubbles]))
        matrix += weight * strains.transpose(0, 2, 1) @ elasticity @ strains
    inner = matrix[:, :8, 8:] @ np.linalg.solve(matrix[:, 8:, 8:], matrix[:, 8:, :8])
    return matrix[:, :8, :8] - inner, elasticity @ _strains(inverse @ _CORNERS / 4)


def _freedoms(nodes: Indices, count: int) -> Indices:
    return (3 * nodes[:, :, None] + np.arange(count)).reshape(-1, count * nodes.shape[1])


class Elements:
    """The elastic elements of a model, on every freedom of every node."""

    def __init__(self, model: Model) -> None:
        self._beam_forces, turn = _beams(model)
        self._beam_freedoms = _freedoms(model.beams.nodes, 3)
        blocks = [(self._beam_freedoms, turn.transpose(0, 2, 1) @ self._beam_forces)]
        table, self._stresses = model.membranes, []
        for corners, shape in ((3, _triangles), (4, _quadrilaterals)):
            chosen = np.flatnonzero((table.nodes >= 0).sum(axis=1) == corners)
            nodes, section = table.nodes[chosen, :corners], table.section[chosen]
            stiffness, stress = shape(model.points[nodes], _elasticity(section))
            blocks.append((_freedoms(nodes, 2), stiffness * section[:, 4, None, None]))
            self._stresses.append((chosen, blocks[-1][0], stress))
        rows = np.concatenate([np.repeat(each, each.shape[1]) for each, _ in blocks])
        columns = np.concatenate([np.tile(each, each.shape[1]).ravel() for each, _ in blocks])
        values = np.concatenate([each.ravel() for _, each in blocks])
        self.stiffness = sparse.csr_array((values, (rows, columns)), (model.nodes.mass.size,) * 2)

    def end_forces(self, moved: Floats) -> Floats:
        return np.asarray(np.einsum("bij,bj->bi", self._beam_forces, moved[self._beam_freedoms]))

    def stress(self, moved: Floats) -> Floats:
        stress = np.zeros((sum(len(chosen) for chosen, _, _ in self._stresses), 3))
        for chosen, freedoms, matrix in self._stresses:
            stress[chosen] = np.einsum("eij,ej->ei", matrix, moved[freedoms])
        return stress
