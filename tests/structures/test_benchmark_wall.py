"""Against a separate, hand-written OpenSeesPy model of the same wall."""

import json

import numpy as np
import pytest
from pytest import approx

from support.tools import SHARED, command, needs_shared, read_curve, write_model
from support.walls import BENCHMARK, run

CYCLIC = {"type": "cyclic", "amplitudes": [5, 10, 20, 40, 60, 80]}
SOURCES = ["own", pytest.param("published", marks=needs_shared)]


def run_file(tmp_path, source, name, **changes):
    model = SHARED / "models" / name
    if source == "own":
        model = write_model(tmp_path / name, BENCHMARK, frame__joints="pinned", **changes)
    # The hand-written model has oriented spring pairs.
    paired = tmp_path / "paired.toml"
    paired.write_text('nail_springs = "oriented"\n' + model.read_text("utf-8"), "utf-8")
    engine = "native" if source == "own" else "opensees"
    done = command("run", paired, "--out", tmp_path / "out", "--curve-only", "--engine", engine)
    assert (done.returncode, done.stderr) == (0, "")
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"curve.csv", "summary.json"}
    summary = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))
    assert (summary["format"], summary["status"], summary["nails"]) == (1, "completed", 110)
    assert summary["peak_force_N"] == approx(21_000, rel=0.01)
    return summary, *read_curve(tmp_path / "out" / "curve.csv")


@pytest.mark.parametrize("source", SOURCES)
def test_pushover(tmp_path, source):
    _, displacement, force = run_file(tmp_path, source, "osb-wall-pushover.toml")
    assert np.interp([10, 100], displacement, force) == approx([9800, 17_990], rel=0.01)
    assert displacement[force.argmax()] == approx(74, rel=0.02)


@pytest.mark.parametrize("source", SOURCES)
def test_cyclic(tmp_path, source):
    summary, displacement, force = run_file(
        tmp_path, source, "osb-wall-cyclic.toml", analysis=CYCLIC
    )
    assert summary["energy_Nmm"] == approx(3_919_000, rel=0.01)
    assert (displacement[-1], force[-1]) == approx((0, 2610), rel=0.01)


def test_xy_pairs_overstate_the_peak_and_say_so():
    result = run(BENCHMARK, nail_springs="xy")
    assert result.peak_force / 21_000 == approx(1.09, abs=0.01)
    assert "overstate" in result.warnings[0]
