"""Natural periods and mode shapes.

Few freedoms have mass, so the engine gives their flexibility, and the eigenproblem left is small.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.engines.interface import Backend
from woodfem.model.model import Model, as_matrix
from woodfem.model.roles import Role
from woodfem.model.variants import linearised


@dataclass(frozen=True)
class ModeSet:
    periods: Floats
    shapes: Floats
    """(modes, nodes, 3)."""

    def upright_share(self, model: Model) -> float:
        """The stiffness of the first mode, over what it would be without P-delta."""
        shape, leaning = self.shapes[0], model.connectors.of(Role.LEANING)
        whole = (model.nodes.mass * shape**2).sum() * (2 * np.pi / self.periods[0]) ** 2
        strain = model.by_spring(lambda law: law.stiffness) * model.deformations(shape) ** 2
        return float(whole / (whole - model.by_connector(strain)[leaning].sum()))

    def summary(self, model: Model, count: int) -> list[dict[str, Any]]:
        mass, rows = model.nodes.mass, []
        directions = [0, 1] if model.dimension == 3 else [model.direction]
        influence = np.array([model.influence(direction) for direction in directions])
        totals = (mass * influence**2).sum(axis=(1, 2)).clip(min=1e-300)
        motions = [[floor.motion[direction] for direction in directions] for floor in model.floors]
        for terms, floor in zip(motions, model.floors, strict=True):
            terms += [floor.twist] * (model.dimension == 3)
        for period, shape in zip(self.periods[:count].tolist(), self.shapes, strict=False):
            shares = (mass * shape * influence).sum(axis=(1, 2)) ** 2 / (mass * shape**2).sum()
            rows.append(
                {
                    "period_s": period,
                    "frequency_Hz": 1 / period,
                    "mass_share": (shares / totals).tolist(),
                    "floors": [as_matrix(terms)(shape).tolist() for terms in motions],
                }
            )
        return rows


def find_modes(backend: Backend, model: Model) -> ModeSet:
    respond = backend.flexibility(linearised(model, lambda role: role.in_modes))
    nodes, freedoms = np.nonzero(model.nodes.mass)
    root = np.sqrt(model.nodes.mass[nodes, freedoms])
    responses = np.array(
        [respond(model.vector([(n, f, 1.0)])) for n, f in np.argwhere(model.nodes.mass).tolist()]
    )
    values, vectors = np.linalg.eigh(root[:, None] * responses[:, nodes, freedoms] * root)
    if values[0] < -1e-6 * np.abs(values).max():
        raise AnalysisError("the structure is unstable under its weight")
    # What is left is the stretching of rigid links.
    kept = np.flatnonzero(values > 1e-5 * values[-1])[::-1]
    shapes = np.tensordot((root[:, None] * vectors[:, kept]).T, responses, 1)
    moved = model.in_space(shapes)[:, :, :3].reshape(len(kept), -1)
    shapes /= moved[np.arange(len(kept)), np.abs(moved).argmax(axis=1), None, None]
    return ModeSet(2 * np.pi * np.sqrt(values[kept]), shapes)
