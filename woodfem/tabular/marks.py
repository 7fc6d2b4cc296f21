"""The numbers that a logger writes in place of a reading that is out of its range."""

import re

import numpy as np
from numpy.typing import NDArray

from woodfem.core.arrays import Floats

_FULL_SCALE = {32767, 32768, 65535, 8388607, 8388608, 2147483647, 2147483648}


def _looks_like_a_mark(size: float) -> bool:
    digits = f"{size:.12e}".partition("e")[0].replace(".", "").rstrip("0")
    return (
        size >= 1e20 or size in _FULL_SCALE or (size > 99 and bool(re.fullmatch("9{3,}", digits)))
    )


def over_range(values: Floats) -> NDArray[np.bool_]:
    """Which values are marks such as 99999 or 9.9E37, and stand far from the readings by them."""
    sizes = np.abs(values)
    jumps = np.abs(np.diff(values))
    edges = np.flatnonzero(jumps > 0.4 * np.maximum(sizes[1:], sizes[:-1]))
    beside = np.unique(np.r_[sizes[edges], sizes[edges + 1]])
    marks = np.isin(sizes, [size for size in beside[beside > 99] if _looks_like_a_mark(size)])
    marks |= sizes >= 1e20
    if not marks.any() or marks.all():
        return marks & (sizes >= 1e20)
    # One within the range of the readings is a mark only where they are otherwise smooth.
    usual_jump = jumps[~marks[1:] & ~marks[:-1]].max(initial=0)
    gap = np.abs(values - np.interp(np.arange(len(values)), np.flatnonzero(~marks), values[~marks]))
    return np.asarray(marks & ((sizes > 1.5 * sizes[~marks].max()) | (gap > 3 * usual_jump)))
