"""What `add_to_domain` refuses, what it warns of, and how its parts take damping and friction."""

import subprocess
import sys
import warnings

import numpy as np
import pytest
from pytest import approx
from scipy.signal import find_peaks

import woodfem

from support.clt import ROCKING
from support.storeys import SINE, oscillator, square_house
from support.tools import write_model
from support.walls import PANEL, wall

# Its two faces have sheets of two materials.
SHEETS = [PANEL["sheathing"], PANEL["sheathing"] | {"E": 4000, "face": "back"}]
WALL = wall(PANEL, sheathing=SHEETS, mesh_size=900)
USERS_OWN = {
    "node": [("node", 3, 0.0, 0.0)],
    "element": [
        ("node", 9001, 0.0, 0.0),
        ("node", 9002, 0.0, 0.0),
        ("uniaxialMaterial", "Elastic", 9001, 5.0),
        ("element", "zeroLength", 3, 9001, 9002, "-mat", 9001, "-dir", 1),
    ],
    "geomTransf": [("geomTransf", "Linear", 1)],
    "uniaxialMaterial": [("uniaxialMaterial", "Steel01", 2, 5.0, 5.0, 0.1)],
    "nDMaterial": [("nDMaterial", "ElasticIsotropic", 2, 5.0, 0.2)],
}


@pytest.fixture
def ops(opensees):
    opensees.wipe()
    opensees.model("basic", "-ndm", 2, "-ndf", 3)
    return opensees


def contents(ops, path):
    path.unlink(missing_ok=True)
    ops.printModel("-JSON", "-file", str(path))
    return path.read_text(), ops.getNDM(), ops.getNDF()


def solver(ops, integrator, analysis):
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-7, 100)
    ops.algorithm("KrylovNewton")
    ops.integrator(*integrator)
    ops.analysis(analysis)


@pytest.mark.parametrize("kind", USERS_OWN)
def test_a_tag_in_use_is_refused_and_nothing_is_left(ops, kind, tmp_path, capfd):
    for name, *arguments in USERS_OWN[kind]:
        getattr(ops, name)(*arguments)
    before = contents(ops, tmp_path / "domain.json")
    with pytest.raises(woodfem.InputError, match=f"offset: {kind} tag . is in use"):
        woodfem.add_to_domain(WALL)
    assert capfd.readouterr().err == ""
    assert contents(ops, tmp_path / "domain.json") == before


SILENCED = """
import woodfem
ops = woodfem.import_opensees()
ops.logFile("log.txt", "-noEcho")
ops.nDMaterial("ElasticIsotropic", 1, 5.0, 0.2)
wall = woodfem.load("wall.toml")
try:
    woodfem.add_to_domain(wall)
except woodfem.InputError as error:
    print(error, len(ops.getNodeTags()))
print(woodfem.add_to_domain(wall, offset=1).next_offset > 1)
"""


@pytest.mark.slow
def test_a_clash_is_found_when_opensees_has_been_silenced(tmp_path):
    write_model(tmp_path / "wall.toml", PANEL)
    words = [sys.executable, "-c", SILENCED]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True)
    refusal = "offset: nDMaterial tag 1 is in use. Choose an offset above your tags."
    assert done.stdout.splitlines() == [f"{refusal} 0", "True"]


def test_the_next_offset_clears_materials_that_outnumber_the_nodes(ops):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    points = [[1 + each, 1000 * (1 + each) ** 0.5] for each in range(30)]
    structure = oscillator({"type": "multilinear", "points": points}, x=SINE)
    first = woodfem.add_to_domain(structure)
    second = woodfem.add_to_domain(structure, offset=first.next_offset)
    assert first.next_offset > len(points) > len(ops.getNodeTags())
    assert second.next_offset == 2 * first.next_offset


def test_a_builder_that_outlives_wipe_is_named(ops):
    house = square_house(0.5, woodfem.Modes())
    with pytest.raises(woodfem.InputError, match=r"ops.model\(.*wipe\(\) keeps the last builder"):
        woodfem.add_to_domain(house)
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    with pytest.warns(UserWarning, match="built in space.*ops.model"):
        woodfem.add_to_domain(WALL)
    ops.wipe()
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        woodfem.add_to_domain(WALL, at=(0, 0, 0))


def test_a_tie_has_its_pretension_whatever_the_models_own_analysis(ops):
    rod = {"at": 450, "diameter": 12, "pretension": 4000}
    tags = woodfem.add_to_domain(WALL.replace(tie_rods=rod, weight=8000, analysis=woodfem.Modes()))
    solver(ops, ("LoadControl", 0.0), "Static")
    assert ops.analyze(1) == 0
    assert ops.basicForce(tags.elements["tie-rod 1"])[0] == approx(4000, rel=0.01)


def test_friction_is_warned_of_and_can_follow_its_contacts(ops):
    structure = woodfem.CltWall(**ROCKING)
    with pytest.warns(UserWarning) as caught:
        tags = woodfem.add_to_domain(structure, offset=10)
    assert any("follow_contacts()" in str(each.message) for each in caught)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, force in tags.vertical_load.items():
        ops.load(node, 0.0, force, 0.0)
    solver(ops, ("LoadControl", 1.0), "Static")
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    top = tags.node("load point")
    ops.node(1, *ops.nodeCoord(top))
    ops.fix(1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, 1e9)
    ops.element("zeroLength", 1, 1, top, "-mat", 1, "-dir", 1)
    ops.pattern("Plain", 2, 1)
    ops.load(top, 1e9, 0.0, 0.0)
    curve = woodfem.run(structure, curve_only=True, engine="opensees").curve
    forces = []
    for step in np.diff(curve.displacement):
        tags.follow_contacts()
        ops.integrator("LoadControl", step)
        assert ops.analyze(1) == 0
        forces.append(1e9 * ops.getTime() - ops.basicForce(1)[0])
    assert max(forces) == approx(curve.force.max(), rel=0.01)


@pytest.mark.parametrize("on", ["initial", "committed"])
def test_open_contacts_do_not_drag(ops, on):
    """Damped as if they were shut, they would let it swing by 2.41 mm, and decay at 52 %."""
    structure = woodfem.CltWall(
        layup="S60-5-5",
        model="frame",
        storeys={"height": 2730},
        panels={"x": [0, 1820]},
        hold_downs={"at": [100, 1720], "law": "WHT440"},
        shear={"law": "TCF200", "spacing": 900},
    )
    top = woodfem.add_to_domain(structure, offset=1000).node("load point")
    ops.mass(top, 4.0, 0.0, 0.0)
    beta = 2 * 0.05 / np.sqrt(ops.eigen("-fullGenLapack", 1)[0])
    ops.rayleigh(0, 0, beta * (on == "initial"), beta * (on == "committed"))
    solver(ops, ("Newmark", 0.5, 0.25), "Transient")
    ops.timeSeries("Path", 1, "-dt", 0.005, "-values", 0.0, 10000.0, 10000.0, 0.0, 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    sway = np.zeros(400)
    for step in range(len(sway)):
        assert ops.analyze(1, 0.0025) == 0
        sway[step] = -ops.nodeDisp(top, 1)
    tips = sway[find_peaks(sway)[0]]
    assert tips[0] == approx(4.36, rel=0.02)
    assert 0.02 < np.log(tips[0] / tips[1]) / (2 * np.pi) < 0.05
