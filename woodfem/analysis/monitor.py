"""Follows a model through its steps, and reports its curve, its springs and its frames."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from woodfem.analysis.events import Findings, Paused, Pretensioned, Rows, Sagged, Snapshot
from woodfem.analysis.force_sums import ForceSums
from woodfem.analysis.overreach import part_at
from woodfem.analysis.prepare import Prepared, preload
from woodfem.analysis.settling import Settling
from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.core.errors import AnalysisError, CollapseError
from woodfem.elements import nails
from woodfem.engines.interface import Backend, Push, Resumable, Send, Shake, Steps
from woodfem.model.model import SPRING_DIRECTIONS, Model, Terms

_BY_DIRECTION = np.eye(3)[list(SPRING_DIRECTIONS)]
_AT_THE_FOOT = 300.0
_ROUNDING = np.array([[-1e-6], [1e-6]])


def _lifting_springs(model: Model) -> list[Indices]:
    """For each storey, the upright contacts and ties at its foot."""
    table = model.connectors
    own = model.springs.connector
    up = model.dimension - 1
    opens = model.by_spring(lambda law: law.opens) > 0
    lifts = opens & (model.springs.slot < 2) & (np.abs(table.axis[own, up]) > 0.99)
    heights = model.nodes.position[table.nodes[own], up].min(axis=1)
    feet = [0.0, *(floor.level for floor in model.floors[:-1])]
    return [np.flatnonzero(lifts & (np.abs(heights - foot) < _AT_THE_FOOT)) for foot in feet]


class _SpringWatcher:
    """Finds what springs do for the first time, or more than before."""

    def __init__(self, model: Model, backbones: Mapping[int, tuple[Floats, Floats]]) -> None:
        springs = model.springs
        self._connector = model.springs.connector
        self._prestrain = model.connectors.prestrain[self._connector] * (springs.slot == 0)
        self._elastic = model.by_spring(lambda law: law.elastic_range).reshape(-1, 2).T
        self._elastic[:, np.isin(self._connector, model.connectors.nailing())] *= np.inf
        self._defined = model.by_spring(lambda law: law.defined_range).reshape(-1, 2).T
        watched = [index for watch in model.watches for index in watch.connectors]
        watched += [index for zone in model.zones if zone.is_tie for index in zone.connectors]
        peaks = np.full(len(model.laws), np.inf)
        for law, (slips, forces) in backbones.items() if model.zones else ():
            if forces[-1] < 0.99 * forces.max():  # Otherwise it is still rising.
                peaks[law] = slips[forces >= 0.99 * forces.max()][-1]
        self._before_peak = np.outer([-1, 1], peaks[springs.law])
        self.watched = np.isin(self._connector, watched) & (springs.slot == 0)
        self._pairs = np.flatnonzero(nails.coupled(model))
        self._tension = np.zeros(self.watched.sum())
        self._before = self._prestrain
        self._has_passed = False
        self._at_feet = _lifting_springs(model)
        self._lifts = np.zeros(len(model.floors))
        self.sums = ForceSums.of(model)

    def has_neared_a_limit(self, steps: Steps) -> bool:
        """Whether any spring has gone halfway to the end of its law in these steps, or past it."""
        twice = 2 * (steps.deformation + self._prestrain)
        return self._has_passed or bool(
            ((twice < self._defined[0]) | (twice > self._defined[1])).any()
        )

    def look(self, steps: Steps, first_row: int, stands: Flags) -> Findings:
        """`stands` marks the steps whose shears count towards their peaks."""
        stretch = steps.deformation + self._prestrain
        shear, compression = self.sums.look(steps.spring_force, stands)
        found = Findings(shear=shear, compression=compression)
        stretch[:, self._pairs] = np.hypot(stretch[:, self._pairs], stretch[:, self._pairs + 1])
        lowest = stretch.min(axis=0)
        highest = stretch.max(axis=0)

        def outside(bounds: Floats) -> Iterator[tuple[int, int, Floats]]:
            """Each spring that leaves its bounds, the step in which it does, and its excess."""
            for spring in np.flatnonzero((lowest < bounds[0]) | (highest > bounds[1])).tolist():
                excess = np.abs(stretch[:, spring] - stretch[:, spring].clip(*bounds[:, spring]))
                yield spring, int((excess > 0).argmax()), excess

        for spring, step, excess in outside(self._elastic):
            # How far back in the step it crossed, so that coarse steps keep the order.
            moved = abs(
                stretch[step, spring] - (stretch[step - 1] if step else self._before)[spring]
            )
            row = max(first_row + step - excess[step] / max(moved, excess[step]), 0.0)
            found.yielded.setdefault(int(self._connector[spring]), float(row))
            self._elastic[:, spring] = -np.inf, np.inf
        for spring, step, _ in outside(self._before_peak):
            found.spent.setdefault(int(self._connector[spring]), first_row + step)
            self._before_peak[:, spring] = -np.inf, np.inf
        for spring, step, excess in outside(self._defined + _ROUNDING):
            reached = float(stretch[excess.argmax(), spring])
            self._has_passed = True
            found.beyond_limit[spring] = first_row + step, reached
            self._defined[int(reached > 0), spring] = reached
        for storey, springs in enumerate(self._at_feet):
            if (lift := highest[springs].max(initial=0.0)) > self._lifts[storey]:
                found.lifts[storey] = self._lifts[storey] = float(lift)
        tension = steps.spring_force[:, self.watched].max(axis=0)
        higher = tension > self._tension
        self._tension = np.maximum(self._tension, tension)
        connectors = self._connector[self.watched][higher].tolist()
        found.tension.update(zip(connectors, tension[higher].tolist(), strict=True))
        self._before = stretch[-1]
        return found


class Monitor:
    """Without `fields` it reads only what the curve and its warnings need."""

    def __init__(
        self, backend: Backend, send: Send, prepared: Prepared, fields: bool, more: Sequence[Terms]
    ) -> None:
        """`more` are read at every step, after the model's gauges."""
        self.model = prepared.model
        self._prepared = prepared
        self._send = send
        self._fields = fields
        model = self.model
        self._watcher = _SpringWatcher(prepared.model, prepared.backbones)
        self.solver = backend.solver(
            model,
            prepared.tolerance,
            [*model.gauges.values(), *more],
            self._watcher.watched | self._watcher.sums.wanted(len(model.springs.law)) | fields,
            is_trial=prepared.shake is not None,
        )
        self._unloading = model.by_spring(lambda law: law.unloading_stiffness or np.inf)
        self._last = np.zeros((2, len(self._unloading)))
        self._work = np.zeros(len(self._unloading))
        self._extremes = np.zeros((2, 2))
        self._row = 0
        self._steps_taken = 0
        self._origins = np.zeros(0)
        self.worst_drift = 0.0
        self.targets = prepared.targets
        """An analysis may add to them as it goes."""
        self.settling: Settling | None = None

    @property
    def row(self) -> int:
        """How many rows of the curve have been reported."""
        return self._row

    def has_neared_a_limit(self, steps: Steps) -> bool:
        return self._watcher.has_neared_a_limit(steps)

    def _work_until(self, steps: Steps, count: int) -> Floats:
        deformation = np.vstack([self._last[0], steps.deformation[:count]])
        force = np.vstack([self._last[1], steps.spring_force[:count]])
        done = np.einsum("ks,ks->s", force[1:] + force[:-1], np.diff(deformation, axis=0)) / 2
        return np.asarray(self._work + done)

    def _move_on(self, steps: Steps) -> None:
        if self._fields and len(steps.at):
            self._work = self._work_until(steps, len(steps.at))
            self._last = np.array([steps.deformation[-1], steps.spring_force[-1]])

    def _standing(self, steps: Steps) -> int:
        """The weak springs that hold loose parts can balance any load, given room enough."""
        return int(np.append(steps.reach > self.model.floors[-1].level, True).argmax())

    def _fall(self, index: int) -> CollapseError:
        """Names the part that has moved farthest in a step."""
        moved = np.abs(self.solver.displacement(index)[:, :2]).max(axis=1)
        named = np.unique(np.concatenate([[0], *self.model.parts.values()]))
        part = part_at(self.model, int(named[moved[named].argmax()]))
        return CollapseError(f"{part}, has moved by more than the height of the structure")

    def steps(self, stage: Push | Shake) -> Iterator[Steps]:
        """Apply the pretension and the vertical load, and then go through the targets."""
        for is_pretension, steps in preload(self.solver, self.model):
            if self._standing(steps) < len(steps.at):
                raise self._fall(0)
            self._move_on(steps)
            if is_pretension:
                self._send(
                    Pretensioned(self.model.by_connector(self.solver.spring_forces(0))[:, 0])
                )
        self.solver.begin(stage)
        steps = self.solver.present()
        if self.model.zones:
            self._send(Sagged(-self.model.in_space(self.solver.displacement(0))[:, 2]))
        self._origins = steps.readings[0]
        while True:
            if standing := self._standing(steps):
                is_last = steps.is_stuck or standing < len(steps.at)
                yield replace(steps.first(standing), is_stuck=is_last)
            if standing < len(steps.at):
                raise self._fall(standing)
            if steps.is_stuck:
                raise AnalysisError(
                    "no equilibrium was found, even with small steps and a loose tolerance"
                )
            if isinstance(self.solver, Resumable):
                self._send(Paused(self))
            if self._row == len(self.targets):
                return
            steps = self.solver.advance(self.targets[self._row :])

    def readings(self, steps: Steps) -> tuple[Floats, Floats]:
        """The gauges and the further readings, from where the loads before this stage left them."""
        readings = steps.readings - self._origins
        count = len(self.model.gauges)
        return readings[:, :count], readings[:, count:]

    def report(
        self,
        steps: Steps,
        curve: tuple[Floats, Floats],
        series: dict[str, Floats],
        is_frame: Callable[[int], bool],
        worst: int | None = None,
    ) -> None:
        """`curve` is the displacement and the force of these steps. `worst` is one to store."""
        is_reported = self._on_targets(steps)
        # Beyond its farthest sway so far, a force the other way is the actuator holding it up.
        is_farthest = np.abs(curve[0]) > self._extremes[(curve[0] < 0).astype(int), 0]
        stands = ~(is_farthest & (steps.at * steps.force < 0))
        rows = self._row + np.cumsum(is_reported) - 1
        signed = np.where(is_reported, np.multiply.outer([1, -1], curve), 0.0)
        is_new = signed.max(axis=2) > self._extremes
        best = signed.argmax(axis=2)
        self._extremes = np.maximum(self._extremes, signed.max(axis=2))
        peaks = best[:, 1][is_new[:, 1]].tolist()
        loosened = np.flatnonzero(steps.unbalance).tolist()
        self._send(
            Rows(
                *curve,
                self.readings(steps)[0],
                is_reported,
                series,
                self._watcher.look(steps, self._steps_taken, stands),
                {index: float(steps.unbalance[index]) for index in loosened},
                {int(rows[index]): self._overstatement(steps, index) for index in peaks},
                self.solver.retried,
                self.solver.subdivided,
            )
        )
        if self._fields:
            reported = np.flatnonzero(is_reported).tolist()
            frames = {*peaks, *(index for index in reported if is_frame(rows[index]))}
            frames |= {*best[is_new].tolist()} if self._prepared.shake else set()
            frames |= set() if worst is None else {worst}
            for index in sorted(frames | ({len(rows) - 1} if steps.is_stuck else set())):
                snapshot = self._snapshot(steps, index, int(rows[index]))
                self._send(replace(snapshot, is_worst=index == worst))
        self._move_on(steps)
        self._row += int(is_reported.sum())
        self._steps_taken += len(rows)

    def _on_targets(self, steps: Steps) -> Flags:
        """Which steps are rows of the curve. The last is one if the run can go no farther."""
        found = np.zeros(len(steps.at), dtype=bool)
        row = self._row
        for index, at in enumerate(steps.at.tolist()):
            found[index] = at == self.targets[row]
            row += found[index]
        found[-1] |= steps.is_stuck
        return found

    def _overstatement(self, steps: Steps, index: int) -> float:
        if not len(self.model.connectors.nailing()):
            return 0.0
        force = steps.spring_force[index] if self._fields else self.solver.spring_forces(index)
        return nails.overstatement(
            self.model, self._prepared.backbones, steps.deformation[index], force
        )

    def _snapshot(self, steps: Steps, index: int, row: int) -> Snapshot:
        state = self.solver.state(index)
        by_connector = self.model.by_connector
        force = steps.spring_force[index]
        work = self._work_until(steps, index + 1)
        stored = force**2 / (2 * self._unloading)
        dissipated = np.where(np.isfinite(self._unloading), work - stored, 0.0)
        return Snapshot(
            row,
            *(state.displacement, state.reaction, state.end_forces, state.stress),
            deformation=self.model.connector_slips(state.displacement),
            force=by_connector(force) @ _BY_DIRECTION,
            work=by_connector(work).sum(axis=1),
            energy=by_connector(dissipated).sum(axis=1).clip(min=0),
        )
