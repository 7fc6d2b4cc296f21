"""Reads the rows under one heading of a table of walls. Each is a wall, or is accounted for."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from woodfem.core.errors import InputError, located
from woodfem.core.units import convert
from woodfem.structures.building import wall_cells
from woodfem.structures.building.wall_columns import (
    ENDS,
    OPENING_PARTS,
    WallColumn,
    is_of_openings,
    may_size_an_opening,
    refuse_misnamed,
    refuse_odd_unit,
)
from woodfem.tabular.blocks import is_comment, is_spreadsheet_error, is_statistic
from woodfem.tabular.cells import Row, is_number, tidy
from woodfem.tabular.lengths import Lengths, is_bare, length_unit, says_none

_POINTS = ("start", "end")
_LENGTHS = (*ENDS, *_POINTS, *OPENING_PARTS)
_DITTO = ('"', "''", "〃", "同上", "ditto", "”", "″")
_SPLIT_NUMBER = re.compile(r"(?:^|\0)[-+]?[1-9]\d{0,2}\0\d{3}(?:\.\d+)?(?:\0|$)")
_PLACE = re.compile(r"(?i)^(offset|left|right|dist|pos|cent)")
_PENDING = re.compile(r"(?i)tb[acd]|\?+|未定|待定")
_TALLEST = 6000.0
"""In mm. No opening is higher, so a greater figure is in a smaller unit."""


@dataclass
class WallRow:
    line: int
    keys: dict[str, Any]
    storey: int | None
    unused: dict[str, str] = field(default_factory=dict)
    """Its cells in the columns that are not used, by their headings."""
    asides: dict[str, str] = field(default_factory=dict)
    """Those cells, and its names and remarks too."""
    title: str = ""
    """The last title above it, other than that of a storey."""


@dataclass
class Account:
    """What has become of a table's rows and columns. Rows are given by their lines."""

    walls: list[WallRow] = field(default_factory=list)
    no_walls: list[int] = field(default_factory=list)
    struck_out: list[int] = field(default_factory=list)
    """Rows that hold a wall, and are marked as comments."""
    idle_columns: list[str] = field(default_factory=list)
    like_storeys: dict[str, set[int]] = field(default_factory=dict)
    """The storeys that each unused column would give, by its heading."""
    crossed_out: list[int] = field(default_factory=list)
    """Walls of a workbook that are struck through, and are left out."""
    hidden: list[int] = field(default_factory=list)
    """Rows of a workbook that are read, though hidden or partly struck through."""
    is_counted_from_zero: bool = False
    last_storey: int | None = None
    """That of the last wall, or of a title among the rows since then."""
    last_title: str = ""


def _cell(row: Row, column: WallColumn) -> str:
    return row[column.place].strip() if column.place < len(row) else ""


def _with_type(
    columns: list[WallColumn], rows: Collection[Row], types: Collection[str]
) -> list[WallColumn]:
    """Of columns such as Type, Layer and Style, the one that names the wall types gives them."""

    def named(column: WallColumn) -> int:
        cells = Counter(_cell(row, column) for row in rows)
        # A column of numbers may match by chance, unless its heading says what it is.
        texts = [cell for cell in cells if column.role == "type" or not is_number(cell)]
        return sum(cells[text] for text in texts if wall_cells.known_type(text, types))

    headed = [each for each in columns if each.role == "type"]
    others = [each for each in columns if each.role in ("", "label")]
    chosen = max(headed, key=named, default=None)
    if others and not (chosen and named(chosen)):
        best = max(others, key=named)
        chosen = best if 2 * named(best) > len(rows) else chosen
    roles = dict.fromkeys(headed, "") | ({chosen: "type"} if chosen else {})
    return [replace(each, role=roles.get(each, each.role)) for each in columns]


def _with_storey(columns: list[WallColumn], rows: Collection[Row]) -> list[WallColumn]:
    """A column of 1F, 2F and the like gives the storeys, whatever its heading."""
    if any(each.role == "storey" for each in columns):
        return columns
    for column in columns:
        cells = {_cell(row, column) for row in rows} - {""}
        if not column.role and len(cells) > 1 and all(map(wall_cells.is_a_storey, cells)):
            return [replace(each, role="storey") if each is column else each for each in columns]
    return columns


def _with_braces(columns: list[WallColumn], rows: Collection[Row]) -> list[WallColumn]:
    """A column of words such as "crossed" gives the braces, whatever its heading."""
    if any(each.role == "braces" for each in columns):
        return columns
    for column in columns:
        cells = {_cell(row, column) for row in rows}
        if not column.role and any(map(wall_cells.names_braces, cells)):
            return [replace(each, role="braces") if each is column else each for each in columns]
    return columns


class WallRows:
    """The `rows` under a heading, by their lines. The table states `unit` for all lengths, and
    `of_openings` for those of openings."""

    def __init__(
        self,
        columns: list[WallColumn],
        rows: Mapping[int, Row],
        types: Collection[str],
        unit: str | None,
        of_openings: str | None,
    ) -> None:
        self._rows = rows
        self._types = types
        self._unit = unit
        self._of_openings = of_openings
        full = [row for row in rows.values() if sum(map(bool, row)) > 2]
        self._columns = _with_braces(_with_storey(_with_type(columns, full, types), full), full)
        self._by_role: dict[str, WallColumn] = {}
        self._openings: dict[tuple[str, int], dict[str, WallColumn]] = {}
        self._sort_columns()
        self._ends = [self._by_role[role] for role in (*ENDS, *_POINTS) if role in self._by_role]
        measures = [each for each in self._columns if each.role in (*ENDS, *OPENING_PARTS)]
        self._lengths = Lengths(_cell(row, each) for row in full for each in measures)
        self._full = [row for row in full if self._count_ends(row) == len(self._ends)]
        self._idle = [
            each
            for each in self._columns
            if not each.role and not all(says_none(_cell(row, each)) for row in self._full)
        ]
        for column in self._idle:
            refuse_misnamed(column, self._columns)
        self._refuse_what_lacks()
        self._refuse_idle_openings()
        self._refuse_openings_without_sizes()
        self._sizes = {each: self._size_of(each) for each in self._columns if each.role in _LENGTHS}

    def _sort_columns(self) -> None:
        seen: Counter[tuple[str, str]] = Counter()
        for column in self._columns:
            if column.role in _LENGTHS:
                refuse_odd_unit(column)
            if column.role in OPENING_PARTS:
                # The same headings over again are those of a further opening.
                opening = (column.opening or "1", seen[column.opening or "1", column.role])
                seen[opening[0], column.role] += 1
                self._openings.setdefault(opening, {})[column.role] = column
            elif column.role not in ("", "label", "remark", "z"):
                if twin := self._by_role.get(column.role):
                    problem = f"'{twin.heading}' and '{column.heading}' both give {column.role}"
                    raise InputError(f"the columns {problem}. Remove one.")
                self._by_role[column.role] = column
        if all(role in self._by_role for role in ENDS):
            for role in _POINTS:  # Names of grid points, beside their coordinates.
                self._by_role.pop(role, None)

    def _refuse_what_lacks(self) -> None:
        ends = _POINTS if all(role in self._by_role for role in _POINTS) else ENDS
        if lacking := [role for role in (*ends, "type") if role not in self._by_role]:
            unknown = [f"'{each.heading}'" for each in self._columns if not each.role]
            remedy = f", or rename one of {', '.join(unknown[:10])}" * bool(unknown)
            raise InputError(f"there is no column {' or '.join(lacking)}. Add it{remedy}.")
        for column in self._columns:
            heights = {_cell(row, column) for row in self._full if column.role == "z"}
            if len(heights) > 1 and "storey" not in self._by_role:
                raise InputError(
                    f"by the column '{column.heading}' its walls stand at several heights. Add a "
                    "column storey, or remove that one."
                )

    def _refuse_idle_openings(self) -> None:
        """Sizes that only some walls have, and all the same ones, are those of openings."""

        def filled(column: WallColumn) -> tuple[bool, ...]:
            return tuple(bool(re.match(r"[0.]*[1-9]", _cell(row, column))) for row in self._full)

        sizes = {each: filled(each) for each in self._idle if may_size_an_opening(each)}
        # An opening with no left or right takes the whole wall, unless a column says otherwise.
        unplaced = [
            tuple(map(any, zip(*map(filled, parts.values()), strict=True)))
            for parts in self._openings.values()
            if not parts.keys() & {"left", "right", "width"}
        ]
        for column, walls in sizes.items():
            alike = [each for each in sizes if sizes[each] == walls]
            is_one_of_many = len(alike) >= 3 and not all(walls)
            is_its_place = walls in unplaced and (not all(walls) or _PLACE.search(column.heading))
            if any(walls) and (is_one_of_many or is_its_place):
                names = ", ".join(f"opening_{part}" for part in OPENING_PARTS)
                raise InputError(
                    f"the column '{column.heading}' seems to size or place an opening. Name it "
                    f"one of {names}, or remove it."
                )

    def _refuse_openings_without_sizes(self) -> None:
        """An area, a count or a mark shows that a wall is not solid, but not where it is open."""
        telling = [column for column in self._idle if is_of_openings(column.heading)]
        for column in [] if self._openings else telling:
            cells = (_cell(row, column) for row in self._full)
            if not all(says_none(cell) or re.match(r"0[.,]?0*(?![\d.,])", cell) for cell in cells):
                raise InputError(
                    f"by the column '{column.heading}' some walls have openings, and no column "
                    "places them. Add opening_left, opening_right, opening_bottom and "
                    "opening_top, or remove that column if the walls are to be solid."
                )

    def _largest(self, columns: Collection[WallColumn]) -> float:
        cells = (_cell(row, each) for each in columns for row in self._full)
        numbers = (cell for cell in cells if is_bare(cell) and self._lengths.is_length(cell))
        return max((abs(self._lengths.in_mm(cell, 1000.0)) / 1000 for cell in numbers), default=0)

    def _size_of(self, column: WallColumn) -> float:
        """Its unit in mm. With none stated it has that of the ends, unless it is plainly mm."""
        stated = [each for each in self._ends if each.unit]
        of_its_kind = self._of_openings if column.role in OPENING_PARTS else None
        if unit := column.unit or of_its_kind or self._unit:
            return convert(f"1 {unit}", "mm")
        if len({each.unit for each in stated}) != 1:
            return 1.0
        size = convert(f"1 {stated[0].unit}", "mm")
        fellows = [
            each
            for each in self._columns
            if each.role in (OPENING_PARTS if column.role in OPENING_PARTS else ENDS)
            and not each.unit
        ]
        room = max(_TALLEST, 3 * size * self._largest(stated))
        return size if size * self._largest(fellows) <= room else 1.0

    @property
    def has_unit(self) -> bool:
        """Whether anything says what unit the ends of the walls are in."""
        is_stated = self._unit or "unit" in self._by_role or any(e.unit for e in self._ends)
        cells = (_cell(row, each) for row in self._full for each in self._ends)
        return bool(is_stated) or not all(map(is_bare, cells))

    def _length(self, row: Row, column: WallColumn, text: str) -> float:
        size = self._sizes[column]
        own = _cell(row, self._by_role["unit"]) if "unit" in self._by_role else ""
        if not column.unit and (unit := length_unit(own)):
            size = convert(f"1 {unit}", "mm")
        return self._lengths.in_mm(text, size)

    def _count_ends(self, row: Row) -> int:
        """How many cells of its ends hold figures, or held them before a formula broke."""
        cells = [(each.role, _cell(row, each).lstrip("#/ ")) for each in self._ends]
        return sum(
            bool(re.match(r"[(\[]? ?[-+]?\.?\d", cell))
            if role in _POINTS
            else self._lengths.is_length(cell) or is_spreadsheet_error(f"#{cell}")
            for role, cell in cells
        )

    def _is_a_wall(self, row: Row) -> bool:
        """Whether a row is meant as a wall, however badly it is written."""
        named = _cell(row, self._by_role["type"])
        count = self._count_ends(row)
        if wall_cells.known_type(named, self._types):
            # A legend has the name of a type, and then words.
            words = [_cell(row, each) for each in self._ends if not says_none(_cell(row, each))]
            is_pending = any(_PENDING.fullmatch(tidy(word)) for word in words)
            is_filled = len(words) == len(ENDS) and not any(" " in word for word in words)
            return bool(count) or not words or is_pending or is_filled
        labels = [_cell(row, each) for each in self._columns if each.role != "remark"]
        has_no_type = says_none(named) or named[0].isdigit() or is_statistic(named)
        if has_no_type and any(map(is_statistic, labels)):
            return False
        filled = [cell for cell in row if not says_none(cell)]
        if all(re.fullmatch(r"0([.,]0*)?|", _cell(row, each)) for each in self._ends):
            return False  # A spare row, perhaps with a number and with formulas that give zero.
        is_worded = any(re.match(r"[^\W\d]", _cell(row, each)) for each in self._ends)
        if is_worded and not named and count < len(self._ends) - 1:
            return False  # A row of some other table.
        return count >= 2 or (count == 1 and len(filled) == 1)

    def _refuse_a_run_on(self, row: Row) -> None:
        words = re.split(r"[\s,;|]+", " ".join(row).strip())
        is_named = any(wall_cells.known_type(word, self._types) for word in words)
        if is_named and sum(map(is_number, words)) >= 4 and sum(map(str.isalpha, words)) <= 2:
            raise InputError(
                "it seems to be a wall, but its cells are not under their headings. Part them as "
                "in the other rows."
            )

    def _refuse_more_cells(self, row: Row) -> None:
        width = len(self._columns)
        if len(row) <= width:
            return
        is_split = bool(_SPLIT_NUMBER.search("\0".join(cell.strip() for cell in row)))
        is_usual = all(len(each) == len(row) and not any(each[width:]) for each in self._full)
        is_remark = self._columns[-1].role in ("remark", "label", "") and not is_split
        if not (is_usual or is_remark) and (is_split or any(map(tidy, row[width:]))):
            raise InputError(
                "it has more cells than there are columns. Check its commas: a number may have "
                "none inside it."
            )

    def _required(self, row: Row, role: str) -> str:
        cell = _cell(row, self._by_role[role])
        if not cell:
            raise InputError("this is empty. Fill it in, and part any cells that are merged.")
        if says_none(cell) and cell not in self._types:
            remedy = "Write a number, even if it is 0." if role in ENDS else "Fill it in."
            raise InputError(f"this has only '{cell}'. {remedy}")
        return cell

    def _point(self, row: Row, end: str) -> list[float]:
        if end in self._by_role and all(role in self._by_role for role in _POINTS):
            with located(end):
                texts = wall_cells.point_in(self._required(row, end))
                return [self._length(row, self._by_role[end], text) for text in texts]
        point = []
        for role in (f"{end}_x", f"{end}_y"):
            with located(role):
                point.append(self._length(row, self._by_role[role], self._required(row, role)))
        return point

    def _openings_in(self, row: Row) -> list[dict[str, Any]]:
        openings = []
        for columns in self._openings.values():

            def length_of(part: str, text: str, of: dict[str, WallColumn] = columns) -> float:
                return self._length(row, of[part], text)

            cells = {part: _cell(row, column) for part, column in columns.items()}
            is_door = any(column.is_of_a_door for column in columns.values())
            openings += wall_cells.openings_in(cells, length_of, is_door)
        return openings

    def _wall(self, line: int, row: Row, storey: int | None) -> WallRow:
        self._refuse_more_cells(row)
        keys: dict[str, Any] = {end: self._point(row, end) for end in _POINTS}
        with located("type"):
            keys["type"] = wall_cells.type_in(self._required(row, "type"), self._types)
        with located("braces"):
            column = self._by_role.get("braces")
            if braces := column and wall_cells.braces_in(_cell(row, column)):
                keys["braces"] = braces
        if openings := self._openings_in(row):
            keys["openings"] = openings
        if "storey" in self._by_role:
            is_carried = storey is not None and not _cell(row, self._by_role["storey"])
            if not (is_carried and self._names_each_storey_once):
                with located("storey"):
                    storey = wall_cells.storey_in(self._required(row, "storey"))
        return WallRow(line, keys, storey)

    @cached_property
    def _names_each_storey_once(self) -> bool:
        """As merged cells do. Otherwise an empty cell is one that was forgotten."""
        cells = [cell for row in self._full if (cell := _cell(row, self._by_role["storey"]))]
        return len(cells) == len(set(cells))

    def _is_struck_out(self, row: Row) -> bool:
        """A # in front makes a comment, unless it is how the table numbers its walls."""
        if not is_comment(row) or re.fullmatch("###+", row[0].strip()):
            return False
        first = self._columns[0]
        if first.role == "type":
            return not wall_cells.known_type(row[0], self._types)
        return first.role not in ("", "label") or not all(map(is_comment, self._full))

    def _is_only_an_opening(self, row: Row) -> bool:
        parts = (each for columns in self._openings.values() for each in columns.values())
        cells = [tidy(_cell(row, each)) for each in parts]
        has_opening = any(
            re.search("[1-9]|^###", cell) or is_spreadsheet_error(cell) or _PENDING.fullmatch(cell)
            for cell in cells
        )
        has_ends = not all(says_none(_cell(row, each)) for each in self._ends)
        return has_opening and not has_ends and not any(map(is_statistic, row))

    def _read_row(self, line: int, row: Row, account: Account) -> None:
        if self._is_struck_out(row):
            is_wall = self._count_ends(row) == len(self._ends)
            (account.struck_out if is_wall else account.no_walls).append(line)
        elif self._is_only_an_opening(row) and account.walls:
            account.walls[-1].keys.setdefault("openings", []).extend(self._openings_in(row))
            return
        elif self._is_a_wall(row):
            account.walls.append(self._wall(line, row, account.last_storey))
            account.walls[-1].unused = {each.heading: _cell(row, each) for each in self._idle}
            asides = (each for each in self._columns if each.role in ("", "label", "remark"))
            account.walls[-1].asides = {each.heading: _cell(row, each) for each in asides}
            account.walls[-1].title = account.last_title
            account.last_storey = account.walls[-1].storey
            return
        else:
            self._refuse_a_run_on(row)
            account.no_walls.append(line)
        title = " ".join(filter(None, map(str.strip, row)))
        if line in account.no_walls[-1:] and sum(map(bool, row)) <= 2:
            # A bare 2F under a title leaves that title in force.
            account.last_title = account.last_title if wall_cells.is_a_storey(title) else title
        if "storey" not in self._by_role and sum(map(bool, row)) == 1:
            self._take_title("".join(row), account)

    def _take_title(self, title: str, account: Account) -> None:
        if wall_cells.known_type(title, self._types):
            return  # Walls may be grouped under a type such as L2.
        if (storey := wall_cells.storey_titled(title)) is not None:
            account.last_storey = storey
        elif account.last_storey is not None and wall_cells.is_odd_storey(title):
            raise InputError(f"'{title}' is no storey that can be counted. Write it like 3F.")

    def read(self, account: Account) -> None:
        """Enter every row in the account."""
        account.idle_columns += [column.heading for column in self._idle]
        for column in self._idle:
            given = {_cell(row, column) for row in self._full} - {""}
            account.like_storeys.setdefault(column.heading, set()).update(
                wall_cells.storeys_in(given)
            )
        above: Row = []
        for line, cells in self._rows.items():
            row = [
                "".join(above[place : place + 1]) if cell.strip() in _DITTO else cell
                for place, cell in enumerate(cells)
            ]
            with located(f"line {line}"):
                self._read_row(line, row, account)
            above = row
