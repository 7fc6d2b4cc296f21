"""What the OpenSees process tells its parent, besides Prepared and Snapshot."""

from dataclasses import dataclass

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
    """Connectors to which something has happened for the first time."""

    yielded: dict[int, float]
    """In order, each with the share of the step that has passed since."""
    beyond_limit: list[int]


@dataclass(frozen=True)
class Step:
    displacement: float
    force: float
    gauges: list[float]
    retried: int
    subdivided: int
    loosened: list[tuple[float, float]]
    """The displacement and unbalanced force of what missed the tolerance since the last step."""
    news: News
    overstatement: float
    """At a new peak, how much of it comes from nails that carry more than their law allows."""


@dataclass(frozen=True)
class Stopped:
    cause: str
    """One of "no convergence", "collapse", "crash", "hang", "interrupt" and "error"."""
    reason: str


@dataclass(frozen=True)
class Finished:
    pass
