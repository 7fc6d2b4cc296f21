"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]
Sets = dict[str, Indices]


def trapezoid_work(displacement: Floats, force: Floats) -> float:
    """The area under a force-displacement path."""
    return float(np.trapezoid(force, displacement))


def peak(values: Floats) -> float:
    """The largest magnitude."""
    return float(np.abs(values).max())
