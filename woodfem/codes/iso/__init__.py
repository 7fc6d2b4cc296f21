"""ISO 16670: the cyclic protocol for joints."""

from collections.abc import Iterator
from itertools import count

from woodfem.codes.standard import Protocol, Standard


def _cycles() -> Iterator[list[float]]:
    yield from ([share] for share in (0.0125, 0.025, 0.05, 0.075, 0.1))
    yield from ([fifths / 5] * 3 for fifths in count(1))


STANDARD = Standard(
    protocols={"iso16670": Protocol(_cycles, "the ultimate displacement of a pushover", 1.2)}
)
