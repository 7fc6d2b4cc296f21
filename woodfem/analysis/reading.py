"""Reads nodal values out of OpenSees into arrays of six columns."""

from collections.abc import Callable, Iterable

import numpy as np

from woodfem.analysis.commands import Tags
from woodfem.core.arrays import Floats
from woodfem.model.model import Model


class NodeReader:
    def __init__(self, model: Model, tags: Tags, nodes: Iterable[int] | None = None) -> None:
        """It reads the given nodes, or all, and leaves zeros for the rest."""
        chosen = range(len(tags.nodes)) if nodes is None else list(nodes)
        self._tags = [tags.nodes[node] for node in chosen]
        self._places = np.array(
            [6 * n + each for n in chosen for each in model.freedoms(n)], dtype=int
        )
        self._size = 6 * len(tags.nodes)

    def __call__(self, query: Callable[[int], list[float]]) -> Floats:
        """`query` is such as `opensees.nodeDisp`."""
        values = np.zeros(self._size)
        values[self._places] = [value for tag in self._tags for value in query(tag)]
        return values.reshape(-1, 6)
