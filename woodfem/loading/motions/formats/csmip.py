"""The V1 and V2 files of CSMIP and CESMD. Channels follow each other."""

import re
from itertools import pairwise

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.layouts import resampled
from woodfem.loading.motions.text import (
    fixed_values,
    fortran_format,
    number,
    required,
    search,
)

NAME = "CSMIP"
_TITLE = re.compile(r"(?i)\s*((un)?corrected accelerogram|response and fourier)")
_SERIES = re.compile(r"(?i)\s*(\d+) +(?:points of accel data equally|accelerogram points at)")


def matches(lines: list[str]) -> bool:
    has_channel = re.search(r"(?i)\bchan +\d+:", "\n".join(lines[:30]))
    return bool(has_channel) and any(map(_TITLE.match, lines[:3]))


def _names(header: str) -> tuple[str, tuple[str, str]]:
    """The direction, and the number as another name."""
    named = re.findall(r"(?im)^\s*chan +(\d+): *(\S+(?: deg)?)", header)
    channel, name = named[-1] if named else ("", "")
    return name, (channel, f"chan {channel}")


def _even(lines: list[str], at: int, count: int) -> Channel:
    header = "\n".join(lines[:at])
    line = lines[at]
    step = number("spaced at", line) or 1 / required(number("points at", line), "a time step")
    unit = search(r"(?:\bin units of|units:|\bin) +([\w/]+)", line)
    # Older files do not state their format. A V1 file has narrower fields.
    layout = fortran_format(line, (8, 9 if (unit or "").lower() == "g" else 10))
    name, aliases = _names(header)
    peak = number(r"peak acceleration *=", header)
    values = fixed_values(lines, at + 1, count, *layout)
    return Channel(name, values, step, unit, count=count, peak=peak, aliases=aliases)


def _from_film(lines: list[str]) -> Channel:
    """An old V1 channel, which has pairs of time and value below 27 lines of header."""
    header = "\n".join(lines[:13])
    count = int(required(number(r"no\. of points *=", header), "the number of points"))
    pairs = fixed_values(lines, 27, 2 * count, 10, 7)
    if len(pairs) < 2 * count:
        raise InputError(f"the header promises {count} points, and the file is cut short.")
    values, step, notes = resampled(pairs)
    unit = search(r"are sec and +([\w/]+)", header)
    peak = number(r"max *=", header)
    name, aliases = _names(header)
    return Channel(name, values, step, unit, peak=peak, peak_unit="g", aliases=aliases, notes=notes)


def _channel(lines: list[str]) -> Channel:
    for index, line in enumerate(lines[:100]):
        if match := _SERIES.match(line):
            return _even(lines, index, int(match[1]))
    return _from_film(lines)


def read(lines: list[str]) -> list[Channel]:
    if "".join(lines[:3]).lower().lstrip().startswith("response"):
        raise InputError("this V3 file holds spectra. Give the V2 file of the same record.")
    titles = [index for index, line in enumerate(lines) if _TITLE.match(line)]
    # A V2 header quotes the title of its V1 file on its second line.
    tops = [index for index in titles if index - 1 not in titles]
    return [_channel(lines[top:end]) for top, end in pairwise([*tops, len(lines)])]
