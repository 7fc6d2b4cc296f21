"""Ctrl-C while walls are being made into springs."""

import pytest

import woodfem
from woodfem.fitting import equivalent

from support.tools import changed
from support.walls import PANEL


def interrupt(*arguments, **keys):
    raise KeyboardInterrupt


def near_the_end(*arguments, real=equivalent.run_model, **keys):
    def progress(done, total):
        if done > 0.9 * total:
            raise KeyboardInterrupt

    return real(*arguments, progress=progress, **keys)


@pytest.mark.parametrize(("name", "double"), [("fit_law", interrupt), ("run_model", near_the_end)])
def test_the_run_stops_and_no_spring_is_remembered(tmp_path, monkeypatch, name, double):
    monkeypatch.setattr(equivalent, name, double)
    monkeypatch.setattr(equivalent, "_known", {})
    wall = woodfem.SheathedWall(**changed(PANEL, analysis__step=20))
    storey = {"height": 1800, "weight": 10_000, "walls": {"model": wall}}
    result = woodfem.run(woodfem.StoreyModel(storeys=storey, analysis=woodfem.Pushover(to=10)))
    assert result.details["stop_cause"] == "interrupt"
    assert result.peak_force == 0
    assert not equivalent._known
    woodfem.write_results(result, tmp_path, curve_only=True)
    assert '"stopped"' in (tmp_path / "summary.json").read_text("utf-8")
