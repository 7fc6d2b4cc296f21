"""Numbers in the lines of a motion file, which Fortran may have written with no gaps."""

import re
from collections.abc import Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.tabular.cells import part_at_minus

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"


def search(pattern: str, text: str) -> str | None:
    """The first group of a pattern, whatever its case."""
    match = re.search(pattern, text, re.IGNORECASE | re.MULTILINE)
    return match[1].strip() if match else None


def number(pattern: str, text: str) -> float | None:
    """The number that follows a pattern."""
    found = search(rf"{pattern}[ \t]*({NUMBER})", text)
    return None if found is None else float(found.lower().replace("d", "e"))


def required(value: float | None, what: str) -> float:
    if not value or not 0 < value < 1e12:
        raise InputError(f"the header does not give {what}. Fetch the file again, or mend it.")
    return value


def part_fused(line: str) -> str:
    """Puts a space before a minus sign that touches the number before it."""
    if re.fullmatch(r"[\d -]{30,}", line):  # Whole numbers, and too many of them for a date.
        return re.sub(r"(?<=\d)-", " -", line)
    return part_at_minus(line)


def numbers_in(line: str) -> list[float] | None:
    """None if the line holds anything but numbers."""
    words = part_fused(line.replace("−", "-")).replace(",", " ").lower().replace("d", "e").split()
    try:
        return None if "n" in line.lower() or "_" in line else [float(word) for word in words]
    except ValueError:
        return None


def first_numbers(lines: Sequence[str], start: int = 0) -> int:
    """The first line from `start` that holds numbers and nothing else."""
    return next((at for at in range(start, len(lines)) if numbers_in(lines[at])), len(lines))


def free_values(lines: Sequence[str], start: int, end: int | None = None) -> Floats:
    """The numbers in some lines, in reading order. Only a footer may hold words."""
    values: list[float] = []
    footer = None
    for index, line in enumerate(lines[start:end], start):
        found = numbers_in(line)
        if found is None:
            footer = index if footer is None else footer
        elif found and footer is not None:
            raise InputError(f"line {footer + 1} holds something other than numbers. Mend it.")
        else:
            values += found
    return np.array(values)


def fixed_values(lines: Sequence[str], start: int, count: int, across: int, width: int) -> Floats:
    """`count` numbers in fields of one width, `across` to a line. Fewer if it is cut short."""
    end = start + -(-count // across)
    try:
        values = [
            float(line[at : at + width].lower().replace("d", "e"))
            for line in map(str.rstrip, lines[start:end])
            for at in range(0, min(len(line), across * width), width)
        ]
        if len(values) >= count:
            return np.array(values[:count])
    except ValueError:
        pass
    return free_values(lines, start, end)[:count]  # An editor may have changed the spacing.


def fortran_format(text: str, default: tuple[int, int]) -> tuple[int, int]:
    """The fields to a line and their width, from a format such as (8F10.5)."""
    match = re.search(r"(?i)\(\s*([1-9]\d*)?\s*[fegi]([1-9]\d*)", text)
    return (int(match[1] or 1), int(match[2])) if match else default


def columns_of(lines: Sequence[str], start: int, width: int) -> Floats:
    """The columns of the rows from `start`, each of which must have `width` numbers."""
    values = free_values(lines, start)
    if len(values) != width * sum(bool(line.strip(" ,\t")) for line in lines[start:]):
        for index in range(start, len(lines)):
            if (found := numbers_in(lines[index])) and len(found) != width:
                raise InputError(f"line {index + 1} has {len(found)} values, not {width}. Mend it.")
    return values.reshape(-1, width).T
