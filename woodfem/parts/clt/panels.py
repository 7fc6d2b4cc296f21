"""One panel in a model, at either level of detail. Both give nodes wherever they are asked to."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from woodfem.elements.clt.layups import Layup
from woodfem.meshing.framing import tributary_lengths
from woodfem.meshing.region import Line, Places, Rectangle, Region, subdivide
from woodfem.meshing.sheets import unstructured_mesh
from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import ROTATION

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
    return (
        size
        | asdict(layup.in_plane())
        | weak
        | {"buckling_strength": layup.buckling_strength(length)}
    )


def beam_section(layup: Layup, depth: float) -> tuple[float, ...]:
    area = layup.leaves * layup.thickness * depth
    return layup.in_plane().E, layup.G, area, area * depth**2 / 12


class Panel:
    def __init__(
        self, builder: ModelBuilder, name: str, storey: int, region: Region, layup: Layup
    ) -> None:
        self.builder, self.name, self.storey, self.region, self.layup = (
            builder,
            name,
            storey,
            region,
            layup,
        )
        self.box: Rectangle = region.bounds
        self.width, self.height = self.box.right - self.box.left, self.box.top - self.box.bottom
        self.middle = (self.box.left + self.box.right) / 2
        self._nodes: dict[Point, int] = {}
        self._places = Places()
        builder.facts.setdefault("panels", []).append(
            strengths(name, layup, self.width, self.height)
        )

    def level(self, edge: str) -> float:
        return self.box.bottom if edge == "foot" else self.box.top

    def solid(self, edge: str) -> list[Line]:
        """The stretches of an edge that no opening has taken away."""
        box = self.box
        at = {"foot": box.bottom, "head": box.top, "left": box.left, "right": box.right}[edge]
        upright = edge in ("left", "right")
        return [
            line for _, line in self.region.edges() if line.upright == upright and line.at == at
        ]

    def node(self, point: Point) -> int:
        """A node that moves with the panel."""
        point = self._places.snap(point)
        if point not in self._nodes:
            self._nodes[point] = self._new_node(point)
        return self._nodes[point]

    def _new_node(self, point: Point) -> int:
        raise NotImplementedError

    def grip(self, point: Point, upright: bool = False, length: float = _GRIP) -> int:
        """A node for hardware on an edge."""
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


class FramePanel(Panel):
    """A shear-flexible beam between rigid arms, on the study's three bearing springs."""

    def __init__(
        self, builder: ModelBuilder, name: str, storey: int, region: Region, layup: Layup
    ) -> None:
        super().__init__(builder, name, storey, region, layup)
        self._ends = [builder.node((self.middle, y), name) for y in self.box[2:]]
        builder.beam(
            self._ends[0], self._ends[1], beam_section(layup, self.width), ["panels", name]
        )
        left, right, bottom, top = self.box
        builder.outlines.append(
            [self.node(p) for p in ((left, bottom), (right, bottom), (right, top), (left, top))]
        )

    def _new_node(self, point: Point) -> int:
        is_upper = point[1] > self.box.bottom + self.height / 2
        return self.builder.arm(self._ends[is_upper], point, self.name)


class BeddedPanel(FramePanel):
    """A frame panel on an even bed, which follows the detailed model as its toe lifts."""

    def bearing_shares(self, edge: str) -> Shares:
        return [(self.middle + at * self.width / 2, share) for at, share in _LOBATTO]

    def edge_flexibility(self) -> float:
        return _TOE / (self.layup.in_plane().E * self.layup.leaves * self.layup.thickness)


class DetailedPanel(Panel):
    """Plane elements, meshed last, so that there is a node wherever something is attached."""

    def __init__(
        self,
        builder: ModelBuilder,
        name: str,
        storey: int,
        region: Region,
        layup: Layup,
        size: float,
    ) -> None:
        super().__init__(builder, name, storey, region, layup)
        self._size = size
        self._grips: dict[tuple[Point, bool, float], int] = {}

    def _new_node(self, point: Point) -> int:
        return self.builder.node(point, self.name, held=[ROTATION])

    def grip(self, point: Point, upright: bool = False, length: float = _GRIP) -> int:
        if (point, upright, length) not in self._grips:
            builder = self.builder
            plate = self._grips[point, upright, length] = builder.node(point, self.name)
            offsets = np.linspace(-length / 2, length / 2, 5)
            for x, y in (np.outer(offsets, [not upright, upright]) + point).tolist():
                if self.region.contains(x, y, 1e-6):
                    ends = builder.arm(plate, (x, y), self.name), self.node((x, y))
                    builder.link(ends, (1, 0), axial=RIGID, shear=RIGID)
        return self._grips[point, upright, length]

    def bearing_shares(self, edge: str) -> Shares:
        lines = self.solid(edge)
        whole, shares = sum(line.end - line.start for line in lines), []
        for line in lines:
            xs = subdivide(
                np.array([line.start, line.end]), min(self._size, (line.end - line.start) / 8)
            )
            shares += list(zip(xs.tolist(), (tributary_lengths(xs) / whole).tolist(), strict=True))
        return shares

    def fastener_counts(self, line: Line, spacing: float) -> Shares:
        edges = line.spread(spacing)
        return [(y, 1.0) for y in ((edges[1:] + edges[:-1]) / 2).tolist()]

    def finish(self) -> None:
        builder, layup = self.builder, self.layup
        mesh = unstructured_mesh(self.region, np.array(list(self._nodes)), self._size, builder.warn)
        nodes = np.array([builder.node(point, self.name, rotates=False) for point in mesh.points])
        section = (
            layup.in_plane("weak").E,
            layup.in_plane().E,
            layup.G,
            0.0,
            layup.leaves * layup.thickness,
        )
        for corners in nodes[mesh.cells].tolist():
            builder.membrane(corners, section, [self.name])
        for follower, leader in zip(nodes[mesh.nodes].tolist(), self._nodes.values(), strict=True):
            builder.follow(follower, leader)


def panel_at(panels: Sequence[Panel], x: float, edge: str) -> Panel | None:
    """The panel whose foot or head is solid at x."""
    return next((p for p in panels if any(line.spans(x, 1e-6) for line in p.solid(edge))), None)
