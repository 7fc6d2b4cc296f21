"""The folder of a study: a journal that only grows, and the table."""

import contextlib
import csv
import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from woodfem.analysis.storage import FORMAT
from woodfem.core import claims, folders
from woodfem.core.errors import InputError
from woodfem.core.files import writing_to
from woodfem.studies.result import StudyResult
from woodfem.studies.variants import Row

JOURNAL = "runs.jsonl"
TABLE = "study.csv"
PLOT = "study.png"
FRAGILITY = "fragility.json"
_OWN_FILES = (TABLE, PLOT, FRAGILITY)
# The bytes of the plot, and those of one run in the journal and the table.
_ROOM = 50_000
_ROOM_FOR_A_RUN = 500


@dataclass
class Journal:
    runs: dict[str, tuple[str, Row]] = field(default_factory=dict)
    """By the fingerprint of its description: that of its built model and code, and its row."""
    older: int = 0
    """Runs saved by a woodfem that kept no fingerprint of the built model."""
    files: dict[str, str] | None = None
    """The checksums of the table and the plot, as they were last written."""
    is_finished: bool = False
    """Whether that table has every run."""
    tabled: set[str] = field(default_factory=set)
    """The fingerprints of the runs in that table."""


def open_journal(folder: Path) -> Journal:
    """Starts a journal if there is none."""
    path = folder / JOURNAL
    journal = Journal()
    with writing_to(folder):
        for other in (folder / name for name in _OWN_FILES):
            if other.exists() and not path.exists():
                remedy = "this is not from an earlier study. Move it, or choose another folder."
                raise InputError(remedy, file=str(other))
        folder.mkdir(parents=True, exist_ok=True)
        path.touch()
        for line in path.read_bytes().splitlines():
            with contextlib.suppress(ValueError, KeyError, TypeError):  # A kill cut it short.
                entry = json.loads(line)
                if "files" in entry:
                    journal.files = dict(entry["files"])
                    journal.is_finished = entry["finished"]
                    journal.tabled = set(entry.get("runs", journal.runs))
                elif "built" in entry:
                    journal.runs[entry["fingerprint"]] = entry["built"], entry["row"]
                else:
                    journal.older += "row" in entry
        if journal.files is None and (folder / TABLE).exists():
            journal.is_finished = b"not run" not in (folder / TABLE).read_bytes()
    return journal


@contextlib.contextmanager
def reserved(folder: Path, runs: int) -> Iterator[Journal]:
    """Check a folder before a study of so many runs, and keep other studies out of it."""
    with claims.claimed(folder):
        claims.check_room(folder, _ROOM + runs * _ROOM_FOR_A_RUN)
        with writing_to(folder):
            folders.mend(folder)
            claims.check_closed(folder / name for name in (*_OWN_FILES, JOURNAL))
        yield open_journal(folder)


def add_to_journal(folder: Path, **entry: Any) -> None:
    with writing_to(folder), (folder / JOURNAL).open("a", encoding="utf-8") as file:
        file.write("\n" + json.dumps({"format": FORMAT} | entry))


def _cell(value: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
    # A spreadsheet would run text that starts like a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _write_files(result: StudyResult, folder: Path) -> None:
    from woodfem.output import style
    from woodfem.studies import plots

    # The byte-order mark makes Excel read Japanese names as they are.
    with (folder / TABLE).open("w", encoding="utf-8-sig", newline="") as file:
        lines = [list(result.rows[0]), *(row.values() for row in result.rows)]
        csv.writer(file).writerows(map(_cell, line) for line in lines)
    panels = style.off_screen_panels(2 if result.fragility else 1)
    plots.plot_study(result, panels[0])
    if result.fragility:
        text = json.dumps({"format": FORMAT, "curves": result.fragility}, indent=2, default=str)
        (folder / FRAGILITY).write_text(text + "\n", encoding="utf-8")
        plots.plot_fragility(result, panels[1])
    style.save_png(panels[0], folder / PLOT)


def _write(result: StudyResult, marks: Collection[str], folder: Path) -> tuple[Path, list[str]]:
    journal = open_journal(folder)
    is_finished = all(row["status"] != "not run" for row in result.rows)
    if journal.is_finished and not is_finished:
        place, notes = _write(result, marks, folder / folders.STOPPED)
        return place, [f"{folder} keeps its finished table. This one is in {place}.", *notes]
    own = {name: (journal.files or {}).get(name, "") for name in _OWN_FILES}
    with folders.staged(folder) as staging:
        _write_files(result, staging)
        written = folders.checksums(staging)
        ours = folders.untouched(folder, own)
        yours = folders.set_aside(folder, written, ours | folders.untouched(folder, written))
        earlier = {}
        if journal.tabled.difference(marks):
            earlier = {folder / n: folders.free_name(folder / n, "earlier") for n in sorted(ours)}
        folders.move_in(staging, folder, ours, yours | earlier, last=TABLE)
    add_to_journal(folder, files=written, finished=is_finished, runs=list(marks))
    notes = []
    if earlier:
        notes.append(
            f"{folder} held the table of another study, which this one has replaced. Its files "
            f"are kept as {', '.join(path.name for path in earlier.values())}. Give each study a "
            "folder of its own."
        )
    left = [name for name in own if name not in written and (folder / name).exists()]
    return folder, notes + folders.tell_of(yours) + folders.tell_of_stale(left)


def write_study(result: StudyResult, marks: Collection[str], folder: Path) -> StudyResult:
    """Write the table, the plot and the fragility into a claimed folder, or else elsewhere.

    `marks` are the fingerprints of its runs. Returns the result with its folder, and with what the
    user should know of their files.
    """
    try:
        place, notes = _write(result, marks, folder)
    except InputError as failure:
        (place, notes), note = folders.write_elsewhere(
            folder, failure, partial(_write, result, marks)
        )
        notes.append(note)
    return replace(result, warnings=[*result.warnings, *notes], folder=place)
