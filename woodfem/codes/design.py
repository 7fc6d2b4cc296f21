"""What a design by a standard gives: a capacity, and the steps that lead to it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from woodfem.codes.verdicts import FAIL, NOT_COVERED, worst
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
class Reason:
    """Why a design does not pass."""

    verdict: str
    """This is "fail" for a condition that is broken, or "not covered" for one that is unknown."""
    text: str
    """The condition, and what to do about it."""


@dataclass
class Findings:
    """What a method has to say about a wall, gathered as it goes."""

    notes: list[str] = field(default_factory=list)
    reasons: list[Reason] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def fail(self, text: str) -> None:
        self.reasons.append(Reason(FAIL, text))

    def withhold(self, text: str) -> None:
        self.reasons.append(Reason(NOT_COVERED, text))

    def extend(self, other: "Findings") -> None:
        self.notes += other.notes
        self.reasons += other.reasons

    def ranked_reasons(self) -> list[Reason]:
        """Each once, and the failures first."""
        return sorted(dict.fromkeys(self.reasons), key=lambda reason: reason.verdict != FAIL)

    def every_note(self) -> list[str]:
        """Each once, and the texts of the reasons first."""
        return list(dict.fromkeys([*(each.text for each in self.ranked_reasons()), *self.notes]))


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
    """The texts of the `reasons`, and then what was assumed or left out."""
    reasons: list[Reason] = field(default_factory=list)
    """Each condition of the method that the wall is not shown to meet."""
    not_checked: Sequence[str] = ()
    """What a pass says nothing about."""
    second_hand: Sequence[str] = ()
    """The clauses that were read in other programs or their notes, and not in the code."""
    from_memory: Sequence[str] = ()
    """The clauses that could not be checked against any source."""

    @property
    def verdict(self) -> str:
        """Whether the wall is shown to meet the conditions on which its capacity rests: "pass",
        "fail" or "not covered". No load is set against the capacity."""
        return worst(reason.verdict for reason in self.reasons)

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
            "notes": list(self.notes),
            "verdict": self.verdict,
            "reasons": [asdict(reason) for reason in self.reasons],
            "not_checked": list(self.not_checked),
            "second_hand": list(self.second_hand),
            "from_memory": list(self.from_memory),
        }
