"""From the description of a storey model to its model."""

from dataclasses import replace
from typing import Any

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.laws.storey_laws import QPlusS
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import ROTATION, Model
from woodfem.parts.floors.decks import Deck, Ground
from woodfem.parts.floors.flexible import FlexibleFloor, grid_lines
from woodfem.parts.floors.rigid import RigidFloor
from woodfem.parts.shapes import rectangle
from woodfem.parts.walls.spring_wall import SpringWall
from woodfem.parts.weights import Leaning, Spread, centre_of
from woodfem.structures.base import Springs
from woodfem.structures.storeyed import (
    deck_tiers,
    finish_tiers,
    levels_of,
    plans_of,
    refuse_huddled_lines,
)
from woodfem.structures.storeys.keys import SpringStorey, StoreyModel, WallSpring

# What a rated wall of multiplier 1 carried at 1/120 rad before June 2000, in N/mm.
_OLD_UNIT_WALL = 1.3
_UNIT_WALL = 1.96


def _places(storey: SpringStorey, along: str) -> list[float]:
    return [at for wall in storey.walls if wall.along == along for at in wall.at]


def _plans(builder: ModelBuilder, house: StoreyModel) -> list[Rectangle]:
    given = [storey.plan or house.plan for storey in house.storeys]
    if not house.storeys[0].walls[0].at:
        size = house.storeys[0].height  # Without a plan, for pictures only.
        return [rectangle(box) if box else Rectangle(0, size, 0, size) for box in given]
    places = [(_places(storey, "y"), _places(storey, "x")) for storey in house.storeys]
    plans = plans_of(builder, house.plan, [storey.plan for storey in house.storeys], places)
    for number, (box, (xs, ys)) in enumerate(zip(plans, places, strict=True), start=1):
        left, right, front, back = box.grown(TOLERANCE)
        if not (all(left <= x <= right for x in xs) and all(front <= y <= back for y in ys)):
            key = f"storeys[{number}].plan" if house.storeys[number - 1].plan else "plan"
            raise InputError("some wall lines lie outside it. Make it larger.", key)
    return plans


def _freedoms(house: StoreyModel) -> list[int]:
    directions = sorted({wall.along for storey in house.storeys for wall in storey.walls})
    twists = bool(house.storeys[0].walls[0].at)
    for number, storey in enumerate(house.storeys, start=1):
        lines = {(wall.along, at) for wall in storey.walls for at in wall.at or [0]}
        count = sum(len(wall.at) or 1 for wall in storey.walls)
        within_limit("wall lines", count, "Add up walls that are near.", f"storeys[{number}].walls")
        tables = [(wall.along, wall.at) for wall in storey.walls]
        refuse_huddled_lines(tables, f"storeys[{number}].walls")
        if {along for along, _ in lines} != set(directions) or (
            twists and len(lines) <= len(directions)
        ):
            raise InputError(
                f"the structure is a mechanism: floor {number} can slide or twist. Add walls.",
                f"storeys[{number}].walls",
            )
        if storey.floor_multiplier and not (twists and len(directions) == 2):
            raise InputError(
                "needs wall lines in both directions, placed with `at`.",
                f"storeys[{number}].floor_multiplier",
            )
    if house.load_direction not in directions:
        raise InputError("no wall runs that way. Choose the other.", "load_direction")
    return ["xy".index(each) for each in directions] + [ROTATION] * twists


def _has_plan(house: StoreyModel, storey: SpringStorey) -> bool:
    return bool(house.plan or storey.plan or storey.walls[0].at)


def _rated_length(wall: WallSpring, area: float | None) -> float | None:
    if not wall.quantity:
        return wall.rated_length
    if area is None:
        raise InputError(
            "needs the area of the plan. Add `plan`, or give rated_length.", "quantity"
        )
    return wall.quantity * 1e-5 * area


def _state_multiplier(builder: ModelBuilder, house: StoreyModel) -> None:
    multiplier = house.stiffness_multiplier
    words = (
        f"Rated walls have λ = {multiplier:g} (Yamada, 2009), which stands for finishes and all "
        f"else that a rating leaves out. At 1/120 rad they carry {multiplier:g} × 1.3 kN/m, or "
        f"{multiplier * _OLD_UNIT_WALL / _UNIT_WALL:.2g} times their rating of 1.96 kN/m."
    )
    builder.assume(words)
    if "stiffness_multiplier" not in house.model_fields_set:
        builder.warn(f"{words} Give stiffness_multiplier to confirm that; 1.5 is the bare rating.")


def _q_plus_s(
    builder: ModelBuilder, house: StoreyModel, storey: int, wall: WallSpring, rated: float | None
) -> NamedLaw:
    height = house.storeys[storey].height
    if rated:
        _state_multiplier(builder, house)
        force = house.stiffness_multiplier * _OLD_UNIT_WALL * rated
    else:
        force = (wall.shear_coefficient or 0) * sum(each.weight for each in house.storeys[storey:])
    builder.assume(
        f"Q+S springs have gamma = {house.gamma:g} and r0 = {house.r0:g} (Yamada, 2009). They "
        "never lose strength, so they cannot show a collapse."
    )
    law = QPlusS(
        stiffness=force * 120 / height, reference=height / 120, gamma=house.gamma, r0=house.r0
    )
    return NamedLaw(law, "Q+S", "")


def _add_walls(
    builder: ModelBuilder,
    house: StoreyModel,
    storey: int,
    decks: list[Deck],
    loads: list[Spread],
    springs: Springs,
) -> tuple[list[tuple[str, int]], list[Leaning]]:
    """Returns the name and the direction of each line, and any weights that lean on the lines."""
    keys = house.storeys[storey]
    lines = []
    leanings = []
    borne = 0.0
    middle = centre_of([loads[storey]])
    centre = centre_of(loads[storey:])
    area = loads[storey].shape.area if _has_plan(house, keys) else None
    for number, wall in enumerate(keys.walls, start=1):
        key, direction = f"storeys[{storey + 1}].walls[{number}]", "xy".index(wall.along)
        with located(key):
            rated = _rated_length(wall, area)
        spring = springs.get(key) or SpringWall(
            LawBook(house.laws, builder.assume).find(wall.law, f"{key}.law")
            if wall.law
            else _q_plus_s(builder, house, storey, wall, rated)
        )
        limit = spring.law.behaviour().limit
        for at in wall.at or [middle[1 - direction]]:
            point = (at, middle[1]) if direction else (middle[0], at)
            name = builder.next_name(f"storey {storey + 1} {wall.along} wall")
            ends = decks[storey].node(point), decks[storey + 1].node(point)
            axis = (1 - direction, direction)
            stiffness = spring.add(builder, name, ends, axis, wall.count)
            if spring.own_load and not house.p_delta:
                builder.assume(f"The {spring.law.name} has the P-delta of its own vertical load.")
                leanings.append(spring.leaning(ends, keys.height, axis, wall.count))
            borne += wall.count * spring.own_load
            lines.append((name, direction))
            facts: dict[str, Any] = {"name": name, "storey": storey + 1, "along": wall.along}
            facts["offset_mm"] = at - centre[1 - direction] if wall.at else 0.0
            facts |= {
                "stiffness_N_per_mm": stiffness,
                "rated_length_mm": rated and rated * wall.count,
            }
            facts |= {"law": spring.law.name, "valid_to_mm": limit if limit < 1e9 else None}
            builder.facts.setdefault("walls", []).append(facts)
    carried = sum(load.weight for load in loads[storey:])
    if house.p_delta and borne > 1.01 * carried:
        builder.warn(
            f"The wall models of storey {storey + 1} bear {borne / 1000:.4g} kN of vertical load "
            f"between them, and the storey carries {carried / 1000:.4g} kN. Only that has P-delta, "
            "so the storey may be too strong. Check the weights."
        )
    return lines, leanings


def _grid(house: StoreyModel, boxes: list[Rectangle], index: int) -> list[Floats]:
    """The lines of a flexible floor. It reaches out under whatever stands on it."""
    grid = []
    for along, spans in (("y", [box[:2] for box in boxes]), ("x", [box[2:] for box in boxes])):
        walls = [at for storey in house.storeys for at in _places(storey, along)]
        lines = grid_lines(spans, walls)
        low = min(span[0] for span in spans[index:])
        high = max(span[1] for span in spans[index:])
        grid.append(lines[(low - TOLERANCE <= lines) & (lines <= high + TOLERANCE)])
    bays = len(grid[0]) * len(grid[1]) * len(house.storeys)
    within_limit("floor bays", bays, "Use fewer wall lines, or rigid floors.", "storeys")
    return grid


def generate(house: StoreyModel, springs: Springs) -> Model:
    builder = ModelBuilder(3)
    free = _freedoms(house)
    boxes = _plans(builder, house)
    loads = [Spread.over(each.weight, box) for each, box in zip(house.storeys, boxes, strict=True)]
    decks: list[Deck] = [Ground(builder)]
    for index, level in enumerate(levels_of(house.storeys)):
        if multiplier := house.storeys[index].floor_multiplier:
            grid = _grid(house, boxes, index)
            decks.append(FlexibleFloor(builder, level, loads[index], grid, multiplier))
        else:
            rigid = RigidFloor(builder, level, [loads[index]], free)
            rigid.draw(loads[index].shape)
            decks.append(rigid)
    tiers = []
    for index, tier in enumerate(deck_tiers(builder, house, decks, loads)):
        lines, leanings = _add_walls(builder, house, index, decks, loads, springs)
        tiers.append(replace(tier, walls=lines, leanings=[*tier.leanings, *leanings]))
    sizes = [
        [box.right - box.left, box.top - box.bottom] if _has_plan(house, storey) else None
        for storey, box in zip(house.storeys, boxes, strict=True)
    ]
    builder.facts |= {"plan_mm": sizes[0], "storey_plans_mm": sizes}
    direction = "xy".index(house.load_direction)
    return finish_tiers(builder, house, tiers, direction, has_plan=sizes[0] is not None)
