"""One dowel-type fastener in single shear, by EN 1995-1-1 section 8. Units are N, mm and kg/m³.

The formulas were read second-hand. Given characteristic values, they give the code's capacity.
"""

import math
from typing import NamedTuple

ROPE_SHARE = {"smooth": 0.15, "square": 0.25, "ring": 0.5, "spiral": 0.5, "screw": 1.0}
"""The most that the rope effect may add to the yield force, by shank: 8.2.2(2)."""


class Side(NamedTuple):
    """The length of fastener in one of two pieces, and that piece's embedment strength."""

    length: float
    embedment: float


class FailureMode(NamedTuple):
    name: str
    yield_force: float
    rope: float = 0.0

    @property
    def force(self) -> float:
        return self.yield_force + self.rope


def embedment(family: str, diameter: float, thickness: float, density: float) -> float:
    """In MPa, with no drilled hole: (8.15) for timber, (8.20) for plywood, and (8.22) for OSB and
    particleboard."""
    if family in ("OSB", "particleboard"):
        return float(65 * diameter**-0.7 * thickness**0.1)
    return float({"timber": 0.082, "plywood": 0.11}[family] * density * diameter**-0.3)


def yield_moment(diameter: float, strength: float, shank: str) -> float:
    """(8.14), from the tensile strength of the wire."""
    return float((0.45 if shank == "square" else 0.3) * strength * diameter**2.6)


def smooth_withdrawal(diameter: float, penetration: float, density: float) -> float:
    """Of the point of a smooth nail: (8.24a) and (8.25)."""
    return 20e-6 * density**2 * diameter * penetration


def screw_withdrawal(diameter: float, penetration: float, density: float) -> float:
    """Of a thread across the grain, from its outer diameter: (8.38) to (8.40)."""
    stress = 0.52 * diameter**-0.5 * penetration**-0.1 * density**0.8
    return float(stress * diameter * penetration * min(diameter / 8, 1))


def pull_through(head: float, density: float) -> float:
    """Of a nail's head: (8.23b) and (8.26)."""
    return 70e-6 * density**2 * head**2


def slip_modulus(kind: str, diameter: float, density: float) -> float:
    """Kser of a "nail", a "screw" or one leg of a "staple", from the mean density: table 7.1."""
    sizes = {"nail": diameter**0.8 / 30, "staple": diameter**0.8 / 80, "screw": diameter / 23}
    return float(density**1.5 * sizes[kind])


def _roped(name: str, force: float, withdrawal: float, share: float) -> FailureMode:
    return FailureMode(name, force, min(withdrawal / 4, share * force))


def single_shear(
    diameter: float, moment: float, head: Side, point: Side, withdrawal: float, share: float
) -> list[FailureMode]:
    """Modes a to f of (8.6). `share` limits the rope effect."""
    beta = point.embedment / head.embedment
    ratio = point.length / head.length
    bearing = head.embedment * diameter
    first, second = (moment / (bearing * side.length**2) for side in (head, point))
    tilting = math.sqrt(beta + 2 * beta**2 * (1 + ratio + ratio**2) + beta**3 * ratio**2)
    in_point = math.sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * first)
    in_head = math.sqrt(2 * beta**2 * (1 + beta) + 4 * beta * (1 + 2 * beta) * second)
    roped = {
        "it tilts without bending": head.length / (1 + beta) * (tilting - beta * (1 + ratio)),
        "it hinges on the point side": 1.05 * head.length / (2 + beta) * (in_point - beta),
        "it hinges on the head side": 1.05 * point.length / (1 + 2 * beta) * (in_head - beta),
        "it hinges twice": 1.15 * math.sqrt(4 * beta / (1 + beta) * moment / bearing),
    }
    return [
        FailureMode("the head side crushes", bearing * head.length),
        FailureMode("the point side crushes", beta * bearing * point.length),
        *(_roped(name, bearing * length, withdrawal, share) for name, length in roped.items()),
    ]


def under_steel(
    diameter: float, moment: float, plate: float, point: Side, withdrawal: float, share: float
) -> list[FailureMode]:
    """(8.9) for a thin plate and (8.10) for a thick one. Between them, 8.2.3(1) interpolates."""
    bearing = point.embedment * diameter
    whole = bearing * point.length
    hinged = whole * (math.sqrt(2 + 4 * moment / (whole * point.length)) - 1)
    thin = [
        FailureMode("it tilts without bending", 0.4 * whole),
        _roped("it hinges once", 1.15 * math.sqrt(2 * moment * bearing), withdrawal, share),
    ]
    thick = [
        FailureMode("the point side crushes", whole),
        _roped("it hinges at the plate", hinged, withdrawal, share),
        _roped("it hinges twice", 2.3 * math.sqrt(moment * bearing), withdrawal, share),
    ]
    clamping = 2 * plate / diameter - 1
    if not 0 < clamping < 1:
        return thin if clamping <= 0 else thick
    loose = governing(thin)
    held = governing(thick)
    forces = (a + clamping * (b - a) for a, b in zip(loose[1:], held[1:], strict=True))
    return [FailureMode((held if clamping > 0.5 else loose).name, *forces)]


def governing(modes: list[FailureMode]) -> FailureMode:
    return min(modes, key=lambda mode: mode.force)
