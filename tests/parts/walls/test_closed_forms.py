"""Walls simple enough to work out by hand."""

import numpy as np
import pytest
from pytest import approx

from support.rigid_sheets import (
    BLOCK,
    HEIGHT,
    LENGTH,
    NAIL,
    RIGID,
    SPRING,
    STIFF_FRAME,
    array_stiffness,
    perimeter,
)
from support.tools import changed, connector, example, finished, stiffness
from support.walls import PANEL, run

BARE = changed(PANEL, sheathing=None)


def test_rigid_sheet_has_the_nail_array_stiffness():
    assert stiffness(run(RIGID)) == approx(array_stiffness(perimeter()), rel=1e-3)


def test_sheet_shear_adds_in_series():
    flexibility = 1 / array_stiffness(perimeter()) + HEIGHT / (400 * 9 * LENGTH)
    assert stiffness(run(STIFF_FRAME)) == approx(1 / flexibility, rel=0.02)


def test_two_faces_are_twice_as_stiff():
    both = run(RIGID, sheathing__face="both")
    assert stiffness(both) == approx(2 * array_stiffness(perimeter()), rel=1e-3)


def test_listed_nails_of_any_pattern():
    nails = np.array(
        [(0, 100), (0, 750), (0, 1700), (900, 400), (900, 1500), (300, 0), (650, 1800)]
    )
    result = run(RIGID, sheathing__spacing=None, sheathing__nails=nails.tolist())
    assert stiffness(result) == approx(array_stiffness(nails), rel=1e-3)


def test_nails_off_the_centre_line_turn_with_their_post():
    """Minimise the nail energy over the sheet's rotation, with each member moving rigidly."""
    x, y = perimeter(inset=40).T
    on_post = np.abs(y) < y.max()
    frame = np.r_[
        np.where(on_post, y, np.sign(y) * HEIGHT / 2),
        np.where(on_post, np.sign(x) * LENGTH / 2 - x, 0),
    ]
    turning = np.r_[y, -x]
    slip = turning * (turning @ frame) / (turning @ turning) - frame
    result = run(RIGID, sheathing__edge_distance=40, sheathing__spacing=140)
    assert len(result.fields.nails.nodes) == len(x)
    assert stiffness(result) == approx(NAIL * slip @ slip / HEIGHT**2, rel=1e-3)


def test_sheet_shear_flow_is_force_over_length():
    result = run(STIFF_FRAME)
    mean = result.fields.sheets.shear_flow[-1].mean()
    assert mean == approx(result.curve.force[-1] / LENGTH, rel=1e-3)


@pytest.mark.parametrize(("laid", "modulus"), [("upright", 8000), ("lying", 1000)])
def test_the_length_of_a_sheet_takes_e(laid, modulus):
    """A vertical load squeezes the sheet alone when the posts have next to no bearing."""
    soft = {"bearing": {"type": "elastic", "stiffness": 1e-3}}
    stiff_nail = {"type": "elastic", "stiffness": 1e8}
    sheathing = changed(
        PANEL["sheathing"], sheet=None, sheets={"x": [0, 900], "y": [0, 1800]}, laid=laid
    ) | {"E": 8000, "E_across": 1000, "fastener": stiff_nail}
    sheathing["spacing"] = {"edge": 50, "field": "none", "left": "none", "right": "none"}
    result = run(
        STIFF_FRAME, sheathing=sheathing, frame__joints=soft, vertical_load={"total": 9000}
    )
    nodes = result.fields.nodes
    settlement = -nodes.displacement[0, nodes.names["load point"], 1]
    assert settlement == approx(9000 * HEIGHT / (modulus * 9 * LENGTH), rel=0.02)


@pytest.mark.parametrize("shear_modulus", [None, 500])
def test_portal_frame_with_rigid_joints(shear_modulus):
    posts = {"section": [100, 100], "at": [0, 900], "E": 9000, "G": shear_modulus}
    result = run(BARE, frame__E=1e10, frame__joints="rigid", frame__posts=posts)
    inertia, area = 100**4 / 12, 100**2
    flexibility = HEIGHT**3 / (24 * 9000 * inertia)
    flexibility += HEIGHT**3 / (2 * 9000 * area * LENGTH**2)  # The posts stretch.
    flexibility += 1.2 * HEIGHT / (2 * shear_modulus * area) if shear_modulus else 0
    assert stiffness(result) == approx(1 / flexibility, rel=1e-3)
    members, force = result.fields.members, result.curve.force[-1]
    left = members.sets["post 1"]
    assert members.shear[-1, left] == approx(force / 2, rel=1e-3)
    base, head = members.moment[-1, left[0], 0], members.moment[-1, left[-1], 1]
    assert head - base == approx(force / 2 * HEIGHT, rel=1e-3)
    assert members.axial[-1, left] == approx(2 * head / LENGTH, rel=1e-3)


def test_bare_frame_on_rotation_springs():
    rotation = {"type": "elastic", "stiffness": "50 kN*m/rad"}
    joints = {"rotation": rotation, "bearing": SPRING, "pull_out": SPRING}
    assert stiffness(run(BARE, frame__E=1e9, frame__joints=joints)) == approx(
        4 * 50e6 / HEIGHT**2, rel=1e-3
    )


def test_p_delta_takes_weight_over_height_from_the_stiffness():
    plain = run(PANEL, vertical_load={"total": 90_000, "p_delta": False})
    leaning = run(PANEL, vertical_load={"per_length": "100 kN/m"})
    assert stiffness(plain) - stiffness(leaning) == approx(90_000 / HEIGHT, rel=1e-3)


HOLD_DOWN = {"type": "slip", "stiffness": 4000, "yield_force": 8000, "hardening": 0}


def test_hold_down_takes_up_slack_yields_and_stays_stretched():
    result = run(
        BLOCK,
        hold_downs={"at": [0, 900], "law": HOLD_DOWN, "slack": 1},
        analysis={"type": "history", "displacements": [12, 0, 12], "step": 0.5},
    )
    displacement, force = result.curve.displacement, result.curve.force
    uplift = displacement * LENGTH / HEIGHT
    first = np.clip(4000 * (uplift - 1), 0, 8000)
    later = np.clip(4000 * (uplift - 4), 0, 8000)  # Stretched from 1 + 2 to 6 mm.
    tension = np.where(np.arange(len(force)) <= 24, first, later)
    assert force == approx(tension * LENGTH / HEIGHT, abs=10)
    assert result.curve.gauges["uplift post 1"][tension > 0] == approx(
        uplift[tension > 0], abs=0.01
    )
    assert result.curve.gauges["rocking"] == approx(displacement, abs=0.01)
    table = result.fields.connectors
    assert table.energy[-1, table.sets["hold-downs"]] == approx([8000 * 3, 0], abs=50)
    assert table.energy[-1, table.sets["hold-downs"]][1] == approx(0, abs=0.01)
    assert connector(result, "hold-down 2")[1].max() < 10


def test_weight_holds_a_block_down_until_it_tips():
    result = run(BLOCK, vertical_load={"total": 10_000}, analysis={"type": "pushover", "to": 40})
    assert result.curve.force[-1] == approx(10_000 * (LENGTH / 2 - 40) / HEIGHT, rel=2e-3)


def test_pretensioned_rod_lifts_off_and_then_stretches():
    rod = {"at": 0, "area": 100, "count": 2, "E": 200_000, "pretension": 6000}
    result = run(BLOCK, tie_rods=rod)
    tension = 6000 + 200_000 * 200 / HEIGHT * 4 * LENGTH / HEIGHT
    assert result.curve.force[-1] == approx(tension * LENGTH / HEIGHT, rel=0.01)


def test_pretension_is_reached_although_the_timber_gives():
    rods = [
        {"at": [0, 900], "diameter": 16, "count": 2, "pretension": "8.28 kN"},
        {"at": 450, "diameter": 16, "pretension": "3 kN"},
    ]
    crushing = {"bearing": {"type": "bearing", "stiffness": 5000, "yield_force": 3000}}
    hold_down = {"at": 0, "law": "S-HD25", "pretension": 2000}
    result = run(PANEL, tie_rods=rods, hold_downs=hold_down, frame__joints=crushing)
    asked = {"tie-rod 1": 8280, "tie-rod 2": 8280, "tie-rod 3": 3000, "hold-down 1": 2000}
    for name, force in asked.items():
        assert connector(result, name)[1][0, 0] == approx(force, rel=1e-3)
        assert result.summary()["pretension"][name]["achieved_N"] == approx(force, rel=1e-3)
    assert result.curve.force[0] == 0


@pytest.mark.parametrize(
    "analysis", [{"type": "pushover", "to": 30}, {"type": "cyclic", "amplitudes": 30}]
)
def test_a_wall_that_rocks_on_its_sill_nails_stays_below_the_plastic_bound(analysis):
    """Rocking about one foot, each sill nail can give at most its strength times its lever."""
    plastic = {"type": "multilinear", "points": [[0.5, 1000], [40, 1000]]}
    result = run(PANEL, sheathing__fastener=plastic, frame__posts__foot={}, analysis=analysis)
    bound = 1000 * np.arange(0, 901, 150).sum() / HEIGHT
    assert 0.9 * bound < result.peak_force < 1.05 * bound


def test_sill_slides_on_its_bolts():
    bolts = {"bolts": [100, 450, 800], "shear": {"type": "elastic", "stiffness": 2000}}
    result = run(STIFF_FRAME, frame__sill__anchorage=bolts)
    assert result.curve.gauges["sliding"][-1] == approx(result.curve.force[-1] / 6000, rel=1e-3)


def test_pretension_is_reached_though_the_timber_gives_more_than_the_rod_can_stretch():
    result = finished(example("rod-yields-early"), curve_only=True)
    achieved = [each["achieved_N"] for each in result.details["pretension"].values()]
    assert achieved == approx([35_000] * 2, rel=1e-3)
    assert not result.details["yield_order"]


def test_a_post_sinks_into_its_sill_by_inayamas_formula():
    """K = x·y·(1 + 4Z/3x)·E90/Z, for a post 100 wide on a sill 60 deep."""
    keys = changed(BARE, frame__E=9000, frame__sill__section=[60, 100], frame__joints="rigid")
    result = run(keys, frame__posts__foot={}, vertical_load={"total": 20_000}, analysis__to=0.1)
    slip, force = connector(result, "post 1 foot")
    assert force[0, 0] / slip[0, 0] == approx(100 * 100 * 1.8 * 180 / 60, rel=1e-3)


def test_a_stiff_sill_settles_on_its_bed():
    """The bed is E/50 over half the sill's depth, and the sill is too deep to bend."""
    sill = {"section": [2000, 100], "anchorage": {"bolts": [450]}}
    result = run(BARE, frame__sill=sill, frame__joints="rigid", vertical_load={"total": 9000})
    nodes = result.fields.nodes
    settlement = -nodes.displacement[0, nodes.sets["sill"], 1]
    assert settlement == approx(9000 / (900 * 100 * 180 / 1000), rel=0.002)


@pytest.mark.parametrize(("laid", "ratio"), [("upright", 0.4), ("lying", 0.4 * 1000 / 4000)])
def test_a_squeezed_sheet_spreads_by_poissons_ratio_or_its_reciprocal(laid, ratio):
    soft = {"bearing": {"type": "elastic", "stiffness": 1e-3}}
    sheathing = changed(PANEL["sheathing"], sheet=None, sheets={"x": [0, 900], "y": [0, 3600]})
    sheathing |= {"E": 4000, "E_across": 1000, "G": 900, "poisson": 0.4, "laid": laid}
    sheathing["spacing"] = {"edge": 50, "field": "none", "left": "none", "right": "none"}
    keys = {"sheathing": sheathing, "frame__joints": soft, "vertical_load": {"total": 9000}}
    nodes = run(STIFF_FRAME, height=3600, **keys).fields.nodes
    sheet = nodes.sets["sheet 1"]
    middle = sheet[np.abs(nodes.position[sheet, 1] - 1800) < 400]
    strains = [
        np.polyfit(nodes.position[middle, axis], nodes.displacement[0, middle, axis], 1)[0]
        for axis in (0, 1)
    ]
    assert -strains[0] / strains[1] == approx(ratio, rel=0.02)
