"""The rig that shares one lateral force among many nodes."""

from collections.abc import Sequence

import numpy as np

from woodfem.model.builder import ModelBuilder

# The length of a lever, in mm.
_LEVER = 1000.0


def add_rig(builder: ModelBuilder, loads: Sequence[tuple[int, float]], direction: int) -> int:
    """Returns a node whose force is shared among others in fixed proportions, by a tree of levers.

    It moves by their force-weighted mean, so one actuator can follow a load pattern past its peak.

    Args:
        builder: The model.
        loads: Each node, with its share of the force.
        direction: One of the two axes of the builder's current plane.
    """
    loads = [(node, share) for node, share in loads if share > 0]
    # Even one load needs a lever if its node's freedoms are not those of the rig's plane.
    if len(loads) == 1 and not np.allclose(builder.plane_of(loads[0][0]).axes, builder.plane.axes):
        loads *= 2
    axis = (1.0 - direction, float(direction))
    # Levers are joined in pairs, since the give of their links would add up along a chain.
    while len(loads) > 1:
        (first, first_share), (second, second_share), *rest = loads
        total = first_share + second_share
        x, y = builder.point(second)
        pivot = builder.node((x, y), held=[1 - direction])
        for node, reach in ((first, -second_share), (second, first_share)):
            offset = _LEVER * reach / total
            tip = builder.arm(pivot, (x + offset * axis[1], y + offset * axis[0]))
            builder.link((node, tip), axis)
        loads = [*rest, (pivot, total)]
    return loads[0][0]
