"""What a standard may hold. Each table is keyed by the name that a user gives."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from woodfem.codes.design import Design
from woodfem.codes.rating import Rating, Specimen
from woodfem.codes.spectra import NamedSpectrum
from woodfem.core.arrays import Floats
from woodfem.curves.record import Record

Pattern = Callable[[Sequence[float], Sequence[float]], Floats]
"""From the levels and the weights of the floors, their lateral forces to any scale."""
Check = Callable[[dict[str, Any], dict[str, Any]], list[dict[str, Any]]]
"""From a result's details and description, the rows of a table. No rows if it does not apply."""
Designs = Mapping[str, Mapping[str, Callable[[Any], Design]]]
"""By the kind of structure, and then by method. Each takes plain facts, and "auto" is required."""


@dataclass(frozen=True)
class Protocol:
    groups: Callable[[], Iterator[list[float]]]
    """Groups of cycles, as multiples of the reference."""
    reference: str | None
    """What the reference displacement means. None where it is the height of the wall."""
    up_to: float
    """The largest multiple that is run unless the user says otherwise."""


@dataclass(frozen=True)
class Method:
    title: str
    rate: Callable[[Specimen], dict[str, Rating]]
    """Gives "positive", "negative" and perhaps "average"."""
    wall_record: Callable[[Record], Record] = lambda record: record
    """The record of a wall as the standard measures it."""


@dataclass(frozen=True)
class Standard:
    protocols: Mapping[str, Protocol] = field(default_factory=dict)
    ratings: Mapping[str, Method] = field(default_factory=dict)
    spectra: Mapping[str, NamedSpectrum] = field(default_factory=dict)
    load_patterns: Mapping[str, Pattern] = field(default_factory=dict)
    checks: Mapping[str, Check] = field(default_factory=dict)
    designs: Mapping[str, Designs] = field(default_factory=dict)
