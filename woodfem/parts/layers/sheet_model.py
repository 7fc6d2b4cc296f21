"""Turns sheets into plane elements, nail springs and edge contacts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, product
from typing import Protocol

import numpy as np

from woodfem.core.errors import InputError, located
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Bearing
from woodfem.elements.nails import nail_springs
from woodfem.meshing.framing import Member, tributary_lengths
from woodfem.meshing.grid import Mesh, grid_mesh
from woodfem.meshing.region import TOLERANCE, Line
from woodfem.meshing.sheets import unstructured_mesh
from woodfem.meshing.skew import SkewRegion, skew_mesh
from woodfem.model.behaviour import Behaviour, share_of
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.roles import Role
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.layers.fastening import fastener_law
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet
from woodfem.parts.layers.tearing import Tearing, can_tear

_WIDEST_JOINT = 9.0
_CONTACT_SPACING = 300.0
# The depth of sheet, on both sides of a joint together, that is squeezed in contact.
_CONTACT_DEPTH = 50.0
_COARSE_MESH = 2000.0


@dataclass(frozen=True)
class _Contact:
    first: Sheet
    """The sheet on the left, or below."""
    second: Sheet
    points: tuple[Point, Point]
    upright: bool
    length: float


def _contacts(sheets: Sequence[Sheet]) -> Iterator[_Contact]:
    bearing = [sheet for sheet in sheets if sheet.sheathing.bearing]
    edges = {sheet.name: list(sheet.region.edges()) for sheet in bearing}
    for pair in combinations(bearing, 2):
        for first, second in (pair, pair[::-1]):
            near = first.region.bounds.grown(2 * _WIDEST_JOINT)
            if first.face != second.face or not near.overlaps(second.region.bounds):
                continue
            for (side, one), (facing, other) in product(edges[first.name], edges[second.name]):
                shared = Line(
                    one.upright, one.at, max(one.start, other.start), min(one.end, other.end)
                )
                if (
                    (side, facing) in (("right", "left"), ("top", "bottom"))
                    and -TOLERANCE <= other.at - one.at <= _WIDEST_JOINT
                    and shared.end - shared.start > TOLERANCE
                ):
                    positions = shared.spread(_CONTACT_SPACING)
                    for along, length in zip(positions, tributary_lengths(positions), strict=True):
                        points = one.point(along), other.point(along)
                        yield _Contact(first, second, points, one.upright, length)


def sheet_section(sheathing: Sheathing, builder: ModelBuilder) -> tuple[float, ...]:
    """Ex, Ey, G, Poisson's ratio for a pull along x, and thickness."""
    entry = catalogue.entry("sheets", sheathing.material) if sheathing.material else {}
    if entry:
        builder.assume(f"Sheet '{sheathing.material}': {entry['source']}")
    along = sheathing.E or entry["E"]
    across = sheathing.E_across or entry.get("E_across", along)
    shear, poisson = sheathing.shear_modulus(), sheathing.poisson
    if "rigidity" in entry and not sheathing.G:
        thinnest, thickest = entry["rigidity"][0][0], entry["rigidity"][-1][0]
        if not thinnest - 0.1 <= sheathing.thickness <= thickest + 0.1:
            builder.warn(
                f"The shear rigidity of '{sheathing.material}' is listed from {thinnest:g} to "
                f"{thickest:g} mm. G is taken from the nearest thickness, so the stiffness may "
                "be off. Give it `G`."
            )
    builder.check_modulus(max(along, 10 * shear), "E, or ten times G, of a sheet")
    if poisson**2 * across >= along:
        raise InputError("is too large for these moduli. Lower it.", "poisson")
    if sheathing.laid == "lying":
        return along, across, shear, poisson, sheathing.thickness
    return across, along, shear, poisson * across / along, sheathing.thickness


def _mesh(sheet: Sheet, contacts: Sequence[Point], size: float, builder: ModelBuilder) -> Mesh:
    nails = [fixing.nail for fixing in sheet.fixings]
    points = np.array([*(nail.point for nail in nails), *contacts]).reshape(-1, 2)
    if sheet.is_in_rows:
        # A fine mesh would give way locally under the force of several nails.
        size = _COARSE_MESH
    # Triangles are stiffer than quadrilaterals of the same size.
    if isinstance(sheet.region, SkewRegion):
        return skew_mesh(sheet.region, points, 0.6 * size)
    if sheet.sheathing.nails or not sheet.region.filled.all():
        return unstructured_mesh(sheet.region, points, 0.6 * size, builder.warn)
    loose = [nail.side == "field" for nail in nails] + [True] * len(contacts)
    return grid_mesh(sheet.region, points, np.array(loose, dtype=bool), size)


def with_draws(sheets: Sequence[Sheet], random: np.random.Generator) -> list[Sheet]:
    """The sheets with the scatter of their nails, and with some missing."""
    drawn = []
    for sheet in sheets:
        sigma = math.sqrt(math.log(1 + sheet.sheathing.scatter**2))
        count = len(sheet.nails)
        factors = np.exp(sigma * random.standard_normal(count) - sigma**2 / 2)
        factors *= random.random(count) >= sheet.sheathing.missing
        drawn.append(replace(sheet, factors=tuple(factors.tolist())))
    return drawn


class Framing(Protocol):
    """What a sheet is nailed to."""

    builder: ModelBuilder
    laws: LawBook

    def node(self, member: Member, point: Point) -> int:
        """The member's node nearest to a point."""

    def timber(self, member: Member) -> tuple[str | None, float]:
        """The name of a member's timber, and its size along a nail."""


def add_nails(frame: Framing, sheet: Sheet, nodes: Sequence[int]) -> None:
    @cache
    def law(timber: str | None, depth: float) -> Behaviour:
        return fastener_law(frame.builder, frame.laws, sheet.sheathing, sheet.key, timber, depth)

    @cache
    def springs(member: Member, factor: float) -> dict[str, Behaviour]:
        return nail_springs(share_of(law(*frame.timber(member)), factor))

    keys, tearing = sheet.sheathing, None
    given = frame.laws.find(keys.fastener, f"{sheet.key}.fastener").law
    if keys.tear_out:
        with located(f"{sheet.key}.tear_out"):
            tearing = Tearing.of(keys.tear_out, given, keys.material, keys.thickness)
        stress = tearing.shear_flow / keys.thickness
        frame.builder.assume(
            f"Nails tear out of a sheet whose shear strength is {stress:g} MPa. Assumed: a fifth "
            "of a nail's slip is in the sheet, and half in the timber."
        )
    if sheet.is_in_rows:
        frame.builder.assume(
            "Each row of nails is a few springs, which share its nails. The force in a single "
            "member may be a fifth too high."
        )
    kind, role = ("spring", Role.NAIL_ROW) if sheet.is_in_rows else ("nail", Role.NAIL)
    for index, (fixing, node) in enumerate(zip(sheet.fixings, nodes, strict=False)):
        factor = fixing.factor
        if not factor:
            continue
        nail = fixing.nail
        member = nail.member
        twin = frame.builder.twin(frame.node(member, nail.point), nail.point, member.name)
        added = frame.builder.connector(
            f"{sheet.name} {kind} {index + 1}",
            ["nails", sheet.name, sheet.face, member.name, nail.side],
            (twin, node),
            (1.0, 0.0),
            springs(member, factor),
            role=role,
        )
        if tearing and sheet.is_in_rows:
            frame.builder.warn(
                'With detail = "springs" no nail tears out, so the strength may be too high and '
                'last too long. Use detail = "nails" for `tear_out`.'
            )
        elif tearing and (strength := springs(member, factor)["axial"].strength) < math.inf:
            with located(f"{sheet.key}.tear_out"):
                edges = tearing.edges(nail, sheet.region, frame.timber(member)[1])
                frame.builder.edges += [(added, edge) for edge in edges if can_tear(edge, strength)]


def _add_contact(builder: ModelBuilder, contact: _Contact, nodes: tuple[int, int]) -> None:
    pair = [contact.first.sheathing, contact.second.sheathing]
    tables = [sheathing.bearing for sheathing in pair if sheathing.bearing]
    modulus = min(
        sheet_section(sheathing, builder)[0 if contact.upright else 1] for sheathing in pair
    )
    area = contact.length * min(sheathing.thickness for sheathing in pair)
    strength = min(table.strength or math.inf for table in tables)
    law = Bearing(
        stiffness=modulus * area / _CONTACT_DEPTH,
        gap=max(math.dist(*contact.points), *(table.gap for table in tables)),
        yield_force=strength * area if strength < math.inf else None,
    )
    builder.assume(f"Sheet edges bear on each other through {_CONTACT_DEPTH:g} mm of sheet.")
    name = "{} on {} at ({:g}, {:g})".format(
        contact.first.name, contact.second.name, *contact.points[0]
    )
    axis = (1.0, 0.0) if contact.upright else (0.0, 1.0)
    springs = {"bearing": law.behaviour()}
    builder.connector(name, ["sheet bearing"], nodes, axis, springs, role=Role.CLEARANCE)


def add_sheets(frame: FrameModel, sheets: Sequence[Sheet], mesh_size: float) -> None:
    depth = max(origin.table.section[1] for origin in frame.members.values()) / 2
    nail_on(frame, sheets, mesh_size, depth)


def nail_on(
    frame: Framing,
    sheets: Sequence[Sheet],
    mesh_size: float,
    depth: float,
) -> None:
    """Adds sheets, with their nails and contacts. Pictures show a front face `depth` mm along the
    normal of the builder's plane."""
    builder = frame.builder
    contacts = list(_contacts(sheets))
    if not contacts and any(sheet.sheathing.bearing for sheet in sheets):
        builder.warn("Sheet bearing does nothing: no two sheets that have it are neighbours.")
    node_at: dict[tuple[str, Point], int] = {}
    for sheet in sheets:
        touching = [
            point
            for each in contacts
            for owner, point in zip((each.first, each.second), each.points, strict=True)
            if owner is sheet
        ]
        with located(sheet.key):
            mesh = _mesh(sheet, touching, mesh_size, builder)
            section = sheet_section(sheet.sheathing, builder)
        z = depth if sheet.face == "front" else -depth
        nodes = np.array([builder.node(p, sheet.name, rotates=False, depth=z) for p in mesh.points])
        for corners in nodes[mesh.cells].tolist():
            builder.membrane(corners, section, [sheet.name, sheet.face])
        asked = nodes[mesh.nodes].tolist()
        add_nails(frame, sheet, asked)
        for point, node in zip(touching, asked[len(sheet.fixings) :], strict=True):
            node_at[sheet.name, point] = node
    for each in contacts:
        ends = node_at[each.first.name, each.points[0]], node_at[each.second.name, each.points[1]]
        _add_contact(builder, each, ends)
