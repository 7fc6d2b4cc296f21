"""The house model as tables: its walls, its lines, its storey curves and its peak drifts."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from woodfem.codes.japan.houses import damage_level
from woodfem.codes.japan.linearisation import LAST_DRIFT, peak_drifts, pushed
from woodfem.codes.japan.loads import GROUNDS, level_2_on
from woodfem.codes.spectra import Spectrum
from woodfem.codes.verdicts import verdict
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.house_model import HouseModel, Reduced
from woodfem.design.houses.notes import NotCoveredError, Row, listed, note
from woodfem.design.houses.storey_curve import StoreyCurve

# Assumed: the drift beyond which Yamada (2009) counts damage as severe.
DRIFT_LIMIT = 1 / 30
Load = tuple[int, int]
"""A direction and a sense."""
Curves = dict[Load, list[StoreyCurve]]


def load_keys(load: Load) -> Row:
    return {"direction": "xy"[load[0]], "sense": load[1]}


def storey_curves(model: HouseModel, notes: list[Row]) -> Curves:
    """Of each load for which the model stands up. The others are noted."""
    curves = {}
    for load in model.walls:
        try:
            curves[load] = [model.curve(level, *load) for level in model.house.levels]
        except NotCoveredError as error:
            notes += [error.note] * (error.note not in notes)
    return curves


def drifts_under(house: House, curves: list[StoreyCurve], spectrum: Spectrum) -> list[float] | None:
    weights = [level.masses.weight for level in house.levels]
    push = pushed([curve.shear for curve in curves], weights, house.ai)
    return peak_drifts(*push, weights, [level.height for level in house.levels], spectrum)


def _wall_row(level: Level, wall: Reduced, other: Reduced) -> Row:
    bay = wall.element.bay
    spring = wall.element.spring
    return {
        "storey": level.number,
        "wall": bay.name,
        "direction": "xy"[bay.direction],
        "ends": [list(end) for end in bay.ends],
        "kind": wall.element.kind,
        "stiffness_N_per_rad": spring.stiffness,
        "strength_N": spring.strength,
        "yield_drift_rad": spring.yields_at,
        "ultimate_drift_rad": spring.ultimate,
        "beam_share": [wall.beam_share, other.beam_share],
        "added_drift_rad": [wall.added_drift, other.added_drift],
        "uplift_share": [wall.uplift_share, other.uplift_share],
    }


def _storey_row(level: Level, load: Load, curve: StoreyCurve, walls: list[Reduced]) -> Row:
    drifts = curve.corners(LAST_DRIFT)
    shears = curve.shear(drifts)
    lines = zip(curve.lines, curve.ratios, curve.shed, strict=True)
    return {
        "storey": level.number,
        **load_keys(load),
        "unreduced_N": sum(wall.element.spring.strength for wall in walls),
        "strength_N": sum(line.strength for line in curve.lines),
        "peak_N": float(shears.max()),
        "net_peak_N": float((shears - drifts * level.carried.weight).max()),
        "coefficient": float(shears.max()) / level.carried.weight,
        "stiffness_N_per_rad": curve.stiffness,
        "twist_rad": curve.twist,
        "cross_wall_demand": curve.cross_wall_demand,
        "floor_demand": curve.floor_demand,
        "lines": [
            {"at_mm": line.at, "weight_N": line.weight, "stiffness_N_per_rad": line.stiffness}
            | {"strength_N": line.strength, "shed_N": shed, "drift_ratio": ratio}
            for line, ratio, shed in lines
        ],
        "curve": np.array([drifts, shears]).tolist(),
    }


def _is_overloaded(curve: StoreyCurve) -> bool:
    return max(curve.cross_wall_demand, curve.floor_demand) > 1


def _performance_row(house: House, load: Load, curves: list[StoreyCurve]) -> Row:
    """The verdict is for the storey's worst line, on the ground of the site."""
    drifts = {ground: drifts_under(house, curves, level_2_on(ground)) for ground in GROUNDS}
    at_site = drifts[str(house.keys.checks.ground_type)]
    worst = None
    if at_site:
        worst = max(
            drift * ratio
            for drift, curve in zip(at_site, curves, strict=True)
            for line, ratio in zip(curve.lines, curve.ratios, strict=True)
            if line.strength
        )
    is_met = worst is not None and worst <= DRIFT_LIMIT
    return load_keys(load) | {
        "peak_drifts_rad": drifts,
        "worst_line_drift_rad": worst,
        "damage": None if worst is None else damage_level(worst),
        # Floors or cross walls that give way could only make a failure worse.
        "verdict": verdict(is_met, not (is_met and any(map(_is_overloaded, curves)))),
    }


def model_notes(model: HouseModel, curves: Curves) -> Iterator[Row]:
    levels = model.house.levels
    for name, key in (("cross walls yield", "cross_wall_demand"), ("floors yield", "floor_demand")):
        if where := [
            f"{level.number}{'+' if sense > 0 else '−'}{'xy'[direction]}"
            for (direction, sense), own in curves.items()
            for level, curve in zip(levels, own, strict=True)
            if getattr(curve, key) > 1
        ]:
            yield note(name, where=", ".join(where))
    if overhanging := [
        wall.name
        for below, level in pairwise(levels)
        for wall in level.acting
        if not all(map(below.covers, wall.stretch.ends))
    ]:
        yield note("overhang", walls=listed(overhanging))
    if any(isinstance(post.foot, str) for level in levels for post in level.posts.all):
        yield note("pinned feet")


def model_rows(model: HouseModel, curves: Curves) -> Row:
    house = model.house
    return {
        "walls": [
            _wall_row(level, *senses)
            for index, level in enumerate(house.levels)
            for direction in (0, 1)
            for senses in zip(*(model.walls[direction, s][index] for s in (1, -1)), strict=True)
        ],
        "storeys": [
            _storey_row(level, load, own[index], model.walls[load][index])
            for index, level in enumerate(house.levels)
            for load, own in curves.items()
        ],
        "performance": [_performance_row(house, load, own) for load, own in curves.items()],
    }
