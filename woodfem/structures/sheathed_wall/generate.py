"""From the description of a sheathed wall to its model."""

import numpy as np

from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import Member
from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Model
from woodfem.structures.sheathed_wall.frame_model import FrameModel
from woodfem.structures.sheathed_wall.layout import lay_out_sheets
from woodfem.structures.sheathed_wall.members import lay_out_members, opening_rectangles
from woodfem.structures.sheathed_wall.restraints import add_restraints, places_on, restraint_places
from woodfem.structures.sheathed_wall.sheet_model import add_sheets
from woodfem.structures.sheathed_wall.wall import SheathedWall, VerticalLoad


def _add_vertical_load(
    frame: FrameModel, wall: SheathedWall, load: VerticalLoad, top_beam: Member, control: int
) -> None:
    builder = frame.builder
    per_length = load.per_length + load.total / wall.length
    positions = frame.stations[top_beam]
    borders = np.clip([-np.inf, *(positions[1:] + positions[:-1]) / 2, np.inf], 0, wall.length)
    for node, length in zip(frame.nodes[top_beam], np.diff(borders), strict=True):
        builder.load_down(node, per_length * length)
    for x, force in load.points:
        builder.load_down(frame.node(top_beam, (x, wall.height)), force)
    total = per_length * wall.length + sum(force for _, force in load.points)
    if load.p_delta and total:
        # A leaning column: the whole load, swaying with the top, pushes with W·Δ/h.
        ends, law = (builder.ground(control), control), elastic(-total / wall.height)
        builder.connector("P-delta", ["P-delta"], ends, (1.0, 0.0), {"axial": law})


def _add_gauges(frame: FrameModel, wall: SheathedWall, sill: Member, control: int) -> None:
    """The drift, split as a test laboratory does it, and the uplift of each post."""
    standing = frame.standing()
    left, right = standing[0], standing[-1]
    lever = wall.height / (right.line.at - left.line.at) if left != right else 0.0
    rocking = [(frame.nodes[left][0], 1, lever), (frame.nodes[right][0], 1, -lever)]
    sliding = [(frame.node(sill, member.line.point(0.0)), 0, 0.5) for member in (left, right)]
    others = [(node, direction, -weight) for node, direction, weight in rocking + sliding]
    gauges = frame.builder.gauges
    gauges |= {"shear": [(control, 0, 1.0), *others], "rocking": rocking, "sliding": sliding}
    for member in standing:
        if member.kind == "post" or member in (left, right):
            gauges[f"uplift {member.name}"] = [(frame.nodes[member][0], 1, 1.0)]


def generate(wall: SheathedWall) -> Model:
    builder = ModelBuilder()
    openings = opening_rectangles(wall)
    members = lay_out_members(wall, openings, builder)
    sill, top_beam, *_ = members
    sheets = lay_out_sheets(wall, openings, list(members))
    load = wall.vertical_load or VerticalLoad()
    load_at = wall.length / 2 if wall.load_at is None else wall.load_at
    fittings = [
        *places_on(top_beam, [load_at], "load_at"),
        *places_on(top_beam, [x for x, _ in load.points], "vertical_load.points"),
        *restraint_places(wall, sill, top_beam),
    ]
    nails = [(nail.member, nail.point) for sheet in sheets for nail in sheet.nails]
    laws = LawBook(wall.laws, builder.assume)
    frame = FrameModel(builder, laws, wall.frame, members, fittings, nails)
    control = frame.node(top_beam, (load_at, wall.height))
    if wall.sheathing and not {sill, top_beam} <= {member for member, _ in nails}:
        builder.assume("No nail is driven into the sill, or none into the top beam.")
    add_sheets(frame, sheets, wall.mesh_size)
    add_restraints(frame, wall, sill, top_beam)
    _add_vertical_load(frame, wall, load, top_beam, control)
    _add_gauges(frame, wall, sill, control)
    if wall.nail_springs == "xy":
        builder.warn('Nails are "xy" spring pairs, which overstate the strength.')
    return builder.finish(wall.name, control, wall.height, wall.nail_springs == "oriented")
