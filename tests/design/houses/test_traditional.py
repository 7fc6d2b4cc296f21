"""Mud, nuki, tenons and hanging walls in the storey check, against the analysis of one wall."""

import numpy as np
import pytest
from pytest import approx

from woodfem.design.components.held_posts import held_posts
from woodfem.design.components.spring import Spring
from woodfem.design.components.traced import traced
from woodfem.design.houses.check import check_house

from support.buildings import HEIGHT, building, rectangle, storey
from support.tools import changed
from support.traditional import MUD, NUKI, SQUARE, TENON
from support.walls import run

HELD = {"type": "elastic", "stiffness": 1e7}
POSTS = SQUARE | {"E": 7000, "spacing": 1820}
FRAME = {"E": 1e6, "sill": SQUARE, "top_beam": SQUARE, "posts": POSTS}
TENONED = changed(FRAME, posts__joints={"rotation": TENON, "pull_out": HELD, "bearing": HELD})
DOORS = [{"x": x, "y": [0, 1820]} for x in ([0, 1820], [1820, 3640])]
WINDOWS = [each | {"y": [600, 1820]} for each in DOORS]


def checked(kind, openings=(), **keys):
    level = storey(rectangle(3640, 3640), weight=5000)
    level["walls"] = [each | {"openings": openings} | keys for each in level["walls"]]
    return check_house(building(wall_types={"wall": kind}, storeys=[level]))


def summed(kind, openings=(), **keys):
    return checked(kind, openings, **keys)["summation"][0]


@pytest.mark.parametrize(
    ("kind", "openings", "within"),
    [
        ({"frame": FRAME, "mud": MUD}, [], 0.02),
        ({"frame": changed(FRAME, posts__E=1e6), "nuki": NUKI}, [], 0.02),
        ({"frame": TENONED}, [], 0.02),
        ({"frame": TENONED, "mud": MUD, "nuki": NUKI}, [], 0.03),
        ({"frame": FRAME, "mud": {"base_coat": 30}}, DOORS, 0.03),
        ({"frame": FRAME, "mud": {"base_coat": 30}}, WINDOWS, 0.03),
    ],
    ids=["mud", "nuki", "tenons", "all three", "hanging", "hanging and spandrel"],
)
def test_a_storey_sums_what_its_two_walls_carry(kind, openings, within):
    keys = kind | {"length": 3640, "height": HEIGHT, "openings": openings}
    curve = run(keys, analysis={"type": "pushover", "to": 140, "step": 2}).curve
    expected = 2 * np.interp([HEIGHT / 90, HEIGHT / 20], curve.displacement, curve.force)
    row = summed(kind, openings)
    assert [row["walls_at_1/90_N"], row["walls_at_1/20_N"]] == approx(expected, rel=within)


def test_posts_that_break_end_a_hanging_wall():
    row = summed({"frame": changed(FRAME, posts__bending_strength=5), "mud": MUD}, DOORS)
    assert row["peak_N"] == approx(6 * 5 * 105**3 / 6 / 1820, rel=0.01)
    assert row["walls_at_1/20_N"] == 0


def test_posts_between_equal_panels_bend_about_their_middle():
    panel, rigidity = (Spring(1e9, 1e7, 0.01), 700), 1e11
    bending = (1330**3 / 12 + 1330**2 * 700 / 6) / rigidity
    found = held_posts([panel, panel], HEIGHT, rigidity, 1e9)
    assert HEIGHT / found.stiffness == approx(HEIGHT**2 / 2e9 + bending, rel=1e-3)


def test_a_weak_foot_limits_a_mud_wall():
    tie = {"type": "slip", "stiffness": 5000, "yield_force": 2000}
    report = checked({"frame": changed(FRAME, posts__joints={"pull_out": tie}), "mud": MUD})
    first = report["house_model"]["walls"][0]
    load = next(post["load_N"] for post in report["posts"] if list(post["at"]) == [0, 0])
    assert first["kind"] == "mud"
    held = first["strength_N"] * first["uplift_share"][0]
    assert held == approx((2000 + load) * 1820 / HEIGHT)


def test_a_reduced_curve_is_cut_off_and_moved_by_its_support():
    curve = traced(np.array([0, 1, 3, 5.0]), np.array([0, 8, 10, 2.0])).reduced(0.6, added=1.0)
    assert curve.force(np.array([0.9, 3, 6, 6.1])) == approx([4, 6, 2, 0])


def test_a_curve_that_is_reduced_to_nothing_carries_nothing():
    """So is that of a wall whose posts lift at once."""
    curve = traced(np.array([0, 1, 3.0]), np.array([0, 8, 10.0])).reduced(0.0)
    assert curve.times(0.5).force(np.array([0.5, 2])) == approx([0, 0])


def test_the_check_scales_a_brace_to_its_timber():
    brace = {"section": [105, 105], "pull_out": "box-brace-connectors"}
    light, heavy = (
        summed({"frame": FRAME, "brace": brace | {"density": each}}, braces="rising")["peak_N"]
        for each in (400, 500)
    )
    assert light / heavy == approx(0.8, rel=1e-3)
