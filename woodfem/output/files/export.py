"""A model as a file for other programs."""

import warnings
from os import PathLike
from pathlib import Path

from woodfem.analysis.fields import fields_at_rest
from woodfem.analysis.run import prepared
from woodfem.core.errors import InputError
from woodfem.core.files import replacing
from woodfem.fitting.equivalent import built_to_run
from woodfem.model.model import Model
from woodfem.output.files.scripts import python_script, tcl_script
from woodfem.structures.base import Structure
from woodfem.structures.kinds import build

_SCRIPTS = {".py": python_script, ".tcl": tcl_script}
_MESHES = {".vtu": "vtu", ".vtk": "vtk42", ".msh": "gmsh22"}


def _write_mesh(model: Model, path: Path, file_format: str) -> None:
    from woodfem.output.files.paraview import as_mesh

    mesh = as_mesh(fields_at_rest(model), storey_heights=model.storey_heights.tolist())
    if file_format == "gmsh22":
        mesh.cell_data = dict.fromkeys(
            ("gmsh:physical", "gmsh:geometrical"), mesh.cell_data["part"]
        )
    mesh.write(path, file_format)


def export(structure: Structure, path: str | PathLike[str], *, overwrite: bool = False) -> None:
    """Write a structure as a script that needs no woodfem, or as a mesh, in N and mm.

    A script gives the answer of `run(structure, engine="opensees")`. What it cannot hold gives a
    UserWarning, and is written at its head.

    Args:
        structure: What `load` returns, or a description such as `SheathedWall(...)`.
        path: The file to write. Its ending picks an OpenSeesPy script (.py), a Tcl file (.tcl) or a
            mesh (.vtu, .vtk, .msh).
        overwrite: With True, a file that exists is replaced. Otherwise it is refused.

    Example:
        >>> woodfem.export(woodfem.load("examples/house-wall.toml"), "wall.py")
        >>> from pathlib import Path
        >>> "openseespy" in Path("wall.py").read_text("utf-8")
        True
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in _SCRIPTS | _MESHES:
        endings = ", ".join([*_SCRIPTS, *_MESHES])
        raise InputError(f"the ending picks the format. Use one of {endings}.", file=str(path))
    model, plan = (built_to_run if suffix in _SCRIPTS else build)(structure)
    with replacing(path, overwrite) as temporary:
        if suffix in _MESHES:
            _write_mesh(model, temporary, _MESHES[suffix])
            return
        completed = prepared(model, plan)
        temporary.write_text(_SCRIPTS[suffix](completed, plan), encoding="utf-8")
    for warning in completed.model.warnings:
        warnings.warn(warning, stacklevel=2)
