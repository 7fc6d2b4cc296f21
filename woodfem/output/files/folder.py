"""The folder that `woodfem run` writes."""

import contextlib
import json
import logging
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from woodfem.analysis.result import Result, details_of, with_details
from woodfem.analysis.storage import ARCHIVE_NAME, EVERY_STEP_NAME
from woodfem.core import claims, folders
from woodfem.core.errors import AnalysisError, InputError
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
_CURVES = ("curve.csv", EVERY_STEP_NAME)
_DATA = (*_CURVES, "checks.csv", *csv_files.BUILDING_FILES, ARCHIVE_NAME, "report.html")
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


def _refuse_others_files(folder: Path) -> None:
    """Refuse a folder whose files have the names of results, and are not from a run at all."""
    for path in [] if _earlier_summary(folder) else _own_files(folder):
        if not is_own_png(path):
            raise InputError(
                "this is not from an earlier woodfem run, and would be overwritten. Move it, "
                "or choose another folder.",
                file=str(path),
            )


def check_folder(folder: Path, keep: Path | None = None) -> None:
    """Refuse, before a run, a folder that could not take its results."""
    with reserved(folder, keep):
        pass


@contextlib.contextmanager
def reserved(folder: Path, keep: Path | None = None) -> Iterator[None]:
    """Check a folder, and keep other runs out of it. `keep` is a file that must not be replaced."""
    if keep and keep.resolve() in (folder.resolve(), *map(Path.resolve, _own_files(folder))):
        raise InputError(
            "the results would replace this record. Choose another --out.", file=str(keep)
        )
    with claims.claimed(folder):
        with writing_to(folder):
            folders.mend(folder)
            claims.check_closed(_own_files(folder))
            _refuse_others_files(folder)
        yield


def _destination(result: Result, folder: Path) -> Path:
    """Where a result goes. One that stopped early never takes the place of a finished one."""
    earlier = _earlier_summary(folder)
    is_worse = result.status == "stopped" and earlier.get("status") == "completed"
    if details_of(result).stop_cause == "interrupt" and earlier:
        # A run that ended in a collapse, say, has gone as far as it can.
        is_worse = earlier.get("stop_cause") != "interrupt"
    if is_worse:
        return _destination(result, folder / folders.STOPPED)
    return folder


def _write_the_rest(
    result: Result, comparison: "Comparison | None", folder: Path, units: str
) -> Result:
    # These load matplotlib and meshio, which a curve-only run has no time for.
    from woodfem.output import style
    from woodfem.output.files import paraview
    from woodfem.output.reports import pictures

    if (note := style.font_warning(result.name)) and note not in result.notes:
        result = replace(result, notes=[*result.notes, note])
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


@dataclass(frozen=True)
class Saved:
    result: Result
    """With its design checks, and with warnings about the folder."""
    place: Path
    is_elsewhere: bool = False
    """Whether the folder that was asked for could not be written."""


@dataclass(frozen=True)
class Saving:
    """The writing of one result."""

    outcome: "Result | Comparison"
    curve_only: bool = False
    units: str = "si"
    vtkhdf: bool = False

    def _write(self, folder: Path) -> Saved:
        outcome = self.outcome
        comparison = None if isinstance(outcome, Result) else outcome
        result = with_checks(outcome if isinstance(outcome, Result) else outcome.result)
        if comparison:
            result = with_details(result, comparison=comparison.summary())
        place = _destination(result, folder)
        folders.mend(place)
        # Everything is written aside first, so a full disk leaves the earlier run whole.
        with folders.staged(place) as staging:
            _refuse_others_files(folder)
            csv_files.write_curves(result, staging)
            if not self.curve_only:
                result = _write_the_rest(result, comparison, staging, self.units)
            if self.vtkhdf and result.fields and not self.curve_only:
                from woodfem.output.files.vtkhdf import write_vtkhdf

                write_vtkhdf(result.fields, staging)
            notes = _move_in(result, staging, place)
        if place != folder:
            notes.append(f"{folder} keeps its finished run. This one is in {place}.")
        return Saved(replace(result, warnings=[*result.warnings, *notes]), place)

    def elsewhere(self, folder: Path, failure: InputError) -> Saved:
        """For when a folder has failed."""
        saved, note = folders.write_elsewhere(folder, failure, self._write)
        result = replace(saved.result, warnings=[*saved.result.warnings, note])
        return Saved(result, saved.place, is_elsewhere=True)

    def into(self, folder: Path) -> Saved:
        """Write into a folder that is claimed or, if that fails, elsewhere."""
        try:
            return self._write(folder)
        except InputError as failure:
            return self.elsewhere(folder, failure)

    def as_much_as_fits(self, folder: Path) -> Saved:
        """For a command, whose result would be gone once it had ended."""
        try:
            return self.into(folder)
        except InputError as error:
            failure = error
        try:
            saved = replace(self, curve_only=True).elsewhere(folder, failure)
        except InputError:
            raise AnalysisError(
                f"{failure} No other place would take the results either. Free some space, and "
                "give the command again. With `run --resume` it goes on from its last checkpoint."
            ) from None
        saved.result.warnings.append("Only the curve and the summary could be saved.")
        return saved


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
    No file that the user added or edited is lost. If the folder cannot be written, it stays as it
    was. The results then go into a new folder, which the last of the warnings names.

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
    folder = Path(folder)
    unit_system(units)
    if vtkhdf and not curve_only:
        from woodfem.output.files.vtkhdf import require_vtk

        require_vtk()
    claims.refuse_a_file(folder)
    saving = Saving(outcome, curve_only, units, vtkhdf)
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(claims.claimed(folder))
            folders.mend(folder)
            claims.check_closed(_own_files(folder))
        except InputError as failure:
            saved = saving.elsewhere(folder, failure)
        else:
            _refuse_others_files(folder)
            saved = saving.into(folder)
    if saved.is_elsewhere:  # A script might never look at the warnings.
        logging.getLogger("woodfem").warning(saved.result.warnings[-1])
    return saved.result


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
