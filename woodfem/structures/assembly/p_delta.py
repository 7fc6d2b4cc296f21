"""P-delta: a weight W that sways by Δ over a height h pushes sideways with W·Δ/h."""

from collections.abc import Iterable

from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.roles import Role
from woodfem.parts.weights import Leaning


def add_p_delta(builder: ModelBuilder, leanings: Iterable[Leaning]) -> None:
    """Adds a spring of negative stiffness for each weight that leans on a storey."""
    for each in leanings:
        if not each.weight:
            continue
        springs = {"axial": elastic(-each.weight / each.height)}
        if each.axis is None:
            springs["shear"] = springs["axial"]
        if each.polar_moment:
            springs["rotation"] = elastic(-each.polar_moment / each.height)
        name = builder.next_name("P-delta")
        ends = each.foot, each.head
        axis = each.axis or (1.0, 0.0)
        with builder.on(builder.plane_of(each.head)):
            builder.connector(name, ["P-delta"], ends, axis, springs, role=Role.LEANING)
