"""The N-value method for the joints of posts, in N and mm.

Source: notice 1460 of 2000 and its commentary, with the height factor of 2025. They were read
second-hand.
"""

from typing import Literal

TENSION = 5300.0
"""The tension of N = 1, which is 1.96 kN/m over a height of 2.7 m."""
BraceEnd = tuple[Literal["top", "foot", "crossed"], int]
"""Which end of a brace meets a post, and the thickness of the brace's class."""

# The largest N that each class of joint serves, and its allowable tension.
CLASSES = {
    "i": (0.0, 0.0),
    "ro": (0.65, 3400.0),
    "ha": (1.0, 5100.0),
    "ni": (1.4, 7500.0),
    "ho": (1.6, 8500.0),
    "he": (1.8, 10_000.0),
    "to": (2.8, 15_000.0),
    "chi": (3.7, 20_000.0),
    "ri": (4.7, 25_000.0),
    "nu": (5.6, 30_000.0),
}
# Catalogue hardware that the notice describes: two plates of class ha, and classes chi and ri.
RATINGS = {"CP-T": 5100.0, "V-plate": 5100.0, "S-HD20": 20_000.0, "S-HD25": 25_000.0}

_ONE_BRACE = {15: 0.0, 30: 0.5, 45: 0.5, 90: 2.0}
# By the brace whose top is at the post, and then by the one whose foot is.
_TOP_AND_FOOT = {
    15: {15: 0.0, 30: -0.5, 45: -0.5, 90: 2.0},
    30: {15: 0.5, 30: 0.5, 45: 0.0, 90: 1.5},
    45: {15: 0.5, 30: 0.5, 45: 0.5, 90: 1.5},
    90: {15: 2.0, 30: 1.5, 45: 1.5, 90: 2.0},
}


def brace_correction(braces: list[BraceEnd]) -> float:
    """What the braces on the two sides of a post add to the difference of the multipliers."""
    tops, feet = ([size for end, size in braces if end == which] for which in ("top", "foot"))
    if tops and feet:
        return _TOP_AND_FOOT[tops[0]][feet[0]]
    if feet and len(braces) == 1:
        return -_ONE_BRACE[feet[0]]
    return sum((_ONE_BRACE[size] for size in tops), 0.0)


def restraint(is_corner: bool) -> float:
    """B, which allows for the beams that bend back."""
    return 0.8 if is_corner else 0.5


def height_factor(height: float) -> float:
    """H/2.7, where a storey of up to 3.2 m counts as 2.7 m."""
    return height / 2700 if height > 3200 else 1.0


def dead_load(is_corner: bool, storeys_above: int) -> float:
    """L. The notice stops at one storey above, and each further one is assumed to add as much."""
    return 0.4 + 0.6 * storeys_above if is_corner else 0.6 + 1.0 * storeys_above


def joint_class(n_value: float) -> tuple[str | None, float]:
    """The lightest class that serves, if any does, and the rating that other hardware needs."""
    tension = TENSION * max(n_value, 0.0)
    for name, (most, rating) in CLASSES.items():
        if n_value <= most + 1e-9:
            return name, min(rating, tension)
    return None, tension
