"""Collects nodes and elements one at a time, then freezes them into a Model."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats, Sets
from woodfem.core.units import GRAVITY
from woodfem.model.behaviour import RIGID, Behaviour
from woodfem.model.model import (
    FIXED,
    ROTATION,
    SPRINGS,
    Beams,
    Column,
    Connectors,
    Edge,
    Floor,
    Membranes,
    Model,
    Nodes,
    Terms,
    Watch,
    Zone,
)
from woodfem.model.plane import Plane
from woodfem.model.roles import Role

Point = tuple[float, float]
# An offset below this is rounding, and needs no rigid arm.
_SAME_PLACE = 0.05
_POINT, _PLANE, _ROTATES, _HELD, _LEADER = range(5)
_ROLES = {role: index for index, role in enumerate(Role)}


class _Rows:
    """Rows of one kind, and the named sets that they belong to."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self._sets: dict[str, list[int]] = defaultdict(list)

    def add(self, sets: Iterable[str], *row: Any) -> int:
        for name in sets:
            self._sets[name].append(len(self.rows))
        self.rows.append(list(row))
        return len(self.rows) - 1

    def column(self, index: int, dtype: type, *shape: int) -> Any:
        return np.array([row[index] for row in self.rows], dtype=dtype).reshape(-1, *shape)

    def sets(self) -> Sets:
        return {name: np.array(rows, dtype=np.int64) for name, rows in self._sets.items()}


class ModelBuilder:
    """Points, axes and freedoms are those of the current plane."""

    def __init__(self, dimension: int = 2) -> None:
        self.dimension = dimension
        self.plane = Plane()
        self._plane = 0
        self._planes = {self.plane: 0}
        self._nodes = _Rows()
        self._beams = _Rows()
        self._membranes = _Rows()
        self._connectors = _Rows()
        self._laws: dict[Behaviour, int] = {}
        self._weights: dict[int, float] = defaultdict(float)
        self._masses: dict[tuple[int, int], float] = defaultdict(float)
        self._assumptions: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._numbers: dict[str, int] = defaultdict(int)
        self.names: dict[str, int] = {}
        self.gauges: dict[str, Terms] = {}
        self.watches: list[Watch] = []
        self.zones: list[Zone] = []
        self.columns: list[Column] = []
        self.edges: list[tuple[int, Edge]] = []
        self._prefix = ""
        self.outlines: list[list[int]] = []
        self.facts: dict[str, Any] = {}

    @contextmanager
    def on(self, plane: Plane) -> Iterator[None]:
        previous = self.plane, self._plane
        self.plane = plane
        self._plane = self._planes.setdefault(plane, len(self._planes))
        yield
        self.plane, self._plane = previous

    @contextmanager
    def naming(self, owner: str) -> Iterator[None]:
        """Inside the block, numbered names begin with their owner's, and count from 1."""
        previous = self._prefix
        self._prefix = f"{owner} "
        yield
        self._prefix = previous

    @property
    def connector_count(self) -> int:
        return len(self._connectors.rows)

    def assume(self, text: str) -> None:
        """Record a value or a choice that the user did not give."""
        self._assumptions[text] = None

    def warn(self, text: str) -> None:
        self._warnings[text] = None

    def check_modulus(self, modulus: float, what: str) -> None:
        if 2.5e5 < modulus < 1e7:  # Anything higher is a deliberate stand-in for rigid.
            self.warn(f'{what} is {modulus:g} MPa, more than steel. If it is in psi, write "psi".')

    def check_force(self, force: float, key: str, least: float = 1000.0) -> None:
        if 0 < force < least:
            self.warn(
                f'{key} is only {force:g} N, as a bare number is in N. If you meant kN, write "'
                f'{force:g} kN".'
            )

    def named(self, part: str) -> str:
        """The name of a part, after that of its owner."""
        return self._prefix + part

    def next_name(self, stem: str) -> str:
        """The stem with the next number: "tie-rod 1", then "tie-rod 2"."""
        stem = self.named(stem)
        self._numbers[stem] += 1
        return f"{stem} {self._numbers[stem]}"

    def node(
        self,
        point: Sequence[float],
        part: str = "",
        *,
        rotates: bool = True,
        held: Collection[int] = (),
        depth: float = 0.0,
    ) -> int:
        """`held` lists the freedoms that are restrained."""
        place = (point[0], point[1], depth)
        mask = [freedom in held for freedom in FIXED]
        return self._nodes.add([part] if part else [], place, self._plane, rotates, mask, -1)

    def follow(self, sheet_node: int, frame_node: int) -> None:
        self._nodes.rows[sheet_node][_LEADER] = frame_node

    def plane_of(self, node: int) -> Plane:
        return list(self._planes)[int(self._nodes.rows[node][_PLANE])]

    def rotates(self, node: int) -> bool:
        return bool(self._nodes.rows[node][_ROTATES])

    def position(self, node: int) -> Floats:
        return self.plane_of(node).position(self._nodes.rows[node][_POINT])

    def point(self, node: int) -> Point:
        (x, y, _), plane = self._nodes.rows[node][:2]
        return (
            (float(x), float(y)) if plane == self._plane else self.plane.point(self.position(node))
        )

    def connector_point(self, connector: int) -> Point:
        """Where a connector's second node is."""
        return self.point(self._connectors.rows[connector][0][1])

    def ground(self, node: int) -> int:
        """A support at the same place as a node."""
        return self.node(self.point(node), held=FIXED)

    def arm(self, node: int, point: Point, part: str = "") -> int:
        """A node at `point` that moves rigidly with a frame node."""
        length = math.dist(point, self.point(node))
        if length < _SAME_PLACE:
            return node
        tip = self.node(point, part)
        # Sized by its length, so that every arm is equally stiff and none spoils the matrix.
        section = (RIGID.stiffness, 0.0, length, length**3 / 3, length)
        self._beams.add(["arms"], (node, tip), section, True)
        return tip

    def twin(self, node: int, point: Point, part: str) -> int:
        """A node without rotation that moves with a frame node, for a sheet to be sprung to."""
        twin = self.node(point, part, rotates=False)
        self.follow(twin, self.arm(node, point, part))
        return twin

    def beam(self, start: int, end: int, section: Sequence[float], sets: Iterable[str]) -> None:
        """The section is E, G, area and I, and then the shear area unless it is a rectangle's."""
        self._beams.add(sets, (start, end), (*section, section[2] / 1.2)[:5], False)

    def membrane(self, nodes: Sequence[int], section: Sequence[float], sets: Iterable[str]) -> None:
        self._membranes.add(sets, (*nodes, -1)[:4], section)

    def connector(
        self,
        name: str,
        sets: Iterable[str],
        nodes: tuple[int, int],
        axis: Point,
        springs: Mapping[str, Behaviour],
        pretension: float = 0.0,
        role: Role = Role.JOINT,
    ) -> int:
        """Its nodes may lie in other planes. Each then moves it as far as its own plane allows."""
        self.check_force(pretension, f"The pretension of {name}", 200)
        laws = [
            self._laws.setdefault(springs[spring], len(self._laws)) if spring in springs else -1
            for spring in SPRINGS
        ]
        row = nodes, axis, self._plane, laws, pretension, _ROLES[role], name
        return self._connectors.add(sets, *row)

    def link(self, nodes: tuple[int, int], axis: Point, **springs: Behaviour) -> None:
        """Make two nodes move alike along an axis. Results leave it out."""
        self.connector("link", (), nodes, axis, springs or {"axial": RIGID}, role=Role.LINK)

    def load_down(self, node: int, force: float) -> None:
        self._weights[node] += force

    def add_mass(
        self, node: int, weight: float, freedoms: Iterable[int], gyration: float = 0.0
    ) -> None:
        """The mass of a weight, and in a plan its inertia against twisting."""
        for freedom in freedoms:
            self._masses[node, freedom] += weight / GRAVITY
        self._masses[node, ROTATION] += weight / GRAVITY * gyration**2

    def _finished_nodes(self, axes: Floats, control: int) -> Nodes:
        nodes = self._nodes
        origins = np.array([plane.origin for plane in self._planes])
        weight = np.zeros(len(nodes.rows))
        mass = np.zeros((len(nodes.rows), 3))
        weight[list(self._weights)] = list(self._weights.values())
        for place, value in self._masses.items():
            mass[place] = value
        plane = nodes.column(_PLANE, np.int64)
        points = nodes.column(_POINT, float, 3)
        return Nodes(
            position=origins[plane] + np.einsum("ni,nij->nj", points, axes[plane]),
            plane=plane,
            rotates=nodes.column(_ROTATES, bool),
            held=nodes.column(_HELD, bool, 3),
            leader=nodes.column(_LEADER, np.int64),
            weight=weight,
            mass=mass,
            names=self.names | {"load point": control},
        )

    def finish(
        self, name: str, floors: Sequence[Floor], control: int, height: float, **settings: Any
    ) -> Model:
        """`settings` are further fields of the model."""
        beams = self._beams
        membranes = self._membranes
        connectors = self._connectors
        axes = np.array([plane.axes for plane in self._planes])
        own = axes[connectors.column(2, np.int64)]
        return Model(
            name=name,
            dimension=self.dimension,
            planes=tuple(self._planes),
            nodes=self._finished_nodes(axes, control),
            beams=Beams(
                beams.column(0, np.int64, 2),
                beams.column(1, float, 5),
                beams.column(2, bool),
                beams.sets(),
            ),
            membranes=Membranes(
                membranes.column(0, np.int64, 4), membranes.column(1, float, 5), membranes.sets()
            ),
            connectors=Connectors(
                nodes=connectors.column(0, np.int64, 2),
                axis=np.einsum("ni,nij->nj", connectors.column(1, float, 2), own[:, :2]),
                normal=own[:, 2],
                springs=connectors.column(3, np.int64, len(SPRINGS)),
                pretension=connectors.column(4, float),
                prestrain=np.zeros(len(connectors.rows)),
                role=connectors.column(5, np.int64),
                names=tuple(row[6] for row in connectors.rows),
                sets=connectors.sets(),
            ),
            laws=tuple(self._laws),
            parts=self._nodes.sets(),
            outlines=np.array(self.outlines, dtype=np.int64).reshape(-1, 4),
            floors=tuple(floors),
            control=control,
            height=height,
            gauges=self.gauges,
            watches=tuple(self.watches),
            zones=tuple(self.zones),
            columns=tuple(self.columns),
            edges=tuple(self.edges),
            facts=self.facts,
            assumptions=tuple(self._assumptions),
            warnings=tuple(self._warnings),
            direction=settings.pop("direction", 0),
            **settings,
        )
