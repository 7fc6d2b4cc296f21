"""The answer of a push does not hang on where its curve is reported."""

import json

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.buildings import FRAME, SHEETS

WALL = {
    "length": 1820,
    "height": 2730,
    "frame": FRAME | {"joints": {"pull_out": "CP-T", "crushing": 4.8}},
    "sheathing": SHEETS,
    "hold_downs": {"at": [0, 1820], "law": "S-HD25"},
}
BRITTLE = {"type": "pinching4", "points": [[0.5, 450], [2, 750], [10, 1100], [10.2, 50]]}
PEAKED = {"type": "pinching4", "points": [[4, 4000], [20, 9000], [47, 12_000], [100, 1000]]}


def wall(step=None, **keys):
    analysis = {"type": "pushover", "to": "1/15 rad", "step": step}
    return woodfem.SheathedWall(**WALL | {"analysis": analysis} | keys)


def one_spring(step):
    """Its curve is the backbone of its law."""
    return woodfem.StoreyModel(
        storeys={"height": 2730, "weight": 1000, "walls": {"law": PEAKED}},
        p_delta=False,
        analysis={"type": "pushover", "to": 90, "step": step},
    )


@pytest.fixture(scope="module")
def fine():
    return woodfem.run(wall(step=0.1), curve_only=True)


@pytest.mark.parametrize("step", [10, 50, 200])
def test_a_coarse_step_moves_no_answer(step, fine):
    result = woodfem.run(wall(step), curve_only=True)
    assert len(result.curve.force) == 1 + np.ceil(182 / step)
    assert result.peak_force == approx(fine.peak_force, rel=0.003)
    assert result.energy == approx(fine.energy, rel=0.005)
    assert result.curve.force[-1] == approx(fine.curve.force[-1], abs=0.015 * fine.peak_force)
    rated, finely = (woodfem.evaluate(each, "japan").positive for each in (result, fine))
    assert rated.multiplier == approx(finely.multiplier, rel=0.01)
    assert any("every-step.csv" in note for note in result.notes)
    assert not any("step" in warning for warning in result.warnings)


def test_the_default_step_needs_no_second_curve():
    result = woodfem.run(wall(), curve_only=True)
    assert result.every_step is None and not result.notes
    assert result.peak_force == result.curve.force.max()
    # A path that is smooth for the most part is hardly divided.
    assert result.details["solver"]["steps_taken"] < 1.5 * len(result.curve.force)


@pytest.mark.parametrize("engine", ["native", "opensees"])
def test_a_peak_between_two_rows_is_that_of_the_law(engine):
    result = woodfem.run(one_spring(step=30), engine=engine)
    points = np.array([[0, 0], *PEAKED["points"]]).T
    assert result.curve.displacement.tolist() == [0, 30, 60, 90]
    assert result.curve.force == approx(np.interp([0, 30, 60, 90], *points), abs=10)
    assert result.peak_force == approx(12_000, rel=0.005 if engine == "native" else 0.02)
    sway = np.linspace(0, 90, 901)
    assert result.energy == approx(np.trapezoid(np.interp(sway, *points), sway), rel=0.003)
    assert result.fields.steps.tolist() == [0, 1, 2, 3]
    assert result.fields.connectors.work[-1].sum() == approx(result.energy, rel=0.003)


def test_nails_that_snap_do_the_work_of_a_fine_step():
    """Undivided, the default step gave 8 % too much, since it broke nails that should unload."""
    cycles = {"type": "cyclic", "amplitudes": [10, 30, 60, 100, 150]}
    brittle = wall(sheathing=SHEETS | {"fastener": BRITTLE}, analysis=cycles)
    result = woodfem.run(brittle, curve_only=True)
    finer = woodfem.run(brittle.replace(analysis=cycles | {"step": 0.2}), curve_only=True)
    assert result.energy == approx(finer.energy, rel=0.01)
    assert result.curve.force[-1] == approx(finer.curve.force[-1], abs=10)


def test_a_step_past_the_whole_curve_finds_the_peak_and_the_fall():
    loaded = {"hold_downs": (), "vertical_load": {"per_length": "60 kN/m"}}
    coarse, usual = (woodfem.run(wall(step, **loaded), curve_only=True) for step in (200, None))
    assert coarse.peak_force == approx(usual.peak_force, rel=0.005)
    assert any("falls below zero at" in warning for warning in coarse.warnings)
    assert not any("unstable" in warning for warning in coarse.warnings)


def test_the_folder_of_a_coarse_run_rates_as_a_fine_one(tmp_path, fine):
    result = woodfem.run(wall(50))
    woodfem.write_results(result, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    assert summary["steps"] == 4 and summary["solver"]["steps_taken"] > 20
    assert summary["max_force_N"] == summary["peak_force_N"] == result.peak_force
    wanted = woodfem.evaluate(fine, "japan").positive.multiplier
    for saved in (tmp_path / "curve.csv", woodfem.load_result(tmp_path)):
        assert woodfem.evaluate(saved, "japan").positive.multiplier == approx(wanted, rel=0.01)
    woodfem.write_results(fine, tmp_path, curve_only=True)
    assert not (tmp_path / "every-step.csv").exists()


def changes(result, refined):
    rows = result.details["convergence"]
    return {row["quantity"]: row for row in rows if row["refined"] == refined}


def test_converge_gives_the_runs_of_a_finer_step_and_mesh():
    result = woodfem.run(wall(step=12), curve_only=True, converge=True)
    halved = woodfem.run(wall(step=12, mesh_size=100), curve_only=True)
    assert result.peak_force == woodfem.run(wall(step=12), curve_only=True).peak_force
    assert changes(result, "mesh")["peak_force_N"]["finer"] == halved.peak_force
    assert 0 < abs(changes(result, "step")["work_Nmm"]["change"]) < 0.005
    assert not any("converged" in warning for warning in result.warnings)


def test_converge_warns_of_a_coarse_mesh():
    keys = {"layup": "S60-5-5", "storeys": {"height": 2730}, "panels": {"x": [0, 3000]}}
    keys["openings"] = {"x": [600, 2400], "y": [600, 2200]}
    stiff = {"type": "elastic", "stiffness": 1e6}
    keys["hold_downs"] = {"at": [100, 2900], "law": stiff}
    keys["shear"] = {"law": stiff, "spacing": 1500}
    coarse = woodfem.CltWall(**keys, mesh_size=600, analysis={"type": "pushover", "to": 2})
    result = woodfem.run(coarse, curve_only=True, converge=True)
    assert changes(result, "mesh")["peak_force_N"]["change"] < -0.03  # Coarse elements are stiff.
    assert any("finer mesh" in text and "mesh_size" in text for text in result.warnings)


def test_converge_halves_the_step_of_a_time_history():
    """An undamped oscillator near resonance is sensitive to the period that Newmark lengthens."""
    period = 0.2
    stiffness = 1000 / 9806.65 * (2 * np.pi / period) ** 2
    ground = np.sin(2 * np.pi * np.arange(151) * 0.02 / period).tolist()
    analysis = {"type": "time-history", "damping": 0, "time_step": 0.02, "rest": 0}
    model = woodfem.StoreyModel(
        storeys={
            "height": 2730,
            "weight": 1000,
            "walls": {"law": {"type": "elastic", "stiffness": stiffness}},
        },
        p_delta=False,
        analysis=analysis | {"x": {"values": ground, "dt": 0.02}},
    )
    result = woodfem.run(model, curve_only=True, converge=True)
    assert changes(result, "step")["peak_drift_mm"]["change"] > 0.2
    assert any("time_step" in text and "not converged" in text for text in result.warnings)
    assert any("finer mesh" in note for note in result.notes)
