import csv
import os
import subprocess
import sys
import time

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import woodfem
from woodfem import InputError, Study
from woodfem.analysis.batch import in_processes, on_cluster
from woodfem.studies.fragility import fit_lognormal
from woodfem.studies.variants import variants

from support.storeys import SINE, oscillator
from support.studies import KEY, column, spring
from support.tools import command, hear_ctrl_c, stiffness, write_model
from support.walls import PANEL, run, wall

RANDOM = {KEY: {"mean": 100, "cov": 0.3}}


def test_a_grid_gives_one_row_each_and_a_bad_value_costs_only_its_own():
    grid = {KEY: [100, "0.2 kN/mm", -1], "analysis.to": [5, 10]}
    result = woodfem.sweep(Study(model=spring(), grid=grid))
    assert column(result, "peak_force_N")[:4] == approx([500, 1000, 1000, 2000], rel=1e-3)
    assert column(result, "status") == ["completed"] * 4 + ["failed"] * 2
    assert "stiffness" in result.rows[-1]["message"] and "2 of 6 runs" in result.warnings[0]


@pytest.mark.slow
def test_results_do_not_depend_on_the_workers_or_the_number_of_samples():
    one = woodfem.sweep(Study(model=spring(), random=RANDOM, samples=3), workers=1)
    two = woodfem.sweep(Study(model=spring(), random=RANDOM, samples=4), workers=2)
    assert one.rows == two.rows[:3]
    assert column(two, "peak_force_N") == approx(10 * np.array(column(two, KEY)), rel=1e-3)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ({"mean": 100, "cov": 0.3}, stats.lognorm(np.log(1.09) ** 0.5, scale=100 / 1.09**0.5)),
        ({"type": "normal", "mean": 100, "cov": 0.1}, stats.norm(100, 10)),
        ({"type": "uniform", "low": 50, "high": 80}, stats.uniform(50, 30)),
    ],
)
def test_draws_follow_their_distribution(table, expected):
    found = variants(Study(model=spring(), random={KEY: table}, samples=1000))
    assert stats.kstest([each.inputs[KEY] for each in found], expected.cdf).pvalue > 0.01


def test_nails_scatter_and_go_missing():
    result = run(PANEL, sheathing__scatter=0.3, sheathing__spacing=25, sheathing__missing=0.25)
    nails = result.fields.nails
    factors = np.linalg.norm(nails.force[-1], axis=1) / np.linalg.norm(nails.slip[-1], axis=1) / 500
    assert len(factors) == approx(0.75 * 216, abs=20)
    assert (factors.mean(), factors.std()) == approx((1, 0.3), abs=0.06)
    samples = variants(Study(model=wall(PANEL, sheathing__scatter=0.3), samples=2))
    first, second = (stiffness(woodfem.run(each.structure)) for each in samples)
    assert first != second and first == approx(second, rel=0.2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"grid": {"storeys.wals.count": [1]}}, "Did you mean 'walls'"),
        ({"grid": {"storeys[2].height": [3000]}}, "there is no item 2"),
        ({"grid": {KEY: [-1, -2]}}, "no run is possible"),
        ({"random": RANDOM}, "samples: this is required"),
        ({"grid": {"storeys[1].walls": [1]}, "random": RANDOM, "samples": 1}, "changes too"),
        ({"grid": {"analysis.x.scale": [1, 2]}, "motions": SINE}, "set the motions"),
        ({"samples": 3}, "nothing is random"),
        ({"random": RANDOM, "samples": 10**9}, "the limit is 100,000"),
        ({"intensities": {"pga": "1 g"}}, "needs `motions`"),
    ],
)
def test_bad_studies(keys, words):
    with pytest.raises(InputError, match=words):
        woodfem.sweep(Study(model=spring(), **keys))


@pytest.mark.slow
def test_an_interrupted_study_resumes_and_a_changed_one_is_noticed(tmp_path):
    def interrupt(done, _):
        if done == 2:
            raise KeyboardInterrupt

    study, counts = Study(model=spring(), grid={KEY: [1, 2, 3, 4]}), []
    first = woodfem.sweep(study, tmp_path, workers=1, progress=interrupt)
    assert column(first, "status") == ["completed"] * 2 + ["not run"] * 2
    with (tmp_path / "runs.jsonl").open("a") as file:
        file.write('\n{"format": 1, "fingerpr')
    second = woodfem.sweep(study, tmp_path, progress=lambda *done: counts.append(done))
    assert counts == [(1, 2), (2, 2)] and not second.warnings
    changed = study.replace(model=spring().replace(analysis=woodfem.Pushover(to=20, step=10)))
    third = woodfem.sweep(changed, tmp_path)
    assert "4 earlier runs are of a model that has changed" in third.warnings[0]
    assert column(third, "peak_force_N") == approx(2 * np.array(column(second, "peak_force_N")))


def _jobs():
    def job(number):  # Nested, so that it travels by value.
        if number == 1:
            os._exit(1)
        return 12 // number

    return job, [3, 1, 0, 4, 6]


def _check_losses(answers):
    assert [answers[index] for index in (0, 3, 4)] == [4, 3, 2]
    assert "died" in str(answers[1]) and isinstance(answers[2], ZeroDivisionError)


def test_a_job_that_kills_its_worker_costs_only_itself():
    _check_losses(dict(in_processes(*_jobs(), workers=2)))


@pytest.mark.slow
def test_a_cluster_needs_no_shared_disk(tmp_path):
    import distributed

    motion = tmp_path / "motion.txt"
    np.savetxt(motion, SINE.acceleration)
    study = Study(
        model=oscillator(x=SINE, rest=0),
        motions={"file": str(motion), "unit": "m/s2", "dt": 0.01},
        grid={KEY: [100, 200]},
    )
    motion.unlink()
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        remote = woodfem.sweep(study, scheduler=cluster.scheduler_address)
        _check_losses(dict(on_cluster(*_jobs(), cluster.scheduler_address)))
    assert remote.rows == woodfem.sweep(study).rows and not remote.warnings


def test_a_fragility_fit_recovers_a_known_curve():
    levels = np.repeat(np.linspace(1, 10, 10), 2000)
    capacities = np.random.default_rng(0).lognormal(np.log(4), 0.4, len(levels))
    assert fit_lognormal(levels, levels > capacities) == approx((4, 0.4), rel=0.03)
    assert fit_lognormal([1, 1, 2, 2], [False, False, True, True]) is None


def test_incremental_analysis_of_a_linear_oscillator(tmp_path):
    intensities = {"sa": ["2 m/s2", "4 m/s2"], "period": 0.5, "limit_drift": 20 / 3000}
    study = Study(model=oscillator(x=SINE, rest=1), intensities=intensities)
    result = woodfem.sweep(study, tmp_path)
    expected = np.array([2000, 4000]) / (4 * np.pi) ** 2 / 3000
    assert column(result, "peak_drift_rad") == approx(expected, rel=0.01)
    assert result.fragility[0]["reached"] == [0, 1] and result.fragility[0]["median"] is None
    assert (tmp_path / "fragility.json").exists() and (tmp_path / "study.png").exists()


@pytest.mark.slow
def test_the_command_keeps_text_as_text_and_other_files_safe(tmp_path):
    write_model(tmp_path / "wall.toml", PANEL)
    text = 'format = 1\nmodel = "wall.toml"\n[grid]\nname = ["=1+1", "$壁^$"]\nsheathing.G = 400'
    (tmp_path / "s.toml").write_text(text, "utf-8")
    assert command("sweep", "s.toml", cwd=tmp_path).returncode == 0
    with (tmp_path / "s-results/study.csv").open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'=1+1", "$壁^$"]
    (tmp_path / "study.csv").write_text("mine")
    refused = command("sweep", "s.toml", "--out", ".", cwd=tmp_path)
    assert (refused.returncode, (tmp_path / "study.csv").read_text()) == (2, "mine")


@pytest.mark.slow
def test_ctrl_c_writes_the_table(tmp_path):
    write_model(tmp_path / "wall.toml", PANEL, sheathing__scatter=0.1)
    (tmp_path / "s.toml").write_text('format = 1\nmodel = "wall.toml"\nsamples = 500')
    words = [sys.executable, "-m", "woodfem", "sweep", "s.toml", "-o", "out"]
    child = subprocess.Popen(
        words, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=hear_ctrl_c
    )
    journal = tmp_path / "out/runs.jsonl"
    while child.poll() is None and not (journal.exists() and journal.stat().st_size):
        time.sleep(0.1)
    os.killpg(child.pid, 2)
    assert b"Traceback" not in child.communicate(timeout=100)[1]
    table = (tmp_path / "out/study.csv").read_text("utf-8")
    assert child.returncode == 3 and "completed" in table and "not run" in table
