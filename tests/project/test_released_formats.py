"""Files saved by released versions. Add to them when a format changes; never edit them."""

import json
import shutil

import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import KINDS

from support.tools import ROOT

FOLDERS = sorted((ROOT / "tests/formats").iterdir())
RESULTS = [path for folder in FOLDERS for path in sorted(folder.glob("*.npz"))]


def test_every_released_kind_has_a_fixture():
    kinds = {woodfem.load_result(path).description["kind"] for path in RESULTS}
    assert kinds == set(KINDS)


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_old_models_run_and_old_results_open_whole(path, tmp_path):
    old, structure = woodfem.load_result(path), woodfem.load(path.with_suffix(".toml"))
    if structure.kind.startswith("clt"):  # Its frame model had the study's bed, and no other.
        assert woodfem.run(structure, curve_only=True).peak_force < old.peak_force
        structure = structure.replace(bed="three springs")
    new = woodfem.run(structure)
    assert new.peak_force == approx(old.peak_force, rel=0.02)
    assert len(old.fields.nodes.displacement) == len(old.fields.steps) > 0
    woodfem.write_results(old, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    assert (summary["name"], summary["peak_force_N"]) == (old.name, old.peak_force)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_old_studies_run_in_their_old_folder(folder, tmp_path):
    shutil.copy(folder / "runs.jsonl", tmp_path)
    rows = woodfem.sweep(folder / "study.toml", tmp_path).rows
    old = json.loads((folder / "runs.jsonl").read_text("utf-8").split("\n")[1])["row"]
    assert rows[0]["period_1_s"] == approx(old["period_1_s"])
