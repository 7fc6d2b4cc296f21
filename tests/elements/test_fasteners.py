"""A law from dimensions, and the catalogue of products."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.codes.eurocode import fasteners as eurocode
from woodfem.elements import catalogue
from woodfem.elements.fasteners import Nail, Screw, Staple
from woodfem.elements.fasteners.curve import FITTED
from woodfem.elements.laws.base import parse_law
from woodfem.engines.native.backend import NativeBackend
from woodfem.engines.opensees.backend import spring_response
from woodfem.meshing.lumber import dressed
from woodfem.model.roles import Role
from woodfem.structures.kinds import build
from woodfem.validation.suite import fasteners

from support.tools import SHARED, changed, needs_shared, path_through, write_model
from support.walls import US_WALL, wall

NAIL = Nail(diameter=2.8, length=60, sheet="OSB/3", thickness=15, timber="C24")
follow = NativeBackend().spring_response


def nail_strengths(structure):
    model, _ = build(structure)
    laws = set(model.connectors.springs[model.connectors.of(Role.NAIL), 0])
    return sorted(model.laws[law].strength for law in laws)


@pytest.mark.parametrize(
    ("side", "diameter", "gravity", "steel", "printed", "mode"),
    [
        (1.5, 0.148, 0.5, 90_000, 118, "twice"),
        (0.75, 0.148, 0.5, 90_000, 105, "point side"),
        (0.75, 0.162, 0.36, 90_000, 80, "point side"),
        (1.25, 0.128, 0.46, 100_000, 86, "twice"),
    ],
)
def test_the_yield_model_gives_nds_table_12n(side, diameter, gravity, steel, printed, mode):
    """The NDS has the same modes, without Eurocode's factors and over 2.2."""
    bearing = round(16_600 * gravity**1.84 / 50) * 50
    sides = eurocode.Side(side, bearing), eurocode.Side(10 * diameter, bearing)
    modes = eurocode.single_shear(diameter, steel * diameter**3 / 6, *sides, 0, 0)
    factors = (1, 1, 1, 1.05, 1.05, 1.15)
    force, name = min(
        (each.force / f / 2.2, each.name) for each, f in zip(modes, factors, strict=True)
    )
    assert force == approx(printed, abs=0.6) and mode in name


def test_the_yield_model_is_alike_from_either_side():
    one, other = eurocode.Side(15, 41), eurocode.Side(45, 21)
    forward, back = (
        [mode.force for mode in eurocode.single_shear(2.8, 2600, *sides, 300, 0.15)]
        for sides in ((one, other), (other, one))
    )
    assert forward == approx([back[index] for index in (1, 0, 2, 4, 3, 5)])


def test_the_rope_effect_is_a_quarter_of_what_holds_the_nail_up_to_its_limit():
    bare = NAIL.replace(head=1e-3).capacity().strength
    pulled = 20e-6 * 420**2 * 2.8 * 45
    assert NAIL.capacity().strength - bare == approx(FITTED.strength * pulled / 4, rel=1e-4)
    assert NAIL.replace(length=100).capacity().strength == approx(1.15 * bare)
    assert NAIL.capacity().failure_mode == "it hinges on the point side, and then pulls out"
    assert NAIL.replace(shank="ring", head=4).capacity().failure_mode.endswith("pulls through")


def test_a_steel_plate_clamps_the_head_once_it_is_as_thick_as_the_nail():
    hinge = math.sqrt(0.3 * 600 * 4**2.6 * 0.082 * 420 * 4**-0.3 * 4)
    forces = [
        Nail(diameter=4, length=60, sheet="steel", thickness=t, timber="C24")._modes()[0]
        for t in (2, 3, 4)
    ]
    thin, thick = 1.15 * math.sqrt(2) * hinge, 2.3 * hinge
    assert [eurocode.governing(each).yield_force for each in forces] == approx(
        [thin, (thin + thick) / 2, thick]
    )


def test_a_staple_has_two_legs_and_a_spline_two_screws_in_series():
    keys = {"diameter": 1.6, "length": 50, "sheet": "OSB/3", "thickness": 12, "timber": "C24"}
    leg = Nail(**keys, strength=150 * 1.6**3 / (0.3 * 1.6**2.6))
    assert Staple(**keys).capacity().strength == approx(2 * leg.capacity().strength)
    screw = Screw(diameter=8, length=80, sheet="plywood", thickness=27, layup="V2-5")
    one, spline = screw.capacity(), screw.replace(joint="spline").capacity()
    assert (spline.strength, spline.stiffness) == approx((one.strength, one.stiffness / 2))


def test_a_half_lap_is_two_halves_of_the_panel():
    layup = {"timber": "C24", "plies": [20] * 5}
    lap = Screw(joint="half-lap", diameter=8, length=120, layup=layup)
    plain = Screw(diameter=8, length=100, sheet="C24", thickness=50, timber="C24")
    assert lap.capacity().modes == approx(plain.capacity().modes)


def test_the_curve_peaks_falls_breaks_and_pinches_in_both_engines(opensees):
    material, found = NAIL.behaviour().material, NAIL.capacity()
    ultimate = FITTED.ultimate_slip * 2.8
    slips = np.array([0.1, FITTED.peak_slip * ultimate, ultimate, 60])
    expected = [0.1 * found.stiffness, found.strength, 0.8 * found.strength, 0]
    assert follow(material, slips) == approx(expected, rel=1e-3)
    path = path_through([0, 8, -8, 8], 40)
    force = follow(material, path)
    assert force == approx(spring_response(opensees, material, path), abs=0.5)
    assert 0 < force[100] < 0.15 * force[40] and force[-1] < 0.95 * force[40]


def test_the_constants_are_those_that_the_joints_give_and_no_source_judges_itself():
    data = list(fasteners.data())
    assert fasteners.with_screws(fasteners.fit(data)) == approx(FITTED, rel=2e-3)
    weak = [each for each in data if each.source.startswith("Shameli")]
    published = next(case for case in fasteners.cases() if case.id == weak[0].id)
    assert published.computed == approx(
        weak[0].computed(fasteners.fit([d for d in data if d not in weak]))
    )
    assert published.computed > 1.05 * weak[0].computed(FITTED)


def test_a_nail_follows_the_sheet_and_each_member_that_it_is_in():
    (fir,) = nail_strengths(wall(US_WALL))
    alone = Nail(diameter=3.327, length=63.5, head=7.137, sheet="OSB", thickness="15/32 in")
    assert fir == approx(alone.replace(timber="DF-L").capacity().strength)
    mixed = nail_strengths(wall(US_WALL, frame__studs__timber="SPF"))
    assert mixed == approx([alone.replace(timber="SPF").capacity().strength, fir])
    assert nail_strengths(wall(US_WALL, sheathing__material="gypsum"))[0] < 0.6 * fir


def test_it_warns_only_outside_the_data():
    assert build(wall(US_WALL))[0].warnings == ()
    (warning,) = build(wall(US_WALL, sheathing__fastener="16d common"))[0].warnings
    assert "the diameter is 4.12 mm" in warning


def test_every_product_is_a_law():
    for entry in catalogue.entries("fasteners").values():
        law = parse_law(entry).placed(sheet="gypsum", thickness=12.5, timber="SPF")
        assert 150 < law.behaviour().strength < 1500
    for entry in catalogue.entries("hardware").values():
        law = parse_law(entry)
        slip, force = (law.uplift or law).peak
        assert follow(law.in_tension(0).material, np.array([slip, 200])) == approx([force, 0])
    hdu = parse_law(catalogue.entry("hardware", "HDU11")).behaviour()
    assert follow(hdu.material, np.array([0.137 * 25.4])) == approx(9535 * 4.448, rel=1e-3)


@pytest.mark.parametrize("end", [16, 12])
def test_a_tie_stays_stretched_and_softens_alike_in_both_engines(opensees, end):
    keys = {"stiffness": 1000, "yield_force": 2000, "peak": [10, 3000], "breaks_at": end}
    material = parse_law({"type": "connector", **keys}).in_tension(1).material
    path = path_through([0, 3, 11, -5, 9, 12, 0, 12.5, 20, 5], 20)
    force, fall = follow(material, path), 3000 / (end - 10)
    assert force[[20, 40, 100, 140]] == approx([2000, 3000, 3000 - fall, 3000 - 1.5 * fall])
    assert force.min() > -1e-6 and force[160:] == approx(0)
    # With the gentle fall, it unloads along its first slope and keeps 7 mm.
    assert force[80] == approx(1000) if end == 16 else 1000 < force[80] < 2750
    assert force == approx(spring_response(opensees, material, path), abs=1e-3)


def test_lumber_and_layups():
    assert [dressed(name) for name in ("2x4", "2-2x6", "2x10", "6x8")] == [
        (38.1, 88.9),
        (76.2, 139.7),
        (38.1, 234.95),
        (139.7, 190.5),
    ]
    layup = design.Layup(timber="C24", plies=[40, 20, 40])
    assert (layup.in_plane().E, layup.in_plane("weak").E, layup.density) == (8800, 2200, 420)
    assert 0.6 * 690 < layup.replace(leaves=2).G == layup.G < 0.9 * 690
    # PRG 320 lists 1088 × 10⁹ N·mm²/m for three plies of E1, and 884 for V2.
    bending = [design.Layup(name=name).out_of_plane().EI / 1e6 for name in ("E1-3", "V2-3")]
    assert bending == approx([1088, 884], rel=0.005)


OWN = """
[timber.larch]
E = "12 GPa"
G = 750
density = 580
source = "Our <b>tests</b>"

[sheets.board]
family = "OSB"
E = 4000
G = 1200
density = 700
source = "assumed"

[laws.ours]
type = "nail"
diameter = 3.1
length = 65
"""


def test_a_file_of_your_own(tmp_path):
    (tmp_path / "own.toml").write_text(OWN)
    keys = {"frame__timber": "larch", "sheathing__material": "board", "sheathing__fastener": "ours"}
    model = woodfem.load(write_model(tmp_path / "w.toml", US_WALL, catalogue="own.toml", **keys))
    plain = Nail(diameter=3.1, length=65, density=580, sheet="OSB", thickness="15/32 in")
    (strength,) = nail_strengths(pickle.loads(pickle.dumps(model.replace(seed=2))))
    assert 1.02 < strength / plain.capacity().strength < 700 / 620
    assert "Timber 'larch': Our <b>tests</b>" in build(model)[0].assumptions
    with pytest.raises(woodfem.InputError, match="not in the catalogue"):
        wall(US_WALL, frame__timber="larch")
    (tmp_path / "own.toml").write_text(OWN.replace("580", "0.58"))
    with pytest.raises(woodfem.InputError, match=r"own\.toml: timber\.larch\.density.*kg/m³"):
        woodfem.load(tmp_path / "w.toml")


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"frame__sill__section": "2x5"}, "frame.sill.section", "no size of lumber"),
        ({"sheathing__fastener": "8d"}, "sheathing[1].fastener", "no such catalogue law"),
        ({"sheathing__thickness": 60}, "sheathing[1].fastener.length", "longer"),
        ({"frame__timber": None, "frame__E": 9000}, "sheathing[1].fastener.timber", "frame a"),
        ({"hold_downs__law": "8d common"}, "hold_downs[1].law.timber", "needs this"),
        (
            {"sheathing__fastener": {"type": "nail", "diameter": 0.131, "length": 2.5}},
            "sheathing.fastener.diameter",
            "0.131 in",
        ),
    ],
)
def test_mistakes(changes, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        build(woodfem.SheathedWall(**changed(US_WALL, **changes)))
    assert caught.value.key == key


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("name", ["us-wall", "eu-wall", "eu-clt-wall"])
def test_walls_in_their_own_words_run_past_their_peak(name):
    result = woodfem.run(woodfem.load(SHARED / "models" / f"{name}.toml"), curve_only=True)
    assert (result.status, result.details["solver"]["loosened"]) == ("completed", [])
    farthest = np.abs(result.curve.displacement).argmax()
    assert abs(result.curve.force[farthest]) < 0.85 * result.peak_force
