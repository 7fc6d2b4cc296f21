"""The model outside woodfem: as a mesh, or as part of the user's own domain."""

import meshio
import pytest
from pytest import approx

import woodfem

from support.tools import command, stiffness, write_model
from support.walls import PANEL, run, wall


@pytest.mark.parametrize("ending", ["vtu", "vtk", "msh"])
def test_mesh_files(tmp_path, ending):
    model, path = write_model(tmp_path / "wall.toml", PANEL), tmp_path / f"wall.{ending}"
    assert command("export", model, "--out", path).returncode == 0
    cells = meshio.read(path, {"msh": "gmsh"}.get(ending)).cells_dict
    assert len(cells["quad"]) == 6 * 12
    assert len(cells["vertex"]) == 36 + 4
    assert command("export", model, "--out", path).returncode == 2


@pytest.mark.parametrize("handler", ["Plain", "Transformation"])
def test_two_walls_join_a_domain_of_the_users(opensees, handler):
    ops = opensees
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 450.0, 1800.0)
    ops.fix(1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, 250.0)
    structure = wall(PANEL, sheathing__edge_distance=12)
    first = woodfem.add_to_domain(structure, offset=1000)
    second = woodfem.add_to_domain(structure, offset=first.next_offset)
    tops = first.node("load point"), second.node("load point")
    assert ops.nodeCoord(first.node("post 2 head")) == [900, 1800]
    assert len(second.element_sets["nails"]) == 36
    ops.element("zeroLength", 1, 1, tops[0], "-mat", 1, "-dir", 1)
    ops.uniaxialMaterial("Elastic", 2, 1e9)
    ops.element("zeroLength", 2, *tops, "-mat", 2, "-dir", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(tops[0], 1000.0, 0.0, 0.0)
    ops.constraints(handler)
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    alone = stiffness(run(PANEL, sheathing__edge_distance=12))
    assert 1000 / ops.nodeDisp(tops[0], 1) == approx(2 * alone + 250, rel=1e-4)
    with pytest.raises(woodfem.InputError, match="in use"):
        woodfem.add_to_domain(structure, offset=1000)
    with pytest.raises(woodfem.InputError, match="Did you mean 'load point'"):
        first.node("loadpoint")
