"""How the nodes and elements of a model are numbered and laid out in an OpenSees domain.

Frame nodes have every freedom of the domain. Sheet nodes have two. OpenSees has no plane element
for space, so there a sheet keeps the coordinates of its own plane.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.elements.nails import SPOKES, coupled
from woodfem.model.behaviour import Material
from woodfem.model.model import Model

# A command's name and then its arguments. "#" is a comment, and "load" belongs to the last pattern.
Command = tuple[Any, ...]


class Tags:
    """All of them lie above an offset."""

    def __init__(self, model: Model, offset: int = 0) -> None:
        self.offset, in_space = offset, model.dimension == 3
        self.nodes = list(range(offset + 1, offset + 1 + len(model.nodes.position)))
        counts = [len(table.nodes) for table in (model.beams, model.membranes, model.connectors)]
        starts = (offset + 1 + np.cumsum([0, *counts])).tolist()
        self.beams, self.membranes, self.connectors = (
            range(starts[index], starts[index + 1]) for index in range(3)
        )
        self.last: int = max(self.nodes[-1], starts[-1])
        self.actuator = self.spare()
        radial = model.springs.connector[coupled(model)].tolist()
        self.spokes = {index: [self.spare() for _ in SPOKES[1:]] for index in radial}
        """The further elements of each radial nail."""
        self._materials: dict[Material, int] = {}

        is_sheet = ~model.nodes.rotates
        self.sizes = np.where(is_sheet, 2, 6 if in_space else 3)
        self.turn = np.zeros((len(self.nodes), 3, 6))
        """From the freedoms of each node in OpenSees to those in the model."""
        self.turn[:, :2, :3], self.turn[:, 2, 3:] = model.axes[:, :2], model.axes[:, 2]
        self.coordinates = (model.nodes.position[:, : model.dimension].round(7) + 0.0).tolist()
        if in_space:
            self.turn[is_sheet] = np.eye(3, 6)
            for node in np.flatnonzero(is_sheet):
                self.coordinates[node] = model.points[node].tolist()
        else:
            self.turn[:, :, 2] = self.turn[:, :, 5]
        self.turn *= np.arange(6) < self.sizes[:, None, None]

    def spare(self) -> int:
        """A tag for a node and an element that the model itself does not have."""
        self.last += 1
        return self.last

    def of_connector(self, index: int) -> list[int]:
        return [self.connectors[index], *self.spokes.get(index, ())]

    def material(self, material: Material, commands: list[Command]) -> int:
        return material_tag(material, self._materials, commands, self.offset)

    def in_opensees(self, node: int, values: Floats) -> list[float]:
        """Values for a node's three freedoms, along its freedoms in OpenSees."""
        return list((values @ self.turn[node] + 0.0)[: self.sizes[node]].tolist())


def material_tag(
    material: Material, known: dict[Material, int], commands: list[Command], offset: int = 0
) -> int:
    """Defines each uniaxial material once, when it is first needed."""
    if material not in known:
        name, *given = material
        arguments = [
            material_tag(each, known, commands, offset) if isinstance(each, tuple) else each
            for each in given
        ]
        known[material] = offset + len(known) + 1
        commands.append(("uniaxialMaterial", name, known[material], *arguments))
    return known[material]


class NodeReader:
    """Reads some nodes out of OpenSees, and leaves zeros for the rest."""

    def __init__(self, tags: Tags, nodes: Iterable[int]) -> None:
        self._nodes = np.fromiter(nodes, dtype=int)
        self._tags, self._count = [tags.nodes[node] for node in self._nodes], len(tags.nodes)
        self._turn, self._present = (
            tags.turn[self._nodes],
            np.arange(6) < tags.sizes[self._nodes, None],
        )

    def __call__(self, query: Callable[[int], list[float]]) -> Floats:
        """`query` is such as `opensees.nodeDisp`."""
        raw, values = np.zeros(self._present.shape), np.zeros((self._count, 3))
        raw[self._present] = [value for tag in self._tags for value in query(tag)]
        values[self._nodes] = np.einsum("nij,nj->ni", self._turn, raw)
        return values


def execute(opensees: Any, commands: Iterable[Command]) -> None:
    for name, *arguments in commands:
        if name != "#":
            getattr(opensees, name)(*arguments)
