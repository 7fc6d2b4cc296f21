"""Running a description, and putting it in a user's domain. Wall models are fitted first."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

from woodfem.analysis.convergence import with_convergence, with_finer_steps
from woodfem.analysis.cross_check import cross_checked
from woodfem.analysis.result import Result, details_of, with_details
from woodfem.analysis.room import size_of_results
from woodfem.analysis.run import never_started, prepared, run_model
from woodfem.core.claims import check_room, check_writable
from woodfem.core.description import with_scaled
from woodfem.core.errors import InputError, located
from woodfem.core.interrupts import interrupts_held
from woodfem.core.units import convert
from woodfem.design.dispatch import every_design, with_simulated_peak
from woodfem.elements.friction import rubbing
from woodfem.engines.opensees.domain import DomainTags, add_model, domain_dimension, domain_is_empty
from woodfem.engines.registry import choose
from woodfem.fitting.equivalent import built_to_run
from woodfem.loading.plan import Plan
from woodfem.model import variants
from woodfem.model.model import Model
from woodfem.model.plane import Plane, heading, lying, upright
from woodfem.structures.base import Structure, keys_as_run
from woodfem.structures.kinds import build

_TO_MAKE_IT_3D = (
    'Make it 3D with ops.model("basic", "-ndm", 3, "-ndf", 6), since ops.wipe() keeps the last '
    "builder."
)
_UNASKED_SPACE = (
    "The domain is empty and its builder is 3D, so the structure is built in space, with z up. "
    'ops.wipe() keeps the last builder: for a plane domain, call ops.model("basic", "-ndm", 2, '
    '"-ndf", 3) first. If space is meant, say so with at=(x, y, z).'
)
_FROZEN_FRICTION = (
    "A domain cannot make friction follow its contact, so the strength may be far off. Call "
    "follow_contacts() on the returned tags after every step, as woodfem's own runs do."
)


def run(
    structure: Structure,
    *,
    curve_only: bool = False,
    progress: Callable[[int, int], None] | None = None,
    engine: str = "auto",
    cross_check: bool = False,
    converge: bool = False,
    checkpoints: str | PathLike[str] | None = None,
    resume: bool = False,
) -> Result:
    """Analyse a structure.

    Bad input raises InputError. An analysis that stops early, even by Ctrl-C, raises nothing: it
    returns what was reached, with `status == "stopped"`.

    Args:
        structure: What `load` returns, or a description such as `SheathedWall(...)`.
        curve_only: Keep only the curve, and not the nails, members and sheets.
        progress: Called as `progress(done, total)` for each step.
        engine: "native", "opensees", or "auto", which is native unless a law has no kernel.
        cross_check: Run both engines, and put their difference in `details["cross_check"]`.
        converge: Run it again with finer steps, and with half its `mesh_size`, and put what moved
            in `details["convergence"]`.
        checkpoints: A folder in which the native engine saves its state every few seconds. It is
            refused if its disk has no room for the results.
        resume: Go on from the checkpoint in that folder, to the answer of an unbroken run.

    Returns:
        A `StaticResult`, `ModalResult` or `TransientResult`, in N, mm, s and rad.

    Example:
        >>> wall = woodfem.load("examples/house-wall.toml")
        >>> result = woodfem.run(wall.replace(analysis=woodfem.Pushover(to="1/120 rad")))
        >>> print(f"{result.status}: {result.peak_force / 1000:.1f} kN")
        completed: 4.5 kN
    """
    choose(engine, ())
    folder = None if checkpoints is None else Path(checkpoints)
    if folder:
        check_writable(folder)
    elif resume:
        raise InputError("needs `checkpoints`, the folder to go on from.", "resume")
    try:
        model, plan = built_to_run(structure)
    except KeyboardInterrupt:
        with interrupts_held(until_repeated=True):
            return never_started(*build(structure), keys_as_run(structure), engine)
    if cross_check:
        choose("native", model.laws)  # A law that it lacks is refused before anything has run.
    options: dict[str, Any] = {"curve_only": curve_only, "progress": progress, "engine": engine}
    if folder:
        check_room(folder, size_of_results(model, plan, curve_only))
        options |= {"checkpoints": folder, "resume": resume}
    result = run_model(model, plan, keys_as_run(structure), **options)
    with interrupts_held():
        if not curve_only and (designs := every_design(structure)):
            result = with_simulated_peak(with_details(result, code_designs=designs))
    if converge and details_of(result).stop_cause != "interrupt":
        result = _converged(result, structure, model, plan)
    return cross_checked(result, model, plan) if cross_check else result


def _converged(result: Result, structure: Structure, model: Model, plan: Plan) -> Result:
    engine = details_of(result).engine
    finer = {}
    try:
        if stepped := with_finer_steps(plan, result):
            finer["step"] = run_model(model, stepped, {}, curve_only=True, engine=engine)
        is_interrupted = any(details_of(each).stop_cause == "interrupt" for each in finer.values())
        is_meshed = len(model.membranes.nodes) and not is_interrupted
        if is_meshed:
            meshed, _ = built_to_run(with_scaled(structure, "mesh_size", 0.5))
            if len(meshed.membranes.nodes) > len(model.membranes.nodes):
                finer["mesh"] = run_model(meshed, plan, {}, curve_only=True, engine=engine)
    except (InputError, KeyboardInterrupt) as error:  # The run itself must not be lost.
        cause = str(error) or "it was interrupted."
        warning = f"A finer run could not be made, so convergence is not shown: {cause}"
        result = replace(result, warnings=[*result.warnings, warning])
    return with_convergence(result, finer)


def _placement(at: Sequence[float | str], angle: float, is_level: bool, dimension: int) -> Plane:
    if isinstance(angle, bool) or not isinstance(angle, Real) or not abs(angle) < 1e6:
        raise InputError("give a number of degrees.", "angle")
    if isinstance(at, str) or not hasattr(at, "__len__") or len(at) not in (2, 3):
        raise InputError("give (x, y) or (x, y, z), in mm.", "at")
    with located("at"):
        x, y, z = (convert(each, "mm") for each in (*at, 0.0)[:3])
    if dimension == 3:
        return (lying if is_level else upright)((x, y, z), angle)
    if z:
        raise InputError(f"the domain is plane, with y up, so it has no z. {_TO_MAKE_IT_3D}", "at")
    if angle % (360 if is_level else 180):
        problem = "the domain is plane, so it can only be 0, or 180 for a wall."
        raise InputError(f"{problem} {_TO_MAKE_IT_3D}", "angle")
    return Plane((x, y, 0.0), heading(angle))


def add_to_domain(
    structure: Structure,
    *,
    offset: int = 0,
    at: Sequence[float | str] = (0.0, 0.0),
    angle: float = 0.0,
    supports: bool = True,
) -> DomainTags:
    """Add a structure to the current OpenSeesPy domain.

    Nothing is wiped, no load or analysis is defined, and the builder is left as it was found.
    A tag that is in use raises InputError before anything is added. What a domain cannot hold
    gives a UserWarning.

    Args:
        structure: Any description.
        offset: Every tag lies above this.
        at: Where its origin goes, in mm. In a 2D domain y is up, and in a 3D one z is.
        angle: Degrees about the vertical, from the domain's x towards its y, to the structure's x.
        supports: With False, the nodes of `node_sets["supports"]` are free for you to tie.

    Returns:
        The tags of its nodes and elements, by name.

    Example:
        >>> ops = woodfem.import_opensees()
        >>> ops.wipe()
        >>> tags = woodfem.add_to_domain(woodfem.load("examples/house-wall.toml"), offset=1000)
        >>> ops.nodeCoord(tags.node("post 1 foot"))
        [0.0, 0.0]
    """
    if isinstance(offset, bool) or not isinstance(offset, int) or not 0 <= offset < 2e9:
        raise InputError("must be a whole number from 0 to two thousand million.", "offset")
    model, plan = built_to_run(structure)
    if model.dimension == 3 and domain_dimension() == 2:
        raise InputError(
            f"this structure stands in space, and the domain is plane. {_TO_MAKE_IT_3D}"
        )
    wants_space = bool(angle) or (hasattr(at, "__len__") and len(at) == 3)
    dimension = max(model.dimension, domain_dimension() or 2 + wants_space)
    plane = _placement(at, angle, structure._lies_level or model.dimension == 3, dimension)
    # The analysis is the user's. A plan for modes would leave the ties slack and nails unturned.
    completed = prepared(model, replace(plan, modes=0, shaking=None)).model
    cautions = list(completed.warnings)
    if dimension > model.dimension and not wants_space and domain_is_empty():
        cautions.append(_UNASKED_SPACE)
    if len(rubbing(completed).springs):
        cautions.append(_FROZEN_FRICTION)
    placed = variants.placed(completed, plane, dimension)
    placed = placed if supports else variants.unsupported(placed)
    tags = add_model(placed, offset, model.nodes.supports, is_loose=model.dimension == 2)
    for caution in cautions:
        warnings.warn(caution, stacklevel=2)
    return tags
