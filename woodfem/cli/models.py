"""Subcommands for model files."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import woodfem
from woodfem.cli.console import STOPPED, progress_bar, uninterrupted, warn
from woodfem.core.errors import InputError
from woodfem.core.files import replacing

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file (TOML).")]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


def new(
    path: Annotated[Path, typer.Argument(help="The file to write.")] = Path("wall.toml"),
    force: Force = False,
) -> None:
    """Write a commented starter file."""
    from importlib.resources import files

    with replacing(path, force) as temporary:
        temporary.write_bytes(files("woodfem.structures").joinpath("starter.toml").read_bytes())
    print(f"Wrote {path}. Edit it, then: woodfem check {path}")


def _drawing_path(model: Path, out: Path | None, force: bool) -> Path:
    from woodfem.output.style import is_own_png

    path = out or Path(f"{model.stem}.png")
    if path.is_dir() or not path.suffix:
        path /= "model.png"
    if path.suffix.lower() != ".png":
        raise InputError("the drawing is a PNG. End its name in .png.", file=str(path))
    if path.exists() and not force and not is_own_png(path):
        raise InputError(
            "exists, and woodfem did not draw it. Name another with --out, or add --force.",
            file=str(path),
        )
    return path


def check(
    model: ModelFile,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="The drawing. By default, MODEL.png, here.")
    ] = None,
    force: Force = False,
) -> None:
    """Check a model and draw it, without running it."""
    from woodfem.structures.base import build

    built, plan = build(woodfem.load(model))

    from woodfem.analysis.fields import fields_at_rest
    from woodfem.output import plots, style

    path = _drawing_path(model, out, force)
    with replacing(path) as temporary:
        axes = plots.draw_model(fields_at_rest(built), built.name, style.off_screen(9, 6.5))
        style.save_png(axes, temporary)
    sheets = sum(name.startswith("sheet") for name in built.parts)
    print(
        f"{built.name}: {len(built.parts) - sheets} members, {sheets} sheets, "
        f"{len(built.connectors_in('nails'))} nails, {len(plan.targets) - 1} steps. "
        f"Drawn in {path}."
    )
    for assumption in built.assumptions:
        print(f"- {assumption}")
    warn(filter(None, [*built.warnings, style.font_warning(built.name)]))


def run(
    model: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="The folder for the results. By default, MODEL-results."),
    ] = None,
    curve_only: Annotated[
        bool, typer.Option("--curve-only", help="Write only curve.csv and summary.json.")
    ] = False,
) -> None:
    """Run a model and write its results."""
    from woodfem.output.folder import check_folder

    structure = woodfem.load(model)
    out = out or Path(f"{model.stem}-results")
    check_folder(out)
    with progress_bar("Running") as progress:
        result = woodfem.run(structure, curve_only=curve_only, progress=progress)
    with uninterrupted():
        woodfem.write_results(result, out, curve_only=curve_only)
    at_peak = result.curve.displacement[result.peak_step]
    print(
        f"{result.name}: peak {result.peak_force / 1000:.2f} kN at {at_peak:.1f} mm, "
        f"work done {result.energy / 1e6:.3f} kJ."
    )
    for name, force in result.details["pretension"].items():
        print(
            "Pretension of {}: {achieved_N:.0f} N ({asked_N:.0f} asked for).".format(name, **force)
        )
    warn(result.warnings)
    print(f"Results are in {out}" + ("." if curve_only else f": open {out / 'report.html'}"))
    if result.status == "stopped":
        print(f"{result.message} Everything up to there is written.", file=sys.stderr)
        raise typer.Exit(STOPPED)


def export(
    model: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", help="A .py, .tcl, .vtu, .vtk or .msh file. Default: MODEL.py."
        ),
    ] = None,
    force: Force = False,
) -> None:
    """Write a stand-alone script, or a mesh file."""
    out = out or Path(f"{model.stem}.py")
    woodfem.export(woodfem.load(model), out, overwrite=force)
    print(f"Wrote {out}.")


def catalogue() -> None:
    """List the laws, sheets and timber that have names."""
    import textwrap

    from woodfem.elements.catalogue import KINDS, entries

    for kind in KINDS:
        print(f"{kind.capitalize()}\n")
        for name, entry in entries(kind).items():
            values = ", ".join(
                f"{key} = {value}" for key, value in entry.items() if key != "source"
            )
            for text, indent in ((f"{name}: {values}", "  "), (entry["source"], "      ")):
                print(textwrap.fill(text, 96, initial_indent=indent, subsequent_indent="      "))
        print()
