"""How long a static step may be, from how far it strays from the line of the step before it."""

import math
from typing import NamedTuple

from woodfem.core.arrays import Floats
from woodfem.engines.native.compiling import kernel
from woodfem.engines.native.equilibrium import Problem

# What is carried from one step to the next.
LENGTH = 0  # Of the next step.
FORCE = 1  # Of the actuator.
PEAK = 2  # The largest force so far.
SLOPE = 3  # Of the force, over the last step.
HAS_JUMPED = 4  # Whether the last step strayed, though it was as short as any may be.
SIZING = 5

# A step is made a little shorter than its error would allow, so that few are taken back.
_MARGIN = 0.8
_MOST_GROWTH = 4.0
_MOST_SHRINKING = 0.25
# A step that turns sharply at a new height may hide the peak, and may bend this many times less.
_CARE_AT_A_PEAK = 10.0


class StepLimits(NamedTuple):
    """Those of `Push`. With a `shortest` that is infinite, no step is divided."""

    first: float
    shortest: float
    stray: float
    bend: float


@kernel
def next_stop(sizing: Floats, limits: StepLimits, now: float, target: float, last: float) -> float:
    """The end of the next step, which divides what is left to the target evenly."""
    left = target - now
    if left * last <= 0:
        sizing[LENGTH] = min(sizing[LENGTH], limits.first)
    count = math.ceil(abs(left) / sizing[LENGTH] - 1e-6)
    return target if count <= 1 else now + left / count


@kernel
def force_after(problem: Problem, actuator: Floats, displacement: Floats, target: float) -> float:
    """`actuator` is its stiffness on the one equation that it moves, and otherwise zero."""
    force = 0.0
    for row in range(len(actuator)):
        force += actuator[row] * (target - displacement[row] - problem.increment[row])
    return force


@kernel
def step_error(
    problem: Problem,
    sizing: Floats,
    limits: StepLimits,
    before: Floats,
    foreseen: Floats,
    step: float,
    force: float,
) -> float:
    """Of a step that has found its equilibrium, as a share of the error that is allowed.

    `before` is the deformation of each spring at its start, and `foreseen` the move of each had it
    gone on as in the last step. A spring that strays counts by its force, since the work that it
    does on the wrong path is what changes the answer.
    """
    springs = problem.springs
    peak = max(sizing[PEAK], abs(force), 1e-300)
    stray_work = 0.0
    for index in range(len(before)):
        stray = springs.deformation[index] - before[index] - foreseen[index]
        stray_work += abs(springs.force[index] * stray)
    rise = sizing[SLOPE] * step
    bend = abs(force - sizing[FORCE] - rise)
    is_heading_higher = abs(sizing[FORCE] + rise) > sizing[PEAK]
    if is_heading_higher and bend > abs(rise) / 2:
        bend *= _CARE_AT_A_PEAK
    return float(max(stray_work / limits.stray, bend / limits.bend) / peak)


@kernel
def resize(sizing: Floats, limits: StepLimits, step: float, error: float) -> None:
    """Sets the length of the next try. On a smooth path the error goes as its square."""
    factor = min(max(_MARGIN / math.sqrt(error + 1e-300), _MOST_SHRINKING), _MOST_GROWTH)
    if error <= 1:
        factor = max(factor, 1.0)
    sizing[LENGTH] = max(abs(step) * factor, limits.shortest)


@kernel
def keep(sizing: Floats, step: float, force: float, error: float) -> None:
    """Notes a step that has been taken."""
    sizing[SLOPE] = (force - sizing[FORCE]) / step
    sizing[FORCE] = force
    sizing[PEAK] = max(sizing[PEAK], abs(force))
    sizing[HAS_JUMPED] = error > 1
