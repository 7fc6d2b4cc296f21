"""The CSV files of the Japan Meteorological Agency: NS, EW and UD side by side."""

import re

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import (
    columns_of,
    number,
    required,
    search,
)

NAME = "JMA"


def _names_line(lines: list[str]) -> int | None:
    names = re.compile(r"\s*NS\s*,\s*EW\s*,\s*UD")
    return next((index for index, line in enumerate(lines[:12]) if names.match(line)), None)


def matches(lines: list[str]) -> bool:
    return _names_line(lines) is not None and "SAMPLING RATE" in "".join(lines[:12]).upper()


def read(lines: list[str]) -> list[Channel]:
    start = (_names_line(lines) or 0) + 1
    header = "\n".join(lines[:start])
    step = 1 / required(number(r"SAMPLING RATE\s*=", header), "a sampling rate")
    said = read_statements(search(r"^(\s*UNIT.*)", header) or "")
    unit = next(iter(said.units), "gal")
    columns = zip(("NS", "EW", "UD"), columns_of(lines, start, 3), strict=True)
    return [Channel(name, values, step, unit, said.quantity) for name, values in columns]
