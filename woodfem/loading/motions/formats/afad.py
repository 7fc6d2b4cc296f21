"""The text files of Türkiye's national network (AFAD): three components side by side, in gal."""

import re

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.text import (
    columns_of,
    number,
    search,
)

NAME = "AFAD"
_NAMES = re.compile(r"\s*((N-S|E-W|U-D)\s*){3}")


def matches(lines: list[str]) -> bool:
    return any(map(_NAMES.fullmatch, lines[:30])) and "PGA VALUES" in "".join(lines[:30])


def read(lines: list[str]) -> list[Channel]:
    at = next(index for index, line in enumerate(lines) if _NAMES.fullmatch(line))
    header = "\n".join(lines[:at])
    step = number(r"SAMPLING INTERVAL \(sec\)\s*:", header)
    count = int(number(r"OF DATA\s*:", header) or 0) or None
    unit = search(r"PGA VALUES \((.*?)\)", header)
    return [
        Channel(name, values, step, unit, count=count, peak=number(rf"\({name}\)", header))
        for name, values in zip(
            re.findall(r"\w-\w", lines[at]), columns_of(lines, at + 1, 3), strict=True
        )
    ]
