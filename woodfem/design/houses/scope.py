"""Whether the statutory rules cover a house, and what they had to assume about it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import shapely

from woodfem.codes.japan import quantity
from woodfem.codes.walls import MOST_SLACK
from woodfem.design.components.laws import NoStrengthError, in_tension, pull_out_strength
from woodfem.design.components.timber import rod_strength
from woodfem.design.houses import unstated
from woodfem.design.houses.house import House
from woodfem.design.houses.notes import Row, listed, note
from woodfem.design.houses.piers import direction_of
from woodfem.design.houses.posts import ROD_REACH, Post
from woodfem.design.houses.wall_quantity import elevation
from woodfem.meshing.plan import SNAP, place
from woodfem.parts.layers.wall_sheets import BEHIND_AN_EDGE
from woodfem.parts.walls.types import WallType
from woodfem.structures.base import reading_warnings
from woodfem.structures.building.magnitudes import unit_warnings

# Assumed: this share of a storey may have no floor over it, as where a stair is left out.
_MOST_UNCOVERED = 0.1
# In kN/m². The first is assumed. The second is the live load of a dwelling for earthquakes, by
# Article 85 of the Enforcement Order, from memory.
_LIGHTEST_ROOF = 0.3
_LIGHTEST_FLOOR = 0.6
# Assumed: a stair and a void take no more than this share of a storey's floors.
_MOST_HOLES = 1 / 3


def _unit_doubts(house: House) -> list[str]:
    floors = [floor for level in house.levels for floor in level.storey.floors]
    return list(unit_warnings(house.keys, floors))


def _light_floors(house: House) -> Iterator[Row]:
    """The demand follows from the weight, so too little of it flatters every check."""
    for level in house.levels:
        floors = level.storey.floors
        rooms = shapely.union_all([above.outline for above in house.above(level)])
        for floor in floors:
            is_lived_on = floor.shape.intersection(rooms).area > floor.shape.area / 2
            least = _LIGHTEST_FLOOR if is_lived_on else _LIGHTEST_ROOF
            load = 1000 * floor.weight / floor.shape.area
            if 0 < round(load, 6) < least:
                yield note("light floor", key=floor.key, load=load, least=least)
        whole = sum(floor.outline.area for floor in floors)
        holes = whole - shapely.union_all([floor.shape for floor in floors]).area
        if holes > _MOST_HOLES * whole:
            yield note("large holes", storey=level.number, share=100 * holes / whole)


def _is_bare(kind: WallType) -> bool:
    return not (kind.sheathing or kind.mud or kind.nuki or kind.law or kind.clt)


def plan_limits(house: House) -> Iterator[Row]:
    """Reasons why none of the methods applies."""
    walls = [wall for level in house.levels for wall in level.storey.walls]
    if skew := [wall.name for wall in walls if direction_of(wall) is None]:
        yield note("skew walls", walls=listed(skew))
    if panels := [wall.keys.type for wall in walls if wall.type.clt]:
        yield note("clt", types=listed(panels))
    floors = [floor for level in house.levels for floor in level.storey.floors]
    if weightless := [floor.key for floor in floors if not floor.weight]:
        yield note("weightless floors", floors=listed(weightless))
    for level in house.levels:
        if len(shapely.get_parts(level.outline)) > 1:
            yield note("separate parts", storey=level.number)


def _other_multipliers(house: House) -> Iterator[str]:
    """A table of walls may give a multiplier with which no pier of that type counts."""
    counted = defaultdict(set)
    for level in house.levels:
        for pier in level.piers:
            counted[pier.wall.keys.type].add(round(pier.multiplier, 2))
    for stated in house.keys._table_multipliers:
        if counted[stated.type] and round(stated.value, 2) not in counted[stated.type]:
            yield stated.doubt


def statutory_limits(house: House) -> Iterator[Row]:
    """Reasons why the statutory rules do not."""
    used = {w.keys.type: w.type for level in house.levels for w in level.storey.walls}
    if light := [name for name, kind in used.items() if kind._frame.construction == "light-frame"]:
        yield note("light frame", types=listed(light))
    if bare := [name for name, kind in used.items() if kind.multiplier and _is_bare(kind)]:
        yield note("rated bare frames", types=listed(bare))
    for text in _unit_doubts(house):
        yield note("doubtful unit", text=text)
    for text in (*house.keys._table_doubts, *_other_multipliers(house)):
        yield note("doubtful column", text=text)
    for level in house.levels:
        floors = shapely.union_all([floor.outline for floor in level.storey.floors])
        bare = level.outline.difference(floors).area
        if bare > _MOST_UNCOVERED * level.outline.area:
            yield note("missing floor", storey=level.number, area=bare / 1e6)
    area = sum(level.outline.area for level in house.levels)
    height = house.height + house.keys.checks.roof_rise / 2
    is_large = area > quantity.MOST_AREA * (1 + 1e-9) or height > quantity.MOST_HEIGHT
    if is_large or len(house.levels) > quantity.MOST_STOREYS:
        yield note("too large", storeys=len(house.levels), area=area / 1e6, height=height / 1000)


def unknown_walls(house: House) -> Iterator[Row]:
    """For each type of wall, why the rating of its sheets or of its braces is not known."""
    doubts: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for pier in (pier for level in house.levels for pier in level.piers):
        for part, rated in (("sheets", pier.filling), ("braces", pier.bracing)):
            for doubt in rated.doubts:
                doubts[part, pier.wall.keys.type, doubt].append(pier.name.removeprefix("wall "))
    for (part, kind, doubt), walls in doubts.items():
        yield note(f"unlisted {part}", type=kind, why=note(doubt), walls=listed(walls))


def unknown_loads(house: House) -> Iterator[Row]:
    used = {w.keys.type: w.type for level in house.levels for w in level.storey.walls}
    for name, kind in used.items():
        if unstated.is_unweighed(kind):
            yield note("unweighed walls", type=name, most=1000 * unstated.HEAVIEST_WALL)
    if unstated.is_roof_unstated(house):
        yield note("flat roof", rise=unstated.highest_roof(house))
    for level in house.levels:
        for direction, given in enumerate(level.storey.keys.wind_area or ()):
            drawn = elevation(house, level, direction, house.keys.checks.roof_rise)
            if given < drawn * (1 - 1e-9):
                where = {"storey": level.number, "direction": "xy"[direction]}
                yield note("small wind area", **where, given=given / 1e6, drawn=drawn / 1e6)


def _sources_of_multipliers(house: House) -> Iterator[Row]:
    piers = [pier for level in house.levels for pier in level.piers if pier.sheets]
    for name, pier in {pier.wall.keys.type: pier for pier in piers}.items():
        is_given = pier.wall.type.multiplier is not None
        yield note(
            "given multiplier" if is_given else "listed sheets", type=name, value=pier.sheets
        )
    braced = (pier.wall for level in house.levels for pier in level.piers if pier.braces)
    for name, brace in {wall.keys.type: wall.type.brace for wall in braced}.items():
        if brace and brace.multiplier is not None:
            yield note("given brace", type=name, value=brace.multiplier)
    if backed := [
        pier.wall.keys.type
        for pier in piers
        for origin in (pier.wall.layout.members.values() if pier.wall.layout else ())
        if origin.added and origin.added.why == BEHIND_AN_EDGE
    ]:
        yield note("added backing", types=listed(backed))


def _rated_hardware(house: House, post: Post) -> Iterator[tuple[str, float | None, float]]:
    """The key, any rating that is given, and the strength of each piece on a post."""
    for joint in (post.foot, post.head):
        yield post.key, post.joint_rating, pull_out_strength(house.laws, joint, post.key)
    for table, key in post.hold_downs:
        yield key, table.rating, in_tension(house.laws, table.law, f"{key}.law").strength
    for rod in post.rods:
        yield "tie_rods", rod.rating, rod_strength(rod)


def _doubtful_ratings(house: House) -> Iterator[Row]:
    """A rating is taken on trust, even where what the analysis has in its place is weaker."""
    doubtful = {}
    for level in house.levels:
        for post in level.posts.all:
            with suppress(NoStrengthError):
                for key, rating, strength in _rated_hardware(house, post):
                    if rating and strength < rating:
                        doubtful[key] = {"rating": rating / 1000, "strength": strength / 1000}
    for key, forces in doubtful.items():
        yield note("doubtful rating", key=key, **forces)


def remarks(house: House) -> Iterator[Row]:
    walls = [wall for level in house.levels for wall in level.storey.walls]
    for name, kind in {wall.keys.type: wall.type for wall in walls}.items():
        frame = kind._frame
        ends = (
            getattr(t, key, None)
            for t in (frame, *frame.posts)
            for key in ("joints", "foot", "head")
        )
        if any(getattr(joint, "tenon", None) for joint in ends):
            yield note("tenons", type=name)
        if any(each.tear_out for each in kind.sheathing):
            yield note("tear-out", type=name)
        if not kind.weight and not unstated.is_unweighed(kind):
            yield note("weightless walls", type=name)
    yield from _sources_of_multipliers(house)
    yield from _doubtful_ratings(house)
    if house.loose_rods:
        rods = listed(f"{rod.key} {place(rod.point)}" for rod in house.loose_rods)
        yield note("loose rods", rods=rods, reach=ROD_REACH)
    acting = {wall for level in house.levels for wall in level.acting}
    if idle := [w.name for w in walls if w not in acting and direction_of(w) is not None]:
        yield note("idle walls", walls=listed(idle))
    if beyond := [
        wall.name
        for level in house.levels
        for wall, spans in level.loaded.items()
        if sum(end - start for start, end in spans) < wall.length - 2 * SNAP
    ]:
        yield note("walls beyond floors", walls=listed(beyond))
    posts = [post for level in house.levels for post in level.posts.all]
    if unsure := sorted({key for post in posts for key in post.unsure}):
        yield note("unsure ties", keys=listed(unsure), slack=MOST_SLACK)
    if any(not level.storey.keys.wind_area for level in house.levels):
        yield note("wind area")
    yield from _light_floors(house)
    yield from (note("table remark", text=text) for text in house.keys._table_remarks)
    for text in reading_warnings(house.keys):
        if text not in house.keys._table_doubts:
            yield note("reading", text=text)
    unit_doubts = _unit_doubts(house)
    yield from (note("plan", text=text) for text in house.warnings if text not in unit_doubts)
