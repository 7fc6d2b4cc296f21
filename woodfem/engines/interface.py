"""What an analysis may ask of an engine. Values at nodes are (nodes, 3), one for each freedom."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Protocol

import numpy as np

from woodfem.core.arrays import Flags, Floats
from woodfem.core.errors import AnalysisError
from woodfem.model.behaviour import Material
from woodfem.model.model import Model, Terms

# The load point is moved by loading a spring this stiff. Unlike displacement control, that keeps
# the matrix positive definite past the peak.
ACTUATOR_STIFFNESS = 1e10


@dataclass(frozen=True)
class Push:
    """The stage in which a target is the displacement of the load point, from where it is.

    An engine divides the way to each target into steps, within these limits. By default it goes
    straight there.
    """

    first: float = math.inf
    """The longest step from rest or from a reversal, whose error cannot be judged, in mm."""
    shortest: float = math.inf
    """No step is divided for its error beyond this, in mm."""
    stray: float = math.inf
    """How far the springs may stray from the line of the last step, in mm of sway."""
    bend: float = math.inf
    """How far the force may stray likewise, as a share of its peak so far."""


@dataclass(frozen=True)
class Damping:
    """Its forces are alpha times the mass, plus each part's beta times its stiffness, times the
    velocity."""

    alpha: float
    of_nodes: Floats
    """The beta of the members and sheets at each node. It is the same all over a plane."""
    of_connectors: Floats
    on_tangent: Flags
    """Whether each connector's stiffness is that of its last step, and not its initial one."""


@dataclass(frozen=True)
class Shake:
    """The stage in which a target is a time."""

    ground: Floats
    """(directions, samples): the acceleration along x, y and any z, in mm/s²."""
    dt: float
    """Between samples."""
    damping: Damping


@dataclass(frozen=True)
class Steps:
    """Some converged steps, one row each. In a push, some may lie between the targets."""

    at: Floats
    force: Floats
    """Of the actuator."""
    readings: Floats
    deformation: Floats
    spring_force: Floats
    """At least of the springs that were wanted."""
    reach: Floats
    """The largest translation."""
    unbalance: Floats
    """The unbalanced force of a step that missed the tolerance, and otherwise zero."""
    accelerations: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    """While shaking: the second derivatives of the readings, relative to the ground."""
    energy: Floats = field(default_factory=lambda: np.zeros((0, 4)))
    """While shaking: input, damping, strain and kinetic."""
    is_stuck: bool = False
    """No equilibrium was found beyond them. The last may then fall short of its target."""

    def first(self, count: int) -> "Steps":
        arrays = (each.name for each in fields(self) if each.name != "is_stuck")
        return replace(self, **{name: getattr(self, name)[:count] for name in arrays})


@dataclass(frozen=True)
class State:
    displacement: Floats
    reaction: Floats
    end_forces: Floats
    """(beams, 6): axial force, shear and moment on each end, along the beam's own axes."""
    stress: Floats
    """(membranes, 3)."""


class Solver(Protocol):
    """One model in an engine. At first a target is the share of the vertical load, and the
    pretension acts in full."""

    retried: int
    subdivided: int

    def begin(self, stage: Push | Shake) -> None:
        """Hold the loads so far, and count targets from zero again."""

    def advance(self, targets: Floats, patient: bool = True) -> Steps:
        """Take one step towards the first target, and as many more as suits the engine."""

    def present(self) -> Steps:
        """The state as it is, as one step."""

    def displacement(self, index: int) -> Floats:
        """This and the next two are of one of the steps that were last returned."""

    def spring_forces(self, index: int) -> Floats: ...

    def state(self, index: int) -> State: ...


class Resumable:
    """Marks a solver whose whole state is in its attributes, so that a checkpoint can hold it."""


class Backend(Protocol):
    """An engine, as seen by a job that runs in it. A new request ends the use of the last."""

    def solver(
        self,
        model: Model,
        tolerance: float,
        readings: Sequence[Terms] = (),
        wanted: Flags | None = None,
        *,
        is_trial: bool = False,
    ) -> Solver:
        """`wanted` marks the springs whose force is needed at every step."""

    def flexibility(self, model: Model) -> Callable[[Floats], Floats]:
        """For a model of elastic springs, the displacements as a function of the loads."""

    def spring_response(self, material: Material, path: Floats) -> Floats:
        """The force of one spring along a path of deformations."""


Send = Callable[[object], None]
Job = Callable[..., None]


@dataclass(frozen=True)
class Stopped:
    cause: str
    """One of "no convergence", "collapse", "crash", "hang", "interrupt" and "error"."""
    reason: str


class Engine(Protocol):
    name: str

    def adapted(self, model: Model) -> Model:
        """The model as this engine will run it. Its assumptions tell of any change."""

    def lacks(self, material: Material) -> str:
        """What it would need in order to run a material, or nothing."""

    def run(self, job: Job, arguments: Sequence[Any], receive: Send, timeout: float) -> None:
        """Call `job(backend, send, *arguments)`, and pass on what it sends. If it fails, the last
        thing received is a Stopped."""


def last_answer(engine: Engine, failure: str, job: Job, *arguments: Any, timeout: float) -> Any:
    """What a job sends last. If it fails, raises AnalysisError with `failure` and the reason."""
    answers: list[object] = []
    engine.run(job, arguments, answers.append, timeout)
    if isinstance(answers[-1], Stopped):
        raise AnalysisError(f"{failure}: {answers[-1].reason}.")
    return answers[-1]
