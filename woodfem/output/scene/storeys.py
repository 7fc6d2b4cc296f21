"""The storey that each element of a building belongs to. A floor belongs to the storey under it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.analysis.result import Fields
from woodfem.core.arrays import Floats, Indices

# The sheets of a floor lie on its joists, this far above its level at the most.
_FLOOR_DEPTH = 200.0
_NUMBERED = re.compile(r"\b(?:wall|floor|post|beam|panel|hold-down) (\d+)-\d")


@dataclass(frozen=True)
class Storeys:
    """Counted from 1."""

    members: Indices
    sheets: Indices
    nails: Indices
    connectors: Indices
    outlines: Indices


def _placed(
    levels: Floats, heights: Floats, named: Iterable[tuple[str, Indices | int]] = ()
) -> Indices:
    """Height cannot tell the foot of a post from the head of the one below, but a name can."""
    storeys: Indices = np.searchsorted(levels[:-1] + _FLOOR_DEPTH, heights.mean(axis=1)) + 1
    for name, items in named:
        if (found := _NUMBERED.search(name)) and 1 <= int(found[1]) <= len(levels):
            storeys[items] = int(found[1])
    return storeys


def storeys_of(fields: Fields, storey_heights: Sequence[float]) -> Storeys:
    levels = np.cumsum(storey_heights)
    z = fields.nodes.position[:, 2]
    members = fields.members
    sheets = fields.sheets
    connectors = fields.connectors
    of_sheets = _placed(levels, z[sheets.nodes[:, :3]], sheets.sets.items())
    of_nodes = np.ones(len(z) + 1, dtype=np.int64)  # The last takes a triangle's missing corner.
    of_nodes[sheets.nodes] = of_sheets[:, None]
    names = ((name, index) for index, name in enumerate(connectors.names))
    return Storeys(
        members=_placed(levels, z[members.nodes], members.sets.items()),
        sheets=of_sheets,
        nails=of_nodes[fields.nails.nodes[:, 1]],
        connectors=_placed(levels, z[connectors.nodes], names),
        outlines=_placed(levels, z[fields.outlines]),
    )
