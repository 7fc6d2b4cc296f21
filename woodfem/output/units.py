"""The units in which results are shown. Files always hold N and mm."""

from dataclasses import dataclass

from woodfem.core.errors import InputError, suggest
from woodfem.core.units import factor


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
    velocity: Unit
    acceleration: Unit

    @property
    def per_length(self) -> Unit:
        """For a force along a wall."""
        name = {"kip": "plf", "kgf": "kgf/m"}.get(self.force.name)
        return Unit(name, factor(name, "N/mm") or 0.0) if name else Unit("kN/m", 1.0)

    def show(self, value: float | None, unit: str) -> tuple[float | None, str]:
        """A value and its unit as this system shows them. Other kinds of unit pass unchanged."""
        for kind, base in _BASES.items():
            if kind != "energy" and (size := factor(unit, base)):
                shown: Unit = getattr(self, kind)
                return (None if value is None else value * size / shown.size), shown.name
        return value, unit


_BASES = {"length": "mm", "force": "N", "moment": "N*mm", "energy": "N*mm", "stiffness": "N/mm"}
_BASES |= {"velocity": "mm/s", "acceleration": "mm/s^2"}
_SYSTEMS = {
    "si": ("mm", "kN", "kN·m", "J", "kN/mm", "m/s", "m/s²"),
    "us": ("in", "kip", "kip·ft", "lbf·in", "kip/in", "in/s", "g"),
    "kgf": ("cm", "kgf", "kgf·m", "kgf·cm", "kgf/cm", "cm/s", "gal"),
}
# SI differs from N and mm only by powers of ten, so a small run need not wait for pint to load.
_SI_POWERS = (0, 3, 6, 3, 3, 3, 3)


def unit_system(name: str) -> Units:
    """The units of "si", "us" or "kgf"."""
    if name.lower() not in _SYSTEMS:
        raise InputError(f"'{name}' is not known. {suggest(name, _SYSTEMS)}", "--units")
    names = _SYSTEMS[name.lower()]
    if name.lower() == "si":
        return Units(*map(Unit, names, (10.0**power for power in _SI_POWERS)))
    sizes = map(factor, (each.replace("·", "*") for each in names), _BASES.values())
    return Units(*(Unit(each, size or 0.0) for each, size in zip(names, sizes, strict=True)))
