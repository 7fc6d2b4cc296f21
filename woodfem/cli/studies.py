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
    scheduler: Annotated[
        str | None, typer.Option(help="The address of a Dask scheduler to run on.")
    ] = None,
) -> None:
    """Run a model many times: a grid, Monte Carlo, or a suite of motions."""
    out = out or Path(f"{study.stem}-results")
    with progress_bar("Running") as progress:
        result = woodfem.sweep(study, out, workers=workers, scheduler=scheduler, progress=progress)
    if result.fragility:
        columns = ["case", "measure", "median", "dispersion"]
        print_table(columns, ([curve[key] for key in columns] for curve in result.fragility))
    done = sum(row["status"] == "completed" for row in result.rows)
    print(f"{done} of {len(result.rows)} runs completed. The table is {out / 'study.csv'}.")
    warn(result.warnings)
    if done < len(result.rows):
        raise typer.Exit(STOPPED)
