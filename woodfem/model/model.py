"""A finite-element model in N, mm and tonnes. In a plane model y is up; in space, z is.

Every node lies in the plane of its part, and has three freedoms: along that plane's two axes, and
rotation in it. So a part carries nothing across its plane, and needs nothing to steady it there.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from woodfem.core.arrays import Flags, Floats, Indices, Sets
from woodfem.model.behaviour import Behaviour, Material
from woodfem.model.plane import Plane
from woodfem.model.roles import Role, Traits

# The freedoms of a node.
FIRST, SECOND, ROTATION = range(3)
FIXED = (FIRST, SECOND, ROTATION)
# A connector has up to four springs. The first two act in parallel along its axis.
SPRINGS = ("axial", "bearing", "shear", "rotation")
SPRING_DIRECTIONS = (0, 0, 1, 2)

# A weighted sum of freedoms, as (node, freedom, weight). It serves as a gauge and as a load.
Terms = list[tuple[int, int, float]]


def scaled(factor: float, terms: Terms) -> Terms:
    return [(node, freedom, factor * weight) for node, freedom, weight in terms]


def as_matrix(sums: Sequence[Terms]) -> Callable[[Floats], Floats]:
    """A function that works out several sums at once, from the values of every freedom."""
    table = np.array([(row, *term) for row, terms in enumerate(sums) for term in terms])
    rows, nodes, freedoms = table.reshape(-1, 4)[:, :3].astype(int).T
    weights = table.reshape(-1, 4)[:, 3]
    return lambda values: np.bincount(rows, weights * values[nodes, freedoms], len(sums)).astype(
        float
    )


@dataclass(frozen=True)
class Nodes:
    position: Floats
    """In space. A sheet lies a little off its plane, to set the faces apart in pictures."""
    plane: Indices
    rotates: Flags
    """Frame nodes have a rotation; sheet nodes have none."""
    held: Flags
    """(nodes, 3), as is the mass: one for each freedom."""
    leader: Indices
    """The frame node whose translations a sheet node copies, or -1."""
    weight: Floats
    """The load against its plane's second axis, which in a wall is the vertical load."""
    mass: Floats
    names: dict[str, int]

    @cached_property
    def supports(self) -> Flags:
        return np.asarray(self.held.all(axis=1))

    @cached_property
    def fixed(self) -> Flags:
        """The supports, and the sheet nodes that follow them."""
        whole = self.supports
        return np.asarray(whole | (whole[self.leader] & (self.leader >= 0)))


@dataclass(frozen=True)
class Beams:
    nodes: Indices
    section: Floats
    """E, G, area, second moment of area, and shear area. G = 0 leaves out shear deformation."""
    is_arm: Flags
    """A stiff arm from a centre line, which is no member."""
    sets: Sets


@dataclass(frozen=True)
class Membranes:
    nodes: Indices
    """Four corners, anticlockwise. The last is -1 in a triangle."""
    section: Floats
    """Ex, Ey, G, Poisson's ratio for a pull along x, and thickness, along the plane's axes."""
    sets: Sets


@dataclass(frozen=True)
class Connectors:
    nodes: Indices
    axis: Floats
    """A unit vector in space. Moving the second node along it, away from the first, is tension."""
    normal: Floats
    """To the plane in which it acts."""
    springs: Indices
    """For each of the four springs, an index into the model's laws, or -1."""
    pretension: Floats
    prestrain: Floats
    """How much too short the axial spring is made, so that it reaches its pretension."""
    role: Indices
    """The place of its role in `Role`."""
    names: tuple[str, ...]
    sets: Sets

    @cached_property
    def across(self) -> Floats:
        return np.asarray(np.cross(self.normal, self.axis))

    def of(self, role: Role) -> Indices:
        return np.flatnonzero(self.role == list(Role).index(role))

    def nailing(self) -> Indices:
        """The nails, and the springs that stand for rows of them."""
        return np.flatnonzero(self.have(lambda role: role.is_nailing))

    def have(self, trait: Callable[[Traits], bool]) -> Flags:
        return np.array([trait(role.value) for role in Role])[self.role]


@dataclass(frozen=True)
class Springs:
    """Every spring of every connector, in the order of the connectors."""

    connector: Indices
    slot: Indices
    """Its place in `SPRINGS`."""
    law: Indices
    freedoms: Indices
    """(springs, 6): those of its two nodes, each as three times the node plus the freedom."""
    weights: Floats
    """(springs, 6): their sum is its deformation."""


@dataclass(frozen=True)
class Floor:
    """A level that has mass, with the storey below it."""

    motion: tuple[Terms, Terms]
    """The mean sway of its mass along x and along y."""
    under: tuple[Terms, Terms]
    """The same for what lies under that mass, a storey lower. The difference is the drift."""
    level: float
    weight: float
    shear_share: float
    """The storey's shear under the static load pattern, over the base shear."""
    walls: tuple[tuple[str, int], ...] = ()
    """The gauge and the axis of each wall line whose own drift counts towards collapse."""
    centre: tuple[float, float] = (0.0, 0.0)
    """Of its mass, in plan."""
    twist: Terms = field(default_factory=list)
    """Its mean rotation about the vertical."""

    def drift(self, direction: int) -> Terms:
        return self.motion[direction] + scaled(-1, self.under[direction])


@dataclass(frozen=True)
class Watch:
    """Connectors whose peak tension the result is to state."""

    connectors: tuple[int, ...]
    detail: str
    """The key under which the result's details hold each one's force."""
    sentence: str
    """Said of the highest, if it is a twentieth of the lateral force. It has {name} and {force}."""
    is_warning: bool


class Edge(NamedTuple):
    """An edge that a nail can tear out through. What lies between the two holds
    strength · (gap − ploughing · slip) ** power, where the slip is that along (x, y)."""

    x: float
    y: float
    gap: float
    ploughing: float
    strength: float
    power: float
    fading: float
    """Once it tears, the nail loses all its force over this much more slip."""


@dataclass(frozen=True)
class Zone:
    """A part of a building that the result gives an account of."""

    name: str
    """A wall has a gauge of this name."""
    kind: str
    """One of "wall", "floor", "post", "hold-down" and "tie-rod"."""
    storey: int
    point: tuple[float, float]
    connectors: Sequence[int]

    @property
    def is_tie(self) -> bool:
        return self.kind not in ("wall", "floor")


@dataclass(frozen=True)
class Column:
    """A post or a stud, whose compression is followed."""

    name: str
    foot: tuple[int, ...]
    head: tuple[int, ...]
    """The connectors that its ends bear through."""
    buckling_force: float


@dataclass(frozen=True)
class Model:
    name: str
    dimension: int
    planes: tuple[Plane, ...]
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
    """The freedom along which it is moved."""
    height: float
    """Turns that displacement into drift."""
    gauges: dict[str, Terms] = field(default_factory=dict)
    """Displacements that are read at every step."""
    watches: tuple[Watch, ...] = ()
    zones: tuple[Zone, ...] = ()
    columns: tuple[Column, ...] = ()
    edges: tuple[tuple[int, Edge], ...] = ()
    """Each with its nail, in the order of the connectors."""
    nail_springs: str = "isotropic"
    reduce: bool | None = None
    """Whether an engine that can should reduce its sheets and members. None leaves that to it."""
    spokes: dict[Material, Material] = field(default_factory=dict)
    """For radial nails, the material of one spring for that of each whole nail."""
    facts: dict[str, Any] = field(default_factory=dict)
    """Plain data that readers of the result need, such as the strengths of panels."""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def storey_heights(self) -> Floats:
        return np.diff([0, *(floor.level for floor in self.floors)])

    @cached_property
    def axes(self) -> Floats:
        """(nodes, 3, 3): the two axes and the normal of each node's plane."""
        return np.array([plane.axes for plane in self.planes])[self.nodes.plane]

    @cached_property
    def points(self) -> Floats:
        """(nodes, 2): where each node lies in its own plane."""
        origins = np.array([plane.origin for plane in self.planes])[self.nodes.plane]
        return np.asarray(np.einsum("nij,nj->ni", self.axes[:, :2], self.nodes.position - origins))

    def in_space(self, values: Floats) -> Floats:
        """Values for each freedom, as translations and then rotations in x, y and z."""
        along = np.einsum("...ni,nij->...nj", values[..., :2], self.axes[:, :2])
        return np.concatenate([along, values[..., 2:] * self.axes[:, 2]], axis=-1)

    def influence(self, direction: int) -> Floats:
        """How far each freedom moves when the whole model moves by 1 along x, y or z."""
        return np.asarray(self.axes[:, :, direction] * [1, 1, 0])

    @property
    def push_axis(self) -> str:
        """The way that the lateral load acts: "x", "y", or an angle in plan."""
        x, y, _ = self.axes[self.control, self.direction]
        angle = round(float(np.degrees(np.arctan2(y, x))), 6)
        return {0.0: "x", 90.0: "y"}.get(angle % 180, f"{angle:g}°")

    def has_mass_along(self, direction: int) -> bool:
        return bool((self.nodes.mass * self.influence(direction)).any())

    def vector(self, terms: Terms) -> Floats:
        """(nodes, 3)."""
        values = np.zeros(self.nodes.mass.shape)
        for node, freedom, weight in terms:
            values[node, freedom] += weight
        return values

    @cached_property
    def springs(self) -> Springs:
        table = self.connectors
        connector, slot = np.nonzero(table.springs >= 0)
        direction = np.take(SPRING_DIRECTIONS, slot)
        nodes = table.nodes[connector]
        vector = np.stack([table.axis, table.across, table.normal])[direction, connector]
        weights = np.einsum("seij,sj->sei", self.axes[nodes], vector) * [[-1], [1]]
        weights *= np.where((direction == 2)[:, None, None], [0, 0, 1], [1, 1, 0])
        weights[np.abs(weights) < 1e-12] = 0.0
        freedoms = (3 * nodes[:, :, None] + np.arange(3)).reshape(-1, 6)
        law = table.springs[connector, slot]
        return Springs(connector, slot, law, freedoms, weights.reshape(-1, 6))

    def stretching(self) -> Any:
        """The sparse matrix from every freedom to the deformation of each spring."""
        from scipy import sparse

        springs = self.springs
        count = len(springs.law)
        places = np.repeat(np.arange(count), 6), springs.freedoms.ravel()
        matrix = sparse.csr_array((springs.weights.ravel(), places), (count, self.nodes.mass.size))
        matrix.eliminate_zeros()
        return matrix

    def deformations(self, displacement: Floats) -> Floats:
        """Of each spring, without its prestrain."""
        springs = self.springs
        return np.asarray((displacement.ravel()[springs.freedoms] * springs.weights).sum(axis=1))

    def connector_slips(self, displacement: Floats) -> Floats:
        """(connectors, 3): the opening, the shear slip and the rotation of each."""
        table = self.connectors
        moved = self.in_space(displacement)
        relative = moved[table.nodes[:, 1]] - moved[table.nodes[:, 0]]
        pairs = (0, table.axis), (0, table.across), (3, table.normal)
        return np.column_stack([(relative[:, i : i + 3] * axis).sum(axis=1) for i, axis in pairs])

    def by_spring(self, value: Callable[[Behaviour], Any]) -> Floats:
        """Some property of each spring's law."""
        return np.array([value(law) for law in self.laws], dtype=float)[self.springs.law]

    def by_connector(self, values: Floats, missing: float = 0.0) -> Floats:
        """One value for each spring, laid out as (connectors, 4)."""
        table = np.full((*values.shape[:-1], *self.connectors.springs.shape), missing)
        table[..., self.springs.connector, self.springs.slot] = values
        return table

    def acts_along(self, connector: int) -> int:
        """0 for a connector in a wall that runs most nearly along x, and 1 for y."""
        normal = self.connectors.normal[connector]
        axis = self.connectors.axis[connector]
        if self.dimension == 2:
            return self.direction
        return int(np.abs(axis[:2]).argmax() if normal[2] else np.abs(normal[:2]).argmin())
