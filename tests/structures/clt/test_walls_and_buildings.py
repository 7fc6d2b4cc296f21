import math
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.engines.opensees.backend import spring_response
from woodfem.output.files.paraview import as_mesh
from woodfem.structures.kinds import build
from woodfem.validation.suite import clt_tables, gables, runner

from support.clt import (
    BOLT,
    BRACKET,
    BUILDING,
    LINE,
    MODELS,
    STIFF,
    TWO_STOREYS,
    WALL,
    run,
)
from support.tools import changed, read_curve, stiffness


def test_the_printed_tables_reproduce_but_for_two_that_are_published_as_misses():
    cases = clt_tables.cases()
    assert len(cases) > 250
    missed = [(case.group, round(case.error, 2)) for case in cases if abs(case.error) > 0.005]
    assert set(missed) == {
        (clt_tables.SHEAR_FACTOR, 1.5),
        (clt_tables.SHEAR_FACTOR, 0.33),
        (clt_tables.SIDE_BEARING, -0.15),
        (clt_tables.SIDE_BEARING, 0.75),
    }


def test_the_seven_panel_gable_sways_and_turns_as_published_above_the_ground_storey():
    cases = runner.run_specimens(gables.specimens())
    assert [case.error for case in cases[:6]] == approx([0] * 6, abs=0.05)
    assert [case.error for case in cases[6::2]] == approx([0.105, 0.152, 0.187], abs=0.002)


def test_a_layup_ply_by_ply_and_its_buckling():
    own = design.Layup(plies=[{"angle": angle} for angle in (0, 90, 0, 90, 0)])
    assert own.out_of_plane() == design.Layup(name="S60-5-5").out_of_plane()
    lengths = [45.867 * slenderness for slenderness in (20, 65, 150)]
    assert [own.buckling_strength(x) for x in lengths] == approx(
        16.9 * np.array([1, 0.65, 2 / 15]), rel=1e-4
    )


def test_a_bolt_names_its_failure_and_breaks_if_that_is_the_timber(opensees):
    sound = design.TensionBolt(**BOLT, layup="S60-7-7")
    assert (sound.capacity().failure_mode, sound.capacity().warnings) == ("bolt yields", ())
    assert sound.replace(position="storey").capacity().stiffness == approx(56_892 / 2, rel=1e-4)
    brittle = sound.replace(edge=80)
    assert brittle.capacity().failure_mode == "plies break in tension"
    force = spring_response(opensees, brittle.behaviour().material, np.linspace(0, 4, 2001))
    assert (force.max(), force[-1]) == approx((12 * 80 * 120, 0), abs=200)
    assert "100 mm" in sound.replace(washer=[300, 95]).capacity().warnings[0]


def test_a_roof_bolt_softens_twice_and_slips_on_reloading(opensees):
    bolt = design.TensionBolt(**BOLT, layup="S60-7-7", position="roof", roof="Mx60-5-7")
    found = bolt.capacity()
    later = 1 / (1 / found.stiffness + 7 / 39_528)
    first = 108_000 / found.stiffness
    path = np.array([first, first + 5, first + (found.strength - 108_000) / later, 0, 2])
    expected = [108_000, 108_000 + 5 * later, found.strength, 0]
    force = spring_response(opensees, bolt.behaviour().material, path)
    assert force[:4] == approx(expected, rel=1e-3)
    assert force[4] < 0.3 * 2 * found.stiffness


def test_screws_in_shear_follow_johansen():
    embedding, moment = 0.082 * 400 * 6**-0.3, 0.3 * 600 * 6**2.6
    strap = design.ScrewedHoldDown(screws=10, diameter=6, penetration=100, strap_area=400)
    assert strap.capacity().strength == approx(10 * 2.3 * math.sqrt(moment * embedding * 6))
    assert strap.replace(strap_area=50).capacity().failure_mode == "strap yields"
    # Eurocode 5 writes the one-hinge modes with β; here they are rearranged.
    strip = 0.11 * 500 * 6**-0.3
    beta = embedding / strip
    root = math.sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * moment / (strip * 6 * 24**2))
    first = 1.05 * strip * 24 * 6 / (2 + beta) * (root - beta)
    root = math.sqrt(
        2 * beta**2 * (1 + beta) + 4 * beta * (1 + 2 * beta) * moment / (strip * 6 * 70**2)
    )
    second = 1.05 * strip * 70 * 6 / (1 + 2 * beta) * (root - beta)
    modes = design.Spline(diameter=6, penetration=70, thickness=24).capacity().modes
    assert [modes["screw hinges in the panel"], modes["screw hinges in the strip"]] == approx(
        [first, second]
    )


@MODELS
def test_a_stiff_panel_rocks_and_slides_as_the_closed_form_says(model):
    result = run(STIFF, model=model)
    rocking, sliding = 3000**2 / (10_000 * (2300**2 + 100**2)), 1 / 16_000
    assert stiffness(result) == approx(1 / (rocking + sliding), rel=0.005)
    parts = [
        result.curve.gauges[name][-1] / result.curve.force[-1] for name in ("rocking", "sliding")
    ]
    assert parts == approx([rocking, sliding], rel=0.01)
    weighed = run(STIFF, model=model, storeys__weight=40_000, p_delta=False, analysis__to=30)
    near = 10_000 * weighed.curve.gauges["rocking"][-1] / 3000 * 100**2
    assert weighed.peak_force == approx((50_000 * 2300 + near + 40_000 * 1200) / 3000, rel=0.005)


@MODELS
def test_sliding_strength_is_brackets_plus_friction(model):
    weak = {"type": "multilinear", "points": [[1, 4000], [50, 4000]]}
    keys = {"shear__law": weak, "friction": 0.25, "storeys__weight": 40_000, "p_delta": False}
    # The hold-down's pull, (V·h − W·b/2) / 2300, presses the base as well.
    expected = (2 * 4000 + 0.25 * 40_000 * (1 - 1200 / 2300)) / (1 - 0.25 * 3000 / 2300)
    assert run(STIFF, model=model, **keys).peak_force == approx(expected, rel=0.005)


@pytest.mark.parametrize(("bed", "divisor"), [("three springs", 8), ("even", 12)])
def test_the_four_parts_of_the_drift_of_a_cantilever(bed, divisor):
    result = run(WALL, model="frame", bed=bed, uplift=False, tension=None)
    parts = [
        result.curve.gauges[name][-1] / result.curve.force[-1]
        for name in ("shear", "bending", "rocking")
    ]
    parts[0] -= parts[1]  # Bending is a part of the shear.
    bed = design.edge_bearing("S60-5-5", 2400).stiffness * 2400**2 / divisor
    expected = [
        1.2 * 3000 / (500 * 150 * 2400),
        4 * 3000**3 / (3600 * 150 * 2400**3),
        3000**2 / bed,
    ]
    assert parts == approx(expected, rel=0.005)


@MODELS
def test_coupled_panels_lie_between_one_wide_panel_and_two_narrow_ones(model):
    base = changed(
        STIFF if model == "frame" else WALL, model=model, tension__at=[100, 1100, 1300, 2300]
    )

    def coupled(joint):
        law = {"type": "elastic", "stiffness": joint}
        joints = {"law": law, "spacing": 250, "holds_closed": True}
        return stiffness(run(base, panels__x=[0, 1200, 2400], panel_joints=joints))

    narrow = run(base, panels__x=[0, 1200], tension__at=[100, 1100])
    assert coupled(1e6) == approx(stiffness(run(base)), rel=0.03)
    assert coupled(0.01) == approx(2 * stiffness(narrow), rel=0.01)
    assert coupled(0.01) < 0.8 * coupled(1000) < 0.8 * coupled(1e6)


@pytest.mark.parametrize("keys", [changed(WALL, analysis__to=30), TWO_STOREYS])
def test_detailed_and_frame_models_agree_and_the_mesh_is_fine_enough(keys):
    frame, detailed = run(keys, model="frame"), run(keys, mesh_size=150)
    assert detailed.peak_force == approx(frame.peak_force, rel=0.05)
    assert frame.curve.force == approx(detailed.curve.force, rel=0.05)
    assert run(keys, mesh_size=75).peak_force == approx(detailed.peak_force, rel=0.02)


def test_floors_are_loaded_in_the_ai_pattern_and_the_parts_add_up():
    result = run(TWO_STOREYS, model="frame", p_delta=False)
    share = 0.4 * (1 + (0.4**-0.5 - 0.4) * 0.36 / 1.54)
    table, curve = result.fields.connectors, result.curve
    upper = [row for row, name in enumerate(table.names) if name.startswith("panel 2-1 foot shear")]
    assert abs(table.force[-1, upper, 1].sum()) == approx(share * curve.force[-1], rel=1e-4)
    assert curve.series["storey_2_shear_N"] == approx(share * curve.force)
    assert sum(curve.gauges[part] for part in ("rocking", "sliding", "shear")) == approx(
        curve.displacement, abs=0.01
    )
    assert result.fields.nodes.reaction[-1].sum(axis=0) == approx(
        [-curve.force[-1], 100_000, 0], abs=2
    )
    first = result.details["yield_order"][0]
    assert first["name"] == "panel 1-1 foot tension at 100"
    coarse = run(TWO_STOREYS, model="frame", p_delta=False, analysis__step=0.5)
    assert first["displacement_mm"] == approx(
        coarse.details["yield_order"][0]["displacement_mm"], rel=0.05
    )


def test_a_post_tensioned_panel_comes_back():
    rods = {"at": 1200, "diameter": 20, "pretension": 100_000}
    result = run(WALL, tension=None, rods=rods, analysis={"type": "cyclic", "amplitudes": 20})
    assert result.details["pretension"]["tie-rod 1"]["achieved_N"] == approx(100_000, rel=0.01)
    assert (result.curve.force[-1], result.energy / result.peak_force) == approx((0, 0), abs=1)


def test_demand_over_capacity_by_hand():
    keys = changed(WALL, model="frame", bed="three springs", p_delta=False)
    result = run(keys, storeys__weight=100_000, analysis__to=20)
    found = {
        (row["part"], row["check"]): row["ratio"]
        for row in design.demand_over_capacity(result, 0.5)
    }
    area, buckling = 150 * 2400, 16.9 * (1.3 - 0.01 * 3000 / 45.867)
    assert found["panel 1-1", "shear"] == approx(3.75 * 50_000 / area / 2.7, rel=1e-3)
    combined = (50_000 * 3000 * 6 / (area * 2400) / 16.9 + 100_000 / area / buckling) / 0.6
    assert found["panel 1-1", "compression and bending"] == approx(combined, rel=1e-3)
    tension = (50_000 * 3000 - 100_000 * 1200) / 2300
    assert found["panel 1-1 foot tension at 100", "tension"] == approx(tension / 50_000, rel=0.01)
    with pytest.raises(woodfem.InputError, match="reached a coefficient"):
        design.demand_over_capacity(result, 5)


def test_a_meshed_panel_has_the_shear_ratio_of_a_beam():
    """In a tall panel the parabola's peak is 1.5·Q/A, and the boards carry 150/60 of it."""
    keys = changed(WALL, storeys={"height": 9000, "weight": 100_000}, uplift=False, p_delta=False)
    keys = changed(keys, shear__spacing=100, tension=None, mesh_size=150, analysis__to=30)
    rows = design.demand_over_capacity(run(keys), 0.2)
    (ratio,) = (r["ratio"] for r in rows if (r["part"], r["check"]) == ("panel 1-1", "shear"))
    assert ratio == approx(2.5 * 1.5 * 20_000 / (150 * 2400) / 2.7, rel=0.1)


def test_a_floor_couples_two_piers_as_a_beam_of_its_own_section():
    """Its moments and its shape must agree. E and G are the study's, for Mx60-5-7."""
    piers = [{"x": [0, 1200]}, {"x": [4200, 5400]}]
    keys = changed(WALL, model="frame", panels=piers, tension=None, uplift=False, floor={})
    fields = run(keys, bed="three springs").fields
    members, moved = fields.members, fields.nodes.displacement[-1]
    x = fields.nodes.position[members.nodes, 0]
    (left,), (right,) = (
        [row for row in members.sets["floors"] if tuple(x[row]) == ends]
        for ends in ((1200, 2700), (2700, 4200))
    )
    near = next(row for row in members.sets["floors"] if tuple(x[row]) == (600, 1200))
    nodes = [members.nodes[near, 0], *members.nodes[left]]
    slopes = np.diff(moved[nodes, 1]) / [600, 1500]
    rigidity, shear = 5536 * 1000 * 210**3 / 12, 113 * 1000 * 210 / 1.2
    (m0, m1), (m2, m3) = members.moment[-1, [near, left]]
    # The three-moment equation, with shear.
    kink = (600 * (m0 + 2 * m1) + 1500 * (2 * m2 + m3)) / (6 * rigidity)
    kink += ((m1 - m0) / 600 - (m3 - m2) / 1500) / shear
    assert slopes[1] - slopes[0] == approx(kink, rel=0.01)
    assert members.moment[-1, right, 1] == approx(-m2, rel=0.01)


def test_paraview_shows_the_moment_at_the_foot_of_a_panel():
    result = run(WALL, model="frame")
    shown = np.concatenate(as_mesh(result.fields, -1).cell_data["moment_Nmm"])
    assert np.abs(shown).max() == approx(3000 * result.peak_force, rel=1e-3)


@pytest.mark.parametrize("direction", "xy")
def test_a_box_without_corner_joints_is_two_plane_walls(direction):
    floor = {"strong_axis": direction}
    box = run(BUILDING, woodfem.CltBuilding, load_direction=direction, floor=floor)
    halves = [{"height": 3000, "weight": w / 2, "vertical_load": w / 4} for w in (60_000, 40_000)]
    assert box.curve.force == approx(
        2 * run(TWO_STOREYS, model="frame", storeys=halves).curve.force, rel=0.005
    )
    total = box.fields.nodes.reaction[-1].sum(axis=0)
    assert [total["xy".index(direction)], total[2]] == approx(
        [-box.curve.force[-1], 100_000], rel=1e-3
    )


def test_corner_joints_lift_the_cross_walls_too():
    corner = {"type": "bracket", "shape": "L", "screws": 40}
    joined = run(BUILDING, woodfem.CltBuilding, corner_joints=corner)
    assert len(joined.fields.connectors.sets["corner joints"]) == 4 * 2 * 2
    assert joined.peak_force > 1.5 * run(BUILDING, woodfem.CltBuilding).peak_force


def test_an_eccentric_building_twists_as_a_rigid_floor_must():
    slides = changed(LINE, tension=None, shear={"law": BRACKET})
    walls = [slides | {"along": "x", "at": [0, 1000]}, slides | {"along": "y", "at": [0, 4000]}]
    keys = {"storeys": {"height": 100}, "walls": walls, "plan": {"x": [0, 4000], "y": [0, 4000]}}
    result = run(keys, woodfem.CltBuilding, uplift=False, analysis={"type": "pushover", "to": 1})
    twisting = 4000 * 2 * (500**2 + 2000**2)
    assert stiffness(result) == approx(1 / (1 / 8000 + 1500**2 / twisting), rel=0.01)


@pytest.mark.parametrize("rigid", [False, True])
def test_a_floor_that_cannot_bend_leaves_the_building_free_to_twist(rigid):
    """Each line slides on two brackets in series. Only the y walls resist the twist."""
    slides = changed(LINE, tension=None, shear={"law": BRACKET}, panels={"x": [800, 3200]})
    walls = [slides | {"along": "x", "at": 0}, slides | {"along": "y", "at": [1500, 2500]}]
    keys = {"storeys": {"height": 100}, "walls": walls, "plan": {"x": [0, 4000], "y": [0, 4000]}}
    keys |= {"floor": {"rigid": rigid}, "analysis": {"type": "pushover", "to": 1}}
    result = run(keys, woodfem.CltBuilding, uplift=False)
    assert stiffness(result) == approx(1 / (1 / 4000 + 2000**2 / (2 * 4000 * 500**2)), rel=0.005)


def test_a_lintel_adds_the_work_of_its_two_joints():
    """Piers that rock about their toes turn each joint by θ·(1 + pier / span)."""
    piers = [{"x": [0, 1200]}, {"x": [3600, 4800]}]
    keys = changed(
        STIFF, model="frame", panels=piers, tension=None, storeys__weight=1e5, p_delta=False
    )
    keys = changed(keys, shear__law={"type": "elastic", "stiffness": 1e8}, analysis__to=10)
    moment = {"type": "elastic", "stiffness": "500 kN*m/rad"}
    coupled = run(keys, lintels={"x": [1200, 3600], "depth": 600, "moment": moment})
    gain = coupled.curve.force[-1] - run(keys).curve.force[-1]
    assert gain == approx(2 * 500e6 * 1.5**2 * 10 / 3000**2, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"layup": "S60-5-6"}, "layup", "no JAS name"),
        ({"mesh_size": 0.01}, "mesh_size", "limit"),
        ({"tension__storeys": [1, 1]}, "tension[1].storeys", "twice"),
        ({"shear": None}, "shear", "foot of panel 1-1"),
        ({"tension__at": 3000}, "tension[1].at", "no panel foot"),
        ({"tension__storeys": 2}, "tension[1].storeys", "1 storeys"),
        ({"panels": [{"x": [0, 2400]}, {"x": [2000, 3000]}]}, "panels[2]", "overlap"),
        ({"openings": {"x": [900, 1500], "y": [0, 3000]}}, "panels[1]", "right through"),
        ({"openings": {"x": [2900, 3500], "y": [0, 900]}}, "openings[1]", "outside"),
        (
            {"openings": {"x": [900, 1500], "y": [900, 2000]}, "model": "frame"},
            "openings",
            "detailed",
        ),
        (
            {"tension__law": {"type": "tension-bolt", **BOLT, "washer": [20, 60]}},
            "tension[1].law.washer",
            "larger",
        ),
        ({"storeys": [{"height": 3000}] * 2}, "load_pattern", "weight"),
    ],
)
def test_mistakes(changes, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        build(woodfem.CltWall(**changed(WALL, **changes)))
    assert caught.value.key == key


def test_a_building_exports_and_compares_like_any_wall(tmp_path):
    building = woodfem.CltBuilding(**BUILDING, load_direction="y")
    result = woodfem.run(building)
    woodfem.export(building, tmp_path / "box.py")
    done = subprocess.run([sys.executable, "box.py"], cwd=tmp_path, capture_output=True, text=True)
    assert read_curve(done.stdout.splitlines())[1] == approx(result.curve.force, rel=1e-5)
    assert woodfem.compare(building, result).rms_error < 1e-3


def test_several_storeys_have_their_table_and_plot(tmp_path):
    woodfem.write_results(run(TWO_STOREYS, model="frame"), tmp_path)
    assert "Storeys at the peak" in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "storeys.png").exists()
