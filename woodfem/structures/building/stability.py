"""Refuses a storey that would fall, slide or twist, taking each beam and floor as rigid."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.meshing.plan import Point, place
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.placed_floors import PlacedFloor
from woodfem.structures.building.placed_walls import PlacedWall

Row = dict[int, float]


def _free_motion(rows: list[Row], size: int) -> Floats | None:
    """A motion that makes every row zero, if there is one."""
    matrix = np.zeros((size, size))
    for row in rows:
        matrix[np.ix_(list(row), list(row))] += np.outer(list(row.values()), list(row.values()))
    strain, motions = np.linalg.eigh(matrix)
    return motions[:, 0] if strain[0] < 1e-9 else None


def _less(row: Row, other: Row) -> Row:
    return row | {index: -value for index, value in other.items()}


def refuse_falling(framing: Framing) -> None:
    first = {run: 2 * index for index, run in enumerate(framing.runs)}

    def drop(run: Run, along: float) -> Row:
        share = (along - run.stretch.low) / run.stretch.length
        return {first[run]: 1 - share, first[run] + 1: share}

    rows = [drop(run, at) for run in framing.runs for at in run.stations if run.is_borne(at)]
    for one, other, point in framing.crossings:
        rows.append(_less(*(drop(run, run.stretch.axis.along(point)) for run in (one, other))))
    if (motion := _free_motion(rows, 2 * len(first))) is None:
        return
    index, end = divmod(int(np.abs(motion).round(6).argmax()), 2)
    run, storey = framing.runs[index], framing.storey
    floor = next((floor for floor, part in run.floors if part.length), None)
    raise InputError(
        f"nothing holds up {f'{floor.name} and ' if floor else ''}the beam {run.stretch}, at "
        f"{place(run.stretch.ends[end])}. Add a wall or a post under it, or a beam that reaches "
        "two supports.",
        floor.key if floor else f"{storey.key}.beams",
    )


def resists_sway(wall: PlacedWall) -> bool:
    kind = wall.type
    if kind.clt or not kind.frame:
        return not wall.is_open
    tables = (kind.frame, *kind.frame.posts, *kind.frame.studs)
    joints = [getattr(table, key, None) for table in tables for key in ("joints", "foot", "head")]
    has_moment = any(
        joint == "rigid" or getattr(joint, "rotation", None) or getattr(joint, "rocking", False)
        for joint in joints
    )
    is_filled = (kind.sheathing or kind.mud or kind.nuki) and not wall.is_empty
    return bool(kind.law or wall.keys.braces or is_filled or has_moment)


def _way(x: float, y: float) -> str:
    angle = round(math.degrees(math.atan2(y, x))) % 180
    return {0: "along x", 90: "along y"}.get(angle, f"at {angle}° from x")


def refuse_sliding(framing: Framing) -> None:
    storey = framing.storey
    first = {floor: 3 * index for index, floor in enumerate(storey.floors)}

    def sway(floor: PlacedFloor, point: Point, direction: Point) -> Row:
        x, y = np.subtract(point, floor.shape.centroid.coords[0]) / floor.shape.area**0.5
        values = (*direction, x * direction[1] - y * direction[0])
        return dict(enumerate(values, start=first[floor]))

    rows: list[Row] = []
    for run in framing.runs:
        axis = run.stretch.axis
        along = [sway(floor, part.middle, axis.direction) for floor, part in run.floors]
        if any(map(resists_sway, run.walls)):
            rows += along
        rows += [_less(row, along[0]) for row in along if row.keys() != along[0].keys()]
        across, sharing = (-axis.direction[1], axis.direction[0]), defaultdict(list)
        for floor, part in run.floors:
            for at in filter(part.spans, run.stations):
                sharing[at].append(sway(floor, axis.point(at), across))
        rows += [_less(row, each[0]) for each in sharing.values() for row in each[1:]]
    # A storey with no wall in one direction is told apart from one that can only twist.
    slides = _free_motion([*rows, *({index + 2: 1.0} for index in first.values())], 3 * len(first))
    if (motion := _free_motion(rows, 3 * len(first)) if slides is None else slides) is None:
        return
    index = int(np.linalg.norm(motion.reshape(-1, 3), axis=1).round(6).argmax())
    floor, (x, y, _) = storey.floors[index], motion.reshape(-1, 3)[index]
    where = f"{floor.name}, at {place(floor.shape.centroid.coords[0])}"
    if slides is None:
        problem = f"nothing stops {where}, from twisting. It needs walls on three lines or more"
    else:
        problem = f"storey {storey.number} has no wall that resists {_way(x, y)} under {where}"
    raise InputError(f"{problem}. Add a wall with sheets or braces.", f"{storey.key}.walls")


def idle_walls(framing: Framing) -> Iterator[str]:
    for wall in (wall for run in framing.runs if not run.floors for wall in run.walls):
        yield (
            f"No floor touches {wall}. It resists only what a wall above passes down to it, and "
            "the design checks do not count it. If a floor rests on it, widen that floor."
        )
