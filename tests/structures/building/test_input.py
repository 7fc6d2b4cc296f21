"""What a building's file may say, and what is refused."""

import re
import subprocess
import sys

import openpyxl
import pytest

import woodfem
from woodfem.structures.kinds import build

from support.buildings import (
    BOX,
    FRAME,
    NUDGE,
    SIDE,
    building,
    rectangle,
    round_about,
    spring,
    storey,
)
from support.tools import SHARED, changed, finished, needs_shared, write_model

WALLS = round_about(rectangle(), "wall")


def wall(start, end, **keys):
    return {"start": start, "end": end, "type": "wall"} | keys


def floor(outline, **keys):
    return {"outline": outline, "type": "rigid", "weight": 5000} | keys


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"walls": [*WALLS, wall([1820, 0], [910, 0])]},
            r"walls\[5\]: wall 1-5, from \(1820, 0\) to \(910, 0\), overlaps wall 1-1.* 910 mm",
        ),
        ({"walls": [*WALLS, wall([0, 30], [910, 30])]}, "overlaps wall 1-1"),
        (
            {"walls": WALLS[::2]},
            r"walls: storey 1 has no wall that resists along y under floor 1-1",
        ),
        ({"walls": WALLS[:2]}, r"nothing stops floor 1-1, at \(1820, 1820\), from twisting"),
        (
            {"floors": floor(rectangle(SIDE + 3000, SIDE + 3000, -1500, -1500))},
            r"floors\[1\]: nothing holds up floor 1-1 and the beam from .* at \(",
        ),
        ({"floors": [floor(rectangle()), floor(rectangle(910, 910))]}, "overlaps floor 1-1 at"),
        ({"floors": floor([[0, 0], [SIDE, SIDE], [SIDE, 0], [0, SIDE]])}, "crosses itself"),
        ({"floors": floor(rectangle(), holes=rectangle(x=910))}, r"holes\[1\]: it reaches outside"),
        ({"floors": floor(rectangle(), weight="2 kN/m")}, "weight: write a force"),
        ({"floors": floor(rectangle(), type="board")}, "Did you mean 'boards'"),
        ({"walls": [wall([0, 0], [3.64, 0])]}, "only 3.64 mm long"),
        ({"walls": [*WALLS[1:], wall([0, 0], [SIDE, 0], braces="rising")]}, "Add wall_types.wall"),
        (
            {"walls": [*WALLS[1:], wall([0, 0], [SIDE, 0], openings={"y": [0, 2900]})]},
            r"walls\[4\].openings\[1\].y: 2900 mm is outside",
        ),
        ({"hold_downs": {"at": [100, 0], "law": "S-HD25"}}, r"The nearest is at \(0, 0\)"),
        ({"hold_downs": {"at": "corner", "law": "S-HD25"}}, 'write "corners"'),
        ({"posts": {"at": [900, 900], "section": [105, 105]}}, r"no wall or beam at \(900, 900\)"),
    ],
)
def test_a_bad_plan_is_refused_by_name_and_place(keys, words):
    with pytest.raises(woodfem.InputError, match=words):
        build(building(storeys=[storey(**keys)]))


def test_a_fault_of_a_type_names_the_type_and_the_wall():
    with pytest.raises(woodfem.InputError, match=r"sheathing\[1\].nails\[1\]: in wall 1-1"):
        build(building(wall_types__wall__sheathing__nails=[[300, 300]]))
    with pytest.raises(woodfem.InputError, match=r"wall_types.wall.weight: .* N/mm²"):
        building(wall_types__wall__weight=0.88)


def test_walls_that_just_miss_each_other_are_warned_of():
    walls = [*WALLS, wall([1820, 52], [1820, 962])]
    model, _ = build(building(wall_types={"wall": spring(1e3)}, storeys=[storey(walls=walls)]))
    assert any("wall 1-5" in text and "just misses wall 1-1" in text for text in model.warnings)


def test_corners_are_the_outer_ones_and_wall_ends_leave_out_doorways():
    outline = [[0, 0], [SIDE, 0], [SIDE, 1820], [1820, 1820], [1820, SIDE], [0, SIDE]]
    walls = round_about(outline, "wall")
    walls[:1] = [wall([0, 0], [910, 0]), wall([2730, 0], [SIDE, 0])]
    walls += [wall([x, 0], [x + 910, 0], openings={"y": [0, 1900]}) for x in (910, 1820)]
    for at, more in (("corners", []), ("wall ends", [[1820, 1820], [910, 0], [2730, 0]])):
        level = storey(outline, walls=walls, hold_downs={"at": at, "law": "S-HD25"})
        model, _ = build(building(storeys=[level], wall_types__wall__sheathing__spacing=450))
        held = [tie["at"] for tie in model.facts["plan"][0]["ties"] if tie["kind"] == "hold-down"]
        assert sorted(held) == sorted([*outline[:3], *outline[4:], *more])


ROWS = [
    ["Storey", "x1 (m)", "y1 (m)", "x2 (m)", "y2 (m)", "Type", "Opening bottom", "Opening top"],
    [1, 0, 0, 3.64, 0, "wall", 900, 1900],
    [1, 3.64, 0, 3.64, 3.64, "wall"],
    [1, 3.64, 3.64, 0, 3.64, "wall"],
    [1, 0, 3.64, 0, 0, "wall"],
]


def _from_table(folder, walls):
    path = write_model(folder / "box.toml", BOX, kind="building", storeys=[storey(walls=walls)])
    return woodfem.load(path)


@pytest.mark.parametrize("form", ["commas", "semicolons", "workbook"])
def test_walls_come_from_a_table(form, tmp_path):
    walls = "walls.csv"
    if form == "workbook":
        book, walls = openpyxl.Workbook(), {"file": "plan.xlsx", "sheet": "1F"}
        sheet = book.create_sheet("1F")
        for row in [["The ground storey"], [], *ROWS]:
            sheet.append(row)
        book.save(tmp_path / "plan.xlsx")
    else:
        text = "\r\n".join(",".join(map(str, row)) for row in ROWS)
        text = text.replace(",", ";").replace(".", ",") if form == "semicolons" else text
        (tmp_path / walls).write_text(text, "utf-8-sig")
    listed = [WALLS[0] | {"openings": {"y": [900, 1900]}}, *WALLS[1:]]
    assert _from_table(tmp_path, walls).storeys == building(storeys=[storey(walls=listed)]).storeys


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x1,y1,x2,y2,type\n0,0,,0,wall", "walls.csv: line 2.end_x: this is empty"),
        ("x1,y1,x2,y2,type,bracing\n0,0,910,0,wall,yes", "Did you mean 'braces'"),
        ("x1,y1,x2,y2,type\n0,0,1,820,0,wall", "more cells than there are columns"),
        ("0,0,910,0,wall", "no row names the columns"),
        ("x1,y1,x2,y2,type,storey\n0,0,910,0,wall,2", "storey 2, which the building lacks"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(text, words, tmp_path):
    (tmp_path / "walls.csv").write_text(text)
    with pytest.raises(woodfem.InputError, match=rf"box.toml: storeys\[1\].walls: .*{words}"):
        _from_table(tmp_path, "walls.csv")


def test_only_a_building_shakes_upwards():
    shock = {"type": "time-history", "z": {"values": [0, 1, 0], "dt": 0.01}}
    keys = {"length": 910, "height": 2730, "frame": FRAME, "weight": 5000}
    sheathing = BOX["wall_types"]["wall"]["sheathing"]
    with pytest.raises(woodfem.InputError, match=r"analysis.z: this structure cannot sway along z"):
        build(woodfem.SheathedWall(**keys, sheathing=sheathing, analysis=shock))


@pytest.mark.slow
def test_an_exported_building_runs_in_opensees_alone(tmp_path):
    keys = changed(BOX, storeys=[storey(rectangle(910, 910), floor="boards", weight=5000)])
    structure = building(keys, analysis=NUDGE | {"to": 30, "step": 10}, nail_springs="radial")
    woodfem.export(structure, tmp_path / "box.py")
    done = subprocess.run([sys.executable, tmp_path / "box.py"], capture_output=True, check=True)
    force = float(done.stdout.split()[-1].split(b",")[1])
    assert force == pytest.approx(finished(structure).curve.force[-1], rel=0.01)


@needs_shared
def test_the_reference_box_runs_unchanged():
    result = finished(woodfem.load(SHARED / "models/box.toml"), curve_only=True)
    assert result.details["weight_N"] == 60_000
    assert result.details["nails"] == 768


def test_a_beam_that_is_far_too_slight_is_warned_of(tmp_path):
    level = storey(walls=WALLS[1:], beams={"start": [0, 0], "end": [SIDE, 0], "section": [90, 45]})
    structure = building(wall_types={"wall": spring(1e4, E=1e4)}, storeys=[level], analysis=NUDGE)
    warnings = " ".join(woodfem.write_results(finished(structure), tmp_path).warnings)
    # It carries a quarter of the weight: 5WL³/384EI and WL/8Z.
    sag, stress = (float(re.search(rf"{word} (\d+)", warnings)[1]) for word in ("by", "reaches"))
    assert sag == pytest.approx(5 * 15e3 * SIDE**3 / (384 * 1e4 * 45 * 90**3 / 12), rel=0.02)
    assert stress == pytest.approx(15e3 * SIDE / 8 / (45 * 90**2 / 6), rel=0.02)
    assert "beam 1-1, at (1820, 0)" in warnings


@pytest.mark.parametrize("eaves", [20, 450])
def test_eaves_rest_on_the_beams_of_the_walls(eaves):
    outline = rectangle(SIDE + 2 * eaves, SIDE + 2 * eaves, -eaves, -eaves)
    level = storey(floors=floor(outline, type="boards"))
    result = finished(building(wall_types={"wall": spring(1e3)}, storeys=[level], analysis=NUDGE))
    assert result.fields.nodes.reaction[0, :, 2].sum() == pytest.approx(5000, rel=1e-4)
    assert result.curve.force[-1] == pytest.approx(2000, rel=0.2)


def test_a_wall_just_off_the_one_below_is_refused():
    with pytest.raises(
        woodfem.InputError, match=r"wall 2-1.* 30 mm off the centre line of wall 1-1"
    ):
        build(building(storeys=[storey(), storey(rectangle(SIDE - 60, SIDE - 60, 30, 30))]))


@pytest.mark.parametrize(("x", "nailed"), [(913, 0), (1000, 4), (1365, 0)])
def test_a_wall_that_meets_another_beside_a_post_is_nailed_to_that(x, nailed):
    walls = [WALLS[0] | {"braces": "rising"}, *WALLS[1:], wall([x, 0], [x, 910])]
    keys = {"wall_types__wall__brace": {"section": [90, 45]}, "storeys": [storey(walls=walls)]}
    model, _ = build(building(**keys, wall_types__wall__sheathing__spacing=450))
    assert len(model.connectors.sets.get("corner nails", ())) == nailed


def test_a_clt_wall_gains_no_panel_by_rounding_and_holds_down_the_wall_above():
    clt = {"layup": "S60-3-3", "panel_width": 1820, "shear": {"law": "S-HD25"}}
    ties = {"at": [910, 0], "law": "S-HD25"}
    upper = storey(rectangle(910, 910), hold_downs=ties)
    storeys = [storey(rectangle(1820.4, 1820)), upper]
    model, _ = build(building(wall_types={"wall": {"clt": clt}}, storeys=storeys))
    assert len(model.facts["panels"]) == 8
    bases = model.connectors.nodes[model.connectors.sets["hold-downs"], 0]
    assert set(bases) <= set(model.parts["wall 1-1 panel 1-1"])


@pytest.mark.parametrize(("unit", "text"), [("m", "3,640"), ("mm", "3,640")])
def test_a_comma_before_three_digits_is_read_by_the_unit(unit, text, tmp_path):
    (tmp_path / "walls.csv").write_text(f"x1;y1;x2 ({unit});y2;type\n0;0;{text};0;wall")
    assert _from_table(tmp_path, "walls.csv").storeys[0].walls[0].end == (3640, 0)
