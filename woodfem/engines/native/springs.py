"""The force and the slope of springs, from the state that they last committed."""

from woodfem.core.arrays import Floats
from woodfem.elements.nails import SPOKES
from woodfem.engines.native.compiling import entry, kernel
from woodfem.engines.native.materials import BILINEAR, ELASTIC, GAP, PINCHING, SAWS, Laws
from woodfem.engines.native.pinching import pinching
from woodfem.engines.native.saws import saws

# What a tension-only law keeps of its force in compression, as in OpenSees.
_IN_COMPRESSION = 1e-4
DIRECTIONS = tuple(map(tuple, SPOKES.reshape(-1, 2).tolist()))


@kernel
def _bilinear(law: Floats, memory: Floats, at: float, commit: bool) -> tuple[float, float]:
    """Kinematic hardening: an elastic spring beside one that yields."""
    stiffness, strength, hardening = law[0], law[1], law[2]
    stretch, most = at - memory[0], strength / stiffness
    elastic = min(max(stretch, -most), most)
    if commit:
        memory[0] = at - elastic
    force = stiffness * (hardening * at + (1 - hardening) * elastic)
    return force, stiffness if elastic == stretch else hardening * stiffness


@kernel
def _gap(law: Floats, memory: Floats, at: float, commit: bool) -> tuple[float, float]:
    """It acts one way, once a gap has closed. Yielding widens the gap for good."""
    stiffness, strength, gap, hardening, sign = law[0], law[1], law[2], law[3], law[4]
    closed = sign * at - gap
    force = stiffness * (closed - memory[0])
    if force < 0:
        return 0.0, 0.0
    yielded = strength + hardening * (stiffness * closed - strength)
    if force <= yielded:
        return sign * force, stiffness
    if commit:
        memory[0] = closed - yielded / stiffness
    return sign * yielded, hardening * stiffness


@kernel
def _curve(law: Floats, at: float) -> tuple[float, float]:
    """Straight lines through points, continued at both ends."""
    count, index = int(law[0]), 1
    while index < count - 1 and at > law[index + 1]:
        index += 1
    slope = (law[count + index + 1] - law[count + index]) / (law[index + 1] - law[index])
    return law[count + index] + slope * (at - law[index]), slope


@kernel
def _layers(
    laws: Laws, first: int, last: int, memory: Floats, at: float, commit: bool
) -> tuple[float, float]:
    total = total_slope = 0.0
    for layer in range(first, last):
        kind, values = laws.layout[layer, 0], laws.values[laws.layout[layer, 1] :]
        place = laws.layout[layer, 2]
        if memory[place] or at <= values[2] or at >= values[3]:
            if commit:
                memory[place] = 1.0
            continue
        law, own, shifted = values[4:], memory[place + 1 :], at + values[1]
        if kind == ELASTIC:
            force, slope = law[0] * shifted, law[0]
        elif kind == SAWS:
            force, slope = saws(law, own, shifted, commit)
        elif kind == PINCHING:
            force, slope = pinching(law, own, shifted, commit)
        elif kind == GAP:
            force, slope = _gap(law, own, shifted, commit)
        elif kind == BILINEAR:
            force, slope = _bilinear(law, own, shifted, commit)
        else:
            force, slope = _curve(law, shifted)
        total, total_slope = total + values[0] * force, total_slope + values[0] * slope
    return total, total_slope


@kernel
def respond(laws: Laws, law: int, memory: Floats, at: float, commit: bool) -> tuple[float, float]:
    """Of one spring."""
    total = total_slope = 0.0
    first, end = laws.first_layer[law], laws.first_layer[law + 1]
    while first < end:
        last, share, keeps = first + laws.layout[first, 3], 1.0, commit
        if last == first:
            last += 1
            while last < end and not laws.layout[last, 3]:
                last += 1
        elif _layers(laws, first, last, memory, at, bool(0))[0] < 0:
            share, keeps = _IN_COMPRESSION, False
        force, slope = _layers(laws, first, last, memory, at, keeps)
        total, total_slope, first = total + share * force, total_slope + share * slope, last
    return total, total_slope


@kernel
def radial(
    laws: Laws, law: int, memory: Floats, x: float, y: float, commit: bool
) -> tuple[float, float, float, float, float]:
    """Of springs at equal angles: the force along x and y, and the slopes xx, yy and xy."""
    fx = fy = xx = yy = xy = 0.0
    for index, (cosine, sine) in enumerate(DIRECTIONS):
        own = memory[index * laws.memory[law] :]
        force, slope = respond(laws, law, own, x * cosine + y * sine, commit)
        fx, fy = fx + force * cosine, fy + force * sine
        xx, yy, xy = xx + slope * cosine**2, yy + slope * sine**2, xy + slope * cosine * sine
    return fx, fy, xx, yy, xy


@entry
def follow(laws: Laws, law: int, memory: Floats, path: Floats, commit: bool, force: Floats) -> None:
    for index in range(len(path)):
        force[index] = respond(laws, law, memory, path[index], commit)[0]
