"""Eaves and wing walls add no floor area, and hide no outer corner."""

import random

import pytest
import shapely
from pytest import approx

import woodfem
from woodfem.design.houses.check import check_house

from support.buildings import FRAME, SHEETS, rectangle, storey

M = 910
PLANS = {
    "box": [(0, 0), (6, 0), (6, 5), (0, 5)],
    "L": [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)],
    "T": [(0, 0), (9, 0), (9, 3), (6, 3), (6, 6), (3, 6), (3, 3), (0, 3)],
    "U": [(0, 0), (9, 0), (9, 6), (6, 6), (6, 3), (3, 3), (3, 6), (0, 6)],
    "recess": [(0, 0), (9, 0), (9, 5), (6, 5), (6, 4), (3, 4), (3, 5), (0, 5)],
}


def wall(start, end):
    return {"start": start, "end": end, "type": "wall"}


def check(level):
    kind = {"frame": FRAME | {"joints": {"pull_out": "CP-T"}}, "sheathing": SHEETS, "weight": 0}
    building = woodfem.Building(wall_types={"wall": kind}, storeys=[level], checks={"roof_rise": 0})
    return check_house(building)


def by_post(report, rows, key):
    return {tuple(round(x) for x in row["at"]): row[key] for row in report[rows]}


def roofed(plan, walls, eaves=0):
    outline = shapely.Polygon(plan).buffer(eaves, join_style="mitre").exterior.coords[:-1]
    roof = {"outline": [list(at) for at in outline], "type": "rigid", "weight": "1.3 kN/m2"}
    return storey(plan, floors=[roof]) | {"walls": walls}


@pytest.mark.parametrize("side", ["closed", "gap", "open"])
@pytest.mark.parametrize("name", PLANS)
def test_eaves_and_wing_walls_lower_no_n_value_and_no_size(name, side):
    chance = random.Random(name + side)
    plan = [[M * x, M * y] for x, y in PLANS[name]]
    edges = list(zip(plan, plan[1:] + plan[:1], strict=True))
    walls = [wall(*edge) for edge in edges[1:]]
    start, end = edges[0]
    if side == "closed":
        walls.append(wall(start, end))
    if side == "gap":
        walls += [wall(start, [2 * M, 0]), wall([4 * M, 0], end)]
    wings = []
    long = [edge for edge in edges[1:] if shapely.LineString(edge).length > 2 * M]
    for (x0, y0), (x1, y1) in chance.sample(long, 3):
        dx = (x1 > x0) - (x1 < x0)
        dy = (y1 > y0) - (y1 < y0)
        root = [x0 + M * dx, y0 + M * dy]
        reach = chance.choice([300, 455, 600])
        wings.append(wall(root, [root[0] + reach * dy, root[1] - reach * dx]))
    plain = check(roofed(plan, walls))
    dressed = check(roofed(plan, walls + wings, eaves=chance.choice([600, 910])))
    for report in (plain, dressed):
        assert report["levels"][0]["floor_area_m2"] == approx(shapely.Polygon(plan).area / 1e6)
        assert by_post(report, "posts", "n_value")[0, 0] == approx(2.5 * 0.8 - 0.4)
    for rows, key in (("posts", "n_value"), ("post_sizes", "least_side_mm")):
        after = by_post(dressed, rows, key)
        lowered = [at for at, value in by_post(plain, rows, key).items() if after[at] < value]
        assert not lowered


def test_a_room_with_an_open_front_counts_and_keeps_the_corners_behind_it():
    level = storey(rectangle(3640, 3640))
    level["walls"] += [wall([x, 3640], [x, 6370]) for x in (0, 3640)]
    level["floors"][0]["outline"] = rectangle(4640, 7370, -500, -500)
    report = check(level)
    assert report["levels"][0]["floor_area_m2"] == approx(3.64 * 6.37)
    corners = by_post(report, "posts", "is_corner")
    assert all(corners[0, y] for y in (0, 3640, 6370))


def test_the_tip_of_a_wing_wall_is_a_corner_and_catches_wind():
    level = storey(rectangle(3640, 3640))
    level["floors"][0]["outline"] = rectangle(5460, 5460, -910, -910)
    plain = check(level)["storeys"][0]["wind_area_m2"]
    level["walls"].append(wall([910, -910], [910, 0]))
    report = check(level)
    assert by_post(report, "posts", "n_value")[910, -910] == approx(2.5 * 0.8 - 0.4)
    assert report["storeys"][0]["wind_area_m2"] == approx(plain * 5 / 4)


def test_a_long_wall_that_bounds_no_room_is_a_wing():
    level = storey(rectangle(3640, 3640))
    level["walls"].append(wall([910, -2730], [910, 0]))
    level["floors"][0]["outline"] = rectangle(3640, 6370, 0, -2730)
    report = check(level)
    assert report["levels"][0]["floor_area_m2"] == approx(3.64**2)
    assert by_post(report, "posts", "n_value")[0, 0] == approx(2.5 * 0.8 - 0.4)
