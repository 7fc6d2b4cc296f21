import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.braces import BRACE, COSINE, DIAGONAL, FRAME
from support.tools import changed, connector, stiffness
from support.walls import PANEL, run, wall

PLATES = {"type": "slip", "stiffness": 1000, "yield_force": 5000, "hardening": 0}
EULER = math.pi**2 * 10_000 * 90 * 30**3 / 12 / DIAGONAL**2
TWO_STOREYS = changed(
    PANEL, height=3600, frame__E=1e9, frame__floor_beams={"section": [100, 100], "at": 1800}
)


def test_a_pulled_brace_follows_its_plates():
    result = run(FRAME, braces=BRACE | {"pull_out": PLATES}, analysis__to=30)
    expected = np.minimum(1000 * COSINE * result.curve.displacement, 5000) * COSINE
    assert result.curve.force == approx(expected, abs=1)


def test_a_pushed_brace_buckles_at_eulers_load_and_then_breaks():
    result = run(FRAME, braces=BRACE, analysis__to=-120)
    assert result.peak_force == approx(EULER * COSINE, rel=1e-3)
    bow = (40 - EULER / 2700) * 90 * 30**2 / 6 / EULER
    shortening = EULER * DIAGONAL / 2.7e7 + math.pi**2 * bow**2 / (4 * DIAGONAL)
    holds = result.curve.displacement[result.curve.force < -0.9 * result.peak_force]
    assert holds.min() == approx(-shortening / COSINE, abs=1)
    assert "brace 1" in result.warnings[-1]


def test_half_the_buckling_length_gives_four_times_the_load():
    result = run(FRAME, braces=BRACE | {"buckling_length": 0.5}, analysis__to=-20)
    assert result.peak_force == approx(4 * EULER * COSINE, rel=1e-3)


def test_crossed_braces_and_sheathing_add_up():
    braces = BRACE | {"direction": "crossed", "pull_out": PLATES}
    crossed = run(FRAME, braces=braces, analysis__to=-20)
    assert crossed.peak_force == approx((EULER + 5000) * COSINE, rel=1e-3)
    sheathed = run(PANEL, frame__E=1e8, analysis__to=-20)
    both = run(PANEL, frame__E=1e8, braces=braces, analysis__to=-20)
    assert both.peak_force == approx(crossed.peak_force + sheathed.peak_force, rel=1e-3)


def test_two_equal_storeys_are_springs_in_series():
    result = run(TWO_STOREYS)
    assert stiffness(result) == approx(stiffness(run(PANEL, frame__E=1e9)) / 2, rel=1e-3)
    assert result.curve.gauges["storey 1"] == approx(result.curve.gauges["storey 2"], abs=0.01)


def test_each_storey_leans_under_the_weight_above_it():
    one = stiffness(run(PANEL, frame__E=1e9))
    result = run(TWO_STOREYS, vertical_load=[{"total": 90_000, "floor": 1}, {"total": 45_000}])
    assert 1 / stiffness(result) == approx(
        1 / (one - 135_000 / 1800) + 1 / (one - 45_000 / 1800), rel=1e-3
    )


@pytest.mark.parametrize("tie", ["post tie", "tie-rod"])
def test_ties_carry_the_overturning_of_the_upper_storey(tie):
    unnailed = {"edge": 150, "field": "none", "top": "none", "bottom": "none"}
    elastic = {"type": "elastic", "stiffness": 5000}
    hardware = {"tie_rods": {"at": [0, 900], "diameter": 16, "washer": 5000}}
    if tie == "post tie":
        hardware = {name: {"at": [0, 900], "law": elastic} for name in ("post_ties", "hold_downs")}
    heads = {"head": {"pull_out": elastic}, "foot": {}}
    posts = [{"section": [100, 100], "at": [0, 900], "storeys": n} | heads for n in (1, 2)]
    result = run(TWO_STOREYS, frame__posts=posts, sheathing__spacing=unnailed, **hardware)
    slip, force = connector(result, f"{tie} 1")
    lever = 1800 if tie == "post tie" else 3600
    assert force[-1, 0] == approx(result.curve.force[-1] * lever / 900, rel=0.01)
    rod = 1 / (1 / 5000 + 3600 / (205_000 * math.pi * 64))
    assert force[-1, 0] / slip[-1, 0] == approx(5000 if tie == "post tie" else rod)


def test_a_rocking_post_resists_with_its_load_times_its_width():
    joints = {"rocking": True, "bearing": {"type": "bearing", "stiffness": 1e7}}
    load = {"total": 20_000, "p_delta": False}
    result = run(FRAME, frame__joints=joints, vertical_load=load, analysis__to=20)
    assert result.curve.force[-1] == approx(20_000 * 100 / 1800, rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"braces": BRACE | {"x": [0, 450]}}, "braces[1].x"),
        ({"braces": BRACE | {"storey": 3}}, "braces[1].storey"),
        ({"post_ties": {"at": 0, "law": "CP-T", "floor": 2}}, "post_ties[1].floor"),
        ({"openings": {"x": [0, 900], "y": [1000, 2000]}}, "openings[1].y"),
        ({"frame__floor_beams__at": 4000}, "frame.floor_beams.at"),
    ],
)
def test_mistakes(changes, key):
    with pytest.raises(woodfem.InputError) as caught:
        build(wall(TWO_STOREYS, **changes))
    assert caught.value.key == key
