"""Reads walls from a CSV file or a sheet of a workbook, one to a row."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from woodfem.core.description import Description, as_list, beside_the_model
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.limits import LIMITS, within_limit
from woodfem.core.units import convert, factor
from woodfem.tabular.cells import Row, decimal_mark, is_number, tidy, to_numbers
from woodfem.tabular.headings import BRACKETED, spell_unit
from woodfem.tabular.workbooks import read_cells

_ENDS = ("start_x", "start_y", "end_x", "end_y")
_OPENING = ("opening_left", "opening_right", "opening_bottom", "opening_top")
_COLUMNS = (*_ENDS, "type", "braces", "storey", *_OPENING)
_OTHER_NAMES = dict(zip(("x1", "y1", "x2", "y2"), _ENDS, strict=True))
_OTHER_NAMES |= {"brace": "braces", "story": "storey", "wall_type": "type"}
_IGNORED = re.compile(r"|#|no|id|name|label|wall|(note|remark|comment)s?|unnamed.*")
_BRACES = ("rising", "falling", "crossed")
_MOST_LINES = 10 * LIMITS["walls"]


class WallFile(Description):
    """A table of walls."""

    file: str
    """This names a CSV file or a workbook, relative to the model file."""
    sheet: str | None = None
    """This picks the sheet of a workbook."""


def _heading(cell: str) -> tuple[str, str]:
    """The name of a column, and its unit."""
    unit = found[1] if (found := BRACKETED.search(cell)) else ""
    name = re.sub(r"[\s.-]+", "_", BRACKETED.sub("", cell).strip(" .").lower())
    if not unit and (found := re.fullmatch(r"(.+)_(mm|cm|m|in|ft)", name)):
        name, unit = found.groups()
    return _OTHER_NAMES.get(name, name), spell_unit(unit)


def _columns(row: Row) -> dict[str, tuple[int, float]]:
    """The place of each column, and the size of its unit in mm."""
    columns: dict[str, tuple[int, float]] = {}
    for index, (name, unit) in enumerate(map(_heading, row)):
        if _IGNORED.fullmatch(name):
            continue
        if name not in _COLUMNS:
            raise InputError(f"the column '{row[index]}' is unknown. {suggest(name, _COLUMNS)}")
        if name in columns:
            raise InputError(f"two columns give {name}. Remove one.")
        if (size := factor(unit or "mm", "mm")) is None:
            raise InputError(f"'{unit}' in the column '{row[index]}' is no unit of length.")
        columns[name] = index, size
    for name in (name for name in (*_ENDS, "type") if name not in columns):
        raise InputError(f"there is no column {name}. Add it.")
    return columns


def _wall(row: Row, columns: Mapping[str, tuple[int, float]], mark: str) -> dict[str, Any]:
    cells = {name: row[index] for name, (index, _) in columns.items() if "".join(row[index:][:1])}
    needed = [*_ENDS, "type", *(["storey"] if "storey" in columns else [])]
    needed += _OPENING[:2] if cells.keys() & _OPENING[:2] else ()
    needed += _OPENING[2:] if cells.keys() & _OPENING else ()
    for name in (name for name in needed if name not in cells):
        raise InputError("this is empty. Fill it in.", name)

    def length(name: str) -> float:
        with located(name):
            if is_number(cells[name]):
                # If the table leaves it open, 3,640 is a decimal in metres or feet, but not in mm.
                size = columns[name][1]
                number = to_numbers([cells[name]], mark or ("," if size > 100 else "."))[0]
                return convert(float(number) * size, "mm")
            return convert(cells[name], "mm")

    ends = [length(name) for name in _ENDS]
    wall: dict[str, Any] = {"start": ends[:2], "end": ends[2:], "type": cells["type"]}
    if (braces := cells.get("braces", "none").lower()) not in ("none", "-"):
        if braces not in _BRACES:
            raise InputError(f"'{braces}' is not known. {suggest(braces, _BRACES)}", "braces")
        wall["braces"] = braces
    spans = {"x": _OPENING[:2], "y": _OPENING[2:]}
    if opening := {key: list(map(length, pair)) for key, pair in spans.items() if pair[0] in cells}:
        wall["openings"] = opening
    if not re.fullmatch(r"[1-9]\d?([.,]0+)?", storey := cells.get("storey", "1")):
        raise InputError(f"'{storey}' is no storey. Count them 1, 2 and so on.", "storey")
    return wall | ({"storey": int(re.split("[.,]", storey)[0])} if "storey" in cells else {})


def _read(table: WallFile, kind: type[Description]) -> Iterator[dict[str, Any]]:
    try:
        cells = read_cells(beside_the_model(table.file), table.sheet)
    except InputError as error:
        raise InputError(error.problem, error.key.removeprefix("--")) from None
    rows = [[tidy(cell) for cell in row] for row in islice(cells.rows(), _MOST_LINES + 1)]
    if len(rows) > _MOST_LINES and any(rows[-1]):
        within_limit("walls", len(rows), "Check the file.")
    heads = (n for n, row in enumerate(rows) if {_heading(c)[0] for c in row} & {*_ENDS})
    if (head := next(heads, None)) is None:
        raise InputError(f"no row names the columns. Begin with: {', '.join(_ENDS)}, type.")
    with located(f"line {head + 1}"):
        columns = _columns(rows[head])
    mark = ""
    with contextlib.suppress(InputError):
        mark = decimal_mark([cell for row in rows[head + 1 :] for cell in row if is_number(cell)])
    for number, row in enumerate(rows[head + 1 :], start=head + 2):
        if any(row) and not row[0].startswith("#") and row != rows[head]:
            with located(f"line {number}"):
                if any(row[len(rows[head]) :]):
                    raise InputError("it has more cells than there are columns. Check its commas.")
                wall = _wall(row, columns, mark)
                kind(**{key: value for key, value in wall.items() if key != "storey"})
            yield wall


def _walls_of(item: Any, storey: int, storeys: int, kind: type[Description]) -> list[Any]:
    if not (isinstance(item, str) or (isinstance(item, Mapping) and "file" in item)):
        return [item]
    table = WallFile(file=item) if isinstance(item, str) else WallFile(**item)
    try:
        with located(file=table.file):
            walls = list(_read(table, kind))
            if (highest := max((wall.get("storey", 0) for wall in walls), default=0)) > storeys:
                raise InputError(f"it has walls in storey {highest}, which the building lacks.")
            if not (walls := [wall for wall in walls if wall.pop("storey", storey) == storey]):
                raise InputError(f"it has no walls for storey {storey}.")
    except InputError as error:
        raise InputError(str(error)) from None
    return walls


def with_walls_from_files(keys: Any, kind: type[Description]) -> Any:
    """The keys of a building, with each table of walls read in. A result so keeps the walls.
    `kind` checks each wall while its line is still known."""
    if not isinstance(keys, Mapping) or "storeys" not in keys:
        return keys
    storeys = list(as_list(keys["storeys"]))
    for number, storey in enumerate(storeys, start=1):
        if isinstance(storey, Mapping) and "walls" in storey:
            with located(f"storeys[{number}].walls"):
                found = [
                    _walls_of(item, number, len(storeys), kind) for item in as_list(storey["walls"])
                ]
            storeys[number - 1] = {**storey, "walls": [wall for each in found for wall in each]}
    return {**keys, "storeys": storeys}
