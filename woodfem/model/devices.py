"""Parts of a model that stand for its loading: the leaning column and the lever rig."""

from collections.abc import Sequence

from woodfem.model.behaviour import RIGID, elastic
from woodfem.model.builder import FIXED, ModelBuilder
from woodfem.model.model import Floor

_LEVER = 1000.0


def leaning_column(
    builder: ModelBuilder, nodes: Sequence[int], levels: Sequence[float], weights: Sequence[float]
) -> None:
    """P-delta: the weight above each storey, swaying with it, pushes with W·Δ/h."""
    for storey, node in enumerate(nodes):
        if weight := sum(weights[storey:]):
            foot = (builder.point(node)[0], 0.0)
            below = nodes[storey - 1] if storey else builder.node(foot, held=FIXED)
            law = elastic(-weight / (levels[storey] - (levels[storey - 1] if storey else 0.0)))
            springs = {"axial": law}
            builder.connector(
                builder.next_name("P-delta"), ["P-delta"], (below, node), (1, 0), springs
            )


def lever_rig(builder: ModelBuilder, loads: Sequence[tuple[int, float]], direction: int) -> int:
    """A node whose force is shared among others in fixed proportions, by a chain of levers.

    It moves by their force-weighted mean, so one actuator can follow a load pattern past its peak.
    """
    loads = [(node, share) for node, share in loads if share > 0]
    node, carried = loads[0]
    axis = (1.0 - direction, float(direction))
    for other, share in loads[1:]:
        x, y = builder.point(other)
        pivot = builder.node((x, y), held="vu"[direction] + "wpq")
        for end, reach in ((node, -share), (other, carried)):
            offset = _LEVER * reach / (carried + share)
            tip = builder.arm(pivot, (x + offset * axis[1], y + offset * axis[0]), held="wpq")
            builder.connector("rig", ["rig"], (end, tip), axis, {"axial": RIGID})
        node, carried = pivot, carried + share
    return node


def storey_gauges(builder: ModelBuilder, floors: Sequence[Floor], direction: int = 0) -> None:
    """The sway of each storey, where there are several."""
    for number, floor in enumerate(floors if len(floors) > 1 else [], start=1):
        builder.gauges[f"storey {number}"] = floor.drift(direction)
