"""What must hold of the design checks for any wall and any house. Each seed draws one."""

import copy
import random

import pytest

import woodfem
from woodfem.analysis.details.checks import DesignSummary
from woodfem.design.dispatch import beside_simulation, every_design
from woodfem.design.houses.check import check_house
from woodfem.elements import catalogue

from support.buildings import FRAME, SHEETS, rectangle
from support.tools import changed, finished
from support.walls import EU_WALL, JP_WALL, US_WALL

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 16))]
# For each code: a wall, the width of a sheet, and what may be drawn for each face.
WALLS = {
    "sdpws": (
        US_WALL,
        1219.2,
        {
            "material": ["OSB rated sheathing", "plywood Structural I"],
            "fastener": ["8d common", "10d common"],
            "spacing": [76.2, 101.6, 152.4],
        },
    ),
    "ec5": (
        EU_WALL,
        1250,
        {"material": ["OSB/3", "plywood"], "thickness": [12, 15], "spacing": [50, 100, 150]},
    ),
    "japan": (JP_WALL, 910, {"fastener": ["N50 nail", "CN65"], "spacing": [75, 100, 150]}),
}


def draw_wall(draw, code):
    base, module, choices = WALLS[code]
    length = module * draw.randint(2, 3)
    faces = [
        base["sheathing"] | {key: draw.choice(own) for key, own in choices.items()} | {"face": face}
        for face in ("front", "back")[: draw.randint(1, 2)]
    ]
    inwards = draw.choice([0, 70])
    law = draw.choice(["HDU2", "HDU14"])
    hold_downs = [{"at": "pier ends", "law": law, "offset": inwards}]
    keys = changed(base, length=length, sheathing=faces, hold_downs=hold_downs)
    if code == "sdpws":
        keys["frame"]["posts"]["at"] = [0, length]
    if length > 2.5 * module and draw.random() < 0.5:
        keys["openings"] = {"x": [module, 2 * module], "y": [900, 2000]}
    return keys


def with_less(tables, draw, length, height):
    """Some sheathing tables, with nails or sheets taken from one of them."""
    tables = copy.deepcopy(tables)
    table = draw.choice(tables)
    spacing = table["spacing"]
    less = [
        {"missing": 0.2},
        {"omit": {"x": [0, 200], "y": [300, 1200]}},
        {"spacing": spacing * 1.5},
        {"spacing": {"edge": spacing, "field": "none"}},
        {"spacing": {"edge": spacing, "field": spacing, "bottom": "none"}},
        {"area": {"x": [0, length / 2], "y": [0, height]}},
        {"area": {"x": [0, length], "y": [0, height - 200]}},
    ]
    for change in less:
        yield [each | change if each is table else each for each in tables]
    yield [each for each in tables if each is not table]


def designed(keys, code):
    return every_design(woodfem.SheathedWall(**keys))[code]


def own_catalogue(folder, **names):
    """A file in which each new name has the values of a catalogue entry, and another source."""
    lines = []
    for new, (kind, old) in names.items():
        entry = catalogue.entry(kind, old) | {"source": f"assumed for {new}"}
        lines.append(f"[{'laws' if kind == 'fasteners' else kind}.{new}]")
        lines += [f"{key} = {value!r}" for key, value in entry.items() if key != "rigidity"]
    path = folder / "own.toml"
    path.write_text("\n".join(lines), "utf-8")
    return str(path)


@pytest.mark.parametrize("code", WALLS)
@pytest.mark.parametrize("seed", SEEDS)
def test_renaming_the_materials_of_a_wall_changes_nothing(seed, code, tmp_path):
    keys = draw_wall(random.Random(seed), code)
    renamed = copy.deepcopy(keys)
    names = {"wood": ("timber", keys["frame"]["timber"])}
    renamed["frame"]["timber"] = "wood"
    for number, table in enumerate(renamed["sheathing"]):
        names[f"sheet{number}"] = "sheets", table["material"]
        table["material"] = f"sheet{number}"
        if isinstance(table["fastener"], str):
            names[f"nail{number}"] = "fasteners", table["fastener"]
            table["fastener"] = f"nail{number}"
    before = designed(keys, code)
    after = designed(renamed | {"catalogue": own_catalogue(tmp_path, **names)}, code)
    for key in ("capacity_N", "deflection_mm", "verdict", "notes"):
        assert after[key] == before[key]


@pytest.mark.slow
@pytest.mark.parametrize("code", WALLS)
@pytest.mark.parametrize("seed", SEEDS)
def test_taking_from_a_wall_never_raises_its_capacity(seed, code):
    draw = random.Random(seed)
    keys = draw_wall(draw, code)
    wall = woodfem.SheathedWall(**keys)
    whole = designed(keys, code)["capacity_N"]
    for tables in with_less(keys["sheathing"], draw, wall.length, wall.height):
        assert designed(keys | {"sheathing": tables}, code).get("capacity_N", 0) <= whole + 1e-6
    for hold_downs in ([], [keys["hold_downs"][0] | {"at": 0}]):
        loose = designed(keys | {"hold_downs": hold_downs}, code)
        assert loose["capacity_N"] <= whole + 1e-6
        assert loose["verdict"] == "fail"


@pytest.mark.slow
@pytest.mark.parametrize("code", WALLS)
@pytest.mark.parametrize("seed", range(2))
def test_no_capacity_passes_above_the_walls_own_simulated_peak(seed, code):
    keys = draw_wall(random.Random(seed), code)
    if seed % 2:  # A weakness that the codes do not look at.
        anchorage = {"bolts": [200, 1600], "tension": "end nails 2-16d"}
        keys["frame"]["sill"] = keys["frame"]["sill"] | {"anchorage": anchorage}
        keys["hold_downs"][0] |= {"to": "sill", "law": "HDU14"}
    keys |= {"analysis": {"type": "pushover", "to": 100, "step": 4}, "mesh_size": 600}
    result = finished(woodfem.SheathedWall(**keys), curve_only=True)
    found = beside_simulation(DesignSummary(**designed(keys, code)), result)
    is_above = found.capacity_N > result.peak_force
    assert is_above or not seed % 2
    assert any("simulated peak" in reason.text for reason in found.reasons) == is_above
    assert not (is_above and found.verdict == "pass")


def draw_house(draw):
    """Eight walls round a square, of types that leave it near its limits."""
    frame = FRAME | {"joints": {"pull_out": draw.choice(["CP-T", "S-HD20"])}}
    bare = {"frame": frame, "weight": "0.3 kN/m2"}
    brace = {"section": [90, 45], "pull_out": "BP-2-brace-plates"}
    types = {
        "open": bare,
        "sheathed": bare | {"sheathing": [SHEETS]},
        "both": bare | {"sheathing": [SHEETS], "brace": brace},
    }
    ring = [
        [0, 0],
        [910, 0],
        [1820, 0],
        [1820, 910],
        [1820, 1820],
        [910, 1820],
        [0, 1820],
        [0, 910],
    ]
    walls = []
    for start, end in zip(ring, [*ring[1:], ring[0]], strict=True):
        kind = draw.choices(list(types), [1, 3, 2])[0]
        walls.append({"start": start, "end": end, "type": kind})
        if kind == "both":
            walls[-1]["braces"] = draw.choice(["rising", "falling", "crossed"])
    floor = {"outline": rectangle(1820, 1820), "type": "rigid", "weight": draw.uniform(2e4, 9e4)}
    level = {"height": 2730, "walls": walls, "floors": [floor]}
    level["hold_downs"] = {"at": "corners", "law": "S-HD25"}
    rods = {"at": "corners", "diameter": 16, "rating": draw.choice(["10 kN", "25 kN"])}
    return {"wall_types": types, "storeys": [level], "tie_rods": rods, "checks": {"roof_rise": 0}}


def checked(keys):
    return check_house(woodfem.Building(**keys))


def verdicts(report):
    """Of every statutory check, in one list."""
    found = [verdict for row in report["storeys"] for verdict in row["verdicts"].values()]
    return found + [row["verdict"] for row in report["posts"]]


@pytest.mark.parametrize("seed", SEEDS)
def test_renaming_the_materials_of_a_house_changes_nothing(seed, tmp_path):
    keys = draw_house(random.Random(seed))
    renamed = copy.deepcopy(keys)
    for kind in renamed["wall_types"].values():
        kind["frame"] = kind["frame"] | {"timber": "wood"}
        if "sheathing" in kind:
            kind["sheathing"] = [SHEETS | {"material": "board", "fastener": "pin"}]
    names = {"wood": ("timber", "sugi"), "board": ("sheets", "plywood")}
    names["pin"] = "fasteners", "N50 nail"
    before = checked(keys)
    after = checked(renamed | {"catalogue": own_catalogue(tmp_path, **names)})
    for key in ("verdict", "reasons", "piers", "storeys", "posts", "post_sizes"):
        assert after[key] == before[key]


@pytest.mark.parametrize("seed", SEEDS)
def test_taking_from_a_house_never_passes_the_check_that_it_served(seed):
    draw = random.Random(seed)
    keys = draw_house(draw)
    whole = checked(keys)
    kind = draw.choice(["sheathed", "both"])
    lesser = [{"sheathing": tables} for tables in with_less([SHEETS], draw, 910, 2730)]
    lesser = [{f"wall_types__{kind}": keys["wall_types"][kind] | each} for each in lesser]
    for change in (*draw.sample(lesser, 3), {"wall_types__both__brace__pull_out": None}):
        for before, after in zip(
            whole["storeys"], checked(changed(keys, **change))["storeys"], strict=True
        ):
            assert after["provided_m"] <= before["provided_m"]
            for load in ("earthquake", "wind"):
                assert after["verdicts"][load] != "pass" or before["verdicts"][load] == "pass"
    unheld = keys["storeys"][0] | {"hold_downs": []}
    for change in ({"tie_rods": None}, {"storeys": [unheld]}):
        for before, after in zip(
            whole["posts"], checked(changed(keys, **change))["posts"], strict=True
        ):
            assert after["verdict"] != "pass" or before["verdict"] == "pass"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_verdict_beside_an_unknown_wall_holds_whatever_that_wall_is(seed):
    draw = random.Random(seed)
    keys = draw_house(draw)
    keys["wall_types"]["odd"] = keys["wall_types"]["open"] | {"mud": {"base_coat": 30}}
    for wall in draw.sample(keys["storeys"][0]["walls"], draw.randint(1, 2)):
        wall["type"] = "odd"
        wall.pop("braces", None)
    unknown = verdicts(checked(keys))
    assert "not covered" in unknown
    for multiplier in (0, draw.uniform(1, 4), 7):
        known = verdicts(checked(changed(keys, wall_types__odd__multiplier=multiplier)))
        assert all(one in ("not covered", other) for one, other in zip(unknown, known, strict=True))
