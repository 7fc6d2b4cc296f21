"""A wall has a code's capacity only as far as it is shown to meet the code's conditions."""

import json
import math
import re

import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.cli.main import app
from woodfem.codes.design import OutOfScopeError
from woodfem.codes.japan.walls import SHEETS, buckling_stress
from woodfem.design.dispatch import every_design, with_checks
from woodfem.output.tables.designs import design_tables
from woodfem.output.units import unit_system

from support.tools import ROOT, changed, write_model
from support.walls import EU_WALL, JP_WALL, US_WALL, WINDOW_WALL, wall

POUND = 4.44822
BASES = {"sdpws": US_WALL, "ec5": EU_WALL, "japan": JP_WALL}
STRAPPED = changed(WINDOW_WALL, straps={"y": ["3 ft", "7 ft"], "law": "strap 14 gauge"})
STRAPPED = changed(STRAPPED, sheathing__spacing__field="6 in", hold_downs__law="HDU8")
ELASTIC = {"type": "elastic", "stiffness": 5000}


def of_file(name, code, method="auto", **changes):
    structure = woodfem.load(ROOT / f"tests/models/{name}.toml")
    return design.by_code(structure.replace(**changes), code, method)


def designed(code, base=None, method="auto", **changes):
    return design.by_code(wall(base or BASES[code], **changes), code, method)


def step(found, words):
    return next(each.value for each in found.steps if words in each.what)


def reasons(found):
    return " ".join(reason.text for reason in found.reasons)


@pytest.mark.parametrize("code", BASES)
def test_an_ordinary_wall_passes_beside_what_was_not_checked(code):
    summary = designed(code).summary()
    assert (summary["verdict"], summary["reasons"]) == ("pass", [])
    assert "any load" in summary["not_checked"]
    assert summary["second_hand"]


def test_unlike_faces_have_the_stronger_or_twice_the_weaker():
    assert of_file("sdpws-dissimilar-faces", "sdpws").capacity == approx(1540 * 8 * POUND, rel=1e-5)
    front = US_WALL["sheathing"]
    back = front | {"face": "back", "spacing": {"edge": "4 in", "field": "12 in"}}
    assert designed("sdpws", sheathing=[front, back]).capacity == approx(1460 * 8 * POUND, rel=1e-5)


@pytest.mark.slow
def test_an_unblocked_or_shorter_back_takes_nothing_from_the_front():
    slender = {"height": "20 ft", "sheathing": US_WALL["sheathing"] | {"sheet": ["4 ft", "20 ft"]}}
    front = slender["sheathing"]
    alone = designed("sdpws", **slender).capacity
    for back in (
        {"laid": "lying", "unblocked": True},
        {"area": {"x": [0, "4 ft"], "y": [0, 6096]}},
    ):
        found = designed(
            "sdpws", height="20 ft", sheathing=[front, front | back | {"face": "back"}]
        )
        assert found.capacity == approx(alone)
        assert any("Only the front face" in note for note in found.notes)


def test_a_pier_too_slender_to_count_takes_nothing_from_its_neighbour():
    keys = {"openings": {"x": ["16 in", "64 in"], "y": [0, "7 ft"]}, "hold_downs__at": "pier ends"}
    pounds = 730 * 32 / 12 * (1.25 - 0.125 * 3)
    assert designed("sdpws", **keys).capacity == approx(pounds * POUND, rel=1e-5)


def test_sheets_are_alike_by_their_values_and_not_by_their_source():
    found = of_file("ec5-two-faces-same-source", "ec5")
    assert (found.capacity, step(found, "weaker face")) == (approx(31_242, rel=1e-4), 0.5)


@pytest.mark.parametrize(
    ("checks", "timber", "sheet"),
    [
        (None, 0.9, 0.7),
        ({"load_duration": "instantaneous"}, 1.1, 0.9),
        ({"service_class": 1, "load_duration": "instantaneous"}, 1.1, 1.1),
        ({"load_duration": "permanent"}, 0.6, 0.3),
    ],
)
def test_kmod_follows_the_service_class_and_the_duration(checks, timber, sheet):
    found = of_file("ec5-kmod-osb", "ec5", checks=checks)
    expected = 21_565 * math.sqrt(timber * sheet) / 1.3
    assert step(found, "Design capacity") == approx(expected, rel=1e-4)
    assert any("service class" in note for note in found.notes)


def test_the_hold_down_acts_on_its_own_arm():
    found = of_file("sdpws-hold-down-arm", "sdpws")
    assert step(found, "Hold-down force") == approx(980 * 4 * POUND * 96 / 45.2, rel=1e-5)
    outside = designed("sdpws", hold_downs__offset=[-100, 100])
    assert step(outside, "Hold-down force") == approx(730 * 8 * POUND, rel=1e-5)
    for code, length in (("ec5", 2500), ("japan", 1820)):
        found = designed(code, hold_downs__offset=[0, -100])
        moment = found.capacity * BASES[code]["height"]
        assert step(found, "Hold-down force") == approx(moment / (length - 100))


def test_a_sheet_buckles_as_the_public_implementation_has_it():
    stresses = [buckling_stress(SHEETS["plywood"], 12, 910, b, True) for b in (1820, 910)]
    assert stresses == approx([5.518, 8.239], abs=1e-3)
    assert buckling_stress(SHEETS["plywood"], 12, 910, 1820, False) == approx(5.518 / 2, abs=1e-3)


def test_a_lying_sheet_has_its_grain_level():
    sizes = {"height": 910, "frame__posts__spacing": 1820, "sheathing__sheet": [910, 1820]}
    found = designed("japan", **sizes, sheathing__laid="lying")
    assert step(found, "buckles") == approx(5.518, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("sdpws-sheets-stop-short", "sdpws", "to the top plate"),
        ("sdpws-field-nails-7-16", "sdpws", "field nails at most 6 in"),
        ("greybook-unnailed-edges", "japan", "all four edges"),
        ("greybook-buckling", "japan", "buckle at 0.948 MPa, and their nails bring 1.47 MPa"),
    ],
)
def test_a_file_outside_the_scope_is_refused_for_its_cause(name, code, words):
    with pytest.raises(OutOfScopeError, match=words):
        of_file(name, code)


def _in_two_rows(keys, gap):
    """With blocking behind both edges of a bare strip."""
    length = woodfem.SheathedWall(**keys).length
    height = woodfem.SheathedWall(**keys).height
    spans = (0, 1200), (1200 + gap, height)
    sheets = [{"x": [x, x + length / 2], "y": y} for x in (0, length / 2) for y in spans]
    return changed(keys, sheathing__sheet=None, sheathing__sheets=sheets)


@pytest.mark.parametrize("code", BASES)
@pytest.mark.parametrize(
    "changes",
    [
        {"sheathing__missing": 0.05},
        {"sheathing__omit": {"x": [0, 100], "y": [500, 900]}},
        {"sheathing__spacing": {"edge": 100, "field": 100, "top": "none"}},
        {"sheathing__material": "gypsum"},
    ],
    ids=str,
)
def test_no_code_rates_incomplete_nailing_or_another_family(code, changes):
    assert "out_of_scope" in every_design(wall(BASES[code], **changes))[code]


@pytest.mark.parametrize("code", BASES)
def test_sheets_must_run_from_the_sill_to_the_beam_without_a_gap(code):
    keys = BASES[code]
    assert every_design(wall(_in_two_rows(keys, 0)))[code]["capacity_N"] > 0
    assert "out_of_scope" in every_design(wall(_in_two_rows(keys, 150)))[code]
    whole = wall(keys)
    for y in ([0, whole.height - 200], [200, whole.height]):
        short = every_design(wall(keys, sheathing__area={"x": [0, whole.length], "y": y}))[code]
        # The grey book's own worked wall has sheets that are lower than its storey.
        assert "top beam" in str(short["reasons"]) if code == "japan" else "out_of_scope" in short


def test_a_nail_of_soft_wire_or_with_a_small_head_is_not_the_tables():
    for code, nail in (("sdpws", (3.33, 63.5)), ("japan", (2.87, 50.8))):
        sizes = {"type": "nail", "diameter": nail[0], "length": nail[1]}
        assert designed(code, sheathing__fastener=sizes).capacity == designed(code).capacity
        for odd in ({"strength": 300}, {"head": 4}):
            with pytest.raises(OutOfScopeError):
                designed(code, sheathing__fastener=sizes | odd)


NAIL = {"type": "nail", "diameter": 2.8, "length": 60}
NARROW = {"length": 455, "frame__posts__spacing": 455, "hold_downs__at": "ends"}
HDU14 = {"hold_downs__law": "HDU14", "frame__posts__section": "4x6"}
STRONG = {"sheathing__spacing__edge": "4 in", **HDU14}


@pytest.mark.parametrize(
    ("code", "changes", "verdict", "words"),
    [
        ("sdpws", {"hold_downs": None}, "fail", "held down at x = 0"),
        ("sdpws", {"hold_downs__at": [0, "80 in"]}, "fail", "held down at x = 2438"),
        ("sdpws", {"hold_downs__law": "HDU2-SPF"}, "fail", "are allowed 9.85 kN"),
        ("sdpws", {"hold_downs__law": ELASTIC}, "not covered", "no strength"),
        ("sdpws", {"sheathing__material": "OSB/3"}, "not covered", "no US grade"),
        ("sdpws", {"sheathing__sheet": ["16 in", "8 ft"]}, "not covered", "4 by 8 ft"),
        ("sdpws", {"frame__studs__section": [30, 89]}, "fail", "2x or more"),
        ("sdpws", {"sheathing__fastener": "16d common"}, "not covered", "ends at 10d"),
        ("sdpws", STRONG, "not covered", "checks.seismic_category"),
        ("sdpws", STRONG | {"checks": {"seismic_category": "D"}}, "fail", "D to F"),
        ("sdpws", STRONG | {"checks": {"seismic_category": "C"}}, "pass", ""),
        ("sdpws", STRONG | {"frame__studs__section": "3x4"}, "pass", ""),
        ("sdpws", {"sheathing__edge_distance": 18.5}, "not covered", "break out.*0.55 mm at x"),
        ("sdpws", {"frame__timber": "SPF", "hold_downs__law": "HDU2"}, "fail", "allowed 9.85 kN"),
        ("sdpws", {"hold_downs__law": "HDU2"}, "pass", ""),
        ("ec5", {"sheathing__fastener": NAIL | {"head": 3}}, "not covered", "have 1.07 and 600"),
        ("ec5", {"sheathing__fastener": NAIL | {"strength": 200}}, "not covered", "and 200 MPa"),
        ("japan", NARROW, "not covered", "below 600 mm"),
        ("ec5", {"sheathing__spacing": {"edge": 100, "field": 300}}, "fail", "10.8.2"),
        ("ec5", {"frame__studs__section": [45, 140]}, "fail", "14 mm from the side.*10.5 mm"),
        ("japan", {"sheathing__edge_distance": 12}, "fail", "14.35 mm from the edge"),
        ("japan", {"frame__posts__spacing": 1820}, "fail", "20 mm from the side.*7.5 mm"),
        ("japan", {"sheathing__spacing": 200}, "not covered", "75 to 150 mm"),
        ("japan", {"frame__timber": "C14"}, "not covered", "sugi or denser"),
        ("japan", {"hold_downs__law": "CP-T"}, "fail", "cannot carry"),
    ],
)
def test_a_condition_that_is_broken_or_unknown_withholds_the_pass(code, changes, verdict, words):
    found = designed(code, **changes)
    assert found.verdict == verdict
    assert re.search(words, reasons(found))
    assert all(reason.text in found.notes for reason in found.reasons)


@pytest.mark.parametrize("code", BASES)
def test_a_slack_tie_or_one_on_a_bolted_sill_is_not_shown_to_hold(code):
    assert designed(code, hold_downs__slack=3).verdict == "pass"
    slack = designed(code, hold_downs__slack=10)
    assert (slack.verdict, "10 mm of slack" in reasons(slack)) == ("not covered", True)
    sill = BASES[code]["frame"]["sill"] | {"anchorage": {"bolts": [300, 1500]}}
    bolted = designed(code, frame__sill=sill, hold_downs__to="sill")
    assert (bolted.verdict, "fixed to the sill" in reasons(bolted)) == ("not covered", True)


def test_a_rod_over_shrunk_timber_needs_a_take_up_or_a_tight_tie_beside_it():
    rods = {"at": [100, 2338], "diameter": 16, "yield_stress": 250, "shrinkage": 15}
    assert designed("sdpws", continuous_rods=rods).verdict == "pass"
    assert designed("sdpws", continuous_rods=rods, hold_downs=None).verdict == "not covered"
    rods["take_up"] = {}
    assert designed("sdpws", continuous_rods=rods, hold_downs=None).verdict == "pass"


def test_a_sheet_too_narrow_to_be_a_panel_passes_the_uplift_to_the_end_post():
    longer = {"length": 3000, "hold_downs__at": "ends"}
    found = designed("ec5", **longer)
    assert (found.verdict, found.capacity) == ("pass", approx(designed("ec5").capacity))
    assert designed("ec5", **longer | {"hold_downs__at": [0, 2500]}).verdict == "pass"
    assert "held down at x = 3000" in reasons(designed("ec5", **longer | {"hold_downs__at": 0}))


def test_lying_boards_make_no_panel_of_method_a():
    found = designed("ec5", sheathing__sheet=[300, 2500], sheathing__laid="lying")
    assert (found.verdict, "one level joint" in reasons(found)) == ("not covered", True)
    assert found.capacity == approx(designed("ec5").capacity * 300 / 1250)


def test_particleboard_needs_a_density_only_for_the_rope_effect():
    found = designed("ec5", sheathing__material="particleboard")
    assert (found.verdict, step(found, "Rope effect")) == ("pass", 0)
    assert step(found, "Yield force") == approx(step(designed("ec5"), "Yield force"))


def test_the_grey_book_checks_the_nails_of_the_sheets_that_it_counts():
    door = {"length": 3640, "openings": {"x": [910, 2730], "y": [0, 2000]}}
    found = designed("japan", **door, hold_downs__at="pier ends")
    assert (found.verdict, found.capacity) == ("pass", approx(designed("japan").capacity))
    assert re.search(
        "7.5 mm at x = (895|925)", reasons(designed("japan", frame__posts__spacing=1820))
    )


def test_a_strip_of_low_ductility_takes_nothing_from_the_grey_books_shear():
    front = JP_WALL["sheathing"] | {"fastener": "CN50", "spacing": 150}
    wide = {"length": 18_200, "hold_downs__at": "ends"}
    strip = front | {"face": "back", "spacing": 75, "area": {"x": [0, 910], "y": [0, 2730]}}
    strip["fastener"] = "CN65"
    alone = designed("japan", **wide, sheathing=[front]).capacity
    found = designed("japan", **wide, sheathing=[front, strip])
    assert found.capacity == approx(alone)
    assert any("lower the rest" in note for note in found.notes)


def test_like_tables_on_separate_piers_are_one_kind_of_sheathing():
    spans = [0, "4 ft"], ["8 ft", "16 ft"]
    tables = [WINDOW_WALL["sheathing"] | {"area": {"x": x, "y": [0, "8 ft"]}} for x in spans]
    found = designed("sdpws", WINDOW_WALL, sheathing=tables)
    assert found.capacity == approx(730 * 12 * 128 / (3 * 32 + 96) * POUND, rel=1e-5)
    tables[0] |= {"spacing": "4 in"}
    with pytest.raises(OutOfScopeError, match="one kind"):
        designed("sdpws", WINDOW_WALL, sheathing=tables)


def test_removing_straps_never_raises_a_capacity():
    found = of_file("sdpws-straps-miss-opening", "sdpws")
    assert (found.method, found.capacity) == ("perforated", approx(29_892, rel=1e-4))
    assert of_file("sdpws-straps-miss-opening", "sdpws", straps=[]).capacity == found.capacity
    assert re.search("gives only 26.2 kN.*none reaches it", " ".join(found.notes))


def test_osb_has_no_place_in_service_class_3():
    with pytest.raises(OutOfScopeError, match="service class 3"):
        designed("ec5", checks={"service_class": 3})


def test_two_close_nailed_faces_need_wide_framing():
    found = of_file("sdpws-3x-framing", "sdpws")
    assert (found.verdict, found.capacity) == ("fail", approx(15_680 * POUND, rel=1e-5))
    assert "different members, or 3x" in reasons(found)


def test_the_limit_of_980_plf_is_on_each_face():
    keys = {"sheathing__face": "both", **HDU14}
    found = designed("sdpws", **keys, checks={"seismic_category": "D"})
    assert (found.verdict, found.capacity) == ("pass", approx(2 * 730 * 8 * POUND, rel=1e-5))


@pytest.mark.slow
def test_straps_must_cross_each_corner_and_carry_its_force():
    assert designed("sdpws", STRAPPED, "force-transfer").verdict == "pass"
    missed = of_file("sdpws-straps-miss-opening", "sdpws", "force-transfer")
    assert (missed.verdict, reasons(missed).count("none reaches it")) == ("fail", 4)
    weak = designed("sdpws", STRAPPED, "force-transfer", straps__law="end nails 2-16d")
    assert (weak.verdict, "strap" in reasons(weak)) == ("fail", True)
    short = designed("sdpws", STRAPPED, "force-transfer", straps__x=["3 ft", "9 ft"])
    assert (short.verdict, "stops short" in reasons(short)) == ("not covered", True)


def _simulated(to, **changes):
    analysis = {"type": "pushover", "to": to, "step": to / 10}
    return with_checks(woodfem.run(wall(US_WALL, analysis=analysis, mesh_size=600, **changes)))


def test_a_capacity_above_the_simulated_peak_is_flagged():
    # The bolts of the sill, which no code's capacity counts, are as weak as two nails.
    anchorage = {"bolts": [200, 2200], "tension": "end nails 2-16d"}
    result = _simulated(100, frame__sill__anchorage=anchorage, hold_downs__to="sill")
    found = result.details["code_designs"]["sdpws"]
    assert found["capacity_N"] > result.peak_force
    assert found["verdict"] == "not covered"
    assert "above the simulated peak" in found["reasons"][-1]["text"]
    assert with_checks(result).details == result.details
    first = next(design_tables(result, unit_system("si")))
    assert (first.is_prose, first.rows[1][0]) == (True, "Not shown")


@pytest.mark.slow
def test_a_short_push_says_nothing_against_a_capacity():
    found = _simulated(4).details["code_designs"]["sdpws"]
    assert found["verdict"] == "pass"
    assert "still rising" in found["notes"][-1]


def test_the_command_gives_the_verdict_with_what_it_leaves_open(tmp_path, capsys):
    model = write_model(tmp_path / "wall.toml", US_WALL, hold_downs=None)
    arguments = ["design", str(model), "--code", "sdpws", "--no-simulate"]
    app(arguments, standalone_mode=False)
    labels = re.findall(r"^([A-Z][\w -]+): ", capsys.readouterr().out.split("Verdict")[1], re.M)
    assert labels == ["Not met", "Not met", "Not checked", "Read second-hand", "From memory"]
    app([*arguments, "--json"], standalone_mode=False)
    assert json.loads(capsys.readouterr().out)["verdict"] == "fail"


def test_a_bolt_within_its_post_is_not_outside_it():
    def capacity(offset):
        nailed = {"sheathing__fastener": "10d common", "sheathing__thickness": "15/32 in"}
        return designed("sdpws", hold_downs__offset=[-offset, offset], **nailed).capacity

    assert capacity(1) == approx(0.92 * capacity(70))


def test_a_perforated_wall_needs_its_sill_held_down():
    held = designed("sdpws", STRAPPED, "perforated")
    bolted = designed(
        "sdpws", STRAPPED, "perforated", frame__sill__anchorage={"bolts": [300, 2000]}
    )
    assert (held.verdict, bolted.verdict) == ("pass", "not covered")
    assert "sill held down" in reasons(bolted)


@pytest.mark.parametrize(("density", "is_dense"), [(420, False), (450, True)])
def test_dense_timber_needs_wider_distances(tmp_path, density, is_dense):
    path = tmp_path / "timber.toml"
    values = f"E = 14000\nG = 800\ndensity = 540\ncharacteristic_density = {density}"
    path.write_text(f'[timber.own]\n{values}\nsource = "assumed"\n')
    found = designed(
        "ec5",
        catalogue=str(path),
        frame__timber="own",
        frame__studs__section=[60, 140],
        sheathing__fastener={"type": "nail", "diameter": 2.8, "length": 60},
        sheathing__spacing={"edge": 30, "field": 60},
    )
    assert ("12.75 diameters apart" in reasons(found)) == is_dense
    assert ("19.6 mm from the side" in reasons(found)) == is_dense


def test_staples_say_how_their_crowns_are_taken_to_lie():
    found = designed("ec5", sheathing__fastener={"type": "staple", "diameter": 1.53, "length": 50})
    assert any("30° to the grain" in note for note in found.notes)


def test_a_fastener_that_stands_for_several_is_refused_by_its_count():
    nails = {"type": "nail", "diameter": 2.8, "length": 60, "count": 2}
    with pytest.raises(OutOfScopeError, match=r"fastener\.count.*single fasteners"):
        designed("ec5", sheathing__fastener=nails)


@pytest.mark.parametrize(
    ("law", "post", "verdict"),
    [
        ("HDU8", "2x4", "not covered"),
        ("HDU8", "2-2x4", "pass"),
        ("HDU11", "2-2x4", "not covered"),
        ("HDU11", "4x6", "pass"),
    ],
)
def test_a_hold_down_needs_the_post_that_it_is_rated_on(law, post, verdict):
    found = designed("sdpws", hold_downs__law=law, frame__posts__section=post)
    assert found.summary()["verdict"] == verdict
    assert ("rated on a post of at least" in reasons(found)) == (verdict != "pass")


def test_the_figures_hold_only_if_added_blocking_is_built():
    words = "hold only if they are built"
    assert words in " ".join(designed("sdpws", sheathing__laid="lying").notes)
    assert words not in " ".join(designed("sdpws").notes)
