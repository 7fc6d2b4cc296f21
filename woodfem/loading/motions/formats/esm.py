"""The DYNA ASCII files of ESM, and of ITACA and AFAD today: KEY: value, then one value a line."""

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.statements import read_statements
from woodfem.loading.motions.text import first_numbers, free_values, number, search

NAME = "ESM"
_QUANTITIES = {"ACCELERATION": "acceleration", "VELOCITY": "velocity"}
_QUANTITIES |= {"DISPLACEMENT": "displacement"}


def matches(lines: list[str]) -> bool:
    return {"SAMPLING_INTERVAL_S", "NDATA"} <= {line.partition(":")[0] for line in lines[:100]}


def read(lines: list[str]) -> list[Channel]:
    start = first_numbers(lines)
    header = "\n".join(lines[:start])
    unit = search(r"^UNITS:(.*)", header)
    kind = search(r"^DATA_TYPE:(.*)", header) or ""
    quantity = read_statements(f"{kind}\nunits: {unit}").quantity
    if kind and quantity == "acceleration":
        quantity = _QUANTITIES.get(
            kind.upper(), "a spectrum" if "SPEC" in kind.upper() else quantity
        )
    return [
        Channel(
            search(r"^STREAM:(.*)", header) or "",
            free_values(lines, start),
            number(r"^SAMPLING_INTERVAL_S:", header),
            unit or None,
            quantity,
            int(number(r"^NDATA:", header) or 0) or None,
            number(r"^PGA_CM/S\^2:", header),
            "cm/s2",
        )
    ]
