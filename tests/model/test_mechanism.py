"""Parts that can move freely, against the kinematics of a rigid body."""

import math

import pytest

from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder
from woodfem.model.mechanism import loose_parts
from woodfem.structures.assembly.tiers import assemble, plane_tiers


@pytest.mark.parametrize(("last_aim", "is_loose"), [((700, 300), True), ((900, 300), False)])
def test_a_body_on_three_links_turns_only_if_they_meet_in_a_point(last_aim, is_loose):
    builder = ModelBuilder()
    corners = [(0, 0), (200, 1000), (1500, 800)]
    nodes = [builder.node(point, "bracket") for point in corners]
    for start, end in ((0, 1), (1, 2)):
        builder.beam(nodes[start], nodes[end], (1e4, 0.0, 1e4, 1e7), ["bracket"])
    for node, (x, y), aim in zip(nodes, corners, [(700, 300), (700, 300), last_aim], strict=True):
        length = math.dist((x, y), aim)
        axis = (aim[0] - x) / length, (aim[1] - y) / length
        builder.connector("link", ["joints"], (builder.ground(node), node), axis, {"axial": RIGID})
    tiers = plane_tiers(builder, [nodes[1]], [1000], weights=[0.0], leaning=[0.0])
    model = builder.finish("bracket", assemble(builder, tiers, "top"), nodes[1], 1000)
    assert loose_parts(model) == ["bracket"] * is_loose
