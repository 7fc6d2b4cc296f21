"""Straps that carry the corner forces of an opening into the wall beside it."""

from collections.abc import Sequence

from woodfem.meshing.framing import Member
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.ties import Strap


def add_strap(
    frame: FrameModel, strap: Strap, splices: Sequence[tuple[Member, Member]], key: str
) -> None:
    """Ties together each pair of level members that meet end to end under it."""
    builder = frame.builder
    tie = Tie.of(frame.laws.find(strap.law, f"{key}.law"), key)
    for pair in splices:
        left, right = sorted(pair, key=lambda member: member.line.start)
        name = builder.named(f"strap at x = {left.line.end:g}, y = {left.line.at:g}")
        ends = frame.nodes[left][-1], frame.nodes[right][0]
        tie.add(builder, name, ["straps"], ends, (1.0, 0.0))
        joints = frame.joint_at(left, 1)[0], frame.joint_at(right, 0)[0]
        if all(isinstance(joint, str) for joint in joints):
            builder.warn(
                f"Pinned or rigid joints take the tension that {key} should carry. Give the "
                "lintels and the blocking joints = {}."
            )
