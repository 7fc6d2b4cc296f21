import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import InputError, Motion, StoreyModel, design
from woodfem.fitting.equivalent import equal_area_trilinear
from woodfem.validation.suite import houses, periods, runner

from support.clt import STIFF, WALL
from support.storeys import SINE, G, oscillator, square_house
from support.tools import ROOT, SHARED, changed, finished, needs_shared, stiffness
from support.walls import PANEL, SAWS, run, wall

KICK = Motion(np.array([1.0, 0.0]), 0.005)


def decay(result):
    """The damping ratio from the logarithmic decrement over four cycles."""
    x = result.curve.displacement
    peaks = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] >= x[2:])]
    decrement = math.log(peaks[1] / peaks[5]) / 4
    return decrement / math.hypot(2 * math.pi, decrement)


def test_a_linear_oscillator_follows_the_exact_solution():
    omega, zeta, forcing = 4 * math.pi, 0.05, 3 * math.pi
    time = np.arange(1, 1501) * 0.002
    result = finished(oscillator(x=Motion(np.sin(forcing * time), 0.002), rest=0))
    t = result.curve.series["time_s"][:1500]
    steady = -1000 / (omega**2 - forcing**2 + 2j * zeta * omega * forcing)
    damped, start = omega * math.sqrt(1 - zeta**2), -steady.imag
    swing = (zeta * omega * start - forcing * steady.real) / damped
    free = np.exp(-zeta * omega * t) * (start * np.cos(damped * t) + swing * np.sin(damped * t))
    exact = (steady * np.exp(1j * forcing * t)).imag + free
    assert result.curve.displacement[:1500] == approx(exact, abs=0.005 * np.abs(exact).max())
    storey = result.details["response"]["storeys"][0]
    assert storey["peak_shear_N"] == approx(omega**2 * np.abs(exact).max(), rel=0.01)
    assert storey["peak_floor_acceleration_m_per_s2"] == approx(storey["peak_shear_N"] / 1000)
    assert result.details["response"]["peak_overturning_Nmm"]["x"] == approx(
        3000 * storey["peak_shear_N"]
    )


@pytest.mark.parametrize("on", ["initial", "tangent"])
@pytest.mark.parametrize("kind", ["spring", "nails", "clt"])
def test_free_decay_returns_the_damping(kind, on):
    keys = {"x": KICK, "damping": 0.04, "damping_on": on, "rest": 4 if kind == "spring" else 2}
    analysis = woodfem.TimeHistory(**keys)
    # In the last two, much or all of the flexibility is in springs.
    clt = changed(STIFF, storeys={"height": 3000, "weight": 300_000}, uplift=False)
    structure = {
        "spring": lambda: oscillator(**keys),
        "nails": lambda: wall(PANEL, seismic_weight=8000, analysis=analysis),
        "clt": lambda: woodfem.CltWall(**clt | {"analysis": analysis, "model": "frame"}),
    }[kind]()
    if kind == "clt":
        structure = structure.replace(p_delta=False)
    assert decay(finished(structure, curve_only=True)) == approx(0.04, rel=0.03)


def test_a_walls_period_follows_from_its_stiffness():
    modes = run(PANEL, seismic_weight=8000, analysis={"type": "modes"})
    expected = 2 * math.pi * math.sqrt(8000 / G / stiffness(run(PANEL)))
    assert modes.details["modes"][0]["period_s"] == approx(expected, rel=0.01)
    assert len(modes.fields.steps) == len(modes.details["modes"])


@pytest.mark.parametrize("kind", ["spring", "nails", "clt"])
def test_energy_balances_when_springs_yield(kind):
    analysis = woodfem.TimeHistory(x=SINE, rest=0.5)
    clt = changed(WALL, storeys={"height": 3000, "weight": 150_000, "vertical_load": 10_000})
    structure = {
        "spring": lambda: oscillator(woodfem.QPlusS(stiffness=120, reference=25), x=SINE, rest=1),
        "nails": lambda: wall(
            PANEL, seismic_weight=12_000, sheathing__fastener="N50", analysis=analysis
        ),
        "clt": lambda: woodfem.CltWall(**clt | {"analysis": analysis, "model": "frame"}),
    }[kind]()
    result = finished(structure, curve_only=True)
    series, curve = result.curve.series, result.curve
    assert result.details["response"]["energy_balance_error"] < 0.01
    assert series["damping_Nmm"][-1] > 0 and series["strain_Nmm"][-1] > 0
    # The input again, from nothing but the curve and the weight.
    mass = {"spring": G, "nails": 12_000, "clt": 150_000}[kind] / G
    work = np.trapezoid(-mass * 1000 * series["ground_x_m_per_s2"], curve.displacement)
    assert series["input_Nmm"][-1] == approx(work, rel=0.01)


def test_collapse_is_an_outcome():
    weak = woodfem.Multilinear(points=[[10, 600], [40, 50]])
    result = finished(oscillator(weak, p_delta=True, x=SINE))
    response = result.details["response"]
    assert (response["damage"], response["collapse"]["storey"]) == ("collapse", 1)
    assert response["peak_drift_rad"] == approx(0.125, rel=0.05)


def test_two_directions_are_alike_in_a_square_house():
    analysis = woodfem.TimeHistory(x=SINE, y=SINE.scaled(0.5), rest=0)
    series = finished(square_house(0.5, analysis), curve_only=True).curve.series
    assert series["storey_1_drift_y_mm"] == approx(series["storey_1_drift_x_mm"] / 2, abs=0.02)


def test_one_wall_line_can_collapse_a_house_that_twists():
    analysis = woodfem.TimeHistory(x=SINE, rest=0)
    standing = finished(square_house(0.1, analysis), curve_only=True)
    row = standing.details["response"]["storeys"][0]
    between = (row["peak_drift_rad"] + row["peak_wall_drift_rad"]) / 2
    fallen = finished(square_house(0.1, analysis.replace(collapse_drift=between)), curve_only=True)
    assert fallen.details["response"]["damage"] == "collapse"
    assert any("a simulated sine" in each for each in fallen.assumptions)


@pytest.mark.parametrize("floor", [0.5, 1e4, None])
def test_a_floor_shares_the_load_as_a_shear_panel_does(floor):
    result = finished(square_house(0.3, woodfem.Pushover(to=1), floor))
    bay = np.array([-1, 1, -1, 1])
    matrix = np.diag([300.0, 700, 500, 500]) + 150 * 1.96 * (floor or 1e7) * np.outer(bay, bay)
    expected = np.linalg.solve(matrix, np.array([0.5, 0.5, 0, 0]) * result.curve.force[-1])
    lines = [result.curve.gauges[f"storey 1 x wall {n}"][-1] for n in (1, 2)]
    assert lines == approx(expected[:2], rel=2e-3)


@pytest.mark.parametrize(
    "law",
    [
        woodfem.Pinching4(points=[[5, 790], [10, 900], [30, 1200], [60, 200]], energy_damage=0.1),
        woodfem.Multilinear(points=[[5, 790], [30, 1200], [60, 200]]),
        woodfem.Saws(**SAWS | {"k0": 158, "f0": 7510, "fi": 1410, "du": 400, "r4": 0.01}),
        woodfem.Slip(stiffness=158, yield_force=790),
        woodfem.Gap(stiffness=158, acts="both"),
        woodfem.QPlusS(stiffness=113, reference=25),
        woodfem.TrilinearSlip(k1=158, k2=50, k3=5, qc=790, qy=1500),
    ],
    ids=lambda law: law.type,
)
def test_every_law_vibrates_freely_with_the_damping_asked_for(law):
    result = finished(oscillator(law, p_delta=True, x=KICK, rest=3.5), curve_only=True)
    assert decay(result) == approx(0.05, rel=0.01)


def test_published_periods():
    cases = runner.run_specimens(periods.specimens())
    frequencies = [case.error for case in cases if case.role == "verification"]
    assert frequencies == approx([0] * 18, abs=0.01)
    gables = [case.error for case in cases if case.role == "calibration"]
    assert gables and max(map(abs, gables)) < 0.03


def test_published_houses():
    cases = runner.run_specimens(houses.specimens()) + houses.cases()
    # The equivalent frames are indicative, and have a test of their own.
    for case in (case for case in cases if not case.id.endswith("-frame")):
        last_digit = 10.0 ** -len(str(case.reference).partition(".")[2])
        assert case.computed == approx(case.reference, abs=min(0.75 * last_digit, 0.05)), case.id


@needs_shared
@pytest.mark.slow
def test_ductilities_under_el_centro():
    motion = woodfem.read_motion(SHARED / "records/motions/elcentro.dat")
    chosen = [each for each in houses.specimens(motion) if each.id.startswith("el-centro")]
    found = [case.computed for case in runner.run_specimens(chosen)]
    ranges = [(1.5, 2.2), *[(0.5, 0.9)] * 3, *[(1.15, 2.05)] * 3, *[(2.1, 4.0)] * 3]
    assert all(low <= each <= high for each, (low, high) in zip(found, ranges, strict=True)), found


def test_the_trilinear_has_the_area_of_its_curve():
    x = np.linspace(0, 80, 400)
    force = 10_000 * (1 - np.exp(-x / 12)) + 20 * x
    law = equal_area_trilinear(x, force)
    storey = {"height": 3000, "weight": 1, "walls": {"law": law}}
    result = finished(StoreyModel(storeys=storey, p_delta=False, analysis=woodfem.Pushover(to=80)))
    assert result.energy == approx(np.trapezoid(force, x), rel=0.005)
    assert result.peak_force == approx(force[-1], rel=0.005)


def test_design_checks_by_hand():
    assert design.wall_quantity([(2.5, 1820), (2, 910)], 20e6) == approx(31.85)
    curves = [([0, 0.01, 0.05], [0, 10, 14]), ([0, 0.05], [0, 5])]
    assert design.storey_shear(curves, 0.03, 100) == approx(12 + 3 - 3)
    with pytest.raises(InputError, match="beyond the end"):
        design.storey_shear(curves, 0.06)
    zones = design.zone_widths(core=6000, left=3000, right=1800, beyond=900)
    assert zones == {"core": 8400, "left": 2000, "right": 2100}
    assert design.dividing_line(20_000, 4000, [0, 7000, 11_000, 20_000]) == 11_000
    assert [design.damage_level(1 / n) for n in (150, 100, 40, 20)][1:3] == ["minor", "moderate"]


def test_the_performance_point():
    # While it is elastic and on the plateau, the demand is 8 m/s² whatever the period.
    _, coefficient = design.performance_point([0, 40], [0, 1.6], yield_displacement=40)
    assert coefficient == approx(8000 / G, rel=2e-3)
    x, coefficient = design.performance_point([0, 20, 400], [0, 0.3, 0.3], yield_displacement=20)
    period, damping = 2 * math.pi * math.sqrt(x / (0.3 * G)), 0.25 - 0.2 * math.sqrt(20 / x)
    assert 5120 / period * 1.5 / (1 + 10 * damping) == approx(0.3 * G, rel=2e-3)


def test_what_cannot_shake_is_refused():
    with pytest.raises(InputError, match="no mass"):
        run(PANEL, analysis={"type": "modes"})
    with pytest.raises(InputError, match="cannot sway along y"):
        woodfem.run(oscillator(y=SINE))


@pytest.mark.slow
def test_from_a_nail_law_to_an_earthquake():
    result = finished(woodfem.load(ROOT / "examples/house.toml"))
    response = result.details["response"]
    assert response["energy_balance_error"] < 0.01
    assert response["storeys"][0]["peak_wall_drift_rad"] > response["storeys"][0]["peak_drift_rad"]
    assert any("simulated" in each.lower() for each in result.assumptions)
