"""The gallery, the tutorials and the starters do what the manual says."""

import csv
import json
import re
import runpy
from statistics import mean

import pytest
from pytest import approx
from typer.testing import CliRunner

import woodfem
from woodfem.cli.main import app
from woodfem.cli.models import STARTERS

from support.tools import ROOT, command, finished, periods

PICTURES = runpy.run_path(ROOT / "docs/generate_pictures.py")
EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.toml"))
GALLERY = {
    name: (job, figure, float(value))
    for job, name, figure, value in re.findall(
        r"`woodfem (\w+) examples/(\S+)\.toml` gives a (.+) of \*\*([\d.]+) ",
        (ROOT / "docs/gallery.md").read_text("utf-8"),
    )
}
# Its earthquake takes minutes, so the tests of buildings run only the start of it.
HOUSE = "two-storey-house"
NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?%?")


def _json(folder, name="summary"):
    return json.loads((folder / f"{name}.json").read_text("utf-8"))


def _mean_peak(folder):
    rows = csv.DictReader((folder / "study.csv").read_text("utf-8-sig").splitlines())
    return mean(float(row["peak_force_N"]) for row in rows) / 1000


FIGURES = {
    "peak force": lambda folder: _json(folder)["peak_force_N"] / 1000,
    "peak drift": lambda folder: _json(folder)["response"]["peak_drift_rad"],
    "first period": lambda folder: _json(folder)["modes"][0]["period_s"],
    "mean peak force": _mean_peak,
    "median velocity": lambda folder: _json(folder, "fragility")["curves"][0]["median"],
}


def test_the_gallery_has_every_example_with_its_picture():
    assert sorted(GALLERY) == EXAMPLES
    assert sorted(path.stem for path in (ROOT / "docs/images/gallery").iterdir()) == EXAMPLES


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != HOUSE])
def test_every_example_runs_and_gives_its_figure(name, tmp_path):
    (job, figure, value), path = GALLERY[name], ROOT / f"examples/{name}.toml"
    done = command(job, path, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert FIGURES[figure](tmp_path) == approx(value, rel=0.01)
    if job == "run":
        assert (tmp_path / "report.html").stat().st_size < 3e6
        assert (tmp_path / "checks.csv").exists() == ("check_at" in path.read_text("utf-8"))


@pytest.mark.slow
def test_the_example_house_has_its_period():
    house = woodfem.load(ROOT / f"examples/{HOUSE}.toml").replace(analysis=woodfem.Modes())
    assert periods(house)[0] == approx(GALLERY[HOUSE][2], rel=0.01)


def _is_like(shown, printed):
    """The same words, and numbers within 3 %. A percentage may be one point off."""
    if NUMBER.sub("#", shown).split() != NUMBER.sub("#", printed).split():
        return False
    return all(
        float(real.rstrip("%")) == approx(float(given.rstrip("%")), rel=0.03, abs="%" in given)
        for given, real in zip(NUMBER.findall(shown), NUMBER.findall(printed), strict=True)
    )


@pytest.mark.slow
@pytest.mark.parametrize("page", PICTURES["TUTORIALS"])
def test_a_tutorial_prints_what_it_shows(page, tmp_path):
    outputs = list(PICTURES["follow"](page, tmp_path))
    assert len(outputs) >= 3
    for shown, printed in outputs:
        remaining = iter(printed.splitlines())
        for line in shown.splitlines():
            if line not in ("", "…"):
                assert any(_is_like(line, real) for real in remaining), f"{line}\n\n{printed}"
    for parts in PICTURES["TUTORIALS"][page].values():
        assert all((tmp_path / part).exists() for part in parts)


def _new(*words):
    CliRunner().invoke(app, ["new", *words], catch_exceptions=False)


def test_new_writes_each_starter_and_refuses_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for starter in STARTERS:
        _new(f"{starter}-wall.toml", "--starter", starter)
    kinds = [woodfem.load(f"{starter}-wall.toml").kind for starter in STARTERS]
    assert kinds == ["sheathed-wall"] * 3 + ["clt-wall", "building"]
    _new("--starter", "house")
    assert woodfem.load("house.toml").kind == "building"
    with pytest.raises(woodfem.InputError, match="Did you mean 'europe'"):
        _new("--starter", "european")
    assert not (tmp_path / "wall.toml").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("starter", "code"), [("north-america", "sdpws"), ("europe", "ec5"), ("clt", None)]
)
def test_a_starter_passes_its_peak_and_is_covered_by_its_code(starter, code):
    wall = woodfem.load(ROOT / f"woodfem/structures/starters/{starter}.toml")
    result = finished(wall, curve_only=True)
    assert 0 < result.curve.force[-1] < 0.98 * result.peak_force
    if code:
        assert 0.5 < woodfem.design.by_code(wall, code).capacity / result.peak_force < 1


def test_the_citation_and_the_changelog_are_of_this_version():
    assert f"\nversion: {woodfem.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    assert f"\n## {woodfem.__version__}\n" in (ROOT / "CHANGELOG.md").read_text("utf-8")


def test_the_examples_are_copied_and_never_over_a_folder(tmp_path):
    arguments = ["examples", str(tmp_path / "examples")]
    assert CliRunner().invoke(app, arguments).exit_code == 0
    assert woodfem.load(tmp_path / "examples/light-frame-building.toml").kind == "building"
    assert "exists already" in str(CliRunner().invoke(app, arguments).exception)
