"""A whole wall as one spring between two floors."""

from dataclasses import dataclass, field

from woodfem.elements.catalogue import NamedLaw
from woodfem.model.behaviour import share_of, with_weak_spring
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.roles import Role
from woodfem.parts.devices import lean
from woodfem.parts.floors.decks import Deck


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
        decks: tuple[Deck, Deck],
        point: Point,
        axis: Point,
        count: float,
        leans: bool,
    ) -> float:
        """Adds the spring, and a gauge of its name. Returns its initial stiffness."""
        for note in self.notes:
            builder.assume(note)
        for warning in self.warnings:
            builder.warn(warning)
        spring = with_weak_spring(share_of(self.law.behaviour(), count))
        ends = decks[0].node(point), decks[1].node(point)
        builder.connector(name, ["walls"], ends, axis, {"axial": spring}, role=Role.WALL)
        if leans and self.own_load:
            builder.assume(f"The {self.law.name} has the P-delta of its own vertical load.")
            height = decks[1].level - decks[0].level
            lean(builder, ends, height, {"axial": count * self.own_load}, axis)
        builder.gauges[name] = [
            (node, freedom, sign * axis[freedom])
            for node, sign in zip(ends, (-1, 1), strict=True)
            for freedom in (0, 1)
        ]
        return spring.stiffness
