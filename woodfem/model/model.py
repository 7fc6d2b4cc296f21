"""A finite-element model in N, mm and tonnes. In a plane model y is up; in space, z is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from woodfem.core.arrays import Flags, Floats, Indices, Sets
from woodfem.model.behaviour import Behaviour

GRAVITY = 9806.65

# Nodes, each with its weight in a mean.
Shares = dict[int, float]
# A connector has up to five springs. The first two act in parallel along its axis, and the last
# acts out of its plane.
SPRINGS = ("axial", "bearing", "shear", "rotation", "lateral")
SPRING_DIRECTIONS = (0, 0, 1, 2, 3)
# Connectors and beams that belong to the modelling, not to the structure.
DEVICES = ("arms", "P-delta", "rig")


@dataclass(frozen=True)
class Nodes:
    """Arrays of six columns hold the translations and then the rotations, in x, y and z."""

    position: Floats
    """In a plane model, z only sets the faces of a wall apart in pictures."""
    rotates: Flags
    """Frame nodes have rotations; sheet nodes have none."""
    held: Flags
    leader: Indices
    """The node whose x and y translations this one copies, or -1."""
    weight: Floats
    """The vertical load."""
    mass: Floats
    names: dict[str, int]

    @property
    def fixed(self) -> Flags:
        return np.asarray(self.held.all(axis=1))


@dataclass(frozen=True)
class Beams:
    nodes: Indices
    section: Floats
    """E, G, area, second moment of area, and shear area. G = 0 leaves out shear deformation."""
    normal: Floats
    """To the plane in which it bends."""
    sets: Sets


@dataclass(frozen=True)
class Membranes:
    nodes: Indices
    """Four corners, anticlockwise. The last is -1 in a triangle."""
    section: Floats
    """Ex, Ey, G, Poisson's ratio for a pull along x, and thickness."""
    sets: Sets


@dataclass(frozen=True)
class Connectors:
    nodes: Indices
    axis: Floats
    """A unit vector. Moving the second node along it, away from the first, is tension."""
    normal: Floats
    """To the plane in which it acts."""
    springs: Indices
    """For each of the five springs, an index into the model's laws, or -1."""
    pretension: Floats
    prestrain: Floats
    """How much too short the axial spring is made, so that it reaches its pretension."""
    names: tuple[str, ...]
    sets: Sets

    @cached_property
    def across(self) -> Floats:
        return np.asarray(np.cross(self.normal, self.axis))


@dataclass(frozen=True)
class Floor:
    """A level that has mass, with the storey below it."""

    motion: tuple[Shares, Shares]
    """Along x and along y, the nodes whose weighted mean is the sway of its mass."""
    under: tuple[Shares, Shares]
    """The same for what lies under that mass, a storey lower. The difference is the drift."""
    level: float
    weight: float
    shear_share: float
    """The storey's shear under the static load pattern, over the base shear."""

    def drift(self, direction: int) -> list[tuple[int, int, float]]:
        """The storey's sway, as the terms of a gauge."""
        return [
            (node, direction, sign * share)
            for sign, shares in ((1, self.motion), (-1, self.under))
            for node, share in shares[direction].items()
        ]


def plane_floors(
    nodes: Sequence[int], levels: Sequence[float], weights: Sequence[float], shears: Sequence[float]
) -> list[Floor]:
    """The floors of a plane model, each of which is one node."""
    motions: list[Shares] = [{}, *({node: 1.0} for node in nodes)]
    return [
        Floor((motions[index + 1], {}), (motions[index], {}), *values)
        for index, values in enumerate(zip(levels, weights, shears, strict=True))
    ]


@dataclass(frozen=True)
class Model:
    name: str
    dimension: int
    nodes: Nodes
    beams: Beams
    membranes: Membranes
    connectors: Connectors
    laws: tuple[Behaviour, ...]
    parts: dict[str, Indices]
    """The nodes of each member, sheet and panel."""
    outlines: Indices
    """The four corners of each panel that is modelled as a beam, for pictures."""
    floors: tuple[Floor, ...]
    control: int
    """The node that the lateral load moves."""
    direction: int
    """The axis along which it is moved."""
    height: float
    """Turns that displacement into drift."""
    gauges: dict[str, list[tuple[int, int, float]]] = field(default_factory=dict)
    """Displacements read at every step, each a sum over (node, direction, weight)."""
    orient_nails: bool = True
    facts: dict[str, Any] = field(default_factory=dict)
    """Plain data that readers of the result need, such as the strengths of panels."""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def up(self) -> int:
        return self.dimension - 1

    def freedoms(self, node: int) -> list[int]:
        """Which of the six motions a node has."""
        if self.dimension == 3:
            return [0, 1, 2, 3, 4, 5]
        return [0, 1, 5] if self.nodes.rotates[node] else [0, 1]

    def connectors_in(self, *names: str) -> Indices:
        """The connectors in the named sets, where those exist."""
        found = [self.connectors.sets[name] for name in names if name in self.connectors.sets]
        return np.concatenate(found) if found else np.zeros(0, dtype=np.int64)

    def acts_along(self, connector: int) -> int:
        """0 for a connector in a wall that runs along x, and 1 for one along y."""
        normal, axis = self.connectors.normal[connector], self.connectors.axis[connector]
        if self.dimension == 2:
            return 0
        return int(np.abs(axis[:2]).argmax() if normal[2] else np.abs(normal[:2]).argmin())

    def law_values(self, values: list[float], missing: float) -> Floats:
        """One value for each law, spread over the springs of every connector."""
        return np.array([*values, missing])[self.connectors.springs]

    def deformations(self, displacement: Floats) -> Floats:
        """Axial, shear, rotational and lateral deformation of each connector."""
        table = self.connectors
        relative = displacement[table.nodes[:, 1]] - displacement[table.nodes[:, 0]]
        moved, turned = relative[:, :3], relative[:, 3:]
        pairs = (
            (moved, table.axis),
            (moved, table.across),
            (turned, table.normal),
            (moved, table.normal),
        )
        return np.column_stack([np.einsum("ij,ij->i", *pair) for pair in pairs])
