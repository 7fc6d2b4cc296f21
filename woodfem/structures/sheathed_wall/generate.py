"""From the description of a sheathed wall to its model."""

import numpy as np

from woodfem.core.errors import InputError
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import BEAMS, Member, beam_at
from woodfem.model.builder import ModelBuilder
from woodfem.model.devices import leaning_column, storey_gauges
from woodfem.model.model import Floor, Model, plane_floors
from woodfem.structures.sheathed_wall.bracing import add_brace
from woodfem.structures.sheathed_wall.frame_model import FrameModel
from woodfem.structures.sheathed_wall.layout import lay_out_sheets
from woodfem.structures.sheathed_wall.members import lay_out_members, opening_rectangles
from woodfem.structures.sheathed_wall.restraints import add_restraints, places_on, restraint_places
from woodfem.structures.sheathed_wall.sheet_model import add_sheets
from woodfem.structures.sheathed_wall.wall import SheathedWall, VerticalLoad


def _add_vertical_load(frame: FrameModel, wall: SheathedWall, load: VerticalLoad) -> float:
    """Returns the whole of the load."""
    beam = beam_at(frame.beams, load.floor, "")
    per_length = load.per_length + load.total / wall.length
    positions = frame.stations[beam]
    borders = np.clip([-np.inf, *(positions[1:] + positions[:-1]) / 2, np.inf], 0, wall.length)
    for node, length in zip(frame.nodes[beam], np.diff(borders), strict=True):
        frame.builder.load_down(node, per_length * length)
    for x, force in load.points:
        frame.builder.load_down(frame.node(beam, beam.line.point(x)), force)
    return per_length * wall.length + sum(force for _, force in load.points)


def _add_vertical_loads(frame: FrameModel, wall: SheathedWall, nodes: list[int]) -> list[Floor]:
    carried, leaning = np.zeros((2, len(nodes)))
    for load in wall.vertical_load:
        weight, floor = _add_vertical_load(frame, wall, load), (load.floor or len(nodes)) - 1
        frame.builder.check_force(weight, "vertical_load", 500)
        carried[floor] += weight
        leaning[floor] += weight * load.p_delta
    levels = [beam.line.at for beam in frame.beams[1:]]
    leaning_column(frame.builder, nodes, levels, leaning.tolist())
    if wall.seismic_weight and len(wall.seismic_weight) != len(nodes):
        raise InputError(f"give {len(nodes)}: one for each beam above the sill.", "seismic_weight")
    for weight in wall.seismic_weight:
        frame.builder.check_force(weight, "seismic_weight")
    weights = wall.seismic_weight or carried.tolist()
    for node, weight in zip(nodes, weights, strict=True):
        frame.builder.add_mass(node, weight, [0])
    return plane_floors(nodes, levels, weights, [1.0] * len(nodes))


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
    origins = lay_out_members(wall, openings, builder)
    members = list(origins)
    sill, *beams = (member for member in members if member.kind in BEAMS)
    sheets = lay_out_sheets(wall, openings, members)
    load_at = wall.length / 2 if wall.load_at is None else wall.load_at
    on_the_line = [place for beam in beams for place in places_on(beam, [load_at], "load_at")]
    fittings = [*on_the_line, *restraint_places(wall, members)]
    for load in wall.vertical_load:
        beam = beam_at(members, load.floor, "vertical_load.floor")
        fittings += places_on(beam, [x for x, _ in load.points], "vertical_load.points")
    nails = [(nail.member, nail.point) for sheet in sheets for nail in sheet.nails]
    laws = LawBook(wall.laws, builder.assume)
    frame = FrameModel(builder, laws, wall.frame, origins, fittings, nails)
    floors = [frame.node(*place) for place in on_the_line]
    if wall.sheathing and not {sill, beams[-1]} <= {member for member, _ in nails}:
        builder.assume("No nail is driven into the sill, or none into the top beam.")
    add_sheets(frame, sheets, wall.mesh_size, wall.seed)
    for number, brace in enumerate(wall.braces, start=1):
        add_brace(frame, brace, f"braces[{number}]")
    add_restraints(frame, wall)
    masses = _add_vertical_loads(frame, wall, floors)
    _add_gauges(frame, wall, sill, floors[-1])
    storey_gauges(builder, masses)
    if wall.nail_springs == "xy":
        builder.warn('Nails are "xy" spring pairs, which overstate the strength.')
    return builder.finish(
        wall.name, masses, floors[-1], wall.height, orient_nails=wall.nail_springs == "oriented"
    )
