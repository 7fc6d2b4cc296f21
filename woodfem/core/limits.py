"""Sizes far above real use. Input beyond them is refused before memory is taken."""

from woodfem.core.errors import InputError

LIMITS = {
    "members": 1_000,
    "sheets": 500,
    "nails": 50_000,
    "sheet elements": 500_000,
    "steps": 1_000_000,
    "runs": 100_000,
}


def within_limit(what: str, count: float, remedy: str, key: str = "") -> None:
    """Refuse a count above the limit for `what`."""
    if count > LIMITS[what]:
        raise InputError(
            f"this makes {count:,.0f} {what} or more, and the limit is {LIMITS[what]:,}. {remedy}",
            key,
        )
