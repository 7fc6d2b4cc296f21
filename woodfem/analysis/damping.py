"""Chooses the viscous damping of a time history, and works out what each mode gets of it.

Damping forces are alpha times the mass, plus each part's beta times its stiffness, times velocity.
One beta cannot give the same ratio to two directions whose periods differ. So the parts along each
direction have their own, and the two are solved for together.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from woodfem.analysis.modes import USUAL_COUNT, ModeSet, find_modes
from woodfem.analysis.opening import slower_swings
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.engines.interface import Backend, Damping
from woodfem.loading.plan import Shaking
from woodfem.model.model import Model
from woodfem.model.roles import Role
from woodfem.model.variants import linearised

# The share of the main mode's damping that follows the mass. 5/6 gives the same ratio at five times
# its frequency.
_ON_MASS = {"stiffness": 0.0, "mass": 1.0, "rayleigh": 5 / 6}
# More modes are sought until one moves this share of the mass, since long beams may bounce slowly.
_SEARCHES = ((USUAL_COUNT, 0.25), (30, 0.1), (150, 0.1))
# A mode that moves this share of the mass is a main one.
_MAIN = 0.25
# A main mode is warned of if it gets more or less than was asked for, by this factor.
_FAR_OFF = 1.5


@dataclass(frozen=True)
class Damped:
    damping: Damping
    modes: ModeSet
    period: float
    """That of the mode which the motion shakes most, in s."""
    ratios: list[float]
    """Of each mode."""
    assumptions: list[str]
    warnings: list[str]


def _shaken(model: Model, shaking: Shaking) -> list[int]:
    """The columns of `ModeSet.participation` along which the ground moves."""
    if model.dimension == 2:
        return [0]
    level = [axis for axis in (0, 1) if model.has_mass_along(axis)]
    return [axis for axis in level if shaking.ground[axis].any()] or level


def _main_mode(backend: Backend, model: Model, shaking: Shaking) -> tuple[ModeSet, int]:
    """Enough modes, and the slowest of those that move most mass along a shaken direction."""
    for count, enough in _SEARCHES:
        modes = find_modes(backend, model, count)
        shares = modes.participation(model)[:, _shaken(model, shaking)] ** 2
        is_last = len(modes.periods) < count or (count, enough) == _SEARCHES[-1]
        is_found = (shares.max(axis=0) > enough).all() or len(modes.periods) < count
        # While that much of the mass is left, another main mode may be among the rest.
        if is_found and (is_last or (shares.sum(axis=0) > 1 - _MAIN).all()):
            # Of two modes that move the same mass, the slower counts.
            best = shares.round(3).argmax(axis=0)
            mains = np.flatnonzero(shares.max(axis=1) >= _MAIN)
            kept = slice(max(USUAL_COUNT, best.max() + 1, mains.max(initial=0) + 1))
            return ModeSet(modes.periods[kept], modes.shapes[kept]), int(best.min())
    raise AnalysisError(f"none of the first {count} modes is a sway; check the beams and floors")


def _along(model: Model, heading: Floats) -> tuple[Floats, Floats]:
    """How far each node's and each connector's plane lies along a heading in plan, from 0 to 1.
    A floor serves both directions alike."""

    def of_planes(normals: Floats) -> Floats:
        return np.where(np.abs(normals[:, 2]) > 0.5, 0.5, 1 - (normals[:, :2] @ heading) ** 2)

    table = model.connectors
    connectors = of_planes(table.normal)
    walls = table.of(Role.WALL)
    connectors[walls] = (table.axis[walls, :2] @ heading) ** 2
    return of_planes(model.axes[:, 2]).round(6), connectors.round(6)


def _ratios(model: Model, modes: ModeSet, of_nodes: Floats, of_connectors: Floats) -> Floats:
    """The ratio that some betas give to each mode: the sum of beta·φ·K·φ, over 2·ω·φ·M·φ."""
    springs = model.springs
    counts = model.connectors.have(lambda role: role.in_modes)[springs.connector]
    stiffness = model.by_spring(lambda law: law.stiffness) * counts
    ratios = []
    for period, shape in zip(modes.periods, modes.shapes, strict=True):
        frequency = 2 * math.pi / period
        deformation = model.deformations(shape)
        force = stiffness * deformation
        # Members and sheets carry what is left of the inertia at their nodes by the springs.
        weighted = shape * of_nodes[:, None]
        inertia = frequency**2 * (model.nodes.mass * shape * weighted).sum()
        in_elements = inertia - force @ model.deformations(weighted)
        in_springs = (force * deformation) @ of_connectors[springs.connector]
        ratios.append(
            (in_elements + in_springs) / (2 * frequency * (model.nodes.mass * shape**2).sum())
        )
    return np.array(ratios)


def _betas(model: Model, modes: ModeSet, main: int, wanted: Floats) -> tuple[Floats, Floats]:
    """Those of the nodes and the connectors that give the main modes their `wanted` ratios."""
    is_damped = model.connectors.have(lambda role: role.is_damped)
    even = np.ones(len(model.nodes.position)), is_damped.astype(float)
    unit = _ratios(model, modes, *even)
    alone = wanted / unit
    if model.dimension == 3:
        participation = modes.participation(model)
        heading = participation[main] / np.linalg.norm(participation[main])
        across = (participation @ [-heading[1], heading[0]]) ** 2
        pair = [main, int(across.round(3).argmax())]
        nodes, connectors = _along(model, heading)
        along = _ratios(model, modes, nodes, connectors * is_damped)
        matrix = np.column_stack([along, unit - along])[pair]
        if across.max() > _MAIN / 2 and np.linalg.cond(matrix) < 1e4:
            first, second = betas = np.linalg.solve(matrix, wanted[pair])
            # Modes that work the same walls cannot be told apart, and would ask for absurd betas.
            if ((alone[pair] / 2 <= betas) & (betas <= 2 * alone[pair])).all():
                of_connectors = (second + (first - second) * connectors) * is_damped
                return second + (first - second) * nodes, of_connectors
    return alone[main] * even[0], alone[main] * even[1]


def _account(
    model: Model, shaking: Shaking, modes: ModeSet, ratios: Floats
) -> Iterator[tuple[str, bool]]:
    """Words for each main mode that is shaken, and whether its ratio is far from that asked for."""
    shares = (modes.participation(model)[:, _shaken(model, shaking)] ** 2).max(axis=1)
    for index in np.flatnonzero(shares >= min(_MAIN, shares.max())).tolist():
        words = f"{ratios[index]:.1%} in mode {index + 1} ({modes.periods[index]:.3g} s)"
        is_near = shaking.damping / _FAR_OFF <= ratios[index] <= shaking.damping * _FAR_OFF
        yield words, not is_near


def _of_modes(model: Model, modes: ModeSet, along: Floats) -> Floats:
    """From a factor along x and along y, that of each mode, by the way that it moves."""
    weights = modes.participation(model) ** 2 + 1e-12
    along = along if model.dimension == 3 else along[[model.direction]]
    return np.asarray(weights @ along / weights.sum(axis=1))


def _bouncing(backend: Backend, model: Model) -> float:
    """The frequency at which it bounces, in rad/s, by Rayleigh's method from its sag."""
    load = model.nodes.mass * model.influence(2)
    sag = backend.flexibility(linearised(model, lambda role: role.in_modes))(load)
    return math.sqrt((load * sag).sum() / (model.nodes.mass * sag**2).sum())


def _of_bouncing(shaking: Shaking, frequency: float, alpha: float, beta: float) -> tuple[str, bool]:
    """As `_account`, for a vertical motion."""
    ratio = alpha / (2 * frequency) + beta * frequency / 2
    words = f"{ratio:.1%} in the vertical bounce ({2 * math.pi / frequency:.3g} s)"
    return words, not shaking.damping / _FAR_OFF <= ratio <= shaking.damping * _FAR_OFF


def choose_damping(backend: Backend, model: Model, shaking: Shaking, shares: Floats) -> Damped:
    """`shares` are the `frequency_shares` of the structure."""
    modes, main = _main_mode(backend, model, shaking)
    # Each half of a swing has its own frequency, and the swing has the mean of their two ratios.
    on_stiffness = _of_modes(model, modes, shares.mean(axis=1))
    frequencies = 2 * np.pi / modes.periods / _of_modes(model, modes, (1 / shares).mean(axis=1))
    is_vertical = len(shaking.ground) > 2 and shaking.ground[2].any()
    bounce = _bouncing(backend, model) if is_vertical else 0.0
    only_bounces = is_vertical and not shaking.ground[:2].any()
    if shaking.damping_periods or only_bounces:
        if shaking.damping_periods:
            first, second = 2 * np.pi / np.array(shaking.damping_periods)
            beta = 2 * shaking.damping / (first + second)
            alpha = beta * first * second
        else:
            alpha = _ON_MASS[shaking.damping_type] * 2 * shaking.damping * bounce
            beta = (1 - _ON_MASS[shaking.damping_type]) * 2 * shaking.damping / bounce
        of_nodes = np.full(len(model.nodes.position), beta)
        of_connectors = beta * model.connectors.have(lambda role: role.is_damped)
    else:
        alpha = _ON_MASS[shaking.damping_type] * 2 * shaking.damping * frequencies[main]
        wanted = (shaking.damping - alpha / (2 * frequencies)).clip(min=0)
        wanted *= shaking.damping_type != "mass"
        of_nodes, of_connectors = _betas(model, modes, main, wanted / on_stiffness)
    # On its initial stiffness an open joint would drag as if it were shut.
    on_tangent = model.by_connector(model.by_spring(lambda law: law.opens)).sum(axis=1) > 0
    on_tangent |= shaking.damping_on == "tangent"
    ratios = on_stiffness * _ratios(model, modes, of_nodes, of_connectors)
    ratios += alpha / (2 * frequencies)
    account = [] if only_bounces else list(_account(model, shaking, modes, ratios))
    if is_vertical:
        account.append(_of_bouncing(shaking, bounce, alpha, float(of_nodes.mean())))
    assumptions = [f"While it is elastic, the damping is {', '.join(w for w, _ in account)}."]
    if slower := slower_swings(shares):
        assumptions.append(
            f"{slower} The damping is set on those swings, at one small drift. The weight holds "
            "more joints shut in a smaller one, so it may be a quarter more or less at others."
        )
    warnings = [
        f"The damping is {words}, which moves much of the mass, and not the {shaking.damping:.1%} "
        "asked for. That changes the response. Set damping_periods to the periods that matter."
        for words, is_far_off in account
        if is_far_off
    ]
    damping = Damping(float(alpha), of_nodes, of_connectors, on_tangent)
    period = 2 * math.pi / bounce if only_bounces else float(modes.periods[main])
    return Damped(damping, modes, period, ratios.tolist(), assumptions, warnings)
