"""Standard cyclic protocols, as the amplitude of each cycle in turn."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

Group = list[float]


def _curee() -> Iterator[Group]:
    yield [0.05] * 6
    trailing = {0.075: 6, 0.1: 6, 0.2: 3, 0.3: 3, 0.4: 2, 0.7: 2}
    for primary, cycles in trailing.items():
        yield [primary] + [0.75 * primary] * cycles
    for primary in count(1.0, 0.5):
        yield [primary] + [0.75 * primary] * 2


def _iso_16670() -> Iterator[Group]:
    yield from ([share] for share in (0.0125, 0.025, 0.05, 0.075, 0.1))
    yield from ([fifths / 5] * 3 for fifths in count(1))


def _en_12512() -> Iterator[Group]:
    yield from ([0.25], [0.5], [0.75] * 3, [1.0] * 3)
    yield from ([multiple] * 3 for multiple in count(2.0, 2.0))


def _japan() -> Iterator[Group]:
    yield from ([1 / denominator] * 3 for denominator in (450, 300, 200, 150, 100, 75, 50))


@dataclass(frozen=True)
class Protocol:
    groups: Callable[[], Iterator[Group]]
    """Groups of cycles, as multiples of the reference."""
    reference: str | None
    """What the reference displacement means. None where it is the height of the wall."""
    up_to: float
    """The largest multiple that is run unless the user says otherwise."""


PROTOCOLS = {
    "curee": Protocol(_curee, "0.6 times the ultimate displacement of a pushover", 1.5),
    "iso16670": Protocol(_iso_16670, "the ultimate displacement of a pushover", 1.2),
    "en12512": Protocol(_en_12512, "the estimated yield displacement", 8.0),
    "japan": Protocol(_japan, None, 1 / 50),
}
