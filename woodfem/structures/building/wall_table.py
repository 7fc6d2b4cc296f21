"""Reads walls from a CSV file or a sheet of a workbook, one to a row."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from woodfem.core.description import Description, as_list, beside_the_model
from woodfem.core.errors import InputError, located
from woodfem.core.limits import LIMITS, within_limit
from woodfem.core.units import convert
from woodfem.structures.building import wall_cells, wall_columns
from woodfem.structures.building.wall_claims import (
    StatedMultiplier,
    doubts_about_claims,
    stated_multipliers,
)
from woodfem.structures.building.wall_columns import (
    ENDS,
    OPENING_PARTS,
    columns_of,
    has_bare_axes,
    is_heading,
    stacked,
)
from woodfem.structures.building.wall_doubts import doubts_about_columns
from woodfem.structures.building.wall_rows import Account, WallRow, WallRows
from woodfem.tabular.alignment import names_between_spaces
from woodfem.tabular.cells import Row, is_number, tidy
from woodfem.tabular.lengths import length_unit, says_none, stated_units
from woodfem.tabular.tables import list_lines
from woodfem.tabular.workbooks import marked_rows, read_cells

_MOST_LINES = 10 * LIMITS["walls"]
_MOST_COLUMNS = 1000
_IN_MODULES = re.compile(
    r"(?i)(?:\bunits?|[単单]位)\W*(?:(?:1?p|modules?|grids?)\b|[尺間寸]|グリッド|モジュール)"
)
_LARGER_UNITS = ("cm", "in", "ft", "m")


class WallFile(Description):
    """A table of walls."""

    file: str
    """This names a CSV file or a workbook, relative to the model file."""
    sheet: str | None = None
    """This picks the sheet of a workbook."""


@dataclass
class TableNotes:
    """What the user should know of how the tables were read."""

    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Warnings of unused columns that may have changed the walls. They withhold a pass."""
    multipliers: list[StatedMultiplier] = field(default_factory=list)


def _rows_of(table: WallFile, types: Collection[str]) -> tuple[dict[int, Row], str]:
    """Those that hold anything, by their lines, and how the file was read."""
    words = [*types, *wall_columns.WORDS, *wall_cells.WORDS]
    try:
        cells = read_cells(beside_the_model(table.file), table.sheet, is_heading, words)
    except InputError as error:
        raise InputError(error.problem, error.key.removeprefix("--")) from None
    rows = {}
    for line, row in enumerate(cells.rows(), start=1):
        if cells.lines and is_heading(row):
            row = names_between_spaces(cells.lines[line - 1], 0)
        if any(map(str.strip, row[_MOST_COLUMNS:])):
            raise InputError(
                f"line {line} has over {_MOST_COLUMNS:,} cells. Write a wall to a row."
            )
        if any(map(tidy, filter(None, row))):
            rows[line] = [cell.strip("\ufeff\x1a") for cell in row[:_MOST_COLUMNS]]
        if len(rows) > _MOST_LINES:
            within_limit("walls", len(rows), "Check the file.")
    return rows, cells.form


def _is_units(row: Row) -> bool:
    cells = [cell for cell in row if not says_none(cell)]
    return sum(bool(length_unit(cell)) for cell in cells) > len(cells) / 2 > 0.5


def _take_heading(rows: dict[int, Row], line: int) -> Row:
    """The headings on a line, with those above and the units below. Their rows are taken out."""
    heading = rows.pop(line)
    # "Start" and "End" may stand above "X" and "Y", and either row may have been found.
    if has_bare_axes(rows.get(line + 1, [])):
        line += 1
        heading = stacked(heading, rows.pop(line))
    elif has_bare_axes(heading) and sum(map(bool, rows.get(line - 1, []))) > 1:
        heading = stacked(rows.pop(line - 1), heading)
    following = next((each for each in rows if each > line), 0)
    if following and _is_units(rows[following]):
        units = [*map(length_unit, rows.pop(following)), *[None] * len(heading)]
        pairs = zip(heading, units, strict=False)
        heading = [f"{name} ({unit})" if unit else name for name, unit in pairs]
    return heading


def _stated_unit(rows: Mapping[int, Row], scope: str) -> str | None:
    """The unit that the titles and footnotes give to "all" lengths, or to those of "openings"."""
    short = [row for row in rows.values() if sum(map(bool, row)) < len(ENDS) + 1]
    prose = [" ".join(row) for row in short if sum(map(is_number, row)) < 2]
    units = set()
    for text in prose:
        if _IN_MODULES.search(tidy(text)) and not stated_units(text):
            raise InputError(
                f"'{text.strip()}' gives lengths in modules or in a unit that is not read. "
                "Multiply them out into mm, and remove that line."
            )
        clauses = re.split(r"[,;、。]|\. |  ", text)
        for clause in clauses if len(stated_units(text)) > 1 else [text]:
            own = wall_columns.scope_of(clause)
            if own == "unclear" and stated_units(clause):
                raise InputError(
                    f"'{clause.strip()}' leaves a unit open. Put the unit in each heading, as in "
                    "'start_x (m)'."
                )
            units |= stated_units(clause) if own == scope else set()
    if len(units) > 1:
        raise InputError(
            f"its titles and notes name {' and '.join(sorted(units))}. Put the unit in each "
            "heading, as in 'start_x (m)'."
        )
    return next(iter(units), None)


def _is_of_grid_names(row: Row, types: Collection[str]) -> bool:
    """X1 and Y2 may be headings or grid lines. A row with a wall type in it is a wall."""
    is_named = any(wall_cells.known_type(cell, types) for cell in row)
    return is_named and "type" not in (column.role for column in columns_of(row))


def _read(table: WallFile, types: Collection[str]) -> tuple[Account, bool]:
    """The account of a table, and whether it states its unit."""
    rows, form = _rows_of(table, types)
    lines = [line for line, row in rows.items() if is_heading(row)]
    lines[1:] = [line for line in lines[1:] if not _is_of_grid_names(rows[line], types)]
    headings = {line: _take_heading(rows, line) for line in lines if line in rows}
    if not headings:
        raise InputError(f"no row names the columns. Begin with: {', '.join(ENDS)}, type.")
    titles = {line: row for line, row in rows.items() if line < lines[0]}
    for line, row in titles.items():
        is_named = any(wall_cells.known_type(cell, types) for cell in row)
        if is_named and sum(map(is_number, row)) >= len(ENDS):
            raise InputError(f"line {line} has a wall above the headings. Move them to the top.")
    account = Account(last_title=" ".join(titles[max(titles)]).strip() if titles else "")
    has_unit = True
    for line, end in pairwise([*headings, max(*rows, *headings, 0) + 1]):
        with located(f"line {line}"):
            columns = columns_of(headings[line])
            is_stated = all(
                each.unit for each in columns if each.role in ENDS or each.role == "end"
            )
            unit = None if is_stated else _stated_unit(rows, "all")
            is_open = any(each.role in OPENING_PARTS and not each.unit for each in columns)
            of_openings = _stated_unit(rows, "openings") if is_open else None
            own = {each: row for each, row in rows.items() if line < each < end}
            part = WallRows(columns, own, types, unit, of_openings)
        part.read(account)
        has_unit &= part.has_unit
    _give_the_first_storey(account.walls, titles)
    _count_from_one(account)
    widths = {line: len(row) for line, row in rows.items() if line > lines[0]}
    _heed_marks(account, *marked_rows(beside_the_model(table.file), form, widths))
    return account, has_unit


def _heed_marks(account: Account, struck: set[int], hidden: set[int]) -> None:
    """A wall that is struck through is gone. A filter hides rows that are still meant."""
    account.crossed_out = [wall.line for wall in account.walls if wall.line in struck]
    account.walls = [wall for wall in account.walls if wall.line not in struck]
    unread = {*account.crossed_out, *account.no_walls, *account.struck_out}
    account.hidden = sorted((struck | hidden) - unread)


def _give_the_first_storey(walls: list[WallRow], titles: Mapping[int, Row]) -> None:
    """Where titles such as "2F" part the storeys, that of the first may be above the headings."""
    early = [wall for wall in walls if wall.storey is None]
    if not 0 < len(early) < len(walls):
        return
    named = [wall_cells.storey_titled(" ".join(row)) for row in titles.values()]
    storey = next((each for each in named[::-1] if each is not None), None)
    if storey is None:
        raise InputError(
            f"the wall on line {early[0].line} has no storey, and later ones have. Add a column "
            "storey, or a title such as 1F above it."
        )
    for wall in early:
        wall.storey = storey


def _count_from_one(account: Account) -> None:
    """A table that has a ground floor and a first floor counts from zero."""
    storeys = {wall.storey for wall in account.walls}
    account.is_counted_from_zero = {0, 1} <= storeys
    for wall in account.walls:
        if wall.storey is not None and (account.is_counted_from_zero or wall.storey == 0):
            wall.storey += 1


def _merged(rows: list[WallRow]) -> list[WallRow]:
    """A wall that is listed again with another opening is one wall."""
    walls: list[WallRow] = []
    first_of: dict[str, WallRow] = {}
    for row in rows:
        likeness = repr([row.storey, *(item for item in row.keys.items() if item[0] != "openings")])
        first = first_of.setdefault(likeness, row)
        openings = row.keys.get("openings", [])
        if first is row:
            walls.append(row)
        elif openings and not any(each in first.keys.get("openings", []) for each in openings):
            first.keys.setdefault("openings", []).extend(openings)
        else:
            raise InputError(
                f"line {row.line} has the same wall as line {first.line}. Remove one or, if they "
                "are of two storeys, add a column storey."
            )
    return walls


def _refuse_another_unit(walls: list[dict[str, Any]], storey: Mapping[str, Any]) -> None:
    """Bare numbers are in mm. Walls that are far smaller than their floors are not."""
    corners = []
    with suppress(InputError, TypeError, LookupError):  # The floors are checked later.
        outlines = [floor["outline"] for floor in as_list(storey["floors"])]
        corners = [[convert(p[0], "mm"), convert(p[1], "mm")] for each in outlines for p in each]
    if not corners or len(as_list(storey["walls"])) > 1 or storey.keys() & {"posts", "beams"}:
        return
    floor = np.ptp(corners, axis=0).max()
    span = np.ptp([wall[end] for wall in walls for end in ("start", "end")], axis=0).max()
    if 0 < 6 * span < floor:
        misfits = {
            unit: abs(np.log(convert(f"{span} {unit}", "mm") / floor)) for unit in _LARGER_UNITS
        }
        unit = min(misfits, key=misfits.__getitem__)
        raise InputError(
            f"its walls span only {span:g} mm, under floors of {floor:g} mm. A bare number is in "
            f"mm. If these are in {unit}, put a line 'unit: {unit}' above the headings. If "
            "they count the modules of a grid, multiply them out."
        )


def _note(account: Account, file: str, notes: TableNotes) -> None:
    if account.no_walls:
        lines = list_lines(account.no_walls)
        notes.remarks.append(f"In {file}, no wall is read from {lines}: titles, totals or notes.")
    if account.idle_columns:
        headings = ", ".join(f"'{each}'" for each in dict.fromkeys(account.idle_columns))
        notes.remarks.append(f"In {file}, these columns are not used: {headings}.")
    if account.is_counted_from_zero:
        notes.remarks.append(f"In {file}, floor 0 or the ground floor is storey 1, and 1 is 2.")
    if account.struck_out:
        notes.warnings.append(
            f"The building lacks the walls on {list_lines(account.struck_out)} of {file}, as a "
            "mark such as # in front makes a comment. Remove the mark if they belong to it."
        )
    if account.crossed_out:
        notes.warnings.append(
            f"The building lacks the walls on {list_lines(account.crossed_out)} of {file}, as they "
            "are struck through. Clear that format if they belong to it."
        )
    if account.hidden:
        notes.warnings.append(
            f"The building has what stands on {list_lines(account.hidden)} of {file}, though it is "
            "hidden or has cells struck through. Delete the rows that do not belong to it."
        )


def _refuse_unread_storeys(account: Account, storeys: int) -> None:
    """Each storey that shares a table with no column of storeys would get all of its walls."""
    for heading, found in account.like_storeys.items():
        if len(found) > 1 and min(found) <= 1 and max(found) <= max(storeys, len(found)):
            raise InputError(
                f"several storeys take all its walls, and the column '{heading}' looks like their "
                "storeys. Name it storey if it is, and otherwise remove it."
            )


@dataclass(frozen=True)
class _Tables:
    """Reads the tables that a building names. `kind` checks each wall while its line is known."""

    storeys: int
    types: Mapping[str, Any]
    kind: type[Description]
    notes: TableNotes
    unread: dict[str, dict[int, int]] = field(default_factory=dict)
    """For each table, the storey of each line that no storey has taken yet."""

    def _walls(self, table: WallFile, number: int, storey: Mapping[str, Any]) -> list[Any]:
        account, has_unit = _read(table, self.types)
        rows = _merged(account.walls)
        for row in rows:
            if (row.storey or 0) > self.storeys:
                problem = f"it has walls in storey {row.storey}, which the building lacks."
                raise InputError(problem, f"line {row.line}")
        if not (own := [row for row in rows if row.storey in (None, number)]):
            raise InputError(f"it has no walls for storey {number}.")
        if not has_unit:
            _refuse_another_unit([row.keys for row in own], storey)
        for row in own:
            with located(f"line {row.line}"):
                self.kind(**row.keys)
        _note(account, table.file, self.notes)
        height = None
        with suppress(InputError, TypeError, LookupError):  # The height is checked later.
            height = convert(storey["height"], "mm")
        self.notes.doubts += doubts_about_columns(rows, number, height, table.file)
        listed = [row for row in account.walls if row.storey in (None, number)]
        self.notes.doubts += doubts_about_claims(listed, self.types, table.file)
        self.notes.multipliers += stated_multipliers(listed, table.file)
        name = f"sheet '{table.sheet}' of {table.file}" if table.sheet else table.file
        if name in self.unread and all(row.storey is None for row in rows):
            _refuse_unread_storeys(account, self.storeys)
        unread = self.unread.setdefault(name, {row.line: row.storey or 0 for row in rows})
        for row in own:
            unread.pop(row.line, None)
        return [row.keys for row in own]

    def walls_of(self, item: Any, number: int, storey: Mapping[str, Any]) -> list[Any]:
        if not (isinstance(item, str) or (isinstance(item, Mapping) and "file" in item)):
            return [item]
        table = WallFile(file=item) if isinstance(item, str) else WallFile(**item)
        try:
            with located(file=table.file):
                return self._walls(table, number, storey)
        except InputError as error:
            raise InputError(str(error)) from None


def with_walls_from_files(keys: Any, kind: type[Description], notes: TableNotes) -> Any:
    """The keys of a building, with each table of walls read in. A result so keeps the walls."""
    if not isinstance(keys, Mapping) or "storeys" not in keys:
        return keys
    storeys = list(as_list(keys["storeys"]))
    types = keys["wall_types"] if isinstance(keys.get("wall_types"), Mapping) else {}
    tables = _Tables(len(storeys), {str(name): each for name, each in types.items()}, kind, notes)
    for number, storey in enumerate(storeys, start=1):
        if isinstance(storey, Mapping) and "walls" in storey:
            with located(f"storeys[{number}].walls"):
                found = [tables.walls_of(item, number, storey) for item in as_list(storey["walls"])]
            storeys[number - 1] = {**storey, "walls": [wall for each in found for wall in each]}
    for name, unread in tables.unread.items():
        for number in sorted(set(unread.values())):
            lines = list_lines([line for line, own in unread.items() if own == number])
            notes.warnings.append(
                f"The building lacks the walls on {lines} of {name}, as storeys[{number}].walls "
                "does not name that table. Name it there if they belong to the building."
            )
    return {**keys, "storeys": storeys}
