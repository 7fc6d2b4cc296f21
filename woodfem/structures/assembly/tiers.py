"""A structure as tiers of mass, one above another, and the lateral load on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from woodfem.loading.patterns import floor_shares
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, FIXED, Floor
from woodfem.parts.weights import Leaning, Mass
from woodfem.structures.assembly.mass import (
    add_masses,
    centre_in_plan,
    mean_sway,
    mean_twist,
    shares_along,
)
from woodfem.structures.assembly.p_delta import add_p_delta
from woodfem.structures.assembly.rig import add_rig


@dataclass(frozen=True)
class Tier:
    """A level that has mass, with the storey below it, as its parts report them."""

    level: float
    weight: float
    masses: Sequence[Mass]
    under: Sequence[Mass] = ()
    """The same masses, as they would lie a storey lower. The lowest tier has none."""
    leanings: Sequence[Leaning] = ()
    """The weights that lean on its storey."""
    walls: Sequence[tuple[str, int]] = ()
    """The gauge and the axis of each wall line whose own drift counts towards collapse."""


def plane_tiers(
    builder: ModelBuilder,
    nodes: Sequence[int],
    levels: Sequence[float],
    weights: Sequence[float],
    leaning: Sequence[float],
) -> list[Tier]:
    """The tiers of a plane structure, each of which is one node.

    Args:
        builder: The model.
        nodes: The node of each floor, from the lowest.
        levels: The height of each above the ground, in mm.
        weights: The weight that shakes with each, in N.
        leaning: The weight on each that has P-delta, in N.
    """
    tiers: list[Tier] = []
    for index, (low, high) in enumerate(pairwise([0.0, *levels])):
        node = nodes[index]
        mass = Mass(node, weights[index], (FIRST,))
        under = [replace(mass, node=nodes[index - 1])] if index else []
        leanings = []
        if carried := sum(leaning[index:]):
            ground = builder.point(node)[0], 0.0
            foot = nodes[index - 1] if index else builder.node(ground, held=FIXED)
            leanings.append(Leaning(foot, node, high - low, carried, (1.0, 0.0)))
        tiers.append(Tier(high, mass.weight, [mass], under, leanings))
    return tiers


def assemble(
    builder: ModelBuilder, tiers: Sequence[Tier], pattern: str | Sequence[float]
) -> list[Floor]:
    """Adds the mass and the P-delta of some tiers, and returns them as the model's floors.

    `pattern` is the `load_pattern` that shares the lateral load among them.
    """
    levels = [tier.level for tier in tiers]
    shares = floor_shares(pattern, levels, [tier.weight for tier in tiers])
    floors = []
    for index, tier in enumerate(tiers):
        add_masses(builder, tier.masses)
        add_p_delta(builder, tier.leanings)
        floor = Floor(
            motion=mean_sway(builder, tier.masses),
            under=mean_sway(builder, tier.under),
            level=tier.level,
            weight=tier.weight,
            shear_share=sum(shares[index:]),
            walls=tuple(tier.walls),
        )
        if builder.dimension == 3:
            centre = centre_in_plan(builder, tier.masses)
            floor = replace(floor, centre=centre, twist=mean_twist(builder, tier.masses, centre))
        floors.append(floor)
    return floors


def _force_shares(floors: Sequence[Floor]) -> list[float]:
    """Each floor's part of the base shear."""
    return list((-np.diff([floor.shear_share for floor in floors], append=0)).tolist())


def resultant_height(floors: Sequence[Floor]) -> float:
    """The height of the lateral load's resultant above the ground, in mm."""
    return float(np.dot(_force_shares(floors), [floor.level for floor in floors]))


def push(
    builder: ModelBuilder, tiers: Sequence[Tier], floors: Sequence[Floor], direction: int
) -> int:
    """Adds the rig that pushes each tier where its mass lies, and returns the rig's node.

    `direction` is one of the two axes of the builder's current plane.
    """
    vector = builder.plane.axes[direction]
    loads = [
        (mass.node, force * share)
        for tier, force in zip(tiers, _force_shares(floors), strict=True)
        for mass, share in shares_along(builder, tier.masses, vector)
    ]
    return add_rig(builder, loads, direction)


def storey_gauges(builder: ModelBuilder, floors: Sequence[Floor], direction: int = FIRST) -> None:
    """Adds a gauge for the sway of each storey, where there are several."""
    if len(floors) > 1:
        for number, floor in enumerate(floors, start=1):
            builder.gauges[f"storey {number}"] = floor.drift(direction)
