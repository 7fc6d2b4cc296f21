"""One spring in a bare frame, in place of a wall's sheets and braces."""

from woodfem.model.behaviour import Behaviour, with_weak_spring
from woodfem.model.roles import Role
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.walls.framed_wall import FramedWall


def add_shear_panel(wall: FramedWall, law: Behaviour) -> None:
    """A panel that only shears. It passes its overturning to the feet of the two end posts."""
    builder = wall.builder
    name = wall.placement.named("spring")
    first, *_, last = wall.standing()
    sill, *_, top_beam = wall.beams
    foot = sill.line.at
    middle = (first.line.at + last.line.at) / 2
    body = builder.node((middle, top_beam.line.at), name)
    for post in (first, last):
        corner = builder.arm(body, (post.line.at, foot), name)
        builder.link((wall.nodes[post][0], corner), UP)
    builder.link((wall.node(sill, (middle, foot)), builder.arm(body, (middle, foot), name)), (1, 0))
    ends = body, wall.lines[top_beam].node(middle)
    springs = {"axial": with_weak_spring(law)}
    builder.connector(name, ["walls"], ends, (wall.placement.sign, 0), springs, role=Role.WALL)
    left = wall.nodes[first]
    right = wall.nodes[last]
    builder.outlines.append([left[0], right[0], right[-1], left[-1]])
