"""Collects nodes and elements one at a time, then freezes them into a Model."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from woodfem.core.arrays import Sets
from woodfem.model.behaviour import RIGID, Behaviour, elastic
from woodfem.model.model import SPRINGS, Beams, Connectors, Membranes, Model, Nodes

Point = tuple[float, float]
# An offset below this is rounding, and needs no rigid arm.
_SAME_PLACE = 0.05


class _Rows:
    """Rows of one kind, and the named sets that they belong to."""

    def __init__(self) -> None:
        self.rows: list[tuple[Any, ...]] = []
        self._sets: dict[str, list[int]] = defaultdict(list)

    def add(self, sets: Iterable[str], *row: Any) -> int:
        for name in sets:
            self._sets[name].append(len(self.rows))
        self.rows.append(row)
        return len(self.rows) - 1

    def column(self, index: int, dtype: type, *shape: int) -> Any:
        return np.array([row[index] for row in self.rows], dtype=dtype).reshape(-1, *shape)

    def sets(self) -> Sets:
        return {name: np.array(rows, dtype=np.int64) for name, rows in self._sets.items()}


class ModelBuilder:
    def __init__(self) -> None:
        self._nodes, self._beams = _Rows(), _Rows()
        self._membranes, self._connectors = _Rows(), _Rows()
        self._laws: dict[Behaviour, int] = {}
        self._loads: dict[int, float] = defaultdict(float)
        self._assumptions: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._numbers: dict[str, int] = defaultdict(int)
        self.names: dict[str, int] = {}
        self.gauges: dict[str, list[tuple[int, int, float]]] = {}

    def assume(self, text: str) -> None:
        """Record a value or a choice that the user did not give."""
        self._assumptions[text] = None

    def warn(self, text: str) -> None:
        self._warnings[text] = None

    def check_modulus(self, modulus: float, what: str) -> None:
        if 2.5e5 < modulus < 1e7:  # Anything higher is a deliberate stand-in for rigid.
            self.warn(f'{what} is {modulus:g} MPa, more than steel. If it is in psi, write "psi".')

    def node(
        self,
        point: Sequence[float],
        part: str = "",
        *,
        rotates: bool = True,
        fixed: bool = False,
        depth: float = 0.0,
        leader: int = -1,
    ) -> int:
        position = (point[0], point[1], depth)
        return self._nodes.add([part] if part else [], position, rotates, fixed, leader)

    def point(self, node: int) -> Point:
        x, y, _ = self._nodes.rows[node][0]
        return x, y

    def ground(self, node: int) -> int:
        """A support at the same place as a node."""
        return self.node(self.point(node), fixed=True)

    def arm(self, node: int, point: Point, part: str) -> int:
        """A node at `point` that moves rigidly with a frame node."""
        length = math.dist(point, self.point(node))
        if length < _SAME_PLACE:
            return node
        if self._nodes.rows[node][2]:
            return self.node(point, part, fixed=True)
        tip = self.node(point, part)
        # Sized by its length, so that every arm is equally stiff and none spoils the matrix.
        self.beam(node, tip, (RIGID.stiffness, 0.0, length, length**3 / 3), ["arms"])
        return tip

    def twin(self, node: int, point: Point, part: str) -> int:
        """A node without rotation that moves with a frame node, for a sheet to be sprung to."""
        if self._nodes.rows[node][2]:
            return self.node(point, part, rotates=False, fixed=True)
        return self.node(point, part, rotates=False, leader=self.arm(node, point, part))

    def beam(self, start: int, end: int, section: Sequence[float], sets: Iterable[str]) -> None:
        self._beams.add(sets, (start, end), section)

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
        laws = [
            self._laws.setdefault(springs[spring], len(self._laws)) if spring in springs else -1
            for spring in SPRINGS
        ]
        self._connectors.add(sets, nodes, axis, laws, pretension, name)

    def next_name(self, stem: str) -> str:
        """The stem with the next number: "tie-rod 1", then "tie-rod 2"."""
        self._numbers[stem] += 1
        return f"{stem} {self._numbers[stem]}"

    def load_down(self, node: int, force: float) -> None:
        self._loads[node] -= force

    def leaning_column(self, floors: Sequence[int], weights: Sequence[float]) -> None:
        """P-delta: the weight above each storey, swaying with it, pushes with W·Δ/h."""
        for storey, node in enumerate(floors):
            if weight := sum(weights[storey:]):
                below = (
                    floors[storey - 1]
                    if storey
                    else self.node((self.point(node)[0], 0.0), fixed=True)
                )
                law = elastic(-weight / (self.point(node)[1] - self.point(below)[1]))
                self.connector(
                    self.next_name("P-delta"),
                    ["P-delta"],
                    (below, node),
                    (1.0, 0.0),
                    {"axial": law},
                )

    def storey_gauges(self, floors: Sequence[int]) -> None:
        """The sway of each storey, where there are several."""
        for storey, node in enumerate(floors if len(floors) > 1 else []):
            below = [(floors[storey - 1], 0, -1.0)] if storey else []
            self.gauges[f"storey {storey + 1}"] = [(node, 0, 1.0), *below]

    def finish(self, name: str, control: int, height: float, orient_nails: bool) -> Model:
        nodes, beams, membranes = self._nodes, self._beams, self._membranes
        connectors = self._connectors
        load = np.zeros((len(nodes.rows), 2))
        load[list(self._loads), 1] = list(self._loads.values())
        return Model(
            name=name,
            nodes=Nodes(
                position=nodes.column(0, float, 3),
                rotates=nodes.column(1, bool),
                fixed=nodes.column(2, bool),
                leader=nodes.column(3, np.int64),
                load=load,
                names=self.names | {"load point": control},
            ),
            beams=Beams(beams.column(0, np.int64, 2), beams.column(1, float, 4), beams.sets()),
            membranes=Membranes(
                membranes.column(0, np.int64, 4), membranes.column(1, float, 5), membranes.sets()
            ),
            connectors=Connectors(
                nodes=connectors.column(0, np.int64, 2),
                axis=connectors.column(1, float, 2),
                springs=connectors.column(2, np.int64, 4),
                pretension=connectors.column(3, float),
                prestrain=np.zeros(len(connectors.rows)),
                names=tuple(row[4] for row in connectors.rows),
                sets=connectors.sets(),
            ),
            laws=tuple(self._laws),
            parts=nodes.sets(),
            control=control,
            height=height,
            gauges=self.gauges,
            orient_nails=orient_nails,
            assumptions=tuple(self._assumptions),
            warnings=tuple(self._warnings),
        )
