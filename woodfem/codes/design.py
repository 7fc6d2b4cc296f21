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
    what: str
    clause: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Design:
    """A code's values, in N and mm. They are not mean values, as those of a simulation are."""

    standard: str
    method: str
    capacity: float
    basis: str
    """What the capacity is: "nominal", "characteristic" or "allowable"."""
    deflection: float
    deflection_force: float
    """The force under which `deflection` is given."""
    steps: list[Step]
    notes: list[str] = field(default_factory=list)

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
