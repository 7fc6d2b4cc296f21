"""The equilibrium of one step, as the least of its energy: L-BFGS on a factorised tangent.

The unknown is the increment x, and the unbalanced force is r + A·x + Bᵀ·f(d + B·x). A step of a
time history differs from a static one only in r, A and the springs' dashpots.
"""

import math
from typing import NamedTuple

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.engines.native.compiling import kernel
from woodfem.engines.native.factor import (
    Factor,
    Rows,
    factorise,
    multiply,
    multiply_symmetric,
    solve,
)
from woodfem.engines.native.isotropic import isotropic
from woodfem.engines.native.materials import Laws
from woodfem.engines.native.springs import radial, respond
from woodfem.engines.native.tearing import intact

PAIRS = 8
# A search ends when the slope of the energy has fallen to this share.
_FLAT_ENOUGH, _SEARCHES = 0.5, 30
# The most that an iteration may deform a spring at first, in mm, and how that grows. A long stride
# can cross a ridge, to an equilibrium in which more has broken.
BOLD = 2.0, 2.0
WARY = 0.25, 1.1
EVALUATIONS, FACTORISATIONS, IS_STALE = range(3)
# The form of a spring. The first of a nail's two springs works out the second as well.
ALONE, SECOND, ISOTROPIC, RADIAL = range(4)


class Springs(NamedTuple):
    """The nonlinear ones."""

    form: Indices
    law: Indices
    share: Floats
    """Of its law's force, for a nail."""
    contact: Indices
    """For friction, the spring whose pressure sets its share after each step. Otherwise -1."""
    at_rest: Floats
    """The pressure at which that share is 1."""
    edges: Floats
    """A row for each edge that a nail can tear out through."""
    first_edge: Indices
    loops: Floats
    """For each law of isotropic nails, its table. These laws come first."""
    new: Floats
    first_memory: Indices
    memory: Floats
    deforming: Rows
    scatter: Rows
    initial: Floats
    """Stiffness."""
    deformation: Floats
    force: Floats
    slope: Floats
    coupling: Floats
    """The slope of its force against the next spring's deformation."""
    dashpot: Floats
    drag: Floats
    """The damping force is the dashpot times the deformation, plus the drag."""
    direction: Floats


class Problem(NamedTuple):
    laws: Laws
    springs: Springs
    linear: Rows
    tangent: Rows
    factor: Factor
    increment: Floats
    known: Floats
    """r + A·x."""
    unbalance: Floats
    direction: Floats
    product: Floats
    moves: Floats
    changes: Floats
    """These two are (PAIRS, equations): the last moves, and what each did to the unbalance."""
    weights: Floats
    counts: Indices


@kernel
def dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for index in range(len(first)):
        total += first[index] * second[index]
    return total


@kernel
def add(vector: Floats, factor: float, other: Floats) -> None:
    for index in range(len(vector)):
        vector[index] += factor * other[index]


@kernel
def put(vector: Floats, factor: float, other: Floats) -> None:
    for index in range(len(vector)):
        vector[index] = factor * other[index]


@kernel
def evaluate(problem: Problem, length: float, commit: bool) -> float:
    """Sets the springs' forces some way along the direction, and returns their work on it."""
    laws, springs, work = problem.laws, problem.springs, 0.0
    problem.counts[EVALUATIONS] += 1
    y_force = y_slope = 0.0
    for index in range(len(springs.law)):
        form, law = springs.form[index], springs.law[index]
        at = springs.deformation[index] + length * springs.direction[index]
        memory, coupling = springs.memory[springs.first_memory[index] :], 0.0
        if form == ALONE:
            force, slope = respond(laws, law, memory, at, commit)
        elif form == SECOND:
            force, slope = y_force, y_slope
        else:
            y = springs.deformation[index + 1] + length * springs.direction[index + 1]
            if form == ISOTROPIC:
                both = isotropic(laws, law, springs.loops[law], springs.new, memory, at, y, commit)
            else:
                both = radial(laws, law, memory, at, y, commit)
            force, y_force, slope, y_slope, coupling = both
            first, last = springs.first_edge[index], springs.first_edge[index + 1]
            if first < last:
                fx, fy = springs.share[index] * force, springs.share[index] * y_force
                left = intact(springs.edges[first:last], at, y, fx, fy, commit)
                force, y_force, coupling = left * force, left * y_force, left * coupling
                slope, y_slope = left * slope, left * y_slope
        share = springs.share[index]
        springs.force[index] = force = share * force
        if not commit:  # Once committed, a spring no longer knows which way it was going.
            springs.slope[index], springs.coupling[index] = share * slope, share * coupling
        elif springs.contact[index] >= 0:
            pressure = max(-springs.force[springs.contact[index]], 0.0)
            springs.share[index] = pressure / springs.at_rest[index]
        force += springs.dashpot[index] * at + springs.drag[index]
        work += force * springs.direction[index]
    return work


@kernel
def _aim(problem: Problem) -> float:
    """Works out what the direction does, and returns the most that it deforms a spring."""
    multiply_symmetric(problem.linear, problem.direction, problem.product)
    multiply(problem.springs.deforming, problem.direction, problem.springs.direction)
    farthest = 1e-300
    for each in problem.springs.direction:
        farthest = max(farthest, abs(each))
    return farthest


@kernel
def _move(problem: Problem, length: float) -> float:
    """To where the springs were last evaluated. Returns the norm of the unbalanced force."""
    springs, (start, column, weight) = problem.springs, problem.springs.deforming
    add(problem.increment, length, problem.direction)
    add(problem.known, length, problem.product)
    add(springs.deformation, length, springs.direction)
    put(problem.unbalance, 1.0, problem.known)
    for index in range(len(springs.law)):
        force = springs.force[index] + springs.drag[index]
        force += springs.dashpot[index] * springs.deformation[index]
        for place in range(np.uint64(start[index]), np.uint64(start[index + 1])):
            problem.unbalance[column[place]] += weight[place] * force
    return math.sqrt(dot(problem.unbalance, problem.unbalance))


@kernel
def _scatter(problem: Problem, row: int, slope: float) -> None:
    start, places, weight = problem.springs.scatter
    for place in range(np.uint64(start[row]), np.uint64(start[row + 1])):
        problem.tangent.value[places[place]] += weight[place] * slope


@kernel
def _refactorise(problem: Problem, is_unloading: bool) -> None:
    """If the true tangent is not positive definite, falling springs are taken as level."""
    springs = problem.springs
    for attempt in range(2):
        put(problem.tangent.value, 1.0, problem.linear.value)
        for index in range(len(springs.law)):
            form, initial = springs.form[index], abs(springs.initial[index])
            slope, coupling = springs.slope[index], springs.coupling[index]
            if is_unloading and (form != ALONE or abs(springs.force[index]) > 1e-3 * initial):
                slope, coupling = springs.initial[index], 0.0
            elif attempt and form != ALONE:
                first = index - int(form == SECOND)
                mean = (springs.slope[first] + springs.slope[first + 1]) / 2
                radius = math.hypot(slope - mean, springs.coupling[first])
                if radius > mean:  # Keep the higher principal slope, and drop the lower.
                    share = max(mean + radius, 0.0) / (2 * radius + 1e-300)
                    slope, coupling = share * (radius + slope - mean), share * coupling
            if attempt:
                slope = max(slope, 0.0) + 1e-8 * initial
            _scatter(problem, 2 * index, slope + springs.dashpot[index])
            _scatter(problem, 2 * index + 1, coupling)
        problem.counts[FACTORISATIONS] += 1
        if factorise(problem.tangent, problem.factor, attempt > 0):
            break
    problem.counts[IS_STALE] = is_unloading


@kernel
def _choose_direction(problem: Problem, pairs: int) -> None:
    direction, (curvature, share) = problem.direction, (problem.weights[0], problem.weights[1])
    put(direction, -1.0, problem.unbalance)
    for pair in range(pairs - 1, -1, -1):
        share[pair] = dot(problem.moves[pair], direction) / curvature[pair]
        add(direction, -share[pair], problem.changes[pair])
    solve(problem.factor, direction)
    for pair in range(pairs):
        back = dot(problem.changes[pair], direction) / curvature[pair]
        add(direction, share[pair] - back, problem.moves[pair])


@kernel
def _search(problem: Problem, longest: float, commit: bool) -> float:
    """How far to go: outwards until the energy rises, then by false position."""
    direction = problem.direction
    first = dot(direction, problem.unbalance)
    constant, rate = dot(direction, problem.known), dot(direction, problem.product)
    low, low_slope, high, high_slope = 0.0, first, math.inf, 0.0
    length = min(1.0, longest)
    for attempt in range(_SEARCHES):
        slope = constant + length * rate + evaluate(problem, length, commit)
        if abs(slope) <= -_FLAT_ENOUGH * first or attempt == _SEARCHES - 1 or not first < 0:
            break
        if slope < 0:
            if length >= longest:
                break
            low, low_slope = length, slope
        else:
            high, high_slope = length, slope
        if high == math.inf:
            length = min(3 * length, longest)
        else:
            # Against a stiff contact, false position alone would creep up from one side.
            share = low_slope / (low_slope - high_slope)
            length = low + (high - low) * (min(max(share, 0.25), 0.75) if attempt else share)
    return length


@kernel
def find_equilibrium(
    problem: Problem,
    tolerance: float,
    iterations: int,
    farthest: float,
    is_unloading: bool,
    strides: tuple[float, float],
    commit: bool,
) -> float:
    """Starts with a move by `direction`, and returns the norm of the unbalanced force.

    `commit` is always False. As an argument, it spares numba a second copy of every law.
    """
    stride = strides[0] + _aim(problem)
    evaluate(problem, 1.0, commit)
    norm, pairs, since = _move(problem, 1.0), 0, 0
    for iteration in range(iterations):
        if problem.counts[IS_STALE] or since >= PAIRS or (is_unloading and not iteration):
            _refactorise(problem, is_unloading and not iteration)
            pairs = since = 0
        _choose_direction(problem, pairs)
        longest = stride / _aim(problem)
        length = _search(problem, longest, commit)
        move, change = problem.moves[pairs], problem.changes[pairs]
        put(move, length, problem.direction)
        put(change, -1.0, problem.unbalance)
        norm = _move(problem, length)
        # With P-delta, the energy of a structure that is falling has no least value.
        if norm <= tolerance or not math.isfinite(norm) or stride > 4 * farthest:
            problem.counts[IS_STALE] |= since > PAIRS // 2
            break
        add(change, 1.0, problem.unbalance)
        problem.weights[0, pairs] = dot(move, change)
        pairs, since = pairs + int(problem.weights[0, pairs] > 0), since + 1
        stride *= strides[1] if length >= longest else 1
        problem.counts[IS_STALE] |= not 0.2 < length < 5
    return norm
