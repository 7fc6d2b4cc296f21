"""The model outside woodfem: as a script, a mesh, or part of the user's own domain."""

import contextlib
import io
import shutil
import subprocess
import sys

import meshio
import pytest
from pytest import approx

import woodfem

from support.storeys import SINE, square_house
from support.tools import command, read_curve, stiffness, write_model
from support.walls import IRREGULAR, PANEL, run, wall

HOSTILE = 'x"""\nraise SystemExit(9) \\\n[exit 9] coding: utf-7 @name \\'


SHAKEN = woodfem.TimeHistory(x=SINE, rest=0, time_step=0.01)
SCRIPTED = {
    "push": lambda: wall(IRREGULAR, name=HOSTILE),
    "modes": lambda: wall(PANEL, weight=8000, analysis=woodfem.Modes()),
    "modes in space": lambda: square_house(0.3, woodfem.Modes()),
    "shake": lambda: wall(PANEL, weight=8000, vertical_load={"total": 8000}, analysis=SHAKEN),
    "shake in space": lambda: square_house(0.3, SHAKEN.replace(y=SINE.scaled(0.5))),
}


def check_answer(structure, printed):
    result = woodfem.run(structure, curve_only=True, engine="opensees")
    first, second = read_curve(printed)
    if isinstance(result, woodfem.ModalResult):
        assert second == approx([mode.period for mode in result.modes], rel=1e-3)
    else:
        assert first == approx(result.curve.displacement, abs=1e-6)
        assert second == approx(result.curve.force, rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("name", SCRIPTED)
def test_the_python_script_gives_the_answer_alone(name, tmp_path):
    woodfem.export(structure := SCRIPTED[name](), tmp_path / "wall.py")
    without_woodfem = "import runpy, sys; sys.modules['woodfem'] = None; runpy.run_path('wall.py')"
    done = subprocess.run(
        [sys.executable, "-c", without_woodfem], cwd=tmp_path, capture_output=True, check=True
    )
    check_answer(structure, io.BytesIO(done.stdout))


# Tcl itself reads the file, and hands each OpenSees command to this process.
BRIDGE = """
proc unknown {args} {
    puts "> [join $args |]"
    flush stdout
    return [gets stdin]
}
proc pattern {kind tag series loads} {
    unknown pattern $kind $tag $series
    eval $loads
}
proc load {args} { unknown load {*}$args }
source wall.tcl
"""


@pytest.mark.skipif(not shutil.which("tclsh"), reason="there is no Tcl here")
@pytest.mark.parametrize("name", ["push", "modes", "shake in space"])
def test_the_tcl_file_gives_the_answer(name, opensees, tmp_path):
    def typed(word):
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(word)
        return word

    woodfem.export(structure := SCRIPTED[name](), tmp_path / "wall.tcl")
    (tmp_path / "bridge.tcl").write_text(BRIDGE)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    rows = []
    with subprocess.Popen(["tclsh", "bridge.tcl"], cwd=tmp_path, **pipes) as tcl:
        for line in tcl.stdout:
            if line.startswith("> "):
                called, *words = line[2:].replace("|", " ").split()
                answer = getattr(opensees, called)(*map(typed, words))
                print(
                    *(answer if isinstance(answer, list) else [answer]), file=tcl.stdin, flush=True
                )
            else:
                rows.append(line)
    assert tcl.returncode == 0
    check_answer(structure, rows)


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
