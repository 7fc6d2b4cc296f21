"""Quantities as engineers write them, converted to N, mm, s and rad."""

import functools
import re
import unicodedata
from dataclasses import dataclass
from numbers import Real
from typing import Annotated, Any, cast

from pydantic import AfterValidator, BeforeValidator, Field

from woodfem.core.errors import InputError

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"([-+]?)(?:(\d+) +(?=\d+/))?({_NUMBER})(?: */ *({_NUMBER}))? *(.*)")
_UNIT = re.compile(r"[^\W\d]+(?:\^?[234])?(?: *[*/. ] *[^\W\d]+(?:\^?[234])?)*|%")
# pint reads lb as a mass and P as poise; on a timber drawing they are a force and 910 mm.
_TRADE_WORDS = {"lb": "lbf", "lbs": "lbf", "kips": "kip", "P": "ken_half", "KN": "kN"}
_TRADE_WORDS |= {"g": "standard_gravity", "gal": "galileo", "kine": "(cm/s)"}
_TRADE_WORDS |= {"kNm": "(kN*m)", "Nm": "(N*m)", "Nmm": "(N*mm)", "kNmm": "(kN*mm)"}
_TRADE_WORDS |= {"plf": "(lbf/ft)", "klf": "(kip/ft)", "pli": "(lbf/inch)"}
_TRADE_WORDS |= {"psf": "(lbf/ft/ft)", "ksf": "(kip/ft/ft)"}
_FEET_AND_INCHES = re.compile(
    rf"([-+]?)({_NUMBER}) *(?:ft\.?|feet|foot|['′’])"
    r" *-? *([\d.][\d./ -]*?) *(?:in\.?|inch(?:es)?|[\"”]|′′|'')"
)
# Each measures something different, so none can be turned into another.
_BASE_UNITS = ("mm", "rad", "N", "N*mm")
# Standard gravity in mm/s².
GRAVITY = 9806.65

EXAMPLES = {
    "mm": ("a length", "mm, m, in or ft"),
    "N": ("a force", "N, kN, kgf, tf or lbf"),
    "MPa": ("a stress", "MPa, GPa, kgf/cm2, psi or psf"),
    "N/mm": ("a force per length", "N/mm, kN/m, kgf/cm, lbf/in or plf"),
    "N/mm^3": ("a bearing modulus", "N/mm3"),
    "mm^2": ("an area", "mm2, cm2 or in2"),
    "mm/s": ("a velocity", "cm/s, m/s or in/s"),
    "mm/s^2": ("an acceleration", "g, gal or m/s2"),
    "s": ("a time", "s or min"),
    "rad": ("an angle", "rad, deg or %"),
    "N*mm": ("a moment", "N*mm, kN*m or kgf*cm"),
    "N*mm/rad": ("a rotational stiffness", "N*mm/rad or kN*m/rad"),
}


@functools.cache
def _registry() -> Any:
    import pint  # Slow to load, and most files hold bare numbers.

    registry: Any = pint.UnitRegistry()
    registry.define("ken_half = 910 * mm")
    return registry


@functools.cache
def factor(unit: str, target: str) -> float | None:
    """How many `target` make one `unit`, or None if it is unknown or measures something else."""
    if unit in _BASE_UNITS and target in _BASE_UNITS:
        return 1.0 if unit == target else None
    if not _UNIT.fullmatch(unit):
        return None
    spelled = re.sub(r"[^\W\d]+", lambda word: _TRADE_WORDS.get(word[0], word[0]), unit)
    spelled = re.sub(r"\^?([234])", r"**\1", spelled).replace(".", "*")
    try:
        size = _registry().Quantity(1.0, spelled).to(target).magnitude
    except Exception:  # pint's parser raises many unrelated types.
        return None
    return float(f"{size:.15g}")  # An inch is 25.4 mm, not 25.400000000000002.


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit in text such as "8 ft", "1/120 rad" or "8 ft 1 1/2 in"."""
    spaced = re.sub("(?<=\\d)(?=[¼-¾⅐-⅞])", " ", text)  # Or 1½ would become 11/2.
    plain = unicodedata.normalize("NFKC", spaced).replace("−", "-").replace("·", "*").strip()
    if re.search(r"\d,\d", plain):
        raise InputError(f"'{text}' has a comma in its number. Write 9.5 or 2440, with no comma.")
    plain = plain.replace("⁄", "/")
    if mixed := _FEET_AND_INCHES.fullmatch(plain):
        inches, rest = split_quantity(mixed[3].replace("-", " "))
        if not rest:
            feet = float(mixed[2]) + inches * (factor("in", "ft") or 0)
            return (-feet if mixed[1] == "-" else feet), "ft"
    match = _QUANTITY.fullmatch(plain)
    if not match or (match[4] and float(match[4]) == 0):
        raise InputError(f"'{text}' is not a number with a unit. Write it like \"8.28 kN\".")
    sign, whole, numerator, denominator, unit = match.groups()
    number = float(whole or 0) + float(numerator) / float(denominator or 1)
    return (-number if sign == "-" else number), unit


def convert(value: object, target: str) -> float:
    """A bare number, taken to be in `target` already, or a string with its own unit."""
    kind, examples = EXAMPLES[target]
    if isinstance(value, str):
        number, unit = split_quantity(value)
        scale = factor(unit, target) if unit else 1.0
        if scale is None:
            raise InputError(f"'{value}' is not {kind}. Give one number and a unit: {examples}.")
        value = number * scale
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise InputError(f"expected {kind}, as a number in {target} or a string with its unit.")
    if not -1e20 < cast(float, value) < 1e20:
        raise InputError(f"this is too large for {kind}. Check the number and its unit.")
    return float(value)


@dataclass(frozen=True)
class In:
    """Converts a field to the unit that it names."""

    unit: str

    def __call__(self, value: object) -> float:
        return convert(value, self.unit)


def _plausible_modulus(modulus: float) -> float:
    if modulus < 20:
        raise InputError(
            f"{modulus:g} MPa is too soft for a building material. A bare number is in MPa; "
            f'if you meant GPa, write "{modulus:g} GPa".'
        )
    return modulus


Length = Annotated[float, BeforeValidator(In("mm"))]
Size = Annotated[Length, Field(gt=0)]
Clearance = Annotated[Length, Field(ge=0)]
Area = Annotated[float, BeforeValidator(In("mm^2")), Field(gt=0)]
Force = Annotated[float, BeforeValidator(In("N"))]
Load = Annotated[Force, Field(ge=0)]
ForcePerLength = Annotated[float, BeforeValidator(In("N/mm")), Field(ge=0)]
Stress = Annotated[float, BeforeValidator(In("MPa")), Field(gt=0)]
Modulus = Annotated[Stress, AfterValidator(_plausible_modulus)]
BearingModulus = Annotated[float, BeforeValidator(In("N/mm^3")), Field(gt=0)]
Duration = Annotated[float, BeforeValidator(In("s")), Field(gt=0)]
Ratio = Annotated[float, Field(strict=True)]
