"""The load take-down as tables: by level and by wall line."""

from woodfem.design.houses.house import House, Level
from woodfem.design.houses.notes import Row


def level_rows(house: House) -> list[Row]:
    rows = []
    for level, ai in zip(house.levels, house.ai, strict=True):
        floors = sum(floor.weight for floor in level.storey.floors)
        own = sum(wall.weight * wall.upper_share for wall in level.storey.walls)
        above = [wall for each in house.above(level)[:1] for wall in each.storey.walls]
        rows.append(
            {
                "storey": level.number,
                "height_mm": level.height,
                "floor_area_m2": level.outline.area / 1e6,
                "floors_N": floors,
                "walls_below_N": own,
                "walls_above_N": sum((w.weight * (1 - w.upper_share) for w in above), 0.0),
                "level_weight_N": level.masses.weight,
                "weight_N": level.carried.weight,
                "Ai": ai,
            }
        )
    return rows


def line_rows(level: Level) -> list[Row]:
    """What the walls and posts under each beam carry. They add up to the weight carried."""
    loads: dict[tuple[str, float], float] = {}
    for run, borne in level.weights.borne.items():
        if borne.any():
            axis = run.stretch.axis
            along = next((i for i in (0, 1) if abs(axis.direction[1 - i]) < 1e-3), None)
            line = ("skew", 0.0) if along is None else ("xy"[along], axis.origin[1 - along])
            loads[line] = loads.get(line, 0.0) + float(borne.sum())
    return [
        {"storey": level.number, "direction": direction, "load_N": load}
        | {"at_mm": None if direction == "skew" else at}
        for (direction, at), load in sorted(loads.items())
    ]
