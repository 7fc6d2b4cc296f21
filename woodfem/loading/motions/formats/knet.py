"""K-NET and KiK-net ASCII, of NIED: 17 header lines, then counts."""

from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.text import first_numbers, free_values, number, required, search

NAME = "K-NET"
# KiK-net numbers the channels in its borehole and then those at the surface.
_KIK_NET = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))


def matches(lines: list[str]) -> bool:
    return all(label in "\n".join(lines[:20]) for label in ("Sampling Freq(Hz)", "Scale Factor"))


def read(lines: list[str]) -> list[Channel]:
    start = first_numbers(lines)
    header = "\n".join(lines[:start])
    counts = free_values(lines, start)
    rate = required(number(r"Sampling Freq\(Hz\)", header), "a sampling frequency")
    full_scale = required(number("Scale Factor", header), "a scale factor")
    scale = full_scale / required(number(r"\(gal\)/", header), "a scale factor")
    if len(counts) < max(2, rate * ((number(r"Duration Time\(s\)", header) or 0) - 1)):
        raise InputError(f"there are only {len(counts)} points. The file is cut short.")
    name = search(r"^Dir\.[ \t]*(\S+)", header) or ""
    aliases = (_KIK_NET[name], _KIK_NET[name][:2]) if name in _KIK_NET else ()
    values = (counts - counts.mean()) * scale
    peak = number(r"Max\. Acc\. \(gal\)", header)
    return [Channel(name, values, 1 / rate, "gal", peak=peak, aliases=aliases)]
