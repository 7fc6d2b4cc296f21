"""The command, the report, and the comparison with an analysis."""

import json
import re
import string
import tomllib
from dataclasses import replace

import pytest
from pytest import approx

import woodfem
from woodfem.cli.house_design import load_for_design
from woodfem.cli.main import app
from woodfem.design.houses.check import check_house
from woodfem.output.reports.house import figures
from woodfem.output.reports.house.page import write_page
from woodfem.output.reports.house.words import Words

from support.buildings import BOX, FRAME, building, storey
from support.tools import ROOT, changed, command, finished, write_model

HOUSE = ROOT / "examples/two-storey-house.toml"
# A spring wall whose posts can lift, so that the analysis is quick and its forces are known.
LAW = {"type": "slip", "stiffness": 1000, "yield_force": 20_000, "hardening": 0, "ultimate": 180}
POSTS = {"posts": {"section": [105, 105]}, "joints": {"pull_out": "S-HD25"}}
SPRINGS = changed(BOX, wall_types={"wall": {"frame": FRAME | POSTS, "law": LAW, "multiplier": 2}})
SPRINGS |= {"storeys": [storey(weight=1000)], "p_delta": False, "name": "<b>Box</b> & 家"}


def design(*arguments):
    app(["design", *map(str, arguments)], standalone_mode=False)


def test_the_example_house_by_the_command(tmp_path):
    done = command("design", HOUSE, "--code", "japan", "--json", cwd=tmp_path)
    report = json.loads(done.stdout)
    assert (done.returncode, list(tmp_path.iterdir())) == (0, [])
    assert [row["quarter_division_ok"] for row in report["storeys"]] == [True, False, True, True]
    # Along y: two braced walls, three with crossed braces and one of gypsum, each of 910 mm.
    assert report["storeys"][1]["provided_m"] == approx(0.91 * (2 * 5.4 + 3 * 7 + 1.8))
    # HOWTEC (1999) has 9,811 and 4,687 kgf, with a balcony and eaves.
    weights = [row["level_weight_N"] / 9.80665 for row in report["levels"]]
    assert weights == approx([9811, 4687], rel=0.12)
    manual = (ROOT / "docs/house-checks.md").read_text("utf-8")
    assert all(f"{weight:,.0f}" in manual for weight in weights)
    pushed = [row for row in report["house_model"]["storeys"] if row["sense"] == 1]
    assert all(f"| {row['net_peak_N'] / 1000:.1f} |" in manual for row in pushed)


def test_the_analysis_is_not_read(tmp_path):
    shaken = {"type": "time-history", "x": "missing.AT2"}
    path = write_model(tmp_path / "box.toml", BOX, kind="building", analysis=shaken)
    assert check_house(load_for_design(path))["storeys"][0]["provided_m"] == approx(18.2)


@pytest.fixture(scope="module")
def pushed():
    return finished(building(SPRINGS, analysis={"type": "pushover", "to": 60, "step": 3}))


def test_beside_a_pushover(pushed):
    report = check_house(building(SPRINGS), {"box": pushed})
    (compared,) = report["comparisons"]
    (found,) = compared["storeys"]
    assert (found["strength_N"], found["analysed_shear_N"]) == approx((40_000, 40_000), rel=0.01)
    # The analysis has the give of the joints as well.
    assert 1 < found["analysed_drift_rad"] / found["drift_rad"] < 1.5
    corner = next(row for row in compared["posts"] if row["at"] == [0, 0])
    assert corner["tension_N"] == approx(5300 * (2 * 0.8 - 0.4))
    assert corner["analysed_at_allowable_N"] == approx(2 * 1.96 * 2730 - 250, rel=0.01)
    assert corner["analysed_peak_N"] == approx(20_000 * 2730 / 3640 - 250, rel=0.01)


def test_beside_a_time_history():
    motion = {"values": [0, 3, -3, 0], "dt": 0.1}
    keys = changed(SPRINGS, storeys=[storey()], analysis={"type": "time-history", "y": motion})
    result = finished(building(keys, analysis__rest=0), curve_only=True)
    (found,) = check_house(building(keys), {"box": result})["comparisons"][0]["storeys"]
    assert (found["direction"], found["is_like_motion"], found["is_strength"]) == (
        "y",
        False,
        False,
    )
    assert found["analysed_drift_rad"] == approx(result.response["storeys"][-1]["peak_drift_rad"])


def test_a_result_of_another_building_is_refused(pushed):
    with pytest.raises(woodfem.InputError, match=r"^box: .*another building: its storeys differ"):
        check_house(building(SPRINGS, storeys=[storey()]), {"box": pushed})
    rerated = building(SPRINGS, wall_types__wall__multiplier=3)
    assert check_house(rerated, {"box": pushed})["comparisons"][0]["directions"] == ["x"]


def test_a_result_from_before_a_key_was_added_serves_while_the_key_is_unused(pushed):
    earlier = replace(
        pushed, description=changed(pushed.description, wall_types__wall__weight=None)
    )
    assert check_house(building(SPRINGS), {"box": earlier})["comparisons"][0]["directions"] == ["x"]
    with pytest.raises(woodfem.InputError, match="its wall_types differ"):
        check_house(building(SPRINGS, wall_types__wall__weight="1 kN/m2"), {"box": earlier})


@pytest.mark.parametrize(
    ("language", "words"),
    [("en", "no permit calculation"), ("ja", "建築確認申請用の計算書ではありません")],
)
def test_the_page_has_its_formulas_and_keeps_text_as_text(language, words, pushed, tmp_path):
    report = check_house(building(SPRINGS), {"<i>": pushed})
    write_page(report, Words(language), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert words in page
    assert "&lt;b&gt;Box&lt;/b&gt; &amp; 家" in page
    assert not re.search("<b>|<i>|nan|None", page)
    assert "1.000 × 0.2 × 1.0 / 1.96 = 0.10" in page
    assert "x: |0 − 2| × 0.8 − 0.4 = 1.20" in page
    assert (page.count("<svg"), page.count("<h2>")) == (4, 9)


def test_both_languages_have_the_same_shape():
    def shape(text):
        fields = {field for _, field, _, _ in string.Formatter().parse(text) if field}
        return fields, [line.count("|") for line in text.split("\n")]

    words = tomllib.loads((ROOT / "woodfem/output/reports/house/words.toml").read_text("utf-8"))
    notes = tomllib.loads((ROOT / "woodfem/design/houses/notes.toml").read_text("utf-8"))
    for english, japanese in (*words.values(), *((n["en"], n["ja"]) for n in notes.values())):
        assert shape(english) == shape(japanese), english


def test_the_terminal_and_what_the_report_may_replace(tmp_path, capsys):
    keys = SPRINGS | {"storeys": [storey(weight=10_000)]}
    model = write_model(tmp_path / "box.toml", keys, kind="building")
    (page := tmp_path / "mine.html").write_text("mine")
    with pytest.raises(woodfem.InputError, match="--overwrite"):
        design(model, "--code", "japan", "--report", page)
    assert page.read_text() == "mine"
    for more in (["--overwrite"], ["--language", "ja"]):
        design(model, "--code", "japan", "--report", page, *more)
    assert '<html lang="ja">' in page.read_text("utf-8")
    assert re.search(r"1 +x +10.0 +14.56 +1.02 +2.51 +1.00 +0.000 +pass", capsys.readouterr().out)


def test_a_frame_by_the_command(capsys):
    design(ROOT / "examples/door-wall.toml", "--code", "japan", "--frame", "--json")
    push, pull = json.loads(capsys.readouterr().out)["frame"]
    assert push["top_load"]["shear_N"] == approx(pull["top_load"]["shear_N"])
    assert any("sheets" in limit for limit in push["top_load"]["mechanism"])


@pytest.mark.parametrize(
    ("model", "arguments", "words"),
    [
        (HOUSE, "--code ec5", "--code: .*Give japan"),
        (HOUSE, "--code japan --frame", "--frame: .*sheathed-wall"),
        (HOUSE, "--code japan --simulate", "--simulate: has no meaning"),
        (HOUSE, "--code japan --language ja", "Add --report"),
        (HOUSE, "--code japan --language jp --report a.html", "--language: 'jp'"),
        (HOUSE, "--code japan --report a.pdf", "End the name in .html"),
        (HOUSE, "--code japan --with nowhere", "nowhere: there is no such file"),
        (ROOT / "examples/door-wall.toml", "--code japan --report a.html", "--report: .*building"),
    ],
)
def test_options_that_do_not_fit_are_refused(model, arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(woodfem.InputError, match=words):
        design(model, *arguments.split())
    assert not list(tmp_path.iterdir())


def test_the_figures_keep_their_words_as_text_for_the_browser_to_set(pushed):
    report = check_house(building(SPRINGS), {"box": pushed})
    japanese = Words("ja")
    posts = figures.post_plan(report, report["plans"][0], japanese).svg
    assert posts.count(">1.20 に</text>") == 4
    assert "層間変形角" in figures.curves(report, 1, "x", japanese).svg
    walls = figures.wall_plan(report, report["plans"][0], japanese).svg
    assert {"G", "S", "2"} <= set(re.findall(r">([^<>]+)</text>", walls))
