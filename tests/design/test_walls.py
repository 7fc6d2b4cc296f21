"""Walls by SDPWS, Eurocode 5 and the grey book, against printed and hand figures."""

import json

import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.codes.sdpws.walls import perforated_factor
from woodfem.validation.suite import code_examples, code_walls
from woodfem.validation.suite.cases import table

from support.tools import changed, command, write_model
from support.walls import EU_WALL, PANEL, US_WALL, WINDOW_WALL, wall

TEN_PENNY = {"sheathing__fastener": "10d common"}
LB, FT = 4.44822, 304.8


def pounds(keys, method="auto", **changes):
    return design.by_code(wall(keys, **changes), "sdpws", method).capacity / LB


def test_the_worked_examples_reproduce():
    cases = list(code_examples.cases())
    assert len(cases) == 28 and max(abs(case.error) for case in cases) < 0.003


@pytest.mark.parametrize(
    ("changes", "plf"),
    [
        ({}, 730),
        ({"sheathing__spacing__edge": "5 in"}, 730),
        ({"sheathing__spacing__edge": 100}, 1065),
        (TEN_PENNY | {"sheathing__material": "OSB Structural I"}, 950 * 0.92),
        (TEN_PENNY | {"hold_downs__offset": [-70, 70]}, 870),
        ({"sheathing__thickness": "7/16 in", "frame__sill__timber": "SPF"}, 670 * 0.92),
        ({"sheathing__face": "both"}, 2 * 730),
        ({"sheathing__laid": "lying", "sheathing__unblocked": True}, 730 * 0.6),
        (TEN_PENNY | {"hold_downs__offset": [70, -70]}, 870 * 0.92),
        ({"height": "20 ft", "sheathing__sheet": ["4 ft", "20 ft"]}, 730 * (1.25 - 0.125 * 2.5)),
    ],
)
def test_table_4_3a_and_its_factors(changes, plf):
    assert pounds(US_WALL, **changes) == approx(8 * plf, rel=1e-5)


def test_deflection_in_the_units_of_the_standard():
    found, shear = design.by_code(wall(US_WALL), "sdpws"), 365
    bending, anchor = 8 * shear * 8**3 / (1.6e6 * 10.5 * 8), 0.115 * shear * 8 / 5645
    assert found.deflection / 25.4 == approx(bending + shear * 8 / 13_000 + anchor, rel=1e-3)
    slip = 0.75 * 8 * 1.2 * (shear / 2 / 616) ** 3.018
    assert found.steps[-1].value / 25.4 == approx(
        bending + shear * 8 / 83_500 + slip + anchor, rel=2e-3
    )


def test_the_method_follows_the_hardware():
    assert pounds(WINDOW_WALL) == approx(730 * 12 * 128 / (3 * 16 + 96))
    assert pounds(WINDOW_WALL, hold_downs__at=[0, "4 ft", "8 ft", "16 ft"]) == approx(730 * 12)
    assert pounds(WINDOW_WALL, "segmented", openings__x=["3 ft", "8 ft"]) == approx(
        730 * (3 * 0.75 + 8)
    )
    # Table 4.3.5.6, at 50 % and half the height, and at 20 % and the full height.
    assert [perforated_factor(10, 1, *each) for each in ((5, 2.5), (2, 8))] == approx(
        [0.8, 0.38], abs=0.005
    )
    strapped = code_walls.strapped_wall("", table("force_transfer")[2], True)
    found = design.by_code(strapped, "sdpws", "force-transfer")
    assert found.capacity / LB == approx(3750 * 1065 / 388, rel=0.002)


def test_method_a():
    def newtons(**changes):
        return design.by_code(wall(EU_WALL, **changes), "ec5").capacity

    one = 1.2 * 671.5 / 100
    assert newtons() == approx(one * 2500, rel=1e-3)
    assert newtons(sheathing__face="both") == approx(2 * one * 2500, rel=1e-3)
    assert newtons(sheathing__sheet=[625, 2500]) == approx(one * 2500 * 0.5, rel=1e-3)
    assert newtons(openings={"x": [1250, 1875], "y": [900, 2000]}) == approx(
        one * (1250 + 312.5), rel=1e-3
    )
    rope = 1.2 * 25 * 4 * 2.8 * 45 / 4
    assert newtons(sheathing__fastener__withdrawal_strength=4) == approx(
        one * 2500 + rope, rel=1e-3
    )


def test_the_grey_book_counts_the_studs_behind_a_lying_sheet():
    keys = changed(
        PANEL,
        length=1820,
        height=910,
        frame__posts__at=[0, 1820],
        frame__studs={"section": [45, 100], "spacing": 455},
    )
    keys["sheathing"] = {"material": "JAS plywood", "thickness": 12, "fastener": "N50"}
    keys["sheathing"] |= {
        "sheet": [910, 1820],
        "laid": "lying",
        "spacing": 150,
        "edge_distance": 10,
    }
    keys["frame"]["timber"] = "sugi"
    steps = design.by_code(wall(keys), "japan").steps
    assert [step.value for step in steps[:3]] == approx([2.82, 0.0070, 1.27], rel=0.01)


@pytest.mark.parametrize(
    ("keys", "code", "key", "words"),
    [
        (EU_WALL, "sdpws", "sheathing[1]", "no row"),
        (US_WALL, "japan", "sheathing[1]", "no constants"),
        (US_WALL, "ec5", "frame.timber", "characteristic density"),
        (
            changed(US_WALL, sheathing__fastener="folz-osb"),
            "sdpws",
            "sheathing[1].fastener",
            "dimen",
        ),
        (changed(US_WALL, sheathing__material="gypsum"), "sdpws", "sheathing[1].material", "OSB"),
        (changed(US_WALL, height="30 ft", sheathing__sheet=["4 ft", "30 ft"]), "sdpws", "", "3.5"),
        (changed(EU_WALL, sheathing__spacing=200), "ec5", "sheathing[1].spacing", "150"),
        (changed(WINDOW_WALL, openings__x=[0, "8 ft"], length="16 ft"), "nds", "--code", "sdpws"),
    ],
)
def test_a_wall_outside_a_method_is_told_so(keys, code, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        design.by_code(wall(keys), code)
    assert caught.value.key == key


def test_the_command_prints_json(tmp_path):
    done = command("design", write_model(tmp_path / "w.toml", EU_WALL), "--code", "ec5", "--json")
    found = json.loads(done.stdout)
    assert found["capacity_N"] == approx(20_145, rel=1e-3)
    assert all(step["clause"] for step in found["steps"])


@pytest.mark.slow
def test_the_report_and_the_plots(tmp_path):
    model = write_model(tmp_path / "w.toml", US_WALL)
    result = woodfem.write_results(woodfem.run(woodfem.load(model)), tmp_path / "out", units="us")
    page, pull = (tmp_path / "out/report.html").read_text("utf-8"), result.details["tie_forces_N"]
    use = f"{pull['hold-down 1'] / (3 * 5645 * LB):.0%}"
    for words in ("730.0 plf", "Member forces", "Beside the code", "5.64 kip", f">{use}<"):
        assert words in page
    assert "nominal capacity" in command("design", model, "--code", "sdpws", cwd=tmp_path).stdout
    assert "hinges" in command("catalogue", "8d common", "--timber", "C24", cwd=tmp_path).stdout
    assert {path.name for path in tmp_path.glob("*.png")} == {"w-sdpws.png", "8d-common.png"}


def _step(found, words):
    return next(step.value for step in found.steps if words in step.what)


def test_a_panel_is_held_down_for_itself_whatever_narrow_piers_there_are():
    """Equation (9.23) is F·h/b for one panel. The pier of 400 mm carries nothing."""
    keys = {
        "length": 3750,
        "hold_downs__at": [0, 3750],
        "openings": {"x": [400, 2500], "y": [900, 2100]},
    }
    found = design.by_code(wall(EU_WALL, **keys), "ec5")
    assert _step(found, "Hold-down force") == approx(found.capacity * 2500 / 1250)


def test_two_ties_at_one_post_share_its_force():
    def lift(*stiffnesses):
        ties = [
            {"at": [0, "8 ft"], "law": {"type": "elastic", "stiffness": each}}
            for each in stiffnesses
        ]
        return _step(design.by_code(wall(US_WALL, hold_downs=ties), "sdpws"), "Anchorage")

    assert lift(3000, 9000) == approx(lift(9000, 3000)) == approx(lift(12_000))


@pytest.mark.parametrize(
    ("keys", "code", "words"),
    [
        ({"sheathing__spacing__edge": "2 in"}, "sdpws", "3x or doubled"),
        ({"sheathing__edge_distance": 4}, "sdpws", "3/8 in or more"),
        ({"sheathing__spacing__edge": "2 in", "sheathing__face": "both"}, "sdpws", "cannot carry"),
        ({"sheathing__spacing": 15}, "ec5", "8.5 diameters"),
    ],
)
def test_details_that_a_code_forbids_are_noted(keys, code, words):
    found = design.by_code(wall(US_WALL if code == "sdpws" else EU_WALL, **keys), code)
    assert any(words in note for note in found.notes)


def test_a_fastener_with_a_timber_of_its_own_is_not_designed_in_another():
    with pytest.raises(woodfem.InputError, match=r"fastener\.timber: a code takes this from"):
        design.by_code(wall(EU_WALL, sheathing__fastener__timber="C14"), "ec5")


def test_a_hold_down_is_refused_as_a_shear_connector():
    keys = {"layup": "S60-5-5", "storeys": {"height": 2400}, "panels": {"x": [0, 1200]}}
    with pytest.raises(woodfem.InputError, match=r"shear\[1\].law: acts one way only"):
        woodfem.run(woodfem.CltWall(**keys, model="frame", shear={"law": "HDU5"}))
