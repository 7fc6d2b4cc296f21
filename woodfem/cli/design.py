"""The `design` subcommand."""

import json
from pathlib import Path
from typing import Annotated

import typer

import woodfem
from woodfem.cli import house_design
from woodfem.cli.console import (
    Json,
    ModelFile,
    Overwrite,
    Plot,
    finish,
    print_table,
    progress_bar,
    save_plot,
)


def design(
    model: ModelFile,
    code: Annotated[str, typer.Option(help="sdpws, ec5 or japan.")],
    method: Annotated[
        str, typer.Option(help="For sdpws: segmented, perforated or force-transfer.")
    ] = "auto",
    units: Annotated[
        str | None, typer.Option(help="si, us or kgf. By default us for sdpws, and otherwise si.")
    ] = None,
    simulate: Annotated[
        bool | None,
        typer.Option(
            help="Also run the model, to set it beside the code. By default, unless --json."
        ),
    ] = None,
    plot: Plot = None,
    report: house_design.Report = None,
    language: house_design.Language = "en",
    results: house_design.WithResults = None,
    frame: house_design.AsFrame = False,
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Give a wall's capacity and deflection by a design code, or check a building from its plan."""
    structure = house_design.load_for_design(model)
    for_walls = {"--method": method != "auto", "--units": units not in (None, "si")}
    for_walls |= {"--simulate": bool(simulate), "--plot": bool(plot)}
    if house_design.applies(structure, code, frame, for_walls):
        house_design.show(structure, report, language, results or [], as_json, overwrite)
        return
    house_design.refuse_options(structure, report, language, results or [])

    from woodfem.analysis.details.checks import DesignSummary
    from woodfem.design.dispatch import beside_simulation
    from woodfem.loading.analyses import is_static
    from woodfem.output.tables.designs import design_table, verdict_table
    from woodfem.output.units import unit_system

    shown = unit_system(units or ("us" if code == "sdpws" else "si"))
    found = DesignSummary(**woodfem.design.by_code(structure, code, method).summary())
    result = None
    if simulate is False and plot:
        raise woodfem.InputError("the plot needs a simulation. Leave out --no-simulate.", "--plot")
    if simulate or plot or (simulate is None and not as_json):
        if not is_static(structure.analysis):
            structure = structure.replace(analysis=woodfem.Pushover())
        with progress_bar("Running") as progress:
            result = woodfem.run(structure, curve_only=True, progress=progress)
        found = beside_simulation(found, result)
    peak = result.peak_force if result else None
    if as_json:
        simulated = {"simulated_peak_N": peak} if result else {}
        print(json.dumps(found.as_dict() | simulated, indent=2))
    else:
        table = design_table(found, shown, peak)
        print_table([table.title, *table.headings[1:]], table.rows)
        for label, text in verdict_table(found).rows:
            print(f"{label}: {text}")
    if result and (path := plot or (None if as_json else Path(f"{model.stem}-{code}.png"))):
        from woodfem.output.plots.designs import plot_designs

        save_plot(path, overwrite, lambda axes: plot_designs(result, [found], shown, axes))
        typer.echo(f"Drawn in {path}.", err=as_json)
    if result:
        finish(result)
