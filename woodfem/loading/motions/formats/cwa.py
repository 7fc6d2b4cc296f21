"""The text files of Taiwan's Central Weather Administration: time, then U, N and E."""

import re

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.layouts import step_of
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import (
    NUMBER,
    columns_of,
    first_numbers,
    number,
    required,
    search,
)

NAME = "CWA"


def matches(lines: list[str]) -> bool:
    return any(line.startswith("#DataSequence") for line in lines[:60])


def read(lines: list[str]) -> list[Channel]:
    start = first_numbers(lines)
    header = "\n".join(lines[:start])
    sequence = search(r"^#DataSequence:\s*Time(.*)", header) or ""
    names = re.findall(r"[A-Za-z]\w*", sequence)
    times, *columns = columns_of(lines, start, len(names) + 1)
    if not names or len(times) < 3:
        raise InputError("it must hold rows of time and acceleration, as #DataSequence names them.")
    rate = required(number(r"#SampleRate\(Hz\):", header), "a sample rate")
    if abs(step_of(times, 1 / rate) * rate - 1) > 1e-3:
        raise InputError(f"the times do not agree with the header's {rate:g} Hz. Mend one of them.")
    if len(times) < rate * ((length := number(r"#RecordLength\(sec\):", header) or 0) - 1):
        raise InputError(f"the header promises {length:g} s, and the file is cut short.")
    unit = search(r"^#AmplitudeUnit:\s*([\w/^]+)", header)
    quantity = read_statements(f"units: {unit}").quantity
    channels = []
    for name, values in zip(names, columns, strict=True):
        ends = re.findall(NUMBER, search(rf"^#AmplitudeMAX\. {name}:(.*)", header) or "")
        peak = max((abs(float(end)) for end in ends), default=None)
        channels.append(Channel(name, values, 1 / rate, unit, quantity, peak=peak))
    return channels
