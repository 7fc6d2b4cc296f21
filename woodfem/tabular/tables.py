"""Finds the table in a logger file: its names, its units and its rows of numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice, takewhile

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.tabular.alignment import counts_rows, headings_of, names_between_spaces
from woodfem.tabular.blocks import (
    UNCOMPUTED,
    UsualRow,
    error_in,
    is_blank,
    is_comment,
    is_same_table,
    kind_of,
    meaning,
    names_results,
    split_blocks,
)
from woodfem.tabular.cells import SAMPLE, Cells, Row, decimal_mark, is_number, tidy, to_numbers
from woodfem.tabular.headings import is_unit, name_and_unit, quantity_of

_MOST_COLUMNS = 1000
_MARGIN = 30
"""The most rows of statistics that are looked for at the foot of a table."""
_THOUSANDS = re.compile(r"(?:^|,) *[-+]?[1-9]\d{0,2}(?=,\d{3}(?:\.\d+)? *(?:,|$))")
_FLAGS = "<>~*!? "


@dataclass(frozen=True)
class Column:
    number: int
    """Counted from 1."""
    heading: str
    name: str
    """The heading without its unit."""
    unit: str
    is_percent: bool
    """Its cells end in %, and are read as fractions."""
    first: Floats = field(compare=False)
    """Its values in the first rows."""

    @property
    def quantity(self) -> str | None:
        """What it holds, by its name and unit or else by counting the rows."""
        named = quantity_of(self.name, "%" if self.is_percent else self.unit)
        is_weak = named is None or (not self.name and self.unit.upper() == "N")
        return "counter" if is_weak and counts_rows(self.first) else named

    def __str__(self) -> str:
        return f"column {self.number}" + (f" '{self.heading}'" if self.heading else "")


@dataclass(frozen=True)
class Readings:
    values: list[Floats]
    """One array for each column that was asked for."""
    lines: Indices
    """The line of the file that each row came from, counted from 1."""
    skipped: dict[int, Row]
    """The lines below the first reading that gave none, but for blank lines and comments."""
    repeated_names: list[int]
    """The lines that name the columns again."""
    notes: list[str]


def list_lines(lines: Sequence[int]) -> str:
    more = f" and {len(lines) - 5} more" if len(lines) > 5 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:5]))}{more}"


def _rough_numbers(cells: list[str]) -> Floats:
    values = to_numbers(cells, "," if any("," in c and "." not in c for c in cells) else ".")
    return values[np.isfinite(values)]


class NumberTable:
    """The largest table in some cells. A table of results counts for less than one of readings."""

    def __init__(self, cells: Cells, fewest_columns: int = 2) -> None:
        self._cells = cells
        self.form = cells.form
        rows = list(islice(cells.rows(), 2 * SAMPLE))
        self.is_short = len(rows) < 2 * SAMPLE
        """Whether each column's `first` holds all its values."""
        if any(sum(map(bool, row)) > _MOST_COLUMNS for row in rows):
            raise InputError(
                f"it has more than {_MOST_COLUMNS:,} columns. Write each reading on its own line."
            )
        worded = [self._as_names(index, row) for index, row in enumerate(rows)]
        blocks = split_blocks(worded, fewest_columns)
        block = max(blocks, key=lambda b: len(b.rows) / (5 if names_results(b.names) else 1))
        self._names = block.names
        self._pattern = UsualRow([rows[i] for i in block.rows] or [[]])
        body = block.rows if len(self._pattern.numeric) >= fewest_columns else []
        top = next((n for n, i in enumerate(body) if not self._pattern.is_margin(rows[i])), None)
        if top is None or len(body := body[top:]) < 3:
            _refuse_formulas(dict(enumerate(rows)))
            _refuse_units_in_cells(rows)
            raise InputError(
                f"no table of numbers was found (read as {cells.form}). It needs three rows or "
                "more, with columns parted by commas, semicolons, tabs or spaces."
            )
        self.passed_over = [
            index + 1
            for index in block.rows[:top]
            if self._pattern.is_spoilt(rows[index]) and index >= body[0] - top
        ]
        """The lines just above the first reading that look like readings with a bad cell."""
        self._plain_width = self._width_without_thousands([rows[i] for i in block.rows])
        self.start = body[0]
        """The first row of readings, counted from 0."""
        earlier = blocks[: blocks.index(block)]
        for other in earlier:
            self._refuse_a_rival(other.names, other.rows[0], len(other.rows), len(body))
        body = [index for index in body if not self._pattern.is_labelled(rows[index])]
        while len(body) > 3 and self._pattern.is_margin(rows[body[-1]]):
            body.pop()
        self._body = body
        self._describe([rows[index] for index in body], rows, block.above[:1] if earlier else [])

    def _width_without_thousands(self, rows: list[Row]) -> int:
        """The cells to a row, in a file whose rows a thousands comma would make longer."""
        width = len(self._names or rows[0])
        is_shown = self.form.endswith("commas") and any(len(row) == width for row in rows)
        return width if is_shown else _MOST_COLUMNS

    def _refuse_split_numbers(self, long: dict[int, Row]) -> None:
        """A bare 1,234.5 falls into two cells, and either would pass for a reading."""
        long = {n: row for n, row in long.items() if all(map(is_number, row[1:]))}
        split = [
            line
            for line, row in long.items()
            if len(_THOUSANDS.findall(",".join(row))) >= len(row) - self._plain_width
        ]
        if split and len(split) > 0.9 * len(long):
            raise InputError(
                f"line {split[0] + 1} seems to have a comma inside a number, as well as between "
                "its columns. Save the file without thousands separators."
            )

    def _as_names(self, index: int, row: Row) -> Row:
        if not self._cells.lines or any(map(is_number, row)):
            return row
        names = names_between_spaces(self._cells.lines[index], 0)
        return row if is_blank(row) and not meaning(names) else names

    def _describe(self, body: list[Row], rows: list[Row], since: list[int]) -> None:
        pattern = self._pattern
        lines = self._cells.lines
        cells = {i: [row[i] for row in body if i < len(row)] for i in pattern.readable}
        values = {index: _rough_numbers(each) for index, each in cells.items()}
        values = {index: each for index, each in values.items() if len(each)}
        above = [
            names_between_spaces(lines[index], pattern.width) if lines else rows[index]
            for index in range(since[0] if since else 0, self.start)
        ]
        headings, note = headings_of(above, pattern, values, bool(lines))
        self.notes = [note] if note else []
        last = enumerate(body[-1])
        unsaved = [index + 1 for index, cell in last if cell == UNCOMPUTED and index not in values]
        if unsaved and len(values) < 2:
            _refuse_formulas({self._body[-1]: body[-1]})
        if unsaved:
            self.notes.append(
                f"Column {unsaved[0]} holds formulas whose values were never saved, and cannot be "
                "used until a spreadsheet program has saved the workbook again."
            )
        self.columns = [
            Column(i + 1, headings[i], *name_and_unit(headings[i]), "%" in "".join(cells[i]), first)
            for i, first in values.items()
        ]
        if not self.columns:
            raise InputError(
                f"no column holds three numbers (read as {self.form}). Check the file."
            )

    @staticmethod
    def _refuse_a_rival(names: Row, row: int, size: int, own_size: int) -> None:
        if size > max(10, own_size / 4) and meaning(names) and not names_results(names):
            raise InputError(
                f"it holds two long tables with different columns, one of them from line "
                f"{row + 1}. Save each in a file of its own."
            )

    def _collect(self, indices: list[int]) -> tuple[list[list[str]], dict[int, Row]]:
        """The cells of some columns, and the whole of each row that needs a closer look."""
        pattern = self._pattern
        needed = max(indices) + 1
        lead = next(i for i, kind in enumerate(pattern.usual) if kind in ("number", "clock"))
        needed = max(needed, lead + 1)
        width = pattern.width if pattern.width == 2 else 10**9
        cells: list[list[str]] = [[] for _ in indices]
        odd: dict[int, Row] = {}
        foot: list[Row] = [[]] * _MARGIN
        long: dict[int, Row] = {}
        for line, row in enumerate(self._cells.rows()):
            foot[line % _MARGIN] = row
            if len(row) > self._plain_width and line >= self.start and len(long) < SAMPLE:
                long[line] = row
            if len(row) < needed or len(row) > width or not row[lead][-1:].isdigit():
                odd[line] = row
                row = row + [""] * needed
            elif (
                row[0][:1] not in "-+0123456789"
                or row[lead][:1].isalpha()
                or (not row[indices[0]][-1:].isdigit() and len(odd) < 100_000)
            ):
                odd[line] = row
            for kept, index in zip(cells, indices, strict=True):
                kept.append(row[index])
        self._refuse_split_numbers(long)
        count = len(cells[0])
        return cells, odd | {n: foot[n % _MARGIN] for n in range(max(count - _MARGIN, 0), count)}

    def read(
        self, columns: Sequence[Column], decimal: str | None = None, optional: Sequence[Column] = ()
    ) -> Readings:
        """The rows that have a number in each of `columns`. The notes tell of any others.

        The values of the `optional` columns follow, with NaN where they have none.
        """
        cells, odd = self._collect([each.number - 1 for each in (*columns, *optional)])
        start = self.start
        wanted = cells[: len(columns)]
        unsaved = (n for each in wanted for n, cell in enumerate(each) if cell == UNCOMPUTED)
        rows = {n: odd.get(n, [UNCOMPUTED]) for n in unsaved}
        _refuse_formulas({n: row for n, row in rows.items() if "text" not in map(kind_of, row)})
        mark = decimal or self._decimal_mark(wanted)
        values = [to_numbers(kept, mark) for kept in (each[start:] for each in cells)]
        good = np.r_[np.zeros(start, bool), np.isfinite(values[: len(columns)]).all(axis=0)]
        for line, row in odd.items():
            good[line] = good[line] and not self._pattern.is_labelled(row)
        notes, repeated = self._end_the_table(good, odd)
        kept = np.flatnonzero(good)
        if len(kept) < 3:
            raise InputError("fewer than three rows have a number in each of the chosen columns.")
        for column, text, numbers in zip(columns, cells, values, strict=False):
            _refuse_a_flagged_peak(column, text, numbers, kept, start, mark)
            if column.is_percent:
                _refuse_bare_percentages(column, [text[n] for n in kept], numbers[kept - start])
        rows = {
            line + 1: odd.get(line, [each[line] for each in cells])
            for line in (np.flatnonzero(~good[start:]) + start).tolist()
        }
        skipped = {line: row for line, row in rows.items() if not is_blank(row)}
        above = [line + 1 for line in range(start) if any(is_number(c[line]) for c in wanted)]
        notes = [
            f"{len(kept)} rows from line {start + 1} ({self.form}).",
            *self.notes,
            *["Numbers have a decimal comma."] * (mark == ","),
            *[f"Skipped as part of the heading: {list_lines(above)}."] * bool(above),
            *notes,
        ]
        if skipped:
            notes.append(f"Left out, as they hold no complete reading: {list_lines([*skipped])}.")
        if struck := [n for n, row in rows.items() if self._is_struck_out(row)]:
            notes.append(f"Left out, as they are marked as comments: {list_lines(struck)}.")
        return Readings([each[kept - start] for each in values], kept + 1, skipped, repeated, notes)

    def _is_struck_out(self, row: Row) -> bool:
        """Whether a comment is a reading with a mark in front."""
        bare = [cell.lstrip("#/! ") for cell in row if cell.strip("#/! ")]
        return is_comment(row) and sum(map(is_number, bare)) >= len(self._pattern.numeric)

    def changes(self, heading: re.Pattern[str]) -> list[int]:
        """The lines at which a new value stands in a column of that name, be it text or number."""
        place = next((at for at, name in enumerate(self._names) if heading.match(tidy(name))), None)
        if place is None:
            return []
        rows = islice(enumerate(self._cells.rows(), 1), self.start, None)
        cells = ((line, row[place].strip()) for line, row in rows if len(row) > place)
        runs = groupby((each for each in cells if each[1]), key=lambda each: each[1])
        return [next(run)[0] for _, run in runs][1:]

    def _decimal_mark(self, columns: list[list[str]]) -> str:
        try:
            return decimal_mark([cell for cells in columns for cell in cells[self.start :]])
        except InputError:  # A table of results below the readings may be written the other way.
            return decimal_mark([cells[row] for cells in columns for row in self._body])

    def _end_the_table(self, good: np.ndarray, odd: dict[int, Row]) -> tuple[list[str], list[int]]:
        """Strikes out other tables and statistics. Gives notes, and where the names repeat."""
        notes = []
        repeated = []
        last = -2
        named = [n for n in sorted(odd) if n > self.start and not good[n]]
        named = [n for n in named if odd[n] and meaning(self._as_names(n, odd[n]))]
        heads: list[tuple[int, Row, bool]] = []
        for line in named:
            names = self._as_names(line, odd[line])
            is_ours = is_same_table(names, self._names) or not (self._names or names_results(names))
            if heads and not good[last:line].any():  # A row of units under the names.
                heads[-1] = (*heads[-1][:2], heads[-1][2] or is_ours)
            elif is_ours or not is_blank(odd[line]):
                heads.append((line, names, is_ours))
            last = line
        own_size = int(good[: heads[0][0]].sum()) if heads else 0
        ends = [*(head[0] for head in heads[1:]), len(good)]
        for (line, names, is_ours), end in zip(heads, ends, strict=False):
            if is_ours:
                repeated.append(line + 1)
            elif size := int(good[line:end].sum()):
                self._refuse_a_rival(names, line, size, own_size if names_results(names) else 0)
                good[line:end] = False
                notes.append(f"Another table starts on line {line + 1}, and is left out.")
        self._strike_out_the_foot(good, odd)
        return notes, repeated

    def _strike_out_the_foot(self, good: np.ndarray, odd: dict[int, Row]) -> None:
        last = np.flatnonzero(good)[::-1][:_MARGIN].tolist()
        foot = list(takewhile(lambda n: n in odd and self._pattern.is_margin(odd[n]), last))
        # Many rows that lack the same cells are readings, after a gauge was taken off.
        shapes = {line: tuple(map(kind_of, odd[line])) for line in foot}
        counts = Counter(shape for shape in shapes.values() if "text" not in shape)
        good[list(takewhile(lambda line: counts[shapes[line]] <= 5, foot))] = False


def _refuse_formulas(rows: dict[int, Row]) -> None:
    for index, row in sorted(rows.items()):
        if UNCOMPUTED in row:
            raise InputError(error_in(UNCOMPUTED), f"line {index + 1}")


def _refuse_units_in_cells(rows: list[Row]) -> None:
    found = (re.fullmatch(r"[-+]?[\d.,]+ ?(\D.*)", tidy(cell)) for row in rows for cell in row)
    cells = [each[0] for each in found if each and is_unit(each[1])]
    if len(cells) > max(2, len(rows) / 2):
        raise InputError(
            f"its cells have units beside their numbers, as in '{cells[0]}'. Put each unit in its "
            "column's heading."
        )


def _refuse_a_flagged_peak(
    column: Column, cells: list[str], values: Floats, kept: Indices, start: int, mark: str
) -> None:
    """To leave out a cell such as 13.5* or >50 would lower the peak, if it is the largest."""
    lost = (np.flatnonzero(np.isnan(values[: kept[-1] - start])) + start).tolist()
    flagged = [line for line in lost if cells[line].strip(_FLAGS) != cells[line].strip()]
    if not flagged:
        return
    sizes = np.nan_to_num(np.abs(to_numbers([cells[n].strip(_FLAGS) for n in flagged], mark)))
    if sizes.max() > np.abs(values[kept - start]).max():
        line = flagged[sizes.argmax()]
        raise InputError(
            f"line {line + 1} has '{cells[line].strip()}' in {column}, which is no plain number "
            "but would be its peak. Mend the cell, or remove the line."
        )


def _refuse_bare_percentages(column: Column, cells: list[str], values: Floats) -> None:
    signed = np.array(["%" in cell for cell in cells])
    if np.abs(values[~signed]).max(initial=0) > 2 * np.abs(values[signed]).max(initial=0):
        raise InputError(f"only some cells of {column} end in %. Write them all alike.")
