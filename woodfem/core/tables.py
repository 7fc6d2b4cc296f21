"""Finds the table in a logger file: its names, its units and its rows of numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.cells import (
    SAMPLE,
    Cells,
    Row,
    decimal_mark,
    is_number,
    read_cells,
    tidy,
    to_numbers,
)
from woodfem.core.errors import InputError

_COMMENT = ("#", "//", "!")
_SUMMARY = re.compile(r"(?i)max|min|mean|av|total|sum|peak|std|最大|最小|平均|合計")
_UNIT_WORD = re.compile(
    r"(?i)[mcμu]?m|in|inch(es)?|ft|rad|mrad|deg|°|%|[km]?n|kgf?|tf|tonf|lbf?|lbs|kips?|s|sec|"
    r"g|gal|c?m/s\^?2|(k?n|kgf|tf|lbf?|kip)[ *.·-]?(mm|cm|m|in|ft)"
)
_BRACKETED = re.compile(r"[(\[{<〔【]\s*([^()\[\]]*?)\s*[)\]}>〕】]$")


@dataclass(frozen=True)
class Column:
    number: int
    """Counted from 1."""
    heading: str
    name: str
    """The heading without its unit."""
    unit: str
    span: tuple[float, float]
    """Its least and greatest value in the first rows."""

    def __str__(self) -> str:
        return f"column {self.number}" + (f" '{self.heading}'" if self.heading else "")


def _is_blank(row: Row) -> bool:
    return not any(map(tidy, row)) or tidy(row[0]).startswith(_COMMENT)


def _name_and_unit(heading: str) -> tuple[str, str]:
    if match := _BRACKETED.search(heading):
        return heading[: match.start()].strip(" _"), match[1]
    match = re.fullmatch(r"(.+?)(?: in | ?[/,] ?|[_ ])([^\s_/,]+)", heading)
    if match and _UNIT_WORD.fullmatch(match[2]):
        return match[1], match[2]
    return ("", heading) if _UNIT_WORD.fullmatch(heading) else (heading, "")


def _join_units(row: Row) -> Row:
    """Splitting at spaces parts "Load (kN)". Put it together again."""
    joined: Row = []
    for cell in row:
        if joined and _BRACKETED.fullmatch(cell):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _list_lines(lines: Sequence[int]) -> str:
    more = f" and {len(lines) - 5} more" if len(lines) > 5 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:5]))}{more}"


class Table:
    def __init__(self, path: Path, sheet: str | None = None, fewest_columns: int = 2) -> None:
        self._cells: Cells = read_cells(path, sheet)
        self.form = self._cells.form
        self.notes: list[str] = []
        self.lost_between: list[int] = []
        """The lines left out between the first row read and the last."""
        rows = list(islice(self._cells.rows(), 2 * SAMPLE))
        marks = [[is_number(cell) for cell in row] for row in rows]
        body = [mark for mark in marks if sum(mark) >= fewest_columns][-SAMPLE // 5 :]
        width = max(map(len, body), default=0)
        counts = [sum(mark[i] for mark in body if i < len(mark)) for i in range(width)]
        self._numeric = [i for i in range(width) if counts[i] > len(body) / 2]
        if len(body) < 3 or len(self._numeric) < fewest_columns:
            raise InputError(
                f"no table of numbers was found (read as {self._cells.form}). It needs at least "
                f"{fewest_columns} columns and three rows, parted by commas, semicolons or tabs."
            )
        self._start = self._first_data_row(rows, marks)
        self._width = width
        headings = self._headings(rows[: self._start], width)
        self.columns = []
        for index in (i for i in range(width) if counts[i] >= 3):
            cells = [row[index] for row in rows[self._start :] if index < len(row)]
            values = to_numbers(
                cells, "," if any("," in c and "." not in c for c in cells) else "."
            )
            span = (np.nanmin(values), np.nanmax(values)) if np.isfinite(values).any() else (0, 0)
            heading = headings[index]
            self.columns.append(Column(index + 1, heading, *_name_and_unit(heading), span))

    def _first_data_row(self, rows: list[Row], marks: list[list[bool]]) -> int:
        """The first row of numbers that no row of names follows."""

        def share(index: int) -> float:
            mark = marks[index]
            return sum(mark[i] for i in self._numeric if i < len(mark)) / len(self._numeric)

        filled = [index for index, row in enumerate(rows) if not _is_blank(row)]
        for place, index in enumerate(filled):
            labelled = 0 in self._numeric and tidy(rows[index][0]) and not marks[index][0]
            after = [share(each) for each in filled[place + 1 : place + 3]]
            if share(index) > 0.5 and not labelled and all(after):
                return index
        raise InputError(
            "no three rows of numbers follow each other. Remove the text between them."
        )

    def _headings(self, preamble: list[Row], width: int) -> list[str]:
        wordy: list[Row] = []
        for raw in preamble:
            row = [tidy(cell) for cell in raw]
            row[:1] = [re.sub(r"^(#+|//|!)\s*", "", cell) for cell in row[:1]]
            if self._cells.form.endswith("spaces"):
                row = [cell for cell in row if cell]
                row = row if len(row) <= width else _join_units(row)
            cells = [row[index] for index in self._numeric if index < len(row) and row[index]]
            if len(cells) > len(self._numeric) / 2 and not any(map(is_number, cells)):
                wordy.append(row)

        def is_units(row: Row) -> bool:
            names = [_name_and_unit(cell)[0] for cell in row if cell not in ("", "-")]
            return names.count("") >= len(names) / 2

        units = next((row for row in wordy[::-1] if is_units(row)), [])
        names = next((row for row in wordy[::-1] if not is_units(row)), [])
        if any(names[width:]):
            self.notes.append(
                f"The header has {len([name for name in names if name])} names for {width} "
                "columns, so its names are not used."
            )
            names = []
        headings = []
        for name, unit in zip(
            [*names, *[""] * width][:width], [*units, *[""] * width], strict=False
        ):
            rest, unit = _name_and_unit(unit)
            unit = unit or rest.strip("-")
            headings.append(f"{name} ({unit})".strip() if unit else name)
        return headings

    def read(self, columns: Sequence[Column], decimal: str | None = None) -> list[Floats]:
        """The rows that have a number in each of the columns. The notes tell of any others."""
        indices = [0, *(column.number - 1 for column in columns)]
        needed, width = max(indices) + 1, self._width
        cells: list[list[str]] = [[] for _ in indices]
        odd: dict[int, Row] = {}
        for line, row in enumerate(self._cells.rows()):
            if len(row) < needed or len(row) > width or row[0][:1] not in "-0123456789":
                odd[line] = row
                row = row + [""] * needed
            for kept, index in zip(cells, indices, strict=True):
                kept.append(row[index])
        mark = decimal or decimal_mark([c for kept in cells[1:] for c in kept[self._start :]])
        values = [to_numbers(kept[self._start :], mark) for kept in cells[1:]]
        good = np.asarray(np.isfinite(values).all(axis=0))
        for line, row in odd.items():
            if line >= self._start and row and good[line - self._start]:
                good[line - self._start] = not self._is_not_a_reading(row)
        lost = [
            line + 1
            for line in (np.flatnonzero(~good) + self._start).tolist()
            if not _is_blank(odd.get(line, [kept[line] for kept in cells]))
        ]
        above = [
            line + 1 for line in range(self._start) if any(is_number(c[line]) for c in cells[1:])
        ]
        self.notes.insert(0, f"{good.sum()} rows from line {self._start + 1} ({self._cells.form}).")
        if mark == ",":
            self.notes.append("Numbers have a decimal comma.")
        if above:
            self.notes.append(f"Skipped as part of the heading: {_list_lines(above)}.")
        if lost:
            self.notes.append(f"Left out, as they hold no complete reading: {_list_lines(lost)}.")
        if good.sum() < 3:
            raise InputError("fewer than three rows have a number in each of the chosen columns.")
        last = self._start + int(np.flatnonzero(good)[-1]) + 1
        self.lost_between = [line for line in lost if line < last]
        return [each[good] for each in values]

    def _is_not_a_reading(self, row: Row) -> bool:
        """A comment, a summary such as "Max", or a row whose extra cells may have shifted it."""
        first = tidy(row[0])
        is_label = bool(first) and 0 in self._numeric and not is_number(first)
        spills = any(map(is_number, row[self._width :])) and self._width == 2
        return is_label or spills or first.startswith(_COMMENT) or bool(_SUMMARY.match(first))
