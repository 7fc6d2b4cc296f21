import json
import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import InputError, Motion, read_motion

from support.tools import SHARED, command, needs_shared

G = 9.80665
VALUES = [0.01, -0.02, 0.03, -0.04, 0.05, 0.0, -0.01]
BODY = " .1000000E-01 -.2000000E-01  .3000000E-01 -.4000000E-01  .5E-01\n 0.0-1.0000E-02\n"
KNET = """Origin Time       2011/03/11 14:46:00
Lat.              38.103
Long.             142.860
Depth. (km)       24
Mag.              9.0
Station Code      XXX001
Station Lat.      38.7292
Station Long.     141.0217
Station Height(m) 40
Record Time       2011/03/11 14:46:51
Sampling Freq(Hz) 100Hz
Duration Time(s)  1
Dir.              N-S
Scale Factor      2000(gal)/8000
Max. Acc. (gal)   100.000
Last Correction   2011/03/11 14:46:36
Memo.
"""


def written(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "motion.txt").write_text(text, encoding)
    return path


@pytest.mark.parametrize(
    "header",
    [
        "NPTS=    7, DT=   .0050 SEC",
        "   7    0.0050    NPTS, DT",
        "NPTS=  7, DT= 0.005 SEC, 0 POLE",
    ],
)
def test_peer_headers(tmp_path, header):
    top = "PEER STRONG MOTION DATABASE\nA made-up record\nACCELERATION TIME SERIES IN UNITS OF G\n"
    motion = read_motion(written(tmp_path, f"{top}{header}\n{BODY}"))
    assert motion.dt == 0.005
    assert motion.acceleration == approx(G * np.array(VALUES))
    with pytest.raises(InputError, match="cut short"):
        read_motion(written(tmp_path, f"{top}{header}\n{BODY.splitlines()[0]}"))


def test_knet_counts_lose_their_offset(tmp_path):
    motion = read_motion(written(tmp_path, KNET + "   -5000   -4600   -5000   -5400\n" * 4))
    assert (motion.dt, len(motion.acceleration)) == (0.01, 16)
    assert motion.acceleration[:4] == approx([0, 1, 0, -1])


@pytest.mark.parametrize(("separator", "point"), [(",", "."), (";", ","), ("\t", ".")])
def test_plain_columns(tmp_path, separator, point):
    rows = [f"{n / 50:.2f}|{100 * value:.1f}".replace(".", point) for n, value in enumerate(VALUES)]
    text = "\n".join(["時間 (s)|加速度 (gal)", *rows]).replace("|", separator)
    motion = read_motion(written(tmp_path, text, "cp932"))
    assert (motion.dt, motion.acceleration) == (approx(0.02), approx(VALUES))


def test_time_may_come_last(tmp_path):
    rows = (f"{value},{n / 50}" for n, value in enumerate(VALUES))
    motion = read_motion(written(tmp_path, "\n".join(["a (m/s2),t (s)", *rows])))
    assert (motion.dt, motion.acceleration) == (approx(0.02), approx(VALUES))


@pytest.mark.parametrize(
    ("top", "row", "keys", "expected"),
    [
        ("t (s),NS (g),EW (gal)", "{t},1,{a}", {"component": "EW"}, (0.02, 0.0005)),
        ("# dt = 1 ms", "{a}", {"unit": "m/s2"}, (0.001, 0.05)),
        ("# dt = 0.01", "{n} {a}", {"unit": "m/s2"}, (0.01, 0.05)),
        ("t (s),a (g)", "{t},{a}", {"unit": "gal"}, "the file says g"),
        ("t (s),a (g)", "{t:.1f},{a}", {"dt": 0.02}, "not evenly spaced"),
        ("", "{t:.1f} {a} {a} {a}", {"dt": 0.02, "unit": "g"}, "not evenly spaced"),
    ],
)
def test_what_a_plain_file_states_is_believed(tmp_path, top, row, keys, expected):
    rows = (row.format(n=n + 1, t=n / 50, a=value) for n, value in enumerate(VALUES))
    path = written(tmp_path, "\n".join([top, *rows]))
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            read_motion(path, **keys)
    else:
        motion = read_motion(path, **keys)
        assert (motion.dt, motion.pga) == approx(expected)


def test_spectra_and_values_keep_their_units(tmp_path):
    path = written(tmp_path, "Period (s),Sa (g)\n0,0.4\n0.2,0.8\n0.6,0.8\n5,0.1\n")
    found = json.loads(command("motion", "--match", path, "--duration", 10, "--json").stdout)
    assert found["spectrum_m_per_s2"][5] == approx(0.8 * G, rel=0.15)
    with pytest.raises(InputError, match="in m/s²"):
        woodfem.artificial_motion([(0, 300), (0.5, 800), (5, 100)], duration=10)
    assert woodfem.TimeHistory(x={"values": [0, 100], "dt": 1, "unit": "gal"}).x.motion.pga == 1


def test_unit_and_step_are_never_guessed(tmp_path):
    path = written(tmp_path, "\n".join(map(str, VALUES)))
    for keys, lacking in (({"dt": 0.01}, "unit"), ({"unit": "g"}, "dt")):
        with pytest.raises(InputError, match=f"motion.txt: {lacking}: the file does not state"):
            read_motion(path, **keys)
    assert read_motion(path, unit="g", dt=0.01).pga == approx(0.05 * G)


@needs_shared
@pytest.mark.parametrize(
    ("name", "count", "dt", "peak"),
    [
        ("elcentro.dat", 1560, 0.02, 0.3188 * G),
        ("NIS090.AT2", 4096, 0.01, 0.5027 * G),
        ("RSN6953.AT2", 10800, 0.005, 0.2228 * G),
        ("AA06EA01.csv", None, 0.01, 2.802),
    ],
)
def test_real_motions(name, count, dt, peak):
    path = SHARED / "records" / "motions" / name
    motion, count = read_motion(path), count or len(path.read_bytes().strip().splitlines()) - 7
    assert (len(motion.acceleration), motion.dt, motion.pga) == (count, dt, approx(peak, rel=3e-4))


def test_scaling_and_the_spectrum_at_resonance():
    time = np.arange(0, 40.001, 0.005)
    sine = Motion(np.cos(2 * math.pi * time), 0.005)
    assert sine.pgv == approx(1 / (2 * math.pi), rel=1e-3)
    assert sine.scaled(pgv=0.5).pga == approx(math.pi, rel=1e-3)
    assert sine.scaled(pga=3).pga == approx(3)
    assert sine.spectrum(1.0, 0.05) == approx([1 / (2 * 0.05)], rel=2e-3)


def test_artificial_motions_match_the_notified_spectrum():
    first, again, other = (woodfem.artificial_motion(seed=s, duration=30) for s in (1, 1, 2))
    assert (first.acceleration == again.acceleration).all() and first.simulated
    assert abs(np.corrcoef(first.acceleration, other.acceleration)[0, 1]) < 0.3
    assert first.spectrum([0.1, 0.3, 0.5, 1, 2]) == approx([6.2, 8, 8, 5.12, 2.56], rel=0.12)
    assert woodfem.artificial_motion("level-1", duration=30).pga == approx(first.pga / 5, rel=0.1)


@pytest.mark.slow
def test_a_simulated_motion_stays_labelled_through_a_file(tmp_path):
    flags = ["--match", "level-2", "--duration", 10, "--pgv", "50 cm/s", "--plot", "m.png"]
    assert command("motion", *flags, "--out", "m.csv", cwd=tmp_path).returncode == 0
    read = json.loads(command("motion", "m.csv", "--json", cwd=tmp_path).stdout)
    assert read["simulated"] and read["pgv_m_per_s"] == approx(0.5, rel=1e-3)
