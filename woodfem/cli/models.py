"""Subcommands for model files."""

import re
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import woodfem
from woodfem.cli.console import (
    ModelFile,
    Overwrite,
    ShownUnits,
    draw_faulty_walls,
    finish,
    note,
    print_table,
    progress_bar,
    save_plot,
    warn,
)
from woodfem.core.errors import InputError, suggest
from woodfem.core.files import replacing, writing_to
from woodfem.core.interrupts import interrupts_held

if TYPE_CHECKING:
    from woodfem.analysis.details.facts import StoreyPlan
    from woodfem.model.model import Model

STARTERS = ("japan", "north-america", "europe", "clt", "house")


def new(
    path: Annotated[
        Path | None, typer.Argument(help="The file to write. By default, wall.toml or house.toml.")
    ] = None,
    starter: Annotated[
        str, typer.Option(help="A wall of japan, north-america or europe; a clt wall; or a house.")
    ] = "japan",
    overwrite: Overwrite = False,
) -> None:
    """Write a commented starter file."""
    from importlib.resources import files

    if starter not in STARTERS:
        raise InputError(f"'{starter}' is not known. {suggest(starter, STARTERS)}", "--starter")
    path = path or Path("house.toml" if starter == "house" else "wall.toml")
    source = files("woodfem.structures") / "starters" / f"{starter}.toml"
    with replacing(path, overwrite) as temporary:
        temporary.write_bytes(source.read_bytes())
    print(f"Wrote {path}. Edit it, then: woodfem check {path}")


def examples(
    folder: Annotated[Path, typer.Argument(help="The folder to make.")] = Path("examples"),
) -> None:
    """Copy the example files, which the manual uses, into a new folder."""
    import shutil

    package = Path(woodfem.__file__).parent
    # A checkout keeps them beside the package, and an installed copy inside it.
    source = next(filter(Path.is_dir, (package / "examples", package.parent / "examples")))
    if folder.exists():
        raise InputError("this exists already. Name a new folder.", file=str(folder))
    with writing_to(folder):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(source, folder, ignore=ignored, copy_function=shutil.copyfile)
    print(f"Wrote {folder}. Try: woodfem run {folder / 'door-wall.toml'}")


def _drawing(model: "Model", units: str) -> Callable[[Any], object]:
    from woodfem.analysis.fields import fields_at_rest
    from woodfem.output.plots import plans, structures
    from woodfem.output.scene.scene import scene_at_rest
    from woodfem.output.units import unit_system

    if model.dimension == 2:
        return partial(structures.draw_model, fields_at_rest(model), model.name, units=units)
    return partial(plans.draw_building, scene_at_rest(model), model.name, units=unit_system(units))


def _counts(model: "Model", storeys: "list[StoreyPlan]") -> dict[str, int]:
    from woodfem.model.roles import Role

    kinds = [tie.kind for storey in storeys for tie in storey.ties]
    sheets = {name for name in model.parts if re.search(r"\bsheet \d+$", name)}
    panels = {name for name in model.parts if re.search(r"\bpanel \d+-\d+$", name)}
    return {
        "storeys": len(storeys),
        "walls": sum(len(storey.walls) for storey in storeys),
        "floors": sum(len(storey.floors) for storey in storeys),
        **{f"{kind}s": kinds.count(kind) for kind in ("post", "hold-down", "tie-rod")},
        "members": sum(name in model.beams.sets and name not in panels for name in model.parts),
        "sheets": len(sheets),
        "panels": len(panels),
        "nails": len(model.connectors.of(Role.NAIL)),
        "springs": sum(len(model.connectors.of(role)) for role in (Role.WALL, Role.NAIL_ROW)),
    }


def check(
    model: ModelFile,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="The drawing. By default, MODEL.png, here.")
    ] = None,
    overwrite: Overwrite = False,
    units: ShownUnits = "si",
) -> None:
    """Check a model and draw it, without running it."""
    from woodfem.output.units import unit_system
    from woodfem.output.wording import worded
    from woodfem.structures.kinds import build

    shown = unit_system(units)
    path = out or Path(f"{model.stem}.png")
    path = path / "model.png" if path.is_dir() or not path.suffix else path
    try:
        built, plan = build(woodfem.load(model))
    except InputError as error:
        draw_faulty_walls(error, path, overwrite)
        raise

    from woodfem.analysis.details.facts import ModelFacts
    from woodfem.output import style

    save_plot(path, overwrite, _drawing(built, units))
    storeys = ModelFacts.model_validate(built.facts).plan
    counts = _counts(built, storeys) | {"steps": len(plan.targets) - 1 if plan.is_static else 0}
    listed = ", ".join(
        f"{count} {what[:-1] if count == 1 else what}" for what, count in counts.items() if count
    )
    print(f"{built.name}: {listed}. Drawn in {path}.")
    for assumption in built.assumptions:
        print(f"- {worded(assumption, shown)}")
    names = [built.name]
    for storey in storeys:
        names += [wall.type for wall in storey.walls] + [floor.type for floor in storey.floors]
    unseen = map(style.font_warning, dict.fromkeys(names))
    warn(worded(warning, shown) for warning in built.warnings)
    note(filter(None, unseen))


def _loading(progress: Callable[[int, int], None] | None) -> Callable[[int, int], None]:
    """Loads matplotlib after the first step, which costs no time if OpenSees is doing the work."""

    def listen(done: int, total: int) -> None:
        if done == 1:
            import_module("woodfem.output.reports.pictures")
            import_module("woodfem.output.files.paraview")
        if progress:
            progress(done, total)

    return listen


def run(
    model: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="The folder for the results. By default, MODEL-results."),
    ] = None,
    curve_only: Annotated[
        bool, typer.Option("--curve-only", help="Write only curve.csv and summary.json.")
    ] = False,
    units: ShownUnits = "si",
    vtkhdf: Annotated[
        bool, typer.Option("--vtkhdf", help="Also write all frames as one VTKHDF file.")
    ] = False,
    engine: Annotated[
        str, typer.Option(help="native, opensees, or auto: native unless a law has no kernel.")
    ] = "auto",
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Run both engines, and report their difference.")
    ] = False,
    converge: Annotated[
        bool,
        typer.Option("--converge", help="Run again with a finer step and mesh; say what moved."),
    ] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on from the last checkpoint in the folder.")
    ] = False,
) -> None:
    """Run a model and write its results."""
    from woodfem.analysis import checkpoints
    from woodfem.analysis.result import details_of
    from woodfem.output.files.folder import Saving, reserved
    from woodfem.output.tables.results import headline_tables
    from woodfem.output.units import unit_system

    structure = woodfem.load(model)
    shown = unit_system(units)
    out = out or Path(f"{model.stem}-results")
    if vtkhdf:
        from woodfem.output.files.vtkhdf import require_vtk

        require_vtk()
    with reserved(out):
        with progress_bar("Running") as progress:
            result = woodfem.run(
                structure,
                curve_only=curve_only,
                progress=progress if curve_only else _loading(progress),
                engine=engine,
                cross_check=cross_check,
                converge=converge,
                checkpoints=out,
                resume=resume,
            )
        with interrupts_held():  # A second Ctrl-C must not lose what the first one is saving.
            saved = Saving(result, curve_only, units, vtkhdf).as_much_as_fits(out)
        if details_of(result).stop_cause != "interrupt" and not saved.is_elsewhere:
            checkpoints.discard(out)
    result = saved.result
    place = saved.place
    for table in headline_tables(result, shown):
        print_table(table.headings or [result.name, ""], table.rows)
    report = place / "report.html"
    has_report = not curve_only and report.exists()
    print(f"Results are in {place}" + (f": open {report}" if has_report else "."))
    if (out / checkpoints.NAME).exists():
        print("To go on from its checkpoint, give the same command with --resume.")
    finish(result, saved.is_elsewhere, units)


def export(
    model: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", help="A .py, .tcl, .vtu, .vtk or .msh file. Default: MODEL.py."
        ),
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a stand-alone script, or a mesh file."""
    out = out or Path(f"{model.stem}.py")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        woodfem.export(woodfem.load(model), out, overwrite=overwrite)
    warn(str(each.message) for each in caught)
    print(f"Wrote {out}.")
