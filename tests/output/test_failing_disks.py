"""A folder that is denied, full, locked or in use costs neither the new run nor the earlier one."""

import errno
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx
from typer.testing import CliRunner

import woodfem
from woodfem.cli.main import app
from woodfem.core import claims
from woodfem.output.files import csv_files
from woodfem.output.files.folder import check_folder

from support.folders import contents, disk_full, opened_elsewhere
from support.tools import read_curve, write_model
from support.walls import PANEL, run


@pytest.fixture(scope="module")
def results():
    return run(PANEL), run(PANEL, analysis__to=8)


@pytest.fixture
def out(results, tmp_path, monkeypatch):
    """A folder with a run to 4 mm. Every place to fall back on is the test's own."""
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "temporary"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path / "home")
    woodfem.write_results(results[0], tmp_path / "disk/out", curve_only=True)
    return tmp_path / "disk/out"


def reach(folder):
    return read_curve(folder / "curve.csv")[0][-1]


def run_to_8_mm(out, flags=("--curve-only",)):
    model = write_model(out.parents[1] / "wall.toml", PANEL, analysis__to=8)
    return CliRunner().invoke(app, ["run", str(model), "--out", str(out), *flags])


def test_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def denied(*arguments):
        tries.append(arguments)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "open", denied)
    with pytest.raises(woodfem.InputError, match="cannot be written: access is denied"):
        check_folder(tmp_path / "results")
    assert len(tries) == 1


def test_a_check_leaves_nothing_behind(tmp_path):
    check_folder(tmp_path / "new/results")
    assert not list(tmp_path.iterdir())


def test_an_open_file_is_named_before_the_run(out, monkeypatch):
    opened_elsewhere(out / "curve.csv", monkeypatch)
    monkeypatch.setattr(woodfem, "run", None)
    error = run_to_8_mm(out).exception
    assert error.file == str(out / "curve.csv")
    assert "open in another program" in error.problem


@pytest.mark.parametrize("name", ["curve.csv", "summary.json"])
def test_a_file_that_was_opened_meanwhile_sends_the_results_beside(results, out, monkeypatch, name):
    before = contents(out)
    with monkeypatch.context() as patch:
        opened_elsewhere(out / name, patch)
        warning = woodfem.write_results(results[1], out, curve_only=True).warnings[-1]
    beside = out.with_name("out-saved-1")
    assert str(out / name) in warning
    assert str(beside) in warning
    assert contents(out) == before
    assert reach(beside) == approx(8)
    assert woodfem.write_results(results[1], out, curve_only=True).warnings == results[1].warnings


@pytest.mark.parametrize("failing", range(4))
def test_a_failure_at_any_renaming_puts_the_earlier_run_back(results, out, monkeypatch, failing):
    before = contents(out)
    renamings = []

    def rename(source, target, real=os.replace):
        if source != target:
            renamings.append(target)
            if len(renamings) == failing + 1:
                raise OSError(errno.EIO, "Input/output error")
        real(source, target)

    monkeypatch.setattr(os, "replace", rename)
    woodfem.write_results(results[1], out, curve_only=True)
    assert contents(out) == before
    assert reach(out.with_name("out-saved-1")) == approx(8)


KILLED_WHILE_EXCHANGING = """
import os, sys
from pathlib import Path
from woodfem.core import claims, folders

def rename(source, target, real=os.replace):
    if Path(source).parts[-2:] == ("new", "summary.json"):
        os._exit(9)
    real(source, target)

os.replace = rename
out = Path(sys.argv[1])
names = ["curve.csv", "summary.json"]
with claims.claimed(out), folders.staged(out) as staging:
    for name in names:
        (staging / name).write_text("new")
    folders.move_in(staging, out, names, {}, last="summary.json")
"""


def test_a_kill_during_the_exchange_is_undone_and_leaves_no_lock(out):
    before = contents(out)
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_EXCHANGING, out]).returncode == 9
    assert (out / "curve.csv").read_text() == "new"
    assert not (out / "summary.json").exists()
    check_folder(out)
    assert contents(out) == before


def test_a_disk_that_fills_during_the_run_sends_the_results_to_another(out, monkeypatch):
    before = contents(out)

    def write_curves(result, path, real=csv_files.write_curves):
        real(result, path)
        if path.is_relative_to(out.parent):
            disk_full()

    monkeypatch.setattr(csv_files, "write_curves", write_curves)
    done = run_to_8_mm(out)
    other = out.parents[1] / "temporary/out-saved-1"
    assert done.exit_code == 3
    assert f"Results are in {other}" in done.output
    assert reach(other) == approx(8)
    assert contents(out) == before
    assert list(out.parent.iterdir()) == [out]


def test_when_every_disk_is_full_the_command_saves_what_fits(out, monkeypatch):
    before = contents(out)
    monkeypatch.setattr("woodfem.output.files.folder._write_the_rest", disk_full)
    done = run_to_8_mm(out, flags=())
    assert done.exit_code == 3
    assert "Only the curve and the summary" in done.output
    assert "report.html" not in done.output
    assert reach(out.with_name("out-saved-1")) == approx(8)
    monkeypatch.setattr(csv_files, "write_curves", disk_full)
    error = run_to_8_mm(out).exception
    assert isinstance(error, woodfem.AnalysisError)
    assert "--resume" in str(error)
    assert contents(out) == before


def test_a_folder_in_use_is_refused_to_a_run_and_spared_by_a_script(results, out):
    with claims.claimed(out):
        assert "another run or study is using" in run_to_8_mm(out).exception.problem
        woodfem.write_results(results[1], out, curve_only=True)
    assert reach(out) == approx(4)
    assert reach(out.with_name("out-saved-1")) == approx(8)


def test_an_interrupted_run_does_not_replace_one_that_ended_in_collapse(results, tmp_path):
    for result, cause in zip(results, ("collapse", "interrupt"), strict=True):
        stopped = replace(result, status="stopped", details=result.details | {"stop_cause": cause})
        woodfem.write_results(stopped, tmp_path, curve_only=True)
    assert reach(tmp_path) == approx(4)
    assert reach(tmp_path / "stopped") == approx(8)
