"""The elastoplastic house model and storey summation, against closed forms and printed figures."""

import csv
import math

import numpy as np
import pytest
from pytest import approx

from woodfem.codes.japan.linearisation import peak_drifts, pushed
from woodfem.codes.japan.loads import surface_spectrum
from woodfem.design.components import timber
from woodfem.design.components.laws import in_shear
from woodfem.design.components.panels import brace_spring, opening_spring, sheet_spring
from woodfem.design.components.spring import Spring
from woodfem.design.houses.check import check_house
from woodfem.design.houses.floors import corner_braces, sheathing_per_area
from woodfem.design.houses.storey_curve import ResistingLine, storey_curve
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Saws
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.layers.sheathing import Sheathing

from support.buildings import BOARDS, BOX, FRAME, SHEETS, building, moved, rectangle, storey
from support.tools import SHARED, changed, needs_shared
from support.walls import SAWS

LAWS, KGF = LawBook({}, lambda _: None), 9.80665
BARE = FRAME | {"posts": {"section": [105, 105]}}


def rigid(*_):
    return Spring(math.inf, math.inf, math.inf)


def springs(strength, **frame):
    """Walls that yield at 1/100 rad, if they are 3 m high."""
    law = {"type": "slip", "stiffness": strength / 30, "yield_force": strength, "ultimate": 180}
    return {"frame": BARE | frame, "law": law}


def level(outline, weight, **keys):
    return storey(outline, weight=weight, height=3000, **keys)


def check(storeys, **types):
    return check_house(building(wall_types=types, storeys=storeys))


def one(rows, **keys):
    (found,) = [row for row in rows if keys.items() <= row.items()]
    return found


def test_a_bilinear_law_stays_as_it_is_and_a_curved_one_keeps_its_area():
    nail = in_shear(LAWS.find("N32-gypsum-12", ""))
    assert (nail.stiffness, nail.strength, nail.ultimate) == approx((127.2, 358, 14.62), rel=1e-3)
    nail, slips = in_shear(LAWS.find(Saws(**SAWS), "")), np.linspace(0, 12.5, 999)
    forces = (751 + 0.061 * 561 * slips) * (1 - np.exp(-561 * slips / 751))
    area = nail.strength * (nail.ultimate - nail.yields_at / 2)
    assert (nail.ultimate, area) == approx((12.5, np.trapezoid(forces, slips)), rel=2e-3)


def test_a_sheet_is_the_printed_nail_array_in_series_with_its_shear():
    grid = [(x, y) for x in range(0, 601, 150) for y in range(0, 1201, 150)]
    nails, law = [(x, y) for x, y in grid if x % 300 == 0 or y % 1200 == 0], "N50-plywood-12"
    sheet = sheet_spring(LAWS.find(law, ""), Sheathing(**SHEETS), nails)
    stiffness, moment = 4494457 * KGF * 10, 53366 * KGF * 10
    shearing = moment / (392 * 9 * 600 * 1200)
    assert (sheet.strength, sheet.yields_at) == approx(
        (moment, moment / stiffness + shearing), 2e-3
    )
    assert sheet.ultimate == approx(moment / stiffness * 1.463 / 0.32 + shearing, rel=2e-3)


def test_a_brace_follows_its_geometry():
    bay = brace_spring(Spring(100, 1000, 30), 3000, 4000)
    # A sway u stretches it by 0.6·u, and its force pushes sideways with 0.6 of itself.
    assert (bay.stiffness / 4000, bay.strength, bay.ultimate * 4000) == approx((36, 600, 50))


def test_posts_under_a_hanging_wall_are_overhanging_beams():
    panel, rigidity = Spring(1e30, 1e20, 1.0), 7e10
    bay = opening_spring([(panel, 900), (Spring(), 0)], 2800, rigidity, 4e6)
    assert 2800 / bay.stiffness == approx(1900**2 * 2800 / (3 * rigidity))
    assert (bay.strength, bay.ultimate) == approx((4e6 / 1900, bay.yields_at))
    # With a like spandrel, each half of the post is such a beam.
    bay = opening_spring([(panel, 900)] * 2, 2800, rigidity, 4e6)
    assert 2800 / bay.stiffness == approx(2 * 500**2 * 1400 / (3 * rigidity))
    weak = opening_spring([(Spring(1e8, 1e6, 0.05), 900)], 2800, 1e30, 1e20)
    assert (weak.yields_at, weak.strength, weak.ultimate) == approx((0.01, 1e6 / 2800, 0.05))


def test_a_floor_has_its_nails_its_rolling_joists_its_pitch_and_its_corner_braces():
    sheets = BOARDS["sheathing"] | {"fastener": "N50-plywood-12", "edge_distance": 0}
    keys = BOARDS | {"sheathing": sheets}
    # Seven nails on each of five joists.
    iy, ix = 14 * (455**2 + 910**2), 10 * (910 / 6) ** 2 * (1 + 4 + 9)
    flexibility = 910 * 1820 * (1 / ix + 1 / iy) / (1082 / 3.2) + 1 / (392 * 12)
    assert 1 / sheathing_per_area(LAWS, FloorType(**keys)).stiffness == approx(
        flexibility, rel=1e-3
    )
    flexibility += 105**2 * 455 / (460 * 45 * 105 * (45**2 + 105**2) / 12)
    roof = FloorType(**keys, for_checks={"joists_roll": True, "pitch": 0.75})
    assert sheathing_per_area(LAWS, roof).stiffness == approx(0.8**2 / flexibility, rel=1e-3)
    assert corner_braces(4, (2000, 4000), 1e11) == approx(1 / (1 / 1961.2e6 + 6000 / 24e11))


def test_twist_and_floor_shear_move_the_weak_line_farther():
    """Lines of 10 and 30 kN under equal weights shed 10 kN across 4 m."""
    lines = [
        ResistingLine(at, [Spring(100 * q, q, 0.02)], 5e4) for at, q in ((0, 1e4), (4000, 3e4))
    ]
    across = [ResistingLine(at, [Spring(3e6, 3e4, 1)]) for at in (0, 4000)]
    curve = storey_curve(lines, across, 3000, lambda *_: Spring(4e6, 2e4, 1))
    assert curve.twist == approx(-1e4 * 4000 / (2 * 1000 * 2000**2))
    # The strong line yields at 30 mm. The twist adds 20 mm at the other, and the floor 10 mm.
    assert curve.ratios == approx([60 / 45, 30 / 45])
    assert (curve.floor_demand, curve.cross_wall_demand) == approx((0.5, 1 / 3))
    shears = curve.shear(np.array([0.0075, 0.015, 0.0151, 0.031]))
    assert shears == approx([1e4 + 1.5e4, 4e4, 3e4, 0])


def _printed_lines(number, direction):
    with (SHARED / "reference/data/houses/howtec_example_wall_lines.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["direction"] == direction]
    for row in (row for row in rows if int(row["storey"]) == number):
        same = (r for r in rows if r["position_cm"] == row["position_cm"])
        weight = sum(float(r["level_weight_kgf"]) for r in same if int(r["storey"]) >= number)
        keys = "K_theta_kgf_cm_per_rad", "My_kgf_cm", "Ru_rad"
        spring = Spring(*(float(row[key] or 0) for key in keys)).times(1 / 280)
        assert spring.yields_at == approx(float(row["Ry_rad"] or 0), rel=1e-5)
        yield ResistingLine(float(row["position_cm"]), [spring], weight)


@needs_shared
def test_the_wall_lines_of_the_report():
    """In kgf and cm. The torque is the strength times the way from its centre to that of mass."""
    along, across = (list(_printed_lines(1, direction)) for direction in "XY")
    curve = storey_curve(along, across, 280, rigid)
    strengths = {136.5: 1235.1, 227.5: 98.1, 318.5: 639.6, 682.5: 906.8}
    stiffnesses = {136.5: 154.4, 273: 59.16, 409.5: 135.72, 864.5: 27.94}
    mass = np.average([e.at for e in along], weights=[e.weight for e in along])
    torque = sum(strength * (mass - at) for at, strength in strengths.items())
    centre = np.average(list(stiffnesses), weights=list(stiffnesses.values()))
    twisting = sum(stiffness * (at - centre) ** 2 for at, stiffness in stiffnesses.items())
    assert curve.twist == approx(torque / twisting, rel=2e-3)
    assert curve.shear(curve.corners(1 / 15)).max() == approx(sum(strengths.values()), rel=1e-4)
    # The first line to go is the front one, at its printed ultimate drift.
    last = 0.02211669 / curve.ratios[0]
    assert -np.diff(curve.shear(last * np.array([0.999, 1.001]))) == approx(1235.1, rel=1e-4)
    # Its base-shear coefficient of 0.2 is far too little for the level-2 earthquake.
    upper = storey_curve(list(_printed_lines(2, "X")), list(_printed_lines(2, "Y")), 280, rigid)
    push = pushed([curve.shear, upper.shear], [9811, 4687], [1, 1.3])
    assert push[1].max() / 14_498 == approx(2879.6 / 14_498 - 0.0175, abs=0.004)
    assert peak_drifts(*push, [9811, 4687], [2800, 2800], "level-2") is None


def test_the_peak_drift_of_one_mass_meets_the_reduced_spectrum():
    drifts = np.linspace(0, 1 / 15, 2001)
    shears = np.minimum(50 * drifts, 0.5)
    (drift,) = peak_drifts(drifts[None], shears, [1.0], [1000], "level-2")
    # On the plateau, 8 m/s² times 1.5/(1 + 10h) must fall to 0.5 g.
    damping = (8 / 9.80665 * 1.5 / 0.5 - 1) / 10
    assert drift == approx(0.01 / (1 - (damping - 0.05) / 0.2) ** 2, rel=0.01)


def test_two_elastic_storeys_are_one_mass_of_their_shape():
    def stiff(drifts):
        return 1000 * drifts

    push = pushed([stiff, stiff], [1.0, 1.0], [1.0, 1.0])
    found = peak_drifts(*push, [1.0, 1.0], [3000, 3000], [(0, 5), (10, 5)])
    # The floors move as 2 to 3, so 25/26 of the mass takes part.
    assert found == approx(np.array([2, 1]) * 25 / 26 * 5 / 9.80665 / 1000, rel=0.005)


def test_the_ground_amplifies_the_spectrum():
    for ground, long in ((1, 1.35), (2, 2.025), (3, 2.7)):
        found = np.interp([0.4, 2], *np.transpose(surface_spectrum(ground)))
        assert found == approx([1.5 * 8, long * 2.56])


def test_a_wall_carries_only_what_its_post_holds_down():
    plan, types = rectangle(2000, 2000), {"wall": springs(50_000, joints={"pull_out": "CP-T"})}
    held = level(plan, 40_000, hold_downs={"at": [0, 0], "law": "S-HD20"})
    rows = check([held], **types)["house_model"]["storeys"]
    # Each post has 10 kN of roof and a plate of 6.89 kN, at a lever of 2 m to 3 m.
    assert one(rows, direction="x", sense=-1)["strength_N"] == approx(2 * 16_890 * 2 / 3)
    assert one(rows, direction="x", sense=1)["strength_N"] == approx((2 * 16_890 + 30_000) * 2 / 3)


def test_the_storey_above_uses_up_part_of_the_holding_down():
    types = {"wall": springs(50_000, joints={"pull_out": "CP-T"})}
    report = check([level(rectangle(2000, 2000), 40_000)] * 2, **types)
    upper_share = report["levels"][1]["Ai"] / 2
    found = one(report["house_model"]["storeys"], storey=1, direction="y", sense=1)
    assert found["strength_N"] * 3 * (1 + upper_share) == approx(2 * 26_890 * 2)


@pytest.mark.parametrize("strength", [2000, 20_000])
def test_a_wall_on_a_beam(strength):
    """It stands on the first half of a span of 4 m, so one of its posts is at the middle."""
    lower, upper = level(rectangle(4000, 4000), 1.0), level(rectangle(4000, 4000), 1.0)
    lower["walls"][0]["openings"] = {"y": [0, 2000]}
    lower["walls"][0]["type"] = "bare"
    upper["walls"][0] |= {"end": [2000, 0], "type": "light"}
    types = {"wall": springs(1e4), "light": springs(strength), "bare": {"frame": BARE}}
    found = one(check([lower, upper], **types)["house_model"]["walls"], wall="wall 2-1")
    force = strength * 3000 / 2000
    share = min(timber.BENDING * 105 * 180**2 / 6 / (force * 4000 / 4), 1)
    assert found["beam_share"] == approx([share] * 2, rel=1e-3)
    sag = force * 4000**3 / (48 * 6900 * 105 * 180**3 / 12)
    assert found["added_drift_rad"] == approx([sag / 2000] * 2)


def _partial(wing):
    lower = level(rectangle(4000 + wing, 4000), "2 kN/m2")
    lower["walls"].append({"start": [4000, 0], "end": [4000, 4000], "type": "wall"})
    return check([lower, level(rectangle(4000, 4000), 20_000)], wall=springs(30_000))["summation"]


def test_the_core_and_the_wing_stand_alone():
    rows = [row for row in _partial(3000) if (row["direction"], row["sense"]) == ("y", 1)]
    whole, core, wing, _ = rows
    assert [row["zone"] for row in rows] == ["whole", "core", "wing", "whole"]
    assert (whole["weight_N"], core["weight_N"]) == approx((76_000, 8 * 5500 + 20_000))
    assert (wing["weight_N"], wing["lines_mm"]) == (approx(8 * 2000), [7000])
    assert core["shear_at_1/90_N"] == approx(60_000 - 64_000 / 90)
    assert core["shear_at_1/20_N"] == approx(60_000 - 64_000 / 20)
    assert {row["zone"] for row in _partial(1500)} == {"whole"}


def test_half_of_a_long_house_fails_where_the_whole_passes():
    house = level(rectangle(18_000, 4000), 180_000, types=("wall", "weak", "wall", "wall"))
    house["walls"].append({"start": [8000, 0], "end": [8000, 4000], "type": "weak"})
    rows = check([house], wall=springs(180_000), weak=springs(8000))["summation"]
    whole, near, far = (row for row in rows if (row["direction"], row["sense"]) == ("y", 1))
    assert (near["lines_mm"], far["lines_mm"]) == ([0, 8000], [8000, 18_000])
    assert (near["weight_N"], far["weight_N"]) == approx((80_000, 100_000))
    assert [row["verdict"] for row in (whole, near, far)] == ["pass", "pass", "fail"]


def test_a_turned_house_has_the_same_curves():
    wall = {"frame": FRAME | {"joints": {"pull_out": "CP-T"}}, "sheathing": SHEETS, "weight": 5e-4}
    storeys = [storey(rectangle(3640, 1820), floor="boards"), storey(rectangle(1820, 1820))]
    storeys[0]["walls"][0]["openings"] = {"x": [910, 1820], "y": [910, 1820]}
    keys = changed(BOX, wall_types={"wall": wall}, storeys=storeys)
    given, turned = (
        check_house(building(each))["house_model"]["storeys"]
        for each in (keys, moved(keys, [[0, 1], [-1, 0]]))
    )
    assert len(given) == 8
    for row in given:
        direction, sense = ("y", -row["sense"]) if row["direction"] == "x" else ("x", row["sense"])
        other = one(turned, storey=row["storey"], direction=direction, sense=sense)
        for key in ("peak_N", "stiffness_N_per_rad", "floor_demand"):
            assert row[key] == approx(other[key], rel=1e-4)


def test_a_nail_that_never_yields_leaves_only_the_statutory_checks():
    nail = {"type": "elastic", "stiffness": 500}
    report = check_house(building(wall_types__wall__sheathing__fastener=nail))
    assert "wall_types.wall.sheathing[1].fastener" in report["notes"][-1]["text"]
    assert report["verdicts"]["house_model"] == report["verdicts"]["summation"] == "not covered"


def test_a_beam_that_ends_on_walls_supports_those_that_cross_it_on_a_longer_span():
    storeys = [
        storey(rectangle(7280, 5460), weight=1000),
        storey(rectangle(x=1820, y=910), weight=1000),
    ]
    rows = check_house(building(storeys=storeys))["house_model"]["walls"]
    assert max(row["beam_share"][0] for row in rows if row["wall"] == "wall 2-1") > 0.5


def test_a_mud_wall_is_no_stronger_than_the_joints_at_its_heads():
    plate = {"type": "slip", "stiffness": 2500, "yield_force": 3000, "hardening": 0.0}
    frame = FRAME | {
        "posts": {"section": [105, 105], "foot": "pinned", "head": {"pull_out": plate}}
    }
    types = {"wall": {"frame": frame, "mud": {"base_coat": 30, "middle_coat": 25}}}
    house = building(wall_types=types, storeys=[storey(rectangle(1820, 1820), weight=4000)])
    strength = check_house(house)["house_model"]["storeys"][0]["strength_N"]
    assert strength == approx(2 * (3000 + 4000 / 4) * 1820 / 2730, rel=0.01)
