"""Whether the statutory rules cover a house, and what they had to assume about it."""

from collections.abc import Iterator

import shapely

from woodfem.codes.japan import multipliers, quantity
from woodfem.design.houses.house import House
from woodfem.design.houses.notes import Row, listed, note
from woodfem.design.houses.piers import direction_of, sheets_multiplier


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


def statutory_limits(house: House) -> Iterator[Row]:
    """Reasons why the statutory rules do not."""
    used = {w.keys.type: w.type for level in house.levels for w in level.storey.walls}
    if light := [name for name, kind in used.items() if kind._frame.construction == "light-frame"]:
        yield note("light frame", types=listed(light))
    area = sum(level.outline.area for level in house.levels)
    height = house.height + house.keys.checks.roof_rise / 2
    is_large = area > quantity.MOST_AREA * (1 + 1e-9) or height > quantity.MOST_HEIGHT
    if is_large or len(house.levels) > quantity.MOST_STOREYS:
        yield note("too large", storeys=len(house.levels), area=area / 1e6, height=height / 1000)


def remarks(house: House) -> Iterator[Row]:
    walls = [wall for level in house.levels for wall in level.storey.walls]
    for name, kind in {wall.keys.type: wall.type for wall in walls}.items():
        if kind.multiplier is None and (kind.sheathing or kind.law or kind.mud):
            found = sheets_multiplier(kind)
            yield note("listed sheets" if found else "unlisted sheets", type=name, value=found)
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
        if not kind.weight:
            yield note("weightless walls", type=name)
    for name, brace in {w.keys.type: w.type.brace for w in walls if w.keys.braces}.items():
        if brace and not brace.pull_out:
            yield note("loose braces", type=name)
        if brace and not multipliers.brace_class(brace.section):
            yield note("unlisted braces", type=name)
    acting = {wall for level in house.levels for wall in level.acting}
    if idle := [w.name for w in walls if w not in acting and direction_of(w) is not None]:
        yield note("idle walls", walls=listed(idle))
    if any(not level.storey.keys.wind_area for level in house.levels):
        yield note("wind area")
        if "roof_rise" not in house.keys.checks.model_fields_set:
            yield note("flat roof")
    for text in house.warnings:
        yield note("plan", text=text)
