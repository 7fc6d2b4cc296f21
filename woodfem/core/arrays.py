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


def before_the_fall(sway: Floats, force: Floats) -> Floats:
    """A force up to the last step at which it resisted the sway. In the fall that follows it is
    only P-delta, which says nothing of strength."""
    resisting = np.flatnonzero(sway * force > 0)
    return force[: resisting[-1] + 1 if len(resisting) else None]
