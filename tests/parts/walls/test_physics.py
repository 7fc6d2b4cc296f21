"""What must hold for any wall: equilibrium, energy, symmetry and convergence."""

import sys

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.tools import ROOT, changed, gmsh_loads
from support.walls import BENCHMARK, IRREGULAR, PANEL, SAWS, run


def test_reactions_balance_the_loads(irregular):
    nodes, force = irregular.fields.nodes, irregular.curve.force[irregular.fields.steps]
    total = nodes.reaction.sum(axis=1)
    assert total[:, 0] == approx(-force, abs=1)
    assert total[:, 1] == approx(9000, abs=1)
    moment = (np.cross(nodes.position * [1, 1, 0], nodes.reaction) + nodes.reaction_moment)[..., 2]
    leaning = 9000 * irregular.fields.nodes.displacement[:, nodes.names["load point"], 0]
    applied = leaning + force * 2400 + 6000 * 2275 / 2 + 3000 * 400
    assert moment.sum(axis=1) == approx(applied, abs=1e-4 * applied.max())


def test_the_nails_of_each_sheet_are_in_equilibrium():
    nails = run(IRREGULAR, sheathing__bearing=False).fields.nails
    for name in ("sheet 1", "sheet 2", "sheet 3", "sheet 4"):
        force, (x, y) = nails.force[-1, nails.sets[name]], nails.position[nails.sets[name]].T
        assert np.abs(force).max() > 100
        assert force.sum(axis=0) == approx([0, 0], abs=1)
        assert (x * force[:, 1] - y * force[:, 0]).sum() == approx(0, abs=2000)


def test_work_done_on_the_wall_goes_into_its_nails():
    result = run(
        PANEL,
        frame__E=1e8,
        sheathing__E=1e7,
        sheathing__G=1e7,
        sheathing__fastener="N50",
        analysis={"type": "cyclic", "amplitudes": [20, 50], "step": 0.5},
    )
    nails = result.fields.nails
    assert nails.work[-1].sum() == approx(result.energy, rel=1e-3)
    assert 0.97 * result.energy < nails.energy[-1].sum() < result.energy


def test_an_elastic_wall_dissipates_nothing():
    result = run(PANEL, analysis={"type": "cyclic", "amplitudes": 10})
    assert result.energy == approx(0, abs=1)
    assert not result.fields.nails.energy.any()


def test_drift_splits_into_parts_that_add_up(irregular):
    gauges = irregular.curve.gauges
    total = gauges["shear"] + gauges["rocking"] + gauges["sliding"]
    assert total == approx(irregular.curve.displacement, abs=1e-4)
    assert gauges["rocking"][-1] > 1


def test_a_mirrored_wall_gives_the_mirrored_curve(irregular):
    def flip(positions):
        return sorted(2275 - x for x in positions)

    mirrored = run(
        IRREGULAR,
        frame__sill__anchorage={"bolts": flip([200, 1100, 2000])},
        frame__posts__at=flip([0, 910, 1820, 2275]),
        frame__studs__at=flip([455, 1365]),
        openings__x=flip([910, 1820]),
        sheathing__start="right",
        hold_downs__at=2275,
        tie_rods__at=75,
        vertical_load__points=[[1875, 3000]],
        load_at=2275,
        analysis__to=-60,
    )
    assert -mirrored.curve.force == approx(irregular.curve.force, abs=1e-3 * irregular.peak_force)
    other_way = run(IRREGULAR, analysis__to=-60)
    assert np.abs(other_way.curve.force + irregular.curve.force).max() > 0.01 * irregular.peak_force


@pytest.mark.parametrize("halved", [{"analysis__step": 1}, {"mesh_size": 76.25}])
def test_refinement_hardly_moves_the_peak(halved):
    assert run(BENCHMARK, **halved).peak_force == approx(run(BENCHMARK).peak_force, rel=0.002)


@pytest.mark.parametrize("halved", [{"analysis__step": 1.5}, {"mesh_size": 100}])
def test_refinement_of_an_irregular_wall(irregular, halved):
    assert run(IRREGULAR, **halved).peak_force == approx(irregular.peak_force, rel=0.01)


@pytest.mark.parametrize("fastener", [SAWS, "N50"])
def test_cyclic_response_does_not_depend_on_the_step(fastener):
    coarse, fine = (
        run(
            PANEL,
            sheathing__fastener=fastener,
            analysis={"type": "cyclic", "amplitudes": [10, 30, 60], "repeats": 2, "step": step},
        )
        for step in (1, 0.5)
    )
    assert (fine.peak_force, fine.energy) == approx((coarse.peak_force, coarse.energy), rel=0.01)


def test_inches_and_pounds_give_the_same_curve():
    def inches(*values):
        return [f"{value / 25.4:.4f} in" for value in values]

    pound, psi = 4.4482216152605, 0.006894757293
    nail = SAWS | {"k0": f"{561 / pound * 25.4} lb/in", "du": inches(12.5)[0]}
    nail |= {"f0": f"{751 / pound} lbf", "fi": f"{141 / pound / 1000} kip"}
    imperial = run(
        changed(BENCHMARK, length="8.00525 ft", height=inches(2440)[0]),
        frame__E=f"{9500 / psi} psi",
        frame__sill__section=inches(38, 89),
        frame__top_beam__section=inches(76, 89),
        frame__posts={"section": inches(38, 89), "at": inches(0, 1220, 2440)},
        frame__studs={"section": inches(38, 89), "at": inches(610, 1830)},
        sheathing__sheet=inches(1220, 2440),
        sheathing__thickness=inches(9.5)[0],
        sheathing__E=f"{3.9 / psi} ksi",
        sheathing__G=f"{1500 / psi} psi",
        sheathing__spacing=dict(zip(("edge", "field"), inches(152.5, 305), strict=True)),
        sheathing__fastener=nail,
        analysis__to=f"{100 / 25.4} in",
    )
    assert imperial.curve.force == approx(run(BENCHMARK).curve.force, rel=2e-4)


def test_the_wall_is_followed_until_its_nails_have_broken():
    result = run(BENCHMARK, analysis__to=250)
    assert abs(result.curve.force[-1]) < 0.2 * result.peak_force
    assert "broke" in result.warnings[-1]


WINDOW = changed(IRREGULAR, sheathing__sheet=[2275, 2400], sheathing__bearing=False)


def test_a_sheet_cut_around_a_window_is_stiffer_than_its_pieces():
    pieces, whole = run(WINDOW), run(WINDOW, sheathing__at_openings="cut")
    assert whole.curve.force[1] > 1.1 * pieces.curve.force[1]


@pytest.mark.skipif(not gmsh_loads(), reason="gmsh cannot be loaded here")
def test_gmsh_and_the_grid_that_stands_in_for_it_agree(monkeypatch):
    triangles = run(WINDOW, sheathing__at_openings="cut")
    finer = run(WINDOW, sheathing__at_openings="cut", mesh_size=100)
    monkeypatch.setitem(sys.modules, "gmsh", None)
    grid = run(WINDOW, sheathing__at_openings="cut")
    assert (triangles.fields.sheets.nodes[:, 3] == -1).all()
    assert (grid.fields.sheets.nodes >= 0).all()
    assert "gmsh cannot be loaded" in grid.warnings[0]
    assert finer.peak_force == approx(triangles.peak_force, rel=0.01)
    assert grid.peak_force == approx(triangles.peak_force, rel=0.02)


def test_bearing_keeps_sheets_from_passing_through_each_other():
    """A narrow sheet turns further than the wide one beside it, and so runs into it."""

    def overlap_and_strength(gap):
        result = run(BENCHMARK, sheathing__sheet=[1830, 2440], sheathing__bearing={"gap": gap})
        table = result.fields.connectors
        assert (table.force[:, table.sets["sheet bearing"], 0] <= 0).all()
        return -table.slip[:, table.sets["sheet bearing"], 0].min(), result.peak_force

    free, touching = overlap_and_strength(100), overlap_and_strength(0.5)
    assert free[0] > 5
    assert 0.5 < touching[0] < 0.7
    assert touching[1] > free[1]


@pytest.mark.slow
def test_the_door_wall_example_runs_its_protocol_and_falls():
    result = woodfem.run(woodfem.load(ROOT / "examples" / "door-wall.toml"), curve_only=True)
    assert result.status == "completed"
    # Five sheets with 7 nails across, 14 or 8 up, and 8 or 4 on the stud.
    assert result.details["nails"] == 2 * (38 + 8) + 3 * (26 + 4)
    assert -result.curve.force.min() == approx(result.curve.force.max(), rel=0.03)
    assert result.curve.force[-1] < 0.9 * result.peak_force  # It ends at 1/15 rad.
