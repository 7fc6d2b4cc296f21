"""Lays the names and units above a table over its columns."""

import re
from collections.abc import Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.tabular.blocks import UsualRow
from woodfem.tabular.cells import Row, is_number, tidy
from woodfem.tabular.headings import BRACKETED, is_unit, name_and_unit, quantity_of, split_power

_COMMENT_MARK = re.compile(r"^\s*(#+|//|!|%(?= ?[^\W\d]{4}))\s*")
_SMALL_WORDS = {
    "in",
    "of",
    "the",
    "for",
    "at",
    "is",
    "are",
    "with",
    "and",
    "from",
    "by",
    "on",
    "vs",
}


def counts_rows(values: Floats) -> bool:
    """Whole numbers that go up by one, but for a few rows that were lost or written twice."""
    return len(values) > 2 and not (values % 1).any() and bool((np.diff(values) == 1).mean() > 0.9)


def never_falls(values: Floats) -> bool:
    return len(values) > 2 and bool((np.diff(values) >= 0).all() and values[-1] > values[0])


def names_between_spaces(line: str, width: int) -> Row:
    """Spaces part the columns, but also the words of "Top load (kN)". `width` may be 0."""
    line = _COMMENT_MARK.sub("", tidy(line) if '"' not in line else line.strip())
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|(?:[(\[][^)\]]*[)\]]|\S)+', line)]
    joined: Row = []
    for word in words:
        if joined and BRACKETED.fullmatch(word) and re.search(r"[\w.]$", joined[-1]):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    spaced = re.split(r"\s{2,}|\t", line)
    ended = re.split(r"(?<=[)\]])\s+", line)
    if not width:
        return spaced if len(spaced) > 1 else joined
    ways = [joined, spaced, *([ended] if width > 1 else [])]
    for way in ways:
        named = way[:-1] if way and _quantity(way[-1]) == "remark" else way
        if len(named) == width and not any("  " in name for name in named):
            return named
    return joined


def _is_units(row: Row) -> bool:
    cells = [cell for cell in row if cell not in ("", "-")]
    if {"N", "E"} <= set(cells):
        return False  # North, not newtons.
    return sum(not name_and_unit(cell)[0] for cell in cells) >= len(cells) / 2


def _is_powers(row: Row) -> bool:
    cells = [cell.strip("()[]") for cell in row if cell not in ("", "-")]
    return all(not split_power(cell)[1] or re.fullmatch("[×x*] ?1", cell) for cell in cells)


def _with_powers(units: Row, powers: Row) -> Row:
    """Units, each with the factor that a row of its own gives it."""
    pairs = zip(units, [*powers, *[""] * len(units)], strict=False)
    return [
        f"({unit.strip('()[]')} {power.strip('()[]')})" if "0" in power else unit
        for unit, power in pairs
    ]


def _quantity(cell: str) -> str | None:
    return quantity_of(*name_and_unit(cell))


def _belies(name: str, values: Floats | None) -> bool:
    """Whether a column does not behave as its name says."""
    quantity = _quantity(name)
    if values is None:
        return quantity not in (None, "time", "counter")
    if quantity == "counter":
        return bool((values % 1).any()) or not (np.diff(values) >= 0).all()
    if quantity == "time":
        return not never_falls(values)
    is_a_ramp = never_falls(values) and np.ptp(np.diff(values)) < 0.02 * np.diff(values).mean()
    return bool(quantity) and (counts_rows(values) or (is_a_ramp and quantity != "displacement"))


def swings(values: Floats) -> bool:
    return bool(min(values.max(), -values.min()) > 0.1 * np.abs(values).max())


def _fits(names: Row, values: dict[int, Floats], shift: int) -> bool:
    if any(_belies(name, values.get(place)) for place, name in enumerate(names, shift)):
        return False
    # No force reverses while the displacement only grows.
    named = {_quantity(n): values[at] for at, n in enumerate(names, shift) if at in values}
    x = named.get("displacement")
    force = named.get("force")
    return x is None or force is None or not (never_falls(x) and swings(force))


def _shift(names: Row, values: dict[int, Floats]) -> int | None:
    """With one name too few: 1 if the first column lacks it, 0 if the last, None if unsure."""
    fitting = [shift for shift in (0, 1) if _fits(names, values, shift)]
    first = values.get(0)
    second = values.get(1, np.zeros(1))
    if len(fitting) < 2 or not names[0]:
        return fitting[0] if fitting else None
    is_a_clock = _quantity(names[0]) in ("time", "counter")
    if first is None:
        return 0 if is_a_clock else 1
    if counts_rows(first):
        return None if is_a_clock else 1
    if is_a_clock or not never_falls(first):
        return 0
    # Beside a column that swings both ways, one that only rises is the time.
    return 1 if swings(second) else None


def _is_sentence(row: Row) -> bool:
    """A title or a setting, whose words may happen to be as many as the columns."""
    bare = [BRACKETED.sub("", cell) for cell in row]
    # "in" is a unit too.
    has_small_words = any(
        cell in _SMALL_WORDS and (cell != "in" or len(bare[0]) > 4) for cell in bare
    )
    return has_small_words or any(re.search(r"=|:$|: *[\d.]", cell) for cell in bare)


def _rows_of_words(above: Sequence[Row], pattern: UsualRow) -> list[Row]:
    """Those that could name the columns, the nearest to the table first."""
    found = []
    for raw in above[::-1]:
        row = [tidy(cell) for cell in raw]
        row[:1] = [_COMMENT_MARK.sub("", cell) for cell in row[:1]]
        while row and (not row[-1] or _quantity(row[-1]) == "remark"):
            row.pop()
        cells = [row[index] for index in pattern.numeric if index < len(row) and row[index]]
        is_one_short = len(row) == pattern.width - 1 and all(
            _quantity(c) or is_unit(c) for c in row
        )
        is_wide = len(cells) > len(pattern.numeric) / 2 or is_one_short
        # Names may be numbers, as components are named by their azimuth, but only after a clock.
        is_words = not any(map(is_number, cells)) or (
            _quantity(row[0]) == "time" and all(c.isdecimal() for c in cells[1:]) and len(cells) > 2
        )
        if cells and is_wide and is_words and not _is_sentence(row):
            found.append(row)
    return found


def headings_of(
    above: Sequence[Row], pattern: UsualRow, values: dict[int, Floats], by_spaces: bool
) -> tuple[list[str], str]:
    """A heading for each column, from the rows above the table, and a note if they do not fit."""
    width = pattern.width
    wordy = _rows_of_words(above, pattern)
    note = ""
    powers = next(filter(_is_powers, wordy), [])
    wordy = [row for row in wordy if row is not powers]
    units = next(filter(_is_units, wordy), [])
    rows = [row for row in wordy if not _is_units(row)]
    names = rows[0] if rows else []
    if rows[1:] and not any(map(_quantity, names)) and len(rows[1]) == len(names) and not by_spaces:
        names = rows[1] if any(map(_quantity, rows[1])) else names  # Channel numbers lie between.
    if powers:
        units = _with_powers(units or [name_and_unit(name)[1] for name in names], powers)
        names = [name_and_unit(name)[0] for name in names]
    spare = {_quantity(name) for name in names[width:] if name}
    # Columns that stay empty may have names. Between spaces, or for a reading, that is unsafe.
    fits = not spare or (
        not by_spaces and (spare <= {"other", None} or len(names) <= len(pattern.usual))
    )
    shift = _shift(names or units, values) if len(names or units) == width - 1 > 0 else 0
    if shift is None or not fits or (by_spaces and 0 < len(names) < width - 1):
        count = len([name for name in names or units if name])
        note = f"The header has {count} names for {width} columns, so its names are not used."
        names = []
        units = units if len(units) == width else []
    elif shift:
        note = "The header has one name too few, so the first column is taken to have none."
        names, units = (["", *row] if len(row) == width - 1 else row for row in (names, units))
    if by_spaces and len(units) != width:
        units = []  # A column without a unit leaves no gap, so the rest cannot be placed.
    headings = []
    for name, cell in zip([*names, *[""] * width][:width], [*units, *[""] * width], strict=False):
        rest, unit = name_and_unit(cell)
        if not (name or unit) and _quantity(rest):
            headings.append(rest)  # "Load" beside "mm" is a name, though it stands among units.
            continue
        unit = unit or rest.strip("-")
        is_said = is_unit(name_and_unit(name)[1]) and name_and_unit(name)[0]
        headings.append(f"{name} ({unit})".strip() if unit and not is_said else name)
    return headings, note
