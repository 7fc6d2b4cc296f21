"""Storey summation: the shears of all elements at one drift, less P-delta."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from woodfem.codes.japan.houses import DAMAGE_DRIFT, SAFETY_DRIFT, storey_shear
from woodfem.codes.japan.linearisation import DRIFTS, peak_drifts, pushed
from woodfem.codes.japan.loads import level_2_on
from woodfem.codes.verdicts import verdict
from woodfem.core.arrays import Floats
from woodfem.design.components.spring import Spring
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.house_model import HouseModel, lines_of
from woodfem.design.houses.model_rows import load_keys
from woodfem.design.houses.notes import Row
from woodfem.design.houses.zones import PlanZone, zones_of


def _sum(springs: Sequence[Spring], drifts: Floats) -> Floats:
    return sum((spring.force(drifts) for spring in springs), np.zeros(len(drifts)))


def _weight(house: House, level: Level, zone: PlanZone, axis: int) -> float:
    parts = [(level, zone.weight), *((each, zone.upper_weight) for each in house.above(level))]
    return sum(each.masses.between(axis, *span)[0] for each, span in parts if span)


def _row(house: House, level: Level, springs: Sequence[Spring], weight: float) -> Row:
    """The guide's own limits were not to be had. Those here are assumed: the code's shear at 1/90,
    and in the ground storey the level-2 earthquake within 1/20, with its weight as one mass."""
    drifts = np.array([0.0, DAMAGE_DRIFT, SAFETY_DRIFT])
    keys = house.keys.checks
    curve = drifts, _sum(springs, drifts)
    net = [storey_shear([curve], drift, weight) for drift in drifts[1:]]
    required = house.ai[level.number - 1] * keys.shear_coefficient * weight
    is_met = net[0] >= required
    peak = None
    if level.number == 1:
        push = pushed([partial(_sum, springs)], [weight], [1.0])
        found = peak_drifts(*push, [weight], [level.height], level_2_on(str(keys.ground_type)))
        peak = found[0] if found else None
        is_met &= peak is not None and peak <= SAFETY_DRIFT
    return {
        "weight_N": weight,
        "peak_N": float(_sum(springs, DRIFTS).max()),
        "walls_at_1/90_N": float(curve[1][1]),
        "walls_at_1/20_N": float(curve[1][2]),
        "shear_at_1/90_N": net[0],
        "shear_at_1/20_N": net[1],
        "required_at_1/90_N": required,
        "peak_drift_rad": peak,
        "verdict": verdict(is_met),
    }


def summation_rows(model: HouseModel) -> Iterator[Row]:
    """Each storey as a whole, and each zone of the ground storey."""
    house = model.house
    for level in house.levels:
        for load, walls in model.walls.items():
            lines = lines_of(walls[level.number - 1])
            axis = 1 - load[0]
            zones = [PlanZone("whole")]
            if level.number == 1:
                zones = list(zones_of(house, load[0], [line.at for line in lines]))
            for zone in zones:
                own = [line for line in lines if zone.walls[0] - 1 <= line.at <= zone.walls[1] + 1]
                springs = [spring for line in own for spring in line.springs]
                span = np.clip(zone.weight, *level.masses.extent(axis)).tolist()
                if weight := _weight(house, level, zone, axis):
                    yield (
                        {"storey": level.number, **load_keys(load), "zone": zone.name}
                        | {"span_mm": span, "lines_mm": [line.at for line in own]}
                        | _row(house, level, springs, weight)
                    )
