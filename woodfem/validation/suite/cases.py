"""What a validation case is, and the tables of published figures."""

import csv
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.resources import files

from woodfem.analysis.result import Result
from woodfem.core.units import GRAVITY
from woodfem.structures.base import Structure

TONNE_FORCE = GRAVITY


@dataclass(frozen=True)
class Case:
    """One computed figure beside its reference."""

    id: str
    quantity: str
    unit: str
    reference: float | None
    computed: float | None
    role: str
    """verification, calibration, prediction, blind, or comparison with a design value."""
    group: str
    direction: str | None = None
    others: dict[str, float] = field(default_factory=dict)
    """The same quantity by other methods, or the nearest thing that they give."""
    note: str = ""
    status: str = "completed"

    @property
    def error(self) -> float | None:
        return (
            self.computed / self.reference - 1
            if self.reference and self.computed is not None
            else None
        )


@dataclass(frozen=True)
class Benchmark:
    """A model to run, and how to read its cases from the result."""

    id: str
    group: str
    structure: Structure
    measure: Callable[[Result], list[Case]]
    needs_fields: bool = False


def table(name: str) -> list[dict[str, str]]:
    lines = files(__package__).joinpath("data", f"{name}.csv").read_text("utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def verification(
    group: str, name: str, quantity: str, unit: str, printed: float, computed: float
) -> Case:
    """A check against a published calculation."""
    return Case(name, quantity, unit, float(printed), float(computed), "verification", group)


def printed_cases(
    group: str, name: str, row: Mapping[str, str], computed: Mapping[str, float]
) -> list[Case]:
    """A check for each computed value whose column, named with its unit, is filled in the row."""
    cases = []
    for column, value in computed.items():
        quantity = column.replace("_printed", "")
        unit = re.search(r"_((?:k?Nm{0,2}2?|MPa|mm\d?|Hz|s|rad)(?:_per_\w+)?)$", quantity)
        if row[column]:
            words = unit[1].replace("_per_", "/") if unit else ""
            cases.append(verification(group, name, quantity, words, float(row[column]), value))
    return cases
