"""The nails of JIS A 5508 that the Japanese tables name, known by their dimensions."""

from woodfem.codes.facings import Fixing

# The diameter and the length, in mm. The sources are those of the catalogue's entries.
_SIZES = {
    "N50": (2.75, 50.0),
    "N65": (3.05, 65.0),
    "N75": (3.4, 75.0),
    "CN50": (2.87, 50.8),
    "CN65": (3.33, 63.5),
    "CN75": (3.76, 76.2),
    "GNF40": (2.34, 38.1),
}
# Assumed: a nail for gypsum board has a head of at least this diameter.
_GYPSUM_HEAD = 7.0


def nail_name(nail: Fixing) -> str | None:
    """The name of the nail that has these dimensions, if the tables name one."""
    for name, (diameter, length) in _SIZES.items():
        is_of_size = abs(diameter - nail.diameter) < 0.02 and abs(length - nail.length) < 1.5
        has_its_head = name != "GNF40" or nail.head >= _GYPSUM_HEAD
        if nail.is_common_nail and is_of_size and has_its_head:
            return name
    return None
