"""The least size and the slenderness of every post: article 43, and notice 1349 of 2000."""

from woodfem.codes.japan import workbook
from woodfem.codes.verdicts import NOT_COVERED, bounded
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.notes import Row
from woodfem.design.houses.posts import Post
from woodfem.design.houses.unstated import weight_factor


def _floor_load(house: House, level: Level) -> float:
    """Wd, in N/mm². A floor's weight has the live load for earthquakes, and posts take more."""
    lived_on = sum(each.outline.area for each in house.above(level))
    weight = level.carried.weight + (workbook.LIVE_ON_POSTS - workbook.LIVE) * lived_on
    return float(weight / level.outline.area)


def _row(house: House, level: Level, post: Post, heavier: float, is_covered: bool) -> Row:
    """It carries the workbook's 5 m² of floor, or its own share of the weight if that is more.
    `heavier` is the most by which weights that are not given may multiply that."""
    floor_load = _floor_load(house, level)
    own_area = post.sizing_load / floor_load if floor_load else 0.0
    area = max(workbook.AREA_ON_A_POST, own_area)
    length = workbook.clear_length(level.height, is_under_a_floor=bool(house.above(level)))
    least = workbook.least_post(floor_load, length, area, post.strength)
    most = workbook.least_post(heavier * floor_load, length, area, post.strength)
    return {
        "storey": level.number,
        "at": list(post.point),
        "side_mm": post.side,
        "length_mm": length,
        "load_N": floor_load * area,
        "slenderness": workbook.slenderness(post.side, length),
        "least_side_mm": least,
        "verdict": bounded(post.side >= most, post.side >= least) if is_covered else NOT_COVERED,
    }


def size_rows(house: House, is_covered: bool) -> list[Row]:
    """Of every post, and of every stud that stands in for one at the end of a bearing wall."""
    rows = []
    for level in house.levels:
        heavier = weight_factor(house, level)
        bearing = (pier for pier in level.piers if pier.most)
        ends = {level.posts.nearest(end) for pier in bearing for end in pier.ends}
        for post in sorted(level.posts.all, key=lambda post: post.point[::-1]):
            if not post.is_stud or post in ends:
                rows.append(_row(house, level, post, heavier, is_covered))
    return rows
