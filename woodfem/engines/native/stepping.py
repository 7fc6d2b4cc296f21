"""Steps from one equilibrium to the next, divided where they stray or fail."""

import math
from typing import NamedTuple

from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.engines.native.compiling import entry, kernel
from woodfem.engines.native.equilibrium import (
    BOLD,
    IS_STALE,
    SECOND,
    WARY,
    Problem,
    add,
    dot,
    evaluate,
    find_equilibrium,
    put,
)
from woodfem.engines.native.factor import Rows, multiply, multiply_symmetric
from woodfem.engines.native.step_size import (
    HAS_JUMPED,
    StepLimits,
    force_after,
    keep,
    next_stop,
    resize,
    step_error,
)

_ITERATIONS, _PATIENT_ITERATIONS, _HALVINGS = 150, 1500, 5
_WARY_ITERATIONS = 300
# The smallest step is accepted, and recorded, with up to this many times the tolerance.
_LOOSEST = 3000
# In place of an unbalanced force, for a step that is to be tried again in shorter ones.
_TAKEN_BACK = -1.0
TIME, LAST_STEP, INPUT, DAMPED, STRAIN, KINETIC, RETRIED, FACTORISED_STEP = range(8)


class Loading(NamedTuple):
    held: Floats
    patterns: Floats
    """(patterns, equations)."""
    ground: Floats
    """(patterns, samples): the factor on each while shaking. With no samples, it is the time."""
    dt: float
    stiffness: Rows
    damping: Rows
    mass: Floats
    beta: Floats
    """For each nonlinear spring, its dashpot over its stiffness."""
    damps_tangent: Flags
    origin: float
    """Where the load point was when the push began."""


class Motion(NamedTuple):
    """The state that was last committed. The rest of it is the springs' memory."""

    displacement: Floats
    velocity: Floats
    acceleration: Floats
    last_increment: Floats
    forces: Floats
    """(3, equations): the earthquake's load, the damping, and the resistance less held loads."""
    deformation: Floats
    slope: Floats
    totals: Floats
    sizing: Floats
    """What `step_size` carries from one step to the next."""
    foreseen: Floats
    """Room for the move of each spring, were a step to go on as the last."""


class Limits(NamedTuple):
    tolerance: float
    patient: bool
    translations: Indices
    farthest: float
    """A translation beyond this means that something has fallen."""
    steps: StepLimits


class Record(NamedTuple):
    """One row for each step."""

    at: Floats
    displacement: Floats
    acceleration: Floats
    spring_force: Floats
    energy: Floats
    unbalance: Floats


@kernel
def _load(loading: Loading, time: float, factor: float, vector: Floats) -> None:
    samples = loading.ground.shape[1]
    for index in range(len(loading.patterns)):
        size = time
        if samples:
            place, ground = min(time / loading.dt, samples - 1), loading.ground[index]
            before = min(int(place), samples - 2)
            size = ground[before] + (place - before) * (ground[before + 1] - ground[before])
        add(vector, factor * size, loading.patterns[index])


@kernel
def _pose(problem: Problem, loading: Loading, motion: Motion, time: float) -> None:
    """Set up a step. While shaking it is one of Newmark's average acceleration."""
    step, springs, known = time - motion.totals[TIME], problem.springs, problem.known
    multiply_symmetric(loading.stiffness, motion.displacement, known)
    add(known, -1.0, loading.held)
    _load(loading, time, -1.0, known)
    put(springs.deformation, 1.0, motion.deformation)
    problem.increment[:] = 0.0
    # To repeat a jump would carry more springs over their peaks than really go.
    last = 0.0 if motion.sizing[HAS_JUMPED] else motion.totals[LAST_STEP]
    put(problem.direction, step / last if step * last > 0 else 0.0, motion.last_increment)
    if not loading.ground.shape[1]:
        return
    put(problem.linear.value, 1.0, loading.stiffness.value)
    add(problem.linear.value, 2 / step, loading.damping.value)
    multiply_symmetric(loading.damping, motion.velocity, problem.product)
    add(known, -1.0, problem.product)
    for row in range(len(known)):
        mass = loading.mass[row]
        problem.linear.value[problem.linear.start[row + 1] - 1] += 4 / step**2 * mass
        known[row] -= mass * (4 / step * motion.velocity[row] + motion.acceleration[row])
    multiply(springs.deforming, motion.velocity, springs.drag)
    for index in range(len(springs.law)):
        slope = motion.slope[index] if loading.damps_tangent[index] else springs.initial[index]
        dashpot = loading.beta[index] * max(slope, 0.0)  # A falling branch feeds no energy in.
        springs.dashpot[index] = 2 / step * dashpot
        springs.drag[index] = -dashpot * (
            2 / step * motion.deformation[index] + springs.drag[index]
        )
    problem.counts[IS_STALE] |= abs(step - motion.totals[FACTORISED_STEP]) > 1e-6 * step
    motion.totals[FACTORISED_STEP] = step


@kernel
def _account(problem: Problem, loading: Loading, motion: Motion, time: float) -> None:
    """Move the velocities on, and add the work of each force by the trapezoidal rule."""
    step, springs, moved = time - motion.totals[TIME], problem.springs, problem.increment
    kinetic = 0.0
    for row in range(len(moved)):
        velocity = 2 / step * moved[row] - motion.velocity[row]
        change = 2 / step * (velocity - motion.velocity[row])
        motion.velocity[row], motion.acceleration[row] = velocity, change - motion.acceleration[row]
        kinetic += loading.mass[row] * velocity**2 / 2
    motion.totals[KINETIC] = kinetic
    for kind in range(3):
        motion.totals[INPUT + kind] += dot(motion.forces[kind], moved) / 2
    load, damping, resistance = motion.forces[0], motion.forces[1], motion.forces[2]
    load[:] = 0.0
    _load(loading, time, 1.0, load)
    multiply_symmetric(loading.damping, motion.velocity, damping)
    multiply_symmetric(loading.stiffness, motion.displacement, resistance)
    add(resistance, -1.0, loading.held)
    start, column, weight = springs.deforming
    for index in range(len(springs.law)):
        drag = springs.dashpot[index] * springs.deformation[index] + springs.drag[index]
        for place in range(start[index], start[index + 1]):
            damping[column[place]] += weight[place] * drag
            resistance[column[place]] += weight[place] * springs.force[index]
    for kind in range(3):
        motion.totals[INPUT + kind] += dot(motion.forces[kind], moved) / 2


@kernel
def _commit(problem: Problem, loading: Loading, motion: Motion, time: float, commit: bool) -> None:
    evaluate(problem, 0.0, commit)
    add(motion.displacement, 1.0, problem.increment)
    put(motion.last_increment, 1.0, problem.increment)
    springs = problem.springs
    put(motion.slope, 1.0, springs.slope)
    for index in range(len(springs.law)):
        if springs.form[index] > SECOND:  # A nail is damped by its slope along its last move.
            x = springs.deformation[index] - motion.deformation[index]
            y = springs.deformation[index + 1] - motion.deformation[index + 1]
            work = springs.slope[index] * x * x + springs.slope[index + 1] * y * y
            if x or y:
                along = (work + 2 * springs.coupling[index] * x * y) / (x * x + y * y + 1e-300)
                motion.slope[index] = motion.slope[index + 1] = along
    put(motion.deformation, 1.0, springs.deformation)
    if loading.ground.shape[1]:
        _account(problem, loading, motion, time)
    motion.totals[LAST_STEP], motion.totals[TIME] = time - motion.totals[TIME], time


@kernel
def _has_fallen(displacement: Floats, limits: Limits) -> bool:
    farthest = 0.0
    for equation in limits.translations:
        farthest = max(farthest, abs(displacement[equation]))
    return limits.farthest < farthest < math.inf


@kernel
def _rounding(problem: Problem, loading: Loading, motion: Motion) -> float:
    """The unbalanced force that cannot be told from zero. Iteration alone would not see it."""
    total, (start, _, value) = 0.0, loading.stiffness
    for row in range(len(motion.displacement)):
        moved = motion.displacement[row] + problem.increment[row]
        total += (value[start[row + 1] - 1] * moved) ** 2
    return 1e-16 * math.sqrt(total)


@kernel
def _reach(
    problem: Problem, loading: Loading, motion: Motion, target: float, limits: Limits
) -> float:
    """Returns the worst unbalanced force that missed the tolerance: 0 if none, inf if stuck."""
    start, done, halvings, worst = motion.totals[TIME], 0.0, 0, 0.0
    tolerance = limits.tolerance
    while done < 1 and not _has_fallen(motion.displacement, limits):
        share = min(done + 0.5**halvings, 1.0)
        time = target if share == 1 else start + share * (target - start)
        is_last_resort = limits.patient and halvings == _HALVINGS
        iterations = _PATIENT_ITERATIONS if is_last_resort else _ITERATIONS
        is_unloading = (time - motion.totals[TIME]) * motion.totals[LAST_STEP] < 0
        _pose(problem, loading, motion, time)
        norm = find_equilibrium(
            problem, tolerance, iterations, limits.farthest, is_unloading, BOLD, done < 0
        )
        norm = max(norm, _rounding(problem, loading, motion))
        # A part that is falling may have no equilibrium. The analysis reports the fall.
        is_falling = (
            is_last_resort and math.isfinite(norm) and _has_fallen(problem.increment, limits)
        )
        if is_falling or norm <= tolerance * (_LOOSEST if is_last_resort else 1):
            _commit(problem, loading, motion, time, done >= 0)
            done, worst = share, max(worst, norm if norm > tolerance else 0.0)
        elif halvings == _HALVINGS:
            return math.inf
        else:
            motion.totals[RETRIED] += halvings == 0
            halvings, problem.counts[IS_STALE] = halvings + 1, 1
    return worst


@kernel
def _try_step(
    problem: Problem, loading: Loading, motion: Motion, time: float, limits: Limits, commit: bool
) -> float:
    """One step of a push. It returns as `_reach` does, or takes the step back."""
    sizing = motion.sizing
    step = time - motion.totals[TIME]
    may_divide = abs(step) > 1.001 * limits.steps.shortest
    is_unloading = step * motion.totals[LAST_STEP] < 0
    has_line = step * motion.totals[LAST_STEP] > 0 and not sizing[HAS_JUMPED]
    _pose(problem, loading, motion, time)
    multiply(problem.springs.deforming, problem.direction, motion.foreseen)
    # Only the shortest step is kept if it jumps, and it must stop in the nearest equilibrium.
    strides = BOLD if may_divide else WARY
    iterations = _ITERATIONS if may_divide else _WARY_ITERATIONS
    norm = find_equilibrium(
        problem, limits.tolerance, iterations, limits.farthest, is_unloading, strides, not commit
    )
    if not max(norm, _rounding(problem, loading, motion)) <= limits.tolerance:
        problem.counts[IS_STALE] = 1
        motion.totals[RETRIED] += may_divide
        resize(sizing, limits.steps, step, math.inf)
        return _TAKEN_BACK if may_divide else math.inf
    force = force_after(problem, loading.patterns[0], motion.displacement, loading.origin + time)
    error = 0.0
    if has_line:
        error = step_error(
            problem, sizing, limits.steps, motion.deformation, motion.foreseen, step, force
        )
        resize(sizing, limits.steps, step, error)
    if error > 1 and may_divide:
        return _TAKEN_BACK
    _commit(problem, loading, motion, time, commit)
    keep(sizing, step, force, error)
    return 0.0


@entry
def advance(
    problem: Problem,
    loading: Loading,
    motion: Motion,
    targets: Floats,
    limits: Limits,
    record: Record,
) -> int:
    """Returns the number of rows recorded. It ends early if they are full, if it is stuck, or if a
    part has moved far."""
    reached = 0
    for row in range(len(record.at)):
        time = targets[reached]
        unbalance = _TAKEN_BACK if limits.steps.shortest < math.inf else math.inf
        while unbalance == _TAKEN_BACK:
            now = motion.totals[TIME]
            last = motion.totals[LAST_STEP]
            time = next_stop(motion.sizing, limits.steps, now, targets[reached], last)
            unbalance = _try_step(problem, loading, motion, time, limits, row >= 0)
        if unbalance == math.inf:
            unbalance = _reach(problem, loading, motion, time, limits)
            motion.sizing[HAS_JUMPED] = limits.steps.shortest < math.inf
        reached += time == targets[reached]
        record.unbalance[row] = unbalance
        record.at[row] = motion.totals[TIME]
        put(record.displacement[row], 1.0, motion.displacement)
        put(record.acceleration[row], 1.0, motion.acceleration)
        put(record.energy[row], 1.0, motion.totals[INPUT:])
        if record.unbalance[row] == math.inf:
            put(problem.springs.deformation, 1.0, motion.deformation)
            problem.springs.direction[:] = 0.0
            evaluate(problem, 0.0, row < 0)
        put(record.spring_force[row], 1.0, problem.springs.force)
        if record.unbalance[row] == math.inf or _has_fallen(motion.displacement, limits):
            return row + 1
        if reached == len(targets):
            return row + 1
    return len(record.at)
