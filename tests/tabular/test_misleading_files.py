"""Files whose layout invites a wrong number that looks right."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pytest import approx
from typer.testing import CliRunner

import woodfem
from woodfem import InputError, read_motion, read_record
from woodfem.cli.main import app

from support.clt import WALL
from support.in_process import printed
from support.tools import finished, path_through, write_model
from support.walls import PANEL, run

X = np.round(path_through([0, 10, -10, 30, -30, 60, -60, 0], 20), 2)
FORCE = np.round(14 * np.tanh(X / 30), 2)
CLOCK = 0.5 * np.arange(len(X))
TIME = 0.01 * np.arange(400)
GAL = np.round(200 * np.sin(9 * TIME) * np.sin(0.78 * TIME), 2)


def rows(*columns, style="{:g}", separator=","):
    cells = ([v if isinstance(v, str) else style.format(v) for v in each] for each in columns)
    return [separator.join(row) for row in zip(*cells, strict=True)]


@pytest.fixture
def saved(tmp_path):
    def save(*lines):
        (tmp_path / "file.txt").write_text("\n".join(lines), "utf-8")
        return tmp_path / "file.txt"

    return save


PLAIN = ["Disp (mm),Load (kN)", *rows(X, FORCE)]
TIMED = "Time (s),Disp (mm),Load (kN)"
SAME_RECORD = {
    "triangles": [PLAIN[0], *(row.replace("-", "▲") for row in PLAIN[1:])],
    "touching": ["t(s) Disp(mm) Load(kN)", *rows(CLOCK, X, FORCE, style="{:10.3E}", separator="")],
    "factor in the name": ["Disp x0.01 (mm),Load (kN)", *rows(100 * X, FORCE)],
    "row of factors": ["Disp,Load", "×0.01,×1", "mm,kN", *rows(100 * X, FORCE)],
    "factors below units": [PLAIN[0], "×0.01,×0.1", *rows(100 * X, 10 * FORCE)],
    "extremes below": [*PLAIN, "", "70,16", "-70,-16"],
    "load factor": ["time,Disp (mm),Load (kN)", *rows(FORCE / 2, X, FORCE)],
}


@pytest.mark.parametrize("case", SAME_RECORD)
def test_the_record_is_the_clean_one(saved, case):
    record = read_record(saved(*SAME_RECORD[case]))
    assert (record.x_unit, record.force_unit) == ("mm", "kN")
    assert (record.x, record.force) == (approx(X), approx(FORCE))


@pytest.mark.parametrize(
    ("style", "separator"), [("{:9.2f}", ""), ("{:<9.2f}", ""), ("{:g}", " "), ("{:g}", "   ")]
)
def test_a_blank_between_spaces_shifts_no_column(saved, style, separator):
    x = [*X]
    x[50] = x[51] = " " * 9 * (separator != " ")
    lines = rows(CLOCK, x, FORCE, 0 * X + 20.5, style=style, separator=separator)
    record = read_record(saved("Time(s) Disp(mm) Load(kN) Temp(C)", *lines))
    assert record.force == approx(np.delete(FORCE, [50, 51]))


def test_a_last_channel_may_end_early(saved):
    lines = rows(CLOCK, X, FORCE, 0 * X + 20.5, style="{:9.2f}", separator="")
    lines[100:] = [line[:27] for line in lines[100:]]
    assert read_record(saved("Time(s) Disp(mm) Load(kN) Temp(C)", *lines)).force == approx(FORCE)


def test_north_and_south_are_no_units(saved):
    path = saved("LVDT (N),LVDT (S),Load (kN)", *rows(X, 0.9 * X, FORCE))
    assert read_record(path, x=1, x_unit="mm").x == approx(X)
    with pytest.raises(InputError, match="--x"):
        read_record(path)


ORDER = np.argsort(FORCE)
REFUSED_RECORDS = [
    ("thousands", [TIMED, *rows(CLOCK, X, [f"{80 * v:,.1f}" for v in FORCE])]),
    ("thousands", [PLAIN[0], *rows(X, [f"{75 * v:,.1f}" for v in FORCE])]),
    ("peak", [PLAIN[0], *rows(X, [f"{v}{'*' * int(abs(v) > 13)}" for v in FORCE])]),
    ("order of the test", [TIMED, *rows(CLOCK, X, FORCE)[::-1]]),
    ("order of the test", [TIMED, *rows(CLOCK[ORDER], X[ORDER], FORCE[ORDER])]),
    ("--force-unit", ["Disp (mm),Load x10 (kN)", *PLAIN[1:]]),
]


@pytest.mark.parametrize(("words", "lines"), REFUSED_RECORDS)
def test_a_doubtful_record_is_refused(saved, words, lines):
    with pytest.raises(InputError, match=words):
        read_record(saved(*lines))


def test_a_flag_settles_a_factor_of_ten(saved):
    path = saved("Disp (mm),Load x10 (kN)", *PLAIN[1:])
    assert read_record(path, force_unit="×10 kN").force == approx(10 * FORCE)


@pytest.mark.parametrize("flag", ["height", "length", "gauge"])
def test_a_small_bare_size_beside_inches_needs_its_unit(saved, flag):
    path = saved("Disp (in),Load (kip)", *rows(X / 25, FORCE))
    with pytest.raises(InputError, match=f'--{flag}.*"96 in"'):
        read_record(path, **{flag: 96})
    for size in ("96 in", "96 mm", 2440):
        read_record(path, **{flag: size})


def test_a_series_says_its_unit(saved, tmp_path):
    words = ["--height", 2730, "--units", "us", "--plot", tmp_path / "plot.png"]
    assert " kip, from the" in printed("evaluate", saved(*PLAIN), saved(*PLAIN), *words)


HEAD = ["dt = 0.01", "Unit: gal"]
SAME_MOTION = [
    (["Acceleration in units of 0.001 g", HEAD[0], *rows(GAL / 0.980665)], {}),
    (["Units: g x 10^-4", HEAD[0], *rows(GAL / 0.0980665)], {}),
    (["Sampling rate: 0.1 kHz", HEAD[1], *rows(GAL)], {}),
    (["Sampling: 100 Hz", HEAD[1], *rows(GAL)], {}),
    (["Scale factor: 0.1", *HEAD, *rows(10 * GAL)], {"unit": "0.1 gal"}),
    (["Scale factor: 2.5 (applied)", *HEAD, *rows(GAL)], {}),
    (["Original dt = 0.02", *HEAD, *rows(GAL)], {"dt": 0.01}),
    (["Scaled to 0.2 g", HEAD[0], *rows(GAL)], {"unit": "gal"}),
    (rows(TIME[:200], GAL[:200], TIME[200:], GAL[200:]), {"unit": "gal"}),
]


@pytest.mark.parametrize(("lines", "given"), SAME_MOTION)
def test_the_motion_is_the_clean_one(saved, lines, given):
    motion = read_motion(saved(*lines), **given)
    assert (motion.dt, motion.acceleration) == (approx(0.01), approx(GAL / 100, abs=1e-4))


@pytest.mark.parametrize(
    ("title", "key"),
    [
        (["Scale factor: 0.1", *HEAD], "unit"),
        (["Scaled to 0.2 g", HEAD[0]], "unit"),
        (["Building G, floor 1", HEAD[0]], "unit"),
        (["Original dt = 0.02", *HEAD], "dt"),
    ],
)
def test_a_doubtful_header_asks_for_its_flag(saved, title, key):
    with pytest.raises(InputError) as caught:
        read_motion(saved(*title, *rows(GAL / 100)))
    assert caught.value.key == key


@pytest.mark.parametrize("title", [[], ["T,Sa"], ["T (s),Sa (gal)"], ["Period (s),Acc (gal)"]])
@pytest.mark.parametrize("periods", [TIME[1:], np.geomspace(0.02, 5, 60)])
def test_a_spectrum_is_no_motion(saved, title, periods):
    spectrum = np.minimum(np.minimum(320 + 3000 * periods, 800), 512 / periods)
    with pytest.raises(InputError, match="a spectrum"):
        read_motion(saved(*title, *rows(periods, spectrum)), unit="gal")


def test_a_pulse_and_an_offset_are_motions(saved):
    pulse = rows(TIME, np.abs(np.sin(0.78 * TIME)))
    assert read_motion(saved(*pulse), unit="m/s2").pga == approx(1, abs=1e-3)
    offset = read_motion(saved("Time,Acc", *rows(TIME, GAL + 981)), unit="gal")
    assert "gravity" in offset.notes[-1]


def test_a_first_value_that_is_like_the_count_is_kept(saved):
    motion = read_motion(saved(*rows(TIME + 0.01, [400, *GAL[1:]])), unit="gal")
    assert (len(motion.acceleration), motion.acceleration[0]) == (400, approx(4))


def test_the_damping_is_printed_in_full(saved):
    assert "at 2.5%" in printed("motion", saved(*HEAD, *rows(GAL)), "--damping", 0.025)


def test_the_rods_of_a_clt_wall_do_not_make_a_tie_rod_test(tmp_path):
    keys = WALL | {"tie_rods": {"at": 1200, "diameter": 20}}
    result = finished(woodfem.CltWall(**keys), curve_only=True)
    woodfem.write_results(result, tmp_path, curve_only=True)
    for source in (result, tmp_path):
        assert "true shear" not in " ".join(woodfem.evaluate(source).positive.notes)


def test_compare_says_where_a_stopped_run_went(saved, tmp_path, monkeypatch):
    model, out = write_model(tmp_path / "wall.toml", PANEL), tmp_path / "out"
    record = saved("Disp (mm),Load (kN)", "0,0", "1,1.5", "2,2.5", "3,3")
    woodfem.write_results(run(PANEL), out, curve_only=True)
    found = woodfem.compare(woodfem.load(model), read_record(record))
    stopped = replace(found, result=replace(found.result, status="stopped", message="Stopped."))
    monkeypatch.setattr(woodfem, "compare", lambda *_, **__: stopped)
    done = CliRunner().invoke(app, ["compare", str(model), str(record), "--out", str(out)])
    assert done.exit_code == 3
    assert str(out / "stopped" / "report.html") in done.stdout
    assert "keeps its finished run" in done.stderr


def test_a_cell_too_narrow_for_its_number_is_no_comment(tmp_path):
    lines = ["Disp (mm),Load (kN)", *rows(X, FORCE)]
    lines[50] = "#####,5"
    (tmp_path / "test.csv").write_text("\n".join(lines))
    assert "no complete reading: line 51" in " ".join(read_record(tmp_path / "test.csv").notes)


@pytest.mark.parametrize("cells", ["A50:B50", "B50:B50", "B2:B142", "A142:B142"])
def test_formulas_with_no_saved_value_are_refused(cells, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Disp (mm)", "Load (kN)"], *np.c_[X, FORCE].tolist()]:
        book.active.append(row)
    for row in book.active[cells]:
        for cell in row:
            cell.value = "=2*7"
    book.save(tmp_path / "test.xlsx")
    with pytest.raises(InputError, match="never saved"):
        read_record(tmp_path / "test.xlsx")
