"""The folder of a study: a journal that only grows, and the table."""

import contextlib
import csv
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from woodfem.analysis.storage import FORMAT
from woodfem.core.errors import InputError
from woodfem.core.files import replacing, writing_to
from woodfem.studies.variants import Row

JOURNAL, TABLE, PLOT, FRAGILITY = "runs.jsonl", "study.csv", "study.png", "fragility.json"


def open_journal(folder: Path) -> dict[str, Row]:
    """The finished runs by fingerprint. Starts a journal if there is none."""
    path, runs = folder / JOURNAL, {}
    with writing_to(folder):
        for other in (folder / name for name in (TABLE, PLOT, FRAGILITY)):
            if other.exists() and not path.exists():
                remedy = "this is not from an earlier study. Move it, or choose another folder."
                raise InputError(remedy, file=str(other))
        folder.mkdir(parents=True, exist_ok=True)
        path.touch()
        for line in path.read_bytes().splitlines():
            with contextlib.suppress(ValueError, KeyError, TypeError):  # A kill cut it short.
                entry = json.loads(line)
                runs[entry["fingerprint"]] = entry["row"]
    return runs


def add_to_journal(folder: Path, fingerprint: str, row: Row) -> None:
    entry = {"format": FORMAT, "fingerprint": fingerprint, "row": row}
    with writing_to(folder), (folder / JOURNAL).open("a", encoding="utf-8") as file:
        file.write("\n" + json.dumps(entry))


def _cell(value: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
    # A spreadsheet would run text that starts like a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_tables(folder: Path, rows: Sequence[Row], fragility: Sequence[Row]) -> None:
    # The byte-order mark makes Excel read Japanese names as they are.
    with (
        replacing(folder / TABLE) as path,
        path.open("w", encoding="utf-8-sig", newline="") as file,
    ):
        lines = [list(rows[0]), *(row.values() for row in rows)]
        csv.writer(file).writerows(map(_cell, line) for line in lines)
    if fragility:
        with replacing(folder / FRAGILITY) as path:
            text = json.dumps({"format": FORMAT, "curves": fragility}, indent=2, default=str)
            path.write_text(text + "\n", encoding="utf-8")
    else:
        (folder / FRAGILITY).unlink(missing_ok=True)
