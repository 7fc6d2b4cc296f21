"""The rules of Lowes, Mitra and Altoontash (2003), with damage to the reloading stiffness.

Each reversal starts a path of three lines, which unloads, slips and reloads to the backbone. Every
rule is given for motion in the positive direction, and the other side is its mirror image.
"""

import math

from woodfem.core.arrays import Floats
from woodfem.engines.native.compiling import kernel

# A side has four deformations, four forces and three ratios.
FORCES, RELOAD_DEFORMATION, RELOAD_FORCE, UNLOAD_FORCE, SIDE = 4, 8, 9, 10, 11
BY_DEFORMATION, BY_ENERGY, DEFORMATION_POWER, ENERGY_POWER, MOST_DAMAGE, CAPACITY = range(22, 28)
# DEMAND is a pair, for the two sides. PATH is four points, as seen in the direction of HEADING.
DEFORMATION, FORCE, HEADING, DAMAGE, WORK, DEMAND, PATH = 0, 1, 2, 3, 4, 5, 7

Point = tuple[float, float]


@kernel
def _backbone(side: Floats, at: float) -> Point:
    """The force and its slope. Beyond the last point it goes on rising, or stays level."""
    start = force = slope = 0.0
    for index in range(4):
        slope = (side[FORCES + index] - force) / (side[index] - start)
        if at <= side[index]:
            return force + slope * (at - start), slope
        start, force = side[index], side[FORCES + index]
    return force + max(slope, 0.0) * (at - start), max(slope, 0.0)


@kernel
def _between(first: Point, second: Point, share: float) -> Point:
    return first[0] + share * (second[0] - first[0]), first[1] + share * (second[1] - first[1])


@kernel
def _rises(first: Point, second: Point) -> bool:
    return second[0] >= first[0] and second[1] >= first[1]


@kernel
def _corners(
    side: Floats, start: Point, aim: Point, unloading: float, demand: float
) -> tuple[Point, Point]:
    """Where unloading ends and reloading begins. If the lines cannot join up, it goes straight."""
    elastic = side[FORCES] / side[0]
    if start[0] < 0:
        force = side[RELOAD_FORCE] * aim[1]
        reloads = min(side[RELOAD_DEFORMATION] * aim[0], aim[0] - (aim[1] - force) / elastic), force
        force = side[UNLOAD_FORCE] * side[FORCES + (3 if demand > side[2] else 2)]
        unloaded = start[0] + (force - start[1]) / unloading, force
        run, rise = reloads[0] - unloaded[0], reloads[1] - unloaded[1]
        is_too_steep = rise / run > max(elastic, unloading)
        if unloaded[0] < start[0]:
            unloaded, is_too_steep = _between(start, reloads, 0.5), False
        elif not _rises(unloaded, reloads):
            if unloaded[0] > 0:
                unloaded = _between(start, reloads, 0.5)
            elif reloads[0] < 0:
                reloads = _between(unloaded, aim, 0.5)
            else:
                level = (unloaded[1] + reloads[1]) / 2
                unloaded = _between(start, unloaded, (level - start[1]) / (force - start[1]))
                reloads = _between(aim, reloads, (level - aim[1]) / (reloads[1] - aim[1]))
                unloaded, reloads = (unloaded[0], level), (reloads[0], level)
        joins = _rises(start, unloaded) and _rises(unloaded, reloads) and _rises(reloads, aim)
        if joins and not is_too_steep:
            return unloaded, reloads
    return _between(start, aim, 1 / 3), _between(start, aim, 2 / 3)


@kernel
def _damage(law: Floats, memory: Floats) -> float:
    at, force, last = memory[DEFORMATION], memory[FORCE], max(law[3], law[SIDE + 3])
    if abs(at) >= last:
        return float(memory[DAMAGE])
    demand = max(memory[DEMAND], memory[DEMAND + 1], law[0], law[SIDE])
    damage = law[BY_DEFORMATION] * (demand / last) ** law[DEFORMATION_POWER]
    if law[BY_ENERGY]:
        side = SIDE * int(at < 0)
        dissipated = max(memory[WORK] - force**2 * law[side] / law[side + FORCES] / 2, 0.0)
        damage += law[BY_ENERGY] * (dissipated / law[CAPACITY]) ** law[ENERGY_POWER]
    return float(min(damage, law[MOST_DAMAGE]))


@kernel
def pinching(law: Floats, memory: Floats, at: float, commit: bool) -> Point:
    before, heading = memory[DEFORMATION], memory[HEADING]
    # Rounding is no reversal.
    is_still = abs(at - before) < 1e-12
    sign = (heading or 1.0) if is_still else math.copysign(1.0, at - before)
    index = int(sign < 0)
    side, other = law[SIDE * index :], law[SIDE * (1 - index) :]
    path, has_turned = memory[PATH:], sign != heading
    start, unloaded = (path[0], path[1]), (path[2], path[3])
    reloads, aim = (path[4], path[5]), (path[6], path[7])
    if has_turned and heading:
        start, demand = (sign * before, sign * memory[FORCE]), max(memory[DEMAND + index], side[0])
        target = demand * (1 + _damage(law, memory))
        aim = target, _backbone(side, target)[0]
        unloading = other[FORCES] / other[0]
        unloaded, reloads = _corners(side, start, aim, unloading, demand)
    along = sign * at
    if along >= aim[0] or not heading:
        force, slope = _backbone(side, along)
    else:
        first, second = (start, unloaded) if along < unloaded[0] else (unloaded, reloads)
        if along >= reloads[0]:
            first, second = reloads, aim
        slope = (second[1] - first[1]) / (second[0] - first[0]) if second[0] > first[0] else 0.0
        force = first[1] + slope * (along - first[0])
    if commit and not is_still:
        if has_turned:
            damage = _damage(law, memory)
            if heading and heading * before >= path[6]:
                # It has left the backbone, and must go at least as far again to rejoin it.
                demand = max(memory[DEMAND + 1 - index], other[0]) * (1 + damage)
                memory[DEMAND + 1 - index] = max(heading * before, demand)
            (path[0], path[1]), (path[2], path[3]) = start, unloaded
            (path[4], path[5]), (path[6], path[7]) = reloads, aim
        memory[WORK] += (sign * force + memory[FORCE]) * (at - before) / 2
        if abs(at) >= max(law[3], law[SIDE + 3]) > abs(before):
            memory[DAMAGE] = _damage(law, memory)
        memory[DEFORMATION], memory[FORCE], memory[HEADING] = at, sign * force, sign
    return sign * force, slope
