"""One panel in a model, at either level of detail. Both give nodes wherever they are asked to."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from woodfem.core.limits import within_limit
from woodfem.elements.clt.layups import Layup
from woodfem.meshing.framing import tributary_lengths
from woodfem.meshing.region import Line, Places, Rectangle, subdivide
from woodfem.meshing.sheets import unstructured_mesh
from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import ROTATION
from woodfem.parts.clt.meshes import Mesher
from woodfem.parts.clt.shapes import PanelShape

# Hardware grips this much of a detailed panel's edge; a point would be infinitely soft.
_GRIP = 200.0
# Lobatto's seven points and weights. They give a bed's stiffness in rocking exactly, and lie
# closest together at the toes.
_HALF = ((1.0, 1 / 42), (0.830223896, 0.138413024), (0.468848793, 0.215872691))
_LOBATTO = sorted(
    [(0.0, 128 / 525), *((side * at, share) for at, share in _HALF for side in (-1, 1))]
)
# A rigid arm cannot dent at its toe as a panel does. This share of the panel's width is squeezed
# in series with the bed in its place. It was chosen to match the detailed model.
_TOE = 0.02
Shares = list[tuple[float, float]]


def strengths(name: str, layup: Layup, depth: float, length: float) -> dict[str, Any]:
    """What a check of the panel needs to know."""
    size = {"name": name, "depth": depth, "thickness": layup.leaves * layup.thickness}
    weak = {f"weak_{key}": value for key, value in asdict(layup.in_plane("weak")).items()}
    buckling = {"buckling_strength": layup.buckling_strength(length)}
    return size | asdict(layup.in_plane()) | weak | buckling


def beam_section(layup: Layup, depth: float) -> tuple[float, ...]:
    area = layup.leaves * layup.thickness * depth
    return layup.in_plane().E, layup.G, area, area * depth**2 / 12


class CltPanel:
    """What both levels of detail share. It lies in the builder's current plane."""

    def __init__(self, builder: ModelBuilder, name: str, shape: PanelShape) -> None:
        self.builder = builder
        self.name = name
        self.shape = shape
        self.storey = shape.storey
        self.layup = shape.layup
        self.box: Rectangle = shape.region.bounds
        self.width = self.box.right - self.box.left
        self.height = self.box.top - self.box.bottom
        self.middle = (self.box.left + self.box.right) / 2
        self._nodes: dict[Point, int] = {}
        self._places = Places()
        facts = strengths(name, self.layup, self.width, self.height)
        builder.facts.setdefault("panels", []).append(facts)

    def level(self, edge: str) -> float:
        return self.box.bottom if edge == "foot" else self.box.top

    def node(self, point: Point) -> int:
        """A node that moves with the panel."""
        point = self._places.snap(point)
        if point not in self._nodes:
            self._nodes[point] = self._new_node(point)
        return self._nodes[point]

    def _new_node(self, point: Point) -> int:
        raise NotImplementedError

    def grip(self, point: Point, upright: bool = False, length: float = _GRIP) -> int:
        """A node for hardware, which holds a level or an upright length of the panel."""
        return self.node(point)

    def bearing_shares(self, edge: str) -> Shares:
        """Positions along the foot or head, and the share of the bearing at each."""
        return [(self.box.left, 0.25), (self.middle, 0.5), (self.box.right, 0.25)]

    def edge_flexibility(self) -> float:
        """What a whole edge gives under a unit force, beyond what its own elements show."""
        return 0.0

    def fastener_counts(self, line: Line, spacing: float) -> Shares:
        """Heights along an upright joint, and the number of fasteners at each."""
        return [(y, (line.end - line.start) / spacing / 2) for y in (line.start, line.end)]

    def finish(self) -> None:
        """Called once every node has been asked for."""


class FramePanel(CltPanel):
    """A shear-flexible beam between rigid arms, on the study's three bearing springs."""

    def __init__(self, builder: ModelBuilder, name: str, shape: PanelShape) -> None:
        super().__init__(builder, name, shape)
        left, right, bottom, top = self.box
        self._foot = builder.node((self.middle, bottom), name)
        self._head = builder.node((self.middle, top), name)
        builder.beam(self._foot, self._head, beam_section(self.layup, self.width), ["panels", name])
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        builder.outlines.append([self.node(corner) for corner in corners])

    def _new_node(self, point: Point) -> int:
        is_upper = point[1] > self.box.bottom + self.height / 2
        return self.builder.arm(self._head if is_upper else self._foot, point, self.name)


class BeddedPanel(FramePanel):
    """A frame panel on an even bed, which follows the detailed model as its toe lifts."""

    def bearing_shares(self, edge: str) -> Shares:
        return [(self.middle + at * self.width / 2, share) for at, share in _LOBATTO]

    def edge_flexibility(self) -> float:
        return _TOE / (self.layup.in_plane().E * self.layup.leaves * self.layup.thickness)


class DetailedPanel(CltPanel):
    """Plane elements, meshed last, so that there is a node wherever something is attached."""

    def __init__(
        self, builder: ModelBuilder, name: str, shape: PanelShape, size: float, mesher: Mesher
    ) -> None:
        super().__init__(builder, name, shape)
        self._size = size
        self._mesher = mesher
        self._grips: dict[tuple[Point, bool, float], int] = {}

    def _new_node(self, point: Point) -> int:
        return self.builder.node(point, self.name, held=[ROTATION])

    def grip(self, point: Point, upright: bool = False, length: float = _GRIP) -> int:
        if (point, upright, length) in self._grips:
            return self._grips[point, upright, length]
        builder = self.builder
        offsets = np.linspace(-length / 2, length / 2, 5)
        row = (np.outer(offsets, [not upright, upright]) + point).tolist()
        gripped = [(x, y) for x, y in row if self.shape.region.contains(x, y, 1e-6)]
        if len(gripped) < 2:  # A plate on one point would spin.
            return self.node(point)
        plate = builder.node(point, self.name)
        for each in gripped:
            ends = builder.arm(plate, each, self.name), self.node(each)
            builder.link(ends, (1, 0), axial=RIGID, shear=RIGID)
        self._grips[point, upright, length] = plate
        return plate

    def bearing_shares(self, edge: str) -> Shares:
        whole = self.shape.solid_length(edge)
        shares: Shares = []
        for line in self.shape.solid(edge):
            spacing = min(self._size, (line.end - line.start) / 8)
            xs = subdivide(np.array([line.start, line.end]), spacing)
            shares += zip(xs.tolist(), (tributary_lengths(xs) / whole).tolist(), strict=True)
        return shares

    def fastener_counts(self, line: Line, spacing: float) -> Shares:
        edges = line.spread(spacing)
        return [(y, 1.0) for y in ((edges[1:] + edges[:-1]) / 2).tolist()]

    def finish(self) -> None:
        builder = self.builder
        layup = self.layup
        points = np.array(list(self._nodes))
        mesh = self._mesher(self.shape.region, points, self._size, builder.warn)
        nodes = np.array([builder.node(point, self.name, rotates=False) for point in mesh.points])
        thickness = layup.leaves * layup.thickness
        section = (layup.in_plane("weak").E, layup.in_plane().E, layup.G, 0.0, thickness)
        for corners in nodes[mesh.cells].tolist():
            builder.membrane(corners, section, [self.name])
        for follower, leader in zip(nodes[mesh.nodes].tolist(), self._nodes.values(), strict=True):
            builder.follow(follower, leader)


MakePanel = Callable[[ModelBuilder, str, PanelShape], CltPanel]


def frame_panels(bed: str) -> MakePanel:
    return BeddedPanel if bed == "even" else FramePanel


def detailed_panels(
    shapes: Sequence[PanelShape], size: float, mesher: Mesher = unstructured_mesh
) -> MakePanel:
    """Refuses a mesh that would be too fine for these panels."""
    boxes = [shape.region.bounds for shape in shapes]
    area = sum((box.right - box.left) * (box.top - box.bottom) for box in boxes)
    remedy = "Raise it, or check the sizes of the panels."
    within_limit("sheet elements", 3 * area / size**2, remedy, "mesh_size")
    return partial(DetailedPanel, size=size, mesher=mesher)


def panel_at(panels: Sequence[CltPanel], x: float, edge: str) -> CltPanel | None:
    """The first panel whose foot or head is solid at x."""
    for panel in panels:
        if any(line.spans(x, 1e-6) for line in panel.shape.solid(edge)):
            return panel
    return None
