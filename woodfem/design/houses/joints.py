"""The N-value of every post, and the hardware that it needs against what is fitted."""

import math
from collections import defaultdict
from collections.abc import Iterator

from woodfem.codes.japan import n_values
from woodfem.codes.japan.multipliers import brace_class
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.notes import FAIL, NOT_COVERED, PASS, UNRATED, Row, worst
from woodfem.design.houses.piers import Pier
from woodfem.design.houses.posts import Post
from woodfem.elements.joints import Joint
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP

Tie = tuple[str, float | None]
"""A piece of hardware: its name, and its rating if that is known."""


def _meeting(level: Level) -> dict[tuple[Post, int], list[tuple[int, Pier]]]:
    """For each post and direction, the piers that end at it: -1 before it, and 1 after it."""
    found = defaultdict(list)
    for pier in level.piers:
        for side, end in zip((1, -1), pier.ends, strict=True):
            found[level.posts.nearest(end), pier.direction].append((side, pier))
    return found


def _difference(post: Post, piers: list[tuple[int, Pier]]) -> Row:
    """A, with its parts. The multipliers are not capped, since a wall pulls with all it has."""
    sides = [sum((p.actual for s, p in piers if s == side), 0.0) for side in (-1, 1)]
    ends: list[n_values.BraceEnd] = []
    for _, pier in piers:
        if pier.brace and pier.braces and (size := brace_class(pier.brace.section)):
            if pier.brace_top is None:
                ends.append(("crossed", size))
            else:
                is_top = math.dist(pier.brace_top, post.point) <= 2 * SNAP
                ends.append(("top" if is_top else "foot", size))
    correction = n_values.brace_correction(ends)
    return {"sides": sides, "correction": correction, "A": abs(sides[0] - sides[1]) + correction}


def _named(house: House, law: Law | str, key: str, given: float | None) -> Tie:
    found = house.laws.find(law, key).law
    name = law if isinstance(law, str) else found.type
    listed = None if name in house.keys.laws else n_values.RATINGS.get(name)
    return name, listed if given is None else given


def _hold_downs(house: House, post: Post | None) -> Iterator[Tie]:
    """Several at one post add up."""
    ties = (
        [_named(house, t.law, f"{key}.law", t.rating) for t, key in post.hold_downs] if post else []
    )
    if len(rated := [(name, rating) for name, rating in ties if rating is not None]) > 1:
        yield " + ".join(name for name, _ in rated), sum(rating for _, rating in rated)
    yield from ties


def _ties(house: House, post: Post, joint: Joint | str, held: Post | None) -> Iterator[Tie]:
    """What holds one end. The hold-downs of `held` are those that reach it."""
    if isinstance(joint, str):
        yield joint, post.joint_rating
    elif joint.pull_out:
        yield _named(house, joint.pull_out, f"{post.key}.pull_out", post.joint_rating)
    elif post.joint_rating is not None:
        yield "joint", post.joint_rating
    yield from _hold_downs(house, held)
    yield from (("tie-rod", rod.rating) for rod in post.rods)


def _end(ties: list[Tie], needed: float, is_covered: bool) -> Row:
    """The best piece counts alone, since a plate and a hold-down do not peak together."""
    rated = [(name, rating) for name, rating in ties if rating is not None]
    unrated = [name for name, rating in ties if rating is None]
    name, rating = max(rated, key=lambda tie: tie[1], default=("", 0.0))
    row: Row = {"hardware": name or None, "rating_N": rating, "verdict": PASS}
    if rating < needed * (1 - 1e-9):
        row["verdict"] = FAIL
    if unrated and (row["verdict"] == FAIL or not rated):
        row = {"hardware": unrated[-1], "rating_N": None, "verdict": UNRATED if needed else PASS}
    return row if is_covered else row | {"verdict": NOT_COVERED}


def _row(house: House, level: Level, post: Post, terms: list[Row], is_covered: bool) -> Row:
    n_value = max(term["N"] for term in terms)
    name, needed = n_values.joint_class(n_value)
    over = next((each.posts.at(post.point) for each in house.above(level)[:1]), None)
    ends = {
        "foot": _end(list(_ties(house, post, post.foot, post)), needed, is_covered),
        "head": _end(list(_ties(house, post, post.head, over)), needed, is_covered),
    }
    return {
        "storey": level.number,
        "at": list(post.point),
        "load_N": post.load,
        "n_value": n_value,
        "terms": terms,
        "tension_N": n_values.TENSION * max(n_value, 0.0),
        "class": name,
        "required_N": needed,
        **ends,
        "verdict": worst(end["verdict"] for end in ends.values()),
    }


def post_rows(house: House, is_covered: bool) -> list[Row]:
    """N = A1·B1·H1/2.7 + A2·B2·H2/2.7 − L, in the direction that gives more. An upper post with
    none under it passes its term to its neighbours below, by the lever rule."""
    rows: list[Row] = []
    pulls: list[tuple[Post, int, float]] = []
    for level in reversed(house.levels):
        from_above: dict[tuple[Post, int], float] = defaultdict(float)
        for upper, direction, pull in pulls:
            for post, share in level.posts.sharing(upper.point) if pull else ():
                from_above[post, direction] += share * pull
        meeting = _meeting(level)
        pulls = []
        own = []
        corners = {level.posts.at(point) for point in level.corners()}
        for post in sorted(level.posts.all, key=lambda post: post.point[::-1]):
            is_corner = post in corners
            terms = []
            storeys = sum(each.covers(post.point) for each in house.above(level))
            for direction in (0, 1):
                term = _difference(post, meeting[post, direction])
                term["direction"] = "xy"[direction]
                term["B"] = n_values.restraint(is_corner)
                term["height_factor"] = n_values.height_factor(level.height)
                term["above"] = from_above[post, direction]
                term["L"] = n_values.dead_load(is_corner, storeys)
                pull = term["A"] * term["B"] * term["height_factor"] + term["above"]
                terms.append(term | {"N": round(pull - term["L"], 9) + 0.0})
                pulls.append((post, direction, pull))
            own.append(_row(house, level, post, terms, is_covered) | {"is_corner": is_corner})
        rows = own + rows
    return rows
