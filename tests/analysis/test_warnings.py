"""A result says where it leans on a default, or has gone beyond what is known."""

import re
from typing import Literal

import pytest
from pytest import approx

import woodfem
from woodfem.output.scene.frames import peak_frame
from woodfem.structures.kinds import build

from support.clt import BUILDING, WALL
from support.storeys import oscillator
from support.tools import changed, example, finished
from support.walls import PANEL, run, wall


def pushed(law, to):
    return finished(oscillator(law, x={"values": [1, 0], "dt": 1}).replace(analysis=to))


@pytest.mark.parametrize(
    ("law", "limit"),
    [
        ({"type": "multilinear", "points": [[5, 500], [20, 900]]}, 20),
        ({"type": "elastic", "stiffness": 10, "valid_to": 40}, 40),
        ({"type": "q+s", "stiffness": 10, "reference": 25}, 100),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_law_past_its_range_is_named_with_the_excess(law, limit, sign):
    (warning,) = pushed(law, woodfem.Pushover(to=sign * 1.5 * limit)).warnings
    name = law if isinstance(law, str) else "storeys[1].walls[1].law"
    assert f"Law '{name}' is extrapolated" in warning
    assert f"{limit / 2:g} mm or 50% farther" in warning
    assert not pushed(law, woodfem.Pushover(to=sign * 0.99 * limit)).warnings


@pytest.mark.parametrize("sign", [1, -1])
def test_a_slip_law_breaks_at_the_end_of_its_range(sign):
    """S-HD25 yields at 37.5 kN and 7.5 mm, hardens by 250 N/mm, and is known as far as 30 mm."""
    held = pushed("S-HD25", woodfem.Pushover(to=sign * 29.9))
    assert not held.warnings
    assert held.curve.force[-1] == approx(sign * (37_500 + 250 * (29.9 - 7.5)), rel=1e-3)
    broken = pushed("S-HD25", woodfem.Pushover(to=sign * 45))
    (warning,) = broken.warnings
    assert "Law 'S-HD25' broke at 30 mm" in warning
    assert "15 mm or 50% farther" in warning
    assert broken.curve.force[-1] == approx(0, abs=10)


def test_an_elastic_rod_is_trusted_as_far_as_mild_steel():
    keys = changed(PANEL, frame__posts__foot={}, sheathing__spacing=50, analysis__to=40)
    result = run(keys, tie_rods={"at": 0, "diameter": 6})
    (row,) = result.details["beyond_limits"]
    assert (row["first"], row["limit"]) == ("tie-rod 1", approx(235 / 205_000 * 1800))


def test_feet_that_cannot_lift_say_what_they_carry():
    """With no nail in the sill, the foot alone holds the wall down."""
    keys = changed(PANEL, sheathing__spacing={"edge": 150, "field": 150, "bottom": "none"})
    result = run(keys, sheathing__omit={"x": [0, 900], "y": [-10, 10]})
    uplift = result.peak_force * 1800 / 900
    assert result.details["held_feet_uplift_N"]["post 1 foot"] == approx(uplift, rel=1e-3)
    assert f"{uplift / 1000:.3g} kN of uplift" in result.warnings[0]
    asked = run(keys, frame__joints="pinned")
    assert not asked.warnings and "kN of uplift" in asked.assumptions[-1]
    assert "cannot lift" in finished(example("unbreakable-feet"), curve_only=True).warnings[0]


def test_the_multiplier_of_rated_walls_is_stated():
    model, _ = build(house := example("rated-length"))
    assert "λ = 5" in model.warnings[0] and "3.3 times" in model.warnings[0]
    confirmed, _ = build(house.replace(stiffness_multiplier=4))
    assert not confirmed.warnings and any("λ = 4" in each for each in confirmed.assumptions)


@pytest.mark.parametrize(
    ("structure", "words", "given"),
    [
        (wall(PANEL), "are pins", {"frame": PANEL["frame"] | {"joints": "pinned"}}),
        (woodfem.CltWall(**WALL), "no friction", {"friction": 0}),
        (woodfem.CltBuilding(**BUILDING), "not joined", {"corner_joints": "N50"}),
        (woodfem.CltBuilding(**BUILDING), "Ai distribution", {"load_pattern": "uniform"}),
    ],
)
def test_defaults_that_matter_are_listed_until_the_key_is_given(structure, words, given):
    assert words in " ".join(build(structure)[0].assumptions)
    assert words not in " ".join(build(structure.replace(**given))[0].assumptions)


@pytest.mark.parametrize(
    "structure",
    [
        wall(PANEL, seismic_weight=20),
        wall(PANEL, vertical_load={"total": 20}),
        wall(PANEL, frame__joints={}, tie_rods={"at": 0, "diameter": 16, "pretension": 20}),
        woodfem.CltWall(**changed(WALL, storeys__weight=20)),
        woodfem.CltBuilding(**changed(BUILDING, storeys={"height": 3000, "weight": 1080})),
        woodfem.StoreyModel(storeys={"height": 3000, "weight": 110, "walls": {"law": "N50"}}),
    ],
)
def test_a_weight_that_was_meant_in_kilonewtons(structure):
    assert re.search(r'write "\d+ kN"', " ".join(build(structure)[0].warnings))


def test_a_drift_too_large_for_small_displacements():
    assert "drift reaches 1/5 rad" in pushed(None, woodfem.Pushover(to="1/5 rad")).warnings[0]
    assert not pushed(None, woodfem.Pushover(to="1/10 rad")).warnings


def leaning(law, analysis):
    """P-delta takes 100 kN / 3 m from the stiffness."""
    storey = {"height": 3000, "weight": 100_000, "walls": {"law": law}}
    return finished(woodfem.StoreyModel(storeys=storey, analysis=analysis))


PLASTIC = {"type": "multilinear", "points": [[6, 2000], [500, 2000]]}


@pytest.mark.parametrize("sign", [1, -1])
def test_the_peak_is_not_the_force_that_holds_a_falling_structure_back(sign):
    result = leaning(PLASTIC, woodfem.Pushover(to=sign * 240, step=1))
    assert result.curve.force[-1] == approx(sign * (2000 - 8000), rel=0.005)
    assert result.peak_force == approx(2000 - 200, rel=0.005)
    assert result.summary()["displacement_at_peak_mm"] == approx(sign * 6, abs=0.5)
    assert result.fields.steps[peak_frame(result, result.fields)] == result.peak_step
    (warning,) = result.warnings
    at = float(re.search(r"falls below zero at (\S+) mm", warning)[1])
    assert at == approx(sign * 2000 * 3000 / 100_000, abs=0.2)


def test_a_force_that_is_reversed_on_the_way_back_is_no_loss_of_resistance():
    result = leaning(PLASTIC, woodfem.Cyclic(amplitudes=[30, 50], step=1))
    assert not result.warnings
    assert result.peak_force == approx(2000 - 200, rel=0.005)


def test_a_structure_that_p_delta_overcomes_has_no_peak():
    result = leaning({"type": "elastic", "stiffness": 10}, woodfem.Pushover(to=200))
    assert result.peak_force == approx(0, abs=1e-6)
    assert "unstable under its weight" in result.warnings[-1]


def test_a_plane_wall_that_p_delta_overcomes_says_so():
    """Four joints give 4 × 5 kN·m / h² = 6.2 N/mm, and the load takes 20 kN / h = 11.1 N/mm."""
    joints = {"rotation": {"type": "elastic", "stiffness": "5 kN*m/rad"}}
    frame = changed(PANEL, sheathing=None, frame__E=1e9, frame__joints=joints)
    result = run(frame, vertical_load={"total": 20_000})
    assert result.curve.force[-1] == approx(4 * (4 * 5e6 / 1800**2 - 20_000 / 1800), rel=0.01)
    assert result.peak_force == approx(0, abs=1e-3)
    assert "below zero from the start" in " ".join(result.warnings)


@pytest.mark.parametrize(("across", "is_unstable"), [(32, True), (35, False)])
def test_a_push_along_x_tells_of_a_house_that_cannot_stand_along_y(across, is_unstable):
    """It stands with more than W/h = 33.3 N/mm."""
    walls = [
        {"along": axis, "law": {"type": "elastic", "stiffness": stiffness}}
        for axis, stiffness in (("x", 1000), ("y", across))
    ]
    storey = {"height": 3000, "weight": 100_000, "walls": walls}
    result = finished(woodfem.StoreyModel(storeys=storey, analysis=woodfem.Pushover(to=3)))
    assert result.peak_force == approx(3 * (1000 - 100_000 / 3000), rel=1e-3)
    assert ["unstable under its weight" in each for each in result.warnings] == [True] * is_unstable


def test_a_users_law_does_not_replace_a_built_in_one_in_silence():
    with pytest.raises(woodfem.InputError, match="built-in"):

        class Impostor(woodfem.Law):
            type: Literal["bracket"] = "bracket"

    own = wall(PANEL, laws={"N50": {"type": "elastic", "stiffness": 1}})
    assert "[laws.N50] is used in place" in build(own)[0].warnings[0]
