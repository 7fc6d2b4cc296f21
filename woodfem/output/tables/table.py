"""A table of text, as the report and the terminal show it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]
    note: str = ""
    more: tuple[list[str], ...] = ()
    """Further rows, which the report shows when it is asked to."""


def drift(angle: float | None) -> str:
    if angle is None:
        return "-"
    return f"{'-' if angle < 0 else ''}1/{1 / abs(angle):.0f}" if abs(angle) > 1e-5 else "0"
