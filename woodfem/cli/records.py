"""Subcommands for test records."""

import functools
import inspect
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import woodfem
from woodfem.cli.console import (
    Json,
    ModelFile,
    Overwrite,
    Plot,
    ShownUnits,
    finish,
    print_table,
    progress_bar,
    save_plot,
)
from woodfem.core.errors import InputError
from woodfem.core.interrupts import interrupts_held

if TYPE_CHECKING:
    from woodfem.codes.rating import Evaluation
    from woodfem.curves.record import Record

RecordFile = Annotated[
    Path,
    typer.Argument(
        metavar="RECORD", help="A CSV, text, xlsx or MATLAB table, or a results folder."
    ),
]
DeadBand = Annotated[
    float | None, typer.Option(help="The smallest swing that is a reversal, in the record's unit.")
]
_READING = {
    "x": "The displacement's column, by name or number from 1. 3-4 is a difference.",
    "force": "The force's column. A leading minus turns its sign, and 2+3 is a sum.",
    "x_unit": "The displacement's unit, such as mm, in or rad.",
    "force_unit": "The force's unit, such as kN, kgf or lbf.",
    "gauge": "A gauge length that the displacement is divided by, to give a drift.",
    "height": "The specimen's height, which links displacement and drift.",
    "length": "The wall's length, for the wall multiplier.",
    "sheet": "The sheet of a workbook, or the matrix of a MATLAB file.",
    "decimal": "point or comma, where the file leaves it open.",
    "zero": "Take the first reading as zero, or never shift the record.",
    "specimen": "Which of several stacked specimens to read, from 1, or all as one test.",
    "reactions": "The reaction file of an OpenSees recorder pair. RECORD holds the displacement.",
}


def _reads_records(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of read_record, which it receives as `**reading`."""
    signature = inspect.signature(command)
    kinds = {"zero": bool | None}
    options = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kinds.get(name, str | None), typer.Option(help=words)],
        )
        for name, words in _READING.items()
    ]
    own = [each for each in signature.parameters.values() if each.name != "reading"]
    command.__signature__ = signature.replace(parameters=own + options)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in own + options}
    return command


def _print_notes(title: str, notes: list[str], stream: Any = None) -> None:
    print("\n  ".join([title, *notes]), file=stream)


def _print_evaluation(evaluation: "Evaluation", cycles: bool) -> None:
    summary = evaluation.summary()
    x = summary["x_unit"] or ""
    force = summary["force_unit"] or ""
    _print_notes(summary["record"], summary["notes"])
    units = dict.fromkeys(("p_max", "p_y", "p_u"), force) | dict.fromkeys(
        ("d_max", "d_y", "d_u"), x
    )
    units |= {"stiffness": f"{force}/{x}" if x and force else "", "ductility": ""}
    names = [name for name in ("positive", "negative", "average") if name in summary]
    sides = [summary[name] for name in names]
    rows = [[key, *(side[key] for side in sides), unit] for key, unit in units.items()]
    if evaluation.method == "japan":
        for name in sides[0]["indices"] | sides[1]["indices"]:
            rows.append([f"index: {name}", *(side["indices"].get(name) for side in sides), force])
        for key, unit in {"p_0": force, "ds": "", "multiplier": "", "brace_factor": ""}.items():
            rows.append([key, *(side[key] for side in sides), unit])
    print_table(["", *names, ""], rows)
    for side in sides:
        for note in side["notes"]:
            print(note)
    print(f"{summary['reversals']} reversals and {len(summary['cycles'])} cycles.")
    if cycles and summary["cycles"]:
        keys = [key for key in summary["cycles"][0] if key != "strength_loss"]
        headings = [
            key.replace("_positive", " +").replace("_negative", " -").removeprefix("strength_")
            for key in keys
        ]
        print_table(headings, [[each[key] for key in keys] for each in summary["cycles"]])


def _in_units(record: "Record", units: str | None) -> tuple["Record", float]:
    """The record in a system of units, and the factor on its displacement. A drift stays one."""
    from woodfem.curves.record import rescaled
    from woodfem.output.units import unit_system

    if units is None:
        return record, 1.0
    shown = unit_system(units)
    for flag, unit in (("--x-unit", record.x_unit), ("--force-unit", record.force_unit)):
        if not unit:
            raise InputError(
                "--units needs this, and the file lacks it. Give it.", flag, record.name
            )
    scale, x_unit = shown.show(1.0, record.x_unit)
    force_unit = shown.show(1.0, record.force_unit)[1].replace("·", "*")
    return rescaled(record, x_unit, scale or 1.0, force_unit), scale or 1.0


def _print_series(series: dict[str, Any], unit: str) -> None:
    rows = [[name, *bounds.values(), unit] for name, bounds in series["indices"].items()]
    print_table(["All specimens", "mean", "cv", "50 % bound", "5 % bound", ""], rows)
    if series["p_0"]:
        p_0 = f"{series['p_0']:.4g} {unit}".strip()
        print(f"P0 = {p_0}, from the {series['governing']} index.")
    if series["multiplier"]:
        print("Wall multiplier {multiplier:.2f}, cut to {certified_multiplier}.".format(**series))
    for note in series["notes"]:
        print(note)


@_reads_records
def evaluate(
    records: Annotated[
        list[Path], typer.Argument(metavar="RECORD...", help="Tables or results folders.")
    ],
    method: Annotated[str, typer.Option(help="japan, astm or en12512.")] = "japan",
    joint: Annotated[bool, typer.Option("--joint", help="Rate a joint, not a wall.")] = False,
    drift: Annotated[
        str | None,
        typer.Option(help="Of the fourth Japanese index: 1/120, or 1/150 for a run with tie-rods."),
    ] = None,
    reduction: Annotated[float, typer.Option(help="The factor on the wall multiplier.")] = 1.0,
    side: Annotated[
        str | None, typer.Option(help="The side for a series. By default, that pushed furthest.")
    ] = None,
    units: Annotated[
        str | None, typer.Option(help="si, us or kgf. By default, the record's own units.")
    ] = None,
    cycles: Annotated[bool, typer.Option("--cycles", help="Print every cycle.")] = False,
    dead_band: DeadBand = None,
    plot: Plot = None,
    as_json: Json = False,
    overwrite: Overwrite = False,
    **reading: Any,
) -> None:
    """Rate one or several records by a standard."""
    settings: dict[str, Any] = {"joint": joint, "drift": drift, "reduction": reduction}
    evaluations = []
    for path in records:
        record, scale = _in_units(woodfem.read_record(path, **reading), units)
        band = dead_band and dead_band * scale
        evaluations.append(woodfem.evaluate(record, method, dead_band=band, **settings))
    is_series = len(records) > 1 and method == "japan"
    series = woodfem.rate_series(evaluations, side=side, reduction=reduction) if is_series else None
    plot = plot or (None if as_json else Path(f"{records[0].resolve().stem}-{method}.png"))
    if plot:
        drawings = [functools.partial(woodfem.plot_evaluation, each) for each in evaluations]
        save_plot(plot, overwrite, *drawings)
    if as_json:
        summaries = [each.summary() for each in evaluations]
        print(
            json.dumps(
                summaries[0] if len(records) == 1 else {"specimens": summaries, "series": series},
                indent=2,
            )
        )
        return
    for evaluation in evaluations:
        _print_evaluation(evaluation, cycles)
    if series:
        _print_series(series, evaluations[0].summary()["force_unit"] or "")
    print(f"Drawn in {plot}.")


@_reads_records
def fit(
    record: RecordFile,
    law: Annotated[str, typer.Option(help="pinching4, saws or multilinear.")] = "pinching4",
    name: Annotated[str, typer.Option(help="The name of the law in the TOML block.")] = "fitted",
    count: Annotated[int, typer.Option(help="The number of fasteners that shared the force.")] = 1,
    symmetric: Annotated[
        bool, typer.Option("--symmetric", help="Alike in both directions, as a nail must be.")
    ] = False,
    dead_band: DeadBand = None,
    units: Annotated[str, typer.Option(help="For the plot: si, us or kgf.")] = "si",
    plot: Plot = None,
    as_json: Json = False,
    overwrite: Overwrite = False,
    **reading: Any,
) -> None:
    """Fit a spring law to a record or a result, and print it as TOML."""
    from woodfem.output.units import unit_system

    unit_system(units)
    source = woodfem.read_record(record, **reading)
    found = woodfem.fit(source, law, count=count, symmetric=symmetric, dead_band=dead_band)
    notes = source.notes + found.notes
    if plot := plot or (None if as_json else Path(f"{record.resolve().stem}-{law}.png")):
        save_plot(plot, overwrite, functools.partial(woodfem.plot_overlay, found, units=units))
        notes.append(f"Drawn in {plot}.")
    if as_json:
        errors = {"rms_error": found.rms_error, "energy_error": found.energy_error}
        keys = found.law.model_dump(mode="json", exclude_unset=True)
        print(
            json.dumps({"law": keys, **errors, "toml": found.toml(name), "notes": notes}, indent=2)
        )
    else:
        _print_notes(source.name, notes, sys.stderr)
        print(found.toml(name))


@_reads_records
def compare(
    model: ModelFile,
    record: RecordFile,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", help="The folder for the results. By default, MODEL-comparison."
        ),
    ] = None,
    dead_band: DeadBand = None,
    units: ShownUnits = "si",
    as_json: Json = False,
    **reading: Any,
) -> None:
    """Drive a model with a record's displacements, and report the errors."""
    from woodfem.output.files.folder import Saving, reserved
    from woodfem.output.units import unit_system

    structure = woodfem.load(model)
    source = woodfem.read_record(record, **reading)
    out = out or Path(f"{model.stem}-comparison")
    shown = unit_system(units)
    with reserved(out, keep=record):
        with progress_bar("Running") as progress:
            found = woodfem.compare(structure, source, dead_band=dead_band, progress=progress)
        with interrupts_held():
            saved = Saving(found, units=units).as_much_as_fits(out)
    if as_json:
        print(json.dumps(found.summary(), indent=2))
    else:
        _print_notes(source.name, source.notes)
        rows = []
        for row in found.rows:
            size, unit = shown.show(1.0, row["unit"])
            if row["quantity"] == "energy":
                size = 1 / shown.energy.size
                unit = shown.energy.name
            figures = [row[key] * size for key in ("measured", "computed")]
            rows.append([row["quantity"], row["side"], unit, *figures, f"{row['error']:+.1%}"])
        print_table(list(found.rows[0]), rows)
        print(f"RMS error {found.rms_error:.1%} of the peak. Open {saved.place / 'report.html'}")
    finish(saved.result, saved.is_elsewhere, units)
