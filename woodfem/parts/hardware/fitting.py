"""What a piece of hardware is, and what it may ask of the wall that it is fixed to."""

from collections.abc import Iterator
from typing import Protocol

from woodfem.core.description import Description
from woodfem.elements.catalogue import LawBook
from woodfem.model.builder import ModelBuilder

UP = (0.0, 1.0)


class Ports(Protocol):
    """The places on a wall that take hardware. Each `key` is named if there is no such place."""

    builder: ModelBuilder
    laws: LawBook

    def foot(self, x: float, storey: int, key: str) -> int:
        """The foot of the post or panel at x."""

    def head(self, x: float, storey: int, key: str) -> int:
        """The head of the post or panel at x."""

    def sill(self, x: float) -> int:
        """What the wall stands on."""

    def top(self, x: float, floor: int | None, key: str) -> int:
        """Where a rod bears at a floor, or at the top of the wall."""


class Fitting(Description):
    """A piece of hardware."""

    def _on_beams(self) -> Iterator[tuple[int | None, float]]:
        """The floor and the x of each place between posts at which it needs a node."""
        return iter(())

    def _on_posts(self) -> Iterator[tuple[int, float]]:
        """The storey and the x of each post or stud that it is fixed to."""
        return iter(())

    def _add_to(self, wall: Ports, key: str) -> None:
        raise NotImplementedError


def fittings(table: Description) -> Iterator[tuple[Fitting, str]]:
    """The hardware among the keys of a table, each piece with its key as the user spelled it."""
    for name in sorted(type(table).model_fields):
        if isinstance(items := getattr(table, name), tuple):
            for number, item in enumerate(items, start=1):
                if isinstance(item, Fitting):
                    yield item, f"{table._spelled(name)}[{number}]"
