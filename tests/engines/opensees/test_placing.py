"""A structure anywhere in a user's domain."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.clt import BUILDING, WALL
from support.floors import floor
from support.tools import changed, finished, stiffness
from support.walls import IRREGULAR, PANEL, wall

TARGETS = np.arange(1, 11) * 2.0
PUSH = woodfem.Pushover(to=20, step=2)


def domain(ops, dimension, freedoms=None):
    ops.wipe()
    ops.model("basic", "-ndm", dimension, "-ndf", freedoms or 3 * dimension - 3)


def solver(ops, handler="Plain"):
    ops.constraints(handler)
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormUnbalance", 1.0, 100)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def pushed(ops, walls, handler="Plain"):
    """The force on each of some (tags, direction), as a jack pushes each through TARGETS."""
    size = ops.getNDF()[0]
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tags, _ in walls:
        for node, force in tags.vertical_load.items():
            ops.load(node, *np.eye(size)[size // 3] * force)
    solver(ops, handler)
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    ops.uniaxialMaterial("Elastic", 1, 1e8)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    for tag, (tags, along) in enumerate(walls, start=1):
        ops.node(tag, *ops.nodeCoord(top := tags.node("load point")))
        ops.fix(tag, *[1] * size)
        axes = (*along, 0.0, -along[1], along[0], 0.0)
        ops.element("zeroLength", tag, tag, top, "-mat", 1, "-dir", 1, "-orient", *axes)
        ops.load(top, *(2e8 * np.r_[along, [0.0] * (size - 2)]))
    ops.wipeAnalysis()
    solver(ops, handler)
    forces = []
    for target in TARGETS:
        assert ops.analyze(1) == 0
        forces.append([1e8 * target - ops.basicForce(n + 1)[0] for n in range(len(walls))])
    return np.array(forces).T


def plane_curve(structure):
    return finished(structure, curve_only=True, engine="opensees").curve.force[1:]


def heading(angle):
    return math.cos(math.radians(angle)), math.sin(math.radians(angle))


@pytest.mark.parametrize(
    ("structure", "handler"),
    [
        (wall(IRREGULAR, analysis=PUSH), "Plain"),
        (wall(PANEL, sheathing__fastener="N50", analysis=PUSH), "Transformation"),
        (woodfem.CltWall(**changed(WALL, storeys__weight=2e4, analysis=PUSH)), "Plain"),
    ],
    ids=["irregular", "transformation", "clt"],
)
def test_two_walls_at_two_angles_each_give_the_plane_curve(opensees, structure, handler):
    domain(opensees, 3)
    first = woodfem.add_to_domain(structure, offset=100, at=(1000, 2000, 300), angle=30)
    second = woodfem.add_to_domain(structure, offset=first.next_offset, at=(0, -50, 0), angle=270)
    assert (opensees.getNDM(), opensees.getNDF()) == ([3], [6])
    expected = plane_curve(structure)
    for force in pushed(opensees, [(first, heading(30)), (second, heading(270))], handler):
        assert force == approx(expected, abs=0.002 * expected.max())


def test_a_placed_wall_is_where_it_was_put_and_its_supports_carry_the_load(opensees):
    domain(opensees, 3)
    tags = woodfem.add_to_domain(wall(PANEL), offset=10, at=("1 m", 0, 500), angle=60)
    assert opensees.nodeCoord(tags.node("post 2 head")) == approx([1450, 450 * 3**0.5, 2300])
    force = pushed(opensees, [(tags, heading(60))])[0, -1]
    opensees.reactions()
    held = np.sum([opensees.nodeReaction(node)[:3] for node in tags.node_sets["supports"]], axis=0)
    assert held == approx(-force * np.r_[heading(60), 0], abs=1)


def test_a_wall_carries_nothing_across_its_plane(opensees):
    domain(opensees, 3)
    tags = woodfem.add_to_domain(wall(PANEL), offset=10, angle=30)
    assert abs(pushed(opensees, [(tags, heading(120))])[0, -1]) < 2


def test_a_wall_is_mirrored_in_a_plane_domain(opensees):
    structure = wall(IRREGULAR, analysis=PUSH)
    domain(opensees, 2)
    tags = woodfem.add_to_domain(structure, offset=10, at=(5000, 100), angle=180)
    assert opensees.nodeCoord(tags.node("post 2 foot")) == approx([4090, 100])
    expected = plane_curve(structure)
    assert pushed(opensees, [(tags, (-1.0, 0.0))])[0] == approx(expected, rel=0.002)


@pytest.mark.parametrize("dimension", [2, 3])
def test_without_supports_a_wall_stands_on_the_users_own(opensees, dimension):
    structure = wall(PANEL, sheathing__edge_distance=12)
    domain(opensees, dimension)
    tags = woodfem.add_to_domain(structure, offset=10, supports=False)
    for node in tags.node_sets["supports"]:
        opensees.fix(node, *[1] * len(opensees.nodeDisp(node)))  # It would fail if held already.
    force = pushed(opensees, [(tags, (1.0, 0.0))])[0, -1]
    assert force / 20 == approx(stiffness(finished(structure)), rel=1e-3)


@pytest.mark.parametrize(
    "structure",
    [floor(length=1800, width=1800), woodfem.CltBuilding(**BUILDING | {"analysis": PUSH})],
    ids=["diaphragm", "building"],
)
def test_floors_and_buildings_are_turned_in_plan(opensees, structure):
    domain(opensees, 3)
    tags = woodfem.add_to_domain(structure, offset=10, at=(100, 200, 3000), angle=25)
    along = heading(25 + 90 * (structure.load_direction == "y"))
    expected = finished(structure.replace(analysis=PUSH), curve_only=True).curve.force[1:]
    assert pushed(opensees, [(tags, along)])[0] == approx(expected, rel=0.003)


def test_the_builder_is_left_as_it_was_and_a_bad_place_is_refused(opensees):
    domain(opensees, 2, 2)
    woodfem.add_to_domain(wall(PANEL))
    assert (opensees.getNDM(), opensees.getNDF()) == ([2], [2])
    for keys, words in (({"angle": 30}, "plane"), ({"at": (0, 0, 5)}, "y up"), ({"at": 3}, "give")):
        with pytest.raises(woodfem.InputError, match=words):
            woodfem.add_to_domain(wall(PANEL), offset=9000, **keys)


@pytest.mark.parametrize("angle", [0, 30, 90])
def test_in_space_the_whole_weight_shakes_both_ways(opensees, angle):
    domain(opensees, 3)
    for offset, structure in ((10, wall(PANEL)), (5000, floor(length=1800, width=1800))):
        woodfem.add_to_domain(structure.replace(weight=9806.65), offset=offset, angle=angle)
    masses = [opensees.nodeMass(node)[:2] for node in opensees.getNodeTags()]
    assert np.sum(masses, axis=0) == approx([2, 2])


def test_a_building_is_refused_in_a_plane_domain(opensees):
    domain(opensees, 2)
    with pytest.raises(woodfem.InputError, match="Make it 3D"):
        woodfem.add_to_domain(woodfem.CltBuilding(**BUILDING))


def test_shear_on_a_joint_is_counted_anticlockwise_from_its_axis():
    """A foot's axis points up, so a post that is pushed to the right slips the negative way."""
    slips = {"shear": {"type": "elastic", "stiffness": 500}}
    joints = finished(wall(PANEL, frame__joints=slips)).fields.connectors
    assert joints.slip[-1, joints.names.index("post 1 foot"), 1] < 0
