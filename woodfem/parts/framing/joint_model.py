"""Turns the joint at the end of a member into springs."""

from collections.abc import Sequence

from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, Joint, joint_springs
from woodfem.model.behaviour import share_of
from woodfem.model.builder import ModelBuilder, Point


def add_joint(
    builder: ModelBuilder,
    laws: LawBook,
    name: str,
    joint: Joint | str,
    key: str,
    *,
    contact: Contact,
    parts: tuple[str, str],
    ends: tuple[int, int],
    axis: Point,
    group: str = "joints",
    bearing_share: float = 1.0,
    only: Sequence[str] = (),
) -> int:
    """Adds a joint with its rocking and its tenon, and returns its main connector.

    `parts` are the names of the host and of the member, and `ends` are their nodes. `axis` points
    into the member, so that pulling out is tension. A post that stands in several planes has
    `only` some of its springs in this one, and a `bearing_share` of its bearing if it rocks.
    """
    springs = joint_springs(joint, contact, laws, key)
    if isinstance(joint, Joint) and joint.rocking and bearing_share:
        bearing = share_of(springs.pop("bearing"), bearing_share)
        x, y = builder.point(ends[1])
        # The strips are counted from the left, or from the bottom.
        across = max((axis[1], -axis[0]), (-axis[1], axis[0]))
        for number, (offset, share) in enumerate(contact.bearing_points(), start=1):
            point = x + offset * across[0], y + offset * across[1]
            tips = builder.arm(ends[0], point, parts[0]), builder.arm(ends[1], point, parts[1])
            strip = {"bearing": share_of(bearing, share)}
            builder.connector(f"{name} bearing {number}", ["joint bearing"], tips, axis, strip)
    if only:
        springs = {spring: springs[spring] for spring in only if spring in springs}
    elif isinstance(joint, Joint) and joint.tenon:
        grip = {"axial": laws.find(joint.tenon, f"{key}.tenon").pull_out()}
        builder.connector(f"{name} tenon", ["tenons"], ends, axis, grip)
    return builder.connector(name, [group], ends, axis, springs)
