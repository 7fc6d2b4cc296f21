"""Splits a text table into rows of cells, and reads numbers from cells."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError

Row = list[str]
SAMPLE = 1000
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?( ?%)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+"),
}
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


@dataclass(frozen=True)
class Cells:
    rows: Callable[[], Iterator[Row]]
    """Gives the rows afresh, one for each line, so that a long file is never held as cells."""
    form: str
    """How the file was read, in words."""
    lines: Sequence[str] = ()
    """The text itself, where cells are parted by spaces and so a name may be in pieces."""


def tidy(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).replace("−", "-").strip().strip("\x1a\ufeff\"'")


def _digits(cell: str) -> str:
    """A number without spaces between its thousands, and with any minus sign in front."""
    digits = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", tidy(cell))
    return re.sub(r"^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$", r"-\1\2", digits)


def is_number(cell: str) -> bool:
    if cell.count(".") == 2 and "," not in cell and not _GROUPED["."].fullmatch(cell.strip()):
        return False  # A date such as 05.01.2026.
    return bool(_NUMBER.fullmatch(_digits(cell))) and cell.count(".") * cell.count(",") < 4


def _split(lines: Sequence[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        return (line.split() for line in lines)
    # Line by line, so that a stray quote cannot swallow the rest of the file.
    return (
        next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
        if '"' in line
        else line.split(separator)
        for line in lines
    )


def _separator(lines: Sequence[str]) -> str:
    sample = [line for line in lines[: 2 * SAMPLE] if line.strip()][-SAMPLE // 5 :]
    scores = {}
    for separator in _SEPARATORS:
        rows = [[is_number(c) for c in row if c.strip()] for row in _split(sample, separator)]
        scores[separator] = sum(sum(row) / len(row) for row in rows if sum(row) >= 2)
    marked = [s for s in "\t;|" if scores[s] > 0.3 * max(scores.values())]
    if not any(scores.values()):  # One column of numbers, perhaps beside dates or labels.
        marked = [s for s in "\t;|" if sum(s in line for line in sample) > len(sample) / 2]
    return marked[0] if marked else max(", ", key=lambda separator: scores[separator])


def text_cells(lines: Sequence[str], encoding: str) -> Cells:
    separator = _separator(lines)
    form = f"{encoding}, {_SEPARATORS[separator]}"
    return Cells(lambda: _split(lines, separator), form, lines if separator == " " else ())


def decimal_mark(cells: Sequence[str]) -> str:
    """The mark that the cells themselves prove. "1,234" alone proves nothing."""
    if not any("," in cell for cell in cells):
        return "."
    proof: dict[str, str] = {}
    unclear = ""
    for cell in cells[:: len(cells) // 20_000 + 1]:
        digits = _digits(cell).rstrip(" %")
        if marks := re.findall("[.,]", digits) if is_number(cell) else []:
            if not _GROUPED[marks[-1]].fullmatch(digits):
                proof.setdefault(marks[-1], cell)
            elif marks[-1] == ",":
                unclear = cell
    if len(proof) == 1 or not (proof or unclear):
        return next(iter(proof), ".")
    found = " and ".join(f"'{cell.strip()}'" for cell in proof.values() or [unclear])
    raise InputError(
        f"{found} could have a decimal point or a decimal comma. Say which: point or comma.",
        "--decimal",
    )


def to_numbers(cells: Sequence[str], mark: str) -> Floats:
    """Numbers, with NaN for any cell that holds none. "1.2%" is 0.012."""
    other = "," if mark == "." else "."
    joined = "\n".join(cells)
    if other not in joined and "_" not in joined:
        try:
            return np.array(joined.replace(",", ".").split("\n"), dtype=float).reshape(len(cells))
        except ValueError:
            pass

    def number(cell: str) -> float:
        try:
            if other not in cell and "_" not in cell:
                return float(cell.replace(",", "."))
        except ValueError:
            pass
        if (digits := _digits(cell)).endswith("%") and is_number(cell):
            return number(digits[:-1]) / 100
        whole, _, fraction = digits.partition(mark)
        if other in whole and not _GROUPED[other].fullmatch(whole):
            return np.nan
        text = whole.replace(other, "") + ("." + fraction if fraction else "")
        try:
            return float(text.lower().replace("d", "e")) if is_number(cell) else np.nan
        except ValueError:
            return np.nan

    return np.array([number(cell) for cell in cells])
