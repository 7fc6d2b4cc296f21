import json

import numpy as np
import pytest
from pytest import approx

from woodfem import Record, evaluate, rate_series, write_results
from woodfem.codes.japan import rating as japan
from woodfem.codes.japan.series import tolerance_factors

from support.in_process import FILES, answer
from support.tools import command, path_through, write_model
from support.walls import BENCHMARK, PANEL, SAWS, run

DRIFT = np.array([0, 0.002, 0.005, 0.01, 0.02, 0.04, 0.06])
LOAD = np.array([0, 4, 7, 9.5, 11.5, 12.5, 9])


def worked(scale=1.0, **more):
    return Record(DRIFT, scale * LOAD, "rad", "kN", length=1820, **more)


def test_worked_japanese_example():
    rating = evaluate(worked()).positive
    found = [rating.p_y, rating.stiffness, rating.d_u, rating.p_u, rating.ductility, rating.ds]
    assert found == approx([7.300, 1303.5, 0.05429, 11.366, 6.225, 0.2955], rel=2e-4)
    expected = {"yield": 7.3, "ductility": 7.692, "two_thirds_peak": 25 / 3, "at_drift": 26 / 3}
    assert rating.indices == approx(expected, rel=2e-4)
    assert rating.multiplier == approx(7.3 / 1.96 / 1.82, rel=1e-4)
    assert evaluate(worked(), drift="1/150").positive.indices["at_drift"] == approx(7 + 5 / 6)


@pytest.mark.parametrize("method", ["japan", "astm", "en12512"])
def test_the_negative_side_is_signed_and_units_do_not_matter(method):
    plain = evaluate(worked(), method)
    other = evaluate(
        Record(-DRIFT * 100, -LOAD / 4.448222, "in", "kip", height=2540), method
    ).negative
    assert plain.negative.p_max is None
    assert (other.p_y * 4.448222, other.d_u) == approx(
        (-plain.positive.p_y, -100 * plain.positive.d_u)
    )
    assert other.ductility == approx(plain.positive.ductility)


def test_the_envelope_is_cut_off_at_the_limit():
    record = Record([0, 10, 20, 100, 300], [0, 6, 9, 11, 13], "mm", "kN", height=3000)
    wall, joint = evaluate(record).positive, evaluate(record, joint=True).positive
    assert (wall.p_max, wall.d_u, joint.p_max, joint.d_u) == approx((12, 200, 9.25, 30))
    assert set(joint.indices) == {"yield", "two_thirds_peak"}
    without_height = evaluate(Record(record.x, record.force, "mm", "kN")).positive
    assert (without_height.d_u, without_height.multiplier) == (300, None)
    assert "--height" in without_height.notes[0]


def test_eeep_by_hand():
    rating = evaluate(Record([0, 2, 10, 30, 50], [0, 4, 9, 10, 6]), "astm").positive
    area = 4 + 52 + 190 + 90
    assert (rating.stiffness, rating.d_u, rating.p_u) == approx((2, 40, 8))
    assert rating.p_y == approx(2 * (40 - (40**2 - 2 * area / 2) ** 0.5))
    assert rating.ductility == approx(40 / (rating.p_y / 2))


def test_eeep_agrees_with_the_hysteresis_package():
    hysteresis = pytest.importorskip("hysteresis")
    x = np.linspace(0, 120, 200)
    for fall in (0, 0.01, 0.1):
        force = (15 + 0.08 * x) * -np.expm1(-x / 9) - fall * np.maximum(x - 60, 0) ** 1.3
        theirs = hysteresis.fitEEEP(hysteresis.SimpleCurve(np.column_stack([x, force]))).xy
        ours = evaluate(Record(x, force), "astm").positive
        assert [ours.d_y, ours.p_y, ours.d_u] == approx([*theirs[1], theirs[2, 0]], rel=1e-3)


def test_en12512_on_an_exponential_curve():
    x = np.linspace(0, 40, 4001)
    rating = evaluate(Record(x, -np.expm1(-x / 2)), "en12512").positive
    start, end = -2 * np.log(0.9), -2 * np.log(0.6)
    slope = 0.3 / (end - start)
    touch = -2 * np.log(slope / 3)
    intercept = 1 - slope / 3 - slope / 6 * touch
    d_y = (intercept - 0.1 + slope * start) / (slope * 5 / 6)
    assert (rating.d_y, rating.p_y) == approx((d_y, intercept + slope / 6 * d_y), rel=1e-4)


@pytest.mark.parametrize("method", ["japan", "astm", "en12512"])
@pytest.mark.parametrize("power", [1, 2])
def test_no_number_where_there_is_no_construction(method, power):
    x = np.linspace(0, 0.05, 50)
    rating = evaluate(Record(x, x**power, "rad", "kN"), method).positive
    assert (rating.p_max, rating.p_y, rating.ductility) == (approx(0.05**power), None, None)
    assert "does not exist" in rating.notes[0]


@pytest.mark.parametrize(
    ("specimens", "factors"), [(3, (0.471, 3.152)), (6, (0.297, 2.336)), (10, (0.222, 2.104))]
)
def test_tolerance_factors(specimens, factors):
    assert tolerance_factors(specimens) == approx(factors, abs=6e-4)


@pytest.mark.parametrize(("index", "multiplier"), [(5.78, 1.62), (5.88, 1.65), (6.02, 1.69)])
def test_s19_multipliers(index, multiplier):
    assert round(japan.wall_multiplier(1000 * index, 1820), 2) == multiplier


def test_several_specimens():
    records = [worked(0.9), worked(), Record(DRIFT, 1100 * LOAD, "rad", "N")]
    series = rate_series([evaluate(record) for record in records], reduction=0.9)
    assert (series["governing"], series["p_0"]) == ("yield", approx(7.3 * (1 - 0.0471), rel=1e-4))
    assert series["multiplier"] == approx(0.9 * series["p_0"] / 1.96 / 1.82)
    assert series["certified_multiplier"] == 1.7
    joints = rate_series([evaluate(record, joint=True) for record in records])
    assert joints["p_0"] == approx(7.3 * (1 - 0.3152), rel=1e-3)


def test_brace_factor_takes_the_damping_of_a_repeated_loop():
    assert japan.brace_factor(1 / 25, 0.1) == approx(0.45 / (0.2 * 2))
    assert japan.brace_factor(1 / 100, 0.05) == 1.5
    x = path_through([0, 0.01, -0.01, 0.01, -0.01, 0.04], 400)
    friction = 0.5 * np.sign(np.gradient(x)) * (np.arange(len(x)) > 0)
    found = evaluate(Record(x, 10 * np.tanh(x / 0.01) + friction, "rad", "kN"))
    damping = 4 * 0.5 * 0.01 / (2 * np.pi * (10 * np.tanh(1) + 0.5) * 0.01)
    assert found.positive.brace_factor == approx(0.45 / (0.2 * (1.5 + 10 * damping)), rel=0.01)


def test_the_command(tmp_path):
    for name, scale in (("a", 1), ("b", 1.1)):
        table = np.column_stack([scale * LOAD, DRIFT])
        np.savetxt(tmp_path / f"{name}.txt", table, header="load drift")
    found = json.loads(command("evaluate", "a.txt", "--json", cwd=tmp_path).stdout)
    assert (found["positive"]["p_u"], found["negative"]["p_max"]) == (
        approx(11.366, rel=1e-4),
        None,
    )
    options = ["--force", 1, "--x", "drift", "--force-unit", "kN", "--length", "2P"]
    done = command("evaluate", "a.txt", "b.txt", *options, cwd=tmp_path)
    assert "Wall multiplier 2.05, cut to 2.0" in done.stdout
    assert (tmp_path / "a-japan.png").exists()
    assert command("evaluate", "a.txt", "--method", "asmt", cwd=tmp_path).returncode == 2


def test_a_computed_wall_is_rated_like_a_record(tmp_path):
    command(
        "run", write_model(tmp_path / "w.toml", BENCHMARK), "--curve-only", "-o", tmp_path / "out"
    )
    found = json.loads(command("evaluate", tmp_path / "out", "--json").stdout)
    assert found["simulated"]
    assert found["positive"]["multiplier"] == approx(evaluate(run(BENCHMARK)).positive.multiplier)


def test_one_way_loops_are_damped_by_the_half_cycle():
    found = answer("evaluate", FILES / "one-way-loops.csv", "--method", "en12512", "--joint")
    # 295 kN·mm in a loop, whose tip is at 20 mm and 50 kN. The first loop holds 2 more.
    assert [c["damping"] for c in found["cycles"]] == approx(
        [295 / (2 * np.pi * 500)] * 3, rel=0.01
    )
    assert [cycle["damping_negative"] for cycle in found["cycles"]] == [None] * 3


def test_astm_fails_at_the_last_point_above_80_percent():
    record = Record([0, 2, 10, 20, 30, 40], [0, 4, 10, 7, 9, 5], "mm", "kN")
    assert evaluate(record, "astm").positive.d_u == approx(32.5)
    first = evaluate(record, "en12512").positive
    assert first.d_u == approx(10 + 20 / 3)
    assert "above 80 % of the peak again" in first.notes[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_astm_average_pairs_the_tips_of_each_cycle(sign):
    x = np.array([0, 1, -3, 8, -12, 28, -32, 46, -54, 0])
    force = np.array([0, 5, -3, 10, -8, 9, -11, 8, -4, 0])
    # The means are (2, 4), (10, 9), (30, 10) and (50, 6), as in test_eeep_by_hand.
    found = evaluate(Record(sign * x, sign * force), "astm").summary()["average"]
    assert [found[key] for key in ("p_max", "d_max", "stiffness", "d_u")] == approx([10, 30, 2, 40])
    assert found["p_y"] == approx(2 * (40 - (40**2 - 336) ** 0.5))
    assert evaluate(worked(), "astm").average.p_max is None
    assert "average" not in evaluate(worked()).summary()


def test_a_note_says_where_the_30_mm_limit_is_not_applied():
    def notes(reach, **options):
        record = Record(reach * DRIFT / 0.06, LOAD, "mm", "kN")
        return " ".join(evaluate(record, "en12512", **options).positive.notes)

    assert "30 mm that EN 12512 sets" in notes(60)
    assert "not applied" not in notes(60, joint=True) + notes(25)


@pytest.mark.parametrize("method", ["japan", "astm", "en12512"])
def test_an_impossible_rating_is_never_returned(method):
    random = np.random.default_rng(0)
    for _ in range(200):
        force = np.r_[0, random.uniform(-9, 10, 7), 10, random.uniform(-9, 10, 2)]
        rating = evaluate(Record(np.arange(11), force), method).positive
        if rating.ductility is not None:
            assert min(rating.p_y, rating.p_u, rating.d_y, rating.ductility - 0.999) > 0


def test_a_tie_rod_wall_is_rated_on_true_shear_at_1_in_150(tmp_path):
    rods = {"at": [0, 900], "diameter": 6, "pretension": 500}
    changes = {"tie_rods": rods, "frame__joints": {}, "sheathing__fastener": SAWS}
    result = run(PANEL, analysis={"type": "pushover", "to": 40, "step": 2}, **changes)
    curve = result.curve
    shear = curve.displacement - curve.gauges["rocking"] - curve.gauges["sliding"]
    at_drift = np.interp(1800 / 150, shear, curve.force)
    assert at_drift > 1.03 * np.interp(1800 / 150, curve.displacement, curve.force)
    assert evaluate(result).positive.indices["at_drift"] == approx(at_drift)
    assert evaluate(result, "astm").positive.d_max == approx(40)
    write_results(result, tmp_path / "out", curve_only=True)
    found = answer("evaluate", tmp_path / "out", "--units", "us")["positive"]
    assert found["indices"]["at_drift"] == approx(at_drift / 4448.222, rel=1e-5)
    assert "true shear" in found["notes"][0]


def test_the_report_rates_the_astm_average_of_a_wall_loaded_both_ways(tmp_path):
    analysis = {"type": "cyclic", "amplitudes": [5, 20], "step": 2.5}
    write_results(run(PANEL, sheathing__fastener="N50", analysis=analysis), tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "ASTM E2126, average" in page and "EN 12512, average" not in page
