"""The SMC format of the USGS: 11 lines of text, 48 integers, 50 reals, comments, then values."""

import re
from dataclasses import replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.layouts import resampled
from woodfem.loading.motions.text import (
    fixed_values,
    numbers_in,
    required,
    search,
)

NAME = "USGS SMC"
_TITLE = re.compile(
    r"(?i)\s*(\d) +((un)?corrected accelerogram|velocity|displacement|response spectra|fourier)"
)
_QUANTITIES = {"3": "velocity", "4": "displacement", "5": "a spectrum", "6": "a spectrum"}
_NO_INTEGER = -32768
_NO_REAL = 1e38


def matches(lines: list[str]) -> bool:
    return bool(_TITLE.match(lines[0])) and len(numbers_in("".join(lines[11:12])) or ()) == 8


def read(lines: list[str]) -> list[Channel]:
    if quantity := _QUANTITIES.get(lines[0].strip()[0]):
        return [Channel("", np.zeros(0), quantity=quantity)]
    integers = fixed_values(lines, 11, 48, 8, 10)
    reals = fixed_values(lines, 17, 50, 5, 15)
    if len(integers) + len(reals) < 98:
        raise InputError("the header is cut short. Fetch the file again.")
    from_vertical, azimuth, _, comments, count = (int(each) for each in integers[12:17])
    count = int(required(count, "the number of points"))
    name = search(r"component *= *(\S+)", lines[5]) or (
        "" if azimuth == _NO_INTEGER else str(azimuth)
    )
    peak = max((abs(float(each)) for each in reals[[29, 31]] if each < _NO_REAL), default=None)
    values = fixed_values(lines, 27 + max(comments, 0), count, 8, 10)
    aliases = ("vertical",) if from_vertical in (0, 180) else ()
    channel = Channel(name, values, None, "cm/s2", count=count, peak=peak, aliases=aliases)
    if reals[1] < _NO_REAL:
        return [replace(channel, dt=1 / required(reals[1], "a sampling rate"))]
    if len(values) < count:
        return [channel]  # The check of its count refuses it.
    values, step, notes = resampled(values)
    return [replace(channel, values=values, dt=step, count=None, notes=notes)]
