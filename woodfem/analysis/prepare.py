"""The trial runs that complete a model: they turn its nails and size its pretension."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.analysis import commands
from woodfem.analysis.commands import Load, Tags, execute
from woodfem.analysis.reading import NodeReader
from woodfem.analysis.spring import spring_response
from woodfem.analysis.stages import LOAD_STEPS, fit_actuator, preload
from woodfem.analysis.stepping import Stepper
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.loading.plan import Plan
from woodfem.model.behaviour import ALMOST_FREE, RIGID, elastic
from woodfem.model.model import Model

Alive = Callable[[], None]
# Nails are turned to their slip at this drift, which is about where walls peak.
_TRIAL_DRIFT = 1 / 40


@dataclass(frozen=True)
class Prepared:
    model: Model
    tolerance: float
    backbones: dict[int, tuple[Floats, Floats]]
    """For the laws of nails and of wall springs: deformations, and the force of a first loading."""


def _released(model: Model, connectors: Any) -> Model:
    """The model with some connectors all but taken out, and no pretension."""
    springs = model.connectors.springs.copy()
    springs[connectors] = np.where(springs[connectors] >= 0, len(model.laws), -1)
    prestrain = 0 * model.connectors.prestrain
    table = replace(model.connectors, springs=springs, prestrain=prestrain)
    return replace(model, connectors=table, laws=(*model.laws, ALMOST_FREE))


def linearised(model: Model, *without: str) -> Model:
    """The model with every gap closed and every spring elastic, less some sets of connectors."""
    model = _released(model, model.connectors_in(*without))
    return replace(model, laws=tuple(elastic(law.stiffness) for law in model.laws))


def start_trial(opensees: Any, model: Model, tolerance: float, loads: Sequence[Load] = ()) -> Tags:
    tags = Tags(model)
    opensees.wipe()
    execute(opensees, commands.structure(model, tags))
    if loads:
        execute(opensees, commands.pattern(model, tags, 1, loads))
    # SparseSYM reads past its arrays each time it is set up, so it is kept for the main run.
    execute(opensees, commands.solver(tolerance, "UmfPack"))
    return tags


def _linear_response(opensees: Any, model: Model) -> Floats:
    """Displacements under a lateral load of 1 N, with joints closed and sheets apart."""
    linear = linearised(model, "P-delta", "sheet bearing")
    tags = start_trial(opensees, linear, 1.0, [(model.control, model.direction, 1.0)])
    opensees.algorithm("Linear")
    opensees.setTime(1.0)
    if opensees.analyze(1) != 0:
        raise AnalysisError("the linear stiffness matrix is singular")
    return NodeReader(model, tags)(opensees.nodeDisp)


def _orient_nails(model: Model, displacements: Sequence[Floats]) -> Model:
    """Turn each pair to suit its slip in all the states. Slip along either spring suits it."""
    nails = model.connectors_in("nails")
    frame, sheet = model.connectors.nodes[nails].T
    slip = np.array([(each[sheet, :2] - each[frame, :2]) @ [1, 1j] for each in displacements])
    # Angles that differ by a quarter turn are the same here, so four times the angle is averaged.
    mean = (np.abs(slip) * np.exp(4j * np.angle(slip))).sum(axis=0)
    # A nail at the centre of rotation has no direction but that of rounding.
    moves = np.abs(mean) > 1e-4 * np.abs(mean).max(initial=0)
    axis, angle = model.connectors.axis.copy(), np.angle(mean[moves]) / 4
    axis[nails[moves], :2] = np.column_stack([np.cos(angle), np.sin(angle)])
    return replace(model, connectors=replace(model.connectors, axis=axis))


def _pushed(opensees: Any, model: Model, tolerance: float, sway: float, alive: Alive) -> Floats:
    """The displacements at some sway, or as near to it as a few quick steps can get."""
    tags = start_trial(opensees, model, tolerance)
    stepper = Stepper(opensees, tolerance, alive)
    for _ in preload(opensees, model, tags, stepper):
        pass
    fit_actuator(opensees, model, tags, stepper)
    for share in np.linspace(0, 1, 9)[1:] ** 1.5:
        if not stepper.advance(float(share * sway), patient=False):
            break
    return NodeReader(model, tags)(opensees.nodeDisp)


def _default_tolerance(model: Model, plan: Plan, stiffness: float) -> float:
    """1e-4 of the elastic force at a small drift, with a cap, but above any rounding."""
    reach = float(np.abs(plan.targets).max())
    modulus, shear_modulus, area, inertia, shear_area = model.beams.section.T
    length = np.linalg.norm(np.diff(model.nodes.position[model.beams.nodes], axis=1), axis=(1, 2))
    shear = np.divide(
        1, shear_modulus * shear_area, out=np.zeros_like(area), where=shear_modulus > 0
    )
    across = 1 / (length**3 / (12 * modulus * inertia) + length * shear)
    sheets = model.membranes.section[:, :3].max(axis=1) * model.membranes.section[:, 4] * 10
    springs = model.law_values([abs(law.stiffness) for law in model.laws], 0)[:, :3].ravel()
    terms = [modulus * area / length, across, across * length / 2, sheets, springs]
    rounding = np.linalg.norm([commands.ACTUATOR_STIFFNESS, *np.concatenate(terms)]) * reach * 1e-15
    cap = 0.1 * max(400, len(model.nodes.position)) ** 0.5  # The norm grows as this root does.
    return float(max(min(1e-4 * stiffness * min(reach, model.height / 300), cap), rounding))


def _size_pretension(opensees: Any, model: Model, tolerance: float) -> Model:
    """Jack the structure with the rods out; each is then short by that, plus its own stretch."""
    table = model.connectors
    tensioned = np.flatnonzero(table.pretension)
    pull = table.axis * table.pretension[:, None]
    loads = [
        (node, model.up, sign * pull[index, model.up])
        for index in tensioned
        for node, sign in zip(table.nodes[index], (1, -1), strict=True)
    ]
    tags = start_trial(opensees, _released(model, tensioned), tolerance, loads)
    stepper = Stepper(opensees, tolerance)
    if not all(stepper.advance(share) for share in LOAD_STEPS):
        raise AnalysisError("the structure cannot carry the pretension")
    shortening = -model.deformations(NodeReader(model, tags)(opensees.nodeDisp))[tensioned, 0]
    stiffness = [model.laws[law].stiffness for law in table.springs[tensioned, 0]]
    prestrain = np.zeros(len(table.nodes))
    flexibility = np.reciprocal(stiffness) + 1 / RIGID.stiffness  # The tie and its turnbuckle.
    prestrain[tensioned] = table.pretension[tensioned] * flexibility + shortening
    return replace(model, connectors=replace(table, prestrain=prestrain))


def backbones(opensees: Any, model: Model) -> dict[int, tuple[Floats, Floats]]:
    found = {}
    for index in np.unique(
        model.connectors.springs[model.connectors_in("nails", "walls"), 0]
    ).tolist():
        law = model.laws[index]
        slip = (
            np.diff([0, *(floor.level for floor in model.floors)]).max()
            / 10
            * np.linspace(0, 1, 400) ** 2
        )
        found[index] = slip, spring_response(opensees, law.material, slip)
    return found


def prepare(opensees: Any, model: Model, plan: Plan, alive: Alive) -> Prepared:
    displacement = _linear_response(opensees, model)
    tolerance = plan.tolerance or _default_tolerance(
        model, plan, 1 / displacement[model.control, model.direction]
    )
    if model.connectors.pretension.any():
        model = _size_pretension(opensees, model, tolerance)
    if model.orient_nails and len(model.connectors_in("nails")):
        model = _orient_nails(model, [displacement])
        # A linear run knows nothing of joints that open, and they turn the slip a long way.
        if not all(law.symmetric for law in model.laws):
            sways = (
                np.unique(np.sign(plan.targets[plan.targets != 0])) * _TRIAL_DRIFT * model.height
            )
            with contextlib.suppress(
                AnalysisError
            ):  # The run itself will tell of a failed preload.
                for _ in range(2):
                    states = [_pushed(opensees, model, tolerance, sway, alive) for sway in sways]
                    model = _orient_nails(model, states)
        if model.connectors.pretension.any():  # Nails that have been turned share it differently.
            model = _size_pretension(opensees, model, tolerance)
    first_loadings = backbones(opensees, model)
    opensees.wipe()
    return Prepared(model, tolerance, first_loadings)
