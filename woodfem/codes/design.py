"""What a design by a standard gives: a capacity, and the steps that lead to it."""

from dataclasses import asdict, dataclass, field
from typing import Any

from woodfem.core.errors import InputError

PER_LENGTH = "N/mm of wall"
"""The unit of a shear flow, which is shown as kN/m or plf and never as a stiffness."""


class OutOfScopeError(InputError):
    """The structure is sound input, but the method does not cover it."""


@dataclass(frozen=True)
class Step:
    """One line of a design calculation."""

    what: str
    """The quantity, in words."""
    clause: str
    """The place in the code that gives it."""
    value: float
    """Its value, in `unit`."""
    unit: str = ""
    """The unit, which is empty for a ratio."""


@dataclass(frozen=True)
class Design:
    """A code's values, in N and mm. They are not mean values, as those of a simulation are."""

    standard: str
    """The name of the code."""
    method: str
    """The method of that code which was used."""
    capacity: float
    """The lateral capacity, in N."""
    basis: str
    """What the capacity is: "nominal", "characteristic" or "allowable"."""
    deflection: float
    """The deflection under `deflection_force`, in mm."""
    deflection_force: float
    """The force under which `deflection` is given, in N."""
    steps: list[Step]
    """The calculation, line by line."""
    notes: list[str] = field(default_factory=list)
    """What was assumed or left out."""

    def summary(self) -> dict[str, Any]:
        """As `woodfem design --json` prints it."""
        return {
            "standard": self.standard,
            "method": self.method,
            "capacity_N": self.capacity,
            "basis": self.basis,
            "deflection_mm": self.deflection,
            "deflection_at_N": self.deflection_force,
            "steps": [asdict(step) for step in self.steps],
            "notes": list(dict.fromkeys(self.notes)),
        }
