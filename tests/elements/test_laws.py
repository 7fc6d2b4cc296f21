import math
from typing import Literal

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import Bearing, Elastic, Gap, InputError, Multilinear, Pinching4, Saws, Slip
from woodfem.elements import catalogue
from woodfem.elements.laws.base import parse_law
from woodfem.engines.opensees.backend import spring_response

from support.tools import example, finished, path_through, stiffness
from support.walls import PANEL, SAWS, run

POINTS = [[1, 500], [3, 850], [8, 1100], [13, 1200], [15, 1200], [20, 900], [30, 200]]
FOUR = [[1, 500], [4, 900], [13, 1200], [30, 200]]
CONTINUOUS = {
    "elastic": Elastic(stiffness=500),
    "multilinear": Multilinear(points=POINTS),
    "multilinear to zero": Multilinear(points=[[2, 900], [25, 0]]),
    "multilinear elastic": Multilinear(points=[[2, 0], [4, 900], [9, 300]], unloading="elastic"),
    "pinching4": Pinching4(points=FOUR),
    "pinching4 unequal": Pinching4(
        points=FOUR, negative_points=[[2, 400], [5, 600], [9, 600], [28, 50]], unload_force=-0.1
    ),
    "slip": Slip(stiffness=500, yield_force=900, slack=0.5, hardening=0.05),
    "gap": Gap(stiffness=500, gap=2, acts="both"),
    "bearing": Bearing(stiffness=500, yield_force=900, gap=1),
    "q+s": woodfem.QPlusS(stiffness=350, reference=8),
    "trilinear": woodfem.TrilinearSlip(k1=500, k2=150, k3=20, qc=900, qy=1800),
}
CATALOGUE = {name: parse_law(entry) for name, entry in catalogue.entries("laws").items()}
CYCLES = [0, *(sign * size for size in (1, 2, 4, 4, 8, 8, 14, 14) for sign in (1, -1)), 0]


@pytest.fixture
def force(opensees):
    def along(law, turns, steps=100):
        path = path_through(turns, steps)
        return spring_response(opensees, law.behaviour().material, path)

    return along


@pytest.mark.parametrize("name", CONTINUOUS)
def test_step_size_does_not_matter_on_any_path(force, name):
    law = CONTINUOUS[name]
    for seed in range(30):
        turns = [0, *np.random.default_rng(seed).uniform(-1, 1, 14) * np.linspace(1, 35, 14)]
        fine = force(law, turns, 200)
        assert force(law, turns, 4) == approx(fine[::50], abs=0.01)
        travel = np.abs(np.diff(path_through(turns, 200)))
        assert (np.abs(np.diff(fine)) <= 500.01 * travel + 0.01).all(), "it jumps"


@pytest.mark.parametrize("name", ["saws", *CATALOGUE])
def test_step_size_does_not_matter_in_cycles(force, name):
    law = CATALOGUE.get(name) or Saws(**SAWS)
    scale = 1 / 300 if law.motion == "rotation" else 1
    turns = np.multiply(CYCLES, scale)
    fine = force(law, turns, 400)
    assert force(law, turns, 20) == approx(fine[::20], abs=1e-3 * fine.max())


def test_energy_damage_converges_with_the_step(force):
    law = Pinching4(points=FOUR, energy_damage=0.2)
    assert force(law, CYCLES, 40) == approx(force(law, CYCLES, 400)[::10], abs=6)
    assert force(law, CYCLES)[-201] < force(law.replace(energy_damage=0), CYCLES)[-201]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("name", [name for name in CONTINUOUS if "multi" in name] + ["pinching4"])
def test_first_loading_follows_the_points_and_then_stays_level(force, name, sign):
    law = CONTINUOUS[name]
    expected = np.interp(path_through([0, 90], 900), *np.array([(0, 0), *law.points]).T)
    assert sign * force(law, [0, sign * 90], 900) == approx(expected, abs=0.01)


def test_a_level_segment_of_pinching4_is_level(force):
    law = Pinching4(points=[[2, 1000], [8, 1000], [14, 1000], [30, 100]])
    assert force(law, [0, 14], 7)[1:] == approx(1000)


def test_saws_backbone(force):
    def rising(slip):
        return (751 + 0.061 * 561 * slip) * (1 - math.exp(-561 * slip / 751))

    expected = [
        0,
        rising(5),
        rising(10),
        *(rising(12.5) - 43.758 * (x - 12.5) for x in (15, 20, 25)),
        0,
    ]
    assert force(Saws(**SAWS), [0, 30], 6) == approx(expected, abs=1e-3)


@pytest.mark.parametrize("law", [Saws(**SAWS), Pinching4(points=FOUR), Multilinear(points=POINTS)])
def test_loops_are_pinched_and_dissipate(force, law):
    turns = [0, 10, -10, 10, -10, 10]
    loop, path = force(law, turns)[300:], path_through(turns, 100)[300:]
    assert 0 < loop[150] < 0.25 * loop.max()
    assert np.trapezoid(loop, path) > 0.1 * loop.max() * 10


@pytest.mark.parametrize("law", [Saws(**SAWS), Pinching4(points=FOUR)])
def test_a_repeated_cycle_is_weaker(force, law):
    _, first, _, second = force(law, [0, 10, -10, 10])[::100]
    assert 0.6 * first < second < 0.95 * first


def test_one_sided_laws(force):
    slip = Slip(stiffness=100, yield_force=200, hardening=0, slack=1, acts="tension", ultimate=8)
    assert force(slip, [0, 1, 2, 6, 4, -5, 5, 10, 6], 1) == approx(
        [0, 0, 100, 200, 0, 0, 100, 0, 0], abs=1e-3
    )
    bearing = Bearing(stiffness=100, yield_force=200, hardening=0.25)
    assert force(bearing, [0, 3, -2, -6, -3, -4], 1) == approx([0, 0, -200, -300, 0, -100])
    assert force(Gap(stiffness=100, gap=2), [0, 5, -2, -5, -3], 1) == approx([0, 0, 0, -300, -100])


def test_saws_that_would_hang_is_refused_and_the_published_set_is_not():
    with pytest.raises(InputError, match=r"r4: .*hang.*less than 0\.148"):
        Saws(**SAWS | {"r4": 0.2})
    assert Saws(**SAWS | {"r4": 0.143}).r4 == 0.143


def test_every_catalogue_entry_names_its_source():
    for kind in catalogue.KINDS:
        for entry in catalogue.entries(kind).values():
            assert any(word in entry["source"] for word in ("ssumed", "HOWTEC", "second-hand"))


def test_a_user_can_add_a_law():
    class Bilinear(woodfem.Law):
        type: Literal["test-bilinear"] = "test-bilinear"
        strength: float

        def behaviour(self):
            return woodfem.Behaviour(("Steel01", self.strength, 500.0, 0.01), 500.0, 500.0)

    own = run(PANEL, sheathing__fastener={"type": "test-bilinear", "strength": 1e5})
    assert stiffness(own) == approx(stiffness(run(PANEL)), rel=2e-4)
    assert own.description["sheathing"][0]["fastener"]["strength"] == 1e5


SMALL = CONTINUOUS | CATALOGUE
SMALL |= {
    "pinching4 with both damages": Pinching4(points=FOUR, damage=0.3, energy_damage=0.3),
    "pinching4 reloading high": Pinching4(points=FOUR, reload_force=0.9, unload_force=0.2),
    "pinching4 unloading higher": Pinching4(points=FOUR, reload_force=0.9, unload_force=0.3),
    "pinching4 weaker one way": Pinching4(points=FOUR, negative_points=[[0.8, 400], *FOUR[1:]]),
    "bracket": woodfem.design.Bracket(shape="L", screws=10),
}


@pytest.mark.parametrize("name", SMALL)
def test_small_cycles_stay_on_the_first_branch_or_the_law_warns(force, name):
    law = SMALL[name]
    reach = min(*np.abs(law.behaviour().elastic_range), 5)
    # These two have corners before what counts as their yield.
    reach *= {"q+s": 0.24, "saws": 0.1}.get(law.type, 0.98)
    turns = reach * np.array([0, *[0.5, -0.5, 1, -1, 0.3, 0.1, 0.9, -0.2] * 20])
    outward, forces = path_through([0, reach], 500), force(law, turns, 5)
    branch = np.r_[force(law, [0, -reach], 500)[:0:-1], force(law, [0, reach], 500)]
    expected = np.interp(path_through(turns, 5), np.r_[-outward[:0:-1], outward], branch)
    stays = forces == approx(expected, abs=1e-4 * np.abs(branch).max())
    warns = bool(list(law._cautions()))
    assert stays != warns
    assert warns == (name in ("pinching4 unequal", "pinching4 unloading higher"))


def test_a_wall_whose_nails_are_elastic_is_as_strong_in_cycles_as_pushed():
    result = finished(example("pinched-while-elastic"), curve_only=True)
    assert (result.peak_force, result.energy) == approx((2240, 0), abs=5)


def test_damage_moves_the_reloading_point_by_its_stated_share(force):
    law = Pinching4(points=FOUR, damage=0.2)
    backbone = np.interp([11.9, 12], [4, 13], [900, 1200])
    nearly, there = force(law, [0, 10, -10, 11.9, 12], 50)[[150, 200]]
    assert nearly < backbone[0] - 5 and there == approx(backbone[1])
