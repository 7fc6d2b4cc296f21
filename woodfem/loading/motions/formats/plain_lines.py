"""Rewrites the lines of a plain motion so that they make a table, and checks that it is whole."""

import re
from datetime import datetime
from itertools import pairwise

import numpy as np

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import direction_of
from woodfem.loading.motions.layouts import is_a_clock
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import NUMBER, first_numbers, numbers_in
from woodfem.tabular.cells import is_number, tidy
from woodfem.tabular.headings import name_and_unit, quantity_of

_TOP = 200
"""No header has more lines."""
_LONG_ROW = 50
"""Nobody wraps a series at this many values to a row."""
_MOST_SERIES = 12
_STAMP = re.compile(
    r'[ "]*(?:(\d{4}[-/]\d\d[-/]\d\d)[T ])?(\d?\d:\d\d:\d\d(?:\.\d+)?)(?:Z|[-+]\d\d:\d\d)?"?'
)
_DAY = 86_400
_SECONDS = re.compile(rf'[ "]*({NUMBER}) ?s(?:ec)?"?(?=\s*[,;\t ]\s*[-+.\d])')
_AZIMUTH = re.compile(r'(?<![^\s,;"])(?:[0-3]\d\d|\d?0|\d5)(?![^\s,;"])')


def _time_of(stamp: re.Match[str]) -> datetime:
    day = (stamp[1] or "2000-01-01").replace("/", "-")
    hour, _, rest = stamp[2].partition(":")
    return datetime.fromisoformat(f"{day}T{hour:0>2}:{rest}")


def with_bare_seconds(lines: list[str], has_step: bool) -> list[str]:
    """Times such as "0.02 s" become numbers, and so do dates and times unless there is a step."""
    middle = lines[len(lines) // 2]
    if _SECONDS.match(middle) and numbers_in(_SECONDS.sub("", middle).replace(";", " ")):
        return [_SECONDS.sub(r"\1", line, 1) if _SECONDS.match(line) else line for line in lines]
    if has_step or not _STAMP.match(middle):
        return lines
    stamps = {at: found for at, line in enumerate(lines) if (found := _STAMP.match(line))}
    # A time of day in the header is no reading.
    stamps = {
        at: each for at, each in stamps.items() if at + 1 in stamps or at - 1 in stamps
    } or stamps
    if read_statements("\n".join(lines[: min(*stamps, _TOP)])).steps:
        return lines
    try:
        times = [_time_of(found) for found in stamps.values()]
    except ValueError:
        return lines
    timed = list(lines)
    for (at, found), time in zip(stamps.items(), times, strict=True):
        timed[at] = f"{(time - times[0]).total_seconds() % _DAY:.6f}{lines[at][found.end() :]}"
    return timed


def with_named_azimuths(lines: list[str]) -> list[str]:
    """In headings such as "time, UP, 090, 360" the numbers are names, and no readings."""
    named = list(lines)
    for index, line in enumerate(lines[: first_numbers(lines[:_TOP])]):
        gap = "[,;\t]" if re.search("[,;\t]", line) else " +"
        cells = [tidy(cell) for cell in re.split(gap, line.strip("# "))]
        numbers = [cell for cell in cells if is_number(cell)]
        if not numbers or not all(map(_AZIMUTH.fullmatch, numbers)):
            continue
        is_timed = quantity_of(*name_and_unit(cells[0])) == "time"
        said = read_statements(line)
        if (is_timed or "vertical" in map(direction_of, cells)) and not (said.steps or said.count):
            below = numbers_in("".join(lines[index + 1 : index + 2]).replace(";", " "))
            if below is None or len(below) == len(cells):
                named[index] = _AZIMUTH.sub(r"\g<0>deg", line)
    return named


def with_long_rows_turned(
    lines: list[str], count: int | None, component: str | None
) -> tuple[list[str], list[str]]:
    """A few long rows are one series in pieces, or a series each. Gives lines, and a note."""
    if len(lines) >= _TOP:
        return lines, []
    found = {index: row for index, line in enumerate(lines) if (row := numbers_in(line))}
    rows = [*found.values()]
    if not 0 < len(rows) <= _MOST_SERIES or len(rows[0]) <= 4:
        return lines, []
    header = lines[: min(found)]
    count = count or read_statements("\n".join(header)).count
    width = len(rows[0])
    is_even = len(rows) > 1 and all(len(row) == width for row in rows)
    is_timed = is_a_clock(np.array(rows[0]))
    if is_timed and len(rows) > 1 and not is_even:
        raise InputError("its first row holds times, and another is not as long. Mend it.")
    if is_even and count != width * len(rows) and (is_timed or width >= _LONG_ROW):
        if not (is_timed or component or count == width):
            raise InputError(
                f"its {len(rows)} rows could be components, or one motion in pieces. Pick a row "
                f"by its number, or put a line such as 'NPTS = {width * len(rows)}' above them.",
                "component",
            )
        turned = [" ".join(map(repr, column)) for column in zip(*rows, strict=True)]
        return header + turned, ["Each row is a series, and is read as a column."]
    if len(rows) < 4 or width >= _LONG_ROW:
        return header + [repr(value) for row in rows for value in row], []
    return lines, []


def refuse_a_break(lines: list[str], read: list[int]) -> None:
    """With no times and no count to vouch for them, values must follow each other with no break.

    `read` are the lines that hold values, counted from 1.
    """
    breaks = [above + 1 for above, below in pairwise(read) if below > above + 1]
    if not breaks:
        return
    # Double spacing, or a blank line after every so many, is only a way of printing.
    gaps = set(np.diff(breaks).tolist())
    is_whole = len(breaks) > _MOST_SERIES and read[-1] - breaks[-1] < max(gaps)
    if is_whole and len(gaps) == 1 and not any(lines[line - 1].strip() for line in breaks):
        return
    usual = np.median(np.diff(read))
    odd = (above + 1 for above, below in pairwise(read) if below - above > usual)
    line = next(odd, breaks[0])
    text = lines[line - 1].strip()
    what = f"holds '{text[:30]}'" if text else "is blank"
    raise InputError(
        f"line {line} {what}, so a value is missing there or a second series starts. Mend the "
        "value, or keep one series. If neither is so, remove the line."
    )
