"""Nothing that a user has run, added or edited is lost, and nothing stale is passed off as new."""

import json
import os
import shutil
import sys
from dataclasses import replace

import pytest
from pytest import approx

import woodfem
from woodfem import Study

from support.folders import contents
from support.studies import KEY, column, spring
from support.tools import ROOT, command, write_model
from support.walls import PANEL, run


@pytest.fixture(scope="module")
def result():
    return run(PANEL, analysis__frames=4)


@pytest.fixture
def folder(result, tmp_path):
    woodfem.write_results(result, tmp_path)
    return tmp_path


def test_a_stopped_run_leaves_a_finished_one_alone(result, folder):
    before, stopped = contents(folder), replace(result, status="stopped", message="Stopped.")
    for _ in range(2):
        written = woodfem.write_results(stopped, folder, curve_only=True)
    assert before.items() <= contents(folder).items()
    assert json.loads((folder / "stopped/summary.json").read_text())["status"] == "stopped"
    assert str(folder / "stopped") in written.warnings[-1]


@pytest.mark.parametrize("has_checksums", [True, False])
def test_added_and_edited_files_are_kept(result, folder, has_checksums):
    summary = json.loads((folder / "summary.json").read_text("utf-8"))
    if not has_checksums:
        del summary["checksums"]
        (folder / "summary.json").write_text(json.dumps(summary))
    mine = ["frames/step-mine.vtu", "frames/step-000777.vtu", "view.py", "rating.png", "curve.csv"]
    for name in mine:
        (folder / name).write_text(f"my {name}")
        os.utime(folder / name, (2e9, 2e9))
    woodfem.write_results(result, folder, curve_only=True)
    assert not (folder / "report.html").exists()
    assert [(folder / name).read_text() for name in mine[:4]] == [f"my {n}" for n in mine[:4]]
    assert "view.py" in " ".join(woodfem.write_results(result, folder).warnings)
    assert (folder / "view.py").read_text() == "my view.py"
    assert {f"my {name}".encode() for name in mine} <= set(contents(folder).values())
    assert (folder / "curve.csv").read_text().startswith("displacement_mm")


def test_an_edited_report_that_a_run_leaves_behind_is_named(result, folder):
    (folder / "report.html").write_text("mine")
    for _ in range(2):
        (note,) = woodfem.write_results(result, folder, curve_only=True).warnings[
            len(result.warnings) :
        ]
        assert note.startswith("report.html is not from this run.")
    assert (folder / "report.html").read_text() == "mine"
    (folder / "report.html").unlink()
    assert woodfem.write_results(result, folder, curve_only=True).warnings == result.warnings


def test_a_note_in_the_summary_is_kept(result, folder):
    path = folder / "summary.json"
    path.write_text(json.dumps(json.loads(path.read_text("utf-8")) | {"note": "mine"}))
    woodfem.write_results(result, folder, curve_only=True)
    assert "mine" in (folder / "summary.yours-1.json").read_text()


@pytest.mark.slow
def test_a_study_keeps_an_edited_table_and_a_finished_one(tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    study, counts = Study(model=spring(), grid={KEY: [1]}), []
    woodfem.sweep(study, tmp_path)
    (tmp_path / "study.csv").write_text("mine")
    (tmp_path / "fragility.json").write_text("mine")
    again = woodfem.sweep(study, tmp_path, progress=lambda *done: counts.append(done))
    assert not counts and column(again, "peak_force_N") == approx([10], rel=0.01)
    assert (tmp_path / "study.yours-1.csv").read_text() == "mine"
    assert again.warnings[-1].startswith("fragility.json is not from this run.")
    table = (tmp_path / "study.csv").read_bytes()
    woodfem.sweep(study.replace(grid={KEY: [2, 3]}), tmp_path, workers=1, progress=interrupt)
    assert (tmp_path / "study.csv").read_bytes() == table
    assert "not run" in (tmp_path / "stopped/study.csv").read_text("utf-8")


PLUG_IN = """
from typing import Literal
import woodfem

class Mine(woodfem.Law):
    type: Literal["test-mine"] = "test-mine"

    def behaviour(self):
        return woodfem.Behaviour(("Elastic", {0}), {0})
"""


@pytest.mark.slow
def test_a_changed_plug_in_law_is_run_again(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_law.py").write_text(PLUG_IN.format(100.0))
    study = Study(model=spring(), grid={"storeys.walls.law": [__import__("my_law").Mine()]})
    assert column(woodfem.sweep(study, tmp_path / "out"), "peak_force_N") == approx([1000], abs=1)
    (tmp_path / "my_law.py").write_text(PLUG_IN.format(2000.0))
    changed = woodfem.sweep(study, tmp_path / "out")
    del sys.modules["my_law"]
    assert column(changed, "peak_force_N") == approx([20_000], abs=1)
    assert "1 runs were done again" in changed.warnings[0]


def test_an_older_journal_opens_and_its_runs_are_done_again(tmp_path):
    old = ROOT / "tests/formats/1"
    shutil.copy(old / "runs.jsonl", tmp_path)
    assert "1 runs from an older woodfem" in woodfem.sweep(old / "study.toml", tmp_path).warnings[0]
    assert (tmp_path / "runs.jsonl").read_bytes().startswith((old / "runs.jsonl").read_bytes())


CLT = 'kind = "clt-wall"\nlayup = "S60-5-5"\nstoreys = { height = 3000 }\n'
STOREY = 'kind = "storey-model"\nstoreys = { height = 3000, weight = 1e4, walls.law = "N50" }\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLT + 'panels.x = [0, 1e6]\nshear = { law = "N50", spacing = 20 }', "connectors"),
        (STOREY + 'analysis = { type = "modes", count = 10_000_000_000 }', "modes or more"),
        (STOREY + 'analysis = { type = "modes", count = 1e10 }', "count"),
        (STOREY + 'analysis = { type = "pushover", frames = 1_000_000_000 }', "frames or more"),
        (STOREY + "laws" + ".a" * 3000 + " = 1", "levels of keys"),
    ],
)
def test_absurd_sizes_are_refused(tmp_path, text, words):
    (tmp_path / "model.toml").write_text(f"format = 1\n{text}")
    with pytest.raises(woodfem.InputError, match=words):
        woodfem.run(woodfem.load(tmp_path / "model.toml"))


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_study_key_of_absurd_depth_is_refused(tmp_path, quote):
    write_model(tmp_path / "wall.toml", PANEL)
    key = quote + ".".join(["frame"] * 3000) + quote
    (tmp_path / "s.toml").write_text(f'format = 1\nmodel = "wall.toml"\n[grid]\n{key} = [1]')
    done = command("sweep", "s.toml", cwd=tmp_path)
    assert (done.returncode, len(done.stderr) < 300) == (2, True)
    assert "levels of keys" in done.stderr
