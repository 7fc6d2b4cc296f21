"""Two studies never share a folder unnoticed, and a failing folder loses no table."""

import importlib

import pytest

import woodfem
from woodfem import InputError, Study
from woodfem.studies import folder as files

from support.folders import disk_full, leave_free, opened_elsewhere
from support.studies import KEY, spring


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    def answers(function, jobs, workers):
        yield from enumerate(map(function, jobs))

    monkeypatch.setattr(importlib.import_module("woodfem.studies.sweep"), "in_processes", answers)


def study(*stiffnesses):
    return Study(model=spring(), grid={KEY: list(stiffnesses)})


def test_the_table_of_another_study_is_kept_and_that_of_a_smaller_one_is_not(tmp_path):
    woodfem.sweep(study(1), tmp_path)
    assert not woodfem.sweep(study(1, 2), tmp_path).warnings
    table = (tmp_path / "study.csv").read_bytes()
    other = Study(model=spring(), grid={"storeys.height": [2500]})
    assert "kept as study.earlier-1.csv" in woodfem.sweep(other, tmp_path).warnings[-1]
    assert (tmp_path / "study.earlier-1.csv").read_bytes() == table
    woodfem.sweep(other, tmp_path)
    assert len(list(tmp_path.glob("*.csv"))) == 2


def test_a_folder_in_use_is_refused(tmp_path):
    def start_another(*_):
        woodfem.sweep(study(2), tmp_path)

    with pytest.raises(InputError, match="another run or study is using this folder"):
        woodfem.sweep(study(1), tmp_path, progress=start_another)


def test_an_open_table_and_a_full_disk_are_refused_at_the_start(tmp_path, monkeypatch):
    opened_elsewhere(tmp_path / "study.csv", monkeypatch)
    with pytest.raises(InputError, match=r"study\.csv: cannot be replaced"):
        woodfem.sweep(study(1), tmp_path)
    leave_free(1000, monkeypatch)
    with pytest.raises(InputError, match="there is no room"):
        woodfem.sweep(study(1), tmp_path)


def test_a_disk_that_fills_loses_no_run(tmp_path, monkeypatch):
    out = tmp_path / "out"

    def add_to_journal(folder, real=files.add_to_journal, **entry):
        with files.writing_to(folder):
            (disk_full if folder == out else real)(folder, **entry)

    monkeypatch.setattr(files, "add_to_journal", add_to_journal)
    result = woodfem.sweep(study(1, 2), out)
    assert "2 runs are in the table but not in the journal" in result.warnings[0]
    assert result.folder == tmp_path / "out-saved-1"
    assert (result.folder / "study.csv").read_text("utf-8").count("completed") == 2
