"""What CLT structures and storey models share: floors with weight, and a load pattern."""

from collections.abc import Sequence
from itertools import accumulate

from woodfem.core.description import Description
from woodfem.core.units import Load
from woodfem.loading.patterns import LoadPattern, floor_shares
from woodfem.model.builder import ModelBuilder
from woodfem.model.devices import lever_rig
from woodfem.model.model import Floor, Model
from woodfem.structures.base import Dimension, Structure


class Level(Description):
    """A storey, with the floor or roof above it."""

    height: Dimension
    """From floor to floor."""
    weight: Load = 0.0
    """The weight that shakes with the floor above it."""


class Storeyed(Structure):
    """Keys of every structure that is loaded floor by floor."""

    load_pattern: LoadPattern = "ai"
    """A name, or each floor's share from the lowest. Displacement is read at their resultant."""
    p_delta: bool = True
    """Whether the weights add to the overturning as the storeys sway."""


def levels_of(storeys: Sequence[Level]) -> list[float]:
    return list(accumulate(storey.height for storey in storeys))


def finish(
    builder: ModelBuilder,
    structure: Storeyed,
    storeys: Sequence[Level],
    masses: Sequence[dict[int, float]],
    direction: int,
) -> Model:
    """Fit the load rig to the nodes of each floor, which come with their share of its mass."""
    levels, weights = levels_of(storeys), [storey.weight for storey in storeys]
    shares = floor_shares(structure.load_pattern, levels, weights)
    floors = [
        Floor(tuple(nodes), levels[index], weights[index], sum(shares[index:]))
        for index, nodes in enumerate(masses)
    ]
    loads = [
        (n, share * part)
        for nodes, share in zip(masses, shares, strict=True)
        for n, part in nodes.items()
    ]
    for number, nodes in enumerate(masses if len(masses) > 1 else [], start=1):
        below = masses[number - 2] if number > 1 else {}
        terms = [
            (n, direction, sign * part)
            for sign, each in ((1, nodes), (-1, below))
            for n, part in each.items()
        ]
        builder.gauges[f"storey {number}"] = terms
        builder.gauges["roof"] = [(node, direction, part) for node, part in nodes.items()]
    builder.facts["weight_N"] = sum(weights)
    height = sum(share * level for share, level in zip(shares, levels, strict=True))
    return builder.finish(
        structure.name, floors, lever_rig(builder, loads, direction), height, direction=direction
    )
