"""Any wall is framed as a carpenter would frame it."""

from itertools import combinations

import pytest
import shapely
from pytest import approx

import woodfem
from woodfem.design.houses.check import check_house
from woodfem.parts.walls.layout import lay_out_wall
from woodfem.structures.kinds import build

from support.buildings import BOX, SHEETS, building, rectangle, storey
from support.random_walls import box_around, random_wall
from support.tools import changed, command, finished, write_model
from support.walls import BENCHMARK, US_WALL

LIGHT = changed(US_WALL, length=4000, hold_downs=None, frame__posts__at=[0, 4000])
DOOR = {"x": [1300, 2300], "y": [0, 2050]}


def layout_of(base, **changes):
    return lay_out_wall(woodfem.SheathedWall(**changed(base, **changes)))


def added(layout, what):
    return [m for m, origin in layout.members.items() if origin.added and origin.added.what == what]


def shape(box):
    return shapely.box(box[0], box[2], box[1], box[3])


def check_framing(keys):
    """Holds a layout to geometry alone."""
    layout = layout_of(keys)
    for given, built in zip(keys["openings"], layout.openings, strict=True):
        assert [*given["x"], *given["y"]] == approx(list(built), abs=215)
    for one, other in combinations(layout.whole_uprights(), 2):
        assert abs(one.line.at - other.line.at) > min(one.width, other.width) / 2
    holes = shapely.union_all([shape(each) for each in layout.openings])
    cells = [shape(cell) for sheet in layout.sheets for cell in sheet.region.cells()]
    covered = shapely.union_all(cells)
    assert covered.area == approx(sum(cell.area for cell in cells))
    assert covered.intersection(holes).area < 2 * keys["length"]
    # Sheets may stop once they lap the top beam.
    beam = layout.beams[-1].width / 2
    solid = shape([0, keys["length"], 0, keys["height"] - beam]).difference(holes)
    assert solid.difference(covered).area < 4 * keys["length"]
    longest = max(layout.keys.sheathing[0].sheet)
    for sheet in layout.sheets:
        left, right, bottom, top = sheet.region.bounds
        assert max(right - left, top - bottom) < longest + 70
        inner = shapely.union_all([shape(cell) for cell in sheet.region.cells()]).buffer(-20)
        nails = shapely.MultiPoint([nail.point for nail in sheet.nails])
        for point in shapely.points(shapely.get_coordinates(inner.segmentize(50))):
            assert nails.distance(point) < 125, f"an edge of {sheet} is not nailed"
        assert all(nail.member.covers(nail.point) for nail in sheet.nails)


@pytest.mark.parametrize(
    "first", [0, *(pytest.param(each, marks=pytest.mark.slow) for each in range(100, 1000, 100))]
)
def test_no_wall_is_refused(first):
    for seed in range(first, first + 100):
        keys = random_wall(seed)
        check_framing(keys)
        if first or seed < 10:
            build(woodfem.SheathedWall(**keys))
        if seed % (5 if first else 25) == 0:
            build(woodfem.Building(**box_around(keys)))


def test_a_door_gets_king_and_jack_studs_a_header_and_cripples():
    layout = layout_of(LIGHT, openings=DOOR, height=2700)
    assert [(m.line.at, m.width) for m in added(layout, "king and jack stud")] == [
        (1300, approx(76.2)),
        (2300, approx(76.2)),
    ]
    (header,) = added(layout, "header")
    assert (header.line.at, header.line.start, header.line.end) == (2050, 1300, 2300)
    assert header.width >= 1000 / 12
    cripples = [m.line for m in layout.members if m.line.upright and 1300 < m.line.at < 2300]
    assert [(round(line.at), line.start) for line in cripples] == [(1626, 2050), (2032, 2050)]


def test_a_wall_that_could_be_built_keeps_its_framing():
    layout = layout_of(LIGHT, openings=DOOR)
    assert layout.is_as_written
    assert [m.width for m in added(layout, "stud")] == approx([38.1, 38.1])


def test_a_storey_taller_than_its_sheets_gets_blocking_unless_it_is_unblocked():
    tall = changed(LIGHT, height="10 ft")
    assert {round(m.line.at, 1) for m in added(layout_of(tall), "blocking")} == {2438.4}
    assert not added(
        layout_of(tall, sheathing__unblocked=True, sheathing__sheet=[1000, 2438.4]), "blocking"
    )


def test_added_members_act_as_if_they_had_been_written():
    """Without studs, the joints of its sheets fall on nothing."""
    bare = changed(
        BENCHMARK, frame__posts__at=[0, 2440], sheathing__spacing__field="none", height=3000
    )
    full = changed(
        bare, frame__studs__at=[610, 1220, 1830], frame__blocking={"section": [38, 89], "at": 2440}
    )
    for keys in (bare, full):
        keys["frame"]["construction"] = "light-frame"
    found, expected = (finished(woodfem.SheathedWall(**keys)) for keys in (bare, full))
    assert found.curve.force == approx(expected.curve.force, rel=1e-6)
    assert "A stud is added at x = 1220, behind the edge of a sheet." in found.assumptions
    assert "Blocking is added at y = 2440, behind the edge of a sheet." in found.assumptions
    assert "added framing" in found.fields.members.sets
    assert "added_framing" not in expected.details
    stud = next(row for row in found.details["added_framing"] if row["kind"] == "stud")
    assert (stud["start"], stud["end"]) == ([1220, 0], [1220, 3000])


@pytest.mark.parametrize("length", [1880, 2780, 2800, 3700])
def test_an_odd_length_leaves_no_sliver(length):
    frame = BOX["wall_types"]["wall"]["frame"] | {"studs": {"section": [45, 105], "spacing": 455}}
    layout = layout_of({"length": length, "height": 2730, "frame": frame, "sheathing": SHEETS})
    widths = [sheet.region.bounds.right - sheet.region.bounds.left for sheet in layout.sheets]
    assert min(widths) >= 300
    assert max(widths) <= 910 + 34
    assert sum(widths) == approx(length)


def test_a_box_with_a_wide_door_is_run_and_designed():
    level = storey()
    level["walls"][0]["openings"] = {"x": [455, 3185], "y": [0, 2000]}
    box = building(storeys=[level], analysis={"type": "pushover", "to": 2})
    assert any("In wall 1-1" in each for each in finished(box, curve_only=True).assumptions)
    assert check_house(box)["storeys"]


def test_a_listed_stud_stays_and_the_opening_says_that_it_moved():
    wall = woodfem.SheathedWall(**changed(BENCHMARK, openings={"x": [629, 1201], "y": [0, 2000]}))
    assert lay_out_wall(wall).openings[0][:2] == (610, 1220)
    assert any("x = 629" in each and "x = 610 serves" in each for each in build(wall)[0].warnings)


def _in_the_doorway(model):
    """The beams and the bolts that lie along the floor of the door."""
    position = model.nodes.position
    is_there = (abs(position[:, 1:]).max(axis=1) < 1) & (abs(position[:, 0] - 1800) < 495)
    middles = position[model.beams.nodes].mean(axis=1)
    spans = (abs(middles[:, 1:]).max(axis=1) < 1) & (abs(middles[:, 0] - 1800) < 495)
    return int(is_there.sum() + spans.sum())


def test_no_plate_or_bolt_lies_in_the_doorway_of_a_light_frame():
    bolted = changed(LIGHT, openings=DOOR, frame__sill__anchorage={"bolts": [300, 1000, 1800]})
    model, _ = build(woodfem.SheathedWall(**bolted))
    assert _in_the_doorway(model) == 0
    assert any("no anchor bolt at x = 1800" in each for each in model.warnings)
    assert any("bolts are added at x = 2725, 3575" in each for each in model.warnings)
    posts = changed(bolted, frame__construction="post-and-beam", openings__x=[1219.2, 2438.4])
    assert _in_the_doorway(build(woodfem.SheathedWall(**posts))[0]) > 0


@pytest.mark.parametrize("anchors", [{}, {"anchors": {"spacing": 600}}])
def test_nor_does_one_in_a_building(anchors):
    frame = changed(LIGHT["frame"], posts__at=None)
    level = storey(rectangle(4000, 2438.4))
    level["walls"][0]["openings"] = DOOR
    kind = {"frame": frame, "sheathing": LIGHT["sheathing"]} | anchors
    assert _in_the_doorway(build(building(wall_types={"wall": kind}, storeys=[level]))[0]) == 0


def test_a_door_at_the_end_of_a_bolted_wall_leaves_its_jamb_a_stub():
    keys = changed(
        LIGHT,
        openings={"x": [0, 900], "y": [0, 2050]},
        frame__sill__anchorage={"bolts": [1200, 3700]},
    )
    assert finished(woodfem.SheathedWall(**keys)).peak_force > 0


FAULTY = changed(
    BENCHMARK,
    openings=[{"x": [610, 1830], "y": [900, 2000]}, {"x": [2000, 2600], "y": [0, 500]}],
    hold_downs={"at": [100], "law": "S-HD20"},
)


def test_every_fault_is_given_at_once():
    with pytest.raises(woodfem.InputError) as caught:
        build(woodfem.SheathedWall(**FAULTY))
    lines = str(caught.value).splitlines()
    assert [line.split(": ")[index] for index, line in zip((0, 1, 1), lines, strict=True)] == [
        "openings[2].x",
        "frame.posts",
        "hold_downs[1].at",
    ]


def test_the_faults_of_a_building_name_each_wall_as_it_is_written():
    level = storey()
    level["walls"][0]["openings"] = {"x": [3000, 4000], "y": [0, 2000]}
    level["walls"][2] |= {"openings": {"x": [910, 2730], "y": [0, 2000]}, "posts": [1500]}
    with pytest.raises(woodfem.InputError) as caught:
        build(building(storeys=[level]))
    assert caught.value.key == "storeys[1].walls[1].openings[1].x"
    assert "Fault 2: storeys[1].walls[3].posts[1]: in wall 1-3" in str(caught.value)


@pytest.mark.parametrize(("verb", "drawing"), [("check", "wall.png"), ("run", "wall-faults.png")])
def test_a_wall_that_cannot_be_built_is_drawn(tmp_path, verb, drawing):
    write_model(tmp_path / "wall.toml", FAULTY)
    done = command(verb, "wall.toml", cwd=tmp_path)
    assert done.returncode == 2
    assert f"It is drawn in {drawing}." in done.stderr
    assert (tmp_path / drawing).stat().st_size > 5000
