"""What the joint calculators have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from woodfem.core.errors import InputError
from woodfem.elements.clt.layups import Layup
from woodfem.elements.laws.base import Law


@dataclass(frozen=True)
class Capacity:
    """What a joint can do, in N and mm, or in N·mm and rad."""

    stiffness: float
    """The initial stiffness."""
    yield_force: float
    """The force or the moment at which it first yields."""
    strength: float
    """The greatest force or moment that it carries."""
    yield_mode: str
    """The mode in which it first yields."""
    failure_mode: str
    """The mode that governs its strength."""
    modes: Mapping[str, float] = field(default_factory=dict)
    """The force at which each mode would be reached."""
    warnings: tuple[str, ...] = ()
    """The dimensions that lie outside the range over which a formula was confirmed."""


def weakest(modes: Mapping[str, float]) -> tuple[str, float]:
    return min(modes.items(), key=lambda mode: mode[1])


class Calculated(Law):
    """A joint worked out from its dimensions. It serves as a law, or alone as a calculator."""

    def capacity(self) -> Capacity:
        raise NotImplementedError

    def placed(self, **surroundings: Any) -> Self:
        """The joint with whatever it leaves open, such as the layup, taken from its place."""
        fields = type(self).model_fields
        return self.replace(
            **{k: v for k, v in surroundings.items() if k in fields and getattr(self, k) is None}
        )


def required(layup: Layup | None, key: str = "layup") -> Layup:
    if layup is None:
        raise InputError("this is required outside a CLT model. Add it.", key)
    return layup
