"""OpenSees behind the engine interface. This runs in the child process."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from woodfem.core.arrays import Flags, Floats
from woodfem.core.errors import AnalysisError
from woodfem.elements.nails import SPOKES
from woodfem.engines.interface import ACTUATOR_STIFFNESS, Push, Shake, State, Steps
from woodfem.engines.opensees import stages
from woodfem.engines.opensees.commands import structure
from woodfem.engines.opensees.stepping import Stepper, TimeStepper, follow_contacts
from woodfem.engines.opensees.tags import Command, NodeReader, Tags, execute, material_tag
from woodfem.model.behaviour import Material
from woodfem.model.model import Model, Terms, as_matrix

# Axial force, shear and moment at both ends, among the end forces of a beam.
_IN_PLANE = {2: [0, 1, 2, 3, 4, 5], 3: [0, 1, 5, 6, 7, 11]}


def spring_response(opensees: Any, material: Material, path: Floats) -> Floats:
    """The force along a path of deformations. It wipes the OpenSees domain."""
    commands: list[Command] = [("wipe",)]
    tag = material_tag(material, {}, commands)
    execute(opensees, [*commands, ("testUniaxialMaterial", tag)])
    deform, read = opensees.setStrain, opensees.getStress
    return np.array([(deform(each), read())[1] for each in path.tolist()])


def _start(opensees: Any, model: Model, tolerance: float, is_trial: bool) -> Tags:
    tags = Tags(model)
    # SparseSYM reads past its arrays each time it is set up, so it is kept for the main run.
    solver = stages.static_solver(tolerance, "UmfPack" if is_trial else "SparseSYM")
    execute(opensees, [("wipe",), *structure(model, tags), *solver])
    return tags


class _Ledger:
    """The energy balance of a time history, from the forces on every node of the domain."""

    def __init__(self, opensees: Any, model: Model, tags: Tags, stage: Shake) -> None:
        self._opensees, self._stage, self._mass = opensees, stage, model.nodes.mass
        self._tags = opensees.getNodeTags()
        self._massive = NodeReader(tags, np.flatnonzero(self._mass.any(axis=1)))
        self._inertia = -self._mass * [model.influence(axis) for axis in range(len(stage.ground))]
        self._before, self._work = self._read(0.0), np.zeros(4)

    def _read(self, time: float) -> list[tuple[Floats, Floats]]:
        """The force and the displacement behind the input, the damping and the rest."""
        opensees, stage = self._opensees, self._stage

        def everywhere(query: Callable[[int], list[float]]) -> Floats:
            return np.array([value for tag in self._tags for value in query(tag)])

        samples = np.arange(stage.ground.shape[1]) * stage.dt
        load = np.tensordot(
            [np.interp(time, samples, each) for each in stage.ground], self._inertia, 1
        )
        pairs, moved = [(load, self._massive(opensees.nodeDisp))], everywhere(opensees.nodeDisp)
        for options in (("-rayleigh",), ()):
            opensees.reactions(*options)
            pairs.append((everywhere(opensees.nodeReaction), moved))
        # Even plain reactions include the damping that follows the mass.
        return [
            *pairs,
            (stage.damping.alpha * self._mass * self._massive(opensees.nodeVel), pairs[0][1]),
        ]

    def energy(self, time: float) -> list[float]:
        now = self._read(time)
        self._work += [
            ((force + old_force) / 2 * (moved - old_moved)).sum()
            for (force, moved), (old_force, old_moved) in zip(now, self._before, strict=True)
        ]
        self._before, (given, damped, net, on_mass) = now, self._work.tolist()
        kinetic = (self._mass * self._massive(self._opensees.nodeVel) ** 2).sum() / 2
        return [given, damped, net + given - on_mass, kinetic]


class OpenSeesSolver:
    """It takes one step at a time."""

    def __init__(
        self,
        backend: "OpenSeesBackend",
        model: Model,
        tags: Tags,
        stepper: Stepper,
        readings: Sequence[Terms],
        wanted: Flags,
    ) -> None:
        self._opensees, self._alive = backend.opensees, backend.alive
        self._model, self._tags, self._stepper = model, tags, stepper
        self._readings = as_matrix(readings)
        read = {node for terms in readings for node, _, _ in terms}
        self._read = NodeReader(tags, read)
        self._watched = NodeReader(
            tags, {*model.connectors.nodes.ravel().tolist(), *read, model.control}
        )
        self._everything = NodeReader(tags, range(len(tags.nodes)))
        self._wanted = np.isin(model.springs.connector, model.springs.connector[wanted])
        self._origin: float | None = None
        self._ledger: _Ledger | None = None
        self._push = Push()
        self._friction = stages.friction(model, tags)
        execute(self._opensees, stages.vertical_load(model, tags))

    @property
    def retried(self) -> int:
        return self._stepper.retried

    @property
    def subdivided(self) -> int:
        return self._stepper.subdivided

    def _control(self, displacement: Floats) -> float:
        return float(displacement[self._model.control, self._model.direction])

    def begin(self, stage: Push | Shake) -> None:
        opensees, model, tags, tolerance = (
            self._opensees,
            self._model,
            self._tags,
            self._stepper.tolerance,
        )
        if isinstance(stage, Push):
            execute(opensees, stages.actuator(model, tags))
            self._push = stage
            self._origin, self._stepper.time = self._control(self._watched(opensees.nodeDisp)), 0.0
        else:
            execute(opensees, stages.shaking(model, tags, stage, tolerance))
            self._stepper = TimeStepper(opensees, tolerance, self._alive)
            self._ledger = _Ledger(opensees, model, tags, stage)

    def advance(self, targets: Floats, patient: bool = True) -> Steps:
        start = self._stepper.time
        stop = stages.stops(self._push, start, float(targets[0]))[0]
        if self._stepper.advance(stop, patient=patient):
            steps = self.present()
            follow_contacts(self._opensees, self._friction)
            return steps
        return replace(self.present(), is_stuck=True).first(int(self._stepper.time != start))

    def present(self) -> Steps:
        stepper, displacement = self._stepper, self._watched(self._opensees.nodeDisp)
        lag = (
            0.0
            if self._origin is None
            else stepper.time + self._origin - self._control(displacement)
        )
        unbalance, stepper.loosened = max((each for _, each in stepper.loosened), default=0.0), []
        values = [
            stepper.time,
            ACTUATOR_STIFFNESS * lag,
            self._readings(displacement),
            self._model.deformations(displacement),
            self._forces(self._wanted),
            np.abs(displacement[:, :2]).max(),
            unbalance,
        ]
        if self._ledger:
            values += [self._readings(self._read(self._opensees.nodeAccel))]
            values += [self._ledger.energy(stepper.time)]
        return Steps(*(np.array([each]) for each in values))  # type: ignore[arg-type]

    def _connector_forces(self, index: int) -> Any:
        tags, respond = self._tags, self._opensees.eleResponse
        if index not in tags.spokes:
            return respond(tags.connectors[index], "basicForce")
        forces = [each for tag in tags.of_connector(index) for each in respond(tag, "basicForce")]
        return forces @ SPOKES.reshape(-1, 2)

    def _forces(self, springs: Flags) -> Floats:
        force, connectors = np.zeros(len(springs)), self._model.springs.connector[springs].tolist()
        force[springs] = [
            each for index in dict.fromkeys(connectors) for each in self._connector_forces(index)
        ]
        return force

    def displacement(self, index: int) -> Floats:
        return self._everything(self._opensees.nodeDisp)

    def spring_forces(self, index: int) -> Floats:
        return self._forces(np.ones_like(self._wanted))

    def state(self, index: int) -> State:
        opensees, tags, model = self._opensees, self._tags, self._model
        opensees.reactions()
        supports = model.nodes.fixed if model.dimension == 2 else model.nodes.supports
        forces = [opensees.eleResponse(tag, "localForce") for tag in tags.beams]
        return State(
            self.displacement(index),
            NodeReader(tags, np.flatnonzero(supports))(opensees.nodeReaction),
            np.reshape(forces, (-1, 6 * (model.dimension - 1)))[:, _IN_PLANE[model.dimension]],
            np.reshape([opensees.eleResponse(tag, "stress") for tag in tags.membranes], (-1, 3)),
        )


class OpenSeesBackend:
    def __init__(self, opensees: Any, alive: Callable[[], None] = lambda: None) -> None:
        self.opensees, self.alive = opensees, alive

    def solver(
        self,
        model: Model,
        tolerance: float,
        readings: Sequence[Terms] = (),
        wanted: Flags | None = None,
        *,
        is_trial: bool = False,
    ) -> OpenSeesSolver:
        tags = _start(self.opensees, model, tolerance, is_trial)
        wanted = np.zeros(len(model.springs.law), dtype=bool) if wanted is None else wanted
        stepper = Stepper(self.opensees, tolerance, self.alive)
        return OpenSeesSolver(self, model, tags, stepper, readings, wanted)

    def flexibility(self, model: Model) -> Callable[[Floats], Floats]:
        opensees, tags, numbers = self.opensees, _start(self.opensees, model, 1.0, True), count(1)
        read = NodeReader(tags, range(len(tags.nodes)))
        opensees.algorithm("Linear")

        def respond(loads: Floats) -> Floats:
            self.alive()
            execute(
                opensees, [*stages.pattern(tags, tag := next(numbers), loads), ("setTime", 1.0)]
            )
            if opensees.analyze(1) != 0:
                raise AnalysisError("the stiffness matrix is singular")
            opensees.remove("loadPattern", tag)
            return read(opensees.nodeDisp)

        return respond

    def spring_response(self, material: Material, path: Floats) -> Floats:
        self.alive()
        return spring_response(self.opensees, material, path)
