"""One model in the native engine."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from woodfem.core.arrays import Floats
from woodfem.engines.interface import ACTUATOR_STIFFNESS, Push, Resumable, Shake, State, Steps
from woodfem.engines.native import stepping
from woodfem.engines.native.assembly import Equations
from woodfem.engines.native.equilibrium import IS_STALE
from woodfem.engines.native.posing import pose
from woodfem.engines.native.step_size import LENGTH, SIZING, StepLimits
from woodfem.engines.native.stepping import INPUT, LAST_STEP, RETRIED, TIME, Loading, Motion, Record
from woodfem.model.model import ROTATION, SECOND, Terms

# Steps are taken in batches of about this many values, between which Ctrl-C is heard.
_BATCH, _MOST_STEPS = 150_000, 1000


class NativeSolver(Resumable):
    def __init__(self, equations: Equations, tolerance: float, readings: Sequence[Terms]) -> None:
        model, spread = equations.model, equations.spread
        self._equations, self._model, self._tolerance = equations, model, float(tolerance)
        self._problem, size = pose(equations), spread.shape[1]
        table = np.array([(row, *term) for row, terms in enumerate(readings) for term in terms])
        rows, nodes, freedoms = table.reshape(-1, 4)[:, :3].astype(int).T
        entries = table.reshape(-1, 4)[:, 3], (rows, 3 * nodes + freedoms)
        self._readings = sparse.csr_array(entries, (len(readings), spread.shape[0])) @ spread
        self._translations = np.unique(
            spread[np.arange(spread.shape[0]) % 3 != ROTATION].indices
        ).astype(np.int64)
        self._weight, self._weight_share = np.outer(-model.nodes.weight, np.eye(3)[SECOND]), 1.0
        self._actuator, self._origin = np.zeros(size), 0.0
        self._stage: Push | Shake | None = None
        linear, count = self._problem.linear, int(equations.nonlinear.sum())
        self._loading = Loading(
            held=np.zeros(size),
            patterns=self._gathered([self._weight]),
            ground=np.zeros((1, 0)),
            dt=1.0,
            stiffness=linear._replace(value=linear.value.copy()),
            damping=equations.lower(),
            mass=self._gathered([model.nodes.mass])[0],
            beta=np.zeros(count),
            damps_tangent=np.zeros(count, dtype=bool),
            origin=0.0,
        )
        self._motion = Motion(
            **{name: np.zeros(size) for name in Motion._fields[:4]},
            forces=np.zeros((3, size)),
            deformation=equations.prestrain[equations.nonlinear],
            slope=self._problem.springs.initial.copy(),
            totals=np.zeros(8),
            sizing=np.zeros(SIZING),
            foreseen=np.zeros(count),
        )
        self._batch = int(np.clip(_BATCH // (size + len(model.springs.law)), 1, _MOST_STEPS))
        self.present()

    @property
    def retried(self) -> int:
        return int(self._motion.totals[RETRIED])

    @property
    def subdivided(self) -> int:
        return self.retried

    def _gathered(self, values: Sequence[Floats]) -> Floats:
        """Loads or masses on the freedoms of nodes, as one row each on the equations."""
        return np.array([self._equations.spread.T @ each.ravel() for each in values])

    def begin(self, stage: Push | Shake) -> None:
        loading, totals, model = self._loading, self._motion.totals, self._model
        self._stage, self._weight_share = stage, totals[TIME]
        loading = loading._replace(held=totals[TIME] * loading.patterns[0])
        totals[[TIME, LAST_STEP]], self._problem.counts[IS_STALE] = 0.0, 1
        if isinstance(stage, Push):
            unit = model.vector([(model.control, model.direction, 1.0)])
            self._actuator = self._gathered([unit])[0]
            self._origin = float(self._actuator @ self._motion.displacement)
            spring = ACTUATOR_STIFFNESS * self._actuator
            for matrix in (loading.stiffness, self._problem.linear):
                matrix.value[matrix.start[1:] - 1] += spring
            held = loading.held + self._origin * spring
            self._loading = loading._replace(held=held, patterns=spring[None], origin=self._origin)
            self._motion.sizing[LENGTH] = stage.first
            return
        equations = self._equations
        beta = stage.damping.of_connectors[model.springs.connector]
        on_tangent = stage.damping.on_tangent[model.springs.connector]
        inertia = [-model.nodes.mass * model.influence(axis) for axis in range(len(stage.ground))]
        damping = equations.stiffness(equations.linear * beta, stage.damping.of_nodes)
        damping += stage.damping.alpha * sparse.diags_array(loading.mass)
        self._loading = loading._replace(
            patterns=self._gathered(inertia),
            ground=np.array(stage.ground, dtype=float, order="C"),
            dt=float(stage.dt),
            damping=equations.lower(damping),
            beta=beta[equations.nonlinear],
            damps_tangent=on_tangent[equations.nonlinear],
        )

    def advance(self, targets: Floats, patient: bool = True) -> Steps:
        targets, start = np.array(targets[: self._batch], dtype=float), self._motion.totals[TIME]
        push = self._stage if isinstance(self._stage, Push) else Push()
        rows = self._batch if np.isfinite(push.shortest) else len(targets)
        record = Record(*(np.zeros((rows, *each.shape[1:])) for each in self._now()))
        height = float(self._model.floors[-1].level)
        step_limits = StepLimits(push.first, push.shortest, push.stray, push.bend)
        limits = stepping.Limits(self._tolerance, patient, self._translations, height, step_limits)
        count = stepping.advance(
            self._problem, self._loading, self._motion, targets, limits, record
        )
        if np.isfinite(record.unbalance[count - 1]):
            return self._steps(record, count)
        record.unbalance[count - 1] = 0.0
        has_moved = record.at[count - 1] != np.r_[start, record.at][count - 1]
        return replace(self._steps(record, count), is_stuck=True).first(count - 1 + has_moved)

    def _now(self) -> Record:
        motion = self._motion
        values = motion.totals[TIME], motion.displacement, motion.acceleration
        more = self._problem.springs.force, motion.totals[INPUT : INPUT + 4], 0.0
        return Record(*(np.array([each]) for each in (*values, *more)))

    def present(self) -> Steps:
        return self._steps(self._now(), 1)

    def _steps(self, record: Record, count: int) -> Steps:
        equations, record = self._equations, Record(*(each[:count] for each in record))
        moved = self._displacements = record.displacement
        deformation = (equations.deforming @ moved.T).T
        self._forces = deformation * equations.linear
        self._forces[:, equations.nonlinear] += record.spring_force
        lag = record.at + self._origin - moved @ self._actuator
        self._at = record.at
        return Steps(
            at=record.at,
            force=ACTUATOR_STIFFNESS * lag * isinstance(self._stage, Push),
            readings=(self._readings @ moved.T).T,
            deformation=deformation,
            spring_force=self._forces,
            reach=np.abs(moved[:, self._translations]).max(axis=1),
            unbalance=record.unbalance,
            accelerations=(self._readings @ record.acceleration.T).T,
            energy=record.energy,
        )

    def displacement(self, index: int) -> Floats:
        return np.asarray(self._equations.spread @ self._displacements[index]).reshape(-1, 3)

    def spring_forces(self, index: int) -> Floats:
        return np.asarray(self._forces[index])

    def state(self, index: int) -> State:
        moved, elements = self.displacement(index), self._equations.elements
        of_springs = self._equations.stretching.T @ self._forces[index]
        flat = moved.ravel()
        flat = flat - self._equations.local_bending(elements.stiffness @ flat + of_springs)
        resistance = elements.stiffness @ flat + of_springs
        weight = self._weight * (self._weight_share if self._stage else self._at[index])
        reaction = (resistance.reshape(-1, 3) - weight) * self._model.nodes.fixed[:, None]
        return State(moved, reaction, elements.end_forces(flat), elements.stress(flat))
