"""The N-value of every post, and the hardware that it needs against what is fitted."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from woodfem.codes.japan import n_values
from woodfem.codes.japan.multipliers import brace_class
from woodfem.codes.verdicts import NOT_COVERED, bounded, worst
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.notes import Row
from woodfem.design.houses.piers import Pier, Reading
from woodfem.design.houses.posts import Post, is_slack
from woodfem.elements.joints import Joint
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP

Tie = tuple[str, float | None]
"""A piece of hardware: its name, and its rating if that is known."""

Meeting = Sequence[tuple[int, Pier]]
"""The piers that end at a post in one direction, each with its side: -1 before it, and 1 after."""


class _Bounds(NamedTuple):
    """A figure from the walls that count, and how far the others might move it."""

    counted: float
    least: float
    most: float

    def plus(self, other: "_Bounds", factor: float = 1.0) -> "_Bounds":
        return _Bounds(*(own + factor * its for own, its in zip(self, other, strict=True)))


_NOTHING = _Bounds(0.0, 0.0, 0.0)


def _meeting(level: Level) -> dict[tuple[Post, int], list[tuple[int, Pier]]]:
    """For each post and direction, the piers that end at it: -1 before it, and 1 after it."""
    found = defaultdict(list)
    for pier in level.piers:
        for side, end in zip((1, -1), pier.ends, strict=True):
            found[level.posts.nearest(end), pier.direction].append((side, pier))
    return found


def _correction(post: Post, braced: Sequence[Pier]) -> float:
    ends: list[n_values.BraceEnd] = []
    for pier in braced:
        if pier.brace and (size := brace_class(pier.brace.section)):
            if pier.brace_top is None:
                ends.append(("crossed", size))
            else:
                is_top = math.dist(pier.brace_top, post.point) <= 2 * SNAP
                ends.append(("top" if is_top else "foot", size))
    return n_values.brace_correction(ends)


def _range_of_difference(post: Post, piers: Meeting, is_strict: bool) -> tuple[float, float]:
    """The least and the most that A may be, by one reading."""
    reading = Reading(is_strict, is_capped=False)
    least = [sum(reading.least(pier) for s, pier in piers if s == side) for side in (-1, 1)]
    most = [sum(reading.most(pier) for s, pier in piers if s == side) for side in (-1, 1)]
    braced = [p for _, p in piers if p.bracing.most and (p.is_usual_bay or not is_strict)]
    # A brace that is not shown to count may act, or may not.
    choices = product(*([[pier]] if pier.braces else [[pier], []] for pier in braced))
    corrections = [_correction(post, [p for each in choice for p in each]) for choice in choices]
    smallest = max(least[0] - most[1], least[1] - most[0], 0.0)
    largest = max(most[0] - least[1], most[1] - least[0])
    return smallest + min(corrections), largest + max(corrections)


def _difference(post: Post, piers: Meeting) -> tuple[Row, _Bounds]:
    """A, with its parts. The multipliers are not capped, since a wall pulls with all it has. A pier
    that practice leaves out pulls too, but is not relied on to balance its neighbour."""
    sides = [sum((p.actual for s, p in piers if s == side), 0.0) for side in (-1, 1)]
    correction = _correction(post, [pier for _, pier in piers if pier.braces])
    difference = abs(sides[0] - sides[1]) + correction
    least, most = _range_of_difference(post, piers, is_strict=False)
    most = max(most, _range_of_difference(post, piers, is_strict=True)[1])
    parts = {"sides": sides, "correction": correction, "A": difference}
    return parts, _Bounds(difference, least, most)


def _named(house: House, law: Law | str, key: str, given: float | None) -> Tie:
    found = house.laws.find(law, key).law
    name = law if isinstance(law, str) else found.type
    listed = None if name in house.keys.laws else n_values.RATINGS.get(name)
    return name, listed if given is None else given


def _hold_downs(house: House, post: Post | None, is_from_above: bool) -> Iterator[Tie]:
    """Several at one post add up. One that is bolted to its own sill reaches no post below."""
    if not post:
        return
    ties = []
    for table, key in post.hold_downs:
        if not (is_from_above and getattr(table, "to", None) == "sill"):
            name, rating = _named(house, table.law, f"{key}.law", table.rating)
            ties.append((name, None if key in post.unsure else rating))
    if len(rated := [(name, rating) for name, rating in ties if rating is not None]) > 1:
        yield " + ".join(name for name, _ in rated), sum(rating for _, rating in rated)
    yield from ties


def _ties(house: House, post: Post, joint: Joint | str, held: Post | None) -> Iterator[Tie]:
    """What holds one end. The hold-downs of `held` are those that reach it."""
    if isinstance(joint, str):
        yield joint, post.joint_rating
    elif joint.pull_out:
        name, rating = _named(house, joint.pull_out, f"{post.key}.pull_out", post.joint_rating)
        yield name, None if is_slack(house.laws, joint, post.key) else rating
    elif post.joint_rating is not None:
        yield "joint", None  # It is rated, but described as pulling out freely.
    yield from _hold_downs(house, held, is_from_above=held is not post)
    yield from (("tie-rod", rod.rating) for rod in post.rods)


def _end(ties: list[Tie], n_value: _Bounds, is_covered: bool) -> Row:
    """The best piece counts alone, since a plate and a hold-down do not peak together."""
    rated = [(name, rating) for name, rating in ties if rating is not None]
    unrated = [name for name, rating in ties if rating is None]
    name, rating = max(rated, key=lambda tie: tie[1], default=("", 0.0))

    def serves(value: float) -> bool:
        return rating >= n_values.joint_class(value)[1] * (1 - 1e-9)

    row: Row = {"hardware": name or None, "rating_N": rating}
    if unrated and not (rated and serves(n_value.counted)):
        row = {"hardware": unrated[-1], "rating_N": None}
    verdict = bounded(serves(n_value.most), serves(n_value.least) or bool(unrated))
    return row | {"verdict": verdict if is_covered else NOT_COVERED}


def _row(house: House, level: Level, post: Post, n_value: _Bounds, is_covered: bool) -> Row:
    name, needed = n_values.joint_class(n_value.counted)
    over = next((each.posts.at(post.point) for each in house.above(level)[:1]), None)
    ends = {
        "foot": _end(list(_ties(house, post, post.foot, post)), n_value, is_covered),
        "head": _end(list(_ties(house, post, post.head, over)), n_value, is_covered),
    }
    return {
        "storey": level.number,
        "at": list(post.point),
        "load_N": post.load,
        "n_value": n_value.counted,
        "is_n_known": n_value.least == n_value.most,
        "tension_N": n_values.TENSION * max(n_value.counted, 0.0),
        "class": name,
        "required_N": needed,
        **ends,
        "verdict": worst(end["verdict"] for end in ends.values()),
    }


def post_rows(house: House, is_covered: bool) -> list[Row]:
    """N = A1·B1·H1/2.7 + A2·B2·H2/2.7 − L, in the direction that gives more. An upper post with
    none under it passes its term to its neighbours below, by the lever rule."""
    rows: list[Row] = []
    pulls: list[tuple[Post, int, _Bounds]] = []
    for level in reversed(house.levels):
        from_above: dict[tuple[Post, int], _Bounds] = defaultdict(lambda: _NOTHING)
        for upper, direction, pull in pulls:
            for post, share in level.posts.sharing(upper.point) if any(pull) else ():
                from_above[post, direction] = from_above[post, direction].plus(pull, share)
        meeting = _meeting(level)
        pulls = []
        own = []
        corners = {level.posts.at(point) for point in level.corners}
        for post in sorted(level.posts.all, key=lambda post: post.point[::-1]):
            is_corner = post in corners
            storeys = sum(each.covers(post.point) for each in house.above(level))
            terms = []
            values = []
            for direction in (0, 1):
                term, difference = _difference(post, meeting[post, direction])
                above = from_above[post, direction]
                term["direction"] = "xy"[direction]
                term["B"] = n_values.restraint(is_corner)
                term["height_factor"] = n_values.height_factor(level.height)
                term["above"] = above.counted
                term["L"] = n_values.dead_load(is_corner, storeys)
                pull = above.plus(difference, term["B"] * term["height_factor"])
                value = _Bounds(*(round(each - term["L"], 9) + 0.0 for each in pull))
                terms.append(term | {"N": value.counted})
                values.append(value)
                pulls.append((post, direction, pull))
            row = _row(house, level, post, _Bounds(*map(max, *values)), is_covered)
            own.append(row | {"terms": terms, "is_corner": is_corner})
        rows = own + rows
    return rows
