"""The subcommand for studies."""

from pathlib import Path
from typing import Annotated

import typer

import woodfem
from woodfem.cli.console import STOPPED, Workers, print_table, progress_bar, warn


def sweep(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file (TOML).")],
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="The folder for the results. By default, STUDY-results."),
    ] = None,
    workers: Workers = None,
    units: Annotated[str, typer.Option(help="For the terminal: si, us or kgf.")] = "si",
    scheduler: Annotated[
        str | None, typer.Option(help="The address of a Dask scheduler to run on.")
    ] = None,
) -> None:
    """Run a model many times: a grid, Monte Carlo, or a suite of motions."""
    from woodfem.output.units import unit_system

    shown = unit_system(units)
    out = out or Path(f"{study.stem}-results")
    with progress_bar("Running") as progress:
        result = woodfem.sweep(study, out, workers=workers, scheduler=scheduler, progress=progress)
    if result.fragility:
        rows = []
        for curve in result.fragility:
            measure = curve["measure"].partition("_")[0]
            median, unit = shown.show(curve["median"], "m/s" if measure == "pgv" else "m/s^2")
            rows.append([curve["case"], f"{measure} ({unit})", median, curve["dispersion"]])
        print_table(["case", "measure", "median", "dispersion"], rows)
    done = sum(row["status"] == "completed" for row in result.rows)
    place = result.folder or out
    print(f"{done} of {len(result.rows)} runs completed. The table is {place / 'study.csv'}.")
    warn(result.warnings)
    if done < len(result.rows) or place != out:
        raise typer.Exit(STOPPED)
