"""What acts on a building sideways: P-delta, and the lateral load. Also how its floors sway."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.loading.patterns import floor_shares
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, FIXED, ROTATION, SECOND, Floor, Terms, scaled
from woodfem.model.plane import lying, upright
from woodfem.parts.devices import lean, lever_rig
from woodfem.parts.floors.rigid import Mass
from woodfem.structures.building.keys import Described, degrees
from woodfem.structures.building.levels import Level
from woodfem.structures.building.takedown import forces_in


def add_p_delta(level: Level, below: Level | None) -> None:
    """Each wall and post leans on the floors with the weight that it carries, where it stands."""
    builder, carried = level.builder, defaultdict[tuple[int, int], float](float)
    with builder.on(lying((0.0, 0.0, level.storey.foot))):
        for run, along, force in forces_in(level.weights.borne):
            point = run.stretch.axis.point(along)
            carried[below.near(point) if below else -1, level.near(point)] += force
        for (foot, head), weight in carried.items():
            ends = builder.node(builder.point(head), held=FIXED) if foot < 0 else foot, head
            lean(builder, ends, level.storey.keys.height, dict.fromkeys(("axial", "shear"), weight))


def _along(builder: ModelBuilder, node: int, vector: Sequence[float] | Floats) -> Terms:
    weights = builder.plane_of(node).axes[:2, :2] @ vector
    return [(node, freedom, float(weights[freedom])) for freedom in (FIRST, SECOND)]


def _shares(masses: Sequence[Mass]) -> list[float]:
    weights = np.array([mass.weight or 1e-9 for mass in masses])
    return list((weights / weights.sum()).tolist())


def _sway(
    builder: ModelBuilder, nodes: Sequence[int], shares: Sequence[float]
) -> tuple[Terms, Terms]:
    x, y = (
        [
            term
            for node, share in zip(nodes, shares, strict=True)
            for term in _along(builder, node, share * unit)
        ]
        for unit in np.eye(2)
    )
    return x, y


def _twist(builder: ModelBuilder, masses: Sequence[Mass], centre: Sequence[float]) -> Terms:
    """The rotation of a rigid body that has the same angular momentum."""
    terms: Terms = []
    inertia = 0.0
    for mass, share in zip(masses, _shares(masses), strict=True):
        x, y = np.subtract(mass.point, centre).tolist()
        terms += _along(builder, mass.node, (-share * y, share * x))
        terms += [(mass.node, ROTATION, share * mass.gyration**2)] * bool(mass.gyration)
        inertia += share * (x**2 + y**2 + mass.gyration**2)
    return scaled(1 / inertia, terms)


def _masses(level: Level) -> list[Mass]:
    return [mass for deck in level.decks.values() for mass in deck.masses]


def floors_of(building: Described, levels: Sequence[Level]) -> list[Floor]:
    builder, floors = levels[0].builder, []
    weights = [round(sum(mass.weight for mass in _masses(level)), 6) for level in levels]
    if not building.analysis._is_static:
        for level in (level for level, weight in zip(levels, weights, strict=True) if not weight):
            raise InputError("they have no weight to shake. Add it.", f"{level.storey.key}.floors")
    shares = floor_shares(building.load_pattern, [each.storey.level for each in levels], weights)
    for index, level in enumerate(levels):
        masses, parts = _masses(level), _shares(_masses(level))
        x, y = (np.array(parts) @ [mass.point for mass in masses]).tolist()
        under = [levels[index - 1].near(mass.point) for mass in masses] if index else []
        walls = level.storey.walls
        axes = [int(np.abs(wall.stretch.axis.direction).round(6).argmax()) for wall in walls]
        floors.append(
            Floor(
                motion=_sway(builder, [mass.node for mass in masses], parts),
                under=_sway(builder, under, parts[: len(under)]),
                level=level.storey.level,
                weight=weights[index],
                shear_share=sum(shares[index:]),
                walls=tuple(zip((wall.name for wall in walls), axes, strict=True)),
                centre=(x, y),
                twist=_twist(builder, masses, (x, y)),
            )
        )
    return floors


def add_rig(
    building: Described, levels: Sequence[Level], floors: Sequence[Floor]
) -> tuple[int, float]:
    """It pushes each floor where its mass lies. Returns its node, and the resultant's height."""
    builder, loads = levels[0].builder, []
    shares = (-np.diff([floor.shear_share for floor in floors], append=0)).tolist()
    for level, share in zip(levels, shares, strict=True):
        masses = _masses(level)
        loads += [(m.node, share * part) for m, part in zip(masses, _shares(masses), strict=True)]
    if not building.analysis._is_static:
        loads = [(levels[-1].near(floors[-1].centre), 1.0)]
    with builder.on(upright((*floors[-1].centre, 0.0), degrees(building.load_direction))):
        # Even one load needs a lever, since only that moves along the direction of the push.
        loads = [(node, share) for node, share in loads if share > 0]
        control = lever_rig(builder, loads * 2 if len(loads) == 1 else loads, FIRST)
    return control, float(np.dot(shares, [floor.level for floor in floors]))
