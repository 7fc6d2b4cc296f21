"""The loads at which posts and studs would buckle. The model keeps them straight."""

import math
from collections.abc import Iterable
from itertools import pairwise

from woodfem.meshing.framing import Member
from woodfem.parts.framing.timbers import Profile


def euler_load(profile: Profile, length: float) -> float:
    """That of a pinned strut which bends across its depth, in N."""
    rigidity = profile.moduli[0] * profile.width * profile.depth**3 / 12
    return math.pi**2 * rigidity / length**2 if length else math.inf


def free_length(member: Member, held_at: Iterable[float]) -> float:
    """The longest stretch of a member between its ends and some places that hold it."""
    places = sorted([member.line.start, *held_at, member.line.end])
    return max(high - low for low, high in pairwise(places))
