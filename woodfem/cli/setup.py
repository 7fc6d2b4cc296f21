"""Subcommands for getting set up."""

import json
import platform
from importlib import import_module, metadata

import typer

import woodfem

_EXTRAS = {"vtk": ("vtk", "--vtkhdf"), "distributed": ("dask", "sweeps on a cluster")}
_EXTRAS |= {"obspy": ("obspy", "SAC and miniSEED files")}


def _engine(name: str, remedy: str) -> str | None:
    """What is wrong, found by running a tiny wall, which compiles all that walls need."""
    member = {"section": [100, 100]}
    frame = {
        "timber": "sugi",
        "sill": member,
        "top_beam": member,
        "posts": member | {"spacing": 500},
    }
    sheet = {"material": "plywood", "thickness": 9, "sheet": [500, 500], "fastener": "N50"}
    keys = {"length": 500, "height": 500, "frame": frame, "sheathing": sheet | {"spacing": 500}}
    try:
        structure = woodfem.SheathedWall.model_validate(keys | {"analysis": woodfem.Pushover(to=1)})
        result = woodfem.run(structure, curve_only=True, engine=name)
    except (ImportError, OSError) as error:
        return f"{error}. {remedy}"
    return f"{result.message} {remedy}" if result.message else None


def _gmsh() -> str | None:
    try:
        import_module("gmsh").isInitialized()
    except (ImportError, OSError, AttributeError) as error:
        return (
            f"{error}. A grid is used in its place. On Debian or Ubuntu: apt install libglu1-mesa "
            "libxcursor1 libxft2 libxinerama1"
        )
    return None


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ""


def doctor() -> None:
    """Say what is installed, what cannot load, and how to mend it."""
    from woodfem.output.style import font_warning

    print(
        f"woodfem {woodfem.__version__}, Python {platform.python_version()}, {platform.platform()}"
    )
    again = "Try: pip install --force-reinstall"
    problems = {
        "numba": _engine("native", f"{again} numba."),
        "openseespy": _engine("opensees", f"{again} openseespy. On Linux it needs x86-64."),
        "gmsh": _gmsh(),
        "Japanese font": font_warning("耐力壁"),
    }
    for package, (extra, purpose) in _EXTRAS.items():
        remedy = f'needed only for {purpose}. Install woodfem with the "[{extra}]" extra.'
        problems[package] = None if _version(package) else remedy
    for name, problem in problems.items():
        print(
            f"{'MISSING' if problem else 'ok':8}{name} {_version(name)}".rstrip()
            + (f": {problem}" if problem else "")
        )
    if problems["numba"] or problems["openseespy"]:
        raise typer.Exit(3)


def schema() -> None:
    """Print the JSON Schema of model files, for an editor."""
    from woodfem.structures.schema import json_schema

    print(json.dumps(json_schema(), indent=1))
