"""What is wrong with a wall that cannot be built. All its faults are given at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from woodfem.core.errors import InputError
from woodfem.meshing.framing import Member
from woodfem.meshing.region import Rectangle

_MOST_LISTED = 20


@dataclass(frozen=True)
class Fault:
    problem: str
    key: str
    place: Rectangle | None = None
    """Where it is on the wall."""


@dataclass
class Elevation:
    """A wall as far as it could be laid out, with its faults."""

    length: float
    height: float
    name: str = ""
    openings: Sequence[Rectangle] = ()
    members: Sequence[Member] = ()
    sheets: Sequence[Rectangle] = ()
    faults: list[Fault] = field(default_factory=list)

    def fault(self, problem: str, key: str, place: Rectangle | None = None) -> None:
        """Notes a fault, unless it is known already."""
        if all((each.problem, each.key) != (problem, key) for each in self.faults):
            self.faults.append(Fault(problem, key, place))

    @contextmanager
    def noting(self, place: Rectangle | None = None) -> Iterator[None]:
        """An InputError that ends the block is noted as a fault."""
        try:
            yield
        except InputError as error:
            self.fault(error.problem, error.key, place)


class FramingError(InputError):
    """Walls that cannot be built. Its key is that of the first fault."""

    elevations: Sequence[Elevation] = ()

    @staticmethod
    def of(elevations: Sequence[Elevation]) -> "FramingError":
        first, *others = (fault for each in elevations for fault in each.faults)
        lines = [first.problem]
        for number, fault in enumerate(others[: _MOST_LISTED - 1], start=2):
            lines.append(f"Fault {number}: {fault.key}: {fault.problem}")
        if len(others) >= _MOST_LISTED:
            lines.append(f"There are {len(others) + 1} faults in all.")
        error = FramingError("\n".join(lines), first.key)
        error.elevations = elevations
        return error
