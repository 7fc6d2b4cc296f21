"""Mexico's Archivo Estándar de Aceleración, version 2: labelled lines, and a column a channel."""

import re

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import columns_of, first_numbers, numbers_in, required, search

NAME = "ASA"
_TITLE = re.compile(r"(?i)\s*ARCHIVO EST.NDAR DE ACELERACI.N")
_DATA = re.compile(r"(?i)\s*DATOS DE ACELERACI.N")


def matches(lines: list[str]) -> bool:
    return any(map(_TITLE.match, lines[:30]))


def _listed(label: str, header: str) -> list[str]:
    """One entry for each channel. Channels 1 to 6 have a line, and 7 to 12 another."""
    found = re.findall(rf"(?im)^\s*{label}[^:\n]*:[ \t]*/(.*)", header)
    return [entry.strip() for line in found for entry in line.strip(" /").split("/")]


def _figure(label: str, header: str, channel: int) -> float | None:
    entry = "".join(_listed(label, header)[channel : channel + 1])
    return next(iter(numbers_in(entry) or ()), None)


def read(lines: list[str]) -> list[Channel]:
    title = next((index for index, line in enumerate(lines) if _DATA.match(line)), None)
    header = "\n".join(lines[:title])
    names = _listed("ORIENTACI.N", header)
    start = first_numbers(lines, title or 0)
    if title is None or start == len(lines):
        raise InputError("it has no values under DATOS DE ACELERACION. The file is cut short.")
    if not names:
        raise InputError("the header does not give the ORIENTACION of its channels. Mend it.")
    said = read_statements(search(r"^\s*(UNIDADES.*)", header) or "")
    channels = []
    for index, values in enumerate(columns_of(lines, start, len(names))):
        rate = _figure(r"VEL\. DE MUESTREO", header, index)
        stated_step = _figure("INTERVALO DE MUESTREO", header, index)
        # The step may be rounded, as 1/256 s is.
        step = 1 / rate if rate else required(stated_step, "a time step")
        if stated_step and abs(stated_step / step - 1) > 0.03:
            raise InputError(
                f"the header gives {rate:g} samples a second, and a step of {stated_step:g} s. "
                "Mend one of them."
            )
        count = int(_figure(r"NUM\. TOTAL DE MUESTRAS", header, index) or 0)
        notes = []
        if count and 0 < (spare := len(values) - count) < 8:  # The last row is written again.
            values = values[:count]
            notes.append(f"{spare} values beyond the header's {count} are left out.")
        channels.append(
            Channel(
                names[index],
                values,
                step,
                next(iter(said.units), None),
                said.quantity,
                count or None,
                peak=_figure(r"ACEL\. MAX\. ?\(Gal\)", header, index),
                peak_unit="gal",
                aliases=(str(index + 1), f"canal {index + 1}"),
                notes=notes,
            )
        )
    return channels
