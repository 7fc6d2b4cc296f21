"""The validation suite."""

import json
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import woodfem
from woodfem.cli.console import (
    STOPPED,
    Json,
    Overwrite,
    Plot,
    Workers,
    print_table,
    progress_bar,
    save_plot,
)

if TYPE_CHECKING:
    from woodfem.output.units import Units
    from woodfem.validation.suite.cases import Case


def _row(case: "Case", shown: "Units | None") -> list[object]:
    size, unit = shown.show(1.0, case.unit) if shown else (1.0, case.unit)
    reference, computed = (each and each * (size or 1) for each in (case.reference, case.computed))
    # All but the ratios are in the case's own unit.
    beside = {k: v if " over " in k else v * (size or 1) for k, v in case.others.items()}
    others = ", ".join(
        f"{name} {value:.0f}" if value > 9 else f"{name} {value:.2f}"
        for name, value in beside.items()
    )
    error = None if case.error is None else f"{case.error:+.1%}"
    quantity = " ".join(filter(None, [case.quantity, case.direction]))
    remarks = "; ".join(filter(None, [others, case.note]))
    return [case.id, quantity, case.role, reference, computed, unit, error, remarks]


def validate(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME]...", help="Cases or groups, such as A-4, 'B-*' or unit-walls."
        ),
    ] = None,
    models: Annotated[
        Path | None, typer.Option(help="Write the specimens' model files here, and run nothing.")
    ] = None,
    nail: Annotated[
        str | None, typer.Option(help="A catalogue law to use in place of N50.")
    ] = None,
    el_centro: Annotated[
        Path | None,
        typer.Option(help="The El Centro 1940 NS record, to add the house ductilities."),
    ] = None,
    units: Annotated[
        str | None, typer.Option(help="For the tables: si, us or kgf. By default, each source's.")
    ] = None,
    workers: Workers = None,
    plot: Plot = None,
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Run tested specimens and published calculations, and print computed beside measured."""
    from woodfem.output.units import unit_system
    from woodfem.structures.files import save
    from woodfem.validation.suite import runner

    shown = unit_system(units) if units else None
    checks, specimens = runner.select(
        names or [], woodfem.read_motion(el_centro) if el_centro else None
    )
    if nail:
        specimens = runner.with_nail(specimens, nail)
    if models:
        for each in specimens:
            save(each.structure, models / f"{each.id}.toml", overwrite)
        print(f"Wrote {len(specimens)} model files to {models}.")
        return
    with progress_bar("Specimens") as progress:
        cases = runner.run_specimens(specimens, workers, progress) + checks
    errors = runner.mean_errors(cases)
    if as_json:
        rows = [asdict(case) | {"error": case.error} for case in cases]
        print(json.dumps({"cases": rows, "mean_absolute_error": errors}, indent=2))
    else:
        for group, members in groupby(cases, key=lambda case: case.group):
            headings = [
                group[0].upper() + group[1:],
                "quantity",
                "role",
                "reference",
                "computed",
                "unit",
                "error",
                "",
            ]
            print_table(headings, (_row(case, shown) for case in members))
        for group, error in errors.items():
            print(f"Mean absolute error of the predictions, {group}: {error:.1%}")
    is_tested = any(case.role in ("prediction", "blind") or case.unit == "N" for case in cases)
    if plot := plot or (Path("validation.png") if is_tested and not as_json else None):
        from woodfem.validation.parity import plot_parity

        save_plot(plot, overwrite, lambda axes: plot_parity(cases, axes))
        typer.echo(f"Drawn in {plot}.", err=as_json)
    if any(case.status == "stopped" for case in cases):
        raise typer.Exit(STOPPED)
