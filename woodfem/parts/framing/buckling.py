"""The loads at which posts and studs would buckle. The model keeps them straight."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from woodfem.meshing.framing import Member
from woodfem.parts.framing.timbers import Profile

# In MPa. Assumed: about the mean strength of softwood along its grain.
_CRUSHING = 30.0
# Anything stiffer stands for something rigid.
_STIFFEST_TIMBER = 1e5


def euler_load(profile: Profile, length: float) -> float:
    """That of a pinned strut which bends across its depth, in N. A stocky one crushes first."""
    rigidity = profile.moduli[0] * profile.width * profile.depth**3 / 12
    is_timber = profile.moduli[0] < _STIFFEST_TIMBER
    crushing = _CRUSHING * profile.width * profile.depth if is_timber else math.inf
    return min(math.pi**2 * rigidity / length**2 if length else math.inf, crushing)


def free_length(
    member: Member, held_at: Iterable[float], held_along: Sequence[tuple[float, float]] = ()
) -> float:
    """The longest stretch of a member that nothing holds, at a place or all along."""
    ends = [end for stretch in held_along for end in stretch]
    places = sorted([member.line.start, *held_at, *ends, member.line.end])
    free = [
        high - low
        for low, high in pairwise(places)
        if not any(bottom <= (low + high) / 2 <= top for bottom, top in held_along)
    ]
    return max(free, default=0.0)
