"""Springs that follow a curve, for mud and for joints that go on hardening."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.design.components.spring import Spring


@dataclass(frozen=True)
class Traced(Spring):
    """Straight lines through points, cut off at `strength`. Its stiffness is the secant at 60 % of
    its peak, as for any other law."""

    drifts: tuple[float, ...] = ()
    forces: tuple[float, ...] = ()

    def reaches(self, force: Floats | float) -> Floats:
        """The first drift at which the curve has a force."""
        last = int(np.argmax(self.forces)) + 1
        rising = np.maximum.accumulate(self.forces[:last])
        return np.asarray(np.interp(force, rising, self.drifts[:last]))

    @property
    def corners(self) -> tuple[float, ...]:
        return (*self.drifts, float(self.reaches(self.strength)), *super().corners)

    def times(self, factor: float) -> Spring:
        if not self:
            return Spring()  # Its posts lift at once, which leaves no curve to trace.
        return traced(np.array(self.drifts), factor * self.force(np.array(self.drifts)))

    def reduced(self, share: float, added: float = 0.0) -> Spring:
        forces = np.array(self.forces)
        given = added * np.maximum.accumulate(forces) / self.strength
        return replace(traced(self.drifts + given, forces), strength=share * self.strength)

    def force(self, deformation: Floats) -> Floats:
        force = np.minimum(np.interp(deformation, self.drifts, self.forces), self.strength)
        return np.where(deformation <= self.ultimate * (1 + 1e-12), force, 0.0)


def traced(drifts: Floats, forces: Floats) -> Traced:
    """From points that start at the origin. A drift that would go back stands still instead."""
    drifts = np.maximum.accumulate(drifts)
    peak = float(forces.max())
    curve = Traced(0.0, peak, float(drifts[-1]), tuple(drifts.tolist()), tuple(forces.tolist()))
    return replace(curve, stiffness=0.6 * peak / float(curve.reaches(0.6 * peak)))


def together(springs: Iterable[Spring], last: float = np.inf) -> Spring:
    """The sum of several up to a drift. Each ends where it does alone."""
    if not (acting := [each for each in springs if each]):
        return Spring()
    end = min(last, max(each.ultimate for each in acting))
    drifts = np.unique(np.clip([0.0, *(at for each in acting for at in each.corners)], 0, end))
    return traced(drifts, np.sum([each.force(drifts) for each in acting], axis=0))
