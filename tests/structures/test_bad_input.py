"""Each mistake gets one message with the file, the key and the remedy."""

import pytest

import woodfem
from woodfem.core.units import convert
from woodfem.structures.kinds import build

from support.tools import changed, command, write_model
from support.walls import BENCHMARK, PANEL, SAWS

SLIP = {"type": "slip", "stiffness": 1000, "yield_force": 5000}
MISTAKES = [
    ({"hieght": 1, "height": None}, "hieght", "Did you mean 'height'?"),
    ({"sheathing__spacing__feild": 1}, "sheathing.spacing.feild", "Did you mean 'field'?"),
    ({"frame__joints": "pined"}, "frame.joints", "Did you mean 'pinned'?"),
    ({"frame__joints": {"pullout": "CP-T"}}, "frame.joints.pullout", "'pull_out'"),
    ({"frame__timber": "sugy"}, "frame.timber", "'sugi'"),
    ({"frame__E": None}, "frame.E", "required"),
    ({"frame__sill": None}, "frame.sill", "required"),
    ({"frame__sill__section": [38]}, "frame.sill.section[2]", "required"),
    ({"frame__sill__anchorage": {"bolts": [9000]}}, "frame.sill.anchorage.bolts", "outside"),
    ({"frame__studs__at": [1220]}, "frame.studs.at", "post at x = 1220 already"),
    ({"sheathing__face": "fornt"}, "sheathing.face", "'front'"),
    ({"kind": "sheathed"}, "kind", "sheathed-wall"),
    ({"format": 2}, "format", "upgrade"),
    ({"length": "8 kN"}, "length", "not a length"),
    ({"length": "8 fut"}, "length", "mm, m, in or ft"),
    ({"length": "2,44 m"}, "length", "comma"),
    ({"length": "8 ft 30 mm"}, "length", "one number"),
    ({"length": 2.44}, "length", '"2.44 m"'),
    ({"length": True}, "length", "expected a length"),
    ({"length": -2440}, "length", "greater than 0"),
    ({"frame__E": 9.5}, "frame.E", '"9.5 GPa"'),
    ({"vertical_load": {"total": "500 kg"}}, "vertical_load.total", "kgf"),
    ({"openings": [{"x": [1830, 2600], "y": [0, 2000]}]}, "openings[1].x", "outside the wall"),
    ({"openings": [{"x": [1830, 610], "y": [0, 2000]}]}, "openings[1].x", "lower first"),
    ({"openings": [{"x": [610, 1830], "y": [0, 2000]}]}, "frame.posts", "inside an opening"),
    ({"openings": [{"x": [0, 610], "y": [0, 900]}] * 2}, "openings[2]", "overlaps opening 1"),
    ({"sheathing__nails": [[300, 300]]}, "sheathing[1].nails[1]", "no member behind"),
    ({"sheathing__nails": [[3000, 0]]}, "sheathing[1].nails[1]", "none of these sheets"),
    ({"sheathing__nails": [[0, 0]]}, "sheathing[1].nails[1]", "already"),
    ({"sheathing": [BENCHMARK["sheathing"]] * 2}, "sheathing[2]", 'face = "back"'),
    ({"sheathing__spacing": 0.001}, "sheathing.spacing", "cannot stand"),
    ({"sheathing__fastener": "N5O"}, "sheathing[1].fastener", "'N50'"),
    (
        {"sheathing__fastener": {"type": "gap", "stiffness": 9}},
        "sheathing[1].fastener",
        "both ways",
    ),
    ({"laws": {"nail": SAWS | {"r4": 0.2}}}, "laws.nail.r4", "hang"),
    ({"laws": {"nail": SAWS | {"r2": 0.078}}}, "laws.nail.r2", "less than 0"),
    ({"laws": {"nail": SAWS | {"type": "SAWS"}}}, "laws.nail.type", "'saws'"),
    ({"laws": {"a": {"type": "elastic", "stiffness": "5 kN*m/rad"}}}, "laws.a.stiffness", "motion"),
    ({"laws": {"a": {"type": "multilinear", "points": [[2, 1], [1, 2]]}}}, "laws.a.points", "grow"),
    (
        {"laws": {"a": {"type": "multilinear", "points": [[1, 1], [2, 5]]}}},
        "laws.a.points",
        "point 2",
    ),
    ({"laws": {"a": {"type": "pinching4", "points": [[1, 1]]}}}, "laws.a.points", "four points"),
    ({"frame__joints": {"rotation": "N50"}}, "frame.joints.rotation", "law for rotation"),
    ({"hold_downs": {"at": 100, "law": SLIP}}, "hold_downs[1].at", "nearest is at x = 0"),
    (
        {"hold_downs": {"at": 0, "law": {"type": "bearing", "stiffness": 500}}},
        "hold_downs[1].law",
        "no tension side",
    ),
    (
        {"hold_downs": {"at": 0, "law": SLIP, "pretension": 6000}},
        "hold_downs[1].pretension",
        "5000",
    ),
    ({"hold_downs": {"at": [0, 0], "law": SLIP}}, "hold_downs[1].at", "twice"),
    ({"frame__joints": {"bearing": "N50"}}, "frame.joints.bearing", "compression only"),
    ({"frame__studs__at": [20, 610, 1830]}, "frame.studs.at", "post at x = 0 already"),
    ({"sheathing__omit": {"x": [3000, 3100], "y": [0, 9]}}, "sheathing[1].omit[1]", "none of"),
    ({"sheathing__edge_distance": 0.375}, "sheathing.edge_distance", "3/8 in"),
    ({"analysis__to": 0.02}, "analysis", "1/30 rad"),
    (
        {"analysis": {"type": "cyclic", "protocol": "japan", "up_to": "1/30"}},
        "analysis.up_to",
        "then",
    ),
    ({"tie_rods": {"at": 0}}, "tie_rods", "diameter, area"),
    ({"analysis": {"type": "cyclic", "protocol": "curee"}}, "analysis.reference", "0.6 times"),
    (
        {"analysis": {"type": "cyclic", "amplitudes": 5, "repeats": 10**9}},
        "analysis.repeats",
        "limit",
    ),
    ({"analysis__step": 1e-6}, "analysis.step", "limit"),
    ({"analysis__to": 0}, "analysis", "never moved"),
    ({"analysis__to": "5 kN"}, "analysis.to", "neither a length nor a drift"),
    ({"mesh_size": 0.01}, "sheathing[1]", "Raise mesh_size"),
    ({"sheathing": None}, "", "mechanism: top beam"),
    ({"sheathing__omit": {"x": [0, 1220], "y": [0, 2440]}}, "", "mechanism: sheet 1 can move"),
]


@pytest.mark.parametrize(("changes", "key", "words"), MISTAKES)
def test_mistake(tmp_path, changes, key, words):
    path = write_model(tmp_path / "wall.toml", BENCHMARK, **changes)
    with pytest.raises(woodfem.InputError) as caught:
        build(woodfem.load(path))
    assert (caught.value.file, caught.value.key) == (str(path), key)
    assert words in str(caught.value)
    assert "\n" not in str(caught.value)


def test_python_gets_the_same_messages():
    with pytest.raises(woodfem.InputError, match=r"frame\.sil: unknown key\. Did you mean 'sill'"):
        woodfem.SheathedWall(**changed(PANEL, frame__sil=1))
    with pytest.raises(woodfem.InputError, match="length: expected a length"):
        woodfem.SheathedWall(**PANEL).replace(length=float("nan"))


def test_a_hold_down_that_cannot_work_is_pointed_out():
    model, _ = build(woodfem.SheathedWall(**PANEL, hold_downs={"at": 0, "law": SLIP}))
    assert "unbreakable hold-down: post 1, post 2" in model.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("length = 8 ft", "in quotes"),
        ("thickness = 9,5", "decimal point"),
        ("name = “wall”", "plain quotes"),
        ("length　= 900", "full-width"),
        ("", "format = 1"),
        ("\0\1\2\3" * 9 + "x", "UTF-8"),
    ],
)
def test_unreadable_file(tmp_path, text, words):
    (tmp_path / "wall.toml").write_text(text, "utf-8")
    with pytest.raises(woodfem.InputError, match=f"wall.toml: .*{words}"):
        woodfem.load(tmp_path / "wall.toml")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("耐力壁", code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp")]
    + [("Prüfkörper Größe é", "cp1252")],
)
def test_files_as_editors_save_them(tmp_path, name, encoding):
    path = write_model(tmp_path / "wall.toml", PANEL, name=name)
    clean = woodfem.load(path)
    path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert woodfem.load(path).model_dump() == clean.model_dump()
    assert bool(build(woodfem.load(path))[0].warnings) != encoding.startswith("utf")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("2P", "mm", 1820),
        ("1 1/2 in", "mm", 38.1),
        ("7/16 in", "mm", 11.1125),
        ("９１０ ｍｍ", "mm", 910),
        ("1 tf", "N", 9806.65),
        ("1 lb", "N", 4.448222),
        ("1 kip", "N", 4448.222),
        ("1 kgf", "N", 9.80665),
        ("2 kN", "N", 2000),
        ("91 cm", "mm", 910),
        ("4000 kgf/cm²", "MPa", 392.266),
        ("5 N/mm2", "MPa", 5),
        ("2 kN·m", "N*mm", 2e6),
        ("2 kNm/rad", "N*mm/rad", 2e6),
    ],
)
def test_units(text, unit, value):
    assert convert(text, unit) == pytest.approx(value)


@pytest.mark.parametrize("subcommand", ["run", "check", "export"])
def test_the_command_exits_with_2_and_writes_nothing(tmp_path, subcommand):
    write_model(tmp_path / "wall.toml", BENCHMARK, sheathing=None)
    for name in ("wall.toml", "missing.toml"):
        done = command(subcommand, name, cwd=tmp_path)
        assert done.returncode == 2
        assert done.stderr.startswith(f"Error: {name}: ")
        assert done.stderr.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["wall.toml"]
