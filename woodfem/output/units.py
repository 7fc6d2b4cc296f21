"""The units in which results are shown. Files always hold N and mm."""

from dataclasses import dataclass

from woodfem.core.errors import InputError, suggest
from woodfem.core.units import KILOGRAM_FORCE, POUND


@dataclass(frozen=True)
class Unit:
    name: str
    size: float
    """In N and mm."""

    def number(self, value: float) -> str:
        shown = value / self.size + 0.0
        digits = (
            0 if abs(shown) >= 1000 else 1 if abs(shown) >= 100 else 2 if abs(shown) >= 1 else 3
        )
        return f"{round(shown, digits) + 0.0:.{digits}f}"

    def __call__(self, value: float) -> str:
        return f"{self.number(value)} {self.name}"


@dataclass(frozen=True)
class Units:
    length: Unit
    force: Unit
    moment: Unit
    energy: Unit
    stiffness: Unit


_SYSTEMS = {
    "si": (("mm", 1), ("kN", 1e3), ("kN·m", 1e6), ("J", 1e3), ("kN/mm", 1e3)),
    "us": (
        ("in", 25.4),
        ("kip", 1e3 * POUND),
        ("kip·ft", 304_800 * POUND),
        ("lbf·in", 25.4 * POUND),
        ("kip/in", 1e3 * POUND / 25.4),
    ),
    "kgf": (
        ("cm", 10),
        ("kgf", KILOGRAM_FORCE),
        ("kgf·m", 1e3 * KILOGRAM_FORCE),
        ("kgf·cm", 10 * KILOGRAM_FORCE),
        ("kgf/cm", KILOGRAM_FORCE / 10),
    ),
}


def unit_system(name: str) -> Units:
    if name.lower() not in _SYSTEMS:
        raise InputError(f"'{name}' is not known. {suggest(name, _SYSTEMS)}", "--units")
    return Units(*(Unit(*each) for each in _SYSTEMS[name.lower()]))
