"""COSMOS strong-motion data format 1.20 (V1c and V2c). Series follow each other."""

import re

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import (
    fixed_values,
    fortran_format,
    number,
    required,
    search,
)

NAME = "COSMOS"
_TITLE = re.compile(r"(?i)\(Format v0?1\.\d+ with +\d+ text lines\)")
_SERIES = re.compile(r"(?i)\s*(\d+) +(.*?)\bpts\b.*units *= *([^\s(,]+)")
_ORIENTATIONS = {400: "Up", 401: "Down", 402: "Vertical", 500: "Radial", 501: "Transverse"}
_ORIENTATIONS |= {600: "Longitudinal", 601: "Tangential", 700: "H1", 701: "H2"}
# Places in the integer and real headers, counted from 1 as the format does.
_AZIMUTH = 54
_RAW_STEP_S = 34
_STEP_MS = 62
_PEAK = 64
_UNKNOWN = -999


def matches(lines: list[str]) -> bool:
    return any(map(_TITLE.search, lines[:3]))


def _header(lines: list[str], top: int, end: int, kind: str) -> dict[int, float]:
    """The values that are known, by their place."""
    for index in range(top, end):
        if count := search(rf"^\s*(\d+) +{kind}[- ]header values", lines[index]):
            layout = fortran_format(lines[index].rpartition("=")[2], (10, 8))
            values = fixed_values(lines, index + 1, int(count), *layout).tolist()
            return {place: value for place, value in enumerate(values, 1) if value != _UNKNOWN}
    raise InputError(f"the {kind} header after line {top + 1} is missing. Fetch the file again.")


def _channel(lines: list[str], top: int, at: int, series: re.Match[str], place: int) -> Channel:
    integers, reals = (_header(lines, top, at, kind) for kind in ("integer", "real"))
    count = int(series[1])
    words = series[2].lower()
    unit = series[3]
    quantity = "raw counts" if "count" in unit.lower() else read_statements(words).quantity
    step = reals.get(_STEP_MS, 0) / 1000 or required(reals.get(_RAW_STEP_S), "a time step")
    if (length := number("approx", lines[at])) and abs(count * step - length) > 1 + 0.02 * length:
        raise InputError(
            f"{count} points {step:g} s apart do not last {length:g} s. Mend the header."
        )
    header = "\n".join(lines[top:at])
    code = search(r"<SCNL> *\w+\.(\w+)", header)
    azimuth = int(integers.get(_AZIMUTH, -1))
    name = str(azimuth) if 0 <= azimuth <= 360 else _ORIENTATIONS.get(azimuth, code or str(place))
    aliases = (search(r"^Sta Chan? *(\d+):", header) or str(place), code or name)
    values = fixed_values(
        lines, at + 1, count, *fortran_format(lines[at].rpartition("=")[2], (8, 10))
    )
    return Channel(name, values, step, unit, quantity, count, reals.get(_PEAK), aliases=aliases)


def read(lines: list[str]) -> list[Channel]:
    channels: list[Channel] = []
    top = 0
    for index, line in enumerate(lines):
        if "ormat" in line and _TITLE.search(line):
            top = index
        elif "pts" in line and (series := _SERIES.match(line)):
            place = 1 + sum(each.quantity == "acceleration" for each in channels)
            channels.append(_channel(lines, top, index, series, place))
    if not channels:
        raise InputError("it holds no time series. Give the V2c file of accelerations.")
    return channels
