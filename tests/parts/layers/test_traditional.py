"""Mud, nuki, long tenons and posts that break, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.elements import catalogue
from woodfem.elements.traditional.embedment import Mortised
from woodfem.structures.kinds import build

from support.buildings import HEIGHT, STIFF, building, rectangle, storey
from support.tools import ROOT, changed, connector, finished, stiffness
from support.traditional import MUD, NUKI, SQUARE, TENON
from support.walls import run, wall

FRAME = {
    "length": 1820,
    "height": HEIGHT,
    "frame": {"E": 1e8, "sill": SQUARE, "top_beam": SQUARE, "posts": SQUARE | {"at": [0, 1820]}},
    "analysis": {"type": "pushover", "to": 1},
}
HANGING = changed(FRAME, mud=MUD, openings={"x": [0, 1820], "y": [0, 1820]}, frame__posts__E=7000)


def shear_flow(drift, base=30, middle=25):
    """In N/mm."""
    coats = (np.array([[0, 0], *catalogue.entry("mud", n)["points"]]) for n in ("base", "middle"))
    return sum(t * np.interp(drift, *c.T) for t, c in zip((base, middle), coats, strict=True))


@pytest.mark.parametrize(("base", "middle"), [(30, 0), (40, 10)])
def test_mud_carries_its_stress_on_its_clear_section(base, middle):
    curve = run(FRAME, mud={"base_coat": base, "middle_coat": middle}, analysis__to=270).curve
    expected = 1715 * shear_flow(curve.displacement / HEIGHT, base, middle)
    assert curve.force == approx(expected, abs=35)


def test_a_narrow_panel_crushes_its_corners_and_a_weak_mud_carries_less():
    posts = [0, 910, 1820]
    halves = run(FRAME, mud=MUD | {"strength_factor": 0.5, "x": [0, 910]}, frame__posts__at=posts)
    whole = run(FRAME, mud=MUD)
    assert stiffness(halves) / stiffness(whole) == approx(0.5 * (805 / 1715) ** 2, rel=5e-3)


def test_mud_pulls_on_both_ends_of_the_windward_post():
    result = run(FRAME, mud=MUD, analysis__to=20)
    for name, sign in (("post 1 foot", 1), ("post 1 head", 1), ("post 2 foot", -1)):
        uplift = connector(result, name)[1][-1, 0]
        assert uplift == approx(sign * result.curve.force[-1] * HEIGHT / 1820, rel=1e-3)


@pytest.mark.parametrize("opening", [[0, 1820], [910, HEIGHT]], ids=["hanging", "spandrel"])
def test_posts_bend_in_series_with_the_mud_that_holds_them(opening):
    panel = 1715 * (805 / 1715) / (1715 / 2625) * shear_flow(1e-3) / (1e-3 * 910)
    posts = 1820**2 * HEIGHT / (3 * 2 * 7000 * 105**4 / 12)
    if opening[0] == 0:  # A hanging wall passes its overturning down the posts.
        posts += 2 * (HEIGHT / 1820) ** 2 * HEIGHT / (7000 * 105**2)
    found = stiffness(run(HANGING, openings__y=opening))
    assert 1 / found == approx((HEIGHT / 910) ** 2 / panel + posts, rel=5e-3)


@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
def test_posts_break_under_a_hanging_wall(engine):
    weak = wall(HANGING, frame__posts__bending_strength=10, analysis__to=160, analysis__step=0.25)
    result = finished(weak, engine=engine, curve_only=True)
    assert result.peak_force == approx(2 * 10 * 105**3 / 6 / 1820, rel=0.01)
    assert abs(result.curve.force[-1]) < 0.02 * result.peak_force
    assert any("post in bending' broke" in each for each in result.warnings)


def test_a_through_nuki_has_inayamas_stiffness_and_yield():
    half, across = 60, 7000 / 50
    along, sideways = 1 + 4 * 105 / (3 * half), 1 + 4 * 105 / (3 * 5 * 15)
    joint = Mortised(105, 15, 2 * half, 7000, is_through=True)
    expected = half**2 * 15 * across * (half / 105 * (along - 1 / 3) + 0.5 * 0.5 * along)
    assert joint.stiffness == approx(expected)
    assert joint.yield_angle == approx(105 * 4.8 / (half * across * along * sideways**0.5))


def test_nuki_bend_in_series_with_their_joints():
    joint = Mortised(105, 15, 105, 7000, is_through=False).stiffness
    end = 1 / (1 / joint + 1820 / (6 * 7000 * 15 * 105**3 / 12))
    assert stiffness(run(FRAME, nuki=NUKI)) == approx(4 * end / HEIGHT**2, rel=1e-3)


def test_a_nuki_runs_through_an_inner_post_and_stops_at_an_opening():
    keys = changed(FRAME, nuki=NUKI | {"section": [105, 15], "at": 900}, length=3640)
    keys = changed(keys, frame__posts__at=[0, 910, 1820, 3640])
    model, _ = build(wall(keys, openings={"x": [1820, 3640], "y": [0, 1820]}))
    joints = model.connectors.sets["nuki joints"]
    found = [model.laws[law].stiffness for law in model.connectors.springs[joints, 3]]
    expected = [Mortised(105, 15, 105, 7000, each).stiffness for each in (False, True, False)]
    assert found == approx(expected)


def test_a_long_tenon_turns_about_the_point_at_which_its_dents_balance():
    """Dents of 40 mm at the root, with 60 mm drawn down beyond, and of 80 mm at the tip."""
    bed, pressing = 30 * 6900 / 50 / 90, 80**2 / 2
    assert pressing == 40**2 / 2 + 40 * 60
    joint = bed * (40**3 / 3 + 40**2 * 60 + 80**3 / 3 + 0.5 * 90 * pressing)
    joints = {"rotation": TENON, "pull_out": {"type": "elastic", "stiffness": 1e8}}
    assert stiffness(run(FRAME, frame__joints=joints)) == approx(4 * joint / HEIGHT**2, rel=1e-3)
    joints["rotation"] = TENON | {"bending_strength": 9}
    result = run(FRAME, frame__joints=joints, analysis__to=270)
    assert result.peak_force == approx(4 * 9 * 30 * 90**2 / 6 / HEIGHT, rel=0.02)
    assert result.curve.force[-1] < 0.05 * result.peak_force


def lopsided(is_mirrored):
    bays = ([0, 1820], [910, 2730])[is_mirrored]
    keys = changed(FRAME, length=2730, mud=MUD, nuki=NUKI, frame__E=7000)
    keys = changed(keys, frame__posts__at=[0, 2730], openings={"x": bays, "y": [700, 1820]})
    turns = [each * (-1) ** is_mirrored for each in (20, -40, 90, -90)]
    analysis = {"type": "history", "displacements": turns, "step": 5}
    return wall(keys, frame__posts__joints={"rotation": TENON, "pull_out": "CP-T"}).replace(
        analysis=analysis
    )


def test_a_mirrored_wall_and_the_other_engine_give_the_same_loops():
    force = finished(lopsided(False), curve_only=True).curve.force
    assert np.ptp(force) > 10_000
    assert finished(lopsided(True), curve_only=True).curve.force == approx(-force, abs=5)
    other = finished(lopsided(False), curve_only=True, engine="opensees").curve.force
    assert other == approx(force, abs=0.01 * force.max())


def mud_box(**keys):
    """Two storeys, of which the upper has the weak posts and an opening in each wall."""
    frame = changed(STIFF, posts__E=7000, posts__bending_strength=10)
    types = {"wall": {"frame": STIFF, "mud": MUD | {"strength_factor": 5}}}
    types["open"] = {"frame": frame, "mud": MUD, "nuki": NUKI}
    lower, upper = (storey(rectangle(1820, 1820), [name], weight=2000) for name in types)
    for each in upper["walls"]:
        each["openings"] = HANGING["openings"]
    analysis = {"type": "pushover", "to": 200, "step": 0.5}
    keys |= {"load_pattern": "top", "p_delta": False}
    return building(wall_types=types, storeys=[lower, upper], analysis=analysis, **keys)


@pytest.mark.parametrize("detail", ["nails", pytest.param("springs", marks=pytest.mark.slow)])
def test_a_building_is_as_strong_as_its_two_walls(detail):
    weak = changed(HANGING, nuki=NUKI, frame__posts__bending_strength=10)
    alone = run(weak, analysis__to=100, analysis__step=0.5)
    result = finished(mud_box(detail=detail), curve_only=True)
    assert result.peak_force == approx(2 * alone.peak_force, rel=0.02 if detail == "nails" else 0.1)
    assert result.curve.force[-1] < 0.2 * result.peak_force


@pytest.mark.slow
def test_the_example_runs_and_is_drawn(tmp_path):
    result = finished(woodfem.load(ROOT / "examples/traditional-house.toml"))
    woodfem.write_results(result, tmp_path / "out")
    assert "base coat of mud" in (tmp_path / "out/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"mud": {"base_coat": 3}}, "mud.base_coat"),
        ({"mud": MUD | {"x": [0, 900]}}, "mud.x"),
        ({"mud": MUD | {"storeys": 2}}, "mud.storeys"),
        ({"mud": [MUD, MUD]}, "mud[2]"),
        ({"mud": MUD, "frame__construction": "light-frame"}, "mud"),
        ({"nuki": NUKI | {"at": [900, 950]}}, "nuki.at"),
        ({"nuki": NUKI | {"at": 3000}}, "nuki.at"),
        ({"nuki": NUKI | {"section": [15, 105]}}, "nuki.section"),
        ({"nuki": NUKI | {"section": [150, 105]}}, "nuki.section"),
    ],
)
def test_mistakes(changes, key):
    with pytest.raises(woodfem.InputError) as caught:
        build(wall(FRAME, **changes))
    assert caught.value.key == key
