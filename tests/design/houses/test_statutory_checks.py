"""The statutory checks of houses, against plans worked by hand."""

import csv

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.codes.japan import multipliers, n_values
from woodfem.design.houses.check import check_house
from woodfem.validation.suite import house_checks

from support.buildings import BOX, FRAME, SHEETS, building, moved, rectangle, storey
from support.tools import SHARED, changed, needs_shared

BARE = FRAME | {"posts": {"section": [105, 105]}}
MUD = {"frame": BARE, "mud": {"base_coat": 30}}
TYPES = {
    "wall": MUD | {"multiplier": 2.5},
    "strong": MUD | {"multiplier": 5.0},
    "open": {"frame": BARE},
    "braced": {"frame": BARE, "brace": {"section": [90, 45], "pull_out": "BP-brace-plates"}},
}
ELL = [[0, 0], [8000, 0], [8000, 4000], [4000, 4000], [4000, 8000], [0, 8000]]


def check(*storeys, **keys):
    return check_house(building(**{"wall_types": TYPES, "storeys": list(storeys)} | keys))


def row(report, number, direction):
    return next(
        r for r in report["storeys"] if (r["storey"], r["direction"]) == (number, direction)
    )


def post(report, number, x, y):
    return next(r for r in report["posts"] if (r["storey"], r["at"]) == (number, [x, y]))


def notes(report):
    return {note["id"] for note in report["notes"]}


def wall(start, end, kind="wall", **keys):
    return {"start": start, "end": end, "type": kind} | keys


def test_a_box_takes_its_multiplier_from_the_table():
    report = check_house(building(BOX))
    found = row(report, 1, "x")
    assert (found["weight_N"], found["provided_m"]) == approx((60_000, 2 * 3.64 * 2.5))
    assert found["required_m"] == approx(0.2 * 60 / 1.96)
    assert found["required_wind_m"] == approx(0.5 * 3.64 * (2.73 - 1.35))
    assert (found["eccentricity"], found["quarter_division_ok"]) == (approx(0, abs=1e-9), True)
    assert sorted(r["n_value"] for r in report["posts"]) == approx([-0.6] * 12 + [1.6] * 4)
    # Each of 16 posts has 910 mm of the wall, which carries the roof evenly.
    assert [r["load_N"] for r in report["posts"]] == approx([60_000 / 16] * 16, rel=1e-3)
    assert [line["load_N"] for line in report["lines"]] == approx([15_000] * 4)
    assert (report["verdicts"]["walls"], report["verdict"]) == ("pass", "not covered")


def test_the_2025_example_is_reproduced():
    cases = [case for case in house_checks.cases() if case.group == house_checks.GROUP]
    assert len(cases) == 11
    assert [case.computed for case in cases] == approx([c.reference for c in cases], rel=5e-5)


def test_the_2025_example_as_a_building():
    plan = rectangle(10_000, 6000)
    levels = [storey(plan, weight=w, height=3000) for w in ("2.3143 kN/m2", "1.9049 kN/m2")]
    report = check(*levels, checks={"roof_rise": 500})
    assert row(report, 2, "x")["Ai"] == approx(1.2612, abs=1e-4)
    assert [np.ceil(row(report, n, "y")["Lw_cm_per_m2"]) for n in (1, 2)] == [44, 25]


def test_an_l_shape():
    report = check(storey(ELL, weight="2 kN/m2"))
    found = row(report, 1, "x")
    assert (found["floor_area_m2"], found["provided_m"]) == approx((48, 40))
    # The front quarter has 8 m of wall on 16 m², and the back one 4 m on 8 m².
    lw = 0.2 * 2 / 1.96
    quarters = [(each["provided_m"], each["required_m"]) for each in found["quarters"]]
    assert quarters == [approx((20, 16 * lw)), approx((10, 8 * lw))]
    # Lines of 8, 4 and 4 m at 0, 4 and 8 m have their centre at 3 m. The mass is at 3.333 m.
    radius = np.sqrt(2 * (8 * 3**2 + 4 * 1**2 + 4 * 5**2) / 16)
    assert found["eccentricity"] == approx(1 / 3 / radius)
    assert post(report, 1, 4000, 4000)["n_value"] == approx(2.5 * 0.5 - 0.6)
    assert [post(report, 1, *at)["n_value"] for at in ELL if at != [4000, 4000]] == approx(
        [1.6] * 5
    )


def test_eaves_add_weight_but_no_floor_area_and_hide_no_corner():
    roof = {"outline": rectangle(4640, 4640, -500, -500), "type": "rigid", "weight": "1 kN/m2"}
    ends = [([-500, y], [4140, y]) for y in (0, 3640)]
    beams = [{"start": start, "end": end, "section": [180, 105]} for start, end in ends]
    report = check(storey(floors=[roof], beams=beams))
    found = row(report, 1, "x")
    assert (found["floor_area_m2"], found["weight_N"]) == approx((3.64**2, 4640**2 / 1000))
    assert post(report, 1, 0, 0)["n_value"] == approx(1.6)


def test_a_set_back():
    lower = storey(rectangle(8000, 4000), weight=64_000, height=3000)
    lower["walls"].append(wall([4000, 0], [4000, 4000]))
    report = check(lower, storey(rectangle(4000, 4000), weight=32_000, height=3000))
    period = 0.03 * 6.5
    ai = 1 + (3**0.5 - 1 / 3) * 2 * period / (1 + 3 * period)
    assert row(report, 2, "x")["required_earthquake_m"] == approx(ai * 0.2 * 32 / 1.96)
    found = row(report, 1, "y")
    assert found["wind_area_m2"] == approx(8 * 1.65 + 4 * 3)
    assert (found["required_m"], found["required_earthquake_m"]) == approx((12.6, 19.2 / 1.96))
    # The far quarter has nothing over it, and needs only 0.2 of its own 16 kN.
    required = [each["required_m"] for each in found["quarters"]]
    assert required == approx([0.2 * 96 / 4 / 1.96, 0.2 * 16 / 1.96], rel=1e-4)
    # The mass is at (64·4 + 32·2)/96 m. KR = 2·4·4² + 2·8·2², in units of the multiplier.
    assert found["eccentricity"] == approx((4 - 10 / 3) / np.sqrt(192 / 12))
    assert post(report, 1, 0, 0)["n_value"] == approx(2.5 * 0.8 + 2.5 * 0.8 - 1.0)
    assert post(report, 1, 4000, 0)["n_value"] == approx(2.5 * 0.5 + 2.5 * 0.8 - 1.6)
    assert post(report, 1, 8000, 0)["n_value"] == approx(2.5 * 0.8 - 0.4)
    for number, weight in ((1, 96_000), (2, 32_000)):
        for table in ("posts", "lines"):
            assert sum(r["load_N"] for r in report[table] if r["storey"] == number) == approx(
                weight
            )


def test_an_upper_post_with_none_under_it_pulls_on_its_neighbours():
    upper = storey(rectangle(3000, 4000), weight=10_000)
    report = check(storey(rectangle(4000, 4000)), upper)
    pulls = [post(report, 1, x, 0)["terms"][0]["above"] for x in (0, 4000)]
    assert pulls == approx([2.0 + 2.0 / 4, 2.0 * 3 / 4])


@pytest.mark.parametrize(("pier", "is_balanced"), [(500, False), (1200, True)])
def test_a_weak_front(pier, is_balanced):
    house = storey(rectangle(4000, 8000), weight="4 kN/m2")
    house["walls"][0]["openings"] = {"x": [pier / 2, 4000 - pier], "y": [0, 2000]}
    report = check(house)
    found, front = row(report, 1, "x"), 1.5 * pier / 1000
    assert found["provided_m"] == approx(2.5 * (4 + front))
    # Each quarter needs 3.27 m. The ratio is always below 0.5, so the front must have its own.
    assert found["quarters"][0]["sufficiency"] == approx(2.5 * front / (0.2 * 32 / 1.96))
    assert (found["wall_ratio"], found["quarter_division_ok"]) == (approx(front / 4), is_balanced)
    centre = 8 * 4 / (4 + front)
    twisting = front * centre**2 + 4 * (8 - centre) ** 2 + 2 * 8 * 2**2
    assert found["eccentricity"] == approx((centre - 4) / np.sqrt(twisting / (4 + front)))
    assert found["verdicts"]["eccentricity"] == "fail"
    assert (found["verdict"] == "fail") is not is_balanced


def test_a_pass_may_not_depend_on_narrow_piers():
    house = storey(weight=40_000)
    for each in house["walls"]:
        each["openings"] = {"x": [500, 3140], "y": [0, 2000]}
    found = row(check(house), 1, "x")
    assert found["provided_m"] == found["narrow_m"] == approx(5.0)
    assert found["provided_m"] > found["required_m"]
    assert found["verdict"] == "not covered"


def _braced_front(*directions):
    house = storey(types=("open",))
    bays = [([910 * n, 0], [910 * n + 910, 0]) for n in range(len(directions))]
    house["walls"][:1] = [
        wall(*bay, "braced", braces=d) for bay, d in zip(bays, directions, strict=True)
    ]
    house["walls"].append(wall(bays[-1][1], [3640, 0], "open"))
    return house


@pytest.mark.parametrize(
    ("directions", "corner", "next_post"),
    [
        (["rising"], (2 - 0.5) * 0.8 - 0.4, (2 + 0.5) * 0.5 - 0.6),
        (["falling"], (2 + 0.5) * 0.8 - 0.4, (2 - 0.5) * 0.5 - 0.6),
        (["crossed"], 4 * 0.8 - 0.4, 4 * 0.5 - 0.6),
        (["rising", "falling"], 0.8, 1.0 * 0.5 - 0.6),
        (["falling", "rising"], 1.6, -0.6),
        (["rising", "crossed"], 0.8, (2 + 0.5) * 0.5 - 0.6),
        (["falling", "crossed"], 1.6, 2 * 0.5 - 0.6),
    ],
)
def test_a_braced_corner(directions, corner, next_post):
    report = check(_braced_front(*directions))
    assert [post(report, 1, x, 0)["n_value"] for x in (0, 910)] == approx([corner, next_post])


def test_a_tall_storey_weakens_a_narrow_brace_and_lengthens_the_lever():
    report = check(_braced_front("crossed") | {"height": 3600})
    multiplier = 4 * 3.5 * 910 / 3600
    assert row(report, 1, "x")["provided_m"] == approx(0.91 * multiplier)
    assert post(report, 1, 0, 0)["n_value"] == approx(multiplier * 0.8 * 3.6 / 2.7 - 0.4)


def test_the_cap_of_seven_holds_for_quantity_and_not_for_posts():
    house = storey(types=("braced",))
    for each in house["walls"]:
        each["braces"] = "crossed"
    report = check(house, wall_types={"braced": TYPES["braced"] | TYPES["strong"]})
    assert row(report, 1, "y")["provided_m"] == approx(2 * 3.64 * 7)
    corner = post(report, 1, 0, 0)
    assert (corner["n_value"], corner["class"]) == (approx(9 * 0.8 - 0.4), None)
    assert corner["required_N"] == approx(5300 * 6.8)


def test_the_roof_adds_to_the_wind_area_unless_that_is_given():
    roof = {"roof_rise": 1000, "ridge_along": "x", "eaves": 500, "wind": 75}
    report = check(storey(rectangle(6000, 4000), height=2850), checks=roof)
    areas = [row(report, 1, axis)["required_wind_m"] / 0.75 for axis in "xy"]
    assert areas == approx([4 * 1.5 + 5 / 2, 6 * 1.5 + 7])
    assert row(check(storey(wind_area=["10 m2", "30 m2"])), 1, "y")["required_m"] == approx(15)


def test_both_ends_of_a_post_need_their_hardware():
    plated = {"wall": TYPES["wall"] | {"frame": BARE | {"joints": {"pull_out": "CP-T"}}}}
    held = storey(hold_downs={"at": "corners", "law": "S-HD20"})
    report = check(held, held, wall_types=plated)
    lower, upper = post(report, 1, 0, 0), post(report, 2, 0, 0)
    assert (lower["n_value"], lower["class"], upper["class"]) == (approx(3.0), "chi", "ho")
    # The upper hold-down reaches the head of the lower post. Nothing reaches the top.
    assert (lower["head"]["hardware"], lower["verdict"]) == ("S-HD20", "pass")
    assert (upper["foot"]["verdict"], upper["head"]["verdict"]) == ("pass", "fail")
    plated["wall"]["joint_rating"] = "8.5 kN"
    assert check(held, held, wall_types=plated)["verdicts"]["joints"] == "pass"
    own = {"S-HD20": {"type": "slip", "stiffness": 1000, "yield_force": 1000}}
    assert check(held, held, wall_types=plated, laws=own)["verdicts"]["joints"] == "not covered"
    rods = {"at": "corners", "diameter": 16, "rating": "16 kN"}
    assert check(storey(), storey(), tie_rods=rods)["verdicts"]["joints"] == "pass"


def _verdicts(value):
    if isinstance(value, dict):
        own = [value.get("verdict"), *value.get("verdicts", {}).values()]
        return {*own, *_verdicts(list(value.values()))} - {None}
    return set().union(*map(_verdicts, value)) if isinstance(value, list) else set()


LIGHT = {"wall": {"frame": BARE | {"construction": "light-frame"}, "multiplier": 2.5}}


@pytest.mark.parametrize(
    ("storeys", "keys", "reason"),
    [
        ([storey([[0, 0], [4000, 0], [4000, 3000], [3000, 4000], [0, 4000]])], {}, "skew walls"),
        ([storey(weight=0)], {}, "weightless floors"),
        ([storey(weight=1000)] * 3, {}, "too large"),
        ([storey(rectangle(20_000, 16_000))], {}, "too large"),
        ([storey()], {"wall_types": LIGHT}, "light frame"),
    ],
)
def test_a_plan_that_the_rules_do_not_cover_never_passes(storeys, keys, reason):
    report = check(*storeys, **keys)
    assert reason in notes(report)
    assert _verdicts([report["storeys"], report["posts"]]) == {"not covered"}
    assert report["verdict"] == "not covered"
    assert {found["quarter_division_ok"] for found in report["storeys"]} == {None}


def test_no_wall_in_one_direction_fails():
    found = row(check(storey(types=("wall", "open"))), 1, "y")
    assert (found["provided_m"], found["eccentricity"], found["verdict"]) == (0, None, "fail")


def test_a_mirrored_plan_changes_x_for_y():
    keys = changed(BOX, wall_types=TYPES, storeys=[storey(ELL, ("wall", "strong", "open"))])
    keys["storeys"].append(_braced_front("rising", "crossed"))
    one, other = (check_house(building(each)) for each in (keys, moved(keys, [[0, -1], [-1, 0]])))
    for key in ("provided_m", "required_m", "eccentricity", "wall_ratio"):
        values = [row(one, 1, axis)[key] for axis in "xy"]
        assert values == approx([row(other, 1, axis)[key] for axis in "yx"])
    for key in ("n_value", "load_N"):
        values = [sorted(each[key] for each in report["posts"]) for report in (one, other)]
        assert values[0] == approx(values[1], rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "multiplier"),
    [
        ({"face": "both"}, 5.0),
        ({"fastener": "CN50", "spacing": 75}, 2.5),
        ({"spacing": 200}, 0),
        ({"spacing": {"edge": 150, "field": 150, "top": "none"}}, 0),
    ],
)
def test_sheets_count_only_as_the_table_lists_them(changes, multiplier):
    report = check(storey(), wall_types={"wall": {"frame": FRAME, "sheathing": SHEETS | changes}})
    assert row(report, 1, "x")["provided_m"] == approx(7.28 * multiplier)
    assert ("unlisted sheets" in notes(report)) is (multiplier != 5)


@needs_shared
def test_the_tables_are_those_published():
    def rows(name):
        return list(csv.DictReader((SHARED / f"reference/data/codes/{name}.csv").open()))

    ends = {"one brace, its top": ["top"], "one brace, its foot": ["foot"], "two": ["top", "top"]}
    ends |= {"top of brace a and": ["top", "foot"], "top of brace a at": ["top", "crossed"]}
    for each in rows("jp_n_value_brace_corrections"):
        kinds = next(ends[start] for start in ends if each["arrangement"].startswith(start))
        sizes = [int(each[key][:2] or 45) for key in ("brace_a_mm", "brace_b_mm")]
        braces = list(zip(kinds, sizes, strict=False))
        assert n_values.brace_correction(braces) == float(each["correction"])
    for each in rows("jp_n_value_hardware"):
        assert n_values.joint_class(float(each["N_up_to"]))[0] == each["class"]
        assert n_values.CLASSES[each["class"]][1] == 1000 * float(each["required_tension_kN"])
    for each in (each for each in rows("jp_wall_multipliers") if "brace" in each["wall"]):
        section, is_crossed = (90, int(each["wall"][6:8])), each["fixing"] == "crossed"
        assert multipliers.brace_multiplier(section, None, is_crossed) == float(each["multiplier"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"storeys": [storey(wind_area=[20, 30])]}, "wind_area.*24 m2"),
        ({"checks": {"roof_rise": 1.2}}, "checks.roof_rise.*0.9 m"),
        ({"wall_types__wall__joint_rating": 15}, "joint_rating.*15 kN"),
        ({"storeys": [storey(hold_downs={"at": [5, 500], "law": "S-HD20"})]}, "at: no post"),
        ({"storeys": [storey(hold_downs={"at": "corners", "law": "HD20"})]}, "law: .*S-HD20"),
        ({"wall_types__wall__sheathing__fastener": "M50"}, r"wall.sheathing\[1\].fastener"),
    ],
)
def test_bad_input_names_its_key(changes, words):
    with pytest.raises(woodfem.InputError, match=words):
        check_house(building(BOX, **changes))


def _area(report):
    return report["levels"][0]["floor_area_m2"]


def test_eaves_and_a_gap_in_the_walls_move_no_corner():
    eaves = [[-600, -600], [8600, -600], [8600, 4600], [4600, 4600], [4600, 8600], [-600, 8600]]
    level = storey(ELL)
    level["walls"][0]["end"], level["floors"][0]["outline"] = [7000, 0], eaves
    report = check(level)
    assert _area(report) == approx(48)
    assert post(report, 1, 8000, 4000)["n_value"] == approx(2.5 * 0.8 - 0.4)


def test_a_porch_on_posts_adds_no_area_and_takes_no_corner():
    level = storey(
        rectangle(7280, 5460), posts={"at": [[0, 7280], [7280, 7280]], "section": [105, 105]}
    )
    level["floors"][0]["outline"] = rectangle(7280, 7280)
    report = check(level)
    assert _area(report) == approx(7.28 * 5.46)
    assert post(report, 1, 0, 5460)["n_value"] == approx(2.5 * 0.8 - 0.4)
