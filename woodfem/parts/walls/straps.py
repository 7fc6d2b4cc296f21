"""Straps that carry the corner forces of an opening into the wall beside it."""

from collections.abc import Sequence

from woodfem.meshing.framing import Member
from woodfem.meshing.plan import place
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.ties import Strap


def _place(frame: FrameModel, x: float, y: float) -> str:
    """In a building, its point in plan and its height in the storey."""
    if frame.builder.dimension == 2:
        return f"x = {x:g}, y = {y:g}"
    point = frame.builder.plane.position((x, y)).tolist()
    return f"{place(point)}, y = {y - frame.beams[0].line.at:g}"


def add_strap(
    frame: FrameModel, strap: Strap, splices: Sequence[tuple[Member, Member]], key: str
) -> None:
    """Ties together each pair of level members that meet end to end under it."""
    builder = frame.builder
    tie = Tie.of(frame.laws.find(strap.law, f"{key}.law"), key)
    for pair in splices:
        left, right = sorted(pair, key=lambda member: member.line.start)
        name = builder.named(f"strap at {_place(frame, left.line.end, left.line.at)}")
        ends = frame.nodes[left][-1], frame.nodes[right][0]
        tie.add(builder, name, ["straps"], ends, (1.0, 0.0))
        joints = frame.joint_at(left, 1)[0], frame.joint_at(right, 0)[0]
        if all(isinstance(joint, str) for joint in joints):
            builder.warn(
                f"Pinned or rigid joints take the tension that {key} should carry. Give the "
                "lintels and the blocking joints = {}."
            )
