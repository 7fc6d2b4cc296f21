"""The one way in which a hold-down, strap or rod joins two nodes, wherever it is."""

from collections.abc import Iterable
from dataclasses import dataclass

from woodfem.core.description import Description
from woodfem.core.errors import InputError
from woodfem.core.units import Clearance, Load
from woodfem.elements.catalogue import NamedLaw
from woodfem.elements.laws import Connector
from woodfem.elements.laws.base import LawOrName
from woodfem.model.behaviour import Behaviour
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import Watch
from woodfem.parts.hardware.fitting import UP


class Tensioned(Description):
    """The keys of any connector that carries only tension."""

    law: LawOrName
    """Only the tension side of this law is used. It stays stretched once it has yielded."""
    slack: Clearance = 0.0
    """The joint opens this far before the connector takes hold."""
    pretension: Load = 0.0
    """Each carries this force before any load is applied."""


@dataclass(frozen=True)
class Tie:
    """A spring that carries only tension."""

    spring: Behaviour
    pretension: float = 0.0
    allowable: float | None = None
    """The tension that its maker allows, in N."""

    @staticmethod
    def tightened(
        spring: Behaviour, pretension: float, key: str, allowable: float | None = None
    ) -> "Tie":
        """Refuses a pretension that the spring cannot hold. `key` is that of its table."""
        elastic_force = spring.stiffness * (spring.elastic_range[1] - spring.slack)
        most = min(spring.yield_force, elastic_force)
        if pretension >= most:
            raise InputError(f"must be below the yield force, {most:.5g} N.", f"{key}.pretension")
        if pretension and spring.slack:
            problem = "a connector with slack cannot be pretensioned. Remove one of them."
            raise InputError(problem, f"{key}.pretension")
        return Tie(spring, pretension, allowable)

    @staticmethod
    def of(named: NamedLaw, key: str, slack: float = 0.0, pretension: float = 0.0) -> "Tie":
        """The tension side of a law. `slack` is in mm, and `pretension` in N."""
        allowable = named.law.allowable if isinstance(named.law, Connector) else None
        return Tie.tightened(named.in_tension(slack), pretension, key, allowable)

    def add(
        self,
        builder: ModelBuilder,
        name: str,
        groups: Iterable[str],
        ends: tuple[int, int],
        axis: Point = UP,
    ) -> int:
        """Joins two nodes, the lower or the left one first. Returns the connector."""
        springs = {"axial": self.spring}
        connector = builder.connector(name, groups, ends, axis, springs, self.pretension)
        self.watch(builder, connector, name)
        return connector

    def watch(self, builder: ModelBuilder, connector: int, name: str) -> None:
        """Has the result state a connector's greatest tension, and what its maker allows."""
        builder.watches.append(Watch((connector,), "tie_forces_N", "", is_warning=False))
        if self.allowable:
            builder.facts.setdefault("tie_allowable_N", {})[name] = self.allowable
