"""Sizes far above real use. Input beyond them is refused before memory is taken."""

from collections.abc import Callable

from woodfem.core.errors import InputError

LIMITS = {
    "members": 1_000,
    "sheets": 500,
    "nails": 50_000,
    "sheet elements": 500_000,
    "catalogue entries": 1_000,
    "connectors": 5_000,
    "wall lines": 500,
    "floor members": 20_000,
    "floor bays": 20_000,
    "walls": 2_000,
    "floors": 200,
    "beams": 1_000,
    "building sheets": 10_000,
    "building connectors": 300_000,
    "motions": 20,
    "modes": 10_000,
    "frames": 1_000_000,
    "levels of keys": 32,
    "steps": 1_000_000,
    "varied keys": 1_000,
    "runs": 100_000,
}


def at_most(what: str) -> Callable[[int], int]:
    """A check for a key that is itself a count of `what`."""

    def check(count: int) -> int:
        within_limit(what, min(count, 10**18), "Ask for fewer.")
        return count

    return check


def within_limit(what: str, count: float, remedy: str, key: str = "") -> None:
    """Refuse a count above the limit for `what`."""
    if count > LIMITS[what]:
        raise InputError(
            f"this makes {count:,.0f} {what} or more, and the limit is {LIMITS[what]:,}. {remedy}",
            key,
        )
