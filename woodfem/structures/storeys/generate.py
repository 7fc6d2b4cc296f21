"""From the description of a storey model to its model."""

from importlib import import_module
from typing import Any

from woodfem.core.errors import InputError, located
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Law
from woodfem.elements.laws.storey_laws import QPlusS
from woodfem.meshing.region import Rectangle, merge_close
from woodfem.model.behaviour import elastic, share_of, tethered
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Model
from woodfem.structures.base import rectangle
from woodfem.structures.storeyed import finish, levels_of
from woodfem.structures.storeys.floors import Deck, FlexibleFloor, RigidFloor
from woodfem.structures.storeys.kinds import StoreyModel, WallSpring

# What a rated wall of multiplier 1 carried at 1/120 rad before June 2000, in N/mm.
_OLD_UNIT_WALL = 1.3


def _places(house: StoreyModel, along: str) -> list[float]:
    return [
        at
        for storey in house.storeys
        for wall in storey.walls
        if wall.along == along
        for at in wall.at
    ]


def _footprint(house: StoreyModel) -> Rectangle:
    xs, ys = _places(house, "y"), _places(house, "x")
    if house.plan:
        box = rectangle(house.plan)
        if not all(
            box[i] - 1 <= at <= box[i + 1] + 1 for i, places in ((0, xs), (2, ys)) for at in places
        ):
            raise InputError("some wall lines lie outside it. Make it larger.", "plan")
        return box
    if not xs and not ys:
        size = house.storeys[0].height  # For pictures only.
        return Rectangle(0, size, 0, size)
    if len(set(xs)) < 2 or len(set(ys)) < 2:
        raise InputError(
            "this is required, unless wall lines lie on all four sides. Add it.", "plan"
        )
    return Rectangle(min(xs), max(xs), min(ys), max(ys))


def _freedoms(house: StoreyModel) -> str:
    directions = sorted({wall.along for storey in house.storeys for wall in storey.walls})
    twists = bool(house.storeys[0].walls[0].at)
    for number, storey in enumerate(house.storeys, start=1):
        lines = {(wall.along, at) for wall in storey.walls for at in wall.at or [0]}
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
    return "".join({"x": "u", "y": "v"}[each] for each in directions) + "r" * twists


def _rated_length(house: StoreyModel, wall: WallSpring, box: Rectangle) -> float | None:
    if wall.quantity and not (house.plan or wall.at):
        raise InputError(
            "needs the area of the plan. Add `plan`, or give rated_length.", "quantity"
        )
    return wall.rated_length or (
        wall.quantity and wall.quantity * 1e-5 * (box.right - box.left) * (box.top - box.bottom)
    )


def _law(
    house: StoreyModel, storey: int, wall: WallSpring, rated: float | None, laws: LawBook
) -> Law:
    height = house.storeys[storey].height
    if wall.law:
        return laws.find(wall.law, "law")
    if wall.model:
        # The one call up the layers: a wall has to be analysed before it can be a spring.
        equivalent = import_module("woodfem.validation.equivalent").equivalent_spring
        return laws.find(equivalent(wall.model, wall.method, height, laws.report), "model")
    carried = sum(each.weight for each in house.storeys[storey:])
    force = (
        house.stiffness_multiplier * _OLD_UNIT_WALL * rated
        if rated
        else (wall.shear_coefficient or 0) * carried
    )
    laws.report(f"Q+S springs have gamma = {house.gamma:g} and r0 = {house.r0:g} (Yamada, 2009).")
    return QPlusS(
        stiffness=force * 120 / height, reference=height / 120, gamma=house.gamma, r0=house.r0
    )


def _add_walls(
    builder: ModelBuilder, house: StoreyModel, storey: int, decks: list[Deck], box: Rectangle
) -> None:
    laws, centre = (
        LawBook(house.laws, builder.assume),
        ((box.left + box.right) / 2, (box.bottom + box.top) / 2),
    )
    for number, wall in enumerate(house.storeys[storey].walls, start=1):
        with located(f"storeys[{storey + 1}].walls[{number}]"):
            rated = _rated_length(house, wall, box)
            law = _law(house, storey, wall, rated, laws)
        spring, direction = tethered(share_of(law.behaviour(), wall.count)), "xy".index(wall.along)
        for at in wall.at or [centre[1 - direction]]:
            point = (at, centre[1]) if direction else (centre[0], at)
            ends = decks[storey].node(point), decks[storey + 1].node(point)
            name = builder.next_name(f"storey {storey + 1} {wall.along} wall")
            builder.connector(name, ["walls"], ends, (1 - direction, direction), {"axial": spring})
            facts: dict[str, Any] = {"name": name, "storey": storey + 1, "along": wall.along}
            facts |= {
                "offset_mm": at - centre[1 - direction],
                "stiffness_N_per_mm": spring.stiffness,
            }
            builder.facts.setdefault("walls", []).append(
                facts | {"rated_length_mm": rated and rated * wall.count}
            )
            builder.gauges[name] = [(ends[1], direction, 1.0), (ends[0], direction, -1.0)]


def _add_p_delta(builder: ModelBuilder, house: StoreyModel, decks: list[Deck]) -> None:
    """The weight that a storey carries leans wherever the floor above it has its mass."""
    for index, storey in enumerate(house.storeys):
        carried = sum(each.weight for each in house.storeys[index:])
        for node, share in decks[index + 1].masses.items():
            law, below = (
                elastic(-share * carried / storey.height),
                decks[index].node(builder.point(node)),
            )
            builder.connector(
                builder.next_name("P-delta"),
                ["P-delta"],
                (below, node),
                (1, 0),
                {"axial": law, "shear": law},
            )


def generate(house: StoreyModel) -> Model:
    builder, box, free = ModelBuilder(3), _footprint(house), _freedoms(house)
    grid = [
        merge_close([*ends, *_places(house, along)]).tolist()
        for ends, along in ((box[:2], "y"), (box[2:], "x"))
    ]
    decks = [Deck(builder)]
    for level, storey in zip(levels_of(house.storeys), house.storeys, strict=True):
        if storey.floor_multiplier:
            decks.append(
                FlexibleFloor(builder, level, storey.weight, grid, storey.floor_multiplier)
            )
        else:
            decks.append(RigidFloor(builder, level, storey.weight, box, free))
    for storey_index in range(len(house.storeys)):
        _add_walls(builder, house, storey_index, decks, box)
    if house.p_delta:
        _add_p_delta(builder, house, decks)
    builder.facts["plan_mm"] = (
        [box.right - box.left, box.top - box.bottom] if house.plan or "r" in free else None
    )
    return finish(
        builder,
        house,
        house.storeys,
        [deck.masses for deck in decks[1:]],
        "xy".index(house.load_direction),
    )
