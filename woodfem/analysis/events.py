"""What the OpenSees process tells its parent, besides Prepared and Snapshot."""

from dataclasses import dataclass, field
from typing import Any

from woodfem.core.arrays import Floats


@dataclass(frozen=True)
class Alive:
    """Sent before each attempt at a step, so that slow is not taken for hung."""


@dataclass(frozen=True)
class Pretensioned:
    forces: Floats
    """The axial force of every connector at the end of the pretension stage."""


@dataclass(frozen=True)
class News:
    """Connectors to which something new has happened."""

    yielded: dict[int, float]
    """In order, each with the share of the step that has passed since."""
    beyond_limit: dict[tuple[int, int], float]
    """Each connector and spring that has gone farther past its law's end than before, with its
    deformation."""
    uplift: dict[int, float]
    """Each foot that cannot lift and carries more tension than before, with that tension."""


@dataclass(frozen=True)
class Step:
    displacement: float
    force: float
    gauges: list[float]
    retried: int = 0
    subdivided: int = 0
    loosened: list[tuple[float, float]] = field(default_factory=list)
    """The place and unbalanced force of what missed the tolerance since the last step."""
    news: News = field(default_factory=lambda: News({}, {}, {}))
    overstatement: float = 0.0
    """At a new peak, how much of it comes from nails that carry more than their law allows."""
    series: dict[str, float] = field(default_factory=dict)
    by_axis: dict[str, tuple[float, float]] = field(default_factory=dict)
    """In a time history, the displacement and the force along each axis."""


@dataclass(frozen=True)
class Periods:
    modes: list[dict[str, Any]]


@dataclass(frozen=True)
class Timing:
    dt: float
    steps: int
    frames: list[int]


@dataclass(frozen=True)
class Collapsed:
    storey: int
    time: float


@dataclass(frozen=True)
class Stopped:
    cause: str
    """One of "no convergence", "collapse", "crash", "hang", "interrupt" and "error"."""
    reason: str


@dataclass(frozen=True)
class Finished:
    pass
