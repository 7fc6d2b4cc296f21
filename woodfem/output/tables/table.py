"""A table of text, as the reports and the terminal show it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Verdict:
    """A cell that a page colours by its value."""

    value: str
    text: str

    def __str__(self) -> str:
        return self.text


Cell = str | Verdict


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    more: Sequence[Sequence[Cell]] = ()
    """Further rows, which the report shows when it is asked to."""
    is_prose: bool = False
    """Whether its cells are sentences, which a page must wrap."""
