"""Formats of Mexico, Iran and seismologists, workbooks, other languages, and rows of values."""

import sys
import warnings

import numpy as np
import openpyxl
import pytest
from pytest import approx

from woodfem import InputError, TimeHistory, read_motion

from support.in_process import FILES, answer
from support.tools import SHARED, needs_shared

MOTIONS = FILES / "motions"
THREE = str(MOTIONS / "motion-three.csv")
_, NORTH, EAST, UP = np.loadtxt(THREE, delimiter=",", skiprows=1).T


@pytest.fixture
def obspy():
    with warnings.catch_warnings(action="ignore"):
        return pytest.importorskip("obspy")


def in_gal(path, **options):
    return 100 * read_motion(path, **options).acceleration


def written(folder, lines, encoding="utf-8"):
    (folder / "motion.txt").write_text("\n".join(map(str, lines)), encoding)
    return folder / "motion.txt"


def in_rows(values, across):
    cells = [f"{value:10.2f}" for value in values]
    return ["".join(cells[at : at + across]) for at in range(0, len(cells), across)]


@pytest.mark.parametrize("name", ["-asa.txt", "-bhrc.txt", "-gbk.txt", ".xlsx", ".sac"])
def test_each_gives_the_same_motion_with_no_flag(name, request):
    if name == ".sac":
        request.getfixturevalue("obspy")
    motion = read_motion(MOTIONS / f"motion{name}")
    assert motion.dt == 0.02
    assert 100 * motion.acceleration == approx(NORTH, abs=0.01)


def test_the_components_of_an_asa_file(tmp_path):
    path = MOTIONS / "motion-asa.txt"
    for name, values in (("N00E", EAST), ("NS", EAST), ("EW", NORTH), ("UD", UP), ("1", UP)):
        assert in_gal(path, component=name) == approx(values)
    lines = path.read_text().splitlines()
    with pytest.raises(InputError, match="promises 200 points, and the file is cut short"):
        read_motion(written(tmp_path, lines[:-9]))
    with pytest.raises(InputError, match=r"100 samples a second, and a step of 0\.02 s"):
        read_motion(written(tmp_path, [line.replace("/50", "/100") for line in lines]))


def test_the_components_of_a_bhrc_file(tmp_path):
    head = (MOTIONS / "motion-bhrc.txt").read_text().splitlines()[:18]
    lines = []
    for name, values in (("V2", UP), ("L1", NORTH), ("T3", EAST)):
        lines += [head[0], f"COMP {name}", "Station  Azimuth L 324   T 54", *head[2:]]
        lines += [*(f"{value / 98.0665:13.6E}" for value in values), "/&"]
    path = written(tmp_path, lines)
    for name, values in ((None, NORTH), ("T", EAST), ("54", EAST), ("UD", UP)):
        assert in_gal(path, component=name) == approx(values, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("加速度时程 单位为gal 采样频率：50Hz", "gbk"),
        ("峰值加速度：274.9 gal\n时间步长：0.02秒 数据点数：200\n单位：cm/s2", "gb18030"),
        ("單位：gal 時間間隔：0.02", "big5"),
        ("単位：gal 時間刻み：0.02", "cp932"),
        ("Aceleración en cm/s2\nIntervalo de muestreo (s): 0.02", "cp1252"),
        ("Unidades: gal\nVel. de muestreo: 50 muestras/s", "cp1252"),
        ("Beschleunigung, Einheit: cm/s²\nZeitschritt: 0,02 s", "cp1252"),
    ],
)
def test_a_unit_and_a_step_in_other_languages(header, encoding, tmp_path):
    motion = read_motion(written(tmp_path, [header, *NORTH], encoding))
    assert (motion.dt, motion.pga) == approx((0.02, 2.749))


@pytest.mark.parametrize("header", ["单位：cm/s", "位移 单位：cm", "Velocidad (cm/s)"])
def test_other_quantities_in_other_languages_are_refused(header, tmp_path):
    with pytest.raises(InputError, match="not acceleration"):
        read_motion(written(tmp_path, [header, *NORTH]), unit="gal", dt=0.02)


def test_a_workbook_with_several_sheets(tmp_path):
    book = openpyxl.Workbook()
    for name, values in (("NS", NORTH), ("EW", EAST)):
        sheet = book.create_sheet(name)
        for row in [["Unit: gal"], ["dt", 0.02], [], *([None, value] for value in values)]:
            sheet.append(row)
    book.save(path := tmp_path / "both.xlsx")
    with pytest.raises(InputError, match="sheet: several sheets hold numbers: NS, EW"):
        read_motion(path)
    assert answer("motion", path, "--sheet", "EW")["pga_m_per_s2"] == approx(abs(EAST).max() / 100)
    assert TimeHistory(x={"file": str(path), "sheet": "NS"}).x.motion.pga == approx(2.749)


def test_held_values_in_rows_are_one_motion():
    motion = read_motion(MOTIONS / "motion-held-rows.txt", unit="gal")
    assert motion.dt == 0.01
    assert 100 * motion.acceleration == approx(np.repeat(NORTH, 2))


@pytest.mark.parametrize("held", [1, 2, 3])
@pytest.mark.parametrize("across", [4, 5, 6, 8, 10])
def test_rows_are_told_by_their_smoothness_alone(across, held, tmp_path):
    values = np.repeat(NORTH, held)
    path = written(tmp_path, in_rows(values, across))
    assert in_gal(path, unit="gal", dt=0.01) == approx(values)


def test_held_values_beside_the_time_of_each_row_are_one_motion(tmp_path):
    values = np.repeat(NORTH, 2)
    rows = [f"{0.08 * index:6.2f}{row}" for index, row in enumerate(in_rows(values, 8))]
    motion = read_motion(written(tmp_path, rows), unit="gal")
    assert motion.dt == approx(0.01)
    assert 100 * motion.acceleration == approx(values)


@pytest.mark.parametrize("across", [1, 2, 3, 8])
@pytest.mark.parametrize("header", [["SITE A", 274.9, 0.01, 400], ["SITE A 274.9 0.01 400"]])
def test_rows_are_told_by_a_count_with_no_label(header, across, tmp_path):
    values = np.random.default_rng(0).normal(0, 50, 400).round(2)
    path = written(tmp_path, [*header, *in_rows(values, across)])
    assert in_gal(path, unit="gal", dt=0.01) == approx(values)


@pytest.mark.parametrize("others", [(EAST, UP, -EAST), (1.1 * NORTH, 1.2 * NORTH, 1.3 * NORTH)])
def test_components_stay_components_however_alike(others, tmp_path):
    path = written(tmp_path, in_rows(np.column_stack([NORTH, *others]).ravel(), 4))
    assert in_gal(path, unit="gal", dt=0.02) == approx(NORTH)


@needs_shared
def test_the_kobe_record_keeps_its_response_when_held_and_written_in_rows(tmp_path):
    kobe = read_motion(SHARED / "records/motions/NIS090.AT2")
    path = written(tmp_path, in_rows(100 * np.repeat(kobe.acceleration[::2], 2), 8))
    found = read_motion(path, unit="gal", dt=0.01)
    assert found.spectrum([1.0]) == approx(kobe.spectrum([1.0]), rel=0.01)


def test_miniseed_needs_the_size_of_a_count(obspy, tmp_path):
    def trace(code, values, start=0):
        stats = {"channel": code, "delta": 0.02, "starttime": obspy.UTCDateTime(start)}
        return obspy.Trace((values * 40 + 9000).round().astype("int32"), stats)

    path = str(tmp_path / "motion.mseed")
    obspy.Stream([trace("HNZ", UP), trace("HNN", NORTH), trace("HNE", EAST)]).write(path, "MSEED")
    with pytest.raises(InputError, match="unit: this miniSEED file does not state it"):
        read_motion(path)
    for name, values in (("NS", NORTH), ("HNE", EAST)):
        assert in_gal(path, unit="2.5e-4 m/s2", component=name) == approx(values - values.mean())
    obspy.Stream([trace("HNN", NORTH), trace("HNN", NORTH, 60)]).write(path, "MSEED")
    with pytest.raises(InputError, match="2 pieces, with gaps"):
        read_motion(path, unit="gal")
    trace("BHN", NORTH).write(path, "MSEED")
    with pytest.raises(InputError, match="holds velocity"):
        read_motion(path)


def test_sac_as_text_in_other_units_and_damaged(obspy, tmp_path):
    stream = obspy.read(MOTIONS / "motion.sac")
    path = str(tmp_path / "motion")
    stream.write(path, "SACXY")
    assert in_gal(path) == approx(NORTH, abs=0.01)
    stream[0].data = NORTH.astype("float32")
    stream.write(path, "SAC", byteorder=">")
    with pytest.raises(InputError, match="Give their true unit"):
        read_motion(path)
    assert in_gal(path, unit="gal") == approx(NORTH)
    stream[0].stats.sac.idep = 7
    stream.write(path, "SAC")
    with pytest.raises(InputError, match="holds velocity"):
        read_motion(path, unit="gal")
    (tmp_path / "motion").write_bytes((MOTIONS / "motion.sac").read_bytes()[:900])
    with pytest.raises(InputError, match="SAC file is damaged, cut short"):
        read_motion(path)


def test_without_obspy_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r'SAC file, which needs ObsPy.*"\[obspy\]"'):
        read_motion(MOTIONS / "motion.sac")


def named(component):
    return {"file": THREE, "component": component}


@pytest.mark.parametrize(
    ("axes", "words"),
    [
        ({"x": THREE, "y": THREE}, "y.component: by default x and y would both be NS"),
        ({"x": THREE, "y": f"{MOTIONS}/../motions/motion-three.csv"}, "y.component"),
        ({"x": THREE, "y": named("NS") | {"scale": 0.3}}, "x.component"),
        ({"x": named("EW"), "then": {"x": named("NS"), "y": THREE}}, "then.y.component"),
        ({"x": str(MOTIONS / "motion-gbk.txt"), "z": THREE}, "z.component"),
    ],
)
def test_one_component_never_goes_to_two_axes_unasked(axes, words):
    with pytest.raises(InputError, match=words):
        TimeHistory(**axes)


def test_it_may_be_asked_for():
    single = str(MOTIONS / "motion-gbk.txt")
    for x, y in ((named("NS"), named("NS")), (named("EW"), THREE), (single, single)):
        assert TimeHistory(x=x, y=y).y.motion.pga == approx(2.749)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([], "the file is empty"),
        (["time (s),acc (gal)", "#REF!,5", "0.01,1", "0.02,-2", "0.03,3"], "line 2 lacks a value"),
        (["time,acc", "0 s,0 gal", "0.01 s,1 gal", "0.02 s,2 gal"], "units beside their numbers"),
        (["dt = 0.01", "unit: gal\0", 1, 2, 3], "line 2 has a NUL character"),
    ],
)
def test_a_refusal_names_the_true_cause(lines, words, tmp_path):
    with pytest.raises(InputError, match=words):
        read_motion(written(tmp_path, lines))
