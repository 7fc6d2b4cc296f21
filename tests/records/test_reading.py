"""Files as laboratories save them."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.io import savemat

from woodfem import InputError, read_record

from support.tools import path_through

X = np.array([0, 1.5, 3.25, 1.5, -2.75, 0.5])
FORCE = np.array([0, 4.5, 7.125, 1.25, -6.5, 2.5])


def rows(separator=",", order=1):
    return [separator.join([str(x), str(f)][::order]) for x, f in zip(X, FORCE, strict=True)]


def read(tmp_path, lines, **options):
    (tmp_path / "test.csv").write_text("\n".join(lines), "utf-8")
    return read_record(tmp_path / "test.csv", **options)


HEADINGS = [
    (["Displacement (mm)", "Load [kN]"], None, ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]),
    (["変位（ｍｍ）", "荷重（ｋＮ）"], None, ["utf-8", "cp932", "euc_jp", "utf-16"]),
    (["変位", "荷重"], ["mm", "kN"], ["cp932", "euc_jp"]),
    (["Déplacement", "Prüfkraft"], ["[mm]", "[kN]"], ["cp1252"]),
    (["CH1", "CH2"], ["MM", "KN"], ["ascii"]),
    (["slip_mm", "P/kN"], None, ["ascii"]),
]


@given(data=st.data())
def test_any_way_of_saving_reads_alike(tmp_path_factory, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    names, units, encodings = pick(*HEADINGS)
    separator, order = pick(",", ";", "\t", "  "), pick(1, -1)
    mark = pick(".", ",") if separator != "," else "."
    random = np.random.default_rng(data.draw(st.integers(0, 1000)))
    x = np.r_[0, random.uniform(-50, 50, 30)].round(2)
    force = (x * random.uniform(1, 30)).round(2)
    tail = separator * pick(0, 3)

    def line(cells):
        return separator.join(list(cells)[::order]) + tail

    body = [line(f"{v:.2f}".replace(".", mark) for v in row) for row in zip(x, force, strict=True)]
    for extra in pick([], [""], ["# paused"], [separator]):
        body.insert(7, extra)
    title = pick([], ["Wall test 3", ""], [f"Rate{separator}10{separator}Hz"], ["# logger 2"])
    lines = [*title, pick("", "# ") + line(names), *([line(units)] if units else []), *body]
    path = tmp_path_factory.mktemp("record") / "test.txt"
    text = pick("\n", "\r\n", "\r").join(lines) + pick("", "\n", "\r\n\x1a")
    path.write_bytes(text.encode(pick(*encodings)))
    record = read_record(path)
    assert (record.x_unit, record.force_unit) == ("mm", "kN")
    assert np.array_equal([record.x, record.force], [x, force])


@given(st.text(alphabet='0123456789.,;-e \t\n"#xP', max_size=80))
def test_anything_else_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("record") / "test.csv"
    path.write_text(text)
    try:
        assert np.isfinite(read_record(path, x=1, force=2).force).all()
    except InputError as error:
        assert error.file == str(path)


def test_it_says_what_it_took(tmp_path):
    body = [f"{i},{row}" for i, row in enumerate(rows(order=-1))]
    record = read(tmp_path, ["Time (s),Load (kN),Stroke (mm)", *body])
    assert record.notes[:2] == [
        "Displacement: column 3 'Stroke (mm)', in mm.",
        "Force: column 2 'Load (kN)', in kN.",
    ]


@pytest.mark.parametrize(
    ("lines", "key", "words"),
    [
        (rows(), "--x and --force", "column 1 (-2.75 to 3.25); column 2"),
        (["d1,d2,Load", *(f"1{i},{r}" for i, r in enumerate(rows()))], "--x", "'d1'"),
        (["x,P,Load 2", *rows()], "--x and --force", "3 names for 2 columns"),
        (["x;P", "0;0", "1;1,234", "2;2,345"], "--decimal", "'2,345'"),
        (["x;P", "0;0", "1.5;1,2", "2.5;2,3"], "--decimal", "'1.5' and '1,2'"),
        (["x (mm),Load (mV)", *rows()], "--force-unit", "'mV'"),
        (["x,P", "0,0", "1,-2", "2,-3", "-2,3"], "--force", "--force=-2"),
        (["x,P", "0,1", "1,1", "2,1"], "", "never changes"),
        (["just words"], "", "no table"),
    ],
)
def test_it_never_guesses(tmp_path, lines, key, words):
    with pytest.raises(InputError) as caught:
        read(tmp_path, lines)
    assert caught.value.key == key
    assert words in caught.value.problem


def test_no_row_is_dropped_in_silence(tmp_path):
    body = [f"{i},{row}" for i, row in enumerate(rows())]
    lines = ["Step,x,P", *body[:3], "3,1.0,OVER", "4,2.0", "5,nan,1", *body[3:], "Max,3.25,7.125"]
    record = read(tmp_path, lines)
    assert record.force == approx(FORCE)
    assert "lines 5, 6, 7, 11." in record.notes[-1]


def test_thousands_separators(tmp_path):
    assert read(tmp_path, ["x,P", "0,0", '1.5,"1,234"', '2,"12,345.5"']).force[1] == 1234
    assert read(tmp_path, ["x;P", "0;0", "1,5;1.234,5", "2;12 345"]).force[1:] == approx(
        [1234.5, 12345]
    )
    assert read(tmp_path, ["x;P", "0;0", "1;1,234", "2;2,345"], decimal="comma").force[1] == 1.234


def test_drift_from_two_channels(tmp_path):
    body = [
        f"{x + 0.1 * i:.2f},{0.1 * i:.1f},{f}"
        for i, (x, f) in enumerate(zip(X, FORCE, strict=True))
    ]
    for choice in ("1-2", "Top-Sill"):
        record = read(tmp_path, ["Top (cm),Sill (cm),Load (kN)", *body], x=choice, gauge="2.5 m")
        assert (record.x_unit, record.x) == ("rad", approx(X / 250))


def test_an_offset_is_taken_out_and_mentioned(tmp_path):
    shifted = ["x,P", *(f"{x + 40},{f}" for x, f in zip(X, FORCE, strict=True))]
    assert read(tmp_path, shifted).x == approx(X)
    assert "measured from there" in read(tmp_path, shifted).notes[-1]
    assert read(tmp_path, shifted, zero=False).x == approx(X + 40)
    loaded = ["x,P", *(f"{x},{f + 3}" for x, f in zip(X, FORCE, strict=True))]
    assert "--zero" in read(tmp_path, loaded).notes[-1]
    assert read(tmp_path, loaded, zero=True).force == approx(FORCE)


def test_workbooks(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("試験1")
    for row in (
        ["Wall"],
        [],
        [None, "荷重 (kN)", "変位 (mm)"],
        *zip([None] * 6, FORCE, X, strict=True),
    ):
        sheet.append(row)
    book.save(tmp_path / "one.xlsx")
    assert read_record(tmp_path / "one.xlsx").x == approx(X)
    book.copy_worksheet(sheet).title = "試験2"
    book.save(tmp_path / "two.xlsx")
    with pytest.raises(InputError, match=r"--sheet: .*試験1, 試験2"):
        read_record(tmp_path / "two.xlsx")
    assert read_record(tmp_path / "two.xlsx", sheet="試験2").force == approx(FORCE)


PUSH = np.linspace(0, 39, 40)
LOAD = (20 * np.tanh(PUSH / 12) - PUSH / 9).round(3)


def push(*before, scale=1, separator=","):
    columns = [*before, PUSH + PUSH**2 / 1000, scale * LOAD]
    return [separator.join(f"{value:g}" for value in row) for row in zip(*columns, strict=True)]


@pytest.mark.parametrize(
    "lines",
    [
        ["x,P", "100,50", "-100,-50", *push()],
        ["x,P", "Range,100,50", *push(), "Max,40.5,17.2", "Min,0,0"],
        ["No,x,P", ",100,50", *push(PUSH + 1), "Total,900,600"],
        ["x,P", *push(PUSH)],
        ["Time,x,P", *push(PUSH / 2)[:20], "Time,x,P", *push(PUSH / 2)[20:]],
        ["x,P", *push()[:20], "", "x,P", *push()[20:]],
        ["x,P", *push()[:20], "paused,operator", "OVER,OVER", *push()[20:]],
        ["Time,x,P", *push(PUSH % 25)],
        ["Load step,Cycle (N),Shear strain (%),x,P", *push(PUSH, PUSH // 9, PUSH / 7)],
        ["Width,Height", "910,2730", "910,2730", "910,2730", "x,P", *push()],
        ["x,P,Remarks", *push()[:-1], push()[-1] + ",max displacement reached"],
        ["Note,x,P", *(f"{'peak' * (n == 25)},{row}" for n, row in enumerate(push()))],
        ["Top displacement (mm)  Lateral load (kN)", *push(separator="  ")],
        ["x,P", *push()[:9], "8.5,-9999", "8.6,32767", "999.9,10", *push()[9:]],
        ["x,P", *push(), "", "Peak load,Displacement at peak", "95,70", "96,71", "97,72"],
    ],
)
def test_only_the_readings_are_read(tmp_path, lines):
    record = read(tmp_path, lines)
    assert np.array([record.x, record.force]) == approx(np.array([PUSH + PUSH**2 / 1000, LOAD]))


@pytest.mark.parametrize(
    "lines",
    [
        ["x,P", *push(), "x,P", *push(scale=2)],
        ["x,P", *push(), *push(scale=2)],
        ["Time,x,P", *push(PUSH / 2), *push(PUSH / 2, scale=2)],
        ["No,x,P", *push(PUSH + 1), "", *push(PUSH + 1, scale=2)],
        ["x1,P1", *push(), "x2,P2", *push(scale=2)],
        ["x,P", *push(), "試験体 No.2", *push(scale=2)],
    ],
)
def test_stacked_specimens_are_never_one_test(tmp_path, lines):
    with pytest.raises(InputError, match="two specimens"):
        read(tmp_path, lines)
    assert read(tmp_path, lines, specimen=2).force == approx(2 * LOAD, rel=1e-5)


def test_stacked_cyclic_tests_with_no_clock(tmp_path):
    x = path_through([0, 5, -5, 15, -15, 40, -40, 0], 10)
    first, second = ([f"{v:g},{peak * np.tanh(v / 9):.3f}" for v in x] for peak in (10, 20))
    labelled = [f"A,{row}" for row in first] + [f"B,{row}" for row in second]
    for lines in (["x,P", *first, "", *second], ["Specimen,x,P", *labelled]):
        with pytest.raises(InputError, match="two specimens"):
            read(tmp_path, lines)
        assert read(tmp_path, lines, specimen=1).force.max() == approx(10, rel=1e-3)
    by_cycle = ["x,P", *first[:45], "", *first[45:]]
    assert len(read(tmp_path, by_cycle).x) == len(x)


def test_a_spike_is_refused_but_a_reading_of_nines_is_kept(tmp_path):
    with pytest.raises(InputError, match="line 11 has a force of 1234"):
        read(tmp_path, ["x,P", *push()[:9], "8.5,1234", *push()[9:]])
    rising = ["x,P", *(f"{n},{force}" for n, force in enumerate([0, 400, 999, 1500, 1800]))]
    assert read(tmp_path, rising).force[2] == 999


@pytest.mark.parametrize(
    ("headings", "x_unit", "x_scale", "force_unit"),
    [
        ("Disp. (in.),Load (lbs.)", "in", 1, "lbs"),
        ("Deflection in.,Load lbs.", "in", 1, "lbs"),
        ("Disp (inches) top,Load (KIPS) ram", "in", 1, "kips"),
        ("変位mm,荷重kN", "mm", 1, "kN"),
        ("変形角(×10⁻³rad),荷重(kN)", "rad", 1e-3, "kN"),
        ("変形角×10-3rad,荷重(kN)", "rad", 1e-3, "kN"),
        ("γ (x10^-3 rad),P (daN)", "rad", 1e-3, "daN"),
        ("γ (1/1000rad),P (tf)", "rad", 1e-3, "tf"),
        ("Drift ×10-2 (rad),P (kN)", "rad", 1e-2, "kN"),
        ("Drift [1e-3 rad],P (kN)", "rad", 1e-3, "kN"),
        ("Drift (×10-3),P (kN)", "rad", 1e-3, "kN"),
        ("Drift (%),P (kN)", "%", 1, "kN"),
    ],
)
def test_units_as_people_write_them(tmp_path, headings, x_unit, x_scale, force_unit):
    record = read(tmp_path, [headings, *rows()])
    assert (record.x_unit, record.force_unit, record.x) == (x_unit, force_unit, approx(x_scale * X))


@pytest.mark.parametrize("heading", ["Drift (rad×10^3)", "Drift (rad)", "Drift ×10^3 (rad)"])
def test_a_drift_of_doubtful_scale_is_refused(tmp_path, heading):
    with pytest.raises(InputError, match="--x-unit"):
        read(tmp_path, [f"{heading},P (kN)", *rows()])
    assert read(tmp_path, [f"{heading},P (kN)", *rows()], x_unit="mrad").x == approx(X)


def test_percent_signs_are_not_applied_twice(tmp_path):
    lines = ["Drift (%),P", *(row.replace(",", "%,") for row in rows())]
    assert read(tmp_path, lines).x == approx(X / 100)
    given = read(tmp_path, lines, x_unit="%")
    assert (given.x_unit, given.x) == ("%", approx(X))


def test_an_opensees_recorder_pair(tmp_path):
    moves, pushes = tmp_path / "disp.out", tmp_path / "reactions.out"
    np.savetxt(moves, np.c_[FORCE, X, 0 * X])
    np.savetxt(pushes, np.c_[FORCE, -0.25 * FORCE, 3 * FORCE, -0.75 * FORCE, -3 * FORCE])
    with pytest.raises(InputError, match=r"reactions.out: --force: .*like 2\+5"):
        read_record(moves, reactions=pushes)
    record = read_record(moves, reactions=pushes, force="2+4")
    assert np.array([record.x, record.force]) == approx(np.array([X, FORCE]))
    np.savetxt(moves, X)
    np.savetxt(pushes, -FORCE)
    assert read_record(moves, reactions=pushes).force == approx(FORCE)
    np.savetxt(pushes, -FORCE[:3])
    with pytest.raises(InputError, match="3 rows, and the displacements have 6"):
        read_record(moves, reactions=pushes)


def test_matlab_files(tmp_path):
    path = tmp_path / "test.mat"
    savemat(path, {"test": {"force_kN": FORCE, "disp_mm": X, "height": 2730.0}})
    record = read_record(path)
    assert (record.x_unit, record.x, record.force) == ("mm", approx(X), approx(FORCE))
    savemat(path, {"data": np.array([X, FORCE])})
    assert read_record(path, x=1, force=2).force == approx(FORCE)
    path.write_bytes(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400))
    with pytest.raises(InputError, match=r"MATLAB \.mat file is of version 7\.3"):
        read_record(path)


@pytest.mark.parametrize("key", ["height", "length"])
def test_a_bare_size_too_small_for_a_wall_gets_a_note(tmp_path, key):
    lines = ["Disp (mm),Load (kN)", *(f"{x},{x**0.5:.3f}" for x in range(40))]
    assert '"182 cm"' in read(tmp_path, lines, **{key: 182}).notes[-1]
    assert getattr(read(tmp_path, lines, **{key: "182 mm"}), key) == 182
