"""A structure in space as layers of solid shapes, for its pictures and for the report's 3D view."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.analysis.details.facts import ModelFacts
from woodfem.analysis.fields import fields_at_rest
from woodfem.analysis.result import Fields, Result, details_of
from woodfem.core.arrays import Floats, Indices
from woodfem.model.model import Model
from woodfem.model.roles import ADDED
from woodfem.output import style
from woodfem.output.scene import damage
from woodfem.output.scene.coarsening import free_edges, grouped, joined, straight_runs, trapezoids
from woodfem.output.scene.plans import is_level, plans_of
from woodfem.output.scene.storeys import storeys_of

# Results do not hold a member's size across its plane. This fits between the sheets of any wall.
_THICKNESS = 84.0
_LONGEST_BAR = 1000.0
_FLOOR_MEMBER = re.compile(r"^floor \d+-\d+ ")
_FRAME = "#b9854a"
_SHEET = "#f3ead6"
_FLOOR = "#e2d3b3"
_EDGE = "#8a7a5e"
_BRACE = "#7a4f28"
_ADDED = "#3f8f5f"
# Sets of connectors that are drawn as dots, with their switch and their radius in pixels.
_DOTS = {"hold-downs": ("Hold-downs", 4.5), "anchor bolts": ("Connectors", 2.5)}
_DOTS |= dict.fromkeys(
    ("shear connectors", "panel joints", "corner joints", "lintel joints", "post ties"),
    ("Connectors", 3.0),
)
_DOTS |= {"joints": ("Connectors", 1.3), "corner nails": ("Connectors", 0.8)}


@dataclass(frozen=True)
class Layer:
    switch: str
    """The name under which the 3D view shows and hides it."""
    shape: str
    """One of "faces", "bars", "lines" and "dots"."""
    colour: str
    points: Indices
    """Of each shape: four for a face, two for a bar or a line, and three that carry a dot."""
    storeys: Indices
    sizes: Floats | None = None
    """A bar's two half-sides as vectors, or the weights of a dot's three points."""
    damage: Floats | None = None
    """(frames, shapes): the share of the colour scale."""
    radius: float = 0.0
    """Of a dot or a line, in pixels of a picture 1000 wide."""
    lift: float = 0.0
    """How far it is brought towards the viewer, so that what it lies in does not hide it."""

    @property
    def ramp(self) -> tuple[str, ...]:
        if self.shape == "faces":
            return damage.PALE
        return damage.DARK if self.switch == "Nails" else damage.RAMP


class Scene:
    """Its points lie between nodes or beside them, and move with them."""

    def __init__(self, fields: Fields, facts: ModelFacts, storey_heights: list[float]) -> None:
        self._fields = fields
        self._is_building = bool(facts.plan)
        self._places: dict[tuple[Any, ...], int] = {}
        self._storeys = storeys_of(fields, storey_heights)
        self.plans = plans_of(fields, facts, storey_heights)
        layers = (*self._frame(), *self._sheets(), *self._outlines(), *self._connectors())
        self.layers = [layer for layer in layers if len(layer.points)]
        table = np.array(list(self._places), dtype=float)
        self._nodes = table[:, :2].astype(np.int64)
        self._shares = table[:, 2:3]
        self.position: Floats = self._between(fields.nodes.position) + table[:, 3:]

    def _between(self, values: Floats) -> Floats:
        first, second = values[self._nodes.T]
        return np.asarray(first + self._shares * (second - first))

    def displacement(self, frame: int) -> Floats:
        return self._between(self._fields.nodes.displacement[frame])

    def _point(
        self, first: int, second: int, share: float = 0.0, offset: Sequence[float] = (0, 0, 0)
    ) -> int:
        if share in (0, 1):
            first, second, share = (second, second, 0) if share else (first, first, 0)
        return self._places.setdefault((first, second, share, *offset), len(self._places))

    def _at(self, nodes: Indices) -> Indices:
        points = [self._point(node, node) for node in nodes.ravel().tolist()]
        return np.array(points, dtype=np.int64).reshape(nodes.shape)

    def _along_walls(self, points: Floats, storeys: Indices) -> Floats:
        """The direction of the wall that is nearest to each point."""
        directions = np.tile([1.0, 0.0, 0.0], (len(points), 1))
        for plan in self.plans:
            if not plan.walls:
                continue
            start = np.array([wall.start for wall in plan.walls])
            end = np.array([wall.end for wall in plan.walls])
            length = np.linalg.norm(end - start, axis=1)
            along = (end - start) / length[:, None]
            for index in np.flatnonzero(storeys == plan.storey):
                arm = points[index, :2] - start
                foot = (arm * along).sum(axis=1).clip(0, length)[:, None] * along
                directions[index, :2] = along[np.hypot(*(arm - foot).T).argmin()]
        return directions

    def _frame(self) -> Iterator[Layer]:
        members = self._fields.members
        position = self._fields.nodes.position
        in_floor = np.zeros(len(members.nodes), dtype=bool)
        for name, segments in members.sets.items():
            in_floor[segments] |= bool(_FLOOR_MEMBER.match(name))
        shown = np.setdiff1d(np.arange(len(members.nodes)), members.sets.get("panels", []))
        is_added = np.isin(np.arange(len(members.nodes)), members.sets.get(ADDED, []))
        kinds = (members.width.round().astype(np.int64) * 4 + 2 * is_added + in_floor)[shown]
        ends, sample = straight_runs(members.nodes[shown], position, kinds, _LONGEST_BAR)
        sample = shown[sample]
        storeys = self._storeys.members[sample]
        lies = in_floor[sample]
        along = position[ends[:, 1]] - position[ends[:, 0]]
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        stands = np.abs(along[:, 2]) > 0.99
        # The normal of the plane in which each has its width.
        normal = np.cross(along, [0, 0, 1])
        walls = self._along_walls(position[ends[stands, 0]], storeys[stands])
        normal[stands] = np.cross(walls, [0, 0, 1])
        normal[lies] = [0, 0, 1]
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        # A post is drawn a little thin, or it would flicker through the sheets of a cross wall.
        width = members.width[sample] * np.where(stands, 0.9, 1.0)
        # The chord over a CLT wall stands for a strip of floor, which would stick out.
        width[lies] = width[lies].clip(max=2 * _THICKNESS)
        thickness = np.where(lies, _THICKNESS / 2, _THICKNESS)
        sizes = np.hstack([np.cross(normal, along) * width[:, None], normal * thickness[:, None]])
        points = self._at(ends)
        for switch, colour, own in (
            ("Frame", _FRAME, ~is_added[sample]),
            ("Added framing", _ADDED, is_added[sample]),
        ):
            yield Layer(switch, "bars", colour, points[own], storeys[own], sizes[own] / 2)

    def _sheets(self) -> Iterator[Layer]:
        fields = self._fields
        position = self._fields.nodes.position
        if not len(corners := fields.sheets.nodes):
            return
        corners = np.where(corners < 0, corners[:, :1], corners)
        links = np.column_stack([corners[:, 0].repeat(3), corners[:, 1:].ravel()])
        sheet_of = joined(links, len(position))
        edges, _ = straight_runs(free_edges(corners), position)
        storey, lies = np.zeros((2, len(position)), dtype=np.int64)
        storey[sheet_of[corners[:, 0]]] = self._storeys.sheets
        lies[sheet_of[corners[:, 0]]] = np.ptp(position[corners, 2], axis=1) < 0.1
        faces = []
        owners = []
        anchors = np.zeros((len(position), 3), dtype=np.int64)
        for outline in (edges[rows] for rows in grouped(sheet_of[edges[:, 0]])):
            sheet = sheet_of[outline[0, 0]]
            anchors[sheet] = _far_apart(np.unique(outline), position)
            for strip in trapezoids(outline, position):
                faces.append([self._point(*place) for place in strip])
                owners.append(sheet)
        nails = fields.nails.nodes[:, 1]
        of_nails = damage.of_nails(fields)
        nailed = sheet_of[nails]
        # A sheet takes the mean of its nails.
        count = np.bincount(nailed, minlength=len(position)).clip(min=1)
        of_faces = np.array(
            [(np.bincount(nailed, each, len(count)) / count)[owners] for each in of_nails]
        )
        for flat, switch, colour in ((0, "Sheets", _SHEET), (1, "Floors", _FLOOR)):
            own = lies[owners] == flat
            rim = edges[lies[sheet_of[edges[:, 0]]] == flat]
            layer = Layer(switch, "faces", colour, np.array(faces)[own], storey[owners][own])
            yield replace(layer, damage=of_faces[:, own])
            yield _edges(switch, self._at(rim), storey[sheet_of[rim[:, 0]]])
        # Nails ride on three corners of their sheet, and so need no movement of their own.
        base = position[anchors[nailed]]
        sides = (base[:, 1:] - base[:, :1]).transpose(0, 2, 1)
        shares = (np.linalg.pinv(sides) @ (position[nails] - base[:, 0])[..., None])[..., 0]
        weights = np.column_stack([1 - shares.sum(axis=1), shares])
        points = self._at(anchors[nailed])
        yield Layer("Nails", "dots", "#6b6357", points, storey[nailed], weights, of_nails, 1.15, 30)

    def _outlines(self) -> Iterator[Layer]:
        fields = self._fields
        storeys = self._storeys.outlines
        flat = is_level(self._fields)
        drifts = damage.panel_drifts(fields, fields.outlines[~flat])
        yield from _panels(self._at(fields.outlines[~flat]), storeys[~flat], drifts)
        yield Layer("Floors", "faces", _FLOOR, self._at(fields.outlines[flat]), storeys[flat])
        for plan in self.plans:
            rim = free_edges(fields.outlines[flat & (storeys == plan.storey)])
            yield _edges("Floors", self._at(rim), np.full(len(rim), plan.storey))
        if not self._is_building:
            yield from self._spring_walls() if flat.any() else self._floors_on_panels()

    def _spring_walls(self) -> Iterator[Layer]:
        """A storey model has only the two ends of each spring. Its plan gives that a length."""
        nodes = self._fields.nodes
        connectors = self._fields.connectors
        walls = {wall.name: (wall, plan) for plan in self.plans for wall in plan.walls}
        faces = []
        storeys = []
        drifts = []
        for index in connectors.sets["walls"]:
            wall, plan = walls[connectors.names[index]]
            foot, head = connectors.nodes[index]
            corners = (foot, wall.start), (foot, wall.end), (head, wall.end), (head, wall.start)
            faces.append(
                [
                    self._point(node, node, 0, (*(at - nodes.position[node, :2]), 0))
                    for node, at in corners
                ]
            )
            storeys.append(plan.storey)
            drifts.append(np.abs(connectors.slip[:, index, 0]) / plan.height_mm)
        yield from _panels(np.array(faces), np.array(storeys), np.transpose(drifts))

    def _floors_on_panels(self) -> Iterator[Layer]:
        """The rigid floors of a CLT building have no outline. Each corner rides on a wall."""
        members = self._fields.members
        position = self._fields.nodes.position
        nodes = np.unique(members.nodes[members.sets["floors"]])
        faces = []
        for plan in self.plans:
            corners = np.array([[*at, plan.level_mm] for at in plan.floors[0].outline])
            gaps = (position[nodes] - corners[:, None]) * [1, 1, 1000]
            nearest = nodes[np.linalg.norm(gaps, axis=2).argmin(axis=1)]
            offsets = (corners - position[nearest]).tolist()
            faces.append([self._point(n, n, 0, o) for n, o in zip(nearest, offsets, strict=True)])
        yield Layer("Floors", "faces", _FLOOR, np.array(faces), np.arange(len(faces)) + 1)

    def _connectors(self) -> Iterator[Layer]:
        connectors = self._fields.connectors
        position = self._fields.nodes.position
        for name, rows in connectors.sets.items():
            if name == "joints":  # Pins and rigid joints have nothing to show.
                rows = rows[np.isfinite(connectors.strength[rows, 0])]
            if name not in (*_DOTS, "braces", "tie-rods"):
                continue
            ends = connectors.nodes[rows]
            storeys = self._storeys.connectors[rows]
            used = damage.of_connectors(connectors, rows)
            if name == "braces":
                along = position[ends[:, 1]] - position[ends[:, 0]]
                normal = np.cross(along, [0, 0, 1])
                sides = [np.cross(normal, along), normal]
                wide, thin = (each / np.linalg.norm(each, axis=1)[:, None] for each in sides)
                sizes = np.hstack([45 * wide, 22 * thin])
                # It is set back, or it would cut through the sheets of a wall that twists.
                points = self._at(ends)
                yield Layer("Braces", "bars", _BRACE, points, storeys, sizes, used, lift=-60)
            elif name == "tie-rods":
                points = self._at(ends)
                yield Layer("Tie-rods", "lines", style.STEEL, points, storeys, None, used, 1.3, 150)
            else:
                switch, radius = _DOTS[name]
                points = self._at(ends[:, [1, 1, 1]])
                weights = np.tile([1.0, 0, 0], (len(rows), 1))
                lift = 60 + 25 * radius
                yield Layer(
                    switch, "dots", style.STEEL, points, storeys, weights, used, radius, lift
                )


def scene_of(result: Result, fields: Fields) -> Scene:
    details = details_of(result)
    return Scene(fields, details, details.storey_heights_mm)


def scene_at_rest(model: Model) -> Scene:
    facts = ModelFacts.model_validate(model.facts)
    return Scene(fields_at_rest(model), facts, model.storey_heights.tolist())


def _far_apart(nodes: Indices, position: Floats) -> Indices:
    """Three of the nodes that make a large triangle."""
    arms = position[nodes] - position[nodes[0]]
    second = np.linalg.norm(arms, axis=1).argmax()
    return nodes[[0, second, np.linalg.norm(np.cross(arms, arms[second]), axis=1).argmax()]]


def _edges(switch: str, points: Indices, storeys: Indices) -> Layer:
    return Layer(switch, "lines", _EDGE, points, storeys, radius=0.45, lift=25)


def _panels(faces: Indices, storeys: Indices, drifts: Floats) -> Iterator[Layer]:
    yield Layer("Panels", "faces", _SHEET, faces, storeys, damage=damage.of_panels(drifts))
    sides = np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2)
    yield _edges("Panels", sides, storeys.repeat(4))
