"""The folder that `woodfem run` writes."""

import contextlib
import json
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from woodfem.analysis.result import Result, details_of, with_details
from woodfem.analysis.storage import ARCHIVE_NAME
from woodfem.core import folders
from woodfem.core.errors import InputError
from woodfem.core.files import is_own_png, writing_to
from woodfem.design.dispatch import with_checks
from woodfem.output.files import csv_files
from woodfem.output.units import unit_system

if TYPE_CHECKING:
    from woodfem.evaluation.comparison import Comparison

_SUMMARY = "summary.json"
_PICTURES = (
    "model",
    "deformed",
    "damage",
    "curve",
    "overlay",
    "rating",
    "design",
    "drift",
    "energy",
    "storeys",
)
_DATA = ("curve.csv", "checks.csv", *csv_files.BUILDING_FILES, ARCHIVE_NAME, "report.html")
_VIEW = "view.py"
_FOR_PARAVIEW = ("frames/step-" + "[0-9]" * 6 + "*.vtu", "results.pvd", "results.vtkhdf", _VIEW)
_OWN_FILES = (*_DATA, *(f"{name}.png" for name in _PICTURES), *_FOR_PARAVIEW, _SUMMARY)


def _own_files(folder: Path) -> list[Path]:
    """The files that have names such as a run writes."""
    return [path for pattern in _OWN_FILES for path in folder.glob(pattern)]


def _earlier_summary(folder: Path) -> dict[str, Any]:
    try:
        summary = json.loads((folder / _SUMMARY).read_bytes())
        return summary if isinstance(summary["files"], list) else {}
    except (OSError, ValueError, TypeError, KeyError):
        return {}


def _own_checksum(summary: dict[str, Any]) -> str:
    return folders.checksum(json.dumps(summary | {"checksums": None}).encode())


def _replaceable(folder: Path) -> set[str]:
    """The files that an earlier run wrote here, and that nobody has changed since."""
    summary = _earlier_summary(folder)
    present = {path.relative_to(folder).as_posix(): path for path in _own_files(folder)}
    if isinstance(written := summary.get("checksums"), dict):
        ours = folders.untouched(folder, {n: written[n] for n in present if n in written})
        return ours | ({_SUMMARY} if written.get(_SUMMARY) == _own_checksum(summary) else set())
    # An earlier woodfem kept no checksums, but it wrote the summary last.
    return {
        name
        for name, path in present.items()
        if name.partition("/")[0] in summary.get("files", ())
        and path.stat().st_mtime <= (folder / _SUMMARY).stat().st_mtime
        and re.fullmatch(r"frames/step-\d+\.vtu|[^/]+", name)
    }


def check_folder(folder: Path, keep: Path | None = None) -> None:
    """Refuse a folder that cannot be written, or whose files are not from a run at all."""
    if keep and keep.resolve() in (folder.resolve(), *map(Path.resolve, _own_files(folder))):
        raise InputError(
            "the results would replace this record. Choose another --out.", file=str(keep)
        )
    with writing_to(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError("this is a file. Name a folder for the results.", file=str(nearest))
        tempfile.TemporaryFile(dir=nearest).close()
        for path in [] if _earlier_summary(folder) else _own_files(folder):
            if not is_own_png(path):
                raise InputError(
                    "this is not from an earlier woodfem run, and would be overwritten. Move it, "
                    "or choose another folder.",
                    file=str(path),
                )


def destination(result: Result, folder: Path) -> Path:
    """Where a result goes. One that stopped early never takes the place of a finished one."""
    if result.status == "stopped" and _earlier_summary(folder).get("status") == "completed":
        return destination(result, folder / folders.STOPPED)
    return folder


def _write_the_rest(
    result: Result, comparison: "Comparison | None", folder: Path, units: str
) -> Result:
    # These load matplotlib and meshio, which a curve-only run has no time for.
    from woodfem.output import style
    from woodfem.output.files import paraview
    from woodfem.output.reports import pictures

    if (warning := style.font_warning(result.name)) and warning not in result.warnings:
        result = replace(result, warnings=[*result.warnings, warning])
    details = details_of(result)
    if details.checks:
        csv_files.write_checks(details.checks, folder / "checks.csv")
    if details.building:
        csv_files.write_building(details.building, folder)
    # Compressing leaves the interpreter free, so the archive is written meanwhile.
    with ThreadPoolExecutor(1) as thread:
        saving = thread.submit(result.save, folder / ARCHIVE_NAME)
        if result.fields:
            paraview.write_paraview(result, result.fields, folder)
        pictures.write_pictures_and_report(result, comparison, folder, units)
        saving.result()
    return result


def write_results(
    outcome: "Result | Comparison",
    /,
    folder: str | PathLike[str],
    *,
    curve_only: bool = False,
    units: str = "si",
    vtkhdf: bool = False,
) -> Result:
    """Write the curve, summary, ParaView files, plots and report, replacing an earlier run's.

    A run that stopped early goes into the subfolder "stopped" if the folder holds a finished one.
    No file that the user added or edited is lost.

    Args:
        outcome: What `run` or `compare` returned.
        folder: The folder to write into. It is made if it does not exist.
        curve_only: With True, only curve.csv and summary.json are written.
        units: The units of the plots and the report: "si", "us" or "kgf". Data stays in N and mm.
        vtkhdf: With True, all frames are also written as one VTKHDF file. It needs the `vtk` extra.

    Returns:
        The result, with the design checks added to its `details`.

    Example:
        >>> result = woodfem.run(woodfem.load("examples/shear-house.toml"))
        >>> result = woodfem.write_results(result, "house-results", curve_only=True)
        >>> import os
        >>> sorted(os.listdir("house-results"))
        ['curve.csv', 'summary.json']
    """
    comparison = None if isinstance(outcome, Result) else outcome
    result = with_checks(outcome if isinstance(outcome, Result) else outcome.result)
    if comparison:
        result = with_details(result, comparison=comparison.summary())
    unit_system(units)
    check_folder(Path(folder))
    place = destination(result, Path(folder))
    with writing_to(place):
        place.mkdir(parents=True, exist_ok=True)
        # Everything is written aside first, so a full disk leaves the earlier run whole.
        with tempfile.TemporaryDirectory(dir=place, prefix=".writing-") as name:
            staging = Path(name)
            csv_files.write_curve(result, staging / "curve.csv")
            if not curve_only:
                result = _write_the_rest(result, comparison, staging, units)
            if vtkhdf and result.fields and not curve_only:
                from woodfem.output.files.vtkhdf import write_vtkhdf

                write_vtkhdf(result.fields, staging)
            notes = _move_in(result, staging, place)
    if place != Path(folder):
        notes.append(f"{folder} keeps its finished run. This one is in {place}.")
    return replace(result, warnings=[*result.warnings, *notes])


def _move_in(result: Result, staging: Path, folder: Path) -> list[str]:
    """Returns what the user should know of their own files."""
    ours = _replaceable(folder)
    notes = []
    if (staging / _VIEW).exists() and (folder / _VIEW).exists() and _VIEW not in ours:
        # The user's script opens the new frames as it did the old.
        (staging / _VIEW).unlink()
        notes.append(f"{_VIEW} is not as woodfem wrote it, so it is left alone.")
    written = folders.checksums(staging)
    summary = result.summary() | {
        "files": sorted([_SUMMARY, *(path.name for path in staging.iterdir())]),
        "checksums": written,
    }
    summary["checksums"] = written | {_SUMMARY: _own_checksum(json.loads(json.dumps(summary)))}
    text = json.dumps(summary, indent=2, ensure_ascii=False)
    (staging / _SUMMARY).write_text(text + "\n", encoding="utf-8")
    drawn = {"model.png"} if is_own_png(folder / "model.png") else set()  # By `woodfem check`.
    moves = folders.set_aside(folder, [*written, _SUMMARY], ours | drawn)
    # The summary vouches for the rest, so it is last.
    folders.move_in(staging, folder, ours, moves, last=_SUMMARY)
    with contextlib.suppress(OSError):
        (folder / "frames").rmdir()  # Only if a curve-only run has left it empty.
    present = {path.relative_to(folder).as_posix() for path in _own_files(folder)}
    left = present - {*written, *drawn, *(p.relative_to(folder).as_posix() for p in moves.values())}
    return notes + folders.tell_of(moves) + folders.tell_of_stale(left - {_SUMMARY, _VIEW})
