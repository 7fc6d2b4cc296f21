"""One component of ground acceleration."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError


@dataclass(frozen=True, repr=False)
class Motion:
    """One component of ground acceleration, at equal steps of time.

    Example:
        >>> motion = woodfem.Motion([0.0, 1.0, -2.0, 0.5, 0.0], dt=0.02)
        >>> motion.pga, motion.scaled(pga=3.0).pga
        (2.0, 3.0)
    """

    acceleration: Floats
    """The ground's acceleration at each step, in m/s²."""
    dt: float
    """The time step, in s."""
    name: str = ""
    """What plots and the report call it."""
    simulated: bool = False
    """Whether it was simulated, and not recorded."""
    notes: list[str] = field(default_factory=list)
    """How it was read, simulated or scaled."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "acceleration", np.asarray(self.acceleration, dtype=float))
        if self.acceleration.ndim != 1 or len(self.acceleration) < 2 or not 1e-5 <= self.dt <= 1:
            raise InputError("a motion needs two or more values, 0.00001 to 1 s apart.", "dt")
        if not 0 < self.pga < 200:
            raise InputError(
                f"a peak of {self.pga:.4g} m/s² is no earthquake. Check its unit and scale."
            )

    @property
    def pga(self) -> float:
        """The peak ground acceleration, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def velocity(self) -> Floats:
        """The velocity in m/s, integrated from rest, less a line that brings it back to rest."""
        velocity = np.cumsum([0, *(self.acceleration[1:] + self.acceleration[:-1])]) * self.dt / 2
        return np.asarray(velocity - np.linspace(0, velocity[-1], len(velocity)))

    @property
    def pgv(self) -> float:
        """The peak ground velocity, in m/s."""
        return float(np.abs(self.velocity).max())

    def scaled(
        self, factor: float | None = None, *, pga: float | None = None, pgv: float | None = None
    ) -> "Motion":
        """Give a copy that is scaled by `factor`, or to a peak `pga` in m/s² or `pgv` in m/s."""
        if pgv and self.pgv < 1e-9:
            raise InputError("this motion has no velocity to scale. Use pga or scale.", "pgv")
        factors = [
            each
            for each in (factor, pga and pga / self.pga, pgv and pgv / self.pgv)
            if each is not None
        ]
        if len(factors) > 1 or 0 in factors:
            raise InputError("give only one of scale, pga and pgv, and not zero.")
        if not factors:
            return self
        notes = [*self.notes, f"Scaled by {factors[0]:.4g}."]
        return replace(self, acceleration=factors[0] * self.acceleration, notes=notes)

    def spectrum(self, periods: ArrayLike, damping: float = 0.05) -> Floats:
        """Give the pseudo-acceleration in m/s² at `periods` in s, for a `damping` ratio.

        It is exact for straight lines between the samples.
        """
        from scipy import signal

        periods = np.atleast_1d(np.asarray(periods, dtype=float))
        if periods.min() < 0.01 or not 0 <= damping < 1:
            raise InputError("periods must be 0.01 s or more, and damping from 0 to below 1.")
        peaks = []
        for period in periods.tolist():
            # Enough samples a cycle to catch the peak, and time for the last swing.
            parts = math.ceil(30 * self.dt / period)
            omega = 2 * math.pi / period
            ground = np.r_[0, self.acceleration, np.zeros(math.ceil(period / self.dt))]
            ground = np.interp(
                np.arange(len(ground) * parts) / parts, np.arange(len(ground)), ground
            )
            oscillator = ([omega**2], [1, 2 * damping * omega, omega**2])
            top, bottom, _ = signal.cont2discrete(oscillator, self.dt / parts, method="foh")
            peaks.append(np.abs(signal.lfilter(top[0], bottom, ground)).max())
        return np.array(peaks)

    def __repr__(self) -> str:
        return f"<Motion {self.name!r}: {len(self.acceleration)} points, peak {self.pga:.3f} m/s²>"
