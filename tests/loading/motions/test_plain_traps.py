"""Plain motions whose headers or layouts invite a wrong reading."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from pytest import approx

from woodfem import InputError, TimeHistory, read_motion

from support.in_process import FILES

TIME, NORTH, EAST, UP = np.loadtxt(FILES / "motions/motion-three.csv", delimiter=",", skiprows=1).T
HEADER = ["dt=0.02", "unit: gal"]


@pytest.fixture
def read(tmp_path):
    def from_lines(*lines, **options):
        (tmp_path / "motion.txt").write_text("\n".join(map(str, lines)), "utf-8")
        return read_motion(tmp_path / "motion.txt", **options)

    return from_lines


def lines_of(rows, gap=","):
    return [gap.join(f"{value:.4f}" for value in row) for row in rows]


def assert_is(motion, gal):
    assert motion.dt == approx(0.02)
    assert 100 * motion.acceleration == approx(gal, abs=0.01)


@pytest.mark.parametrize(
    ("unit", "gal"),
    [
        ("%g", 9.80665),
        ("% g", 9.80665),
        ("% of g", 9.80665),
        ("percent g", 9.80665),
        ("milli-g", 0.980665),
        ("µg", 0.000980665),
        ("mGal", 0.001),
        ("厘米/秒2", 1),
        ("m·s⁻²", 100),
    ],
)
def test_a_share_of_a_unit_is_not_the_whole(unit, gal, read):
    assert_is(read("dt=0.02", f"Units: {unit}", *NORTH / gal), NORTH)
    assert_is(read(f"time,acc ({unit})", *lines_of(zip(TIME, NORTH / gal, strict=True))), NORTH)


@pytest.mark.parametrize(
    "header",
    [
        "Original dt = 0.005, resampled to 0.02 s; gal",
        "Recorded at 200 samples per second, decimated to 50 Hz; gal",
        "Downsampled from 200 Hz to 50 Hz; gal",
        "Original sampling rate 200 Hz, interpolated at 20 ms; gal",
        "dt = 0.02 (resampled); gal",
        "dt=2.0E-02 gal",
        "200 POINTS OF ACCEL DATA EQUALLY SPACED AT 0.020 SEC. (UNITS: CM/SEC/SEC)",
    ],
)
def test_the_step_is_that_of_the_values(header, read):
    assert_is(read(header, *NORTH), NORTH)


@pytest.mark.parametrize(
    "header", ["Recorded at 200 sps, decimated by 4", "dt = 0.005, resampled to 0.02 s"]
)
def test_a_step_that_may_be_the_old_one_is_asked_for(header, read):
    with pytest.raises(InputError, match="dt: "):
        read(header, *NORTH, unit="gal")


@pytest.mark.parametrize("gap", [",", " ", "\t"])
def test_azimuths_are_names(gap, read):
    lines = ["unit: gal", gap.join(["time", "UP", "090", "360"])]
    lines += lines_of(np.c_[TIME, UP, EAST, NORTH], gap)
    assert_is(read(*lines), EAST)
    assert_is(read(*lines, component="360"), NORTH)
    assert_is(read(*lines, component="090"), EAST)


@pytest.mark.parametrize("between", [["# EW"], ["EW"], ["", ""], [""], ["########"]])
@pytest.mark.parametrize("across", [1, 8])
def test_values_with_a_break_are_not_joined(between, across, read):
    first, second = (lines_of(each.reshape(-1, across), " ") for each in (NORTH, EAST))
    with pytest.raises(InputError, match=f"line {len(first) + 3} .* second series starts"):
        read(*HEADER, *first, *between, *second)


def test_a_break_is_harmless_if_something_vouches_for_it(read):
    assert_is(read(*HEADER, "NPTS=200", *NORTH[:90], "", *NORTH[90:]), NORTH)
    timed = lines_of(np.c_[TIME, NORTH])
    assert_is(read(*HEADER, *timed[:90], "# strong part", *timed[90:]), NORTH)
    assert_is(read(*HEADER, *(f"{value}\n" for value in NORTH)), NORTH)


def test_long_rows_are_series(read):
    assert_is(read(*lines_of([TIME, NORTH]), unit="gal"), NORTH)
    three = [*HEADER, *lines_of([NORTH, EAST, UP])]
    with pytest.raises(InputError, match="3 rows could be components"):
        read(*three)
    assert_is(read(*three, component="2"), EAST)
    assert_is(read(*HEADER, "NPTS=200", *lines_of(NORTH.reshape(2, -1))), NORTH)


@pytest.mark.parametrize("count", [[], ["NPTS=2000"]])
@pytest.mark.parametrize("period", [5, 10])
def test_a_beat_whose_period_divides_its_rows(count, period, read):
    steps = np.arange(2000)
    beat = 300 * np.sin(2 * np.pi * steps / period) * np.sin(np.pi * steps / 2000)
    assert_is(read(*count, *HEADER, *lines_of(beat.reshape(-1, 10), " ")), beat)


@pytest.mark.parametrize(
    "written",
    [lambda t: f"{t:.2f} s", lambda t: (datetime(2020, 1, 1) + timedelta(seconds=t)).isoformat()],
)
def test_times_in_words(written, read):
    rows = (f"{written(time)},{gal}" for time, gal in zip(TIME, NORTH, strict=True))
    assert_is(read("time,acc (gal)", *rows), NORTH)


@pytest.mark.parametrize("heading", ["time,acc (gal)", "t (s),NS"])
def test_an_empty_column_is_named_as_the_cause(heading, read):
    with pytest.raises(InputError, match="that column is empty"):
        read(heading, *(f"{time}," for time in TIME))


def saved(rows, folder):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(folder / "motion.xlsx")
    return folder / "motion.xlsx"


@pytest.mark.parametrize("peak", [275, 275.12, "=MAX(B2:B201)"])
def test_a_peak_beside_the_table(peak, tmp_path):
    rows = [["t", "NS (gal)", None, "PGA"], *np.c_[TIME, NORTH].tolist()]
    rows[1] += [None, peak]
    assert_is(read_motion(saved(rows, tmp_path)), NORTH)


@pytest.mark.parametrize(("cell", "cause"), [(None, "line 51 is blank"), ("=A50", "never saved")])
def test_a_cell_with_no_value(cell, cause, tmp_path):
    rows = [["acc (gal)"], *NORTH[:, None].tolist()]
    rows[50] = [cell]
    with pytest.raises(InputError, match=cause):
        read_motion(saved(rows, tmp_path), dt=0.02)


def test_one_motion_along_two_axes_is_remarked_on():
    one, other = ({"values": each.tolist(), "dt": 0.02, "unit": "gal"} for each in (NORTH, EAST))
    assert "x and y have the same motion" in " ".join(TimeHistory(x=one, y=one)._assumed())
    assert "same motion" not in " ".join(TimeHistory(x=one, y=other)._assumed())


@pytest.mark.parametrize(
    "name",
    ["KOBE-UP", "RSN1106_KOBE_KJM-UP", "KJMUP", "Verticale", "vertikal", "ELC_DWN", "Kobe Z"],
)
def test_a_vertical_with_a_long_name_is_passed_over(name, read):
    rows = lines_of(zip(TIME, UP, NORTH, strict=True))
    assert_is(read(f"Time (s),{name} (gal),KOBE000 (gal)", *rows), NORTH)


@pytest.mark.parametrize("name", ["GROUP", "Upland", "Vancouver", "KOBE-NS", "La Paz"])
def test_a_horizontal_is_not_taken_for_a_vertical(name, read):
    rows = lines_of(zip(TIME, NORTH, EAST, strict=True))
    assert_is(read(f"Time (s),{name} (gal),KOBE090 (gal)", *rows), NORTH)


@pytest.mark.parametrize("setting", ["Full scale (g): 2", "Range [g] 4", "Offset (g) = 0.01"])
def test_the_unit_of_a_setting_is_not_that_of_the_values(setting, read):
    lines = [setting, "Time(s) Acc", *lines_of(zip(TIME, NORTH, strict=True), " ")]
    assert_is(read(*lines, unit="gal"), NORTH)
    with pytest.raises(InputError, match="does not state it"):
        read(*lines)


@pytest.mark.parametrize("gap", [",", "\t"])
def test_components_of_unequal_length(gap, read):
    lines = lines_of(zip(TIME, NORTH, EAST, strict=True), gap)
    lines[-20:] = [gap.join([line.split(gap)[0], "", line.split(gap)[2]]) for line in lines[-20:]]
    heading = gap.join(["Time (s)", "NS (gal)", "EW (gal)"])
    assert_is(read(heading, *lines), NORTH[:-20])
    assert_is(read(heading, *lines, component="EW"), EAST)


def test_a_step_beside_the_count_in_a_title(read):
    rows = lines_of(NORTH[:100].reshape(-1, 10), " ")
    assert_is(read("JMA KOBE NS  100  0.020  (gal)", *rows), NORTH[:100])
    with pytest.raises(InputError, match="time step"):
        read("JMA KOBE NS  1995  0.020  (gal)", *rows)


def test_times_of_day_that_pass_midnight(read):
    times = (datetime(1995, 1, 16, 23, 59, 59) + timedelta(seconds=each) for each in TIME)
    rows = (f"{time:%H:%M:%S.%f},{value}" for time, value in zip(times, NORTH, strict=True))
    assert_is(read("Time,Acc (gal)", *rows), NORTH)


def test_refusals_name_their_cause(read):
    with pytest.raises(InputError, match=r"Time \(ms\)"):
        read("Time,Acc (g)", *lines_of(zip(1000 * TIME, NORTH, strict=True)))
    with pytest.raises(InputError, match=r"read in g only because.*--unit"):
        read(f"PGA = {abs(NORTH).max() / 980.665:.3f} g", "dt = 0.02 s", *NORTH)


def test_a_displacement_that_only_drifts_is_no_clock(read):
    rows = np.column_stack([TIME, np.cumsum(NORTH), TIME**2, NORTH])
    assert_is(read("Time(s),Vel(cm/s),Disp(cm),Acc(gal)", *lines_of(rows)), NORTH)


@pytest.mark.parametrize("rate", ["Samples per second: 50", "samples/sec = 50", "SPS: 50"])
def test_a_rate_may_follow_its_unit(read, rate):
    assert_is(read("Filtered 0.1 Hz to 25 Hz", rate, "unit: gal", *NORTH), NORTH)


@pytest.mark.parametrize(
    "names", ["Roof acc (gal),Ground acc (gal)", "応答加速度(gal),入力加速度(gal)"]
)
def test_the_ground_is_read_before_a_response(read, names):
    rows = lines_of(np.column_stack([TIME, EAST, NORTH]))
    assert_is(read(f"Time (s),{names}", *rows), NORTH)


@pytest.mark.parametrize("header", ["CH1: UD\nCH2: NS", "Channel 1 = vertical, Channel 2 = NS"])
def test_a_header_may_say_which_channel_is_vertical(read, header):
    lines = [header, "t(s),CH1(gal),CH2(gal)", *lines_of(np.column_stack([TIME, UP, NORTH]))]
    assert_is(read(*lines), NORTH)
    assert_is(read(*lines, component="UD"), UP)


@pytest.mark.parametrize("words", ["decimated by 2", "downsampled by a factor of 2"])
def test_a_rate_beside_a_decimation_leaves_the_step_open(read, words):
    lines = [f"Sampling rate: 100 Hz, {words}", "unit: gal", *NORTH]
    with pytest.raises(InputError, match=r"steps of 0\.01 and 0\.02 s"):
        read(*lines)
    assert_is(read(*lines, dt=0.02), NORTH)


def test_a_unit_may_follow_a_bare_count_and_step(read):
    assert_is(read(f"{len(NORTH)} 0.02 gal", *NORTH), NORTH)
