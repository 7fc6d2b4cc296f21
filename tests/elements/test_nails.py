"""The isotropic nail, alone and in walls, and the radial springs that stand in for it."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.elements import catalogue
from woodfem.elements.laws.base import parse_law
from woodfem.engines.native.loops import in_plane, loop_table
from woodfem.engines.native.materials import tabulate
from woodfem.model.behaviour import squeezed

from support.laws import LAWS, PATHS, natively, path_through
from support.tools import SHARED, finished
from support.walls import BENCHMARK, IRREGULAR, PANEL, wall

NAILS = {name: LAWS[name] for name in ("saws", "pinching4", "multilinear", "retraced", "slip")}
NAILS |= {name: catalogue.entry("laws", name) for name in ("N50", "N50-bilinear", "folz-osb")}
MATERIALS = {name: parse_law(keys).behaviour().material for name, keys in NAILS.items()}
every_nail = pytest.mark.parametrize("material", MATERIALS.values(), ids=MATERIALS)


def force(material, path):
    return in_plane(tabulate([material]), loop_table(material), np.array(path, float))


def work(force, path):
    return np.cumsum(((force[1:] + force[:-1]) / 2 * np.diff(path, axis=0)).sum(axis=1))


def through(corners, steps):
    return np.column_stack([path_through(each, steps) for each in np.transpose(corners)])


@every_nail
def test_it_follows_the_backbone_in_any_direction(material):
    slip = PATHS["monotonic"]
    for angle in (0, 0.3, np.pi / 4, 4):
        along = [np.cos(angle), np.sin(angle)]
        expected = np.outer(natively(material, slip), along)
        assert force(material, np.outer(slip, along)) == approx(expected, abs=1e-6)


@every_nail
@pytest.mark.parametrize("protocol", ["iso", "curee"])
def test_straight_cycles_dissipate_as_the_law_does(material, protocol):
    slip = PATHS[protocol]
    path = np.outer(slip, [0.6, -0.8])
    expected = np.trapezoid(natively(material, slip), slip)
    # A multilinear law reloads along a curve, and the isotropic nail along a line.
    allowed = 0.08 if material == MATERIALS["multilinear"] else 0.05
    assert work(force(material, path), path)[-1] == approx(expected, rel=allowed, abs=1)


@every_nail
def test_it_is_continuous_and_gives_no_energy_on_wandering_paths(material):
    for seed in range(8):
        random = np.random.default_rng(seed)
        corners = random.normal(size=(8, 2)) * random.uniform(0.2, 2.5)
        path = through([*corners, *np.tile(corners[-3:], (3, 1))], 2000)
        forces = force(material, path)
        change, step = (np.linalg.norm(np.diff(each, axis=0), axis=1) for each in (forces, path))
        assert (change <= 5000 * step + 1e-9).all()
        done = work(forces, path)
        assert min(done.min(), done[-1] - done[-6001]) > -1e-3 * done.max()


def test_the_hole_is_crushed_only_where_the_nail_has_been():
    material = MATERIALS["saws"]
    fresh = natively(material, [4.0])[0]
    back, across = (
        force(material, through([(8, 0), (0, 0), end], 200))[-1] for end in 4 * np.eye(2)
    )
    assert across[1] == approx(fresh, rel=1e-3)
    assert back[0] < 0.6 * fresh


def test_going_round_a_crushed_hole_costs_the_friction():
    turn = np.linspace(0, 6 * np.pi, 3000)
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    path = np.vstack(
        [through([(10, 0)], 100), 10 * circle, np.add(through([(-7, 0)], 50), (10, 0)), 3 * circle]
    )
    done = work(force(MATERIALS["saws"], path), path)
    assert done[-1] - done[-1001] == approx(141 * 2 * np.pi * 3, rel=0.03)


@pytest.mark.parametrize("name", LAWS)
def test_a_squeezed_law_reaches_the_same_forces_sooner(name):
    material, path = parse_law(LAWS[name]).behaviour().material, np.array(PATHS["iso"])
    assert natively(squeezed(material, 1.25), path / 1.25) == approx(
        natively(material, path), abs=0.01
    )


def test_no_nail_in_a_wall_carries_more_than_its_law():
    nails = finished(wall(IRREGULAR, analysis__to=120)).fields.nails
    strength = max(point[1] for point in NAILS["N50"]["points"])
    assert np.linalg.norm(nails.force, axis=2).max() == approx(strength, rel=0.02)


def test_radial_nails_stand_in_for_isotropic_ones():
    cyclic = {"type": "cyclic", "amplitudes": [5, 10, 20, 40, 60, 80]}
    isotropic, radial = (
        finished(wall(BENCHMARK, nail_springs=form, analysis=cyclic), curve_only=True)
        for form in ("isotropic", "radial")
    )
    assert radial.curve.force[1] == approx(isotropic.curve.force[1], rel=0.01)
    assert radial.peak_force == approx(isotropic.peak_force, rel=0.03)
    assert radial.energy == approx(isotropic.energy, rel=0.05)


@pytest.mark.parametrize(("form", "allowed"), [("isotropic", 0.005), ("radial", 0.03)])
def test_a_sheet_reaches_the_plastic_strength_of_its_nails(form, allowed):
    """The least upper bound, over the sheet's turn. Each nail gives its strength along its slip."""
    law = {"type": "slip", "stiffness": 5000, "yield_force": 1000, "hardening": 0}
    stiff = {"sheathing__E": 1e7, "sheathing__G": 1e7, "frame__E": 1e8}
    result = finished(
        wall(PANEL, sheathing__fastener=law, analysis__to=40, nail_springs=form, **stiff)
    )
    x, y = (result.fields.nails.position - [450, 900]).T
    turn = np.linspace(0, 1, 2001)[:, None]
    bound = 1000 * np.hypot((1 - turn) * y, turn * x).sum(axis=1).min() / 1800
    assert result.peak_force == approx(bound, rel=allowed)


def test_a_wall_on_unbreakable_feet_stays_under_its_plastic_bound():
    if not (path := SHARED / "faults/models/unbreakable-feet.toml").exists():
        pytest.skip("the model is not here")
    assert finished(woodfem.load(path), curve_only=True).peak_force < 1.015 * 19_060


@pytest.mark.parametrize(("form", "warns"), [("isotropic", True), ("radial", False)])
def test_cycles_warn_that_isotropic_nails_leave_out_energy_damage(form, warns):
    structure = wall(PANEL, sheathing__fastener=LAWS["pinching4"] | {"energy_damage": 0.5})
    cycled = finished(structure.replace(nail_springs=form, analysis=woodfem.Cyclic(amplitudes=9)))
    assert any("energy_damage" in each for each in cycled.warnings) == warns
    assert not any("energy_damage" in each for each in finished(structure).warnings)
