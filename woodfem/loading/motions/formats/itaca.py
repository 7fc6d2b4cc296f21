"""The earlier ASCII files of ITACA: a short header, then five values a line with no gaps."""

import re

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import (
    first_numbers,
    free_values,
    number,
    required,
    search,
)

NAME = "ITACA"


def matches(lines: list[str]) -> bool:
    header = "\n".join(lines[:15])
    labels = (r"^Time Increment \(s\) *:", r"^Number of Data *:", r"^Orientation *:")
    return all(re.search(label, header, re.MULTILINE) for label in labels)


def read(lines: list[str]) -> list[Channel]:
    start = first_numbers(lines)
    header = "\n".join(lines[:start])
    # The last line names the series, as in "Accelaration time series in m/s/s".
    said = read_statements(header.strip().rpartition("\n")[2])
    return [
        Channel(
            search(r"^Orientation *:(.*)", header) or "",
            free_values(lines, start),
            number(r"^Time Increment \(s\) *:", header),
            next(iter(said.units), None),
            said.quantity,
            int(required(number(r"^Number of Data *:", header), "the number of points")),
            number(r"^PGA \(m/s/s\) *:", header),
            "m/s2",
        )
    ]
