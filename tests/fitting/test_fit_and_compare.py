import json
import tomllib

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import Multilinear, Pinching4, Record, Saws
from woodfem.elements.laws.base import parse_law
from woodfem.engines.opensees.backend import spring_response

from support.tools import changed, command, path_through, write_model
from support.walls import PANEL, SAWS, run, wall

LAWS = {
    "saws": Saws(**SAWS),
    "pinching4": Pinching4(
        points=[[1, 500], [4, 900], [11, 1200], [25, 400]], reload_force=0.3, unload_force=-0.05
    ),
    "multilinear": Multilinear(points=[[1, 450], [3, 800], [7, 1050], [12, 1150], [22, 700]]),
}
PATH = path_through([0, *(s * a for a in (1, 2, 4, 7, 7, 11, 15, 15, 20) for s in (1, -1)), 0], 150)
NAILED = changed(
    PANEL, sheathing__fastener=LAWS["pinching4"].model_dump(mode="json", exclude_none=True)
)
CYCLES = {"type": "cyclic", "amplitudes": [5, 15, 30, 30, 60, 90]}


@pytest.mark.parametrize("name", LAWS)
def test_a_known_law_is_recovered_from_its_noisy_output(opensees, name):
    clean = spring_response(opensees, LAWS[name].behaviour().material, PATH)
    random = np.random.default_rng(1)
    noisy = PATH + random.normal(0, 0.02, len(PATH)), 4 * (clean + random.normal(0, 12, len(PATH)))
    found = woodfem.fit(Record(noisy[0], noisy[1] / 1000, "mm", "kN"), name, count=4)
    pasted = parse_law(tomllib.loads(found.toml('my "nail"'))["laws"]['my "nail"'])
    assert pasted == found.law
    again = spring_response(opensees, pasted.behaviour().material, PATH)
    assert np.sqrt(np.mean((again - clean) ** 2)) < 0.02 * clean.max()
    assert found.rms_error < 0.02
    assert abs(found.energy_error) < 0.03


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("force", [np.square, np.sqrt, lambda x: np.where(x < 3, x, 0.01)])
def test_an_awkward_record_still_gives_a_safe_law(name, force):
    x = np.linspace(0, 10, 40)
    found = woodfem.fit(Record(x, force(x), "mm", "kN"), name)
    assert np.isfinite(found.force).all()
    assert any("guesses" in note for note in found.notes)


def test_a_moment_gives_a_rotation_law_and_a_drift_needs_a_height():
    x = np.linspace(0, 0.1, 30)
    found = woodfem.fit(Record(x, np.tanh(40 * x), "rad", "kN-m"), "multilinear")
    assert (found.law.motion, found.law.points[-1][1]) == ("rotation", approx(1e6, rel=0.02))
    with pytest.raises(woodfem.InputError, match="--height"):
        woodfem.fit(Record(x, np.tanh(40 * x), "rad", "kN"))


@pytest.fixture(scope="module")
def computed():
    return run(NAILED, analysis=CYCLES)


def test_a_wall_becomes_one_spring(computed, tmp_path):
    woodfem.write_results(computed, tmp_path / "wall", curve_only=True)
    done = command("fit", "wall", "--name", "wall", cwd=tmp_path)
    law = parse_law(tomllib.loads(done.stdout)["laws"]["wall"])
    assert max(force for _, force in law.points) == approx(computed.peak_force, rel=0.06)
    assert "simulated" in law.source
    assert (tmp_path / "wall-pinching4.png").exists()


def test_a_model_against_a_record_that_is_a_quarter_stronger(computed, tmp_path):
    curve = computed.curve
    table = np.column_stack([1.25 * curve.force / 1000, curve.displacement / 1800])
    np.savetxt(tmp_path / "test.csv", table, delimiter=",", header="Load (kN),Drift (rad)")
    write_model(tmp_path / "wall.toml", NAILED)
    found = json.loads(command("compare", "wall.toml", "test.csv", "--json", cwd=tmp_path).stdout)
    quantities = {row["quantity"] for row in found["errors"]}
    assert {
        "peak force",
        "energy",
        "force at 1/120 rad",
        "stiffness at 40 % of the peak",
    } < quantities
    assert [row["error"] for row in found["errors"]] == approx(
        [-0.2] * len(found["errors"]), abs=0.005
    )
    assert (tmp_path / "wall-comparison" / "overlay.png").exists()


def test_compare_never_writes_over_its_record(computed, tmp_path):
    woodfem.write_results(computed, tmp_path / "out", curve_only=True)
    model = write_model(tmp_path / "wall.toml", NAILED)
    done = command("compare", model, tmp_path / "out", "--out", tmp_path / "out")
    assert (done.returncode, "would replace this record" in done.stderr) == (2, True)


def test_a_noisy_history_drives_the_model_cleanly(computed):
    rows = np.linspace(0, len(computed.curve.force) - 1, 20_000)
    x, force = (
        np.interp(rows, np.arange(len(values)), values)
        for values in (computed.curve.displacement, computed.curve.force)
    )
    x += np.random.default_rng(0).normal(0, 0.03, len(x))
    found = woodfem.compare(wall(NAILED), Record(x, force, "mm", "N"))
    assert found.rms_error < 0.01
    # Steps are 1 mm, and the noise adds no travel.
    assert len(found.result.curve.force) < 1.1 * np.abs(np.diff(computed.curve.displacement)).sum()
