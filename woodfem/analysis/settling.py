"""Whether a structure that has been shaken is known to stand."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats

# Assumed: nothing falls that has not drifted this far, in rad, and is not about to.
_SAFE_DRIFT = 0.01
# A drift that grows by less than this in one wait has stopped.
_STILL = 1e-4


@dataclass
class Settling:
    """Once the ground is still, a storey that stands swings within the drifts that it has reached.
    One that is falling keeps passing them."""

    last_growth: float
    """The time at which a drift last passed its range. At first it is when the ground stops."""
    wait: float
    """It stands once none has for this long."""
    quiet_from: float
    lowest: Floats
    highest: Floats
    period: float
    last: Floats
    """The drifts at the last step."""
    worst: float = 0.0
    heading_for: float = 0.0
    """The largest drift after half a period more, at the rate of the last step."""

    @staticmethod
    def after(ground: Floats, dt: float, period: float, count: int) -> "Settling":
        """For `count` drifts of a structure whose slowest sway has a `period`, in s."""
        moving = np.flatnonzero(ground.any(axis=0))
        quiet_from = float(moving.max(initial=0) + 1) * dt
        unreached = np.full(count, np.inf)
        wait = max(2 * period, 1.0)
        return Settling(
            quiet_from, wait, quiet_from, unreached, -unreached, period, np.zeros(count)
        )

    def follow(self, times: Floats, drifts: Floats, step: float) -> None:
        """Takes more steps. The drifts are (steps, drifts), in rad and with their signs."""
        self.worst = max(self.worst, float(np.abs(drifts).max()))
        rate = (drifts[-1] - (drifts[-2] if len(drifts) > 1 else self.last)) / step
        self.last = drifts[-1]
        self.heading_for = float(np.abs(self.last + rate * self.period / 2).max())
        is_quiet = times >= self.quiet_from
        for time, row in zip(times[is_quiet].tolist(), drifts[is_quiet], strict=True):
            is_beyond = (row < self.lowest - _STILL) | (row > self.highest + _STILL)
            if is_beyond.any():
                self.last_growth = time
                self.lowest = np.where(is_beyond, np.minimum(self.lowest, row), self.lowest)
                self.highest = np.where(is_beyond, np.maximum(self.highest, row), self.highest)

    def still_to_wait(self, time: float, may_break: bool) -> float:
        """For how many more seconds it must be followed, if nothing grows. What `may_break`
        may fall from any drift."""
        if not may_break and max(self.worst, self.heading_for) < _SAFE_DRIFT:
            return 0.0
        return max(self.last_growth + self.wait - time, 0.0)
