"""An analysis as plain data, which is all that an engine needs."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats, Indices


@dataclass(frozen=True)
class Shaking:
    ground: Floats
    """(directions, samples): the acceleration along x, y and any z, in mm/s²."""
    dt: float
    time_step: float | None
    damping: float
    damping_type: str
    damping_on: str
    damping_periods: tuple[float, float] | None
    collapse_drift: float
    frames: int
    notes: tuple[str, ...]
    starts: tuple[float, ...] = (0.0,)
    """The time at which each motion of a sequence begins."""

    @property
    def rest(self) -> float:
        """For how many seconds the ground is still at the end."""
        moving = np.flatnonzero(self.ground.any(axis=0))
        return float(self.ground.shape[1] - 1 - moving.max(initial=0)) * self.dt


@dataclass(frozen=True)
class Plan:
    targets: Floats
    """The displacement at each step. The first is zero."""
    frames: Indices
    """The steps to store in full. Those of the peak forces are added as they turn up."""
    tolerance: float | None
    timeout: float
    modes: int = 0
    """If it is not zero, the analysis is of that many modes."""
    shaking: Shaking | None = None
    fineness: float = 1.0
    """How many times finer than usual the engine is to make its steps."""

    @property
    def is_static(self) -> bool:
        """Otherwise `targets` only says which ways the structure may sway."""
        return not (self.modes or self.shaking)
