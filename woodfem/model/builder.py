"""Collects nodes and elements one at a time, then freezes them into a Model."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from woodfem.core.arrays import Sets
from woodfem.model.behaviour import RIGID, Behaviour
from woodfem.model.model import GRAVITY, SPRINGS, Beams, Connectors, Floor, Membranes, Model, Nodes
from woodfem.model.plane import Plane

Point = tuple[float, float]
FIXED = "uvwpqr"
# An offset below this is rounding, and needs no rigid arm.
_SAME_PLACE = 0.05
_POSITION, _ROTATES, _HELD, _LEADER = range(4)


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
    """Points and axes are given in the current plane."""

    def __init__(self, dimension: int = 2) -> None:
        self.dimension = dimension
        self._set_plane(Plane())
        self._nodes, self._beams = _Rows(), _Rows()
        self._membranes, self._connectors = _Rows(), _Rows()
        self._laws: dict[Behaviour, int] = {}
        self._weights: dict[int, float] = defaultdict(float)
        self._masses: dict[tuple[int, int], float] = defaultdict(float)
        self._assumptions: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._numbers: dict[str, int] = defaultdict(int)
        self.names: dict[str, int] = {}
        self.gauges: dict[str, list[tuple[int, int, float]]] = {}
        self.outlines: list[list[int]] = []
        self.facts: dict[str, Any] = {}

    def _set_plane(self, plane: Plane) -> None:
        self.plane, self._normal = plane, plane.normal

    @contextmanager
    def on(self, plane: Plane) -> Iterator[None]:
        previous = self.plane
        self._set_plane(plane)
        yield
        self._set_plane(previous)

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

    def next_name(self, stem: str) -> str:
        """The stem with the next number: "tie-rod 1", then "tie-rod 2"."""
        self._numbers[stem] += 1
        return f"{stem} {self._numbers[stem]}"

    def node(
        self,
        point: Sequence[float],
        part: str = "",
        *,
        rotates: bool = True,
        held: str = "",
        depth: float = 0.0,
    ) -> int:
        """`held` names the motions that are restrained, as in Plane.motions."""
        mask = np.zeros(6, dtype=bool)
        mask[self.plane.motions(held)] = True
        return self._nodes.add(
            [part] if part else [], self.plane.position(point, depth), rotates, mask, -1
        )

    def follow(self, follower: int, leader: int) -> None:
        self._nodes.rows[follower][_LEADER] = leader

    def point(self, node: int) -> Point:
        position = self._nodes.rows[node][_POSITION]
        return float(position[self.plane.first]), float(position[self.plane.second])

    def ground(self, node: int) -> int:
        """A support at the same place as a node."""
        return self.node(self.point(node), held=FIXED, rotates=self._nodes.rows[node][_ROTATES])

    def arm(self, node: int, point: Point, part: str = "", held: str = "") -> int:
        """A node at `point` that moves rigidly with a frame node."""
        length = math.dist(point, self.point(node))
        if length < _SAME_PLACE:
            return node
        if self._nodes.rows[node][_HELD].all():
            return self.node(point, part, held=FIXED)
        tip = self.node(point, part, held=held)
        # Sized by its length, so that every arm is equally stiff and none spoils the matrix.
        self.beam(node, tip, (RIGID.stiffness, 0.0, length, length**3 / 3), ["arms"])
        return tip

    def twin(self, node: int, point: Point, part: str) -> int:
        """A node without rotation that moves with a frame node, for a sheet to be sprung to."""
        if self._nodes.rows[node][_HELD].all():
            return self.node(point, part, rotates=False, held=FIXED)
        twin = self.node(point, part, rotates=False)
        self.follow(twin, self.arm(node, point, part))
        return twin

    def beam(self, start: int, end: int, section: Sequence[float], sets: Iterable[str]) -> None:
        """The section is E, G, area and I, and then the shear area unless it is a rectangle's."""
        self._beams.add(sets, (start, end), (*section, section[2] / 1.2)[:5], self._normal)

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
    ) -> None:
        self.check_force(pretension, f"The pretension of {name}", 200)
        laws = [
            self._laws.setdefault(springs[spring], len(self._laws)) if spring in springs else -1
            for spring in SPRINGS
        ]
        self._connectors.add(
            sets, nodes, self.plane.vector(axis), self._normal, laws, pretension, name
        )

    def load_down(self, node: int, force: float) -> None:
        self._weights[node] += force

    def add_mass(
        self, node: int, weight: float, directions: Iterable[int], gyration: float = 0.0
    ) -> None:
        """The mass of a weight, and in a plan its inertia against twisting."""
        for direction in directions:
            self._masses[node, direction] += weight / GRAVITY
        self._masses[node, 5] += weight / GRAVITY * gyration**2

    def finish(
        self,
        name: str,
        floors: Sequence[Floor],
        control: int,
        height: float,
        *,
        direction: int = 0,
        orient_nails: bool = True,
    ) -> Model:
        nodes, beams, membranes, connectors = (
            self._nodes,
            self._beams,
            self._membranes,
            self._connectors,
        )
        weight, mass = np.zeros(len(nodes.rows)), np.zeros((len(nodes.rows), 6))
        weight[list(self._weights)] = list(self._weights.values())
        for place, value in self._masses.items():
            mass[place] = value
        return Model(
            name=name,
            dimension=self.dimension,
            nodes=Nodes(
                position=nodes.column(_POSITION, float, 3),
                rotates=nodes.column(_ROTATES, bool),
                held=nodes.column(_HELD, bool, 6),
                leader=nodes.column(_LEADER, np.int64),
                weight=weight,
                mass=mass,
                names=self.names | {"load point": control},
            ),
            beams=Beams(
                beams.column(0, np.int64, 2),
                beams.column(1, float, 5),
                beams.column(2, float, 3),
                beams.sets(),
            ),
            membranes=Membranes(
                membranes.column(0, np.int64, 4), membranes.column(1, float, 5), membranes.sets()
            ),
            connectors=Connectors(
                nodes=connectors.column(0, np.int64, 2),
                axis=connectors.column(1, float, 3),
                normal=connectors.column(2, float, 3),
                springs=connectors.column(3, np.int64, len(SPRINGS)),
                pretension=connectors.column(4, float),
                prestrain=np.zeros(len(connectors.rows)),
                names=tuple(row[5] for row in connectors.rows),
                sets=connectors.sets(),
            ),
            laws=tuple(self._laws),
            parts=nodes.sets(),
            outlines=np.array(self.outlines, dtype=np.int64).reshape(-1, 4),
            floors=tuple(floors),
            control=control,
            height=height,
            gauges=self.gauges,
            facts=self.facts,
            assumptions=tuple(self._assumptions),
            warnings=tuple(self._warnings),
            direction=direction,
            orient_nails=orient_nails,
        )
