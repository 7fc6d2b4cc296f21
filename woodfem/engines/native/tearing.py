"""How much of its force a nail keeps, as it tears out through an edge."""

import math

from woodfem.core.arrays import Floats
from woodfem.engines.native.compiling import kernel

# A row is an `Edge`, the slip at which it began to tear, and the share of the nail that is left.
X, Y, GAP, PLOUGHING, STRENGTH, POWER, FADING, BEGAN, LEFT = range(9)


@kernel
def intact(edges: Floats, x: float, y: float, fx: float, fy: float, commit: bool) -> float:
    """`x` and `y` are its slip, and `fx` and `fy` the force that it would have if it were whole."""
    least = 1.0
    for row in range(len(edges)):
        edge = edges[row]
        towards = x * edge[X] + y * edge[Y]
        left = min(edge[LEFT], max(1 - (towards - edge[BEGAN]) / edge[FADING], 0.0))
        least = min(least, left)
        if commit:
            edge[LEFT] = left
            if towards > 0 and edge[BEGAN] == math.inf:
                ahead = max(edge[GAP] - edge[PLOUGHING] * towards, 0.0)
                if fx * edge[X] + fy * edge[Y] > edge[STRENGTH] * ahead ** edge[POWER]:
                    edge[BEGAN] = towards
    return least
