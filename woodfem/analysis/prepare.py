"""The trial runs that complete a model: they turn its nails and size its pretension."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.analysis import commands
from woodfem.analysis.commands import Tags, execute
from woodfem.analysis.stepping import Stepper
from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import AnalysisError
from woodfem.loading.plan import Plan
from woodfem.model.behaviour import ALMOST_FREE, elastic
from woodfem.model.model import Model

LOAD_STEPS = (0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True)
class Prepared:
    model: Model
    tolerance: float


def read_displacements(opensees: Any, tags: Tags, only: Indices | None = None) -> Floats:
    """x, y and rotation of every node, or of some with zeros for the rest."""
    displacement = np.zeros((len(tags.nodes), 3))
    nodes = range(len(tags.nodes)) if only is None else only.tolist()
    displacement[nodes] = [[*opensees.nodeDisp(tags.nodes[node]), 0.0][:3] for node in nodes]
    return displacement


def _released(model: Model, connectors: Any) -> Model:
    """The model with some connectors all but taken out."""
    springs = model.connectors.springs.copy()
    springs[connectors] = np.where(springs[connectors] >= 0, len(model.laws), -1)
    table = replace(model.connectors, springs=springs)
    return replace(model, connectors=table, laws=(*model.laws, ALMOST_FREE))


def _start_trial(opensees: Any, model: Model, loads: Any, tolerance: float) -> Tags:
    tags = Tags(model)
    opensees.wipe()
    execute(opensees, commands.structure(model, tags))
    execute(opensees, commands.pattern(1, [(tags.nodes[node], x, y) for node, x, y in loads]))
    # Freeing a SparseSYM system can corrupt the heap, so trials that are wiped do not use it.
    execute(opensees, commands.solver(tolerance, "UmfPack"))
    return tags


def _linear_response(opensees: Any, model: Model) -> Floats:
    """Displacements under a lateral load of 1 N, with joints closed and sheets apart."""
    linear = _released(model, model.connectors_in("P-delta", "sheet bearing"))
    linear = replace(linear, laws=tuple(elastic(law.stiffness) for law in linear.laws))
    tags = _start_trial(opensees, linear, [(model.control, 1.0, 0.0)], 1.0)
    opensees.algorithm("Linear")
    opensees.setTime(1.0)
    if opensees.analyze(1) != 0:
        raise AnalysisError("the linear stiffness matrix is singular")
    return read_displacements(opensees, tags)


def _orient_nails(model: Model, displacement: Floats) -> Model:
    nails = model.connectors_in("nails")
    slip = model.deformations(displacement)[nails, :2]
    size = np.hypot(*slip.T)
    # A nail at the centre of rotation has no direction but that of rounding.
    moves = size > 1e-4 * size.max(initial=0)
    axis = model.connectors.axis.copy()
    axis[nails[moves]] = slip[moves] / size[moves, None]
    return replace(model, connectors=replace(model.connectors, axis=axis))


def _default_tolerance(model: Model, plan: Plan, stiffness: float) -> float:
    """1e-5 of the elastic force at a small drift and at most 0.2 N, but above any rounding."""
    reach = float(np.abs(plan.targets).max())
    modulus, shear_modulus, area, inertia = model.beams.section.T
    length = np.linalg.norm(np.diff(model.nodes.position[model.beams.nodes], axis=1), axis=(1, 2))
    shear = np.divide(1.2, shear_modulus * area, out=np.zeros_like(area), where=shear_modulus > 0)
    across = 1 / (length**3 / (12 * modulus * inertia) + length * shear)
    sheets = model.membranes.section[:, :3].max(axis=1) * model.membranes.section[:, 4] * 10
    terms = [modulus * area / length, across, across * length / 2, sheets]
    rounding = np.linalg.norm([commands.ACTUATOR_STIFFNESS, *np.concatenate(terms)]) * reach * 1e-15
    return float(max(min(1e-5 * stiffness * min(reach, model.height / 300), 0.2), rounding))


def _size_pretension(opensees: Any, model: Model, tolerance: float) -> Model:
    """Jack the structure with the rods out; each is then short by that, plus its own stretch."""
    table = model.connectors
    tensioned = np.flatnonzero(table.pretension)
    pull = table.axis * table.pretension[:, None]
    loads = [
        (node, *(sign * pull[index]))
        for index in tensioned
        for node, sign in zip(table.nodes[index], (1, -1), strict=True)
    ]
    tags = _start_trial(opensees, _released(model, tensioned), loads, tolerance)
    stepper = Stepper(opensees, tolerance)
    if not all(stepper.advance(share) for share in LOAD_STEPS):
        raise AnalysisError("the structure cannot carry the pretension")
    shortening = -model.deformations(read_displacements(opensees, tags))[tensioned, 0]
    stiffness = [model.laws[law].stiffness for law in table.springs[tensioned, 0]]
    prestrain = np.zeros(len(table.nodes))
    prestrain[tensioned] = table.pretension[tensioned] / stiffness + shortening
    return replace(model, connectors=replace(table, prestrain=prestrain))


def prepare(opensees: Any, model: Model, plan: Plan) -> Prepared:
    displacement = _linear_response(opensees, model)
    tolerance = plan.tolerance or _default_tolerance(
        model, plan, 1 / displacement[model.control, 0]
    )
    if model.orient_nails:
        model = _orient_nails(model, displacement)
    if model.connectors.pretension.any():
        model = _size_pretension(opensees, model, tolerance)
    opensees.wipe()
    return Prepared(model, tolerance)
