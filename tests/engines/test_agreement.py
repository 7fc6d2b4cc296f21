"""The native engine against OpenSees, on every law, kind and analysis."""

import json
import os
import shutil
import subprocess
import sys
from typing import Literal

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import woodfem
from woodfem.elements.laws.base import parse_law
from woodfem.engines.native import elements
from woodfem.engines.opensees.backend import spring_response

from support.clt import BUILDING, TWO_STOREYS, WALL
from support.floors import floor
from support.laws import (
    LAWS,
    PATHS,
    PINCHING,
    natively,
    path_through,
)
from support.storeys import SINE
from support.tools import ROOT, changed, command, finished, write_model
from support.walls import BENCHMARK, IRREGULAR, PANEL, SAWS, run, wall


@pytest.mark.parametrize("name", [*LAWS, "tension only"])
def test_each_kernel_follows_the_opensees_material(opensees, name):
    law = parse_law(LAWS.get(name, PINCHING))
    material = (law.behaviour() if name in LAWS else law.in_tension(0.5)).material
    for path in PATHS.values():
        expected = spring_response(opensees, material, np.array(path))
        assert natively(material, path) == approx(expected, abs=0.01 * np.abs(expected).max())


def test_saws_does_not_jump_where_opensees_does(opensees):
    """Reloading past the peak, OpenSees rises above the backbone and then drops on to it."""
    material, path = parse_law(SAWS).behaviour().material, path_through([12, -12, 16], 20_000)
    steepest = 1.4 * 561 * np.abs(np.diff(path))
    assert (
        np.abs(np.diff(spring_response(opensees, material, np.array(path)))) > 5 * steepest
    ).any()
    assert (np.abs(np.diff(natively(material, path))) <= 1.001 * steepest).all()


CYCLIC = woodfem.Cyclic(amplitudes=[5, 20, 40], step=2.5)
SHAKEN = woodfem.TimeHistory(x=SINE, rest=0.3)
NAILED = {"sheathing__fastener": "N50", "weight": 12_000}
STRUCTURES = {
    "wall pushover": lambda: wall(IRREGULAR),
    "wall cycles": lambda: wall(PANEL, **NAILED, analysis=CYCLIC, sheathing__scatter=0.1),
    "wall shaken": lambda: wall(PANEL, **NAILED, analysis=SHAKEN),
    "wall modes": lambda: wall(PANEL, **NAILED, analysis=woodfem.Modes()),
    "floor": lambda: floor(length=1800, width=1800, sheathing__fastener="N50", analysis=CYCLIC),
    "clt cycles": lambda: woodfem.CltWall(**changed(WALL, model="detailed", analysis=CYCLIC)),
    "clt shaken": lambda: woodfem.CltWall(**changed(TWO_STOREYS, analysis=SHAKEN)),
    "building": lambda: woodfem.CltBuilding(**changed(BUILDING, analysis=CYCLIC)),
    "building shaken": lambda: woodfem.CltBuilding(**changed(BUILDING, analysis=SHAKEN)),
    "stick": lambda: woodfem.load(ROOT / "tests/formats/1/stick.toml"),
    "storeys": lambda: woodfem.load(ROOT / "tests/formats/1/storey-model.toml"),
}
IS_QUICK = ("wall cycles", "building", "stick", "storeys")


@pytest.mark.parametrize(
    "name",
    [
        name if name in IS_QUICK else pytest.param(name, marks=pytest.mark.slow)
        for name in STRUCTURES
    ],
)
def test_the_engines_agree(name):
    result = finished(STRUCTURES[name](), curve_only=True, cross_check=True)
    assert result.details["cross_check"]
    for row in result.details["cross_check"]:
        allowed = 0.03 if row["quantity"] in ("work_Nmm", "peak_drift_mm") else 0.01
        assert row["native"] == approx(row["opensees"], rel=allowed), row


@pytest.mark.parametrize("name", ["wall pushover", "building"])
def test_the_engines_store_the_same_fields(name):
    # The two quadrilaterals differ in bending. In a stiff sheet that moves nothing else.
    stiff = wall(
        IRREGULAR,
        nail_springs="radial",
        sheathing__E=1e6,
        sheathing__G=1e6,
        sheathing__E_across=1e6,
    )
    structure = stiff if "wall" in name else STRUCTURES[name]()
    # The native engine would divide a longer step, and so sum each spring's work more finely.
    push = woodfem.Pushover(to=6, step=0.2, tolerance=0.02, frames=6)
    structure = structure.replace(analysis=push)
    ours, theirs = (finished(structure, engine=each).fields for each in ("native", "opensees"))
    for group, names in {
        "nodes": ["displacement", "reaction", "reaction_moment"],
        "members": ["axial", "shear", "moment"],
        "nails": ["slip", "force", "work"],
        "connectors": ["slip", "force", "energy"],
    }.items():
        for field in names:
            expected = getattr(getattr(theirs, group), field)
            difference = np.linalg.norm(getattr(getattr(ours, group), field) - expected)
            assert difference <= 0.002 * np.linalg.norm(expected) + 1e-3, (group, field)
    # Equilibrium fixes the mean stress of a sheet, whatever its elements.
    area = np.ptp(ours.nodes.position[ours.sheets.nodes, :2], axis=1).prod(axis=1)
    expected = area @ theirs.sheets.stress[-1]
    assert area @ ours.sheets.stress[-1] == approx(expected, abs=0.002 * np.abs(expected).max())


def test_a_quadrilateral_is_exact_in_pure_bending():
    corners = np.array([[-50.0, -20], [50, -20], [50, 20], [-50, 20]])
    elasticity = elements._elasticity(np.array([[5000, 2000, 400, 0.3, 1]]))
    stiffness = elements._quadrilaterals(corners[None], elasticity)[0][0]
    for axis, modulus, depth, length in ((0, 5000, 40, 100), (1, 2000, 100, 40)):
        moved = np.outer(corners.prod(axis=1), np.eye(2)[axis]).ravel()  # A curvature of 1.
        assert moved @ stiffness @ moved == approx(modulus * depth**3 / 12 * length)


class Smooth(woodfem.Law):
    type: Literal["test-smooth"] = "test-smooth"

    def behaviour(self):
        return woodfem.Behaviour(("Steel02", 900.0, 500.0, 0.02, 18, 0.925, 0.15), 500.0, 500.0)


def test_auto_is_native_unless_a_law_has_no_kernel():
    assert finished(wall(PANEL)).summary()["engine"] == "native"
    structure = wall(PANEL, sheathing__fastener=Smooth())
    result = finished(structure)
    assert (result.details["engine"], result.details["nail_springs"]) == ("opensees", "oriented")
    assert any("cannot be made radial" in each for each in result.assumptions)
    for keys in ({"engine": "native"}, {"cross_check": True}):
        with pytest.raises(woodfem.InputError, match="no Steel02"):
            woodfem.run(structure, **keys)
    with pytest.raises(woodfem.InputError, match="Did you mean 'opensees'"):
        woodfem.run(structure, engine="OpenSeesPy")


def test_the_command_chooses_an_engine_and_cross_checks(tmp_path):
    model = write_model(tmp_path / "wall.toml", PANEL, sheathing__fastener="N50")
    words = "--curve-only", "--engine", "opensees", "--cross-check", "--out", tmp_path / "out"
    done = command("run", model, *words)
    summary = json.loads((tmp_path / "out/summary.json").read_text("utf-8"))
    assert (summary["engine"], summary["nail_springs"]) == ("opensees", "radial")
    assert summary["cross_check"][0]["opensees"] == summary["peak_force_N"]
    assert "Difference" in done.stdout


def test_ctrl_c_keeps_the_steps_so_far():
    def interrupt(done, _):
        if done == 10:
            raise KeyboardInterrupt

    result = woodfem.run(wall(BENCHMARK, analysis__step=0.05), progress=interrupt)
    assert (result.status, result.details["stop_cause"]) == ("stopped", "interrupt")
    assert 10 < len(result.curve.force) < 500


def test_a_tolerance_that_cannot_be_met_is_halved_loosened_and_recorded():
    """The actuator's force is rounded to about a millionth of a newton here."""
    analysis = {"type": "pushover", "to": 1.1, "step": 1.1, "tolerance": 1e-8}
    result = finished(wall(PANEL, sheathing__fastener="N50", analysis=analysis))
    assert result.details["solver"]["subdivided_steps"] >= 1
    assert result.details["solver"]["loosened"][0]["unbalance_N"] > 1e-8
    assert any("looser tolerance" in each for each in result.notes)
    assert not any("looser tolerance" in each for each in result.warnings)
    usual = finished(wall(PANEL, sheathing__fastener="N50", analysis__to=1.1))
    assert result.peak_force == approx(usual.peak_force, rel=1e-3)


@pytest.mark.slow
def test_an_install_that_cannot_be_written_to_compiles_once_and_says_so(tmp_path):
    shutil.copytree(ROOT / "woodfem", tmp_path / "woodfem", ignore=lambda *_: ["__pycache__"])
    (tmp_path / "woodfem/engines/native/__pycache__").touch()  # Even root cannot make a folder now.
    model = write_model(tmp_path / "wall.toml", PANEL, sheathing__fastener="N50")
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    environment.pop("NUMBA_CACHE_DIR", None)

    def start(name):
        words = [sys.executable, "-m", "woodfem", "run", model, "--curve-only", "--out", name]
        return subprocess.Popen(words, cwd=tmp_path, env=environment, stderr=subprocess.PIPE)

    for names, compiles in (("ab", True), ("c", False)):
        for running in [start(name) for name in names]:
            assert (b"Compiling" in running.communicate()[1]) == compiles
            assert running.returncode == 0


@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("kind", "second"), [("stiffness", 1), ("mass", 0.2), ("rayleigh", 1)])
def test_each_type_of_damping_gives_its_ratio_in_two_modes(engine, kind, second):
    """One mass on springs along x and y, with frequencies of 1 to 5, rings after a knock.
    Only damping on the mass cannot give both directions the ratio."""
    springs = [
        {"along": axis, "law": {"type": "elastic", "stiffness": stiffness}}
        for axis, stiffness in (("x", 400), ("y", 10_000))
    ]
    knock = {"values": [1.0, 0.0], "dt": 0.01}
    analysis = woodfem.TimeHistory(
        x=knock, y=knock, rest=2.5, damping=0.02, damping_type=kind, time_step=0.002
    )
    storey = {"height": 3000, "weight": 98_066.5, "walls": springs}
    model = woodfem.StoreyModel(storeys=storey, p_delta=False, analysis=analysis)
    result = finished(model, engine=engine, curve_only=True)
    for axis, expected in (("x", 0.02), ("y", 0.02 * second)):
        sway = result.curve.series[f"roof_{axis}_mm"]
        first, following = -sway[signal.argrelmin(sway)[0][:2]]
        assert np.log(first / following) / (2 * np.pi) == approx(expected, rel=0.02)
    assert result.details["response"]["energy_balance_error"] < 1e-3
    sway = [result.curve.series[f"roof_{axis}_mm"][-1] for axis in "xy"]
    stored = (400 * sway[0] ** 2 + 10_000 * sway[1] ** 2) / 2
    assert result.curve.series["strain_Nmm"][-1] == approx(stored, rel=1e-3)


def test_a_falling_branch_feeds_no_energy_in():
    law = {"type": "multilinear", "points": [[10, 20_000], [300, 0]]}
    analysis = woodfem.TimeHistory(x={"values": [5.0] * 30, "dt": 0.01}, rest=0, damping=0.2)
    storey = {"height": 3000, "weight": 98_066.5, "walls": {"law": law}}
    curve = finished(woodfem.StoreyModel(storeys=storey, analysis=analysis)).curve
    assert np.abs(curve.displacement).max() > 50
    assert np.diff(curve.series["damping_Nmm"]).min() > -1e-3


@pytest.mark.parametrize("keys", [BENCHMARK, IRREGULAR], ids=["plain", "irregular"])
def test_a_reduced_wall_gives_nearly_the_same_curve_and_fields(keys):
    whole, less = (finished(wall(keys, analysis=CYCLIC, reduce=each)) for each in (None, True))
    assert (whole.details["solver"]["reduced"], less.details["solver"]["reduced"]) == (False, True)
    assert any("reduce = false" in each for each in less.assumptions)
    assert less.peak_force == approx(whole.peak_force, rel=0.01)
    assert less.energy == approx(whole.energy, rel=0.02)
    ours, full = (list(each.fields.steps).index(whole.peak_step) for each in (less, whole))
    for group, field in (("members", "axial"), ("nails", "force")):
        found, expected = (getattr(getattr(each.fields, group), field) for each in (less, whole))
        error = np.median(np.abs(found[ours] - expected[full])) / np.abs(expected[full]).max()
        assert error < 0.03, field
    flow = whole.fields.sheets.shear_flow[full]
    assert np.median(less.fields.sheets.shear_flow[ours]) == approx(np.median(flow), rel=0.15)
    held = less.fields.nodes.reaction[ours].sum(axis=0) - less.fields.nodes.reaction[0].sum(axis=0)
    assert held[0] == approx(-less.curve.force[whole.peak_step], rel=0.03)


def test_a_reduced_wall_has_the_reactions_and_moments_of_the_whole():
    """Nails off the centre line reach a fixed sill through arms, which are condensed."""
    reduced, whole = (run(IRREGULAR, reduce=each).fields for each in (True, False))
    total = whole.nodes.reaction[-1].sum(axis=0)
    assert reduced.nodes.reaction[-1].sum(axis=0) == approx(total, rel=0.01)
    scale = np.abs(whole.members.moment[-1]).max()
    assert reduced.members.moment[-1] == approx(whole.members.moment[-1], abs=0.05 * scale)
