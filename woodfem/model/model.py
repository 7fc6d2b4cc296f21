"""A plane finite-element model in N and mm. x runs along the wall and y up."""

from dataclasses import dataclass, field

import numpy as np

from woodfem.core.arrays import Flags, Floats, Indices, Sets
from woodfem.model.behaviour import Behaviour

# A connector has up to four springs. The first two act in parallel along its axis.
SPRINGS = ("axial", "bearing", "shear", "rotation")
SPRING_DIRECTIONS = (0, 0, 1, 2)


def are_long(nodes: Indices, position: Floats) -> Flags:
    """Which connectors span a distance, as a tie-rod does, instead of sitting at a point."""
    first, second = nodes.T
    return np.asarray(np.hypot(*(position[second] - position[first])[:, :2].T) > 10)


@dataclass(frozen=True)
class Nodes:
    position: Floats
    """x, y, and a depth z that only places the faces of a wall apart in pictures."""
    rotates: Flags
    """Frame nodes have a rotation; sheet nodes have none."""
    fixed: Flags
    leader: Indices
    """The frame node whose translations this one copies, or -1."""
    load: Floats
    """The vertical-load stage: x and y force on each node."""
    names: dict[str, int]


@dataclass(frozen=True)
class Beams:
    nodes: Indices
    section: Floats
    """E, G, area and second moment of area. G = 0 leaves out shear deformation."""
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
    springs: Indices
    """For each of the four springs, an index into the model's laws, or -1."""
    pretension: Floats
    prestrain: Floats
    """How much too short the axial spring is made, so that it reaches its pretension."""
    names: tuple[str, ...]
    sets: Sets


@dataclass(frozen=True)
class Model:
    name: str
    nodes: Nodes
    beams: Beams
    membranes: Membranes
    connectors: Connectors
    laws: tuple[Behaviour, ...]
    parts: dict[str, Indices]
    """The nodes of each member and sheet."""
    control: int
    """The node that the lateral load moves."""
    height: float
    """Turns displacement into drift."""
    gauges: dict[str, list[tuple[int, int, float]]] = field(default_factory=dict)
    """Displacements read at every step, each a sum over (node, direction, weight)."""
    orient_nails: bool = True
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def connectors_in(self, *names: str) -> Indices:
        """The connectors in the named sets, where those exist."""
        found = [self.connectors.sets[name] for name in names if name in self.connectors.sets]
        return np.concatenate(found) if found else np.zeros(0, dtype=np.int64)

    def deformations(self, displacement: Floats) -> Floats:
        """Axial, shear and rotational deformation of each connector, from x, y and rotation."""
        first, second = self.connectors.nodes.T
        x, y, rotation = (displacement[second] - displacement[first]).T
        cosine, sine = self.connectors.axis.T
        return np.column_stack([x * cosine + y * sine, y * cosine - x * sine, rotation])
