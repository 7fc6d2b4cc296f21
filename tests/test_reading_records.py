"""Files as laboratories save them."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from woodfem import InputError, read_record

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
        (["x,P,extra", *rows()], "--x and --force", "3 names for 2 columns"),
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
