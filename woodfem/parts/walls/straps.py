"""Straps that carry the corner forces of an opening into the wall beside it."""

from collections.abc import Iterator
from itertools import product

from woodfem.core.errors import InputError
from woodfem.meshing.framing import BEAMS, Member
from woodfem.meshing.region import TOLERANCE
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.ties import Strap


def _splices(frame: FrameModel, strap: Strap, y: float) -> Iterator[tuple[Member, Member]]:
    """The level members that meet end to end under a strap, from the left."""
    row = [
        member
        for member in frame.members
        if not member.line.upright
        and member.kind not in BEAMS
        and abs(member.line.at - y) <= TOLERANCE
    ]
    row.sort(key=lambda member: member.line.start)
    low, high = strap.x or (-float("inf"), float("inf"))
    for left, right in product(row, row):
        if abs(left.line.end - right.line.start) <= TOLERANCE and low < left.line.end < high:
            yield left, right


def add_strap(frame: FrameModel, strap: Strap, key: str) -> None:
    builder = frame.builder
    tie = Tie.of(frame.laws.find(strap.law, f"{key}.law"), key)
    for y in strap.y:
        if not (splices := list(_splices(frame, strap, y))):
            raise InputError(
                f"no level members meet under it at y = {y:g}. Put it on the line of a lintel, "
                "with frame.blocking beside the opening, and let `x` run past the jambs.",
                f"{key}.y",
            )
        for left, right in splices:
            name = f"strap at x = {left.line.end:g}, y = {y:g}"
            ends = frame.nodes[left][-1], frame.nodes[right][0]
            tie.add(builder, name, ["straps"], ends, (1.0, 0.0))
            joints = frame.joint_at(left, 1)[0], frame.joint_at(right, 0)[0]
            if all(isinstance(joint, str) for joint in joints):
                builder.warn(
                    f"Pinned or rigid joints take the tension that {key} should carry. Give the "
                    "lintels and the blocking joints = {}."
                )
