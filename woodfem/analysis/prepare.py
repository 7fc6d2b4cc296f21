"""The trial runs that complete a model: they turn its nails, size its pretension and damp it."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from woodfem.analysis.damping import Damped, choose_damping
from woodfem.analysis.modes import ModeSet, find_modes
from woodfem.analysis.opening import frequency_shares, slower_swings
from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import AnalysisError
from woodfem.core.limits import LIMITS
from woodfem.elements import nails
from woodfem.engines.interface import ACTUATOR_STIFFNESS, Backend, Push, Shake, Solver, Steps
from woodfem.loading.plan import Plan, Shaking
from woodfem.model.behaviour import RIGID
from woodfem.model.model import Model
from woodfem.model.variants import linearised, released

LOAD_STEPS = (0.25, 0.5, 0.75, 1.0)
# Nails are turned to their slip at this drift, which is about where walls peak.
_TRIAL_DRIFT = 1 / 40
# In N, for the trial of a modal analysis, which has no tolerance of its own.
_TRIAL_TOLERANCE = 1.0
# Time steps in the first period. A small model can afford more.
_FINE = 100
_COARSE = 30
_TOO_COARSE = 12
_SMALL_MODEL = 200


@dataclass(frozen=True)
class Prepared:
    model: Model
    tolerance: float
    backbones: dict[int, tuple[Floats, Floats]]
    """For the laws of nails and of wall springs: deformations, and the force of a first loading."""
    targets: Floats
    """The displacement or the time of each step."""
    frames: Indices
    modes: ModeSet | None = None
    shake: Shake | None = None
    damping_ratios: tuple[float, ...] = ()
    """Of each mode."""


def preload_shares(model: Model) -> list[float]:
    """The share of the vertical load at each step. Any pretension has the first to itself."""
    shares = [0.0] * bool(model.connectors.prestrain.any())
    return [*shares, *LOAD_STEPS * bool(model.nodes.weight.any())]


def preload(solver: Solver, model: Model) -> Iterator[tuple[bool, Steps]]:
    """Apply pretension and vertical load. Yields each step, and whether it is the pretension."""
    for share in preload_shares(model):
        if (steps := solver.advance(np.array([share]))).is_stuck:
            reached = f"above {solver.present().at[0]:.0%} of the vertical load"
            raise AnalysisError(
                f"no equilibrium was found {reached if share else 'under the pretension'}"
            )
        yield not share, steps


def _loaded(backend: Backend, model: Model, tolerance: float) -> Solver:
    solver = backend.solver(model, tolerance, is_trial=True)
    for _ in preload(solver, model):
        pass
    return solver


def _pushed(backend: Backend, model: Model, tolerance: float, sway: float) -> Floats:
    """The displacements at some sway, or as near to it as a few quick steps can get."""
    solver = _loaded(backend, model, tolerance)
    solver.begin(Push())
    for target in sway * np.linspace(0, 1, 9)[1:, None] ** 1.5:
        if solver.advance(target, patient=False).is_stuck:
            break
    solver.present()
    return solver.displacement(0)


def _frequency_shares(backend: Backend, model: Model, tolerance: float) -> Floats:
    try:
        return frequency_shares(backend, model, partial(_loaded, backend, model, tolerance))
    except AnalysisError:  # The run itself will tell of a failed preload.
        return np.ones((2, 2))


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
    springs = model.by_spring(lambda law: law.stiffness)[model.springs.slot < 3]
    terms = [modulus * area / length, across, across * length / 2, sheets, springs]
    rounding = np.linalg.norm([ACTUATOR_STIFFNESS, *np.concatenate(terms)]) * reach * 1e-15
    cap = 0.1 * max(400, len(model.nodes.position)) ** 0.5  # The norm grows as this root does.
    return float(max(min(1e-4 * stiffness * min(reach, model.height / 300), cap), rounding))


def _size_pretension(backend: Backend, model: Model, tolerance: float) -> Model:
    """Jack the structure with the rods out; each is then short by that, plus its own stretch."""
    table = model.connectors
    if not len(tensioned := np.flatnonzero(table.pretension)):
        return model
    jacks = np.zeros(len(model.nodes.weight))
    np.add.at(jacks, table.nodes[tensioned], np.outer(table.pretension[tensioned], [-1, 1]))
    jacked = replace(released(model, tensioned), nodes=replace(model.nodes, weight=jacks))
    try:
        moved = _loaded(backend, jacked, tolerance).displacement(0)
    except AnalysisError:
        raise AnalysisError("the structure cannot carry the pretension") from None
    # The tie stretches, and so does the turnbuckle that draws it up.
    flexibility = [
        1 / model.laws[law].stiffness + 1 / RIGID.stiffness for law in table.springs[tensioned, 0]
    ]
    prestrain = np.zeros(len(table.nodes))
    prestrain[tensioned] = table.pretension[tensioned] * flexibility
    prestrain[tensioned] -= model.connector_slips(moved)[tensioned, 0]
    return replace(model, connectors=replace(table, prestrain=prestrain))


def _turn_nails(
    backend: Backend, model: Model, plan: Plan, tolerance: float, linear: Floats
) -> Model:
    model = nails.turned(model, [linear])
    # A linear run knows nothing of joints that open, and they turn the slip a long way.
    if not all(law.symmetric for law in model.laws):
        sways = np.unique(np.sign(plan.targets[plan.targets != 0])) * _TRIAL_DRIFT * model.height
        with contextlib.suppress(AnalysisError):  # The run itself will tell of a failed preload.
            for _ in range(2):
                states = [_pushed(backend, model, tolerance, sway) for sway in sways]
                model = nails.turned(model, states)
    # Nails that have been turned share the pretension differently.
    return _size_pretension(backend, model, tolerance)


def _backbones(backend: Backend, model: Model) -> dict[int, tuple[Floats, Floats]]:
    table = model.connectors
    slip = model.storey_heights.max() / 10 * np.linspace(0, 1, 400) ** 2
    chosen = np.r_[table.nailing(), np.flatnonzero(table.have(lambda role: role.has_backbone))]
    return {
        law: (slip, backend.spring_response(model.laws[law].material, slip))
        for law in np.unique(table.springs[chosen, 0]).tolist()
    }


def _for_shaking(prepared: Prepared, shaking: Shaking, damped: Damped) -> Prepared:
    model = prepared.model
    period = damped.period
    is_small = len(model.nodes.position) < _SMALL_MODEL or not model.parts
    wanted = shaking.time_step or period / (_FINE if is_small else _COARSE)
    parts = math.ceil(shaking.dt / wanted - 1e-9)
    if parts * shaking.ground.shape[1] > LIMITS["steps"]:
        raise AnalysisError(
            f"a first period of {period:.2g} s needs too many steps; check the weights"
        )
    times = np.arange(parts * (shaking.ground.shape[1] - 1) + 1) * (shaking.dt / parts)
    stored = min(max(shaking.frames - 4 - (model.dimension == 3), 2), len(times))
    frames = np.linspace(0, len(times) - 1, stored).round().astype(np.int64)
    notes = list(damped.assumptions)
    if shaking.time_step and not math.isclose(shaking.time_step, times[1], rel_tol=1e-3):
        notes.append(
            f"The time step is {times[1]:.3g} s, and not {shaking.time_step:g} s, so that it "
            f"divides the motion's own step of {shaking.dt:.3g} s."
        )
    if shaking.rest < 2 * period:
        notes.append(
            "The `rest` is shorter than two periods. So a residual drift may be in mid-swing, and "
            "a later peak, or a brittle collapse, may be missed."
        )
    warnings = list(damped.warnings)
    if times[1] > period / _TOO_COARSE:
        warnings.append(
            f"The time step of {times[1]:.3g} s is long beside the period of {period:.3g} s, so "
            "the peaks may be out by a tenth or more. Remove time_step, or make it shorter."
        )
    model = replace(
        model,
        assumptions=(*model.assumptions, *notes),
        warnings=(*model.warnings, *warnings),
    )
    # The last sample of the ground holds for ever, so a still one is added.
    return replace(
        prepared,
        model=model,
        targets=times,
        frames=frames,
        modes=damped.modes,
        shake=Shake(np.pad(shaking.ground, ((0, 0), (0, 1))), shaking.dt, damped.damping),
        damping_ratios=tuple(damped.ratios),
    )


def prepare(backend: Backend, model: Model, plan: Plan) -> Prepared:
    model = nails.with_spokes(model, backend.spring_response)
    if plan.modes:
        modes = find_modes(backend, model, plan.modes)
        if modes.first_sway(model) is None:
            warning = "None of these modes is a sway: they twist or bounce. Raise `count`."
            model = replace(model, warnings=(*model.warnings, warning))
        if slower := slower_swings(_frequency_shares(backend, model, _TRIAL_TOLERANCE)):
            warning = f"{slower} Use those longer periods with a spectrum."
            model = replace(model, warnings=(*model.warnings, warning))
        if model.columns and model.nodes.weight.any():
            note = "Modes do not show whether a post would buckle. A short pushover does."
            model = replace(model, assumptions=(*model.assumptions, note))
        return Prepared(model, 0.0, _backbones(backend, model), plan.targets, plan.frames, modes)
    if np.ptp(np.sign(np.diff(plan.targets))):
        model = nails.for_cycles(model)
    model = nails.for_edges(model)
    respond = backend.flexibility(linearised(model, lambda role: role.in_first_trial))
    linear = respond(model.vector([(model.control, model.direction, 1.0)]))
    stiffness = 1 / linear[model.control, model.direction]
    tolerance = plan.tolerance or _default_tolerance(model, plan, stiffness)
    model = _size_pretension(backend, model, tolerance)
    if nails.needs_turning(model):
        model = _turn_nails(backend, model, plan, tolerance, linear)
    prepared = Prepared(model, tolerance, _backbones(backend, model), plan.targets, plan.frames)
    if plan.shaking:
        shares = _frequency_shares(backend, model, tolerance)
        damped = choose_damping(backend, model, plan.shaking, shares)
        return _for_shaking(prepared, plan.shaking, damped)
    return prepared
