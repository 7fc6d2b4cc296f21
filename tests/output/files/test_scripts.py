"""Exported scripts, run by the real programs, against `woodfem run --engine opensees`."""

import shutil
import subprocess
import sys
import warnings

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support import buildings, clt
from support.braces import BRACE
from support.clt import ROCKING
from support.floors import floor
from support.laws import LAWS
from support.storeys import SINE, oscillator, square_house
from support.tools import changed, command, read_curve, write_model
from support.traditional import MUD, NUKI, TENON
from support.walls import IRREGULAR, PANEL, wall

WITHOUT_WOODFEM = "import runpy, sys; sys.modules['woodfem'] = None; runpy.run_path(sys.argv[1])"
PROGRAMS = {"py": [sys.executable, "-c", WITHOUT_WOODFEM], "tcl": ["OpenSees"]}
HAS_TCL = shutil.which("OpenSees") is not None
ENDINGS = ["py", "tcl"] if HAS_TCL else ["py"]
needs_tcl = pytest.mark.skipif(not HAS_TCL, reason="there is no OpenSees executable on the PATH")
LANGUAGES = pytest.mark.parametrize("ending", ["py", pytest.param("tcl", marks=needs_tcl)])
AWKWARD_NAME = 'x"""\nraise SystemExit(9) \\\n[exit 9] coding: utf-7 @name \\'

PULSE = woodfem.Motion(4 * np.sin(2 * np.pi * np.arange(0, 0.4, 0.01) / 0.3), 0.01, "a sine")
SHAKEN = woodfem.TimeHistory(x=PULSE, rest=0.1, time_step=0.01)
# Friction that sticks and slips needs a shorter step, or releases of OpenSees part by a tenth.
FINELY = SHAKEN.replace(time_step=0.0025)
ANALYSES = {
    "pushover": woodfem.Pushover(to=30, step=3),
    "cyclic": woodfem.Cyclic(amplitudes=[4, 12], step=4),
    "history": woodfem.History(displacements=[-9, 6, 0], step=3),
    "modes": woodfem.Modes(count=3),
    "time-history": SHAKEN,
}

NAILS = {"fastener": "N50", "spacing": 450}
SMALL = changed(PANEL, weight=8000, sheathing=PANEL["sheathing"] | NAILS, mesh_size=450)
RUBBING = changed(clt.WALL, storeys__weight=40_000, friction=0.4, mesh_size=600)
SECTION = {"height": 3000, "weight": 50_000, "area": 1e5, "inertia": 1e10}
TRIANGLE = [[0, 0], [1820, 0], [0, 1820]]
COARSE = buildings.SHEETS | {"spacing": {"edge": 910, "field": "none"}}


def framed_building(floor):
    """A triangle in plan, so that one wall is at an angle."""
    return buildings.building(
        storeys=[buildings.storey(TRIANGLE, floor=floor, weight=8000)],
        wall_types__wall__sheathing=COARSE,
        wall_types__wall__weight="0.5 kN/m2",
        floor_types__boards__sheathing=COARSE | {"sheet": [910, 1820]},
        floor_types__boards__joists__spacing=910,
        mesh_size=910,
    )


KINDS = {
    "nailed wall": lambda: wall(SMALL, name=AWKWARD_NAME, vertical_load={"total": 8000}),
    "tied wall": lambda: wall(
        SMALL,
        nail_springs="oriented",
        sheathing__bearing=True,
        frame__joints=IRREGULAR["frame"]["joints"],
        frame__sill__anchorage={"bolts": [200, 700]},
        hold_downs=IRREGULAR["hold_downs"],
        tie_rods=IRREGULAR["tie_rods"] | {"at": 800},
    ),
    "braced wall": lambda: wall(SMALL, sheathing=None, braces=BRACE | {"pull_out": "CP-T"}),
    "mud wall": lambda: wall(
        SMALL, sheathing=None, mud=MUD, nuki=NUKI | {"at": [900]}, frame__joints={"rotation": TENON}
    ),
    "clt frame": lambda: woodfem.CltWall(**RUBBING, model="frame"),
    "clt detailed": lambda: woodfem.CltWall(**RUBBING, model="detailed"),
    "clt building": lambda: woodfem.CltBuilding(
        **changed(clt.BUILDING, walls=[each | {"friction": 0.3} for each in clt.BUILDING["walls"]])
    ),
    "diaphragm": lambda: floor(
        length=1800, width=1800, weight=20_000, sheathing__fastener="N50", mesh_size=450
    ),
    "stick": lambda: woodfem.Stick(storeys=[SECTION] * 2, E=8000, G=500, sliding="TCF200"),
    "shear building": lambda: woodfem.StoreyModel(
        storeys=[{"height": 2730, "weight": 50_000, "walls": {"rated_length": 9000}}] * 2
    ),
    "storeys in plan": lambda: square_house(0.3, SHAKEN, floor=1.0),
    "building": lambda: framed_building("rigid"),
    "building with a nailed floor": lambda: framed_building("boards"),
}
QUICK = {("clt frame", "cyclic"), ("nailed wall", "time-history"), ("storeys in plan", "modes")}


def run_script(structure, folder, ending):
    path = folder / f"model.{ending}"
    woodfem.export(structure, path)
    words = [*PROGRAMS[ending], path.name]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)


def _end_of(structure):
    """The time at which the `rest` of a time history ends, and its script with it."""
    _, plan = build(structure)
    return (plan.shaking.ground.shape[1] - 1) * plan.shaking.dt


def check_scripts(structure, folder):
    """Every point of each script's curve lies within 1 % of the run's peak."""
    result = woodfem.run(structure, curve_only=True, engine="opensees")
    assert result.status == "completed", result.message
    for ending in ENDINGS:
        done = run_script(structure, folder, ending)
        assert done.returncode == 0, done.stderr[-2000:]
        assert done.stdout, done.stderr[-2000:]
        first, second = read_curve(done.stdout.splitlines())
        if isinstance(result, woodfem.ModalResult):
            assert second == approx([mode.period for mode in result.modes], rel=1e-3), ending
            continue
        # OpenSeesPy takes the very steps of the run. The executable may be another release.
        share = 1e-5 if ending == "py" else 0.01
        for found, expected in ((first, result.curve.displacement), (second, result.curve.force)):
            if any("past its `rest`" in each for each in result.assumptions):
                expected = expected[result.curve.series["time_s"] <= _end_of(structure) + 1e-9]
            assert found == approx(expected, abs=share * np.abs(expected).max()), ending
    return result


@pytest.mark.parametrize(
    ("kind", "analysis"),
    [
        pytest.param(kind, analysis, marks=() if (kind, analysis) in QUICK else pytest.mark.slow)
        for kind in KINDS
        for analysis in ANALYSES
    ],
)
def test_a_script_gives_the_answer_of_a_run(kind, analysis, tmp_path):
    structure = KINDS[kind]()
    chosen = ANALYSES[analysis]
    if (kind, analysis) == ("diaphragm", "time-history"):
        chosen = chosen.replace(x=None, y=PULSE)
    if (kind, analysis) == ("clt building", "time-history"):
        chosen = FINELY
    check_scripts(structure.replace(analysis=chosen), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("on", ["tangent", "initial"])
def test_every_law_shakes_alike(law, on, tmp_path):
    walls = [{"law": LAWS[law]}, {"law": {"type": "elastic", "stiffness": 50}}]
    storey = {"height": 3000, "weight": 5000, "walls": walls}
    analysis = SHAKEN.replace(damping_on=on, damping_type="rayleigh")
    check_scripts(woodfem.StoreyModel(storeys=storey, analysis=analysis), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "motions",
    [
        {"y": PULSE.scaled(0.5)},
        {"x": None, "y": PULSE},
        {"then": {"y": PULSE}},
        {"damping_type": "mass"},
    ],
    ids=["both ways", "across", "a sequence", "mass damping"],
)
def test_every_way_of_shaking(motions, tmp_path):
    check_scripts(KINDS["clt building"]().replace(analysis=FINELY.replace(**motions)), tmp_path)


@pytest.mark.slow
def test_shaking_up_and_down_alone(tmp_path):
    check_scripts(KINDS["building"]().replace(analysis=SHAKEN.replace(x=None, z=PULSE)), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "structure",
    [oscillator(x=PULSE), square_house(0.5, SHAKEN), woodfem.CltBuilding(**clt.BUILDING)],
    ids=["one freedom", "equal periods", "equal periods of CLT"],
)
def test_no_mode_is_missed(structure, tmp_path):
    check_scripts(structure.replace(analysis=woodfem.Modes()), tmp_path)


@LANGUAGES
def test_a_script_damps_its_springs(ending, tmp_path):
    """At resonance, an oscillator tends to its static sway over twice the damping ratio."""
    times = np.arange(0, 6, 0.01)
    ground = woodfem.Motion(0.5 * np.sin(4 * np.pi * times), 0.01, "a sine")
    done = run_script(oscillator(x=ground, rest=0, damping=0.1), tmp_path, ending)
    sway = read_curve(done.stdout.splitlines())[0]
    assert np.abs(sway).max() == approx(500 / (4 * np.pi) ** 2 / 0.2, rel=0.01)


@LANGUAGES
def test_friction_in_a_script_follows_its_contacts(ending, tmp_path):
    """Frozen at its value at rest, it would give 38.7 kN."""
    done = run_script(woodfem.CltWall(**ROCKING), tmp_path, ending)
    assert read_curve(done.stdout.splitlines())[1].max() == approx(60_700, rel=0.01)


@pytest.mark.slow
def test_a_script_stops_where_a_storey_collapses_under_a_roof_that_has_not(tmp_path):
    weak = {"height": 2730, "weight": 50_000, "walls": {"rated_length": 3000}}
    strong = weak | {"walls": {"rated_length": 60_000}}
    analysis = woodfem.TimeHistory(x=SINE.scaled(3), rest=0, time_step=0.01, collapse_drift=0.01)
    house = woodfem.StoreyModel(storeys=[weak, strong, strong], analysis=analysis)
    result = check_scripts(house, tmp_path)
    assert result.curve.series["time_s"][-1] < 2
    assert np.abs(result.curve.displacement).max() < 0.01 * 3 * 2730


@pytest.mark.slow
def test_a_script_stops_with_status_3_where_a_run_does(tmp_path):
    weak = {"type": "bearing", "stiffness": 500, "yield_force": 900, "hardening": 0}
    overloaded = wall(SMALL, frame__joints={"bearing": weak}, vertical_load={"total": 1e5})
    assert "has moved by more than the height" in woodfem.run(overloaded, engine="opensees").message
    for ending in ENDINGS:
        done = run_script(overloaded, tmp_path, ending)
        assert done.returncode == 3
        assert "The structure has collapsed" in done.stderr


@pytest.mark.slow
def test_a_script_goes_on_past_nails_that_break(tmp_path):
    analysis = woodfem.Pushover(to=300, step=10)
    check_scripts(wall(SMALL, sheathing__fastener=LAWS["saws"], analysis=analysis), tmp_path)


TORN = changed(
    SMALL,
    sheathing__edge_distance=10,
    sheathing__tear_out={"diameter": 2.75, "length": 50, "shear_strength": 2},
)


def head_of(path):
    lines = path.read_text("utf-8").split("\n\n")[0].splitlines()
    assert all(line.startswith("#") for line in lines)
    return " ".join(line.lstrip("# ") for line in lines)


def test_what_a_script_cannot_hold_is_warned_of_and_heads_it(tmp_path):
    with pytest.warns(UserWarning, match="`tear_out` is left out") as caught:
        woodfem.export(wall(TORN), tmp_path / "wall.py")
    assert f"Warning: {caught[0].message}" in head_of(tmp_path / "wall.py")
    assert "Note: OpenSees has no isotropic nail" in head_of(tmp_path / "wall.py")


@pytest.mark.slow
def test_the_command_passes_the_warning_on(tmp_path):
    done = command("export", write_model(tmp_path / "a.toml", TORN), "--out", tmp_path / "a.tcl")
    assert done.returncode == 0
    assert done.stderr.startswith("Warning: Only isotropic nails")
    assert "`tear_out` is left out" in head_of(tmp_path / "a.tcl")


def test_a_script_that_holds_everything_warns_of_nothing(tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        woodfem.export(KINDS["clt detailed"](), tmp_path / "wall.tcl")
    assert "Warning" not in head_of(tmp_path / "wall.tcl")
