"""A made-up motion in each network's format, and in the ways of plain files."""

import numpy as np
import pytest
from pytest import approx

from woodfem import InputError, read_motion

from support.in_process import printed

TIME = 0.02 * np.arange(203)
# In gal. The peaks are large enough for fixed fields to touch.
NORTH = (400 * np.sin(7 * TIME) * np.sin(0.77 * TIME) + 90 * np.sin(17 * TIME)).round(1)
EAST, UP = (150 * np.sin(11 * TIME)).round(1), (60 * np.sin(23 * TIME)).round(1)
PEAK = np.abs(NORTH).max()


def fields(values, across, style):
    cells = [format(value, style) for value in values]
    return ["".join(cells[at : at + across]) for at in range(0, len(cells), across)]


def table(*columns, separator=" "):
    return [separator.join(f"{value:.6g}" for value in row) for row in zip(*columns, strict=True)]


def csmip():
    lines = []
    for number, (name, values) in enumerate([("Up", UP), ("360 Deg", NORTH), ("90 Deg", EAST)], 1):
        lines += [f"Corrected accelerogram  X   Chan  {number}: {name}", "Uncorrected Accelerogram"]
        lines += [
            f"Chan  {number}: {name}",
            f"Peak acceleration = {np.abs(values).max()} cm/sec/sec",
        ]
        for kind, unit, scale in (("accel", "cm/sec2", 1), ("veloc", "cm/sec", 0.1)):
            lines.append(
                f" 203 points of {kind} data equally spaced at .020 sec, in {unit}. (8f10.5)"
            )
            lines += fields(values * scale, 8, "10.5f")
    return lines


def cosmos():
    lines = []
    series = [("Velocity", "cm/sec", 360, EAST), ("acceleration", "cm/sec2", 400, UP)]
    series += [("acceleration", "cm/sec2", 360, NORTH), ("acceleration", "cm/sec2", 90, EAST)]
    for kind, unit, azimuth, values in series:
        integers, reals = np.full(100, -999), np.full(100, -999.0)
        integers[53], reals[[33, 61, 63]] = azimuth, (0.005, 20, np.abs(values).max())
        lines += [f"{kind} (Format v01.20 with 13 text lines)", *["text"] * 12]
        lines += [" 100 Integer-header values follow on 10 lines, Format= (10I8)"]
        lines += fields(integers, 10, "8d")
        lines += [" 100 Real-header values follow on 17 lines, Format= (6F13.6)"]
        lines += fields(reals, 6, "13.6f")
        lines += [f" 203 {kind} pts, approx 4 secs, units={unit}(04),Format=(8F9.4)"]
        lines += [*fields(values, 8, "9.4f"), "End-of-data"]
    return lines


def smc(title="2 CORRECTED ACCELEROGRAM", values=NORTH, rate=50):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[12:17], reals[[1, 29]] = (90, 360, 101, 2, len(values)), (rate, PEAK)
    lines = [title, *["*"] * 4, "station = Made up     component=    360", *["*"] * 5]
    lines += [*fields(integers, 8, "10d"), *fields(reals, 5, "15.7E"), "| 1 2", "| 3 4"]
    return lines + fields(values, 8, "10.3E")


def geonet():
    lines = []
    for name, values in (("Up", UP), ("N00E", NORTH), ("S90E", EAST)):
        lines += ["Corrected accelerogram made up", *["text"] * 8, "Number of points  203"]
        lines += ["Instrument corrected data at 0.020 sec intervals", "text", f"Component {name}"]
        lines += [f"Acceleration:  peak {10 * np.abs(values).max():.1f} mm/s/s", "text", "text"]
        lines += [*fields([0] * 40, 10, "8d"), *fields([0] * 25 + [0.02] + [0] * 34, 10, "8.4f")]
        lines += fields(10 * values, 10, "8.1f") + fields(values, 10, "8.2f") * 2
    return lines


def esm(kind="ACCELERATION", unit="cm/s^2"):
    lines = ["EVENT_NAME: X", "SAMPLING_INTERVAL_S: 0.020000", "NDATA: 203", "STREAM: HNN"]
    return [*lines, f"UNITS: {unit}", f"PGA_CM/S^2: {PEAK}", f"DATA_TYPE: {kind}", *table(NORTH)]


def itaca(series="Accelaration time series in m/s/s"):
    lines = ["Orientation : NS", "Time Increment (s) : 0.02", "Number of Data : 203"]
    return [*lines, f"PGA (m/s/s) : {PEAK / 100}", series, *fields(NORTH / 100, 5, "14.7E")]


def afad():
    lines = ["NUMBER OF DATA : 203", "SAMPLING INTERVAL (sec) : 0.02"]
    lines += [f"RAW PGA VALUES (gal) : (N-S) {PEAK} (E-W) 150.0 (U-D) 60.0", "  N-S  E-W  U-D"]
    return lines + table(NORTH, EAST, UP)


def cwa():
    lines = ["#RecordLength(sec): 4.06", "#SampleRate(Hz): 50", "#AmplitudeUnit:  gal. DCoffset"]
    lines += [f"#AmplitudeMAX. N: {NORTH.max()}~ {NORTH.min()}"]
    return [*lines, "#DataSequence: Time U(+); N(+); E(+)", *table(TIME, UP, NORTH, EAST)]


FORMATS = [csmip, cosmos, smc, geonet, esm, itaca, afad, cwa]


@pytest.fixture
def read(tmp_path):
    def read(lines, **options):
        (tmp_path / "motion.txt").write_text("\r\n".join(lines), "utf-8", newline="")
        return read_motion(tmp_path / "motion.txt", **options)

    return read


@pytest.mark.parametrize("form", FORMATS)
def test_each_format_gives_its_first_horizontal_component(read, form):
    motion = read(form())
    assert form.__name__ in motion.notes[0].lower()
    assert (motion.dt, motion.acceleration) == (approx(0.02), approx(NORTH / 100))


@pytest.mark.parametrize(
    ("form", "names"),
    [
        (csmip, ["90", "90 deg", "3", "EW"]),
        (cosmos, ["90"]),
        (geonet, ["s90e"]),
        (afad, ["E-W", "ew"]),
        (cwa, ["E", "EW"]),
    ],
)
def test_components_go_by_the_names_in_the_file(read, form, names):
    for name in names:
        assert read(form(), component=name).acceleration == approx(EAST / 100)
    vertical = read(form(), component="up")
    assert (vertical.pga, vertical.notes[-1]) == (approx(0.6), "This component is vertical.")
    with pytest.raises(InputError, match="component: there is no 'Q'"):
        read(form(), component="Q")


@pytest.mark.parametrize("form", [smc, esm, itaca, afad, cwa])
def test_a_file_that_is_cut_short_is_refused(read, form):
    lines = form()
    with pytest.raises(InputError, match="cut short"):
        read(lines[: -60 if form is cwa else -5])


@pytest.mark.parametrize("form", [csmip, smc, esm, itaca, afad])
def test_the_values_must_reach_the_stated_peak(read, form):
    was, now = (f"{PEAK:.7E}", "9.0000000E+02") if form is smc else (f"{PEAK}", "900.0")
    was, now = (f"{PEAK / 100}", "9.0") if form is itaca else (was, now)
    with pytest.raises(InputError, match="the header gives a peak of 9 m/s²"):
        read("\n".join(form()).replace(was, now, 1).split("\n"))


def test_uneven_points_are_joined_by_straight_lines(read):
    times = np.cumsum([0, *[0.004, 0.012] * 101])
    motion = read(smc("1 UNCORRECTED ACCELEROGRAM", np.c_[times, NORTH].ravel(), 1.7e38))
    assert motion.dt == 0.001
    assert motion.acceleration[[4, 10, 16]] == approx(
        [NORTH[1], NORTH[1:3].mean(), NORTH[2]] / np.array(100)
    )


PEER = ["PEER NGA STRONG MOTION DATABASE RECORD", "Made up, 1/1/2026, Here, 360"]
VELOCITY = np.cumsum(NORTH) * 0.02


@pytest.mark.parametrize(
    "lines",
    [
        smc("3 VELOCITY"),
        esm("VELOCITY", "cm/s"),
        esm("DISPLACEMENT", "cm"),
        itaca("Velocity time series in m/s"),
        [*PEER, "VELOCITY TIME SERIES IN UNITS OF CM/S", "NPTS= 203, DT= .02 SEC", *table(NORTH)],
        ["Time (s),Velocity (cm/s)", *table(TIME, NORTH, separator=",")],
        ["時間,速度", *table(TIME, NORTH, separator=",")],
        ["t (s),NS (cm/s),EW (cm/s)", *table(TIME, NORTH, EAST, separator=",")],
        ["t (s),x (cm)", *table(TIME, NORTH, separator=",")],
        ["# Ground displacement, integrated from acceleration", *table(TIME, NORTH)],
        ["# Velocity (cm/s) from the acceleration in gal", *table(NORTH)],
        ["units: kine", *table(NORTH)],
    ],
)
def test_velocity_or_displacement_is_never_taken_for_acceleration(read, lines):
    with pytest.raises(InputError, match=r"holds (velocity|displacement), not acceleration"):
        read(lines, unit="gal", dt=0.02)


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (table(TIME, np.cumsum(VELOCITY) * 0.02, VELOCITY, NORTH), {"unit": "gal"}),
        (["t,UD,NS,EW", *table(TIME, UP, NORTH, EAST, separator=",")], {"unit": "gal"}),
        (["Time Z N E", "s gal gal gal", *table(TIME, UP, NORTH, EAST)], {}),
        (["Time U N E", *table(TIME, UP, NORTH, EAST)], {"unit": "gal"}),
        (["Time,Acc (UD),Acc (NS)", *table(TIME, UP, NORTH, separator=",")], {"unit": "gal"}),
        (["time_ms,acc_z_gal,acc_x_gal", *table(1000 * TIME, UP, NORTH, separator=",")], {}),
        (["Time (s),Acc (mg)", *table(TIME, NORTH / 0.980665, separator=",")], {}),
        (["Acc (gal)", *table(TIME, NORTH, separator=",")], {}),
        ([",t (s),a (gal)", *table(range(203), TIME, NORTH, separator=",")], {}),
        (
            table(TIME[:200:5], *NORTH[:200].reshape(-1, 5).T) + table([4], *NORTH[200:, None]),
            {"unit": "gal"},
        ),
        (
            table(range(1, 200, 5), *NORTH[:200].reshape(-1, 5).T)
            + table([201], *NORTH[200:, None]),
            {"unit": "gal", "dt": 0.02},
        ),
        ([" ".join(map(str, NORTH))], {"unit": "gal", "dt": 0.02}),
        (["203", *table(NORTH)], {"unit": "gal", "dt": 0.02}),
        (["0.02", *(f"{value:.4f}" for value in NORTH)], {"unit": "gal", "dt": 0.02}),
        (["203 ! NPTS", "0.02 ! time step", *fields(NORTH, 5, "9.1f")], {"unit": "gal"}),
        (fields((10 * NORTH).round().astype(int), 10, "5d"), {"unit": "0.1 gal", "dt": 0.02}),
        (["203 0.02 NPTS, DT", *fields(NORTH, 5, "9.1f")], {"unit": "gal"}),
        (["203 points, dt 0.02 s, in gal", *fields(NORTH, 8, "6.1f")], {}),
        (["単位: gal", "時間間隔: 0.02秒", "データ数: 203", *table(NORTH)], {}),
        (["# unit: 0.1 gal", "# fs = 50 Hz", *table(10 * NORTH)], {}),
        ([f"# PGA = {PEAK / 980.665:.3f} g, PGV = 31 cm/s", *table(TIME, NORTH / 980.665)], {}),
        (["# Vs30 = 300 m/s", "# Scaled to 0.5 g", "# cm/sec/sec", *table(TIME, NORTH)], {}),
        ([*PEER, "IN UNITS OF G", "NPTS= 203, DT= .02", *table(TIME, NORTH / 980.665)], {}),
        (["Time(s)\tAcc(gal)", *table(TIME, NORTH, separator="\t"), "Max\t480"], {}),
    ],
)
def test_plain_layouts(read, lines, options):
    motion = read(lines, **options)
    assert (motion.dt, motion.acceleration) == (approx(0.02), approx(NORTH / 100, abs=1e-4))


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        (["Matched", "NPTS= 203, DT= .02 SEC", *table(NORTH / 100)], {}, "unit: the file does not"),
        (["300", "0.02", *table(NORTH)], {"unit": "gal"}, "promises 300 points"),
        (["NPTS = 100, DT = 0.02", *table(NORTH)], {"unit": "gal"}, "and there are 203"),
        (
            ["#DIV/0! 1 2 3 4", *fields(NORTH, 5, "8.1f")],
            {"unit": "gal", "dt": 0.02},
            "line 1 lacks",
        ),
        (["# dt = 0.01", *table(TIME, NORTH)], {"unit": "gal"}, "the header gives a step of 0.01"),
        (["# Acceleration in g", "# Units: gal", *table(TIME, NORTH)], {}, "names g and gal"),
        (["# PGA = 0.46 g", *table(TIME, NORTH)], {}, "the header gives a peak"),
        (table(np.delete(TIME, 90), NORTH[1:]), {"unit": "gal"}, "not evenly spaced"),
        (table(TIME, np.where(TIME == 1, -9999, NORTH)), {"unit": "gal"}, "point 51 holds -9999"),
        (table(TIME, np.sin(9 * TIME), np.cos(9 * TIME)), {"unit": "g"}, "Pick the acceleration"),
        (
            table(*np.random.default_rng(0).normal(size=(3, 200))),
            {"unit": "gal", "dt": 0.02},
            "could be",
        ),
    ],
)
def test_a_doubt_is_refused_with_its_cause(read, lines, options, words):
    with pytest.raises(InputError, match=words):
        read(lines, **options)


@pytest.mark.parametrize("rate", [128, 256, 300, 512])
def test_times_rounded_to_milliseconds_give_the_true_step(read, rate):
    times = (np.arange(203) / rate).round(3)
    assert read(table(times, NORTH), unit="gal").dt == approx(1 / rate, rel=1e-9)
    with pytest.raises(InputError, match="not evenly spaced"):
        read(table(np.delete(times, 100), NORTH[1:]), unit="gal")


def test_the_command_shows_other_units(tmp_path):
    (path := tmp_path / "m.txt").write_text("\n".join(esm()))
    assert f"{PEAK / 980.665:.4g}" in printed("motion", path, "--units", "us")
    assert f" {PEAK:.4g} " in printed("motion", path, "--units", "kgf")
