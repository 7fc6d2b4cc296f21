"""The two pieces that a fastener joins."""

from collections.abc import Iterator
from typing import NamedTuple

from woodfem.codes.eurocode import fasteners as eurocode

# The formulas for boards have no density in them. They are taken to hold at these, and to grow in
# proportion, as those for timber and plywood do.
_BOARD_DENSITY = {"OSB": 550.0, "particleboard": 650.0, "MDF": 650.0, "gypsum": 680.0}
# What the joints that were fitted cover.
_RANGES = {
    "diameter": (1.9, 3.8, "mm"),
    "thickness under the head": (7.9, 28.0, "mm"),
    "density of the timber": (380.0, 530.0, "kg/m³"),
    "penetration": (9.0, 18.0, "diameters"),
}


class FastenedPiece(NamedTuple):
    family: str
    """One of the families of sheet, or "timber" or "steel"."""
    length: float
    """Of the fastener within it."""
    density: float

    def side(self, diameter: float) -> eurocode.Side:
        """With its mean embedment strength."""
        if self.family == "gypsum":  # Assumed: the rule commonly quoted from the German annex.
            strength = 3.9 * diameter**-0.6 * self.length**0.7
        else:
            family = "particleboard" if self.family == "MDF" else self.family
            strength = eurocode.embedment(family, diameter, self.length, self.density)
        scale = self.density / _BOARD_DENSITY.get(self.family, self.density)
        return eurocode.Side(self.length, strength * scale)

    def pull_through(self, head: float) -> float:
        """Gypsum is taken to hold no head."""
        if self.family in ("steel", "gypsum"):
            return float("inf") if self.family == "steel" else 0.0
        return eurocode.pull_through(head, self.density)


def beyond_the_data(diameter: float, head: FastenedPiece, point: FastenedPiece) -> Iterator[str]:
    values = diameter, head.length, point.density, point.length / diameter
    for (name, (low, high, unit)), value in zip(_RANGES.items(), values, strict=True):
        is_steel = head.family == "steel" and name.startswith("thickness")
        if is_steel:
            yield "it is under a steel plate"
        elif not low <= round(value, 1) <= high:
            yield f"the {name} is {value:.3g} {unit}, not {low:g} to {high:g}"
