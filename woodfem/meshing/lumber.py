"""The sizes of North American lumber."""

import re

from woodfem.core.errors import InputError

_INCH = 25.4
_NOMINAL = (2, 3, 4, 6, 8, 10, 12, 14)
NAME = re.compile(r"(?:([1-9])-)?(\d{1,2}) ?[x×] ?(\d{1,2})")
SOURCE = "Dry dressed sizes of the American Softwood Lumber Standard, PS 20, as commonly quoted."


def dressed(name: str) -> tuple[float, float]:
    """The section of "2x4" or "2-2x6" in mm. Pieces lie side by side along the first size."""
    match = NAME.fullmatch(name.strip().lower())
    if not match or any(int(size) not in _NOMINAL for size in match.groups()[1:]):
        raise InputError(
            f'\'{name}\' is no size of lumber. Write nominal inches, such as "2x4" or "2-2x6", or '
            "two sizes in mm, such as [45, 95]."
        )
    sizes = int(match[2]), int(match[3])
    first, second = (size - (0.75 if size >= 8 and min(sizes) <= 4 else 0.5) for size in sizes)
    return round(int(match[1] or 1) * first * _INCH, 2), round(second * _INCH, 2)
