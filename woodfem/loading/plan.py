"""An analysis as plain data, which is all that the OpenSees process needs."""

from dataclasses import dataclass

from woodfem.core.arrays import Floats, Indices


@dataclass(frozen=True)
class Plan:
    targets: Floats
    """The displacement at each step. The first is zero."""
    frames: Indices
    """The steps to store in full. Those of the peak forces are added as they turn up."""
    tolerance: float | None
    timeout: float
