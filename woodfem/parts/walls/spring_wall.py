"""A whole wall as one spring between two floors."""

from dataclasses import dataclass, field

from woodfem.elements.catalogue import NamedLaw
from woodfem.model.behaviour import share_of, with_weak_spring
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.roles import Role
from woodfem.parts.weights import Leaning


@dataclass(frozen=True)
class SpringWall:
    law: NamedLaw
    own_load: float = 0.0
    """The vertical load of the wall that it stands for. The law is without that load's P-delta."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(
        self,
        builder: ModelBuilder,
        name: str,
        ends: tuple[int, int],
        axis: Point,
        count: float,
    ) -> float:
        """Adds the spring between two nodes, and a gauge of its name. Returns its stiffness."""
        for note in self.notes:
            builder.assume(note)
        for warning in self.warnings:
            builder.warn(warning)
        spring = with_weak_spring(share_of(self.law.behaviour(), count))
        builder.connector(name, ["walls"], ends, axis, {"axial": spring}, role=Role.WALL)
        builder.gauges[name] = [
            (node, freedom, sign * axis[freedom])
            for node, sign in zip(ends, (-1, 1), strict=True)
            for freedom in (0, 1)
        ]
        return spring.stiffness

    def leaning(self, ends: tuple[int, int], height: float, axis: Point, count: float) -> Leaning:
        """Its own vertical load, for a storey that has no other P-delta."""
        return Leaning(*ends, height, count * self.own_load, axis)
