"""A building's masses and weights, tier by tier, and the lateral load on them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.model.model import FIRST, Floor
from woodfem.model.plane import upright
from woodfem.parts.floors.decks import Ground
from woodfem.parts.weights import Leaning
from woodfem.structures.assembly.mass import add_masses
from woodfem.structures.assembly.rig import add_rig
from woodfem.structures.assembly.tiers import Tier, assemble, push, resultant_height
from woodfem.structures.building.keys import Building, degrees
from woodfem.structures.building.levels import Level
from woodfem.structures.building.takedown import forces_in


def _leanings(level: Level, below: Level | None) -> list[Leaning]:
    """Each wall and post leans on the floors with the weight that it carries, where it stands."""
    carried: dict[tuple[int | None, int], float] = defaultdict(float)
    for run, along, force in forces_in(level.weights.borne):
        point = run.stretch.axis.point(along)
        carried[below.near(point) if below else None, level.near(point)] += force
    ground = Ground(level.builder)
    leanings = []
    for (foot, head), weight in carried.items():
        if foot is None:
            foot = ground.node(ground.plane.point(level.builder.position(head)))
        leanings.append(Leaning(foot, head, level.storey.keys.height, weight))
    return leanings


def _tier(building: Building, level: Level, below: Level | None) -> Tier:
    masses = [mass for deck in level.decks.values() for mass in deck.masses]
    weight = round(sum(mass.weight for mass in masses), 6)
    if not weight and not building.analysis._is_static:
        raise InputError("they have no weight to shake. Add it.", f"{level.storey.key}.floors")
    under = []
    if below:
        for mass in masses:
            x, y, _ = level.builder.position(mass.node).tolist()
            under.append(replace(mass, node=below.near((x, y))))
    leanings = _leanings(level, below) if building.p_delta else []
    walls = [
        (wall.name, int(np.abs(wall.stretch.axis.direction).round(6).argmax()))
        for wall in level.storey.walls
    ]
    return Tier(level.storey.level, weight, masses, under, leanings, walls)


def add_loads(building: Building, levels: Sequence[Level]) -> tuple[list[Floor], int, float]:
    """Adds a building's mass, its P-delta and its lateral load.

    Returns the model's floors, the node of the load, and the height of the load's resultant.
    """
    builder = levels[0].builder
    belows = [None, *levels[:-1]]
    tiers = [_tier(building, level, below) for level, below in zip(levels, belows, strict=True)]
    floors = assemble(builder, tiers, building.load_pattern)
    for level in levels:
        add_masses(builder, level.bouncing)
    with builder.on(upright((*floors[-1].centre, 0.0), degrees(building.load_direction))):
        if building.analysis._is_static:
            control = push(builder, tiers, floors, FIRST)
        else:  # Nothing is pushed, and the node only follows the roof.
            control = add_rig(builder, [(levels[-1].near(floors[-1].centre), 1.0)], FIRST)
    return floors, control, resultant_height(floors)
