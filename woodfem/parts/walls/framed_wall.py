"""A framed wall in a model, alone or in a building: its frame, its layers and its hardware."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import Junction, Member, beam_at
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Column
from woodfem.parts.framing.buckling import euler_load, free_length
from woodfem.parts.framing.frame_model import FrameModel, Place
from woodfem.parts.framing.timbers import Profile, Timberline
from woodfem.parts.hardware.fitting import fittings
from woodfem.parts.layers.bracing import add_brace
from woodfem.parts.layers.sheet_model import add_sheets, with_draws
from woodfem.parts.layers.traditional_model import add_traditional
from woodfem.parts.walls.continuous_rods import add_continuous_rod
from woodfem.parts.walls.layout import WallLayout
from woodfem.parts.walls.placement import Placement
from woodfem.parts.walls.straps import add_strap


class Surroundings(Protocol):
    """What a wall stands in. Members and places are those of the wall's own elevation."""

    placement: Placement
    is_sill_fixed: bool

    def line_of(self, member: Member) -> Timberline | None:
        """The beam or post that it supplies in place of a member."""

    def places(self) -> Sequence[Place]:
        """Where it will load the wall, or hold it."""

    def join(self, wall: "FramedWall", junction: Junction) -> None:
        """Adds one of the joints of the wall's frame."""

    def takes_column(self, member: Member, column: Column, in_plane: float) -> bool:
        """Whether an upright is a post of its own, whose compression it then follows itself.
        `in_plane` is the load at which it would buckle along the wall."""

    def seat(self, wall: "FramedWall") -> None:
        """Puts the wall's sill on what is below."""


class FramedWall(FrameModel):
    """It is added in the builder's current plane. Call `finish` once nothing more is fixed to it.

    Its members are in their places in that plane. An x is measured along the wall, from its start.
    """

    def __init__(
        self, builder: ModelBuilder, laws: LawBook, layout: WallLayout, around: Surroundings
    ) -> None:
        self.layout = layout
        self.placement = around.placement
        self.placed = {member: self._placed(member, around) for member in layout.members}
        """Each member of the layout, in its place."""
        members = {self.placed[member]: origin for member, origin in layout.members.items()}
        super().__init__(builder, laws, layout.keys.frame, members)
        self._start_lines(around)
        self._add_parts(around)
        self._add_columns(around)
        self._add_hardware()
        self._list_added()

    def _placed(self, member: Member, around: Surroundings) -> Member:
        supplied = around.line_of(member)
        name = supplied.name if supplied else self.placement.named(member.name)
        return replace(member, name=name, line=self.placement.line(member.line))

    def _start_lines(self, around: Surroundings) -> None:
        for member, placed in self.placed.items():
            is_fixed = member.kind == "sill" and around.is_sill_fixed
            self.lines[placed] = around.line_of(member) or self.own_line(placed, is_fixed=is_fixed)
        for doorway in self.layout.doorways:
            self.lines[self.beams[0]].leave_gap(*map(self.placement.x, doorway[:2]))

    def _add_parts(self, around: Surroundings) -> None:
        layout = self.layout
        keys = layout.keys
        sheets = [self.placement.sheet(sheet, self.placed) for sheet in layout.sheets]
        sheets = with_draws(sheets, np.random.default_rng(keys.seed))
        traditional = layout.traditional.moved(self.placed, self.placement.foot)
        places = [
            (self.placed[member], self.placement.point(point))
            for member, point in (*around.places(), *layout.hardware_places())
        ]
        nails = [(each.nail.member, each.nail.point) for sheet in sheets for each in sheet.fixings]
        self.add_nodes([*places, *traditional.places()], nails)
        for junction in self.junctions:
            around.join(self, junction)
        add_sheets(self, sheets, keys.mesh_size)
        for number, brace in enumerate(keys.braces, start=1):
            key = f"braces[{number}]"
            first, second = (self.upright(x, brace.storey, f"{key}.x") for x in brace.x)
            add_brace(self, brace, (first, second), key)
        add_traditional(self, traditional)
        around.seat(self)

    def _free_length(self, member: Member, nailed_at: Mapping[Member, list[float]]) -> float:
        """How much of an upright nothing holds along the wall. Blocking holds it only if a sheet
        holds the blocking, since bare uprights would bow together."""
        panels = self.layout.traditional.panels
        in_mud = [(panel.bottom, panel.top) for panel in panels if member in panel.posts]
        held = list(nailed_at.get(member, ()))
        for other in nailed_at:
            if not other.line.upright and other.line.spans(member.line.at):
                held += [other.line.at] if member.line.spans(other.line.at) else []
        return free_length(member, held, in_mud)

    def _add_columns(self, around: Surroundings) -> None:
        layout = self.layout
        nailed_at = defaultdict(list)
        for nail in (nail for sheet in layout.sheets for nail in sheet.nails):
            nailed_at[nail.member].append(nail.point[1])
        for storey in range(1, len(layout.beams)):
            for member in layout.whole_uprights(storey):
                placed = self.placed[member]
                table = layout.members[member].table
                profile = Profile.of(self.builder, self.frame, table, table.section)
                in_plane = euler_load(profile, self._free_length(member, nailed_at))
                across = euler_load(profile.turned(), free_length(member, ()))
                foot, head = (tuple(self.end_joints.get((placed, end), ())) for end in (0, 1))
                column = Column(placed.name, foot, head, min(in_plane, across))
                if not around.takes_column(member, column, in_plane):
                    self.builder.columns.append(column)

    def _add_hardware(self) -> None:
        keys = self.layout.keys
        for fitting, key in fittings(keys):
            fitting._add_to(self, key)
        for number, strap in enumerate(keys.straps, start=1):
            splices = [pair for y in strap.y for pair in self.layout.splices(strap, y)]
            placed = [(self.placed[left], self.placed[right]) for left, right in splices]
            add_strap(self, strap, placed, f"straps[{number}]")
        for number, rod in enumerate(keys.continuous_rods, start=1):
            for x in rod.at:
                heads = [self.on_beam(beam, x) for beam in self.beams[1:]]
                add_continuous_rod(self.builder, rod, heads, f"continuous_rods[{number}]")

    def _list_added(self) -> None:
        """Each member that no table gives becomes a fact of the model, with its ends in space."""
        builder = self.builder
        for member, origin in self.members.items():
            if origin.added:
                line = member.line
                start, end = (
                    builder.plane.position(line.point(along))[: builder.dimension].round(1).tolist()
                    for along in (line.start, line.end)
                )
                row = {"name": member.name, "kind": origin.added.what, "reason": origin.added.why}
                place = {"section_mm": list(origin.table.section), "start": start, "end": end}
                builder.facts.setdefault("added_framing", []).append(row | place)

    def upright(self, x: float, storey: int, key: str, storey_key: str = "") -> Member:
        """The post or stud that runs through the whole of a storey at x."""
        return self.placed[self.layout.upright(x, storey, key, storey_key)]

    def on_beam(self, beam: Member, x: float) -> int:
        return self.node(beam, beam.line.point(self.placement.x(x)))

    def foot(self, x: float, storey: int, key: str) -> int:
        return self.nodes[self.upright(x, storey, f"{key}.at", f"{key}.floor")][0]

    def head(self, x: float, storey: int, key: str) -> int:
        return self.nodes[self.upright(x, storey, f"{key}.at", f"{key}.floor")][-1]

    def sill(self, x: float) -> int:
        return self.on_beam(self.beams[0], x)

    def top(self, x: float, floor: int | None, key: str) -> int:
        return self.on_beam(beam_at(self.beams, floor, f"{key}.floor"), x)

    def plates(self) -> list[list[int]]:
        """The nodes of each piece of the sill."""
        sill = self.beams[0]
        along = list(zip(self.stations[sill], self.nodes[sill], strict=True))
        spans = [sorted(map(self.placement.x, plate)) for plate in self.layout.plates()]
        return [[node for x, node in along if low - 1 <= x <= high + 1] for low, high in spans]
