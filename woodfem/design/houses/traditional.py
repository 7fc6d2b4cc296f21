"""Mud, nuki and tenons as the shear of each bay against its drift."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from woodfem.core.errors import located
from woodfem.design.components import timber
from woodfem.design.components.laws import curve_of
from woodfem.design.components.panels import LaidOut
from woodfem.design.components.spring import Spring
from woodfem.design.components.traced import together, traced
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.piers import Bay, point_on
from woodfem.design.houses.posts import Post
from woodfem.elements.catalogue import NamedLaw
from woodfem.meshing.framing import Member
from woodfem.meshing.plan import SNAP
from woodfem.meshing.region import Rectangle
from woodfem.parts.framing.members import joint_of
from woodfem.structures.building.placed_walls import PlacedWall

# In rad. A joint whose law has no end of its own is followed this far.
_LAST_ANGLE = 0.1


def mud_moments(panel: LaidOut, box: Rectangle) -> Iterator[Spring]:
    """Moment against shear strain of each coat of the mud that fills a rectangle."""
    for mud in panel.traditional.panels:
        own = (*(post.line.at for post in mud.posts), mud.bottom, mud.top)
        if np.allclose(own, box, rtol=0, atol=SNAP):
            for coat in mud.coats().values():
                sways, forces = np.array([(0.0, 0.0), *coat.points]).T
                yield traced(sways / (mud.top - mud.bottom), forces * (mud.top - mud.bottom))


def _turned(law: NamedLaw, flexibility: float) -> Spring:
    """Moment against drift of a joint, in series with the member that it bends."""
    angles, moments = curve_of(law, _LAST_ANGLE)
    return traced(angles + flexibility * moments, moments)


def _nuki(panel: LaidOut, posts: tuple[Member, Member]) -> Iterator[Spring]:
    """Each bay has half of a joint through which a nuki runs on."""
    length = posts[1].line.at - posts[0].line.at
    for run in (run for run in panel.traditional.runs if {*posts} <= {*run.posts}):
        modulus = timber.modulus(panel.keys.frame, run.nuki)
        flexibility = length / (6 * modulus * timber.second_moment(run.nuki.section))
        for joint in (run.joint(post, modulus) for post in posts):
            share = 0.5 if joint.is_through else 1.0
            law = joint.law(run.nuki.bending_strength)
            yield _turned(NamedLaw(law, "nuki", "nuki"), share * flexibility).times(share)


def _tenons(house: House, panel: LaidOut, member: Member) -> Iterator[Spring]:
    origin = panel.members[member]
    table = origin.table
    rigidity = timber.modulus(panel.keys.frame, table) * timber.second_moment(table.section)
    joints = (joint_of(panel.keys.frame, origin, end)[0] for end in ("foot", "head"))
    laws = [joint.rotation for joint in joints if not isinstance(joint, str) and joint.rotation]
    for law in laws:
        # A post that is held at both ends bends in double curvature.
        flexibility = panel.keys.height / (3 * len(laws) * rigidity)
        yield _turned(house.laws.find(law, "frame.joints.rotation", "rotation"), flexibility)


def traditional_bays(house: House, level: Level, last: float) -> Iterator[tuple[Bay, str, Spring]]:
    """The full-height mud, the nuki and the tenons of each bay, up to the `last` drift. A post
    gives an equal share of its tenons to each bay beside it."""

    def post_of(wall: PlacedWall, member: Member) -> Post:
        return level.posts.nearest(point_on(wall, member.line.at))

    bays = [
        (Bay(wall, direction, (posts[0].line.at, posts[1].line.at)), panel, posts)
        for wall, direction in level.acting.items()
        if (panel := level.panels[wall])
        for posts in pairwise(panel.traditional.posts[0])
    ]
    sides = Counter((post_of(bay.wall, m), bay.direction) for bay, _, ends in bays for m in ends)
    for bay, panel, posts in bays:
        mud = list(mud_moments(panel, Rectangle(*bay.span, 0.0, bay.wall.height)))
        with located(f"wall_types.{bay.wall.keys.type}"):
            springs = [*mud, *_nuki(panel, posts)]
            for member in posts:
                share = 1 / sides[post_of(bay.wall, member), bay.direction]
                springs += [each.times(share) for each in _tenons(house, panel, member)]
        yield bay, "mud" if mud else "frame", together(springs, last).times(1 / bay.wall.height)
