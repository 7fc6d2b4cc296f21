"""Parts of a model that stand for its loading: P-delta, and the rig that shares out a force."""

from collections.abc import Mapping, Sequence

from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import FIXED, Floor
from woodfem.model.roles import Role

_LEVER = 1000.0


def lean(
    builder: ModelBuilder,
    ends: tuple[int, int],
    height: float,
    weights: Mapping[str, float],
    axis: Point = (1.0, 0.0),
) -> None:
    """P-delta: a weight that sways by Δ over a height pushes with W·Δ/h.

    `weights` are by spring. That for "rotation" is the weight's second moment in plan.
    """
    if any(weights.values()):
        springs = {spring: elastic(-weight / height) for spring, weight in weights.items()}
        name = builder.next_name("P-delta")
        builder.connector(name, ["P-delta"], ends, axis, springs, role=Role.LEANING)


def leaning_column(
    builder: ModelBuilder, nodes: Sequence[int], levels: Sequence[float], weights: Sequence[float]
) -> None:
    """The P-delta of a plane structure, from one node and the weight of each floor."""
    for storey, node in enumerate(nodes):
        if weight := sum(weights[storey:]):
            foot = (builder.point(node)[0], 0.0)
            below = nodes[storey - 1] if storey else builder.node(foot, held=FIXED)
            height = levels[storey] - (levels[storey - 1] if storey else 0.0)
            lean(builder, (below, node), height, {"axial": weight})


def lever_rig(builder: ModelBuilder, loads: Sequence[tuple[int, float]], direction: int) -> int:
    """A node whose force is shared among others in fixed proportions, by a tree of levers.

    It moves by their force-weighted mean, so one actuator can follow a load pattern past its peak.
    `direction` is one of the current plane's two axes.
    """
    loads = [(node, share) for node, share in loads if share > 0]
    axis = (1.0 - direction, float(direction))
    # Levers are joined in pairs, since the give of their links would add up along a chain.
    while len(loads) > 1:
        (node, carried), (other, share), *rest = loads
        x, y = builder.point(other)
        pivot = builder.node((x, y), held=[1 - direction])
        for end, reach in ((node, -share), (other, carried)):
            offset = _LEVER * reach / (carried + share)
            builder.link(
                (end, builder.arm(pivot, (x + offset * axis[1], y + offset * axis[0]))), axis
            )
        loads = [*rest, (pivot, carried + share)]
    return loads[0][0]


def storey_gauges(builder: ModelBuilder, floors: Sequence[Floor], direction: int = 0) -> None:
    """The sway of each storey, where there are several."""
    for number, floor in enumerate(floors if len(floors) > 1 else [], start=1):
        builder.gauges[f"storey {number}"] = floor.drift(direction)
