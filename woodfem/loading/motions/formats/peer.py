"""PEER AT2, and files that borrow its NPTS, DT line."""

import re

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import (
    NUMBER,
    first_numbers,
    free_values,
    numbers_in,
    required,
    search,
)

NAME = "PEER"
_COUNT_AND_STEP = re.compile(
    rf"(?i)NPTS\W*(\d+)\W+DT[ =:]*({NUMBER})(?![\d.]* ?ms)|^\s*(\d+)[ ,]+({NUMBER})[ ,]+NPTS\W+DT"
)


def _header(lines: list[str]) -> tuple[int, int, float] | None:
    """The first line of values, the count and the step."""
    for index, line in enumerate(lines[:40]):
        if match := _COUNT_AND_STEP.search(line):
            step = float((match[2] or match[4]).lower().replace("d", "e"))
            return first_numbers(lines, index + 1), int(match[1] or match[3]), step
    return None


def matches(lines: list[str]) -> bool:
    """Without the database's name, the line alone proves neither the unit nor the layout."""
    if not (header := _header(lines)):
        return False
    start, count, _ = header
    is_a_table = sum(bool(line.strip()) for line in lines[start:]) >= count and (
        len(numbers_in("".join(lines[start : start + 1])) or ()) > 1
    )
    is_peer = re.search(r"(?i)\bPEER\b|PACIFIC ENG|\bNGA\b", "\n".join(lines[:start]))
    return bool(is_peer) and not is_a_table


def read(lines: list[str]) -> list[Channel]:
    start, count, step = _header(lines) or (0, 0, 0.0)
    header = "\n".join(lines[:start])
    said = read_statements(header)
    values = free_values(lines, start)
    unit = search(r"units of ([\w/^*]+)", header) or next(iter(said.units), None)
    notes = [] if unit else ["The header names no unit, and PEER's is g."]
    if 0 < (spare := len(values) - count) < 8:  # The last line was filled up.
        values = values[:count]
        notes.append(f"{spare} values beyond the header's {count} are left out.")
    name = search(r",\s*([\w-]+)\s*(?:\(.*\))?\s*$", lines[1]) or ""
    step = required(step, "a time step")
    return [Channel(name, values, step, unit or "g", said.quantity, count, notes=notes)]
