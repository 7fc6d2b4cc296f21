"""What CLT structures and storey models share: floors with weight, and a load pattern."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

import numpy as np

from woodfem.core.description import Description
from woodfem.core.errors import InputError
from woodfem.core.units import Load
from woodfem.loading.patterns import LoadPattern, floor_shares
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, Model
from woodfem.parts.floors.decks import Deck, level_of
from woodfem.parts.floors.flexible import FlexibleFloor
from woodfem.parts.shapes import SMALLEST, Box, Dimension, doubts_about_height, rectangle
from woodfem.parts.weights import Leaning, Spread, centre_of, polar_moment
from woodfem.structures.assembly.tiers import (
    Tier,
    assemble,
    plane_tiers,
    push,
    resultant_height,
    storey_gauges,
)
from woodfem.structures.base import Structure


class Level(Description):
    """A storey, with the floor or roof above it."""

    height: Dimension
    """The height is measured from floor to floor."""
    weight: Load = 0.0
    """This weight shakes with the floor above the storey."""


class Storeyed(Structure):
    """Keys of every structure that is loaded floor by floor."""

    load_pattern: LoadPattern = "ai"
    """This shares the lateral load among the floors. Give a name, or each floor's share from the
    lowest. Displacement is read at their resultant."""
    p_delta: bool = True
    """With true, the weights add to the overturning as the storeys sway."""

    def _cautions(self) -> Iterable[str]:
        yield from super()._cautions()
        for number, storey in enumerate(getattr(self, "storeys", ()), start=1):
            if isinstance(storey, Level):
                yield from doubts_about_height(storey.height, f"storeys[{number}].height")

    def _assumed(self) -> Iterable[str]:
        is_pushed = self.analysis._is_static
        return self._defaulted(
            load_pattern=is_pushed
            and len(getattr(self, "storeys", ())) > 1
            and "The lateral load is shared among the floors by the Japanese Ai distribution. For "
            'that of ASCE 7 or Eurocode 8, give load_pattern = "triangular".',
            p_delta="The weights of the storeys have P-delta.",
        )


def levels_of(storeys: Sequence[Level]) -> list[float]:
    return list(accumulate(storey.height for storey in storeys))


def refuse_huddled_lines(tables: Sequence[tuple[str, Sequence[float]]], key: str) -> None:
    """`tables` are the `along` and `at` of walls. Lines that span less than any building does were
    given in another unit."""
    for axis in "xy":
        places = [
            (abs(at), at, number)
            for number, (along, ats) in enumerate(tables, start=1)
            for at in ats
            if along == axis
        ]
        if places and TOLERANCE < (span := np.ptp([at for _, at, _ in places])) < SMALLEST:
            size, at, number = max(places)
            if size < SMALLEST:
                raise InputError(
                    f"the lines along {axis} all lie within {span:g} mm of each other. A bare "
                    f'number is in mm; write "{at:g} m" or "{at:g} ft" for other units.',
                    f"{key}[{number}].at",
                )


def plans_of(
    builder: ModelBuilder,
    whole: Box | None,
    own: Sequence[Box | None],
    places: Sequence[tuple[Sequence[float], Sequence[float]]],
) -> list[Rectangle]:
    """The plan of each storey: its own, the building's, or that around the x and y of its walls."""
    plans: list[Rectangle] = []
    for number, (box, axes) in enumerate(zip(own, places, strict=True), start=1):
        given, edges = box or whole, []
        for index, here in enumerate(axes):
            # Walls on one side only do not show how far the floor goes. The other storeys may.
            anywhere = [at for each in places for at in each[index]]
            spans = [ats for ats in (here, anywhere) if ats and max(ats) - min(ats) > TOLERANCE]
            if not spans and not given:
                raise InputError(
                    "this is required, unless wall lines lie on all four sides. Add it.", "plan"
                )
            edges += [min(spans[0]), max(spans[0])] if spans else [-math.inf, math.inf]
        plans.append(plan := rectangle(given) if given else Rectangle(*edges))
        if not given:
            builder.assume(
                "The weight of floor {} lies evenly over x {:g} to {:g} and y {:g} to {:g}, the "
                "rectangle around its walls.".format(number, *plan)
            )
        area = (edges[1] - edges[0]) * (edges[3] - edges[2])
        if number == 1:
            ground_area = area
        if whole and not box and area < 0.8 * ground_area:
            builder.warn(
                f"The walls of storey {number} enclose less than those of storey 1, yet its weight "
                f"lies over the whole `plan`. If it is set back, give storeys[{number}].plan."
            )
    return plans


def finish_tiers(
    builder: ModelBuilder,
    structure: Storeyed,
    tiers: Sequence[Tier],
    direction: int,
    *,
    has_plan: bool,
) -> Model:
    """Add mass, P-delta and the lateral load, and finish the model."""
    floors = assemble(builder, tiers, structure.load_pattern)
    # One test wall may carry little. The floor of a building weighs a tonne or more.
    least = 1e4 if len(floors) > 1 or has_plan else 1e3
    for number, floor in enumerate(floors, start=1):
        builder.check_force(floor.weight, f"storeys[{number}].weight", least)
    storey_gauges(builder, floors, direction)
    if len(floors) > 1:
        builder.gauges["roof"] = floors[-1].motion[direction]
    builder.facts["weight_N"] = sum(floor.weight for floor in floors)
    control = push(builder, tiers, floors, direction)
    height = resultant_height(floors)
    return builder.finish(structure.name, floors, control, height, direction=direction)


def shear_shares(structure: Storeyed, storeys: Sequence[Level]) -> list[float]:
    """Each storey's shear under the load pattern, over the base shear."""
    weights = [storey.weight for storey in storeys]
    shares = floor_shares(structure.load_pattern, levels_of(storeys), weights)
    return [sum(shares[index:]) for index in range(len(shares))]


def finish_in_plane(
    builder: ModelBuilder, structure: Storeyed, storeys: Sequence[Level], nodes: Sequence[int]
) -> Model:
    """Add mass, P-delta and the lateral load to a plane structure, at one node of each floor."""
    weights = [storey.weight for storey in storeys]
    leaning = weights if structure.p_delta else []
    tiers = plane_tiers(builder, nodes, levels_of(storeys), weights, leaning)
    return finish_tiers(builder, structure, tiers, FIRST, has_plan=False)


def _leanings(
    builder: ModelBuilder, below: Deck, above: Deck, weights: Sequence[Spread]
) -> list[Leaning]:
    """The weights over a storey, where they lie. On a flexible floor each strip leans by itself."""
    height = level_of(above) - level_of(below)
    flexible = [deck for deck in (above, below) if isinstance(deck, FlexibleFloor)]
    if not flexible:
        centre = centre_of(weights)
        total = sum(each.weight for each in weights)
        ends = below.node(centre), above.node(centre)
        return [Leaning(*ends, height, total, polar_moment=polar_moment(weights))]
    leanings = []
    for strip in flexible[0].carrying(weights):
        x, y, _ = builder.position(strip.node).tolist()
        axis = (1.0, 0.0) if FIRST in strip.freedoms else (0.0, 1.0)
        leanings.append(Leaning(below.node((x, y)), above.node((x, y)), height, strip.weight, axis))
    return leanings


def deck_tiers(
    builder: ModelBuilder, structure: Storeyed, decks: Sequence[Deck], weights: Sequence[Spread]
) -> list[Tier]:
    """The tiers of a structure in space. `decks` start with the ground, and `weights` above it."""
    tiers = []
    for index, (below, above) in enumerate(pairwise(decks)):
        own = weights[index]
        leanings = _leanings(builder, below, above, weights[index:]) if structure.p_delta else []
        under = below.carrying([own])
        tiers.append(Tier(level_of(above), own.weight, above.masses, under, leanings))
    return tiers
