"""What a running analysis tells the recorder, besides Prepared and Stopped."""

from dataclasses import dataclass, field

import numpy as np

from woodfem.core.arrays import Flags, Floats
from woodfem.model.model import Model


@dataclass(frozen=True)
class Pretensioned:
    forces: Floats
    """The axial force of every connector at the end of the pretension stage."""


@dataclass(frozen=True)
class Findings:
    """What has happened to the springs since the last report. A row is a step of the engine."""

    yielded: dict[int, float] = field(default_factory=dict)
    """Each connector that has yielded for the first time, with the fractional row."""
    beyond_limit: dict[int, tuple[int, float]] = field(default_factory=dict)
    """Each spring that has gone farther past its law's end, with the row and its deformation."""
    tension: dict[int, float] = field(default_factory=dict)
    """Each watched connector that carries more than before."""
    spent: dict[int, float] = field(default_factory=dict)
    """In a building, each nail or wall spring that has passed its peak, with the row."""
    shear: dict[int, float] = field(default_factory=dict)
    """Each wall that carries more than before, by its place among the zones."""
    compression: dict[int, float] = field(default_factory=dict)
    """Likewise each column."""
    lifts: dict[int, float] = field(default_factory=dict)
    """Each storey, from 0, at whose foot something has lifted more than before, in mm."""

    def merge(self, later: "Findings") -> None:
        self.shear.update(later.shear)
        self.lifts.update(later.lifts)
        self.compression.update(later.compression)
        self.spent.update({c: row for c, row in later.spent.items() if c not in self.spent})
        self.yielded.update({c: row for c, row in later.yielded.items() if c not in self.yielded})
        self.tension.update(later.tension)
        for spring, (row, reached) in later.beyond_limit.items():
            first, before = self.beyond_limit.get(spring, (row, 0.0))
            self.beyond_limit[spring] = first, max(before, reached, key=abs)


@dataclass(frozen=True)
class Rows:
    """More steps of the engine."""

    displacement: Floats
    force: Floats
    gauges: Floats
    is_reported: Flags
    """Whether each is a row of the curve, and not a step between two of those."""
    series: dict[str, Floats] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    loosened: dict[int, float] = field(default_factory=dict)
    """The unbalanced force of each of these steps that missed the tolerance, by its index."""
    overstatement: dict[int, float] = field(default_factory=dict)
    """At a new peak, how much of it comes from nails that carry more than their law allows."""
    retried: int = 0
    subdivided: int = 0


@dataclass(frozen=True)
class Paused:
    """Between two batches of steps, where a checkpoint may be written, or read back in."""

    monitor: object
    """Only what can be reached from it is saved. So whatever an analysis carries from one batch to
    the next belongs in it, and not in a local variable."""


@dataclass(frozen=True)
class Sagged:
    """How far each node has sunk under the weight."""

    drops: Floats


@dataclass(frozen=True)
class Unstable:
    """Some mode has a negative stiffness, with P-delta."""

    words: str


@dataclass(frozen=True)
class RanOn:
    """A time history goes on past its last step, as it is not yet known whether it stands."""

    steps: int
    """The new number of its last step."""
    is_undecided: bool = False
    """Whether it has been given up instead."""


@dataclass(frozen=True)
class Collapsed:
    storey: int
    time: float | None
    """None in a static analysis."""
    drift: float
    """That which counts as collapse."""
    row: int = -1
    """The step at which it could no longer stand."""


@dataclass(frozen=True)
class Snapshot:
    """The whole state at one step."""

    step: int
    """Its row in the curve."""
    displacement: Floats
    reaction: Floats
    """This and the displacement are along the freedoms of each node."""
    end_forces: Floats
    stress: Floats
    deformation: Floats
    force: Floats
    """Of each connector: axial, shear and moment."""
    work: Floats
    energy: Floats
    is_worst: bool = False
    """Whether a storey or a wall has drifted farther here than at any step before."""


def at_rest(model: Model) -> Snapshot:
    nodes = np.zeros(model.nodes.mass.shape)
    connectors = np.zeros((len(model.connectors.nodes), 3))
    beams = np.zeros((len(model.beams.nodes), 6))
    sheets = np.zeros((len(model.membranes.nodes), 3))
    return Snapshot(0, nodes, nodes, beams, sheets, connectors, connectors, *connectors.T[:2])
