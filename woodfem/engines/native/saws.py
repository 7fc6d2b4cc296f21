"""The rules of Folz and Filiatrault (2001), as an elastic line between two bounding curves.

Written so, the force is continuous on any path. Both sides are alike, so each rule is given for
motion in the positive direction.
"""

import math

from woodfem.core.arrays import Floats
from woodfem.engines.native.compiling import kernel

F0, FI, DU, K0, R1, R2, R3, R4, ALPHA, BETA, PEAK, CROSSING = range(12)
# BOUND is the sign of the curve that it is on, or 0. The last two are pairs, for the two sides.
# REACHED is on the backbone, and becomes DAMAGED once the spring has been unloaded from there.
DEFORMATION, FORCE, HAS_YIELDED, BOUND, REACHED, DAMAGED = 0, 1, 2, 3, 4, 6
# It retraces its backbone until it is this far past the crossing with the pinched branch.
_ELASTIC_REACH = 1.05


@kernel
def _backbone(law: Floats, at: float) -> tuple[float, float]:
    if at > law[DU]:
        return law[PEAK] + law[R2] * law[K0] * (at - law[DU]), law[R2] * law[K0]
    asymptote, decay = law[F0] + law[R1] * law[K0] * at, math.exp(-law[K0] * at / law[F0])
    slope = law[K0] * (law[R1] * (1 - decay) + asymptote * decay / law[F0])
    return asymptote * (1 - decay), slope


@kernel
def _bound(law: Floats, damaged: float, at: float) -> tuple[float, float, bool]:
    """The most force at a deformation, its slope, and whether that is the backbone."""
    force, slope = law[FI] + law[R4] * law[K0] * at, law[R4] * law[K0]
    if at <= law[CROSSING]:
        return force, slope, False
    backbone, backbone_slope = _backbone(law, at)
    target = law[BETA] * damaged
    if at < target:
        reloading_slope = law[K0] * (law[F0] / law[K0] / target) ** law[ALPHA]
        aim = law[PEAK] if damaged <= law[DU] < target else _backbone(law, target)[0]
        reloading = aim - reloading_slope * (target - at)
        if reloading > force:
            force, slope = reloading, reloading_slope
        if force < backbone:
            return force, slope, False
    return backbone, backbone_slope, True


@kernel
def saws(law: Floats, memory: Floats, at: float, commit: bool) -> tuple[float, float]:
    step = at - memory[DEFORMATION]
    if not memory[HAS_YIELDED]:
        force, slope = _backbone(law, abs(at))
        force = math.copysign(force, at)
        if commit and abs(at) > _ELASTIC_REACH * law[CROSSING]:
            memory[HAS_YIELDED], memory[REACHED + int(at < 0)] = 1.0, abs(at)
    else:
        side = int(step < 0 or (step == 0 and memory[FORCE] < 0))
        sign, slope = 1 - 2 * side, law[R3] * law[K0]
        force = memory[FORCE] + slope * step
        bound, bound_slope, is_backbone = _bound(law, memory[DAMAGED + side], sign * at)
        is_bound = sign * force >= bound or memory[BOUND] == sign
        if commit and step:
            memory[BOUND] = sign * is_bound
        if is_bound:
            force, slope = sign * bound, bound_slope
            if commit and step:
                memory[DAMAGED + 1 - side] = memory[REACHED + 1 - side]
                if is_backbone:
                    memory[REACHED + side] = max(memory[REACHED + side], sign * at)
    if commit:
        memory[DEFORMATION], memory[FORCE] = at, force
    return force, slope
