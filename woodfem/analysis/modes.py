"""Natural periods and mode shapes.

The engine gives the flexibility of the freedoms that have mass, and the eigenproblem is of those.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.analysis.details.shaking import ModeSummary
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.engines.interface import Backend
from woodfem.model.model import Model, as_matrix
from woodfem.model.variants import linearised

USUAL_COUNT = 6
_FEW_MASSES = 60


@dataclass(frozen=True)
class ModeSet:
    periods: Floats
    shapes: Floats
    """(modes, nodes, 3)."""

    def first_sway(self, model: Model) -> int | None:
        """In a building, the first mode that moves a tenth of the mass sideways, since long beams
        may bounce more slowly. In anything else, the first mode."""
        shares = (sum(mode.mass_share) for mode in self.summary(model))
        return next((n for n, share in enumerate(shares) if share > 0.1 or not model.zones), None)

    def participation(self, model: Model) -> Floats:
        """(modes, directions): the root of the share of the mass that each moves, with its sign.
        The directions are x and y in space, and otherwise that of the load."""
        mass = model.nodes.mass
        directions = [0, 1] if model.dimension == 3 else [model.direction]
        influence = np.array([model.influence(direction) for direction in directions])
        totals = (mass * influence**2).sum(axis=(1, 2)).clip(min=1e-300)
        moved = np.einsum("nf,mnf,dnf->md", mass, self.shapes, influence)
        modal = np.einsum("nf,mnf->m", mass, self.shapes**2)
        return np.asarray(moved / np.sqrt(np.outer(modal, totals)))

    def summary(self, model: Model) -> list[ModeSummary]:
        directions = [0, 1] if model.dimension == 3 else [model.direction]
        shares = self.participation(model) ** 2
        motions = [[floor.motion[direction] for direction in directions] for floor in model.floors]
        for terms, floor in zip(motions, model.floors, strict=True):
            terms += [floor.twist] * (model.dimension == 3)
        rows = []
        for period, shape, share in zip(self.periods.tolist(), self.shapes, shares, strict=True):
            rows.append(
                ModeSummary(
                    period_s=period,
                    frequency_Hz=1 / period,
                    mass_share=share.tolist(),
                    floors=[as_matrix(terms)(shape).tolist() for terms in motions],
                )
            )
        return rows


def _eigenpairs(flexibility: Callable[[Floats], Floats], size: int, count: int) -> Any:
    """In rising order. Of a large problem, those of the largest size, by Lanczos's method."""
    if size <= max(_FEW_MASSES, 3 * count):
        return np.linalg.eigh([flexibility(unit) for unit in np.eye(size)])
    from scipy.sparse.linalg import LinearOperator, eigsh

    operator = LinearOperator((size, size), flexibility, dtype=float)
    return eigsh(operator, count, v0=np.random.default_rng(0).random(size), tol=1e-9)


def _where_it_gives(model: Model, shape: Floats) -> str:
    """The storey that drifts most in a shape, and which way."""
    terms = [floor.drift(axis) for floor in model.floors for axis in (0, 1)]
    drifts = np.abs(as_matrix(terms)(shape)).reshape(-1, 2) / model.storey_heights[:, None]
    storey, axis = np.unravel_index(drifts.argmax(), drifts.shape)
    return f"most of all in storey {storey + 1}" + f" along {'xy'[axis]}" * (model.dimension == 3)


def find_modes(backend: Backend, model: Model, count: int = USUAL_COUNT) -> ModeSet:
    respond = backend.flexibility(linearised(model, lambda role: role.in_modes))
    massive = model.nodes.mass > 0
    root = np.sqrt(model.nodes.mass[massive])

    def response(vector: Floats) -> Floats:
        loads = np.zeros(massive.shape)
        loads[massive] = root * vector
        return respond(loads)

    # Two more, since the last may be one of a pair with equal periods.
    values, vectors = _eigenpairs(lambda each: root * response(each)[massive], len(root), count + 2)
    if values[0] < -1e-6 * np.abs(values).max():
        where = _where_it_gives(model, response(vectors[:, 0]))
        raise AnalysisError(f"the structure is unstable under its weight, {where}")
    # What is left is the stretching of rigid links.
    kept = np.flatnonzero(values > 1e-5 * values[-1])[::-1][:count]
    shapes = np.array([response(vectors[:, index]) for index in kept])
    moved = model.in_space(shapes)[:, :, :3].reshape(len(kept), -1)
    shapes /= moved[np.arange(len(kept)), np.abs(moved).argmax(axis=1), None, None]
    return ModeSet(2 * np.pi * np.sqrt(values[kept]), shapes)
