"""The V1 files of Iran's BHRC. Channels follow each other: L, V and T."""

import re
from itertools import pairwise

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.text import first_numbers, free_values, number, required, search

NAME = "BHRC"
_TITLE = re.compile(r"\s*\* *VOL\dDS +FILE")
_NUMERIC_HEADER = 14
"""Seven lines of whole numbers and seven of decimals stand between the words and the values."""


def matches(lines: list[str]) -> bool:
    return any(map(_TITLE.match, lines[:5]))


def _channel(lines: list[str], top: int, end: int) -> Channel:
    counted = next((at for at in range(top, end) if "NO. OF POINTS" in lines[at]), top)
    start = min(first_numbers(lines, counted), end)
    header = "\n".join(lines[top:start])
    count = int(required(number(r"NO\. OF POINTS *=", header), "the number of points"))
    step = required(number("DURATION *=", header), "a duration") / count
    name = search(r"^\s*COMP +(\S+)", header) or ""
    azimuth = search(rf"Azimuth.*\b{re.escape(name[:1])} +(\d+)", header)
    return Channel(
        name,
        free_values(lines, start + _NUMERIC_HEADER, end),
        float(f"{step:.6g}"),
        search(r"UNITS ARE SECONDS AND +([\w/]+)", header),
        count=count,
        aliases=tuple(filter(None, [name[:1], azimuth])),
    )


def read(lines: list[str]) -> list[Channel]:
    tops = [index for index, line in enumerate(lines) if _TITLE.match(line)]
    if "VOL1" not in lines[tops[0]]:
        raise InputError("of BHRC's files only the V1 is read. Give that of the same record.")
    return [_channel(lines, top, end) for top, end in pairwise([*tops, len(lines)])]
