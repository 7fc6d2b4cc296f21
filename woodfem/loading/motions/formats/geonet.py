"""The V1A and V2A files of New Zealand's GeoNet: 26 header lines for each component."""

import re

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.text import (
    fixed_values,
    number,
    required,
    search,
)

NAME = "GeoNet"
_TITLE = re.compile(r"(?i)(un)?corrected accelerogram")
_TEXT_LINES = 16
_HEADER_LINES = 26


def matches(lines: list[str]) -> bool:
    return bool(_TITLE.match(lines[0])) and any(x.startswith("Component ") for x in lines[:16])


def _channel(lines: list[str], top: int) -> Channel:
    header = "\n".join(lines[top : top + _TEXT_LINES])
    count = int(required(number("Number of points", header), "the number of points"))
    step = number(r"(?:data at|intervals of)", header)
    # The text rounds the step to a millisecond, and the real header has one more digit.
    reals = fixed_values(lines, top + 22, 10, 10, 8)
    exact = float(reals[5]) if len(reals) > 5 else 0.0
    step = exact if step and abs(exact - step) < 6e-4 else required(step, "a time step")
    values = fixed_values(lines, top + _HEADER_LINES, count, 10, 8)
    values = values * (number("in units of", header) or 1.0)
    name = search(r"^Component +(\S+)", header) or ""
    peak = number(r"^Acceleration: +peak", header)
    return Channel(name, values, step, "mm/s2", count=count, peak=peak)


def read(lines: list[str]) -> list[Channel]:
    return [_channel(lines, top) for top, line in enumerate(lines) if _TITLE.match(line)]
