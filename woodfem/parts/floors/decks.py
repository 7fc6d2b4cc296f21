"""What every floor offers in plan. A floor carries nothing across its plane: beams do that."""

from collections.abc import Sequence
from typing import Protocol

from woodfem.meshing.plan import Point
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.model.plane import Plane, lying
from woodfem.parts.weights import Mass, Spread


class Deck(Protocol):
    """A floor, or the ground."""

    plane: Plane
    masses: list[Mass]

    def node(self, point: Point) -> int:
        """A node that moves as it does at a point of the plan."""

    def carrying(self, weights: Sequence[Spread]) -> list[Mass]:
        """Some weights, as they would lie on its nodes."""


class Ground:
    """The deck under the lowest storey."""

    def __init__(self, builder: ModelBuilder) -> None:
        self._builder = builder
        self.plane = lying((0.0, 0.0, 0.0))
        self.masses: list[Mass] = []

    def node(self, point: Point) -> int:
        with self._builder.on(self.plane):
            return self._builder.node(point, held=FIXED)

    def carrying(self, weights: Sequence[Spread]) -> list[Mass]:
        """It does not move, so it needs no nodes for them."""
        return []


def level_of(deck: Deck) -> float:
    """Its height above the ground, in mm."""
    return deck.plane.origin[2]
