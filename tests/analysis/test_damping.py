"""Each kind of structure has the damping that was asked for, in both engines."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import Motion

from support import clt
from support.buildings import BOARDS, FRAME, HEIGHT, SHEETS, rectangle, spring, storey
from support.storeys import G, oscillator, square_house
from support.tools import changed, finished
from support.walls import ELASTIC, PANEL

RATIO = 0.04
WEIGHT = 60_000


def springs_box(along_x=2000, along_y=500, **keys):
    types = {"x": spring(along_x), "y": spring(along_y)}
    level = storey(types=("x", "y"), weight=WEIGHT)
    return woodfem.Building(wall_types=types, storeys=[level], p_delta=False, **keys)


def _clt_box():
    """Its brackets have a law in uplift too, and its weight keeps every contact shut."""
    kind = {"clt": {"layup": "S60-5-5", "shear": {"law": "TCN240", "spacing": 1500}}}
    level = storey(weight=200_000, hold_downs={"at": "wall ends", "law": "WHT440"})
    return woodfem.Building(wall_types={"wall": kind}, storeys=[level])


def _framed_box():
    """Its posts may lift, and stand on soft bearings."""
    frame = FRAME | {"joints": {"bearing": {"type": "bearing", "stiffness": 3000}}}
    sheets = SHEETS | {"fastener": ELASTIC, "spacing": 455}
    level = storey(rectangle(910, 910), weight=20_000)
    kind = {"frame": frame, "sheathing": sheets}
    return woodfem.Building(wall_types={"wall": kind}, storeys=[level], mesh_size=910)


_FLOOR = changed(BOARDS, sheathing__fastener=ELASTIC, sheathing__spacing=300)
_HEAVY = {"height": 3000, "weight": 200_000}
KINDS = {
    "sheathed wall": lambda: woodfem.SheathedWall(**PANEL, weight=8000, mesh_size=450),
    "diaphragm": lambda: woodfem.Diaphragm(
        **_FLOOR, length=1820, width=910, weight=30_000, load_direction="y", mesh_size=910
    ),
    "clt wall": lambda: woodfem.CltWall(
        **changed(clt.WALL, storeys=_HEAVY, model="frame", mesh_size=None, shear__law="TCN240")
    ),
    "clt wall on friction": lambda: woodfem.CltWall(
        **changed(clt.WALL, storeys=_HEAVY, model="frame", mesh_size=None, shear=None),
        friction=0.4,
    ),
    "clt building": lambda: woodfem.CltBuilding(**changed(clt.BUILDING, storeys=_HEAVY)),
    "storey model": lambda: square_house(0.5, woodfem.Modes()),
    "box of springs": springs_box,
    "box of clt": _clt_box,
    "framed box": _framed_box,
}
ENGINES = ["native", pytest.param("opensees", marks=pytest.mark.slow)]


def main_mode(structure, axis):
    modes = finished(structure.replace(analysis=woodfem.Modes()), curve_only=True).modes
    return max(modes, key=lambda mode: mode.mass_share[-1 if axis == "y" else 0])


def decay(values):
    """The damping ratio from the logarithmic decrement over three cycles, crest to trough."""
    inner = values[1:-1]
    crests = inner[(inner > values[:-2]) & (inner >= values[2:])]
    troughs = inner[(inner < values[:-2]) & (inner <= values[2:])]
    decrement = math.log((crests[2] - troughs[2]) / (crests[5] - troughs[5])) / 3
    return decrement / math.hypot(2 * math.pi, decrement)


def kick(period):
    """A gentle half sine, which leaves the higher modes nearly still."""
    return Motion(0.02 * np.sin(np.linspace(0, math.pi, 21)), period / 40)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", KINDS)
def test_free_decay_gives_the_ratio(kind, engine):
    structure = KINDS[kind]()
    axis = "y" if kind == "diaphragm" else "x"
    period = main_mode(structure, axis).period
    shaking = woodfem.TimeHistory(**{axis: kick(period)}, damping=RATIO, rest=8 * period)
    result = finished(structure.replace(analysis=shaking), curve_only=True, engine=engine)
    assert decay(result.curve.displacement) == approx(RATIO, rel=0.08)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_base_shear_is_that_of_the_spectrum(kind, engine):
    structure = KINDS[kind]()
    axis = "y" if kind == "diaphragm" else "x"
    mode = main_mode(structure, axis)
    # Five cycles near resonance, where the damping matters most.
    time = np.arange(200) * mode.period / 40
    motion = Motion(0.004 * np.sin(2 * math.pi * time / mode.period), mode.period / 40)
    shaking = woodfem.TimeHistory(
        **{axis: motion}, damping=RATIO, rest=mode.period, time_step=mode.period / 80
    )
    result = finished(structure.replace(analysis=shaking), curve_only=True, engine=engine)
    # A resonant oscillator grows as (1 − exp(−ζ·ω·t)) / 2ζ.
    acceleration = 4 * (1 - math.exp(-RATIO * 10 * math.pi)) / (2 * RATIO)
    weight = {"sheathed wall": 8000, "diaphragm": 30_000, "storey model": 50_000}.get(kind)
    weight = weight or result.details.get("weight_N") or _HEAVY["weight"]
    assert result.peak_force == approx(max(mode.mass_share) * weight / G * acceleration, rel=0.05)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("on", ["tangent", "initial"])
def test_two_directions_of_unlike_periods_each_get_the_ratio(on, engine):
    shaking = woodfem.TimeHistory(x=kick(0.2), y=kick(0.2), damping=RATIO, damping_on=on, rest=4)
    result = finished(springs_box(analysis=shaking), curve_only=True, engine=engine)
    for axis in "xy":
        assert decay(result.curve.series[f"roof_{axis}_mm"]) == approx(RATIO, rel=0.02)
    swaying = [mode for mode in result.details["modes"] if max(mode["mass_share"]) > 0.9]
    assert [mode["damping_ratio"] for mode in swaying] == approx([RATIO, RATIO], rel=1e-3)


def test_damping_on_the_mass_follows_the_shaken_direction_and_warns_of_the_other():
    def shaken(**motions):
        shaking = woodfem.TimeHistory(**motions, damping="4 %", damping_type="mass", rest=3)
        return finished(springs_box(analysis=shaking), curve_only=True)

    alone = shaken(x=kick(0.2))
    assert decay(alone.curve.displacement) == approx(RATIO, rel=0.02)
    assert not any("damping" in each for each in alone.warnings)
    both = shaken(x=kick(0.2), y=kick(0.2))
    assert decay(both.curve.series["roof_x_mm"]) == approx(RATIO / 2, rel=0.02)
    assert any("The damping is 2.0% in mode" in each for each in both.warnings)


@pytest.mark.parametrize(("periods", "factor"), [((0.5, 0.1), 1.0), ((1.0, 0.25), 0.8)])
def test_damping_periods_set_rayleigh_damping(periods, factor):
    """Between its two frequencies the ratio is ζ·(ω₁·ω₂/ω + ω) / (ω₁ + ω₂)."""
    result = finished(oscillator(x=kick(0.5), damping=RATIO, damping_periods=periods, rest=4))
    assert decay(result.curve.displacement) == approx(factor * RATIO, rel=0.02)
    assert result.details["modes"][0]["damping_ratio"] == approx(factor * RATIO)


def test_damping_periods_refuse_another_type():
    with pytest.raises(woodfem.InputError, match="damping_type: damping_periods sets Rayleigh"):
        woodfem.TimeHistory(x=kick(0.5), damping_periods=[1, 0.2], damping_type="mass")


@pytest.mark.parametrize("on", ["tangent", "initial"])
def test_an_open_joint_does_not_drag(on):
    """A rigid block that rocks on its edge feels the constant moment of its weight, and swings back
    with the speed that it left with."""
    wall = changed(clt.STIFF, storeys={"height": HEIGHT, "weight": 20_000}, tension=None)
    wall = changed(
        wall, shear__law={"type": "elastic", "stiffness": 1e6}, model="frame", mesh_size=None
    )
    jolt = Motion(np.r_[np.full(10, 12.0), 0.0], 0.005)
    peaks = []
    for damping in (0.0, 0.05):
        shaking = woodfem.TimeHistory(x=jolt, damping=damping, damping_on=on, rest=0.25)
        result = finished(woodfem.CltWall(**wall | {"analysis": shaking}), curve_only=True)
        peaks.append(np.abs(result.curve.displacement).max())
    assert peaks[0] > 3
    assert peaks[1] == approx(peaks[0], rel=0.05)


def test_a_time_step_that_was_changed_is_noted():
    result = finished(oscillator(x=Motion(np.ones(5), 0.01), time_step=0.02, rest=0))
    assert any("The time step is 0.01 s, and not 0.02 s" in each for each in result.assumptions)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", ["stiffness", "mass"])
def test_a_wall_with_one_brace_has_the_ratio_though_its_joints_open(kind, engine):
    """It is ten times as stiff one way as the other, and softer both ways than its mode."""
    plates = {"type": "elastic", "stiffness": 1500}
    brace = {"x": [0, 910], "section": [90, 45], "direction": "rising", "pull_out": plates}
    wall = woodfem.SheathedWall(
        length=910, height=HEIGHT, frame=FRAME, braces=brace, weight=5000, p_delta=False
    )
    modes = finished(wall.replace(analysis=woodfem.Modes(count=1)), engine=engine)
    period = modes.modes[0].period
    shaking = woodfem.TimeHistory(
        x=kick(period), damping=RATIO, damping_type=kind, rest=20 * period
    )
    result = finished(wall.replace(analysis=shaking), curve_only=True, engine=engine)
    sway = result.curve.displacement
    assert decay(sway) == approx(RATIO, rel=0.12)
    rising = result.time[1:][(sway[:-1] < 0) & (sway[1:] >= 0)]
    longer = (rising[4] - rising[1]) / 3 / period
    assert longer > 1.3
    assert f"about {longer:.1f} times as long" in " ".join(modes.warnings)


def test_a_vertical_motion_alone_has_the_ratio_on_its_bounce():
    """Four soft posts carry the floor, so the bounce is one oscillator."""
    types = {"wall": spring(200, joints={"bearing": {"type": "bearing", "stiffness": 5000}})}
    box = woodfem.Building(wall_types=types, storeys=[storey()], p_delta=False)
    period = 2 * math.pi * math.sqrt(WEIGHT / G / (4 * 5000 / 2))
    time = np.arange(1200) * period / 40
    motion = Motion(0.2 * np.sin(2 * math.pi * time / period), period / 40)
    result = finished(box.replace(analysis=woodfem.TimeHistory(z=motion, damping=RATIO, rest=0)))
    post = result.details["building"]["ties"][0]
    assert post["peak_compression_N"] - WEIGHT / 4 == approx(
        WEIGHT / 4 * 200 / G / (2 * RATIO), rel=0.05
    )
    both = woodfem.TimeHistory(x=kick(period), z=kick(period), damping=RATIO, rest=0)
    assert any("vertical bounce" in each for each in finished(box.replace(analysis=both)).warnings)


def test_a_second_main_mode_is_found_behind_modes_that_move_no_mass():
    """The walls across are soft, so their modes and the twists come first."""
    types = {"lower": spring(6000), "upper": spring(600), "across": spring(100)}
    levels = [
        storey(rectangle(3640, 910), (name, "across"), weight=weight)
        for name, weight in (("lower", 60_000), ("upper", 50_000))
    ]
    levels.append(storey(rectangle(3640, 910), ("lower", "across"), weight=10_000))
    shaking = woodfem.TimeHistory(x=kick(0.2), damping=RATIO, rest=0)
    box = woodfem.Building(wall_types=types, storeys=levels, p_delta=False, analysis=shaking)
    result = finished(box, curve_only=True)
    first, second = (mode for mode in result.modes if mode.mass_share[0] > 0.25)
    assert result.modes.index(second) >= 6
    wanted = f"{RATIO * first.period / second.period:.1%} in mode"
    assert any(wanted in each for each in result.warnings)
