"""Hold-downs, rods and shared posts of a building, against statics."""

import itertools

import pytest
from pytest import approx

from woodfem.design.houses.check import check_house
from woodfem.structures.kinds import build

from support.buildings import (
    FRAME,
    HEIGHT,
    NUDGE,
    SHEETS,
    STIFF,
    building,
    rectangle,
    spring,
    storey,
)
from support.tools import finished, periods

ELASTIC = {"type": "gap", "stiffness": 2000}
LIGHT = FRAME | {"construction": "light-frame", "studs": {"section": [38, 89], "spacing": 455}}
LIGHT |= {"posts": {"section": [76, 89]}, "joints": {}}
SIDE = 1820


def ties(result, kind):
    return [row for row in result.details["building"]["ties"] if row["kind"] == kind]


def light_box(storeys=1, **keys):
    """Its sheets are not nailed to the sill, so that only its hardware holds it down."""
    sheets = SHEETS | {"spacing": {"edge": 150, "field": 300, "bottom": "none"}}
    level = storey(rectangle(SIDE, SIDE), weight=200, **keys)
    types = {"wall": {"frame": LIGHT, "sheathing": sheets}}
    push = {"type": "pushover", "to": 30, "step": 5}
    return building(wall_types=types, storeys=[level] * storeys, analysis=push, p_delta=False)


@pytest.mark.parametrize(
    ("at", "count"), [("corners", 4), (rectangle(SIDE, SIDE), 4), ("wall ends", 8)]
)
def test_hold_downs_take_the_whole_overturning(at, count):
    result = finished(light_box(hold_downs={"at": at, "law": ELASTIC}), curve_only=True)
    found = ties(result, "hold-down")
    assert len(found) == count
    uplift = result.peak_force * HEIGHT / SIDE
    assert sum(row["peak_tension_N"] for row in found if row["at"][0] == 0) == approx(
        uplift, rel=0.1
    )


def test_one_hold_down_grips_both_walls_of_a_corner():
    box = light_box(hold_downs={"at": "corners", "law": ELASTIC})
    loose = {"law": {"type": "elastic", "stiffness": 0.01}}
    along_x, along_y = (
        finished(box.replace(load_direction=way, corner_nails=loose), curve_only=True).peak_force
        for way in "xy"
    )
    assert along_x == approx(along_y, rel=1e-3)


def test_a_hold_down_shows_what_its_maker_allows():
    result = finished(light_box(hold_downs={"at": "corners", "law": "HDU5"}), curve_only=True)
    # Simpson Strong-Tie lists 5,645 lb for the HDU5 in Douglas fir.
    assert result.details["tie_allowable_N"]["hold-down 1-1"] == approx(5645 * 4.448, rel=0.01)


def _held_by_wall(offset, sign=1):
    """The tension in the lifting hold-downs of two rigid spring walls, for each N of shear."""
    kind = {"frame": STIFF | {"joints": {}}, "law": {"type": "elastic", "stiffness": 1e6}}
    level = storey(rectangle(SIDE, SIDE), weight=200)
    for wall in level["walls"][::2]:
        wall["hold_downs"] = {"at": "ends", "law": ELASTIC, "offset": offset}
    push = NUDGE | {"to": 10 * sign, "step": 10}
    box = building(wall_types={"wall": kind}, storeys=[level], analysis=push, p_delta=False)
    result = finished(box)
    table = result.fields.connectors
    rows = table.sets["hold-downs"]
    lifted = rows[table.force[-1, rows, 0].argmax()]
    bolt = result.fields.nodes.position[table.nodes[lifted, 1]]
    return table.force[-1, rows, 0].sum() / abs(result.curve.force[-1]), bolt[0]


@pytest.mark.parametrize(("sign", "bolt"), [(1, 200), (-1, SIDE - 200)])
def test_a_bolt_lies_inside_its_wall_whichever_way_that_is_drawn(sign, bolt):
    """The two walls are drawn opposite ways. The post turns with its wall, about the far post."""
    tension, x = _held_by_wall(200, sign)
    assert x == approx(bolt)
    # The bolt beside that post lifts a little too.
    levers = SIDE - 200, 200
    assert tension == approx(HEIGHT * sum(levers) / sum(each**2 for each in levers), rel=0.01)


def test_two_walls_that_ask_for_one_hold_down_on_their_post_get_one():
    level = storey()
    for wall in level["walls"]:
        wall["hold_downs"] = {"at": "ends", "law": "S-HD20"}
    level["walls"][0]["hold_downs"]["rating"] = "15 kN"
    model, _ = build(building(storeys=[level]))
    assert len(model.connectors.sets["hold-downs"]) == 4


def test_a_continuous_rod_carries_the_overturning_of_each_storey():
    kind = {"frame": STIFF | {"joints": {}}, "law": {"type": "elastic", "stiffness": 5000}}
    level = storey(rectangle(SIDE, SIDE), weight=200)
    box = building(
        wall_types={"wall": kind},
        storeys=[level, level],
        continuous_rods={"at": "corners", "diameter": [20, 12]},
        load_pattern="top",
        p_delta=False,
        analysis=NUDGE | {"to": 30, "step": 10},
    )
    result = finished(box, curve_only=True)
    for number, levers in ((1, 2), (2, 1)):
        rods = [row["peak_tension_N"] for row in ties(result, "tie-rod") if row["storey"] == number]
        assert sum(rods) == approx(result.peak_force * levers * HEIGHT / SIDE, rel=0.02)


def _two_types(order, weak="CP-T", strong="S-HD25"):
    types = {
        name: {
            "frame": FRAME | {"joints": {"pull_out": law}},
            "sheathing": SHEETS | {"spacing": 75},
        }
        for name, law in (("weak", weak), ("strong", strong))
    }
    level = storey(rectangle(910, 1820), types=("weak", "strong"), weight=1000)
    level["walls"] = [level["walls"][index] for index in order]
    return building(wall_types=types, storeys=[level], analysis={"type": "pushover", "to": 120})


def test_a_shared_post_has_the_weaker_joint_in_any_order():
    all_weak = finished(_two_types(range(4), strong="CP-T"), curve_only=True)
    assert not any("different joints" in each for each in all_weak.warnings)
    for order in ((0, 1, 2, 3), (1, 3, 0, 2)):
        result = finished(_two_types(order), curve_only=True)
        corners = [row for row in ties(result, "post") if row["at"][1] in (0, 1820)]
        assert {row["capacity_N"] for row in corners} == {ties(all_weak, "post")[0]["capacity_N"]}
        assert any(
            "weaker in tension is used, which is that of 'weak'" in w for w in result.warnings
        )


def test_the_design_checks_give_a_shared_post_the_weaker_joint_too():
    for order in itertools.islice(itertools.permutations(range(4)), 0, 24, 7):
        posts = check_house(_two_types(order))["posts"]
        assert {row["foot"]["hardware"] for row in posts if row["at"] == [0, 0]} == {"CP-T"}


def test_any_table_of_posts_may_give_the_end_of_a_wall():
    """A post that is fixed at both ends sways with a stiffness of 12·E·I/h³."""

    def period(second):
        posts = [{"section": [100, 100], "at": [0]}, {"section": [second, 100], "at": [910]}]
        beam = {"section": [1000, 1000], "E": 1e7}
        frame = {"E": 10_000, "joints": "rigid", "sill": beam, "top_beam": beam, "posts": posts}
        walls = [
            {"start": start, "end": end, "type": "wall"}
            for start, end in (
                *(([1000, y], [1910, y]) for y in (0, 3640)),
                *(([x, 1000], [x, 1910]) for x in (0, 3640)),
            )
        ]
        level = storey(weight=2000) | {"walls": walls}
        modes = {"type": "modes"}
        return periods(
            building(
                wall_types={"wall": {"frame": frame}},
                storeys=[level],
                analysis=modes,
                p_delta=False,
            )
        )[0]

    assert period(50) / period(100) == approx((2 / (1 + 0.5**3)) ** 0.5, rel=0.02)


def test_a_table_that_places_nothing_is_warned_of():
    frame = FRAME | {"studs": [{"section": [45, 105], "at": [455, 5000]}, {"section": [30, 105]}]}
    model, _ = build(building(wall_types__wall__frame=frame))
    assert any("studs[1] places nothing at x = 5000" in each for each in model.warnings)
    assert any("studs[2] has neither" in each for each in model.warnings)
    assert not any("455" in each for each in model.warnings)


@pytest.mark.parametrize(("inner_walls", "rows"), [([], 4), ([[[1820, 0], [910, -910]]], 5)])
def test_it_takes_a_row_of_nails_to_join_each_further_stud_at_a_corner(inner_walls, rows):
    level = storey(rectangle(SIDE, SIDE))
    level["walls"] += [{"start": a, "end": b, "type": "bare"} for a, b in inner_walls]
    types = {
        "wall": {"frame": LIGHT, "sheathing": SHEETS},
        "bare": {"frame": LIGHT | {"joints": "rigid"}},
    }
    nails = {"law": {"type": "elastic", "stiffness": 500}, "spacing": 273}
    model, _ = build(building(wall_types=types, storeys=[level], corner_nails=nails))
    laws = model.connectors.springs[model.connectors.sets["corner nails"], 0]
    assert sum(model.laws[each].stiffness for each in laws) == approx(rows * 10 * 500, rel=1e-3)


@pytest.mark.parametrize("direction", ["x", "y"])
def test_a_shared_post_rocks_on_its_edge_in_both_planes(direction):
    """Rigid posts of width b resist with W·b/h once they stand on their edges at both ends. Until
    then each has the bearing of one post, which sinks by N/k at each end."""
    bearing = {"type": "bearing", "stiffness": 2e5}
    frame = STIFF | {"joints": {"rocking": True, "bearing": bearing}}
    push = {"type": "pushover", "to": 60, "step": 10}
    box = building(
        wall_types={"wall": {"frame": frame}},
        load_direction=direction,
        p_delta=False,
        analysis=push,
    )
    result = finished(box)
    assert result.curve.force[-1] == approx(60_000 * 105 / HEIGHT, rel=0.02)
    sunk = -result.fields.nodes.displacement[0, :, 2].min()
    assert sunk == approx(2 * 15_000 / 2e5, rel=0.02)


def test_a_feeble_hold_down_does_not_tie_the_walls_of_a_corner_together():
    loose = {"law": {"type": "elastic", "stiffness": 0.01}}
    anchored = {"frame": LIGHT | {"joints": {"pull_out": ELASTIC}}, "sheathing": SHEETS}
    peaks = []
    for hold_downs in ([], {"at": "corners", "law": {"type": "gap", "stiffness": 1}}):
        box = light_box(hold_downs=hold_downs)
        box = box.replace(wall_types={"wall": anchored}, corner_nails=loose)
        peaks.append(finished(box, curve_only=True).peak_force)
    assert peaks[1] == approx(peaks[0], rel=2e-3)


def _upstairs_tensions(order, lower, hold_downs):
    """Two rigid storeys of spring walls. The two upper walls along x have their own hold-downs."""
    types = {"upper": spring(1e5, joints={}), "lower": lower}
    storeys = [storey(rectangle(SIDE, SIDE), (name,), weight=200) for name in ("lower", "upper")]
    storeys[0]["hold_downs"] = {"at": "wall ends", "law": ELASTIC}
    for wall in storeys[1]["walls"][::2]:
        wall["hold_downs"] = hold_downs
    for level in storeys:
        level["walls"] = [level["walls"][index] for index in order]
    push = NUDGE | {"to": 30, "step": 10}
    result = finished(building(wall_types=types, storeys=storeys, analysis=push), curve_only=True)
    return [result.peak_force, *sorted(row["peak_tension_N"] for row in ties(result, "hold-down"))]


@pytest.mark.parametrize("offset", [0, 150])
@pytest.mark.parametrize("construction", ["post-and-beam", "light-frame"])
def test_a_hold_down_upstairs_does_not_hang_on_the_order_of_walls(construction, offset):
    lower = spring(1e5, joints={}, construction=construction)
    own = {"at": "ends", "law": ELASTIC, "offset": offset}
    one, other = (_upstairs_tensions(order, lower, own) for order in ((0, 2, 1, 3), (1, 3, 0, 2)))
    assert other == approx(one, abs=0.002 * one[0])


def test_two_walls_that_ask_for_one_rod_get_one():
    level = storey()
    for wall in level["walls"]:
        wall["tie_rods"] = {"at": [0, 3640], "diameter": 16}
    assert len(build(building(storeys=[level]))[0].connectors.sets["tie-rods"]) == 4


@pytest.mark.parametrize(("short_by", "offset"), [(0, 200), (40, 0), (40, 70)])
def test_a_hold_down_upstairs_reaches_a_post_beside_it_and_keeps_the_moment(short_by, offset):
    """Below, the posts under the windward hold-downs belong only to the wall across."""
    types = {"wall": spring(1e5, joints={})}
    storeys = [storey(rectangle(SIDE, SIDE), weight=200) for _ in range(2)]
    storeys[0]["hold_downs"] = {"at": "corners", "law": ELASTIC}
    for lower, upper, y in zip(*(each["walls"][::2] for each in storeys), (0, SIDE), strict=True):
        lower |= {"start": [900, y], "end": [SIDE, y]}
        upper |= {"start": [short_by, y], "end": [SIDE, y]}
        upper["hold_downs"] = {"at": 0, "law": ELASTIC, "offset": offset}
    storeys[0]["beams"] = [
        {"start": [0, y], "end": [SIDE, y], "section": [600, 105]} for y in (0, SIDE)
    ]
    push = NUDGE | {"to": 30, "step": 10}
    box = building(
        wall_types=types, storeys=storeys, analysis=push, load_pattern="top", p_delta=False
    )
    result = finished(box)
    assert not any("bolted to the beam" in each for each in result.warnings)
    nodes = result.fields.nodes
    moment = nodes.reaction[-1, :, 2] @ (nodes.position[:, 0] - SIDE / 2)
    moment -= nodes.reaction_moment[-1, :, 1].sum()
    assert moment == approx(result.peak_force * 2 * HEIGHT, rel=0.003)


@pytest.mark.parametrize("shift", [-60, 60])
def test_a_post_that_stands_near_does_not_prise_the_hold_down_above(shift):
    """The storey below sways far, and its posts lean with it."""
    types = {"soft": spring(100, joints={}), "stiff": spring(1e5, joints={})}
    lower = storey(rectangle(SIDE, SIDE), ("soft",), weight=200)
    lower["hold_downs"] = {"at": "corners", "law": ELASTIC}
    upper = storey(rectangle(SIDE, SIDE), ("stiff",), weight=200)
    for level, start in ((lower, 300), (upper, 300 + shift)):
        level["walls"][::2] = [
            level["walls"][0] | {"start": [start, y], "end": [SIDE, y]} for y in (0, SIDE)
        ]
        for wall in level["walls"][::2]:
            wall["hold_downs"] = {"at": 0, "law": ELASTIC}
    push = NUDGE | {"to": 60, "step": 10}
    box = building(
        wall_types=types, storeys=[lower, upper], analysis=push, load_pattern="top", p_delta=False
    )
    result = finished(box, curve_only=True)
    tension = sum(row["peak_tension_N"] for row in ties(result, "hold-down") if row["storey"] == 2)
    assert tension == approx(result.peak_force * HEIGHT / (SIDE - 300 - shift), rel=0.03)


def test_two_tables_that_hold_one_post_are_warned_of():
    tables = [{"at": at, "law": "S-HD20"} for at in ("corners", "wall ends")]
    model, _ = build(building(storeys=[storey(hold_downs=tables)]))
    assert any("hold down the same post" in each for each in model.warnings)
