"""The folder that `woodfem run` writes."""

import contextlib
import csv
import json
import tempfile
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from woodfem.analysis.result import Result
from woodfem.analysis.storage import ARCHIVE_NAME
from woodfem.core.errors import InputError
from woodfem.core.files import writing_to
from woodfem.design.clt_checks import demand_over_capacity

if TYPE_CHECKING:
    from woodfem.validation.comparison import Comparison

_SUMMARY = "summary.json"
_OWN_FILES = (
    *("curve.csv", _SUMMARY, ARCHIVE_NAME, "results.pvd", "report.html"),
    *(
        "curve.png",
        "deformed.png",
        "model.png",
        "overlay.png",
        "storeys.png",
        "checks.csv",
        "frames/step-*.vtu",
    ),
)


def _own_files(folder: Path) -> list[Path]:
    return [path for pattern in _OWN_FILES for path in folder.glob(pattern)]


def _holds_a_result(folder: Path) -> bool:
    try:
        return "woodfem" in json.loads((folder / _SUMMARY).read_bytes())
    except (OSError, ValueError, TypeError):
        return False


def check_folder(folder: Path, keep: Path | None = None) -> None:
    """Refuse a folder that cannot be written, or where a file that is not ours would be lost."""
    if keep and keep.resolve() in (folder.resolve(), *map(Path.resolve, _own_files(folder))):
        raise InputError(
            "the results would replace this record. Choose another --out.", file=str(keep)
        )
    with writing_to(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError("this is a file. Name a folder for the results.", file=str(nearest))
        tempfile.TemporaryFile(dir=nearest).close()
        if (clashes := _own_files(folder)) and not _holds_a_result(folder):
            raise InputError(
                "this is not from an earlier woodfem run, and would be overwritten. Move it, or "
                "choose another folder.",
                file=str(clashes[0]),
            )


def _write_curve(result: Result, path: Path) -> None:
    curve = result.curve
    columns = {"displacement_mm": curve.displacement, "force_N": curve.force}
    columns["drift_rad"] = curve.displacement / result.height
    columns |= {f"{name.replace(' ', '_')}_mm": values for name, values in curve.gauges.items()}
    columns |= curve.series
    table = np.column_stack(list(columns.values())) + 0.0
    np.savetxt(path, table, "%.9g", ",", header=",".join(columns), comments="")


def _with_checks(result: Result, path: Path) -> Result:
    """Demand over capacity, where the model asks for it."""
    if not (coefficient := result.description.get("check_at")):
        return result
    try:
        checks = demand_over_capacity(result, coefficient)
    except InputError as error:
        return replace(result, warnings=[*result.warnings, f"No checks were made: {error.problem}"])
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, ["part", "check", "ratio"])
        table.writeheader()
        table.writerows(checks)
    return replace(result, details=result.details | {"checks": checks})


def _write_pictures_and_fields(
    result: Result, comparison: "Comparison | None", folder: Path
) -> Result:
    # These load matplotlib and meshio, which a curve-only run has no time for.
    from woodfem.output import paraview, plots, record_plots, report, style

    if warning := style.font_warning(result.name):
        result = replace(result, warnings=[*result.warnings, warning])
    result = _with_checks(result, folder / "checks.csv")
    result.save(folder / ARCHIVE_NAME)
    drawings = {
        "curve": ("Force against displacement", plots.plot_curve(result, style.off_screen()))
    }
    if "storey 2" in result.curve.gauges:
        drawings["storeys"] = "Each storey", plots.plot_storeys(result, style.off_screen())
    if comparison:
        drawings["overlay"] = (
            "Over the record",
            record_plots.plot_overlay(comparison, style.off_screen()),
        )
    if fields := result.fields:
        paraview.write_paraview(fields, folder)
        drawings["deformed"] = "At the peak force", plots.plot_deformed(result, style.off_screen())
        drawings["model"] = "As modelled", plots.draw_model(fields, result.name, style.off_screen())
    pictures = {}
    for name, (caption, axes) in drawings.items():
        pictures[caption] = folder / f"{name}.png"
        style.save_png(axes, pictures[caption])
    report.write_report(result, pictures, folder / "report.html")
    return result


def write_results(
    outcome: "Result | Comparison", /, folder: str | PathLike[str], *, curve_only: bool = False
) -> None:
    """Write the curve, summary, ParaView files, plots and report, replacing an earlier run's."""
    comparison = None if isinstance(outcome, Result) else outcome
    result = outcome if isinstance(outcome, Result) else outcome.result
    if comparison:
        result = replace(result, details=result.details | {"comparison": comparison.summary()})
    folder = Path(folder)
    check_folder(folder)
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        # Everything is written aside first, so a full disk leaves the earlier run whole.
        with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as name:
            staging = Path(name)
            _write_curve(result, staging / "curve.csv")
            if not curve_only:
                result = _write_pictures_and_fields(result, comparison, staging)
            summary = json.dumps(result.summary(), indent=2, ensure_ascii=False)
            (staging / _SUMMARY).write_text(summary + "\n", encoding="utf-8")
            _move_in(staging, folder)


def _move_in(staging: Path, folder: Path) -> None:
    stale = set(_own_files(folder))
    for source in _own_files(staging):
        target = folder / source.relative_to(staging)
        target.parent.mkdir(exist_ok=True)
        source.replace(target)
        stale.discard(target)
    for path in stale:
        path.unlink()
    with contextlib.suppress(OSError):
        (folder / "frames").rmdir()  # Only if a curve-only run has left it empty.
