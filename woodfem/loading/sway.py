"""A lateral displacement, given as a length or as a drift."""

import unicodedata
from typing import Annotated, Any

from pydantic import BeforeValidator

from woodfem.core.errors import InputError
from woodfem.core.units import convert, factor, split_quantity


def _parse(value: Any) -> float | str:
    if isinstance(value, str):
        number, unit = split_quantity(value)
        if unit == "" and "/" in unicodedata.normalize("NFKC", value):
            return f"{number!r} rad"
        if scale := factor(unit, "rad"):
            return f"{convert(number * scale, 'rad')!r} rad"
        if unit and factor(unit, "mm") is None:
            raise InputError(
                f"'{value}' is neither a length nor a drift. Write it like "
                '"25 mm", "1 in", "1/120 rad" or "2 %".'
            )
    return convert(value, "mm")


# A drift stays text until the height is known.
Sway = Annotated[float | str, BeforeValidator(_parse)]


def millimetres(sway: float | str, height: float) -> float:
    return float(sway.removesuffix(" rad")) * height if isinstance(sway, str) else sway
