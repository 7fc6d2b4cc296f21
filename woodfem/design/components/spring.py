"""An elastic-perfectly-plastic spring."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats


@dataclass(frozen=True)
class Spring:
    """Force against slip, or else shear or moment against drift. It carries nothing past
    `ultimate`."""

    stiffness: float = 0.0
    strength: float = 0.0
    ultimate: float = 0.0

    def __bool__(self) -> bool:
        return self.strength > 0

    @property
    def yields_at(self) -> float:
        return self.strength / self.stiffness if self else 0.0

    @property
    def corners(self) -> tuple[float, ...]:
        """The deformations between which it is straight."""
        return self.yields_at, self.ultimate, self.ultimate * (1 + 1e-6)

    def times(self, factor: float) -> "Spring":
        return Spring(factor * self.stiffness, factor * self.strength, self.ultimate)

    def reduced(self, share: float, added: float = 0.0) -> "Spring":
        """With a share of its strength, on a support that has given `added` by full strength."""
        if not self:
            return self
        stiffness = self.strength / (self.yields_at + added)
        return Spring(stiffness, share * self.strength, self.ultimate + added)

    def force(self, deformation: Floats) -> Floats:
        force = np.minimum(self.stiffness * deformation, self.strength)
        return np.where(deformation <= self.ultimate * (1 + 1e-12), force, 0.0)


def side_by_side(springs: Iterable[Spring]) -> Spring:
    """One spring for several. It ends when the first of them does, but not before it yields."""
    if not (acting := [each for each in springs if each]):
        return Spring()
    stiffness = sum(s.stiffness for s in acting)
    strength = sum(s.strength for s in acting)
    return Spring(stiffness, strength, max(min(s.ultimate for s in acting), strength / stiffness))
