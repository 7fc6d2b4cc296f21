"""A house passes only on what is shown, and anything unknown withholds what hangs on it."""

import itertools
import random
import re
import tomllib

import pytest
from pytest import approx

import woodfem
from woodfem.codes.japan import quantity, workbook
from woodfem.design.houses.check import check_house
from woodfem.output.reports.house.page import write_page
from woodfem.output.reports.house.words import Words
from woodfem.structures.base import reading_warnings

from support.buildings import FRAME, SHEETS, rectangle, storey
from support.tools import ROOT, changed

POSTS = FRAME | {"studs": {"section": [45, 105], "spacing": 455}, "joints": {"pull_out": "S-HD25"}}
PLYWOOD = {"frame": POSTS, "sheathing": SHEETS, "weight": 0}
BRACE = {"section": [90, 45], "pull_out": "BP-2-brace-plates"}
# A box of 1,820 mm that passes every statutory check.
HOUSE = {
    "wall_types": {"wall": PLYWOOD},
    "storeys": [storey(rectangle(1820, 1820), weight=10_000)],
    "checks": {"roof_rise": 0},
}


def check(base=HOUSE, **changes):
    return check_house(woodfem.Building(**changed(base, **changes)))


def of_file(name, **changes):
    return check(tomllib.loads((ROOT / f"tests/models/{name}.toml").read_text("utf-8")), **changes)


def with_type(**changes):
    return check(wall_types={"wall": changed(PLYWOOD, **changes)})


def said(report, key="reasons"):
    return " ".join(note["text"] for note in report[key])


def test_a_sound_house_passes_beside_what_was_not_checked():
    report = check()
    assert (report["verdict"], report["reasons"]) == ("pass", [])
    assert "Foundations" in said(report, "not_checked")
    assert all(clause in said(report, "second_hand") for clause in ("1100", "1352", "1460", "1349"))


def test_plywood_pulls_its_posts_under_any_name():
    report = of_file("japan-jas-plywood")
    assert max(row["n_value"] for row in report["posts"]) == approx((2.5 + 2 + 0.5) * 0.5 - 0.6)
    assert report["verdict"] == "fail"
    assert "16. The worst needs 10.1 kN and has 5.1 kN" in report["reasons"][0]["text"]


def test_balance_may_not_hang_on_narrow_piers():
    report = of_file("japan-narrow-piers-balance")
    along_x = report["storeys"][0]
    assert (report["verdict"], along_x["verdicts"]["balance"]) == ("not covered", "not covered")
    assert (along_x["verdicts"]["earthquake"], along_x["quarter_division_ok"]) == ("pass", None)
    assert "practice leaves out" in said(report)


def test_crossed_90_mm_braces_keep_the_cap_at_five():
    report = of_file("japan-crossed-90-cap")
    assert (report["storeys"][0]["provided_m"], report["verdict"]) == (approx(9.1), "fail")
    lighter = of_file("japan-crossed-90-cap", wall_types__PB9__brace__section=[90, 45])
    assert lighter["storeys"][0]["provided_m"] == approx(1.82 * 6.5)


def test_thin_posts_fail():
    report = of_file("japan-thin-posts")
    assert (report["verdict"], report["verdicts"]["post_sizes"]) == ("fail", "fail")
    assert report["post_sizes"][0]["slenderness"] == approx(2625 * 12**0.5 / 60)
    stout = {f"wall_types__{name}__frame__posts__section": [105, 105] for name in "OP"}
    assert of_file("japan-thin-posts", **stout)["verdict"] == "pass"


def test_the_posts_of_the_2025_example_need_105_and_84_mm():
    plan = rectangle(10_000, 6000)
    levels = [storey(plan, weight=w, height=3000) for w in ("2.3143 kN/m2", "1.9049 kN/m2")]
    rows = check(storeys=levels, wall_types__wall={"frame": FRAME, "weight": 0})["post_sizes"]
    assert {(row["storey"], row["least_side_mm"]) for row in rows} == {(1, 105), (2, 84)}


def test_a_post_is_sized_by_its_thinner_side_its_timber_and_its_own_load():
    assert with_type(frame__posts__section=[120, 60])["verdicts"]["post_sizes"] == "fail"
    assert workbook.least_post(0.0, 2625) == 61
    least = [with_type(frame__timber=t)["post_sizes"][0]["least_side_mm"] for t in ("C14", "C40")]
    assert least[0] > least[1] == check()["post_sizes"][0]["least_side_mm"]
    corners = {"frame": FRAME | {"posts": {"section": [105, 105]}}, "weight": 0}
    hall = check(storeys=[storey(rectangle(8000, 8000), weight=160_000)], wall_types__wall=corners)
    assert [row["load_N"] for row in hall["post_sizes"]] == approx([40_000] * 4, rel=1e-3)
    assert hall["verdicts"]["post_sizes"] == "fail"


def test_an_inner_post_takes_the_live_load_of_its_own_floor_area():
    plan = rectangle(8190, 6370)
    lower = storey(plan, weight="1.7 kN/m2", height=2870)
    lower["floors"][0]["joists_along"] = "y"
    lower["posts"] = {"at": [4095, 3185], "section": [105, 105], "timber": "sugi"}
    lower["beams"] = {"start": [0, 3185], "end": [8190, 3185], "section": [300, 120]}
    upper = storey(plan, weight="0.9 kN/m2", height=2870)
    rows = check(storeys=[lower, upper], wall_types__wall={"frame": FRAME, "weight": "0.6 kN/m2"})
    (post,) = [row for row in rows["post_sizes"] if row["at"] == [4095, 3185]]
    assert post["load_N"] == approx(4.095 * 3.185 * (1700 + 700), rel=1e-3)
    assert (post["least_side_mm"], post["verdict"]) == (108, "fail")


@pytest.mark.parametrize("ends", [([0, 0], [0, 4550]), ([0, 4550], [0, 0])])
def test_a_wall_counts_only_as_far_as_a_floor_touches_it(ends):
    level = storey(rectangle(1820, 1820), weight=10_000)
    level["walls"][3] |= {"start": ends[0], "end": ends[1]}
    level["walls"].append({"start": [910, 1820], "end": [910, 3640], "type": "wall"})
    report = check(storeys=[level])
    assert report["storeys"][1]["provided_m"] == approx(2 * 1.82 * 2.5)
    assert max(end[1] for pier in report["piers"] for end in pier["ends"]) == 1820
    assert len(report["house_model"]["walls"]) == len(check()["house_model"]["walls"])
    assert "beyond the floors" in said(report, "notes")


def test_a_brace_whose_bay_runs_out_from_under_the_floor_is_not_counted():
    level = storey(rectangle(1820, 1820), weight=10_000)
    level["walls"].append({"start": [910, 910], "end": [910, 2730], "type": "braced"})
    level["walls"][-1]["braces"] = "rising"
    frame = FRAME | {"posts": {"section": [105, 105]}}
    report = check(storeys=[level], wall_types__braced={"frame": frame, "brace": BRACE})
    assert report["storeys"][1]["provided_m"] == approx(2 * 1.82 * 2.5)


@pytest.mark.parametrize(
    ("rod", "ratings"),
    [
        ({"shrinkage": 2}, [25_000, None]),
        ({"shrinkage": [4, 0]}, [None, None]),
        ({"shrinkage": 15, "take_up": {}}, [25_000, 25_000]),
    ],
    ids=str,
)
def test_a_rod_loses_its_rating_where_shrinkage_has_added_up_under_its_nut(rod, ratings):
    rods = {"at": [0, 0], "diameter": 16, "rating": "25 kN"} | rod
    loose = {"wall_types__wall__frame__joints": {}, "storeys": HOUSE["storeys"] * 2}
    report = check(**loose, continuous_rods=rods)
    assert [row["foot"]["rating_N"] for row in report["posts"] if row["at"] == [0, 0]] == ratings
    assert ("slack or shrinkage" in said(report, "notes")) is (None in ratings)


@pytest.mark.parametrize(("to", "rating"), [("foundation", 25_000), ("sill", None)])
def test_a_hold_down_on_a_bolted_sill_has_no_rating(to, rating):
    level = storey(rectangle(1820, 1820), weight=10_000)
    level["walls"][0]["hold_downs"] = {"at": 0, "law": "S-HD25", "to": to}
    kind = changed(PLYWOOD, frame__joints={}, anchors={"spacing": 910})
    report = check(storeys=[level], wall_types__wall=kind)
    assert report["posts"][0]["foot"]["rating_N"] == rating


def test_a_weight_that_seems_meant_in_another_unit_passes_nothing():
    report = check(storeys=[storey(rectangle(1820, 1820), weight=900)])
    assert "pass" not in report["verdicts"].values()
    assert 'If you meant "900 N/m2"' in said(report)
    assert said(report, "notes").count("If you meant") == 1


def test_a_multiplier_on_a_bare_frame_gives_figures_but_no_pass():
    report = with_type(sheathing=None, multiplier=2.5)
    assert (report["verdict"], report["storeys"][0]["provided_m"]) == ("not covered", approx(9.1))
    assert "no sheets, mud, nuki or law" in said(report)


def test_a_pier_may_not_end_on_a_stud_and_a_lone_post_is_sized_too():
    level = storey(rectangle(1820, 1820), weight=10_000, posts={"at": [910, 910]})
    level["posts"]["section"] = [50, 50]
    level["beams"] = {"start": [0, 910], "end": [1820, 910], "section": [180, 105]}
    level["walls"][0]["openings"] = {"x": [910, 1365], "y": [900, 2000]}
    thin = [row for row in check(storeys=[level])["post_sizes"] if row["verdict"] == "fail"]
    assert [(row["at"], row["side_mm"]) for row in thin] == [([1365, 0], 45), ([910, 910], 50)]


def test_any_fixing_does_not_do_for_gypsum():
    report = of_file("japan-any-fixing")
    assert {pier["sheets"] for pier in report["piers"]} == {0}
    assert report["verdict"] == "not covered"


@pytest.mark.parametrize(
    ("changes", "multiplier"),
    [
        ({"material": "OSB/3", "fastener": "N50 nail"}, 2.5),
        ({"fastener": {"type": "nail", "diameter": 2.75, "length": 50}}, 2.5),
        ({"fastener": "CN50", "spacing": {"edge": 75, "field": 150}}, 3.7),
        ({"material": "MDF", "spacing": 75}, 4.3),
        ({"material": "gypsum", "thickness": 12, "fastener": "GNF40"}, 0.9),
        ({"sheet": [910, 1820]}, 2.5),
    ],
    ids=str,
)
def test_sheets_that_meet_a_row_have_its_multiplier(changes, multiplier):
    report = with_type(sheathing=SHEETS | changes)
    assert {(pier["sheets"], pier["is_known"]) for pier in report["piers"]} == {(multiplier, True)}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sheathing__material": None, "sheathing__E": 5000, "sheathing__G": 400}, "family"),
        ({"sheathing__thickness": 5}, "thinner"),
        ({"sheathing__fastener": "N65"}, "another nail"),
        ({"sheathing__fastener": "folz-osb"}, "another nail"),
        ({"sheathing__spacing": 151}, "wider apart"),
        ({"sheathing__spacing": {"edge": 150, "field": "none"}}, "into the studs"),
        ({"sheathing__missing": 0.01}, "left out"),
        ({"sheathing__missing": 0.6, "multiplier": 2.5}, "left out"),
        ({"sheathing__spacing": {"edge": "none", "field": 600}, "multiplier": 2.5}, "not nailed"),
        ({"frame__posts__spacing": 1820, "frame__studs__section": [27, 105]}, "break out"),
        ({"sheathing__sheet": [910, 1820], "sheathing__unblocked": True}, "not nailed"),
        ({"sheathing__thickness": 36}, "too little into it"),
        ({"sheathing__edge_distance": 3}, "9.5 mm"),
        ({"frame__studs__section": [45, 30]}, "too small"),
        ({"sheathing__area": {"x": [0, 1820], "y": [0, 2400]}}, "do not cover"),
        ({"sheathing__area": {"x": [0, 910], "y": [0, 2730]}, "multiplier": 2.5}, "do not cover"),
        ({"sheathing": None, "mud": {"base_coat": 30}}, "mud"),
    ],
    ids=str,
)
def test_a_wall_that_misses_a_condition_neither_counts_nor_lets_its_joints_pass(changes, words):
    report = with_type(**changes)
    assert {pier["multiplier"] for pier in report["piers"]} == {0}
    assert [report["verdicts"][check] for check in ("walls", "joints")] == ["not covered"] * 2
    assert words in said(report)


def test_a_multiplier_below_the_tables_does_not_spare_the_joints():
    report = with_type(multiplier=1, frame__joints__pull_out="CP-T")
    assert max(row["n_value"] for row in report["posts"]) == approx(0.4)
    assert report["verdicts"]["joints"] == "not covered"


@pytest.mark.parametrize(
    ("brace", "multiplier"),
    [
        (BRACE, 2.0),
        (BRACE | {"pull_out": None}, 0),
        (BRACE | {"pull_out": "N75-withdrawal", "multiplier": 2}, 0),
        (BRACE | {"pull_out": {"type": "elastic", "stiffness": 1000}}, 0),
        (BRACE | {"section": [60, 60]}, 0),
    ],
    ids=str,
)
def test_a_brace_counts_only_with_its_size_and_its_plates(brace, multiplier):
    level = storey(rectangle(1820, 1820), weight=10_000)
    level["walls"] = [wall | {"braces": "rising"} for wall in level["walls"]]
    braced = changed(PLYWOOD, sheathing=None, brace={k: v for k, v in brace.items() if v})
    report = check(storeys=[level], wall_types={"wall": braced})
    assert {pier["braces"] for pier in report["piers"]} == {multiplier}
    assert report["verdict"] == ("pass" if multiplier else "not covered")


def test_an_unknown_wall_withholds_only_what_hangs_on_it():
    level = storey(rectangle(3640, 3640), weight=10_000)
    level["walls"].append({"start": [910, 1820], "end": [1820, 1820], "type": "odd"})
    odd = changed(PLYWOOD, sheathing__fastener="N65")
    report = check(storeys=[level], wall_types__odd=odd)
    assert report["verdicts"]["walls"] == "pass"
    undecided = [row["at"] for row in report["posts"] if row["verdict"] != "pass"]
    assert undecided == [[910, 1820], [1820, 1820]]


def test_an_unknown_wall_upstairs_withholds_the_joints_below():
    levels = [storey(rectangle(1820, 1820), types, weight=5000) for types in (["wall"], ["odd"])]
    report = check(storeys=levels, wall_types__odd=changed(PLYWOOD, sheathing__fastener="N65"))
    corner = report["posts"][0]
    assert (corner["storey"], corner["verdict"]) == (1, "not covered")


def test_a_weight_or_a_roof_that_is_left_out_earns_no_pass():
    # The walls provide 9.1 m, which does for 89.2 kN. They might weigh 9.9 kN of that.
    heavy = [storey(rectangle(1820, 1820), weight=85_000)]
    for weight, verdict in ((0, "pass"), (None, "not covered")):
        report = check(storeys=heavy, wall_types__wall__weight=weight)
        assert report["storeys"][0]["verdicts"]["earthquake"] == verdict
    # Along y they provide 3.64 m. A flat roof needs 2.51 m, and one of 1,092 mm needs 4.50 m.
    mud = {"frame": POSTS, "mud": {"base_coat": 30}, "multiplier": 0.5}
    low = {"wall_types__wall": mud, "storeys": [storey()]}
    for checks, verdict in (({"roof_rise": 0}, "pass"), ({}, "not covered")):
        assert check(**low, checks=checks)["storeys"][1]["verdicts"]["wind"] == verdict
    low["storeys"] = [storey(wind_area=["1 m2", "1 m2"])]
    report = check(**low, checks={"roof_rise": 2000})
    assert report["storeys"][1]["verdicts"]["wind"] == "not covered"


def test_a_rod_far_from_any_post_is_named():
    rods = {"at": [[200, 0], [455, 1820]], "diameter": 16, "rating": "20 kN"}
    (found,) = [note for note in check(tie_rods=rods)["notes"] if note["id"] == "loose rods"]
    assert "tie_rods[1] (455, 1820)" in found["text"]
    assert "200" not in found["text"]


def test_a_hold_down_on_its_own_sill_holds_no_post_below():
    def head(to):
        levels = [storey(rectangle(1820, 1820), weight=5000) for _ in range(2)]
        levels[1]["walls"][0]["hold_downs"] = {"at": 0, "law": "S-HD20", "to": to}
        report = check(storeys=levels, wall_types__wall__frame__joints__pull_out="CP-T")
        return report["posts"][0]["head"]["hardware"]

    assert (head("foundation"), head("sill")) == ("S-HD20", "CP-T")


def test_a_rating_above_the_strength_of_its_law_is_remarked_on():
    report = with_type(joint_rating="35 kN", frame__joints__pull_out="CP-T")
    assert "is rated at 35 kN, but in the analysis" in said(report, "notes")


def test_a_rating_does_not_stand_in_for_hardware_that_is_missing_or_loose():
    assert with_type(joint_rating="35 kN", frame__joints={})["verdicts"]["joints"] == "not covered"
    for slack, verdict in ((1, "pass"), (20, "not covered")):
        level = HOUSE["storeys"][0] | {
            "hold_downs": {"at": [0, 0], "law": "S-HD20", "slack": slack}
        }
        report = check(storeys=[level], wall_types__wall__frame__joints={})
        assert report["posts"][0]["foot"]["verdict"] == verdict


def test_posts_that_cannot_lift_give_the_hand_models_no_pass():
    light = {"storeys": [storey(rectangle(1820, 1820), weight=2000)]}
    for joints, verdict in (({"pull_out": "S-HD25"}, "pass"), ("pinned", "not covered")):
        found = check(**light, wall_types__wall__frame__joints=joints)["verdicts"]
        assert (found["house_model"], found["summation"]) == (verdict, verdict)


def test_the_bounds_of_the_quarter_division_are_those_of_trying_every_value():
    draw = random.Random(1)
    for _ in range(300):
        ranges = [sorted(draw.choices(range(9), k=2)) for _ in range(2)]
        steps = [[value / 4 for value in range(low, high + 1)] for low, high in ranges]
        tried = [quantity.is_balanced(pair) for pair in itertools.product(*steps)]
        bounds = quantity.balance_bounds(*((own[0], own[-1]) for own in steps))
        assert bounds == (all(tried), any(tried))


@pytest.mark.parametrize("language", ["en", pytest.param("ja", marks=pytest.mark.slow)])
def test_the_page_gives_the_reason_first_and_marks_the_cell(language, tmp_path):
    report = check(storeys=[storey(rectangle(1820, 1820), weight=100_000)])
    words = Words(language)
    write_page(report, words, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    first = re.search(r'<p class="remark ([^"]*)">(.*)</p>', page)
    assert (first[1], first[2]) == ("reason fail", words.of(report["reasons"][0]))
    assert "9.10" in first[2]
    assert '<span class="verdict fail">10.20</span>' in page
    assert page.index(words("not_checked")) < page.index(words("remarks"))


@pytest.mark.parametrize(("slack", "verdict"), [(2, "pass"), (25, "not covered")])
def test_a_slack_joint_has_no_rating(slack, verdict):
    slip = {"type": "slip", "stiffness": 5000, "yield_force": 30_000, "slack": slack}
    for law in (slip, {"type": "gap", "stiffness": 5000, "gap": slack}):
        report = with_type(frame__joints={"pull_out": law}, joint_rating="20 kN")
        assert report["verdicts"]["joints"] == verdict


@pytest.mark.parametrize(("slack", "verdict"), [(2, "pass"), (40, "not covered")])
def test_a_brace_with_slack_plates_is_not_shown_to_count(slack, verdict):
    law = {"type": "slip", "stiffness": 2000, "yield_force": 12_000, "slack": slack}
    level = storey(rectangle(1820, 1820), weight=10_000)
    level["walls"] = [each | {"braces": "rising"} for each in level["walls"]]
    kind = {"frame": POSTS, "brace": BRACE | {"pull_out": law}, "weight": 0}
    assert check(wall_types={"wall": kind}, storeys=[level])["verdicts"]["walls"] == verdict


def test_a_roof_over_part_of_the_plan_may_leave_out_weight():
    level = storey(rectangle(3640, 1820), weight=5000)
    roof = level["floors"][0]
    level["floors"] = [roof | {"outline": rectangle(910, 1820, x, 0)} for x in (0, 2730)]
    report = check(storeys=[level])
    assert report["verdict"] == "not covered"
    assert "3.3 m² of storey 1, so weight may be missing" in said(report)


def tabled(tmp_path, heading, cells):
    ends = ["0,0,1820,0", "1820,0,1820,1820", "1820,1820,0,1820", "0,1820,0,0"]
    rows = [f"{each},wall,{cell}" for each, cell in zip(ends, cells.split("|"), strict=True)]
    path = tmp_path / "walls.csv"
    path.write_text("\n".join([f"x1,y1,x2,y2,type,{heading}", *rows]), "utf-8")
    level = HOUSE["storeys"][0] | {"walls": str(path)}
    return woodfem.Building(**HOUSE | {"storeys": [level]})


@pytest.mark.parametrize(
    ("heading", "cells", "verdict"),
    [
        ("Structural Usage", "Shear|Non-bearing|Shear|Shear", "not covered"),
        ("耐力壁", "○|×|○|○", "not covered"),
        ("Phase", "|demolished||", "not covered"),
        ("Height", "2730|900|2730|2730", "not covered"),
        ("Height", "900|900|900|900", "not covered"),
        ("Length", "910|1820|1820|1820", "not covered"),
        ("Area", "4.97|2.1|4.97|4.97", "not covered"),
        ("Structural Usage", "Shear|Shear|Shear|Shear", "pass"),
        ("Structural Usage", "Non-bearing|Non-bearing|Non-bearing|Non-bearing", "not covered"),
        ("Nail spacing", "300|300|300|300", "not covered"),
        ("Capacity (kN/m)", "1|1|1|1", "not covered"),
        ("Demolished", "Yes|Yes|Yes|Yes", "not covered"),
        ("Structural", "Yes|Yes|Yes|Yes", "pass"),
        ("Nail spacing", "150|150|150|150", "pass"),
        ("Colour", "red|blue|red|red", "pass"),
        ("Height (m)", "2.73|2.7|2.73|2.73", "pass"),
        ("Length", "1.82|1.715|1.82|1.82", "pass"),
        ("Area", "4.97 m²|4.9 m²|4.97 m²|4.97 m²", "pass"),
    ],
)
def test_an_unused_column_is_listed_and_may_withhold_a_pass(tmp_path, heading, cells, verdict):
    building = tabled(tmp_path, heading, cells)
    report = check_house(building)
    assert report["verdict"] == verdict
    assert f"these columns are not used: '{heading}'" in said(report, "notes")
    for texts in (said(report), " ".join(reading_warnings(building))):
        assert (f"the column '{heading}'" in texts) == (verdict != "pass")


@pytest.mark.parametrize("heading", ["建具", "サッシ", "Glazing (m2)", "W/D", "Fenster"])
def test_openings_that_no_column_places_are_refused(tmp_path, heading):
    with pytest.raises(woodfem.InputError, match="openings"):
        tabled(tmp_path, heading, "2|||")


@pytest.mark.parametrize(
    ("cells", "is_small"),
    [
        ("91,273,0,200", True),
        ("910,1092,0,2000", True),
        ("0,637,90,310", True),
        ("910,1075,900,1010", True),
        ("500,950,1700,2150", False),
        ("500,650,2000,2150\n,,,,,910,1500,900,2000", False),
    ],
)
def test_an_opening_in_cm_withholds_a_pass(tmp_path, cells, is_small):
    heading = "opening_left,opening_right,opening_bottom,opening_top"
    report = check_house(tabled(tmp_path, heading, f"{cells}|,,,|,,,|,,,"))
    assert ("No door or window is so small" in said(report)) == is_small
    assert not (is_small and report["verdict"] == "pass")


def test_too_little_weight_gets_a_note():
    def notes(*weights, **keys):
        level = HOUSE["storeys"][0]
        floor = {"outline": rectangle(1820, 1820), "type": "rigid", **keys}
        storeys = [level | {"floors": [floor | {"weight": f"{w} kN/m2"}]} for w in weights]
        report = check_house(woodfem.Building(**HOUSE | {"storeys": storeys}))
        return [note["id"] for note in report["notes"]]

    assert notes(0.5, 0.5).count("light floor") == 1
    assert notes(0.16).count("light floor") == 1
    assert not {"light floor", "large holes"} & {*notes(0.6, 0.3)}
    assert "large holes" in notes(1, holes=[[[200, 200], [1620, 200], [1620, 1620], [200, 1620]]])


@pytest.mark.parametrize(
    ("heading", "cells", "is_doubted"),
    [
        ("Structural", "No|No|No|No", True),
        ("備考", "非耐力壁|||", True),
        ("Notes", "non-bearing|||", True),
        ("Comments", "TO BE REMOVED|||", True),
        ("Notes", "||\nDeleted walls|", True),
        ("Notes", "||\n撤去壁|", True),
        ("remark", "garage door full width|||", True),
        ("備考", "腰壁 H=900|||", True),
        ("remark", "no openings|beside the front door|開口なし|", False),
        ("Notes", "do not remove|load-bearing||", False),
        ("Notes", "|\nNon-bearing walls are not listed||", False),
    ],
)
def test_words_that_disown_a_wall_withhold_a_pass(tmp_path, heading, cells, is_doubted):
    building = tabled(tmp_path, heading, cells)
    assert check_house(building)["verdict"] == ("not covered" if is_doubted else "pass")
    assert ("counted as its type says" in " ".join(reading_warnings(building))) == is_doubted


@pytest.mark.parametrize(("figure", "verdict"), [("1.0", "not covered"), ("2.5", "pass")])
def test_a_column_of_multipliers_must_agree_with_the_types(tmp_path, figure, verdict):
    report = check_house(tabled(tmp_path, "壁倍率", "|".join([figure] * 4)))
    assert report["verdict"] == verdict
    assert ("another multiplier" in said(report)) == (verdict != "pass")
