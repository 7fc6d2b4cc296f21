"""The units in which results are shown. Files always hold N and mm."""

from dataclasses import dataclass

from woodfem.codes.damage import FEMA_356, YAMADA, DamageScale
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

    @property
    def is_american(self) -> bool:
        return self.length.name == "in"

    @property
    def plan(self) -> Unit:
        """For places in a building."""
        return Unit("ft", 12 * self.length.size) if self.is_american else self.length

    @property
    def damage(self) -> DamageScale:
        return FEMA_356 if self.is_american else YAMADA

    @property
    def drift_axis(self) -> Unit:
        return Unit("%", 0.01) if self.is_american else Unit("rad", 1.0)

    def drift(self, angle: float | None) -> str:
        """An angle in rad for a table: a fraction such as 1/120, or in US units a percentage."""
        if angle is None:
            return "-"
        if abs(angle) <= 1e-5:
            return "0"
        if self.is_american:
            return f"{100 * angle:#.3g} %" if abs(angle) >= 1e-3 else f"{100 * angle:.3f} %"
        return f"{'-' if angle < 0 else ''}1/{1 / abs(angle):.0f}"

    def angle(self, angle: float) -> str:
        """A drift with its unit."""
        return self.drift(angle) + ("" if self.is_american else " rad")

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
