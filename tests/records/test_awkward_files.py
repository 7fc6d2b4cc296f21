"""Made-up files, each of a kind that is easy to misread, with answers known by construction."""

import pytest
from pytest import approx

from woodfem import InputError, read_record

from support.in_process import FILES, answer

CASES = [
    ("evaluate sparse_tips.csv --method astm", "positive.stiffness", 10.0),
    ("evaluate sparse_tips.csv --method astm", "reversals", 44),
    ("evaluate last_step_under_8pct.csv --method astm", "positive.d_u", 145.0),
    ("evaluate results_table_above_data.csv --method astm", "positive.p_max", 20.0),
    (
        "evaluate two_specimens_stacked.csv --method astm",
        "positive.p_max",
        "--specimen: .*two specimens.*names repeat and the time restarts",
    ),
    ("evaluate initial_value_row.csv --method astm", "negative.ductility", 6.892),
    ("evaluate max_min_rows_above.csv --method astm", "negative.d_max", -50.0),
    ("evaluate overrange_99999.csv --method astm", "positive.p_max", 20.0),
    ("evaluate percent_formatted.xlsx --method japan", "positive.indices.at_drift", 14.55),
    (
        "motion counter_and_acc.csv",
        "dt_s",
        "column 1 .* is a counter, so the time step is not stated",
    ),
    ("motion counter_and_acc.csv --dt 0.01", "dt_s", 0.01),
    ("motion counter_time_acc.csv", "pga_m_per_s2", 3.0),
    ("motion counter_time_acc.csv --unit gal", "pga_m_per_s2", 3.0),
    ("motion disp_vel_acc.csv", "pga_m_per_s2", 3.0),
    ("motion disp_vel_acc.csv --unit cm/s2", "pga_m_per_s2", 3.0),
    ("motion npts_and_dt_lines.txt --unit gal --dt 0.01", "pga_m_per_s2", 0.75),
    ("motion five_per_row_commas.csv --unit gal --dt 0.01", "points", 300),
    ("motion time_acc_pairs.txt --unit gal", "dt_s", 0.01),
    ("motion at2_in_m_s2.AT2", "pga_m_per_s2", 3.0),
    ("motion esm_velocity.ASC --unit gal --dt 0.01", "pga_m_per_s2", "the file holds velocity"),
    ("motion taiwan_cwa.txt --unit gal", "pga_m_per_s2", 3.0),
    ("motion taiwan_cwa.txt --component N", "pga_m_per_s2", 3.0),
    ("motion itaca_fused_minus.acc --unit m/s2 --dt 0.01", "points", 300),
    ("motion npts_dt_then_columns.txt --unit g", "points", 300),
    ("motion esm_acceleration.ASC", "pga_m_per_s2", 3.0),
    ("motion afad.txt", "pga_m_per_s2", 3.0),
    ("motion unit_in_comment.txt", "pga_m_per_s2", 3.0),
    ("motion times_rounded_256hz.csv --dt 0.00390625", "dt_s", 0.00390625),
    ("evaluate bluehill_with_strain.csv --method astm", "positive.d_max", 50.0),
    ("evaluate empty_remarks_column.csv --method astm", "positive.p_max", 20.0),
    ("evaluate drift_in_1e-3_rad.csv --method japan", "positive.indices.at_drift", 14.55),
    ("evaluate percent_signs.csv --method japan", "positive.indices.at_drift", 14.55),
]


@pytest.mark.parametrize(("line", "key", "right"), CASES)
def test_the_right_answer_or_the_cause(line, key, right):
    command, name, *flags = line.split()
    if isinstance(right, str):
        with pytest.raises(InputError, match=right):
            answer(command, FILES / name, *flags)
        return
    found = answer(command, FILES / name, *flags)
    for part in key.split("."):
        found = found[part]
    assert found == approx(right, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("overrange_99999.csv", "over-range mark 99999: line 132."),
        ("results_table_above_data.csv", "heading: lines 4, 5, 6."),
        ("max_min_rows_above.csv", "heading: lines 5, 6."),
        ("initial_value_row.csv", "heading: lines 3, 4."),
    ],
)
def test_what_is_left_out_is_named(name, words):
    assert words in " ".join(answer("evaluate", FILES / name)["notes"])


def test_stacked_specimens_can_be_picked():
    path = FILES / "two_specimens_stacked.csv"
    peaks = [answer("evaluate", path, "--specimen", n)["force_max"] for n in (1, 2, "all")]
    assert peaks == [20, 25, 25]
    with pytest.raises(InputError, match="from 1 to 2"):
        answer("evaluate", path, "--specimen", 3)


def test_a_name_beside_a_unit_is_a_name():
    record = read_record(FILES / "record-unit-as-name.csv")
    assert (record.x_unit, record.force_unit, record.force.max()) == ("mm", "", 13)
    assert "Give --force-unit" in " ".join(record.notes)


def test_no_row_of_a_record_is_left_out_silently(tmp_path):
    rows = ["No,Disp (mm),Load (kN),Note", "1,0,0,", '2,1,5,"a crack,', 'at the sill"']
    rows += ["#BEZUG!,2,8,", "#4,3,9,", '5,4,11,"', "6,8,13,", '7,9,12,"', "8,12,10,"]
    (tmp_path / "test.csv").write_text("\n".join(rows))
    record = read_record(tmp_path / "test.csv")
    assert record.x.tolist() == [0, 1, 2, 4, 8, 9, 12]
    assert "marked as comments: line 6." in " ".join(record.notes)
